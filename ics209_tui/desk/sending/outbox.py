"""Sending through the outbox, so that each message goes once, or is shown as not having gone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress

from ...errors import Ics209Error
from ...links.servers import MayHaveGone, Undeliverable, Unreachable, WrongPassword
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.sent_log import Event
from .. import accounts
from ..workspace import Workspace
from . import status
from .clerk import PAUSE_AFTER_WRONG_PASSWORD, WAITS, Clerk, needs_an_operator
from .clerk import Result as Result
from .items import Item, Outbox, Ready, Stage
from .parcels import Attempt, State
from .ways import way_named


def send(
    workspace: Workspace, messages: Sequence[Ready], attempt: Attempt, *, queue: bool = False, once: bool = False
) -> Iterator[Result]:
    """Puts them all in the outbox, and tries each in turn.

    With `queue`, one that fails waits for another try. With `once`, one that has gone already is left out.
    """
    clerk = Clerk(workspace)
    with suppress(Ics209Error):
        settle(workspace)
    with ExitStack() as claims:
        admitted = [clerk.take(ready, claims, attempt, queue=queue, once=once) for ready in messages]
        for ready, item in zip(messages, admitted, strict=True):
            if item is None:
                yield Result(ready.item, State.SENT, "It has gone already, or another program is sending it.")
            else:
                yield from clerk.deliver(item, ready.parcel, attempt)


def add(workspace: Workspace, ready: Ready, stage: Stage = Stage.WAITING, words: str = "") -> Item:
    """Puts it in the outbox without trying it."""
    with ExitStack() as claims:
        item = ready.item._replace(stage=stage, words=words, keeps_trying=True)
        admitted = Clerk(workspace).admit(item, ready.parcel, claims, once=False)
    assert admitted
    return admitted


def send_waiting(
    workspace: Workspace, attempt: Attempt, *, only_due: bool = False, only: Sequence[str] | None = None
) -> Iterator[Result]:
    """Tries what waits, the oldest first. With `only_due`, not what was tried a moment ago. `only` holds tokens."""
    clerk = Clerk(workspace)
    settle(workspace)
    yield from replace_revised(workspace)
    down: dict[str, Result] = {}  # by way
    for listed in clerk.outbox.items():
        if attempt.stop.is_set():
            return
        if not _waits(listed, workspace, only_due) or (only is not None and listed.token not in only):
            continue
        with clerk.outbox.claim(listed.token) as is_ours:
            item = clerk.outbox.item(listed.token) if is_ours else None
            if item is None or not _waits(item, workspace, only_due):
                continue
            if cause := why_it_cannot_go(workspace, item, attempt):
                if not item.tries:  # so that the board shows it as waiting
                    clerk.outbox.update(item._replace(words=cause, tries=1))
                yield Result(item, State.QUEUED, f"{cause} {WAITS}", WrongPassword(cause))
            elif (earlier := down.get(item.about.via)) and earlier.error:
                yield clerk.failed(item, earlier.error)
            else:
                for result in clerk.deliver(item, None, attempt):
                    if isinstance(result.error, Unreachable | WrongPassword):
                        down[item.about.via] = result
                    yield result


def _waits(item: Item, workspace: Workspace, only_due: bool) -> bool:
    return item.stage is Stage.WAITING and item.keeps_trying and (not only_due or _is_due(item, workspace))


def due_items(workspace: Workspace, attempt: Attempt) -> list[Item]:
    """Those whose time for another try has come, and that this user has the means to send."""
    due = [item for item in status.current_items(workspace) if _waits(item, workspace, only_due=True)]
    return [item for item in due if not why_it_cannot_go(workspace, item, attempt)]


def _is_due(item: Item, workspace: Workspace) -> bool:
    if needs_an_operator(workspace, item):
        return False
    pause = item.next_try - workspace.now().timestamp()
    return not 0 < pause <= PAUSE_AFTER_WRONG_PASSWORD  # a longer one means that the clock has gone back


def why_it_cannot_go(workspace: Workspace, item: Item, attempt: Attempt) -> str:
    """What this user lacks to send an item, which may be another's; "" if nothing."""
    settings = workspace.settings
    try:
        way = way_named(item.about.via)
        way.refuse_unless_set_up(settings)
        if way.account and accounts.server(settings, way.account) is None:
            return f"No {way.account.upper()} server is set."
        if way.account and not attempt.password and accounts.must_ask_password(settings, way.account):
            return f"It needs the {way.account.upper()} password."
    except Ics209Error as error:
        return str(error)
    return ""


