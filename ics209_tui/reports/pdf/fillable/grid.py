"""The resource table as copies of the form's resource page, and back.

An agency or a kind that stands on several pages is one field there, so an edit to it shows on all of them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....checks import stated_totals
from ....checks.stated_totals import Stated, agency_total_name, kind_total_name
from ....errors import Ics209Error
from ....form.keys import AGENCIES, KINDS, MAX_ROWS, additional_key, cell_key, name_key
from ....form.report import Report
from ....form.topics import Topic
from ....form.totals import Total, add, additional_total, agency_sums, personnel_total
from ....values.kinds import UNKNOWN, fold, squeeze, unused_name
from ....values.numbers import CELL, COUNT
from .slots import AGENCY_ROWS, ALL_ADDITIONAL, ALL_PERSONNEL, KIND_COLUMNS, agency_slots, cell_slots, kind_slots
from .texts import quoted

_SHORT_UNKNOWN = "unk"


class GridCell(NamedTuple):
    """What one slot of a resource page holds."""

    text: str
    field: str  # the same wherever the same thing stands


GridPage = dict[str, GridCell]  # by slot
_BLANK = GridCell(text="", field="")


class Tile(NamedTuple):
    """The part of the table that one page shows, by row id."""

    agencies: list[str]
    kinds: list[str]


# From a report


def _in_groups(rows: list[str], size: int) -> list[list[str]]:
    return [rows[first : first + size] for first in range(0, len(rows), size)] or [[]]


def tiles_of(report: Report) -> list[Tile]:
    """The first agencies' pages have every kind, in order. Later ones have only the kinds that they use."""
    kinds = report.items(KINDS)
    tiles: list[Tile] = []
    for agencies in _in_groups(report.items(AGENCIES), AGENCY_ROWS):
        used = kinds
        if tiles:
            used = [kind for kind in kinds if any(report[cell_key(agency, kind)] for agency in agencies)]
        tiles += [Tile(agencies, shown) for shown in _in_groups(used, KIND_COLUMNS)]
    return tiles


def _halves(cell: str) -> list[str]:
    """What cannot be read goes in the upper half as it is."""
    if CELL.read(cell).error:
        return [cell, ""]
    resources, _, personnel = cell.replace(UNKNOWN, _SHORT_UNKNOWN).partition("/")
    return [resources, personnel] if CELL.read(cell).value else [cell.replace(UNKNOWN, _SHORT_UNKNOWN), ""]


def pages_of(report: Report, tiles: list[Tile]) -> Iterator[GridPage]:
    """The totals are the whole table's on every page."""
    places = {row: place for table in (AGENCIES, KINDS) for place, row in enumerate(report.items(table), 1)}
    terms: dict[str, list[Total]] = {}
    for agency in report.items(AGENCIES):
        for kind, term in agency_sums(report, agency).resources.items():
            terms.setdefault(kind, []).append(term)
    totals = {
        ALL_ADDITIONAL: GridCell(str(additional_total(report)), ALL_ADDITIONAL),
        ALL_PERSONNEL: GridCell(str(personnel_total(report)), ALL_PERSONNEL),
    }

    def entries(slots: list[str], texts: list[str], fields: list[str]) -> GridPage:
        return {slot: GridCell(text.strip(), field) for slot, text, field in zip(slots, texts, fields, strict=True)}

    for tile in tiles:
        page = dict(totals)
        for column, kind in enumerate(tile.kinds):
            texts = [report[name_key(KINDS, kind)], str(add(terms.get(kind, ())))]
            page |= entries(kind_slots(column), texts, kind_slots(places[kind]))
        for row, agency in enumerate(tile.agencies):
            name = report[name_key(AGENCIES, agency)]
            texts = [name, report.spelled(additional_key(agency)), str(agency_sums(report, agency).personnel)]
            page |= entries(agency_slots(row), texts, agency_slots(places[agency]))
            for column, kind in enumerate(tile.kinds):
                texts = _halves(report.spelled(cell_key(agency, kind)))
                page |= entries(cell_slots(row, column), texts, cell_slots(places[agency], places[kind]))
        yield page


# To a report


