"""The log of what was sent."""

from __future__ import annotations

from ....store import sent_log
from ....store.incidents.incident import Incident
from ....widgets.canvas import Row, paragraph


def sent_by(incident: Incident) -> list[sent_log.Sent]:
    """With what was sent of the incidents that were joined to it. The oldest is first."""
    entries = []
    for identifier in (incident.id, *incident.parts):
        entries += sent_log.entries(Incident(incident.folder.with_name(identifier)))
    return sorted(entries, key=lambda sent: sent.at)


def log_rows(entries: list[sent_log.Sent], width: int) -> list[Row]:
    if not entries:
        return [Row(" Nothing has been sent.")]
    rows = []
    for sent in reversed(entries):
        heading = f"{sent.at}  report {sent.report} by {sent.via}"
        if sent.to:
            heading += f" to {sent.to}"
        rows += paragraph(heading, width, "strong")
        rows += paragraph(f"{sent.what}; from {sent.by}. {sent.result}", width, indent=3)
    return rows
