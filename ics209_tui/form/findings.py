"""What a check says about a report."""

from __future__ import annotations

from typing import NamedTuple

from .fields import block_of
from .report import Report


class Finding(NamedTuple):
    """`block`, `field`, `level` and `message` are what `ics209 check --json` prints."""

    block: int | None
    field: str
    level: str
    message: str
    rule: str = ""
    key: str = ""  # the report's own key for `field`

    @property
    def is_error(self) -> bool:
        return self.level == "error"

    @property
    def is_blank(self) -> bool:
        """Is it about something not yet filled in, rather than something wrong?"""
        return self.rule in ("required_blocks", "applicable_blocks", "completion_date_given")


def _finding(report: Report, key: str, level: str, message: str) -> Finding:
    block = block_of(key) or None
    return Finding(block, report.dotted(key), level, f"Block {block}: {message}" if block else message, key=key)


def error(report: Report, key: str, message: str) -> Finding:
    return _finding(report, key, "error", message)


def warning(report: Report, key: str, message: str) -> Finding:
    return _finding(report, key, "warning", message)


def count_findings(findings: list[Finding]) -> str:
    errors = sum(finding.is_error for finding in findings)
    counts = ((errors, "error"), (len(findings) - errors, "warning"))
    return ", ".join(plural(number, word) for number, word in counts if number)


def plural(number: int, word: str) -> str:
    return f"{number:,} {word}{'' if number == 1 else 's'}"
