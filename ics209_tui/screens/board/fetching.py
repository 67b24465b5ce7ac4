"""Fetching from the board, and listening on a radio. Both run on other threads, and never take a key or a screen."""

from __future__ import annotations

import threading
import time
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...desk.receiving.fetch_notes import About, Note
from ...desk.workspace import Workspace
from ...errors import Ics209Error
from ...form.findings import plural
from ...store.tray import Tray, TrayItem
from ...widgets.canvas import paragraph
from ...widgets.dialogs import password_prompt
from ..keys import Command, in_menu
from ..pager import PagerScreen

if TYPE_CHECKING:
    from ...desk.receiving.fetching.watching import Watch
    from .screen import BoardScreen

_SECONDS_BETWEEN_LOOKS = 2.0


class _Fetcher:
    def __init__(self, workspace: Workspace) -> None:
        self._job: Future[list[Note]] | None = None
        self._password = ""
        self._was_refused = False
        self._unread = ""  # what was too long for the board's foot
        self._put_in_tray = ""  # the key of the first item among the unread
        self._tray = Tray(workspace.library.root)
        self.in_tray: list[TrayItem] = []
        self._next_look = 0.0
        self._radios: dict[str, Watch] = {}  # by the radio's name

    def on_key(self, board: BoardScreen) -> None:
        from ...desk import accounts

        if self._unread:
            self._show_details(board)
        elif board.workspace.is_demo:  # which is refused, so no password is asked for
            self._start(board, "")
        elif self._job:
            board.say("Still fetching. Carry on meanwhile.")
        elif not self._password and (self._was_refused or accounts.must_ask_password(board.workspace.settings, "imap")):
            board.ask(password_prompt("imap", partial(self._start, board)))
        else:
            self._start(board, self._password)

    def _show_details(self, board: BoardScreen) -> None:
        accept = ("open the tray", partial(open_tray, board, self._put_in_tray)) if self._put_in_tray else None
        board.host.open(PagerScreen(board.host, "Fetched", partial(paragraph, self._unread), accept))
        self._unread = ""

    def look_around(self, board: BoardScreen) -> bool:
        """Follows the settings for radios, and looks in the tray. True if what is in it has changed."""
        if time.monotonic() < self._next_look:
            return False
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        self._follow_radios(board.workspace)
        before = self.in_tray
        self.in_tray = self._tray.waiting()
        return self.in_tray != before

    def _follow_radios(self, workspace: Workspace) -> None:
        from ...desk import radios

        kinds = {kind.name: kind for kind in radios.set_up(workspace.settings) if not workspace.is_demo}
        for name in self._radios.keys() - kinds.keys():
            self._radios.pop(name).stop()
        for name in kinds.keys() - self._radios.keys():
            from ...desk.receiving.fetching.sources import radio_source
            from ...desk.receiving.fetching.watching import Watch

            self._radios[name] = Watch([radio_source(workspace, kinds[name])])

    def stop_listening(self) -> None:
        while self._radios:
            self._radios.popitem()[1].stop()

    def tell_what_was_heard(self, board: BoardScreen) -> bool:
        """What comes while a form or a question is open is told afterwards."""
        notes = [] if board.dialog else [note for watch in self._radios.values() for note in watch.notes()]
        if notes:
            self._say(board, notes, by_radio=True)
        return bool(notes)

    def look_soon(self) -> None:
        self._next_look = 0.0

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
            self._was_refused = board.workspace.settings["imap_auth"] != "oauth"  # nobody can type a token
        self._say(board, notes)
        return True

    def _say(self, board: BoardScreen, notes: list[Note], *, by_radio: bool = False) -> None:
        filed = sum(note.about is About.FILED for note in notes)
        troubles = [note for note in notes if note.is_failure or note.about in (About.PROBLEM, About.WAITING)]
        lines = [note.text for note in notes if not note.is_for_scripts]
        if not filed and not troubles and not by_radio:
            lines.insert(0, "No new report.")
        text = "\n".join(lines)
        tray_key = next((note.tray_key for note in notes if note.tray_key), "")
        if tray_key or not board.fits_in_foot(text):
            self._put_in_tray = (self._unread and self._put_in_tray) or tray_key
            self._unread = f"{self._unread}\n{text}".strip()
            text = f"Filed {plural(filed, 'report')}"
            if troubles:
                text += f", with {plural(len(troubles), 'problem')}"
            text += ". F7 shows the details."
        board.say(text, "warning" if troubles else "strong")
        board.reload()
        self.look_soon()


def _fetch(workspace: Workspace, password: str, job: Future[list[Note]]) -> None:
    try:
        from ...desk.receiving.fetching.sources import fetch_once, sources

        job.set_result([note for source in sources(workspace, typed_password=password) for note in fetch_once(source)])
    except Exception as error:  # raised again on the screen's thread
        job.set_exception(error)


_FETCHERS: WeakKeyDictionary[Workspace, _Fetcher] = WeakKeyDictionary()


def _fetcher(board: BoardScreen) -> _Fetcher:
    """The board is made anew after each draft, so a fetch and its password are kept with the workspace."""
    if board.workspace not in _FETCHERS:
        _FETCHERS[board.workspace] = _Fetcher(board.workspace)
    return _FETCHERS[board.workspace]


def fetch(board: BoardScreen) -> None:
    _fetcher(board).on_key(board)


def tell_outcome(board: BoardScreen) -> bool:
    """Call often. True when a fetch has just ended, here or elsewhere, with something to say."""
    fetcher = _fetcher(board)
    return any([fetcher.tell_outcome(board), fetcher.tell_what_was_heard(board), fetcher.look_around(board)])


def stop_listening(workspace: Workspace) -> None:
    """Call it when the program ends, so that no radio is left transmitting."""
    if fetcher := _FETCHERS.get(workspace):
        fetcher.stop_listening()


def open_tray(board: BoardScreen, key: str = "") -> None:
    from .tray import TrayScreen

    board.host.open(TrayScreen(board, key))
    _fetcher(board).look_soon()  # which is when the board is next on top


def folder_commands(board: BoardScreen) -> list[Command]:
    return [in_menu("Tray: mails and files about a 209 that wait for you", partial(open_tray, board))]


def tray_lines(board: BoardScreen) -> list[str]:
    """For the board's foot."""
    items = _fetcher(board).in_tray
    if not items:
        return []
    what = plural(len(items), "message") if len(items) > 1 else items[0].title or items[0].origin
    return [f'In the tray (^O, then "tray"): {what}']
