"""Boxes that grow, and go on to the next page, so that nothing is ever clipped."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ..ascii import transliterate, without_word_bullets

PAGE = (612.0, 792.0)
LEFT, WIDTH, TOP, BOTTOM = 36.0, 540.0, 756.0, 50.0
PAD = 3.0
SIZE = 8.5
BOLD, PLAIN, ITALIC = "Helvetica-Bold", "Helvetica", "Helvetica-Oblique"
# Helvetica has Western European letters only. These are tried in turn for the rest; reportlab ships the last.
_WIDER_FONTS = (
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/Library/Fonts/Arial Unicode.ttf",
    os.path.expandvars("%WINDIR%/Fonts/arial.ttf"),
    str(Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"),
)


class Line(NamedTuple):
    text: str
    font: str = PLAIN
    size: float = SIZE
    tick: bool | None = None  # a check box before the text

    @property
    def height(self) -> float:
        return self.size * 1.2


class Box(NamedTuple):
    width: float
    lines: list[Line]
    centred: bool = False


Draw = Callable[[Canvas], None]


@cache
def _wider_font() -> TTFont:
    font = TTFont("Wider", next(path for path in _WIDER_FONTS if os.path.isfile(path)))
    pdfmetrics.registerFont(font)
    return font


def _is_western(text: str) -> bool:
    return text.isprintable() and len(text.encode("cp1252", "ignore")) == len(text)


def printable(text: str) -> tuple[str, str]:
    """The text in characters that a font here has, and those that had to be spelled some other way."""
    import unicodedata

    def has(one: str) -> bool:
        right_to_left = unicodedata.bidirectional(one) in ("R", "AL")  # would print backwards
        return (
            one.isspace()
            or _is_western(one)
            or (
                one.isprintable()
                and not right_to_left
                and ord(one) in _wider_font().face.charToGlyph
                and ord(one) < 0x10000
            )
        )

    text = unicodedata.normalize("NFC", without_word_bullets(text))
    lacking = (
        "" if text.isascii() and text.isprintable() else "".join(dict.fromkeys(one for one in text if not has(one)))
    )
    return text.translate({ord(one): transliterate(one)[0] for one in lacking}), lacking


def font_for(text: str, font: str) -> str:
    return font if _is_western(text) else _wider_font().fontName


def measure(text: str, font: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, font_for(text, font), size))


def fit(line: Line, width: float) -> Iterator[Line]:
    """The line, wrapped. A word wider than the box is set smaller, and is cut only past legibility."""
    width -= 2 * PAD + (0 if line.tick is None else 11)
    tick = line.tick
    for paragraph in printable(line.text)[0].split("\n"):
        pieces = [""]
        for word in paragraph.split():
            if measure(f"{pieces[-1]} {word}".strip(), line.font, line.size) <= width:
                pieces[-1] = f"{pieces[-1]} {word}".strip()
                continue
            while len(word) > 1 and measure(word[:400], line.font, 6) > width:
                most = max(1, int(len(word[:400]) * width / measure(word[:400], line.font, line.size)))
                pieces.append(word[:most])
                word = word[most:]
            pieces.append(word)
        for piece in [piece for piece in pieces if piece] or [""]:
            wide = measure(piece, line.font, line.size)
            yield line._replace(text=piece, size=line.size * min(1, width / (wide or 1)), tick=tick)
            tick = None


def height_of(lines: list[Line]) -> float:
    return sum(line.height for line in lines) + 2 * PAD - 1


def draw_box(canvas: Canvas, x: float, top: float, height: float, box: Box) -> None:
    canvas.setLineWidth(0.6)
    canvas.rect(x, top - height, box.width, height)
    y = top - PAD + 1.5
    for line in box.lines:
        y -= line.height
        left = x + PAD
        if line.tick is not None:
            canvas.rect(left, y, 7, 7)
            if line.tick:
                canvas.setLineWidth(1.2)
                canvas.lines([(left, y, left + 7, y + 7), (left, y + 7, left + 7, y)])
                canvas.setLineWidth(0.6)
            left += 11
        canvas.setFont(font_for(line.text, line.font), line.size)
        if box.centred:
            left = x + (box.width - measure(line.text, line.font, line.size)) / 2
        canvas.drawString(left, y + 1, line.text)


class Pages:
    """Collects each page's drawing, since a page's foot needs the count of them all."""

    def __init__(self, head: Callable[[Pages], None]) -> None:
        self.pages: list[list[Draw]] = []
        self.y = TOP
        self._head = head
        self._body_top = TOP

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    def new_page(self) -> None:
        self.pages.append([])
        self.y = TOP
        self._head(self)
        self._body_top = self.y

    def draw(self, draw: Draw) -> None:
        self.pages[-1].append(draw)

    def caption(self, text: str, font: str = "Helvetica-BoldOblique", size: float = 9, centred: bool = False) -> None:
        if self.room < 60:
            self.new_page()
        for line in fit(Line(text, font, size), WIDTH):
            self.y -= size + 4

            def draw(canvas: Canvas, line: Line = line, y: float = self.y + 3.5) -> None:
                canvas.setFont(font, size)
                canvas.drawString(LEFT + centred * (WIDTH - measure(line.text, font, size)) / 2, y, line.text)

            self.draw(draw)

    def place(self, x: float, top: float, height: float, box: Box) -> None:
        self.draw(lambda canvas: draw_box(canvas, x, top, height, box))

    def row(self, boxes: list[Box], least: float = 0, on_new_page: Callable[[], None] | None = None) -> None:
        """Boxes side by side, as tall as the fullest. What does not fit goes on overleaf, under its title."""
        rest = [[piece for line in box.lines for piece in fit(line, box.width)] for box in boxes]
        while True:
            needed = max(height_of(lines[:200]) for lines in rest)  # more than any page holds
            if needed > self.room and (needed < 100 or self.room < 50) and self.y < self._body_top:
                self.new_page()
                if on_new_page:
                    on_new_page()
            height, x = min(max(needed, least), self.room), LEFT
            for box, lines in zip(boxes, rest, strict=True):
                count, used = 0, height_of([])
                while count < len(lines) and (used := used + lines[count].height) <= height + 0.01:
                    count += 1
                self.place(x, self.y, height, box._replace(lines=lines[:count]))
                del lines[:count]
                x += box.width
            self.y -= height
            if not any(rest):
                return
            self.new_page()
            for box, lines in zip(boxes, rest, strict=True):
                if lines and box.lines[0].font == BOLD:
                    title = box.lines[0]
                    lines[:0] = fit(title._replace(text=f"{title.text.rstrip(':')} (continued):"), box.width)
