"""Files hold no row ids, so rows that are read again get theirs back by their content."""

from __future__ import annotations

from typing import NamedTuple

from ..form.conflicts import conflict_list, conflicts
from ..form.keys import ROW_NAMES, rows_in
from ..form.record import CONFLICTS
from ..form.report import Report


class _Row(NamedTuple):
    position: int
    name: str
    cells: list[str]  # those that are filled


def _same_name_and_place(new: _Row, old: _Row) -> bool:
    return new.name == old.name and new.position == old.position


def _same_name(new: _Row, old: _Row) -> bool:
    return new.name == old.name


def _same_cells(new: _Row, old: _Row) -> bool:
    if not new.cells:
        return not old.cells and new.position == old.position
    return new.cells == old.cells


def _name_still_being_typed(new: _Row, old: _Row) -> bool:
    one_starts_the_other = new.name.startswith(old.name) or old.name.startswith(new.name)
    return one_starts_the_other and new.position == old.position


_LIKENESSES = (_same_name_and_place, _same_name, _same_cells, _name_still_being_typed)  # the surest first


def match_rows(fresh: Report, known: Report) -> dict[str, str]:
    """For rows just read from a file, the ids that they had before."""
    matches: dict[str, str] = {}
    for table in ROW_NAMES:
        new_rows = _rows(fresh, table)
        old_rows = _rows(known, table)
        for alike in _LIKENESSES:
            for new_id, new_row in list(new_rows.items()):
                candidates = (old_id for old_id, old_row in old_rows.items() if alike(new_row, old_row))
                if match := next(candidates, None):
                    matches[new_id] = match
                    del new_rows[new_id]
                    del old_rows[match]
    return matches


def _rows(report: Report, table: str) -> dict[str, _Row]:
    rows = {}
    for position, (row_id, name) in enumerate(report.names(table).items()):
        _name_key, *cell_keys = report.row_keys(table, row_id)
        cells = [report[key] for key in cell_keys if report[key]]
        rows[row_id] = _Row(position=position, name=name, cells=cells)
    return rows


def with_row_ids(report: Report, ids: dict[str, str]) -> Report:
    """A copy whose rows have those ids in place of their own."""

    def renamed(key: str) -> str:
        for _table, row in rows_in(key):
            key = key.replace(f"[{row}]", f"[{ids.get(row, row)}]")
        return key

    result = Report({renamed(key): text for key, text in report.values.items()}, report.strays)
    for table in ROW_NAMES:
        result.set_items(table, (ids.get(row, row) for row in report.items(table)))
    result[CONFLICTS] = conflict_list((renamed(key), value) for key, value in conflicts(report))
    return result
