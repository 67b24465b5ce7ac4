"""How a report was spelled when it was sent, which a change message must match letter for letter.

Release 1.0.0 sent a call sign's slashed zero as the letter O and Word's bullets as their code points, and left as
typed some values that are read now. A receiver may hold that spelling for as long as the incident lasts.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...form.holding import death_keys
from ...form.identity import fingerprint
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...form.topics import STATUS_TOPICS
from ...values.kinds import PENDING, TEXT_RECORD, UNKNOWN
from ..ascii import letter_for_letter, with_plain_marks
from . import text
from .envelope import END, START, Outgoing, header_of
from .lines import Malformed, Sheet, lines_of
from .sheet import to_sheet
from .words import joined, words_of


def _in_first_ascii(report: Report) -> Report | None:
    """A copy that goes into ASCII as release 1.0.0 put it; None if that is just as it goes today."""
    respelled = {}
    for key, value in report.values.items():
        if not value.isascii() and report.edition.block_of(key) and with_plain_marks(value) != value:
            respelled[key], _ = letter_for_letter(value)
    return Report(report.values | respelled) if respelled else None


def _recorded_sheet(report: Report) -> Sheet | None:
    """What the report's text record says; None if that is not at hand."""
    whole = joined(words_of(report[TEXT_RECORD]))
    start, end = START.search(whole), END.search(whole)
    if not start or not end:
        return None
    content = whole[start.start() : end.start()].rstrip()
    try:
        return text.read(content[text.body_start(content, report.edition) :], {}, report.edition)
    except Malformed:
        return None


def _was_filed_as(report: Report, first: Report) -> bool:
    """Does the report's text record spell it as `first` does?"""
    sheet = to_sheet(first)
    recorded = _recorded_sheet(report)
    if recorded is not None:
        respelled = lines_of(report.edition).differences(sheet, to_sheet(report))
        return all(recorded.get(code) == sheet.get(code) for code in respelled)
    # A copy that was parted from its text record still holds that record's hash.
    written = text.write_as_first_released(Outgoing(header_of(report), report, sheet, base={}, changes=sheet))
    return fingerprint(written.encode()) == report.record.text


def as_filed(report: Report) -> Report:
    """The report itself or, if its text record has the first spelling, a copy that keeps to that."""
    if not report.record.text:
        return report
    first = _in_first_ascii(report)
    if first and _was_filed_as(report, first):
        return first
    return report


def spelling_notice(out: Outgoing) -> str:
    """Tells the user that a message keeps to the first spelling; "" if it does not."""
    if _in_first_ascii(out.report) is None:
        return ""
    today = to_sheet(out.report)
    respelled = {code: cells for code, cells in out.changes.items() if cells and cells != today.get(code)}
    blocks = lines_of(out.header.edition).blocks_in(respelled)
    if not blocks:
        return ""
    return (
        f"In {name_numbers(blocks)}, a slashed zero or a bullet goes as in the text record, which ics209 1.0.0 "
        "misspelled. A revision corrects it."
    )


def as_base(report: Report) -> Report:
    """The report as changes build on it. Release 1.0.0 files `pending` as unknown, so a base has that word."""
    keys = [key for table in STATUS_TOPICS for key in death_keys(table) if report.read(key).stored == PENDING]
    return Report(report.values | dict.fromkeys(keys, UNKNOWN)) if keys else report


def possible_sheets(report: Report) -> Iterator[Sheet]:
    """Each way that a sender may have spelled the report, the likeliest first. A fingerprint picks one."""
    yield to_sheet(as_base(report))
    first = _in_first_ascii(report)
    if first:
        yield to_sheet(as_base(first))
    yield to_sheet(first or report, untidy_as_typed=True)
