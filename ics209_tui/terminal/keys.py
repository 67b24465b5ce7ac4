"""Bytes into keys. Unlike Textual's parser, it never makes text of a key that a slow link has split."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from ..store.files import LENIENT, MOST_BYTES
from .sequences import PASTE, Key, key_of

_ESCAPE = "\x1b"
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[[0-9;?<>=]{0,30}[$@-Z\\-~]|O[0-9]?[A-DFHMP-Sa-dj-y]|\t)")
_BEGINNING = re.compile(r"\x1b(?:\[\[?|\[[0-9;?<>=]{0,30}|O[0-9]?)?")
_LATE_TAIL = re.compile(r"\[(?:[A-DFHZ]|0n|[0-9]{1,3}~|\[[A-E])|O[A-DFHP-S]$")
_CONTROLS = {
    "\0": "ctrl+space",
    "\t": "tab",
    "\r": "enter",
    "\n": "enter",
    "\x7f": "backspace",
    "\x08": "backspace",
    _ESCAPE: "escape",
}


class KeyDecoder:
    def __init__(self) -> None:
        self._bytes = codecs.getincrementaldecoder("utf-8")(LENIENT)
        self._pending = ""
        self._pasted: str | None = None
        self._after_return = False
        self._gave_up_escape = False

    @property
    def patience(self) -> float | None:
        """How long to wait for the rest of a key before calling `expire`; None if there is no need."""
        if self._pasted is not None:
            return 10
        return 0.25 if self._pending == _ESCAPE else 0.5 if self._bytes.getstate()[0] else None

    def expire(self) -> Iterator[Key]:
        """Nothing more came: a lone ESC is the Escape key, and a lone high byte is Windows-1252."""
        yield from self._keys(self._bytes.decode(b"", final=True))
        if self._pasted:
            yield Key(PASTE, self._pasted)
            self._pasted = ""
        elif self._pasted is not None:  # its end was lost, and the keyboard must not stay dead
            self._pasted = None
        elif self._pending == _ESCAPE:
            self._pending, self._gave_up_escape = "", True
            yield Key("escape")

    def feed(self, data: bytes) -> Iterator[Key]:
        text = self._bytes.decode(data)
        if self._gave_up_escape and _LATE_TAIL.match(text):  # it was an arrow after all, held up on the link
            text = _ESCAPE + text
        self._gave_up_escape = False
        return self._keys(text)

    def _keys(self, text: str) -> Iterator[Key]:
        text, self._pending, at = self._pending + text, "", 0
        while at < len(text):
            if self._pasted is not None:
                end = text.find(_PASTE_END, at)
                if end < 0:
                    held = next((n for n in range(5, 0, -1) if text.endswith(_PASTE_END[:n], at)), 0)
                    self._pasted = (self._pasted + text[at : len(text) - held])[: MOST_BYTES + 1]
                    self._pending = text[len(text) - held :]
                    return
                yield Key(PASTE, self._pasted + text[at:end])
                self._pasted, at = None, end + len(_PASTE_END)
                continue
            character, sequence = text[at], _SEQUENCE.match(text, at)
            if not sequence and _BEGINNING.fullmatch(text, at):
                self._pending = text[at:]
                return
            at = sequence.end() if sequence else at + 1
            is_second_half, self._after_return = self._after_return and character == "\n", character == "\r"
            if sequence and sequence[0] == _PASTE_START:
                self._pasted = ""
            elif sequence:
                yield from filter(None, [key_of(sequence[0][1:])])
            elif character in _CONTROLS:
                yield from [] if is_second_half else [Key(_CONTROLS[character])]
            elif "\x01" <= character <= "\x1a":
                yield Key(f"ctrl+{chr(ord(character) + 96)}")
            elif character >= " ":
                yield Key(character, character)
