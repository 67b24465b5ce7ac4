"""How long a report that was taken down for another post counts: until the post's own for that time comes.

The EOC numbers what it takes down, and the post numbers its own. So times decide as well as numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import timedelta

from .facts import Facts
from .names import Filed
from .standing import Standing

# A call about a report may come some hours after the time that the post itself gives it.
SAME_REPORT_WITHIN = timedelta(hours=6).total_seconds()


def with_taken_down(own: list[Standing], taken: Sequence[Filed], facts: Callable[[Filed], Facts]) -> list[Standing]:
    """How an incident's reports stand, given how the post's own do. The one with the latest facts is last."""
    standings = {standing.sequence: standing for standing in own}
    counted = [standing.counts for standing in own if standing.counts]
    # Of two that were taken down under one number, the later corrects the earlier.
    latest = {filed.sequence: filed for filed in sorted(taken, key=lambda filed: facts(filed).arrival)}
    newer_than_all = []
    for sequence, filed in sorted(latest.items()):
        standing = standings.setdefault(sequence, Standing(sequence))
        is_newest = all(_is_well_after(facts(filed), facts(other)) for other in counted if other.sequence >= sequence)
        is_overtaken = any(_overtakes(facts(other), facts(filed)) for other in counted if other.sequence < sequence)
        if is_overtaken or (standing.counts and not is_newest):
            continue
        standings[sequence] = standing._replace(counts=filed, rivals=(), is_settled=False)
        if is_newest:
            newer_than_all.append(sequence)
    return sorted(standings.values(), key=lambda standing: (standing.sequence in newer_than_all, standing.sequence))


def taken_down_before(first: Filed, copies: Sequence[Filed], facts: Callable[[Filed], Facts]) -> list[Filed]:
    """Those that have lost their numbers to the post's own, but are all that tells of the time before its first."""
    if first.is_taken_down:
        return []
    taken = sorted((filed for filed in copies if filed.is_taken_down), key=lambda filed: facts(filed).arrival)
    latest = {filed.sequence: filed for filed in taken}
    earlier = [filed for filed in latest.values() if _is_well_after(facts(first), facts(filed))]
    return sorted(earlier, key=lambda filed: facts(filed).as_of or 0)


def _is_well_after(one: Facts, other: Facts) -> bool:
    return one.as_of is not None and other.as_of is not None and one.as_of - other.as_of > SAME_REPORT_WITHIN


def _overtakes(own: Facts, taken: Facts) -> bool:
    """Has the post's own report, under a lower number, come since with facts that are no older?"""
    if own.as_of is None or taken.as_of is None or own.as_of < taken.as_of:
        return False
    return not own.arrival or own.arrival > taken.arrival
