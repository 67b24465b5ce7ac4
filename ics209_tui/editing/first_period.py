"""The period that is proposed for an Initial, which covers all since the incident began."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from ..form.report import Report
from ..values.times import MOMENT, moment_reading

START = "incident.start"
PERIOD_FROM = "incident.period_from"
PERIOD_TO = "incident.period_to"


def proposed_period(report: Report, *, was: str, now: datetime, usual_period: timedelta) -> dict[str, str]:
    """The changes that follow from a new start, which was `was`. A period that someone typed is left alone."""
    start: datetime | None = report.value(START)
    if start is None or not report.is_initial:
        return {}
    changes = {}
    if report.read(PERIOD_FROM).stored in ("", MOMENT.read(was, report.context).stored):
        changes[PERIOD_FROM] = report.read(START).stored
    if not report.filled(PERIOD_TO) and start <= now:
        ahead = timedelta() if report.edition.periods_adjoin else usual_period  # it is the coming operational period
        end = (now.astimezone(UTC) + ahead).astimezone(report.value("incident.zone") or start.tzinfo)
        changes[PERIOD_TO] = moment_reading(end).stored
    return changes
