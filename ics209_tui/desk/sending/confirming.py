"""What comes back for our own reports: receipts, requests, replies, bounces, and a person's word that it arrived."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import ALPHABET, INCIDENT_ID
from ...form.number_lists import name_numbers
from ...links import receipts
from ...links.origins import Bounce, Origin
from ...links.receipts import PartsRequest, Receipt, WholeRequest
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.sent_log import Event, Purpose, Sent
from ...values.kinds import squeeze
from ..workspace import Workspace
from . import outbox, status
from .entries import subject_mark
from .items import Ready, Stage, incident_of
from .preparing import own_copy, prepare_again

_LEFT_HERE = (Event.SENT, Event.UNSURE, Event.WRITTEN, Event.COPIED)  # after these, somebody may have it
_RECENT_SECONDS = 14 * 24 * 60 * 60  # a log that is older is not searched for a subject or a set of parts
_MOST_TOKENS = 10
_MOST_WORDS_BEFORE_SUBJECT = 8
_MOST_REPLIES = 20  # that are logged for one report
_MOST_REQUESTS = 20  # that are acted on in one text
_QUOTED_REPORT = re.compile(rf"ICS209/\w+\s+([{ALPHABET}]{{8}}\.[0-9]{{1,9}}\.[0-9]{{1,9}})")


@dataclass
class Heard:
    """What a text held that bears on our reports."""

    news: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    is_traced: bool = False  # is it a reply to, or a bounce of, a message of ours?
    needs_reading: bool = False  # does it say more than the log keeps?
    quoted: set[str] = field(default_factory=set)  # the reference and the parts' name of the message that it answers
    has_lines: bool = False  # does it hold a receipt or a request?


class _Found(NamedTuple):
    incident: Incident
    entry: Sent


def hear(workspace: Workspace, text: str, origin: Origin) -> Heard:
    """Logs all in a text that answers a message of ours, and offers what it asks for. It never sends anything."""
    listener = _Listener(workspace, origin)
    try:
        listener.hear(text)
    except Ics209Error as error:
        listener.heard.problems.append(str(error))
    return listener.heard


def confirm(workspace: Workspace, incident: Incident, report: str, whom: str, how: str = "phone") -> str:
    """Notes a person's word that a report arrived, and says so. `whom` is a name or an address."""
    whom = squeeze(whom)
    known = status.deliveries_of(workspace, incident, report)
    if not whom:
        known = [one for one in known if not one.is_file]
        if len(known) != 1:
            names = f" It is owed to: {', '.join(one.whom for one in known)}." if known else ""
            raise Ics209Error(f"Say who has confirmed report {report}.{names}")
    else:
        key = status.address_key(whom)
        known = [one for one in known if key in (one.address, one.name.lower())] or [status.Delivery(key, whom)]
    entry = Sent(
        report=report,
        to=", ".join(one.address for one in known) if known[0].via else "",
        name=known[0].name,
        addresses=tuple(one.address for one in known),
        event=Event.CONFIRMED,
        result=f"Confirmed by {how}.",
    )
    sent_log.record(incident, entry, workspace.now())
    outbox.drop_confirmed(workspace, incident, report)
    stranger = "" if known[0].via else " It is not one of the report's recipients."
    return f"Noted: {known[0].whom} has report {report}, confirmed by {how}.{stranger}"


