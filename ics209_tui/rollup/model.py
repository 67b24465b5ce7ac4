"""What a roll-up holds, whatever its format: an entry for each incident, and their sums."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cached_property
from typing import NamedTuple

from ..figures.measures import LACKING, MEASURES, Measure
from ..figures.record import Figures
from ..figures.wording import real_needs, spell_time
from ..form.editions import EDITIONS, FEMA
from ..form.topics import Topic
from ..form.totals import NOTHING, Total, add
from ..store.incidents.likeness import Likeness

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NO_LIKENESS = Likeness()
_USUAL_WINDOW = timedelta(hours=24)
_COMPLEX = re.compile(r"\bcomplex\b", re.I)
_KEYS_THAT_NAME_A_COMPLEX = ("incident.name", "incident.definition", "incident.description", "incident.complexity")
TIME_FRAMES = {field.key.removeprefix("needs."): field.label for field in FEMA.block(Topic.NEEDS).fields}


def moment_at(timestamp: float, zone: tzinfo) -> datetime:
    """`datetime.fromtimestamp` fails on Windows for a year, however mistyped, before 1970."""
    return (_EPOCH + timedelta(seconds=timestamp)).astimezone(zone)


class Scope(NamedTuple):
    """What was asked for."""

    at: datetime
    zone: tzinfo  # every time is given in this one
    is_replay: bool = False  # `at` was chosen, so reports after it are left out
    since: datetime | None = None
    exercise: bool = False
    include_sensitive: bool = False
    has_changes: bool = True

    @property
    def window_start(self) -> float:
        """An incident whose Final ended before this is over."""
        if self.since:
            return self.since.timestamp()
        return self.at.timestamp() - _USUAL_WINDOW.total_seconds()

    def moment(self, timestamp: float) -> datetime:
        return moment_at(timestamp, self.zone)

    def spell(self, timestamp: float) -> str:
        """A time in the roll-up's zone, without the year if that is the roll-up's own."""
        return spell_time(self.moment(timestamp), this_year=self.at.astimezone(self.zone).year)


class Change(NamedTuple):
    number: int
    estimate: bool = False


_SAME = Change(0)


def needs_of(figures: Figures) -> dict[str, str]:
    """By time frame, without those that only say that there are none."""
    return real_needs(figures.needs)


def block_numbers(figures: Figures, topics: Sequence[str]) -> list[int]:
    edition = EDITIONS.get(figures.edition, FEMA)
    return sorted(edition.number(Topic(topic)) for topic in topics)


@dataclass
class RolledIncident:
    """One incident, by the report that counts."""

    id: str
    figures: Figures
    baseline: Figures | None  # what its changes are against
    due: float | None = None
    overdue: bool = False
    clash: bool = False
    likeness: Likeness = _NO_LIKENESS

    @cached_property
    def name(self) -> str:
        return self.figures.name

    @property
    def is_new(self) -> bool:
        return self.baseline is None

    @property
    def has_reported(self) -> bool:
        """Is there a report after the one that its changes are against?"""
        return self.baseline is None or self.baseline.sequence != self.figures.sequence

    @property
    def is_complex(self) -> bool:
        return any(_COMPLEX.search(self.figures.text(key)) for key in _KEYS_THAT_NAME_A_COMPLEX)

    @cached_property
    def amounts(self) -> dict[str, Total]:
        return self.figures.all_amounts()

    def change(self, measure: Measure) -> Change | None:
        """None unless both reports give the figure, and either both whole or both as "at least". A blank is no zero."""
        return self.changes.get(measure.name)

    @cached_property
    def changes(self) -> dict[str, Change]:
        """By the measure's name."""
        if self.baseline is None:
            return {}
        earlier = self.baseline.amounts
        changes = {}
        for name, members in self.figures.amounts.items():
            now = self.amounts[name]
            is_as_before = members == earlier.get(name)  # most are, and need no second reading
            before = now if is_as_before else self.baseline.amount(MEASURES[name])
            if now.known and before.known and bool(now.lacking) == bool(before.lacking):
                difference = now.number - before.number
                is_estimate = bool(now.estimates or before.estimates)
                changes[name] = Change(difference, estimate=is_estimate) if difference else _SAME
        return changes

    @property
    def percent_change(self) -> float | None:
        now = self.figures.percent
        before = self.baseline.percent if self.baseline else None
        if now is None or before is None:
            return None
        return round(now - before, 6)

    @cached_property
    def sensitive(self) -> list[str]:
        """The topics that are shown though marked, in this report or in the one that its changes give away."""
        earlier = self.baseline.sensitive if self.baseline else ()
        return [topic for topic in dict.fromkeys([*self.figures.sensitive, *earlier]) if self._shows(topic)]

    def _shows(self, topic: str) -> bool:
        return topic not in self.figures.withheld


