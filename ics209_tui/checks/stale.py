"""Sentences that were true when they were written, and that the report's own figures have overtaken."""

from __future__ import annotations

import re

from ..editing.confirming import is_confirmed
from ..form import holding
from ..form.death_words import holdable_keys, sentence_spans
from ..form.report import Report
from ..form.rolling import carried_keys
from ..form.topics import STATUS_TOPICS
from ..values.kinds import fold
from ..values.patterns import compile_on_use
from .held import quoted
from .questions import Answer, Question, Questions, keeping, taking

_REMARKS = "safety.remarks"
_SUBJECT = "still_true"
_WORDS_FOR_CELLS = {
    "trapped.now": compile_on_use(r"\btrapped\b"),
    "missing.now": compile_on_use(r"\b(?:missing|unaccounted)\b"),
    "injured.to_date": compile_on_use(r"\b(?:injur|hurt\b)"),
    "evacuated.now": compile_on_use(r"\bevacu(?:ated|ees)\b"),
    "in_shelters.now": compile_on_use(r"\bshelter(?:s|ed)?\b"),
}
_A_COUNT = compile_on_use(r"\b(?:[0-9]+|no|none|nobody|one|two|three|four|five|six|seven|eight|nine|ten|both)\b")
_KIN_NOT_TOLD = compile_on_use(
    r"""\b(?:kin|nok|famil(?:y|ies)|relatives|parents|wife|husband|spouse
       |daughters?|sons?|mother|father|sisters?|brothers?)\b.{0,30}?
    (?:(?:\bnot|n't|\byet\ to)\ (?:yet\ |been\ |be\ )*(?:told|notified|informed|reached|contacted|located|aware)
       | \bunaware | notifications?\ (?:is\ )?(?:pending|in\ progress|under\ ?way))
    | \b(?:trying|unable|yet)\ to\ (?:reach|contact|notify|locate)\ .{0,20}?\b(?:kin|nok|famil(?:y|ies)|relatives)\b
    | \b(?:pending|awaiting)\ (?:notification\ of\ )?(?:next[ -]of[ -]kin|kin|nok|family)\b""",
    re.X,
)


def _moved_cell(sentence: str, report: Report, previous: Report) -> str:
    """The key of a count that the sentence speaks of, and that has changed since it was written; "" if none has."""
    for cell, words in _WORDS_FOR_CELLS.items():
        for key in (f"{table}.{cell}" for table in STATUS_TOPICS):
            count = report.value(key) if report.edition.field(key) and words.search(sentence) else None
            if count is None:
                continue
            last = previous.value(key)
            if count.number != (last.number if last else 0) and (count.number == 0 or _A_COUNT.search(sentence)):
                return key
    return ""


def _taking_out(report: Report, key: str, start: int, end: int) -> Answer:
    text = report[key]
    return taking("take it out", {key: (text[:start] + text[end:].lstrip()).strip()})


def remarks_follow_the_counts(report: Report, previous: Report) -> Questions:
    """Otherwise "Three are missing" goes out again, just above a count of 1."""
    text = report[_REMARKS]
    last_text = fold(previous[_REMARKS])
    was_kept = fold(text) == last_text and _REMARKS not in carried_keys(report)
    if was_kept or report.submitted or report.received or report.taken_down:
        return
    for start, end in sentence_spans(text):
        sentence = fold(text[start:end])
        key = _moved_cell(sentence, report, previous) if sentence in last_text else ""
        fact = f"{sentence} {report[key]}" if key else ""
        if key and not is_confirmed(report, _SUBJECT, fact):
            answers = (_taking_out(report, _REMARKS, start, end), keeping("still so", _SUBJECT, fact))
            moved = f"a count has changed. {report.label(key)}: {report.spelled(key)}"
            yield Question(_REMARKS, f"{quoted(text[start:end])} is from the last report, and {moved}.", answers)


def late_releases_go_once(report: Report, previous: Report) -> Questions:
    """Otherwise "Held from report 1: One resident died" is carried to the Final, beside a count of 2."""
    if report.submitted or report.received or report.taken_down:
        return
    for key in holdable_keys(report):
        for start, end in sentence_spans(report[key]):
            sentence = report[key][start:end]
            has_gone = sentence.startswith(holding.RELEASED_LATE) and fold(sentence) in fold(previous[key])
            if has_gone and not is_confirmed(report, _SUBJECT, fold(sentence)):
                answers = (_taking_out(report, key, start, end), keeping("still so", _SUBJECT, fold(sentence)))
                yield Question(key, f"{quoted(sentence)} has gone out already, and may be out of date.", answers)


def kin_are_told_by_now(report: Report, previous: Report | None) -> Questions:
    """A death that was held is cleared once the kin are told, so a sentence that says they are not has had its day."""
    if previous is None or not holding.held_deaths(previous) or holding.held_deaths(report):
        return
    if report.submitted or report.received:
        return
    for key in holdable_keys(report):
        for start, end in sentence_spans(report[key]):
            sentence = report[key][start:end]
            if _KIN_NOT_TOLD.search(fold(sentence)) and not is_confirmed(report, _SUBJECT, fold(sentence)):
                answers = (_taking_out(report, key, start, end), keeping("still so", _SUBJECT, fold(sentence)))
                yield Question(key, f"{quoted(sentence)} may be untrue, now that the deaths are released.", answers)
