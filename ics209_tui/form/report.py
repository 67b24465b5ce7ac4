"""One report, held as the text that was typed.

Everything is a string under a flat key, so that undoing, merging and comparing are plain dictionary work.
A row of a growing table has an id that lasts as long as the process: `resources.agencies[r7].name`.
A list (the order of a table's rows, the ticked boxes) is its items, one to a line.
"""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from .editions import EDITIONS, FEMA, Edition
from .fields import (
    ACTIVE,
    AGENCIES,
    ALL_BLOCKS,
    BY_KEY,
    FIXED_FIELDS,
    KINDS,
    OTHER_RESPONDERS,
    OTHER_THREATS,
    RESOURCE_BLOCKS,
    ROW_NAMES,
    SENSITIVE,
    STATUS_COLUMNS,
    THREATS,
    additional_key,
    block_of,
    cell_key,
    field_of,
    name_key,
    read_numbers,
    rows_in,
)
from .places import METRES_PER_DEGREE, Place
from .times import MOMENT
from .values import BLANK, LIST, NOT_APPLICABLE, TEXT, Context, Reading, squeeze

RECORD_LISTS = ("record.missing", "record.withheld", "record.carried", "record.typed_totals", "record.conflicts")
LISTS = frozenset((*ROW_NAMES, ACTIVE, SENSITIVE, *RECORD_LISTS))
_ANCHORS = ("incident.period_to", "incident.period_from", "incident.start")
_CONTEXT_KEYS = (*_ANCHORS, "incident.zone", "location.state")
_row_ids = itertools.count(1)


def new_row_id() -> str:
    return f"r{next(_row_ids)}"


class Stray(NamedTuple):
    """Something in a draft's file that is no field of the form."""

    key: str
    message: str
    is_error: bool = False


