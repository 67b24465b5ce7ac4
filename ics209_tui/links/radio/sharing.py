"""One radio, among all the programs that are open on a data folder.

One at a time is connected: a TNC may take only one client, fldigi gives each character only once, and two listeners
would both answer. A listener gives way to a sender, which keeps for it what it overhears meanwhile.
"""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...errors import SendFailed
from ...store.files import make_data_folder, make_folder, permit_like_folder, writing
from .station import Heard

_LONGEST_WAIT = 15 * 60.0  # seconds, for the radio
_TICK = 0.05
_FRESH_FOR = 60.0  # after that, a station no longer listens for an answer
_MOST_OVERHEARD = 1_000_000  # bytes


class _Lock:
    """The kernel holds it, so a killed program leaves none behind."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = FileLock(path, mode=0o660, thread_local=False)

    def try_to_take(self) -> bool:
        if self._lock.is_locked:
            return True
        with writing(self._path.parent):
            make_data_folder(self._path.parent.parent)
            make_folder(self._path.parent)
            try:
                self._lock.acquire(blocking=False)
            except Timeout:
                return False
        return True

    def release(self) -> None:
        self._lock.release(force=True)


class SharedRadio:
    def __init__(self, root: Path, name: str) -> None:
        """`name` is that of the way of sending."""
        folder = root / "radio"
        self._use = _Lock(folder / f"{name}.lock")
        self._wish = _Lock(folder / f"{name}-wanted.lock")
        self._overheard = folder / f"{name}-overheard.jsonl"

    # A sender

    @contextmanager
    def for_sending(self, while_waiting: Callable[[], None]) -> Iterator[None]:
        """Waits its turn. What `while_waiting` raises ends the wait."""
        deadline = time.monotonic() + _LONGEST_WAIT
        try:
            while not (self._wish.try_to_take() and self._use.try_to_take()):
                if time.monotonic() > deadline:
                    raise SendFailed("Another ics209 has been using the radio for 15 minutes.")
                while_waiting()
                time.sleep(_TICK)
            yield
        finally:
            self._use.release()
            self._wish.release()

    def keep_overheard(self, heard: Heard) -> None:
        """A failure here must not stop the sending, and a station that gets no receipt calls again."""
        with suppress(OSError), self._overheard.open("a", encoding="ascii") as file:
            if file.tell() == 0:
                permit_like_folder(self._overheard)
            if file.tell() < _MOST_OVERHEARD:
                file.write(json.dumps([time.time(), *heard]) + "\n")

    # A listener

    def is_wanted(self) -> bool:
        """Is a sender using the radio, or waiting for it?"""
        is_free = self._wish.try_to_take()
        self._wish.release()
        return not is_free

    def take_for_listening(self) -> bool:
        return not self.is_wanted() and self._use.try_to_take()

    def give_up(self) -> None:
        self._use.release()

    def take_overheard(self) -> list[Heard]:
        """What senders have kept since this was last called."""
        try:
            data = self._overheard.read_bytes()
            self._overheard.unlink()
        except OSError:
            return []
        return overheard_in(data, time.time())


def overheard_in(data: bytes, now: float) -> list[Heard]:
    """A line that a killed program cut short is left out."""
    found = []
    for line in data.splitlines():
        with suppress(ValueError, RecursionError):
            match json.loads(line):
                case [float(when), str(text), str(sender), str(to), bool(is_over), bool(is_stale)]:
                    found.append(Heard(text, sender, to, is_over, is_stale or now - when > _FRESH_FOR))
    return found
