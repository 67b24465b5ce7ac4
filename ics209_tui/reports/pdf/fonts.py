"""Which font can print a text, and how wide it comes out."""

from __future__ import annotations

import os
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ..ascii import transliterate, without_word_bullets

PLAIN = "Helvetica"
BOLD = "Helvetica-Bold"
ITALIC = "Helvetica-Oblique"
BOLD_ITALIC = "Helvetica-BoldOblique"

# Helvetica has Western European letters only. These are tried in turn for the rest; reportlab ships the last.
_WIDER_FONTS = (
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/Library/Fonts/Arial Unicode.ttf",
    os.path.expandvars("%WINDIR%/Fonts/arial.ttf"),
    str(Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"),
)
_LAST_EMBEDDABLE = 0xFFFF


class Printable(NamedTuple):
    text: str  # in characters that a font here has
    respelled: str  # the characters that no font has, each once


@cache
def _wider_font() -> TTFont:
    path = next(path for path in _WIDER_FONTS if os.path.isfile(path))
    font = TTFont("Wider", path)
    pdfmetrics.registerFont(font)
    return font


def is_western(text: str) -> bool:
    """Does Helvetica have all of it?"""
    return text.isprintable() and len(text.encode("cp1252", "ignore")) == len(text)


def _can_print(character: str) -> bool:
    if character.isspace() or is_western(character):
        return True
    if not character.isprintable() or ord(character) > _LAST_EMBEDDABLE:
        return False
    if unicodedata.bidirectional(character) in ("R", "AL"):  # it would print backwards
        return False
    return ord(character) in _wider_font().face.charToGlyph


def printable(text: str) -> Printable:
    text = unicodedata.normalize("NFC", without_word_bullets(text))
    if text.isascii() and text.isprintable():
        return Printable(text, respelled="")
    lacking = [character for character in dict.fromkeys(text) if not _can_print(character)]
    spellings = {ord(character): transliterate(character)[0] for character in lacking}
    return Printable(text.translate(spellings), respelled="".join(lacking))


def font_for(text: str, preferred: str) -> str:
    return preferred if is_western(text) else _wider_font().fontName


def width_of(text: str, font: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, font_for(text, font), size))
