"""A Textual driver for slow links. It sends changed cells only, never blocks, and skips frames when behind."""

from __future__ import annotations

import os
import re
import select
import signal
import threading
import time
from asyncio import TimerHandle
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from textual import events
from textual.driver import Driver
from textual.geometry import Size
from textual.message import Message

from . import line
from .keys import KeyDecoder
from .pacing import Pacer
from .painter import Abilities, Painter
from .sequences import ANSWER, PASTE, Key

_FRAME_END = re.compile(r"\x1b\[\d+;\d+H\Z")
# Pastes marked, which a terminal that cannot do it ignores; no wrapping; arrows and keypad not in application mode.
_MODES = b"\x1b[?2004h\x1b[?7l\x1b[?1l\x1b>"
_MODES_UNDONE = b"\x1b[?7h\x1b[?2004l"
_CLEAR_SCREEN = b"\x1b[m\x1b[H\x1b[J"
_TO_SECOND_SCREEN = b"\x1b[?1049h"
_TO_FIRST_SCREEN = b"\x1b[?1049l"
_SET_CLIPBOARD = "\x1b]52;"
_STDOUT = 1
_USUAL_SIZE = Size(80, 24)
_MAX_SIZE = Size(1000, 500)
_ROWS_IN_A_SMALL_FRAME = 4

# Seconds to wait, when leaving the screen, for the terminal to catch up
_LEAVING_PATIENCE = 3.0
_DROPPED_LINE_PATIENCE = 0.3
_SILENT_TERMINAL_PATIENCE = 0.1


class HungUp(Message):
    """The line dropped, or a signal came. It arrives after every key that was typed."""


def terminal_size() -> Size:
    """From the terminal itself: exported COLUMNS and LINES go stale."""
    try:
        width, height = os.get_terminal_size(_STDOUT)
    except OSError:
        width = height = 0
    return Size(
        width=min(width, _MAX_SIZE.width) or _USUAL_SIZE.width,
        height=min(height, _MAX_SIZE.height) or _USUAL_SIZE.height,
    )


def _open_output() -> int:
    """A handle of our own, so that its not blocking cannot leak into the user's shell."""
    try:
        return os.open(os.ttyname(_STDOUT), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        output = os.dup(_STDOUT)
        os.set_blocking(output, False)
        return output


def _event_for(key: Key) -> Message:
    if key.name == PASTE:
        return events.Paste(key.text)
    return events.Key(key.name, key.text or None)


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0)


