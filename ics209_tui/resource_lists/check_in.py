"""A check-in list, such as an ICS 211: one row a resource or a person, summed by agency and kind."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..values.kinds import UNKNOWN
from ..values.numbers import COUNT
from .account import ADDITIONAL, Group, ListChoice, ResourceList, quoted
from .columns import POSITION, Layout, Meaning
from .crews import size_of_crew
from .grouping import Grouping
from .guessing import hints
from .kinds import (
    grade_in,
    grade_of,
    has_identifier,
    is_equipment,
    is_overhead,
    is_people_only,
    kind_in_name,
    kind_key_of,
    number_and_kind,
    several_kinds,
    spelled_out,
    without_grade,
    without_identifier,
)
from .presence import Presence, of_one_day
from .rows import Entry, agency_of
from .sheets import Line
from .strike_teams import kind_counted
from .sums import added_counts, halves_of, number_in
from .words import DITTO, is_blank, is_figure, name_key_of, words_of

OVERHEAD = "Overhead"
KIND_OPTIONS = {"resource": "Count it as a kind of resource", "people": "Count its people as additional personnel"}
_POSITION_CODE = re.compile(r"[A-Z]{3}[A-Z1-5]")  # such as MEDL
_PEOPLE = (Meaning.PEOPLE, Meaning.PEOPLE_EACH)


class _Figures(NamedTuple):
    """A row's counts, in their tidy spelling. One that the row does not give is ""."""

    number: str
    people: str
    additional: str


