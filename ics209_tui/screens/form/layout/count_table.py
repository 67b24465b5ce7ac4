"""A block's table of counts on the form: of structures, or of people, which has totals."""

from __future__ import annotations

from ....form.blocks import Block
from ....form.keys import STATUS_COLUMNS
from ....form.rows import CountTable
from ....form.topics import STATUS_TOPICS
from ....form.totals import status_total
from ....widgets.canvas import Row
from ....widgets.fields import NUMBER_WIDTH, Slot, block_number
from ....widgets.table import GAP, table_row
from .states import FieldStates

_WIDEST_LABEL = 34
_LEAST_PREVIOUS = 12  # kept for the last report's count of people
_MARGIN = 5


class CountTableView:
    def __init__(self, states: FieldStates, block: Block, table: CountTable) -> None:
        self.states = states
        self.cursor = states.cursor
        self.report = states.report
        self.block = block
        self.table = table
        self.counts_people = table.name in STATUS_TOPICS
        self.has_previous = states.editing.previous is not None
        self.cell_width = 13 if self.counts_people else 11

    def rows(self, width: int) -> list[Row]:
        widths = self._widths(width)
        rows = [self._heading(widths)]
        for keys in self.cursor.walk.grid(self.block.fields[-1].key):
            rows.append(self._row(keys, widths))
        if self.counts_people:
            rows.append(self._totals(label_width=widths[0]))
        return rows

    def _widths(self, width: int) -> list[int]:
        """Of the label, of each count, and of the last report's counts."""
        columns = len(self.table.columns)
        room = width - _MARGIN - columns * (self.cell_width + GAP)
        label = room - _LEAST_PREVIOUS if self.has_previous and self.counts_people else room
        label = min(label, _WIDEST_LABEL)
        return [label, *[self.cell_width] * columns, room - label - GAP]

    def _heading(self, widths: list[int]) -> Row:
        if self.counts_people:
            number = block_number(self.block)
            title = self.block.short_title
        else:  # the block's number and title stand above, on its narrative
            number = ""
            title = self.table.name.capitalize()
        if self.states.is_sensitive(self.block.topic):
            title = title.replace(" Summary", " (sensitive)")
        headings = [title, *(column.capitalize() for column in self.table.columns.values())]
        if self.has_previous and widths[-1] >= len("Previous"):
            headings.append("Previous")
        return table_row(headings, widths, style="strong", lead=number)

    def _row(self, keys: list[str], widths: list[int]) -> Row:
        field = self.report.edition.field(keys[-1])
        assert field
        slots = [self.states.slot(key) for key in keys]
        cells: list[Slot | str]
        if field.row:
            cells = [field.row_label, *slots]
        elif self.report[keys[0]] or keys[0] == self.cursor.key:  # a row of the user's own, whose label is typed
            cells = [*slots]
        else:
            cells = ["(add a row)", *(slot if slot.editor else "" for slot in slots[1:])]
        return table_row([*cells, self._previous(keys)], widths, lead=field.row.lower().rjust(NUMBER_WIDTH))

    def _previous(self, keys: list[str]) -> str:
        states = self.states
        if self.counts_people:
            return states.last_value(keys[-1])
        if any(states.was(key) for key in keys):
            return "was " + "/".join(states.last_value(key) or "-" for key in keys)
        return ""

    def _totals(self, label_width: int) -> Row:
        def add_up() -> list[str]:
            return [str(status_total(self.report, self.table.name, column)) for column in STATUS_COLUMNS]

        row = table_row(["Total"], [label_width], style="strong", lead="")
        column = _MARGIN + label_width + GAP
        for total in self.states.held(self.table.name, add_up):
            row.at(max(column, row.width + GAP), total, "strong")  # a total is never clipped
            column += self.cell_width + GAP
        return row
