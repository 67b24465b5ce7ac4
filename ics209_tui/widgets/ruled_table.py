"""A ruled table with its figures aligned, drawn a row at a time so that its size costs nothing."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from .canvas import Row, clipped, width_of, wrapped
from .fields import Slot, gutter, mark_style
from .styles import CROSSING, LEVEL, UPRIGHT

# Between two cells. The last place of the first two holds the mark of the cell that follows.
ROOMY_GAP = 3
TIGHT_GAP = 2
BARE_GAP = 1
_LEAST_STRETCH = 24  # the gaps close up before the stretching column is made narrower than this
_AFTER_FIGURE = re.compile(r"[0-9][0-9,]*([^0-9,].*)?$")


class Column(NamedTuple):
    heading: str
    width: int
    figures: bool = False  # set to the right
    tail: int = 0  # room for what follows a figure, such as " est." or "/44", so that the units' digits line up
    ruled: bool = True  # whether an upright stands before it


class Cell(NamedTuple):
    """Text in a style of its own."""

    text: str
    style: str = ""


Content = str | Cell | Slot  # a slot can be typed in


def tail_of(text: str) -> int:
    """How many columns follow the first whole number."""
    match = _AFTER_FIGURE.search(text)
    return width_of(match[1]) if match and match[1] else 0


def widest_tail(texts: Iterable[str]) -> int:
    return max(map(tail_of, texts), default=0)


class Table:
    """A row is the pointer, `lead_width` columns for a letter or a sign, a place for a mark, and the cells."""

    def __init__(
        self, columns: Sequence[Column], *, lead_width: int = 0, gap: int = ROOMY_GAP, rule_style: str = "quiet"
    ) -> None:
        self.columns = columns
        self.lead_width = lead_width
        self.gap = gap
        self.rule_style = rule_style  # of the uprights

    @classmethod
    def fitted(
        cls,
        headings: Sequence[str],
        rows: Sequence[Sequence[str | Cell]],
        width: int,
        *,
        figures: Collection[str] = (),
        stretching: int = 0,
        widest: int = 20,
        lead_width: int = 0,
    ) -> Table:
        """Each column is as wide as it needs, up to `widest`, and the one at index `stretching` gets the rest.

        `figures` has the headings of the columns of figures.
        """
        columns = []
        for index, heading in enumerate(headings):
            texts = [_text_of(row[index]) for row in rows if index < len(row)]
            needed = max(width_of(text) for text in (heading, *texts))
            limit = width if index == stretching else widest
            columns.append(Column(heading, min(needed, limit), figures=heading in figures))
        wanted = min(columns[stretching].width, _LEAST_STRETCH)
        for gap in (ROOMY_GAP, TIGHT_GAP, BARE_GAP):
            spare = width - 1 - cls(columns, lead_width=lead_width, gap=gap).width
            room = columns[stretching].width + spare
            if room >= wanted:
                break
        columns[stretching] = columns[stretching]._replace(width=max(room, 1))
        return cls(columns, lead_width=lead_width, gap=gap)

    @property
    def width(self) -> int:
        cells = sum(column.width for column in self.columns)
        return 2 + self.lead_width + cells + self.gap * (len(self.columns) - 1)

    def headings(self, *, height: int = 1, lead: str = "") -> list[Row]:
        """Wrapped over `height` rows, and set on the lowest, which is ruled."""
        wrapped_headings = [_heading_lines(column, height) for column in self.columns]
        rows = []
        for level, lines in enumerate(zip(*wrapped_headings, strict=True), start=1):
            is_lowest = level == height
            ruled = " ruled" if is_lowest else ""
            row = Row(" ").add((lead if is_lowest else "").rjust(self.lead_width), "quiet" + ruled)
            for index, (column, line) in enumerate(zip(self.columns, lines, strict=True)):
                row.add(self._rule_before(index) + self._place_for_mark(index), "quiet" + ruled)
                end = row.width + column.width
                text = clipped(line, column.width)
                if column.figures:
                    row.fill(end - width_of(text), "quiet" + ruled)
                row.add(text, ("strong" if index == 0 else "quiet") + ruled).fill(end, "quiet" + ruled)
            rows.append(row)
        return rows

    def row(self, cells: Sequence[Content], *, style: str = "", lead: str | Cell = "", chosen: bool = False) -> Row:
        """`style` is for the plain strings. A `chosen` row has the pointer, and its first cell in reverse."""
        has_cursor = any(isinstance(cell, Slot) and cell.editor for cell in cells)
        row = gutter(pointed=chosen or has_cursor)
        if isinstance(lead, str):
            lead = Cell(lead, "quiet")
        row.add(lead.text.rjust(self.lead_width), lead.style)
        for index, column in enumerate(self.columns):
            cell = cells[index] if index < len(cells) else ""
            row.add(self._rule_before(index), self.rule_style)
            if isinstance(cell, Slot):
                row.add(cell.mark or self._place_for_mark(index), mark_style(cell.mark))
            else:
                row.add(self._place_for_mark(index))
            end = row.width + column.width
            if isinstance(cell, str):
                cell = Cell(cell, style)
            if isinstance(cell, Slot):
                _add_slot(row, cell, column)
            else:
                _add_text(row, cell.text, column, "chosen" if chosen and index == 0 else cell.style)
            if index + 1 < len(self.columns):
                row.at(end)
        return row

    def rule(self) -> Row:
        """A row of its own, to stand above totals."""
        line = LEVEL * (self.lead_width + 1)
        for index, column in enumerate(self.columns):
            line += (self._rule_before(index) + self._place_for_mark(index) if index else "") + " " * column.width
        return Row(" ").add(line.replace(" ", LEVEL).replace(UPRIGHT, CROSSING), "quiet")

    def _rule_before(self, index: int) -> str:
        if index == 0:
            return ""
        upright = UPRIGHT if self.columns[index].ruled else " "
        return f" {upright}" if self.gap == ROOMY_GAP else upright

    def _place_for_mark(self, index: int) -> str:
        return "" if index and self.gap == BARE_GAP else " "


def _text_of(cell: str | Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def _heading_lines(column: Column, height: int) -> list[str]:
    """A long word is clipped and not broken, which leaves room for the words after it: Helico> Type 2."""
    words = [clipped(word, column.width) for word in column.heading.split()]
    lines = wrapped(" ".join(words), column.width)
    if len(lines) > height:
        lines[height - 1 :] = [" ".join(lines[height - 1 :])]
    return [""] * (height - len(lines)) + lines


def _indent(text: str, column: Column) -> int:
    """A figure gives up its place in line before it gives up a digit."""
    if not column.figures:
        return 0
    is_word = not _AFTER_FIGURE.search(text)
    after = 0 if is_word else max(column.tail - tail_of(text), 0)
    return max(column.width - width_of(text) - after, 0)


def _add_text(row: Row, text: str, column: Column, style: str) -> None:
    if text:
        shown = clipped(text, column.width)
        row.at(row.width + _indent(shown, column), shown, style)


def _add_slot(row: Row, slot: Slot, column: Column) -> None:
    """While it is edited a figure stands at the left, so that a digit does not move those before it."""
    editor = slot.editor
    if editor is None:
        is_changed = slot.state and not slot.mark  # a cell has no room for the word, so weight says it too
        _add_text(row, slot.text, column, f"{slot.state} strong" if is_changed else "")
    elif editor.replacing and width_of(editor.text) <= column.width:
        _add_text(row, editor.text, column, "chosen")
        row.with_cursor()
    else:
        editor.draw_in_cell(row, column.width)
