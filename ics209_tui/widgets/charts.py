"""Trends in ASCII, which any terminal shows."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from .canvas import Row, clipped
from .styles import CROSSING, HALF_BLOCK, LEVEL, UPRIGHT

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


def _bars(values: Sequence[float | None], width: int, height: int, *, top: float, least_length: int = 0) -> list[str]:
    """A column for each report, from zero up; with more reports than columns, each shows the last of its share."""
    count = len(values)
    if count > width:
        values = [values[(column + 1) * count // width - 1] for column in range(width)]
    columns = max(len(values), 1)
    widest_pitch = max(_WIDEST_PITCH, math.ceil((least_length + 1) / columns))
    pitch = max(1, min(widest_pitch, width // columns))
    bar_width = max(pitch - 1, 1)
    lines = []
    for level in reversed(range(height)):
        line = ""
        for value in values:
            filled = (value or 0) / top * height - level
            line += (_symbol(value, filled, level) * bar_width).ljust(pitch)
        lines.append(line.rstrip())
    return lines


def _spell_number(number: float) -> str:
    """For an axis: 1,200 or 2.5."""
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


class Chart(NamedTuple):
    title: str  # says the unit too
    values: Sequence[float | None]
    first: str  # labels for the two ends of the horizontal axis
    last: str
    spell: Callable[[float], str] = _spell_number
    top: float | None = None  # of the vertical axis, where the figure has a whole; else its highest value


def chart_rows(chart: Chart, width: int, height: int) -> list[Row]:
    """Bars from zero up, with the title above and both axes labelled. It needs at least four rows."""
    highest = max(chart.top or 0, *(value or 0 for value in chart.values), 0)
    top = chart.spell(highest)
    margin = len(top) + 1
    room = max(width - margin - 2, 1)
    least_length = len(chart.first) + len(chart.last) + 1
    lines = _bars(chart.values, room, height - 3, top=highest or 1, least_length=least_length)
    length = min(max(least_length, *(len(line) for line in lines)), room)
    rows = [Row(" ").add(clipped(chart.title, width - 2), "strong")]
    for level, line in enumerate(lines):
        label = top if level == 0 else ""
        row = Row(label.rjust(margin) + UPRIGHT, "quiet")
        for symbol, run in groupby(line):
            row.add("".join(run).replace(":", HALF_BLOCK), "solid" if symbol == "#" else "changed")
        rows.append(row)
    rows.append(Row().add(chart.spell(0).rjust(margin) + CROSSING + LEVEL * length, "quiet"))
    ends = chart.first + chart.last.rjust(length - len(chart.first))
    rows.append(Row().at(margin + 1, clipped(ends, room), "quiet"))
    return rows
