"""Which keys a draft has, and in what order."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from ..edition import Edition
from ..editions import fields_elsewhere
from ..keys import AGENCIES, OTHER_RESPONDERS, STATUS_COLUMNS
from ..record import RECORD_KEYS
from ..report import LISTS

FORMAT = 1
Tables = dict[str, Any]

# The keys within one row of the tables that a draft writes as [[rows]].
ROW_PARTS = {
    AGENCIES: ("name", "committed", "additional_personnel"),
    OTHER_RESPONDERS: ("label", *STATUS_COLUMNS),
}


class Layout(NamedTuple):
    keys: list[str]  # dotted, in the order that they are written; those of other editions too
    leaves: frozenset[str]  # the same keys
    tables: frozenset[str]  # what they lie in: "structures", "structures.minor"
    own: list[str]  # the keys and then the tables of this edition
    single: frozenset[str]  # the keys of this edition's fields that hold one value


@cache
def layout_of(edition: Edition) -> Layout:
    field_keys = list(dict.fromkeys(field.key.partition("[")[0] for field in edition.fields))
    own_keys = [*field_keys, *RECORD_KEYS]
    keys = [*field_keys, *fields_elsewhere(edition), *RECORD_KEYS]
    tables = _tables_of(keys)
    return Layout(
        keys=keys,
        leaves=frozenset(keys),
        tables=tables,
        own=own_keys + sorted(_tables_of(own_keys)),
        single=frozenset(field_keys) - LISTS - tables - {"edition"},
    )


def _tables_of(keys: list[str]) -> frozenset[str]:
    tables = set()
    for key in keys:
        table = key.rpartition(".")[0]
        while table:
            tables.add(table)
            table = table.rpartition(".")[0]
    return frozenset(tables)


def normal_key(name: str) -> str:
    """A key as it is understood, whatever its case."""
    return name.strip().casefold()
