"""What calamine does not tell of an .ods workbook: its merged cells, lines through cells, and formulas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product
from xml.etree.ElementTree import Element, fromstring

from .cells import Marks, Place, Style, check_span


def _get(element: Element, name: str, default: str = "") -> str:
    """An attribute, in whatever namespace."""
    return next((value for key, value in element.attrib.items() if key.endswith(f"}}{name}")), default)


def marks_of(parts: Mapping[str, bytes]) -> dict[str, Marks]:
    """By the sheet's name. Refuses a workbook that spans too many cells, before calamine makes room for them all."""
    content = fromstring(parts["content.xml"])
    styles = _styles([fromstring(parts.get("styles.xml", b"<none/>")), content])
    marks = {}
    span = 0
    for table in content.iterfind("{*}body/{*}spreadsheet/{*}table"):
        found = marks[_get(table, "name")] = Marks()
        height = width = 0
        formulas = {}
        for (row, column), cell, style_name in _cells(table):
            height, width = max(height, row + 1), max(width, column + 1)
            check_span(span + height * width)
            style = styles.get(style_name, Style())
            if any(styles.get(_get(one, "style-name"), Style()).is_struck for one in cell.iterfind(".//{*}span")):
                style = style._replace(is_struck=True)
            found.styles[row, column] = style
            if _get(cell, "formula"):
                formulas[row, column] = cell
            if "error" in cell.attrib.values():
                found.stand_ins[row, column] = "".join(cell.itertext())
            found.merges.append(((row, column), row + int(_get(cell, "number-rows-spanned", "1")) - 1))
        span += height * width
        are_all_zero = {_get(cell, "value") for cell in formulas.values()} == {"0"}  # as if never worked out
        for place, cell in formulas.items():
            if are_all_zero or not (_get(cell, "value-type") or len(cell)):
                found.stand_ins[place] = "=" + _get(cell, "formula").partition("=")[2]
    return marks


def _cells(table: Element) -> Iterator[tuple[Place, Element, str]]:
    """Each cell that holds something, with the name of its style, which may be its row's or its column's."""
    column_styles: list[str] = []
    for one in table.iterfind(".//{*}table-column"):
        repeats = int(_get(one, "number-columns-repeated", "1"))
        check_span(len(column_styles) + repeats)
        column_styles += [_get(one, "default-cell-style-name")] * repeats
    top = 0
    for line in table.iterfind(".//{*}table-row"):
        rows, left = range(top, top + int(_get(line, "number-rows-repeated", "1"))), 0
        for cell in line:
            columns = range(left, left + int(_get(cell, "number-columns-repeated", "1")))
            if len(cell) or _get(cell, "value-type") or _get(cell, "formula"):
                check_span(rows.stop * columns.stop)
                style = _get(cell, "style-name") or _get(line, "default-cell-style-name")
                for row, column in product(rows, columns):
                    yield (row, column), cell, style or "".join(column_styles[column : column + 1])
            left = columns.stop
        top = rows.stop


def _styles(roots: list[Element]) -> dict[str, Style]:
    formats = {}
    styles: dict[str, Style] = {}
    for root in roots:
        for one in root.iterfind(".//{*}number-style/{*}fraction/.."):
            formats[_get(one, "name")] = "?/?"
        for one in root.iterfind(".//{*}date-style/{*}year/.."):
            formats[_get(one, "name")] = "y" if one.find("{*}day") is None else ""
        for one in root.iterfind(".//{*}style"):
            parent = styles.get(_get(one, "parent-style-name"), Style())
            line = "".join(_get(text, "text-line-through-style") for text in one.iterfind("{*}text-properties"))
            is_struck = line != "none" if line else parent.is_struck
            styles[_get(one, "name")] = Style(is_struck, formats.get(_get(one, "data-style-name"), ""))
    return styles
