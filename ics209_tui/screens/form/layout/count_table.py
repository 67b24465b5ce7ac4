"""A block's table of counts on the form: of structures, or of people, which has totals."""

from __future__ import annotations

from ....form.blocks import Block
from ....form.keys import NOW, STATUS_COLUMNS
from ....form.rows import CountTable
from ....form.topics import STATUS_TOPICS
from ....form.totals import narrow_total, status_total
from ....widgets.canvas import Row
from ....widgets.fields import NUMBER_WIDTH, block_number
from ....widgets.ruled_table import ROOMY_GAP, Cell, Column, Content, Table, widest_tail
from .states import FieldStates

_WIDEST_LABEL = 34
_NARROWEST_LABEL = 22
_PEOPLE_WIDTH = 11
_NOW_WIDTH = 10
_WIDEST_TOTAL = 13  # a longer one is spelled the short way
_STRUCTURES_WIDTH = 10
_LEAST_PREVIOUS = 10
_WIDEST_PREVIOUS = 24
_MARGINS = NUMBER_WIDTH + 3  # with the pointer, the first cell's mark, and the right edge


class CountTableView:
    def __init__(self, states: FieldStates, block: Block, table: CountTable) -> None:
        self.states = states
        self.cursor = states.cursor
        self.report = states.report
        self.block = block
        self.table = table
        self.counts_people = table.name in STATUS_TOPICS
        self.grid = self.cursor.walk.grid(block.fields[-1].key)

    def rows(self, width: int) -> list[Row]:
        table = Table(self._columns(width), lead_width=NUMBER_WIDTH)
        # The number and title of a block of structures stand above, on its narrative.
        rows = table.headings(lead=block_number(self.block) if self.counts_people else "")
        for keys in self.grid:
            rows.append(self._row(table, keys))
        if self.counts_people:
            if self.states.is_roomy:
                rows.append(table.rule())
            rows.append(table.row(["Total", "", *self._totals()], style="strong"))
        return rows

    def _title(self) -> str:
        if not self.counts_people:
            return self.table.name.capitalize()
        if self.states.is_sensitive(self.block.topic):
            return f"{self.block.short_title.removesuffix(' Summary')} (sensitive)"
        return self.block.short_title

    def _columns(self, width: int) -> list[Column]:
        count_width = _STRUCTURES_WIDTH
        if self.counts_people:  # a total is never clipped
            count_width = max(_PEOPLE_WIDTH, *(len(total) for total in self._totals()))
        tails = self.states.held(("tails", self.table.name), self._tails)
        counts = []
        for heading, tail in zip(self.table.columns.values(), tails, strict=True):
            counts.append(Column(heading.capitalize(), count_width, figures=True, tail=tail))
        if self.counts_people:
            tail = self.states.held(("now tail", self.table.name), self._now_tail)
            # A third upright in every row would take this section over its limit of bytes.
            counts.insert(0, Column(NOW.capitalize(), _NOW_WIDTH, figures=True, tail=tail, ruled=False))
        room = width - _MARGINS - sum(column.width + ROOMY_GAP for column in counts)
        label_width = min(room, _WIDEST_LABEL)
        if self.states.editing.previous is None:
            return [Column(self._title(), label_width), *counts]
        beside_previous = room - ROOMY_GAP - _LEAST_PREVIOUS
        if self.counts_people and beside_previous >= _NARROWEST_LABEL:  # that count matters more than a label's end
            label_width = min(label_width, beside_previous)
        columns = [Column(self._title(), label_width), *counts]
        previous_width = min(room - label_width - ROOMY_GAP, _WIDEST_PREVIOUS)
        if previous_width >= _LEAST_PREVIOUS:
            tail = widest_tail(self._previous(keys) for keys in self.grid) if self.counts_people else 0
            columns.append(Column("Previous", previous_width, figures=True, tail=tail))
        return columns

    def _tails(self) -> list[int]:
        """For each column of counts, the room that its " est." takes."""
        count = len(self.table.columns)
        columns = zip(*(keys[-count:] for keys in self.grid), strict=True)
        return [widest_tail(self.report.spelled(key) for key in keys if self.report.value(key)) for keys in columns]

    def _now_tail(self) -> int:
        keys = [field.key for field in self.block.now_fields]
        return widest_tail(self.report.spelled(key) for key in keys if self.report.value(key))

    def _row(self, table: Table, keys: list[str]) -> Row:
        field = self.report.edition.field(keys[-1])
        assert field
        slots = [self.states.slot(key) for key in keys]
        cells: list[Content]
        if field.row:
            cells = [Cell(field.row_label, "quiet"), *slots]
        elif self.report[keys[0]] or keys[0] == self.cursor.key:  # a row of the user's own, whose label is typed
            cells = [*slots]
        else:
            cells = [Cell("(add a row)", "quiet"), *(slot if slot.editor else "" for slot in slots[1:])]
        if self.counts_people and not keys[0].endswith(NOW):
            cells.insert(1, "")
        return table.row([*cells, Cell(self._previous(keys), "quiet")], lead=field.row.lower())

    def _previous(self, keys: list[str]) -> str:
        states = self.states
        if self.counts_people:
            return states.last_value(keys[-1])
        if any(states.was(key) for key in keys):
            return "was " + "/".join(states.last_value(key) or "-" for key in keys)
        return ""

    def _totals(self) -> list[str]:
        def add_up() -> list[str]:
            return [str(status_total(self.report, self.table.name, column)) for column in STATUS_COLUMNS]

        totals = self.states.held(self.table.name, add_up)
        return [total if len(total) <= _WIDEST_TOTAL else narrow_total(total) for total in totals]
