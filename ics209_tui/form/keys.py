"""The keys under which a report holds its values, and the rows of the tables that grow.

A key is dotted, as in a draft. A row has an id that lasts as long as the process: `resources.agencies[r7].name`.
"""

from __future__ import annotations

import itertools
import json
import re
from functools import lru_cache

SENSITIVE = "sensitive"
ACTIVE = "safety.active"

AGENCIES = "resources.agencies"
KINDS = "resources.kinds"
OTHER_RESPONDERS = "responders.other"
OTHER_THREATS = "safety.other"

# For each table that grows, how the key that names a row ends.
ROW_NAMES = {KINDS: "", AGENCIES: ".name", OTHER_RESPONDERS: ".label", OTHER_THREATS: ""}
MAX_ROWS = {KINDS: 500, AGENCIES: 1000, OTHER_RESPONDERS: 100, OTHER_THREATS: 100}
# The columns of a table that counts people, each with what reports call it.
STATUS_COLUMNS = {"period": "this period", "to_date": "to date"}
NOW = "now"  # a third count, which some rows have

_ROW_ID = re.compile(r"\[([^]]*)]")
_row_numbers = itertools.count(1)


def new_row_id() -> str:
    return f"r{next(_row_numbers)}"


def name_key(table: str, row: str) -> str:
    return f"{table}[{row}]{ROW_NAMES[table]}"


def cell_key(agency: str, kind: str) -> str:
    return f"{AGENCIES}[{agency}].committed[{kind}]"


def additional_key(agency: str) -> str:
    return f"{AGENCIES}[{agency}].additional_personnel"


def to_date_key(period_key: str) -> str:
    """The total beside a count for this period."""
    return period_key.removesuffix("period") + "to_date"


def period_key(to_date_key: str) -> str:
    return to_date_key.removesuffix("to_date") + "period"


def row_name(key: str) -> str:
    """Of a count: "injured" for `public.injured.period`."""
    return key.split(".")[1]


def rows_in(key: str) -> list[tuple[str, str]]:
    """The table and id of each row that a key lies in. A resource cell lies in an agency and a kind."""
    if "[" not in key:
        return []
    table = key.partition("[")[0]
    return list(zip((table, KINDS), _ROW_ID.findall(key), strict=False))


@lru_cache(maxsize=2048)
def without_row_ids(key: str) -> str:
    """The key as its field declares it: `resources.agencies[].name`."""
    return _ROW_ID.sub("[]", key)


@lru_cache(maxsize=2048)
def quote_key(name: str) -> str:
    """One step of a dotted key, as TOML needs it written."""
    if re.fullmatch(r"[A-Za-z0-9_-]+", name):
        return name
    return json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")
