"""One summary for each incident, cached so that a thousand of them list at once.

The cache is only a cache: an entry is used while its folder's files have the same names, sizes and times.
"""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple

from ..editing.rolling import USUAL_PERIOD, next_report, period_end
from ..errors import Ics209Error
from ..form.identity import INCIDENT_ID
from ..form.report import Report
from ..form.totals import personnel_total
from ..values.kinds import squeeze
from ..values.times import MOMENT, moment_reading
from ..values.zones import ZONE
from ..version import __version__
from .draft_file import load
from .files import cause_of, write_atomic
from .incidents import DRAFT, Incident, alteration, filed_in

TREND_LENGTH = 8
_CACHE = ".board-cache.json"
_CACHE_KEY = f"{__version__}/2"  # the number goes up when a summary is worked out differently


class Summary(NamedTuple):
    id: str
    name: str = "(unreadable)"
    number: str = ""
    year: int | None = None
    state: str = "damaged"  # or draft, submitted, final, received, discarded
    reports: int = 0
    sequence: int = 0
    size: str = ""
    percent: str = ""
    personnel: str = ""
    cost: str = ""
    due: str = ""
    due_at: float | None = None
    exercise: bool = False
    received: bool = False
    incomplete: bool = False
    trend: Sequence[float] = ()
    damage: str = ""
    # Where the next report follows an Initial, its due time goes by each user's own setting, which is not cached.
    initial_end: str = ""
    zone: str = ""


def _due(draft: Report | None, last: Report | None) -> tuple[str, float | None]:
    """A report is due when its period ends. With no draft, that is the period that `next` would propose."""
    coming = draft if draft and not draft.revision else next_report(last) if last and not last.is_final else None
    moment = coming.value("incident.period_to") if coming else None
    return (coming.spelled("incident.period_to"), moment.timestamp()) if coming and moment else ("", None)


def _initial_end(draft: Report | None, last: Report | None) -> str:
    """When the Initial's period ended, if the due time is counted from that."""
    if (draft and not draft.revision) or not last or last.is_final or not last.is_initial:
        return ""
    return last.read("incident.period_to").stored


def _due_after_initial(row: Summary, period: timedelta) -> Summary:
    end = MOMENT.read(row.initial_end).value
    if end is None:
        return row
    due = moment_reading(period_end(end, period, ZONE.read(row.zone).value))
    return row._replace(due=due.spelled, due_at=due.value.timestamp())


def _cached_summary(row: list[Any]) -> Summary:
    """Raises TypeError if the cache holds anything that we would not have written."""
    summary = Summary(*row)
    for name, value in summary._asdict().items():
        if name in ("year", "due_at"):
            fits = value is None or isinstance(value, int | float)
        elif name == "trend":
            fits = all(isinstance(number, int | float) for number in value)
        else:
            fits = type(value) is type(Summary._field_defaults.get(name, ""))
        if not fits:
            raise TypeError(name)
    return summary


def summarise(incident: Incident, *, thorough: bool) -> Summary | None:
    """Without `thorough`, only the latest report is read: there is no trend, and older damage goes unseen."""
    damage: list[str] = []

    def read(path: Path) -> Report | None:
        try:
            file = load(path)
        except Ics209Error as error:
            damage.append(str(error).replace(f"{incident.folder}{os.sep}", ""))
            return None
        if altered := alteration(path, file):
            damage.append(altered + ".")
        return file.report

    names = incident.names()
    copies = filed_in(names)
    shown = incident.shown(copies)
    reports = {filed: read(incident.folder / filed.name) for filed in (copies if thorough else shown[-1:])}
    history = [report for filed in shown if (report := reports.get(filed))]
    if shown and not history and not thorough:
        return summarise(incident, thorough=True)
    has_draft = DRAFT in names and incident.has_draft()
    draft = read(incident.draft_path) if has_draft else None
    last = history[-1] if history else None
    own = {filed.sequence for filed in copies if not filed.received}
    if own and len(own) == len(shown) and (gaps := set(range(min(own), min(max(own), min(own) + 9999))) - own):
        damage.append(f"Report {min(gaps)} is missing from the folder.")
    discarded = [] if shown or has_draft else incident.discarded()
    report = (draft if draft and not (draft.revision and last) else last) or (
        read(discarded[-1]) if discarded else None
    )
    if report is None:
        return Summary(incident.id, reports=len(shown), damage=" ".join(damage)) if damage else None
    if has_draft or not last:
        state = "draft" if has_draft else "discarded"
    else:
        state = "draft" if not last.submitted else "final" if last.is_final else "submitted"
    sizes = [size for earlier in history if (size := earlier.value("incident.size"))]
    trend = [size.in_unit_of(sizes[-1]) for size in sizes[-TREND_LENGTH:]]
    return Summary(
        incident.id,
        report.title,
        squeeze(report["incident.number"]),
        report.year,
        state,
        len(shown),
        shown[-1].sequence if shown else 0,
        squeeze(report.spelled("incident.size")),
        squeeze(report.spelled(report.percent_key)),
        str(personnel_total(report)),
        squeeze(report.spelled("outlook.cost_to_date")),
        *_due(draft, last),
        report.exercise,
        report.received,
        report.record.incomplete,
        tuple(float(number) for number in trend if number is not None),
        " ".join(damage),
        initial_end=_initial_end(draft, last),
        zone=last["incident.zone"] if last else "",
    )


