"""The roll-up's tables, as cells of plain text: the totals, and a row for each incident."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..figures.measures import ACRES, COST, MEASURES, PERSONNEL, PUBLIC, RESOURCES, RESPONDERS, STRUCTURES, Measure
from ..figures.wording import SENSITIVE_MARK, WITHHELD, narrow, signed_change, spell_percent, spell_total
from ..form.topics import Topic
from ..form.totals import narrow_total
from .model import Change, RolledIncident, Rollup, Sum

NARROW_WITHHELD = "w/h"
CHANGE_HEADING = "Chg"
NEWLY_REPORTED = "Newly reported"
NOT_COMPARED = "Not compared"
PART = " (part)"  # after a change whose total lacks a term
# These are shown as withheld, where no incident gives them. The rest would only repeat that.
_ALWAYS_ASKED = (ACRES.name, PERSONNEL.name, COST.name, "fatalities", "injured", "evacuated", "structures_destroyed")
_GROUPS = {
    "Public, to date": PUBLIC,
    "Responders, to date": RESPONDERS,
    "Structures": STRUCTURES,
    "Size and effort": (ACRES, PERSONNEL, *RESOURCES, COST),
}
_RARE = ("trapped", "missing", "sheltering_in_place", "quarantined", *(measure.name for measure in RESPONDERS[2:]))


class Table(NamedTuple):
    headings: list[str]
    rows: list[list[str]]  # the first cell names the row; a row of one cell heads those below it
    has_total: bool = False  # in its last row


def is_worth_showing(rollup: Rollup, measure: Measure) -> bool:
    """A flood has no use for a line about engines, nor a fire for one about quarantine."""
    summed = rollup.sums[measure.name]
    total = summed.total
    has_changed = summed.change is not None and summed.change.number != 0
    is_unknown = total.lacking > summed.withheld + rollup.unreadable
    if total.number or has_changed or is_unknown:
        return True
    if measure in RESOURCES or measure.name in _RARE:
        return False
    return bool(total.known) or (summed.withheld > 0 and measure.name in _ALWAYS_ASKED)


def _signed(measure: Measure, change: Change) -> str:
    return signed_change(measure, change.number, estimate=change.estimate)


def _total_cell(measure: Measure, summed: Sum, *, is_narrow: bool) -> str:
    if not summed.total.known and summed.withheld:
        return NARROW_WITHHELD if is_narrow else WITHHELD
    spelled = narrow(measure, summed.total) if is_narrow else spell_total(measure, summed.total)
    return spelled + SENSITIVE_MARK if summed.is_sensitive else spelled


def totals_table(rollup: Rollup) -> Table:
    rows = []
    for heading, measures in _GROUPS.items():
        shown = [measure for measure in measures if is_worth_showing(rollup, measure)]
        if shown:
            rows.append([heading])
        for measure in shown:
            summed = rollup.sums[measure.name]
            change = _signed(measure, summed.change) if summed.change else ""
            if change and summed.total.lacking:
                change += PART
            uncompared = spell_total(measure, summed.uncompared) if summed.uncompared.number else ""
            rows.append([measure.label, _total_cell(measure, summed, is_narrow=False), change, uncompared])
    is_newly_reported = all(summed.is_newly_reported for summed in rollup.sums.values() if summed.uncompared.number)
    table = Table(["", "Total", "Change", NEWLY_REPORTED if is_newly_reported else NOT_COMPARED], rows)
    if not any(row[2] for row in rows if len(row) > 1):  # nothing at all is compared, which needs no column to say
        return Table(table.headings[:2], [row[:2] for row in rows])
    return _without_empty_columns(table)


def _without_empty_columns(table: Table) -> Table:
    full_rows = [row for row in table.rows if len(row) > 1]
    kept = [0, *(column for column in range(1, len(table.headings)) if any(row[column] for row in full_rows))]
    rows = [[row[column] for column in kept] if len(row) > 1 else row for row in table.rows]
    return table._replace(headings=[table.headings[column] for column in kept], rows=rows)


class _Column(NamedTuple):
    heading: str
    cell: Callable[[RolledIncident], str]
    total: str


class IncidentTables:
    """`is_narrow` shortens the figures, for text in 72 columns."""

    def __init__(self, rollup: Rollup, *, is_narrow: bool) -> None:
        self._rollup = rollup
        self._is_narrow = is_narrow

    def size_and_effort(self) -> Table | None:
        """As in the national situation report."""
        columns = [
            *self._with_change(ACRES),
            _Column("%", self._percent, total=""),
            *self._with_change(PERSONNEL),
            *self._plain([*RESOURCES, MEASURES["structures_destroyed"], COST]),
        ]
        return self._table(columns)

    def people(self) -> Table | None:
        return self._table(list(self._plain([*PUBLIC, *RESPONDERS])))

    def _table(self, columns: Sequence[_Column]) -> Table | None:
        entries = self._rollup.entries
        rows = [[entry.name, *(column.cell(entry) for column in columns)] for entry in entries]
        has_total = len(entries) > 1
        if has_total:
            rows.append(["Total", *(column.total for column in columns)])
        table = Table(["Incident", *(column.heading for column in columns)], rows, has_total=has_total)
        table = _without_empty_columns(table)
        return table if len(table.headings) > 1 and entries else None

    def _plain(self, measures: Sequence[Measure]) -> Iterator[_Column]:
        for measure in measures:
            if is_worth_showing(self._rollup, measure):
                yield self._amounts(measure)

    def _amounts(self, measure: Measure) -> _Column:
        def cell(entry: RolledIncident) -> str:
            if measure.topic in entry.figures.withheld:
                return self._withheld
            amount = entry.amounts[measure.name]
            spelled = narrow(measure, amount) if self._is_narrow else spell_total(measure, amount)
            return spelled + SENSITIVE_MARK if spelled and measure.topic in entry.sensitive else spelled

        total = _total_cell(measure, self._rollup.sums[measure.name], is_narrow=self._is_narrow)
        return _Column(measure.heading, cell, total)

    def _with_change(self, measure: Measure) -> Iterator[_Column]:
        def spelled(text: str) -> str:
            return narrow_total(text) if self._is_narrow else text

        def cell(entry: RolledIncident) -> str:
            change = entry.change(measure)
            return spelled(_signed(measure, change)) if change else ""

        if is_worth_showing(self._rollup, measure):
            yield self._amounts(measure)
            summed = self._rollup.sums[measure.name]
            whole_change = _signed(measure, summed.change) if summed.change and not summed.total.lacking else ""
            yield _Column(CHANGE_HEADING, cell, spelled(whole_change))

    def _percent(self, entry: RolledIncident) -> str:
        if Topic.PERCENT in entry.figures.withheld:
            return self._withheld
        percent = entry.figures.percent
        if percent is None:
            return ""
        spelled = spell_percent(percent).removesuffix("%")
        return spelled + SENSITIVE_MARK if Topic.PERCENT in entry.sensitive else spelled

    @property
    def _withheld(self) -> str:
        return NARROW_WITHHELD if self._is_narrow else WITHHELD
