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


class HungUp(Message):
    """The line dropped, or a signal came. It arrives after every key that was typed."""


def terminal_size() -> Size:
    """From the terminal itself: exported COLUMNS and LINES go stale."""
    try:
        width, height = os.get_terminal_size(1)
    except OSError:
        width = height = 0
    return Size(min(width, 1000) or 80, min(height, 500) or 24)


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
        try:  # a handle of our own, so that its not blocking cannot leak into the user's shell
            self._out = os.open(os.ttyname(1), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
        except OSError:
            self._out = os.dup(1)
            os.set_blocking(self._out, False)

    @property
    def _entering(self) -> bytes:
        return (b"\x1b[?1049h" if self._abilities.modern else b"") + _MODES

    @property
    def _leaving(self) -> bytes:
        return b"\x1b[m\x1b[H\x1b[J\x1b[?7h\x1b[?2004l" + (b"\x1b[?1049l" if self._abilities.modern else b"")

    def start_application_mode(self) -> None:
        self._loop.add_signal_handler(signal.SIGWINCH, self.redraw)
        self._send(self._entering)
        self.redraw()
        self._line.listen(self._typed)

    def _typed(self, data: bytes | None) -> None:
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._receive, data)

    def _receive(self, data: bytes | None) -> None:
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
                self._app.post_message(
                    events.Paste(key.text) if key.name == PASTE else events.Key(key.name, key.text or None)
                )

    def redraw(self) -> None:
        """After a resize or line noise, nothing on the terminal can be trusted."""
        size = terminal_size()
        if size != self._size:
            self._size, self._painter = size, Painter(*size, self._abilities)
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
        elif data.startswith("\x1b]52;"):  # the clipboard; Textual's other mode switches are not wanted
            self._send(data.encode())

    def _paint(self) -> None:
        if self._held_frame:
            self._held_frame.cancel()
        if self._unsent or self._on_plain_screen:
            return
        if wait := self._pacer.wait(self._painter.rows_to_send() > 4):
            self._held_frame = self._loop.call_later(wait, self._paint)
        elif frame := self._painter.frame():
            self._send(self._pacer.sending(frame.encode(errors="replace")))

    def _send(self, data: bytes) -> None:
        self._unsent += data
        try:
            self._unsent = self._unsent[os.write(self._out, self._unsent) :]
        except BlockingIOError:
            pass
        except OSError:  # the line has dropped, which the reader reports
            self._unsent = b""
        if self._unsent:
            self._loop.add_writer(self._out, self._writable)

    def _writable(self) -> None:
        self._loop.remove_writer(self._out)
        self._send(b"")
        self._paint()

    def show_plain(self, text: str) -> None:
        """Prints on the terminal's ordinary screen, where text can be scrolled and selected, until `resume`."""
        self._on_plain_screen = True
        self._send(self._leaving + text.encode("utf-8" if self._abilities.unicode else "ascii", "replace"))

    def resume(self) -> None:
        self._on_plain_screen = False
        self._send(b"\n" + self._entering)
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
        self._line.listen(self._typed)
        try:
            return self._line.lend_to(arguments)
        finally:
            self.resume()
            if self._line.dropped:
                self._typed(None)

    def _leave_screen(self) -> None:
        self._on_plain_screen = True
        self._send(self._leaving)
        self._loop.remove_writer(self._out)
        deadline = time.monotonic() + (0.3 if self._line.dropped else 3)
        with suppress(OSError):
            while self._unsent and select.select([], [self._out], [], max(deadline - time.monotonic(), 0))[1]:
                self._unsent = self._unsent[os.write(self._out, self._unsent) :]
        self._await_answers(deadline)

    def _await_answers(self, deadline: float) -> None:
        """An answer that came after the program had ended would be typed into the shell, or into an editor."""
        owed, heard = len(self._pacer.in_flight), threading.Semaphore(0)

        def count(data: bytes | None) -> None:
            answers = owed if data is None else sum(key.name == ANSWER for key in self._decoder.feed(data))
            for _ in range(answers):
                heard.release()

        self._line.listen(count)
        deadline = deadline if self._pacer.answers else min(deadline, time.monotonic() + 0.1)
        for _ in range(0 if self._line.dropped else owed):
            heard.acquire(timeout=max(deadline - time.monotonic(), 0))

    def close(self) -> None:
        with suppress(OSError):
            os.set_blocking(self._out, True)
