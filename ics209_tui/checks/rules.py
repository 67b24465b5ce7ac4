"""Runs every rule on a report. A rule is a small function that yields findings, or questions that a key can answer.

Those listed here hold for every edition. An edition adds its own, in its `checks` and `comparisons`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from ..editing.guide import blocks_not_asked_for
from ..form.edition import Check
from ..form.findings import Finding, Findings
from ..form.report import Report
from . import (
    blanks,
    comparisons,
    draft,
    editions,
    final,
    held,
    names,
    outlook,
    people,
    places,
    signatures,
    stale,
    stated_totals,
    times,
)
from .corrections import Correction, basis_for, corrections_are_taken_up
from .draft import conflict
from .names import Neighbour
from .people import fatalities_are_marked
from .questions import Question, Questions

__all__ = ["RULES", "Circumstances", "Neighbour", "check", "conflict", "fatalities_are_marked", "questions"]

# Within a block, findings of one level come in this order.
RULES: tuple[Check, ...] = (
    draft.values_can_be_read,
    draft.conflicts_are_settled,
    blanks.required_blocks,
    blanks.applicable_blocks,
    blanks.completion_date_given,
    signatures.signature_stands,
    draft.keys_are_known,
    draft.values_have_a_place,
    editions.marks_fit_the_edition,
    times.period_runs_forward,
    times.period_fits_incident,
    times.prepared_before_submitted,
    times.zones_are_in_season,
    people.estimates_are_allowed,
    people.counts_are_not_negative,
    people.period_within_total,
    people.now_within_total,
    people.harm_is_explained,
    people.threats_agree,
    outlook.one_percentage,
    outlook.projections_cover_today,
    outlook.dates_lie_ahead,
    outlook.needs_are_argued,
    names.complex_is_listed,
    names.rows_are_named_once,
    names.cooperators_are_others,
    stated_totals.stated_totals_agree,
    places.places_agree,
    places.places_are_in_the_state,
)
# A script that could submit a report before these rules were made still can: it is told of them, and not refused.
ADVISORY_RULES = (
    "withheld_deaths_are_not_told",
    "what_still_stands",
    "remarks_follow_the_counts",
    "kin_are_told_by_now",
    "period_has_ended",
    "period_is_current",
    "start_is_past",
    "signer_is_the_approver",
)


class Circumstances(NamedTuple):
    """What the data folder and the clock add to the checks on a draft."""

    revised: Report | None = None  # the report that it corrects
    corrections: Sequence[Correction] = ()  # to earlier reports, which the previous one did not take up
    now: datetime | None = None


_UNKNOWN_CIRCUMSTANCES = Circumstances()


def _asked(rule: Callable[..., Questions], *arguments: object) -> list[Question]:
    return [question._replace(rule=rule.__name__) for question in rule(*arguments)]


def questions(report: Report, previous: Report | None, circumstances: Circumstances) -> list[Question]:
    """The findings that want an answer before the report is submitted, the gravest first."""
    asked = []
    if not report.taken_down:
        asked += _asked(held.held_counts_are_not_typed_over, report, previous, circumstances.revised)
        asked += _asked(held.held_facts_are_asked_about, report)
        asked += _asked(held.held_deaths_are_not_told, report, previous)
        asked += _asked(held.withheld_deaths_are_not_told, report)
        asked += _asked(stale.kin_are_told_by_now, report, circumstances.revised or previous)
    if previous and circumstances.corrections and not (report.submitted or report.received):
        asked += _asked(corrections_are_taken_up, report, previous, circumstances.corrections)
    if previous:
        asked += _asked(stale.remarks_follow_the_counts, report, previous)
        asked += _asked(stale.late_releases_go_once, report, previous)
    asked += _asked(final.period_has_ended, report, circumstances.now)
    asked += _asked(times.period_is_current, report, circumstances.now)
    asked += _asked(final.what_still_stands, report)
    asked += _asked(signatures.signer_is_the_approver, report)
    withheld = report.withheld
    return [question for question in asked if report.edition.block_of(question.key) not in withheld]


def check(
    report: Report,
    previous: Report | None = None,
    *,
    neighbours: Iterable[Neighbour] = (),
    by_radio: bool = False,
    circumstances: Circumstances = _UNKNOWN_CIRCUMSTANCES,
) -> list[Finding]:
    """Every finding, in block order. A withheld block is not a blank one, and draws none."""
    found = [question.finding(report) for question in questions(report, previous, circumstances)]

    def run(rule: Callable[..., Findings], *arguments: object) -> None:
        for finding in rule(report, *arguments):
            found.append(finding._replace(rule=rule.__name__))

    for rule in (*RULES, *report.edition.checks):
        run(rule)
    run(times.start_is_past, circumstances.now)
    run(draft.carried_text_is_confirmed, previous)
    run(names.name_is_unique, neighbours)
    if by_radio:
        run(people.fatalities_are_marked)
    if previous:
        basis = basis_for(report, previous, circumstances.corrections)
        for comparison in (*comparisons.RULES, *report.edition.comparisons):
            run(comparison, basis)
    withheld = report.withheld
    shown = [finding for finding in found if finding.block not in withheld]
    if not_asked_for := blocks_not_asked_for(report):
        shown = [finding for finding in shown if not (finding.is_blank and finding.block in not_asked_for)]
    return sorted(shown, key=_by_block_with_errors_first)


def _by_block_with_errors_first(finding: Finding) -> tuple[int, bool]:
    return finding.block or 0, not finding.is_error
