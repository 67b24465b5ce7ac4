"""Fields, narratives, choices and the checklist, drawn as rows."""

from __future__ import annotations

from typing import NamedTuple

from ..form.blocks import Block
from ..form.findings import Finding
from .canvas import Row, clipped, wrapped
from .editor import Editor

NUMBER_WIDTH = 3  # a block's number and its star
NARRATIVE_COLUMN = 5
VALUE_COLUMN = 29
NOTE_COLUMN = 44


class Slot(NamedTuple):
    """Everything needed to draw one field."""

    text: str
    editor: Editor | None = None  # set where the cursor is
    mark: str = ""  # ! for an error, ? for a warning


def block_number(block: Block) -> str:
    number = f"*{block.number}" if block.starred else str(block.number)
    return number.rjust(NUMBER_WIDTH)


def star(*, required: bool) -> str:
    """What stands in the number's place, for a field that does not head its block."""
    return ("*" if required else "").rjust(NUMBER_WIDTH)


def box(*, ticked: bool) -> str:
    return "[x]" if ticked else "[ ]"


def mark_of(finding: Finding) -> str:
    return "!" if finding.is_error else "?"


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


def check_box(letter: str, label: str, width: int, *, ticked: bool, has_cursor: bool, note: Slot | None) -> list[Row]:
    row = Row(">" if has_cursor or (note and note.editor) else " ").at(5, f"{letter} ")
    if has_cursor:
        row.with_cursor(1)
    row.add(f"{box(ticked=ticked)} {label}", "strong" if ticked else "")
    if note is None:
        return [row]
    row.at(NOTE_COLUMN - 2, note.mark, mark_style(note.mark))
    return _text_rows(row, note, NOTE_COLUMN, value_width(width, NOTE_COLUMN))
