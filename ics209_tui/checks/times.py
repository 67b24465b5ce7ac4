"""Rules about how a report's times fit together."""

from __future__ import annotations

from datetime import datetime, timedelta

from ..editing.confirming import is_confirmed
from ..figures.wording import spell_span
from ..form.findings import Findings, error, warning
from ..form.report import Report
from ..form.topics import Topic
from ..values.times import MOMENT, moment_reading
from ..values.zones import in_season
from .questions import Question, Questions, keeping, taking

_AS_OF = "as-of"
_LONGEST_WRITE_UP = timedelta(hours=4)  # a report is often written a while after its period ends


def period_runs_forward(report: Report) -> Findings:
    start = report.value("incident.period_from")
    end = report.value("incident.period_to")
    if start and end and end < start:
        began = report.spelled("incident.period_from")
        yield error(report, "incident.period_to", f"The period ends before it starts ({began}). Check date and zone.")


def period_fits_incident(report: Report) -> Findings:
    incident_start = report.value("incident.start")
    period_start = report.value("incident.period_from")
    if not (incident_start and period_start):
        return
    when = report.spelled("incident.start")
    if period_start < incident_start:
        yield warning(report, "incident.period_from", f"The period begins before the incident ({when}). Check both.")
    elif period_start > incident_start and report.is_initial and report.edition.periods_adjoin:
        yield warning(report, "incident.period_from", f"An Initial covers all since the start. Begin it at {when}.")


def start_is_past(report: Report, now: datetime | None) -> Findings:
    """Goes by when the report says that it was written, so that a file means the same on any day."""
    start = report.value("incident.start")
    written = report.value("routing.prepared_at") or report.value("routing.submitted_at") or now
    if start and written and start > written:
        when = report.spelled("incident.start")
        yield warning(report, "incident.start", f"The start ({when}) is still to come. Check its day and zone.")


def period_is_current(report: Report, now: datetime | None) -> Questions:
    """The end that is proposed for a late report is long past, and readers take it as the time of the figures."""
    key = "incident.period_to"
    end = report.value(key)
    written = report.value("routing.prepared_at") or now
    is_our_next = report.record.follows is not None and not (report.revision or report.taken_down)
    if not (is_our_next and now and end and written) or report.submitted or report.received:
        return
    if report.exercise:  # it runs on its scenario's clock
        return
    if written - end > _LONGEST_WRITE_UP and not is_confirmed(report, _AS_OF, report.read(key).stored):
        present = moment_reading(written.astimezone(report.value("incident.zone") or end.tzinfo))
        age = spell_span((written - end).total_seconds())
        text = f'It will read "as of {report.spelled(key)}", which is {age} ago. End the period when its figures held.'
        ending = taking(f"as of {present.spelled}", {key: present.stored})
        yield Question(key, text, (ending, keeping("that is right", _AS_OF, report.read(key).stored)))


def prepared_before_submitted(report: Report) -> Findings:
    prepared = report.value("routing.prepared_at")
    submitted = report.value("routing.submitted_at")
    if prepared and submitted and prepared > submitted:
        block = report.edition.number(Topic.SUBMISSION)
        message = f"Prepared after it was submitted (block {block}). Check both times."
        yield warning(report, "routing.prepared_at", message)


def zones_are_in_season(report: Report) -> Findings:
    zone = report.value("incident.zone")
    if not zone:
        return
    for field in report.edition.fixed_fields:
        if field.kind is not MOMENT:
            continue
        moment = report.value(field.key)
        if moment and (right_name := in_season(moment, zone)):
            yield warning(report, field.key, f"{zone} is on {right_name} then, not {moment.tzname()}. Check the zone.")
