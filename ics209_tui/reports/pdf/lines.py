"""Lines of text, and how they are broken to fit a width. All lengths are in points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..phrases import fill_lines
from .fonts import BOLD, PLAIN, printable, width_of

TICK_ROOM = 11
_LINE_SPACING = 1.2
_SMALLEST_LEGIBLE = 6
_MORE_THAN_A_LINE = 400  # characters


class Line(NamedTuple):
    text: str
    font: str = PLAIN
    size: float = 8.5
    tick: bool | None = None  # a check box before the text
    label: str = ""  # the form's own words, which the text follows on the same line if it can
    label_font: str = BOLD
    ruled: bool = False  # the text stands on a rule, as if it filled in a blank
    space_above: float = 0

    @property
    def height(self) -> float:
        return self.size * _LINE_SPACING + self.space_above

    @property
    def label_width(self) -> float:
        return width_of(f"{self.label} ", self.label_font, self.size) if self.label else 0

    @property
    def width(self) -> float:
        return self.label_width + width_of(self.text, self.font, self.size)


def _break_paragraph(paragraph: str, font: str, size: float, room: float) -> list[str]:
    def in_pieces(_indent: str, word: str) -> list[str]:
        pieces = []
        while len(word) > 1 and width_of(word[:_MORE_THAN_A_LINE], font, _SMALLEST_LEGIBLE) > room:
            start = word[:_MORE_THAN_A_LINE]
            fitting = max(1, int(len(start) * room / width_of(start, font, size)))
            pieces.append(word[:fitting])
            word = word[fitting:]
        return [*pieces, word]

    lines = fill_lines(paragraph.split(), room, cut=in_pieces, width_of=lambda text: width_of(text, font, size))
    return [line for line in lines if line] or [""]


def _beside_label(line: Line, room: float) -> tuple[str, str]:
    """As much of the text as fits beside the label, and the rest."""
    paragraph, _, later_paragraphs = line.text.partition("\n")
    if later_paragraphs:  # a list reads better with all its items at the margin
        return "", line.text
    words = paragraph.split()
    count = 0
    while count < len(words) and line._replace(text=" ".join(words[: count + 1])).width <= room:
        count += 1
    if line.ruled and count < len(words) and width_of(paragraph, line.font, line.size) <= room:
        count = 0  # a date reads better whole, on the line below
    return " ".join(words[:count]), " ".join(words[count:])


def _wrap_labelled(line: Line, room: float) -> Iterator[Line]:
    rest = line.text
    if line.label_width > room:
        yield from wrap(Line(line.label, line.label_font, line.size, space_above=line.space_above), room)
    else:
        beside, rest = _beside_label(line, room)
        yield line._replace(text=beside, ruled=line.ruled and bool(beside or not rest))
    if rest:
        yield from wrap(line._replace(text=rest, label="", space_above=0), room)


def wrap(line: Line, room: float) -> Iterator[Line]:
    """A word wider than the room is set smaller, and is cut only past legibility."""
    if not line.text and not line.label:
        yield line
        return
    line = line._replace(text=printable(line.text).text)
    if line.label:
        yield from _wrap_labelled(line, room)
        return
    if line.tick is not None:
        room -= TICK_ROOM
    for paragraph in line.text.split("\n"):
        for text in _break_paragraph(paragraph, line.font, line.size, room):
            piece = line._replace(text=text)
            if piece.width > room:
                piece = piece._replace(size=line.size * (room / piece.width))
            yield piece
            line = line._replace(tick=None, space_above=0)
