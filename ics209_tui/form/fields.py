"""One value of the form: its key, its kind and what it is called."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..values.kinds import TEXT, Kind
from .topics import Topic


class Field(NamedTuple):
    key: str  # dotted, as in a draft; `[]` stands for a row of a table that grows
    label: str  # on screen
    kind: Kind = TEXT
    required: bool = False
    exact: bool = False  # a count that may not be an estimate
    part: str = ""  # what reports call it, where a line holds several values
    row: str = ""  # the letter or time frame of its line within the block
    row_label: str = ""
    hint: str = ""  # shown beside the cursor, in place of its block's
    suggestions: Sequence[str] = ()
    codes: Mapping[str, str] = MappingProxyType({})  # short ways to type a suggestion, in upper case

    # Its block fills these in. They stay as they are for what belongs to the whole report.
    topic: Topic | None = None
    block: int = 0

    @property
    def line(self) -> str:
        """The code of its line in a report: 28, 31D, 36.12."""
        return f"{self.block}{self.row}"

    @property
    def repeats(self) -> bool:
        """Does each row of a growing table have one of these?"""
        return "[" in self.key
