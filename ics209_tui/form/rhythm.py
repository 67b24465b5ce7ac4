"""When an incident's next report is due. `next`, the board, `list` and the roll-up all go by this.

Times are in seconds since 1970, as the index keeps them.
"""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta, tzinfo
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .report import Report

USUAL_PERIOD = timedelta(hours=24)
_SHORTEST_GAP = timedelta(hours=2).total_seconds()  # reports closer than this are one period's, and set no rhythm
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def moment_at(timestamp: float, zone: tzinfo) -> datetime:
    """That time in a zone. `datetime.fromtimestamp` fails on Windows for a year, however mistyped, before 1970."""
    return (_EPOCH + timedelta(seconds=timestamp)).astimezone(zone)


class Schedule(NamedTuple):
    """What the settings say about when reports are due."""

    usual_period: timedelta = USUAL_PERIOD  # until an incident has a rhythm
    hours: Sequence[time] = ()  # that the EOC sets, which come before any rhythm
    zone: tzinfo | None = None  # of those hours; with none, each incident's own

    def next_end(self, ends: Sequence[float | None], zone: tzinfo | None, *, update_from: float | None) -> float | None:
        """When the next period ends, given the ends of an incident's periods from the oldest, and its zone.

        `update_from` is the start of the last period, unless that is an Initial's. Where no earlier report is at hand,
        it stands for the end of the one before.
        """
        if not ends or ends[-1] is None:
            return None
        if self.hours:
            return self._hour_after(ends[-1], zone)
        rhythm = _rhythm(ends if len(ends) > 1 else [update_from, *ends])
        return ends[-1] + (rhythm or self.usual_period.total_seconds())

    def due(
        self, ends: Sequence[float | None], zone: tzinfo | None, *, update_from: float | None, ahead_from: float | None
    ) -> float | None:
        """When the next report is due, which is when its period ends.

        A report whose period looks ahead, as Indiana's does, is due when that period starts. For those, `ahead_from`
        is the start of the last one's.
        """
        if ahead_from is None:
            return self.next_end(ends, zone, update_from=update_from)
        return self._hour_after(ahead_from, zone) if self.hours else ends[-1]

    def _hour_after(self, timestamp: float, zone: tzinfo | None) -> float:
        """The first of the EOC's hours that a report of that time does not answer. One of 0530 answers 0600."""
        zone = self.zone or zone or UTC
        earliest = moment_at(timestamp + _SHORTEST_GAP, zone)
        days = (earliest.date(), earliest.date() + timedelta(days=1))
        times = [datetime.combine(day, hour, zone).timestamp() for day in days for hour in self.hours]
        return min(one for one in times if one >= earliest.timestamp())


def update_start(report: Report) -> float | None:
    """The start of its period. An Initial has none to go by, since that is an accident of when the incident began."""
    start = None if report.is_initial else report.value("incident.period_from")
    return start.timestamp() if start else None


def end_after(last: Report, earlier_ends: Sequence[float | None], schedule: Schedule) -> datetime | None:
    """The end to propose for the period after a report's, given the ends of the reports before that one."""
    end = last.value("incident.period_to")
    if end is None:
        return None
    zone = last.value("incident.zone") or end.tzinfo
    next_end = schedule.next_end([*earlier_ends, end.timestamp()], zone, update_from=update_start(last))
    return None if next_end is None else moment_at(next_end, zone)


def _rhythm(ends: Sequence[float | None]) -> float | None:
    """The last gap between two reports' ends that is long enough to be a period."""
    later = None
    for end in reversed(ends):
        if end is None:
            continue
        if later is not None and later - end >= _SHORTEST_GAP:
            return later - end
        later = end
    return None
