"""Guessing at the columns of a list that has a row for each resource, or for each person."""

from __future__ import annotations

from functools import partial

from ..columns import DAYS_FIGURE, DESCRIBING, FIGURES, POSITION, Column, Guess, Meaning, Step, holder, take
from ..crews import has_members, is_repeated_down
from ..kinds import grade_of, has_identifier, is_equipment, is_known_kind, is_people_only, kind_in_name
from ..sums import number_in
from ..words import Role, mentions, words_of
from . import hints
from .timing import guess_status

BY_HEADING = {Role.KIND: Meaning.KIND, Role.TYPE: Meaning.TYPE, Role.CATEGORY: Meaning.CATEGORY}
_MAY_BE_KIND = Guess(Meaning.KIND, "may be the kind of resource: none is headed so")
_MAY_BE_PERSON = Guess(Meaning.PERSON, "seems to have a row for each person")
_MAY_BE_CREW = Guess(Meaning.CREW, "may be a crew that has a row for each member")
_LARGEST_CREW = 100  # more than this to one resource, under a heading that is not known, is no count of people
_COUNTS_WHAT = "has counts, and its heading does not settle of what"


def is_headed_name(column: Column) -> bool:
    return column.role in (Role.NAME, Role.PEOPLE) or (column.role is None and column.says(hints.PERSON))


def _counts_present(column: Column) -> bool:
    return column.has_counts and column.says(hints.PRESENT)


def _counts_each(column: Column) -> bool:
    return column.mostly(str.isdigit) and column.says(hints.PEOPLE) and column.says(hints.EACH)


