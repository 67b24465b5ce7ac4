"""One item's way through the outbox: coming in, going out, and what the log says of each step.

An item is on disk before its first try, is marked just before the step after which it may have gone, and is removed
only once the log has its outcome. So wherever a program is killed, the next one can tell what to do.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import NamedTuple

from ...errors import Ics209Error
from ...links.servers import MayHaveGone, PartlyRefused, Undeliverable, WrongPassword
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.incidents.names import Filed
from ...store.sent_log import Event, Sent
from ..workspace import Workspace
from . import status
from .entries import DRAFT, RECEIVED, has_all_parts, has_only_changes, is_our_own
from .items import Item, Outbox, Ready, Stage
from .parcels import Attempt, Outcome, Parcel, State
from .preparing import prepare_again
from .ways import WAYS, Way, way_named

_FIRST_PAUSE = 5.0  # seconds before the second try. Each later pause is twice as long.
_LONGEST_PAUSE = 120.0
PAUSE_AFTER_WRONG_PASSWORD = 600.0  # trying it often would have the account locked
_PATIENCE = 1.0  # seconds to wait for an item at which another program is only looking
_EVENTS = {State.SENT: Event.SENT, State.RECEIVED: Event.RECEIVED, State.NOT_SENT: Event.WRITTEN}
WAITS = "It waits in the outbox."


def needs_an_operator(workspace: Workspace, item: Item) -> bool:
    """A transmitter that keys up by itself is the licensee's choice, which `radio_replies` records."""
    way = WAYS.get(item.about.via)
    return way is not None and way.can_be_stopped and workspace.settings["radio_replies"] != "on"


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


class Clerk:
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
            with ExitStack() as claims:
                if taken := self.take(whole, claims, attempt, queue=item.keeps_trying, once=False):
                    yield from self.deliver(taken, whole.parcel, attempt)

    def _hand_over(self, way: Way, item: Item, parcel: Parcel | None, attempt: Attempt) -> Outcome:
        if way.can_be_stopped and attempt.stop.is_set():
            return Outcome(State.NOT_SENT, "Stopped before it began.")
        try:
            parcel = parcel or self.outbox.parcel(item)
        except Ics209Error as error:
            raise Undeliverable(str(error)) from error
        return way.deliver(self.workspace, parcel, item.about.to, attempt)

    def failed(self, item: Item, error: Ics209Error) -> Result:
        if isinstance(error, PartlyRefused):
            item = self._for_those_refused(item, error)
        words = str(error)
        is_lasting = isinstance(error, Undeliverable) or (isinstance(error, PartlyRefused) and error.is_lasting)
        if isinstance(error, MayHaveGone):
            stage, event, logged = Stage.UNSURE, Event.UNSURE, words
        elif item.keeps_trying and not is_lasting:
            stage, event, logged = Stage.WAITING, Event.QUEUED, f"{words} {WAITS}"
            if needs_an_operator(self.workspace, item):
                logged += " Send it from there: with radio_replies off, nothing is transmitted unasked."
        else:
            stage, event, logged = Stage.FAILED, Event.FAILED, f"Failed: {words}"
        pause = min(_FIRST_PAUSE * 2 ** min(item.tries, 10), _LONGEST_PAUSE)
        if isinstance(error, WrongPassword):
            pause = PAUSE_AFTER_WRONG_PASSWORD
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
