"""What each column of an agency-by-kind grid holds."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from ..values.numbers import CELL
from .account import ADDITIONAL, ResourceList, name_column, quoted
from .header import Table
from .kinds import editions_name_for, is_known_kind, is_people_only, kind_key_of
from .rows import LEAVE_OUT, TOTALS, number_in
from .sheets import Line, column_name
from .words import Role, date_halves, half_named, heading_role, is_figure, words_of

_PEOPLE_OF = re.compile(r"(.+?)[ -]+\(?(?:# ?of )?(?:personnel|people|pers|staff|pax)\)?", re.I)


@dataclass
class GridColumns:
    kinds: dict[int, str] = field(default_factory=dict)  # the kind in each, or ADDITIONAL
    people: dict[int, int] = field(default_factory=dict)  # for a kind's column, the one that has its personnel
    halves: int | None = None  # the paper form's "# of resources" and "# of personnel"
    status: int | None = None
    total: int | None = None


def halves_column(table: Table) -> int | None:
    for column in range(len(table.headings)):
        values = table.values(column)
        if column != table.agency_column and {half_named(value) for value in values} >= {Role.QUANTITY, Role.PEOPLE}:
            return column
    return None


def grid_columns(table: Table, known_kinds: Collection[str], result: ResourceList) -> GridColumns:
    columns = GridColumns(halves=halves_column(table))
    for column, heading in enumerate(table.headings):
        role = heading_role(heading)
        is_known = kind_key_of(heading) in known_kinds
        values = table.values(column)
        if column == table.agency_column:
            result.use_column(column, heading, Role.AGENCY.value)
        elif column == columns.halves:
            result.use_column(column, heading, "which row is resources and which personnel")
        elif not heading and not values:
            continue
        elif not is_known and (role is Role.ADDITIONAL or (is_people_only(heading) and role is not Role.PEOPLE)):
            _use_as_additional(columns, column, heading, result)
        elif is_known:
            _use_as_kind(columns, column, heading, result)
        elif (owner := _kind_staffed_by(heading, columns)) is not None:
            columns.people[owner] = column
            result.use_column(column, heading, f"the personnel of column {column_name(owner)}")
        elif role is Role.TOTAL or (role is Role.PEOPLE and _holds_row_totals(table, column, columns)):
            columns.total = columns.total if "resources" in words_of(heading) else column
            result.skip_column(column, heading, TOTALS)
        elif role is Role.STATUS and columns.status is None:
            columns.status = column
            result.use_column(column, heading, Role.STATUS.value)
        elif _is_kind(heading, values):
            _use_as_kind(columns, column, heading, result)
        elif not values:
            result.skip_column(column, heading, "it is empty")
        elif role in (Role.OTHER, Role.HOME):
            result.skip_column(column, heading, "it is no kind of resource")
        else:
            _ask_about(columns, column, heading, values, result)
    return columns


def _is_kind(heading: str, values: list[str]) -> bool:
    """Any name may be a kind's, if what stands under it is resources/personnel."""
    if not heading or _PEOPLE_OF.fullmatch(heading):
        return False
    has_pairs = any(("/" in value and not CELL.read(value).error) or date_halves(value) for value in values)
    if heading_role(heading) is not None:
        return has_pairs and is_known_kind(heading) and not re.search(r"date|time", heading, re.I)
    return has_pairs or is_known_kind(heading)


def _kind_staffed_by(heading: str, columns: GridColumns) -> int | None:
    """The column "Engines", for one headed "Engine personnel"."""
    match = _PEOPLE_OF.fullmatch(heading[:200])
    if not match:
        return None
    owners = (column for column, kind in columns.kinds.items() if kind == kind_key_of(match[1]))
    return next((column for column in owners if column not in columns.people), None)


def _holds_row_totals(table: Table, column: int, columns: GridColumns) -> bool:
    def people_left_of(line: Line) -> int:
        total = 0
        for other, kind in columns.kinds.items():
            cell = CELL.read(line.at(other)).value
            if cell:
                total += (cell.resources if kind == ADDITIONAL else cell.personnel) or 0
        return total

    return all(number_in(line.at(column)) == people_left_of(line) for line in table.body if line.at(column))


def _use_as_kind(columns: GridColumns, column: int, heading: str, result: ResourceList) -> None:
    name = heading or f"Column {column_name(column)}"
    if kind_key_of(name) in columns.kinds.values():
        answer = result.ask(
            f"repeated column {column}",
            f"{name_column(column, heading)} is the second for that kind.",
            {"a": "Add the two together", "l": LEAVE_OUT},
        )
        if answer == "l":
            result.skip_column(column, heading, "it repeats a kind")
            return
    columns.kinds[column] = result.kind(name)
    kind = editions_name_for(result.kinds[columns.kinds[column]], result.edition)
    result.use_column(column, heading, f"the kind {quoted(kind)}")


def _use_as_additional(columns: GridColumns, column: int, heading: str, result: ResourceList) -> None:
    columns.kinds[column] = ADDITIONAL
    result.use_column(column, heading, result.describe(Role.ADDITIONAL))


def _ask_about(columns: GridColumns, column: int, heading: str, values: list[str], result: ResourceList) -> None:
    choices = {"k": "Take it as a kind of resource", "p": "Take it as additional personnel", "l": LEAVE_OUT}
    if heading_role(heading) is Role.PEOPLE and not columns.kinds:
        likeliest = "p"
    elif heading_role(heading) is None and all(map(is_figure, values)):
        likeliest = "k"
    else:
        likeliest = "l"
    answer = result.ask(
        f"column {column}",
        f"{name_column(column, heading)} starts with {quoted(values[0])}. What it holds is not known.",
        {likeliest: choices[likeliest]} | choices,
    )
    if answer == "k":
        _use_as_kind(columns, column, heading, result)
    elif answer == "p":
        _use_as_additional(columns, column, heading, result)
    else:
        result.skip_column(column, heading, "what it holds is not known")
