"""The arithmetic of a row that has `now`: what typing one of its three counts proposes for the other two."""

from __future__ import annotations

from typing import NamedTuple

from ..form.now import now_key
from ..form.report import Report
from ..values.kinds import NOT_APPLICABLE
from ..values.numbers import COUNT, Count, count_reading


class RowCounts(NamedTuple):
    """The three cells of a row, or their keys. A count is in its stored spelling."""

    now: str = ""
    period: str = ""
    to_date: str = ""


def row_keys(report: Report, key: str) -> RowCounts | None:
    """The keys of the row that this one lies in; None if that row has no `now`."""
    now = now_key(report, key)
    if not now:
        return None
    row = now.removesuffix("now")
    return RowCounts(now=now, period=row + "period", to_date=row + "to_date")


def counts_in(report: Report, keys: RowCounts) -> RowCounts:
    return RowCounts._make(report.read(key).stored for key in keys)


def _count(text: str) -> Count | None:
    """A blank or N/A counts nobody. None is a count that is unknown or unreadable."""
    if text in ("", NOT_APPLICABLE):
        return Count(0)
    count: Count | None = COUNT.read(text).value
    return count


def _plus(start: str, more: str) -> str:
    """The sum; `start` itself if there is nothing to add, or either is no number."""
    before = _count(start)
    added: Count | None = COUNT.read(more).value
    if before is None or added is None:
        return start
    return count_reading(Count(before.number + added.number, estimate=before.estimate or added.estimate)).stored


def _rise(last: RowCounts, now: str) -> str:
    """How many more there are now than last time; "" if there are not more."""
    before = _count(last.now or last.to_date)
    after: Count | None = COUNT.read(now).value
    if before is None or after is None or after.number <= before.number:
        return ""
    return count_reading(Count(after.number - before.number, estimate=before.estimate or after.estimate)).stored


def proposed(typed: RowCounts, last: RowCounts | None) -> RowCounts:
    """The whole row, given the cells that were typed. `last` is the previous report's row; None on an Initial."""
    if last is None:
        period = typed.period or typed.to_date or typed.now
        return RowCounts(now=typed.now or period, period=period, to_date=typed.to_date or period)
    period = typed.period or _rise(last, typed.now)
    # Where the last report gave only a total, nobody has said how many of those are still out.
    is_now_known = bool(last.now) or _count(last.to_date) == Count(0)
    return RowCounts(
        now=typed.now or (_plus(last.now, period) if is_now_known else ""),
        period=period,
        to_date=typed.to_date or _plus(last.to_date, period),
    )


def following(
    cells: RowCounts, column: str, *, was: str, typed_columns: set[str], last: RowCounts | None
) -> dict[str, str]:
    """What the other cells become, by column, now that `column` has been changed from `was`.

    A cell follows only while it is blank or holds what was proposed for it. Any other value is someone's own.
    """
    own = {name: getattr(cells, name) for name in typed_columns - {column}}
    before = proposed(RowCounts(**own, **{column: was}), last)
    for name in RowCounts._fields:
        is_proposal = getattr(cells, name) in ("", getattr(before, name))
        if name != column and not is_proposal:
            own[name] = getattr(cells, name)
    after = proposed(RowCounts(**own, **{column: getattr(cells, column)}), last)
    return {name: getattr(after, name) for name in RowCounts._fields if name != column and name not in own}
