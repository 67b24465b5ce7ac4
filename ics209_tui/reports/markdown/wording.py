"""A line of several values as a person would write it, for a format that is never read back."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...form.fields import Field
from ...form.report import Report
from ...form.topics import Topic
from ...values.numbers import COMPLETED, CONTAINED

Escape = Callable[[str], str]


def worded(report: Report, fields: Sequence[Field], escape: Escape) -> str:
    """`fields` are those of one line. Blank if they all are."""
    values = [escape(report.spelled(field.key)) for field in fields]
    if fields[0].topic is Topic.POSITION and all(report.value(field.key) for field in fields):
        return _position(report, fields, values)
    special = _WORDINGS.get(tuple(field.key for field in fields))
    if special and values[0]:
        return special(*values)
    return "; ".join(_named(report, field, value) for field, value in zip(fields, values, strict=True) if value)


def _named(report: Report, field: Field, value: str) -> str:
    if not field.part:
        return value
    if field.kind in (CONTAINED, COMPLETED) and report.value(field.key) is not None:
        return f"{value} {field.part}"
    return f"{field.part} {value}"


def _position(report: Report, fields: Sequence[Field], values: list[str]) -> str:
    """Hemisphere letters tell the two apart, and their notation is named once."""
    notations = dict.fromkeys(report.value(field.key).notation for field in fields)
    return f"{', '.join(values)} ({'; '.join(notations)})"


def _version(version: str, number: str) -> str:
    return f"{version}, report {number}" if number else version


def _start(start: str, _zone: str) -> str:
    """The time has its own zone. The incident's is only for reading times that were typed without one."""
    return start


def _period(start: str, end: str) -> str:
    return f"{start} to {end}" if end else f"From {start}"


def _preparer(name: str, position: str, time: str) -> str:
    return ", ".join(words for words in (name, position, time) if words)


def _approver(name: str, position: str, signature: str) -> str:
    who = f"{name}, {position}" if position else name
    return f"{who}. Signed: {signature}" if signature else who


# By the keys of a line, so that an edition that adds to one falls back on naming each value.
_WORDINGS: dict[tuple[str, ...], Callable[..., str]] = {
    ("incident.version", "incident.report_number"): _version,
    ("incident.start", "incident.zone"): _start,
    ("incident.period_from", "incident.period_to"): _period,
    ("routing.prepared_by", "routing.prepared_position", "routing.prepared_at"): _preparer,
    ("routing.approved_by", "routing.approved_position", "routing.signature"): _approver,
}