def _signature(folder: str) -> tuple[int, int]:
    """A hash of the folder's listing, and when it last changed."""
    with os.scandir(folder) as entries:
        files = [(entry.name, entry.stat()) for entry in entries if entry.name[0] != "."]
    listing = sorted((name, status.st_mtime_ns, status.st_size) for name, status in files)
    return zlib.crc32(repr(listing).encode()), max((changed for _, changed, _ in listing), default=0)


class Index:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._entries: dict[str, list[Any]] | None = None  # id: [signature, changed, thorough, summary]
        self._dirty = False
        self.usual_period: Callable[[], timedelta] = lambda: USUAL_PERIOD

    def _load(self) -> dict[str, list[Any]]:
        if self._entries is None:
            try:
                cache = json.loads((self._root / _CACHE).read_bytes())[_CACHE_KEY]
                self._entries = {
                    name: [int(signature), int(changed), thorough, _cached_summary(row)]
                    for name, (signature, changed, thorough, row) in cache.items()
                }
            except (OSError, ValueError, TypeError, LookupError, AttributeError, RecursionError):
                self._entries = {}
        return self._entries

    def summaries(self) -> list[Summary]:
        """What is known so far, the most lately changed first."""
        rows: list[Summary] = [entry[3] for entry in sorted(self._load().values(), key=lambda entry: -entry[1])]
        period = USUAL_PERIOD
        if any(row.initial_end for row in rows):
            with suppress(Ics209Error):  # a wrong setting is named when the next report is started
                period = self.usual_period()
        if period == USUAL_PERIOD:
            return rows
        return [_due_after_initial(row, period) for row in rows]

    def refresh(self, *, thorough: bool = True) -> Iterator[bool]:
        """Brings the index up to date in small steps, so that a screen can stay live. True: something changed."""
        entries, home = self._load(), self._root / "incidents"
        try:
            present = {name for name in os.listdir(home) if INCIDENT_ID.fullmatch(name)}
        except (FileNotFoundError, NotADirectoryError):
            present = set()
        except OSError as error:
            raise Ics209Error(f"Cannot read {home}: {cause_of(error)}.") from error
        for name in set(entries) - present:
            del entries[name]
            self._dirty = True
            yield True
        listed = {}
        for name in present:
            try:
                listed[name] = _signature(f"{home}/{name}")
            except OSError:
                listed[name] = (0, 0)
            yield False
        for depth in (False, True) if thorough else (False,):
            for name in sorted(listed, key=lambda name: -listed[name][1]):
                entry = entries.get(name)
                if not entry or entry[0] != listed[name][0] or entry[2] < depth:
                    self._update(Incident(home / name), *listed[name], depth)
                    yield name in entries or entry is not None
        if self._dirty and self._root.is_dir():
            self._dirty = False
            with suppress(OSError):  # a read-only folder just stays slower
                write_atomic(self._root / _CACHE, json.dumps({_CACHE_KEY: entries}).encode(), sync=False)

    def _update(self, incident: Incident, signature: int, changed: int, thorough: bool) -> None:
        try:
            summary = summarise(incident, thorough=thorough)
        except OSError as error:
            summary = Summary(incident.id, damage=f"{cause_of(error)}.")
        if summary:
            self._load()[incident.id] = [signature, changed, thorough, summary]
            self._dirty = True
        elif self._load().pop(incident.id, None):
            self._dirty = True

    def fresh(self, *, thorough: bool = False) -> list[Summary]:
        for _ in self.refresh(thorough=thorough):
            pass
        return self.summaries()
