"""Turns Textual's whole-line repaints into the few bytes that change the screen."""

from __future__ import annotations

import os
import re
import sys
from typing import NamedTuple

from rich.cells import cell_len

from .pens import change_of_pen, pen_of, shows_on_a_space

Cell = tuple[str, str]  # a character ("" for the right half of a wide one), and its style as SGR parameters
BLANK: Cell = (" ", "")
_TOKEN = re.compile(
    r"""
      \x1b\[([0-?]*)[ -/]*([@-~])       # CSI: its parameters and its last character
    | \x1b\].*?(?:\x07|\x1b\\)          # OSC, which is passed over
    | ([^\x00-\x1f]+)                   # text
    | (\n)
    """,
    re.DOTALL | re.VERBOSE,
)
_CLEAR_SCREEN = "\x1b[m\x1b[H\x1b[J"
_INSERT_BLANK = "\x1b[@"
_DELETE_CHARACTER = "\x1b[P"
_ERASE_TO_END = "\x1b[K"
_NEXT_ROW = "\r\v"  # a vertical tab is a line feed that the tty passes on unchanged
_FIRST_OF_UNSURE_WIDTH = "\u0300"
_OUR_SIGNS = {"│": "|", "─": "-", "┼": "+", "▄": ":", "✓": "+"}  # each one column wide, with its spelling in ASCII

# In cells: from here on, the terminal's own command takes fewer bytes than writing or backspacing.
_WORTH_SHIFTING = 5
_WORTH_SHIFTING_TWICE = 16
_WORTH_ERASING = 13
_WORTH_JUMPING_RIGHT = 5
_WORTH_JUMPING_LEFT = 4
_WORTH_STARTING_AFRESH = 30


class Abilities(NamedTuple):
    colour: bool = True
    unicode: bool = True
    modern: bool = True  # it has a second screen, and can insert a character

    @classmethod
    def detect(cls) -> Abilities:
        modern = not re.match(r"vt\d|ansi", os.environ.get("TERM", ""))
        colour = modern and not os.environ.get("NO_COLOR")
        return cls(colour=colour, unicode=_locale_is_unicode(), modern=modern)


def _locale_is_unicode() -> bool:
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG") or "C"
    # Under LANG=C, Python turns its UTF-8 mode on and rewrites LC_CTYPE, which hides what the user set.
    is_coerced = sys.flags.utf8_mode and locale == os.environ.get("LC_CTYPE") and "PYTHONUTF8" not in os.environ
    return "utf" in locale.lower() and not is_coerced


def _ascii_for(character: str) -> str:
    if character in _OUR_SIGNS:
        return _OUR_SIGNS[character]
    from anyascii import anyascii

    if character.isalpha() or character in "‘’“”–—":
        return anyascii(character)[:1] or "?"
    return "?"


def _used_width(row: list[Cell]) -> int:
    """Without the blanks at its end."""
    width = len(row)
    while width and row[width - 1] == BLANK:
        width -= 1
    return width


