"""From a report to the tables of a draft."""

from __future__ import annotations

import re
from typing import Any

from ...values.kinds import NOT_APPLICABLE
from ..conflicts import conflicts
from ..keys import ACTIVE, AGENCIES, KINDS, OTHER_RESPONDERS, ROW_NAMES, SENSITIVE, additional_key, cell_key
from ..record import CONFLICTS, RECORD_FLAGS, RECORD_NUMBERS
from ..report import LISTS, Report
from .layout import FORMAT, ROW_PARTS, Tables, layout_of

# A number that TOML spells exactly as it was typed.
_PLAIN_NUMBER = re.compile(r"-?[1-9][0-9]{0,14}|0|(?:0|[1-9][0-9]{0,11})\.[0-9]{0,2}[1-9]")
_FLAGS = frozenset({"exercise", *RECORD_FLAGS})
# A list that holds only this word is written as the word.
_WHOLE_LIST_WORDS = {SENSITIVE: "all", ACTIVE: NOT_APPLICABLE}


def to_tables(report: Report) -> Tables:
    tables: Tables = {"format": FORMAT}
    for key in layout_of(report.edition).keys:
        if not report[key]:
            continue
        *path, name = key.split(".")
        table = tables
        for step in path:
            table = table.setdefault(step, {})
        table[name] = _entry(report, key)
    return tables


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
    if _is_numeric(report, key) and _PLAIN_NUMBER.fullmatch(text):
        return float(text) if "." in text else int(text)
    return text


def _is_numeric(report: Report, key: str) -> bool:
    if key in RECORD_NUMBERS or key == SENSITIVE:
        return True
    field = report.field_in_any_edition(key)
    return field is not None and field.kind.numeric
