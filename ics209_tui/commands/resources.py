"""The command that fills a draft's resource table from a file."""

from __future__ import annotations

from pathlib import Path

import click

from ..errors import Ics209Error, Refused
from .common import Session, command, emit, report_argument, tell


@command()
@report_argument
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--dry-run", is_flag=True, help="Say what would change, and change nothing.")
@click.option("--accept", is_flag=True, help="Go on where a figure rests on a guess. Each guess is named.")
def resources(session: Session, report: str, file: Path, dry_run: bool, accept: bool) -> None:
    """Replace a draft's resource table with the one in a CSV file or an .xlsx workbook."""
    from ..desk.drafting.editing import Editing
    from ..desk.drafting.resource_files import ResourceFile, headline
    from ..form.keys import AGENCIES
    from ..resource_lists import replaced

    workspace = session.workspace()
    editing = Editing(workspace, workspace.open(report).located)
    try:
        found = ResourceFile(file).read(editing.report, answers={})
        outcome = replaced(editing.report, found)
        emit("\n".join([headline(found, outcome), *outcome.losses, *found.account(), *found.warnings]))
        lead = "Accepted" if accept else "With --accept"
        for question in found.questions.values():
            tell(f"{question.text}\n  {lead}: {question.assumed}.")
        if found.questions and not accept:
            raise Refused(
                "Nothing was changed. Mend the file, pass --accept, or answer on the form with Ctrl+E then f."
            )
        if not found.agencies:
            raise Ics209Error("No agency could be read. Nothing was changed.")
        if dry_run:
            tell("A dry run: nothing was changed.")
            return
        editing.change(outcome.changes, AGENCIES)
        editing.saved()
        blocks = editing.report.edition.with_numbers("{agencies}-{additional_personnel}")
        tell(f"{editing.report.title}: Blocks {blocks} are replaced.")
    finally:
        editing.draft.close()


COMMANDS = (resources,)
