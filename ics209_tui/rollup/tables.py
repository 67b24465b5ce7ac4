"""The roll-up's tables, as cells of plain text: the totals, and a row for each incident."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..figures.measures import (
    ACRES,
    COST,
    MEASURES,
    NOW,
    PERSONNEL,
    PUBLIC,
    RESOURCES,
    RESPONDERS,
    STRUCTURES,
    Measure,
)
from ..figures.wording import (
    SENSITIVE_MARK,
    WITHHELD,
    narrow,
    noun_of,
    row_words,
    signed_change,
    spell_percent,
    spell_total,
)
from ..form.topics import Topic
from ..form.totals import Total, narrow_total
from ..values.kinds import PENDING
from .model import RolledIncident, Rollup
from .news import are_all_back
from .parts import Table
from .sums import Change

NARROW_WITHHELD = "w/h"
NARROW_PENDING = "pend"
_CHANGE = "Change"
_NARROW_CHANGE = "Chg"
# These are shown as withheld, where no incident gives them. The rest would only repeat that.
_ALWAYS_ASKED = (ACRES.name, PERSONNEL.name, COST.name, "fatalities", "injured", "evacuated", "structures_destroyed")
_RARE = ("trapped", "missing", "sheltering_in_place", "quarantined", *(measure.name for measure in RESPONDERS[2:]))
_TO_DATE = {now.name: MEASURES[name] for name, now in NOW.items()}


def _now(measures: Sequence[Measure]) -> list[Measure]:
    return [NOW[measure.name] for measure in measures if measure.name in NOW]


_GROUPS = {
    "Public, to date": PUBLIC,
    "Public, now": _now(PUBLIC),
    "Responders, to date": RESPONDERS,
    "Responders, now": _now(RESPONDERS),
    "Structures": STRUCTURES,
    "Size and effort": (ACRES, PERSONNEL, *RESOURCES, COST),
}


def is_worth_showing(rollup: Rollup, measure: Measure) -> bool:
    """A flood has no use for a line about engines, nor a fire for one about quarantine."""
    summed = rollup.sums[measure.name]
    total = summed.total
    has_changed = summed.moved is not None and summed.moved.number != 0
    is_unknown = total.lacking > summed.withheld + rollup.unreadable
    if total.number or has_changed or is_unknown:
        return True
    if measure.name in _TO_DATE:  # that all are home is worth saying, if any were out
        to_date = _TO_DATE[measure.name]
        return bool(rollup.sums[to_date.name].total.number and (total.known or are_all_back(rollup.counted, to_date)))
    if measure in RESOURCES or measure.name in _RARE:
        return False
    return bool(total.known) or (summed.withheld > 0 and measure.name in _ALWAYS_ASKED)


def _signed(measure: Measure, change: Change | None) -> str:
    return signed_change(measure, change.number, estimate=change.estimate) if change else ""


def _figure(measure: Measure, total: Total, *, is_narrow: bool, is_pending: bool) -> str:
    if is_pending and not total.number:
        return NARROW_PENDING if is_narrow else PENDING
    return narrow(measure, total) if is_narrow else spell_total(measure, total)


def _total_cell(rollup: Rollup, measure: Measure, *, is_narrow: bool) -> str:
    summed = rollup.sums[measure.name]
    is_pending = any(measure.name in entry.figures.pending for entry in rollup.counted)
    if not summed.total.number and summed.withheld and not is_pending:  # "none known" could be untrue
        return NARROW_WITHHELD if is_narrow else WITHHELD
    spelled = _figure(measure, summed.total, is_narrow=is_narrow, is_pending=is_pending)
    if not spelled and (summed.moved or measure.name in _TO_DATE):  # the last incident that gave it has ended
        return "0"
    return spelled + SENSITIVE_MARK if summed.is_sensitive else spelled


def _total_change(rollup: Rollup, measure: Measure) -> str:
    """Blank where every incident is new, and where a change of nothing would claim more than is known."""
    summed = rollup.sums[measure.name]
    is_idle = summed.total.lacking and not (summed.moved and summed.moved.number)
    return "" if is_idle or all(entry.is_new for entry in rollup.counted) else _signed(measure, summed.moved)


def totals_table(rollup: Rollup) -> Table:
    rows = []
    for heading, measures in _GROUPS.items():
        shown = [measure for measure in measures if is_worth_showing(rollup, measure)]
        if shown:
            rows.append([heading])
        for measure in shown:
            rows.append([measure.label, _total_cell(rollup, measure, is_narrow=False), _total_change(rollup, measure)])
    return _without_empty_columns(Table(["", "Total", _CHANGE], rows))


def _without_empty_columns(table: Table) -> Table:
    full_rows = [row for row in table.rows if len(row) > 1]
    kept = [0, *(column for column in range(1, len(table.headings)) if any(row[column] for row in full_rows))]
    rows = [[row[column] for column in kept] if len(row) > 1 else row for row in table.rows]
    return table._replace(headings=[table.headings[column] for column in kept], rows=rows)


def column_groups(table: Table, widths: Sequence[float], *, room: float) -> list[list[int]]:
    """The columns of figures, in groups that each fit the room. A change stays beside its figure."""
    pairs: list[list[int]] = []
    for column, heading in enumerate(table.headings[1:], start=1):
        if heading in (_CHANGE, _NARROW_CHANGE) and pairs:
            pairs[-1].append(column)
        else:
            pairs.append([column])
    groups: list[list[int]] = [[]]
    for pair in pairs:
        if groups[-1] and sum(widths[column] for column in groups[-1] + pair) > room:
            groups.append([])
        groups[-1] += pair
    return groups


class _Column(NamedTuple):
    heading: str
    cell: Callable[[RolledIncident], str]
    total: str


class IncidentTables:
    """A row has what its incident adds to the totals, so each column adds up. `is_narrow` shortens the figures."""

    def __init__(self, rollup: Rollup, *, is_narrow: bool) -> None:
        self._rollup = rollup
        self._is_narrow = is_narrow
        self._withheld = NARROW_WITHHELD if is_narrow else WITHHELD

    def by_heading(self) -> dict[str, Table]:
        """Those that have any figure. The first is as in the national situation report."""
        effort = [
            *self._with_change(ACRES),
            _Column("%", self._percent, total=""),
            *self._with_change(PERSONNEL),
            *self._plain([*RESOURCES, MEASURES["structures_destroyed"], COST]),
        ]
        tables = {
            "Size and effort": self._table(effort),
            "People, to date": self._table(list(self._plain([*PUBLIC, *RESPONDERS]))),
            "People, now": self._table(list(self._plain(list(NOW.values())))),
        }
        return {heading: table for heading, table in tables.items() if table.rows and len(table.headings) > 1}

    def _table(self, columns: Sequence[_Column]) -> Table:
        rows = []
        for entry in self._rollup.counted:
            name = entry.name if entry.is_open else f"{entry.name} (ended)"
            cells = [column.cell(entry) for column in columns]
            if any(cells):
                rows.append([name, *cells])
        has_total = len(rows) > 1
        if has_total:
            rows.append(["Total", *(column.total for column in columns)])
        table = Table(["Incident", *(column.heading for column in columns)], rows, has_total=has_total)
        return _without_empty_columns(table)

    def _plain(self, measures: Sequence[Measure]) -> Iterator[_Column]:
        for measure in measures:
            if is_worth_showing(self._rollup, measure):
                yield self._amounts(measure)

    def _amounts(self, measure: Measure) -> _Column:
        def cell(entry: RolledIncident) -> str:
            term = entry.terms[measure.name]
            if term.blank:
                return ""
            if measure.topic in entry.figures.withheld:
                return self._withheld
            is_pending = measure.name in entry.figures.pending
            spelled = _figure(measure, term, is_narrow=self._is_narrow, is_pending=is_pending)
            return spelled + SENSITIVE_MARK if measure.topic in entry.sensitive else spelled

        return _Column(self._heading(measure), cell, _total_cell(self._rollup, measure, is_narrow=self._is_narrow))

    def _heading(self, measure: Measure) -> str:
        if self._is_narrow:
            return measure.heading
        if measure.topic is Topic.RESPONDERS:
            return f"Responders {row_words(measure)}"
        return noun_of(_TO_DATE.get(measure.name, measure)).capitalize()

    def _with_change(self, measure: Measure) -> Iterator[_Column]:
        def spelled(text: str) -> str:
            return narrow_total(text) if self._is_narrow else text

        def cell(entry: RolledIncident) -> str:
            if entry.is_new:
                return "new" if has_changes and entry.terms[measure.name].known else ""
            return spelled(_signed(measure, entry.moved.get(measure.name)))

        has_changes = not all(entry.is_new for entry in self._rollup.counted)
        if is_worth_showing(self._rollup, measure):
            yield self._amounts(measure)
            yield _Column(
                _NARROW_CHANGE if self._is_narrow else _CHANGE, cell, spelled(_total_change(self._rollup, measure))
            )

    def _percent(self, entry: RolledIncident) -> str:
        if Topic.PERCENT in entry.figures.withheld:
            return self._withheld
        percent = entry.figures.percent
        if percent is None:
            return ""
        spelled = spell_percent(percent).removesuffix("%")
        return spelled + SENSITIVE_MARK if Topic.PERCENT in entry.sensitive else spelled
