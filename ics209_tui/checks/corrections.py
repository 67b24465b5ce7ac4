"""A correction to an earlier report that the reports after it did not take up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..editing.confirming import is_confirmed
from ..form.keys import period_key
from ..form.report import Report
from ..form.rolling import counterpart
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import status_keys
from ..values.kinds import shorten, squeeze
from ..values.numbers import Count, count_reading
from .comparisons import count_of
from .questions import Question, Questions, keeping, taking

_SUBJECT = "uncorrected"
_OF_ONE_REPORT = (Topic.VERSION, Topic.PERIOD)  # as is each block that starts blank
_LONGEST_QUOTE = 30


class Correction(NamedTuple):
    """One value that a revision changed, and how it stands in the last report."""

    key: str  # in the report that it has been followed to
    sequence: int  # of the report that was revised
    wrong: str  # as that report first gave it
    right: str
    excess: int | None = None  # for a total to date: by how much the last report's is too high


def _corrections_in(original: Report, revised: Report) -> list[Correction]:
    """What a revision changed, of the values that go on into the next report."""
    totals = [key for table in STATUS_TOPICS for key in status_keys(original, table, "to_date")]
    corrections = []
    for key in totals:
        before = count_of(original, key)
        after = count_of(revised, counterpart(original, key, revised))
        if before is not None and after is not None and before != after:
            corrections.append(Correction(key, revised.sequence, f"{before:,}", f"{after:,}", excess=before - after))
    for field in revised.edition.fixed_fields:
        if field.topic is None or field.topic in _OF_ONE_REPORT or revised.edition.block(field.topic).starts_blank:
            continue
        if field.key in totals or field.key.endswith(".period"):
            continue
        wrong = original.read(field.key).stored
        right = revised.read(field.key).stored
        if wrong != right:
            corrections.append(Correction(field.key, revised.sequence, wrong, right))
    return corrections


def still_open(corrections: Iterable[Correction], earlier: Report, later: Report) -> list[Correction]:
    """Those that `later` did not take up. `earlier` is the report that it was started from."""
    left = []
    for correction in corrections:
        key = counterpart(earlier, correction.key, later)
        if correction.excess is None:
            is_open = later.read(key).stored == correction.wrong
        else:
            last = count_of(earlier, correction.key)
            added = count_of(later, period_key(key))
            # Any other total, or a negative count, is someone's own correction.
            is_open = last is not None and added is not None and added >= 0 and count_of(later, key) == last + added
        if key and is_open:
            left.append(correction._replace(key=key))
    return left


def carried_on(corrections: Sequence[Correction], versions: Sequence[Report], later: Report) -> list[Correction]:
    """The corrections that are still open after `later`, with those that the report before it has had.

    `versions` are that report's, the last revision first. Nothing says which of them `later` was started from.
    """
    revised = versions[0]
    left: dict[tuple[str, int], Correction] = {}
    for version in versions:
        older = [one._replace(key=counterpart(revised, one.key, version)) for one in corrections]
        for correction in still_open([*older, *_corrections_in(version, revised)], version, later):
            left.setdefault((correction.key, correction.sequence), correction)
    return list(left.values())


def basis_for(draft: Report, previous: Report, corrections: Sequence[Correction]) -> Report:
    """The report that a draft's totals go on from: the previous one, with each correction that the draft has made."""
    made = [correction for correction in corrections if not still_open([correction], previous, draft)]
    return _as_corrected(previous, made) if made else previous


def _as_corrected(previous: Report, corrections: Sequence[Correction]) -> Report:
    """The last report, with the totals to date that it should have had."""
    corrected = previous.copy()
    for correction in corrections:
        if correction.excess is not None:
            count = corrected.value(correction.key) or Count(0)
            corrected[correction.key] = count_reading(count._replace(number=count.number - correction.excess)).stored
    return corrected


def corrections_are_taken_up(report: Report, previous: Report, corrections: Sequence[Correction]) -> Questions:
    corrected = _as_corrected(previous, corrections)
    asked = set()
    for correction in reversed(corrections):  # of two to one total, the later is named, and the offer has both
        key = counterpart(previous, correction.key, report)
        if key in asked or not still_open([correction], previous, report):
            continue
        asked.add(key)
        right = correction.right
        if correction.excess is not None:
            total = (count_of(corrected, correction.key) or 0) + (count_of(report, period_key(key)) or 0)
            count = report.value(key) or Count(0)
            right = count_reading(count._replace(number=total)).stored
        fact = f"{report.dotted(key)} {right}"
        if right != report.read(key).stored and not is_confirmed(report, _SUBJECT, fact):
            yield _question(report, key, correction, right=right, fact=fact)


def _question(report: Report, key: str, correction: Correction, *, right: str, fact: str) -> Question:
    field = report.edition.field(key)
    assert field

    def spelled(text: str) -> str:
        return shorten(squeeze(field.kind.read(text, report.context).spelled), _LONGEST_QUOTE) or "blank"

    news = f"Report {correction.sequence} was corrected from {spelled(correction.wrong)} to {spelled(correction.right)}"
    text = f"{report.label(key)} is {spelled(report[key])}. {news}, so make this {spelled(right)}."
    return Question(key, text, (taking("correct it", {key: right}), keeping("leave it", _SUBJECT, fact)))
