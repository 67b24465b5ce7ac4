"""Rules about counts, and about the safety of the people counted."""

from __future__ import annotations

from collections.abc import Iterator

from ..form.findings import Finding, Findings, error, warning
from ..form.keys import ACTIVE, AGENCIES, STATUS_COLUMNS, additional_key, row_name, to_date_key
from ..form.report import Report
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import status_keys
from ..values.numbers import Count

_ROWS_OF_HARM = ("fatalities", "injured", "trapped", "missing")
# For each box that says all is calm, those that say it is not.
_CONTRADICTIONS = {
    "no_likely_threat": (
        "potential_future_threat",
        "planning_evacuation",
        "planning_shelter_in_place",
        "evacuation_in_progress",
        "shelter_in_place_in_progress",
        "immunization_in_progress",
        "quarantine_in_progress",
    ),
    "no_evacuation_imminent": ("evacuation_in_progress",),
}


def _counts(report: Report) -> Iterator[tuple[str, Count]]:
    """Each count that can be read, with its key."""
    keys = list(report.small_keys())
    keys += [additional_key(agency) for agency in report.items(AGENCIES)]
    for key in keys:
        value = report.value(key)
        if isinstance(value, Count):
            yield key, value


def estimates_are_allowed(report: Report) -> Findings:
    for key, count in _counts(report):
        field = report.edition.field(key)
        if count.estimate and field and field.exact:
            yield error(report, key, f'{report.label(key)} may not be an estimate. Enter the known number, or "unk".')


def counts_are_not_negative(report: Report) -> Findings:
    for key, count in _counts(report):
        if count.number >= 0:
            continue
        label = report.label(key)
        if key.endswith(".period"):
            remarks = report.edition.number(Topic.SAFETY_REMARKS)
            yield warning(report, key, f"{label} is negative. If it is a correction, say so in block {remarks}.")
        else:
            yield error(report, key, f"{label} cannot be negative. Enter 0 or more.")


def period_within_total(report: Report) -> Findings:
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "period"):
            this_period = report.value(key)
            to_date = report.value(to_date_key(key))
            if this_period and to_date and this_period.number > to_date.number:
                yield warning(report, key, f"{report.label(key)} is above its total to date. Check both.")


def now_within_total(report: Report) -> Findings:
    for topic in STATUS_TOPICS.values():
        for field in report.edition.block(topic).now_fields:
            now = report.value(field.key)
            to_date = report.value(field.key.removesuffix("now") + "to_date")
            if now and to_date and now.number > to_date.number:
                yield warning(report, field.key, f"{field.label} is above its total to date. Check both.")


def harm_is_explained(report: Report) -> Findings:
    if report.filled("safety.remarks"):
        return
    if any(count.number > 0 for key, count in _counts(report) if row_name(key) in _ROWS_OF_HARM):
        yield warning(report, "safety.remarks", "People are dead, hurt, trapped or missing. Say here what happened.")


def threats_agree(report: Report) -> Findings:
    ticked = report.items(ACTIVE)
    for calm, alarms in _CONTRADICTIONS.items():
        ticked_alarms = [alarm for alarm in alarms if alarm in ticked]
        if calm in ticked and ticked_alarms:
            yield _contradiction(report, calm, ticked_alarms[0])


def _contradiction(report: Report, calm: str, alarm: str) -> Finding:
    labels = report.edition.threats
    return warning(report, ACTIVE, f'"{labels[calm]}" contradicts "{labels[alarm]}". Untick one.')


def fatalities_are_marked(report: Report) -> Findings:
    """Applies only to a report that is about to go by radio."""
    for table, topic in STATUS_TOPICS.items():
        if report.edition.number(topic) in report.sensitive:
            continue
        counts = [report.value(f"{table}.fatalities.{column}") for column in STATUS_COLUMNS]
        if any(count and count.number > 0 for count in counts):
            message = "Fatalities would go out by public radio. Mark the block sensitive."
            yield warning(report, f"{table}.fatalities.to_date", message)
