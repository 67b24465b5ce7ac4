"""How a text goes on from its box to the added pages, and comes together again.

An added page's field holds a piece of either the `REST` of a box, or a `VALUE` that the form has no box for. Its
name says which, and of what. A box that goes on ends in a pointer, and the rest takes the pointer's place.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ....form.identity import digest
from .locating import OURS
from .opening import Widget

REST = "rest"
VALUE = "value"

CONTINUED = "(continued on page {})"
SEE = "(see page {})"
SHORTEST = "p.{}"  # alone in a box that has room for no more
POINTER = re.compile(r"\((?:continued\s+on|see)\s+page\s+[0-9]+\)|^p\.[0-9]+$")

_MID_WORD = "+"
_FIELD_NAME = re.compile(rf"{OURS}({REST}|{VALUE}) (.+) ([0-9]{{1,4}})(\+?)")


class Subject(NamedTuple):
    """What some pieces are of."""

    sort: str  # REST or VALUE
    name: str


def rest_of(field_name: str) -> Subject:
    return Subject(REST, digest(field_name, 8))


def value_of(slot: str) -> Subject:
    return Subject(VALUE, slot)


def piece_name(subject: Subject, number: int = 1, *, starts_mid_word: bool = False) -> str:
    """A dot in a field's name would make it two fields."""
    name = f"{OURS}{subject.sort} {subject.name.replace('.', '/')} {number}"
    return name + _MID_WORD if starts_mid_word else name


def is_piece(widget: Widget) -> bool:
    return _FIELD_NAME.fullmatch(widget.name) is not None


def joined_pieces(widgets: Iterable[Widget]) -> dict[Subject, str]:
    pieces: dict[Subject, dict[int, tuple[str, bool]]] = {}
    for widget in widgets:
        if match := _FIELD_NAME.fullmatch(widget.name):
            subject = Subject(match[1], match[2].replace("/", "."))
            pieces.setdefault(subject, {})[int(match[3])] = widget.text, bool(match[4])
    texts = {}
    for subject, by_number in pieces.items():
        whole = ""
        for _, (text, starts_mid_word) in sorted(by_number.items()):
            if whole and not whole[-1].isspace() and not starts_mid_word:  # a viewer has trimmed it
                whole += " "
            whole += text
        texts[subject] = whole
    return texts


def with_rest(text: str, rest: str) -> str | None:
    """A box's whole text. None if it no longer points to its rest."""
    pointers = list(POINTER.finditer(text))
    if not pointers:
        return None
    start, end = pointers[-1].span()
    return text[:start] + rest + text[end:]
