"""Rules about what has not been filled in."""

from __future__ import annotations

from ..form.findings import Findings, about_blanks, error, warning
from ..form.report import Report


@about_blanks
def required_blocks(report: Report) -> Findings:
    for field in report.edition.fixed_fields:
        if field.required and not report.filled(field.key):
            yield error(report, field.key, f"{field.label} is required. Fill it in.")


@about_blanks
def applicable_blocks(report: Report) -> Findings:
    filled = report.filled_blocks()
    for block in report.edition.blocks:
        if block.when_applicable and block.number not in filled:
            yield warning(report, block.fields[0].key, f"{block.title} is blank. Fill it in, or enter N/A.")


@about_blanks
def completion_date_given(report: Report) -> Findings:
    if not report.is_final and not report.filled("outlook.completion_date"):
        yield warning(report, "outlook.completion_date", 'The completion date is blank. Give a best guess, or "unk".')
