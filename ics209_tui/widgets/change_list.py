"""What changed between two reports, as rows."""

from __future__ import annotations

from ..figures.changes import Change
from .canvas import Row, paragraph, width_of, wrapped

_INDENT = 4
_BLANK = "(blank)"


def change_rows(changes: list[Change], width: int) -> list[Row]:
    rows = []
    after_news = False
    for change in changes:
        if after_news and not change.is_news:
            rows.append(Row(" Administration", "strong"))
        after_news = change.is_news
        rows += _rows(change, width)
    return rows or [Row(" Nothing changed.")]


def _rows(change: Change, width: int) -> list[Row]:
    label = f"{change.block or '':>2} {change.label}:"
    old, new = _in_one_line(change)
    line = old + new
    if "\n" not in line and width_of(f" {label} {line}") < width:
        return [Row(f" {label} ", "quiet").add(old).add(new, "strong")]
    rows = paragraph(label, width, "quiet")
    if change.stands_alone or change.this_period or change.difference is not None:
        return rows + paragraph(line, width, indent=_INDENT)
    if added := _added(change):
        return rows + _labelled("added: ", added, width)
    rows += _labelled("now: ", change.after or _BLANK, width)
    return rows + _labelled("was: ", change.before or _BLANK, width, "quiet")


def _labelled(label: str, text: str, width: int, style: str = "") -> list[Row]:
    """Later rows stand under the text, so that on a terminal with no dim, none of the old is taken for news."""
    margin = _INDENT + len(label)
    first, *more = wrapped(text, width - margin - 1)
    return [Row(" " * _INDENT).add(label + first, style), *(Row(" " * margin).add(line, style) for line in more)]


def _in_one_line(change: Change) -> tuple[str, str]:
    """What leads up to the news, and the news."""
    if change.stands_alone:
        return "", change.after
    old = f"{change.before or _BLANK} -> "
    new = change.after or _BLANK
    if change.this_period:
        if change.before == change.after:
            old = "still "
        return old, f"{new}; {change.this_period} this period"
    if change.difference:
        return old, f"{new} ({change.difference.normalize():+,f})"
    return old, new


def _added(change: Change) -> str:
    """The lines or sentences that follow the old text, if that is kept whole."""
    if not change.before or not change.after.startswith(change.before):
        return ""
    rest = change.after.removeprefix(change.before)
    starts_afresh = rest.startswith("\n") or (change.before.endswith(".") and rest.startswith(" "))
    return rest.strip() if starts_afresh else ""
