"""Invented mail to fetch, and what came of it."""

import os
import time
from email import policy
from email.message import EmailMessage
from email.utils import make_msgid
from pathlib import Path

from ics209_tui import render
from ics209_tui.form.identity import new_incident_id
from tests.support.commands import ok
from tests.support.samples import flood

TYPED = (
    "This is our first ICS 209, for the Lost River Flood. We have no form.\nFatalities 3, injured 6.\nSend 2 boats.\n"
)


def configure(**settings):
    for key, value in settings.items():
        ok("settings", key, value)


def report_text(name):
    """A report of a new incident."""
    report = flood()
    report["incident.name"] = name
    report.record.id = new_incident_id()
    return render(report, "text").decode()


def mail(body, sender="Jo Doe <jo@example.org>", subject="ICS 209", attachments=(), has_id=True):
    """`attachments` are (name, type, data)."""
    message = EmailMessage(policy.SMTP)
    if sender:
        message["From"] = sender
    message["Subject"] = subject
    if has_id:
        message["Message-ID"] = make_msgid(domain="example.org")
    message.set_content(body)
    for name, media_type, data in attachments:
        message.add_attachment(data, *media_type.split("/"), filename=name)
    return message.as_bytes()


def dropped(name, content, days_ago=0.001):
    """A file in the folder "drop", old enough to have settled."""
    path = Path("drop", name)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    when = time.time() - days_ago * 86400
    os.utime(path, (when, when))
    return path


def filed(workspace):
    """Each filed report's incident and sender."""
    incidents = [workspace.library.incident(summary.id) for summary in workspace.library.index.fresh()]
    reports = [incident.load(entry) for incident in incidents for entry in incident.filed()]
    return sorted((report["incident.name"], report.record.sender) for report in reports)


def filed_names(workspace):
    return [name for name, _ in filed(workspace)]
