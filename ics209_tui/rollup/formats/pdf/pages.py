"""Laying the roll-up's parts out on pages. All lengths are in points."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas

from ....reports.pdf.drawing import PAGE
from ....reports.pdf.fonts import BOLD, PLAIN, font_for, printable, width_of
from ....values.kinds import shorten, squeeze
from ...model import Rollup
from ...outline import front_and_body, title_of
from ...parts import Cover, Heading, Item, Lead, Notice, Part, Prose, Story, Table
from ...tables import column_groups
from .chart import INK, trend_charts

_MARGIN = 54
_WIDTH = PAGE[0] - 2 * _MARGIN
_FRAME_PADDING = 6  # which the library keeps inside the margins
_TABLE_SIZE = 9
_CELL_PADDING = 6
_NAME_WIDTHS = (110, 200)  # the least and the most
_LONGEST_NAME = 120  # characters, in a table, whose rows cannot go on overleaf
_SHADE = colors.Color(0.93, 0.94, 0.96)


def _style(size: float, font: str = PLAIN, **more: Any) -> ParagraphStyle:
    return ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.3, allowWidows=0, **more)


_HEADINGS = {
    1: _style(17, BOLD, textColor=INK, spaceAfter=8),
    2: _style(12.5, BOLD, textColor=INK, spaceBefore=13, spaceAfter=4),
    3: _style(10, BOLD, spaceBefore=6, spaceAfter=2),
}
_ROOM_UNDER_HEADING = {1: 0, 2: 110, 3: 55}  # with less left on the page, it starts the next
_HEADING_HEIGHT = 36  # with the space around it
_LEAD = _style(12, spaceAfter=5)
_PROSE = _style(10, spaceBefore=2, spaceAfter=5)
_SMALL = _style(8.5, spaceBefore=4, spaceAfter=4)
_NOTICE = _style(10, BOLD, backColor=_SHADE, borderPadding=3, leftIndent=3, rightIndent=3, spaceBefore=7, spaceAfter=9)
_ITEM = _style(10, leftIndent=12, spaceAfter=2.5)
_NAME = _style(_TABLE_SIZE)


def pages_of(rollup: Rollup, cover: Cover) -> bytes:
    """It is laid out twice, since each page's foot gives the count of them all."""
    front, body = front_and_body(rollup, cover, is_narrow=False)
    parts = (list(front), list(body))
    _, count = _laid_out(rollup, cover, *parts, count=0)
    data, _ = _laid_out(rollup, cover, *parts, count=count)
    return data


def _laid_out(rollup: Rollup, cover: Cover, first: list[Part], rest: list[Part], *, count: int) -> tuple[bytes, int]:
    flowables = [flowable for part in first for flowable in _flowables(part)]
    if charts := trend_charts(rollup, cover.trend, _WIDTH):
        drawing, key = charts
        flowables += [*_flowables(Heading("Trend")), drawing, *_flowables(Prose(key, is_small=True))]
    flowables += [flowable for part in rest for flowable in _flowables(part)]
    _keep_headings_with_blocks(flowables)
    title = title_of(rollup, cover)
    file = io.BytesIO()
    side = _MARGIN - _FRAME_PADDING
    document = platypus.SimpleDocTemplate(
        file, pagesize=PAGE, leftMargin=side, rightMargin=side, topMargin=side, bottomMargin=_MARGIN
    )
    document.title = title
    document.author = document.subject = document.creator = ""
    document.invariant = True
    foot = partial(_draw_foot, title=title, count=count)
    document.build(flowables, onFirstPage=foot, onLaterPages=foot)
    return file.getvalue(), document.page


def _keep_headings_with_blocks(flowables: list[platypus.Flowable]) -> None:
    """The charts and the totals abreast cannot be split, so their heading needs room for all of them."""
    for page_break, block in zip(flowables, flowables[2:], strict=False):
        is_unbreakable = not isinstance(block, (platypus.Paragraph, platypus.LongTable, platypus.CondPageBreak))
        if isinstance(page_break, platypus.CondPageBreak) and is_unbreakable:
            page_break.height = block.wrap(_WIDTH, PAGE[1])[1] + _HEADING_HEIGHT


def _draw_foot(canvas: Canvas, _document: object, *, title: str, count: int) -> None:
    """The title bears the marks, so a page that is passed on alone still has them."""
    canvas.setFont(PLAIN, 8)
    canvas.drawString(_MARGIN, 34, title)
    canvas.drawRightString(_MARGIN + _WIDTH, 34, f"Page {canvas.getPageNumber()} of {count}")


