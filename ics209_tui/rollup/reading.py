"""One incident as a roll-up finds it: the report that stands for it, and the one that its changes are against."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ..figures.measures import CASUALTIES, MEASURES, Measure
from ..figures.record import Figures
from ..figures.wording import county_words, noun_of
from ..form.number_lists import name_numbers
from ..form.rhythm import Schedule
from ..form.topics import Topic
from ..store.incidents.counties import are_other_counties, county_key
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library
from ..store.incidents.names import is_revision, is_taken_down
from ..values.zones import ZONE
from .model import Remark, RolledIncident, Scope
from .snapshot import EARLIER, OPEN
from .source import FigureSource
from .tolls import CLEAR_AFTER, Span


class IncidentReading:
    """`issued` has the last issued roll-up's reports, as `Snapshot.by_folder` gives them.

    A closing after the time `closed_by` has not happened yet.
    """

    def __init__(
        self, library: Library, row: IncidentRow, scope: Scope, issued: Mapping[str, tuple[str, str]], closed_by: float
    ) -> None:
        self.row = row
        self.is_damaged = bool(row.damage)
        self._source = FigureSource(library, row)
        self._scope = scope
        self._is_closed_later = row.marks.closed_at > closed_by
        self._released: dict[int, tuple[Figures, Figures]] = {}
        self._issued = [issued[folder] for folder in (row.id, *row.joined) if folder in issued]
        self._limit = scope.at.timestamp() if scope.is_replay else None
        self.has_later_reports = bool(row.counted) and not _is_by(row.counted_as_of[-1], self._limit)
        self._place, self.current = self._last_by(self._limit, before=len(row.counted))
        self._shown = self._source.of(row.shown_file) if self.current is None or row.has_draft else None
        self.known = self.current or self._shown  # None if nothing of it can be read

    # Which reports

    def _last_by(self, limit: float | None, *, before: int) -> tuple[int, Figures | None]:
        """The last report before that place among those that count which is not after that time, and its place."""
        for place in reversed(range(before)):
            if _is_by(self.row.counted_as_of[place], limit):
                if figures := self._source.of(self.row.counted[place]):
                    return place, figures
                self.is_damaged = True
        return -1, None

    @property
    def file(self) -> str:
        """The key of the current report's file."""
        return self._source.key_of(self.row.counted[self._place])

    @cached_property
    def previous(self) -> Figures | None:
        """The report before the current one."""
        return self._of_its_kind(self._last_by(None, before=self._place)[1]) if self._scope.has_changes else None

    def _of_its_kind(self, earlier: Figures | None) -> Figures | None:
        assert self.current
        return earlier if earlier and earlier.exercise == self.current.exercise else None

    @cached_property
    def issued(self) -> list[tuple[Figures, str]]:
        """Its report in the last issued roll-up, and how it stood. Incidents that were joined since have one each."""
        found = []
        for file, stood in self._issued:
            if figures := self._source.of_key(file):
                found.append((figures, stood))
        return sorted(found, key=lambda pair: pair[0].as_of or 0, reverse=True)

    @cached_property
    def baseline(self) -> Figures | None:
        """What its changes are against. With no news, that is the current report itself. None if it is new."""
        scope = self._scope
        if self.current is None or not scope.has_changes:
            return None
        if scope.issued and (self.issued or not self._issued):  # a report that has gone leaves only the time to go by
            return self.issued[0][0] if self.issued else None
        since = scope.window_start
        as_of = self.row.counted_as_of[self._place]
        if scope.since is None and (as_of is None or as_of > since):
            return self.previous
        place, earlier = self._last_by(since, before=self._place + 1)
        if earlier := self._of_its_kind(earlier):
            return self._source.as_it_stood(self.row.counted[place], earlier, at=since, until=self._limit)
        return None

    # Whether it is open

    @cached_property
    def is_closed(self) -> bool:
        return bool(self.current and not self.current.is_final and self._is_closed_after(self.current))

    def _is_closed_after(self, figures: Figures) -> bool:
        marks = self.row.marks
        return not self._is_closed_later and marks.closes(figures.sequence, figures.as_of)

    @cached_property
    def span(self) -> Span:
        """It opened at its start, unless that was long before its first report."""
        assert self.current
        at = self._scope.at.timestamp()
        first = next((time for time in self.row.counted_as_of if time is not None), at)
        start = self.current.numbers.get("incident.start", first)
        opened = min(max(start, first - CLEAR_AFTER), first)
        if self.is_closed:
            return Span(opened, ended=min(self.row.marks.closed_at, at))
        if self.current.is_final:
            return Span(opened, ended=self.current.period_end or self.current.as_of or at)
        return Span(opened, ended=None)

    def _was_closed_at(self, earlier: Figures) -> bool:
        """Was it closed already, while that report was its last? If it is closed still, that may be the news."""
        if not self._is_closed_after(earlier):
            return False
        is_news = self._scope.window_start < self.row.marks.closed_at <= self._scope.at.timestamp()
        return not (self.is_closed and is_news)

    def stood_before(self) -> list[tuple[Figures, bool]]:
        """Each report of it that was in the totals before, and whether the incident was open."""
        if self.issued:
            return [(self.released(figures), stood == OPEN) for figures, stood in self.issued if stood != EARLIER]
        if baseline := self.baseline:
            return [(self.released(baseline), not baseline.is_final and not self._was_closed_at(baseline))]
        return []

    def _due(self, current: Figures, schedule: Schedule) -> float | None:
        if self.span.ended is not None:
            return None
        if not self.has_later_reports and not self.row.is_closed:
            return self.row.due_at  # the board's, which heeds the period of a draft
        start = current.numbers.get("incident.period_from")
        return schedule.due(
            self.row.ends[: self._place + 1],
            ZONE.read(self.row.zone).value,
            update_from=None if current.is_initial else start,
            ahead_from=start if current.looks_ahead else None,
        )

    # What the roll-up holds of it

    def released(self, figures: Figures) -> Figures:
        """The figures as this roll-up may show them. A name that its draft marks is sensitive in every report."""
        if id(figures) not in self._released:
            hides_name = self._shown is not None and Topic.NAME in self._shown.sensitive
            shown = figures.marked([Topic.NAME]) if hides_name else figures
            if not self._scope.include_sensitive:
                shown = shown.for_release()
            self._released[id(figures)] = (figures, shown)  # kept, so that its id is not used again
        return self._released[id(figures)][1]

    @cached_property
    def name(self) -> str:
        """With its county, where another's has its name. What a draft marks as sensitive is not given away."""
        assert self.known
        figures = self.released(self.known.marked(self._shown.sensitive) if self._shown else self.known)
        if not self.row.is_told_apart or Topic.NAME in figures.withheld:
            return figures.name
        county = county_words(figures.text("location.county"), figures.text("location.state"))
        return f"{figures.name} ({county or self.row.id})"

    def entry(self, schedule: Schedule) -> RolledIncident:
        current = self.current
        assert current
        due = self._due(current, schedule)
        figures = self.released(current)
        baseline = self.baseline
        was_closed = baseline is not None and self._is_closed_after(baseline)
        ended_at = None if Topic.PERIOD in figures.withheld else self.span.ended
        return RolledIncident(
            id=self.row.id,
            figures=figures,
            baseline=baseline and self.released(baseline),
            label=self.name,
            due=None if Topic.PERIOD in figures.withheld else due,
            overdue=due is not None and due < self._scope.at.timestamp(),
            clash=current.sequence in self.row.clashes,
            likeness=self.row.shown.likeness,
            is_open=self.span.ended is None,
            ended_at=self.row.marks.closed_at if self.is_closed else ended_at,
            is_closed=self.is_closed,
            is_reopened=was_closed and self.span.ended is None,
            is_taken_down=is_taken_down(self.row.counted[self._place]),
            remark=self.row.marks.remark,
            stood_before=self.stood_before(),
            previous=self.previous and self.released(self.previous),
            is_stale_first=self._scope.since is None and self.previous is None and baseline == current,
        )

    def remark(self, reason: str, text: str) -> Remark:
        return Remark(self.row.id, self.name if self.known else f"Incident {self.row.id}", reason, text)

    def clashes(self) -> Iterator[Remark]:
        """Until somebody chooses, a clash over its latest report says what the other side would bring."""
        assert self.current
        for sequence in self.row.clashes:
            if sequence <= self.current.sequence:
                text = f"two posts filed different reports as number {sequence}, and only one is used"
                for rival in self.rivals if sequence == self.current.sequence else ():
                    text += _how_it_differs(self.released(rival), self.released(self.current))
                yield self.remark("clash", text)

    @cached_property
    def rivals(self) -> list[Figures]:
        """The reports that clash with the current one, unless somebody has chosen."""
        assert self.current
        return self._source.rivals(self.current.sequence) if self.current.sequence in self.row.unsettled else []

    def is_out_of_order(self) -> bool:
        """Does a report with a lower number end later than the current one, at a time that has come?"""
        end = self.current.period_end if self.current else None
        if end is None:
            return False
        return any(end < (other or end) <= self._scope.at.timestamp() for other in self.row.ends[: self._place])

    def _older_corrected(self) -> Iterator[int]:
        """The numbers of its earlier reports that have been corrected since the time that changes are from."""
        since = self._scope.window_start
        for file in self.row.counted[: self._place] if self.baseline else ():
            figures = self._source.of(file) if is_revision(file) else None
            if figures is None:
                continue
            before = self._source.as_it_stood(file, figures, at=since, until=self._limit)
            if before is not figures and not self._only_releases(figures, before):
                yield figures.sequence

    def _only_releases(self, revision: Figures, before: Figures) -> bool:
        """Does it change no figure but the dead that were pending, whom the current report counts too?"""
        current = self.current
        assert current
        changed = [one for one in MEASURES.values() if revision.amount(one) != before.amount(one)]
        return bool(changed) and all(
            one.name in before.pending and current.amount(one).number >= revision.amount(one).number for one in changed
        )

    def not_counted(self) -> Iterator[Remark]:
        row = self.row
        if corrected := list(self._older_corrected()):
            what = name_numbers(corrected, "report")
            yield self.remark("corrected", f"a correction has come to {what}, but the totals go by a later report")
        if row.has_draft:
            text = "its newer draft, not yet submitted" if row.counted else "only a draft, not yet submitted"
            yield self.remark("draft", text)
        for sequence in row.received_drafts:
            yield self.remark("draft", f"report {sequence}, received as a draft")
        for sequence in row.unverified:
            yield self.remark("unverified", f"report {sequence}, an unverified copy")
        if self.is_damaged:
            yield self.remark("damaged", "its files are damaged or altered, so a report may be missing")


def _how_it_differs(rival: Figures, used: Figures) -> str:
    """Such as "; another is of Lane County, and gives fatalities 2"; "" if its county and casualties are the same."""
    facts = []
    counties = [(one.text("location.county"), one.text("location.state")) for one in (rival, used)]
    if are_other_counties(county_key(*counties[0]), county_key(*counties[1])):
        facts.append(f"is of {county_words(*counties[0])}")
    more = [measure for measure in CASUALTIES if rival.amount(measure).number > used.amount(measure).number]
    if casualties := casualty_words(rival, more):
        facts.append(f"gives {casualties}")
    return f"; another {', and '.join(facts)}" if facts else ""


def casualty_words(figures: Figures, measures: Sequence[Measure] = CASUALTIES) -> str:
    """Such as "fatalities 2, injured or ill 5". Any that is sensitive is left out, since nothing here can mark it."""
    figures = figures.for_release()
    given = [measure for measure in measures if figures.amount(measure).number]
    return ", ".join(f"{noun_of(measure)} {figures.amount(measure)}" for measure in given)


def _is_by(as_of: float | None, limit: float | None) -> bool:
    """A report with no time at all cannot be placed, and is taken to be early enough."""
    return as_of is None or limit is None or as_of <= limit
