"""Sending through the outbox, so that each message goes once, or is shown as not having gone.

An item is on disk before its first try, is marked just before the step after which it may have gone, and is removed
only once the log has its outcome. So wherever a program is killed, the next one can tell what to do.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import NamedTuple

from ...errors import Ics209Error
from ...links.servers import MayHaveGone, PartlyRefused, Undeliverable, Unreachable, WrongPassword
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.incidents.names import Filed
from ...store.sent_log import Event, Sent
from .. import accounts
from ..workspace import Workspace
from . import status
from .entries import DRAFT, RECEIVED, has_all_parts, has_only_changes, is_our_own
from .items import Item, Outbox, Ready, Stage
from .parcels import Attempt, Outcome, Parcel, State
from .preparing import prepare_again
from .ways import Way, way_named

_FIRST_PAUSE = 5.0  # seconds before the second try. Each later pause is twice as long.
_LONGEST_PAUSE = 120.0
_PAUSE_AFTER_WRONG_PASSWORD = 600.0  # trying it often would have the account locked
_PATIENCE = 1.0  # seconds to wait for an item at which another program is only looking
_EVENTS = {State.SENT: Event.SENT, State.RECEIVED: Event.RECEIVED, State.NOT_SENT: Event.WRITTEN}
_WAITS = "It waits in the outbox."
_ENDED_LATE = "It may have gone: the program ended while sending it. Ask the recipient before you send it again."
_ENDED_EARLY = "The program ended before it went."


class Result(NamedTuple):
    """What came of one message."""

    item: Item
    state: State
    words: str
    error: Ics209Error | None = None

    @property
    def sentence(self) -> str:
        """With what it was, for where that is not plain."""
        return f"{self.item.description}: {self.words}"


def send(
    workspace: Workspace, messages: Sequence[Ready], attempt: Attempt, *, queue: bool = False, once: bool = False
) -> Iterator[Result]:
    """Puts them all in the outbox, and tries each in turn.

    With `queue`, one that fails waits for another try. With `once`, one that has gone already is left out.
    """
    clerk = _Clerk(workspace)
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
        admitted = _Clerk(workspace).admit(item, ready.parcel, claims, once=False)
    assert admitted
    return admitted


def send_waiting(
    workspace: Workspace, attempt: Attempt, *, only_due: bool = False, only: Sequence[str] | None = None
) -> Iterator[Result]:
    """Tries what waits, the oldest first. With `only_due`, not what was tried a moment ago. `only` holds tokens."""
    clerk = _Clerk(workspace)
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
                yield Result(item, State.QUEUED, f"{cause} {_WAITS}", WrongPassword(cause))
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
    pause = item.next_try - workspace.now().timestamp()
    return not 0 < pause <= _PAUSE_AFTER_WRONG_PASSWORD  # a longer one means that the clock has gone back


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
    clerk = _Clerk(workspace)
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
    clerk = _Clerk(workspace)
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
    """Deals with the items that a program had in hand when it ended."""
    clerk = _Clerk(workspace)
    for listed in filter(status.is_in_hand, clerk.outbox.items()):
        with clerk.outbox.claim(listed.token) as is_ours:
            item = clerk.outbox.item(listed.token) if is_ours else None
            if item is None or not status.is_in_hand(item):
                continue
            if clerk.was_logged_as_gone(item):
                clerk.outbox.remove(item)
            elif item.stage is Stage.SENDING:
                clerk.failed(item, MayHaveGone(_ENDED_LATE))
            else:
                clerk.failed(item, Ics209Error(_ENDED_EARLY))


def replace_revised(workspace: Workspace) -> list[Result]:
    """Puts each report's latest revision in place of an earlier copy that waits."""
    clerk = _Clerk(workspace)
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
        if item.is_report and item.stage is not Stage.WAITING and have_it.issuperset(item.about.addresses):
            with outbox.claim(item.token) as is_ours:
                if is_ours:
                    outbox.remove(item)


def _rank(about: Sent) -> tuple[int, bool]:
    """Of the copies of one report, a later one has the greater."""
    return int(about.reference.rpartition(".")[2]), not about.report.endswith(DRAFT)


