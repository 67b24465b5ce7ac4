"""Blocks 48 to 50 from a spreadsheet: an agency-by-kind grid, or a check-in list with one row a resource."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from .errors import Ics209Error
from .fields import AGENCIES, KINDS, MOST_ROWS, additional_key, cell_key, name_key
from .merging import unused_name
from .numbers import CELL, COUNT
from .report import Report
from .values import fold, shorten, squeeze
from .vocabulary import KIND_CODES

Rows = list[tuple[int, list[str]]]
_HEADINGS = {
    "agency": r"(48 )?(agenc(y|ies)|org(ani[sz]ation)?|provider|owner|department)( (or )?(organi[sz]ation|name))?",
    "additional": r"(50 )?((additional|other|extra|unassigned|overhead) (personnel|people|staff).*|additional)",
    "total": r"(5[12] )?((grand )?totals?|sum)( (personnel|people|resources))?",
    "kind": r"(resources? )?(kind|category|code)( (and |or )?type)?",
    "type": r"(resources? )?type( kind)?",
    "resource": r"resources?( name)?",
    "people": r"((total|no|num|number) )?(of )?(personnel|people|persons|pers|staff|crew size|head ?count)( count)?",
    "quantity": r"qty|quantity|count|units|(no|number) of resources",
    "status": r"status",
    "notes": r"notes?|remarks?|comments?",
}
_NOT_HERE = re.compile(r"demob.*|released|cancell?ed|ordered|en ?route|checked out|departed")
_PEOPLE_ONLY = ("overhead", "ovhd", "oh", "additional personnel", "personnel")


class Imported(NamedTuple):
    table: Report  # holds the resource table alone
    shape: str
    remarks: list[str]  # each names a row that was not read, or not as it stands


def heading_role(heading: str) -> str | None:
    words = " ".join(re.findall(r"[a-z0-9]+", re.sub(r"\(.*?\)", "", heading.casefold())))
    return next((role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, words)), None)


def split_rows(text: str, separator: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    try:
        return [(number, [cell.strip() for cell in row]) for number, row in enumerate(reader, 1)]
    except csv.Error as error:
        raise Ics209Error(f"Row {reader.line_num} cannot be read: {error}.") from None


def _find_header(text: str) -> Rows:
    """The rows from the header on, split by whichever separator gives the best header."""
    best: tuple[tuple[bool, int], Rows] = ((False, 0), [])
    for separator in ",;\t|":
        rows = [(number, cells) for number, cells in split_rows(text, separator) if any(cells)]
        for start, (_, cells) in enumerate(rows[:50]):
            filled = sum(map(bool, cells))
            named = "agency" in map(heading_role, cells)
            wordy = not any(CELL.read(cell).value for cell in cells)
            if filled >= 2 and wordy and rows[start + 1 :] and (named, filled) > best[0]:
                best = (named, filled), rows[start:]
                if named:
                    break
    if not best[1]:
        raise Ics209Error("No header row was found. Head one column Agency, and the others with kinds of resource.")
    return best[1]


class _Builder:
    def __init__(self) -> None:
        self.table = Report()
        self.remarks: list[str] = []
        self._rows: dict[tuple[str, str], str] = {}

    def row(self, table: str, name: str) -> str:
        if (table, fold(name)) not in self._rows:
            if len(self.table.items(table)) >= MOST_ROWS[table]:
                raise Ics209Error(f"The file has more than {MOST_ROWS[table]:,} entries for {table}, the limit.")
            self._rows[table, fold(name)] = self.table.add_row(table, squeeze(name))
        return self._rows[table, fold(name)]

    def distinct_row(self, table: str, name: str) -> str:
        return self.row(table, unused_name(name, lambda other: (table, fold(other)) in self._rows))

    def body(self, rows: Rows, agency_column: int) -> Iterator[tuple[int, list[str]]]:
        header = rows[0][1]
        for number, cells in rows[1:]:
            if any(cells[len(header) :]):
                self.remarks.append(f"Row {number} is not read: it has more cells than the header.")
                continue
            cells = (cells + [""] * len(header))[: len(header)]
            first = next(filter(None, cells))
            if heading_role(first) == "total" or re.match(r"(sub ?)?totals?\b *(:|for\b|$)", fold(first)):
                self.remarks.append(f"Row {number} is a totals row, and is left out: totals are computed.")
            elif cells == header:
                continue
            elif not cells[agency_column]:
                self.remarks.append(f"Row {number} is not read: it names no agency.")
            else:
                yield number, cells

    def grid(self, rows: Rows, roles: list[str | None], agency_column: int) -> None:
        kinds = {}
        for column, (heading, role) in enumerate(zip(rows[0][1], roles, strict=True)):
            if column != agency_column and heading and role not in ("additional", "total", "people", "notes"):
                kinds[column] = self.distinct_row(KINDS, KIND_CODES.get(heading.upper(), heading))
        extra = roles.index("additional") if "additional" in roles else None
        for column, heading in enumerate(rows[0][1]):
            if column not in (*kinds, agency_column, extra) and any(
                any(row[column : column + 1]) for _, row in rows[1:]
            ):
                why = "totals are computed" if roles[column] == "total" else "it is no kind of resource"
                self.remarks.append(f'Column {column + 1} ("{heading}") is left out: {why}.')
        for number, cells in self.body(rows, agency_column):
            if sum(map(bool, cells)) == 1 and (len(cells[agency_column].split()) > 5 or number == rows[-1][0]):
                self.remarks.append(f'Row {number} is not read: "{shorten(cells[agency_column], 30)}" has no figures.')
                continue
            agency = self.distinct_row(AGENCIES, cells[agency_column])
            if self.table[name_key(AGENCIES, agency)] != squeeze(cells[agency_column]):
                self.remarks.append(f"Row {number} repeats an agency, and is kept as a row of its own.")
            keys = {column: cell_key(agency, kind) for column, kind in kinds.items()}
            for column, key in (keys | ({} if extra is None else {extra: additional_key(agency)})).items():
                self.table[key] = "" if cells[column] in ("-", "–", "—") else cells[column].removeprefix("'")
                reading = self.table.read(key)
                self.table[key] = reading.stored
                if reading.error:
                    self.remarks.append(f"Row {number}, {rows[0][1][column]}: {reading.error} It is kept as typed.")

    def check_in(self, rows: Rows, roles: list[str | None], agency_column: int) -> None:
        sums: dict[str, list[int | None]] = {}
        for number, cells in self.body(rows, agency_column):
            named = dict(reversed(list(zip(roles, cells, strict=True))))
            kind = named.get("kind") or named.get("resource") or ""
            grade = named.get("type", "")
            if re.fullmatch(r"(type ?|t)?[1-7]", fold(grade)):
                kind = f"Type {grade[-1]} {kind}" if kind else ""
            else:
                kind = named.get("kind") or grade or kind
            counts = COUNT.read(named.get("quantity") or "1"), COUNT.read(named.get("people", named.get("total", "")))
            quantity, people = (count.value.number if count.value else None for count in counts)
            problem = counts[0].error or counts[1].error or ("" if kind else "it names no kind of resource.")
            if not problem and (quantity is None or min(quantity, people or 0) < 0):
                problem = "its numbers must be 0 or more."
            if _NOT_HERE.fullmatch(fold(named.get("status", ""))):
                problem = f'its status is "{named["status"]}".'
            if problem:
                self.remarks.append(f"Row {number} is not read: {problem}")
                continue
            agency = self.row(AGENCIES, cells[agency_column])
            if fold(kind) in _PEOPLE_ONLY:
                key, terms = additional_key(agency), [quantity if people is None else people]
            else:
                key, terms = cell_key(agency, self.row(KINDS, KIND_CODES.get(kind.upper(), kind))), [quantity, people]
                if people is None and "people" in roles:
                    self.remarks.append(f"Row {number} gives no personnel, so its cell counts resources only.")
            pairs = zip(sums.get(key, [0, 0]), terms, strict=False)
            sums[key] = [None if so_far is None or more is None else so_far + more for so_far, more in pairs]
        for key, halves in sums.items():
            self.table[key] = "/".join(str(half) for half in halves if half is not None)


def read_spreadsheet(text: str) -> Imported:
    rows = _find_header(text.replace("\0", ""))
    roles = [heading_role(heading) for heading in rows[0][1]]
    first_filled = min(next(index for index, cell in enumerate(cells) if cell) for _, cells in rows)
    agency_column = roles.index("agency") if "agency" in roles else first_filled
    builder = _Builder()
    is_list = bool({"kind", "type", "resource"} & set(roles))
    if is_list and "agency" not in roles:
        raise Ics209Error(f"Row {rows[0][0]} looks like a check-in list's header, and has no column headed Agency.")
    (builder.check_in if is_list else builder.grid)(rows, roles, agency_column)
    if not builder.table[AGENCIES]:
        raise Ics209Error(" ".join(["No agency could be read.", *builder.remarks[:2]]))
    return Imported(builder.table, "a check-in list, summed" if is_list else "an agency-by-kind grid", builder.remarks)
