"""Text in 7-bit ASCII, spelled so that its meaning survives."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {"±": "+/-", "≈": "~", "≠": "!=", "≤": "<=", "≥": ">=", "→": "->", "←": "<-", "↔": "<->", "×": "x"}
_SPELLINGS |= {"µ": "u", "μ": "u", "′": "'", "″": '"', "‰": " per mille", "•": "-", "ʻ": "'", "§": "sec. ", "⁄": "/"}
_SPELLINGS |= {"℉": " deg F", "℃": " deg C", "↑": "(up)", "↓": "(down)", "—": " - ", "¢": " cents", "÷": "/", "·": "*"}
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")


def _fraction(match: re.Match[str]) -> str:
    before, after = match.string[max(match.start() - 1, 0) : match.start()], match.string[match.end() : match.end() + 1]
    return " " * before.isdigit() + unicodedata.normalize("NFKC", match[0]) + " " * after.isdigit()


@lru_cache(maxsize=1024)
def _character(character: str) -> tuple[str, bool]:
    """Its spelling, and whether a reader would still take the same meaning."""
    from anyascii import anyascii

    category = unicodedata.category(character)
    if character in _SPELLINGS:
        return _SPELLINGS[character], True
    if character.isspace():
        return " ", True
    if category in ("Cf", "Mn"):
        return "", True
    spelling = "" if category == "Cc" else anyascii(character)
    if not spelling or not spelling.isprintable():
        return f"(U+{ord(character):04X})", False
    if category == "No":  # a circled or lowered digit must not join the number beside it
        return (spelling if "SUBSCRIPT" in unicodedata.name(character) else f"({spelling})"), True
    latin = "LATIN" in unicodedata.name(character, "")
    return spelling, latin or category[0] in "PN" or category in ("Sc", "Lm") or character in "©®™−"


def transliterate(text: str) -> tuple[str, str]:
    """The text in ASCII, and the characters that could only be approximated."""
    if re.fullmatch(r"[ -~\n\t]*", text):
        return text, ""
    text = unicodedata.normalize("NFC", text)
    text = re.sub("[¼-¾⅐-⅞]", _fraction, text)
    text = re.sub("[⁰¹²³⁴-⁹]+⁄[₀-₉]+", _fraction, text)
    text = _RAISED.sub(lambda match: "^" + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r" ?(?:[°˚]|(?<=\d)º)(\w?)", lambda match: " deg" + (f" {match[1]}" if match[1] else ""), text)
    lost: dict[str, None] = {}

    def spell(match: re.Match[str]) -> str:
        spelling, survives = _character(match[0])
        if not survives:
            lost[match[0]] = None
        return spelling

    return re.sub(r"[^ -~\n\t]", spell, text), "".join(lost)
