"""The terminal line: raw mode, and every byte typed, from before Textual is imported until the line drops."""

from __future__ import annotations

import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

TYPE_CHECKING = False  # importing typing would delay the moment when the terminal is made raw
if TYPE_CHECKING:
    from typing import Any

if sys.platform != "win32":
    import termios

_STDIN = 0
_STDOUT = 1
_READ_SIZE = 65536

Listener = Callable[[bytes | None], None]


def unusable() -> str:
    """Why no screen can be shown here; "" if one can."""
    advice = "The commands check, render, submit, send, receive and list need no screen."
    if not (os.isatty(_STDIN) and os.isatty(_STDOUT)):
        return f"This needs a terminal; over SSH, log in with ssh -t. {advice}"
    if sys.platform != "win32" and os.environ.get("TERM", "") in ("", "dumb", "unknown"):
        return f"TERM is {os.environ.get('TERM') or 'not set'}, which cannot move the cursor. Set TERM=vt100. {advice}"
    return ""


def _raw_modes() -> list[Any]:
    """The terminal's present modes, changed so that every byte arrives at once, as it is, and is not echoed."""
    input_flags, output_flags, control_flags, local_flags, *speeds, characters = termios.tcgetattr(_STDIN)
    input_flags &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP)
    local_flags &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
    characters[termios.VMIN] = 1
    characters[termios.VTIME] = 0
    return [input_flags, output_flags, control_flags, local_flags, *speeds, characters]


class Line:
    """Reads on a thread of its own, so that nothing typed waits in the kernel, where a hang-up would discard it."""

    def __init__(self) -> None:
        self.dropped = 0  # the signal that ended it
        self._lock = threading.Lock()
        self._early: list[bytes | None] = []  # typed before anyone listened
        self._listener: Listener = self._early.append
        self._first_modes = termios.tcgetattr(_STDIN)
        self._raw_modes = _raw_modes()
        termios.tcsetattr(_STDIN, termios.TCSANOW, self._raw_modes)
        self._wake_reader, self._wake_writer = os.pipe()
        self._closed = False
        self._lent = False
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
        self._stop_reading()

    def _stop_reading(self) -> None:
        """Safe in a signal handler. The thread ends once it has read all that was typed."""
        os.write(self._wake_writer, b".")

    def _next_bytes(self) -> bytes:
        """Waits for typing. Empty if the line has ended, or reading is to stop."""
        ready, _, _ = select.select([_STDIN, self._wake_reader], [], [])
        return os.read(_STDIN, _READ_SIZE) if _STDIN in ready else b""

    def _read(self) -> None:
        with suppress(OSError):
            while not self._closed and (data := self._next_bytes()):
                with self._lock:
                    self._listener(data)
        if not self._closed and not self._lent:
            self.dropped = self.dropped or signal.SIGHUP
            with self._lock:
                self._listener(None)

    def listen(self, listener: Listener) -> None:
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
        self._stop_reading()
        self._thread.join()
        os.read(self._wake_reader, 1)
        try:
            with suppress(termios.error):
                termios.tcsetattr(_STDIN, termios.TCSANOW, self._first_modes)
            program = subprocess.Popen(arguments)
            while program.poll() is None and not self.dropped:
                with suppress(subprocess.TimeoutExpired):
                    program.wait(timeout=0.1)
            program.send_signal(signal.SIGHUP)  # only if it outlives the line
            with suppress(subprocess.TimeoutExpired):
                return program.wait(timeout=2)
            return -signal.SIGHUP
        finally:
            with suppress(termios.error):
                termios.tcsetattr(_STDIN, termios.TCSANOW, self._raw_modes)
            self._lent = False
            self._start_reading()

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._stop_reading()
            self._thread.join(timeout=1)
            with suppress(termios.error):
                termios.tcsetattr(_STDIN, termios.TCSANOW, self._first_modes)
                termios.tcflush(_STDIN, termios.TCIFLUSH)  # keys meant for a form must not reach a shell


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
