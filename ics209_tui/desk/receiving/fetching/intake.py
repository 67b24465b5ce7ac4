"""One fetch from one source: whose messages are taken, and what is said of each."""

from __future__ import annotations

import re
import shlex
from collections.abc import Generator, Iterator
from datetime import date, timedelta
from pathlib import Path

from ....errors import Ics209Error
from ....links.containers import Arrival
from ....store.files import MAX_BYTES
from ....store.inbox import Inbox
from ....store.incidents.library import default_root
from ....store.tray import DISMISSED, OVERTAKEN, TAKEN_DOWN, Tray, TrayItem, key_of
from ...clashes.advice import compare_advice
from ...workspace import Workspace
from .. import receiver
from ..answers import answer, take_answer
from ..assembling import awaited_parts
from ..awaited import waiting
from ..fetch_notes import About, Note
from ..keeping import tray_item
from ..reception import Reception
from .ledger import Ledger, Place

FIRST_LOOK_BACK = timedelta(days=7)
_WINLINK_DOMAIN = "@winlink.org"
_STRANGER = "its sender is not in fetch_from"


def is_allowed(address: str, senders: tuple[str, ...]) -> bool:
    """Both are in lower case. A call sign and its address at winlink.org are one sender."""
    if not senders:
        return True
    if not address:
        return False
    if "@" not in address:
        address += _WINLINK_DOMAIN
    mailbox, _, domain = address.rpartition("@")
    if re.search(r"[\s<>@]", mailbox):  # a From that could not be read, and that may only end like one of ours
        return False
    return address in senders or f"@{domain}" in senders or address.removesuffix(_WINLINK_DOMAIN) in senders


def _without_others_troubles(arrival: Arrival) -> Arrival:
    """A zip or PDF that cannot be read is none of our business, unless something says that it may be a 209."""
    if arrival.mentions_a_209:
        return arrival
    attachments = [one for one in arrival.attachments if not _is_illegible(one.data)]
    return arrival._replace(problems=(), attachments=tuple(attachments))


def _is_illegible(pdf: bytes) -> bool:
    """Locked, broken, or only pictures."""
    try:
        from ....reports.pdf.fillable.opening import open_pages, words_on

        return all(words_on(page) is None for page in open_pages(pdf))
    except ImportError:  # receiving will say what to install
        return False
    except Ics209Error:
        return True


