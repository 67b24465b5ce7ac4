"""Turns Textual's whole-line repaints into the few bytes that change the screen."""

from __future__ import annotations

import os
import re
import sys
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len

Cell = tuple[str, str]  # a character ("" for the right half of a wide one), and its SGR parameters
BLANK: Cell = (" ", "")
_TOKEN = re.compile(r"\x1b\[([0-?]*)[ -/]*([@-~])|\x1b\].*?(?:\x07|\x1b\\)|([^\x00-\x1f]+)|(\n)", re.S)


class Abilities(NamedTuple):
    colour: bool = True
    unicode: bool = True
    modern: bool = True  # it has a second screen, and can insert a character

    @classmethod
    def detect(cls) -> Abilities:
        modern = not re.match(r"vt\d|ansi", os.environ.get("TERM", ""))
        locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C")
        # Under LANG=C, Python turns its UTF-8 mode on and rewrites LC_CTYPE, which hides what the user set.
        coerced = sys.flags.utf8_mode and locale == os.environ.get("LC_CTYPE") and "PYTHONUTF8" not in os.environ
        return cls(modern and not os.environ.get("NO_COLOR"), "utf" in locale.lower() and not coerced, modern)


@lru_cache(maxsize=64)
def _pen(parameters: str, colour: bool) -> str:
    kept = r"[1247]|3[0-7]" if colour else r"[147]"
    plain = re.sub(r"[34]8;(?:5;\d+|2;\d+;\d+;\d+)", "", parameters)
    return ";".join(code for code in plain.split(";") if re.fullmatch(kept, code))


def _ascii_for(character: str) -> str:
    from anyascii import anyascii

    return (anyascii(character) if character.isalpha() or character in "‘’“”–—" else "")[:1] or "?"


class Painter:
    def __init__(self, width: int, height: int, abilities: Abilities) -> None:
        self.width, self.height, self.abilities = width, height, abilities
        self._wanted = self._blank()
        self._cursor = (0, 0)
        self._shown: list[list[Cell]] | None = None
        self._at: tuple[int, int] | None = None
        self._ink = ""

    def _blank(self) -> list[list[Cell]]:
        return [[BLANK] * self.width for _ in range(self.height)]

    def forget(self) -> None:
        """What the terminal shows is no longer known, so the next frame is whole."""
        self._shown = None

    def take(self, output: str) -> None:
        """Notes what Textual wants on the screen. Any number of these may come between two frames."""
        x = y = 0
        pen = ""
        for parameters, final, text, newline in _TOKEN.findall(output):
            if final == "H":
                row, _, column = parameters.partition(";")
                x, y = int(column or 1) - 1, int(row or 1) - 1
            elif final == "m":
                pen = _pen(parameters, self.abilities.colour)
            elif newline:
                x, y = 0, y + 1
            elif text and y < self.height and x < self.width:
                cells = self._cells(text, pen)[: self.width - x]
                self._wanted[y][x : x + len(cells)] = cells
                x += len(cells)
        self._cursor = min(x, self.width - 1), min(y, self.height - 1)

    def _cells(self, text: str, pen: str) -> list[Cell]:
        space = (" ", pen) if {"4", "7"} & set(pen.split(";")) else BLANK  # only these show on a space
        if text.isascii():
            return [space if character == " " else (character, pen) for character in text]
        cells: list[Cell] = []
        for character in text:
            size = cell_len(character)
            if not self.abilities.unicode and not character.isascii():
                cells += [(_ascii_for(character), pen), space][:size]
            elif size:
                cells += [space if character == " " else (character, pen), ("", pen)][:size]
            elif cells:
                cells[-1] = (cells[-1][0] + character, cells[-1][1])
        return cells

    def rows_to_send(self) -> int:
        return self.height if self._shown is None else sum(map(list.__ne__, self._shown, self._wanted))

    def frame(self) -> str:
        """The bytes that bring the terminal up to date; none if it is."""
        out = []
        if self._shown is None:
            self._shown, self._at, self._ink = self._blank(), None, ""
            out.append("\x1b[m\x1b[H\x1b[J")
        for y, (old, new) in enumerate(zip(self._shown, self._wanted, strict=True)):
            if old != new:
                out += self._shift(y, old, new), self._row(y, old, new)
                old[:] = new
        out += self._move(*self._cursor, self._wanted[self._cursor[1]]), self._dip("")
        return "".join(out)

    def _shift(self, y: int, old: list[Cell], new: list[Cell]) -> str:
        """A character typed or deleted inside a line moves the rest, which the terminal can do by itself."""
        if not self.abilities.modern or y != self._cursor[1] or old[-1] != BLANK:
            return ""
        x = next(x for x in range(self.width) if old[x] != new[x])
        if sum(before != after for before, after in zip(old[x:], new[x:], strict=True)) < 5 or not old[x][0]:
            return ""
        for at in dict.fromkeys((min(max(self._cursor[0] - 1, 0), x), x)):
            if new[at + 1 :] == old[at:-1]:
                move = self._move(at, y, old) + self._dip("")
                old[at:] = [BLANK, *old[at:-1]]
                return move + "\x1b[@"
        if new[x:-1] == old[x + 1 :]:
            move = self._move(x, y, old) + self._dip("")
            old[x:] = [*old[x + 1 :], BLANK]
            return move + "\x1b[P"
        return ""

    def _row(self, y: int, old: list[Cell], new: list[Cell]) -> str:
        out: list[str] = []
        end = next((x + 1 for x in range(self.width - 1, -1, -1) if new[x] != BLANK), 0)
        x = 0
        while x < end:
            character, pen = new[x]
            if character and new[x] != old[x]:
                blanks = next(run for run in range(end - x) if new[x + run] != BLANK)
                if blanks > 12 and sum(cell != BLANK for cell in old[x : x + blanks]) > 12 and self.abilities.modern:
                    out += self._move(x, y, new), self._dip(""), f"\x1b[{blanks}X"
                    x += blanks
                    continue
                keeps_ink = new[x] == BLANK and not {"4", "7"} & set(self._ink.split(";"))
                out += self._move(x, y, new), "" if keeps_ink else self._dip(pen), character
                # Terminals disagree on the width of rare characters, so after one the place is given afresh.
                self._at = (x + 1, y) if x + 1 < self.width and character < "\u0300" else None
            x += 1
        if old[end:] != new[end:]:
            out += self._move(end, y, new), self._dip(""), "\x1b[K"
        return "".join(out)

    def _dip(self, pen: str) -> str:
        ink, self._ink = self._ink, pen
        return "" if ink == pen else f"\x1b[{'0;' * bool(ink and pen)}{pen}m"

    def _move(self, x: int, y: int, row: list[Cell]) -> str:
        at, self._at = self._at, (x, y)
        if not at or at[1] != y:
            return f"\x1b[{y + 1}{f';{x + 1}' * bool(x)}H"
        if x < at[0]:
            return "\r" if x == 0 else "\b" * (at[0] - x) if at[0] - x < 4 else f"\x1b[{at[0] - x}D"
        gap = row[at[0] : x]
        plain_ink = not {"4", "7"} & set(self._ink.split(";"))
        if len(gap) < 5 and all(
            (cell == BLANK and plain_ink) or (" " < cell[0] <= "~" and cell[1] == self._ink) for cell in gap
        ):
            return "".join(character for character, _ in gap)
        return f"\x1b[{len(gap)}C"
