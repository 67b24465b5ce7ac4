"""What a list changes in a report: it merges into the table, or replaces it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.conflicts import conflict_list, conflicts
from ..form.findings import plural
from ..form.keys import AGENCIES, KINDS, MAX_ROWS, additional_key, cell_key, name_key, new_row_id, rows_in
from ..form.record import CONFLICTS
from ..form.report import Report
from ..form.totals import personnel_total
from .account import ADDITIONAL, ResourceList
from .kinds import editions_name_for, kind_key_of
from .words import name_key_of


class Outcome(NamedTuple):
    changes: dict[str, str]
    after: Report
    summary: str  # such as "2 agencies updated, 1 added, personnel 105 to 112"
    losses: list[str]  # a sentence for each sort of thing that was in the table and is no longer


def _row_ids(report: Report, table: str, names: dict[str, str], key_of: Callable[[str], str]) -> dict[str, str]:
    """The table's rows by the form in which they are matched, and a new one for each name that it lacks."""
    rows: dict[str, str] = {}
    for row, name in report.names(table).items():
        if name:
            rows.setdefault(key_of(name), row)
    return {key: new_row_id() for key in names} | rows


def _as_the_edition_names_them(report: Report, names: dict[str, str]) -> dict[str, str]:
    """Unless the list has both spellings, which then stay apart."""
    renamed = dict(names)
    for key, name in names.items():
        own_name = editions_name_for(name, report.edition)
        is_listed_apart = kind_key_of(own_name) != key and kind_key_of(own_name) in names
        if not is_listed_apart:
            renamed[key] = own_name
    return renamed


def _kind_ids(report: Report, names: dict[str, str]) -> dict[str, str]:
    """As `_row_ids`, but a kind that was listed by its code finds the column that bears its name."""
    rows = _row_ids(report, KINDS, names, kind_key_of)
    columns = set(report.items(KINDS))
    for key, name in names.items():
        if rows[key] not in columns:
            rows[key] = rows.get(kind_key_of(name), rows[key])
    return rows


def _cell_values(found: ResourceList, agencies: dict[str, str], kinds: dict[str, str]) -> dict[str, str]:
    values = {}
    for (agency, kind), text in found.cells.items():
        if agency in agencies and kind == ADDITIONAL:
            values[additional_key(agencies[agency])] = text
        elif agency in agencies and kind in kinds:
            values[cell_key(agencies[agency], kinds[kind])] = text
    return values


def named_cells(report: Report, found: ResourceList) -> set[str]:
    """The keys of the cells that a merge would fill or clear."""
    agencies = _row_ids(report, AGENCIES, found.agencies, name_key_of)
    return set(_cell_values(found, agencies, _kind_ids(report, _as_the_edition_names_them(report, found.kinds))))


def merged(report: Report, found: ResourceList) -> Outcome:
    """An agency or a kind whose resources have all left loses its place, which would read as missing figures."""
    agencies = _row_ids(report, AGENCIES, found.agencies, name_key_of)
    kind_names = _as_the_edition_names_them(report, found.kinds)
    kinds = _kind_ids(report, kind_names)
    changes = _cell_values(found, agencies, kinds)
    for table, names, rows in ((AGENCIES, found.agencies, agencies), (KINDS, kind_names, kinds)):
        order = report.items(table)
        added = {rows[key]: name for key, name in names.items() if rows[key] not in order}
        if len(order) + len(added) > MAX_ROWS[table]:
            raise Ics209Error(f"That would be more than {MAX_ROWS[table]:,} entries, which is the limit.")
        changes[table] = "\n".join([*order, *added])
        changes |= {name_key(table, row): name for row, name in added.items()}
    cleared = [f"{report.label(key)} (was {report[key]})" for key, text in changes.items() if report[key] and not text]

    def drop_if_empty(table: str, row: str, keys: list[str]) -> None:
        if not any(changes.get(key, report[key]) for key in keys):
            changes[table] = "\n".join(other for other in changes[table].split("\n") if other != row)
            changes[name_key(table, row)] = ""

    for agency in (found.named_agencies - set(found.agencies)) & set(agencies):
        drop_if_empty(AGENCIES, agencies[agency], report.row_keys(AGENCIES, agencies[agency])[1:])
    for kind in ({kind for _, kind in found.cells} - set(found.kinds)) & set(kinds):
        drop_if_empty(KINDS, kinds[kind], [cell_key(row, kinds[kind]) for row in report.items(AGENCIES)])
    return _outcome(report, changes, [f"Cleared: {'; '.join(cleared)}."] if cleared else [])


def replaced(report: Report, found: ResourceList) -> Outcome:
    """A row that stays keeps its id, so that what someone else types in it meanwhile still has its place."""
    agencies = _row_ids(report, AGENCIES, found.agencies, name_key_of)
    kind_names = _as_the_edition_names_them(report, found.kinds)
    kinds = _kind_ids(report, kind_names)
    agencies = {key: agencies[key] for key in found.agencies}
    kinds = {key: kinds[key] for key in found.kinds}
    changes = {key: "" for key in report.values if key.startswith((AGENCIES, KINDS))}
    changes |= _cell_values(found, agencies, kinds)
    losses = []
    for table, names, rows in ((AGENCIES, found.agencies, agencies), (KINDS, kind_names, kinds)):
        changes[table] = "\n".join(rows.values())
        changes |= {name_key(table, rows[key]): name for key, name in names.items()}
        staying = set(rows.values())
        removed = [name or "(no name)" for row, name in report.names(table).items() if row not in staying]
        if removed:
            losses.append(f"{'Agencies' if table == AGENCIES else 'Kinds'} removed: {'; '.join(removed)}.")
    return _outcome(report, changes, losses)


def _outcome(report: Report, values: dict[str, str], losses: list[str]) -> Outcome:
    changes = {key: text for key, text in values.items() if text != report[key]}
    unsettled = [pair for pair in conflicts(report) if pair[0] not in values]
    if len(unsettled) != len(conflicts(report)):
        changes[CONFLICTS] = conflict_list(unsettled)
    after = report.copy()
    for key, text in changes.items():
        after[key] = text
    return Outcome(changes=changes, after=after, summary=_summary(report, after, changes), losses=losses)


def _summary(before: Report, after: Report, changes: dict[str, str]) -> str:
    old, new = set(before.items(AGENCIES)), set(after.items(AGENCIES))
    touched = {row for key in changes for table, row in rows_in(key) if table == AGENCIES}
    parts: list[str] = []
    for rows, verb in ((touched & old & new, "updated"), (new - old, "added"), (old - new, "removed")):
        if rows and parts:
            parts.append(f"{len(rows):,} {verb}")
        elif rows:
            parts.append(f"{len(rows):,} {'agency' if len(rows) == 1 else 'agencies'} {verb}")
    if new_kinds := set(after.items(KINDS)) - set(before.items(KINDS)):
        parts.append(plural(len(new_kinds), "new kind"))
    was = str(personnel_total(before)) or "0"
    now = str(personnel_total(after)) or "0"
    people = f"personnel still {now}" if was == now else f"personnel {was} to {now}"
    return ", ".join([*(parts or ["No figure changed"]), people])
