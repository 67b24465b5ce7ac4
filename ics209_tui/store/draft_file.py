"""A draft's file: reading it, and writing a new one."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import fingerprint
from ..form.report import Report, Stray
from ..form.tables import from_tables, to_tables
from ..values.kinds import TEXT_RECORD
from .code_pages import encoding_doubt
from .files import decode, read_bytes
from .toml_text import layout, parse


class DraftFile(NamedTuple):
    data: bytes
    report: Report


def read_draft(data: bytes, name: object) -> Report:
    """`name` is what an error calls the file."""
    doubt = encoding_doubt(data)
    try:
        report = from_tables(parse(decode(data)))
    except Ics209Error as error:
        separator = ", " if str(error).startswith("line") else ": "
        raise Ics209Error(f"{name}{separator}{error} {doubt}".rstrip()) from None
    if doubt:
        report.strays += (Stray("format", doubt, is_mark=True),)
    return report


def load(path: Path) -> DraftFile:
    data = read_bytes(path)
    report = read_draft(data, path)
    # Releases differ in how they put text into ASCII, and a filed report is sent as its text record spells it.
    if report.record.text and not all(text.isascii() for text in report.values.values()):
        report[TEXT_RECORD] = _text_record(path, report)
    return DraftFile(data, report)


def _text_record(path: Path, report: Report) -> str:
    """The text that was filed beside the report; "" if it is gone or changed."""
    try:
        text = decode(read_bytes(path.with_suffix(".txt")))
    except Ics209Error:
        return ""
    return text if fingerprint(text.encode()) == report.record.text else ""


def dump(report: Report) -> bytes:
    return layout(to_tables(report)).encode()
