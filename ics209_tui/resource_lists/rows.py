"""Telling the rows that may be resources from the totals, notes and headings among them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..form.keys import AGENCIES
from .account import ResourceList, quoted
from .columns import DESCRIBING, FIGURES, Layout, Meaning
from .days import day_in, is_moment
from .kinds import has_identifier, kind_in_name
from .sheets import Line
from .statuses import heads_absent_rows, is_here
from .sums import halves_of, number_in
from .words import (
    COOPERATORS_NUMBER,
    DITTO,
    Role,
    is_blank,
    is_figure,
    may_name_totals,
    mentions,
    name_key_of,
    names_totals,
    words_of,
)

UNSTATED = "Agency not stated"
_NOTE = re.compile(
    r"([0-9]+ )?(notes?|source|prepared|approved by|reviewed by|signature|printed|generated|updated|as of|page"
    r"|ics 2[01][0-9])\b"
)
_COOPERATORS = re.compile(rf"{COOPERATORS_NUMBER} (additional|cooperat|assisting)")  # "53 CST" is a unit
_PART_OF_INCIDENT = r"div(ision)?|branch|group|sector"
_COUNTS_THINGS = re.compile(r"(^|[-*•:,;] ?)[0-9]{1,3} ([a-z]+ ){0,2}[a-z]+(s|men|people|personnel)\b", re.I)


@dataclass
class Entry:
    """A row that may be a resource, with what the rows above say of it."""

    line: Line
    agency: str  # its own, or else the one above
    names_agency: bool
    day: str
    status_heading: Line | None  # a row above, such as "Released"
    kind_heading: str  # from a row above, such as "Engines"
    kind: str = ""


def _is_sentence(text: str) -> bool:
    return ":" in text or len(text.split()) > 6 or text.startswith(("*", "#"))


def may_be_resource(line: Line, width: int) -> bool:
    """Whether the row's values should have a say in what the columns mean."""
    label = line.filled[0]
    if len(set(line.filled)) == 1 and width > 1:
        return False
    words = words_of(label)
    is_note = _NOTE.match(words) and (":" in label or words.endswith(" by"))
    is_totals = any(map(names_totals, line.filled[:3])) or words.endswith(("total", "totals"))
    return not is_note and not is_totals and not _COOPERATORS.match(words)