class _Listener:
    def __init__(self, workspace: Workspace, origin: Origin) -> None:
        self.workspace = workspace
        self.origin = origin
        self.sender = status.address_key(origin.address)
        self.heard = Heard()
        self.answered: _Found | None = None  # the message of ours that this one answers

    def hear(self, text: str) -> None:
        origin = self.origin
        self.answered = self._by_token() or self._by_subject() or self._by_quotation(text)
        self.heard.is_traced = self.answered is not None
        if self.answered:
            self.heard.quoted = {self.answered.entry.reference, self.answered.entry.part_set}
        if origin.bounce:
            self._take_bounce(origin.bounce)
            return
        answers = receipts.find_answers(text)
        self.heard.has_lines = bool(answers)
        requests = [answer for answer in answers if not isinstance(answer, Receipt)]
        for answer in answers:
            if isinstance(answer, Receipt):
                self._take_receipt(answer)
        for request in requests[:_MOST_REQUESTS]:
            self._take_request(request)
        if self.answered and not (answers and origin.is_automatic):
            self._take_reply(self.answered)

    # Which of our messages it answers

    def _incident(self, identifier: str) -> Incident:
        return self.workspace.library.incident(identifier)

    def _by_token(self) -> _Found | None:
        for token in self.origin.tokens[:_MOST_TOKENS]:
            if identifier := incident_of(token):
                incident = self._incident(identifier)
                if entries := self._left_here(incident, "token", token):
                    addresses = tuple(dict.fromkeys(one for entry in entries for one in entry.addresses))
                    return _Found(incident, entries[-1]._replace(addresses=addresses))
        return None

    def _left_here(self, incident: Incident, key: str, value: str) -> list[Sent]:
        """The entries of messages that went out, with those that another program may be sending just now."""
        going = [item for item in status.current_items(self.workspace) if item.stage is Stage.SENDING]
        entries = [entry for entry in sent_log.entries_with(incident, key, value) if entry.event in _LEFT_HERE]
        return entries + [item.about for item in going if getattr(item.about, key) == value]

    def _recent(self) -> list[Incident]:
        home = self.workspace.library.root / "incidents"
        found = []
        with suppress(OSError):
            for name in filter(INCIDENT_ID.fullmatch, os.listdir(home)):
                with suppress(OSError):
                    if time.time() - os.stat(f"{home}/{name}/{sent_log.LOG}").st_mtime < _RECENT_SECONDS:
                        found.append(self._incident(name))
        return found

    def _by_subject(self) -> _Found | None:
        """For Winlink, where a reply quotes no Message-ID. It has words such as "Re:" before our subject."""
        before, colon, _ = self.origin.subject.partition(":")
        if self.origin.tokens or not colon or "209" in before or "209" not in self.origin.subject:
            return None
        words = self.origin.subject.replace(":", ": ", 1).split()
        marks = [subject_mark(" ".join(words[start:])) for start in range(1, _MOST_WORDS_BEFORE_SUBJECT)]
        for incident in self._recent():
            for entry in reversed(sent_log.entries_with(incident, "subject_mark", *marks)):
                if entry.event in _LEFT_HERE and self._is_for_sender(entry):
                    return _Found(incident, entry)
        return None

    def _by_quotation(self, text: str) -> _Found | None:
        quoted = _QUOTED_REPORT.search(text) if self.origin.bounce and not self.origin.tokens else None
        if quoted is None:
            return None
        incident = self._incident(quoted[1][:8])
        entries = [entry for entry in self._left_here(incident, "reference", quoted[1]) if self._is_for_sender(entry)]
        return _Found(incident, entries[-1]) if entries else None

    def _is_for_sender(self, entry: Sent) -> bool:
        """Did it go to whoever wrote this or, for a bounce, to someone whom it names?"""
        if bounce := self.origin.bounce:
            named = {status.address_key(address) for address in bounce.addresses}
            return entry.via == self.origin.way and (not named or bool(named & set(entry.addresses)))
        return self.sender in entry.addresses

    def _log(self, found: _Found, event: Event, words: str, addresses: tuple[str, ...]) -> bool:
        """False if the log has that already."""
        incident, about = found
        is_all = set(addresses) == set(about.addresses)
        entry = about._replace(
            event=event, result=words, addresses=addresses, to=", ".join(addresses), name=about.name * is_all
        )
        for earlier in sent_log.entries_with(incident, "report", about.report):
            if (earlier.event, earlier.addresses, earlier.token, earlier.result) == (
                event,
                addresses,
                entry.token,
                words,
            ):
                return False
        sent_log.record(incident, entry, self.workspace.now())
        self.heard.news.append(f"{self._title(incident)}, {entry.heading}. {words}")
        return True

    def _title(self, incident: Incident) -> str:
        with suppress(Ics209Error):
            if last := incident.last():
                return incident.facts(last, brief=True).name
        return f"Incident {incident.id}"

    # Bounces and replies

    def _take_bounce(self, bounce: Bounce) -> None:
        if self.answered is None:
            if self.origin.tokens:
                self.heard.is_traced = True
                self.heard.news.append(f"A mail server says of a mail of ours: {bounce.cause}")
            return
        incident, entry = self.answered
        if not bounce.is_final:
            self.heard.news.append(f"{self._title(incident)}, {entry.heading}. A mail server says: {bounce.cause}")
            return
        named = tuple(address for address in map(status.address_key, bounce.addresses) if address in entry.addresses)
        addresses = named or entry.addresses
        words = f"It bounced: {bounce.cause}"
        if not named and len(addresses) > 1:
            words += " The bounce does not say for which of them."
        if self._log(self.answered, Event.BOUNCED, words, addresses) and entry.purpose == Purpose.REPORT:
            about = entry if addresses == entry.addresses else entry._replace(to=", ".join(addresses), name="")
            with suppress(Ics209Error):  # a draft cannot be composed again, but the log shows that it failed
                outbox.add(self.workspace, prepare_again(self.workspace, incident, about), Stage.FAILED, words)

    def _take_reply(self, found: _Found) -> None:
        incident, entry = found
        words = self.origin.words
        is_reminder = entry.purpose == Purpose.REMINDER
        if self.origin.is_automatic:
            self.heard.news.append(f"An automatic reply from {self.origin.address}: {words or self.origin.subject}")
            return
        replies = [one for one in sent_log.entries_with(incident, "report", entry.report) if one.event == Event.REPLY]
        is_one_too_many = len(replies) >= _MOST_REPLIES
        self.heard.needs_reading = (
            is_reminder or is_one_too_many or words.endswith("...") or not words or entry.purpose == Purpose.ANSWER
        )
        if is_one_too_many:
            return
        if self.sender not in entry.addresses:
            words = f"{self.origin.address} writes: {words}"
        is_theirs = self.sender in entry.addresses or len(entry.addresses) != 1
        if not self._log(
            found, Event.REPLY, words or "It has no words of its own.", (self.sender,) if is_theirs else entry.addresses
        ):
            self.heard.news.append(f"Already noted: a reply from {self.origin.address}.")

    # Receipts

    def _take_receipt(self, receipt: Receipt) -> None:
        incident = self._incident(receipt.reference[:8])
        went = self._left_here(incident, "reference", receipt.reference)
        went = [entry for entry in went if entry.code == receipt.code and entry.purpose == Purpose.REPORT]
        about = went[-1] if went else self._unlogged(incident, receipt)
        if about is None:
            self.heard.problems.append(
                f"A receipt is for report {receipt.reference}, but no report that went from here is that one."
            )
            return
        recipients = {address: entry for entry in went if not status.is_local(entry.via) for address in entry.addresses}
        addresses = self._whose(receipt, list(recipients))
        about = recipients.get(addresses[0], about._replace(name="", via=self.origin.way))
        words = "Its receipt has come."
        if addresses == ("",) and recipients:
            words = "A receipt has come, but it does not say from which recipient."
        if not self._log(_Found(incident, about._replace(token="")), Event.RECEIVED, words, addresses):
            self.heard.news.append(f"Already noted: the receipt for {self._title(incident)}, report {about.report}.")
        outbox.drop_confirmed(self.workspace, incident, about.report)

    def _unlogged(self, incident: Incident, receipt: Receipt) -> Sent | None:
        """For a report of ours that was rendered, and carried by someone else."""
        filed = own_copy(incident, receipt.reference)
        if filed is None or receipts.receipt_for(incident.load(filed))[:2] != receipt[:2]:
            return None
        return Sent(report=filed.label, reference=receipt.reference, code=receipt.code)

    def _whose(self, receipt: Receipt, recipients: list[str]) -> tuple[str, ...]:
        """The recipients that it confirms, by the surest sign there is; else its sender, who may be unknown."""
        if tagged := tuple(address for address in recipients if receipt.is_from(address)):
            return tagged
        if self.sender in recipients:
            return (self.sender,)
        answered = self.answered.entry if self.answered else Sent()
        if answered.reference == receipt.reference and len(answered.addresses) == 1:
            return answered.addresses  # which was an alias of the sender's
        if not self.sender and len(recipients) == 1:
            return (recipients[0],)
        return (self.sender,)

    # Requests

    def _take_request(self, request: WholeRequest | PartsRequest) -> None:
        if isinstance(request, WholeRequest):
            wanted = "the whole report"
            found = self._asked_whole(request)
        else:
            wanted = name_numbers(request.numbers, "part")
            found = self._asked_parts(request)
        if found is None:
            self.heard.problems.append(f'"{request.line}" asks for something that the log here does not show as sent.')
            return
        incident, entry = found
        try:
            ready = self._what_was_asked(found, request)
        except Ics209Error as error:
            self._log(
                found, Event.ASKED, f"It asks for {wanted}, which you must send yourself. {error}", entry.addresses
            )
            return
        about = ready.item.about
        item = outbox.add(self.workspace, ready, Stage.OFFERED, f"{about.whom} asks for {wanted}.")
        self._log(
            _Found(incident, about._replace(token=entry.token)), Event.ASKED, f"It asks for {wanted}.", about.addresses
        )
        self.heard.news.append(f"That is ready in the outbox. To send it: ics209 outbox --retry {item.id}")

    def _likeliest(self, entries: list[Sent]) -> Sent | None:
        """What is sent again goes only where the log shows that something went, whoever asks."""
        entries = [entry for entry in entries if entry.recipe and entry.purpose == Purpose.REPORT]
        theirs = [entry for entry in entries if self.sender in entry.addresses]
        if theirs and len(theirs[-1].addresses) > 1:
            return theirs[-1]._replace(to=self.origin.address, name="", addresses=(self.sender,))
        if self.answered and not theirs:
            theirs = [entry for entry in entries if entry.token == self.answered.entry.token]
        people = [entry for entry in entries if not status.is_local(entry.via)]
        return next(reversed(theirs or people), None)

    def _asked_whole(self, request: WholeRequest) -> _Found | None:
        incident = self._incident(request.reference[:8])
        entry = self._likeliest(sent_log.entries_with(incident, "event", *_LEFT_HERE))
        return _Found(incident, entry) if entry else None

    def _asked_parts(self, request: PartsRequest) -> _Found | None:
        for incident in self._recent():
            if entry := self._likeliest(self._left_here(incident, "part_set", request.set)):
                return _Found(incident, entry)
        return None

    def _what_was_asked(self, found: _Found, request: WholeRequest | PartsRequest) -> Ready:
        incident, entry = found
        if entry.event == Event.COPIED:
            raise Ics209Error(f"It went by the {entry.via}, as {entry.what}.")
        if isinstance(request, PartsRequest):
            return prepare_again(self.workspace, incident, entry, parts=request.line)
        filed = own_copy(incident, request.reference)
        if filed is None:
            raise Ics209Error(f"Report {request.reference} was not submitted here.")
        return prepare_again(self.workspace, incident, entry, filed=filed, parts="", is_whole=True)
