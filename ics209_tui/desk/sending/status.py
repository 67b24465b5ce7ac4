"""How each report stands with each of its recipients, from the log and the outbox."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from ...errors import Ics209Error
from ...store import recipients, sent_log
from ...store.incidents.incident import Incident
from ...store.incidents.index import IncidentRow
from ...store.incidents.names import Filed
from ...store.recipients import Recipient
from ...store.sent_log import Event, Purpose, Sent
from ..workspace import Workspace
from .items import Item, Outbox, Stage
from .parcels import State
from .ways import WAYS

UNCONFIRMED_AFTER = timedelta(hours=1)
_UNCONFIRMED_UNTIL = timedelta(days=7)  # by then it is history, and no longer news
_ENDED_LATE = "It may have gone: the program ended while sending it. Ask the recipient before you send it again."
_ENDED_EARLY = "The program ended before it went."
_WORST_FIRST = list(State)
_STATE_AFTER: dict[str, State] = {
    Event.QUEUED: State.NOT_SENT,  # it is queued only for as long as the outbox has it
    Event.WRITTEN: State.NOT_SENT,
    Event.REPLACED: State.NOT_SENT,
    Event.FAILED: State.FAILED,
    Event.UNSURE: State.FAILED,
    Event.BOUNCED: State.FAILED,
    Event.SENT: State.SENT,
    Event.RECEIVED: State.RECEIVED,
    Event.CONFIRMED: State.RECEIVED,
}
_STATE_AT = {
    Stage.WAITING: State.QUEUED,
    Stage.SENDING: State.QUEUED,
    Stage.FAILED: State.FAILED,
    Stage.UNSURE: State.FAILED,
}


class Delivery(NamedTuple):
    """One report and one recipient."""

    address: str
    name: str = ""
    via: str = ""
    state: State = State.NOT_SENT
    words: str = ""  # the last that is known
    time: datetime | None = None  # of that
    may_have_gone: bool = False
    replies: tuple[str, ...] = ()
    item: Item | None = None  # what the outbox holds for it

    @property
    def whom(self) -> str:
        return self.name or self.address or "someone unnamed"

    @property
    def is_file(self) -> bool:
        """Nobody confirms a file, so it is done once it is saved."""
        return is_local(self.via)

    @property
    def went_unanswered(self) -> bool:
        """Was it put on the air, and no receipt heard?"""
        return self.state is State.SENT and self.via in WAYS and WAYS[self.via].is_answered_at_once

    def is_unconfirmed(self, now: datetime) -> bool:
        """Did it go over an hour ago, or on the air, with no word since?"""
        if self.state is not State.SENT or self.is_file or self.replies or self.time is None:
            return False
        age = now - self.time
        return (self.went_unanswered or age >= UNCONFIRMED_AFTER) and age < _UNCONFIRMED_UNTIL

    def details(self, workspace: Workspace) -> list[str]:
        """What is known besides the state, a line each."""
        when = f"{workspace.time_of(self.time.timestamp())}: " if self.time else ""
        lines = [when + self.words] if self.words else []
        if self.item and self.item.words and self.item.words != self.words:
            lines.append(f"In the outbox ({self.item.stage}): {self.item.words}")
        return lines + [f'Reply: "{reply}"' for reply in self.replies]

    def spelled(self, now: datetime) -> str:
        """The state, a little more exactly."""
        if self.may_have_gone:
            return "may have gone"
        if self.is_unconfirmed(now):
            return "sent, not confirmed"
        if self.state is State.SENT and self.is_file:
            return "saved"
        return "sent, replied" if self.state is State.SENT and self.replies else str(self.state)


def is_local(via: str) -> bool:
    return via in WAYS and WAYS[via].is_local


def address_key(address: str) -> str:
    """One spelling for a recipient, whichever way a message went or came."""
    return address.lower().removeprefix("smtp:").removesuffix("@winlink.org")


def keys_of(via: str, to: str, format: str) -> tuple[str, ...]:
    """Whom a message is for, as the log tells recipients apart. One folder may take several formats."""
    way = WAYS[via]
    if way.is_local:
        return (f"{to} ({format})",)
    return tuple(dict.fromkeys(address_key(address) for address in way.carrier.addresses(to)))


def _after(delivery: Delivery, entry: Sent) -> Delivery:
    if entry.event == Event.REPLY:
        return delivery._replace(replies=(*delivery.replies, entry.result))
    state = _STATE_AFTER.get(entry.event)
    if state is None or delivery.state is State.RECEIVED:
        return delivery
    is_news_of_another_try = state is not State.RECEIVED and entry.event not in (Event.SENT, Event.BOUNCED)
    if is_news_of_another_try and delivery.state is State.SENT:
        return delivery
    may_have_gone = entry.event == Event.UNSURE or (delivery.may_have_gone and is_news_of_another_try)
    return delivery._replace(
        name=entry.name or delivery.name,
        via=entry.via or delivery.via,
        state=State.FAILED if may_have_gone else state,
        words=entry.result,
        time=entry.time,
        may_have_gone=may_have_gone,
    )


def _with_item(delivery: Delivery, item: Item) -> Delivery:
    if item.stage is Stage.OFFERED or delivery.state in (State.SENT, State.RECEIVED):
        return delivery._replace(item=item)
    return delivery._replace(
        name=item.about.name or delivery.name,
        via=item.about.via,
        state=_STATE_AT[item.stage],
        words=item.words,
        time=None,
        may_have_gone=item.stage is Stage.UNSURE,
        item=item,
    )


def deliveries(entries: Iterable[Sent], items: Iterable[Item] = (), usual: Iterable[Recipient] = ()) -> list[Delivery]:
    """Of one report, given its own entries and items. `usual` are those to whom it is owed."""
    found: dict[str, Delivery] = {}
    first_at = ""
    for entry in entries:
        if entry.purpose != Purpose.REPORT or entry.event == Event.COPIED:
            continue
        first_at = first_at or entry.at
        for address in entry.addresses:
            known = found.get(address)
            if entry.event == Event.CANCELLED:
                if known and known.state not in (State.SENT, State.RECEIVED):
                    del found[address]
            elif known or entry.event in _STATE_AFTER:
                found[address] = _after(known or Delivery(address), entry)
    for item in items:
        for address in item.about.addresses if item.is_report else ():
            found[address] = _with_item(found.get(address, Delivery(address)), item)
    for recipient in usual:
        if not first_at or recipient.added <= first_at:
            for address in keys_for(recipient):
                found.setdefault(address, Delivery(address, recipient.name, recipient.via))
    return list(found.values())


def keys_for(recipient: Recipient) -> tuple[str, ...]:
    """Those of a usual recipient. One whose way or address is wrong is still owed the report."""
    if recipient.via in WAYS:
        with suppress(Ics209Error):
            return keys_of(recipient.via, recipient.to, recipient.format)
    return (recipient.to,)


def worst_of(all_of_them: Sequence[Delivery]) -> Delivery | None:
    """The worst off. A saved file counts only where nobody else does."""
    counted = [one for one in all_of_them if not (one.is_file and one.state is State.SENT)] or all_of_them
    return min(counted, key=lambda one: (_WORST_FIRST.index(one.state), bool(one.replies)), default=None)


def usual_for(workspace: Workspace, incident: Incident | None) -> list[Recipient]:
    """The data folder's, and then the incident's own."""
    return recipients.read(workspace.library.root) + (recipients.read(incident.folder) if incident else [])


def latest_own(incident: Incident) -> Filed | None:
    return max((filed for filed in incident.filed() if not filed.received), default=None)


def current_items(workspace: Workspace) -> list[Item]:
    """What is in the outbox, with each item that a killed program left there as it truly stands. It changes nothing."""
    outbox = Outbox(workspace.library.root)
    found = []
    for listed in outbox.items():
        item: Item | None = listed
        if listed.is_in_hand:
            with suppress(Ics209Error), outbox.claim(listed.token) as is_abandoned:  # one who may only read cannot tell
                item = outbox.item(listed.token)
                if is_abandoned and item and item.is_in_hand:
                    item = as_abandoned(workspace, item)
        found += [item] if item else []
    return found


def as_abandoned(workspace: Workspace, item: Item) -> Item | None:
    """How an item stands whose program ended while it had it in hand. None if the log says that it went."""
    with suppress(Ics209Error):
        incident = workspace.library.incident(item.incident) if item.incident else None
        for entry in sent_log.entries_with(incident, "token", item.token) if incident else ():
            if entry.event in (Event.SENT, Event.RECEIVED, Event.WRITTEN) and entry.addresses == item.about.addresses:
                return None
    if item.stage is Stage.SENDING:
        return item._replace(stage=Stage.UNSURE, words=_ENDED_LATE)
    return item._replace(stage=Stage.FAILED, words=_ENDED_EARLY)


def items_of(items: Iterable[Item], incident: Incident, report: str) -> list[Item]:
    homes = (incident.id, *incident.parts)
    return [item for item in items if item.incident in homes and item.about.report == report]


def deliveries_of(workspace: Workspace, incident: Incident, report: str) -> list[Delivery]:
    """`report` is as the log names it. Only our latest is owed to the usual recipients."""
    items = items_of(current_items(workspace), incident, report)
    latest = latest_own(incident)
    usual = usual_for(workspace, incident) if latest and latest.label == report else []
    return deliveries(sent_log.entries_with(incident, "report", report), items, usual)


class MissedCorrection(NamedTuple):
    """A recipient was sent a report, and may not have the revision that corrects it."""

    report: str  # the revision, as 2r1
    recipient: Delivery

    @property
    def sentence(self) -> str:
        return f"{self.recipient.whom} may lack the correction {self.report}. Send it too, from the history."


def missed_corrections(incident: Incident, items: Sequence[Item], *, before: int) -> list[MissedCorrection]:
    """Of our reports before that number. No later report carries them, and the far end's changes rest on them."""
    copies: dict[int, list[Filed]] = {}
    for filed in sorted(incident.filed()):
        if not filed.received and filed.sequence < before:
            copies.setdefault(filed.sequence, []).append(filed)

    def deliveries_for(filed: Filed) -> list[Delivery]:
        entries = sent_log.entries_with(incident, "report", filed.label)
        return deliveries(entries, items_of(items, incident, filed.label))

    missed = []
    for *older, correction in copies.values():
        misled = {one.address: one for filed in older for one in deliveries_for(filed) if _may_have_it(one)}
        for one in deliveries_for(correction) if misled else ():
            if one.state in (State.QUEUED, State.SENT, State.RECEIVED) and not one.went_unanswered:
                misled.pop(one.address, None)
        missed += [MissedCorrection(correction.label, one) for one in misled.values()]
    return missed


