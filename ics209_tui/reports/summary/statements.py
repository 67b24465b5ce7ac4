"""All that a summary could say about a report, sentence by sentence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ...figures import wording
from ...form.keys import ACTIVE
from ...form.report import Report
from ...form.topics import Topic
from ...form.totals import personnel_total
from ...values.kinds import NOT_APPLICABLE, fold, is_not_applicable
from ...values.patterns import compile_on_use
from ..corrections import corrected_report, corrections
from ..naming import time_told_of
from ..wire.envelope import TAKEN_DOWN, header_of, origin_of
from .counts import people, structures
from .fitting import Fact, Rank, Statement, Wording
from .progress import progress
from .shortening import beginnings, on_one_line, shortened
from .source import Source

# For a text that may be shortened, the length up to which it has each rank.
_NAME_LENGTHS = {Rank.SHORT_NAME: 13, Rank.NAME: 32, Rank.LONG_NAME: 80}
_NEED_LENGTHS = {Rank.FIRST_NEED: 30, Rank.MORE_NEEDS: 120, Rank.LAST_NEEDS: 300}
_EVENT_LENGTHS = {Rank.FIRST_EVENTS: 70, Rank.MORE_EVENTS: 200, Rank.LAST_EVENTS: 700}
_MAX_PLACE_NAME = 40
_MAX_DESCRIPTION = 90
_MOST_CORRECTIONS = 6
_BULLET = compile_on_use(r"^[-*•] +(?![0-9]+ ?deg)")
_MEASURES = {
    "evacuation_in_progress": "evacuation in progress",
    "planning_evacuation": "planning for evacuation",
    "shelter_in_place_in_progress": "shelter-in-place in progress",
    "repopulation_in_progress": "repopulation in progress",
}
# What a reader would miss, and might take for none.
_WITHHELD_NAMES = {
    Topic.SIZE: "size",
    Topic.PERCENT: "percentage",
    Topic.PUBLIC: "public status",
    Topic.RESPONDERS: "responder status",
    Topic.DAMAGE: "damage",
    Topic.THREAT_MANAGEMENT: "protective measures",
    Topic.NEEDS: "needs",
    Topic.EVENTS: "events",
    Topic.AGENCIES: "resources",
    Topic.COST_TO_DATE: "cost",
}


def _fact(name: str, rank: Rank, text: str) -> Fact:
    """One that has a single wording, or none if `text` is blank."""
    return Fact(name, [Wording(rank, text)] if text else [])


def _growing(name: str, text: str, lengths: Mapping[Rank, int]) -> Fact:
    """A text, from its first few words to all of it. Its shortest beginning always has the first rank."""
    longest = max(lengths.values())
    choices = list(beginnings(text, longest))
    if text and not choices:
        choices = [shortened(text, _MAX_DESCRIPTION)]
    wordings: list[Wording] = []
    for step, beginning in enumerate(choices):
        ranks = [rank for rank, length in lengths.items() if len(beginning) <= length or step == 0]
        rank = ranks[0] if ranks else max(lengths)
        if wordings:
            rank = max(rank, wordings[-1].rank)  # the whole text can be shorter than a beginning with its dots
        wordings.append(Wording(rank, beginning, step))
    return Fact(name, wordings)


class Statements:
    def __init__(self, report: Report, previous: Report | None, revised: Report | None, *, in_ascii: bool) -> None:
        self.source = Source(report, previous, in_ascii=in_ascii)
        self.report = self.source.report
        self.edition = report.edition
        self.revised = corrected_report(report, revised, previous)

    def in_reading_order(self) -> list[Statement]:
        return [
            self.marks(),
            self.incident(),
            self.which_report(),
            self.corrections(),
            self.progress(),
            *self.people("public", "Public"),
            *self.people("responders", "Responders"),
            self.measures(),
            self.structures(),
            self.withheld(),
            self.need(),
            self.behavior(),
            self.events(),
            self.effort(),
        ]

    def most_important_first(self) -> list[Statement]:
        """For one short message, which may be read no further than its start."""
        return [
            self.marks(),
            self.incident(),
            *self.people_briefly("public", ""),
            *self.people_briefly("responders", "Responders"),
            self.corrections(),
            self.progress(),
            self.need(),
            self.measures(),
            self.structures(),
            self.withheld(),
            self.behavior(),
            self.events(),
            self.effort(),
            self.which_report(),
        ]

    # What it is

    def marks(self) -> Statement:
        report = self.report
        facts = [_fact("", Rank.MARKS, flag) for flag in header_of(report).flags()]
        withheld = report.withheld
        if report.sensitive - withheld:
            fuller = f"SENSITIVE, {wording.NOT_FOR_RELEASE}"
            facts.append(Fact("", [Wording(Rank.MARKS, wording.NOT_FOR_RELEASE), Wording(Rank.VERSION, fuller)]))
            if withheld:
                facts.append(_fact("", Rank.FULLER_MARKS, "PARTS WITHHELD"))
        elif withheld:
            fuller = "SENSITIVE PARTS WITHHELD"
            facts.append(Fact("", [Wording(Rank.MARKS, "SENSITIVE"), Wording(Rank.FULLER_MARKS, fuller)]))
        if report.taken_down:
            whole = " ".join(self.source.fit_to_show(origin_of(report)))
            facts.append(Fact("", [Wording(Rank.FULLER_MARKS, TAKEN_DOWN), Wording(Rank.VERSION, whole)]))
        elif report.record.from_pdf:
            facts.append(_fact("", Rank.VERSION, "read from a PDF with no check code"))
        return Statement(facts)

    def incident(self) -> Statement:
        name = " ".join(self.source.lines("incident.name")) or self.report.title
        names = [Wording(rank, shortened(name, length)) for rank, length in _NAME_LENGTHS.items()]
        kind = self.source.words("incident.definition", _MAX_PLACE_NAME)
        if kind and not _says_its_kind(name, kind) and not is_not_applicable(kind):
            names.append(Wording(Rank.KIND_OF_INCIDENT, f"{names[-1].text} ({kind})"))
        return Statement([Fact("the name", names), *self.place()], is_ours=False)

    def place(self) -> list[Fact]:
        city = self.place_name("location.city")
        state = self.place_name("location.state")
        county = self.place_name("location.county")
        description = self.source.words("location.description", _MAX_DESCRIPTION).removesuffix(".")
        named = wording.place_words(city, county, state)
        if not (city or county):
            return [_fact("the place", Rank.PLACE, ", ".join(words for words in (description, state) if words))]
        wordings = [Wording(Rank.PLACE, named)]
        if description:
            wordings.append(Wording(Rank.SHORT_LOCATION, f"{named}: {description}"))
        return [Fact("the place", wordings)]

    def place_name(self, key: str) -> str:
        name = self.source.words(key, _MAX_PLACE_NAME)
        return "" if is_not_applicable(name) else name

    def which_report(self) -> Statement:
        report = self.report
        version = self.source.figure("incident.version")
        number = self.source.words("incident.report_number", _MAX_PLACE_NAME)
        if report.value("incident.version") == "update":
            title = f"{version} {number}"
        else:
            title = f"{version} report {number}" if version or number else ""
        facts = [_fact("", Rank.FULLER_MARKS if report.is_final else Rank.VERSION, title.strip())]
        if telling := time_told_of(report):
            lead, key = telling
            facts.append(_fact("the time", Rank.TIME, f"{lead} {report.spelled(key)}"))
            start = report.value("incident.start")
            if report.is_final and start and (seconds := (report.value(key) - start).total_seconds()) > 0:
                facts.append(_fact("", Rank.CHANGE, f"{wording.spell_span(seconds)} after it began"))
        return Statement(facts)

    def corrections(self) -> Statement:
        """As many as there is room for, and how many more there are."""
        found = corrections(self.report, self.revised) if self.revised else []
        said = [" ".join(self.source.fit_to_show(words)) for words in found[:_MOST_CORRECTIONS]]
        wordings = []
        for count in range(1, len(said) + 1):
            more = f"; and {len(found) - count} more" if count < len(found) else ""
            rank = Rank.FIRST_CORRECTION if count == 1 else Rank.MORE_CORRECTIONS
            wordings.append(Wording(rank, "; ".join(said[:count]) + more, step=count))
        return Statement([Fact("what it corrects", wordings)], opening="Corrected. ")

    # How bad it is

    def progress(self) -> Statement:
        return Statement(progress(self.source))

    def people(self, table: str, who: str) -> list[Statement]:
        counts = people(self.source, table, say_new=not self.report.is_initial)  # there, all of them are new
        to_date = f"Outcome for {wording.WHOM[table]}: " if self.report.is_final else f"{who}, to date: "
        return [
            Statement(counts.now, opening=f"{who} now: ", between="; "),
            Statement(counts.to_date, opening=to_date),
            Statement(counts.this_period, opening=f"{who}, this period: "),
        ]

    def people_briefly(self, table: str, who: str) -> list[Statement]:
        counts = people(self.source, table, say_new=False)
        opening = f"{who}: " if who else ""
        return [
            Statement(counts.to_date, opening=opening, ending=" in all" if self.report.is_final else " to date"),
            Statement(counts.now, opening=f"{who} now: ".lstrip(), between="; "),
            Statement(counts.this_period, opening=opening, ending=" this period"),
        ]

    def measures(self) -> Statement:
        ticked = self.report.items(ACTIVE)
        measures = [words for box, words in _MEASURES.items() if box in ticked]
        return Statement([_fact("protective measures", Rank.MEASURES, words) for words in measures])

    def structures(self) -> Statement:
        return Statement(structures(self.source), opening="Structures: ")

    def withheld(self) -> Statement:
        """It names a block whatever the block held, and so gives nothing away."""
        withheld = self.report.withheld
        names = [name for topic, name in _WITHHELD_NAMES.items() if self.edition.number(topic) in withheld]
        return Statement([_fact("", Rank.WITHHELD, ", ".join(names))], opening="Withheld: ")

    # What is needed, and what is going on

    def need(self) -> Statement:
        """That of the first time frame that asks for anything."""
        for field in self.edition.block(Topic.NEEDS).fields:
            text = _as_sentences(self.source.lines(field.key))
            if wording.is_no_need(self.report[field.key]) or not text:
                continue
            when = wording.time_frame_words(field.row_label)
            return Statement([_growing("the needs", text, _NEED_LENGTHS)], opening=f"Needed {when}: ")
        return Statement([])

    def behavior(self) -> Statement:
        behavior = self.source.words("summary.behavior", _MAX_PLACE_NAME)
        signs = self.source.words("summary.characteristics", _MAX_DESCRIPTION).replace(";", ",")
        text = f"{behavior} ({signs})" if behavior and signs else behavior or signs
        return Statement([_fact("the fire's behavior", Rank.BEHAVIOR, text)], opening="Fire behavior: ")

    def events(self) -> Statement:
        text = _as_sentences(self.source.lines("summary.events"))
        return Statement([_growing("the events", text, _EVENT_LENGTHS)], opening="Events: ")

    def effort(self) -> Statement:
        personnel = wording.personnel_words(personnel_total(self.report))
        cost = self.source.figure("outlook.cost_to_date")
        spent = f"estimated cost to date {cost}" if cost not in ("", NOT_APPLICABLE) else ""
        facts = [_fact("personnel", Rank.PERSONNEL, personnel), _fact("the cost", Rank.COST, spent)]
        if self.report.is_final and self.report.value("outlook.final_cost") is not None:
            facts.append(_fact("", Rank.COST, f"projected final cost {self.report.spelled('outlook.final_cost')}"))
        return Statement(facts)


def _as_sentences(lines: Iterable[str]) -> str:
    return on_one_line([_BULLET.sub("", line) for line in lines])


def _says_its_kind(name: str, kind: str) -> bool:
    """As "Pine Fire" does for a wildfire."""
    return fold(kind) in fold(name) or fold(kind).endswith(fold(name).rpartition(" ")[2])
