"""The commands that move an incident on: next, submit and revise."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error
from .common import Session, command, emit, report_argument, tell

if TYPE_CHECKING:
    from ..desk.workspace import Opened, Workspace
    from ..form.report import Report
    from ..store.incidents.library import Located


def write_new_draft(workspace: Workspace, output: str, report: Report) -> None:
    from ..desk.sending.exporting import write_file
    from ..store.draft_file import dump

    if output == "-":
        emit(dump(report))
        return
    path = workspace.library.user_path(output, writing=True)
    if os.path.isfile(path) and path.stat().st_size:
        raise Ics209Error(f"{path} exists, and is not overwritten. Choose another name.")
    write_file(path, dump(report))


def _announce(draft: Located) -> None:
    """By id, since a name may have changed, and is not safe to paste into a shell."""
    emit(str(draft.path))
    tell(f"Started. Open it with: ics209 edit {draft.path.parent.name}")


def _offer_to_compare(opened: Opened) -> None:
    from ..desk.clashes.advice import compare_advice

    assert opened.located.incident
    tell(compare_advice(opened.located.incident.id, opened.report.sequence))


@command("next")
@report_argument
@click.option("-o", "--output", metavar="FILE", help="Write the new draft here, and not in the data folder.")
def next_report(session: Session, report: str, output: str | None) -> None:
    """Start the following report, and print its path."""
    workspace = session.workspace()
    opened = workspace.open(report, submitted=True)
    if opened.alteration:
        tell(f"{opened.alteration}.")
    if clash := opened.clash:
        tell(clash)
        _offer_to_compare(opened)
    if output:
        write_new_draft(workspace, output, workspace.following(opened.report))
    else:
        _announce(workspace.start_next(opened))


@command()
@report_argument
@click.option("--accept-warnings", is_flag=True, help="You have looked at the warnings.")
@click.option("--incomplete", is_flag=True, help="Submit with required blocks blank; the report says which.")
@click.option("--fatalities-cleared", is_flag=True, help="The commander has cleared the release of new fatalities.")
@click.option("--signature", default="", metavar="TEXT", help="The approver's typed signature, if the draft has none.")
def submit(
    session: Session, report: str, accept_warnings: bool, incomplete: bool, fatalities_cleared: bool, signature: str
) -> None:
    """Freeze a draft as the incident's next official report, and print its path."""
    from ..desk import submitting

    workspace = session.workspace()
    consent = submitting.Consent(
        warnings=accept_warnings,
        incomplete=incomplete,
        fatalities=fatalities_cleared,
        signature=signature.encode(errors="replace").decode(),  # a shell can pass bytes that are not text
    )
    filed = submitting.submit(workspace, workspace.open(report), consent)
    emit(str(filed.located.path))
    tell(f"{filed.report.title}: {submitting.what_was_filed(filed)}")
    if filed.clash:
        _offer_to_compare(filed)


@command()
@report_argument
def revise(session: Session, report: str) -> None:
    """Start a correction of a submitted report, and print its path. The original is kept."""
    workspace = session.workspace()
    opened = workspace.open(report, submitted=True)
    incident = opened.located.incident
    had_draft = incident is not None and incident.has_draft()
    draft = workspace.start_revision(opened)
    if had_draft:
        tell(f"The draft of report {opened.report.sequence} that was here is now its revision, as it was typed.")
    _announce(draft)


COMMANDS = (next_report, submit, revise)
