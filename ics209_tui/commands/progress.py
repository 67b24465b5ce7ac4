"""A line on standard error that shows how far long work has come. Only a terminal gets it."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

_QUIET_FOR = 1.0  # seconds of work before anything is shown
_REDRAW_EVERY = 0.25  # seconds, which a slow link can bear


class ProgressLine:
    """Call it with what is being done, how much is done, and the total. It wipes itself when that is reached."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._began: float | None = None
        self._last_call = 0.0
        self._last_drawn = 0.0
        self._shown = ""

    def __call__(self, doing: str, done: int, total: int) -> None:
        if threading.current_thread() is not threading.main_thread():
            return
        now = self._clock()
        if done >= total:
            self._last_call = now
            self.wipe()
            return
        is_new_job = done == 0 and now - self._last_call > _QUIET_FOR  # and not the next stage of one
        if self._began is None or is_new_job:
            self._began = now
        self._last_call = now
        if now - self._began >= _QUIET_FOR and now - self._last_drawn >= _REDRAW_EVERY:
            self._last_drawn = now
            self._draw(f"{doing}: {100 * done // total}%")

    def wipe(self) -> None:
        if self._shown:
            self._draw("")

    def _draw(self, line: str) -> None:
        """With spaces and carriage returns alone, which every terminal knows."""
        with suppress(OSError, ValueError):
            if sys.stderr.isatty():
                sys.stderr.write(f"\r{line.ljust(len(self._shown))}\r")
                sys.stderr.flush()
                self._shown = line
