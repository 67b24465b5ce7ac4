"""`ics209 note`: an incident's timed notes."""

from __future__ import annotations

import click

from .common import Session, command, emit, tell


@command()
@click.argument("incident")
@click.argument("text", nargs=-1)
def note(session: Session, incident: str, text: tuple[str, ...]) -> None:
    """Add a timed note to an incident, or with no TEXT, list its notes. Notes are never sent."""
    from ..desk.noting import jot, note_lines
    from ..store.notes import all_notes

    workspace = session.workspace()
    named = workspace.library.named(incident)
    if text:
        typed = " ".join(text).encode(errors="replace").decode()
        (line,) = note_lines(named, [jot(workspace, named, typed)])
        tell(f"Noted {line}")
        return
    lines = note_lines(named, all_notes(named))
    for line in lines:
        emit(line)
    if not lines:
        tell("This incident has no notes.")


COMMANDS = (note,)
