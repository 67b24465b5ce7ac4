"""One fetch from one source: whose messages are taken, and what is said of each."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path

from ....errors import Ics209Error
from ....links.containers import Arrival
from ....links.imap_parts import speaks_of_a_209
from ....reports.naming import is_subject_of_a_report
from ....store.files import MAX_BYTES
from ....store.inbox import Inbox
from ....store.incidents.library import default_root
from ...clashes.advice import compare_advice
from ...workspace import Workspace
from .. import receiver
from ..assembling import awaited_parts
from ..awaited import waiting
from .ledger import Ledger, Place
from .notes import About, Note
from .unseen import Trouble, Unseen

FIRST_LOOK_BACK = timedelta(days=7)
_WINLINK_DOMAIN = "@winlink.org"
_NOT_FOR_FILING = (
    "It has a report's subject, but nothing that can be filed. It may be a summary or Markdown, which are only for "
    "reading. Ask for the report as text."
)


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


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def _without_others_troubles(arrival: Arrival) -> Arrival:
    """A zip or PDF that cannot be read is none of our business, unless something says that it may be a 209."""
    if arrival.text:
        return arrival
    attachments = [one for one in arrival.attachments if speaks_of_a_209(one.name) or not _is_illegible(one.data)]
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
        self._unseen = Unseen(workspace.library.root)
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

    def turned_away(self, what: str) -> Note:
        return Note(About.NEWS, f"{what} is passed over: its sender is not in fetch_from.")

    def take(self, arrival: Arrival, what: str, *, title: str, original: Callable[[], Path]) -> Iterator[Note]:
        """Files what is in it. Raises only if it should be tried again, as on a full disk.

        `what` names it in a sentence, `title` is its subject or file name, and `original` gives a file that holds it.
        """
        try:
            if not speaks_of_a_209(title):
                arrival = _without_others_troubles(arrival)
            if not (arrival.text or arrival.attachments or arrival.problems):
                yield from self._without_a_report(arrival, what, original)
                return
            if len(arrival.text) > MAX_BYTES:
                raise Ics209Error("It holds a text of over 2 MB, which is the limit.")
            receipt = receiver.receive_arrivals(self._workspace, [arrival])
        except Exception as error:  # anyone can write to a mailbox, and no one mail may block those behind it
            if isinstance(error, OSError) or isinstance(error.__cause__, OSError):
                raise
            yield self.unreadable(what, error, original())
            return
        if receipt.is_empty:
            yield from self._without_a_report(arrival, what, original)
            return
        self._has_kept_pieces |= bool(receipt.pending)
        for news in receipt.news:
            yield Note(About.NEWS, f"{news} From {arrival.sender}." if arrival.sender else news)
        for clash in receipt.clashes:
            yield Note(About.NEWS, compare_advice(*clash))
        for path in receipt.paths:
            yield Note(About.FILED, str(path))
        if problems := [problem for problem in receipt.problems if problem not in receipt.pending]:
            path = original()
            words = f"{what}: {' '.join(problems)}"
            if receipt.damaged:
                self._unseen.add(Trouble(words, arrival.text, arrival.sender))
                yield Note(About.PROBLEM, words, damaged=tuple(receipt.damaged), command=self._receive_command(path))
            else:
                yield self.problem(f"{words} It is in {path}")
            for request in receipt.requests if not receipt.pending else ():
                yield Note(About.WAITING, f"Send back: {request}")
                yield Note(About.REQUEST, request)

    def _without_a_report(self, arrival: Arrival, what: str, original: Callable[[], Path]) -> Iterator[Note]:
        """Other mail is none of our business, but whoever sent this believes that the report has come."""
        if is_subject_of_a_report(arrival.subject):
            yield self.problem(f"{what}: {_NOT_FOR_FILING} It is in {original()}")

    def problem(self, words: str) -> Note:
        """With a message that will not be read again. The board is told too."""
        self._unseen.add(Trouble(words))
        return Note(About.PROBLEM, words)

    def _receive_command(self, path: Path) -> str:
        words = ["ics209", "receive", "--unverified", str(path)]
        root = self._workspace.library.root
        if root != default_root().expanduser().resolve():
            words += ["--data-dir", str(root)]
        return shlex.join(words)

    def unreadable(self, what: str, error: Exception, path: Path) -> Note:
        cause = str(error) if isinstance(error, Ics209Error) else f"It could not be read ({type(error).__name__})."
        return self.problem(f"{what}: {cause} It is in {path}")

    def closing_notes(self) -> Iterator[Note]:
        """What is lacking is said only now, since the next message often brings it."""
        if self._has_kept_pieces:
            for line in waiting(self._workspace):
                yield Note(About.WAITING, line)
            for request in awaited_parts(Inbox(self._workspace.library.root)):
                yield Note(About.REQUEST, request)
