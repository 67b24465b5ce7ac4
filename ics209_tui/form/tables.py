"""A report as the nested tables of a draft, and back."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from typing import Any

from .errors import Ics209Error
from .fields import (
    ACTIVE,
    AGENCIES,
    FIELDS,
    KINDS,
    MOST_ROWS,
    OTHER_RESPONDERS,
    OTHER_THREATS,
    ROW_NAMES,
    SENSITIVE,
    STATUS_COLUMNS,
    THREATS,
    additional_key,
    cell_key,
    field_of,
    name_key,
)
from .merging import CONFLICTS, conflict_list, conflicts, unused_name
from .report import LISTS, RECORD_LISTS, Report, Stray, quote_key
from .values import NOT_APPLICABLE, fold, is_not_applicable, shorten, squeeze

FORMAT = 1
Tables = dict[str, Any]
_RECORD_NUMBERS = ("record.sequence", "record.revision", "record.follows", "record.missing", "record.withheld")
_FLAGS = ("exercise", "record.submitted", "record.incomplete", "record.fatalities_cleared")
_RECORD = ["record.id", *_RECORD_NUMBERS[:3], *_FLAGS[1:], "record.received", *RECORD_LISTS]
_RECORD += ["record.source", "record.text", "record.seal"]
_KEYS = list(dict.fromkeys([field.key.partition("[")[0] for field in FIELDS] + _RECORD))
_TABLES = {key[: dot.start()] for key in _KEYS for dot in re.finditer(r"\.", key)}
_LEAVES = frozenset(_KEYS)
_ROW_PARTS = {AGENCIES: ("name", "committed", "additional_personnel"), OTHER_RESPONDERS: ("label", *STATUS_COLUMNS)}
_PLAIN_NUMBER = re.compile(r"-?[1-9][0-9]{0,14}|0|(?:0|[1-9][0-9]{0,11})\.[0-9]{0,2}[1-9]")


def normal_key(name: str) -> str:
    return name.strip().casefold()


def _toml_value(key: str, text: str) -> Any:
    if key in _FLAGS and text in ("true", "false"):
        return text == "true"
    field = field_of(key)
    numeric = key in _RECORD_NUMBERS or key == SENSITIVE or (field and field.kind.numeric)
    if numeric and _PLAIN_NUMBER.fullmatch(text):
        return float(text) if "." in text else int(text)
    return text


def _filled(report: Report, keys: dict[str, str]) -> Tables:
    return {name: _toml_value(key, report[key]) for name, key in keys.items() if report[key]}


def _agencies(report: Report) -> Iterator[Tables]:
    kinds, values = report.names(KINDS), report.values
    for row, name in report.names(AGENCIES).items():
        committed = {named: text for kind, named in kinds.items() if (text := values.get(cell_key(row, kind)))}
        more = _filled(report, {"additional_personnel": additional_key(row)})
        yield {"name": name} | ({"committed": committed} if committed else {}) | more


def _value(report: Report, key: str) -> Any:
    if key == AGENCIES:
        return list(_agencies(report))
    if key == OTHER_RESPONDERS:
        rows = (zip(_ROW_PARTS[key], report.row_keys(key, row), strict=True) for row in report.items(key))
        return [_filled(report, dict(row)) for row in rows]
    if key in ROW_NAMES:
        return list(report.names(key).values())
    if key == CONFLICTS:
        return [{"field": report.dotted(field), "value": value} for field, value in conflicts(report)]
    if key in LISTS and (key, report[key]) not in ((SENSITIVE, "all"), (ACTIVE, NOT_APPLICABLE)):
        return [_toml_value(key, item) for item in report.items(key)]
    return _toml_value(key, report[key])


def to_tables(report: Report) -> Tables:
    tables: Tables = {"format": FORMAT}
    for key in _KEYS:
        if report[key]:
            *path, name = key.split(".")
            table = tables
            for step in path:
                table = table.setdefault(step, {})
            table[name] = _value(report, key)
    return tables


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 20:
        return format(value, "f")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, list):
        return "\n".join(map(_text, value))
    if isinstance(value, dict):
        return "\n".join(f"{name}: {_text(inner)}" for name, inner in value.items())
    return hex(value) if isinstance(value, int) and value.bit_length() > 256 else str(value)


class _Reader:
    def __init__(self) -> None:
        self.report = Report()
        self.strays: list[Stray] = []
        self.kinds: dict[str, str] = {}
        self.late: dict[str, Any] = {}  # read last: they depend on the kinds, and on the rows

    def unknown(self, path: str, name: str, known: list[str]) -> None:
        key = f"{path}.{quote_key(name)}".lstrip(".")
        nearest = ""
        if len(self.strays) < 50:  # the search is slow, and a file with more is no draft
            from difflib import get_close_matches

            same_name = [other for other in known if other.rpartition(".")[2] == normal_key(name)]
            nearest = get_close_matches(key.casefold()[:80], same_name or known, 1, 0)[0]
        advice = f" Did you mean {nearest}?" if nearest else ""
        self.strays.append(Stray(key, f"{shorten(key, 60)} is not a key of the form, so reports leave it out.{advice}"))

    def misshapen(self, key: str, shape: str) -> None:
        self.strays.append(Stray(key, f"{key} must be {shape}, so reports leave it out. Mend it in the file.", True))

    def entries(self, path: str, table: Any) -> Iterator[tuple[str, str, Any]]:
        """Each key as written and as understood, and its value."""
        if not isinstance(table, dict):
            return self.misshapen(path, "a table of keys")
        seen = set()
        for name, value in table.items():
            if normal_key(name) in seen:
                key = f"{path}.{quote_key(name)}".lstrip(".")
                self.strays.append(Stray(key, f"{key} is given twice, in different case. Remove one.", True))
            else:
                seen.add(normal_key(name))
                yield name, normal_key(name), value
        return None

    def table(self, path: str, table: Any) -> None:
        for written, name, value in self.entries(path, table):
            key = f"{path}.{quote_key(name)}".lstrip(".")
            if key in _TABLES:
                self.table(key, value)
            elif key in (AGENCIES, CONFLICTS):
                self.late[key] = value
            elif key in _LEAVES:
                self.leaf(key, value)
            elif key != "format":
                self.unknown(path, written, _KEYS + sorted(_TABLES))

    def leaf(self, key: str, value: Any) -> None:
        items = value if isinstance(value, list) else [value] if value != "" else []
        if key == KINDS:
            for name in items:
                self.kind(_text(name))
        elif key == OTHER_THREATS:
            for name in items:
                self.add_row(key, _text(name))
        elif key == OTHER_RESPONDERS:
            self.rows(key, value)
        elif key == ACTIVE:
            self.report.set_items(key, filter(None, (_threat(_text(item)) for item in items)))
        elif key == SENSITIVE:
            marks = re.findall(r"[^\s,;]+", _text(items).casefold())
            self.report.set_items(key, (mark for mark in marks if mark not in ("false", "none")))
        elif key in LISTS:
            self.report.set_items(key, filter(None, (squeeze(_text(item)) for item in items)))
        else:
            self.report[key] = _text(value)
            if isinstance(value, dict):
                self.strays.append(Stray(key, f"{key} must be one value, not a table. Mend it in the file.", True))

    def add_row(self, table: str, name: str = "") -> str:
        if self.report[table].count("\n") + 1 >= MOST_ROWS[table]:
            raise Ics209Error(f"{table} has more than {MOST_ROWS[table]:,} entries, which is the limit.")
        return self.report.add_row(table, name)

    def kind(self, name: str) -> str:
        if fold(name) not in self.kinds:
            self.kinds[fold(name)] = self.add_row(KINDS, name)
        return self.kinds[fold(name)]

    def rows(self, table: str, rows: Any) -> None:
        if not isinstance(rows, list):
            return self.misshapen(table, f"a list of rows, each headed [[{table}]]")
        for index, cells in enumerate(rows):
            row, path = self.add_row(table), f"{table}[{index}]"
            for written, name, value in self.entries(path, cells):
                if name not in _ROW_PARTS[table]:
                    self.unknown(path, written, [f"{path}.{part}" for part in _ROW_PARTS[table]])
                elif name != "committed":
                    self.report[f"{table}[{row}].{name}"] = _text(value)
                elif isinstance(value, dict):
                    self.cells(row, value)
                else:
                    self.misshapen(f"{path}.committed", 'a table like { Engine = "3/8" }')
        return None

    def cells(self, agency: str, cells: Tables) -> None:
        values = self.report.values
        for name, cell in cells.items():
            key = cell_key(agency, self.kind(name))
            if key in values:  # two spellings of one kind in one row: both numbers must count
                key = cell_key(agency, self.kind(unused_name(name, lambda other: fold(other) in self.kinds)))
            if text := _text(cell):
                values[key] = text

    def conflicts(self, listed: Any) -> None:
        report = self.report
        in_table = [key for row in report.items(AGENCIES) for key in report.row_keys(AGENCIES, row)]
        in_table += [name_key(KINDS, row) for row in report.items(KINDS)]
        keys = {report.dotted(key): key for key in (*report.small_keys(), *in_table)}
        try:
            report[CONFLICTS] = conflict_list([(keys[item["field"]], _text(item["value"])) for item in listed])
        except (KeyError, TypeError):
            self.misshapen(CONFLICTS, "a list of this draft's fields and their other values")


def _threat(text: str) -> str:
    if is_not_applicable(text):
        return NOT_APPLICABLE
    names = {fold(label): name for name, label in THREATS.items()} | {name: name for name in THREATS}
    return names.get(fold(text)) or names.get(re.sub(r"[ -]", "_", fold(text))) or squeeze(text)


def from_tables(tables: Tables) -> Report:
    version = next((value for name, value in tables.items() if normal_key(name) == "format"), None)
    if version is None:
        raise Ics209Error(f'It has no "format" key, so it is not a draft. A draft starts with: format = {FORMAT}')
    with suppress(ValueError):
        version = float(_text(version))
    if isinstance(version, float) and version > FORMAT:
        raise Ics209Error(f"It is in format {version:g}, and this ics209 reads format {FORMAT}. Upgrade ics209.")
    if version != FORMAT:
        raise Ics209Error(f"Its format is not a known one. A draft starts with: format = {FORMAT}")
    reader = _Reader()
    reader.table("", tables)
    reader.rows(AGENCIES, reader.late.get(AGENCIES, []))
    if reader.late.get(CONFLICTS):
        reader.conflicts(reader.late[CONFLICTS])
    return Report(reader.report.values, reader.strays)
