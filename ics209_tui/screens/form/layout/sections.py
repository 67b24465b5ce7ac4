"""How each section of the form is laid out, from the blocks of the report's edition."""

from __future__ import annotations

from collections.abc import Iterator

from ....form.blocks import Block
from ....form.fields import Field
from ....form.keys import ACTIVE
from ....form.topics import RESOURCE_TOPICS, Topic
from ....values.kinds import NARRATIVE, VERSION
from ....values.numbers import SHARE, share_sum
from ....values.picks import PickList
from ....widgets import fields as draw
from ....widgets.canvas import Row
from ....widgets.resource_table import ResourceView
from ....widgets.styles import UPRIGHT
from ..choices import VERSION_LABELS, ThreatBoxes
from ..notes import FormNotes
from .asides import Asides
from .count_table import CountTableView
from .states import FieldStates

_MENU_COLUMN = 7
_MENU_GAP = " | "
_LEAST_FRAME_COLUMN = 22
_FRAME_LABEL_MARGIN = 8  # the cursor's gutter, a block's number and a mark
_ROWS_BELOW_RESOURCES = 4  # left for the block that follows the table


class Sections:
    def __init__(self, states: FieldStates, boxes: ThreatBoxes) -> None:
        self.states = states
        self.cursor = states.cursor
        self.report = states.report
        self.boxes = boxes
        self.field_rows: dict[str, list[Row]] = {}  # what each field took up; for a cell, its whole table
        self._resources = ResourceView(self.cursor, states.slot, states.held)
        self.notes = FormNotes(self.cursor.editing)
        self._asides = Asides(states)

    def blocks(self, width: int, height: int) -> Iterator[list[Row]]:
        """The rows of the cursor's section, a block at a time."""
        edition = self.report.edition
        numbers = edition.sections[edition.section_of(self.cursor.key)]
        self.field_rows = {}
        for block in edition.blocks:
            if block.number not in numbers:
                continue
            if block.topic is Topic.AGENCIES:
                yield [*self._resources.rows(width, height - _ROWS_BELOW_RESOURCES, self.states.marks), Row()]
            elif block.topic not in RESOURCE_TOPICS:
                yield self._block(block, width)

    def text_width(self, width: int) -> int:
        """How wide the narrative under the cursor wraps."""
        field = self.cursor.field
        return draw.value_width(self._asides.last_report_column(width), self._text_column(field))

    def _block(self, block: Block, width: int) -> list[Row]:
        """Its own fields, and then its time frames, table or checklist."""
        rows = []
        shares = [field for field in block.single_fields if field.kind is SHARE]
        for field in block.single_fields:
            if field.key != ACTIVE:
                rows += self._field(block, field, width)
            if shares and field is shares[-1]:
                rows.append(self._sum_row(shares))
        if block.topic is Topic.EVENTS:
            rows += self.notes.rows(width)
        row_fields = block.row_fields
        if block.time_frames:
            rows.append(self._asides.title(block, width))
            for field in row_fields:
                rows += self._field(block, field, width)
        if block.checklist:
            self.field_rows[ACTIVE] = [self._asides.title(block, width, key=ACTIVE), *self.boxes.rows(width)]
            rows += self.field_rows[ACTIVE]
        if block.table:
            table = CountTableView(self.states, block, block.table).rows(width)
            self.field_rows |= {field.key: table for field in [*row_fields, *block.now_fields]}
            rows += table + self._asides.held_deaths(block.table.name, width)
        has_table = block.table or block.checklist
        if block.topic is Topic.PUBLIC or (self.states.is_roomy and not has_table):
            rows.append(Row())
        return rows

    def _field(self, block: Block, field: Field, width: int) -> list[Row]:
        slot = self.states.slot(field.key)
        heads_block = field is block.fields[0] and not field.row
        number = draw.block_number(block) if heads_block else draw.star(required=field.required)
        label = f"{number} {field.label}"
        if field.kind is VERSION:
            rows = [draw.choice(label, slot, VERSION_LABELS, chosen=self.report.value(field.key) or "", width=width)]
            self.field_rows[field.key] = rows
            return rows
        column = self._text_column(field)
        field_width = self._asides.last_report_column(width) if field.kind is NARRATIVE else width
        if field.kind is NARRATIVE and not field.row:
            title = f"{number} {block.short_title}" if heads_block else label
            rows = draw.narrative(title, slot, field_width, least_rows=self._least_rows(block))
        else:
            rows = draw.one_line(label, slot, field_width, column=column)
        rows = self._asides.added_to(rows, field, width, column=column, heads_block=heads_block)
        rows += self._asides.held_passages(field.key, width, column)
        if field.picks and field.key == self.cursor.key:
            rows += _menu_rows(field.picks, field_width)
        self.field_rows[field.key] = rows
        return rows

    def _sum_row(self, shares: list[Field]) -> Row:
        total = self.states.held("shares", lambda: share_sum(self.report.read(field.key) for field in shares))
        row = Row().at(draw.NARRATIVE_COLUMN, f"{shares[0].row_label}, in all", "quiet")
        row.at(draw.VALUE_COLUMN - 2, UPRIGHT, "quiet").at(draw.VALUE_COLUMN, str(total), "strong")
        if total.is_wrong:
            row.add(", and should be 100%", "error")
        return row

    def _least_rows(self, block: Block) -> int:
        rows = 3 if block.topic is Topic.EVENTS else 1
        return rows + 2 if self.states.is_roomy else rows

    def _text_column(self, field: Field) -> int:
        """Where the field's text starts."""
        if field.kind is not NARRATIVE:
            return draw.VALUE_COLUMN
        if not field.row:
            return draw.NARRATIVE_COLUMN
        frames = self.report.edition.numbered(field.block).fields
        longest_label = max(len(frame.row_label) for frame in frames)
        return max(_LEAST_FRAME_COLUMN, longest_label + _FRAME_LABEL_MARGIN)


def _menu_rows(picks: PickList, width: int) -> list[Row]:
    """The names to pick from, under the field that has the cursor. No name is cut in two."""
    if not picks.by_first_letters:
        return []
    lines = [""]
    for name in picks.menu:
        if lines[-1] and len(lines[-1]) + len(_MENU_GAP) + len(name) > draw.value_width(width, _MENU_COLUMN):
            lines.append("")
        lines[-1] += f"{_MENU_GAP}{name}" if lines[-1] else name
    return [Row().at(_MENU_COLUMN, line, "quiet") for line in lines]
