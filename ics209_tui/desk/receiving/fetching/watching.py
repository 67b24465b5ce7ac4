"""Fetching for ever. Each source has a thread, so that a server that stalls holds up no other."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from datetime import date
from queue import Empty, SimpleQueue

from ....errors import SendFailed
from ..fetch_notes import About, Note
from .sources import Source, fetch_once

_INTERRUPTIBLE_WAIT = 0.5  # on Windows, Ctrl+C does not end a wait
_LISTENS = 1.0  # a source with a shorter pause than this waits inside each look, and must never be left for longer
_PARTING_PATIENCE = 2.0  # seconds for a radio to stop transmitting, and to keep what it has heard


class Watch:
    """It runs from the moment that it is made. `every` is the pause between looks, if the user has given one."""

    def __init__(self, sources: list[Source], since: date | None = None, *, every: float | None = None) -> None:
        self._said: SimpleQueue[Note | Exception] = SimpleQueue()
        self._stop = threading.Event()
        self._threads: dict[threading.Thread, Source] = {}
        for source in sources:
            usual = source.seconds_between_looks
            watcher = _Watcher(source, since, every if every and usual >= _LISTENS else usual, self._said)
            thread = threading.Thread(target=watcher.run, args=[self._stop], name="ics209-watch", daemon=True)
            self._threads[thread] = source
            thread.start()

    def notes(self, *, wait: float = 0.0) -> Iterator[Note]:
        """Those that have come, waiting so many seconds for each. Raises what ended a source's thread."""
        while True:
            try:
                item = self._said.get(timeout=wait)
            except Empty:
                return
            if isinstance(item, Exception):
                raise item
            yield item

    def for_ever(self) -> Iterator[Note]:
        try:
            while True:
                yield from self.notes(wait=_INTERRUPTIBLE_WAIT)
        finally:
            self.stop()

    def stop(self) -> None:
        """It waits a moment only for the sources that have something to end."""
        self._stop.set()
        deadline = time.monotonic() + _PARTING_PATIENCE
        for thread, source in self._threads.items():
            if stop := getattr(source, "stop", None):
                stop()
            if stop or hasattr(source, "close"):
                thread.join(max(deadline - time.monotonic(), 0))


class _Watcher:
    def __init__(self, source: Source, since: date | None, pause: float, said: SimpleQueue[Note | Exception]) -> None:
        self._source = source
        self._since = since
        self._pause = pause
        self._said = said
        self._failures: set[str] = set()  # of the last look
        self._has_ever_worked = False

    def run(self, stop: threading.Event) -> None:
        try:
            while not stop.wait(self._look()):
                pass
            if close := getattr(self._source, "close", None):
                close()
        except Exception as error:  # raised again where the user sees it
            self._said.put(error)

    def _look(self) -> float:
        """Returns the seconds until the next. A failure is said once, and so is its end."""
        failures = set()
        pause = self._pause
        for note in fetch_once(self._source, self._since):
            pause = max(pause, note.pause)
            if note.about is About.WRONG_PASSWORD and not self._has_ever_worked:
                raise SendFailed(note.text)
            if not note.is_failure:
                self._said.put(note)
                continue
            failures.add(note.text)
            if note.text not in self._failures:
                self._said.put(note._replace(text=f"{note.text} It will be tried again."))
        if not failures:
            self._has_ever_worked = True
            if self._failures:
                self._said.put(Note(About.NEWS, f"Fetching from {self._source.name} works again."))
        self._failures = failures
        return max(pause, _LISTENS) if failures and self._source.seconds_between_looks < _LISTENS else pause
