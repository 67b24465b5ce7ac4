"""Bytes into keys. No escape sequence becomes text, whether it is known or not, and however a slow link splits it.

Some bytes are both a sequence and Esc followed by typing: `ESC O a` is Ctrl+Up in rxvt, and the start of "Oak".
Those are passed on as doubtful, since only the screen knows whether Esc has anything to close.
"""

from __future__ import annotations

import codecs
import time
from collections.abc import Callable, Iterator

from ..store.files import LENIENT, MAX_BYTES
from . import grammar
from .sequences import PASTE, Doubt, Key, key_of, plain_key

_ESCAPE = "\x1b"
_PASTE_START = "[200~"
_PASTE_END = "\x1b[201~"
_LONGEST_HELD = 4096
_TELLING_START = 32  # of a longer sequence, this much is kept: enough to know its kind

# In seconds
_TOGETHER = 0.25  # what follows an ESC later than this is likely to be another key
_ESCAPE_PATIENCE = 0.5
_CHARACTER_PATIENCE = 0.5
_SEQUENCE_PATIENCE = 1.5
_STRING_PATIENCE = 10.0


class KeyDecoder:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.answer_is_due = False  # if so, a lone ESC may well be its start
        self._clock = clock
        self._utf8 = codecs.getincrementaldecoder("utf-8")(LENIENT)
        self._after_return = False
        self._pasted: str | None = None
        self._paste_tail = ""  # what may be the start of the paste's end
        self._held: str | None = None  # all that has come since an ESC that is not yet explained
        self._escape_at = 0.0
        self._escape_given = False  # that ESC has been passed on as the Esc key
        self._late = False  # there was a pause after it

    @property
    def patience(self) -> float | None:
        """How long to wait for the rest of a key before calling `expire`; None if there is no need."""
        if self._pasted is not None:
            return _STRING_PATIENCE
        half_a_character, _ = self._utf8.getstate()
        if half_a_character:
            return _CHARACTER_PATIENCE
        if self._held == "" and not self._escape_given:
            return _SEQUENCE_PATIENCE if self.answer_is_due else _ESCAPE_PATIENCE
        if not self._held or self._waits_for_ever:
            return None
        return _STRING_PATIENCE if grammar.REPLY.match(self._held) else _SEQUENCE_PATIENCE

    @property
    def _waits_for_ever(self) -> bool:
        """Whether what is held is the start of a CSI sequence, whose end must come however slow the link."""
        held = self._held or ""
        could_be_typing = self._late and (held == "[" or " " in held)
        return held.startswith("[") and not could_be_typing

    def expire(self) -> Iterator[Key]:
        """Nothing more came: a lone ESC is the Esc key, and a lone high byte is Windows-1252."""
        yield from self._keys(self._utf8.decode(b"", final=True))
        if self._pasted:
            yield Key(PASTE, self._pasted)
            self._pasted = ""
        elif self._pasted is not None:  # its end was lost, and the keyboard must not stay dead
            self._pasted = None
            self._paste_tail = ""
        elif self._held == "":
            yield from self._give_escape()
        elif self._held and not self._waits_for_ever:
            held = self._held
            self._held = None
            keys, used = self._broken_off(held, 0)
            yield from keys
            yield from self._keys(held[used:])

    def feed(self, data: bytes) -> Iterator[Key]:
        text = self._utf8.decode(data)
        if self._held == "" and text:
            pause = self._clock() - self._escape_at
            self._late = self._escape_given or pause > _TOGETHER
            is_one_typed_key = len(text) == 1 and text != "["
            if self._escape_given and pause > _SEQUENCE_PATIENCE and is_one_typed_key:
                self._held = None
        return self._keys(text)

    def _keys(self, text: str) -> Iterator[Key]:
        earlier = self._held or ""
        text = self._paste_tail + earlier + text
        self._paste_tail = ""
        at = 0
        while at < len(text):
            if self._pasted is not None:
                keys, at = self._in_paste(text, at)
            elif self._held is not None:
                keys, at = self._after_escape(text, at, in_pieces=at < len(earlier))
            else:
                keys = self._character(text[at])
                at += 1
            yield from keys

    def _character(self, character: str) -> list[Key]:
        is_end_of_crlf = self._after_return and character == "\n"
        self._after_return = character == "\r"
        if character == _ESCAPE:
            self._held = ""
            self._escape_at = self._clock()
            self._escape_given = False
            self._late = False
            return []
        key = plain_key(character)
        return [key] if key and not is_end_of_crlf else []

    def _in_paste(self, text: str, at: int) -> tuple[list[Key], int]:
        """The paste, if it ends in the text from `at`, and where the next key begins."""
        pasted = self._pasted or ""
        end = text.find(_PASTE_END, at)
        if end >= 0:
            self._pasted = None
            return [Key(PASTE, pasted + text[at:end])], end + len(_PASTE_END)
        self._paste_tail = _start_of_paste_end(text[at:])
        pasted += text[at:].removesuffix(self._paste_tail)
        self._pasted = pasted[: MAX_BYTES + 1]  # one more than the limit is enough to have it refused
        return [], len(text)

    def _give_escape(self) -> list[Key]:
        """The Esc key, once for each ESC."""
        if self._escape_given:
            return []
        self._escape_given = True
        return [Key("escape")]

    def _after_escape(self, text: str, at: int, *, in_pieces: bool) -> tuple[list[Key], int]:
        """The keys that an ESC and the text from `at` make, and where the next begins."""
        self._held = None
        if whole := grammar.WHOLE.match(text, at):
            following = text[whole.end() : whole.end() + 1]
            keys = self._sequence(whole[0], following, in_pieces=in_pieces)
            if keys is None:
                return self._give_escape(), at
            return keys, whole.end()
        begun = grammar.BEGUN.match(text, at)
        if begun and begun.end() == len(text):
            held = begun[0]
            if grammar.REPLY.match(held) or held.startswith("["):
                self._held = held if len(held) <= _LONGEST_HELD else held[:_TELLING_START] + held[-1]
                return [], len(text)
            could_be_more = not self._late or held.startswith("O") or grammar.BEFORE_REPLY.fullmatch(held)
            if could_be_more and len(held) <= _LONGEST_HELD:
                self._held = held
                return [], len(text)
        return self._broken_off(text, at)

    def _sequence(self, sequence: str, following: str, *, in_pieces: bool) -> list[Key] | None:
        """The keys for a whole sequence; None if it is typing that only looks like one."""
        key = key_of(sequence)
        known = [key] if key else []
        if sequence == _PASTE_START:
            self._pasted = ""
            return []
        if grammar.UNTYPABLE.fullmatch(sequence):
            return known
        is_csi = sequence.startswith("[")
        is_common = bool(key) and sequence[-1].isupper()
        runs_on = following.isprintable() and following != ""
        if is_common and not self._late and (is_csi or not in_pieces):
            return known
        if self._late and runs_on and not (is_common and is_csi):
            return None
        looks_typed = sequence == "OK" or len(sequence) > 2 or (self._late and not is_csi and following != "")
        is_known_csi = is_csi and key is not None
        if runs_on or looks_typed or (in_pieces and not is_known_csi):
            doubt = Doubt.LATE if self._escape_given else Doubt.JOINED
            return [doubt.key(sequence)]
        return known

    def _broken_off(self, text: str, at: int) -> tuple[list[Key], int]:
        """What follows the ESC is no whole sequence, and will not become one."""
        first = text[at]
        begun = grammar.BEGUN.match(text, at)
        if begun:
            is_cut_csi = first == "[" and len(begun[0]) > 1 and not self._late
            if is_cut_csi or grammar.REPLY.match(begun[0]):
                return [], begun.end()
        can_follow_alt = first >= " " or first in "\t\b"
        if self._escape_given or not can_follow_alt or (self._late and not key_of(first)):
            return self._give_escape(), at
        text_follows = text[at + 1 : at + 2] >= " "
        doubt = Doubt.JOINED if self._late or text_follows else Doubt.ALONE
        return [doubt.key(first)], at + 1


def _start_of_paste_end(text: str) -> str:
    """The end of the text, as far as it could be the first bytes of the mark that ends a paste."""
    for length in range(len(_PASTE_END), 0, -1):
        if text.endswith(_PASTE_END[:length]):
            return _PASTE_END[:length]
    return ""