def _may_have_it(delivery: Delivery) -> bool:
    return delivery.state in (State.SENT, State.RECEIVED) or delivery.may_have_gone


class Progress(NamedTuple):
    """How far one of our reports has come."""

    report: str  # as 2, or 2r1
    deliveries: list[Delivery]
    damage: str = ""  # why the log or the recipients could not be read
    missed: Sequence[MissedCorrection] = ()  # of earlier reports; only a `Tracker` looks for them

    @property
    def state(self) -> State:
        """That of its worst-off recipient."""
        worst = worst_of(self.deliveries)
        return worst.state if worst else State.NOT_SENT

    def unconfirmed(self, now: datetime) -> list[Delivery]:
        return [delivery for delivery in self.deliveries if delivery.is_unconfirmed(now)]

    def sentence(self, now: datetime) -> str:
        """Such as "Report 2: queued (N0BBB); received (State EOC)."."""
        by_state: dict[str, list[str]] = {}
        for delivery in sorted(self.deliveries, key=lambda one: _WORST_FIRST.index(one.state)):
            by_state.setdefault(delivery.spelled(now), []).append(delivery.whom)
        clauses = [f"{state} ({', '.join(names)})" for state, names in by_state.items()] or ["not sent"]
        return f"Report {self.report}: {'; '.join(clauses)}. {self.damage}".strip()

    def lines(self, now: datetime) -> list[str]:
        """That sentence, and each recipient's last reply."""
        replies = [f'{one.whom} replied: "{one.replies[-1]}"' for one in self.deliveries if one.replies]
        return [self.sentence(now), *replies]

    def word(self, now: datetime) -> str:
        """For a narrow column. It is in capitals if someone should look."""
        if self.state is State.FAILED:
            return "FAILED"
        return "UNCONFIRMED" if self.state is State.SENT and self.unconfirmed(now) else str(self.state)


