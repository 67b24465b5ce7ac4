"""What was read from a list, what became of each row and column, and what is still in question."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.edition import Edition
from ..form.keys import AGENCIES, KINDS, MAX_ROWS
from ..values.kinds import shorten
from .kinds import kind_key_of, spelled_out
from .sheets import column_name
from .words import Role, name_key_of

ADDITIONAL = ""  # stands in the place of a kind, for additional personnel
USED = "used"


class Question(NamedTuple):
    topic: str  # the same each time that the list is read
    text: str
    choices: dict[str, str]  # by letter; the first is taken until there is an answer

    @property
    def assumed(self) -> str:
        return next(iter(self.choices.values()))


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


@dataclass
class ResourceList:
    edition: Edition
    answers: Mapping[str, str] = field(default_factory=dict)
    shape: str = ""
    agencies: dict[str, str] = field(default_factory=dict)  # each name, by the form in which it is matched
    kinds: dict[str, str] = field(default_factory=dict)
    cells: dict[tuple[str, str], str] = field(default_factory=dict)  # by agency and kind; a blank one says "none"
    rows: dict[int, str] = field(default_factory=dict)  # what became of each
    columns: dict[int, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)  # of the rows and columns, those that the user should hear of
    warnings: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)  # those with no answer

    def ask(self, topic: str, text: str, choices: dict[str, str]) -> str:
        """The letter of the answer, or of the first choice while there is none."""
        if self.answers.get(topic) in choices:
            return self.answers[topic]
        self.questions.setdefault(topic, Question(topic, text, choices))
        return next(iter(choices))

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

    def describe(self, role: Role) -> str:
        return self.edition.with_numbers(role.value)

    def use_row(self, number: int, how: str = "") -> None:
        self.rows[number] = f"{USED}, {how}" if how else USED

    def skip_row(self, number: int, why: str) -> None:
        self.rows[number] = f"left out: {why}"
        self.left_out.append(f"Row {number} is left out: {why}.")

    def use_column(self, column: int, heading: str, how: str) -> None:
        self.columns[column] = f"{name_column(column, heading)}: {USED} as {how}."

    def skip_column(self, column: int, heading: str, why: str) -> None:
        self.columns[column] = f"{name_column(column, heading)}: left out: {why}."
        self.left_out.append(f"{name_column(column, heading)} is left out: {why}.")

    def account(self) -> list[str]:
        """A line for each column, and for each set of rows that fared alike."""
        alike: dict[str, list[int]] = {}
        for number, fate in sorted(self.rows.items()):
            alike.setdefault(fate, []).append(number)
        rows = [f"{name_rows(numbers)}: {fate}." for fate, numbers in alike.items()]
        return rows + [text for _, text in sorted(self.columns.items())]


def name_column(column: int, heading: str) -> str:
    name = f"Column {column_name(column)}"
    return f"{name} ({quoted(heading)})" if heading else name


def _check_count(names: dict[str, str], *, limit: int, what: str) -> None:
    if len(names) > limit:
        raise Ics209Error(f"The list has more than {limit:,} {what}, which is the limit.")