class CheckInList:
    def __init__(self, layout: Layout, result: ResourceList) -> None:
        self.layout = layout
        self.result = result
        self.is_of_persons = bool(layout.all(Meaning.PERSON))
        self._away: dict[int, str] = {}  # why, by the row's number
        self._numbers_in_kinds: dict[int, str] = {}  # by the row's number
        self._kind_above = ""

    def read(self, entries: list[Entry]) -> None:
        result = self.result
        result.shape = "a list of people" if self.is_of_persons else "a check-in list"
        above = ""
        for entry in entries:
            entry.kind = self._without_number(entry.line, self._kind_written(entry, above))
            above = entry.kind or above
        for entry in entries:
            if entry.kind:
                result.add(
                    name_key_of(entry.agency), ADDITIONAL if is_people_only(entry.kind) else kind_key_of(entry.kind)
                )
            if self.is_of_persons:
                result.add(name_key_of(entry.agency), ADDITIONAL)
        entries = of_one_day(entries, self.layout, result)
        presence = Presence(entries, self.layout, result)
        self._away = {entry.line.number: why for entry in entries if (why := presence.why_away(entry))}
        for resource in Grouping(self.layout, result).resources(entries, away=self._away):
            if resource.is_crew:
                self._count_crew(resource.rows)
            else:
                self._count_with_members(resource.rows[0], resource.rows[1:])
        gives_people = self.layout.all(*_PEOPLE) or any(column.has_pairs for column in self.layout.all(Meaning.NUMBER))
        if not gives_people and not self.is_of_persons:
            result.warnings.append("No column gives personnel, so the cells count resources only.")

    # Kinds

    def _kind_written(self, entry: Entry, above: str) -> str:
        """The kind with its type, from whichever columns hold them. Empty if the row names none."""
        meanings = (Meaning.KIND, Meaning.TYPE, Meaning.CATEGORY)
        kind, written_type, category = (self.layout.text(entry.line, meaning) for meaning in meanings)
        kind = above if kind.lower() in DITTO else spelled_out(kind)
        grade = grade_of(written_type)
        if is_overhead(category) or is_overhead(kind):
            return OVERHEAD
        if written_type and not grade:
            other = spelled_out(written_type)
            if not kind or kind_key_of(kind) in kind_key_of(other) or words_of(kind) in ("equipment", "aircraft"):
                return other
            return kind if kind_key_of(other) in kind_key_of(kind) else f"{kind} ({other})"
        if not kind and not self.layout.all(Meaning.KIND):
            name = self.layout.text(entry.line, Meaning.NAME)
            named = "" if category and has_identifier(name) else kind_in_name(name)
            kind = named or spelled_out(category) or entry.kind_heading or without_identifier(name) or name
        if not kind or not grade or grade_in(kind).startswith(grade):
            return kind
        if grade_in(kind):
            doubt = f"Row {entry.line.number} has the kind {quoted(kind)}, but the type {grade}."
            options = {"kind": "Where they differ, go by the kind", "type": "Go by the type"}
            if self.result.ask("two types", doubt, options) == "kind":
                return kind
        return f"Type {grade} {without_grade(kind)}"

    def _without_number(self, line: Line, written: str) -> str:
        number, kind = number_and_kind(written)
        shown = written if number or not kind else self.layout.text(line, Meaning.NAME)  # such as "HMMWV x6"
        number = number_and_kind(shown)[0]
        if not number or self.layout.text(line, Meaning.NUMBER) or self._several_kinds(line):
            return written
        doubt = f"Row {line.number} has {quoted(shown)}. Is the {number} a number of resources?"
        options = {"number": "Take such a figure as the number", "name": "It is part of the name"}
        if self.result.ask("number in kind", doubt, options) == "name":
            return written
        self._numbers_in_kinds[line.number] = number
        return kind

    def _several_kinds(self, line: Line) -> list[tuple[str, str]]:
        text = self.layout.text(line, Meaning.KIND, Meaning.TYPE) or self.layout.text(line, Meaning.NAME)
        if not (kinds := several_kinds(text)):
            return []
        doubt = f"Row {line.number} has {quoted(text)}. Are those several kinds?"
        options = {"several": "Count each kind, and the row's people as additional", "one": "It is one resource"}
        return kinds if self.result.ask("several kinds", doubt, options) == "several" else []

    def _kind_of(self, entry: Entry) -> str:
        """What the row counts as: a kind, or OVERHEAD. Empty if it is to be left out."""
        if self.is_of_persons:
            return OVERHEAD
        kind = entry.kind or self._kind_asked(entry.line)
        self._kind_above = kind or self._kind_above
        if not kind or is_overhead(kind):
            return kind and OVERHEAD
        if is_equipment(kind):
            return kind
        is_overhead_request = re.match(r"O-?[0-9]", self.layout.text(entry.line, Meaning.REQUEST), re.I)
        is_position = is_people_only(kind) or any(column.says(POSITION) for column in self.layout.all(Meaning.KIND))
        likeliest = "people" if is_position or is_overhead_request else "resource"
        doubt = ""
        if is_overhead_request and not is_position and (self._people_on(entry) or 0) > 1:
            likeliest, doubt = "resource", f"Row {entry.line.number} has an overhead request, but several people."
        elif likeliest == "resource" and _POSITION_CODE.fullmatch(kind) and self._people_on(entry) == 1:
            likeliest, doubt = "people", f"Row {entry.line.number} has one person as {quoted(kind)}. Is it a position?"
        elif likeliest == "resource" and self._has_people_alone(entry):
            likeliest, doubt = "people", f"Row {entry.line.number} has people as {quoted(kind)}, and no number."
        answer = self.result.choose(
            ListChoice(Group.KIND, kind_key_of(kind), kind, KIND_OPTIONS, likeliest, doubt=doubt)
        )
        return OVERHEAD if answer == "people" else kind

    def _has_people_alone(self, entry: Entry) -> bool:
        """Whether it leaves its number blank, though other rows give theirs."""
        is_usual = any(column.values for column in self.layout.all(Meaning.NUMBER))
        number = self.layout.text(entry.line, Meaning.NUMBER) or self._numbers_in_kinds.get(entry.line.number)
        return is_usual and not number and bool(self._people_on(entry))

    def _kind_asked(self, line: Line) -> str:
        options = {"people": "Count such rows as additional personnel", "leave": "Leave them out"}
        grade = grade_of(self.layout.text(line, Meaning.TYPE))
        above = f"Type {grade} {without_grade(self._kind_above)}" if grade else self._kind_above
        if self._kind_above:
            options = {"above": "Give such rows the kind above"} | options
        answer = self.result.ask("no kind", f"Row {line.number} names no kind of resource.", options)
        if answer == "leave":
            self.result.skip_row(line.number, "it names no kind of resource")
            return ""
        return above if answer == "above" and self._kind_above else OVERHEAD

    # Counting

    def _here(self, entries: list[Entry]) -> list[Entry]:
        """Those that count. The account has why the others do not."""
        for entry in entries:
            if why := self._away.get(entry.line.number):
                self.result.skip_row(entry.line.number, why)
        return [entry for entry in entries if entry.line.number not in self._away]

    def _people_on(self, entry: Entry) -> int | None:
        return number_in(self.layout.text(entry.line, *_PEOPLE))

    def _count_crew(self, rows: list[Entry]) -> None:
        here = self._here(rows)
        if not here or not (agency := agency_of(here[0], self.layout, self.result)):
            return
        size = size_of_crew(list(map(self._people_on, rows)), present=list(map(self._people_on, here)))
        crew = self.layout.text(rows[0].line, Meaning.CREW)
        kind = next(filter(is_equipment, [*(entry.kind for entry in rows), kind_in_name(crew)]), OVERHEAD)
        self._add(here[0].line, agency, kind, _Figures("1", str(size), ""))
        for entry in here:
            self.result.count_row(entry.line.number, f"as one crew of {size}, from row {rows[0].line.number}")

    def _count_with_members(self, entry: Entry, members: list[Entry]) -> None:
        line = entry.line
        agency = agency_of(entry, self.layout, self.result) if self._here([entry]) else ""
        kind = agency and self._kind_of(entry)
        figures = self._figures(line) if kind else None
        if not figures:
            for member in members:
                self.result.skip_row(member.line.number, f"it is part of row {line.number}")
            return
        if members:
            here = self._here(members)
            listed = sum(self._people_on(member) or 1 for member in here)
            if listed > (number_in(figures.people) or 0):
                figures = figures._replace(people=str(listed))
                self.result.warnings.append(f"Row {line.number} is given the {listed} people listed under it.")
            for member in here:
                self.result.count_row(member.line.number, f"as part of row {line.number}")
        self._add(line, agency, kind, figures)
        self.result.count_row(line.number, "" if entry.names_agency else f"for {quoted(agency)}")

    # Figures

    def _figures(self, line: Line) -> _Figures | None:
        """None if the row is to be left out."""
        counts = {}
        paired_people = ""
        for meaning in (Meaning.NUMBER, *_PEOPLE, Meaning.ADDITIONAL):
            texts = []
            for column in self.layout.all(meaning):
                text = line.at(column.index)
                if text and not line.own(column.index):
                    text = "0"  # a merged cell counts once, in its first row
                if meaning is Meaning.NUMBER and (pair := halves_of(text)).personnel is not None:
                    text, paired_people = text.partition("/")[0], str(pair.personnel)
                if not is_blank(text) and (COUNT.read(text).error or (number_in(text) or 0) < 0):
                    if not self._takes_as_unknown(line, text, column.heading):
                        return None
                    text = UNKNOWN
                texts.append("" if is_blank(text) else COUNT.read(text).stored)
            counts[meaning] = added_counts(texts)
        number = counts[Meaning.NUMBER] or self._numbers_in_kinds.get(line.number, "")
        each = number_in(counts[Meaning.PEOPLE_EACH])
        times = number_in(number or "1")
        people = [
            counts[Meaning.PEOPLE] or paired_people,
            UNKNOWN if each and times is None else counts[Meaning.PEOPLE_EACH],
        ]
        if each and times is not None:
            people[1] = str(each * times)
        if any(map(is_figure, people)) and self._lacks_leader():
            people.append(str(1 if times is None else times))
        if times == 0 and number_in(people[0]) and self._leaves_out_none(line):
            return None
        return _Figures(number, added_counts(people), counts[Meaning.ADDITIONAL])

    def _lacks_leader(self) -> bool:
        if not any(column.says(hints.NO_LEADER) for column in self.layout.all(*_PEOPLE)):
            return False
        options = {"add": "Add one person to each resource", "none": "Add nobody"}
        return self.result.ask("leaders", "The personnel seem to leave out the leaders.", options) == "add"

    def _takes_as_unknown(self, line: Line, text: str, heading: str) -> bool:
        cause = "a formula with no saved result" if text.startswith("=") else "no count"
        problem = f"has {quoted(text)} under {quoted(heading)}, which is {cause}"
        options = {"unknown": "Count such rows, with that number unknown", "leave": "Leave them out"}
        if self.result.ask("no count", f"Row {line.number} {problem}.", options, passing=options) == "leave":
            self.result.skip_row(line.number, f"it {problem}")
            return False
        self.result.warnings.append(f"Row {line.number} {problem}, and is taken as unknown.")
        return True

    def _leaves_out_none(self, line: Line) -> bool:
        if is_people_only(self.layout.text(line, Meaning.KIND, Meaning.TYPE)):
            return False
        doubt = f"Row {line.number} has people, but its number of resources is 0."
        if self.result.ask("none", doubt, {"leave": "Leave such rows out", "count": "Count their people"}) == "count":
            return False
        self.result.skip_row(line.number, "its number is 0")
        return True

    def _blank_means_nobody(self) -> bool:
        options = {"unknown": "Blank personnel are not known", "none": "Blank personnel are none"}
        return self.result.ask("blank people", "", options) == "none"

    def _add(self, line: Line, agency_name: str, kind: str, figures: _Figures) -> None:
        result = self.result
        agency = result.agency(agency_name)
        if figures.additional:
            result.add(agency, ADDITIONAL, figures.additional)
        if kinds := self._several_kinds(line):
            positions = [count for count, name in kinds if is_people_only(name)]
            for count, name in kinds:
                if not is_people_only(name):
                    result.add(agency, result.kind(name), count)
            if people_in_all := figures.people or added_counts(positions):
                result.add(agency, ADDITIONAL, people_in_all)
            return
        if kind == OVERHEAD:
            result.add(agency, ADDITIONAL, figures.people or figures.number or "1")
            return
        for text in (figures.number, figures.people):
            if is_figure(text) and text.endswith("est."):
                result.warnings.append(f"Row {line.number} has the estimate {text}, which a cell shows as exact.")
        number, people = number_in(figures.number or "1"), number_in(figures.people)
        cell = UNKNOWN if number is None else str(number)
        if people is not None:
            cell = f"{cell}/{people}"
        elif self.layout.all(*_PEOPLE) and not figures.people and self._blank_means_nobody():
            cell = f"{cell}/0"
        elif self.layout.all(*_PEOPLE):
            result.warnings.append(f"Row {line.number} gives no personnel, so its cell counts resources only.")
        result.add(agency, result.kind(kind_counted(kind, number, people, line.number, result)), cell)
