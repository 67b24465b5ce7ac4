"""Keys written as text, like "Cedar<tab><c-g>7<enter>", and the bytes that a terminal sends for them."""

import re

_NAMED = {
    "tab": "\t",
    "s-tab": "\x1b[Z",
    "enter": "\r",
    "bs": "\x7f",
    "del": "\x1b[3~",
    "esc": "\x1b",
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "home": "\x1b[H",
    "end": "\x1b[F",
    "pgup": "\x1b[5~",
    "pgdn": "\x1b[6~",
    "f1": "\x1bOP",
    "f2": "\x1bOQ",
    "f3": "\x1bOR",
    "f4": "\x1bOS",
    "f5": "\x1b[15~",
    "f6": "\x1b[17~",
    "f7": "\x1b[18~",
    "f8": "\x1b[19~",
    "f9": "\x1b[20~",
    "c-space": "\0",
    "f10": "\x1b[21~",
    "f12": "\x1b[24~",
} | {f"c-{chr(96 + number)}": chr(number) for number in range(1, 27)}
_MOVES = {"up": "A", "down": "B", "right": "C", "left": "D", "home": "H", "end": "F"}
for _prefix, _modifier in {"s": 2, "c": 5, "c-s": 6}.items():
    _NAMED |= {f"{_prefix}-{name}": f"\x1b[1;{_modifier}{letter}" for name, letter in _MOVES.items()}
_KEY = re.compile(rf"<({'|'.join(_NAMED)})>|(\x1b\[200~.*?\x1b\[201~|.)", re.S)


def each_key(script):
    return [(_NAMED[name] if name else text).encode() for name, text in _KEY.findall(script)]


def paste(text):
    return f"\x1b[200~{text}\x1b[201~"


def goto(block):
    return f"<c-g>{block}<enter>"


def menu(words):
    """Does the first entry of the menu that has these words."""
    return f"<c-o>{words}<enter>"
