"""The text under the cursor, in a field, a cell, a narrative or a prompt."""

from __future__ import annotations

import re
from collections.abc import Callable

from .canvas import Row, width_of, wrap_spans

Span = tuple[int, int]
MOVES = ("left", "right", "up", "down", "home", "end", "ctrl+left", "ctrl+right", "ctrl+home", "ctrl+end")
MARK_KEYS = ("f4", "ctrl+space")
_DELETING_KEYS = ("backspace", "delete", "ctrl+w", "ctrl+u", "ctrl+f")
_WORD = re.compile(r"\S+")


def move_of(key: str) -> str:
    """The move that a key makes, with or without Shift; "" if it makes none."""
    move = key.replace("shift+", "")
    return move if move in MOVES else ""


def edits(key: str) -> bool:
    """Whether a key that types nothing moves in a text, selects or deletes."""
    return bool(move_of(key)) or key in (*MARK_KEYS, "ctrl+a", *_DELETING_KEYS)


def _shared_start(one: str, other: str) -> int:
    """How many characters two texts begin with in common."""
    shortest = min(len(one), len(other))
    return next((index for index in range(shortest) if one[index] != other[index]), shortest)


class Editor:
    """A `width` is that of a narrative's rows on screen. Without one, the whole text counts as one row."""

    def __init__(self, text: str = "", *, replacing: bool = False) -> None:
        self.text = text
        self.cursor = len(text)
        self.replacing = replacing and bool(text)  # the next thing typed takes the place of the text
        self.marking = False  # moves stretch the selection, as if Shift were held
        self._anchor: int | None = None  # the end of the selection that stays still
        self._column: int | None = None  # what Up and Down aim for, across shorter rows
        self._clings = False  # where a word is broken over two rows, the cursor is on the first

    @property
    def at_end(self) -> bool:
        return self.cursor == len(self.text)

    # Selecting

    @property
    def selecting(self) -> bool:
        """Has the user marked or selected anything? Arriving on a value does not count."""
        return self.marking or self._anchor not in (None, self.cursor)

    @property
    def selection(self) -> Span:
        """What typing would replace. With nothing selected, it is empty and at the cursor."""
        if self.replacing:
            return 0, len(self.text)
        anchor = self.cursor if self._anchor is None else self._anchor
        return min(anchor, self.cursor), max(anchor, self.cursor)

    @property
    def selected(self) -> str:
        start, end = self.selection
        return self.text[start:end]

    def unselect(self) -> None:
        self._anchor = None
        self.marking = False
        self.replacing = False

    def mark(self) -> None:
        """Starts a selection. Pressed again at once it selects everything, and after that it lets go."""
        if not self.selecting:
            self.unselect()
            self._anchor = self.cursor
            self.marking = True
        elif self.selected or not self.text:
            self.unselect()
        else:
            self.select_all()

    def select_all(self) -> None:
        self.unselect()
        self._anchor = 0
        self.cursor = len(self.text)

    # Changing

    def replace(self, span: Span, text: str = "") -> None:
        start, end = span
        self.text = self.text[:start] + text + self.text[end:]
        self.cursor = start + len(text)
        self._column = None
        self._clings = False
        self.unselect()

    def insert(self, text: str) -> None:
        self.replace(self.selection, text)

    def go_to_change(self, before: str) -> None:
        """Puts the cursor just after what differs from `before`, so that an undo is seen."""
        same_start = _shared_start(before, self.text)
        same_end = _shared_start(before[same_start:][::-1], self.text[same_start:][::-1])
        if before != self.text and not self.replacing:
            self.cursor = len(self.text) - same_end

    def press(self, key: str, character: str = "", width: int | None = None) -> bool:
        """False if the key is not one that edits."""
        if character == "\n" and self.replacing:
            self.replace((len(self.text), len(self.text)), character)
        elif character:
            self.insert(character)
        elif move := move_of(key):
            self._move(move, width, stretching=self.marking or move != key)
        elif key in MARK_KEYS:
            self.mark()
        elif key == "ctrl+a":
            self.select_all()
        elif span := self._deleted_by(key, width):
            self.replace(span)
        else:
            return False
        return True

    def _deleted_by(self, key: str, width: int | None) -> Span | None:
        if key not in _DELETING_KEYS:
            return None
        # A value that is only waiting to be replaced was not selected by the user, so a word or a row is just that.
        if self.selected and (self.selecting or key in ("backspace", "delete", "ctrl+u")):
            return self.selection
        cursor = self.cursor
        if key == "backspace":
            return max(cursor - 1, 0), cursor
        if key == "delete":
            return cursor, cursor + 1
        if key == "ctrl+w":
            return self._word_before(), cursor
        start, end = self._row(width)
        if key == "ctrl+u":
            joins_rows = start == end or self.text.endswith("\n", 0, cursor)
            return (max(cursor - 1, 0) if joins_rows else start), cursor
        if self.text.startswith("\n", cursor):
            return cursor, cursor + 1
        after_word = cursor > start and self.text[cursor - 1] != " "
        return cursor, (self._end_of_row(width) if after_word else end)  # the next row's first word stays apart

    def whole_row(self, width: int | None) -> Span:
        """The cursor's row, with its line break if the row is a whole line."""
        start, end = self._row(width)
        starts_line = start == 0 or self.text[start - 1] == "\n"
        if starts_line and self.text.startswith("\n", end):
            return start, end + 1
        if start == end:
            return max(start - 1, 0), end
        return start, end

    # Moving

    def _word_before(self) -> int:
        before = self.text[: self.cursor].rstrip()
        return max(before.rfind(" "), before.rfind("\n")) + 1

    def _spans(self, width: int | None) -> list[Span]:
        return wrap_spans(self.text, width) if width else [(0, len(self.text))]

    def _cursor_row(self, spans: list[Span]) -> int:
        row = max(index for index, (start, _) in enumerate(spans) if start <= self.cursor)
        if self._clings and row and spans[row - 1][1] == self.cursor:
            return row - 1
        return row

    def _row(self, width: int | None) -> Span:
        spans = self._spans(width)
        return spans[self._cursor_row(spans)]

    def _last_place(self, span: Span) -> int:
        """The furthest that the cursor goes in a row: before the space at which the row wraps."""
        start, end = span
        wraps = end < len(self.text) and self.text[end] != "\n"
        return end - 1 if wraps and self.text.endswith(" ", start, end) else end

    def _end_of_row(self, width: int | None) -> int:
        return self._last_place(self._row(width))

    def _move(self, move: str, width: int | None, *, stretching: bool) -> None:
        start, end = self.selection
        collapses = self.selecting and not stretching
        if not stretching:
            self.unselect()
        elif self._anchor is None:
            self._anchor = self.cursor
        self.replacing = False
        if move in ("up", "down"):
            step = -1 if move == "up" else 1
            if not self._step_row(step, width) and stretching:
                self.cursor = 0 if move == "up" else len(self.text)
            return
        if collapses and move in ("left", "right"):
            self.cursor = start if move == "left" else end
        else:
            self.cursor = self._place_after(move, width)
        self._column = None
        self._clings = move == "end"

    def _place_after(self, move: str, width: int | None) -> int:
        if move == "left":
            return max(self.cursor - 1, 0)
        if move == "right":
            return min(self.cursor + 1, len(self.text))
        if move == "home":
            return self._row(width)[0]
        if move == "end":
            return self._end_of_row(width)
        if move == "ctrl+left":
            return self._word_before()
        if move == "ctrl+right" and (word := _WORD.search(self.text, self.cursor)):
            return word.end()
        return 0 if move == "ctrl+home" else len(self.text)

    def _step_row(self, step: int, width: int | None) -> bool:
        spans = self._spans(width)
        row = self._cursor_row(spans)
        if not 0 <= row + step < len(spans):
            return False
        if self._column is None:
            self._column = width_of(self.text[spans[row][0] : self.cursor])
        start = spans[row + step][0]
        place = self._last_place(spans[row + step])
        while width_of(self.text[start:place]) > self._column:
            place -= 1
        self.cursor = place
        self._clings = place > start
        return True

    def move_rows(self, step: int, width: int) -> bool:
        """Up or down in the wrapped text. False at its edge."""
        self.unselect()
        return self._step_row(step, width)

    # Drawing

    def _add_text(self, row: Row, start: int, shown: str, style: str = "chosen") -> None:
        """`shown` is what stands on screen for the text from `start` on. `style` is for what of it is selected."""
        first, last = (max(place - start, 0) for place in self.selection)
        if first == last:
            row.add(shown)
        else:
            row.add(shown[:first]).add(shown[first:last], style).add(shown[last:])

    def draw(self, first: Row, column: int, width: int, *, next_row: Callable[[], Row] = Row) -> list[Row]:
        """The wrapped text, starting on a row that may already hold a label. `next_row` begins each of the others."""
        spans = wrap_spans(self.text, width)
        rows = [first, *(next_row() for _ in spans[1:])]
        # Several rows that wait to be replaced must still be read, which is hard in reverse.
        style = "ruled" if self.replacing and len(rows) > 1 else "chosen"
        here = self._cursor_row(spans)
        for index, (row, (start, end)) in enumerate(zip(rows, spans, strict=True)):
            row.at(column)
            if index == here:
                row.with_cursor(width_of(self.text[start : self.cursor]))
            self._add_text(row, start, self.text[start:end], style)
            if self.selecting and self.selection[0] <= end < self.selection[1] and self.text[end] == "\n":
                row.add(" ", "chosen")
        return rows

    def draw_in_cell(self, row: Row, width: int) -> None:
        """On one row. Long text scrolls by half a cell at a time, which costs fewer bytes than by character."""
        width = max(width, 1)
        start = 0
        jump = max(width // 2, 1)
        if self.cursor >= width:
            start = ((self.cursor - width) // jump + 1) * jump
        while width_of(self.text[start : self.cursor]) >= width:
            start += 1
        shown = self.text[start : start + width]
        while width_of(shown) > width:
            shown = shown[:-1]
        row.with_cursor(width_of(self.text[start : self.cursor]))
        self._add_text(row, start, "<" + shown[1:] if start else shown)


def as_one_line(pasted: str) -> str:
    """A paste for a field of one line: every word is kept."""
    lines = [line for line in pasted.split("\n") if line.strip()]
    return "; ".join((line.strip() if len(lines) > 1 else line).replace("\t", " ") for line in lines)
