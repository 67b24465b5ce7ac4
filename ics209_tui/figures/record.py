"""One report's figures: reading them from it, withholding some, and packing them for a cache."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from ..form.editions import EDITIONS, FEMA
from ..form.holding import releasable
from ..form.report import Report
from ..form.topics import Topic
from ..form.totals import NOTHING, Total
from ..values.kinds import squeeze
from .measures import LACKING, MEASURES, NOW_NAMES, Measure, amounts_of, has_strike_teams, pending_in
from .unread import unread_in
from .wording import PERIOD_FROM, PERIOD_TO, PREPARED_AT, telling_time

_QUOTE = "'"  # stands for " in packed figures
_ESCAPED_QUOTE = r"\u0027"
_LONGEST_EVENTS = 240
_DECIMALS_OF_A_DEGREE = 5  # about a metre
PLACE_TOPICS = (Topic.POSITION, Topic.NATIONAL_GRID, Topic.UTM)
EVENTS = "summary.events"  # only its opening is kept
FUELS = "summary.fuels"  # only the first is kept
REMARKS = "outlook.remarks"  # kept only where they may tell of a complex
COMPLEX_KEYS = ("incident.name", "incident.definition", "incident.description", "incident.complexity")
_TELLS_OF_A_COMPLEX = re.compile(r"\b(?:complex|merged?|absorbed)\b", re.I)
_LONGEST_REMARKS = 2000
_EARLIEST_PREPARED = timedelta(hours=12).total_seconds()  # before its period starts
# An edition that lacks one of these fields has nothing under its key.
_TEXT_KEYS = (
    "incident.name",
    "incident.number",
    "incident.version",
    "incident.report_number",
    "incident.management",
    "incident.zone",
    "incident.size",
    "incident.definition",
    "incident.description",
    "incident.cause",
    "incident.complexity",
    "location.state",
    "location.county",
    "location.city",
    "location.description",
    "summary.behavior",
    "outlook.completion_date",
)
_NUMBER_KEYS = (
    "incident.percent_contained",
    "incident.percent_completed",
    "incident.percent_perimeter",
    "outlook.final_cost",
)
_TIME_KEYS = ("incident.start", PERIOD_FROM, PERIOD_TO, PREPARED_AT, "routing.submitted_at")


class Figures(NamedTuple):
    """Plain values only, so that JSON holds them as they are. Blank fields are left out."""

    edition: str
    sequence: int
    revision: int
    exercise: bool
    incomplete: bool
    is_initial: bool
    is_final: bool
    has_strike_teams: bool
    texts: Mapping[str, str]  # by the field's key
    numbers: Mapping[str, float]  # by the field's key; a time is in seconds since 1970
    amounts: Mapping[str, Sequence[int]]  # the members of a Total, by the measure's name
    unread: Mapping[str, str]  # what was typed and is not in an amount, by the measure's name
    position: Sequence[float]  # latitude and longitude, or nothing
    sensitive: Sequence[str]  # topics that are marked, and here
    withheld: Sequence[str]  # topics that are not here
    pending: Sequence[str]  # the names of the measures whose count waits to be cleared

    def text(self, key: str) -> str:
        return self.texts.get(key, "")

    def amount(self, measure: Measure) -> Total:
        if measure.topic in self.withheld and measure.name in _lacking_without(measure.topic):
            return LACKING
        members = self.amounts.get(measure.name)
        return Total(*members) if members else NOTHING

    def given_amounts(self) -> dict[str, Total]:
        """Those that are not blank, by the measure's name. One that is withheld lacks its term."""
        amounts = {name: Total._make(members) for name, members in self.amounts.items()}
        for topic in self.withheld:
            amounts |= _lacking_without(topic)
        return amounts

    @property
    def name(self) -> str:
        if Topic.NAME in self.withheld:
            return "(name withheld)"
        return self.text("incident.name") or "(no name yet)"

    @property
    def percent(self) -> float | None:
        """Contained, or else completed."""
        return self.numbers.get("incident.percent_contained", self.numbers.get("incident.percent_completed"))

    @property
    def needs(self) -> dict[str, str]:
        """By time frame."""
        return {key.removeprefix("needs."): text for key, text in self.texts.items() if key.startswith("needs.")}

    @property
    def period_end(self) -> float | None:
        return self.numbers.get("incident.period_to")

    @property
    def looks_ahead(self) -> bool:
        """Is its period the coming operational one, as in Indiana?"""
        return not EDITIONS.get(self.edition, FEMA).periods_adjoin

    @property
    def as_of(self) -> float | None:
        """The time that the report tells of."""
        return _as_of(self.numbers, looks_ahead=self.looks_ahead)

    def marked(self, topics: Sequence[str]) -> Figures:
        """A copy in which those blocks are sensitive too."""
        more = [topic for topic in topics if topic not in self.sensitive and topic not in self.withheld]
        return self._replace(sensitive=[*self.sensitive, *more]) if more else self

    def for_release(self) -> Figures:
        """A copy with its sensitive blocks withheld."""
        if not self.sensitive:
            return self
        hidden = frozenset(self.sensitive)
        hidden_keys = _keys_of(self.edition, hidden)
        hides_place = any(topic in hidden for topic in PLACE_TOPICS)  # each would give the others away
        return self._replace(
            is_initial=self.is_initial and Topic.VERSION not in hidden,
            is_final=self.is_final and Topic.VERSION not in hidden,
            has_strike_teams=self.has_strike_teams and Topic.AGENCIES not in hidden,
            texts={key: text for key, text in self.texts.items() if key not in hidden_keys},
            numbers={key: number for key, number in self.numbers.items() if key not in hidden_keys},
            amounts={name: total for name, total in self.amounts.items() if MEASURES[name].topic not in hidden},
            unread={name: text for name, text in self.unread.items() if MEASURES[name].topic not in hidden},
            position=() if hides_place else self.position,
            sensitive=(),
            withheld=[*self.withheld, *self.sensitive],
            pending=[name for name in self.pending if MEASURES[name].topic not in hidden],
        )


