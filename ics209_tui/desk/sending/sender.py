"""Handing a report to a mail server or to Pat, and logging what came of it."""

from __future__ import annotations

from contextlib import suppress
from email.message import EmailMessage
from pathlib import Path

from ...errors import Ics209Error, SendFailed
from ...form.identity import digest
from ...links import winlink
from ...links.servers import MayHaveGone
from ...reports import mail_message
from ...reports.formats import formats_that
from ...reports.naming import subject
from ...store import sent_log
from ...store.files import cause_of, make_data_folder, make_folder, write_atomic
from ...store.incidents.incident import Incident
from .. import accounts
from ..workspace import Workspace
from .composing import Composed
from .exporting import spare_drafts


def needs_password(workspace: Workspace) -> bool:
    """Whether the server wants one, and no password_command gives it."""
    server = accounts.server(workspace.settings, "smtp")
    return bool(server and server.takes_password and not workspace.settings["password_command"])


def sender_address(workspace: Workspace) -> str:
    """Blank if the settings give none."""
    settings = workspace.settings
    if settings["email_from"]:
        return settings["email_from"]
    return settings["smtp_user"] if "@" in settings["smtp_user"] else ""


def email_text(
    workspace: Workspace, *, subject: str, body: str, to: str, stem: str, password: str = "", eml: Path | None = None
) -> str:
    """Says what was done. With `eml`, or with no server set, the email is written to a file, named from `stem`."""
    server = accounts.server(workspace.settings, "smtp")
    sender = sender_address(workspace)
    if server and not sender:
        raise SendFailed("Email needs a sender. Set email_from in the settings.")
    ascii_body = body.encode("ascii", "xmlcharrefreplace").decode()  # Markdown may hold accents
    message = mail_message.build(subject, ascii_body, sender, to)
    if not server:
        return f"Not sent, as no SMTP server is set. The email is in {_write_eml(workspace, message, stem, eml)}"
    if eml:
        return f"Not sent. The email is in {_write_eml(workspace, message, stem, eml)}"

    from ...links import mail

    recipients = [addressee.address for addressee in mail_message.addressees(to)]
    password = accounts.password(workspace.settings, server, typed=password)
    mail.send(message, server, password, sender=mail_message.addressees(sender)[0].address, recipients=recipients)
    return f"Sent to {', '.join(recipients)} through {server.host}."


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


def _by_winlink(workspace: Workspace, composed: Composed, to: str, precedence: str) -> str:
    title = winlink.subject_for(composed.outgoing, precedence)
    message_id = winlink.post(accounts.pat(workspace.settings), title, composed.data, to)
    how = f", with {precedence} precedence" if precedence else ""
    return f"In Pat's outbox for {to} as {message_id}{how}. It goes at Pat's next connection."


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
    if not composed.format.mailable:
        mailable = formats_that(lambda format: format.mailable)
        raise Ics209Error(f"A message is {mailable}, and not {composed.format.name}.")
    try:
        if via == "email":
            result = email_text(
                workspace,
                subject=subject(composed.outgoing),
                body=composed.data.decode(),
                to=to,
                stem=composed.stem,
                password=password,
                eml=eml,
            )
        else:
            result = _by_winlink(workspace, composed, to, precedence)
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
