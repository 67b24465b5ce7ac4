"""One row for each incident, cached so that a thousand of them list at once.

The cache is only a cache: an entry is used while its folders' files have the same names, sizes and times.
"""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import timedelta
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID
from ...form.rhythm import Schedule
from ..files import cause_of
from .caches import read_cache, write_cache
from .incident import Incident
from .joins import Joins
from .rows import IncidentRow, RowMaker, glance

__all__ = ["IncidentRow", "Index", "Progress", "no_progress"]

_CACHE = ".board-cache.json"
_MATCHES_NO_FOLDER = -1  # as a signature
_READ_IN_A_MOMENT = 20  # incidents; with more to read, a screen is given their names first

Progress = Callable[[str, int, int], None]  # is told what is being done, how much of it is done, and out of what


def no_progress(doing: str, done: int, total: int) -> None:
    pass


class _Depth(IntEnum):
    NAME = 0
    LATEST_REPORT = 1
    ALL_REPORTS = 2


class _Folders(NamedTuple):
    """How an incident's folders looked."""

    signature: int  # a hash of their listings
    changed: int  # when a file in them last did
    files: int


class _CachedRow(NamedTuple):
    signature: int
    changed: int
    depth: int
    row: IncidentRow


def _look_at(incidents: str, folders: list[str]) -> _Folders:
    files = []
    for folder in folders:
        with suppress(OSError), os.scandir(f"{incidents}/{folder}") as entries:  # reading it will give the cause
            for entry in entries:
                if entry.name.startswith("."):
                    continue
                try:
                    status = entry.stat()
                except OSError:  # such as a link to nothing, which must not hide the files after it
                    continue
                files.append((status.st_mtime_ns, status.st_size, folder, entry.name))
    files.sort()
    signature = zlib.crc32(repr((sorted(folders), files)).encode())
    return _Folders(signature, changed=files[-1][0] if files else 0, files=len(files))


def _told_apart(rows: list[IncidentRow]) -> set[str]:
    """The ids of the incidents whose name is also that of one in another county."""
    namesakes: dict[tuple[str, bool], list[IncidentRow]] = {}
    for row in rows:
        likeness = row.shown.likeness
        if likeness.county and likeness.name and row.state != "discarded":
            namesakes.setdefault((likeness.name, likeness.exercise), []).append(row)
    ids: set[str] = set()
    for group in namesakes.values():
        if len(group) > 1 and len({row.shown.likeness.county for row in group}) > 1:
            ids.update(row.id for row in group)
    return ids


