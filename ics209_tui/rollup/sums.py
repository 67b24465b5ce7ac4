"""Adding the incidents up: each measure's total, and how far it has moved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..figures.measures import LACKING, MEASURES
from ..form.totals import NOTHING, Total, add

if TYPE_CHECKING:
    from .model import RolledIncident


class Change(NamedTuple):
    number: int
    estimate: bool = False


_SAME = Change(0)


def difference(before: Total, after: Total) -> Change:
    if after.number == before.number:
        return _SAME
    return Change(after.number - before.number, estimate=bool(before.estimates or after.estimates))


def changes_between(before: Mapping[str, Total], after: Mapping[str, Total]) -> dict[str, Change]:
    """The change in each figure that both give, either both whole or both as "at least". A blank is no zero."""
    changes = {}
    for name, now in after.items():
        earlier = before.get(name, NOTHING)
        if now.known and earlier.known and bool(now.lacking) == bool(earlier.lacking):
            changes[name] = difference(earlier, now)
    return changes


class Sum(NamedTuple):
    """One measure, over several incidents."""

    total: Total
    change: Change | None  # among the incidents whose two reports can be compared
    uncompared: Total  # the part of the total that has no earlier figure to be compared with
    withheld: int  # how many incidents' terms are
    is_sensitive: bool
    moved: Change | None  # the change, with what was not known before


def sums_of(entries: Sequence[RolledIncident], *, unreadable: int = 0) -> dict[str, Sum]:
    """Each measure's sum, by its name. `unreadable` is how many more incidents there are, of unknown figures."""
    terms: dict[str, list[Total]] = defaultdict(list)
    changes: dict[str, list[Change]] = defaultdict(list)
    uncompared: dict[str, list[Total]] = defaultdict(list)
    earlier: dict[str, list[Total]] = defaultdict(list)  # what the uncompared were
    withheld: dict[str, int] = defaultdict(int)
    sensitive = set()
    for entry in entries:
        moves = entry.changes_in_totals
        for name, change in moves.items():
            changes[name].append(change)
        for name, term in entry.given_terms.items():
            terms[name].append(term)
            if name not in moves and term.known:
                uncompared[name].append(term)
                earlier[name].append(entry.earlier_terms.get(name, NOTHING))
            if MEASURES[name].topic in entry.figures.withheld:
                withheld[name] += 1
            elif MEASURES[name].topic in entry.sensitive:
                sensitive.add(name)
    sums = {}
    for name in MEASURES:
        unknown = [LACKING] if unreadable and terms[name] else []
        fresh = add(uncompared[name])
        newly_known = [difference(add(earlier[name]), fresh)] if fresh.known else []
        sums[name] = Sum(
            total=add(terms[name] + unknown),
            change=_added(changes[name]),
            uncompared=fresh,
            withheld=withheld[name],
            is_sensitive=name in sensitive,
            moved=_added(changes[name] + newly_known),
        )
    return sums


def _added(changes: list[Change]) -> Change | None:
    if not changes:
        return None
    return Change(sum(change.number for change in changes), estimate=any(change.estimate for change in changes))
