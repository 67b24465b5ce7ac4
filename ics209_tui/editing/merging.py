"""Three-way merge of a draft that several people, or a text editor, change at once."""

from __future__ import annotations

from ..form.changing_edition import in_edition
from ..form.conflicts import conflict_list, conflicts
from ..form.keys import KINDS, name_key, rows_in
from ..form.record import CONFLICTS
from ..form.report import LISTS, Report
from ..values.kinds import unused_name


def merge(base: Report, mine: Report, theirs: Report) -> Report:
    """My changes since `base`, laid over theirs. Where both changed a field, mine shows and theirs is kept."""
    # All three must number their blocks alike, or a mark could land on the wrong one.
    edition = theirs.edition if mine.edition is base.edition else mine.edition
    base, mine, theirs = (in_edition(report, edition) for report in (base, mine, theirs))
    merged = theirs.copy()
    disputed = []
    superseded = []
    my_keys = changed_keys(base, mine)
    for key in my_keys:
        if key in LISTS:
            merged[key] = merge_lists(base[key], mine[key], theirs[key])
            continue
        is_field = merged.field_in_any_edition(key) is not None
        both_changed = is_field and theirs[key] not in (base[key], mine[key])
        if both_changed and not mine[key]:
            continue  # clearing a field does not beat filling it
        if both_changed and theirs[key] and mine.read(key).stored != theirs.read(key).stored:
            disputed.append((key, theirs[key]))
            superseded.append((key, base[key]))
        merged[key] = mine[key]
    _restore_rows(merged, editor=mine, edited_keys=my_keys)
    _restore_rows(merged, editor=theirs, edited_keys=changed_keys(base, theirs))
    _keep_kinds_apart(merged)
    earlier = [pair for pair in conflicts(merged) if pair not in superseded]
    _keep_open_conflicts(merged, earlier + disputed)
    return merged


def _keep_open_conflicts(report: Report, pairs: list[tuple[str, str]]) -> None:
    still_open = [(key, other) for key, other in pairs if other != report[key] and exists(report, key)]
    report[CONFLICTS] = conflict_list(still_open)


def _items(text: str) -> list[str]:
    return text.split("\n") if text else []


def merge_lists(base: str, mine: str, theirs: str) -> str:
    """Keeps both sides' additions and removals. Their order stands, unless I have moved something."""
    old_items = _items(base)
    my_items = _items(mine)
    their_items = _items(theirs)
    in_mine = set(my_items)
    removed = set(old_items) - (in_mine & set(their_items))
    kept_by_me = [item for item in old_items if item in in_mine]
    only_appended = my_items[: len(kept_by_me)] == kept_by_me
    in_order = their_items + my_items if only_appended else my_items + their_items
    return "\n".join(item for item in dict.fromkeys(in_order) if item not in removed)


def changed_keys(before: Report, after: Report) -> list[str]:
    if before.values == after.values:
        return []
    changed = [key for key, text in after.values.items() if before.values.get(key) != text]
    cleared = [key for key in before.values if key not in after.values]
    return changed + cleared


def exists(report: Report, key: str) -> bool:
    """Does the report still have the rows that this key lies in?"""
    return all(row in report.items(table) for table, row in rows_in(key))


def _restore_rows(merged: Report, editor: Report, edited_keys: list[str]) -> None:
    """A row that one person deleted while another typed in it comes back whole."""
    typed_in = []
    for key in edited_keys:
        if editor[key]:
            typed_in += rows_in(key)
    for table, row in dict.fromkeys(typed_in):
        if row not in merged.items(table) and row in editor.items(table):
            merged.set_items(table, [*merged.items(table), row])
            for key in editor.row_keys(table, row):
                merged[key] = editor[key]


def _keep_kinds_apart(report: Report) -> None:
    """A kind's name is a TOML key, so no two may share one."""
    taken: set[str] = set()
    for row, name in report.names(KINDS).items():
        unique = unused_name(name, lambda other: other in taken)
        report[name_key(KINDS, row)] = unique
        taken.add(unique)
