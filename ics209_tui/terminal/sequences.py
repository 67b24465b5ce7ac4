"""Which key an escape sequence stands for, in the dialects of xterm, PuTTY, rxvt and the Linux console."""

from __future__ import annotations

import re
from enum import Enum
from string import ascii_lowercase
from typing import NamedTuple

PASTE = "paste"
ANSWER = "answer"  # the terminal's, to a question of the pacer's


class Key(NamedTuple):
    name: str  # as Textual names it
    text: str = ""


class Doubt(Enum):
    """How bytes came that may be one key, or Esc and then typing. They are passed on under the value as a prefix."""

    ALONE = "alone:"  # ESC and one character, as Alt sends them
    JOINED = "joined:"  # ESC and what may be the start of a word
    LATE = "late:"  # the same, but the ESC has been acted on already

    def key(self, sequence: str) -> Key:
        return Key(self.value + sequence)

    @classmethod
    def of(cls, name: str) -> tuple[Doubt, str] | None:
        """The doubt that a key's name holds, and the bytes after the ESC."""
        for doubt in cls:
            if name.startswith(doubt.value):
                return doubt, name.removeprefix(doubt.value)
        return None


_CONTROLS = {"\0": "ctrl+space", "\t": "tab", "\r": "enter", "\n": "enter", "\x7f": "backspace", "\b": "backspace"}
_ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
_BY_LETTER = _ARROWS | {"H": "home", "F": "end", "P": "f1", "Q": "f2", "R": "f3", "S": "f4"}
_BY_NUMBER = {1: "home", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end"}
_BY_NUMBER |= {code: f"f{number}" for number, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21), start=1)}
_BY_NUMBER |= {24: "f12"}
_MOVES = {*_ARROWS.values(), "home", "end"}

_SHIFT, _ALT, _CTRL = 1, 2, 4  # the bits of xterm's modifier parameter, less one
_LOCKS = 64 | 128  # Caps Lock and Num Lock
_RXVT_ENDINGS = {"~": 0, "$": _SHIFT, "^": _CTRL, "@": _CTRL | _SHIFT}

# Keypad sequences (ESC O j to y) are left out: that mode is switched off, and PuTTY's End is one of them.
_WHOLE = {
    "[0n": ANSWER,
    "[Z": "shift+tab",
    "[1;2Z": "shift+tab",
    "\t": "shift+tab",
    "OM": "enter",
    "Ow": "end",
    "b": "ctrl+left",
    "f": "ctrl+right",
}
_WHOLE |= {f"[[{letter}": f"f{number}" for number, letter in enumerate("ABCDE", start=1)}
_WHOLE |= {f"[{letter.lower()}": f"shift+{name}" for letter, name in _ARROWS.items()}
_WHOLE |= {f"O{letter.lower()}": f"ctrl+{name}" for letter, name in _ARROWS.items()}

_LETTERED = re.compile(r"[\[O](?:(?:1;)?([0-9]{1,3}))?([A-Z])")
_NUMBERED = re.compile(r"\[([0-9]{1,2})(?:;([0-9]{1,3}))?([~$^@])")


def _modified(name: str | None, modifiers: int) -> str | None:
    """The key's name with Shift and Ctrl; None for a combination that has no use here."""
    modifiers &= ~_LOCKS
    if name in ("left", "right") and modifiers & _ALT:  # on a Mac, Option moves by words
        modifiers = (modifiers & ~_ALT) | _CTRL
    if not name or not modifiers:
        return name
    if modifiers & ~(_SHIFT | _CTRL) or name not in _MOVES:
        return None
    if modifiers & _SHIFT:
        name = f"shift+{name}"
    return f"ctrl+{name}" if modifiers & _CTRL else name


def _modifiers(parameter: str | None) -> int:
    return max(int(parameter or 1) - 1, 0)


def plain_key(character: str) -> Key | None:
    """The key for a character outside any sequence."""
    if character in _CONTROLS:
        return Key(_CONTROLS[character])
    if "\x01" <= character <= "\x1a":
        letter = ascii_lowercase[ord(character) - 1]
        return Key(f"ctrl+{letter}")
    return Key(character, character) if character >= " " else None


def _name_of(sequence: str) -> str | None:
    if sequence in _WHOLE:
        return _WHOLE[sequence]
    if lettered := _LETTERED.fullmatch(sequence):
        parameter, letter = lettered.groups()
        is_cursor_report = sequence.startswith("[") and letter == "R"
        return None if is_cursor_report else _modified(_BY_LETTER.get(letter), _modifiers(parameter))
    if numbered := _NUMBERED.fullmatch(sequence):
        number, parameter, ending = numbered.groups()
        return _modified(_BY_NUMBER.get(int(number)), _modifiers(parameter) | _RXVT_ENDINGS[ending])
    return None


def key_of(sequence: str) -> Key | None:
    """The key for all that follows an ESC; None for a key that has no use here, or a terminal's report."""
    name = _name_of(sequence)
    return Key(name) if name else None
