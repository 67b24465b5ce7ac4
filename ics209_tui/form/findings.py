"""What a check says about a report, and what checks are written with."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..values.kinds import is_not_applicable, unaccented

if TYPE_CHECKING:  # an edition's own checks are written before any report exists
    from .edition import Check
    from .report import Report

_RULES_ABOUT_BLANKS: set[str] = set()  # by name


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
        return self.rule in _RULES_ABOUT_BLANKS


Findings = Iterator[Finding]


def about_blanks(rule: Check) -> Check:
    """Marks a rule whose findings are about what is not yet filled in. The screen holds those until they are due."""
    _RULES_ABOUT_BLANKS.add(rule.__name__)
    return rule


def _finding(report: Report, key: str, level: str, message: str) -> Finding:
    message = re.sub(r"\best\.\.(?!\.)", "est.", message)  # an estimate may end a sentence
    dotted = report.dotted(key)
    field = report.field_in_any_edition(key)
    if field is None or field.topic is None:
        return Finding(block=None, field=dotted, level=level, message=message, key=key)
    block = report.edition.block(field.topic)
    if report.edition.field(key) is None:  # a value that is set aside has no place on the screen but its block
        key = block.fields[0].key
    return Finding(block=block.number, field=dotted, level=level, message=f"Block {block.number}: {message}", key=key)


def error(report: Report, key: str, message: str) -> Finding:
    return _finding(report, key, "error", message)


def warning(report: Report, key: str, message: str) -> Finding:
    return _finding(report, key, "warning", message)


def has_new_remarks(report: Report, previous: Report) -> bool:
    """Might the remarks explain a change? Taking a sentence out, or moving one, explains nothing. Nor does "none"."""
    old_remarks = unaccented(previous["outlook.remarks"])
    for written in re.split(r"\n|(?<=[.!?])\s", report["outlook.remarks"]):
        sentence = unaccented(written).rstrip(".")
        if sentence not in old_remarks and sentence != "none" and not is_not_applicable(sentence):
            return True
    return False


def count_findings(findings: list[Finding]) -> str:
    """Such as "1 error, 2 warnings"; "" for none."""
    errors = sum(1 for finding in findings if finding.is_error)
    warnings = len(findings) - errors
    counts = []
    if errors:
        counts.append(plural(errors, "error"))
    if warnings:
        counts.append(plural(warnings, "warning"))
    return ", ".join(counts)


def plural(number: int, word: str) -> str:
    ending = "" if number == 1 else "s"
    return f"{number:,} {word}{ending}"
