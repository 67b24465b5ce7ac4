"""The pieces that a roll-up for readers is made of. Text, Markdown and PDF each lay them out in their own way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..form.totals import Total


class Cover(NamedTuple):
    """What the duty officer and the issuing add to a roll-up's figures."""

    opening: str = ""  # the duty officer's own paragraphs
    number: int = 0  # 0 unless it is issued
    follows: int = 0  # the number of the issue that its changes are from
    trend: Sequence[tuple[float, Mapping[str, Total]]] = ()  # the totals at earlier times, for a format with a chart


NO_COVER = Cover()


class Heading(NamedTuple):
    text: str
    level: int = 2  # 1 is the title


class Lead(NamedTuple):
    """How bad it is, what changed and what is needed. Each starts a line."""

    statements: list[str]


class Notice(NamedTuple):
    """A mark on the whole roll-up, which nobody should miss."""

    text: str


class Prose(NamedTuple):
    text: str
    is_small: bool = False  # a key or a footnote


class Item(NamedTuple):
    """A line of a list, about one incident. Its text may have several lines."""

    lead: str
    text: str


class Story(NamedTuple):
    """An incident's paragraph."""

    heading: str
    text: str


class Table(NamedTuple):
    headings: list[str]
    rows: list[list[str]]  # the first cell names the row; a row of one cell heads those below it
    has_total: bool = False  # in its last row


Part = Heading | Lead | Notice | Prose | Item | Story | Table
