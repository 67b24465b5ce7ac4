"""Ways out that pass by the outbox: an email that is no report, and a report that the user carries away."""

from __future__ import annotations

from collections.abc import Sequence

from ...form.report import Report
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.sent_log import Event
from ..workspace import Workspace
from .composing import Composed
from .entries import entry_for
from .parcels import Attachment, Attempt, Parcel
from .ways import EMAIL


def email_text(
    workspace: Workspace,
    *,
    subject: str,
    body: str,
    to: str,
    stem: str,
    password: str = "",
    attachments: Sequence[Attachment] = (),
) -> str:
    """Emails something that is no report, and says what was done. With no server set, `stem` names its file."""
    parcel = Parcel(subject, (body.encode(),), stem, attachments=tuple(attachments))
    return EMAIL.deliver(workspace, parcel, to, Attempt(password=password)).words


def log_copy(
    workspace: Workspace, incident: Incident | None, report: Report, composed: Composed, *, via: str, result: str
) -> None:
    """Logs that a report went to the clipboard or the terminal. A loose draft has no incident, and so no log."""
    if incident:
        entry = entry_for(composed, report)._replace(via=via, event=Event.COPIED, result=result)
        sent_log.record(incident, entry, workspace.now())
