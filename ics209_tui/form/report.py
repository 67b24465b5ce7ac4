"""One report, held as the text that was typed.

Everything is a string under a flat key, so that undoing, merging and comparing are plain dictionary work.
A list (the order of a table's rows, the ticked boxes) is its items, one to a line.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime, tzinfo
from typing import Any, NamedTuple

from ..values.kinds import BLANK, LIST, NOT_APPLICABLE, PENDING, TEXT, UNKNOWN, Context, Reading, squeeze
from ..values.places import METRES_PER_DEGREE, Place
from ..values.times import MOMENT
from .edition import EDITION, Edition
from .editions import EDITIONS, FEMA, fields_elsewhere
from .fields import Field
from .keys import (
    ACTIVE,
    AGENCIES,
    KINDS,
    OTHER_RESPONDERS,
    OTHER_THREATS,
    ROW_NAMES,
    SENSITIVE,
    STATUS_COLUMNS,
    additional_key,
    cell_key,
    name_key,
    new_row_id,
    quote_key,
    rows_in,
)
from .record import HELD, RECORD_LISTS, TELLTALES, Record
from .topics import Topic

LISTS = frozenset((*ROW_NAMES, ACTIVE, SENSITIVE, *RECORD_LISTS))

# Where to look, in order, for the year and the zone of a time that was typed without one.
_YEAR_SOURCES = ("incident.period_to", "incident.period_from", "incident.start")
_ZONE_SOURCES = ("incident.period_to", "incident.start", "incident.period_from")
_CONTEXT_KEYS = (*_YEAR_SOURCES, "incident.zone", "location.state")
_PENDING = Reading(None, PENDING, PENDING)
_DIAGONAL = 1.5  # a place may be off by its last digit in both directions at once


class Stray(NamedTuple):
    """Something in a draft's file that is no field of the form."""

    key: str
    message: str
    is_error: bool = False
    is_mark: bool = False  # it bears on what goes out, so whoever sends the report is told


