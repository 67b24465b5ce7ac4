"""Fetching from the board. It runs on another thread, and never takes a key or opens a screen by itself."""

from __future__ import annotations

import threading
import time
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...desk.receiving.fetching.notes import About, Note
from ...desk.receiving.fetching.unseen import Unseen
from ...desk.workspace import Workspace
from ...errors import Ics209Error
from ...form.findings import plural
from ...widgets.canvas import paragraph
from ...widgets.dialogs import Prompt
from ..pager import PagerScreen

if TYPE_CHECKING:
    from ...desk.receiving.receiver import Legible
    from .screen import BoardScreen

_SECONDS_BETWEEN_LOOKS = 2.0


class _Fetcher:
    def __init__(self) -> None:
        self._job: Future[list[Note]] | None = None
        self._password = ""
        self._was_refused = False
        self._unread = ""  # what was too long for the board's foot
        self._damaged: list[Legible] = []
        self._problems: list[str] = []  # those among the unread
        self.unseen_count = 0  # of the messages that other fetches could not file
        self._next_look = 0.0

    def on_key(self, board: BoardScreen) -> None:
        from ...desk import accounts

        if self._unread:
            self._show_details(board)
        elif self.unseen_count:
            self._show_unseen(board)
        elif self._job:
            board.say("Still fetching. Carry on meanwhile.")
        elif not self._password and (self._was_refused or accounts.must_ask_password(board.workspace.settings, "imap")):
            board.ask(Prompt("IMAP password (not stored):", partial(self._start, board), secret=True))
        else:
            self._start(board, self._password)

    def _show_details(self, board: BoardScreen) -> None:
        _show(board, self._unread, self._damaged)
        self._mark_as_seen(board)

    def _mark_as_seen(self, board: BoardScreen) -> None:
        for words in self._problems:
            Unseen(board.library.root).forget(words)
        self._unread = ""
        self._damaged = []
        self._problems = []

    def _show_unseen(self, board: BoardScreen) -> None:
        from ...desk.receiving.receiver import receive_arrivals
        from ...links.containers import Arrival

        unseen = Unseen(board.library.root)
        trouble = unseen.take_next()
        self.unseen_count = unseen.count()
        if trouble is None:
            board.say("Someone else has seen to that.")
            return
        arrival = Arrival(trouble.text, trouble.sender)
        _show(board, trouble.words, receive_arrivals(board.workspace, [arrival], filing=False).damaged)

    def look_for_unseen(self, board: BoardScreen) -> bool:
        """True if their number has changed. What the board's own fetch has to say comes first."""
        if self._job or self._unread or time.monotonic() < self._next_look:
            return False
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        before = self.unseen_count
        self.unseen_count = Unseen(board.library.root).count()
        return self.unseen_count != before

    def _start(self, board: BoardScreen, password: str) -> None:
        self._password = password
        self._was_refused = False
        self._job = Future()
        # A daemon, so that a server that stalls cannot hold up quitting. What is cut short is fetched next time.
        work = partial(_fetch, board.workspace, password, self._job)
        threading.Thread(target=work, name="ics209-fetch", daemon=True).start()
        board.say("Fetching...", "")

    def tell_outcome(self, board: BoardScreen) -> bool:
        if not (self._job and self._job.done()) or board.dialog:
            return False
        job = self._job
        self._job = None
        try:
            notes = job.result()
        except Ics209Error as error:
            board.say(str(error), "error")
            return True
        if any(note.about is About.WRONG_PASSWORD for note in notes):
            self._password = ""
            self._was_refused = True
        self._say(board, notes)
        board.reload()
        return True

    def _say(self, board: BoardScreen, notes: list[Note]) -> None:
        filed = sum(note.about is About.FILED for note in notes)
        troubles = [note for note in notes if note.is_failure or note.about in (About.PROBLEM, About.WAITING)]
        lines = [note.text for note in notes if not note.is_for_scripts]
        if not filed and not troubles:
            lines.insert(0, "No new report.")
        text = "\n".join(lines)
        self._damaged = [legible for note in notes for legible in note.damaged]
        self._problems = [note.text for note in notes if note.about is About.PROBLEM]
        if self._damaged or not board.fits_in_foot(text):
            self._unread = text
            text = f"Filed {plural(filed, 'report')}"
            if troubles:
                text += f", with {plural(len(troubles), 'problem')}"
            text += ". F7 shows the details."
        else:
            self._mark_as_seen(board)
        board.say(text, "warning" if troubles else "strong")


def _show(board: BoardScreen, text: str, damaged: list[Legible]) -> None:
    if damaged:
        from .disputes import offer_damaged

        offer_damaged(board, damaged, text)
    else:
        board.host.open(PagerScreen(board.host, "Fetched", partial(paragraph, text)))


def _fetch(workspace: Workspace, password: str, job: Future[list[Note]]) -> None:
    try:
        from ...desk.receiving.fetching.sources import fetch_once, sources

        job.set_result([note for source in sources(workspace, typed_password=password) for note in fetch_once(source)])
    except Exception as error:  # raised again on the screen's thread
        job.set_exception(error)


_FETCHERS: WeakKeyDictionary[Workspace, _Fetcher] = WeakKeyDictionary()


def _fetcher(board: BoardScreen) -> _Fetcher:
    """The board is made anew after each draft, so a fetch and its password are kept with the workspace."""
    return _FETCHERS.setdefault(board.workspace, _Fetcher())


def fetch(board: BoardScreen) -> None:
    _fetcher(board).on_key(board)


def tell_outcome(board: BoardScreen) -> bool:
    """Call often. True when a fetch has just ended, here or elsewhere, with something to say."""
    fetcher = _fetcher(board)
    return fetcher.tell_outcome(board) or fetcher.look_for_unseen(board)


def unseen_lines(board: BoardScreen) -> list[str]:
    """For the board's foot."""
    count = _fetcher(board).unseen_count
    return [f"A fetch could not file {plural(count, 'message')}. F7 shows why."] if count else []
