"""The sheets of an .xlsx, .ods or .xls workbook.

calamine reads the values of the first two, since it takes Strict workbooks and faulty styles, which openpyxl refuses.
It tells nothing of styles or formulas, so those are looked up beside it. xlrd tells all of that for an .xls workbook.
"""

from __future__ import annotations

import io
import zipfile
from typing import Any

from ...errors import Ics209Error, MissingExtra
from ..sheets import Sheet
from .cells import Marks, Place, Style, check_span, lines_of

MAX_UNPACKED = 10_000_000
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_LOCKED = "The workbook has a password. Save it with none, or as CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def sheets_of_workbook(data: bytes) -> list[Sheet]:
    try:
        return _sheets_of_xls(data) if data.startswith(_OLD_OFFICE) else _sheets_of_zip(data)
    except (Ics209Error, KeyboardInterrupt, SystemExit):
        raise
    except ImportError:
        raise MissingExtra("Reading a workbook", extra="xlsx", otherwise="Or save it as CSV.") from None
    except BaseException as error:  # a panic in calamine is no Exception, and xlrd lets through whatever it meets
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise Ics209Error(_LOCKED) from error
        raise Ics209Error("The workbook is damaged, and cannot be read. Save it again, or as CSV.") from error


def _parts(data: bytes) -> dict[str, bytes]:
    """By their names in lower case. Refuses what is too large before unpacking it."""
    parts = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise Ics209Error(
                f"The workbook is over {MAX_UNPACKED // 10**6} MB once unpacked, which is the limit. "
                "Save the one sheet as CSV."
            )
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Only these two are unpacked a piece at a time.")
            with archive.open(part) as file:
                content = file.read(part.file_size + 1)
            name = part.filename.replace("\\", "/").lower()
            if len(content) != part.file_size or name in parts:
                raise zipfile.BadZipFile("The stated size is wrong, or the part comes twice.")
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise Ics209Error("The workbook defines XML entities, which can grow without limit. Save it as CSV.")
            parts[name] = content
    return parts


def _sheets_of_zip(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from . import ods_marks, xlsx_marks

    parts = _parts(data)
    if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
        raise Ics209Error(_LOCKED)
    if "xl/workbook.xml" in parts:
        marks = xlsx_marks.marks_of(parts)
    elif b"opendocument.spreadsheet" in parts.get("mimetype", b""):
        marks = ods_marks.marks_of(parts)
    else:
        raise Ics209Error("That is not an .xlsx, .xls or .ods workbook. Save it as one of those, or as CSV.")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for one in workbook.sheets_metadata:
        if one.typ == SheetTypeEnum.WorkSheet:
            rows = workbook.get_sheet_by_name(one.name).to_python(skip_empty_area=False)
            values: dict[Place, object] = {
                (row, column): value
                for row, line in enumerate(rows)
                for column, value in enumerate(line)
                if value != ""
            }
            lines = lines_of(values, marks[one.name])
            sheets.append(Sheet(lines, name=one.name, hidden=one.visible != SheetVisibleEnum.Visible))
    return sheets


def _sheets_of_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    styles = [
        Style(bool(book.font_list[one.font_index].struck_out), book.format_map[one.format_key].format_str or "")
        for one in book.xf_list
    ]
    sheets = []
    for sheet in book.sheets():
        check_span(sum(map(sheet.row_len, range(sheet.nrows))))
        cells = {(row, column): cell for row in range(sheet.nrows) for column, cell in enumerate(sheet.row(row))}
        cells = {place: cell for place, cell in cells.items() if cell.value != ""}
        marks = Marks(
            styles={place: styles[cell.xf_index] for place, cell in cells.items()},
            merges=[((top, left), bottom - 1) for top, bottom, left, _ in sheet.merged_cells],
        )
        values = {place: _xls_value(cell, book.datemode) for place, cell in cells.items()}
        sheets.append(Sheet(lines_of(values, marks), name=sheet.name, hidden=bool(sheet.visibility)))
    return sheets


def _xls_value(cell: Any, date_mode: int) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        return moment.time() if cell.value < 1 else moment
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
