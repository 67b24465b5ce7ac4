"""What the user has confirmed in a draft, so that it is not asked twice. A changed fact is asked about afresh."""

from __future__ import annotations

from ..form.identity import digest
from ..form.report import Report

_CONFIRMED = "record.confirmed"
_HASH_LENGTH = 8


def _line(subject: str, fact: str) -> str:
    return f"{subject} {digest(fact, _HASH_LENGTH)}"


def is_confirmed(report: Report, subject: str, fact: str) -> bool:
    return bool(report[_CONFIRMED]) and _line(subject, fact) in report.record.confirmed


def confirmed(report: Report, subject: str, fact: str) -> Report:
    """A copy that remembers the fact as confirmed."""
    copy = report.copy()
    copy.record.confirmed = [*report.record.confirmed, _line(subject, fact)]
    return copy
