"""Which report another one is compared with, to tell what changed."""

from __future__ import annotations

from ..form.report import Report
from ..store.incidents.incident import Incident
from ..store.incidents.library import previous_of


def revised_by(report: Report, incident: Incident | None) -> Report | None:
    """The report that this one corrects; None if it is no revision, or that report is not here."""
    if incident is None or not report.revision:
        return None
    earlier = [filed for filed in incident.copies_of(report.sequence) if filed.revision < report.revision]
    # In a clash, each side corrects its own.
    earlier = [filed for filed in earlier if filed.received == report.received] or earlier
    counts = next((standing.counts for standing in incident.standings(earlier)), None)
    return incident.load(counts) if counts else None


def compared_with(report: Report, incident: Incident | None) -> Report | None:
    return revised_by(report, incident) or previous_of(report, incident)


def short_name(report: Report) -> str:
    """As the history lists it: 2, or 2r1."""
    return f"{report.sequence}r{report.revision}" if report.revision else str(report.sequence)
