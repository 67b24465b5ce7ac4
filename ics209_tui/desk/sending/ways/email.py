"""Sending by email: through the SMTP server, or as a file for a mail program to send."""

from __future__ import annotations

from email.message import EmailMessage
from pathlib import Path

from ....errors import SendFailed
from ....form.identity import digest
from ....reports import mail_message
from ....store.files import cause_of, make_data_folder, make_folder, write_atomic
from ... import accounts
from ...workspace import Workspace
from ..exporting import spare_drafts
from ..parcels import Attempt, Outcome, Parcel, State


def addresses(typed: str) -> list[str]:
    return [addressee.address for addressee in mail_message.addressees(typed)]


def deliver(workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
    """With an output, or with no server set, the email is written to a file."""
    settings = workspace.settings
    server = accounts.server(settings, "smtp")
    sender = accounts.required_sender(settings) if server else accounts.sender_address(settings)
    message = _message(parcel, sender, to)
    if not server or attempt.output:
        path = _write_eml(workspace, message, parcel.stem, attempt.output)
        cause = "" if server else ", as no SMTP server is set"
        return Outcome(State.NOT_SENT, f"Not sent{cause}. The email is in {path}")

    from ....links import mail

    recipients = addresses(to)
    password = accounts.password(settings, server, typed=attempt.password, has_terminal=attempt.has_terminal)
    mail.send(
        message, server, password, sender=addresses(sender)[0], recipients=recipients, committing=attempt.committing
    )
    return Outcome(State.SENT, f"Sent to {', '.join(recipients)} through {server.host}.")


def _message(parcel: Parcel, sender: str, to: str) -> EmailMessage:
    ascii_body = parcel.data.decode().encode("ascii", "xmlcharrefreplace").decode()  # Markdown may hold accents
    message = mail_message.build(parcel.subject, ascii_body, sender, to, token=parcel.token)
    if parcel.is_automatic:
        mail_message.mark_automatic(message, answers=parcel.answers)
    for attachment in parcel.attachments:
        mail_message.attach(message, attachment.name, attachment.data)
    return message


def _write_eml(workspace: Workspace, message: EmailMessage, stem: str, eml: Path | None) -> Path:
    root = workspace.library.root
    path = eml or root / "exports" / f"{stem}-{digest(message['Message-ID'], 6)}.eml"
    message["X-Unsent"] = "1"  # so that a mail program opens it as one to send
    spare_drafts(path)
    try:
        if not eml:
            make_data_folder(root)
        make_folder(path.parent)
        write_atomic(path, message.as_bytes())
    except OSError as error:
        raise SendFailed(f"Cannot write {path}: {cause_of(error)}.") from error
    return path
