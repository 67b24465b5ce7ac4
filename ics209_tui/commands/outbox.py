"""`ics209 outbox`, and how every command that sends tells what came of it."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from ..desk.sending.ways import WAYS
from ..errors import Ics209Error
from .common import Session, command, emit, tell
from .passwords import ask_if_needed

if TYPE_CHECKING:
    from ..desk.sending.items import Item
    from ..desk.sending.outbox import Result
    from ..desk.sending.parcels import Attempt
    from ..desk.workspace import Workspace


def attempt_for(workspace: Workspace, items: Iterable[Item]) -> Attempt:
    """Asks for the password, if one of those items needs it and nothing else gives it."""
    from ..desk.sending.parcels import Attempt

    accounts = [way.account for item in items if (way := WAYS.get(item.about.via)) and way.account]
    typed = ask_if_needed(workspace.settings, accounts[0]) if accounts else ""
    return Attempt(password=typed, has_terminal=True, progress=tell)


def tell_results(results: Iterable[Result], *, name_each: bool, may_wait: bool = False) -> int:
    """Gives the exit status. With `may_wait`, what waits in the outbox is no failure."""
    from ..desk.sending.parcels import State

    status = 0
    for result in results:
        words = result.sentence if name_each else result.words
        if result.error is None:
            emit(words)
        elif result.state is State.QUEUED and may_wait:
            emit(f"Not sent yet. {words}")
        else:
            tell(f"ics209: {words}")
            status = max(status, 3 if name_each else result.error.exit_status)
    return status


@command("outbox")
@click.option("--send", "send_now", is_flag=True, help="Try now all that waits.")
@click.option("--retry", metavar="ID", help="Send that one, even if it has failed or may have gone.")
@click.option("--cancel", metavar="ID", multiple=True, help="Take that one out, and do not send it.")
@click.option("--json", "as_json", is_flag=True)
def outbox_command(session: Session, send_now: bool, retry: str | None, cancel: tuple[str, ...], as_json: bool) -> int:
    """List what waits to be sent or has failed, or try it now."""
    from ..desk.sending import outbox, status
    from ..desk.sending.items import Stage

    if sum(map(bool, (send_now, retry, cancel, as_json))) > 1:
        raise Ics209Error("Give just one of --send, --retry, --cancel and --json.")
    workspace = session.workspace()
    if cancel:
        for item in [outbox.named(workspace, identifier) for identifier in cancel]:
            emit(outbox.cancel(workspace, item.token))
        return 0
    if retry:
        item = outbox.named(workspace, retry)
        return tell_results(outbox.retry(workspace, item.token, attempt_for(workspace, [item])), name_each=True)
    if not send_now:
        for result in outbox.replace_revised(workspace):
            tell(result.sentence)
        _list(status.current_items(workspace), as_json=as_json)
        return 0
    waiting = [item for item in status.current_items(workspace) if item.stage is Stage.WAITING]
    if not waiting:
        tell("Nothing waits to be sent.")
    exit_status = tell_results(outbox.send_waiting(workspace, attempt_for(workspace, waiting)), name_each=True)
    for item in status.current_items(workspace):
        if item.stage in (Stage.FAILED, Stage.UNSURE, Stage.OFFERED) and item.token not in [
            one.token for one in waiting
        ]:
            tell(f"Not tried ({item.stage}): {item.description}. `ics209 outbox --retry {item.id}` sends it.")
    return exit_status


def _list(items: list[Item], *, as_json: bool) -> None:
    if as_json:
        emit(json.dumps([_row(item) for item in items], indent=2))
    elif not items:
        tell("The outbox is empty.")
    else:
        for item in items:
            emit(f"{item.id}  {item.stage}  {item.description}")
            if item.words:
                emit(f"        {item.words}")
        tell("--send tries what is queued, --retry ID sends any one, and --cancel ID takes one out.")


def _row(item: Item) -> dict[str, object]:
    about = item.about
    return {
        "id": item.id,
        "state": item.stage,
        "incident": item.incident or None,
        "name": item.title,
        "report": about.report,
        "via": about.via,
        "to": about.to,
        "what": about.what,
        "tries": item.tries,
        "cause": item.words,
    }


COMMANDS = (outbox_command,)
