"""Rows of cells as text, whatever they came from."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..errors import Ics209Error
from ..values.kinds import squeeze
from .words import Role, heading_role

MAX_LINES = 20_000
MAX_COLUMNS = 1_100  # the table's 500 kinds, at two columns each, and some to spare
MAX_TITLE_LINES = 50
_SAMPLE_LENGTH = 100_000  # characters, in which the separator is looked for
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = dict.fromkeys(map(ord, "\0\u00ad\u200b\u200e\u200f\u2060\ufeff"))


class Line(NamedTuple):
    number: int  # as a spreadsheet counts rows
    cells: list[str]
    struck: str = ""  # the longest cell that a workbook shows struck through
    merged: tuple[tuple[int, str], ...] = ()  # each column where a merged cell runs down into this row, and its text

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def with_cells(self, texts: Iterable[tuple[int, str]]) -> Line:
        """A copy with those texts in those columns."""
        cells = list(self.cells)
        for column, text in texts:
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        return self._replace(cells=cells)

    def own(self, column: int | None) -> str:
        """The cell's text, unless that is a merged cell's from a row above."""
        return "" if any(column == merged for merged, _ in self.merged) else self.at(column)


class Sheet(NamedTuple):
    lines: list[Line]
    name: str = ""
    hidden: bool = False


def column_name(column: int) -> str:
    """A, B, ... Z, AA."""
    before, last = divmod(column, 26)
    return (column_name(before - 1) if before else "") + chr(ord("A") + last)


@lru_cache(maxsize=4096)
def clean(cell: str) -> str:
    """Without stray spaces, the .0 of a whole number, or the marks that keep 2/7 from becoming a date."""
    text = squeeze(_COLOUR.sub("", cell).translate(_INVISIBLE))
    protected = re.fullmatch(r'="(.*)"|\'([0-9].*)', text)
    if protected:
        text = protected[1] or protected[2] or ""
    whole = re.fullmatch(r"([0-9]+)[.,]00?", text)
    return whole[1] if whole else text


def check_size(lines: list[Line]) -> None:
    if len(lines) > MAX_LINES:
        raise Ics209Error(f"The list has more than {MAX_LINES:,} rows, which is the limit.")
    if any(any(line.cells[MAX_COLUMNS:]) for line in lines):
        raise Ics209Error(f"The list has more than {MAX_COLUMNS:,} columns, which is the limit.")


def split_lines(text: str, separator: str) -> list[Line]:
    """Blank lines too. Where quotes do not pair up, they are text."""
    quoting = csv.QUOTE_NONE if separator == "\t" and text.count('"') % 2 else csv.QUOTE_MINIMAL
    source = io.StringIO(text.replace("\0", ""))
    reader = csv.reader(source, delimiter=separator, skipinitialspace=separator != "\t", quoting=quoting)  # type: ignore[arg-type]
    try:
        return [Line(number, [clean(cell) for cell in row]) for number, row in enumerate(reader, 1)]
    except csv.Error as error:
        raise Ics209Error(f"Row {reader.line_num} cannot be read: {error}.") from None


def _separator_of(text: str) -> str:
    """The one that sets an agency heading apart, or else that splits the most."""
    start = "\n".join(text[:_SAMPLE_LENGTH].split("\n")[:MAX_TITLE_LINES])

    def merit(separator: str) -> tuple[bool, int]:
        lines = [line for line in split_lines(start, separator) if len(line.filled) > 1]
        has_agency = any(heading_role(cell) is Role.AGENCY for line in lines for cell in line.filled)
        return has_agency, sum(len(line.cells) for line in lines)

    return max("\t,;|", key=merit)


def sheet_of_text(text: str) -> Sheet:
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text, re.I):
        raise Ics209Error("That is a web page or XML, whatever its name says. Open it, and save it as .xlsx or CSV.")
    separator = _separator_of(text)
    if separator != "\t" and text.count('"') % 2:
        _refuse_open_quote(text, separator)
    lines = [line for line in split_lines(text, separator) if line.filled]
    check_size(lines)
    return Sheet(lines)


def _refuse_open_quote(text: str, separator: str) -> None:
    """A quote that is never closed would swallow every row below it."""
    end = "the end of the list"
    last = split_lines(f"{text}\n{end}", separator)[-1]
    if last.cells != [end]:
        raise Ics209Error(f'Row {last.number} opens a quote (") and never closes it.')
