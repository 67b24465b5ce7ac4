"""One numbered box of the form, with the fields in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .fields import Field
from .rows import Checklist, CountTable, TimeFrames
from .topics import Topic


class Help(NamedTuple):
    hint: str  # one line, shown beside the cursor
    more: str  # the rest, for F1
    example: str


@dataclass(frozen=True, eq=False)
class Block:
    topic: Topic
    number: int
    title: str
    shorter_title: str = ""
    declared: Sequence[Field] = ()  # its fields, besides those that its rows bring
    table: CountTable | None = None
    time_frames: TimeFrames | None = None
    checklist: Checklist | None = None
    growing_table: str = ""  # the key of the table that users add rows to
    when_applicable: bool = False  # leaving it blank draws a warning
    time_bound: bool = False  # carrying it over unconfirmed draws a warning
    starts_blank: bool = False  # the next report does not carry it over

    @property
    def short_title(self) -> str:
        """For the screen and the text report."""
        return self.shorter_title or self.title

    @cached_property
    def fields(self) -> list[Field]:
        """Those that every report has, in order."""
        return [*self.single_fields, *self.row_fields]

    @cached_property
    def single_fields(self) -> list[Field]:
        """Those that stand by themselves, in no table, time frames or checklist."""
        return [self._own(field) for field in self.declared if not field.repeats]

    @cached_property
    def row_fields(self) -> list[Field]:
        """Those of its table, time frames or checklist."""
        rows = self.table or self.time_frames or self.checklist
        return [self._own(field) for field in rows.fields()] if rows else []

    @cached_property
    def now_fields(self) -> list[Field]:
        """The counts of people in each state now. They are not among `fields`, since the paper lacks them."""
        return [self._own(field) for field in self.table.now_fields()] if self.table else []

    @cached_property
    def repeating_fields(self) -> list[Field]:
        """Those that each row of a growing table has."""
        return [self._own(field) for field in self.declared if field.repeats]

    @property
    def starred(self) -> bool:
        """Does the form mark it as required, at least when applicable?"""
        return self.when_applicable or any(field.required for field in self.fields)

    def _own(self, field: Field) -> Field:
        return field._replace(topic=self.topic, block=self.number)