class ListGuesses:
    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self._holder = partial(holder, columns)

    def steps(self, timing: Step) -> list[Step]:
        describing = [self._kind, self._name, self._crew, self._position, self._any_person]
        return [self._headed, guess_status, self._people, *describing, timing, self._figure]

    def _headed(self, column: Column) -> Guess | None:
        """For a column whose heading is known, and whose values bear it out."""
        if has_members(column):
            return Guess(Meaning.REQUEST, "has request numbers with members under them")
        if not column.values or column.says(hints.NOT_ARRIVED):
            return None
        if column.role is Role.REQUEST:
            return Guess(Meaning.REQUEST)
        if column.role in BY_HEADING and not (column.role is Role.KIND and column.has_counts):
            return Guess(BY_HEADING[column.role])
        if column.role is Role.ADDITIONAL:
            return Guess(Meaning.ADDITIONAL)
        if column.role is Role.QUANTITY or (column.role is Role.TOTAL and column.says("resources$")):
            return Guess(Meaning.NUMBER)
        if column.has_counts and column.says("assigned|strength") and any(map(_counts_present, self.columns)):
            return Guess(Meaning.IGNORE, "may count people who are not present")
        if _counts_present(column) and any(one.says("assigned|strength") for one in self.columns):
            return Guess(Meaning.PEOPLE, _COUNTS_WHAT)
        says_people = column.role is Role.PEOPLE or (column.role is Role.TOTAL and column.says(hints.PEOPLE))
        if says_people and column.share(lambda text: text[0] == "=") == 1 and any(map(_counts_each, self.columns)):
            return Guess(Meaning.IGNORE, "has only formulas with no saved result")
        if says_people and not column.has_persons and not self._holder(Meaning.PEOPLE):
            return Guess(Meaning.PEOPLE)
        return None

    # Kinds and names

    def _kind(self, column: Column) -> Guess | None:
        types = self._holder(Meaning.TYPE)
        if self._holder(Meaning.KIND) or (types and not types.mostly(grade_of)) or not column.has_words:
            return None
        if column.role is Role.NAME:
            is_plain = column.share(lambda name: kind_in_name(name) and not has_identifier(name)) == 1
            number = self._holder(Meaning.NUMBER)  # there are several of a kind, and only one of a name
            is_counted = number and set(number.values) - {"1"} and column.says("^resources?$")
            return Guess(Meaning.KIND) if is_plain or (is_counted and not column.share(has_identifier)) else None
        if column.role is Role.OTHER:
            return _MAY_BE_KIND if column.has_kinds and column.says(hints.KIND) else None
        is_likely = column.has_kinds and not column.mostly(has_identifier) and not column.says(POSITION)
        return _MAY_BE_KIND if is_likely or column.says(hints.KIND) else None

    def _name(self, column: Column) -> Guess | None:
        if not column.values or not (is_headed_name(column) or (column.role is None and column.has_persons)):
            return None
        kinds = self._holder(Meaning.KIND) or self._holder(Meaning.TYPE) or self._holder(Meaning.CATEGORY)
        if self._is_person(column, kinds):
            changes_nothing = kinds and kinds.share(is_people_only) == 1
            return Guess(Meaning.PERSON) if changes_nothing or self._holder(Meaning.PERSON) else _MAY_BE_PERSON
        if column.role is not Role.NAME:
            return None
        if kinds:
            return Guess(Meaning.NAME)
        if column.mostly(has_identifier) or column.says("name|id"):
            return Guess(Meaning.NAME, "has names, and the kinds would be taken from them")
        return _MAY_BE_KIND

    def _is_person(self, column: Column, kinds: Column | None) -> bool:
        if not column.has_words or column.has_kinds or column.mostly(has_identifier) or column.says(POSITION):
            return False
        figures = self._holder(Meaning.PEOPLE, Meaning.NUMBER)
        if not (column.says(f"{hints.PERSON}|^name$") or column.role is Role.PEOPLE):
            is_alone = not (kinds or figures or any(map(is_headed_name, self.columns)))
            is_one_each = figures and set(figures.values) == {"1"} and not (kinds and kinds.share(is_equipment))
            is_likely = is_alone or (is_one_each and column.role is Role.NAME)
            return column.has_persons and bool(is_likely) and len(column.values) == column.values.total()
        if any(self._groups_people(other) for other in self.columns if other is not column):
            return True
        if kinds and kinds.share(is_equipment):
            are_teams = kinds.mostly(lambda kind: mentions(kind, "team")) and len(kinds.values) < kinds.values.total()
            return are_teams and column.has_persons and not figures
        return not (kinds and figures) or set(figures.values) == {"1"} or is_repeated_down(kinds, figures)

    def _groups_people(self, column: Column) -> bool:
        """Whether it names the crew that each person is in."""
        is_free = column.meaning in (None, Meaning.NAME, Meaning.CREW) or column.guess == _MAY_BE_KIND
        if not is_free or not column.values or len(column.values) == column.values.total():
            return False
        is_called_so = column.role is Role.NAME or column.says(hints.CREW)
        people = self._holder(Meaning.PEOPLE)
        if people and set(people.values) != {"1"}:
            return (column.has_words or is_called_so) and is_repeated_down(column, people, exactly=not is_called_so)
        return is_called_so and (column.has_kinds or (column.role is Role.NAME and column.mostly(has_identifier)))

    def _crew(self, column: Column) -> Guess | None:
        people, kinds = self._holder(Meaning.PEOPLE), self._holder(Meaning.KIND)
        if self._holder(Meaning.PERSON):
            return _MAY_BE_CREW if self._groups_people(column) else None
        if not people or column.role is not None or not (column.has_words or column.says(hints.CREW)):
            return None
        is_called_so = column.says(hints.CREW)
        are_people = kinds is not None and not kinds.mostly(is_equipment)
        is_repeated = is_repeated_down(column, people, exactly=not (is_called_so and are_people))
        return _MAY_BE_CREW if is_repeated and (is_called_so or are_people) else None

    def _position(self, column: Column) -> Guess | None:
        return _MAY_BE_KIND if column.says(POSITION) and column.has_words and not self._holder(*DESCRIBING) else None

    def _any_person(self, column: Column) -> Guess | None:
        """With nothing else to say what a row is, it is a person if nothing counts it, and else a kind."""
        if self._holder(*DESCRIBING) or not column.has_words or column.values.total() < len(column.cells):
            return None
        if any(other.has_counts for other in self.columns):
            return _MAY_BE_KIND if column.role is None else None
        return _MAY_BE_PERSON if 2 * len(column.values) > len(column.cells) else None

    # Figures

    def _people(self, column: Column) -> Guess | None:
        if column.has_pairs and (column.heading == DAYS_FIGURE or column.says(hints.PEOPLE)):
            return Guess(Meaning.NUMBER, "may have resources/personnel")
        if (
            not column.has_counts
            or not (column.says(hints.PEOPLE) or is_people_only(column.heading))
            or column.says(f"{hints.NO_COUNT}|{hints.NOT_ARRIVED}")
        ):
            return None
        people = self._holder(Meaning.PEOPLE, Meaning.PEOPLE_EACH)
        if not people:
            return Guess(Meaning.PEOPLE, _COUNTS_WHAT)
        is_part = people.role is not Role.PEOPLE and not any(
            one.says(f"total|{hints.EACH}") for one in (column, people)
        )
        return Guess(Meaning.PEOPLE if is_part else Meaning.IGNORE, _COUNTS_WHAT)

    def _figure(self, column: Column) -> Guess | None:
        """For counts under a heading that does not say for sure what they count."""
        if not column.has_counts or column.says(hints.NO_COUNT):
            return None
        if column.has_serials and column.heading != DAYS_FIGURE:
            return Guess(Meaning.IGNORE, "" if column.cells[0] == "1" else _COUNTS_WHAT)  # from 1, the rows' own
        if column.says(hints.NOT_ARRIVED):
            is_beside_arrived = any(one.meaning in FIGURES and one.says(hints.ARRIVED) for one in self.columns)
            return Guess(Meaning.IGNORE, "" if is_beside_arrived else _COUNTS_WHAT)
        if column.role in (Role.OTHER, Role.NAME, Role.HOME, Role.AGENCY):
            return None
        is_number = column.role is Role.NUMBER or column.says(f"{hints.NUMBER}|{hints.ARRIVED}")
        kinds = self._holder(Meaning.KIND)
        is_plain_figure = column.heading == DAYS_FIGURE and kinds and kinds.mostly(is_equipment)
        if not self._holder(Meaning.NUMBER) and (is_number or is_plain_figure or is_known_kind(column.heading)):
            return Guess(Meaning.NUMBER, _COUNTS_WHAT)
        return Guess(Meaning.PEOPLE if self._may_be_people(column) else Meaning.IGNORE, _COUNTS_WHAT)

    def _may_be_people(self, column: Column) -> bool:
        """For counts under a heading that is not known. "Night shift" is the rest of those under "Day shift"."""
        if people := self._holder(Meaning.PEOPLE, Meaning.PEOPLE_EACH, Meaning.PERSON):
            is_alike = words_of(people.heading).split()[-1:] == words_of(column.heading).split()[-1:]
            return people.meaning is Meaning.PEOPLE and is_alike and not people.says(f"total|{hints.ARRIVED}")
        kinds = self._holder(Meaning.KIND, Meaning.TYPE)
        is_one_each = kinds and kinds.mostly(is_equipment) and not self._holder(Meaning.NUMBER)
        return not (is_one_each and column.mostly(lambda text: (number_in(text) or 0) > _LARGEST_CREW))

    def doubt_people(self) -> None:
        """A column of people may count them for each resource, and a name or a kind may turn out to be a crew."""
        if self._holder(Meaning.PERSON) and not self._holder(Meaning.CREW):
            for column in self.columns:
                if column.meaning in (Meaning.NAME, Meaning.KIND) and self._groups_people(column):
                    take(self.columns, column, _MAY_BE_CREW)
        people, number = self._holder(Meaning.PEOPLE), self._holder(Meaning.NUMBER)
        if people and number:
            rows = zip(map(number_in, number.cells), map(number_in, people.cells), strict=True)
            several = [(count, staff) for count, staff in rows if count and count > 1 and staff]
            if several and (people.says(hints.EACH) or any(staff < count for count, staff in several)):
                is_each = people.says(hints.EACH) or all(staff <= count for count, staff in several)
                doubt = "may count the people of each resource, or of the whole row"
                take(self.columns, people, Guess(Meaning.PEOPLE_EACH if is_each else Meaning.PEOPLE, doubt))
