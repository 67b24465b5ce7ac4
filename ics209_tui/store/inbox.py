"""Received pieces that wait for others: parts of a message, and changes whose base has not come."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..form.identity import digest
from .files import make_data_folder, make_folder, remove_file, write_atomic, writing
from .originals import Original, Originals

KEEP_DAYS = 30
_SECONDS_A_DAY = 24 * 60 * 60
_NAME = re.compile(r"[0-9A-Za-z-]+")
_BATCH_FILE = re.compile(r"(part-([0-9A-Za-z]{4})-([0-9]{1,4})-[0-9A-Za-z]+)\.txt")
_MAILS = ".mails"  # ends the name of a folder of them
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
        # A batch of parts never changes, so each is read once. A fetch asks again after every part.
        self._listed: set[str] = set()
        self._unread: dict[PartSet, list[str]] = {}
        self._parts: dict[PartSet, dict[int, str]] = {}
        self._is_pruned = False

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
        self._list_batches()
        parts = self._parts.setdefault(part_set, {})
        for name in self._unread.pop(part_set, []):
            with suppress(OSError):
                batch = self._path(name).read_text("utf-8", "replace")
                parts.update((int(line[1]), line[2]) for line in _KEPT_PART.finditer(batch))
        return dict(parts)

    def _list_batches(self) -> None:
        listed = set(os.listdir(self._folder)) if self._folder.is_dir() else set()
        if not listed >= self._listed:  # some were removed
            self._listed, self._unread, self._parts = set(), {}, {}
        for file_name in sorted(listed - self._listed):
            if batch := _BATCH_FILE.fullmatch(file_name):
                self._unread.setdefault(PartSet(batch[2], int(batch[3])), []).append(batch[1])
        self._listed = listed

    def part_sets(self) -> dict[PartSet, float]:
        """Every set of which a part is kept, with the time at which the last one came."""
        times: dict[PartSet, float] = {}
        for path in self._folder.glob("part-*.txt"):
            if batch := _BATCH_FILE.fullmatch(path.name):
                part_set = PartSet(batch[2], int(batch[3]))
                with suppress(OSError):
                    times[part_set] = max(times.get(part_set, 0.0), path.stat().st_mtime)
        return times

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
        return sorted(part_set for part_set, came in self.part_sets().items() if time.time() - came < _SECONDS_A_DAY)

    def lately(self) -> list[str]:
        """The names of what came in the last day."""
        try:
            return sorted(path.stem for path in self._folder.glob("*.txt") if _age_in_days(path) < 1)
        except OSError:
            return []

    # The mails that the pieces came in

    def _originals(self, name: str) -> Originals:
        return Originals(self._path(name).with_suffix(_MAILS))

    def keep_original(self, name: str, original: Original) -> None:
        with writing(self._folder):
            make_data_folder(self._folder.parent)
        self._originals(name).keep(original)

    def originals(self, name: str) -> list[Original]:
        found = []
        for kept in self._originals(name).all():
            with suppress(FileNotFoundError):  # another program has just filed it
                found.append(kept.original())
        return found

    def remove_originals(self, name: str) -> None:
        import shutil

        originals = self._originals(name)
        with suppress(OSError):
            for kept in originals.all():
                remove_file(kept.path)  # on Windows, rmtree leaves what is read-only
        shutil.rmtree(originals.folder.parent, ignore_errors=True)

    def prune(self) -> None:
        """Removes what has waited too long. Asking again costs nothing."""
        if self._is_pruned:
            return
        self._is_pruned = True
        with suppress(OSError):
            for path in self._folder.glob("*.txt"):
                if _age_in_days(path) > KEEP_DAYS:
                    path.unlink()
            for path in self._folder.glob(f"*{_MAILS}"):
                if _NAME.fullmatch(path.stem) and _age_in_days(path) > KEEP_DAYS:
                    self.remove_originals(path.stem)


def _age_in_days(path: Path) -> float:
    return (time.time() - path.stat().st_mtime) / _SECONDS_A_DAY
