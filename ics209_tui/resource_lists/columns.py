"""A list's columns: what each holds, and what it can be taken to mean."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..values.numbers import CELL, COUNT
from .days import is_moment
from .kinds import is_call_sign, is_known_kind, is_people_only
from .sheets import Line
from .words import Role, date_halves, half_named, heading_role, is_blank, is_figure, mentions, says_no, words_of

POSITION = r"position|role|title|function|job"  # under such a heading, the kinds are people
DAYS_FIGURE = "Figure"  # stands for a heading that is only a date
_NAME_PART = r"[^\W\d_][^\W\d_]*(?:[-'’.][^\W\d_]*)*"
_PERSON = re.compile(rf"{_NAME_PART}(?:,? {_NAME_PART}){{1,3}}")


class Meaning(StrEnum):
    AGENCY = "agency"
    KIND = "kind"
    TYPE = "type"
    CATEGORY = "category"
    NUMBER = "number"
    PEOPLE = "people"
    PEOPLE_EACH = "people each"
    ADDITIONAL = "additional"
    STATUS = "status"
    LEFT_AT = "left at"
    DUE_AT = "due at"
    ARRIVED_AT = "arrived at"
    DAY = "day"
    CREW = "crew"
    PERSON = "person"
    NAME = "name"
    REQUEST = "request"
    RESOURCES = "resources"
    THEIR_PEOPLE = "their people"
    HALVES = "halves"
    IGNORE = "ignore"


EXPLANATIONS = {
    Meaning.AGENCY: "the agency",
    Meaning.KIND: "the kind of resource",
    Meaning.TYPE: "the type",
    Meaning.CATEGORY: "the category, such as Overhead",
    Meaning.NUMBER: "the number of resources",
    Meaning.PEOPLE: "the personnel of the whole row",
    Meaning.PEOPLE_EACH: "the personnel of each resource",
    Meaning.ADDITIONAL: "additional personnel (block {additional_personnel})",
    Meaning.STATUS: "the status",
    Meaning.LEFT_AT: "the time of leaving, so rows that have one do not count",
    Meaning.DUE_AT: "the time it is due, so rows that have one do not count",
    Meaning.ARRIVED_AT: "the time of arriving, so rows that lack one do not count",
    Meaning.DAY: "the day or period, of which only one counts",
    Meaning.CREW: "the crew, whose rows are one resource",
    Meaning.PERSON: "a person's name, so that each row is people",
    Meaning.NAME: "the resource's name",
    Meaning.REQUEST: "the request number, by which C-1.1 is part of C-1",
    Meaning.RESOURCES: "resources of the kind that heads it",
    Meaning.THEIR_PEOPLE: "the personnel of the kind to its left",
    Meaning.HALVES: "which row is resources and which personnel",
    Meaning.IGNORE: "nothing that counts",
}
# A check-in list has some of these, and a grid has none.
DESCRIBING = (Meaning.KIND, Meaning.TYPE, Meaning.CATEGORY, Meaning.NAME, Meaning.PERSON, Meaning.CREW)
LIST_ONLY = (*DESCRIBING, Meaning.NUMBER, Meaning.PEOPLE_EACH, Meaning.REQUEST)
GRID_ONLY = (Meaning.RESOURCES, Meaning.THEIR_PEOPLE, Meaning.HALVES)
FIGURES = (
    Meaning.NUMBER,
    Meaning.PEOPLE,
    Meaning.PEOPLE_EACH,
    Meaning.ADDITIONAL,
    Meaning.RESOURCES,
    Meaning.THEIR_PEOPLE,
)
ONE_ONLY = (
    Meaning.AGENCY,
    Meaning.KIND,
    Meaning.TYPE,
    Meaning.CATEGORY,
    Meaning.NAME,
    Meaning.CREW,
    Meaning.NUMBER,
    Meaning.DAY,
    Meaning.REQUEST,
    Meaning.HALVES,
)


class Guess(NamedTuple):
    meaning: Meaning
    doubt: str = ""  # ends a sentence that the column's name begins. With none, the guess is not asked about


@dataclass(eq=False)
class Column:
    """One column, over the rows that may be resources."""

    index: int
    heading: str
    cells: list[str]  # one for each of those rows
    is_used: bool  # whether any row has something in it, even a row that is no resource
    guess: Guess | None = None
    meaning: Meaning | None = None  # the user's answer, or else the guess
    is_answered: bool = False

    @cached_property
    def role(self) -> Role | None:
        """What its heading says, except that "Apparatus" over E4 and M2 has names, and no kinds."""
        role = heading_role(self.heading)
        has_names = role is Role.KIND and not self.says("kinds?|codes?") and self.mostly(is_call_sign)
        return Role.NAME if has_names else role

    def says(self, pattern: str) -> bool:
        """Whether its heading has such words."""
        return mentions(self.heading, pattern)

    @cached_property
    def values(self) -> Counter[str]:
        """How often it has each text that says something."""
        return Counter({text: count for text, count in Counter(self.cells).items() if not is_blank(text)})

    def share(self, test: Callable[[str], object]) -> float:
        """The part of its values that pass, from 0 to 1."""
        return sum(count for text, count in self.values.items() if test(text)) / max(self.values.total(), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return self.share(test) >= 0.5

    @cached_property
    def has_figures(self) -> bool:
        return self.mostly(lambda text: is_figure(text) or text.startswith("="))

    @cached_property
    def has_words(self) -> bool:
        return bool(self.values) and not (self.has_figures or self.has_moments or self.has_ticks)

    @cached_property
    def has_counts(self) -> bool:
        return self.mostly(lambda text: not COUNT.read(text).error or text.startswith("=")) and not self.has_moments

    @cached_property
    def has_serials(self) -> bool:
        """Whether its numbers only tell the rows apart: all differ, and they are long or run on one by one."""
        if len(self.values) != len(self.cells) or not all(re.fullmatch("[0-9]{1,18}", text) for text in self.cells):
            return False
        steps = {int(two) - int(one) for one, two in pairwise(self.cells)}
        return (steps == {1} and len(self.cells) > 3) or (bool(steps) and min(map(len, self.cells)) > 3)

    @cached_property
    def has_pairs(self) -> bool:
        """Whether it has resources/personnel, or the dates that a spreadsheet makes of them."""
        return any(("/" in text and not CELL.read(text).error) or date_halves(text) for text in self.values)

    @cached_property
    def has_moments(self) -> bool:
        return self.mostly(is_moment)

    @cached_property
    def has_ticks(self) -> bool:
        return self.share(lambda text: says_no(text) or words_of(text) in ("yes", "y", "true", "x", "")) == 1

    @cached_property
    def has_kinds(self) -> bool:
        return self.has_words and self.mostly(lambda text: is_known_kind(text) or is_people_only(text))

    @cached_property
    def has_persons(self) -> bool:
        return self.has_words and not self.has_kinds and self.mostly(_PERSON.fullmatch)

    @cached_property
    def has_halves(self) -> bool:
        """Whether it has the paper form's "# of resources" and "# of personnel"."""
        return self.has_words and set(map(half_named, self.values)) >= {Role.QUANTITY, Role.PEOPLE}


