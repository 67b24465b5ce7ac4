"""The hashes that show whether a filed report has been changed since."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID, fingerprint
from ...form.report import Report
from ...form.tables import Tables, to_tables
from ..draft_file import DraftFile, Rewriter
from ..files import decode, read_bytes
from ..toml_text import layout, parse
from .names import FILED

_ARRIVAL_ENTRIES = ("received", "arrival", "sender")


def _hash(tables: Tables, *, without: tuple[str, ...]) -> str:
    """Of what a file says, less some entries of its record. Other line ends or a new comment are no change."""
    covered = dict(tables)
    for name, table in tables.items():
        if name.casefold() == "record" and isinstance(table, dict):
            covered[name] = {key: value for key, value in table.items() if key not in without}
    return fingerprint(json.dumps(covered, sort_keys=True, default=str).encode())


def _seal(tables: Tables) -> str:
    return _hash(tables, without=("seal",))


def _as_parsed(value: Any) -> Any:
    """A fraction is read from a file as a Decimal, which is hashed as its text."""
    if type(value) is dict:
        return {name: inner if type(inner) is str else _as_parsed(inner) for name, inner in value.items()}
    if type(value) is list:
        return [_as_parsed(item) for item in value]
    return str(value) if type(value) is float else value


def content_mark(tables: Tables) -> str:
    """The same for a report however often it arrives."""
    return _hash(tables, without=_ARRIVAL_ENTRIES)[:12].upper()


def sealed(tables: Tables) -> bytes:
    """The bytes of a new file."""
    record = {**tables.get("record", {}), "seal": _seal(_as_parsed({"record": {}, **tables}))}
    return layout({**tables, "record": record}).encode()


def sealed_like(source: DraftFile | None, report: Report) -> bytes:
    """The bytes of a new file, with the comments and order of the draft that it came from."""
    if source is None:
        return sealed(to_tables(report))
    report = report.copy()
    report.record.seal = "to come"
    report.record.seal = _seal(parse(decode(Rewriter().rewrite(source, report))))
    return Rewriter().rewrite(source, report)


def _text_record_alteration(path: Path, report: Report) -> str:
    text_path = path.with_suffix(".txt")
    try:
        text = decode(read_bytes(text_path))
    except Ics209Error:
        return f"{text_path.name}, its text record, is missing or unreadable"
    if fingerprint(text.encode()) != report.record.text:
        return f"{text_path.name}, its text record, was changed after it was filed"
    return ""


def alteration(path: Path, file: DraftFile, tables: Tables | None = None) -> str:
    """What was done to a filed report since it was filed; "" if nothing. `tables` saves parsing it again."""
    record = file.report.record
    is_in_place = FILED.fullmatch(path.name) and INCIDENT_ID.fullmatch(path.parent.name)
    if not is_in_place and not record.seal:
        return ""
    if is_in_place and record.text and (altered := _text_record_alteration(path, file.report)):
        return altered
    if _seal(tables or parse(decode(file.data))) != record.seal:
        return f"{path.name} was changed after it was filed"
    return ""