class Index:
    def __init__(self, root: Path, joins: Joins) -> None:
        self._root = root
        self._joins = joins
        self._entries: dict[str, _CachedRow] | None = None
        self._has_news = False
        self._is_screen_reading = False
        self._rows: tuple[Schedule, list[IncidentRow]] | None = None  # as they were last given
        self.usual_period: Callable[[], timedelta] = lambda: Schedule().usual_period
        self.schedule: Callable[[], Schedule] = lambda: Schedule(self.usual_period())
        self.progress: Progress = no_progress

    def _load(self) -> dict[str, _CachedRow]:
        if self._entries is None:
            self._entries = {}
            for identifier, (signature, changed, depth, values) in read_cache(self._root / _CACHE).items():
                row = IncidentRow.from_cache(values)
                if row.damage:  # what another user could not read, or a disk would not give, may be read now
                    signature = _MATCHES_NO_FOLDER
                self._entries[identifier] = _CachedRow(signature, changed, depth, row)
        return self._entries

    def summaries(self) -> list[IncidentRow]:
        """What is known so far, the most lately changed first."""
        schedule = Schedule()
        if self._load():
            with suppress(Ics209Error):  # a wrong setting is named when the next report is started
                schedule = self.schedule()
        if self._rows is None or self._rows[0] != schedule:
            self._rows = (schedule, self._completed(schedule))
        return list(self._rows[1])

    def _completed(self, schedule: Schedule) -> list[IncidentRow]:
        """The rows, with what is not cached."""
        entries = sorted(self._load().values(), key=lambda entry: entry.changed, reverse=True)
        rows = [entry.row for entry in entries]
        apart = _told_apart(rows)
        return [row._replace(due_at=row.due_by(schedule), is_told_apart=row.id in apart) for row in rows]

    def fresh(self, *, thorough: bool = False) -> list[IncidentRow]:
        """Without `thorough`, a row may tell only of its incident's latest report."""
        depth = _Depth.ALL_REPORTS if thorough else _Depth.LATEST_REPORT
        for _ in self._steps([depth], self.progress):
            pass
        return self.summaries()

    def at_hand(self) -> list[IncidentRow]:
        """Fresh rows or, while a screen is reading them, what it has so far. No key should wait for the rest."""
        return self.summaries() if self._is_screen_reading else self.fresh()

    def named(self) -> list[IncidentRow]:
        """A row for every incident, quickly. Those that are not read yet have only a name and a number."""
        for _ in self._steps([_Depth.NAME], no_progress):
            pass
        return self.summaries()

    def refresh(self, *, thorough: bool = True) -> Iterator[bool]:
        """Brings the index up to date in small steps, so that a screen can stay live. True: something changed."""
        depths = [_Depth.NAME, _Depth.LATEST_REPORT]
        if thorough:
            depths.append(_Depth.ALL_REPORTS)
        self._is_screen_reading = True
        try:
            yield from self._steps(depths, no_progress)
        finally:
            self._is_screen_reading = False

    def _incident_folders(self) -> dict[str, list[str]]:
        home = self._root / "incidents"
        try:
            names = os.listdir(home)
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            raise Ics209Error(f"Cannot read {home}: {cause_of(error)}.") from error
        return self._joins.folders_by_incident([name for name in names if INCIDENT_ID.fullmatch(name)])

    def _steps(self, depths: list[_Depth], progress: Progress) -> Iterator[bool]:
        entries = self._load()
        incidents = self._incident_folders()
        for identifier in set(entries) - set(incidents):
            entries.pop(identifier, None)
            self._note_news()
            yield True
        seen = {}
        home = str(self._root / "incidents")
        for identifier, folders in incidents.items():
            seen[identifier] = _look_at(home, folders)
            yield False
        newest_first = dict(sorted(seen.items(), key=lambda pair: pair[1].changed, reverse=True))
        for depth in depths:
            yield from self._read_to(depth, newest_first, progress)
        if self._has_news and depths[-1] > _Depth.NAME and self._root.is_dir():
            self._has_news = False
            write_cache(self._root / _CACHE, entries)

    def _is_stale(self, identifier: str, folders: _Folders, depth: _Depth) -> bool:
        entry = self._load().get(identifier)
        if entry is None:
            return True
        if depth == _Depth.NAME:  # an old row is better than a bare name
            return False
        return entry.signature != folders.signature or entry.depth < depth

    def _read_to(self, depth: _Depth, seen: dict[str, _Folders], progress: Progress) -> Iterator[bool]:
        stale = {
            identifier: folders for identifier, folders in seen.items() if self._is_stale(identifier, folders, depth)
        }
        if depth == _Depth.NAME and len(stale) <= _READ_IN_A_MOMENT:
            depth = _Depth.LATEST_REPORT
        total = sum(folders.files for folders in stale.values())
        done = 0
        for identifier, folders in stale.items():
            if not self._is_stale(identifier, folders, depth):  # it was read between two steps
                continue
            incident = Incident(self._root / "incidents" / identifier, self._joins)
            reached = depth
            try:
                if depth == _Depth.NAME:
                    row = glance(incident)
                else:
                    known = self._load().get(identifier)  # once all were read, only what is new costs anything
                    maker = RowMaker(incident, thorough=_Depth.ALL_REPORTS in (depth, known and known.depth))
                    for count, _ in enumerate(maker.read()):
                        progress("Reading reports", done + count, total)
                        yield False
                    row = maker.row()
                    incident.cache.save()
                    if maker.thorough:
                        reached = _Depth.ALL_REPORTS
            except OSError as error:
                row = IncidentRow(identifier, damage=f"{cause_of(error)}.", recent={})
            done += folders.files
            yield self._keep(identifier, row, folders, reached)
        progress("Reading reports", total, total)

    def _keep(self, identifier: str, row: IncidentRow | None, folders: _Folders, depth: _Depth) -> bool:
        """True if that changes what is known."""
        entries = self._load()
        if row:
            entries[identifier] = _CachedRow(folders.signature, folders.changed, depth, row)
        elif entries.pop(identifier, None) is None:
            return False
        self._note_news()
        return True

    def _note_news(self) -> None:
        self._has_news = True
        self._rows = None
