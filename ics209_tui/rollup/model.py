"""What a roll-up holds, whatever its format: an entry for each incident, and their sums."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from functools import cached_property
from typing import NamedTuple

from ..figures.measures import LACKING, MEASURES, NOW, Measure
from ..figures.record import COMPLEX_KEYS, Figures
from ..figures.wording import real_needs, spell_time
from ..form.editions import EDITIONS, FEMA
from ..form.rhythm import moment_at
from ..form.topics import Topic
from ..form.totals import NOTHING, Total, add
from ..store.incidents.likeness import Likeness
from ..store.incidents.taken_down import SAME_REPORT_WITHIN
from .snapshot import Snapshot
from .sums import Change, Sum, changes_between, difference, sums_of

_NO_LIKENESS = Likeness()
_NO_SNAPSHOT = Snapshot(0, {})
_NO_AMOUNTS = dict.fromkeys(MEASURES, NOTHING)
_STANDING = frozenset(name for name, measure in MEASURES.items() if measure.is_standing)
_USUAL_WINDOW = timedelta(hours=24)
_COMPLEX = re.compile(r"\bcomplex\b", re.I)
TIME_FRAMES = {field.key.removeprefix("needs."): field.label for field in FEMA.block(Topic.NEEDS).fields}


class Scope(NamedTuple):
    """What was asked for."""

    at: datetime
    zone: tzinfo  # every time is given in this one
    is_replay: bool = False  # `at` was chosen, so reports after it are left out
    since: datetime | None = None
    exercise: bool = False
    include_sensitive: bool = False
    has_changes: bool = True
    start: datetime | None = None  # of the totals to date; with none, they begin when the board was last clear
    issued: Snapshot | None = None  # the roll-up that changes are against, whose time `since` then is

    @property
    def window_start(self) -> float:
        """What a report told before this time is no news, and a Final that ended before it has no paragraph."""
        if self.since:
            return self.since.timestamp()
        return self.at.timestamp() - _USUAL_WINDOW.total_seconds()

    def moment(self, timestamp: float) -> datetime:
        return moment_at(timestamp, self.zone)

    def spell(self, timestamp: float) -> str:
        """A time in the roll-up's zone, without the year if that is the roll-up's own."""
        return spell_time(self.moment(timestamp), this_year=self.at.astimezone(self.zone).year)


def block_numbers(figures: Figures, topics: Sequence[str]) -> list[int]:
    edition = EDITIONS.get(figures.edition, FEMA)
    return sorted(edition.number(Topic(topic)) for topic in topics)


def _tolls_in(amounts: dict[str, Total]) -> dict[str, Total]:
    return {name: amount for name, amount in amounts.items() if name not in _STANDING}


@dataclass(eq=False)
class RolledIncident:
    """One incident, by the report that counts. Its figures are by the measure's name."""

    id: str
    figures: Figures
    baseline: Figures | None  # what its changes are against
    label: str = ""  # its name, told from its namesakes'
    due: float | None = None
    overdue: bool = False
    clash: bool = False
    likeness: Likeness = _NO_LIKENESS
    is_open: bool = True
    ended_at: float | None = None
    is_closed: bool = False  # by the EOC, with no Final
    is_reopened: bool = False  # by this report, after the EOC closed it
    is_taken_down: bool = False
    remark: str = ""  # the EOC's
    part_of: str = ""  # the name of the complex through which it counts
    members: list[RolledIncident] = field(default_factory=list)  # those that count through it
    previous: Figures | None = None  # the report before this one
    is_stale_first: bool = False  # it has no previous report to give a change from, and is too old to be new
    # What stood for it in the totals before: each report, a member's too, and whether its incident was open.
    stood_before: list[tuple[Figures, bool]] = field(default_factory=list)
    asked_now: Sequence[str] = ()  # the counts of people of which other incidents say how many are out now

    @property
    def name(self) -> str:
        return self.label or self.figures.name

    @property
    def is_new(self) -> bool:
        return self.baseline is None

    @cached_property
    def has_reported(self) -> bool:
        """Is its report news? A later one is, and so is a revision."""
        return self.baseline is not self.figures and self.baseline != self.figures

    @property
    def is_corrected(self) -> bool:
        """Are its changes against an earlier revision, or another copy, of this very report?"""
        before, now = self.baseline, self.figures
        if not self.has_reported or before is None or before.sequence != now.sequence:
            return False
        # A post's own first report has the number of the one that it phoned in, which may be days older.
        is_later = before.as_of is not None and (now.as_of or 0) - before.as_of > SAME_REPORT_WITHIN
        return now.revision > before.revision or not is_later

    @property
    def is_released(self) -> bool:
        """Does its report give the count of dead that was pending?"""
        were_pending = self.baseline.pending if self.baseline and not self.figures.pending else ()
        return bool(were_pending) and all(self.amounts[name].known for name in were_pending)

    @property
    def corrects_figures(self) -> bool:
        """A revision that only releases a pending count puts nothing right."""
        if not (self.is_corrected and self.is_released):
            return self.is_corrected
        return any(change.number for change in self.changes.values())

    @property
    def just_joined(self) -> list[RolledIncident]:
        """Its members that counted by themselves before."""
        return [member for member in self.members if any(one in self.stood_before for one in member.stood_before)]

    @cached_property
    def is_complex(self) -> bool:
        return bool(self.members) or any(_COMPLEX.search(self.figures.text(key)) for key in COMPLEX_KEYS)

    # Its own figures

    @cached_property
    def _given(self) -> dict[str, Total]:
        return self.figures.given_amounts()

    @cached_property
    def _given_before(self) -> dict[str, Total]:
        if self.baseline is self.figures:
            return self._given
        return self.baseline.given_amounts() if self.baseline else {}

    @cached_property
    def amounts(self) -> dict[str, Total]:
        """What its report says, for every measure."""
        return _NO_AMOUNTS | self._given

    @cached_property
    def changes(self) -> dict[str, Change]:
        return changes_between(self._given_before, self._given)

    def change(self, measure: Measure) -> Change | None:
        return None if self.is_stale_first else self.changes.get(measure.name)

    @property
    def compared_with(self) -> Figures | None:
        return None if self.is_stale_first else self.baseline

    @property
    def percent_change(self) -> float | None:
        now = self.figures.percent
        before = self.compared_with.percent if self.compared_with else None
        if now is None or before is None:
            return None
        return round(now - before, 6)

    @cached_property
    def sensitive(self) -> list[str]:
        """The topics that are shown though marked, in this report or in those that its changes give away."""
        reports = [self.figures, self.baseline, self.previous, *(figures for figures, _ in self.stood_before)]
        topics = [topic for figures in reports if figures for topic in figures.sensitive]
        return [topic for topic in dict.fromkeys(topics) if topic not in self.figures.withheld]

    # What it puts in the totals

    @cached_property
    def given_terms(self) -> dict[str, Total]:
        """Its terms that are not blank. Once it has ended, only its tolls are."""
        if self.part_of:
            return {}
        given = self._given | dict.fromkeys(self.left_to_members, LACKING) if self.members else self._given
        if not self.is_open:
            return _tolls_in(given)
        untold = {}
        for name in self.asked_now:
            to_date = self._given.get(name, NOTHING)
            if NOW[name].name not in self._given and (to_date.number or to_date.lacking):
                untold[NOW[name].name] = LACKING
        return given | untold if untold else given

    @cached_property
    def left_to_members(self) -> list[str]:
        """The counts that a complex leaves blank, though a member had reported some."""
        names = [name for name, measure in MEASURES.items() if measure.is_count] if self.members else []
        blank = [name for name in names if name not in self._given and (self.is_open or name not in _STANDING)]
        return [name for name in blank if self.of_members(name).number]

    def of_members(self, name: str) -> Total:
        """What its members last reported. One that has ended has no standing figure."""
        return add(member.amounts[name] for member in self.members if member.is_open or name not in _STANDING)

    @cached_property
    def terms(self) -> dict[str, Total]:
        """What it adds to each total, for every measure."""
        return _NO_AMOUNTS | self.given_terms

    @cached_property
    def earlier_terms(self) -> dict[str, Total]:
        """What it added before, with its members that then counted by themselves. Blanks are left out."""
        terms: dict[str, Total] = {}
        for figures, was_open in self.stood_before:
            given = self._given_before if figures is self.baseline else figures.given_amounts()
            if not was_open:
                given = _tolls_in(given)
            terms = terms | {name: add([terms.get(name, NOTHING), given[name]]) for name in given} if terms else given
        return terms

    @cached_property
    def changes_in_totals(self) -> dict[str, Change]:
        """How it moves each total. When it ends, its standing figures leave them."""
        before = self.earlier_terms
        if before is self._given_before and self.given_terms is self._given:
            return self.changes
        changes = changes_between(before, self.given_terms)
        if not self.is_open:
            for name in _STANDING & before.keys():
                if before[name].known:
                    changes[name] = difference(before[name], NOTHING)
        return changes

    @cached_property
    def moved(self) -> dict[str, Change]:
        """How far it has moved each total as printed: its changes, and each figure that was not known before."""
        moved = dict(self.changes_in_totals)
        for name, term in self.given_terms.items():
            if term.known and name not in moved:
                moved[name] = difference(self.earlier_terms.get(name, NOTHING), term)
        return moved


