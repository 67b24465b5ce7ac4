"""An agency-by-kind grid: one row an agency, or two as on page 4 of the paper form."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..values.kinds import UNKNOWN
from ..values.numbers import CELL, COUNT
from .account import ADDITIONAL, ResourceList, quoted
from .grid_columns import grid_columns
from .header import Table
from .presence import Presence
from .rows import DITTO, LEAVE_OUT, TOTALS, added_cells, added_counts, compare_total, without_dash
from .sheets import Line, column_name
from .words import (
    COOPERATORS_NUMBER,
    Role,
    date_halves,
    half_named,
    is_figure,
    may_name_totals,
    name_key_of,
    names_totals,
    words_of,
)

_FOOTNOTE = re.compile(
    rf"({COOPERATORS_NUMBER}|notes?|source|prepared|printed|generated|updated|as of|page|ics 209)\b.*"
)
_DAY_NUMBERS = range(40_000, 60_000)  # how a spreadsheet stores the dates from 2009 to 2064


class _AgencyRow(NamedTuple):
    """One agency's row, and on the paper form the row of personnel below it."""

    line: Line
    people: Line | None = None

    @property
    def lines(self) -> list[Line]:
        return [self.line, self.people] if self.people else [self.line]


class Grid:
    def __init__(
        self, table: Table, known_agencies: Collection[str], known_kinds: Collection[str], result: ResourceList
    ) -> None:
        self.table = table
        self.result = result
        self.known_agencies = known_agencies
        self.columns = grid_columns(table, known_kinds, result)
        self.presence = Presence(table, self.columns.status, result)
        self.terms: dict[tuple[str, str], list[str]] = {}
        self.used: list[_AgencyRow] = []
        self.above = ""  # the agency of the row before
        self.totals_line: Line | None = None  # while no agency has followed it

    def read(self) -> None:
        result = self.result
        result.shape = "an agency-by-kind grid" if self.columns.halves is None else "page 4 of the form"
        for entry in self._entries():
            self._read_entry(entry)
            if entry.people:
                result.rows[entry.people.number] = result.rows[entry.line.number]
        for (agency, kind), texts in self.terms.items():
            result.cells[agency, kind] = added_counts(texts) if kind == ADDITIONAL else added_cells(texts)
        if self.totals_line:
            compare_total(self.totals_line, self.totals_line.at(self.columns.total), result)

    def _name(self, line: Line) -> str:
        name = line.at(self.table.agency_column)
        return "" if name.lower() in DITTO else name

    def _entries(self) -> Iterator[_AgencyRow]:
        body = self.table.body
        index = 0
        while index < len(body):
            line = body[index]
            following = body[index + 1] if index + 1 < len(body) else None
            if following and self._are_halves(line, following):
                is_reversed = half_named(line.at(self.columns.halves)) is Role.PEOPLE
                yield _AgencyRow(following, line) if is_reversed else _AgencyRow(line, following)
                index += 2
            else:
                yield _AgencyRow(line)
                index += 1

    def _are_halves(self, line: Line, following: Line) -> bool:
        if self._name(following) not in ("", self._name(line)):
            return False
        if self.columns.halves is not None:
            halves = {half_named(one.at(self.columns.halves)) for one in (line, following)}
            return halves == {Role.QUANTITY, Role.PEOPLE}
        texts = [one.at(column) for one in (line, following) for column in self.columns.kinds]
        if not self._name(line) or self._name(following) or any("/" in text for text in texts):
            return False
        if self._sums_rows_above(_AgencyRow(following), [*self.used, _AgencyRow(line)]) or not self._has_figures(
            following
        ):
            return False
        answer = self.result.ask(
            "two rows",
            f"Row {following.number} names no agency. Is it the personnel for row {line.number}, as on the paper form?",
            {"y": "Take such rows as personnel", "n": "No, they are rows of their own"},
        )
        return answer == "y"

    def _has_figures(self, line: Line) -> bool:
        return any(line.at(column) for column in (*self.columns.kinds, *self.columns.people.values()))

    def _sums_rows_above(self, entry: _AgencyRow, above: list[_AgencyRow]) -> bool:
        columns = [column for column in self.columns.kinds if entry.line.at(column)]
        if len(above) < 2 or not columns:
            return False
        for column in columns:
            stated = CELL.read(entry.line.at(column)).value
            counted = CELL.read(added_cells([without_dash(one.line.at(column)) for one in above])).value
            if not stated or not counted or stated.resources != counted.resources:
                return False
        return True

    def _is_totals(self, entry: _AgencyRow, name: str) -> bool:
        if name_key_of(name) in self.known_agencies and not names_totals(name):
            return False
        if names_totals(name or entry.line.filled[0]):
            return True
        if name and not may_name_totals(name):
            return False
        if self._sums_rows_above(entry, self.used):
            return True
        if not name or not self.used:
            return False
        if words_of(name) in (words_of(f"{self.above} {word}") for word in ("total", "totals", "subtotal")):
            return True
        answer = self.result.ask(
            f"totals {entry.line.number}",
            f"Row {entry.line.number} is called {quoted(name)}. Is it an agency, or totals?",
            {"t": "Leave it out as totals", "a": "Take it as an agency"},
        )
        return answer == "t"

    def _is_footnote(self, name: str) -> bool:
        if name_key_of(name) in self.known_agencies:
            return False
        reads_like_one = len(name.split()) > 6 or ":" in name or name.startswith(("*", "#"))
        return bool(not name or self.totals_line or reads_like_one or _FOOTNOTE.fullmatch(words_of(name)))

    def _read_entry(self, entry: _AgencyRow) -> None:
        result, line = self.result, entry.line
        name = next(filter(None, map(self._name, entry.lines)), "")
        if self._is_totals(entry, name):
            result.skip_row(line.number, TOTALS)
            self.above, self.totals_line = "", line
            return
        if name_key_of(name) not in self.known_agencies and self.presence.takes_as_heading(line):
            self.above = ""
            return
        has_figures = any(map(self._has_figures, entry.lines))
        if words_of(name).startswith(f"{COOPERATORS_NUMBER} ") or (not has_figures and self._is_footnote(name)):
            result.skip_row(line.number, f"{quoted(line.filled[0])} has no figures")
            return
        if not self.presence.is_counted(line):
            for kind in self.columns.kinds.values():
                self.terms.setdefault((name_key_of(name or self.above), kind), [])
            self.above = name or self.above
            return
        if why := self._why_not_used(line, name):
            result.skip_row(line.number, why)
            return
        result.use_row(line.number, "" if name else "for the agency above")
        self.above, self.totals_line = name or self.above, None
        self.used.append(entry)
        agency = result.agency(self.above)
        for column, kind in self.columns.kinds.items():
            text = self._count(entry, column) if kind == ADDITIONAL else self._cell(entry, column)
            self.terms.setdefault((agency, kind), []).append(text)

    def _why_not_used(self, line: Line, name: str) -> str:
        row = f"Row {line.number}"
        if not name and not self.above:
            self.result.ask(f"no agency {line.number}", f"{row} names no agency.", {"l": LEAVE_OUT})
            return "it names no agency"
        if not name:
            choices = {"a": "Add such rows to the agency above", "l": "Leave them out"}
            answer = self.result.ask("no agency", f"{row} names no agency, and is below {quoted(self.above)}.", choices)
            return "it names no agency" if answer == "l" else ""
        if is_figure(name) and name_key_of(name) not in self.known_agencies:
            choices = {"l": LEAVE_OUT, "a": "Take it as an agency"}
            answer = self.result.ask(f"figure {line.number}", f"{row} has {quoted(name)} for its agency.", choices)
            return "it has a figure for its agency" if answer == "l" else ""
        if name_key_of(name) in self.result.agencies:
            choices = {"a": "Add up the rows of each agency", "f": "Take only the first row of each"}
            answer = self.result.ask("repeats", f"{row} names {quoted(name)} again.", choices)
            return "it repeats an agency" if answer == "f" else ""
        return ""

    def _count(self, entry: _AgencyRow, column: int) -> str:
        """The additional personnel in that column."""
        texts = list(dict.fromkeys(filter(None, (without_dash(line.at(column)) for line in entry.lines))))
        if len(texts) == 1 and (pair := CELL.read(texts[0]).value) and pair.resources == pair.personnel:
            texts = [texts[0].partition("/")[0]]  # overhead written 4/4
        text = " and ".join(texts)
        reading = COUNT.read(text)
        if reading.error or (reading.value and reading.value.number < 0):
            return self._unreadable(entry.line, column, text, "a number of people")
        return reading.stored

    def _cell(self, entry: _AgencyRow, column: int) -> str:
        """The resources/personnel in that column."""
        line = entry.line
        resources = without_dash(line.at(column))
        people = without_dash(entry.people.at(column) if entry.people else line.at(self.columns.people.get(column)))
        if not entry.people and half_named(line.at(self.columns.halves)) is Role.PEOPLE:
            resources, people = "", resources
        text = f"{resources or UNKNOWN}/{people}" if people else resources
        if halves := date_halves(text):
            return self._from_date(line, column, text, halves)
        reading = CELL.read(text)
        if reading.error:
            return self._unreadable(line, column, text, "resources/personnel")
        if reading.value and reading.value.personnel is None and reading.value.resources in _DAY_NUMBERS:
            return self._unreadable(line, column, f"{text} (a date?)", "resources/personnel")
        return reading.stored

    def _from_date(self, line: Line, column: int, text: str, halves: tuple[int, int]) -> str:
        """What was typed in a cell that a spreadsheet has made a date of."""
        month, day = halves
        answer = self.result.ask(
            "dates",
            f"Cell {column_name(column)}{line.number} is the date {quoted(text)}: "
            "a spreadsheet makes dates of cells like 2/7. What was typed, here and in any others?",
            {
                "m": f"Read it as {month}/{day}, month first",
                "d": f"Read it as {day}/{month}, day first",
                "k": "Keep the dates, to be typed over",
            },
        )
        if answer == "k":
            return text
        can_be_day_first = day <= 31 and text[0].isdigit()  # Mar-45 was 3/45 in any country
        typed = f"{day}/{month}" if answer == "d" and can_be_day_first else f"{month}/{day}"
        self.result.warnings.append(f"Cell {column_name(column)}{line.number}, {quoted(text)}, is read as {typed}.")
        return typed

    def _unreadable(self, line: Line, column: int, text: str, expected: str) -> str:
        """Warns of the text, and gives it back to be kept."""
        place = f"Cell {column_name(column)}{line.number}"
        problem = "is a formula with no saved result" if text.startswith("=") else f"is not {expected}"
        self.result.ask(
            "unreadable",
            f"{place}, {quoted(text)}, {problem}.",
            {"k": "Keep it and any like it as they are, to be typed over"},
        )
        self.result.warnings.append(f"{place}, {quoted(text)}, {problem}, and is kept as it is.")
        return text
