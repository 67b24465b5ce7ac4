"""Drawings of the fields' texts and of the margins. Given them, a viewer has nothing to work out for itself.

reportlab draws them all in one scratch file, so that a font is embedded once, and pypdf takes them from there.
"""

from __future__ import annotations

import io
from typing import NamedTuple

import pypdf
from pypdf.generic import IndirectObject
from reportlab.pdfgen.canvas import Canvas

from ...drawing import PAGE, TICK_SIDE, draw_tick
from ...fonts import PLAIN, width_of
from ...lines import TICK_ROOM
from ..opening import entry
from ..slots import Style
from .fitting import LINE_SPACING, Setting
from .sheets import Box, Sheet

_CAPITAL_HEIGHT = 0.72  # of the font's size
_ASCENT = 0.88
_TOP_PADDING = 1.5
_RULE = 0.75
_REPORTLAB_PREFIX = "/FormXob."


class _Look(NamedTuple):
    """All that a box's drawing depends on, so that boxes which look alike share one."""

    width: float
    height: float
    padding: float
    style: Style
    setting: Setting | None
    starts_at_top: bool
    covers_print: bool
    tick: bool | None


class Artwork:
    """Each method draws, and gives the name that `finish` has the drawing under."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._canvas = Canvas(self._file, PAGE, invariant=True)
        self._names: list[str] = []
        self._texts: dict[_Look, str] = {}

    def _begin(self, width: float, height: float) -> str:
        name = f"n{len(self._names)}"
        self._names.append(name)
        self._canvas.beginForm(name, 0, 0, width, height)
        return name

    def margins(self, sheet: Sheet) -> str:
        canvas = self._canvas
        name = self._begin(*PAGE)
        canvas.setLineWidth(_RULE)
        for frame in sheet.frames:
            canvas.rect(frame.left, frame.bottom, frame.width, frame.height)
        for label in sheet.labels:
            canvas.setFont(label.font, label.size)
            canvas.drawString(label.left, label.baseline, label.text)
        canvas.endForm()
        return name

    def tick(self, box: Box, *, is_ticked: bool) -> str:
        canvas = self._canvas
        width, height = box.size
        name = self._begin(width, height)
        canvas.setFillGray(1)
        canvas.rect(0.5, 0.5, width - 1, height - 1, fill=1)
        if is_ticked:
            inset = 2.5
            right = width - inset
            top = height - inset
            canvas.setLineWidth(2 * _RULE)
            canvas.lines([(inset, inset, right, top), (inset, top, right, inset)])
        canvas.endForm()
        return name

    def text(self, box: Box) -> str:
        look = _Look(
            width=round(box.rect.width, 1),
            height=round(box.rect.height, 1),
            padding=box.padding,
            style=box.style,
            setting=box.setting,
            starts_at_top=box.is_multiline and box.style is Style.TEXT,
            covers_print=box.covers_print,
            tick=box.tick,
        )
        if look not in self._texts:
            self._texts[look] = self._draw_text(look)
        return self._texts[look]

    def _draw_text(self, look: _Look) -> str:
        canvas = self._canvas
        name = self._begin(look.width, look.height)
        if look.covers_print:
            canvas.setFillGray(1)
            canvas.rect(0, 0, look.width, look.height, stroke=0, fill=1)
            canvas.setFillGray(0)
        canvas.addLiteral("/Tx BMC")  # Acrobat replaces what is so marked, when the field is edited
        canvas.saveState()
        along, across = look.width, look.height
        if look.style is Style.SIDEWAYS:
            canvas.translate(look.width, 0)
            canvas.rotate(90)
            along, across = across, along
        if look.tick is not None:
            draw_tick(canvas, look.padding, (across - TICK_SIDE) / 2, ticked=look.tick)
            canvas.translate(TICK_ROOM, 0)
        lines, font, size = look.setting or Setting((), PLAIN, 1)
        leading = size * LINE_SPACING
        if look.starts_at_top:
            spare = max(0, across - len(lines) * leading)
            baseline = across - size * _ASCENT - min(spare, _TOP_PADDING)
        else:
            baseline = (across + (len(lines) - 1) * leading - size * _CAPITAL_HEIGHT) / 2
        canvas.setFont(font, size)
        for line in lines:
            is_centred = look.style in (Style.FIGURE, Style.TOTAL) and look.tick is None
            left = (along - width_of(line, font, size)) / 2 if is_centred else look.padding
            canvas.drawString(left, baseline, line)
            baseline -= leading
        canvas.restoreState()
        canvas.addLiteral("EMC")
        canvas.endForm()
        return name

    def finish(self, writer: pypdf.PdfWriter) -> dict[str, IndirectObject]:
        """Puts the drawings in that file."""
        for name in self._names:
            self._canvas.doForm(name)
        self._canvas.save()
        page = pypdf.PdfReader(self._file).pages[0]
        drawings = entry(entry(page, "/Resources"), "/XObject")
        return {name: drawings.raw_get(_REPORTLAB_PREFIX + name).clone(writer) for name in self._names}
