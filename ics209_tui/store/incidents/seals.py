"""The hashes that show whether a filed report has been changed since."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID, fingerprint
from ...form.report import Report
from ...form.tables import Tables, to_tables
from ..draft_file import DraftFile
from ..files import decode, read_bytes
from ..rewriting.rewriter import Rewriter
from ..toml_text import layout, parse
from .names import FILED

_DIFFER_AT_EACH_ARRIVAL = ("received", "arrival", "sender", "seal")
_FRACTION = re.compile(r"\.[0-9]+[,}\]]")  # in JSON; text that only looks like one does no harm


def _seal(tables: Tables) -> str:
    """A hash of what a file says, so that other line ends or a new comment are no change."""
    covered = dict(tables)
    for name, table in tables.items():
        if name.casefold() == "record" and isinstance(table, dict):
            covered[name] = {key: value for key, value in table.items() if key != "seal"}
    return fingerprint(json.dumps(covered, sort_keys=True, default=str).encode())


def _as_parsed(value: Any) -> Any:
    """A fraction is read from a file as a Decimal, which is hashed as its text."""
    if type(value) is dict:
        return {name: inner if type(inner) is str else _as_parsed(inner) for name, inner in value.items()}
    if type(value) is list:
        return [_as_parsed(item) for item in value]
    return str(value) if type(value) is float else value


class Sealed(NamedTuple):
    data: bytes
    mark: str  # the same for a report however often it arrives


def _seal_of_new(tables: Tables) -> str:
    """Without the cost of writing the file and reading it back."""
    spelled = json.dumps(tables, sort_keys=True)
    if _FRACTION.search(spelled):
        spelled = json.dumps(_as_parsed(tables), sort_keys=True)
    return fingerprint(spelled.encode())


def sealed(report: Report) -> Sealed:
    """The bytes of a new file."""
    tables = to_tables(report)
    record = tables.pop("record", {})
    record.pop("seal", None)
    record["seal"] = _seal_of_new({**tables, "record": record})
    body = layout(tables)
    lasting = [entry for entry in record.items() if entry[0] not in _DIFFER_AT_EACH_ARRIVAL]
    mark = fingerprint(f"{body}{lasting}".encode())[:12].upper()
    return Sealed((body + layout({"record": record})).encode(), mark)


def sealed_like(source: DraftFile | None, report: Report) -> bytes:
    """The bytes of a new file, with the comments and order of the draft that it came from."""
    if source is None:
        return sealed(report).data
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
