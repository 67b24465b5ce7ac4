"""The form on US Letter, for signature: a layout's pages, each with a head and a foot."""

from __future__ import annotations

import io

from reportlab.pdfgen.canvas import Canvas

from ...form.topics import Topic
from ...values.kinds import shorten, squeeze
from ..wire.envelope import Outgoing
from ..wire.text import check_code_of
from .boxes import Boxes
from .drawing import BOTTOM, LEFT, PAGE, WIDTH, Box, Pages
from .fema_layout import FemaLayout
from .fonts import BOLD, ITALIC, PLAIN, font_for, printable

# By the name of the edition. One that is not here is laid out as FEMA's form is.
LAYOUTS: dict[str, type[FemaLayout]] = {}

_LONGEST_IN_HEAD = 100  # characters
_LONGEST_IN_FOOT = 40


def unprintable(outgoing: Outgoing) -> str:
    """The report's characters that no font here has."""
    report = outgoing.report
    texts = [text for key, text in report.values.items() if report.edition.block_of(key)]
    return printable(" ".join(texts)).respelled


def _draw_head(pages: Pages, outgoing: Outgoing) -> None:
    report = outgoing.report
    pages.caption(f"INCIDENT STATUS SUMMARY ({report.edition.form})", font=BOLD, size=13, centred=True)
    if marks := outgoing.header.marks():
        pages.caption("  ".join(sentence for _, sentence in marks), font=BOLD, size=8, centred=True)
    if pages.count == 1:  # it has the name and number in full
        return
    boxes = Boxes(report)
    row = []
    for topic, value in ((Topic.NAME, report.title), (Topic.NUMBER, squeeze(report["incident.number"]))):
        title = boxes.title(topic)
        row.append(Box(WIDTH / 2, [title._replace(text=f"{title.text} {shorten(value, _LONGEST_IN_HEAD)}")]))
    pages.row(row)


def _draw_foot(canvas: Canvas, *, page_label: str, identity: str, font: str) -> None:
    canvas.setFont(BOLD, 8)
    canvas.drawString(LEFT, BOTTOM - 12, page_label)
    canvas.setFont(font, 7.5)
    canvas.drawRightString(LEFT + WIDTH, BOTTOM - 12, identity)
    canvas.setFont(ITALIC, 7.5)
    canvas.drawString(LEFT, BOTTOM - 22, "* Required when applicable.")


def write(outgoing: Outgoing) -> bytes:
    report = outgoing.report
    form = report.edition.form
    pages = Pages(head=lambda pages: _draw_head(pages, outgoing))
    layout = LAYOUTS.get(report.edition.name, FemaLayout)
    layout(pages, report).draw()

    title = printable(report.title).text
    name = shorten(title, _LONGEST_IN_FOOT)
    identity = f"{name} - report {outgoing.header.reference} - check code {check_code_of(outgoing)}"
    file = io.BytesIO()
    canvas = Canvas(file, PAGE, invariant=True)
    canvas.setTitle(f"{form} - {title}")
    for number, drawing in enumerate(pages.drawings, 1):
        for draw in drawing:
            draw(canvas)
        page_label = f"{form}, Page {number} of {pages.count}"
        _draw_foot(canvas, page_label=page_label, identity=identity, font=font_for(name, PLAIN))
        canvas.showPage()
    canvas.save()
    return file.getvalue()
