"""One value of the form: its key, its kind and what it is called."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..values.kinds import TEXT, Kind
from ..values.picks import PickList
from .topics import Topic


class Field(NamedTuple):
    key: str  # dotted, as in a draft; `[]` stands for a row of a table that grows
    label: str  # on screen
    kind: Kind = TEXT
    required: bool = False
    exact: bool = False  # a count that may not be an estimate
    part: str = ""  # what reports call it, where a line holds several values
    row: str = ""  # how its line's code ends, if that is not the block's own line: a letter, or a dot and a short word
    row_label: str = ""
    hint: str = ""  # shown beside the cursor, in place of its block's
    suggestions: Sequence[str] = ()
    codes: Mapping[str, str] = MappingProxyType({})  # short ways to type a suggestion, in upper case
    picks: PickList | None = None  # see `picked_from`

    # Its block fills these in. They stay as they are for what belongs to the whole report.
    topic: Topic | None = None
    block: int = 0

    def picked_from(self, picks: PickList) -> Field:
        """A copy whose value is picked from that list."""
        return self._replace(kind=picks.kind, picks=picks, suggestions=picks.names, codes=picks.codes)

    @property
    def line(self) -> str:
        """The code of its line in a report: 28, 31D, 36.12."""
        return f"{self.block}{self.row}"

    @property
    def repeats(self) -> bool:
        """Does each row of a growing table have one of these?"""
        return "[" in self.key
