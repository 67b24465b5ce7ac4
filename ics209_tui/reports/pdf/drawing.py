"""Boxes that grow, and go on to the next page, so that nothing is ever clipped. All lengths are in points."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from .fonts import BOLD, BOLD_ITALIC, PLAIN, font_for, printable, width_of

PAGE = (612.0, 792.0)  # US Letter
LEFT = 36.0
WIDTH = 540.0
TOP = 756.0
BOTTOM = 50.0

_PADDING = 3.0
_LINE_SPACING = 1.2
_RULE = 0.6  # the thickness of a box's edge
_TICK_SIDE = 7
_TICK_ROOM = 11
_SMALLEST_LEGIBLE = 6
_MORE_THAN_A_LINE = 400  # characters
_MORE_THAN_A_PAGE = 200  # lines
_ROOM_FOR_CAPTION = 60  # with something under it
_TALLEST_UNSPLIT = 100  # a row less tall moves overleaf whole
_LEAST_FIRST_PIECE = 50  # of a row that is split
_TALLEST_SIDE_BY_SIDE = 600


class Line(NamedTuple):
    text: str
    font: str = PLAIN
    size: float = 8.5
    tick: bool | None = None  # a check box before the text

    @property
    def height(self) -> float:
        return self.size * _LINE_SPACING

    @property
    def width(self) -> float:
        return width_of(self.text, self.font, self.size)


class Box(NamedTuple):
    width: float
    lines: list[Line]
    centred: bool = False

    def wrapped(self) -> Box:
        return self._replace(lines=[piece for line in self.lines for piece in wrap(line, self.width)])


Row = list[Box]
Draw = Callable[[Canvas], None]


def _break_paragraph(paragraph: str, font: str, size: float, room: float) -> list[str]:
    pieces = [""]
    for word in paragraph.split():
        longer = f"{pieces[-1]} {word}".strip()
        if width_of(longer, font, size) <= room:
            pieces[-1] = longer
            continue
        while len(word) > 1 and width_of(word[:_MORE_THAN_A_LINE], font, _SMALLEST_LEGIBLE) > room:
            start = word[:_MORE_THAN_A_LINE]
            fitting = max(1, int(len(start) * room / width_of(start, font, size)))
            pieces.append(word[:fitting])
            word = word[fitting:]
        pieces.append(word)
    return [piece for piece in pieces if piece] or [""]


def wrap(line: Line, box_width: float) -> Iterator[Line]:
    """A word wider than the box is set smaller, and is cut only past legibility."""
    room = box_width - 2 * _PADDING
    if line.tick is not None:
        room -= _TICK_ROOM
    tick = line.tick
    for paragraph in printable(line.text).text.split("\n"):
        for text in _break_paragraph(paragraph, line.font, line.size, room):
            piece = line._replace(text=text, tick=tick)
            if piece.width > room:
                piece = piece._replace(size=line.size * (room / piece.width))
            yield piece
            tick = None


def height_of(lines: list[Line]) -> float:
    """Of the box that holds them, once they are wrapped."""
    return sum(line.height for line in lines) + 2 * _PADDING - 1


def _count_fitting(lines: list[Line], height: float) -> int:
    used = height_of([])
    for count, line in enumerate(lines):
        used += line.height
        if used > height + 0.01:  # allows for rounding
            return count
    return len(lines)


def _draw_tick(canvas: Canvas, left: float, bottom: float, *, ticked: bool) -> None:
    canvas.rect(left, bottom, _TICK_SIDE, _TICK_SIDE)
    if ticked:
        right = left + _TICK_SIDE
        top = bottom + _TICK_SIDE
        canvas.setLineWidth(2 * _RULE)
        canvas.lines([(left, bottom, right, top), (left, top, right, bottom)])
        canvas.setLineWidth(_RULE)


def _draw_box(canvas: Canvas, box: Box, *, left: float, top: float, height: float) -> None:
    canvas.setLineWidth(_RULE)
    canvas.rect(left, top - height, box.width, height)
    y = top - _PADDING + 1.5
    for line in box.lines:
        y -= line.height
        x = left + _PADDING
        if line.tick is not None:
            _draw_tick(canvas, x, y, ticked=line.tick)
            x += _TICK_ROOM
        if box.centred:
            x = left + (box.width - line.width) / 2
        canvas.setFont(font_for(line.text, line.font), line.size)
        canvas.drawString(x, y + 1, line.text)


def _draw_sideways(canvas: Canvas, box: Box, *, left: float, bottom: float, across: float) -> None:
    canvas.saveState()
    canvas.translate(left, bottom)
    canvas.rotate(90)
    _draw_box(canvas, box, left=0, top=0, height=across)
    canvas.restoreState()


def _draw_caption(canvas: Canvas, line: Line, *, left: float, baseline: float) -> None:
    canvas.setFont(line.font, line.size)
    canvas.drawString(left, baseline, line.text)


def _continued_title(box: Box) -> list[Line]:
    title = box.lines[0]
    if title.font != BOLD:
        return []
    return list(wrap(title._replace(text=f"{title.text.rstrip(':')} (continued):"), box.width))


class Pages:
    """Collects each page's drawing, since a page's foot needs the count of them all."""

    def __init__(self, head: Callable[[Pages], None]) -> None:
        self.drawings: list[list[Draw]] = []  # one list a page
        self.y = TOP
        self._head = head
        self._body_top = TOP

    @property
    def count(self) -> int:
        return len(self.drawings)

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    def new_page(self) -> None:
        self.drawings.append([])
        self.y = TOP
        self._head(self)
        self._body_top = self.y

    def caption(self, text: str, *, font: str = BOLD_ITALIC, size: float = 9, centred: bool = False) -> None:
        if self.room < _ROOM_FOR_CAPTION:
            self.new_page()
        for piece in wrap(Line(text, font, size), WIDTH):
            line = piece._replace(size=size)
            left = LEFT + (WIDTH - line.width) / 2 if centred else LEFT
            self.y -= size + 4
            self.drawings[-1].append(partial(_draw_caption, line=line, left=left, baseline=self.y + 3.5))

    def place(self, box: Box, *, left: float, top: float, height: float) -> None:
        """A box that is already wrapped."""
        self.drawings[-1].append(partial(_draw_box, box=box, left=left, top=top, height=height))

    def place_sideways(self, box: Box, *, left: float, bottom: float, across: float) -> None:
        """A box that reads upwards, so that its own width is its height on the page."""
        self.drawings[-1].append(partial(_draw_sideways, box=box, left=left, bottom=bottom, across=across))

    def row(self, boxes: Row, *, min_height: float = 0, on_new_page: Callable[[], None] | None = None) -> None:
        """Boxes side by side, as tall as the fullest. What does not fit goes on overleaf, under its title."""
        unplaced = [box.wrapped().lines for box in boxes]
        while True:
            needed = max(height_of(lines[:_MORE_THAN_A_PAGE]) for lines in unplaced)
            if self._had_better_turn_over(needed):
                self.new_page()
                if on_new_page:
                    on_new_page()
            height = min(max(needed, min_height), self.room)
            left = LEFT
            for box, lines in zip(boxes, unplaced, strict=True):
                count = _count_fitting(lines, height)
                self.place(box._replace(lines=lines[:count]), left=left, top=self.y, height=height)
                del lines[:count]
                left += box.width
            self.y -= height
            if not any(unplaced):
                return
            self.new_page()
            for box, lines in zip(boxes, unplaced, strict=True):
                if lines:
                    lines[:0] = _continued_title(box)

    def _had_better_turn_over(self, needed: float) -> bool:
        is_page_empty = self.y >= self._body_top
        if needed <= self.room or is_page_empty:
            return False
        return needed < _TALLEST_UNSPLIT or self.room < _LEAST_FIRST_PIECE

    def side_by_side(self, *stacks: list[Row]) -> None:
        """Stacks of rows, stretched to one height. If they outgrow a page, one follows the other."""
        wrapped = [[[box.wrapped() for box in row] for row in stack] for stack in stacks]
        tallest = max(sum(_row_heights(stack)) for stack in wrapped)
        if tallest > _TALLEST_SIDE_BY_SIDE:
            for stack in stacks:
                for row in stack:
                    self.row(_at_full_width(row))
            return
        if tallest > self.room:
            self.new_page()
        left = LEFT
        for stack in wrapped:
            self._place_stack(stack, left=left, height=tallest)
            left += _row_width(stack[0])
        self.y -= tallest

    def _place_stack(self, stack: list[Row], *, left: float, height: float) -> None:
        heights = _row_heights(stack)
        stretch = (height - sum(heights)) / len(stack)
        top = self.y
        for row, row_height in zip(stack, heights, strict=True):
            for index, box in enumerate(row):
                self.place(box, left=left + _row_width(row[:index]), top=top, height=row_height + stretch)
            top -= row_height + stretch


def _row_width(row: Row) -> float:
    return sum(box.width for box in row)


def _row_heights(stack: list[Row]) -> list[float]:
    return [max(height_of(box.lines) for box in row) for row in stack]


def _at_full_width(row: Row) -> Row:
    scale = WIDTH / _row_width(row)
    return [box._replace(width=box.width * scale) for box in row]
