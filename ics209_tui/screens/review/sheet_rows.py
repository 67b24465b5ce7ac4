"""What the submit sheet shows above the signature: what is held, the warnings, and what changed."""

from __future__ import annotations

from ...checks.held import deaths_in, deaths_in_words, sentences_let_go
from ...desk.drafting.editing import Editing
from ...editing import approval
from ...editing.guide import PREPARER, head_counts_to_ask
from ...figures.changes import changes, is_same_report
from ...figures.wording import with_capital
from ...form import holding
from ...form.findings import Finding
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...form.rolling import carried_keys
from ...reports.summary import summarise
from ...values.kinds import fold, squeeze
from ...widgets.bars import heading_row, notice_rows
from ...widgets.canvas import Row, paragraph, statements
from ...widgets.change_list import change_rows
from ...widgets.fields import mark_of

_USUAL_FATE = "withheld by radio, and from usual recipients who may not have it"


def comparison_heading(earlier: Report, report: Report) -> str:
    if is_same_report(earlier, report):
        return f"Corrections to report {earlier.short_name}"
    return f"What changed since report {earlier.short_name}"


def sheet_rows(editing: Editing, width: int, *, withholds: bool) -> list[Row]:
    """The gravest first, so that what must be seen is on the first screen."""
    report = editing.report
    asked = [question.finding(report) for question in editing.questions]
    findings = [finding for finding in editing.findings if finding not in asked]
    sections = {
        "Changed since it was signed": _void_rows(report, width),
        "Held or withheld": _held_rows(report, editing.previous, width, withholds=withholds),
        "Warnings": _preparer_rows(editing, width) + _head_count_rows(report, width) + _warning_rows(findings, width),
    }
    rows = []
    for heading, section in sections.items():
        if section:
            rows += [heading_row(heading, width), *section]
    if earlier := editing.circumstances.revised or editing.previous:
        heading = comparison_heading(earlier, report)
        return [*rows, heading_row(heading, width), *change_rows(changes(earlier, report), width)]
    return [*rows, heading_row("Summary", width), *statements(summarise(report, None), width)]


def _void_rows(report: Report, width: int) -> list[Row]:
    if not approval.is_void(report):
        return []
    changed = "; ".join(approval.changed_since_signing(report))
    return notice_rows("!", f"{with_capital(changed)}. So the signature is void.", width)


def _held_rows(report: Report, previous: Report | None, width: int, *, withholds: bool) -> list[Row]:
    lines = [f'Held. {deaths_in_words(deaths)}. The report says "pending".' for deaths in holding.held_deaths(report)]
    if lines:
        lines.append("A sentence about the dead can be missed here, so read the narratives too.")
    for passage in holding.held_passages(report):
        lines.append(f'Held from block {report.edition.block_of(passage.key)}: "{squeeze(passage.text)}"')
    for sentence in sentences_let_go(report, previous):
        lines.append(f'NOT held, in block {report.edition.block_of(sentence.key)}: "{squeeze(sentence.text)}"')
    for table in holding.cleared_tables(report):
        lines.append(f"Cleared for release. {deaths_in_words(deaths_in(report, table))}.")
    if holding.cleared_tables(report) and holding.held_deaths(report) and holding.held_passages(report):
        lines.append("Held sentences wait for the last death to be cleared. ^O releases one sooner.")
    if report.sensitive:
        fate = "WITHHELD from what you send or save next" if withholds else _USUAL_FATE
        lines.append(f"Sensitive: {name_numbers(report.sensitive)}, {fate}.")
    if report.withheld:
        lines.append(f"Withheld from us, and so from this report: {name_numbers(report.withheld)}.")
    return [row for line in lines for row in paragraph(line, width)]


def _preparer_rows(editing: Editing, width: int) -> list[Row]:
    """After a shift change, the settings put back the name of someone who may have gone home."""
    key = PREPARER[0]
    name = editing.report.spelled(key)
    last = editing.previous.spelled(key) if editing.previous and not editing.circumstances.revised else ""
    if not (name and last) or fold(name) == fold(last) or name != editing.workspace.settings["preparer"]:
        return []
    return notice_rows("?", f"Prepared by {name}, as the settings say. The last report was by {last}.", width)


def _head_count_rows(report: Report, width: int) -> list[Row]:
    """Who is said to be missing or out now only because the last report said so."""
    keys = [key for key in carried_keys(report) if key.endswith(".now") and key in head_counts_to_ask(report)]
    if not keys or report.is_final:  # a Final asks about each
        return []
    counts = "; ".join(f"{report.label(key)}: {report.spelled(key)}" for key in keys)
    return notice_rows("?", f"As in the last report, and not confirmed. {counts}.", width)


def _warning_rows(findings: list[Finding], width: int) -> list[Row]:
    """Those about blank blocks come last, and share a line."""
    rows = []
    for finding in findings:
        if not finding.is_blank and finding.key != approval.SIGNATURE:
            rows += notice_rows(mark_of(finding), finding.message, width)
    required = {finding.block or 0 for finding in findings if finding.is_blank and finding.is_error}
    others = {finding.block or 0 for finding in findings if finding.is_blank} - required
    if required:
        rows += notice_rows("!", f"Required, and blank: {name_numbers(required)}. It is marked INCOMPLETE.", width)
    if others:
        rows += notice_rows("?", f"Blank: {name_numbers(others)}.", width)
    return rows
