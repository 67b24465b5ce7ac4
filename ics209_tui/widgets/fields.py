"""Fields, narratives, choices and the checklist, drawn as rows.

A quiet label stands left of a rule, and the value right of it. An empty field is a line to write on.
"""

from __future__ import annotations

from typing import NamedTuple

from ..form.blocks import Block
from ..form.findings import Finding
from .canvas import Row, clipped, wrapped
from .editor import Editor
from .styles import UPRIGHT

NUMBER_WIDTH = 3  # a block's number and its star
NARRATIVE_COLUMN = 5
VALUE_COLUMN = 29
NOTE_COLUMN = 44
_BLANK_WIDTH = 12  # of the line that stands for an empty field; short, so that a hint fits beside it


class Slot(NamedTuple):
    """Everything needed to draw one field."""

    text: str
    editor: Editor | None = None  # set where the cursor is
    mark: str = ""  # ! for an error, ? for a warning
    state: str = ""  # "carried" or "changed", which is the name of its style too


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
    return {"!": "alarm", "?": "warning"}.get(mark, "")


def gutter(*, pointed: bool) -> Row:
    """The start of a row, which points to it if it has the cursor."""
    return Row(">" if pointed else " ")


def value_width(width: int, column: int) -> int:
    return width - column - 2


def _ruled(row: Row, slot: Slot, column: int, mark: str = "") -> Row:
    """Adds the rule that stands before text at `column`, or a mark in its place."""
    if mark:
        return row.at(column - 2, mark, mark_style(mark))
    return row.at(column - 2, UPRIGHT, slot.state or "quiet")


def _text_rows(first: Row, slot: Slot, column: int, width: int) -> list[Row]:
    """`first` has its rule already, and the rows below it get theirs."""

    def next_row() -> Row:
        return _ruled(Row(), slot, column)

    if slot.editor:
        is_blank = not slot.editor.text
        rows = slot.editor.draw(first, column, width, next_row=next_row)
    else:
        is_blank = not slot.text
        line, *more = wrapped(slot.text, width)
        rows = [first.at(column, line), *(next_row().at(column, line) for line in more)]
    if is_blank:
        first.fill(column + min(_BLANK_WIDTH, width), "quiet ruled")
    return rows


def _labelled(label: str, slot: Slot, column: int) -> Row:
    row = gutter(pointed=bool(slot.editor)).add(clipped(label, column - 3), "quiet")
    return _ruled(row, slot, column, slot.mark)


def one_line(label: str, slot: Slot, width: int, column: int = VALUE_COLUMN) -> list[Row]:
    """A label and its value. A long value wraps rather than hides."""
    return _text_rows(_labelled(label, slot, column), slot, column, value_width(width, column))


def block_title(label: str, *, mark: str = "", pointed: bool = False) -> Row:
    """`label` begins with the block's number."""
    row = gutter(pointed=pointed).add(label[:NUMBER_WIDTH], "quiet").add(label[NUMBER_WIDTH:], "strong")
    if mark:
        row.add(" ").add(mark, mark_style(mark))
    return row


def narrative(label: str, slot: Slot, width: int, least_rows: int) -> list[Row]:
    first = _ruled(Row(), slot, NARRATIVE_COLUMN)
    rows = _text_rows(first, slot, NARRATIVE_COLUMN, value_width(width, NARRATIVE_COLUMN))
    while len(rows) < least_rows:
        rows.append(_ruled(Row(), slot, NARRATIVE_COLUMN))
    return [block_title(label, mark=slot.mark, pointed=bool(slot.editor)), *rows]


def choice(label: str, slot: Slot, options: dict[str, str], chosen: str, width: int) -> Row:
    """`options` maps each value to its label, whose first letter picks it. A narrow row shows only the chosen one."""
    row = _labelled(label, slot, VALUE_COLUMN).at(VALUE_COLUMN)
    if slot.editor:
        row.with_cursor(1)
    all_fit = VALUE_COLUMN + len("  ".join(f"( ) {name}" for name in options.values())) < width
    for value, name in options.items():
        if value != chosen and not all_fit:
            row.add("" if chosen else f"{name} ", "quiet")
            continue
        if value != chosen:
            row.add(f"( ) {name}  ", "quiet" if chosen else "")
            continue
        if slot.editor:
            row.with_cursor(1)
        row.add(f"(x) {name}  ", "strong")
    if slot.text and not chosen:  # a word in the draft's file that is none of them
        row.add(clipped(slot.text, 12), "error")
    return row


def check_box(letter: str, label: str, width: int, *, ticked: bool, has_cursor: bool, note: Slot | None) -> list[Row]:
    in_note = note is not None and note.editor is not None
    row = gutter(pointed=has_cursor or in_note).at(NARRATIVE_COLUMN, f"{letter} ", "quiet")
    if has_cursor:
        row.with_cursor(1)
    row.add(f"{box(ticked=ticked)} {label}", "strong" if ticked else "quiet")
    if note is None or not (ticked or in_note or note.text):
        return [row]
    _ruled(row, note, NOTE_COLUMN, note.mark)
    return _text_rows(row, note, NOTE_COLUMN, value_width(width, NOTE_COLUMN))
