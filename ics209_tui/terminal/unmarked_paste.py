"""Pastes from a terminal that does not mark them, which arrive as so many keys.

Ctrl+P announces one. On the board none needs announcing: a pasted line end would open a draft, so what hurries in
after Enter is held back until it is plain whether it is a message or typing.
"""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from enum import Enum, auto

from ..store.files import MAX_BYTES
from .sequences import PASTE, Key

PASTE_KEY = "ctrl+p"
MESSAGE = "message"  # a paste that belongs to the board, wherever its first line end has led

_AS_TEXT = {"enter": "\n", "tab": "\t"}
_WAYS_OUT = (PASTE_KEY, "escape", "ctrl+c", "ctrl+q", "f10")
_OPENING = re.compile(r"ICS209/[A-Z][0-9]", re.IGNORECASE)
_CLOSING = re.compile(r"END/\w{8}", re.IGNORECASE)
_PART = re.compile(r"209:\w{4}:[0-9]+/[0-9]")
_SIGN_OF_A_MESSAGE = re.compile(
    rf"{_OPENING.pattern}|{_CLOSING.pattern}|{_PART.pattern}|\[WRAP:beg|(?:\A|\n)(?:Subject|MIME-Version): ",
    re.IGNORECASE,
)
_FIRST_WORDS = ("ICS", "209")
_SIGN_LENGTH = 24
_LEAST_TYPING_GAP = 0.06  # seconds; even 300 bit/s pastes quicker
_KEYS_THAT_PROVE_TYPING = 3

# Seconds with no key, after which...
_TYPING_SHOWS = 0.05
_RUSH_SHOWS = 1.5
_LINES_SHOW = 3.0
_WATCH_ENDS = 30.0
_PASTE_ENDS = 2.0
_HALF_A_MESSAGE_ENDS = 10.0


class _State(Enum):
    IDLE = auto()
    ANNOUNCED = auto()  # by Ctrl+P
    WATCHING = auto()  # after Enter on the board
    IN_MESSAGE = auto()


class UnmarkedPaste:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._state = _State.IDLE
        self._on_board = False
        self._first_line = ""  # the board has had it already
        self._held: list[Key] = []
        self._last_key_at = 0.0
        self._unhurried_keys = 0  # how many keys in a row have come at a typist's pace

    @property
    def is_taking(self) -> bool:
        return self._state in (_State.ANNOUNCED, _State.IN_MESSAGE)

    @property
    def is_unannounced(self) -> bool:
        return self._state in (_State.WATCHING, _State.IN_MESSAGE)

    def feed(self, key: Key, board_text: str | None) -> list[Key]:
        """The keys to act on now. `board_text` is the line typed on the board, or None on any other screen."""
        if self._state is _State.IDLE:
            return self._begin(key, board_text)
        if key.name != PASTE and (key.text or key.name in _AS_TEXT):
            self._hold(key)
            return []
        if self._state is _State.WATCHING:
            return [*self.flush(), *self._begin(key, None)]
        if key.name == PASTE:  # the terminal marks them after all
            self._hold(key)
            return self.flush()
        if key.name == "ctrl+l":  # or a form feed
            return [key]
        if key.name not in _WAYS_OUT and self._is_half_a_message():  # line noise
            return []
        return self.flush() if key.name in (PASTE_KEY, "escape") else [*self.flush(), key]

    def _begin(self, key: Key, board_text: str | None) -> list[Key]:
        self._last_key_at = self._clock()
        self._on_board = board_text is not None
        self._unhurried_keys = 0
        if key.name == PASTE_KEY:
            self._state = _State.ANNOUNCED
            return []
        if key.name == "enter" and board_text is not None:
            self._first_line = board_text + "\n"
            self._state = _State.IN_MESSAGE if _SIGN_OF_A_MESSAGE.search(board_text) else _State.WATCHING
        return [] if self.is_taking else [key]

    def _hold(self, key: Key) -> None:
        now = self._clock()
        if now - self._last_key_at >= _LEAST_TYPING_GAP:
            self._unhurried_keys += 1
        else:
            self._unhurried_keys = 0
        self._last_key_at = now
        if len(self._held) <= MAX_BYTES:  # one more than that is enough to have it refused
            self._held.append(key)
        if self._state is _State.WATCHING:
            recent = _text_of(self._held[-_SIGN_LENGTH:])
            if _SIGN_OF_A_MESSAGE.search(recent):
                self._state = _State.IN_MESSAGE

    def _is_half_a_message(self) -> bool:
        if not self._on_board:
            return False
        text = self._first_line + _text_of(self._held)
        return len(_OPENING.findall(text)) > len(_CLOSING.findall(text)) and not _PART.search(text)

    def _patience_while_watching(self) -> float:
        text = _text_of(self._held)
        if not text:
            return _WATCH_ENDS
        if self._unhurried_keys >= _KEYS_THAT_PROVE_TYPING:
            return _TYPING_SHOWS
        if "\t" not in text and text.count("\n") > 1:
            return _LINES_SHOW
        could_open_a_message = any(word.startswith(text) for word in _FIRST_WORDS)
        if len(text) >= _KEYS_THAT_PROVE_TYPING or "\n" in text or could_open_a_message:
            return _RUSH_SHOWS
        return _TYPING_SHOWS

    def tick(self) -> list[Key]:
        """The keys to act on because nothing more has come."""
        pause = self._clock() - self._last_key_at
        if self._state is _State.WATCHING:
            is_over = pause >= self._patience_while_watching()
        elif self._held or self._first_line:
            is_over = pause >= _HALF_A_MESSAGE_ENDS or (pause >= _PASTE_ENDS and not self._is_half_a_message())
        else:
            is_over = False
        return self.flush() if is_over else []

    def flush(self) -> list[Key]:
        """Stops holding, and gives what was held: as a message, as a paste, or as the keys that they were."""
        state = self._state
        held = self._held
        text = self._first_line + _text_of(held)
        self._state = _State.IDLE
        self._held = []
        self._first_line = ""
        if state is _State.IN_MESSAGE:
            return [Key(MESSAGE, text)]
        if state is _State.ANNOUNCED and text:
            return [Key(PASTE, text)]
        return held


def _text_of(keys: list[Key]) -> str:
    return "".join(_AS_TEXT.get(key.name, key.text) for key in keys)
