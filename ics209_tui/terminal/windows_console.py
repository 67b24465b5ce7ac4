"""A Textual driver for a Windows console. Textual draws, but keys go through our decoder, as they do on Unix.

Textual's own types out any escape sequence that it does not know, and lets the window close with no last save.
"""

from __future__ import annotations

import codecs
import ctypes
import sys
import threading
from asyncio import TimerHandle
from contextlib import suppress
from ctypes import wintypes
from typing import Any

from textual import events
from textual.drivers import win32
from textual.drivers._writer_thread import WriterThread
from textual.drivers.windows_driver import WindowsDriver
from textual.geometry import Size

from .driver import HungUp
from .keys import KeyDecoder
from .sequences import ANSWER, PASTE

assert sys.platform == "win32"

_ENTERING_CODES = "\x1b[?1049h\x1b[?25l\x1b[?2004h"  # the second screen, no cursor, and pastes marked
_KEY_EVENT = 1
_SIZE_EVENT = 4
_RECORDS_A_READ = 1024
_WAKE_AFTER = 100  # milliseconds
_CTRL_C_EVENT = 0
_CLOSING_PATIENCE = 4.5  # seconds; Windows ends the process after 5

# A console that does not send escape sequences gives a key with no character, and its virtual-key code.
_SHIFT = 0x10
_ALT = 0x03
_CTRL = 0x0C
_SPACE = 0x20
_TAB = 0x09
_FINAL_LETTERS = {0x23: "F", 0x24: "H", 0x25: "D", 0x26: "A", 0x27: "C", 0x28: "B"}  # End, Home and the arrows
_NUMBERED_KEYS = {0x21: 5, 0x22: 6, 0x2D: 2, 0x2E: 3}  # PgUp, PgDn, Insert and Delete
_NUMBERED_KEYS |= dict(zip(range(0x70, 0x7C), (11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24), strict=True))  # F1-F12


def _typed(character: str, code: int, held: int) -> str:
    """What a terminal would send for the key. `held` says which of Shift, Alt and Ctrl are down."""
    if code == _TAB and held & _SHIFT:
        return "\x1b[Z"
    if code == _SPACE and held & _CTRL:
        return "\0"
    if character != "\0":
        return character
    modifier = 1 + sum(weight for mask, weight in ((_SHIFT, 1), (_ALT, 2), (_CTRL, 4)) if held & mask)
    if code in _FINAL_LETTERS:
        return "\x1b[" + (f"1;{modifier}" if modifier > 1 else "") + _FINAL_LETTERS[code]
    if code in _NUMBERED_KEYS:
        return f"\x1b[{_NUMBERED_KEYS[code]}" + (f";{modifier}~" if modifier > 1 else "~")
    is_ctrl_space = code == ord("2") and held & _CTRL  # as a console that sends sequences gives it
    return "\0" if is_ctrl_space else ""


class ConsoleDriver(WindowsDriver):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._decoder = KeyDecoder()
        self._utf16 = codecs.getincrementaldecoder("utf-16-le")("replace")  # a read may end inside an emoji
        self._expiry: TimerHandle | None = None
        self._closed = threading.Event()
        self._control_handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(self._on_control)
        win32.KERNEL32.SetConsoleCtrlHandler(self._control_handler, True)

    def start_application_mode(self) -> None:
        self._closed.clear()
        self._restore_console = win32.enable_application_mode()
        self._writer_thread = WriterThread(self._file or sys.stdout)
        self._writer_thread.start()
        self.write(_ENTERING_CODES)
        self.flush()
        self._event_thread = threading.Thread(target=self._read, name="ics209-keys", daemon=True)
        self._event_thread.start()

    def close(self) -> None:
        super().close()
        self._closed.set()

    def _on_control(self, event: int) -> bool:
        """The window is closing, or Ctrl+Break was pressed. The process ends when this returns, so it waits."""
        if self._closed.is_set():  # another program has the console, and its Ctrl+C must not end ours
            return event == _CTRL_C_EVENT and self._app.is_running
        self._app.post_message(HungUp())
        self._closed.wait(_CLOSING_PATIENCE)
        return True

    def _read(self) -> None:
        """On a thread of its own."""
        console = win32.GetStdHandle(win32.STD_INPUT_HANDLE)
        records = (win32.INPUT_RECORD * _RECORDS_A_READ)()
        count = wintypes.DWORD()
        while not self.exit_event.is_set():
            if win32.wait_for_handles([console], _WAKE_AFTER) is None:
                continue
            if not win32.KERNEL32.ReadConsoleInputW(console, ctypes.byref(records), len(records), ctypes.byref(count)):
                self._app.post_message(HungUp())
                return
            typed = "".join(self._take(record) for record in records[: count.value])
            text = self._utf16.decode(typed.encode("utf-16-le", "surrogatepass"))
            if text:
                with suppress(RuntimeError):  # the loop has closed
                    self._loop.call_soon_threadsafe(self._receive, text.encode())

    def _take(self, record: Any) -> str:
        """What the record types. One that gives a new size is passed on."""
        if record.EventType == _SIZE_EVENT:
            buffer = record.Event.WindowBufferSizeEvent.dwSize
            size = Size(buffer.X, buffer.Y)
            self._app.post_message(events.Resize(size, size))
        elif record.EventType == _KEY_EVENT and record.Event.KeyEvent.bKeyDown:
            key = record.Event.KeyEvent
            repeats: int = max(key.wRepeatCount, 1)
            return _typed(key.uChar.UnicodeChar, key.wVirtualKeyCode, key.dwControlKeyState) * repeats
        return ""

    def _receive(self, data: bytes) -> None:
        """`data` is empty when the rest of a key did not come."""
        if self._expiry:
            self._expiry.cancel()
        for key in self._decoder.feed(data) if data else self._decoder.expire():
            if key.name == PASTE:
                self._app.post_message(events.Paste(key.text))
            elif key.name != ANSWER:
                self._app.post_message(events.Key(key.name, key.text or None))
        if patience := self._decoder.patience:
            self._expiry = self._loop.call_later(patience, self._receive, b"")
