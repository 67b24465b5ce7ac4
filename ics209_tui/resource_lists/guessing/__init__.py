"""The likeliest meaning of each column, from its heading and its values together.

A guess is sure only where the two agree. Any other that could change the figures carries a doubt, and is asked about.
"""

from __future__ import annotations

from collections.abc import Collection
from datetime import date
from functools import partial

from ..columns import GRID_ONLY, LIST_ONLY, Column, Guess, Meaning, holder, take
from ..kinds import has_identifier, is_known_kind, is_people_only
from ..sums import number_in
from ..words import Role, words_of
from . import hints
from .grids import GridGuesses, heads_kind, kind_staffed_by
from .lists import BY_HEADING, ListGuesses, is_headed_name
from .timing import guess_status, guess_timing

__all__ = ["guess_meanings", "kind_staffed_by"]


def guess_meanings(columns: list[Column], known_kinds: Collection[str], today: date, *, is_agency_named: bool) -> bool:
    """Gives each column its guess, and tells whether they make a grid. One that the user has answered keeps that."""
    is_grid = _is_grid(columns, known_kinds)
    _guess_agency(columns, is_grid=is_grid, is_named=is_agency_named)
    guesses = GridGuesses(columns, known_kinds) if is_grid else ListGuesses(columns)
    timing = partial(guess_timing, columns=columns, today=today)
    for step in (*guesses.steps(timing), _leftover):  # each may go by what those before it have found
        for column in sorted(columns, key=_precedence):
            if column.guess is None and (guess := step(column)):
                take(columns, column, guess)
    if isinstance(guesses, ListGuesses):
        guesses.doubt_people()
    return is_grid


def _is_grid(columns: list[Column], known_kinds: Collection[str]) -> bool:
    if holder(columns, *GRID_ONLY, *LIST_ONLY):
        return bool(holder(columns, *GRID_ONLY))
    free = [one for one in columns if not one.meaning and one.role is not Role.AGENCY]
    if any(one.has_halves for one in free):
        return True
    if any(one.role in BY_HEADING and not one.has_figures for one in free):
        return False
    is_first_agency = not any(one.role is Role.AGENCY or one.meaning is Meaning.AGENCY for one in columns)
    worded = [one for one in free if one.has_words and not (is_first_agency and one is columns[0])]
    if any(one.has_kinds and (one.role is not Role.OTHER or one.says(hints.KIND)) for one in worded):
        return False
    if any(one.has_figures and heads_kind(one, known_kinds) and words_of(one.heading) != "crew" for one in free):
        return not any(one.role is None and one.says(hints.KIND) and not is_known_kind(one.heading) for one in worded)
    first = columns[0]
    if is_first_agency and (first.has_kinds or (first.has_words and is_headed_name(first) and worded)):
        return False
    described = [one for one in worded if one.role not in (Role.STATUS, Role.OTHER) or one.says("position")]
    return not any(one.says(hints.KIND) or not heads_kind(one, known_kinds) for one in described)


def _guess_agency(columns: list[Column], *, is_grid: bool, is_named: bool) -> None:
    """Where the user has named the agency, only a column that is headed so comes before that."""
    free = [column for column in columns if column.meaning in (None, Meaning.AGENCY)]
    headed = [column for role in (Role.AGENCY, Role.HOME) for column in free if column.role is role]
    headed = [column for column in headed if column.is_used] or headed
    worded = [column for column in free if column.has_words]
    likely = [column for column in worded if column.says(hints.AGENCY)]
    if is_grid:
        likely += [one for one in worded[:1] if one is free[0] and one.role in (None, Role.NAME)]
    else:
        unknown = [one for one in worded if one.role is None or words_of(one.heading) == "unit"]
        unknown = [one for one in unknown if not one.says(f"{hints.PERSON}|{hints.KIND}|{hints.NO_AGENCY}|name")]
        likeliest_kinds = max(reversed(worded), key=_share_of_kinds, default=None)  # an agency may be Valley Rescue
        unknown = [one for one in unknown if one is not likeliest_kinds or not one.has_kinds]
        unknown = [one for one in unknown if 2 * one.values.total() > len(one.cells) and not guess_status(one)]
        likely += sorted(unknown, key=_unlikeness_to_agency)
    if headed:
        take(columns, headed[0], Guess(Meaning.AGENCY))
    elif likely and not is_named:
        is_corner = is_grid and not likely[0].heading and not likely[0].share(is_known_kind)
        take(columns, likely[0], Guess(Meaning.AGENCY, "" if is_corner else "may be the agency: none is headed so"))


def _unlikeness_to_agency(column: Column) -> tuple[int, ...]:
    return column.mostly(has_identifier), column.has_kinds, column.says(hints.CREW), len(column.values)


def _share_of_kinds(column: Column) -> float:
    return column.share(lambda text: is_known_kind(text) or is_people_only(text))


def _precedence(column: Column) -> tuple[bool, ...]:
    """Of two columns that could have one meaning, the one that sorts first gets it."""
    return (
        column.says(f"{hints.EACH}|code|id"),
        not column.says(hints.ARRIVED),
        column.says("total") != column.says(hints.PEOPLE),
        column.role is None and not column.has_kinds,
    )


def _leftover(column: Column) -> Guess:
    """It is left out with no question if it is known to be harmless, or if its values could decide nothing."""
    is_harmless = column.role in (Role.OTHER, Role.HOME, Role.NAME, Role.AGENCY, Role.REQUEST) or column.says(
        hints.NO_COUNT
    )
    is_harmless = is_harmless or (column.has_words and column.says(f"{hints.AGENCY}|item code|first name"))
    is_alike = len(set(column.cells)) == 1 < len(column.cells) and not column.has_counts
    is_serial = len(column.values) == len(column.cells) > 2 and column.share(_is_identifier) == 1
    if is_harmless or is_alike or is_serial or not column.values:
        return Guess(Meaning.IGNORE)
    return Guess(Meaning.IGNORE, "has a heading that is not known")


def _is_identifier(text: str) -> bool:
    return has_identifier(text) and " " not in text and (number_in(text) is None or len(text) > 3)
