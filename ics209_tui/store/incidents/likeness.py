"""Telling which incident a report is about when it has no id of its own: a loose draft, or a filled PDF."""

from __future__ import annotations

import itertools
import re
from functools import lru_cache
from typing import NamedTuple

from ...form.identity import digest, incident_number, loose_id
from ...form.report import Report
from ...reports.ascii import transliterate
from ...values.kinds import fold
from ...values.states import states_in
from .counties import are_other_counties, county_key, may_be_misspelled

_PUNCTUATION = re.compile(r"\W")
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")
_STEM = 4
_IN_MANY_NAMES = ("", "the", "of", "and", "fire", "county", "creek", "river", "road", "street", "incident")


def _plain(text: str) -> str:
    """As it is after any link."""
    if not text.isascii():
        text, _ = transliterate(text)
    return fold(text)


@lru_cache(maxsize=16)  # one likeness is compared with several in turn
def _loosely(likeness: Likeness) -> Likeness:
    name = _PUNCTUATION.sub("", likeness.name.removesuffix(" fire"))
    number = _PUNCTUATION.sub("", _LEADING_ZEROS.sub("", likeness.number))
    return likeness._replace(name=name, number=number)


def _stems(name: str) -> set[str]:
    """How its words begin, so that "wind" agrees with "windstorm"."""
    return {word[:_STEM] for word in _PUNCTUATION.split(name) if word not in _IN_MANY_NAMES}


def _differ(one: str, other: str) -> bool:
    """A blank differs from nothing: it may have been filled in since, or withheld."""
    return bool(one and other and one != other)


def _id_of(name: str, number: str, state: str, start_day: str, exercise: bool) -> str:
    return digest(f"{name}\n{number}\n{state}\n{start_day}\n{exercise}", 8)


class Likeness(NamedTuple):
    name: str = ""
    number: str = ""
    state: str = ""
    start_day: str = ""
    exercise: bool = False
    county: str = ""

    @classmethod
    def of(cls, report: Report) -> Likeness:
        state = report["location.state"]
        codes = sorted(known.code for known in states_in(state))
        return cls(
            name=_plain(report["incident.name"]),
            number=_plain(incident_number(report)),
            state=" ".join(codes) or _plain(state),
            start_day=report.read("incident.start").stored[:10],
            exercise=report.exercise,
            county=county_key(report["location.county"], state),
        )

    @property
    def id(self) -> str:
        """For an incident that is known by nothing else. Unlike a loose draft's, it tells names and states apart."""
        return _id_of(self.name, self.number, self.state, self.start_day, self.exercise)

    @property
    def county_id(self) -> str:
        """For such an incident, where one of another county has its `id`."""
        return digest(f"{self.id}\n{self.county}", 8)

    def is_other_name(self, other: Likeness) -> bool:
        return _differ(self.name, other.name)

    def is_other_state(self, other: Likeness) -> bool:
        """A fire that spreads into a second state is still in the first."""
        if not _differ(self.state, other.state):
            return False
        codes = self.state.split() + other.state.split()
        are_codes = all(code.isupper() for code in codes)
        return not are_codes or len(set(codes)) == len(codes)

    def is_other_county(self, other: Likeness) -> bool:
        return are_other_counties(self.county, other.county)

    def is_elsewhere(self, other: Likeness) -> bool:
        return self.is_other_state(other) or self.is_other_county(other)

    def fits(self, other: Likeness) -> bool:
        """The same name, borne out by the number or the start day, and nothing against it."""
        if not self.name or self.name != other.name or self.exercise != other.exercise:
            return False
        if self.is_elsewhere(other) or _differ(self.number, other.number) or _differ(self.start_day, other.start_day):
            return False
        if not any((self.number, other.number, self.start_day, other.start_day)):
            return True
        return bool((self.number and other.number) or (self.start_day and other.start_day))

    def may_be(self, other: Likeness) -> bool:
        """The same name but for spelling, and nothing against it. A report that is told by phone has little more."""
        mine = self.loosely()
        theirs = other.loosely()
        if not mine.name or mine.name != theirs.name or self.exercise != other.exercise:
            return False
        return not self.is_elsewhere(other) and not mine.differences(theirs)

    def shares_a_county(self, other: Likeness) -> bool:
        is_named = bool(self.county and other.county)
        return is_named and self.exercise == other.exercise and not self.is_elsewhere(other)

    def may_be_renamed(self, other: Likeness) -> bool:
        """One county, and a word of the name in common. A name that was taken down may have been made up."""
        if not self.shares_a_county(other) or _differ(self.loosely().number, other.loosely().number):
            return False
        return not _stems(self.name).isdisjoint(_stems(other.name))

    def loosely(self) -> Likeness:
        """Without what people spell as they please: punctuation, a last word "fire", and a number's leading zeros."""
        return _loosely(self)

    def _marks(self) -> dict[str, str]:
        return {"name": self.name, "number": self.number, "start day": self.start_day}

    def differences(self, other: Likeness) -> list[str]:
        theirs = other._marks()
        differences = [what for what, mine in self._marks().items() if _differ(mine, theirs[what])]
        return [*differences, "county"] if self.is_other_county(other) else differences

    def resembles(self, other: Likeness) -> bool:
        """Spelling apart, at most one of name, number and start day differs, and the name or the number agrees."""
        if self.exercise != other.exercise or self.is_other_state(other):
            return False
        if self.is_other_county(other) and not may_be_misspelled(self.county, other.county):
            return False
        mine = self.loosely()
        theirs = other.loosely()
        is_borne_out = (mine.name and mine.name == theirs.name) or (mine.number and mine.number == theirs.number)
        return bool(is_borne_out) and len(mine.differences(theirs)) <= 1

    def possible_ids(self) -> list[str]:
        """Each id that a report of this incident may have been filed under while it had none, and less filled in."""
        ids = []
        for number, start_day in itertools.product((self.number, ""), (self.start_day, "")):
            ids.append(loose_id(number or self.name, start_day, exercise=self.exercise))
            for state in (self.state, ""):
                lesser = self._replace(number=number, state=state, start_day=start_day)
                ids += [lesser.id, lesser.county_id] if self.county else [lesser.id]
        return list(dict.fromkeys(ids))