def _replaces(new: Item, old: Item) -> bool:
    """Is `new` all of the same report, or of a later revision, going the same way to the same people?"""
    if not (new.is_report and old.is_report and old.checksum and new.about.via == old.about.via):
        return False
    if new.about.reference.rpartition(".")[0] != old.about.reference.rpartition(".")[0]:
        return False
    if new.about.report.endswith(RECEIVED) != old.about.report.endswith(RECEIVED):
        return False
    if not set(new.about.addresses).issuperset(old.about.addresses) or _rank(new.about) < _rank(old.about):
        return False
    if new.stage is not Stage.WAITING:  # a request or a bounce takes the place only of its like
        return new.stage is old.stage
    return has_all_parts(new.about) or old.stage is Stage.OFFERED


class _Clerk:
    """Keeps the outbox and the logs in step. Every item that it is given has been claimed."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.outbox = Outbox(workspace.library.root)

    def incident(self, item: Item) -> Incident | None:
        return self.workspace.library.incident(item.incident) if item.incident else None

    def log(self, item: Item, event: Event, words: str) -> str:
        """Gives the words, with more if they could not be logged. That must not make a message that went a failure."""
        try:
            if incident := self.incident(item):
                sent_log.record(incident, item.about._replace(event=event, result=words), self.workspace.now())
        except Ics209Error as error:
            return f"{words} It could not be logged. {error}"
        return words

    def entries(self, item: Item) -> list[Sent]:
        incident = self.incident(item)
        try:
            return sent_log.entries_with(incident, "report", item.about.report) if incident else []
        except Ics209Error:
            return []

    def was_logged_as_gone(self, item: Item) -> bool:
        outcomes = [entry for entry in self.entries(item) if entry.event in _EVENTS.values()]
        return any((entry.token, entry.addresses) == (item.token, item.about.addresses) for entry in outcomes)

    def claimed(self, token: str, claims: ExitStack) -> Item:
        if not claims.enter_context(self.outbox.claim(token, patience=_PATIENCE)):
            raise Ics209Error("It is being sent just now.")
        item = self.outbox.item(token)
        if item is None:
            raise Ics209Error("It has left the outbox meanwhile.")
        return item

    # Coming in

    def take(self, ready: Ready, claims: ExitStack, attempt: Attempt, *, queue: bool, once: bool) -> Item | None:
        """One that need not wait is sent even if the outbox cannot hold it. It then has no checksum."""
        item = ready.item._replace(keeps_trying=queue)
        if attempt.output or not (queue or item.incident):
            return item._replace(keeps_trying=False)
        try:
            return self.admit(item, ready.parcel, claims, once=once)
        except Ics209Error:
            if queue:
                raise
            return item

    def admit(self, item: Item, parcel: Parcel, claims: ExitStack, *, once: bool) -> Item | None:
        """Adds it in place of those that it replaces, and claims it. None if `once`, and it has gone already."""
        with self.outbox.alone(), ExitStack() as others:
            self.outbox.clear_leftovers()
            replaced = []
            for listed in self.outbox.items():
                if _replaces(item, listed):
                    is_ours = others.enter_context(self.outbox.claim(listed.token))
                    old = self.outbox.item(listed.token) if is_ours else listed
                    has_perhaps_gone = old and (not is_ours or old.stage in (Stage.SENDING, Stage.UNSURE))
                    if once and has_perhaps_gone and listed.about.report == item.about.report:
                        return None
                    replaced += [old] if old and is_ours else []
            if once and self._has_gone(item):
                return None
            claims.enter_context(self.outbox.claim(item.token, patience=_PATIENCE))
            item = self.outbox.add(item._replace(created=time.time()), parcel)
            for old in replaced:
                self._remove_replaced(old, item)
        return item

    def _has_gone(self, item: Item) -> bool:
        known = status.deliveries(self.entries(item))
        gone = {one.address for one in known if one.state in (State.SENT, State.RECEIVED) or one.may_have_gone}
        return not item.about.report.endswith(DRAFT) and gone.issuperset(item.about.addresses)

    def _remove_replaced(self, old: Item, new: Item) -> None:
        if old.about.report != new.about.report:
            self.log(old, Event.REPLACED, f"Report {new.about.report} took its place in the outbox.")
        self.outbox.remove(old)

    def later_copy(self, item: Item) -> Filed | None:
        incident = self.incident(item)
        if not (incident and item.is_report and item.checksum) or item.about.report.endswith(RECEIVED):
            return None
        filed = incident.own_copy(int(item.about.reference.split(".")[1]))
        return filed if filed and (filed.revision, True) > _rank(item.about) else None

    def successor_of(self, item: Item, claims: ExitStack) -> Item | None:
        """If its report has been revised, takes it out of the outbox, and gives the revision for the same recipient."""
        incident, filed = self.incident(item), self.later_copy(item)
        if not (incident and filed):
            return None
        ready = prepare_again(self.workspace, incident, item.about, filed=filed, parts="")
        new = ready.item._replace(keeps_trying=True, words=item.words, tries=min(item.tries, 1))
        new = self.admit(new, ready.parcel, claims, once=True) or new
        self._remove_replaced(item, new)
        return new

    # Going out

    def deliver(self, item: Item, parcel: Parcel | None, attempt: Attempt) -> Iterator[Result]:
        """One try, and a second with the whole report if the far end cannot use the changes."""

        def committing() -> None:
            if item.checksum:
                self.outbox.update(item._replace(stage=Stage.SENDING))

        try:
            outcome = self._hand_over(way_named(item.about.via), item, parcel, replace(attempt, committing=committing))
        except Ics209Error as error:
            yield self.failed(item, error)
            return
        words = self.log(item, _EVENTS[outcome.state], outcome.words)
        if item.checksum:
            with suppress(Ics209Error):  # the log says that it went, so `settle` will remove it
                self.outbox.remove(item)
        yield Result(item, outcome.state, words)
        incident = self.incident(item)
        if outcome.wants_whole and incident and has_only_changes(item.about) and is_our_own(item.about):
            whole = prepare_again(self.workspace, incident, item.about, parts="", is_whole=True)
            yield from send(self.workspace, [whole], attempt, queue=item.keeps_trying)

    def _hand_over(self, way: Way, item: Item, parcel: Parcel | None, attempt: Attempt) -> Outcome:
        if way.can_be_stopped and attempt.stop.is_set():
            return Outcome(State.NOT_SENT, "Stopped before it began.")
        try:
            parcel = parcel or self.outbox.parcel(item)
        except Ics209Error as error:
            raise Undeliverable(str(error)) from error
        return way.carrier.deliver(self.workspace, parcel, item.about.to, attempt)

    def failed(self, item: Item, error: Ics209Error) -> Result:
        if isinstance(error, PartlyRefused):
            item = self._for_those_refused(item, error)
        words = str(error)
        is_lasting = isinstance(error, Undeliverable) or (isinstance(error, PartlyRefused) and error.is_lasting)
        if isinstance(error, MayHaveGone):
            stage, event, logged = Stage.UNSURE, Event.UNSURE, words
        elif item.keeps_trying and not is_lasting:
            stage, event, logged = Stage.WAITING, Event.QUEUED, f"{words} {_WAITS}"
        else:
            stage, event, logged = Stage.FAILED, Event.FAILED, f"Failed: {words}"
        pause = min(_FIRST_PAUSE * 2 ** min(item.tries, 10), _LONGEST_PAUSE)
        if isinstance(error, WrongPassword):
            pause = _PAUSE_AFTER_WRONG_PASSWORD
        if stage is not Stage.WAITING or not item.tries:  # a long outage is logged once
            self.log(item, event, logged)
        item = item._replace(
            stage=stage, words=words, tries=item.tries + 1, next_try=self.workspace.now().timestamp() + pause
        )
        if item.checksum:
            with suppress(Ics209Error):  # it then stays as it was, or becomes one that may have gone
                self.outbox.update(item)
        if stage is Stage.WAITING:
            return Result(item, State.QUEUED, logged, error)
        return Result(item, State.FAILED, words, error)

    def _for_those_refused(self, item: Item, error: PartlyRefused) -> Item:
        """Logs that the others have it."""
        refused = tuple(status.address_key(address) for address in error.refused)
        taken = tuple(address for address in item.about.addresses if address not in refused)
        for_the_others = item._replace(about=item.about._replace(to=", ".join(taken), addresses=taken))
        self.log(for_the_others, Event.SENT, f"Sent to {', '.join(taken)}.")
        return item._replace(about=item.about._replace(to=", ".join(error.refused), addresses=refused))
