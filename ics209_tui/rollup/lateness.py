"""When a report is late. The board, `list` and the roll-up all go by this."""

from __future__ import annotations

from datetime import datetime, timedelta

from ..figures.record import Figures, unpacked
from ..store.incidents.index import IncidentRow

_HOURS_BEFORE_DAYS = 48


def seconds_late(summary: IncidentRow, now: datetime) -> float:
    """How long ago its next report was due; 0 if that time has not come, or if the last report was a Final."""
    if summary.due_at is None or now.timestamp() <= summary.due_at:
        return 0
    if summary.has_draft and summary.counted:  # a draft has a due time even after a Final
        last = unpacked(summary.packed_figures(summary.counted[-1]))
        if last and last.is_final:
            return 0
    return now.timestamp() - summary.due_at


def due_after(figures: Figures, usual_period: timedelta) -> float | None:
    """The end of the period that `next` would propose after that report."""
    start = figures.numbers.get("incident.period_from")
    end = figures.period_end
    if end is None or figures.is_final:
        return None
    if figures.is_initial:
        return end + usual_period.total_seconds()
    if start is None or start >= end:
        return None
    return end + (end - start)


def spell_span(seconds: float) -> str:
    """Such as "40 min", "3 h" or "2 days". It rounds down, so that nobody is called later than they are."""
    minutes = int(seconds // 60)
    hours = minutes // 60
    if hours >= _HOURS_BEFORE_DAYS:
        return f"{hours // 24:,} days"
    if hours >= 1:
        return f"{hours} h"
    return f"{max(minutes, 1)} min"
