"""Threat management, whose boxes are text fields: what we write in one, and what people do."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....values.kinds import is_not_applicable
from .opening import TICKED

_NOT_ACTIVE = "not active"

# What follows is a note. A word needs punctuation before it, or "No power" would be a no.
_THEN_NOTE = r"(?:(?:[:,;.]|\s+[-–—])(?:\s+|$)|$)"
_MARK = r"[\[(]?(?:x{1,3}|[✓✔☑☒✗✘✕✖×√•●■✅*/])\ufe0f?[\])]?"
_YES = r"yes|y|active|true|checked|check|ticked|on|1"
_NO = rf"{_NOT_ACTIVE}|inactive|no|n|none|false|off|0|[-–—]+|[☐□]|\[ ?]"
_TICKED = re.compile(rf"(?:(?:{_MARK}|{_YES}){_THEN_NOTE}|{_MARK}\s+)(.*)", re.I | re.S)
_UNTICKED = re.compile(rf"(?:{_NO}){_THEN_NOTE}(.*)", re.I | re.S)
_LIKELY_NO = re.compile(r"(no|not|none|never|unk|unknown|tbd|n/a)\b|\?", re.I)


class Box(NamedTuple):
    is_ticked: bool
    note: str = ""
    is_guess: bool = False


def spell_box(*, is_ticked: bool, note: str) -> str:
    if not note:
        return TICKED if is_ticked else ""
    return f"{TICKED if is_ticked else _NOT_ACTIVE} - {note}"


def note_in(text: str) -> str:
    """What `spell_box` wrote, less the word that a drawn check box stands for."""
    return text.removeprefix(f"{TICKED} - ").removeprefix(f"{_NOT_ACTIVE} - ")


def read_box(text: str) -> Box:
    if not text or is_not_applicable(text):
        return Box(is_ticked=False)
    if match := _TICKED.fullmatch(text):
        return Box(is_ticked=True, note=match[1])
    if match := _UNTICKED.fullmatch(text):
        return Box(is_ticked=False, note=match[1])
    return Box(is_ticked=not _LIKELY_NO.match(text), note=text, is_guess=True)
