"""Three-way merge of a draft that several people, or a text editor, change at once."""

from __future__ import annotations

import json
from collections.abc import Callable

from .fields import KINDS, ROW_NAMES, field_of, name_key, rows_in
from .report import LISTS, Report

CONFLICTS = "record.conflicts"


def conflicts(report: Report) -> list[tuple[str, str]]:
    """Each field that two people changed, with the value that is not showing."""
    return [(key, value) for key, value in map(json.loads, report.items(CONFLICTS))]


def conflict_list(pairs: list[tuple[str, str]]) -> str:
    return "\n".join(dict.fromkeys(json.dumps(pair) for pair in pairs))


def merge_lists(base: str, mine: str, theirs: str) -> str:
    """Keeps both sides' additions and removals. Their order stands, unless I have moved something."""
    old, ours, others = (text.split("\n") if text else [] for text in (base, mine, theirs))
    gone = set(old) - (set(ours) & set(others))
    in_old, in_ours = set(old), set(ours)
    kept = [item for item in old if item in in_ours]
    only_appended = ours[: len(kept)] == kept
    first, second = (others, ours) if only_appended else (ours, others)
    return "\n".join(item for item in dict.fromkeys(first + second) if item not in gone or item not in in_old)


def merge(base: Report, mine: Report, theirs: Report) -> Report:
    """My changes since `base`, laid over theirs. Where both changed a field, mine shows and theirs is kept."""
    merged = theirs.copy()
    disputed, superseded = [], []
    my_keys = changed_keys(base, mine)
    for key in my_keys:
        if key in LISTS:
            merged[key] = merge_lists(base[key], mine[key], theirs[key])
            continue
        both_changed = theirs[key] not in (base[key], mine[key]) and field_of(key) is not None
        if both_changed and not mine[key]:
            continue  # clearing a field does not beat filling it
        if both_changed and theirs[key] and mine.read(key).stored != theirs.read(key).stored:
            disputed.append((key, theirs[key]))
            superseded.append((key, base[key]))
        merged[key] = mine[key]
    _restore_rows(merged, mine, my_keys)
    _restore_rows(merged, theirs, changed_keys(base, theirs))
    _keep_kinds_apart(merged)
    pairs = [pair for pair in conflicts(merged) if pair not in superseded] + disputed
    merged[CONFLICTS] = conflict_list(
        [pair for pair in pairs if pair[1] != merged[pair[0]] and exists(merged, pair[0])]
    )
    return merged


def changed_keys(before: Report, after: Report) -> list[str]:
    if before.values == after.values:
        return []
    changed = [key for key, text in after.values.items() if before.values.get(key) != text]
    return changed + [key for key in before.values if key not in after.values]


def exists(report: Report, key: str) -> bool:
    return all(row in report.items(table) for table, row in rows_in(key))


def _restore_rows(merged: Report, editor: Report, edited_keys: list[str]) -> None:
    """A row that one person deleted while another typed in it comes back whole."""
    for table, row in dict.fromkeys(row for key in edited_keys if editor[key] for row in rows_in(key)):
        if row not in merged.items(table) and row in editor.items(table):
            merged.set_items(table, [*merged.items(table), row])
            for key in editor.row_keys(table, row):
                merged[key] = editor[key]


def _keep_kinds_apart(report: Report) -> None:
    """A kind's name is a TOML key, so no two may share one."""
    taken: set[str] = set()
    for row, name in report.names(KINDS).items():
        report[name_key(KINDS, row)] = unique = unused_name(name, taken.__contains__)
        taken.add(unique)


def unused_name(name: str, is_taken: Callable[[str], bool]) -> str:
    unique, copy = name, 1
    while is_taken(unique):
        copy += 1
        unique = f"{name} ({copy})"
    return unique


def match_rows(fresh: Report, known: Report) -> dict[str, str]:
    """For rows just read from a file, the ids that they had before. Files hold no ids, so this goes by content."""
    matches: dict[str, str] = {}
    for table in ROW_NAMES:
        new, old = _row_facts(fresh, table), _row_facts(known, table)
        for alike in _LIKENESS:
            for row, facts in list(new.items()):
                match = next((other for other, theirs in old.items() if alike(facts, theirs)), None)
                if match:
                    matches[row] = match
                    del new[row], old[match]
    return matches


_Facts = tuple[int, str, list[str]]  # position, name, filled cells
_LIKENESS: tuple[Callable[[_Facts, _Facts], bool], ...] = (
    lambda new, old: new[:2] == old[:2],
    lambda new, old: new[1] == old[1],
    lambda new, old: new[2] == old[2] and (bool(new[2]) or new[0] == old[0]),
    lambda new, old: new[0] == old[0] and (new[1].startswith(old[1]) or old[1].startswith(new[1])),
)


def _row_facts(report: Report, table: str) -> dict[str, _Facts]:
    return {
        row: (index, name, [report[key] for key in report.row_keys(table, row)[1:] if report[key]])
        for index, (row, name) in enumerate(report.names(table).items())
    }


def with_row_ids(report: Report, ids: dict[str, str]) -> Report:
    def renamed(key: str) -> str:
        for _table, row in rows_in(key):
            key = key.replace(f"[{row}]", f"[{ids.get(row, row)}]")
        return key

    result = Report({renamed(key): text for key, text in report.values.items()}, report.strays)
    for table in ROW_NAMES:
        result.set_items(table, (ids.get(row, row) for row in report.items(table)))
    result[CONFLICTS] = conflict_list([(renamed(key), value) for key, value in conflicts(report)])
    return result