class Sum(NamedTuple):
    """One measure, over all incidents."""

    total: Total
    change: Change | None  # among the incidents whose two reports can be compared
    uncompared: Total  # the part of the total that has no earlier figure to be compared with
    is_newly_reported: bool  # all of that part is a new incident's, or was blank before
    withheld: int  # how many incidents' terms are
    is_sensitive: bool


def sum_of(entries: Sequence[RolledIncident], measure: Measure, *, unreadable: int = 0) -> Sum:
    """`unreadable` is how many more incidents there are, whose figures nobody can know."""
    name = measure.name
    topic = measure.topic
    amounts = []
    changes = []
    uncompared = []
    withheld = 0
    is_sensitive = False
    for entry in entries:
        amount = entry.amounts[name]
        if amount is NOTHING:
            continue
        amounts.append(amount)
        if change := entry.changes.get(name):
            changes.append(change)
        elif amount.known:
            uncompared.append(entry)
        if topic in entry.figures.withheld:
            withheld += 1
        elif topic in entry.sensitive:
            is_sensitive = True
    if unreadable and amounts:
        amounts.append(LACKING)
    return Sum(
        total=add(amounts),
        change=_added(changes),
        uncompared=add(entry.amounts[name] for entry in uncompared),
        is_newly_reported=all(entry.baseline is None or entry.baseline.amount(measure).blank for entry in uncompared),
        withheld=withheld,
        is_sensitive=is_sensitive,
    )


def _added(changes: list[Change]) -> Change | None:
    if not changes:
        return None
    return Change(sum(change.number for change in changes), estimate=any(change.estimate for change in changes))


class Remark(NamedTuple):
    """Something about one incident that the reader should know, such as a report that does not count."""

    id: str
    name: str
    reason: str  # one word, for programs
    text: str


@dataclass
class Rollup:
    scope: Scope
    entries: list[RolledIncident]  # the late first, then the new
    not_counted: list[Remark]
    clashes: list[Remark]
    ended: int = 0  # incidents whose Final ended before the window
    other_kind: int = 0  # exercises in a roll-up of real incidents, or the reverse
    later: int = 0  # incidents with reports after a replay's time
    unreadable: int = 0

    @cached_property
    def sums(self) -> dict[str, Sum]:
        return {name: sum_of(self.entries, measure, unreadable=self.unreadable) for name, measure in MEASURES.items()}

    @property
    def late(self) -> list[RolledIncident]:
        return [entry for entry in self.entries if entry.overdue]

    @property
    def has_sensitive(self) -> bool:
        return any(entry.sensitive for entry in self.entries)

    @cached_property
    def needs(self) -> dict[str, list[tuple[RolledIncident, str]]]:
        """For every time frame, who needs what."""
        needs: dict[str, list[tuple[RolledIncident, str]]] = {frame: [] for frame in TIME_FRAMES}
        for entry in self.entries:
            for frame, text in needs_of(entry.figures).items():
                needs.setdefault(frame, []).append((entry, text))
        return needs