class Rows:
    """Goes down the rows once, since a heading speaks for those below it and a total for those above."""

    def __init__(self, layout: Layout, result: ResourceList, titles: Sequence[Line]) -> None:
        self.layout = layout
        self._titles = titles
        self.result = result
        self.totals_line: Line | None = None  # while no resource has followed it
        self._known_agencies = set(map(name_key_of, result.report.names(AGENCIES).values())) - {""}
        self._figure_columns = [column.index for column in layout.all(*FIGURES)]
        self._agency = layout.agency
        self._day = ""
        self._status_heading: Line | None = None
        self._kind_heading = ""
        self._above: list[Line] = []
        self._part_start = 0  # of those, the first since the last total
        self._sums: list[Counter[int]] = [Counter()]  # of the first so many of those, by column

    def entries(self, body: list[Line]) -> list[Entry]:
        entries = []
        for line, following in zip_longest(body, body[1:]):
            named = self.layout.text(line, Meaning.AGENCY)
            named = "" if named.lower() in DITTO else named
            if self._is_totals(line, named, is_last=line is body[-1]):
                self.result.skip_row(line.number, "totals are computed")
                self._agency, self.totals_line = self.layout.agency, line
                self._part_start = len(self._above)
            elif self._takes_as_heading(line, named):
                continue
            elif following and self._is_unknown_title(line, named, following):
                self._status_heading = line
                self.result.use_row(line.number, "as a heading")
            elif self._is_note(line, named):
                self.result.skip_row(line.number, f"{quoted(line.filled[0])} is no resource")
                if named and not _is_sentence(named):
                    self._agency = named
            else:
                self._agency, self.totals_line = named or self._agency, None
                if (day := self.layout.text(line, Meaning.DAY)) and day.lower() not in DITTO:
                    self._day = day
                self._above.append(line)
                is_named = bool(named or self.layout.agency)
                entries.append(Entry(line, self._agency, is_named, self._day, self._status_heading, self._kind_heading))
        first = self._titles[0] if self._titles and self._titles[0].number < body[0].number else None
        if first and self._status_heading and heads_absent_rows(first.filled[0]):  # the first section's own title
            for entry in entries:
                entry.status_heading = entry.status_heading or first
        return entries

    def _is_unknown_title(self, line: Line, named: str, following: Line) -> bool:
        """Whether it is a few words alone over further rows. Whatever they are, they may say that those are away."""
        label = line.filled[0].rstrip(":")
        if len(set(line.filled)) > 1 or len(set(following.filled)) < 2 or not may_be_resource(following, 1):
            return False
        if _NOTE.match(words_of(label)) or mentions(label, _PART_OF_INCIDENT):
            return False
        if _is_sentence(label):
            return heads_absent_rows(label) and mentions(label, "following|below|these")
        if named and not self.layout.is_grid:  # an agency's name heads rows that lack one, or that repeat it
            below = self.layout.text(following, Meaning.AGENCY)
            if not below or name_key_of(below) == name_key_of(named):
                return False
        if self._is_note(line, named):
            return not (kind_in_name(label) and " " not in label)
        if self.layout.is_grid:
            return line in self._titles and name_key_of(named) not in self._known_agencies
        is_counted = bool(self._figure_columns) and not self.layout.all(Meaning.PERSON) and not has_identifier(label)
        return len(self.layout.columns) > 2 and not kind_in_name(label) and is_counted

    def _is_totals(self, line: Line, named: str, *, is_last: bool) -> bool:
        kind = self.layout.text(line, Meaning.KIND)
        if any(names_totals(label) for label in (line.filled[0], named, kind) if label):
            return True
        if name_key_of(named) in self._known_agencies and self.layout.is_grid:
            return False
        if may_name_totals(kind) or re.search(r"\b(sub ?)?totals?$", words_of(named)):  # "Engine total"
            return True
        if self.layout.text(line, Meaning.KIND, Meaning.TYPE, Meaning.CATEGORY):
            return False
        if self.layout.is_grid:
            return self._is_totals_in_grid(line, named, is_last=is_last)
        if any(map(may_name_totals, line.filled)):
            return True
        if self.layout.text(line, *DESCRIBING) or not self._sums_rows_above(line):
            return False
        if is_last and not named and len(self._above) > 1:
            return True
        doubt = f"Row {line.number} names no resource, and has the sum of the rows above. Is it a total?"
        options = {"totals": "Leave such rows out as totals", "resources": "Count them"}
        return self.result.ask("sums", doubt, options) == "totals"

    def _is_totals_in_grid(self, line: Line, named: str, *, is_last: bool) -> bool:
        is_called_so = may_name_totals(named)
        if named and not is_called_so and not is_last:
            return False
        sums = len(self._above) > 1 and self._sums_rows_above(line)
        if not named or (is_called_so and sums):
            return sums
        sums_every_column = sums and len(self._figures(line)) == len(self._sums[-1]) > 1
        if not (is_called_so and self._above) and not sums_every_column:
            return False
        doubt = f"Row {line.number} is called {quoted(named)}. Is it an agency, or totals?"
        return self.result.ask(named, doubt, {"totals": "Leave it out", "agency": "Count it"}) == "totals"

    def _figures(self, line: Line) -> dict[int, int]:
        figures = {column: halves_of(line.at(column)).resources for column in self._figure_columns}
        return {column: figure for column, figure in figures.items() if figure}

    def _sums_rows_above(self, line: Line) -> bool:
        """All of them, or those since the last total."""
        stated = self._figures(line)
        if not stated:
            return False
        while len(self._sums) <= len(self._above):
            self._sums.append(self._sums[-1] + Counter(self._figures(self._above[len(self._sums) - 1])))
        whole = self._sums[-1]
        parts = (whole, whole - self._sums[self._part_start])
        return any(all(sums[column] == figure for column, figure in stated.items()) for sums in parts)

    def _takes_as_heading(self, line: Line, named: str) -> bool:
        """Whether the row is a status, a day or a kind alone, which heads a part of the list."""
        label = line.filled[0]
        is_alone = all(cell == label or is_moment(cell) for cell in line.filled[1:])
        has_figures = any(is_figure(line.at(column)) for column in self._figure_columns)
        if not is_alone or has_figures or name_key_of(named) in self._known_agencies:
            return False
        is_note = bool(_NOTE.match(words_of(label))) or len(label.split()) > 8
        is_wide_list = not self.layout.is_grid and len(self.layout.columns) > 2
        if not is_note and (is_here(label) is not None or heads_absent_rows(label)):
            self._status_heading = line
            how = "as the status of the rows below"
        elif not is_note and day_in(label) and (len(line.filled) == 1 or not self.layout.all(Meaning.DAY)):
            self._day, self._status_heading = label, None
            how = "as the day of the rows below"
        elif (
            is_wide_list
            and len(line.filled) == 1
            and line.at(self.layout.columns[0].index)
            and self._heads_kinds(line, named)
        ):
            self._kind_heading = kind_in_name(label)
            how = "as a heading"
        else:
            return False
        self.result.use_row(line.number, how)
        if self.layout.is_grid:
            self._agency = self.layout.agency
        return True

    def _heads_kinds(self, line: Line, named: str) -> bool:
        label = line.filled[0]
        if named or _is_sentence(label) or not self.layout.text(line, *DESCRIBING) or not kind_in_name(label):
            return False
        doubt = f"Row {line.number} has only {quoted(label)}. Is it a heading, or a resource?"
        options = {"heading": "Take such rows as headings", "resource": "Count them"}
        return self.result.ask("lone rows", doubt, options) == "heading"

    def _is_note(self, line: Line, named: str) -> bool:
        label = line.filled[0]
        texts = [text for column in self._figure_columns if not is_blank(text := line.at(column))]
        if self.layout.is_grid:
            if _COOPERATORS.match(words_of(named)):
                return True
            if texts or name_key_of(named) in self._known_agencies:
                return False
            return bool(not named or self.totals_line or _is_sentence(named) or _NOTE.match(words_of(named)))
        if len(line.filled) == 1 and _is_sentence(label):
            return True
        if any(map(is_figure, texts)):
            return False
        is_footer = _NOTE.match(words_of(label)) and not self.layout.all(Meaning.PERSON)
        return bool(is_footer or not may_be_resource(line, 1) or not self.layout.text(line, *DESCRIBING))


