"""A workbook's cells as a CSV file would have them, with what only a workbook shows: merges and lines through."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ...errors import Ics209Error
from ..sheets import Line, check_size, clean
from ..words import MONTHS

MAX_CELLS = 1_000_000  # with the blank ones, which cost a workbook nothing
Place = tuple[int, int]  # a row and a column, from 0


class Style(NamedTuple):
    is_struck: bool = False
    number_format: str = ""


@dataclass
class Marks:
    """What a sheet says of its cells besides their values."""

    styles: dict[Place, Style] = field(default_factory=dict)
    stand_ins: dict[Place, str] = field(default_factory=dict)  # an error, or a formula whose result was not saved
    merges: list[tuple[Place, int]] = field(default_factory=list)  # each first cell, and the last row that it covers


def check_span(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Ics209Error(f"The workbook spans more than {MAX_CELLS:,} cells, which is the limit.")


def _text_of(value: object, number_format: str) -> str:
    if isinstance(value, date):
        month = MONTHS[value.month - 1].title()
        if "y" in number_format.lower() and "d" not in number_format.lower():  # what 3/45 becomes
            return f"{month}-{value.year % 100:02}"
        clock = f" {value:%H:%M}" if isinstance(value, datetime) and value.time() != time() else ""
        return f"{value.day}-{month}-{value.year}{clock}"
    if isinstance(value, timedelta):
        return f"{value // timedelta(hours=1):02}:{value.seconds // 60 % 60:02}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, int | float) and "?/" in number_format:  # 2/8 and 1/4 are one fraction
        return f"{value:.3g} as a fraction"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return clean(str(value))


def lines_of(values: dict[Place, object], marks: Marks) -> list[Line]:
    """An error, or a formula with no result, stands as its own text, so that it is not taken for a blank or a zero."""
    texts = {place: _text_of(value, marks.styles.get(place, Style()).number_format) for place, value in values.items()}
    texts |= marks.stand_ins
    rows: dict[int, dict[int, str]] = {}
    for (row, column), text in sorted(texts.items()):
        if text:
            rows.setdefault(row, {})[column] = text
    merged: dict[int, list[tuple[int, str]]] = {}
    merges = [(place, min(last, max(rows))) for place, last in marks.merges if texts.get(place)]
    check_span(sum(last - first for (first, _), last in merges))
    for (first, column), last in merges:
        for row in range(first + 1, last + 1):
            merged.setdefault(row, []).append((column, texts[first, column]))
    lines = []
    for row, cells in rows.items():
        struck = [text for column, text in cells.items() if marks.styles.get((row, column), Style()).is_struck]
        line = Line(row + 1, [], struck=max(struck, key=len, default=""), merged=tuple(merged.get(row, ())))
        lines.append(line.with_cells(cells.items()))
    check_size(lines)
    return lines
