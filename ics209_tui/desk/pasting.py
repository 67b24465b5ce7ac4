"""Cells copied from a spreadsheet, laid into a table. What has no cell to go to joins the last one: nothing is lost."""

from __future__ import annotations

from ..form.errors import Ics209Error
from ..form.fields import AGENCIES, KINDS, MOST_ROWS, additional_key, cell_key, field_of, name_key, rows_in
from ..form.merging import unused_name
from ..form.numbers import CELL
from ..form.report import Report, new_row_id
from ..form.spreadsheet import heading_role, split_rows
from ..form.values import fold, squeeze


def cells_of(pasted: str) -> list[list[str]]:
    lines = pasted.rstrip("\n")
    quotes_pair_up = lines.count('"') % 2 == 0
    rows = (
        [cells for _, cells in split_rows(lines, "\t")]
        if quotes_pair_up
        else [row.split("\t") for row in lines.split("\n")]
    )
    return [[squeeze(cell) for cell in row] or [""] for row in rows]


def _tidied(changes: dict[str, str]) -> dict[str, str]:
    return {key: field.kind.read(text).stored if (field := field_of(key)) else text for key, text in changes.items()}


def into_grid(cells: list[list[str]], grid: list[list[str]], key: str) -> dict[str, str]:
    """`grid` holds the keys of a table of fixed size."""
    top = next(y for y, row in enumerate(grid) if key in row)
    left = grid[top].index(key)
    changes: dict[str, str] = {}
    for y, row in enumerate(cells, top):
        keys = grid[min(y, len(grid) - 1)]
        for x, text in enumerate(row, left):
            target = keys[min(x, len(keys) - 1)]
            changes[target] = "; ".join(filter(None, [changes.get(target, ""), text]))
    return _tidied(changes)


def into_resources(cells: list[list[str]], report: Report, key: str) -> dict[str, str]:
    """The table grows to fit. A first row of words, pasted in the agency column, names the kinds."""
    if len(cells) > MOST_ROWS[AGENCIES] + 1 or max(map(len, cells)) > MOST_ROWS[KINDS] + 3:
        raise Ics209Error("That is more rows or columns than the table's limit. Nothing was pasted.")
    kinds, changes = report.names(KINDS), {}

    def kind_named(name: str, *, distinct: bool) -> str:
        known = {fold(named): kind for kind, named in kinds.items()}
        name = unused_name(name, lambda other: fold(other) in known) if distinct else name
        kind = known.get(fold(name)) or new_row_id()
        kinds[kind] = changes[name_key(KINDS, kind)] = kinds.get(kind, name)
        return kind

    (table, row), *_ = rows_in(key)
    if table == KINDS:
        for name in filter(None, (name for line in cells for name in line)):
            kind_named(name, distinct=False)
        return changes
    # A column is a kind's id, "name", "additional", or None for totals, which are computed.
    columns: list[str | None] = ["name", *kinds, "additional"]
    columns = columns[
        [name_key(AGENCIES, row), *(cell_key(row, kind) for kind in kinds), additional_key(row)].index(key) :
    ]
    headings = cells[0][1:]
    if columns[0] == "name" and len(cells) > 1 and any(headings) and all(CELL.read(h).error or not h for h in headings):
        columns = ["name"]
        for heading in headings:
            role = heading_role(heading)
            if role == "total" or (role == "additional" and role not in columns):
                columns.append(None if role == "total" else role)
            else:
                repeated = any(fold(kinds.get(column or "", "")) == fold(heading) for column in columns)
                columns.append(kind_named(heading or "Column", distinct=repeated or not heading))
        cells = [line for line in cells[1:] if heading_role(line[0]) != "total"]
    elif not kinds and max(map(len, cells)) > 2:
        columns = columns[:-1]
    columns += [kind_named("Column", distinct=True) for _ in range(max(map(len, cells), default=0) - len(columns))]
    agencies = report.items(AGENCIES)
    agencies = agencies[agencies.index(row) :] if row in agencies else [row]
    for agency, line in zip(agencies + [new_row_id() for _ in cells], cells, strict=False):
        keys = {"name": name_key(AGENCIES, agency), "additional": additional_key(agency)}
        changes |= {
            keys.get(column) or cell_key(agency, column): text
            for column, text in zip(columns, line, strict=False)
            if column
        }
    return _tidied(changes)