def _has_figure_for_agency(entry: Entry, layout: Layout) -> bool:
    """Or a sentence, like "5 trucks, 10 linemen". "3 Rivers FD" has figures beside it, or a heading over it."""
    if layout.agency or (not layout.is_grid and layout.all(Meaning.AGENCY)[0].role):
        return False
    if any(map(is_figure, entry.line.cells)):
        return layout.is_grid and is_figure(entry.agency)
    return bool(_COUNTS_THINGS.search(entry.agency[:200]))


def agency_of(entry: Entry, layout: Layout, result: ResourceList) -> str:
    """The agency that a row counts for; "" if it is left out for lack of one."""
    if entry.names_agency:
        if _has_figure_for_agency(entry, layout) and entry.agency not in result.report.names(AGENCIES).values():
            options = {"leave": "Leave such rows out", "agency": "Take it as an agency"}
            doubt = f"Row {entry.line.number} has {quoted(entry.agency)} for its agency."
            if result.ask("figures", doubt, options) == "leave":
                result.skip_row(entry.line.number, "it has a figure for its agency. Figures need columns of their own")
                return ""
        return entry.agency
    options = {"unstated": f'Count such rows under "{UNSTATED}"', "leave": "Leave them out"}
    doubt = f"Row {entry.line.number} names no agency."
    written = entry.line.at(layout.all(Meaning.AGENCY)[0].index)
    if not entry.agency or (written and written.lower() not in DITTO):  # N/A does not mean the one above
        answer = result.ask("no agency", doubt, options)
    else:
        is_usual = not layout.is_grid and not layout.all(Meaning.PERSON)
        options = {"above": "Count such rows for the agency above"} | options
        answer = result.ask("blank agency", "" if is_usual else doubt, options)
    if answer == "leave":
        result.skip_row(entry.line.number, "it names no agency")
    return {"above": entry.agency, "unstated": UNSTATED, "leave": ""}[answer]


def compare_total(line: Line, layout: Layout, result: ResourceList) -> None:
    """A list's own total is not used, but one that differs from ours is news."""
    totals = [one for one in layout.columns if one.role in (Role.TOTAL, Role.PEOPLE) and not one.says("resources")]
    columns = layout.all(Meaning.PEOPLE) or (totals if layout.is_grid else [])
    stated = number_in(line.at(columns[-1].index)) if columns else None
    _, counted, is_partial = result.totals()
    if stated is not None and not is_partial and stated != counted:
        result.warnings.append(f"Row {line.number} gives {stated:,} personnel in all; the rows used have {counted:,}.")
