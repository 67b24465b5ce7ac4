"""Setting a text in a box of fixed size, without losing a character of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics

from .....values.kinds import squeeze
from ...fonts import PLAIN, font_for, printable

LINE_SPACING = 1.12
SIZES = (9, 8.5, 8, 7.5, 7, 6.5, 6)
PROSE_SIZES = SIZES[:5]  # a paragraph needs larger print than a name or a figure does
FIGURE_SIZES = (*SIZES, 5.5)
_LAST_RESORTS = (5.5, 5, 4.5, 4)
_WORD = re.compile(r"[^\S\n]*\n|[^\S\n]*\S+[^\S\n]*|[^\S\n]+")
_PLACE_TO_CUT = re.compile(r"(?<=[^0-9\s])\s+|(?<=[0-9])[^\S\n]*\n\s*")  # never between a figure and what it counts
_MORE_THAN_A_BOX = 4000  # characters
_MORE_THAN_A_LINE = 400


class Room(NamedTuple):
    """Inside a box, along the text and across it."""

    width: float
    height: float

    def lines_at(self, size: float) -> int:
        return int(self.height / (size * LINE_SPACING))


class Setting(NamedTuple):
    lines: tuple[str, ...]  # as they are drawn
    font: str
    size: float


def shown(text: str) -> str:
    """As it is drawn on one line."""
    return squeeze(printable(text).text)


def font_of(text: str) -> str:
    """One font serves the whole of a box."""
    return font_for(shown(text), PLAIN)


@lru_cache(maxsize=16384)
def _unit_width(text: str, font: str) -> float:
    return float(pdfmetrics.stringWidth(text if text == " " else shown(text), font, 1))


def _cut_word(word: str, font: str, room: float) -> Iterator[str]:
    piece = ""
    used = 0.0
    for character in word:
        width = 0 if character.isspace() else _unit_width(character, font)
        if used and used + width > room:
            yield piece
            piece = ""
            used = 0
        piece += character
        used += width
    yield piece


def break_lines(text: str, font: str, size: float, width: float) -> Iterator[str]:
    """The lines with their white space, so that together they are the text again."""
    room = width / size
    space = _unit_width(" ", font)
    line = ""
    used = 0.0
    for match in _WORD.finditer(text):
        word = match[0]
        if word.endswith("\n"):
            yield line + word
            line = ""
            used = 0
            continue
        needed = _unit_width(word[:_MORE_THAN_A_LINE], font) if len(word) <= _MORE_THAN_A_LINE else room + 1
        if used and used + needed > room:
            yield line
            line = ""
            used = 0
        if needed > room:
            *whole_lines, word = _cut_word(word, font, room)
            yield from whole_lines
            needed = _unit_width(word, font)
        line += word
        used += needed + space
    if line:
        yield line


def _cuts_a_word(lines: list[str]) -> bool:
    return any(not line[-1].isspace() for line in lines[:-1])


def set_within(text: str, room: Room, sizes: tuple[float, ...] = SIZES) -> Setting | None:
    """At the largest size that holds it with no word cut. None if none does."""
    if len(text) > _MORE_THAN_A_BOX:
        return None
    font = font_of(text)
    for size in sizes:
        allowed = room.lines_at(size)
        lines = list(islice(break_lines(text, font, size, room.width), allowed + 1))
        if len(lines) <= allowed and not _cuts_a_word(lines):
            return Setting(tuple(shown(line) for line in lines), font, size)
    return None


def set_anyhow(text: str, room: Room) -> Setting:
    """For a short text that has nowhere else to go."""
    if setting := set_within(text, room, SIZES + _LAST_RESORTS):
        return setting
    font = font_of(text)
    size = _LAST_RESORTS[-1]
    return Setting(tuple(shown(line) for line in break_lines(text, font, size, room.width)), font, size)


def _cut_at(text: str, end: int) -> tuple[str, str]:
    """What follows a whole line stays on it, so the line break goes with the rest."""
    if text[end - 1] == "\n":
        return text[: end - 1] + " ", text[end - 1 :]
    return text[:end], text[end:]


def cut_to_fit(text: str, room: Room, *, ending: str, size: float) -> tuple[str, str]:
    """As many whole words as fit before `ending`, with the white space after them; and the rest."""
    ends = [match.end() for match in _PLACE_TO_CUT.finditer(text[:_MORE_THAN_A_BOX])]
    fitting = 0  # how many of those ends are known to fit
    most = len(ends)
    while fitting < most:
        tried = (fitting + most + 1) // 2
        head, _ = _cut_at(text, ends[tried - 1])
        if set_within(head + ending, room, sizes=(size,)):
            fitting = tried
        else:
            most = tried - 1
    return _cut_at(text, ends[fitting - 1]) if fitting else ("", text)