def _whole_cell(resources: str, personnel: str) -> str:
    if not personnel:
        return resources
    if not resources:
        return personnel if _says_no_figure(personnel) else f"{UNKNOWN}/{personnel}"
    halves = [COUNT.read(half) for half in (resources, personnel)]
    if _says_no_figure(resources) and halves[0].stored == halves[1].stored != UNKNOWN:  # N/A over N/A
        return resources
    cell = f"{resources}/{personnel}"
    tidied = "/".join(half.stored for half in halves)  # "two" over "TBD"
    return tidied if CELL.read(cell).error and not CELL.read(tidied).error else cell


def _says_no_figure(half: str) -> bool:
    reading = COUNT.read(half)
    return reading.value is None and not reading.error


class GridReader:
    def __init__(self, report: Report, notices: list[str]) -> None:
        self.report = report
        self.notices = notices
        self.stated: dict[GridCell, Stated] = {}  # a field that is on several pages counts once
        self._kinds: dict[str, str] = {}  # row ids, by folded name
        self._kind_fields: dict[GridCell, str] = {}
        self._agency_fields: dict[GridCell, str] = {}

    def read(self, page: GridPage) -> None:
        cells: dict[tuple[int, int], str] = {}
        for row in range(AGENCY_ROWS):
            for column in range(KIND_COLUMNS):
                resources, personnel = (page.get(slot, _BLANK).text for slot in cell_slots(row, column))
                if resources or personnel:
                    cells[row, column] = _whole_cell(resources, personnel)
        kinds = self._read_kinds(page, used={column for _, column in cells})
        for row in range(AGENCY_ROWS):
            committed = {kind: cells[row, column] for column, kind in kinds.items() if (row, column) in cells}
            self._read_agency(page, row, committed)
        self._state(stated_totals.ALL_ADDITIONAL, page.get(ALL_ADDITIONAL, _BLANK))
        self._state(stated_totals.ALL_PERSONNEL, page.get(ALL_PERSONNEL, _BLANK))

    def _state(self, name: str, total: GridCell) -> None:
        if total.text:
            self.stated[total] = Stated(name, total.text)

    def _add_row(self, table: str, name: str) -> str:
        if len(self.report.items(table)) >= MAX_ROWS[table]:
            what = "agencies" if table == AGENCIES else "kinds of resource"
            raise Ics209Error(f"It has more than {MAX_ROWS[table]:,} {what}, which is the limit.")
        return self.report.add_row(table, name)

    def _read_kinds(self, page: GridPage, used: set[int]) -> dict[int, str]:
        """The row id of each column's kind."""
        kinds: dict[int, str] = {}
        for column in range(KIND_COLUMNS):
            heading, total = (page.get(slot, _BLANK) for slot in kind_slots(column))
            if not heading.text and column not in used and total.text in ("", "0"):
                continue
            kind = self._kind_fields.get(heading) or self._kinds.get(fold(heading.text))
            if kind is None or kind in kinds.values():
                kind = self._new_kind(heading.text, column)
            kinds[column] = kind
            self._kind_fields[heading] = kind
            self._state(kind_total_name(self.report[name_key(KINDS, kind)]), total)
        return kinds

    def _new_kind(self, heading: str, column: int) -> str:
        wanted = heading or f"Column {column + 1}"
        name = unused_name(wanted, lambda other: fold(other) in self._kinds)
        if name != heading:
            cause = "has the heading of another" if heading else "has no heading"
            block = self.report.edition.number(Topic.RESOURCES)
            self.notices.append(f"Block {block}: Column {column + 1} {cause}, and is kept as {quoted(name)}.")
        self._kinds[fold(name)] = self._add_row(KINDS, name)
        return self._kinds[fold(name)]

    def _read_agency(self, page: GridPage, row: int, committed: dict[str, str]) -> None:
        """`committed` is by the kind's row id."""
        name, additional, total = (page.get(slot, _BLANK) for slot in agency_slots(row))
        if not (name.text or additional.text or committed) and total.text in ("", "0"):
            return

        def values_for(agency: str) -> dict[str, str]:
            values = {cell_key(agency, kind): text for kind, text in committed.items()}
            return values | {additional_key(agency): additional.text}

        agency = self._agency_fields.get(name)
        if agency is None or any(self.report[key] not in ("", text) for key, text in values_for(agency).items()):
            agency = self._add_row(AGENCIES, name.text)
        self._agency_fields[name] = agency
        for key, text in values_for(agency).items():
            self.report[key] = text
        self._state(agency_total_name(squeeze(name.text)), total)
