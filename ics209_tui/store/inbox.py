"""Received pieces that wait for others: parts of a message, and changes whose base has not come."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..form.identity import digest
from .files import make_data_folder, make_folder, write_atomic, writing

KEEP_DAYS = 30
_SECONDS_A_DAY = 24 * 60 * 60
_NAME = re.compile(r"[0-9A-Za-z-]+")
_BATCH_NAME = re.compile(r"part-(\w{4})-([0-9]{1,4})-\w+")
_KEPT_PART = re.compile(r"^([0-9]{1,4}) (.*)$", re.M)


class PartSet(NamedTuple):
    """The parts of one message."""

    name: str
    of: int  # how many there are

    @property
    def numbers(self) -> set[int]:
        return set(range(1, self.of + 1))

    @property
    def prefix(self) -> str:
        """How the name of each batch of them starts."""
        return f"part-{self.name}-{self.of}-"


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

    def parts(self, part_set: PartSet) -> dict[int, str]:
        """The words of each part that has come, by its number."""
        batches = self.starting_with(part_set.prefix).values()
        return {int(line[1]): line[2] for batch in batches for line in _KEPT_PART.finditer(batch)}

    def add_parts(self, part_set: PartSet, fresh: dict[int, str]) -> dict[int, str]:
        """Keeps them, and gives all that have come.

        It looks again after writing. So of two who each bring half at once, at least one sees the whole.
        """
        kept = self.parts(part_set)
        batch = "".join(f"{number} {words}\n" for number, words in fresh.items() if kept.get(number) != words)
        if not batch:
            return kept
        self.put(part_set.prefix + digest(batch, 10), batch)
        return self.parts(part_set) | fresh

    def remove_parts(self, part_set: PartSet) -> None:
        for name in self.starting_with(part_set.prefix):
            self.remove(name)

    def recent_part_sets(self) -> list[PartSet]:
        """Those of which a part came in the last day."""
        batches = (_BATCH_NAME.fullmatch(name) for name in self.lately())
        return list(dict.fromkeys(PartSet(batch[1], int(batch[2])) for batch in batches if batch))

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