def _as_of(times: Mapping[str, float], *, looks_ahead: bool) -> float | None:
    """When it was prepared, for a report that is written ahead of its period's end. For any other, that end."""
    prepared = times.get(PREPARED_AT)
    if prepared is not None:
        earliest = times.get(PERIOD_FROM, prepared) - _EARLIEST_PREPARED
        if not earliest <= prepared <= times.get(PERIOD_TO, prepared):  # it is left from another day, or was filed late
            times = {key: time for key, time in times.items() if key != PREPARED_AT}
        elif looks_ahead:
            return prepared
    if telling := telling_time(times, looks_ahead=looks_ahead):
        return times[telling[1]]
    return next((times[key] for key in (PERIOD_TO, "routing.submitted_at", PERIOD_FROM) if key in times), None)


def as_of(report: Report) -> float | None:
    """The time that a report tells of, without the cost of its other figures."""
    return _as_of(_times(report), looks_ahead=not report.edition.periods_adjoin)


@cache
def _lacking_without(topic: str) -> dict[str, Total]:
    """The terms that a withheld block takes from the totals. It may have had no count of who is out now."""
    return {name: LACKING for name, measure in MEASURES.items() if measure.topic == topic and name not in NOW_NAMES}


@lru_cache(maxsize=64)
def _keys_of(edition_name: str, topics: frozenset[str]) -> frozenset[str]:
    edition = EDITIONS.get(edition_name, FEMA)
    return frozenset(field.key for field in edition.fields if field.topic in topics)


def figures_of(report: Report) -> Figures:
    """The figures of a report or a draft. What it holds back is in none of them."""
    report = releasable(report)
    withheld = report.edition.with_whole_table(report.withheld)
    sensitive = report.edition.with_whole_table(report.sensitive) - withheld
    return Figures(
        edition=report.edition.name,
        sequence=report.sequence,
        revision=report.revision,
        exercise=report.exercise,
        incomplete=report.record.incomplete,
        is_initial=report.is_initial,
        is_final=report.is_final,
        has_strike_teams=has_strike_teams(report),
        texts=_texts(report),
        numbers=_numbers(report),
        amounts=amounts_of(report),
        unread=unread_in(report),
        position=_position(report),
        sensitive=_topics(report, sensitive),
        withheld=_topics(report, withheld),
        pending=pending_in(report),
    )


def _topics(report: Report, blocks: Collection[int]) -> list[str]:
    return [report.edition.numbered(number).topic for number in sorted(blocks)]


def _texts(report: Report) -> dict[str, str]:
    texts = {EVENTS: _opening(report[EVENTS])}
    for key in _TEXT_KEYS:
        if report.edition.field(key):
            texts[key] = squeeze(report.spelled(key))
    if not texts["incident.zone"] and (period_end := report.value("incident.period_to")):
        texts["incident.zone"] = period_end.tzname()
    if report.edition.field(FUELS) and (fuels := report.read(FUELS).stored):
        texts[FUELS] = fuels.partition("\n")[0]
    for field in report.edition.block(Topic.NEEDS).fields:
        texts[field.key] = report.spelled(field.key)
    if any(_TELLS_OF_A_COMPLEX.search(report[key]) for key in (*COMPLEX_KEYS, REMARKS)):
        texts[REMARKS] = squeeze(report[REMARKS])[:_LONGEST_REMARKS]
    return {key: text for key, text in texts.items() if text}


def _opening(narrative: str) -> str:
    """As much as fits, in whole sentences if it can be. "[...]" shows that there is more."""
    text = squeeze(narrative)
    if len(text) <= _LONGEST_EVENTS:
        return text
    cut = text.rfind(". ", _LONGEST_EVENTS // 2, _LONGEST_EVENTS) + 1
    if cut == 0:
        cut = max(text.rfind(" ", 0, _LONGEST_EVENTS), 0)
    return f"{text[:cut]} [...]".lstrip()


def _numbers(report: Report) -> dict[str, float]:
    numbers = {}
    for key in _NUMBER_KEYS:
        if report.edition.field(key) and (number := report.value(key)) is not None:
            numbers[key] = float(number)
    return numbers | _times(report)


def _times(report: Report) -> dict[str, float]:
    return {key: moment.timestamp() for key in _TIME_KEYS if (moment := report.value(key))}


def _position(report: Report) -> list[float]:
    latitude = report.value("location.latitude")
    longitude = report.value("location.longitude")
    if latitude and longitude:  # the usual case, without the cost of reading the grids
        degrees = [latitude.degrees, longitude.degrees]
    elif places := list(report.places().values()):
        degrees = [places[0].latitude, places[0].longitude]
    else:
        return []
    return [round(angle, _DECIMALS_OF_A_DEGREE) for angle in degrees]


def packed_figures(report: Report) -> str:
    """One line of ASCII. A cache keeps it as it is, and it costs nothing more until it is unpacked."""
    as_json = json.dumps(figures_of(report), separators=(",", ":"))
    # A cache is JSON too, and one with no quotation marks to escape loads quicker.
    return as_json.replace(_QUOTE, _ESCAPED_QUOTE).replace('"', _QUOTE)


def unpacked(packed: str) -> Figures | None:
    """The figures that were packed; None for a file that gave none."""
    return Figures(*json.loads(packed.replace(_QUOTE, '"'))) if packed else None
