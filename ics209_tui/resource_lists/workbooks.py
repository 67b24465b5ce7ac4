"""The sheets of an .xlsx workbook, with each cell as a CSV file would have it."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from ..errors import Ics209Error, MissingExtra
from .sheets import Line, Sheet, check_size, clean
from .words import MONTHS

MAX_UNPACKED = 10_000_000
MAX_CELLS = 1_000_000  # with the blank ones, which cost a workbook nothing
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_LAST_ROW = 1_048_576


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def sheets_of_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_OLD_OFFICE):
        raise Ics209Error("That is an .xls workbook, or has a password. Save it as .xlsx with no password, or as CSV.")
    try:
        has_formulas = _inspect(data)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            sheets = _load(data, saved_values=True)
            if has_formulas:
                sheets = list(map(_with_unsaved_formulas, sheets, _load(data, saved_values=False)))
    except Ics209Error:
        raise
    except ImportError:
        raise MissingExtra("Reading a workbook", extra="xlsx", otherwise="Or save it as CSV.") from None
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib, the XML parser or its own types raise
        raise Ics209Error("The workbook is damaged, and cannot be read. Save it again, or as CSV.") from error
    return sheets


def _inspect(data: bytes) -> bool:
    """Refuses what is too large before unpacking it, and tells whether there may be formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise Ics209Error(
                f"The workbook is over {MAX_UNPACKED // 10**6} MB once unpacked, which is the limit. "
                "Save the one sheet as CSV."
            )
        if not any(part.filename.startswith("xl/") and part.filename.endswith(".xml") for part in parts):
            raise Ics209Error("That is not an .xlsx workbook. Save it as .xlsx or as CSV.")
        has_formulas = False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Only these two are unpacked a piece at a time.")
            with archive.open(part) as file:
                content = file.read(part.file_size + 1)
                if len(content) != part.file_size:
                    raise zipfile.BadZipFile("The stated size is wrong.")
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise Ics209Error("The workbook defines XML entities, which can grow without limit. Save it as CSV.")
            has_formulas = has_formulas or b"</f>" in content or b":f>" in content
        return has_formulas


def _load(data: bytes, *, saved_values: bool) -> list[Sheet]:
    import openpyxl

    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values, keep_links=False)
    sheets = []
    cell_count = 0
    for worksheet in workbook.worksheets:
        lines = []
        for number, row in _rows(worksheet):
            cell_count += len(row)
            if cell_count > MAX_CELLS or number > _LAST_ROW:
                raise Ics209Error(f"The workbook spans more than {MAX_CELLS:,} cells, which is the limit.")
            if row and any(cells := [_text_of(cell) for cell in row]):
                lines.append(Line(number, cells, struck=_longest_struck(row, cells)))
        check_size(lines)
        sheets.append(Sheet(lines, name=worksheet.title, hidden=worksheet.sheet_state != "visible"))
    workbook.close()
    return sheets


def _rows(worksheet: Any) -> Iterator[tuple[int, Any]]:
    worksheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    return enumerate(worksheet.iter_rows(), 1)


def _longest_struck(row: Any, texts: list[str]) -> str:
    struck = []
    for cell, text in zip(row, texts, strict=True):
        with suppress(IndexError):  # some programs write styles with no fonts
            if text.strip() and cell.has_style and cell.font.strike:
                struck.append(text)
    return max(struck, key=len, default="")


def _text_of(cell: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that came to "" is marked as such. It must not pass for one that was never worked out.
        return " " if cell.data_type == "str" else ""
    if isinstance(value, date):
        month = MONTHS[value.month - 1].title()
        shows_day = "d" in cell.number_format.lower()
        return f"{value.day}-{month}" if shows_day else f"{month}-{value.year % 100:02}"
    if isinstance(value, int | float) and "?/" in cell.number_format:  # 2/8 and 1/4 are one fraction
        return f"{value:.3g} as a fraction"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return clean(str(value))


def _with_unsaved_formulas(values: Sheet, formulas: Sheet) -> Sheet:
    """A formula whose result was not saved stands as its own text, so that it is not taken for a blank."""
    saved = {line.number: line for line in values.lines}
    lines = []
    for line in formulas.lines:
        results = saved.get(line.number, Line(line.number, []))
        cells = [(results.at(column) or formula).strip() for column, formula in enumerate(line.cells)]
        if any(cells):
            lines.append(line._replace(cells=cells))
    return values._replace(lines=lines)