def progress_of(workspace: Workspace, incident: Incident, filed: Filed) -> Progress:
    """Of any report of ours."""
    try:
        return Progress(filed.label, deliveries_of(workspace, incident, filed.label))
    except Ics209Error as error:
        return Progress(filed.label, [], damage=str(error))


class Tracker:
    """For a list of incidents. One with no report of ours costs nothing, and the others are read when they change."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._items: list[Item] = []
        self._usual: list[Recipient] = []
        self._damage = ""
        self._known: dict[str, tuple[object, Progress | None]] = {}
        self.refresh()

    def refresh(self) -> bool:
        """Looks at the outbox and the usual recipients again. True if they have changed."""
        before = (self._items, self._usual, self._damage)
        self._damage = ""
        try:
            self._items = current_items(self._workspace)
            self._usual = recipients.read(self._workspace.library.root)
        except Ics209Error as error:
            self._damage = str(error)
        if before == (self._items, self._usual, self._damage):
            return False
        self._known.clear()
        return True

    def of(self, row: IncidentRow) -> Progress | None:
        """None if no report of it was submitted here."""
        if not row.is_ours:
            return None
        try:
            status = os.stat(f"{self._workspace.library.root}/incidents/{row.id}")
        except OSError:
            return None
        signature = (status.st_mtime_ns, row)  # every file in it is replaced whole, which changes the folder's time
        if row.id not in self._known or self._known[row.id][0] != signature:
            self._known[row.id] = (signature, self._read(self._workspace.library.incident(row.id)))
        return self._known[row.id][1]

    def _read(self, incident: Incident) -> Progress | None:
        own = [filed for filed in incident.filed() if not filed.received]
        if not own:
            return None
        latest = max(own)
        was_revised = any(filed.revision for filed in own)
        items = items_of(self._items, incident, latest.label)
        try:
            entries = sent_log.entries_with(incident, "report", latest.label)
            usual = self._usual + recipients.read(incident.folder)
            missed = missed_corrections(incident, self._items, before=latest.sequence) if was_revised else []
        except Ics209Error as error:
            return Progress(latest.label, deliveries([], items), damage=str(error))
        return Progress(latest.label, deliveries(entries, items, usual), self._damage, missed)

    def alerts(self) -> list[str]:
        """A line on what in the outbox needs someone, and one on what waits."""
        needy = [item for item in self._items if item.stage in (Stage.FAILED, Stage.UNSURE, Stage.OFFERED)]
        waiting = [item for item in self._items if item.stage is Stage.WAITING and item.tries]
        lines = []
        for items in filter(None, (needy, waiting)):
            stages = Counter(item.stage.upper() for item in items)
            counts = ", ".join(f"{count} {stage}" for stage, count in stages.items())
            lines.append(f'In the outbox (^O, then "outbox"), {counts}: {items[-1].description}.')
        return lines


def last_typed_address(incident: Incident, via: str) -> str:
    """Where the incident's reports last went that way, to offer again; "" if nowhere.

    One that bounced is passed over. So is a usual recipient, who may not be meant to have every block.
    """
    try:
        entries = sent_log.entries_with(incident, "via", via)
    except Ics209Error:
        return ""
    passed_over: set[str] = set()
    for entry in reversed(entries):
        is_report = entry.purpose == Purpose.REPORT and entry.event in (Event.SENT, Event.QUEUED, Event.WRITTEN)
        if entry.name or entry.event in (Event.BOUNCED, Event.FAILED, Event.CANCELLED):
            passed_over.update(entry.addresses)
        elif is_report and passed_over.isdisjoint(entry.addresses):
            return entry.to
    return ""
