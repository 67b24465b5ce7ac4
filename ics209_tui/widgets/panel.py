"""A side panel, for a window with room to spare."""

from __future__ import annotations

from .canvas import Row, padded
from .styles import UPRIGHT


def with_panel(rows: list[Row], panel: list[Row], *, column: int, height: int) -> list[Row]:
    """`height` rows, with a rule down `column` and the panel after it, laid out for `width - column - 1`.

    No row that is given is changed, so either side may be kept from frame to frame.
    """
    joined = []
    for left, right in zip(padded(rows, height)[:height], padded(panel, height), strict=False):
        joined.append(Row().extend(left).at(column, UPRIGHT, "quiet").extend(right))
    return joined
