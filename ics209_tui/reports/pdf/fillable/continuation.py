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
from .slots import TYPED_SIGNATURE

REST = "rest"
VALUE = "value"

CONTINUED = "(continued on page {})"
SEE = "(see page {})"
SHORTEST = "p.{}"  # alone in a box that has room for no more
POINTER = re.compile(r"\((?:continued\s+on|see)\s+page\s+[0-9]+\)|^p\.[0-9]+$")

# The end of a piece's name says how it follows what is before it, if not as a new word.
MID_WORD = "+"
NEW_LINE = "/"
_FIELD_NAME = re.compile(rf"{OURS}({REST}|{VALUE}) (.+) ([0-9]{{1,4}})([{MID_WORD}{NEW_LINE}]?)")


class Subject(NamedTuple):
    """What some pieces are of."""

    sort: str  # REST or VALUE
    name: str


def rest_of(field_name: str) -> Subject:
    return Subject(REST, digest(field_name, 8))


def value_of(slot: str) -> Subject:
    return Subject(VALUE, slot)


def piece_name(subject: Subject, number: int = 1, *, joint: str = "") -> str:
    """A dot in a field's name would make it two fields."""
    return f"{OURS}{subject.sort} {subject.name.replace('.', '/')} {number}{joint}"


TYPED_SIGNATURE_FIELD = piece_name(value_of(TYPED_SIGNATURE.name))


def is_piece(widget: Widget) -> bool:
    return _FIELD_NAME.fullmatch(widget.name) is not None


def joined_pieces(widgets: Iterable[Widget]) -> dict[Subject, str]:
    pieces: dict[Subject, dict[int, tuple[str, str]]] = {}
    for widget in widgets:
        if match := _FIELD_NAME.fullmatch(widget.name):
            subject = Subject(match[1], match[2].replace("/", "."))
            pieces.setdefault(subject, {})[int(match[3])] = widget.text, match[4]
    texts = {}
    for subject, by_number in pieces.items():
        whole = ""
        for _, (text, joint) in sorted(by_number.items()):
            if joint == NEW_LINE:
                whole += "\n"
            elif whole and not whole[-1].isspace() and joint != MID_WORD:  # a viewer has trimmed it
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
    head = text[:start]
    if rest.startswith("\n"):  # the pointer stood at the end of a line, after a space of its own
        head = head.removesuffix(" ")
    return head + rest + text[end:]