class Painter:
    def __init__(self, width: int, height: int, abilities: Abilities) -> None:
        self.width = width
        self.height = height
        self.abilities = abilities
        self._wanted = self._blank_screen()
        self._wanted_cursor = (0, 0)
        # The terminal's state, as far as it is known.
        self._shown: list[list[Cell]] | None = None
        self._cursor: tuple[int, int] | None = None
        self._style = ""
        self._has_placed_cursor = False  # by row and column, in this frame

    def _blank_screen(self) -> list[list[Cell]]:
        return [[BLANK] * self.width for _ in range(self.height)]

    def forget(self) -> None:
        """What the terminal shows is no longer known, so the next frame is whole."""
        self._shown = None

    def take(self, output: str) -> None:
        """Notes what Textual wants on the screen. Any number of these may come between two frames."""
        x = y = 0
        style = ""
        for parameters, command, text, newline in _TOKEN.findall(output):
            if command == "H":
                row, _, column = parameters.partition(";")
                x = int(column or 1) - 1
                y = int(row or 1) - 1
            elif command == "m":
                style = pen_of(parameters, colour=self.abilities.colour)
            elif newline:
                x = 0
                y += 1
            elif text and y < self.height and x < self.width:
                cells = self._cells(text, style)[: self.width - x]
                self._wanted[y][x : x + len(cells)] = cells
                x += len(cells)
        self._wanted_cursor = min(x, self.width - 1), min(y, self.height - 1)

    def _cells(self, text: str, style: str) -> list[Cell]:
        space = (" ", style) if shows_on_a_space(style) else BLANK
        if text.isascii():
            return [space if character == " " else (character, style) for character in text]
        cells: list[Cell] = []
        for character in text:
            width = cell_len(character)
            if not self.abilities.unicode and not character.isascii():
                cells += [(_ascii_for(character), style), space][:width]
            elif character == " ":
                cells.append(space)
            elif width:
                cells += [(character, style), ("", style)][:width]
            elif cells:  # an accent or the like, which joins the character before it
                base, base_style = cells[-1]
                cells[-1] = (base + character, base_style)
        return cells

    def rows_to_send(self) -> int:
        if self._shown is None:
            return self.height
        return sum(old != new for old, new in zip(self._shown, self._wanted, strict=True))

    def frame(self) -> str:
        """The bytes that bring the terminal up to date; none if it is."""
        pieces = []
        self._has_placed_cursor = False
        if self._shown is None:
            self._shown = self._blank_screen()
            self._cursor = None
            self._style = ""
            pieces.append(_CLEAR_SCREEN)
        for y, (old, new) in enumerate(zip(self._shown, self._wanted, strict=True)):
            if old != new:
                pieces.append(self._shift(y, old, new))
                pieces.append(self._repaint_row(y, old, new))
                old[:] = new
        x, y = self._wanted_cursor
        pieces.append(self._move_unstyled(x, y, self._wanted[y]))
        return "".join(pieces)

    def _shift(self, y: int, old: list[Cell], new: list[Cell]) -> str:
        """A character typed or deleted inside a line moves the rest, which the terminal can do by itself.

        `old` is changed to what the terminal shows afterwards.
        """
        cursor_x, cursor_y = self._wanted_cursor
        if not self.abilities.modern or y != cursor_y:
            return ""
        changed = [x for x in range(self.width) if old[x] != new[x]]
        first = changed[0]
        is_inside_wide_character = not old[first][0]
        if len(changed) < _WORTH_SHIFTING or is_inside_wide_character:
            return ""
        if old[-1] != BLANK:
            return self._shift_inside(y, old, new, changed)
        # A letter typed before its twin first differs one cell on, but inserting where it was typed saves a move.
        typed_at = min(max(cursor_x - 1, 0), first)
        for x in (typed_at, first):
            if new[x + 1 :] == old[x:-1]:
                move = self._move_unstyled(x, y, old)
                old[x:] = [BLANK, *old[x:-1]]
                return move + _INSERT_BLANK
        if new[first:-1] == old[first + 1 :]:
            move = self._move_unstyled(first, y, old)
            old[first:] = [*old[first + 1 :], BLANK]
            return move + _DELETE_CHARACTER
        return self._shift_inside(y, old, new, changed)

    def _shift_inside(self, y: int, old: list[Cell], new: list[Cell], changed: list[int]) -> str:
        """Where something further right stands still, such as a side panel: one cell is deleted and one inserted."""
        first = changed[0]
        last = changed[-1]
        if len(changed) < _WORTH_SHIFTING_TWICE:
            return ""
        if old[last] == BLANK and new[first + 1 : last + 1] == old[first:last]:
            deleted, inserted = last, first
        elif new[last] == BLANK and new[first:last] == old[first + 1 : last + 1]:
            deleted, inserted = first, last
        else:
            return ""
        output = self._move_unstyled(deleted, y, old) + _DELETE_CHARACTER
        old[deleted:] = [*old[deleted + 1 :], BLANK]
        output += self._move(inserted, y, old) + _INSERT_BLANK
        old[inserted:] = [BLANK, *old[inserted:-1]]
        return output

    def _repaint_row(self, y: int, old: list[Cell], new: list[Cell]) -> str:
        """By writing over the row, or by first erasing it from its first change on, whichever is shorter."""
        at_start = self._cursor, self._style, self._has_placed_cursor
        written_over = self._write_changes(y, old, new)
        if len(written_over) < _WORTH_STARTING_AFRESH:
            return written_over
        after_writing_over = self._cursor, self._style, self._has_placed_cursor
        self._cursor, self._style, self._has_placed_cursor = at_start
        first = next(x for x in range(self.width) if old[x] != new[x])
        if not old[first][0] or not new[first][0]:  # inside a wide character
            first -= 1
        afresh = self._move_to_erase(first, y, new) + _ERASE_TO_END
        afresh += self._write_changes(y, old[:first] + [BLANK] * (self.width - first), new)
        if len(afresh.encode(errors="replace")) < len(written_over.encode(errors="replace")):
            return afresh
        self._cursor, self._style, self._has_placed_cursor = after_writing_over
        return written_over

    def _write_changes(self, y: int, old: list[Cell], new: list[Cell]) -> str:
        pieces = []
        end = _used_width(new)
        x = 0
        while x < end:
            character = new[x][0]
            if not character or new[x] == old[x]:
                x += 1
            elif count := self._cells_to_erase(x, old, new):
                pieces.append(self._move_to_erase(x, y, new) + f"\x1b[{count}X")
                x += count
            else:
                pieces.append(self._write_cell(x, y, new))
                x += 1
        if old[end:] != new[end:]:
            pieces.append(self._move_to_erase(end, y, new) + _ERASE_TO_END)
        return "".join(pieces)

    def _cells_to_erase(self, x: int, old: list[Cell], new: list[Cell]) -> int:
        """The length of the gap that starts here, inside a row's text; 0 if writing spaces is as cheap."""
        end = x
        while new[end] == BLANK:
            end += 1
        filled = sum(cell != BLANK for cell in old[x:end])
        return end - x if self.abilities.modern and filled >= _WORTH_ERASING else 0

    def _write_cell(self, x: int, y: int, row: list[Cell]) -> str:
        character, style = row[x]
        output = self._move(x, y, row)
        if row[x] != BLANK or shows_on_a_space(self._style):
            output += self._set_style(style)
        # Terminals disagree on the width of rare characters, so after one the place is given afresh.
        is_place_known = x + 1 < self.width and (character < _FIRST_OF_UNSURE_WIDTH or character in _OUR_SIGNS)
        self._cursor = (x + 1, y) if is_place_known else None
        return output + character

    def _set_style(self, style: str) -> str:
        before = self._style
        self._style = style
        return change_of_pen(before, style)

    def _move_unstyled(self, x: int, y: int, row: list[Cell]) -> str:
        return self._move(x, y, row) + self._set_style("")

    def _move_to_erase(self, x: int, y: int, row: list[Cell]) -> str:
        """Many terminals erase in the present background."""
        if shows_on_a_space(self._style):
            return self._move_unstyled(x, y, row)
        return self._move(x, y, row)

    def _move(self, x: int, y: int, row: list[Cell]) -> str:
        """The fewest bytes that put the cursor there. `row` is what the terminal shows on the way."""
        before = self._cursor
        self._cursor = (x, y)
        if before is not None and before[1] == y:
            return self._move_along(before[0], x, row)
        direct = f"\x1b[{y + 1};{x + 1}H" if x else f"\x1b[{y + 1}H"
        # Each frame names a row before it counts rows, which puts right a cursor that stray output has moved.
        if before is None or before[1] + 1 != y or not self._has_placed_cursor:
            self._has_placed_cursor = True
            return direct
        return min(direct, _NEXT_ROW + self._move_along(0, x, row), key=len)

    def _move_along(self, from_x: int, x: int, row: list[Cell]) -> str:
        if x < from_x:
            if x == 0:
                return "\r"
            distance = from_x - x
            return "\b" * distance if distance < _WORTH_JUMPING_LEFT else f"\x1b[{distance}D"
        passed = row[from_x:x]
        if len(passed) < _WORTH_JUMPING_RIGHT and all(map(self._can_write_again, passed)):
            return "".join(character for character, _ in passed)
        return f"\x1b[{len(passed)}C"

    def _can_write_again(self, cell: Cell) -> bool:
        """Whether writing it in the present style would leave it as it is."""
        if cell == BLANK:
            return not shows_on_a_space(self._style)
        character, style = cell
        return " " < character <= "~" and style == self._style
