"""Rows that are parts of one resource: the members of a crew, and the request numbers under another."""

from __future__ import annotations

import re

from .columns import Column
from .sums import number_in
from .words import is_blank, words_of

_MEMBER = re.compile(r"([a-z]{0,3}[- ]?[0-9]{1,6})(?:[-.][0-9]{1,4}|[-.]?[a-z]){1,3}", re.I)


def parent_of(request: str) -> str:
    """The C-1 of C-1.2 or C-1A; "" for a number that is under no other."""
    member = _MEMBER.fullmatch(request)
    return member[1] if member else ""


def has_members(column: Column) -> bool:
    """Whether it has both a request number and others under it. Under another heading, 8.5 or E-1A is no member."""
    members = [text for text in column.values if parent_of(text) in column.values]
    return any(column.says("request|req|order") or ("." in text and text[0].isalpha()) for text in members)


def is_repeated_down(names: Column, people: Column, *, exactly: bool = True) -> bool:
    """Whether the rows of each name repeat one figure, as when each member's row has the size of the crew.

    With `exactly`, the figure must be the number of those rows.
    """
    figures: dict[str, list[int | None]] = {}
    for name, text in zip(names.cells, people.cells, strict=True):
        if not is_blank(name):
            figures.setdefault(words_of(name), []).append(number_in(text))
    crews = [sizes for sizes in figures.values() if len(sizes) > 1]
    if not crews or any(len(set(sizes) - {None}) > 1 for sizes in crews):
        return False
    if exactly:
        return sum(map(len, crews)) > 2 and all(sizes[0] == len(sizes) for sizes in crews)
    return any((sizes[0] or 0) > 1 for sizes in crews)


def size_of_crew(stated: list[int | None], *, present: list[int | None]) -> int:
    """`stated` has the figure on each of the crew's rows, and `present` those on the rows that count."""
    figures = set(stated) - {None}
    if len(figures) != 1:
        return sum(1 if figure is None else figure for figure in present)
    size = figures.pop() or 0
    if size <= len(stated):  # every member has a row
        return len(present)
    return size - (len(stated) - len(present))
