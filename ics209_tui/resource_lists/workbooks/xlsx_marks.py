"""What calamine does not tell of an .xlsx workbook, Strict or not: its styles, errors and formulas."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, fromstring

from .cells import Marks, Place, Style, check_span

_BUILT_IN_FORMATS = {"12": "# ?/?", "13": "# ??/??", "17": "mmm-yy"}  # only these change how a value is read
_NO = ("0", "false")


def marks_of(parts: Mapping[str, bytes]) -> dict[str, Marks]:
    """By the sheet's name. Refuses a workbook that spans too many cells, before calamine makes room for them all."""
    workbook = fromstring(parts["xl/workbook.xml"])
    targets = {one.get("Id"): one.get("Target", "") for one in fromstring(parts["xl/_rels/workbook.xml.rels"])}
    styles = _styles(parts.get("xl/styles.xml"))
    struck_strings = _struck_strings(parts.get("xl/sharedstrings.xml", b""))
    is_stale = any(one.get("fullCalcOnLoad", "0") not in _NO for one in workbook.iterfind("{*}calcPr"))
    marks = {}
    span = 0
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        root = fromstring(parts[posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/").lower()])
        cells = {place: cell for place, cell in _cells(root) if len(cell)}
        if cells:
            span += (max(row for row, _ in cells) + 1) * (max(column for _, column in cells) + 1)
            check_span(span)
        found = marks[sheet.get("name", "")] = Marks(stand_ins=_unsaved_formulas(cells, is_stale=is_stale))
        for place, cell in cells.items():
            style = styles.get(cell.get("s", "0"), Style())
            is_shared = cell.get("t") == "s" and cell.findtext("{*}v") in struck_strings
            if is_shared or (cell.get("t") == "inlineStr" and _has_strike(cell)):
                style = style._replace(is_struck=True)
            if cell.get("t") == "e":
                found.stand_ins[place] = cell.findtext("{*}v") or "#N/A"
            if style != Style():
                found.styles[place] = style
        for merge in root.iterfind("{*}mergeCells/{*}mergeCell"):
            first, _, last = merge.get("ref", "").partition(":")
            found.merges.append((_place(first), _place(last or first)[0]))
    return marks


def _place(reference: str) -> Place:
    letters, digits = re.findall(r"([A-Z]+)\$?([0-9]+)", reference.upper())[0]
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(digits) - 1, column - 1


def _cells(sheet: Element) -> Iterator[tuple[Place, Element]]:
    """A row or a cell that does not give its place follows the one before."""
    row = -1
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        check_span(row)
        for cell in line:
            row, column = _place(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
            yield (row, column), cell


def _has_strike(element: Element) -> bool:
    return any(strike.get("val", "1") not in _NO for strike in element.iterfind(".//{*}strike"))


def _styles(xml: bytes | None) -> dict[str, Style]:
    if not xml:
        return {}
    root = fromstring(xml)
    struck_fonts = {str(number) for number, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _has_strike(font)}
    formats = {one.get("numFmtId", ""): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/{*}numFmt")}
    formats = _BUILT_IN_FORMATS | formats
    return {
        str(number): Style(style.get("fontId") in struck_fonts, formats.get(style.get("numFmtId", ""), ""))
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }


def _struck_strings(xml: bytes) -> set[str]:
    """The numbers of the shared strings that have a line through them, whatever their cell's style is."""
    strings = fromstring(xml) if b"strike" in xml else ()
    return {str(number) for number, string in enumerate(strings) if _has_strike(string)}


def _unsaved_formulas(cells: Mapping[Place, Element], *, is_stale: bool) -> dict[Place, str]:
    """A program that cannot work formulas out saves no result, or saves 0 for every one."""
    formulas = {place: cell for place, cell in cells.items() if cell[0].tag.endswith("}f")}
    results = {place: cell.findtext("{*}v") or "" for place, cell in formulas.items()}
    doubts_zero = is_stale or set(results.values()) == {"0"}
    return {
        place: f"={cell[0].text or 'formula'}"
        for place, cell in formulas.items()
        if (not results[place] and cell.get("t") != "str") or (results[place] == "0" and doubts_zero)
    }
