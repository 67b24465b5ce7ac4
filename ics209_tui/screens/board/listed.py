"""The board's list: what it knows of each incident, which of them fit the filter, and in what order."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from ...figures.measures import ACRES, PERSONNEL, Measure
from ...figures.record import Figures
from ...figures.wording import real_needs
from ...rollup.lateness import seconds_late
from ...store.incidents.index import IncidentRow
from ...values.kinds import unaccented
from ...values.states import states_in
from . import signing

_SEARCHED_KEYS = (
    "incident.definition",
    "location.state",
    "location.county",
    "location.city",
    "location.description",
)


class Listed:
    """One incident. What it costs anything to work out waits until it is wanted."""

    def __init__(self, summary: IncidentRow) -> None:
        self.summary = summary
        self.id = summary.id

    @cached_property
    def figures(self) -> Figures | None:
        """Of the report that its row shows."""
        return self.summary.shown.figures

    @property
    def state(self) -> str:
        summary = self.summary
        if summary.unsettled:
            return "CLASH"
        if summary.unverified:
            return "UNVERIFIED"
        if not summary.received:
            return summary.state
        if summary.state == "closed":
            return summary.state
        if summary.state == "submitted" and summary.shown.taken_down:
            return "taken down"
        if summary.state == "submitted":
            return "from PDF" if summary.shown.from_pdf else "received"
        return f"rx {summary.state}"

    @cached_property
    def names(self) -> str:
        return unaccented(f"{self.summary.label} {self.summary.number} {self.id}")

    @cached_property
    def other_words(self) -> str:
        """Its state, kind, places and needs."""
        summary = self.summary
        words = [self.state, summary.state, *signing.marks(summary)]
        if summary.received:
            words.append("rx received")
        if summary.exercise:
            words.append("exercise")
        if figures := self.figures:
            words += [figures.text(key) for key in _SEARCHED_KEYS]
            words += [state.name for state in states_in(figures.text("location.state"))]
            words += real_needs(figures.needs).values()
        return unaccented(" ".join(words))

    def fits(self, word: str, now: datetime) -> bool:
        if word in self.names or word in self.other_words:
            return True
        return "late".startswith(word) and seconds_late(self.summary, now) > 0

    def number(self, measure: Measure) -> int | None:
        amount = self.figures.amount(measure) if self.figures else None
        return amount.number if amount and amount.known else None


class Column(NamedTuple):
    heading: str
    menu_letter: str
    label: str
    value: Callable[[Listed], Any]  # None goes last, whichever way the list runs
    starts_descending: bool = False


COLUMNS = (
    Column("Incident", "i", "Incident's name", lambda listed: listed.names),
    Column("Size", "s", "Size, as acres", lambda listed: listed.number(ACRES), starts_descending=True),
    Column("%", "c", "Percent contained or completed", lambda listed: listed.figures and listed.figures.percent),
    Column("Pers.", "p", "Personnel", lambda listed: listed.number(PERSONNEL), starts_descending=True),
    Column("State", "t", "State of its report", lambda listed: listed.state.lower()),
    Column("Due", "d", "When its next report is due", lambda listed: listed.summary.due_at),
)


class Order(NamedTuple):
    column: Column
    descending: bool


class Listing:
    def __init__(self) -> None:
        self.all: list[Listed] = []
        self.order: Order | None = None  # with none: the late first, then the most lately changed, then the ended
        self._summaries: list[IncidentRow] | None = None
        self._shown: list[Listed] = []
        self._shown_for: object = None

    def update(self, summaries: list[IncidentRow]) -> None:
        if summaries is self._summaries:
            return
        self._summaries = summaries
        known = {listed.id: listed for listed in self.all}
        self.all = []
        for summary in summaries:
            listed = known.get(summary.id)
            self.all.append(listed if listed and listed.summary == summary else Listed(summary))
        self._shown_for = None

    def sort_by(self, column: Column | None) -> None:
        """The same column again turns the list over."""
        if column is None:
            self.order = None
        elif self.order and self.order.column is column:
            self.order = Order(column, descending=not self.order.descending)
        else:
            self.order = Order(column, descending=column.starts_descending)

    def shown(self, typed: str, now: datetime) -> list[Listed]:
        asked = (typed, self.order, now.replace(second=0, microsecond=0))
        if asked != self._shown_for:
            self._shown_for = asked
            words = unaccented(typed).split()
            fitting = [listed for listed in self.all if all(listed.fits(word, now) for word in words)]
            self._shown = self._sorted(fitting, words, now)
        return self._shown

    def _sorted(self, fitting: list[Listed], words: list[str], now: datetime) -> list[Listed]:
        if self.order:
            value = self.order.column.value
            with_value = [listed for listed in fitting if value(listed) is not None]
            without = [listed for listed in fitting if value(listed) is None]
            fitting = sorted(with_value, key=value, reverse=self.order.descending) + without
        else:
            fitting.sort(key=lambda listed: listed.summary.state in ("final", "closed", "discarded"))
            fitting.sort(key=lambda listed: -seconds_late(listed.summary, now))
        if words:  # a name typed blind must find that incident, and not one whose place or needs mention it
            fitting.sort(key=lambda listed: not all(word in listed.names for word in words))
        return fitting
