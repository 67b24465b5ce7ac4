"""From a report to the tables of a draft."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, NamedTuple

from ...values.kinds import NOT_APPLICABLE
from ..conflicts import conflicts
from ..edition import Edition
from ..held_list import held_in
from ..keys import ACTIVE, AGENCIES, KINDS, OTHER_RESPONDERS, ROW_NAMES, SENSITIVE, additional_key, cell_key
from ..record import CONFLICTS, HELD, RECORD_FLAGS, RECORD_NUMBERS
from ..report import LISTS, Report
from .layout import FORMAT, ROW_PARTS, Tables, layout_of

# A number that TOML spells exactly as it was typed.
_PLAIN_NUMBER = re.compile(r"-?[1-9][0-9]{0,14}|0|(?:0|[1-9][0-9]{0,11})\.[0-9]{0,2}[1-9]")
_FLAGS = frozenset({"exercise", *RECORD_FLAGS})
# A list that holds only this word is written as the word.
_WHOLE_LIST_WORDS = {SENSITIVE: "all", ACTIVE: NOT_APPLICABLE}


class _Place(NamedTuple):
    """Where one key's value goes, and whether it can go there as it is."""

    key: str
    path: list[str]
    name: str
    is_text: bool
    is_numeric: bool


@cache
def _places(edition: Edition) -> list[_Place]:
    blank = Report({"edition": edition.name})
    places = []
    for key in layout_of(edition).keys:
        *path, name = key.split(".")
        field = edition.field(key) or blank.field_in_any_edition(key)
        is_single = key not in LISTS and key not in _FLAGS and not (field and field.kind.has_items)
        is_numeric = key in RECORD_NUMBERS or (field is not None and field.kind.numeric)
        places.append(
            _Place(key, path, name, is_text=is_single and not is_numeric, is_numeric=is_single and is_numeric)
        )
    return places


def to_tables(report: Report) -> Tables:
    tables: Tables = {"format": FORMAT}
    values = report.values
    for key, path, name, is_text, is_numeric in _places(report.edition):
        if key not in values or not values[key]:
            continue
        table = tables
        for step in path:
            if step not in table:
                table[step] = {}
            table = table[step]
        if is_text:
            table[name] = values[key]
        elif is_numeric:
            table[name] = _as_number(values[key])
        else:
            table[name] = _entry(report, key)
    return tables


def _as_number(text: str) -> int | float | str:
    """TOML's own number, where that says the same."""
    if not _PLAIN_NUMBER.fullmatch(text):
        return text
    return float(text) if "." in text else int(text)


def _entry(report: Report, key: str) -> Any:
    """What a draft holds under one of its keys."""
    if key == AGENCIES:
        return _agency_rows(report)
    if key == OTHER_RESPONDERS:
        return _other_responder_rows(report)
    if key in ROW_NAMES:
        return list(report.names(key).values())
    if key == CONFLICTS:
        return [{"field": report.dotted(field), "value": value} for field, value in conflicts(report)]
    if key == HELD:
        return [{name: text for name, text in fact._asdict().items() if text} for fact in held_in(report)]
    if key in LISTS and report[key] != _WHOLE_LIST_WORDS.get(key):
        return [_toml_value(report, key, item) for item in report.items(key)]
    field = report.field_in_any_edition(key)
    if field and field.kind.has_items:
        return report.items(key)
    return _toml_value(report, key, report[key])


def _agency_rows(report: Report) -> list[Tables]:
    kinds = report.names(KINDS)
    rows = []
    for agency, name in report.names(AGENCIES).items():
        row: Tables = {"name": name}
        committed = {}
        for kind, kind_name in kinds.items():
            if cell := report.values.get(cell_key(agency, kind)):
                committed[kind_name] = cell
        if committed:
            row["committed"] = committed
        key = additional_key(agency)
        if report[key]:
            row["additional_personnel"] = _toml_value(report, key, report[key])
        rows.append(row)
    return rows


def _other_responder_rows(report: Report) -> list[Tables]:
    rows = []
    for row_id in report.items(OTHER_RESPONDERS):
        row = {}
        keys = report.row_keys(OTHER_RESPONDERS, row_id)
        for part, key in zip(ROW_PARTS[OTHER_RESPONDERS], keys, strict=True):
            if report[key]:
                row[part] = _toml_value(report, key, report[key])
        rows.append(row)
    return rows


def _toml_value(report: Report, key: str, text: str) -> Any:
    """The text, or TOML's own flag or number where that says the same."""
    if key in _FLAGS and text in ("true", "false"):
        return text == "true"
    return _as_number(text) if _is_numeric(report, key) else text


def _is_numeric(report: Report, key: str) -> bool:
    if key in RECORD_NUMBERS or key == SENSITIVE:
        return True
    field = report.field_in_any_edition(key)
    return field is not None and field.kind.numeric
