"""The form on US Letter, for signature: a layout's pages, each with a head and a foot."""

from __future__ import annotations

import io

from reportlab.pdfgen.canvas import Canvas

from ...values.kinds import shorten
from ..wire.envelope import Outgoing
from ..wire.text import check_code_of
from .drawing import PAGE
from .fema_layout import FemaLayout
from .fonts import printable
from .wildland_layout import WildlandLayout

# By the name of the edition. One that is not here is laid out as FEMA's form is.
LAYOUTS: dict[str, type[FemaLayout]] = {"wildland": WildlandLayout}

_LONGEST_IN_FOOT = 40  # characters


def unprintable(outgoing: Outgoing) -> str:
    """The report's characters that no font here has."""
    report = outgoing.report
    texts = [text for key, text in report.values.items() if report.edition.block_of(key)]
    return printable(" ".join(texts)).respelled


def write(outgoing: Outgoing) -> bytes:
    report = outgoing.report
    form = report.edition.form
    layout = LAYOUTS.get(report.edition.name, FemaLayout)(outgoing)
    layout.draw()

    title = printable(report.title).text
    name = shorten(title, _LONGEST_IN_FOOT)
    identity = f"{name} - report {outgoing.header.reference} - check code {check_code_of(outgoing)}"
    file = io.BytesIO()
    canvas = Canvas(file, PAGE, invariant=True)
    canvas.setTitle(f"{form} - {title}")
    for number, drawing in enumerate(layout.pages.drawings, 1):
        for draw in drawing:
            draw(canvas)
        layout.foot(canvas, number, identity)
        canvas.showPage()
    canvas.save()
    return file.getvalue()
