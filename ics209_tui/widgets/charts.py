"""Trends in ASCII, which any terminal shows."""

from __future__ import annotations

from collections.abc import Sequence

_LEVELS = "_.-=^"
_WIDEST_PITCH = 4  # a bar and the gap after it


def sparkline(values: Sequence[float]) -> str:
    if len(values) < 2:
        return ""
    low = min(values)
    spread = max(values) - low
    if not spread:
        return "-" * len(values)
    highest_level = len(_LEVELS) - 1
    return "".join(_LEVELS[round((value - low) / spread * highest_level)] for value in values)


def _symbol(value: float | None, filled: float, level: int) -> str:
    """`filled` is how much of this row of the chart the bar covers."""
    if filled >= 0.75:
        return "#"
    if filled >= 0.25:
        return ":"
    if level == 0 and value is not None:
        return "_"
    return " "


def bars(values: Sequence[float | None], width: int, height: int) -> list[str]:
    """A column for each report, from zero up; with more reports than columns, each shows the last of its share."""
    count = len(values)
    if count > width:
        values = [values[(column + 1) * count // width - 1] for column in range(width)]
    pitch = max(1, min(_WIDEST_PITCH, width // max(len(values), 1)))
    bar_width = max(pitch - 1, 1)
    top = max((value for value in values if value), default=1)
    lines = []
    for level in reversed(range(height)):
        line = ""
        for value in values:
            filled = (value or 0) / top * height - level
            line += (_symbol(value, filled, level) * bar_width).ljust(pitch)
        lines.append(line.rstrip())
    return lines
