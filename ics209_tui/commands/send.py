"""The command that sends a report."""

from __future__ import annotations

import os
import sys
from typing import Any

import click

from ..errors import Ics209Error, SendFailed
from ..reports.formats import FORMATS
from .common import Request, Session, command, composed_from, emit, form_options, report_argument


def _password() -> str:
    from ..links.mail import PASSWORD_VARIABLE

    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    if not sys.stdin.isatty():
        raise SendFailed(f"The SMTP server needs a password. Put it in {PASSWORD_VARIABLE}.")
    return str(click.prompt("SMTP password", hide_input=True, err=True))


@command()
@report_argument
@click.option("--via", type=click.Choice(["email", "winlink"], case_sensitive=False), required=True)
@click.option("--to", metavar="ADDRESS", help="One or more, with commas. Default: the one in the settings.")
@form_options
@click.option("-o", "--output", metavar="FILE", help="With --via email, write the .eml file here and do not send it.")
def send(session: Session, report: str, via: str, to: str | None, output: str | None, **options: Any) -> None:
    """Hand a report to the SMTP server, or to Pat for Winlink."""
    from ..desk import sending

    workspace = session.workspace()
    to = to or workspace.settings[f"{via}_to"]
    if not to:
        raise Ics209Error("Say whom it goes to, with --to.")
    request = Request(**options)
    if via == "winlink":
        if request.link not in (None, "winlink") or output:
            raise Ics209Error("--via winlink goes by --link winlink, and takes no other link and no -o.")
        request = request._replace(link="winlink")
    if body_format := FORMATS[request.format].holds:
        request = request._replace(format=body_format)

    opened = workspace.open(report, submitted=True)
    composed = composed_from(workspace, opened, request)
    password = ""
    if via == "email" and not output and sending.needs_password(workspace):
        password = _password()
    incident = workspace.own_incident(opened.report, opened.located)
    eml = workspace.library.user_path(output, writing=True) if output else None
    emit(sending.send(workspace, incident, composed, via, to, password=password, eml=eml))


COMMANDS = (send,)
