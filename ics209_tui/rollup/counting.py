"""Which incidents are in a roll-up, and how each counts: in full, by its tolls, through its complex, or not at all."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..figures.measures import NOW, PERSONNEL
from ..form.rhythm import Schedule
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library
from .model import Remark, RolledIncident, Rollup, Scope
from .reading import IncidentReading, casualty_words
from .snapshot import EARLIER, ENDED, MEMBER, OPEN, Snapshot
from .tolls import CLEAR_AFTER, Span, start_of_tolls

_REST_OF_MINUTE = 59  # a time is typed without its seconds


def gather(
    library: Library, rows: Sequence[IncidentRow], scope: Scope, schedule: Schedule, *, is_past: bool = False
) -> Rollup:
    """The roll-up of those incidents. It does not know of what has come and is not filed.

    A closing is left out of a time before it only if that time `is_past`, or if reports are left out as well.
    Otherwise the roll-up is the present one under a round time, such as 0700 for one that is made at 0710.
    """
    at = scope.at.timestamp()
    is_past = is_past or (scope.is_replay and any((row.counted_as_of[-1] or at) > at for row in rows if row.counted))
    return _Counting(library, scope, schedule).of(rows, closed_by=at + _REST_OF_MINUTE if is_past else math.inf)


class _Counting:
    def __init__(self, library: Library, scope: Scope, schedule: Schedule) -> None:
        self._library = library
        self._scope = scope
        self._schedule = schedule
        self._stood: dict[str, str] = {}
        self._rollup = Rollup(scope, snapshot=Snapshot(scope.at.timestamp(), self._stood))
        self._reported: dict[str, IncidentReading] = {}  # those that have a report that counts, by id

    def of(self, rows: Sequence[IncidentRow], *, closed_by: float) -> Rollup:
        rollup = self._rollup
        issued = self._scope.issued.by_folder() if self._scope.issued else {}
        for row in rows:
            self._read(IncidentReading(self._library, row, self._scope, issued, closed_by))
        complexes = {identifier: self._counted_through(reading) for identifier, reading in self._reported.items()}
        alone = [reading for identifier, reading in self._reported.items() if complexes[identifier] is None]
        rollup.tolls_from = self._tolls_from(complexes)
        entries = {reading.row.id: self._count(reading) for reading in alone}
        for identifier, whole in complexes.items():
            if whole:
                self._count_member(self._reported[identifier], whole, entries[whole.row.id])
        self._ask_who_is_out()
        self._sort()
        return rollup

    def _read(self, reading: IncidentReading) -> None:
        rollup = self._rollup
        row = reading.row
        if reading.current is None and (reading.issued and reading.issued[0][1] in (OPEN, ENDED)):
            rollup.missing.append(
                reading.remark("gone", "it was in the last issued roll-up, and no report counts now.")
            )
        if row.state == "discarded":
            return
        if reading.known is None:
            rollup.not_counted.append(reading.remark("damaged", "cannot be read"))
            if row.reports:  # a draft would not have counted anyway
                rollup.unreadable += 1
                rollup.missing.append(reading.remark("damaged", "its reports cannot be read, and are in no total."))
            return
        if reading.known.exercise != self._scope.exercise:
            rollup.other_kind += 1
            return
        if reading.has_later_reports:
            rollup.later += 1
        if reading.current:
            self._reported[row.id] = reading
        else:
            rollup.missing += _what_it_lacks(reading)
        rollup.not_counted += reading.not_counted()

    # Complexes

    def _complex_of(self, member: IncidentReading) -> IncidentReading | None:
        """The complex that it is marked as part of, if that has a report."""
        part_of = member.row.marks.part_of
        return self._reported.get(self._library.joins.whole_of(part_of)) if part_of else None

    def _counted_through(self, member: IncidentReading) -> IncidentReading | None:
        """The outermost complex whose figures include it. In a ring of them, each counts by itself."""
        chain = [member]
        while (whole := self._complex_of(chain[-1])) and whole.current:
            if whole.current.sequence < chain[-1].row.marks.included_from:
                break
            if whole in chain:
                return None if whole is member else whole
            chain.append(whole)
        return chain[-1] if len(chain) > 1 else None

    def _count_member(self, member: IncidentReading, whole: IncidentReading, counted: RolledIncident | None) -> None:
        self._stood[member.file] = MEMBER if counted else EARLIER
        if counted is None:
            self._rollup.earlier += 1
            return
        entry = member.entry(self._schedule)
        entry.part_of = counted.name
        entry.due = None
        entry.overdue = False
        self._rollup.members.append(entry)
        counted.members.append(entry)
        if self._counted_alone_before(member):  # so joining the complex is no rise in the totals
            counted.stood_before += entry.stood_before

    def _counted_alone_before(self, member: IncidentReading) -> bool:
        if self._scope.issued:
            return any(stood != MEMBER for _, stood in member.issued)
        whole = self._complex_of(member)
        return not (whole and whole.baseline) or whole.baseline.sequence < member.row.marks.included_from

    # Tolls

    def _tolls_from(self, complexes: dict[str, IncidentReading | None]) -> float | None:
        """A Final inside the window has its paragraph, so it is in the totals too."""
        scope = self._scope
        if scope.start:
            return scope.start.timestamp()
        spans = []
        for identifier, reading in self._reported.items():
            ended = (complexes[identifier] or reading).span.ended
            is_in_window = ended is not None and ended >= scope.window_start and not scope.issued
            spans.append(Span(reading.span.opened, None if is_in_window and not reading.is_closed else ended))
        return start_of_tolls(spans, scope.at.timestamp())

    def _count(self, reading: IncidentReading) -> RolledIncident | None:
        """None for an incident that ended before the totals begin."""
        rollup = self._rollup
        ended = reading.span.ended
        if ended is not None and (rollup.tolls_from is None or ended < rollup.tolls_from):
            rollup.earlier += 1
            self._stood[reading.file] = EARLIER
            rollup.not_counted += self._news_of_earlier(reading)
            earliest = rollup.tolls_from or self._scope.at.timestamp() - CLEAR_AFTER
            if any((rival.as_of or 0) >= earliest for rival in reading.rivals):  # it may not have ended at all
                rollup.clashes += reading.clashes()
            return None
        entry = reading.entry(self._schedule)
        self._stood[reading.file] = OPEN if ended is None else ENDED
        has_paragraph = ended is None or (ended >= self._scope.window_start and not reading.is_closed)
        (rollup.entries if has_paragraph else rollup.ended_entries).append(entry)
        rollup.clashes += reading.clashes()
        rollup.missing += _what_it_lacks(reading)
        if entry.figures.pending:
            rollup.missing.append(reading.remark("pending", "its count of dead is pending, so the total may rise."))
        return entry

    def _news_of_earlier(self, reading: IncidentReading) -> Iterator[Remark]:
        """A late report or a correction is told once, even of an incident that is in no total."""
        scope = self._scope
        current = reading.current
        assert current
        is_first_issue = scope.issued is not None and not scope.issued.reports
        if not scope.has_changes or is_first_issue or reading.baseline == current:
            return
        if reading.baseline is None and not scope.issued:
            return
        what = "a correction" if reading.baseline and reading.baseline.sequence == current.sequence else "a late report"
        figures = f" ({casualties})" if (casualties := casualty_words(current)) else ""
        yield reading.remark("earlier", f"{what} has come{figures}, but the incident ended before these totals begin")

    def _ask_who_is_out(self) -> None:
        """Once one incident says how many are out now, the total lacks a term for each that does not."""
        still_open = [entry for entry in self._rollup.entries if entry.is_open]
        given = {name for entry in still_open for name in entry.figures.amounts}
        asked = [name for name, measure in NOW.items() if measure.name in given]
        for entry in still_open:
            entry.asked_now = asked

    def _sort(self) -> None:
        rollup = self._rollup
        rollup.entries.sort(key=_urgency)
        for entries in (rollup.ended_entries, rollup.members, *(entry.members for entry in rollup.counted)):
            entries.sort(key=lambda entry: (entry.name.casefold(), entry.id))
        for remarks in (rollup.not_counted, rollup.clashes, rollup.missing):
            remarks.sort(key=lambda remark: (remark.name.casefold(), remark.id))


def _what_it_lacks(reading: IncidentReading) -> Iterator[Remark]:
    """Its reports that are here and cannot be used."""
    if reading.is_damaged:
        yield reading.remark("damaged", "its files are damaged or altered, so its figures may be old or wrong.")
    if reading.is_out_of_order():
        yield reading.remark("order", "a report with a lower number ends later than the one that is used.")
    for sequence in reading.row.unverified:
        if reading.current is None or sequence >= reading.current.sequence:
            yield reading.remark("unverified", f"report {sequence} came damaged, and is in no total.")


def _urgency(entry: RolledIncident) -> tuple[bool, float, bool, bool, int, str, str]:
    """Sorts the late first, by how late; then the new; then by personnel, with those that have ended last."""
    was_due = (entry.due or 0) if entry.overdue else 0
    personnel = entry.figures.amount(PERSONNEL).number
    is_final = entry.figures.is_final
    return not entry.overdue, was_due, not entry.is_new, is_final, -personnel, entry.name.casefold(), entry.id
