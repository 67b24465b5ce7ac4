"""Which report another one is compared with, to tell what changed."""

from __future__ import annotations

from itertools import pairwise

from ..checks.corrections import Correction, carried_on
from ..form.report import Report
from ..store.incidents.incident import Incident
from ..store.incidents.library import previous_of, sequence_for
from ..store.incidents.names import Filed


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


def open_corrections(report: Report, incident: Incident | None) -> list[Correction]:
    """What revisions have changed in earlier reports, that the reports filed after them still get wrong."""
    if incident is None:
        return []
    sequence = report.sequence if report.submitted or report.received else sequence_for(report, incident)
    earlier = [filed for filed in incident.filed() if filed.sequence < sequence]
    if not any(filed.revision for filed in earlier):
        return []
    counted = [standing.counts for standing in incident.standings(earlier) if standing.counts]
    corrections: list[Correction] = []
    for filed, following in pairwise(counted):
        if corrections or filed.revision:
            superseded = [copy for copy in earlier if _is_superseded_by(copy, filed)]
            versions = [incident.load(version) for version in (filed, *reversed(superseded))]
            corrections = carried_on(corrections, versions, incident.load(following))
    return corrections


def _is_superseded_by(copy: Filed, revision: Filed) -> bool:
    is_same_report = (copy.sequence, copy.received) == (revision.sequence, revision.received)
    return is_same_report and copy.revision < revision.revision
