"""Rows of cells as text, whatever they came from."""

from __future__ import annotations

import csv
import io
import re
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

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Sheet(NamedTuple):
    lines: list[Line]
    name: str = ""
    hidden: bool = False


def column_name(column: int) -> str:
    """A, B, ... Z, AA."""
    before, last = divmod(column, 26)
    return (column_name(before - 1) if before else "") + chr(ord("A") + last)


def clean(cell: str) -> str:
    """Without stray spaces, or the marks by which a spreadsheet keeps 2/7 from becoming a date."""
    text = squeeze(_COLOUR.sub("", cell).translate(_INVISIBLE))
    protected = re.fullmatch(r'="(.*)"|\'([0-9].*)', text)
    return (protected[1] or protected[2] or "") if protected else text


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
