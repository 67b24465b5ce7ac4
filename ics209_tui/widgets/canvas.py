"""The one Textual widget: it shows rows of styled text, and repaints those that changed.

Text reaches it only as plain segments, so nothing that a user types can be taken for markup or for an escape.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Self

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Offset, Region
from textual.strip import Strip
from textual.widget import Widget

from .styles import style_named

_UNSEEN = frozenset("\u200d\ufe0e\ufe0f")  # terminals disagree on what these do to a character's width


def _visible_character(character: str) -> str:
    if character in _UNSEEN:
        return ""
    if character.isspace():
        return " "
    is_control = unicodedata.category(character).startswith("C")
    return "?" if is_control else character


def visible(text: str) -> str:
    """With nothing in it that a terminal would act on."""
    if text.isprintable() and (text.isascii() or _UNSEEN.isdisjoint(text)):
        return text
    return "".join(map(_visible_character, text))


def width_of(text: str) -> int:
    shown = visible(text)
    return len(shown) if shown.isascii() else cell_len(shown)


def clipped(text: str, width: int) -> str:
    """At most `width` columns, ending in `>` if there was more, so that no number looks shorter than it is."""
    if len(text) <= width and text.isascii() and text.isprintable():
        return text
    shown = visible(text[: 4 * width + 4])  # enough even with accents that take no column
    if width_of(shown) <= width:
        return shown
    return set_cell_size(shown, max(width - 1, 0)) + ">"


@lru_cache(maxsize=512)
def _wrap_line(line: str, width: int) -> tuple[tuple[int, int], ...]:
    spans: list[tuple[int, int]] = []
    start = 0
    narrow = line.isascii()
    while True:
        end = start + width
        while not narrow and end > start + 1 and width_of(line[start:end]) > width:
            end -= 1
        if end >= len(line):
            return (*spans, (start, len(line)))
        space = line.rfind(" ", start, end + 1)
        if space >= start:
            end = space + 1
        spans.append((start, end))
        start = end


def wrap_spans(text: str, width: int) -> list[tuple[int, int]]:
    """Where each row of the wrapped text starts and ends. A space may hang one column over."""
    spans = []
    offset = 0
    for line in text.split("\n"):
        spans += [(offset + start, offset + end) for start, end in _wrap_line(line, max(width, 2))]
        offset += len(line) + 1
    return spans


def wrapped(text: str, width: int) -> list[str]:
    return [text[start:end].rstrip() for start, end in wrap_spans(text, width)]


class Row:
    def __init__(self, text: str = "", style: str = "") -> None:
        self.spans: list[tuple[str, str]] = []
        self.width = 0
        self.cursor: int | None = None
        self.add(text, style)

    def add(self, text: str, style: str = "") -> Self:
        if text:
            shown = visible(text)
            self.spans.append((shown, style))
            self.width += len(shown) if shown.isascii() else cell_len(shown)
        return self

    def at(self, column: int, text: str = "", style: str = "") -> Self:
        """Adds the text at that column, or straight on if the row is already past it."""
        return self.fill(column).add(text, style)

    def fill(self, column: int, style: str = "") -> Self:
        """Adds spaces up to that column."""
        if column > self.width:
            self.spans.append((" " * (column - self.width), style))
            self.width = column
        return self

    def extend(self, other: Row) -> Self:
        if other.cursor is not None:
            self.with_cursor(other.cursor)
        self.spans += other.spans
        self.width += other.width
        return self

    def ending_at(self, column: int, text: str, style: str = "") -> bool:
        """Adds the text against the right edge, if there is room for it."""
        start = column - width_of(text)
        if not text or start < self.width + 2:
            return False
        self.at(start, text, style)
        return True

    def with_cursor(self, offset: int = 0) -> Self:
        self.cursor = self.width + offset
        return self


def paragraph(text: str, width: int, style: str = "", indent: int = 1) -> list[Row]:
    return [Row(" " * indent).add(line, style) for line in wrapped(text, width - indent - 1)]


def statements(text: str, width: int) -> list[Row]:
    """One to a line of the text, each with its later rows indented."""
    rows = []
    for statement in text.splitlines():
        first, *more = wrapped(statement, width - 4)
        rows += [Row(f" {first}"), *(Row(f"   {line}") for line in more)]
    return rows


def padded(rows: list[Row], height: int) -> list[Row]:
    """With blank rows below, if there are fewer than `height`."""
    return rows + [Row() for _ in range(height - len(rows))]


def _cursor_in(rows: list[Row]) -> Offset:
    """In the lowest row that asks for it, which is a dialog's if one is open."""
    for y in reversed(range(len(rows))):
        if (x := rows[y].cursor) is not None:
            return Offset(x, y)
    return Offset(0, len(rows) - 1)


class Canvas(Widget):
    def __init__(self, draws_cursor: bool) -> None:
        super().__init__()
        self._draws_cursor = draws_cursor  # where the terminal's own is hidden
        self._rows: list[list[tuple[str, str]]] = []
        self._cursor = Offset()

    def show(self, rows: Iterable[Row]) -> None:
        rows = list(rows)
        before = self._rows
        cursor_before = self._cursor
        self._rows = [row.spans for row in rows]
        self._cursor = _cursor_in(rows)
        self.app.cursor_position = self._cursor
        changed = {y for y, spans in enumerate(self._rows) if y >= len(before) or spans != before[y]}
        if self._cursor != cursor_before:
            changed.add(self._cursor.y)
            if self._draws_cursor:
                changed.add(cursor_before.y)
        if changed:
            self.refresh(*(Region(0, y, self.app.size.width, 1) for y in changed))

    def render_line(self, y: int) -> Strip:
        spans = self._rows[y] if y < len(self._rows) else []
        runs = groupby(spans, key=itemgetter(1))  # of one style, joined because drawing costs by the segment
        segments = []
        for style, run in runs:
            text = "".join(piece for piece, _ in run)
            segments.append(Segment(text, style_named(style, colour=not self.app.no_color)))
        strip = Strip(segments)
        strip = strip.adjust_cell_length(self.size.width, Style())
        if self._draws_cursor and y == self._cursor.y and self._cursor.x < self.size.width:
            before, under, after = strip.divide([self._cursor.x, self._cursor.x + 1, self.size.width])
            return Strip.join([before, under.apply_style(style_named("chosen")), after])
        return strip