class Report:
    def __init__(self, values: Mapping[str, str] | None = None, strays: Iterable[Stray] = ()) -> None:
        self.values = dict(values or {})
        self.strays = tuple(strays)
        self.row_memo: dict[str, Any] = {}  # sums by agency, so that a keystroke costs one row and not the table
        self._context: Context | None = None

    def copy(self) -> Report:
        return Report(self.values, self.strays)

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "")

    def __setitem__(self, key: str, text: str) -> None:
        if text:
            self.values[key] = text
        else:
            self.values.pop(key, None)
        if key in _CONTEXT_KEYS:
            self._context = None
        elif key == KINDS:
            self.row_memo.clear()
        elif key.startswith(AGENCIES + "["):
            self.row_memo.pop(key[len(AGENCIES) + 1 : key.index("]")], None)

    def items(self, key: str) -> list[str]:
        text = self[key]
        return text.split("\n") if text else []

    def set_items(self, key: str, items: Iterable[object]) -> None:
        self[key] = "\n".join(dict.fromkeys(map(str, items)))

    def add_row(self, table: str, name: str = "") -> str:
        row = new_row_id()
        self[table] = f"{self[table]}\n{row}".lstrip()
        self[name_key(table, row)] = name
        return row

    def row_keys(self, table: str, row: str) -> list[str]:
        """The keys of one row, its name first."""
        if table == AGENCIES:
            return [name_key(table, row), *(cell_key(row, kind) for kind in self.items(KINDS)), additional_key(row)]
        if table == KINDS:
            return [name_key(table, row), *(cell_key(agency, row) for agency in self.items(AGENCIES))]
        columns = STATUS_COLUMNS if table == OTHER_RESPONDERS else {}
        return [name_key(table, row), *(f"{table}[{row}].{column}" for column in columns)]

    def names(self, table: str) -> dict[str, str]:
        return {row: self[name_key(table, row)] for row in self.items(table)}

    def small_keys(self) -> Iterator[str]:
        """Every field's key but those of the resource table, which can run to thousands."""
        yield from (field.key for field in FIXED_FIELDS)
        for table in (OTHER_RESPONDERS, OTHER_THREATS):
            for row in self.items(table):
                yield from self.row_keys(table, row)

    def dotted(self, key: str) -> str:
        """A key as it is written in a draft: resources.agencies[0].committed."Type 1 Engine"."""
        rows = rows_in(key)
        if not rows:
            return key
        table, row = rows[0]
        order = self.items(table)
        place = f"{table}[{order.index(row) if row in order else len(order)}]"
        if len(rows) == 1:
            return place + key.partition("]")[2]
        return f"{place}.committed.{quote_key(self[name_key(*rows[1])])}"

    def label(self, key: str) -> str:
        """What a message calls the field."""
        field = field_of(key)
        names = [squeeze(self[name_key(*row)]) for row in rows_in(key) if name_key(*row) != key]
        if field is None:
            return key
        if not any(names):
            return self.edition.label(field)
        return ", ".join(filter(None, [*names, "" if len(names) > 1 else field.part or field.label.lower()]))

    @property
    def context(self) -> Context:
        if self._context is None:
            zone = self.value("incident.zone")
            # The first pass finds a year wherever one is written; the second finds a zone, given that year.
            found = [MOMENT.read(self[key], Context(zone or _ANY_ZONE)).value for key in _ANCHORS]
            anchor = next(filter(None, found), None)
            if zone is None:
                keys = ("incident.period_to", "incident.start", "incident.period_from")
                zoned = (MOMENT.read(self[key], Context(None, anchor)).value for key in keys)
                zone = next((moment.tzinfo for moment in zoned if moment), None)
            anchor = MOMENT.read(self[_ANCHORS[0]], Context(zone, anchor)).value or anchor
            self._context = Context(zone, anchor, self["location.state"])
        return self._context

    def read(self, key: str) -> Reading:
        text = self.values.get(key)
        if not text:
            return BLANK
        field = field_of(key)
        kind = field.kind if field else TEXT
        return kind.read(text, self.context) if kind.contextual else kind.read(text)

    def value(self, key: str) -> Any:
        return self.read(key).value

    def spelled(self, key: str) -> str:
        return self.read(key).spelled

    def filled(self, key: str) -> bool:
        return bool(self[key].strip())

    def filled_blocks(self) -> set[int]:
        blocks = {block_of(key) for key in self.small_keys() if self.filled(key)}
        return blocks | RESOURCE_BLOCKS if self[AGENCIES] or self[KINDS] else blocks

    def tidied(self) -> Report:
        tidy = self.copy()
        for key in self.values:
            field = field_of(key)
            if field and field.kind is not LIST and key not in LISTS and not key.startswith(KINDS):
                tidy[key] = self.read(key).stored
        ticked = self.items(ACTIVE)
        tidy.set_items(ACTIVE, [name for name in (*THREATS, NOT_APPLICABLE) if name in ticked] + ticked)
        tidy.set_items(SENSITIVE, sorted(self.items(SENSITIVE), key=lambda block: (len(block), block)))
        return tidy

    def without(self, blocks: frozenset[int]) -> Report:
        """A tidy copy with those blocks withheld. The resource table goes or stays whole."""
        blocks = with_whole_table(blocks)
        values = {key: text for key, text in self.tidied().values.items() if block_of(key) not in blocks}
        rest = Report({key: text for key, text in values.items() if key not in _TELLTALES})
        rest.set_items("record.withheld", sorted(self.withheld | blocks))
        rest.set_items("record.missing", sorted(self.blocks_in("record.missing") - blocks))
        return rest

    def places(self) -> dict[str, Place]:
        """Each place that blocks 22, 23 and 26 name, by key."""
        found = {key: self.value(key) for key in ("location.usng", "location.utm")}
        latitude, longitude = self.value("location.latitude"), self.value("location.longitude")
        if latitude and longitude:
            metres = 1.5 * max(latitude.step, longitude.step) * METRES_PER_DEGREE
            found = {"location.latitude": Place(latitude.degrees, longitude.degrees, metres)} | found
        return {key: place for key, place in found.items() if place}

    def blocks_in(self, key: str) -> frozenset[int]:
        return read_numbers(self[key].replace("\n", ",")) & ALL_BLOCKS

    def number(self, key: str) -> int:
        return int(self[key]) if re.fullmatch(r"[0-9]{1,9}", self[key]) else 0

    @property
    def edition(self) -> Edition:
        return EDITIONS.get(self.value("edition"), FEMA)

    @property
    def exercise(self) -> bool:
        return self.filled("exercise") and self.value("exercise") != "false"

    @property
    def sensitive(self) -> frozenset[int]:
        """A mark that cannot be read errs on the safe side, and counts as "all"."""
        readable = all(mark in _BLOCK_NAMES for mark in self.items(SENSITIVE))
        return self.blocks_in(SENSITIVE) if readable else ALL_BLOCKS

    @property
    def withheld(self) -> frozenset[int]:
        """A block that has been filled in since is no longer withheld."""
        listed = self.blocks_in("record.withheld")
        return listed - self.filled_blocks() if listed else listed

    @property
    def submitted(self) -> bool:
        return self["record.submitted"] == "true"

    @property
    def received(self) -> bool:
        return bool(self["record.received"])

    @property
    def revision(self) -> int:
        return self.number("record.revision")

    @property
    def sequence(self) -> int:
        """The report's place in its incident. A loose draft has only its report number to go by."""
        return self.number("record.sequence") or self.value("incident.report_number") or 1

    @property
    def is_final(self) -> bool:
        return "final" in (self.value("incident.version") or "")

    @property
    def is_upper_case(self) -> bool:
        """Did it come over a link that has no lower case?"""
        return "".join(
            self[field.key] for field in FIXED_FIELDS if field.kind.parse is None and field.kind is not LIST
        ).isupper()

    @property
    def percent_key(self) -> str:
        """Which of block 8's two fields this incident uses."""
        completed = self.filled("incident.percent_completed") and not self.filled("incident.percent_contained")
        return "incident.percent_completed" if completed else "incident.percent_contained"

    @property
    def year(self) -> int | None:
        moment: datetime | None = self.value("incident.start") or self.context.anchor
        return moment.year if moment else None

    @property
    def title(self) -> str:
        unnamed = "(name withheld)" if 1 in self.withheld else "(no name yet)"
        return squeeze(self["incident.name"]) or unnamed

    @property
    def version(self) -> str:
        """Such as "Update 2"."""
        return squeeze(f"{self.spelled('incident.version')} {self.spelled('incident.report_number')}")


_ANY_ZONE = BY_KEY["incident.zone"].kind.read("UTC").value
_BLOCK_NAMES = frozenset(map(str, ALL_BLOCKS))
# These hold, hash or hint at a block's text, so they must not outlive its withholding.
_TELLTALES = (
    "record.carried",
    "record.conflicts",
    "record.fatalities_cleared",
    "record.typed_totals",
    "record.seal",
    "record.source",
    "record.text",
)


def with_whole_table(blocks: frozenset[int]) -> frozenset[int]:
    return blocks | RESOURCE_BLOCKS if blocks & RESOURCE_BLOCKS else blocks


def quote_key(name: str) -> str:
    if re.fullmatch(r"[A-Za-z0-9_-]+", name):
        return name
    return json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")
