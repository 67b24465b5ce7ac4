"""Fields, narratives, choices and the checklist, drawn as rows."""

from __future__ import annotations

from typing import NamedTuple

from .canvas import Row, clipped, wrapped
from .editor import Editor

VALUE_COLUMN = 29


class Slot(NamedTuple):
    """Everything needed to draw one field."""

    text: str
    editor: Editor | None = None  # set where the cursor is
    mark: str = ""  # ! for an error, ? for a warning
    aside: str = ""  # the previous report's value, or "carried over"


def mark_style(mark: str) -> str:
    return {"!": "error", "?": "warning"}.get(mark, "")


def gutter(slot: Slot) -> Row:
    return Row(">" if slot.editor else " ")


def _text_rows(first: Row, slot: Slot, column: int, width: int) -> list[Row]:
    if slot.editor:
        return slot.editor.draw(first, column, width)
    lines = wrapped(slot.text, width)
    return [first.at(column, lines[0]), *(Row().at(column, line) for line in lines[1:])]


def value_width(width: int, column: int) -> int:
    return width - column - 2


def one_line(label: str, slot: Slot, width: int, column: int = VALUE_COLUMN) -> list[Row]:
    """A label and its value. A long value wraps rather than hides."""
    first = gutter(slot).add(clipped(label, column - 3)).at(column - 2, slot.mark, mark_style(slot.mark))
    return _text_rows(first, slot, column, value_width(width, column))


NARRATIVE_COLUMN = 5


def narrative(label: str, slot: Slot, width: int, least_rows: int) -> list[Row]:
    title = gutter(slot).add(label, "strong").add(" ").add(slot.mark, mark_style(slot.mark))
    rows = _text_rows(Row(), slot, NARRATIVE_COLUMN, value_width(width, NARRATIVE_COLUMN))
    return [title, *rows, *(Row() for _ in range(least_rows - len(rows)))]


def choice(label: str, slot: Slot, options: dict[str, str], chosen: str) -> Row:
    """`options` maps each value to its label, whose first letter picks it."""
    row = gutter(slot).add(label).at(VALUE_COLUMN - 2, slot.mark, mark_style(slot.mark)).at(VALUE_COLUMN)
    if slot.editor:
        row.with_cursor(1)
    for value, name in options.items():
        if slot.editor and value == chosen:
            row.with_cursor(1)
        row.add(f"({'x' if value == chosen else ' '}) {name}  ", "strong" if value == chosen else "")
    return row if chosen or not slot.text else row.add(clipped(slot.text, 12), "error")


NOTE_COLUMN = 44


def check_box(letter: str, label: str, ticked: bool, has_cursor: bool, note: Slot | None, width: int) -> list[Row]:
    row = Row(">" if has_cursor or (note and note.editor) else " ").at(5, f"{letter} ")
    if has_cursor:
        row.with_cursor(1)
    row.add(f"[{'x' if ticked else ' '}] {label}", "strong" if ticked else "")
    if note is None:
        return [row]
    row.at(NOTE_COLUMN - 2, note.mark, mark_style(note.mark))
    return _text_rows(row, note, NOTE_COLUMN, value_width(width, NOTE_COLUMN))
