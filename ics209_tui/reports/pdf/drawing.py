"""Boxes that grow, and go on to the next page, so that nothing is ever clipped. All lengths are in points."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from .fonts import BOLD, BOLD_ITALIC, font_for
from .lines import TICK_ROOM, Line, wrap

PAGE = (612.0, 792.0)  # US Letter
LEFT = 36.0
WIDTH = 540.0
TOP = 756.0
BOTTOM = 50.0

_PADDING = 3.0
_RULE = 0.6  # the thickness of a box's edge
_HEAVY_RULE = 1.3
_DASHES = (3, 1.2)  # on, off
TICK_SIDE = 7
_MORE_THAN_A_PAGE = 200  # lines
_ROOM_FOR_CAPTION = 60  # with something under it
_TALLEST_UNSPLIT = 100  # a row less tall moves overleaf whole
_LEAST_FIRST_PIECE = 50  # of a row that is split
_TALLEST_SIDE_BY_SIDE = 600


class Edge(Enum):
    THIN = auto()
    HEAVY = auto()
    DASHED = auto()  # below; its sides are thin, and its top is left to the box above
    NONE = auto()


class Box(NamedTuple):
    width: float
    lines: list[Line]
    centred: bool = False
    edge: Edge = Edge.THIN
    min_height: float = 0
    trim: float = 0  # taken off the room below its lines, for the close rows of a table
    at_bottom: bool = False  # its lines sit on its lower edge
    halved: bool = False  # its two lines have a half each, with a dashed rule between
    cells: int = 1  # a blank box may be ruled into several, which is far quicker to draw than each alone
    margin: float = _PADDING  # at the left and the right

    def wrapped(self) -> Box:
        room = self.width - 2 * self.margin
        return self._replace(lines=[piece for line in self.lines for piece in wrap(line, room)])


Row = list[Box]
Draw = Callable[[Canvas], None]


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


def draw_tick(canvas: Canvas, left: float, bottom: float, *, ticked: bool) -> None:
    canvas.rect(left, bottom, TICK_SIDE, TICK_SIDE)
    if ticked:
        right = left + TICK_SIDE
        top = bottom + TICK_SIDE
        canvas.setLineWidth(2 * _RULE)
        canvas.lines([(left, bottom, right, top), (left, top, right, bottom)])
        canvas.setLineWidth(_RULE)


def _draw_dashes(canvas: Canvas, *, left: float, right: float, y: float) -> None:
    canvas.setDash(_DASHES)
    canvas.line(left, y, right, y)
    canvas.setDash([])


def _draw_edges(canvas: Canvas, box: Box, *, left: float, top: float, height: float) -> None:
    right = left + box.width
    bottom = top - height
    canvas.setLineWidth(_HEAVY_RULE if box.edge is Edge.HEAVY else _RULE)
    if box.edge is Edge.DASHED:
        canvas.lines([(left, top, left, bottom), (right, top, right, bottom)])
        _draw_dashes(canvas, left=left, right=right, y=bottom)
    elif box.edge is not Edge.NONE:
        canvas.rect(left, bottom, box.width, height)
    if box.edge is Edge.HEAVY:
        canvas.setLineWidth(_RULE)
    if box.cells > 1:
        dividers = [round(left + box.width * cell / box.cells, 1) for cell in range(1, box.cells)]
        canvas.addLiteral(" ".join(f"{x} {top:.1f} m {x} {bottom:.1f} l" for x in dividers) + " S")
    if box.halved:
        _draw_dashes(canvas, left=left, right=right, y=top - height / 2)


def _draw_line(canvas: Canvas, line: Line, box: Box, *, left: float, bottom: float) -> None:
    x = left + box.margin
    if box.centred:
        x = left + (box.width - line.width) / 2
    if line.tick is not None:
        if box.centred:
            x -= TICK_SIDE / 2
        draw_tick(canvas, x, bottom, ticked=line.tick)
        x += TICK_ROOM
    if line.label:
        canvas.setFont(line.label_font, line.size)
        canvas.drawString(x, bottom + 1, f"{line.label} ")
        x += line.label_width
    if line.ruled:
        canvas.line(x, bottom - 1, left + box.width - box.margin, bottom - 1)
    if line.text:
        canvas.setFont(font_for(line.text, line.font), line.size)
        canvas.drawString(x, bottom + 1, line.text)


def draw_box(canvas: Canvas, box: Box, *, left: float, top: float, height: float) -> None:
    """One that is already wrapped."""
    _draw_edges(canvas, box, left=left, top=top, height=height)
    y = top - _PADDING + 1.5
    if box.at_bottom:
        y -= height - height_of(box.lines)
    for line in box.lines:
        y -= line.height
        _draw_line(canvas, line, box, left=left, bottom=y)
        if box.halved:
            y -= height / 2 - line.height


def _draw_sideways(canvas: Canvas, box: Box, *, left: float, bottom: float, across: float) -> None:
    canvas.saveState()
    canvas.translate(left, bottom)
    canvas.rotate(90)
    draw_box(canvas, box, left=0, top=0, height=across)
    canvas.restoreState()


def _draw_caption(canvas: Canvas, line: Line, *, left: float, baseline: float) -> None:
    canvas.setFont(line.font, line.size)
    canvas.drawString(left, baseline, line.text)


def _continued_title(box: Box) -> list[Line]:
    first = box.lines[0]
    title, font = (first.label, first.label_font) if first.label else (first.text, first.font)
    if font != BOLD:
        return []
    return box._replace(lines=[Line(f"{title.rstrip(':')} (continued):", BOLD, first.size)]).wrapped().lines


class Pages:
    """Collects each page's drawing, since a page's foot needs the count of them all."""

    def __init__(self, head: Callable[[Pages], None]) -> None:
        self.drawings: list[list[Draw]] = []  # one list a page
        self.y = TOP
        self._ends: list[float] = []  # of the pages before this one
        self._head = head
        self._body_top = TOP

    @property
    def count(self) -> int:
        return len(self.drawings)

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    def end_of(self, number: int) -> float:
        """How far down that page is filled. The first is 1."""
        return [*self._ends, self.y][number - 1]

    def new_page(self) -> None:
        if self.drawings:
            self._ends.append(self.y)
        self.drawings.append([])
        self.y = TOP
        self._head(self)
        self._body_top = self.y

    def caption(self, text: str, *, font: str = BOLD_ITALIC, size: float = 9, centred: bool = False) -> None:
        if self.room < _ROOM_FOR_CAPTION:
            self.new_page()
        for piece in wrap(Line(text, font, size), WIDTH - 2 * _PADDING):
            line = piece._replace(size=size)
            left = LEFT + (WIDTH - line.width) / 2 if centred else LEFT
            self.y -= size + 4
            self.drawings[-1].append(partial(_draw_caption, line=line, left=left, baseline=self.y + 3.5))

    def place(self, box: Box, *, left: float, top: float, height: float) -> None:
        """A box that is already wrapped."""
        self.drawings[-1].append(partial(draw_box, box=box, left=left, top=top, height=height))

    def place_sideways(self, box: Box, *, left: float, bottom: float, across: float) -> None:
        """A box that reads upwards, so that its own width is its height on the page."""
        self.drawings[-1].append(partial(_draw_sideways, box=box, left=left, bottom=bottom, across=across))

    def row(self, boxes: Row, *, min_height: float = 0, on_new_page: Callable[[], None] | None = None) -> None:
        """Boxes side by side, as tall as the fullest. What does not fit goes on overleaf, under its title."""
        unplaced = [box.wrapped().lines for box in boxes]
        min_height = max(min_height, *(box.min_height for box in boxes))
        while True:
            needed = max(height_of(lines[:_MORE_THAN_A_PAGE]) for lines in unplaced)
            if any(box.halved for box in boxes):  # its halves would not hold their lines in less
                needed = max(needed, min_height)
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

    def side_by_side(self, *stacks: list[Row], outline: Edge = Edge.NONE) -> None:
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
            width = _row_width(stack[0])
            self.place(Box(width, [], edge=outline), left=left, top=self.y, height=tallest)
            left += width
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
    return [max(max(height_of(box.lines) - box.trim, box.min_height) for box in row) for row in stack]


def _at_full_width(row: Row) -> Row:
    scale = WIDTH / _row_width(row)
    return [box._replace(width=box.width * scale, edge=Edge.THIN) for box in row]