def _marked_up(text: str, font: str = PLAIN) -> str:
    """A user's text, as the library's markup for that very text. A word with letters that `font` lacks gets another."""
    lines = []
    for line in printable(text).text.split("\n"):
        words = [(escape(word), font_for(word, font)) for word in line.split()]
        lines.append(" ".join(word if own == font else f'<font name="{own}">{word}</font>' for word, own in words))
    return "<br/>".join(line for line in lines if line)


def _paragraph(text: str, style: ParagraphStyle) -> platypus.Paragraph:
    return platypus.Paragraph(_marked_up(text, style.fontName), style)


def _flowables(part: Part) -> Iterator[platypus.Flowable]:
    match part:
        case Heading(text, level):
            yield platypus.CondPageBreak(_ROOM_UNDER_HEADING[level])
            yield _paragraph(text, _HEADINGS[level])
        case Lead(statements):
            yield from (_paragraph(statement, _LEAD) for statement in statements)
        case Notice(text):
            yield _paragraph(text, _NOTICE)
        case Prose(text, is_small):
            yield _paragraph(text, _SMALL if is_small else _PROSE)
        case Item(lead, text):
            opening = f"<b>{_marked_up(lead, BOLD)}:</b> " if lead else ""
            yield platypus.Paragraph(opening + _marked_up(text), _ITEM, bulletText="\N{BULLET}")
        case Story(heading, text):
            yield from _flowables(Heading(heading, level=3))
            yield from _flowables(Prose(text))
        case Table():
            yield from _side_by_side(part) or _tables(part)


def _side_by_side(table: Table) -> list[platypus.Flowable]:
    """A long, narrow table of groups as two halves abreast, which keeps the totals on the first page. Else nothing."""
    starts = [place for place, row in enumerate(table.rows) if place and len(row) == 1]
    if not starts:
        return []
    middle = min(starts, key=lambda place: abs(2 * place - len(table.rows)))
    halves = [list(_tables(table._replace(rows=rows))) for rows in (table.rows[:middle], table.rows[middle:])]
    if any(len(half) > 1 or half[0].wrap(_WIDTH, PAGE[1])[0] > _WIDTH / 2 for half in halves):
        return []
    rules = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (0, 0), 0),
        ("LEFTPADDING", (1, 0), (1, 0), 12),
    ]
    return [platypus.Table([halves], [_WIDTH / 2] * 2, style=rules, hAlign="LEFT")]


def _tables(table: Table) -> Iterator[platypus.Flowable]:
    """Columns that do not fit go on in another table, under the same names."""
    headings = [heading.replace(" ", "\n", 1) for heading in table.headings]
    full_rows = [headings, *(row for row in table.rows if len(row) > 1)]
    widths = [max(map(_width_of_cell, column)) for column in zip(*full_rows, strict=True)]
    least, most = _NAME_WIDTHS
    for columns in column_groups(table, widths, room=_WIDTH - least):
        figures = [widths[column] for column in columns]
        names = min(max(widths[0] + 2 * _CELL_PADDING, least), most, max(_WIDTH - sum(figures), least))
        rows: list[list[Any]] = [[headings[0], *(headings[column] for column in columns)]]
        rows += [_cells(table, row, columns) for row in table.rows]
        yield platypus.LongTable(
            rows, [names, *figures], style=_rules(table), repeatRows=1, hAlign="LEFT", spaceAfter=6
        )


def _width_of_cell(text: str) -> float:
    lines = printable(text[:_LONGEST_NAME]).text.split("\n")
    return max(width_of(line, BOLD, _TABLE_SIZE) for line in lines) + 2 * _CELL_PADDING


def _cells(table: Table, row: list[str], columns: list[int]) -> list[Any]:
    if len(row) == 1:
        return [row[0], *[""] * len(columns)]
    is_total = table.has_total and row is table.rows[-1]
    name = row[0] if is_total else _paragraph(shorten(squeeze(row[0]), _LONGEST_NAME), _NAME)
    return [name, *(row[column] for column in columns)]


def _rules(table: Table) -> list[tuple[Any, ...]]:
    rules: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), PLAIN, _TABLE_SIZE),
        ("FONT", (0, 0), (-1, 0), BOLD, _TABLE_SIZE),
        ("ALIGN", (1, 0), (-1, -1), "RIGHT"),
        ("TOPPADDING", (0, 0), (-1, -1), 1.5),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, colors.lightgrey),
        ("LINEBELOW", (0, 0), (-1, 0), 0.75, INK),
    ]
    for place, row in enumerate(table.rows, start=1):
        if len(row) == 1 or (table.has_total and place == len(table.rows)):
            rules.append(("FONT", (0, place), (-1, place), BOLD, _TABLE_SIZE))
            rules.append(("BACKGROUND", (0, place), (-1, place), _SHADE))
        if len(row) == 1:
            rules.append(("NOSPLIT", (0, place), (-1, place + 1)))
    return rules
