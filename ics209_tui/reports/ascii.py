"""Text in 7-bit ASCII, spelled so that its meaning survives."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ..values.patterns import compile_on_use

_SPELLINGS = {
    "±": "+/-",
    "≈": "~",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "→": "->",
    "←": "<-",
    "↔": "<->",
    "×": "x",
    "µ": "u",
    "μ": "u",
    "′": "'",
    "″": '"',
    "‰": " per mille",
    "•": "-",
    "ʻ": "'",
    "§": "sec. ",
    "⁄": "/",
    "℉": " deg F",
    "℃": " deg C",
    "↑": "(up)",
    "↓": "(down)",
    "—": " - ",
    "¢": " cents",
    "÷": "/",
    "·": "*",
}
_RAISED = compile_on_use("[⁺⁻]?[⁰¹²³⁴-⁹]+")

# Word's bullets are private-use characters of the Symbol and Wingdings fonts. Its crossed and ticked boxes are not
# among these, since they say something.
_WORD_BULLETS = "\uf06c\uf06e\uf075\uf076\uf09f\uf0a7\uf0a8\uf0b7\uf0d8\uf0e0\uf0e8\uf0fc\uf02d"
_WORD_BULLET = compile_on_use(rf"[\uf0b7\uf0a7\uf0d8\uf076]|^([^\S\n]*)[{_WORD_BULLETS}]", re.M)
_OTHER_BULLET = compile_on_use(r"^([^\S\n]*)[▪▫■●○◦‣⁃∙◆❖➢➤►](?=\s)", re.M)
_SLASHED = "Øø∅"
_WORD = compile_on_use(r"[\w∅]+")
# The prefixes of the United States, its neighbours, and some others that start no Nordic word.
_CALL_SIGN = compile_on_use(
    r"(?:[KNW][A-Z]?|A[A-L]|V[AEKOY]|CY|X[EF]|D[FGHJKL]|EA|HB|J[AHR]|O[HKN]|P[ADE]|ZL)[Øø∅][A-Z]{1,3}"
)
_AMONG_DIGITS = compile_on_use(r"(?=[0-9Øø∅]{3})[0-9][0-9Øø∅]*[A-Z]?|[0-9][A-Z][Øø∅][A-Z]{1,3}")  # 18ØØZ, 2EØABC
# What is left may be a zero, a letter, a diameter or a phase: MØXYZ, SØREN, Ø25, 3Ø.
_DOUBTFUL_ZERO = compile_on_use(r"(?<![^\W_])[A-Z0-9]{0,3}Ø[A-Z0-9]{0,4}(?![^\W_])")


def _with_plain_zeros(match: re.Match[str]) -> str:
    word = match[0]
    # In lower case, only an address or a station number tells a call sign from a word like "køre".
    is_addressed = re.match(r"@|-[0-9]", match.string[match.end() : match.end() + 2])
    is_call_sign = _CALL_SIGN.fullmatch(word.upper() if is_addressed else word)
    if is_call_sign or _AMONG_DIGITS.fullmatch(word):
        return re.sub(f"[{_SLASHED}]", "0", word)
    return word


def without_word_bullets(text: str) -> str:
    """No font but Word's can show them."""
    return _WORD_BULLET.sub(r"\1-", text)


def with_plain_marks(text: str) -> str:
    """The text with hyphens for its bullets, and 0 for a call sign's slashed zero."""
    text = _OTHER_BULLET.sub(r"\1-", without_word_bullets(text))
    if any(zero in text for zero in _SLASHED):
        return _WORD.sub(_with_plain_zeros, text)
    return text


def _fraction(match: re.Match[str]) -> str:
    """Kept apart from a digit beside it, so that 1½ does not become 11/2."""
    spelled = unicodedata.normalize("NFKC", match[0])
    before = match.string[max(match.start() - 1, 0) : match.start()]
    after = match.string[match.end() : match.end() + 1]
    if before.isdigit():
        spelled = " " + spelled
    if after.isdigit():
        spelled += " "
    return spelled


def _degrees(match: re.Match[str]) -> str:
    scale = match[1]
    return f" deg {scale}" if scale else " deg"


def visible(character: str) -> str:
    """For a message that names a character."""
    return character if character.isprintable() else f"U+{ord(character):04X}"


def visible_text(line: str) -> str:
    """With the code of each character that cannot be shown, and might drive a terminal."""
    if line.isprintable():
        return line
    return "".join(character if character.isprintable() else f"({visible(character)})" for character in line)


@lru_cache(maxsize=1024)
def _spell_character(character: str) -> tuple[str, bool]:
    """Its spelling, and whether a reader would still take the same meaning."""
    from anyascii import anyascii

    category = unicodedata.category(character)
    if character in _SPELLINGS:
        return _SPELLINGS[character], True
    if character.isspace():
        return " ", True
    if category in ("Cf", "Mn"):  # invisible marks, and accents that stand alone
        return "", True
    spelling = "" if category == "Cc" else anyascii(character)
    if not spelling or not spelling.isprintable():
        return f"(U+{ord(character):04X})", False
    if category == "No":  # a circled or lowered digit must not join the number beside it
        is_subscript = "SUBSCRIPT" in unicodedata.name(character)
        return (spelling if is_subscript else f"({spelling})"), True
    is_latin = "LATIN" in unicodedata.name(character, "")
    is_punctuation_or_number = category[0] in "PN"
    is_known_sign = category in ("Sc", "Lm") or character in "©®™−"  # Sc is a currency, and Lm a modifier letter
    return spelling, is_latin or is_punctuation_or_number or is_known_sign


def transliterate(text: str) -> tuple[str, str]:
    """The text in ASCII, and the characters that could only be approximated."""
    if text.isascii():
        return letter_for_letter(text)
    marked = with_plain_marks(text)
    spelled, lost = letter_for_letter(marked)
    if _DOUBTFUL_ZERO.search(marked):
        lost += "Ø"
    return spelled, lost


def letter_for_letter(text: str) -> tuple[str, str]:
    """Release 1.0.0's `transliterate`. Change messages rest on it, so a new spelling goes in `with_plain_marks`."""
    if re.fullmatch(r"[ -~\n\t]*", text):
        return text, ""
    text = unicodedata.normalize("NFC", text)
    text = re.sub("[¼-¾⅐-⅞]", _fraction, text)
    text = re.sub("[⁰¹²³⁴-⁹]+⁄[₀-₉]+", _fraction, text)
    text = _RAISED.sub(lambda match: "^" + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r" ?(?:[°˚]|(?<=\d)º)(\w?)", _degrees, text)
    lost: dict[str, None] = {}

    def spell(match: re.Match[str]) -> str:
        spelling, survives = _spell_character(match[0])
        if not survives:
            lost[match[0]] = None
        return spelling

    return re.sub(r"[^ -~\n\t]", spell, text), "".join(lost)
