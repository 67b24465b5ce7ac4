"""How a cell is written: its SGR parameters, and the fewest bytes that change from one set to another."""

from __future__ import annotations

import re
from functools import lru_cache

_BEYOND_16_COLOURS = re.compile(r"[34]8;(?:5;\d+|2;\d+;\d+;\d+)")
_ATTRIBUTES = ("1", "2", "4", "7")  # bold, dim, underline, reverse
_FOREGROUND = re.compile(r"[39][0-7]")
_BACKGROUND = re.compile(r"(?:4|10)[0-7]")
_REVERSE = "7"


@lru_cache(maxsize=128)
def pen_of(parameters: str, *, colour: bool) -> str:
    """What is kept of Textual's parameters. With no colour, a background becomes reverse video."""
    kept = []
    for code in _BEYOND_16_COLOURS.sub("", parameters).split(";"):
        if code in _ATTRIBUTES or (colour and _FOREGROUND.fullmatch(code)):
            kept.append(code)
        elif _BACKGROUND.fullmatch(code):
            kept.append(code if colour else _REVERSE)
    return ";".join(kept)


@lru_cache(maxsize=128)
def shows_on_a_space(pen: str) -> bool:
    return any(code in ("4", _REVERSE) or _BACKGROUND.fullmatch(code) for code in pen.split(";"))


def _what_it_sets(code: str) -> str:
    if _FOREGROUND.fullmatch(code):
        return "foreground"
    return "background" if _BACKGROUND.fullmatch(code) else code


@lru_cache(maxsize=1024)
def change_of_pen(old: str, new: str) -> str:
    """Only what is added, if nothing has to be taken away."""
    if old == new:
        return ""
    if not old or not new:
        return f"\x1b[{new}m"
    old_codes = old.split(";")
    new_codes = new.split(";")
    if set(map(_what_it_sets, old_codes)) <= set(map(_what_it_sets, new_codes)):
        added = [code for code in new_codes if code not in old_codes]
        return f"\x1b[{';'.join(added)}m" if added else ""
    return f"\x1b[0;{new}m"
