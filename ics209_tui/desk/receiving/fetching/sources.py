"""The places that the settings name, and fetching from them once or for ever."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from datetime import date
from queue import Empty, SimpleQueue
from typing import Protocol

from ....errors import Ics209Error, SendFailed
from ....store.files import cause_of
from ... import accounts
from ...workspace import Workspace
from .folders import FolderSource, PatSource
from .notes import About, Note

NO_SOURCE = "There is nowhere to fetch from. In the settings, give imap_host or inbox_folder, or turn pat_fetch on."
_INTERRUPTIBLE_WAIT = 0.5  # on Windows, Ctrl+C does not end a wait


class Source(Protocol):
    name: str
    seconds_between_looks: float

    def fetch(self, since: date | None) -> Iterator[Note]:
        """Files what is new. `since` is how far back to go, if the user has said."""


class Holder(Source, Protocol):
    """A source where messages lie until they are fetched."""

    def try_out(self) -> str:
        """Says what is there, and reads none of it. Raises Ics209Error or OSError."""


def places(workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> list[Holder]:
    """The quick ones first. Each has a workspace of its own, so that it may run on another thread."""
    settings = workspace.settings
    settings.allowed_senders()  # a wrong fetch_from is named before anything is read
    found: list[Holder] = []
    if settings["inbox_folder"]:
        found.append(FolderSource(_twin(workspace)))
    if settings["pat_fetch"] == "on":
        found.append(PatSource(_twin(workspace)))
    if server := accounts.server(settings, "imap"):
        from .mailbox import MailboxSource

        found.append(MailboxSource(_twin(workspace), server, typed_password=typed_password, has_terminal=has_terminal))
    return found


def sources(workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> list[Source]:
    """What one fetch reads. Raises if there is nothing."""
    found: list[Source] = [*places(workspace, typed_password=typed_password, has_terminal=has_terminal)]
    if not found:
        raise Ics209Error(NO_SOURCE)
    return found


def _twin(workspace: Workspace) -> Workspace:
    twin = Workspace(workspace.library.root, kiosk=workspace.library.kiosk, clock=workspace.now)
    twin.settings = workspace.settings
    return twin


def fetch_once(source: Source, since: date | None = None) -> Iterator[Note]:
    """A failure ends it with a note, so that the other sources still get their turn."""
    try:
        yield from source.fetch(since)
    except Ics209Error as error:
        yield Note(About.FAILURE, str(error))
    except OSError as error:
        yield Note(About.FAILURE, f"Cannot fetch from {source.name}: {cause_of(error)}.")


def watch(all_sources: list[Source], since: date | None = None, *, every: float | None = None) -> Iterator[Note]:
    """Goes on until it is closed. Each source has a thread, so that a server that stalls holds up no other."""
    outbox: SimpleQueue[Note | Exception] = SimpleQueue()
    stop = threading.Event()
    for source in all_sources:
        watcher = _Watcher(source, since, every or source.seconds_between_looks, outbox)
        threading.Thread(target=watcher.run, args=[stop], name="ics209-watch", daemon=True).start()
    try:
        while True:
            try:
                item = outbox.get(timeout=_INTERRUPTIBLE_WAIT)
            except Empty:
                continue
            if isinstance(item, Exception):
                raise item
            yield item
    finally:
        stop.set()


class _Watcher:
    def __init__(self, source: Source, since: date | None, pause: float, outbox: SimpleQueue[Note | Exception]) -> None:
        self._source = source
        self._since = since
        self._pause = pause
        self._outbox = outbox
        self._failures: set[str] = set()  # of the last look
        self._has_ever_worked = False

    def run(self, stop: threading.Event) -> None:
        try:
            while not stop.wait(self._look()):
                pass
        except Exception as error:  # raised again where the user sees it
            self._outbox.put(error)

    def _look(self) -> float:
        """Returns the seconds until the next. A failure is said once, and so is its end."""
        failures = set()
        pause = self._pause
        for note in fetch_once(self._source, self._since):
            pause = max(pause, note.pause)
            if note.about is About.WRONG_PASSWORD and not self._has_ever_worked:
                raise SendFailed(note.text)
            if not note.is_failure:
                self._outbox.put(note)
                continue
            failures.add(note.text)
            if note.text not in self._failures:
                self._outbox.put(note._replace(text=f"{note.text} It will be tried again."))
        if not failures:
            self._has_ever_worked = True
            if self._failures:
                self._outbox.put(Note(About.NEWS, f"Fetching from {self._source.name} works again."))
        self._failures = failures
        return pause
