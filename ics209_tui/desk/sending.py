"""Handing a report to a mail server or to Pat, and logging what came of it."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ..errors import Ics209Error, SendFailed
from ..form.identity import digest
from ..links import mail, winlink
from ..links.compose import Composed
from ..reports import mail_message
from ..reports.formats import formats_that
from ..reports.naming import subject
from ..store import sent_log
from ..store.files import cause_of, make_data_folder, make_folder, write_atomic
from ..store.incidents import Incident
from .exporting import spare_drafts
from .workspace import Workspace

_SMTP_PORTS = {"tls": 465, "starttls": 587, "none": 25}


def mail_server(workspace: Workspace) -> mail.Server | None:
    settings = workspace.settings
    if not settings["smtp_host"]:
        return None
    usual_security = "tls" if settings["smtp_port"] == str(_SMTP_PORTS["tls"]) else "starttls"
    security = settings["smtp_security"] or usual_security
    return mail.Server(
        host=settings["smtp_host"],
        port=int(settings["smtp_port"] or _SMTP_PORTS[security]),
        security=security,
        user=settings["smtp_user"],
        ca_file=settings["smtp_ca_file"],
    )


def needs_password(workspace: Workspace) -> bool:
    server = mail_server(workspace)
    return bool(server and server.user and server.security != "none")


def sender_address(workspace: Workspace) -> str:
    """Blank if the settings give none."""
    settings = workspace.settings
    if settings["email_from"]:
        return settings["email_from"]
    return settings["smtp_user"] if "@" in settings["smtp_user"] else ""


def _by_email(workspace: Workspace, composed: Composed, to: str, password: str, eml: Path | None) -> str:
    server = mail_server(workspace)
    sender = sender_address(workspace)
    if server and not sender:
        raise SendFailed("Email needs a sender. Set email_from in the settings.")
    body = composed.data.decode().encode("ascii", "xmlcharrefreplace").decode()  # Markdown may hold accents
    message = mail_message.build(subject(composed.outgoing), body, sender, to)
    if server and not eml:
        mail.send(message, server, password)
        return f"Sent to {to} through {server.host}."

    root = workspace.library.root
    path = eml or root / "exports" / f"{composed.stem}-{digest(message['Message-ID'], 6)}.eml"
    spare_drafts(path)
    try:
        if not eml:
            make_data_folder(root)
        make_folder(path.parent)
        write_atomic(path, message.as_bytes())
    except OSError as error:
        raise SendFailed(f"Cannot write {path}: {cause_of(error)}.") from error
    if server:
        return f"Not sent. The email is in {path}"
    return f"Not sent, as no SMTP server is set. The email is in {path}"


def _by_winlink(workspace: Workspace, composed: Composed, to: str) -> str:
    settings = workspace.settings
    pat = winlink.Pat(command=settings["pat_command"], config=settings["pat_config"], mailbox=settings["pat_mailbox"])
    message_id = winlink.post(pat, subject(composed.outgoing), composed.data, to)
    return f"In Pat's outbox for {to} as {message_id}. It goes at Pat's next connection."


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
) -> str:
    """Says what was done. It may take a minute, so a screen calls it on another thread."""
    if not composed.format.mailable:
        mailable = formats_that(lambda format: format.mailable)
        raise Ics209Error(f"A message is {mailable}, and not {composed.format.name}.")
    try:
        if via == "email":
            result = _by_email(workspace, composed, to, password, eml)
        else:
            result = _by_winlink(workspace, composed, to)
    except SendFailed as error:
        with suppress(Ics209Error):
            log(incident, composed, via, to, f"Failed: {error}")
        raise
    try:
        log(incident, composed, via, to, result)
    except Ics209Error as error:  # it has gone, and saying "failed" would send it twice
        return f"{result} It could not be logged. {error}"
    return result
