"""Choosing the report that stands for each incident, and the one that its changes are against."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from ..figures.measures import PERSONNEL
from ..figures.record import Figures
from ..form.topics import Topic
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library
from .lateness import due_after
from .model import Remark, RolledIncident, Rollup, Scope
from .source import FigureSource


def gather(library: Library, summaries: Sequence[IncidentRow], scope: Scope, usual_period: timedelta) -> Rollup:
    """`usual_period` is how long after an Initial the next report is due."""
    rollup = Rollup(scope, entries=[], not_counted=[], clashes=[])
    for summary in summaries:
        if summary.state != "discarded":
            _Incident(library, summary, scope, usual_period).add_to(rollup)
    rollup.entries.sort(key=_urgency)
    rollup.not_counted.sort(key=_by_name)
    rollup.clashes.sort(key=_by_name)
    return rollup


def _urgency(entry: RolledIncident) -> tuple[bool, float, bool, bool, int, str, str]:
    """Sorts the late first, by how late; then the new; then by personnel, with those that have ended last."""
    was_due = (entry.due or 0) if entry.overdue else 0
    personnel = entry.figures.amount(PERSONNEL).number
    is_final = entry.figures.is_final
    return not entry.overdue, was_due, not entry.is_new, is_final, -personnel, entry.name.casefold(), entry.id


def _by_name(remark: Remark) -> tuple[str, str]:
    return remark.name.casefold(), remark.id


def _is_by(as_of: float | None, limit: datetime | None) -> bool:
    """A report with no time at all cannot be placed, and is taken to be early enough."""
    return as_of is None or limit is None or as_of <= limit.timestamp()


class _Incident:
    def __init__(self, library: Library, summary: IncidentRow, scope: Scope, usual_period: timedelta) -> None:
        self._summary = summary
        self._source = FigureSource(library, summary)
        self._scope = scope
        self._usual_period = usual_period
        self._is_damaged = bool(summary.damage)
        self._has_later_reports = False
        self._unread = list(zip(summary.counted, summary.counted_as_of, strict=True))  # the oldest first

    def add_to(self, rollup: Rollup) -> None:
        current = self._current()
        shown = current
        if current is None or self._summary.has_draft:
            shown = self._source.of(self._summary.shown_file) or current
        known = current or shown
        if known is None:
            if self._summary.reports:  # a draft would not have counted anyway
                rollup.unreadable += 1
            rollup.not_counted.append(self._remark(f"Incident {self._summary.id}", "damaged", "cannot be read"))
            return
        if known.exercise != self._scope.exercise:
            rollup.other_kind += 1
            return
        name = self._name(known, shown)
        if self._has_later_reports:
            rollup.later += 1
        if current and self._has_ended(current):
            rollup.ended += 1
        elif current:
            rollup.entries.append(self._entry(current, self._baseline(current)))
            rollup.clashes += self._clashes(name, current)
        rollup.not_counted += self._not_counted(name)

    def _last_by(self, limit: datetime | None) -> Figures | None:
        """Goes on back through the reports that count, to one that is not after that time. Only that one is read."""
        while self._unread:
            file, as_of = self._unread.pop()
            if not _is_by(as_of, limit):
                continue
            if figures := self._source.of(file):
                return figures
            self._is_damaged = True
        return None

    def _current(self) -> Figures | None:
        limit = self._scope.at if self._scope.is_replay else None
        self._has_later_reports = not all(_is_by(as_of, limit) for as_of in self._summary.counted_as_of[-1:])
        return self._last_by(limit)

    def _baseline(self, current: Figures) -> Figures | None:
        if not self._scope.has_changes:
            return None
        since = self._scope.since
        if since and _is_by(current.as_of, since):
            return current
        earlier = self._last_by(since)
        return earlier if earlier and earlier.exercise == current.exercise else None

    def _has_ended(self, current: Figures) -> bool:
        end = current.period_end or current.as_of
        return current.is_final and end is not None and end < self._scope.window_start

    def _entry(self, current: Figures, baseline: Figures | None) -> RolledIncident:
        if current.is_final:
            due = None
        elif self._has_later_reports:
            due = due_after(current, self._usual_period)
        else:
            due = self._summary.due_at  # the board's, which heeds the period of a draft
        overdue = due is not None and due < self._scope.at.timestamp()
        current = self._released(current)
        return RolledIncident(
            id=self._summary.id,
            figures=current,
            baseline=self._released(baseline) if baseline else None,
            due=None if Topic.PERIOD in current.withheld else due,
            overdue=overdue,
            clash=current.sequence in self._summary.clashes,
            likeness=self._summary.shown.likeness,
        )

    def _released(self, figures: Figures) -> Figures:
        return figures if self._scope.include_sensitive else figures.for_release()

    def _name(self, known: Figures, shown: Figures | None) -> str:
        """A name that a draft marks as sensitive is not given away by naming that draft."""
        for figures in (shown, known):
            if figures and Topic.NAME in figures.sensitive:
                return self._released(figures).name
        return known.name

    def _remark(self, name: str, reason: str, text: str) -> Remark:
        return Remark(self._summary.id, name, reason, text)

    def _clashes(self, name: str, current: Figures) -> Iterator[Remark]:
        for sequence in self._summary.clashes:
            if sequence <= current.sequence:
                text = f"two posts filed different reports as number {sequence}, and only one is used"
                yield self._remark(name, "clash", text)

    def _not_counted(self, name: str) -> Iterator[Remark]:
        summary = self._summary
        if summary.has_draft:
            text = "its newer draft, not yet submitted" if summary.counted else "only a draft, not yet submitted"
            yield self._remark(name, "draft", text)
        for sequence in summary.received_drafts:
            yield self._remark(name, "draft", f"report {sequence}, received as a draft")
        for sequence in summary.unverified:
            yield self._remark(name, "unverified", f"report {sequence}, an unverified copy")
        if self._is_damaged:
            yield self._remark(name, "damaged", "its files are damaged or altered, so a report may be missing")
