"""Runs every rule on a report. A rule is a small function that yields findings.

Those listed here hold for every edition. An edition adds its own, in its `checks` and `comparisons`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..form.edition import Check
from ..form.findings import Finding, Findings
from ..form.report import Report
from . import blanks, comparisons, draft, editions, names, outlook, people, places, stated_totals, times
from .draft import conflict
from .names import Neighbour
from .people import fatalities_are_marked

__all__ = ["RULES", "Neighbour", "check", "conflict", "fatalities_are_marked"]

# Within a block, findings of one level come in this order.
RULES: tuple[Check, ...] = (
    draft.values_can_be_read,
    draft.conflicts_are_settled,
    blanks.required_blocks,
    blanks.applicable_blocks,
    blanks.completion_date_given,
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


def check(
    report: Report, previous: Report | None = None, *, neighbours: Iterable[Neighbour] = (), by_radio: bool = False
) -> list[Finding]:
    """Every finding, in block order. A withheld block is not a blank one, and draws none."""
    found: list[Finding] = []

    def run(rule: Callable[..., Findings], *arguments: object) -> None:
        for finding in rule(report, *arguments):
            found.append(finding._replace(rule=rule.__name__))

    for rule in (*RULES, *report.edition.checks):
        run(rule)
    run(draft.carried_text_is_confirmed, previous)
    run(names.name_is_unique, neighbours)
    if by_radio:
        run(people.fatalities_are_marked)
    if previous:
        for comparison in (*comparisons.RULES, *report.edition.comparisons):
            run(comparison, previous)
    withheld = report.withheld
    shown = [finding for finding in found if finding.block not in withheld]
    return sorted(shown, key=_by_block_with_errors_first)


def _by_block_with_errors_first(finding: Finding) -> tuple[int, bool]:
    return finding.block or 0, not finding.is_error
