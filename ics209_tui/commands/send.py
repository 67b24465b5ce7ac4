"""The command that sends a report."""

from __future__ import annotations

from typing import Any

import click

from ..desk.sending.ways import WAYS, ways_that
from ..errors import Ics209Error
from ..links.precedence import PRECEDENCES
from ..reports.formats import FORMATS
from .common import Request, Session, command, composed_from, emit, form_options, report_argument
from .passwords import ask_if_needed


class _Precedence(click.Choice[str]):
    """Takes the letter too, as radio operators write it."""

    def convert(self, value: Any, parameter: click.Parameter | None, context: click.Context | None) -> str:
        by_letter = {letter: word for word, letter in PRECEDENCES.items()}
        return super().convert(by_letter.get(str(value).upper(), value), parameter, context)


@command()
@report_argument
@click.option("--via", type=click.Choice(list(WAYS), case_sensitive=False), required=True)
@click.option(
    "--to", metavar="ADDRESS", multiple=True, help="Repeat it, or use commas. Default: the one in the settings."
)
@click.option(
    "--precedence", type=_Precedence(list(PRECEDENCES), case_sensitive=False), help="For Winlink. Or R, P, O or Z."
)
@form_options
@click.option("-o", "--output", metavar="FILE", help="With --via email, write the .eml file here and do not send it.")
def send(
    session: Session,
    report: str,
    via: str,
    to: tuple[str, ...],
    precedence: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Hand a report to the SMTP server, or to Pat for Winlink. JSON and PDF are not sent: use render."""
    from ..desk import accounts
    from ..desk.sending import sender

    workspace = session.workspace()
    way = WAYS[via]
    way.refuse_unless_set_up(workspace.settings)
    recipients = ", ".join(filter(None, to)) or way.address_in(workspace.settings)
    if not recipients:
        raise Ics209Error("Say whom it goes to, with --to.")
    if precedence and not way.takes_precedence:
        raise Ics209Error(
            f"--precedence is Winlink's. Give it with --via {ways_that(lambda one: one.takes_precedence)}."
        )
    request = Request(**options)
    if output and not way.takes_output:
        raise Ics209Error(f"--via {via} takes no -o.")
    if way.link:
        if request.link not in (None, way.link):
            raise Ics209Error(f"--via {via} goes by --link {way.link}, and takes no other link.")
        request = request._replace(link=way.link)
    if body_format := FORMATS[request.format].holds:
        request = request._replace(format=body_format)

    opened = workspace.open(report, submitted=True)
    composed = composed_from(workspace, opened, request)
    password = ""
    if way.account and not output and (server := accounts.server(workspace.settings, way.account)):
        typed = ask_if_needed(workspace.settings, way.account)
        password = accounts.password(workspace.settings, server, typed=typed, has_terminal=True)
    incident = workspace.own_incident(opened.report, opened.located)
    eml = workspace.library.user_path(output, writing=True) if output else None
    result = sender.send(
        workspace, incident, composed, via, recipients, password=password, eml=eml, precedence=precedence or ""
    )
    emit(result)


COMMANDS = (send,)
