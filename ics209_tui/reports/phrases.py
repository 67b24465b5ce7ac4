"""Breaking text into lines, and where it may be broken or shortened: never inside a date, time or figure."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from ..values.patterns import compile_on_use

_MONTH = r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# A word that ends in a figure, with no mark after it that would close the phrase: 17.8, $1.2, 04/03/2026, 3-4, (12
_FIGURE = compile_on_use(r"[^a-z]*[0-9%]", re.I)
_STARTS_WITH_FIGURE = compile_on_use(r"[-+$~(]?[0-9]")
# These mean little without the figure after them.
_BEFORE_A_FIGURE = compile_on_use(
    rf"\(?(?:type|level|block|at|least|about|approx\.?|est\.?|no\.|#|\$|(?:{_MONTH})[a-z]{{0,6}}\.?)", re.I
)
_DAY_BEFORE_A_YEAR = compile_on_use(r"[0-9]{1,2}(?:st|nd|rd|th)?, (?:19|20)[0-9]{2}\W*", re.I)
_UNFINISHED_UNIT = compile_on_use(r"sq\.?|square|cu\.?|cubic|deg\.?|thousand|million|billion", re.I)
_AFTER_A_UNIT = compile_on_use(r"\(?est\.\)?\W*", re.I)
_TIME_OF_DAY = compile_on_use(r"[ap]\.?m\.?|hrs\.?|hours|[0-9]{4}z", re.I)
_ZONE = compile_on_use(r"(?:[A-Z]{1,3}[SD]T|UTC|GMT)\W*")
# After these, a figure has no unit to wait for: "crested at 0215 and is falling".
_LINKING_WORD = compile_on_use(r"and|or|but|the|a|an|is|are|was|were|will|with|for|from|on|by", re.I)
_TIE = "\0"  # stands for a space that no line may break at
# The space between a figure and one of our own units, and those within a time.
_TIED_SPACE = compile_on_use(r" (?<=\d )(?:(?=est\.|acres?\b|sq |h\b|min\b|[A-Z]{2,3}T\b|UTC)|(?<=/\d\d )(?=\d{4}\b))")


def _belong_together(word: str, following: str) -> bool:
    if _FIGURE.fullmatch(word):
        return not _LINKING_WORD.fullmatch(following)
    if _UNFINISHED_UNIT.fullmatch(word) or _AFTER_A_UNIT.fullmatch(following):
        return True
    if _STARTS_WITH_FIGURE.match(following):
        return bool(_BEFORE_A_FIGURE.fullmatch(word) or _DAY_BEFORE_A_YEAR.fullmatch(f"{word} {following}"))
    if _TIME_OF_DAY.fullmatch(word):
        return bool(_ZONE.fullmatch(following))
    return (word.lower(), following.lower()) == ("at", "least")


def phrases(text: str) -> list[str]:
    """Its words, with those that must stay together joined by a space."""
    runs: list[list[str]] = []
    for word in text.split():
        if runs and _belong_together(runs[-1][-1], word):
            runs[-1].append(word)
        else:
            runs.append([word])
    return [" ".join(run) for run in runs]


def wrap_prose(text: str, width: int, *, first: str = "", rest: str = "") -> list[str]:
    """One squeezed paragraph as lines, after those indents. A word that is too long for a line is cut.

    It goes a line at a time, since going a word at a time takes most of a large roll-up's time.
    """
    if len(first) + len(text) <= width:
        return [first + text]
    text = _TIED_SPACE.sub(_TIE, text)
    lines = []
    indent = first
    start = 0
    while len(text) - start > width - len(indent):
        limit = start + width - len(indent)
        space = text.rfind(" ", start, limit + 1)
        end = space if space > start else limit
        lines.append(indent + text[start:end])
        start = end + 1 if space > start else end
        indent = rest
    lines.append(indent + text[start:])
    return [line.replace(_TIE, " ") for line in lines]


def fill_lines(
    units: Iterable[str],
    room: float,
    *,
    cut: Callable[[str, str], list[str]],
    width_of: Callable[[str], float] = len,
    first_indent: str = "",
    indent: str = "",
) -> list[str]:
    """Lines with as many words or phrases on each as fit.

    `cut` is given an indent and a unit that is too wide to follow it, and gives the lines that they make.
    """
    lines = [first_indent]
    for unit in units:
        line = lines[-1]
        if line.strip():
            if width_of(longer := f"{line} {unit}") <= room:
                lines[-1] = longer
                continue
            line = indent
            lines.append(line)
        lines[-1:] = [line + unit] if width_of(line + unit) <= room else cut(line, unit)
    return lines
