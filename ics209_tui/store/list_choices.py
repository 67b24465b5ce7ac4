"""How the user has said that a list of resources is to be read, kept for each set of headings."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..errors import Ics209Error
from ..form.identity import digest
from .files import decode, make_data_folder, make_folder, read_bytes, remove_file, write_atomic, writing
from .toml_text import layout, parse

Headings = tuple[str, ...]


class ListChoices:
    """One small file for each set of headings, so that two people's lists never contend for one."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def _path(self, headings: Headings) -> Path:
        name = digest("\n".join(headings), 16).lower()
        return self._root / "resource-lists" / f"{name}.toml"

    def recall(self, headings: Headings) -> dict[str, str]:
        """The answers, by topic."""
        path = self._path(headings)
        if not path.exists():
            return {}
        data = read_bytes(path)
        try:
            choices = parse(decode(data)).get("choices")
        except Ics209Error as error:
            raise Ics209Error(f"{path}, {error}") from None
        if not isinstance(choices, dict) or not all(isinstance(answer, str) for answer in choices.values()):
            raise Ics209Error(f"{path} has no table of choices.")
        return choices

    def keep(self, headings: Headings, answers: Mapping[str, str]) -> None:
        path = self._path(headings)
        with writing(path):
            make_data_folder(self._root)
            make_folder(path.parent)
            write_atomic(path, layout({"headings": list(headings), "choices": dict(answers)}).encode())

    def forget(self, headings: Headings) -> None:
        path = self._path(headings)
        if path.exists():
            with writing(path):
                remove_file(path)
