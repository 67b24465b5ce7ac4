"""Handing a report to a mail server or to Pat, and logging what came of it."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ..errors import Ics209Error, SendFailed
from ..form.identity import digest
from ..links import mail, winlink
from ..links.compose import TRAVELLING, Composed, subject
from ..store import sent_log
from ..store.files import make_data_folder, make_folder, why, write_atomic
from ..store.incidents import Incident
from .exporting import spare_drafts
from .workspace import Workspace


def mail_server(workspace: Workspace) -> mail.Server | None:
    settings = workspace.settings
    if not settings["smtp_host"]:
        return None
    security = settings["smtp_security"] or ("tls" if settings["smtp_port"] == "465" else "starttls")
    port = int(settings["smtp_port"] or {"tls": 465, "starttls": 587, "none": 25}[security])
    return mail.Server(settings["smtp_host"], port, security, settings["smtp_user"], settings["smtp_ca_file"])


def needs_password(workspace: Workspace) -> bool:
    server = mail_server(workspace)
    return bool(server and server.user and server.security != "none")


def _email(workspace: Workspace, composed: Composed, to: str, password: str, eml: Path | None) -> str:
    server, settings = mail_server(workspace), workspace.settings
    sender = settings["email_from"] or (settings["smtp_user"] if "@" in settings["smtp_user"] else "")
    if server and not sender:
        raise SendFailed("Email needs a sender. Set email_from in the settings.")
    body = composed.data.decode()
    if composed.choice.format not in TRAVELLING:  # Markdown's lines are long, and may hold accents
        body = composed.data.decode().encode("ascii", "xmlcharrefreplace").decode()
    message = mail.build(subject(composed.out), body, sender, to)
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
        raise SendFailed(f"Cannot write {path}: {why(error)}.") from error
    return f"Not sent{'' if server else ', as no SMTP server is set'}. The email is in {path}"


def log(incident: Incident | None, composed: Composed, via: str, to: str, result: str) -> None:
    if incident:
        header = composed.out.header
        report = f"{header.sequence}" + f"r{header.revision}" * bool(header.revision) + " (draft)" * header.draft
        changes = f", changes from {header.since.sequence}" if header.since else ""
        withheld = ", sensitive blocks withheld" * bool(header.withheld)
        sent_log.record(incident, report, via, to, f"{composed.choice}{changes}{withheld}", result)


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
    if composed.choice.format not in (*TRAVELLING, "markdown"):
        raise Ics209Error(f"A message is text, brief, packed or markdown, and not {composed.choice.format}.")
    try:
        if via == "email":
            result = _email(workspace, composed, to, password, eml)
        else:
            settings = workspace.settings
            pat = winlink.Pat(settings["pat_command"], settings["pat_config"], settings["pat_mailbox"])
            posted = winlink.post(pat, subject(composed.out), composed.data, to)
            result = f"In Pat's outbox for {to} as {posted}. It goes at Pat's next connection."
    except SendFailed as error:
        with suppress(Ics209Error):
            log(incident, composed, via, to, f"Failed: {error}")
        raise
    try:
        log(incident, composed, via, to, result)
    except Ics209Error as error:  # it has gone, and saying "failed" would send it twice
        return f"{result} It could not be logged. {error}"
    return result
