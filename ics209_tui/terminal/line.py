"""The terminal line: raw mode, and every byte typed, from before Textual is imported until the line drops."""

from __future__ import annotations

import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

if sys.platform != "win32":
    import termios


def unusable() -> str:
    """Why no screen can be shown here; "" if one can."""
    advice = "The commands check, render, submit, send, receive and list need no screen."
    if not (os.isatty(0) and os.isatty(1)):
        return f"This needs a terminal; over SSH, log in with ssh -t. {advice}"
    if sys.platform != "win32" and os.environ.get("TERM", "") in ("", "dumb", "unknown"):
        return f"TERM is {os.environ.get('TERM') or 'not set'}, which cannot move the cursor. Set TERM=vt100. {advice}"
    return ""


class Line:
    """Reads on a thread of its own, so that nothing typed waits in the kernel, where a hang-up would discard it."""

    def __init__(self) -> None:
        self.dropped = 0  # the signal that ended it
        self._lock = threading.Lock()
        self._early: list[bytes | None] = []
        self._listener: Callable[[bytes | None], None] = self._early.append
        self._saved = termios.tcgetattr(0)
        self._raw = raw = termios.tcgetattr(0)
        raw[0] &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP)
        raw[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
        raw[6][termios.VMIN], raw[6][termios.VTIME] = 1, 0
        termios.tcsetattr(0, termios.TCSANOW, raw)
        self._woken, self._wake = os.pipe()
        self._closed = self._lent = False
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
            signal.signal(number, self._on_signal)
        self._start_reading()

    def _start_reading(self) -> None:
        self._thread = threading.Thread(target=self._read, name="ics209-keys", daemon=True)
        self._thread.start()

    def _on_signal(self, number: int, _frame: object) -> None:
        if self._lent and number in (signal.SIGINT, signal.SIGQUIT):  # typed at the other program
            return
        self.dropped = self.dropped or number
        os.write(self._wake, b".")

    def _read(self) -> None:
        with suppress(OSError):
            while not self._closed and 0 in select.select([0, self._woken], [], [])[0] and (data := os.read(0, 65536)):
                with self._lock:
                    self._listener(data)
        if not self._closed and not self._lent:
            self.dropped = self.dropped or signal.SIGHUP
            with self._lock:
                self._listener(None)

    def listen(self, listener: Callable[[bytes | None], None]) -> None:
        """The listener gets all that has been typed, in order, and then None if the line drops."""
        with self._lock:
            self._listener = listener
            for data in self._early:
                listener(data)
            self._early.clear()

    def lend_to(self, arguments: list[str]) -> int:
        """Runs a program on the line, in the modes that it had at first, and returns its exit status."""
        import subprocess

        self._lent = True
        os.write(self._wake, b".")
        self._thread.join()
        os.read(self._woken, 1)
        try:
            with suppress(termios.error):
                termios.tcsetattr(0, termios.TCSANOW, self._saved)
            program = subprocess.Popen(arguments)
            while program.poll() is None and not self.dropped:
                with suppress(subprocess.TimeoutExpired):
                    program.wait(0.1)
            program.send_signal(signal.SIGHUP)  # only if it outlives the line
            with suppress(subprocess.TimeoutExpired):
                return program.wait(2)
            return -signal.SIGHUP
        finally:
            with suppress(termios.error):
                termios.tcsetattr(0, termios.TCSANOW, self._raw)
            self._lent = False
            self._start_reading()

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            os.write(self._wake, b".")
            self._thread.join(1)
            with suppress(termios.error):
                termios.tcsetattr(0, termios.TCSANOW, self._saved)
                termios.tcflush(0, termios.TCIFLUSH)  # keys meant for a form must not reach a shell


_line: Line | None = None


def seize() -> Line | None:
    """None on Windows, where Textual's own driver has the terminal."""
    global _line
    if _line is None and sys.platform != "win32":
        _line = Line()
    return _line


def release() -> None:
    global _line
    if _line:
        _line.close()
        _line = None
