"""Received pieces that wait for others: parts of a message, and changes whose base has not come."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from pathlib import Path

from .files import make_data_folder, make_folder, write_atomic, writing

KEEP_DAYS = 30
_SECONDS_A_DAY = 24 * 60 * 60
_NAME = re.compile(r"[0-9A-Za-z-]+")


class Inbox:
    """Each arrival is a file of its own, so that two people receiving at once need no lock."""

    def __init__(self, root: Path) -> None:
        self._folder = root / "inbox"

    def _path(self, name: str) -> Path:
        assert _NAME.fullmatch(name), "no received text may become part of a path"
        return self._folder / f"{name}.txt"

    def put(self, name: str, text: str) -> None:
        with writing(self._folder):
            make_data_folder(self._folder.parent)
            make_folder(self._folder)
            write_atomic(self._path(name), text.encode())

    def remove(self, name: str) -> None:
        with suppress(OSError):
            self._path(name).unlink()

    def starting_with(self, prefix: str) -> dict[str, str]:
        """The text of each piece whose name starts so, by name."""
        if not self._folder.is_dir():
            return {}
        found = {}
        for file_name in sorted(os.listdir(self._folder)):
            name, _, suffix = file_name.rpartition(".")
            if suffix == "txt" and name.startswith(prefix) and _NAME.fullmatch(name):
                with suppress(OSError):
                    found[name] = self._path(name).read_text("utf-8", "replace")
        return found

    def lately(self) -> list[str]:
        """The names of what came in the last day."""
        try:
            return sorted(path.stem for path in self._folder.glob("*.txt") if _age_in_days(path) < 1)
        except OSError:
            return []

    def prune(self) -> None:
        with suppress(OSError):
            for path in self._folder.glob("*.txt"):
                if _age_in_days(path) > KEEP_DAYS:
                    path.unlink()


def _age_in_days(path: Path) -> float:
    return (time.time() - path.stat().st_mtime) / _SECONDS_A_DAY