Step = Callable[[Column], Guess | None]  # gives None for a column that it has nothing to say of


def holder(columns: list[Column], *meanings: Meaning) -> Column | None:
    """The first that has one of those meanings."""
    return next((column for column in columns if column.meaning in meanings), None)


def take(columns: list[Column], column: Column, guess: Guess) -> None:
    """Gives the column that guess, unless another has its meaning and only one can."""
    if guess.meaning not in ONE_ONLY or holder(columns, guess.meaning) in (None, column):
        column.guess = guess
        column.meaning = column.meaning if column.is_answered else guess.meaning


@dataclass
class Layout:
    """What the columns are taken to mean."""

    columns: list[Column]
    is_grid: bool
    agency: str = ""  # the one that the user names, for a list that names none
    _by_meaning: dict[Meaning | None, list[Column]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for column in self.columns:
            self._by_meaning.setdefault(column.meaning, []).append(column)

    def all(self, *meanings: Meaning) -> list[Column]:
        return [column for meaning in meanings for column in self._by_meaning.get(meaning, ())]

    def text(self, line: Line, *meanings: Meaning) -> str:
        """What the row says in the columns of those meanings."""
        texts = (line.at(column.index) for column in self.all(*meanings))
        return " ".join(text for text in texts if not is_blank(text))
