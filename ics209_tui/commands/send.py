"""The command that sends a report."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ..desk.sending.ways import WAYS, ways_that
from ..errors import Ics209Error
from ..links.precedence import PRECEDENCES
from . import following_up, outbox, recipients
from .common import Request, Session, command, form_options, report_argument, tell, tell_encoding
from .outbox import attempt_for, tell_results

if TYPE_CHECKING:
    from ..desk.sending.items import Ready
    from ..desk.sending.preparing import Order
    from ..desk.workspace import Opened, Workspace


class _Precedence(click.Choice[str]):
    """Takes the letter too, as radio operators write it."""

    def convert(self, value: Any, parameter: click.Parameter | None, context: click.Context | None) -> str:
        by_letter = {letter: word for word, letter in PRECEDENCES.items()}
        return super().convert(by_letter.get(str(value).upper(), value), parameter, context)


@command()
@report_argument
@click.option(
    "--via", type=click.Choice(list(WAYS), case_sensitive=False), help="Default: to all the usual recipients."
)
@click.option(
    "--to", metavar="ADDRESS", multiple=True, help="Repeat it, or use commas. Default: the one in the settings."
)
@click.option("--queue", is_flag=True, help="If it cannot go now, leave it in the outbox to be tried again.")
@click.option("--dry-run", is_flag=True, help="Say who would get what, and send nothing.")
@click.option("--again", is_flag=True, help="Send it even to the usual recipients to whom it has gone.")
@click.option("--whole", is_flag=True, help="Send all of it, even on a slow link to one who has confirmed the last.")
@click.option(
    "--precedence", type=_Precedence(list(PRECEDENCES), case_sensitive=False), help="For Winlink. Or R, P, O or Z."
)
@form_options
@click.option("--form", metavar="FILE", help="With --format pdf, fill in this copy of FEMA's form.")
@click.option(
    "-o", "--output", metavar="FILE", help="With --via email or express, write the file here and do not send it."
)
def send(
    session: Session,
    report: str,
    via: str | None,
    to: tuple[str, ...],
    queue: bool,
    dry_run: bool,
    again: bool,
    whole: bool,
    precedence: str | None,
    output: str | None,
    **options: Any,
) -> int:
    """Send a report to the usual recipients, or by one way to anyone."""
    from ..desk.sending import outbox, usual
    from ..desk.sending.preparing import prepare

    workspace = session.workspace()
    request = Request(**options)
    addresses = ", ".join(filter(None, to))
    if via:
        addresses = _addresses_for(workspace, via, addresses, precedence=precedence, output=output)
    elif addresses or output or request.link or request.parts or request.include_sensitive:
        raise Ics209Error(
            "--to, -o, --link, --parts and --include-sensitive need --via. Usual recipients have their own."
        )
    opened = workspace.open(report, submitted=True)
    order = _order(workspace, opened, request)._replace(
        via=via or "", to=addresses, is_whole=whole, precedence=precedence or ""
    )
    status = 0
    if via:
        messages = [prepare(workspace, opened, order)]
    else:
        messages, status = _for_the_usual(workspace, opened, order, again=again)
    notices = (notice for ready in messages for notice in (ready.notices if via else usual.notices_for_all(ready)))
    for notice in dict.fromkeys(notices):
        tell(notice)
    if dry_run:
        for ready in messages if via else ():
            tell(f"Would send: {ready.item.description}: {ready.item.about.what}; {ready.size}.")
        tell("Nothing was sent, as this is a dry run.")
        return status
    attempt = attempt_for(workspace, [] if output else [ready.item for ready in messages])
    attempt.output = workspace.library.user_path(output, writing=True) if output else None
    results = outbox.send(workspace, messages, attempt, queue=queue, once=not (via or again))
    return max(tell_results(results, name_each=not via, may_wait=queue), status)


def _addresses_for(workspace: Workspace, via: str, typed: str, *, precedence: str | None, output: str | None) -> str:
    """Also refuses the options that the way does not take."""
    way = WAYS[via]
    way.refuse_unless_set_up(workspace.settings)
    if precedence and not way.takes_precedence:
        takers = ways_that(lambda one: one.takes_precedence)
        raise Ics209Error(f"--precedence is Winlink's. Give it with --via {takers}.")
    if output and not way.takes_output:
        raise Ics209Error(f"--via {via} takes no -o.")
    if addresses := typed or way.address_in(workspace.settings):
        return str(workspace.library.user_path(addresses, writing=True).absolute()) if way.is_local else addresses
    raise Ics209Error("Say whom it goes to, with --to.")


def _order(workspace: Workspace, opened: Opened, request: Request) -> Order:
    """Also tells the user what is amiss with the report, or with the one that its changes are from."""
    from ..desk.sending.composing import Choice
    from ..desk.sending.preparing import Order

    earlier = workspace.open(request.since, submitted=True) if request.since else None
    for source in filter(None, (opened, earlier)):
        if source.alteration:
            tell(f"{source.alteration}.")
        if clash := source.clash:
            tell(clash)
    tell_encoding(opened)
    choice = Choice(request.format, request.link, request.withhold, request.parts, request.summary)
    form = workspace.library.user_path(request.form) if request.form else None
    return Order("", "", choice, since=earlier.report if earlier else None, form=form)


def _for_the_usual(workspace: Workspace, opened: Opened, wishes: Order, *, again: bool) -> tuple[list[Ready], int]:
    """What is to go, and the exit status for what cannot."""
    from ..desk.sending import usual

    is_format_given = (
        click.get_current_context().get_parameter_source("format") is not click.core.ParameterSource.DEFAULT
    )
    planned = usual.plan(workspace, opened, wishes, format=wishes.choice.format if is_format_given else "")
    if not planned:
        raise Ics209Error(f"{usual.NONE_YET} Add one with `ics209 recipients --add`, or give --via and --to.")
    messages = []
    for one in planned:
        if one.ready is None:
            tell(f"{one.recipient.name}: NOT SENT. {one.problem}")
        elif one.already and not again:
            tell(f"{one.recipient.name}: Left out, as it stands at {one.already!r}. --again sends it all the same.")
        else:
            tell(f"{one.recipient.name}: {usual.what_goes(one.recipient, one.ready)}")
            messages.append(one.ready)
    return messages, 3 if any(one.problem for one in planned) else 0


COMMANDS = (send, *outbox.COMMANDS, *recipients.COMMANDS, *following_up.COMMANDS)
