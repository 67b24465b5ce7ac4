"""An incident's notes: timed lines for the next shift. They lie beside its reports, and are never sent."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..values.kinds import squeeze
from .adopted import adopted_copies
from .files import decode, read_bytes, within_limit, write_atomic, writing
from .incidents.incident import Incident
from .locks import locked
from .toml_text import literal, parse

NOTES = "notes.toml"
LONGEST_NOTE = 2000  # characters


class Note(NamedTuple):
    at: datetime
    by: str
    text: str
    after_report: int  # the last report that had been filed by then; 0 before the first


def add(incident: Incident, text: str, *, by: str, at: datetime) -> Note:
    text = squeeze(text)
    if not text:
        raise Ics209Error("The note is empty, so nothing was added.")
    if len(text) > LONGEST_NOTE:
        raise Ics209Error(f"A note may have {LONGEST_NOTE:,} characters, and this has {len(text):,}.")
    note = Note(at.replace(microsecond=0), by, text, _last_sequence(incident))
    table = (
        f"[[note]]\nat = {note.at.isoformat()}\nby = {literal(by)}\n"
        f"text = {literal(text)}\nafter_report = {note.after_report}\n"
    )
    path = incident.folder / NOTES
    with writing(path), locked(incident.folder):
        _read(path)  # a damaged file is named now, and not when the note is wanted
        earlier = f"{decode(read_bytes(path))}\n" if path.exists() else ""
        write_atomic(path, within_limit((earlier + table).encode(errors="replace"), path))
    return note


def all_notes(incident: Incident) -> list[Note]:
    """With those of the incidents that were joined to it, and those that were adopted. The oldest is first."""
    folders = [incident.folder, *(incident.folder.with_name(part) for part in incident.parts)]
    notes = [note for folder in folders for note in _read(folder / NOTES)]
    adopted = {note: None for folder in folders for path in adopted_copies(folder / NOTES) for note in _read(path)}
    notes += [note for note in adopted if note not in notes]
    return sorted(notes, key=lambda note: note.at)


def since_last_report(incident: Incident) -> list[Note]:
    notes = all_notes(incident)
    last = _last_sequence(incident) if notes else 0
    return [note for note in notes if note.after_report >= last]


def _last_sequence(incident: Incident) -> int:
    return max((filed.sequence for filed in incident.filed()), default=0)


def _read(path: Path) -> list[Note]:
    if not path.exists():
        return []
    try:
        tables = parse(decode(read_bytes(path))).get("note", [])
    except Ics209Error as error:
        raise Ics209Error(f"{path}: {error}") from None
    if not isinstance(tables, list):
        tables = [tables]
    return [_note_of(table, f"{path}: note {number}") for number, table in enumerate(tables, start=1)]


def _note_of(table: object, name: str) -> Note:
    if not isinstance(table, dict) or not isinstance(table.get("text"), str):
        raise Ics209Error(f"{name} has no text.")
    at = table.get("at")
    if not isinstance(at, datetime) or at.tzinfo is None:
        raise Ics209Error(f"{name} has no time. Give it one like at = 2026-04-03T06:05:00Z.")
    after_report = table.get("after_report", 0)
    if not isinstance(after_report, int):
        raise Ics209Error(f"{name}: after_report is not a report's number.")
    return Note(at, str(table.get("by", "")), squeeze(table["text"]), after_report)
