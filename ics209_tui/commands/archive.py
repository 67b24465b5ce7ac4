"""The commands for an incident's whole record: archive and adopt."""

from __future__ import annotations

import os

import click

from .common import Session, command, emit, tell


@command()
@click.argument("incident")
@click.option("-o", "--output", metavar="FILE.zip", help="The zip to write. Default: one named for the incident, here.")
@click.option(
    "--withhold-sensitive",
    is_flag=True,
    help="Leave out sensitive and held facts, and the mails and PDFs as they came.",
)
def archive(session: Session, incident: str, output: str | None, withhold_sensitive: bool) -> None:
    """Write an incident's whole record as one zip, which needs no program to be read."""
    from ..desk.archive import archiving
    from ..errors import Ics209Error

    if output == "-":
        raise Ics209Error("An archive is written to a file. Name one, like -o record.zip.")
    workspace = session.workspace()
    whole, _sequence = workspace.library.incident_and_sequence(incident)
    path = workspace.library.user_path(output or ".", writing=True)
    if os.path.isdir(path):
        path /= archiving.proposed_name(workspace, whole, withhold=withhold_sensitive)
    archived = archiving.archive(workspace, whole, path, withhold=withhold_sensitive)
    emit(str(archived))
    for notice in archived.notices:
        tell(notice)
    if archived.holds_facts:
        tell("--withhold-sensitive makes an archive without them.")


@command()
@click.argument("file", metavar="FILE.zip")
def adopt(session: Session, file: str) -> None:
    """Carry on here with an incident that `archive` wrote. Nothing that is here is overwritten."""
    from ..desk.archive import adopting

    library = session.workspace().library
    adopted = adopting.adopt(library, library.user_path(file))
    emit(str(adopted))
    for notice in adopted.notices:
        tell(notice)


COMMANDS = (archive, adopt)
