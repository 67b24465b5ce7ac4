"""The roll-ups that were issued: numbered, and kept as they went out."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import Ics209Error
from .files import cause_of, make_data_folder, make_folder, remove_file, write_atomic, writing
from .locks import locked, user_name

FOLDER = "rollups"
_RECORD = "record.json"  # an issue's other files are only for readers; this one makes it an issue


class Issued(NamedTuple):
    number: int
    at: float  # the roll-up's own time, in seconds since 1970
    title: str
    stem: str  # of the names of its files, when they are saved or attached
    snapshot: dict[str, Any]  # which report counted for each incident


class IssuedRollups:
    """Those of one kind: exercises are numbered apart from real incidents."""

    def __init__(self, root: Path, *, exercise: bool) -> None:
        self.folder = root / FOLDER
        self._prefix = "exercise-" if exercise else ""

    def path(self, number: int, suffix: str) -> Path:
        return self.folder / f"{self._prefix}{number:04}.{suffix}"

    def _names(self) -> list[str]:
        try:
            return os.listdir(self.folder)
        except (FileNotFoundError, NotADirectoryError):
            return []

    def numbers(self) -> list[int]:
        """The first is first."""
        record = re.compile(rf"{self._prefix}([0-9]{{4,9}})\.{re.escape(_RECORD)}")
        return sorted(int(found[1]) for name in self._names() if (found := record.fullmatch(name)))

    def read(self, number: int) -> Issued:
        path = self.path(number, _RECORD)
        try:
            table = json.loads(path.read_bytes())
            return Issued(number, float(table["at"]), str(table["title"]), str(table["stem"]), dict(table["snapshot"]))
        except OSError as error:
            raise Ics209Error(f"{path}: {cause_of(error)}.") from error
        except (ValueError, TypeError, KeyError, RecursionError):
            raise self.damaged(number) from None

    def damaged(self, number: int) -> Ics209Error:
        return Ics209Error(
            f"{self.path(number, _RECORD)} is damaged, so nothing can be compared with roll-up {number}. "
            "Restore it from a backup, or give --since a time."
        )

    def last_by(self, time: float) -> Issued | None:
        """The last to be issued of those that are not of a later time."""
        issues = (self.read(number) for number in reversed(self.numbers()))
        return next((issued for issued in issues if issued.at <= time), None)

    @contextmanager
    def next_number(self) -> Iterator[int]:
        """Nobody else can take the number until the block ends. It should `keep` a roll-up under it."""
        with writing(self.folder):
            make_data_folder(self.folder.parent)
            make_folder(self.folder)
            with locked(self.folder):
                yield max(self.numbers(), default=0) + 1

    def keep(self, issued: Issued, files: Mapping[str, bytes]) -> None:
        """`files` are by their endings. Raises OSError."""
        self.withdraw(issued.number)  # what an issue that was cut short left behind
        for suffix, data in files.items():
            write_atomic(self.path(issued.number, suffix), data, frozen=True)
        record = json.dumps({"by": user_name(), **issued._asdict()})
        write_atomic(self.path(issued.number, _RECORD), record.encode(), frozen=True)

    def withdraw(self, number: int) -> None:
        """Takes back an issue that reached nobody, so that its news is still news. Raises OSError."""
        with suppress(FileNotFoundError):
            remove_file(self.path(number, _RECORD))
        for name in self._names():
            if name.startswith(self.path(number, "").name):
                remove_file(self.folder / name)