class Subtotal(NamedTuple):
    """The incidents of one name in several counties, and their sums."""

    name: str
    entries: list[RolledIncident]
    sums: dict[str, Sum]


class Remark(NamedTuple):
    """Something about one incident that the reader should know, such as a report that does not count."""

    id: str
    name: str
    reason: str  # one word, for programs
    text: str


@dataclass
class Rollup:
    scope: Scope
    entries: list[RolledIncident] = field(default_factory=list)  # those with a paragraph: the late first, then the new
    ended_entries: list[RolledIncident] = field(default_factory=list)  # those that are only in the tolls
    members: list[RolledIncident] = field(default_factory=list)  # those that count only through a complex
    missing: list[Remark] = field(default_factory=list)  # all that the totals are known to lack, in whole sentences
    not_counted: list[Remark] = field(default_factory=list)
    clashes: list[Remark] = field(default_factory=list)
    tolls_from: float | None = None  # when the totals to date begin; None if the board is clear
    snapshot: Snapshot = _NO_SNAPSHOT  # what an issued roll-up keeps, for the next to be compared with
    earlier: int = 0  # incidents that ended before the totals begin
    other_kind: int = 0  # exercises in a roll-up of real incidents, or the reverse
    later: int = 0  # incidents with reports after a replay's time
    unreadable: int = 0

    @property
    def counted(self) -> list[RolledIncident]:
        """The incidents that are in the totals."""
        return self.entries + self.ended_entries

    @property
    def ended(self) -> int:
        """How many incidents have ended and have no paragraph, whether or not they are in the totals."""
        return len(self.ended_entries) + self.earlier

    @cached_property
    def sums(self) -> dict[str, Sum]:
        return sums_of(self.counted, unreadable=self.unreadable)

    @cached_property
    def subtotals(self) -> list[Subtotal]:
        namesakes: dict[str, list[RolledIncident]] = {}
        for entry in self.counted:
            if entry.name != entry.figures.name:
                namesakes.setdefault(entry.likeness.name, []).append(entry)
        groups = [group for _, group in sorted(namesakes.items()) if len(group) > 1]
        return [Subtotal(group[0].figures.name, group, sums_of(group)) for group in groups]

    @property
    def late(self) -> list[RolledIncident]:
        return [entry for entry in self.entries if entry.overdue]

    @property
    def has_sensitive(self) -> bool:
        return any(entry.sensitive for entry in self.counted + self.members)

    @cached_property
    def needs(self) -> dict[str, list[tuple[RolledIncident, str]]]:
        """For every time frame, who needs what."""
        needs: dict[str, list[tuple[RolledIncident, str]]] = {frame: [] for frame in TIME_FRAMES}
        for entry in self.entries:
            for frame, text in real_needs(entry.figures.needs).items():
                needs.setdefault(frame, []).append((entry, text))
        return needs
