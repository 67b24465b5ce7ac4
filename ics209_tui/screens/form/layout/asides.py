"""What is said beside a field: that it is sensitive or carried over, and what the last report had."""

from __future__ import annotations

from ....form.blocks import Block
from ....form.fields import Field
from ....values.kinds import NARRATIVE, fold
from ....widgets import fields as draw
from ....widgets.canvas import Row, clipped, wrapped
from .states import FieldStates

_MAX_LAST_ROWS = 4  # of the last report's text, under the narrative that replaces it


class Asides:
    def __init__(self, states: FieldStates) -> None:
        self.states = states
        self.cursor = states.cursor
        self.report = states.report

    def field_width(self, width: int) -> int:
        """How much of the form's width a field has for its label and its text."""
        return width

    def title(self, block: Block, width: int, key: str = "") -> Row:
        """For a block of rows. `key` is a field that the title stands for."""
        mark = self.states.marks.get(key, "")
        row = Row(" ").add(f"{draw.block_number(block)} {block.short_title} ", "strong")
        row.add(mark, draw.mark_style(mark))
        tags = []
        if self.states.is_sensitive(block.topic):
            tags.append("sensitive")
        if key in self.states.carried:
            tags.append("carried over")
        row.ending_at(width - 1, ", ".join(tags), "quiet")
        return row

    def added_to(self, rows: list[Row], field: Field, width: int, *, column: int, heads_block: bool) -> list[Row]:
        """`rows` are the field's own, whose text starts at `column`."""
        tags = []
        if heads_block and field.block in self.report.sensitive:
            tags.append("sensitive")
        if comparison := self._comparison(field):
            tags.append(comparison)
        _add_aside(rows, ", ".join(tags), width)
        if field.kind is NARRATIVE:
            rows += self._last_text_rows(field, width, column)
        return rows

    def _comparison(self, field: Field) -> str:
        """A few words on how the field stands to the previous report."""
        states = self.states
        if field.key in states.carried:
            return "carried over"
        if field.kind is NARRATIVE and not field.row:
            return "changed" if states.was(field.key) else ""
        if field.kind is NARRATIVE and field.key == self.cursor.key:
            return ""  # the last report's text stands below it
        was = states.last_beside(field.key)
        return f"was {was}" if was else ""

    def _last_text_rows(self, field: Field, width: int, column: int) -> list[Row]:
        """Under the narrative that has the cursor, the text that it takes the place of."""
        if field.key != self.cursor.key:
            return []
        last = self.states.last_value(field.key)
        if not last or fold(last) == fold(self.report[field.key]):
            return []
        lines = wrapped(f"Last report: {last}", draw.value_width(width, column))
        if len(lines) > _MAX_LAST_ROWS:
            lines[_MAX_LAST_ROWS - 1 :] = ["... (F1 has the rest)"]
        return [Row().at(column, line, "quiet") for line in lines]


def _add_aside(rows: list[Row], aside: str, width: int) -> None:
    """At the right of a field's first or last row, or else on a row of its own."""
    if not aside:
        return
    for row in (rows[0], rows[-1]):
        if row.ending_at(width - 1, aside, "quiet"):
            return
    rows.append(Row())
    rows[-1].ending_at(width - 1, clipped(aside, width - 10), "quiet")
