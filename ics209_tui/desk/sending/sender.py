"""Handing a report or another message to a way of sending, and logging what came of it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...errors import Ics209Error, SendFailed
from ...form.identity import digest
from ...links import winlink
from ...links.servers import MayHaveGone
from ...reports.formats import formats_that
from ...reports.naming import subject
from ...store import sent_log
from ...store.incidents.incident import Incident
from .. import accounts
from ..workspace import Workspace
from .composing import Composed
from .parcels import Attachment, Attempt, Parcel
from .ways import EMAIL, Way, way_named


def needs_password(workspace: Workspace) -> bool:
    """Whether the server wants one, and no password_command gives it."""
    server = accounts.server(workspace.settings, "smtp")
    return bool(server and server.takes_password and not workspace.settings["password_command"])


def new_token() -> str:
    return digest(os.urandom(16), 16)


def parcel_of(composed: Composed, way: Way, *, precedence: str = "") -> Parcel:
    from ...links.receipts import code_of

    if not (composed.format.mailable or way.takes_any_format):
        mailable = formats_that(lambda format: format.mailable)
        raise Ics209Error(f"A message is {mailable}, and not {composed.format.name}.")
    outgoing = composed.outgoing
    return Parcel(
        subject=winlink.subject_for(outgoing, precedence) if way.takes_precedence else subject(outgoing),
        parts=tuple(composed.parts),
        stem=composed.stem,
        is_cut=bool(composed.link and composed.link.part_size),
        file_names=tuple(composed.file_names()),
        precedence=precedence,
        reference=outgoing.header.reference,
        code=code_of(outgoing),
        token=new_token(),
    )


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
    return EMAIL.carrier.deliver(workspace, parcel, to, Attempt(password=password)).words


def log(incident: Incident | None, composed: Composed, via: str, to: str, result: str) -> None:
    """A loose draft has no incident, and so no log."""
    if not incident:
        return
    header = composed.outgoing.header
    which_report = str(header.sequence)
    if header.revision:
        which_report += f"r{header.revision}"
    if header.draft:
        which_report += " (draft)"
    what_went = [str(composed.choice)]
    if header.since:
        what_went.append(f"changes from {header.since.sequence}")
    if header.withheld:
        what_went.append("sensitive blocks withheld")
    sent_log.record(incident, which_report, via, to, ", ".join(what_went), result)


def send(
    workspace: Workspace,
    incident: Incident | None,
    composed: Composed,
    via: str,
    to: str,
    *,
    password: str = "",
    eml: Path | None = None,
    precedence: str = "",
) -> str:
    """Says what was done. It may take minutes, so a screen calls it on another thread."""
    way = way_named(via)
    parcel = parcel_of(composed, way, precedence=precedence)
    try:
        result = way.carrier.deliver(workspace, parcel, to, Attempt(password=password, output=eml)).words
    except SendFailed as error:
        outcome = str(error) if isinstance(error, MayHaveGone) else f"Failed: {error}"
        with suppress(Ics209Error):
            log(incident, composed, via, to, outcome)
        raise
    try:
        log(incident, composed, via, to, result)
    except Ics209Error as error:  # it has gone, and saying "failed" would send it twice
        return f"{result} It could not be logged. {error}"
    return result