class Intake:
    def __init__(self, workspace: Workspace, source: str, since: date | None) -> None:
        """`source` is the same at every fetch from that source, and at no other."""
        self._workspace = workspace
        self._senders = workspace.settings.allowed_senders()
        self._has_kept_pieces = False
        self._inbox = Inbox(workspace.library.root)
        self._tray = Tray(workspace.library.root)
        self._source = source
        self.receptions: list[Reception] = []  # only what they accepted and lack, which may be answered
        self.ledger = Ledger(workspace.library.root, source)
        self.is_first = self.ledger.place is None
        self._was_told_how_far_back = since is not None
        senders = workspace.settings["fetch_from"]
        if self.ledger.place:
            self.place = self.ledger.place.widened(since, senders)
        else:
            earliest = since or (workspace.now() - FIRST_LOOK_BACK).date()
            self.place = Place(earliest=earliest.isoformat(), senders=senders)

    def opening_notes(self, name: str, *, too_old: int) -> Iterator[Note]:
        if self.ledger.is_damaged:
            yield Note(About.NEWS, f"{self.ledger.place_path} was damaged, so this counts as a first fetch.")
        if self.is_first and too_old > 0 and not self._was_told_how_far_back:
            yield Note(
                About.NEWS,
                f"A first fetch goes back a week, so what came to {name} before {self.place.earliest_day:%m/%d/%Y} "
                "is left. `ics209 fetch --since 30d` goes further.",
            )

    def allows(self, arrival: Arrival) -> bool:
        return is_allowed(arrival.address, self._senders)

    def take(self, arrival: Arrival, what: str, *, path: Path | None = None) -> Iterator[Note]:
        """Files what is in it. Raises only if it should be tried again, as on a full disk.

        `what` names it in a sentence, and `path` is the file that it was read from.
        """
        try:
            arrival = _without_others_troubles(arrival)
            if not (arrival.attachments or arrival.mentions_a_209):
                yield from self.take_as_answer(arrival)
                return
            if len(arrival.text) > MAX_BYTES:
                raise Ics209Error("It holds a text of over 2 MB, which is the limit.")
            receipt = receiver.receive_arrivals(self._workspace, [arrival], inbox=self._inbox, tray=self._tray)
        except Exception as error:  # anyone can write to a mailbox, and no one mail may block those behind it
            if isinstance(error, OSError) or isinstance(error.__cause__, OSError):
                raise
            yield self.unreadable(arrival, what, error, path=path)
            return
        if receipt.accepted or receipt.lacking:
            self.receptions.append(Reception(accepted=receipt.accepted, lacking=receipt.lacking))
        self._has_kept_pieces |= bool(receipt.pending)
        for news in receipt.news:
            yield Note(About.NEWS, f"{news} From {arrival.sender}." if arrival.sender else news)
        if not (receipt.tray or receipt.is_empty):  # such as a receipt for a report that is not ours
            for problem in [problem for problem in receipt.problems if problem not in receipt.pending]:
                yield Note(About.NEWS, f"{what}: {problem}")
        for clash in receipt.clashes:
            yield Note(About.NEWS, compare_advice(*clash))
        for filed in receipt.paths:
            yield Note(About.FILED, str(filed))
        for item in receipt.tray:
            kept_at = path or self._tray.path(item)
            command = self._receive_command(kept_at) if receipt.damaged else ""
            about = About.NEWS if receipt.accepted and not receipt.problems else About.PROBLEM
            yield self._problem(item, what, kept_at)._replace(about=about, command=command)
            for request in receipt.requests if not receipt.pending else ():
                yield Note(About.WAITING, f"Send back: {request}")
                yield Note(About.REQUEST, request)

    def take_as_answer(self, arrival: Arrival) -> Generator[Note, None, bool]:
        """Logs it if it answers one of our reports, whoever sent it. Returns whether that is all there is to it."""
        taken = take_answer(self._workspace, arrival)
        for line in taken.news + taken.problems:
            yield Note(About.NEWS, line)
        return taken.rest is None

    def _problem(self, item: TrayItem, what: str, path: Path | None) -> Note:
        where = f" It is in {path}" if path else ""
        return Note(About.PROBLEM, f"{what}: {item.why}{where}", tray_key=item.key)

    def _item(self, arrival: Arrival, why: str) -> TrayItem:
        return tray_item(arrival, why, came=self._workspace.now().timestamp())

    def unreadable(self, arrival: Arrival, what: str, error: Exception, *, path: Path | None = None) -> Note:
        cause = str(error) if isinstance(error, Ics209Error) else f"It could not be read ({type(error).__name__})."
        item = self._tray.add(self._item(arrival, cause), arrival.data or arrival.text.encode(errors="replace"))
        return self._problem(item, what, path or self._tray.path(item))

    # What is left where it lies. `mark` is the same for it at every fetch from this source.

    def _key(self, mark: str) -> str:
        return key_of(ascii((self._source, mark)))

    def left(self, envelope: Arrival, mark: str, why: str) -> str:
        """Puts a note of it in the tray, and gives that item's key."""
        item = self._item(envelope, why)._replace(key=self._key(mark))
        return self._tray.add(item, envelope.data).key

    def is_in_tray(self, mark: str) -> bool:
        return self._tray.find(self._key(mark)) is not None

    def is_dealt_with(self, mark: str) -> bool:
        """Has someone dismissed the note of it, or taken its report down?"""
        item = self._tray.find(self._key(mark))
        return item is not None and item.outcome in (DISMISSED, TAKEN_DOWN)

    def was_read(self, mark: str) -> None:
        """It could be read this time, so any note of it is out of date."""
        item = self._tray.find(self._key(mark))
        if item and not item.outcome:
            self._tray.close(item, OVERTAKEN, at=self._workspace.now().timestamp())

    def turned_away(self, envelope: Arrival, mark: str, what: str) -> Iterator[Note]:
        if envelope.mentions_a_209 and not envelope.is_automatic and not self.is_dealt_with(mark):
            key = self.left(
                envelope, mark, f"It is not filed, since {_STRANGER}. Add the sender there to have it read."
            )
            yield Note(About.NEWS, f"{what} is passed over: {_STRANGER}.", tray_key=key)

    def _receive_command(self, path: Path) -> str:
        words = ["ics209", "receive", "--unverified", str(path)]
        root = self._workspace.library.root
        if root != default_root().expanduser().resolve():
            words += ["--data-dir", str(root)]
        return shlex.join(words)

    def closing_notes(self, way: str = "", *, has_terminal: bool = False) -> Iterator[Note]:
        """What is lacking is said only now, since the next message often brings it. Receipts go back by `way`."""
        for line in answer(self._workspace, self.receptions, way, has_terminal=has_terminal) if self.receptions else ():
            yield Note(About.NEWS, line)
        if self._has_kept_pieces:
            for line in waiting(self._workspace):
                yield Note(About.WAITING, line)
            for request in awaited_parts(self._inbox):
                yield Note(About.REQUEST, request)
