"""Where the totals to date begin: when the board was last clear. Until then, a toll keeps every incident."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

CLEAR_AFTER = timedelta(hours=72).total_seconds()  # with no incident open


class Span(NamedTuple):
    """When an incident was on the board."""

    opened: float
    ended: float | None  # None while it is open


def start_of_tolls(spans: Iterable[Span], at: float) -> float | None:
    """When the first incident opened after the board was last clear. None if it is clear at that time."""
    start = None
    for span in sorted(spans, key=lambda span: at if span.ended is None else min(span.ended, at), reverse=True):
        reach = at if start is None else start
        if span.ended is not None and reach - span.ended >= CLEAR_AFTER:
            break
        start = min(reach, span.opened)
    return start
