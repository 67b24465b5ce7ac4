"""Jotting a note on an incident, and putting notes into words."""

from __future__ import annotations

from datetime import UTC, tzinfo

from ..errors import Ics209Error
from ..figures.wording import spell_time
from ..store import notes
from ..store.draft_file import load
from ..store.incidents.incident import Incident
from ..store.locks import user_name
from ..store.notes import Note
from .workspace import Workspace


def jot(workspace: Workspace, incident: Incident, text: str) -> Note:
    if not incident.has_draft() and not incident.filed():
        raise Ics209Error("This incident is not on the board yet. Type its name first.")
    return notes.add(incident, text, by=workspace.typist() or user_name(), at=workspace.now())


def zone_of(incident: Incident) -> tzinfo:
    """The zone of its draft, or else of its last report. UTC if neither gives one."""
    last = incident.last()
    paths = [incident.draft_path, *([incident.path(last)] if last else [])]
    for path in paths:
        try:
            zone: tzinfo | None = load(path).report.value("incident.zone")
        except Ics209Error:
            continue
        if zone:
            return zone
    return UTC


def timed_text(note: Note, zone: tzinfo) -> str:
    """Such as "04/03 0605 EDT: The levee is seeping." A report takes a note in this form, without its writer."""
    moment = note.at.astimezone(zone)
    return f"{spell_time(moment, this_year=moment.year)}: {note.text}"


def note_lines(incident: Incident, chosen: list[Note]) -> list[str]:
    """A line for each, with its time and its writer."""
    zone = zone_of(incident) if chosen else UTC
    return [timed_text(note, zone) + (f" ({note.by})" if note.by else "") for note in chosen]
