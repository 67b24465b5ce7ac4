"""What was read from a list, what became of each row and column, and the choices that it rests on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.keys import AGENCIES, KINDS, MAX_ROWS
from ..form.report import Report
from ..values.kinds import NOT_APPLICABLE, shorten
from .kinds import kind_key_of, spelled_out
from .sheets import column_name
from .sums import added_cells, added_counts, halves_of, number_in
from .words import name_key_of

ADDITIONAL = ""  # stands in the place of a kind, for additional personnel
USED = "used"


class Group(StrEnum):
    """What a choice is about. The command has an option of each name."""

    COLUMN = "column"
    STATUS = "status"
    KIND = "kind"
    RULE = "answer"

    def topic(self, key: str) -> str:
        """What a choice is answered and kept under."""
        return f"{self}: {key}"


class ListChoice(NamedTuple):
    """One thing about the reading that the user can change."""

    group: Group
    key: str  # the same in tomorrow's list, so it holds no row's number
    name: str  # the heading, the status or the rule, as the user sees and types it
    options: Mapping[str, str]  # what each answer does, by its word
    chosen: str  # the answer, or the likeliest while there is none
    detail: str = ""  # a few of a column's values
    doubt: str = ""  # why it is a question until it is answered
    passing: Collection[str] = ()  # the answers that hold for today's list alone, and are not kept
    letter: str = ""  # a column's

    @property
    def topic(self) -> str:
        return self.group.topic(self.key)

    @property
    def in_words(self) -> str:
        """What the chosen answer does."""
        words = self.options[self.chosen]
        if self.group is not Group.COLUMN:
            return words
        return "Leave it out" if self.chosen == "ignore" else f"Take it as {words}"


class Totals(NamedTuple):
    resources: int
    people: int
    is_partial: bool  # some cell does not give its people


def quoted(text: str) -> str:
    return f'"{shorten(text, 40)}"'


def name_rows(numbers: Iterable[int]) -> str:
    """Such as "Rows 2-5, 9"."""
    ordered = sorted(numbers)
    runs: list[list[int]] = []
    for number in ordered:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    spans = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
    return f"Row {spans}" if len(ordered) == 1 else f"Rows {spans}"


def name_column(column: int, heading: str) -> str:
    name = f"Column {column_name(column)}"
    return f"{name} ({quoted(heading)})" if heading else name


@dataclass
class ResourceList:
    report: Report  # has the names that are known already
    answers: Mapping[str, str] = field(default_factory=dict)  # by topic
    headings: tuple[str, ...] = ()  # what the answers are kept under
    shape: str = ""
    is_verbatim: bool = True  # its cells go into the table as they are, and no row or column is left out
    problem: str = ""  # why, with these choices, the list gives no table
    lacks_agency: bool = False  # that problem is mended by naming one
    agencies: dict[str, str] = field(default_factory=dict)  # each name, by the form in which it is matched
    kinds: dict[str, str] = field(default_factory=dict)
    cells: dict[tuple[str, str], str] = field(default_factory=dict)  # by agency and kind; a blank one says "none"
    rows: dict[int, str] = field(default_factory=dict)  # what became of each
    counted: set[int] = field(default_factory=set)  # the rows that the figures come from
    uncounted: set[int] = field(default_factory=set)  # the rows that were left out, below the headings
    columns: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    choices: dict[str, ListChoice] = field(default_factory=dict)  # by topic
    uses: Counter[str] = field(default_factory=Counter)  # how many rows each choice bore on
    unused_columns: dict[str, str] = field(default_factory=dict)  # the meaning shown for each that is empty today
    _terms: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    @property
    def today(self) -> date:
        """The day that the report is about."""
        anchor = self.report.context.anchor
        return anchor.date() if anchor else date.today()

    @property
    def named_agencies(self) -> set[str]:
        """Those that it has rows for, even if none counts."""
        return {*self.agencies, *(agency for agency, _ in self.cells)}

    # Choices

    def is_answered(self, choice: ListChoice) -> bool:
        return self.answers.get(choice.topic) in choice.options

    @property
    def questions(self) -> dict[str, ListChoice]:
        """The choices that are in doubt and have no answer."""
        return {topic: one for topic, one in self.choices.items() if one.doubt and not self.is_answered(one)}

    def choose(self, choice: ListChoice) -> str:
        """Enters the choice, whose `chosen` is the likeliest, and gives the answer or else that."""
        known = self.choices.get(choice.topic)
        if known is None or (choice.doubt and not known.doubt):
            known = choice._replace(chosen=self.answers[choice.topic]) if self.is_answered(choice) else choice
            self.choices[choice.topic] = known
        self.uses[choice.topic] += 1
        return known.chosen

    def ask(self, name: str, doubt: str, options: Mapping[str, str], *, passing: Collection[str] = ()) -> str:
        """A rule for the rows, with the likeliest answer first. With no doubt, it is shown and not asked."""
        likeliest = next(iter(options))
        return self.choose(
            ListChoice(Group.RULE, name.casefold(), name, options, likeliest, doubt=doubt, passing=passing)
        )

    def lasting_answers(self) -> dict[str, str]:
        """The answers that hold for tomorrow's list too."""
        passing = {topic for topic, choice in self.choices.items() if choice.chosen in choice.passing}
        unasked_rules = {topic for topic in self.answers if topic.startswith(Group.RULE)} - set(self.choices)
        return {topic: answer for topic, answer in self.answers.items() if topic not in passing | unasked_rules}

    # Figures

    def agency(self, name: str) -> str:
        """Enters the agency, and gives the form in which it is matched."""
        key = name_key_of(name)
        self.agencies.setdefault(key, name)
        _check_count(self.agencies, limit=MAX_ROWS[AGENCIES], what="agencies")
        return key

    def kind(self, name: str) -> str:
        """Enters the kind of resource, and gives the form in which it is matched."""
        key = kind_key_of(name)
        self.kinds.setdefault(key, spelled_out(name))
        _check_count(self.kinds, limit=MAX_ROWS[KINDS], what="kinds of resource")
        return key

    def add(self, agency: str, kind: str, text: str = "") -> None:
        """Adds to a cell. With no text it only names the cell, so that a paste clears one whose resources have left."""
        terms = self._terms.setdefault((agency, kind), [])
        if text:
            terms.append(text)

    def add_up(self) -> None:
        for (agency, kind), texts in self._terms.items():
            self.cells[agency, kind] = added_counts(texts) if kind == ADDITIONAL else added_cells(texts)

    def totals(self) -> Totals:
        resources = people = 0
        is_partial = False
        for (_, kind), text in self.cells.items():
            if text not in ("", "0", NOT_APPLICABLE):
                count, staff = (0, number_in(text)) if kind == ADDITIONAL else halves_of(text)
                resources += count or 0
                people += staff or 0
                is_partial = is_partial or staff is None
        return Totals(resources, people, is_partial)

    # The account

    def use_row(self, number: int, how: str = "") -> None:
        self.rows[number] = f"{USED}, {how}" if how else USED

    def count_row(self, number: int, how: str = "") -> None:
        self.use_row(number, how)
        self.counted.add(number)

    def skip_row(self, number: int, why: str) -> None:
        self.rows[number] = f"left out: {why}"
        self.uncounted.add(number)
        self.is_verbatim = False

    def rows_account(self, among: Collection[int] | None = None) -> list[str]:
        """A line for each set of rows that fared alike."""
        alike: dict[str, list[int]] = {}
        for number, fate in sorted(self.rows.items()):
            if among is None or number in among:
                alike.setdefault(fate, []).append(number)
        return [f"{name_rows(numbers)}: {fate}." for fate, numbers in alike.items()]

    def account(self) -> list[str]:
        """What became of every row and column."""
        return self.rows_account() + [text for _, text in sorted(self.columns.items())]


def _check_count(names: dict[str, str], *, limit: int, what: str) -> None:
    if len(names) > limit:
        raise Ics209Error(f"The list has more than {limit:,} {what}, which is the limit.")
