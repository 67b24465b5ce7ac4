"""The commands that send and receive."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

import click

from ..errors import Ics209Error, SendFailed
from .common import Session, command, composed_from, emit, form_options, report_argument, tell
from .filing import write_new_draft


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
    if via == "winlink":
        if options["link"] not in (None, "winlink") or output:
            raise Ics209Error("--via winlink goes by --link winlink, and takes no other link and no -o.")
        options["link"] = "winlink"
    if options["format_"] == "eml":
        options["format_"] = "text"
    opened = workspace.open(report, submitted=True)
    composed = composed_from(workspace, opened, **options)
    password = _password() if via == "email" and not output and sending.needs_password(workspace) else ""
    incident = workspace.own_incident(opened.report, opened.located)
    eml = workspace.library.user_path(output, writing=True) if output else None
    emit(sending.send(workspace, incident, composed, via, to, password=password, eml=eml))


@command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(allow_dash=True))
@click.option("--base", metavar="REPORT", help="The report that a change message builds on, if it is not filed here.")
@click.option("-o", "--output", metavar="FILE", help="Write the report here as TOML, and do not file it.")
def receive(session: Session, files: tuple[str, ...], base: str | None, output: str | None) -> int:
    """Verify transmitted text (- is standard input) and file it. Prints each path, and any line to send back."""
    from ..desk import receiving
    from ..links.containers import unpack
    from ..store.files import MAX_BYTES, read_bytes, within_limit

    def read(name: str) -> bytes:
        return (
            within_limit(sys.stdin.buffer.read(MAX_BYTES + 1), "The input") if name == "-" else read_bytes(Path(name))
        )

    workspace = session.workspace()
    earlier = workspace.open(base, submitted=True).report if base else None
    receipt = receiving.receive(workspace, [unpack(read(name)) for name in files], earlier, filing=not output)
    if output and receipt.reports:
        if len({report["record.id"] for report in receipt.reports}) > 1:
            raise Ics209Error(
                "The text holds reports of several incidents, and -o takes one. Leave -o out to file them all."
            )
        write_new_draft(workspace, output, receipt.reports[-1])
        receipt.news += [f"Only the last is in {output}."] * (len(receipt.reports) > 1)
    for message in (*receipt.news, *receipt.problems, *["Send this back:"] * bool(receipt.requests)):
        tell(message)
    for result in (*receipt.requests, *receipt.paths):
        emit(str(result))
    return int(bool(receipt.problems))


COMMANDS = (send, receive)
