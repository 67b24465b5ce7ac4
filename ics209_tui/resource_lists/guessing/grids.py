"""Guessing at the columns of an agency-by-kind grid."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..columns import DAYS_FIGURE, Column, Guess, Meaning, Step, holder
from ..kinds import is_known_kind, is_overhead, is_people_only, kind_key_of
from ..sums import halves_of, number_in
from ..words import Role, is_figure
from . import hints
from .timing import guess_status

_PEOPLE_OF = re.compile(r"(.+?)[ -]+\(?(?:# ?of )?(?:personnel|people|pers|staff|pax)\)?", re.I)


def kind_staffed_by(heading: str) -> str:
    """The key of the kind Engine, for a column headed "Engine personnel"."""
    match = _PEOPLE_OF.fullmatch(heading[:200])
    return kind_key_of(match[1]) if match else ""


def heads_kind(column: Column, known_kinds: Collection[str]) -> bool:
    """Any name may be a kind's, if what stands under it is resources/personnel."""
    if kind_key_of(column.heading) in known_kinds:
        return True
    if not column.heading or kind_staffed_by(column.heading) or column.says("(size|strength)$"):
        return False
    if column.role is not None:
        return column.has_pairs and is_known_kind(column.heading) and not column.says("date|time")
    is_of_time = column.says(f"day|period|in|out|eta|left|start|end|{hints.NOT_ARRIVED}")
    return is_known_kind(column.heading) or (column.has_pairs and not is_of_time)


class GridGuesses:
    def __init__(self, columns: list[Column], known_kinds: Collection[str]) -> None:
        self.columns = columns
        self.known_kinds = known_kinds
        self._kinds: set[str] = set()  # of the columns so far

    def steps(self, timing: Step) -> list[Step]:
        return [self._kind, self._its_people, guess_status, timing, self._all_people, self._other_figure]

    def _kind(self, column: Column) -> Guess | None:
        key = kind_key_of(column.heading)
        is_new = key not in self.known_kinds
        if column.has_halves:
            return Guess(Meaning.HALVES)
        if is_new and column.role is not Role.PEOPLE:
            is_position = is_people_only(column.heading) and column.has_counts
            if column.role is Role.ADDITIONAL or is_overhead(column.heading) or is_position:
                return Guess(Meaning.ADDITIONAL)
        if not heads_kind(column, self.known_kinds):
            return None
        if is_new and column.says(hints.NOT_ARRIVED):
            return Guess(Meaning.IGNORE, "may count resources that are not at the incident")
        doubt = "is the second for that kind, and would be added to it" if key in self._kinds else ""
        self._kinds.add(key)
        return Guess(Meaning.RESOURCES, doubt)

    def _its_people(self, column: Column) -> Guess | None:
        return Guess(Meaning.THEIR_PEOPLE) if kind_staffed_by(column.heading) in self._kinds else None

    def _all_people(self, column: Column) -> Guess | None:
        """A column of totals is needed only where the cells do not give their people."""
        if column.role not in (Role.TOTAL, Role.PEOPLE) or not column.values:
            return None
        cells = [one.cells for one in self.columns if one.meaning is Meaning.RESOURCES]
        extra = [one.cells for one in self.columns if one.meaning in (Meaning.ADDITIONAL, Meaning.THEIR_PEOPLE)]
        stated = {row: number_in(text) for row, text in enumerate(column.cells) if is_figure(text)}
        others = {row: sum(number_in(one[row]) or 0 for one in extra) for row in stated}
        people = {row: others[row] + sum(halves_of(one[row]).personnel or 0 for one in cells) for row in stated}
        resources = {row: sum(halves_of(one[row]).resources or 0 for one in cells) for row in stated}
        is_needless = holder(self.columns, Meaning.HALVES, Meaning.THEIR_PEOPLE) or any(
            "/" in "".join(one) for one in cells
        )
        if not column.says(hints.PEOPLE):
            sums_row = stated in (resources, {row: count + others[row] for row, count in resources.items()})
            is_needless = is_needless or column.says("resources") or sums_row or not column.has_counts
        if (stated and stated == people) or (column.role is Role.TOTAL and is_needless):
            return Guess(Meaning.IGNORE)
        return Guess(Meaning.PEOPLE, "may be all of each row's people, though the cells do not give them")

    def _other_figure(self, column: Column) -> Guess | None:
        if not column.has_figures or column.says(hints.NO_COUNT):
            return None
        doubt = "has figures, and its heading does not settle of what"
        is_on_the_books = column.says("assigned") and any(one.says(hints.PRESENT) for one in self.columns)
        if column.says(hints.NOT_ARRIVED) or is_on_the_books:
            return Guess(Meaning.IGNORE, doubt)
        if column.says(hints.PRESENT):
            return Guess(Meaning.ADDITIONAL, doubt)
        if column.says(hints.PEOPLE) or column.heading == DAYS_FIGURE:  # a day is no kind
            has_total = any(one.meaning is Meaning.PEOPLE and one.role for one in self.columns)
            gives_people = any(one.has_pairs for one in self.columns if one.meaning is Meaning.RESOURCES)
            is_part = not column.says("total|all") and any(  # "Paid staff", beside "Volunteers"
                one.meaning is Meaning.ADDITIONAL and not one.role and not is_overhead(one.heading)
                for one in self.columns
            )
            return Guess(Meaning.ADDITIONAL if has_total or gives_people or is_part else Meaning.PEOPLE, doubt)
        return None if column.role else Guess(Meaning.RESOURCES, doubt)
