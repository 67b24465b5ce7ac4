"""Choosing what to say in the room that there is: the most important first, and each piece whole or not at all."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from ...figures.wording import with_capital, with_full_stop
from .shortening import MORE


class Rank(IntEnum):
    """What gets room, in order. All that has one rank goes in together or not at all."""

    MARKS = auto()
    SHORT_NAME = auto()
    DEATHS = auto()
    NAME = auto()
    TRAPPED = auto()
    MISSING = auto()
    INJURED = auto()
    FIRST_CORRECTION = auto()
    SIZE = auto()
    PERCENT = auto()
    FULLER_MARKS = auto()
    FIRST_NEED = auto()
    TIME = auto()
    CUT_IN_WORDS = auto()
    EVACUATED = auto()
    DESTROYED = auto()
    RESPONDERS_INJURED = auto()  # a long incident gathers many, most of them slight
    VERSION = auto()
    MORE_CORRECTIONS = auto()
    CHANGE = auto()
    PLACE = auto()
    MEASURES = auto()
    MORE_NEEDS = auto()
    DAMAGED = auto()
    THREATENED = auto()
    UNKNOWN_COUNTS = auto()
    WITHHELD = auto()
    PERSONNEL = auto()
    COST = auto()
    FIRST_EVENTS = auto()
    BEHAVIOR = auto()
    LONG_NAME = auto()
    THIS_PERIOD = auto()
    SHELTERED = auto()
    ZERO_COUNTS = auto()
    RESIDENTIAL = auto()
    KIND_OF_INCIDENT = auto()
    MORE_EVENTS = auto()
    LAST_NEEDS = auto()
    SHORT_LOCATION = auto()
    LAST_EVENTS = auto()


# A lesser count without a graver one would say that there is no graver one.
_GRAVEST_FIRST = (
    (Rank.DEATHS, Rank.TRAPPED, Rank.MISSING, Rank.INJURED, Rank.EVACUATED, Rank.SHELTERED, Rank.ZERO_COUNTS),
    (Rank.DEATHS, Rank.TRAPPED, Rank.MISSING, Rank.INJURED, Rank.RESPONDERS_INJURED, Rank.ZERO_COUNTS),
    (Rank.DESTROYED, Rank.DAMAGED, Rank.THREATENED),
)


_CUT_IN_WORDS = "Not all shown."


class Wording(NamedTuple):
    rank: Rank
    text: str
    step: int = 0  # orders the ever longer wordings of a text that is shortened, within one rank


class Fact(NamedTuple):
    """One thing to say. Each wording is fuller than the one before, and replaces it if there is room."""

    name: str  # for the notice that says it was left out; "" if it is not worth one
    wordings: Sequence[Wording]


class Statement(NamedTuple):
    """A sentence, made of whichever of its facts there is room for."""

    facts: Sequence[Fact]
    opening: str = ""
    ending: str = ""
    is_ours: bool = True  # False if it may open with a user's words, which keep their case
    between: str = ", "

    def spelled(self, wordings: list[str]) -> str:
        text = self.opening + self.between.join(wordings) + self.ending
        return with_full_stop(with_capital(text) if self.is_ours else text)


class Fitted(NamedTuple):
    text: str
    left_out: list[str]  # the names of facts


_Place = tuple[int, int]  # of a fact: which statement, and where in it
_Chosen = dict[_Place, int]  # which wording each fact has, if it is said


def fit_one_message(
    statements: Sequence[Statement], *, finish: Callable[[str], str], fits: Callable[[str], bool]
) -> Fitted:
    """On one line. If a fact is left out, it ends by saying so, or silence would be read as "none"."""
    whole = fit(statements, separator=" ", finish=finish, fits=fits)
    if not whole.left_out:
        return whole

    def finish_as_cut(text: str) -> str:
        return finish(text if text.endswith((_CUT_IN_WORDS, MORE)) else text.removesuffix(".") + MORE)

    ending = Statement([Fact("", [Wording(Rank.CUT_IN_WORDS, _CUT_IN_WORDS)])])
    cut = fit([*statements, ending], separator=" ", finish=finish_as_cut, fits=fits)
    return cut if fits(cut.text) else whole  # the marks alone can fill a message


def fit(
    statements: Sequence[Statement], *, separator: str, finish: Callable[[str], str], fits: Callable[[str], bool]
) -> Fitted:
    """`finish` makes the text what will be sent, which is what `fits` judges. The marks go in whatever it says."""

    def spelled(chosen: _Chosen) -> str:
        return finish(separator.join(_sentences(statements, chosen)))

    chosen: _Chosen = {}
    barred: set[Rank] = set()
    for (rank, _), offered in _offers(statements):
        next_up = {place: index for place, index in offered.items() if index == chosen.get(place, -1) + 1}
        if rank in barred or not next_up:
            continue
        if rank is Rank.MARKS or fits(spelled(chosen | next_up)):
            chosen |= next_up
        else:
            barred.update(_less_grave_than(rank))
    left_out = [fact.name for place, fact in _facts(statements) if place not in chosen and fact.name]
    return Fitted(spelled(chosen), list(dict.fromkeys(left_out)))


def _facts(statements: Sequence[Statement]) -> list[tuple[_Place, Fact]]:
    facts = []
    for number, statement in enumerate(statements):
        facts += [((number, position), fact) for position, fact in enumerate(statement.facts) if fact.wordings]
    return facts


def _offers(statements: Sequence[Statement]) -> list[tuple[tuple[Rank, int], _Chosen]]:
    """The wordings that go in together, in the order in which they get their turn."""
    offers: dict[tuple[Rank, int], _Chosen] = {}
    for place, fact in _facts(statements):
        for index, wording in enumerate(fact.wordings):
            offers.setdefault((wording.rank, wording.step), {})[place] = index
    return [(turn, offers[turn]) for turn in sorted(offers)]


def _less_grave_than(rank: Rank) -> Sequence[Rank]:
    lesser: list[Rank] = []
    for ranks in _GRAVEST_FIRST:
        if rank in ranks:
            lesser += ranks[ranks.index(rank) + 1 :]
    return lesser


def _sentences(statements: Sequence[Statement], chosen: _Chosen) -> list[str]:
    said: dict[int, list[str]] = {}
    for (number, position), index in sorted(chosen.items()):
        said.setdefault(number, []).append(statements[number].facts[position].wordings[index].text)
    return [statements[number].spelled(wordings) for number, wordings in said.items()]
