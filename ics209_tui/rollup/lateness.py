"""How late a report is. The board, `list` and the roll-up all go by this."""

from __future__ import annotations

from datetime import datetime

from ..store.incidents.index import IncidentRow


def seconds_late(row: IncidentRow, now: datetime) -> float:
    """How long ago its next report was due; 0 if that time has not come, or if it has ended."""
    if row.due_at is None or row.has_ended:  # a draft has a due time even after a Final
        return 0
    return max(now.timestamp() - row.due_at, 0)
