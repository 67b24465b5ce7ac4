"""The commands that ask and tell whether a report has arrived, and that chase one that has not."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from ..desk.sending.ways import WAYS
from ..errors import Ics209Error
from .common import Session, command, emit, report_argument, tell
from .outbox import attempt_for, tell_results

if TYPE_CHECKING:
    from ..desk.workspace import Workspace
    from ..store.incidents.incident import Incident


def _ours(workspace: Workspace, reference: str) -> tuple[Incident, str]:
    """The incident, and what its log calls the report."""
    from ..desk.sending.entries import label_of

    opened = workspace.open(reference, submitted=True)
    incident = workspace.own_incident(opened.report, opened.located)
    if incident is None:
        raise Ics209Error(f"{reference} is not in the data folder, so it has no log.")
    return incident, label_of(opened.report)


@command()
@report_argument
def receipt(session: Session, report: str) -> None:
    """Print the line that tells a report's sender that it has arrived."""
    from ..desk.sending.acknowledging import receipt_line

    workspace = session.workspace()
    opened = workspace.open(report)
    if not opened.report.received and not opened.report.submitted and opened.located.incident:
        opened = workspace.open(report, submitted=True)  # a draft of our own is not what was meant
    emit(receipt_line(workspace, opened.report))


@command()
@report_argument
@click.option("--log", "whole_log", is_flag=True, help="Print the incident's whole log instead.")
@click.option("--json", "as_json", is_flag=True)
def sent(session: Session, report: str, whole_log: bool, as_json: bool) -> None:
    """Say how a report stands with each recipient: not sent, failed, queued, sent or received."""
    from ..desk.sending import status
    from ..store import sent_log

    workspace = session.workspace()
    now = workspace.now()
    if whole_log:
        entries = sent_log.all_entries(workspace.library.incident_and_sequence(report)[0])
        shown = ("at", "by", "report", "event", "via", "to", "what", "result")
        rows = [{name: getattr(entry, name) for name in shown} for entry in entries]
        lines = [f"{entry.at}  {entry.heading}. {entry.result}" for entry in entries]
    else:
        deliveries = status.deliveries_of(workspace, *_ours(workspace, report))
        rows = [
            {
                "name": one.name,
                "address": one.address,
                "via": one.via,
                "state": one.state,
                "may_have_gone": one.may_have_gone,
                "unconfirmed": one.is_unconfirmed(now),
                "replies": one.replies,
            }
            for one in deliveries
        ]
        lines = ["\n  ".join([f"{one.whom}: {one.spelled(now)}", *one.details(workspace)]) for one in deliveries]
    if as_json:
        emit(json.dumps(rows, indent=2))
    elif lines:
        emit("\n".join(lines))
    else:
        tell("Nothing has been sent.")


@command()
@report_argument
@click.argument("recipient", required=False, default="")
@click.option("--by", "how", type=click.Choice(["phone", "radio", "email"]), default="phone", show_default=True)
def confirm(session: Session, report: str, recipient: str, how: str) -> None:
    """Note that a recipient has told you that a report arrived. With only one, you need not name it."""
    from ..desk.sending import confirming

    workspace = session.workspace()
    emit(confirming.confirm(workspace, *_ours(workspace, report), recipient, how))


@command()
@click.argument("incident")
@click.argument("note", required=False, default="")
@click.option("--to", metavar="ADDRESS", default="", help="Default: whoever sent its last report.")
@click.option("--via", type=click.Choice([way.name for way in WAYS.values() if not way.is_local], case_sensitive=False))
@click.option("--queue", is_flag=True, help="If it cannot go now, leave it in the outbox to be tried again.")
@click.option("--dry-run", is_flag=True, help="Print the reminder, and do not send it.")
def remind(session: Session, incident: str, note: str, to: str, via: str | None, queue: bool, dry_run: bool) -> int:
    """Ask for an incident's next report, with a NOTE of your own if you like."""
    from ..desk.sending import chasing, outbox

    workspace = session.workspace()
    identifier = workspace.library.incident_and_sequence(incident)[0].id
    row = next(row for row in workspace.library.index.fresh(thorough=True) if row.id == identifier)
    ready = chasing.reminder(workspace, row, to=to, via=via or "", note=note)
    if dry_run:
        emit(f"To: {ready.item.about.to}\nSubject: {ready.parcel.subject}\n\n{ready.parcel.data.decode().rstrip()}")
        return 0
    results = outbox.send(workspace, [ready], attempt_for(workspace, [ready.item]), queue=queue)
    return tell_results(results, name_each=False, may_wait=queue)


COMMANDS = (sent, confirm, receipt, remind)
