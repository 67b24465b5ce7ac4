"""Answering the reports that a fetch has brought: with a receipt, or a request for what is missing.

As RFC 3834 asks, each answer is marked as automatic, and nothing automatic is answered. So two posts cannot answer
each other for ever. Nor does anyone get more than so many answers in an hour.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import digest
from ...form.report import Report
from ...links import receipts
from ...links.origins import Origin
from ...store.files import make_folder, write_atomic, writing
from ...store.locks import locked
from ...store.sent_log import Purpose, Sent
from ...store.settings import Settings
from .. import accounts
from ..workspace import Workspace
from . import outbox, status
from .entries import RECEIVED, label_of
from .items import Item, Outbox, Ready, new_token
from .parcels import Attempt, Parcel, State

MOST_TO_ONE_ADDRESS = 30  # answers in an hour
MOST_IN_ALL = 300
_HOUR = 60 * 60
_REMEMBERED_FOR = 90 * 24 * _HOUR
_GOT = "Your ICS 209 has arrived, and passed its check."
_MISSING = "Your ICS 209 has come, but cannot be filed until you send what this line asks for."
_CLOSING = "A program wrote this, so it does not mean that a person has read the report."


class Owed(NamedTuple):
    """An answer that a mail has earned."""

    origin: Origin
    line: str
    is_receipt: bool = False
    is_exercise: bool = False
    incident: str = ""  # in whose log it goes
    report: str = ""


def own_addresses(settings: Settings) -> list[str]:
    """Those by which a sender may know this post."""
    found = [settings.raw("call_sign")]
    for typed in (accounts.sender_address(settings), settings["imap_user"]):
        if "@" in typed:
            from ...reports.mail_message import split_list

            found.append(split_list(typed)[0].address)
    return [status.address_key(address) for address in found]


def receipt_line(workspace: Workspace, report: Report) -> str:
    if not report.received:
        raise Ics209Error("That report was not received here, so there is no receipt to give for it.")
    if report.record.unverified:
        raise Ics209Error("That report is UNVERIFIED, so it has no receipt. Ask for it again.")
    return receipts.receipt_for(report, own_addresses(workspace.settings)).line


def owed_for(workspace: Workspace, origin: Origin, report: Report, incident: str) -> Owed:
    label = label_of(report).removesuffix(RECEIVED) + RECEIVED
    return Owed(origin, receipt_line(workspace, report), True, report.exercise, incident, label)


def answer(workspace: Workspace, owed: Iterable[Owed], attempt: Attempt) -> list[str]:
    """Puts the answers in the outbox and tries them, if `receipts` is on. Says what was done."""
    owed = [one for one in owed if one.origin.way and one.origin.return_address]
    if not owed or workspace.settings["receipts"] != "on":
        return []
    news: list[str] = []
    try:
        tokens = _queue(workspace, owed, news)
        for result in outbox.send_waiting(workspace, attempt, only=tokens) if tokens else ():
            news.append(result.sentence if result.state is not State.SENT else f"{result.item.description}: sent.")
    except Ics209Error as error:
        news.append(f"No receipt could be sent. {error}")
    return list(dict.fromkeys(news))


def _queue(workspace: Workspace, owed: list[Owed], news: list[str]) -> list[str]:
    """Gives the tokens of those that were put in the outbox."""
    folder = Outbox(workspace.library.root).folder / "answered"
    now = workspace.now().timestamp()
    tokens = []
    Outbox(workspace.library.root).make()
    with writing(folder):
        make_folder(folder)
        with locked(folder):
            ledger = _Ledger(folder, now)
            for one in owed:
                address = status.address_key(one.origin.return_address)
                if ledger.has_answered(address, one):
                    continue
                if ledger.is_at_limit(address):
                    news.append(f"No more receipts go to {address} in this hour, since the limit has been reached.")
                    continue
                try:
                    ready = _ready(one)
                except Ics209Error:  # its address is none that can be written to
                    continue
                tokens.append(outbox.add(workspace, ready).token)
                ledger.add(address, one)
            ledger.save()
    return tokens


def _ready(owed: Owed) -> Ready:
    origin = owed.origin
    what = "receipt" if owed.is_receipt else "request"
    parcel = Parcel(
        subject=f"Auto: {'EXERCISE ' if owed.is_exercise else ''}ICS 209 {what}",
        parts=(f"{owed.line}\n\n{_GOT if owed.is_receipt else _MISSING}\n{_CLOSING}\n".encode(),),
        stem=f"ics209-{what}",
        token=new_token(owed.incident),
        answers=origin.message_id,
        is_automatic=True,
    )
    about = Sent(
        report=owed.report,
        via=origin.way,
        to=origin.return_address,
        what=what,
        purpose=Purpose.ANSWER,
        addresses=status.keys_of(origin.way, origin.return_address, ""),
        token=parcel.token,
    )
    return Ready(Item(about), parcel)


class _Answered(NamedTuple):
    address: str  # each of these three is a hash
    line: str
    mail: str
    at: float


class _Ledger:
    """What has been answered. Use it under its folder's lock."""

    def __init__(self, folder: Path, now: float) -> None:
        self._path = folder / "answered.json"
        self._now = now
        self._rows: list[_Answered] = []
        with suppress(OSError, ValueError, TypeError, RecursionError):  # at worst, a report is answered twice
            rows = [
                _Answered(str(one), str(line), str(mail), float(at))
                for one, line, mail, at in json.loads(self._path.read_bytes())
            ]
            self._rows = [row for row in rows if now - row.at < _REMEMBERED_FOR]
        self._lately = [row.address for row in self._rows if abs(now - row.at) < _HOUR]

    def _row(self, address: str, owed: Owed) -> _Answered:
        what = owed.line.partition("/")[0].partition(" :")[0]  # without our own addresses, which may change
        return _Answered(digest(address, 8), digest(what, 12), digest(owed.origin.message_id, 8), self._now)

    def has_answered(self, address: str, owed: Owed) -> bool:
        """A report that is sent anew over an hour later is answered anew, since its receipt must have been lost."""
        new = self._row(address, owed)
        earlier = [row for row in self._rows if row[:2] == new[:2]]
        return any(row.mail == new.mail or self._now - row.at < _HOUR for row in earlier)

    def is_at_limit(self, address: str) -> bool:
        return len(self._lately) >= MOST_IN_ALL or self._lately.count(digest(address, 8)) >= MOST_TO_ONE_ADDRESS

    def add(self, address: str, owed: Owed) -> None:
        self._rows.append(self._row(address, owed))
        self._lately.append(self._rows[-1].address)

    def save(self) -> None:
        write_atomic(self._path, json.dumps(self._rows).encode())
