"""An agency-by-kind grid: one row an agency, or two as on page 4 of the paper form."""

from __future__ import annotations

from ..values.kinds import UNKNOWN
from ..values.numbers import CELL, COUNT
from .account import ADDITIONAL, ResourceList, quoted
from .columns import Column, Layout, Meaning
from .days import SERIAL_DAYS
from .guessing import kind_staffed_by
from .kinds import kind_key_of, unit_of_strike_team
from .layout import kind_heading
from .presence import Presence, of_one_day
from .rows import Entry, agency_of
from .sheets import Line, column_name
from .strike_teams import kind_counted
from .sums import added_counts, halves_of, number_in
from .words import DASHES, DITTO, Role, date_halves, half_named, name_key_of


def _text(line: Line, column: Column | None) -> str:
    text = line.own(column.index) if column else ""
    return "" if text in DASHES else text


class Grid:
    def __init__(self, layout: Layout, result: ResourceList) -> None:
        self.layout = layout
        self.result = result
        self.kind_columns = layout.all(Meaning.RESOURCES)
        self._people_columns = self._pair_columns()
        self._people_lines: dict[int, Line] = {}  # by the number of the row that has their resources

    def _pair_columns(self) -> dict[Column, Column]:
        """For a kind's column, the one that has its personnel: by name, or else the next to its right."""
        pairs = {}
        by_name = {kind_key_of(column.heading): column for column in reversed(self.kind_columns)}
        for people in self.layout.all(Meaning.THEIR_PEOPLE):
            to_the_left = [column for column in self.kind_columns if column.index < people.index]
            owner = by_name.get(kind_staffed_by(people.heading))
            if owner is None or owner in pairs:
                owner = to_the_left[-1] if to_the_left else None
            if owner is None or owner in pairs:
                self.result.problem = f"Column {column_name(people.index)} has no kind of its own to its left."
            else:
                pairs[owner] = people
        return pairs

    # The paper form's two rows

    def without_second_rows(self, body: list[Line]) -> list[Line]:
        """One row for each agency. A row of personnel is put by, to be read with its row of resources."""
        lines: list[Line] = []
        for line in body:
            above = lines[-1] if lines and lines[-1].number not in self._people_lines else None
            if above and self._are_halves(above, line, is_last=line is body[-1] and len(lines) > 1):
                if self._half(above) is Role.PEOPLE:
                    names = [(column.index, above.at(column.index)) for column in self.layout.all(Meaning.AGENCY)]
                    lines[-1], line = line.with_cells(names)._replace(merged=()), above
                self._people_lines[lines[-1].number] = line
            else:
                lines.append(line)
        return lines

    def _half(self, line: Line) -> Role | None:
        return half_named(self.layout.text(line, Meaning.HALVES))

    def _name(self, line: Line) -> str:
        name = "".join(line.own(column.index) for column in self.layout.all(Meaning.AGENCY))
        return "" if name.lower() in DITTO else name

    def _are_halves(self, line: Line, following: Line, *, is_last: bool) -> bool:
        if self.layout.all(Meaning.HALVES):
            halves = {self._half(line), self._half(following)}
            return self._name(following) in ("", self._name(line)) and halves == {Role.QUANTITY, Role.PEOPLE}
        if not self._name(line) or self._name(following) or (is_last and not self._people_lines):
            return False  # a last row alone is likelier to be totals
        figures = [self.layout.text(one, Meaning.RESOURCES) for one in (line, following)]
        if not figures[1] or "/" in "".join(figures):
            return False
        doubt = f"Row {following.number} names no agency. Is it row {line.number}'s personnel, as on the paper form?"
        options = {"personnel": "Take such rows as personnel", "rows": "They are rows of their own"}
        return self.result.ask("two rows", doubt, options) == "personnel"

    # Rows

    def read(self, entries: list[Entry]) -> None:
        result = self.result
        result.shape = "page 4 of the form" if self.layout.all(Meaning.HALVES) else "an agency-by-kind grid"
        for column in self.kind_columns:
            if not (column.values and unit_of_strike_team(column.heading)):  # its cells will say what it counts
                result.kind(kind_heading(column))
        entries = of_one_day(entries, self.layout, result)
        presence = Presence(entries, self.layout, result)
        for entry in entries:
            if why := presence.why_away(entry):
                result.skip_row(entry.line.number, why)
                for column in self.kind_columns:
                    result.add(name_key_of(entry.agency), kind_key_of(kind_heading(column)))
                if self.layout.all(Meaning.ADDITIONAL):
                    result.add(name_key_of(entry.agency), ADDITIONAL)
            elif (agency := agency_of(entry, self.layout, result)) and not self._is_repeat(entry):
                self._count(entry.line, result.agency(agency))
                result.count_row(entry.line.number, "" if entry.names_agency else f"for {quoted(agency)}")
        for number, line in self._people_lines.items():
            result.rows[line.number] = result.rows[number]
            (result.counted if number in result.counted else result.uncounted).add(line.number)
        self._order_kinds()

    def _order_kinds(self) -> None:
        """As the columns are, though a strike team's was entered only when a cell said what it counts."""
        kinds = self.result.kinds
        keys = [kind_key_of(kind_heading(column)) for column in self.kind_columns]
        self.result.kinds = {key: kinds[key] for key in keys if key in kinds} | kinds

    def _is_repeat(self, entry: Entry) -> bool:
        number, name = entry.line.number, entry.agency
        if entry.names_agency and name_key_of(name) in self.result.agencies:
            options = {"all": "Add up the rows of each agency", "first": "Take only the first row of each"}
            if self.result.ask("repeats", f"Row {number} names {quoted(name)} again.", options) == "first":
                self.result.skip_row(number, "it repeats an agency")
                return True
        return False

    def _count(self, line: Line, agency: str) -> None:
        cells = {column: self._cell(line, column) for column in self.kind_columns}
        additional = [self._people(line, column) for column in self.layout.all(Meaning.ADDITIONAL)]
        if in_all := added_counts([self._people(line, column) for column in self.layout.all(Meaning.PEOPLE)]):
            self._place_people(line, in_all, cells, additional)
        for column, text in cells.items():
            heading = kind_heading(column)
            if text or kind_key_of(heading) in self.result.kinds:
                kind = kind_counted(heading, *halves_of(text), line.number, self.result)
                self.result.add(agency, self.result.kind(kind), text)
        for text in additional:
            self.result.add(agency, ADDITIONAL, text)

    def _place_people(self, line: Line, in_all: str, cells: dict[Column, str], additional: list[str]) -> None:
        """Puts in those of the row's people whom its cells do not give: with their kind, if only one can be theirs."""
        placed = sum(halves_of(text).personnel or 0 for text in cells.values())
        placed += sum(number_in(text) or 0 for text in additional)
        lacking = [one for one, text in cells.items() if halves_of(text).resources and "/" not in text]
        total = number_in(in_all)
        if total is None or not (placed or lacking):
            additional.append(in_all)
        elif total < placed:
            self.result.warnings.append(f"Row {line.number} gives {total:,} personnel; its cells have {placed:,}.")
        elif len(lacking) == 1:
            cells[lacking[0]] += f"/{total - placed}"
        elif total > placed:
            additional.append(str(total - placed))
            self.result.warnings.append(
                f"Row {line.number} does not say which kinds {total - placed:,} of its people are with, "
                "so they are entered as additional personnel."
            )

    # Cells

    def _people(self, line: Line, column: Column) -> str:
        """A count of people, which the paper form may have on either row."""
        lines = filter(None, (line, self._people_lines.get(line.number)))
        texts = list(dict.fromkeys(filter(None, (_text(one, column) for one in lines))))
        if len(texts) == 1 and (pair := CELL.read(texts[0]).value) and pair.resources == pair.personnel:
            texts = [texts[0].partition("/")[0]]  # overhead written 4/4
        text = " and ".join(texts)
        reading = COUNT.read(text)
        if reading.error or (reading.value and reading.value.number < 0):
            return self._unreadable(line, column, text, "a number of people")
        return reading.stored

    def _cell(self, line: Line, column: Column) -> str:
        """The resources/personnel in that column."""
        resources = _text(line, column)
        if second := self._people_lines.get(line.number):
            people = _text(second, column)
        elif self.layout.all(Meaning.HALVES) and self._half(line) is Role.PEOPLE:
            resources, people = "", resources
        else:
            people = _text(line, self._people_columns.get(column))
        text = f"{resources or UNKNOWN}/{people}" if people else resources
        if halves := date_halves(text):
            return self._from_date(line, column, text, halves)
        reading = CELL.read(text)
        if reading.error:
            return self._unreadable(line, column, text, "resources/personnel")
        if reading.value and reading.value.personnel is None and reading.value.resources in SERIAL_DAYS:
            return self._unreadable(line, column, f"{text} (a date?)", "resources/personnel")
        return reading.stored

    def _from_date(self, line: Line, column: Column, text: str, halves: tuple[int, int]) -> str:
        """What was typed in a cell that a spreadsheet has made a date of."""
        month, day = halves
        place = f"Cell {column_name(column.index)}{line.number}"
        doubt = f"{place} is the date {quoted(text)}: a spreadsheet makes dates of cells like 2/7. What was typed?"
        options = {
            "month first": f"Read it as {month}/{day}, month first",
            "day first": f"Read it as {day}/{month}, day first",
            "keep": "Keep the dates, to be typed over",
        }
        answer = self.result.ask("dates", doubt, options)
        if answer == "keep":
            return text
        can_be_day_first = day <= 31 and text[0].isdigit()  # Mar-45 was 3/45 in any country
        typed = f"{day}/{month}" if answer == "day first" and can_be_day_first else f"{month}/{day}"
        self.result.warnings.append(f"{place}, {quoted(text)}, is read as {typed}.")
        return typed

    def _unreadable(self, line: Line, column: Column, text: str, expected: str) -> str:
        """Warns of the text, and gives it back to be kept."""
        cause = "is a formula with no saved result" if text.startswith("=") else f"is not {expected}"
        problem = f"Cell {column_name(column.index)}{line.number}, {quoted(text)}, {cause}"
        options = {"keep": "Keep such cells as they are, to be typed over"}
        self.result.ask("no count", f"{problem}.", options, passing=options)
        self.result.warnings.append(f"{problem}, and is kept as it is.")
        return text