class SlowLinkDriver(Driver):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        seized = line.seize()
        assert seized
        self._line = seized
        self._abilities = Abilities.detect()
        self._size = terminal_size()
        self._painter = Painter(*self._size, self._abilities)
        self._decoder = KeyDecoder()
        self._expiry: TimerHandle | None = None
        self._unsent = b""
        self._pacer = Pacer()
        self._held_frame: TimerHandle | None = None
        self._on_plain_screen = False
        self._output = _open_output()

    def _entering_codes(self) -> bytes:
        return _TO_SECOND_SCREEN + _MODES if self._abilities.modern else _MODES

    def _leaving_codes(self) -> bytes:
        codes = _CLEAR_SCREEN + _MODES_UNDONE
        return codes + _TO_FIRST_SCREEN if self._abilities.modern else codes

    def start_application_mode(self) -> None:
        self._loop.add_signal_handler(signal.SIGWINCH, self.redraw)
        self._send(self._entering_codes())
        self.redraw()
        self._line.listen(self._on_input)

    def _on_input(self, data: bytes | None) -> None:
        """Called on the line's own thread."""
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._receive, data)

    def _receive(self, data: bytes | None) -> None:
        """`data` is empty when the rest of a key did not come, and None when the line has dropped."""
        if self._expiry:
            self._expiry.cancel()
        self._deliver(self._decoder.feed(data) if data else self._decoder.expire())
        self._decoder.answer_is_due = self._pacer.answers and bool(self._pacer.in_flight)
        if data is None:
            self._app.post_message(HungUp())
        elif patience := self._decoder.patience:
            self._expiry = self._loop.call_later(patience, self._receive, b"")

    def _deliver(self, keys: Iterable[Key]) -> None:
        for key in keys:
            if key.name == ANSWER:
                self._pacer.answered()
                self._paint()
            else:
                self._pacer.typed()
                self._app.post_message(_event_for(key))

    def redraw(self) -> None:
        """After a resize or line noise, nothing on the terminal can be trusted."""
        size = terminal_size()
        if size != self._size:
            self._size = size
            self._painter = Painter(*size, self._abilities)
        self._painter.forget()
        self._app.post_message(events.Resize(size, size))

    def mend(self) -> None:
        """A terminal that was reset, or garbled, has lost its modes too."""
        if not self._on_plain_screen:
            self._send(_MODES)
        self.redraw()

    def write(self, data: str) -> None:
        if _FRAME_END.search(data):
            self._painter.take(data)
            self._paint()
        elif data.startswith(_SET_CLIPBOARD):  # Textual's other mode switches are not wanted
            self._send(data.encode())

    def _paint(self) -> None:
        if self._held_frame:
            self._held_frame.cancel()
        if self._unsent or self._on_plain_screen:
            return
        is_large = self._painter.rows_to_send() > _ROWS_IN_A_SMALL_FRAME
        if wait := self._pacer.wait(is_large):
            self._held_frame = self._loop.call_later(wait, self._paint)
        elif frame := self._painter.frame():
            self._send(self._pacer.sending(frame.encode(errors="replace")))

    def _send(self, data: bytes) -> None:
        self._unsent += data
        try:
            self._write_what_fits()
        except BlockingIOError:
            pass
        except OSError:  # the line has dropped, which the reader reports
            self._unsent = b""
        if self._unsent:
            self._loop.add_writer(self._output, self._on_writable)

    def _write_what_fits(self) -> None:
        written = os.write(self._output, self._unsent)
        self._unsent = self._unsent[written:]

    def _on_writable(self) -> None:
        self._loop.remove_writer(self._output)
        self._send(b"")
        self._paint()

    def show_plain(self, text: str) -> None:
        """Prints on the terminal's ordinary screen, where text can be scrolled and selected, until `resume`."""
        self._on_plain_screen = True
        encoding = "utf-8" if self._abilities.unicode else "ascii"
        self._send(self._leaving_codes() + text.encode(encoding, errors="replace"))

    def resume(self) -> None:
        self._on_plain_screen = False
        self._send(b"\n" + self._entering_codes())
        self.redraw()
        self._paint()

    def disable_input(self) -> None:
        """The line is read until it is closed."""

    def stop_application_mode(self) -> None:
        self._loop.remove_signal_handler(signal.SIGWINCH)
        self._leave_screen()

    def run_program(self, arguments: list[str]) -> int:
        """Gives the terminal to another program until it ends, and returns its exit status."""
        self._leave_screen()
        self._pacer.in_flight.clear()
        self._line.listen(self._on_input)
        try:
            return self._line.lend_to(arguments)
        finally:
            self.resume()
            if self._line.dropped:
                self._on_input(None)

    def _leave_screen(self) -> None:
        self._on_plain_screen = True
        self._send(self._leaving_codes())
        self._loop.remove_writer(self._output)
        patience = _DROPPED_LINE_PATIENCE if self._line.dropped else _LEAVING_PATIENCE
        deadline = time.monotonic() + patience
        self._drain(deadline)
        self._await_answers(deadline)

    def _drain(self, deadline: float) -> None:
        with suppress(OSError):
            while self._unsent:
                _, writable, _ = select.select([], [self._output], [], _seconds_until(deadline))
                if not writable:
                    return
                self._write_what_fits()

    def _await_answers(self, deadline: float) -> None:
        """An answer that came after the program had ended would be typed into the shell, or into an editor."""
        owed = len(self._pacer.in_flight)
        heard = threading.Semaphore(0)

        def count_answers(data: bytes | None) -> None:
            answers = owed if data is None else sum(key.name == ANSWER for key in self._decoder.feed(data))
            if answers:
                heard.release(answers)

        self._line.listen(count_answers)
        if self._line.dropped:
            return
        if not self._pacer.answers:
            deadline = min(deadline, time.monotonic() + _SILENT_TERMINAL_PATIENCE)
        for _ in range(owed):
            heard.acquire(timeout=_seconds_until(deadline))

    def close(self) -> None:
        with suppress(OSError):
            os.set_blocking(self._output, True)
