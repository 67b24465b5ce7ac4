"""The text under the cursor, in a field, a cell, a narrative or a prompt."""

from __future__ import annotations

import re

from .canvas import Row, width_of, wrap_spans


class Editor:
    def __init__(self, text: str = "", *, replacing: bool = False) -> None:
        self.text = text
        self.cursor = len(text)
        self.replacing = replacing and bool(text)  # the next thing typed takes the place of the text

    @property
    def at_end(self) -> bool:
        return self.cursor == len(self.text)

    def insert(self, text: str) -> None:
        if self.replacing:
            self._cut(0, len(self.text))
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor += len(text)

    def _cut(self, start: int, end: int) -> None:
        if self.replacing:
            start, end, self.replacing = 0, len(self.text), False
        self.text, self.cursor = self.text[:start] + self.text[end:], start

    def _word_before(self) -> int:
        before = self.text[: self.cursor].rstrip()
        return max(before.rfind(" "), before.rfind("\n")) + 1

    def press(self, key: str, character: str = "") -> bool:
        """False if the key is not one that edits."""
        line_end = self.text.find("\n", self.cursor)
        if character:
            self.insert(character)
        elif key == "backspace":
            self._cut(max(self.cursor - 1, 0), self.cursor)
        elif key == "delete":
            self._cut(self.cursor, self.cursor + 1)
        elif key == "ctrl+w":
            self._cut(self._word_before(), self.cursor)
        elif key == "ctrl+u":
            self._cut(0, len(self.text))
        elif key in ("left", "right"):
            self.cursor = min(max(self.cursor + (1 if key == "right" else -1), 0), len(self.text))
        elif key == "home":
            self.cursor = self.text.rfind("\n", 0, self.cursor) + 1
        elif key == "end":
            self.cursor = line_end if line_end >= 0 else len(self.text)
        elif key == "ctrl+left":
            self.cursor = self._word_before()
        elif key == "ctrl+right":
            word = _WORD.search(self.text, self.cursor)
            self.cursor = word.end() if word else len(self.text)
        else:
            return False
        self.replacing = False
        return True

    def _cursor_row(self, spans: list[tuple[int, int]]) -> int:
        return max(index for index, (start, _) in enumerate(spans) if start <= self.cursor)

    def move_rows(self, step: int, width: int) -> bool:
        """Up or down in the wrapped text. False at its edge."""
        spans = wrap_spans(self.text, width)
        row = self._cursor_row(spans)
        if not 0 <= row + step < len(spans):
            return False
        start, end = spans[row + step]
        wraps_on = row + step + 1 < len(spans) and spans[row + step + 1][0] == end
        self.cursor = min(start + self.cursor - spans[row][0], end - wraps_on)
        return True

    def draw(self, first: Row, column: int, width: int) -> list[Row]:
        """The wrapped text, starting on a row that may already hold a label."""
        spans = wrap_spans(self.text, width)
        rows = [first, *(Row() for _ in spans[1:])]
        here = self._cursor_row(spans)
        for index, (row, (start, end)) in enumerate(zip(rows, spans, strict=True)):
            row.at(column)
            if index == here:
                row.with_cursor(width_of(self.text[start : self.cursor]))
            row.add(self.text[start:end], "selected" if self.replacing else "")
        return rows

    def draw_in_cell(self, row: Row, width: int) -> None:
        """On one row. Long text scrolls by half a cell at a time, which costs fewer bytes than by character."""
        start, jump = 0, max(width // 2, 1)
        if self.cursor >= width:
            start = ((self.cursor - width) // jump + 1) * jump
        while width_of(self.text[start : self.cursor]) >= width:
            start += 1
        shown = self.text[start : start + width]
        while width_of(shown) > width:
            shown = shown[:-1]
        row.with_cursor(width_of(self.text[start : self.cursor]))
        row.add("<" + shown[1:] if start else shown, "selected" if self.replacing else "")


_WORD = re.compile(r"\S+")


def as_one_line(pasted: str) -> str:
    """A paste for a field of one line: every word is kept."""
    lines = [line for line in pasted.split("\n") if line.strip()]
    return "; ".join((line.strip() if len(lines) > 1 else line).replace("\t", " ") for line in lines)
