"""The commands that move an incident on: next, approve, submit and revise."""

from __future__ import annotations

import os
import sys
from contextlib import closing, suppress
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
    if opened.report.is_holding:
        tell("What the last report held is still held. Submitting this one will ask whether it may go.")
    if output:
        incident = workspace.own_incident(opened.report, opened.located)
        write_new_draft(workspace, output, workspace.following(opened.report, incident))
    else:
        _announce(workspace.start_next(opened))


def _as_text(argument: str) -> str:
    """A shell can pass bytes that are not text."""
    return argument.encode(errors="replace").decode()


def _who_took_it(workspace: Workspace) -> str:
    """Who was given an approval by phone or radio, where the command line does not say."""
    from ..store.locks import user_name

    if typist := workspace.typist():
        return typist
    if sys.stdin.isatty() and sys.stderr.isatty():
        return _as_text(click.prompt("Who is typing? Give your name", err=True))
    if workspace.is_shared_account:
        raise Ics209Error("This account is shared. Say who took the approval with --taken-by NAME.")
    return user_name()


@command()
@report_argument
@click.option("--signature", required=True, metavar="NAME", help="The approver's typed signature.")
@click.option("--by", "how", type=click.Choice(["phone", "radio"]), help="The approval was given that way.")
@click.option("--taken-by", default="", metavar="NAME", help="Who was given it. Blank: the name in the settings.")
def approve(session: Session, report: str, signature: str, how: str | None, taken_by: str) -> None:
    """Sign a draft as it stands, and print what changed in it. Any later change voids the signature."""
    from ..desk import approving
    from ..desk.drafting.editing import Editing
    from ..figures.change_lines import changes_as_text
    from ..figures.changes import changes

    workspace = session.workspace()
    with closing(Editing(workspace, workspace.library.locate(report))) as editing:
        taken_by = _as_text(taken_by).strip() or (_who_took_it(workspace) if how else "")
        approving.approve(editing, _as_text(signature), how=how or "", taken_by=taken_by)
        editing.saved()
        draft = editing.report
        if earlier := editing.circumstances.revised or editing.previous:
            emit(changes_as_text(changes(earlier, draft)).rstrip("\n"))
        tell(f"{draft.title}: Signed by {draft['routing.signature']}. Any change from now on voids that.")
        for finding in editing.findings:
            if finding.is_error or not finding.is_blank:
                tell(finding.message)


@command()
@report_argument
@click.option("--accept-warnings", is_flag=True, help="You have looked at the warnings.")
@click.option("--incomplete", is_flag=True, help="Submit with required blocks blank; the report says which.")
@click.option("--fatalities-cleared", is_flag=True, help="The commander has cleared the release of new fatalities.")
@click.option("--hold-fatalities", is_flag=True, help='They are not cleared: the rest goes, and they read "pending".')
@click.option("--signature", default="", metavar="TEXT", help="The approver's typed signature, if the draft has none.")
def submit(
    session: Session,
    report: str,
    accept_warnings: bool,
    incomplete: bool,
    fatalities_cleared: bool,
    hold_fatalities: bool,
    signature: str,
) -> None:
    """Freeze a draft as the incident's next official report, and print its path."""
    from ..desk import submitting

    if fatalities_cleared and hold_fatalities:
        raise Ics209Error(
            "Deaths are either cleared or held. Pass --fatalities-cleared or --hold-fatalities, not both."
        )
    workspace = session.workspace()
    consent = submitting.Consent(
        warnings=accept_warnings,
        incomplete=incomplete,
        fatalities=fatalities_cleared,
        hold=hold_fatalities,
        signature=_as_text(signature),
    )
    filed = submitting.submit(workspace, workspace.open(report), consent)
    emit(str(filed.located.path))
    tell(f"{filed.report.title}: {submitting.what_was_filed(filed)}")
    if filed.report.revision:
        from ..desk.sending.outbox import replace_revised

        with suppress(Ics209Error):  # it is submitted all the same, and the outbox does this again before it sends
            for result in replace_revised(workspace):
                tell(result.sentence)
    if filed.clash:
        _offer_to_compare(filed)


@command()
@report_argument
@click.option("--release", is_flag=True, help="Put in it the deaths and passages that the report held.")
def revise(session: Session, report: str, release: bool) -> None:
    """Start a correction of a submitted report, and print its path. The original is kept."""
    workspace = session.workspace()
    opened = workspace.open(report, submitted=True)
    incident = opened.located.incident
    had_draft = incident is not None and incident.has_draft()
    draft = workspace.start_revision(opened, release=release)
    if had_draft:
        tell(f"The draft of report {opened.report.sequence} that was here is now its revision, as it was typed.")
    if release:
        tell("What was held is in the revision. It goes nowhere until that is signed and submitted.")
    _announce(draft)


COMMANDS = (next_report, approve, submit, revise)