class Report:
    def __init__(self, values: Mapping[str, str] | None = None, strays: Iterable[Stray] = ()) -> None:
        self.values = dict(values or {})
        self.strays = tuple(strays)
        self.row_memo: dict[str, Any] = {}  # sums by agency, so that a keystroke costs one row and not the table
        self._context: Context | None = None
        self._edition: Edition | None = None

    def copy(self) -> Report:
        return Report(self.values, self.strays)

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "")

    def __setitem__(self, key: str, text: str) -> None:
        if text:
            self.values[key] = text
        else:
            self.values.pop(key, None)
        self._forget_what_rests_on(key)

    def _forget_what_rests_on(self, key: str) -> None:
        if key in _CONTEXT_KEYS:
            self._context = None
        elif key == "edition":
            self._edition = None
            self._context = None
        elif key == KINDS:
            self.row_memo.clear()
        elif key.startswith(AGENCIES + "["):
            agency = key[len(AGENCIES) + 1 : key.index("]")]
            self.row_memo.pop(agency, None)

    @property
    def edition(self) -> Edition:
        if self._edition is None:
            self._edition = EDITIONS.get(EDITION.read(self["edition"]).value, FEMA)
        return self._edition

    @property
    def record(self) -> Record:
        return Record(self)

    # Lists and rows

    def items(self, key: str) -> list[str]:
        text = self[key]
        return text.split("\n") if text else []

    def set_items(self, key: str, items: Iterable[object]) -> None:
        """Each item is kept once."""
        self[key] = "\n".join(dict.fromkeys(str(item) for item in items))

    def add_row(self, table: str, name: str = "") -> str:
        """Gives the new row's id."""
        row = new_row_id()
        self[table] = f"{self[table]}\n{row}".lstrip()
        self[name_key(table, row)] = name
        return row

    def row_keys(self, table: str, row: str) -> list[str]:
        """The keys of one row, its name first."""
        keys = [name_key(table, row)]
        if table == AGENCIES:
            keys += [cell_key(row, kind) for kind in self.items(KINDS)]
            keys.append(additional_key(row))
        elif table == KINDS:
            keys += [cell_key(agency, row) for agency in self.items(AGENCIES)]
        elif table == OTHER_RESPONDERS:
            keys += [f"{table}[{row}].{column}" for column in STATUS_COLUMNS]
        return keys

    def names(self, table: str) -> dict[str, str]:
        """The name of each row, by its id."""
        return {row: self[name_key(table, row)] for row in self.items(table)}

    def small_keys(self) -> Iterator[str]:
        """Every field's key but those of the resource table, which can run to thousands."""
        for field in self.edition.fixed_fields:
            yield field.key
        for table in (OTHER_RESPONDERS, OTHER_THREATS):
            for row in self.items(table):
                yield from self.row_keys(table, row)

    # Values that are set aside: typed in another edition, and kept though this one has no place for them

    def field_in_any_edition(self, key: str) -> Field | None:
        return self.edition.field(key) or fields_elsewhere(self.edition).get(key)

    def set_aside(self) -> list[Field]:
        """The fields that hold such values."""
        return [field for key, field in fields_elsewhere(self.edition).items() if self.filled(key)]

    def without_set_aside(self) -> Report:
        elsewhere = fields_elsewhere(self.edition)
        return Report({key: text for key, text in self.values.items() if key not in elsewhere}, self.strays)

    # What a field is called

    def dotted(self, key: str) -> str:
        """A key as it is written in a draft: resources.agencies[0].committed."Type 1 Engine"."""
        rows = rows_in(key)
        if not rows:
            return key
        table, row = rows[0]
        order = self.items(table)
        index = order.index(row) if row in order else len(order)
        if len(rows) == 1:
            ending = key.partition("]")[2]
            return f"{table}[{index}]{ending}"
        kind_name = self[name_key(*rows[1])]
        return f"{table}[{index}].committed.{quote_key(kind_name)}"

    def label(self, key: str) -> str:
        """What a message calls the field."""
        field = self.field_in_any_edition(key)
        if field is None:
            return key
        name_keys = [name_key(table, row) for table, row in rows_in(key)]
        words = [squeeze(self[other]) for other in name_keys if other != key]
        if not any(words):
            return field.label
        if len(words) == 1:
            words.append(field.part or field.label.lower())
        return ", ".join(word for word in words if word)

    # Reading values

    @property
    def context(self) -> Context:
        if self._context is None:
            self._context = self._find_context()
        return self._context

    def _first_moment(self, keys: Iterable[str], context: Context) -> datetime | None:
        for key in keys:
            moment: datetime | None = MOMENT.read(self[key], context).value
            if moment:
                return moment
        return None

    def _find_context(self) -> Context:
        """A year is found first, wherever one is written, and then a zone, given that year."""
        zone: tzinfo | None = self.value("incident.zone")
        anchor = self._first_moment(_YEAR_SOURCES, Context(zone=zone or UTC))
        if zone is None:
            zoned = self._first_moment(_ZONE_SOURCES, Context(anchor=anchor))
            zone = zoned.tzinfo if zoned else None
        period_end = self._first_moment(["incident.period_to"], Context(zone=zone, anchor=anchor))
        return self.edition.bare_context._replace(zone=zone, anchor=period_end or anchor, state=self["location.state"])

    def read(self, key: str) -> Reading:
        """A value that is set aside reads as blank, since this report does not say it."""
        text = self.values.get(key)
        if not text:
            return BLANK
        field = self.edition.field(key)
        if field is None and key in fields_elsewhere(self.edition):
            return BLANK
        kind = field.kind if field else TEXT
        if kind.contextual:
            return kind.read(text, self.context)
        reading = kind.read(text, self.edition.bare_context)
        if reading.stored == UNKNOWN and ".fatalities." in key and PENDING in text.lower():
            return _PENDING
        return reading

    def value(self, key: str) -> Any:
        return self.read(key).value

    def spelled(self, key: str) -> str:
        return self.read(key).spelled

    def filled(self, key: str) -> bool:
        return bool(self[key].strip())

    def filled_blocks(self) -> set[int]:
        blocks = {self.edition.block_of(key) for key in self.small_keys() if self.filled(key)}
        if self[AGENCIES] or self[KINDS]:
            blocks |= self.edition.resource_blocks
        return blocks

    def places(self) -> dict[str, Place]:
        """The place that each kind of coordinates names, by key."""
        places = {}
        latitude = self.value("location.latitude")
        longitude = self.value("location.longitude")
        if latitude and longitude:
            metres = _DIAGONAL * max(latitude.step, longitude.step) * METRES_PER_DEGREE
            places["location.latitude"] = Place(latitude.degrees, longitude.degrees, metres)
        for key in ("location.usng", "location.utm"):
            if place := self.value(key):
                places[key] = place
        return places

    # Copies

    def tidied(self) -> Report:
        """A copy with each value in its tidy spelling, and the lists in order."""
        tidy = self.copy()
        edition = self.edition
        for key, text in self.values.items():
            field = edition.field(key)
            if field is None or field.kind is LIST or key in LISTS or key.startswith(KINDS):
                continue
            stored = text.strip() if field.kind.parse is None else self.read(key).stored
            if stored != text:
                tidy[key] = stored
        ticked = self.items(ACTIVE)
        in_form_order = [name for name in (*self.edition.threats, NOT_APPLICABLE) if name in ticked]
        tidy.set_items(ACTIVE, in_form_order + ticked)
        tidy.set_items(SENSITIVE, sorted(self.items(SENSITIVE), key=lambda mark: (len(mark), mark)))
        return tidy

    def without(self, blocks: frozenset[int]) -> Report:
        """A tidy copy with those blocks withheld. The resource table goes or stays whole."""
        blocks = self.edition.with_whole_table(blocks)
        kept = {}
        for key, text in self.tidied().without_set_aside().values.items():
            if self.edition.block_of(key) not in blocks and key not in TELLTALES:
                kept[key] = text
        rest = Report(kept)
        rest.record.withheld = self.withheld | blocks
        rest.record.missing = self.record.missing - blocks
        return rest

    # Marks

    @property
    def exercise(self) -> bool:
        """A mark that cannot be read errs on the safe side, and counts as an exercise."""
        return self.filled("exercise") and self.value("exercise") != "false"

    @exercise.setter
    def exercise(self, flag: bool) -> None:
        self["exercise"] = spell_flag(flag)

    @property
    def sensitive(self) -> frozenset[int]:
        """A mark that cannot be read errs on the safe side, and counts as "all"."""
        marks = self.items(SENSITIVE)
        if not marks:
            return frozenset()
        blocks = self.edition.all_blocks
        if set(marks) <= {str(number) for number in blocks}:
            return frozenset(int(mark) for mark in marks)
        return blocks

    @sensitive.setter
    def sensitive(self, blocks: frozenset[int]) -> None:
        self[SENSITIVE] = spell_sensitive(blocks, self.edition)

    @property
    def withheld(self) -> frozenset[int]:
        """A block that has been filled in since is no longer withheld."""
        listed = self.record.withheld
        if not listed:
            return listed
        return listed - self.filled_blocks()

    @property
    def submitted(self) -> bool:
        return self.record.submitted

    @property
    def received(self) -> bool:
        return bool(self.record.received)

    @property
    def taken_down(self) -> bool:
        return bool(self.record.taken_by)

    @property
    def is_holding(self) -> bool:
        """Is a death or a passage held with it?"""
        return HELD in self.values

    @property
    def revision(self) -> int:
        return self.record.revision or 0

    @property
    def sequence(self) -> int:
        """The report's place in its incident. A loose draft has only its report number to go by."""
        return self.record.sequence or self.value("incident.report_number") or 1

    @property
    def short_name(self) -> str:
        """As the history lists it: 2, or 2r1."""
        return f"{self.sequence}r{self.revision}" if self.revision else str(self.sequence)

    # Facts that many callers want

    @property
    def is_initial(self) -> bool:
        return "initial" in (self.value("incident.version") or "")

    @property
    def is_final(self) -> bool:
        return "final" in (self.value("incident.version") or "")

    @property
    def is_upper_case(self) -> bool:
        """Did it come over a link that has no lower case?"""
        free_text = []
        for field in self.edition.fixed_fields:
            if field.kind.parse is None and field.kind is not LIST:
                free_text.append(self[field.key])
        return "".join(free_text).isupper()

    @property
    def percent_key(self) -> str:
        """Which of the two percentages this incident uses."""
        if self.filled("incident.percent_completed") and not self.filled("incident.percent_contained"):
            return "incident.percent_completed"
        return "incident.percent_contained"

    @property
    def year(self) -> int | None:
        moment: datetime | None = self.value("incident.start") or self.context.anchor
        return moment.year if moment else None

    @property
    def title(self) -> str:
        if name := squeeze(self["incident.name"]):
            return name
        if self.edition.number(Topic.NAME) in self.withheld:
            return "(name withheld)"
        return "(no name yet)"

    @property
    def version(self) -> str:
        """Such as "Update 2"."""
        return squeeze(f"{self.spelled('incident.version')} {self.spelled('incident.report_number')}")


def spell_flag(flag: bool) -> str:
    """As a report holds it."""
    return "true" if flag else ""


def spell_sensitive(blocks: frozenset[int], edition: Edition) -> str:
    """As a report holds them."""
    if blocks == edition.all_blocks:
        return "all"
    return "\n".join(str(number) for number in sorted(blocks))