def retry(workspace: Workspace, token: str, attempt: Attempt) -> Iterator[Result]:
    """Sends one item because the user has asked, even if it may have gone."""
    clerk = Clerk(workspace)
    settle(workspace)
    with ExitStack() as claims:
        item = clerk.claimed(token, claims)
        if cause := item.words if not item.checksum else why_it_cannot_go(workspace, item, attempt):
            raise Ics209Error(cause)
        item = clerk.outbox.update(item._replace(stage=Stage.WAITING, keeps_trying=True, tries=0, next_try=0))
        if successor := clerk.successor_of(item, claims):
            item = successor
        if clerk.outbox.item(item.token):
            yield from clerk.deliver(item, None, attempt)


def cancel(workspace: Workspace, token: str) -> str:
    """Says what was done."""
    clerk = Clerk(workspace)
    with ExitStack() as claims:
        item = clerk.claimed(token, claims)
        if item.checksum:
            clerk.log(item, Event.CANCELLED, "Cancelled.")
        clerk.outbox.remove(item)
    return f"Cancelled: {item.description}."


def named(workspace: Workspace, identifier: str) -> Item:
    wanted = identifier.strip().upper()
    found = [item for item in status.current_items(workspace) if wanted in (item.id, item.token)]
    if not found:
        raise Ics209Error(f"The outbox has no item {identifier!r}. `ics209 outbox` lists them.")
    return found[0]


def settle(workspace: Workspace) -> None:
    """Logs how the items stand that a program had in hand when it ended."""
    clerk = Clerk(workspace)
    for listed in clerk.outbox.items():
        if not listed.is_in_hand:
            continue
        with clerk.outbox.claim(listed.token) as is_ours:
            item = clerk.outbox.item(listed.token) if is_ours else None
            if item is None or not item.is_in_hand:
                continue
            if abandoned := status.as_abandoned(workspace, item):
                clerk.failed(item, (MayHaveGone if abandoned.stage is Stage.UNSURE else Undeliverable)(abandoned.words))
            else:
                clerk.outbox.remove(item)


def replace_revised(workspace: Workspace) -> list[Result]:
    """Puts each report's latest revision in place of an earlier copy that waits."""
    clerk = Clerk(workspace)
    results = []
    for listed in clerk.outbox.items():
        if listed.stage is not Stage.WAITING or clerk.later_copy(listed) is None:
            continue
        with ExitStack() as claims:
            item = clerk.outbox.item(listed.token) if claims.enter_context(clerk.outbox.claim(listed.token)) else None
            if item is None or item.stage is not Stage.WAITING:
                continue
            try:
                if (successor := clerk.successor_of(item, claims)) and successor.checksum:
                    words = f"It takes the place of report {item.about.report} in the outbox."
                    results.append(Result(successor, State.QUEUED, words))
            except Ics209Error as error:
                results.append(
                    clerk.failed(item, Undeliverable(f"It was revised, and the revision cannot go. {error}"))
                )
    return results


def drop_confirmed(workspace: Workspace, incident: Incident, report: str) -> None:
    """Removes what had failed, or was asked for, once all its recipients are known to have that report."""
    outbox = Outbox(workspace.library.root)
    known = status.deliveries(sent_log.entries_with(incident, "report", report))
    have_it = {delivery.address for delivery in known if delivery.state is State.RECEIVED}
    for item in status.items_of(status.current_items(workspace), incident, report):
        if (
            item.is_report
            and item.stage not in (Stage.WAITING, Stage.SENDING)
            and have_it.issuperset(item.about.addresses)
        ):
            with outbox.claim(item.token) as is_ours:
                if is_ours:
                    outbox.remove(item)
