"""A message as a run of words, which is all of it that survives re-wrapping and quoting.

A backslash before punctuation makes it plain text, a lone `*` starts a new line of a value, and a word that ends
in a backslash goes on in the next.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...values.patterns import compile_on_use
from ..phrases import fill_lines

BREAK = "*"
LONE_BREAK = compile_on_use(r"(?<!\S)\*(?!\S)")
CLEARED = "(cleared)"
NAMED = {"|": "pipe", "~": "tilde", "{": "brace", "`": "tick"}  # for the links that cannot carry them
_BY_NAME = {name: character for character, name in NAMED.items()}
# Each is the one character that, escaped, stops the text being taken for framing by us, a mailer or a BBS.
_HAZARDS = (
    r"(?<!\S)>",  # quoting
    LONE_BREAK.pattern,
    r"\((?=cleared\)|same [0-9]|as [0-9][\w.]*\))",  # a change message's own words
    r"(?<=ICS209)/",  # the start of a message
    r"(?<=END)/(?=\w{8})",  # and its end
    r"/(?=EX(?![^\s;]))",  # ends a message on a BBS
    r"(?<=\[WRAP):",  # flwrap's tags
    r"(?<=209):(?=\w{4}:)",  # the start of a part
    r"=(?=20(?![^\s;]))",  # a space in quoted-printable
)
_HAZARD = compile_on_use("|".join(_HAZARDS), re.I)
_LONG_WORD = compile_on_use(r"\S{20,}")
_UNIT = compile_on_use(r"\\.|.", re.S)  # a character, with its backslash if it has one
_ESCAPE = compile_on_use(rf"\\\((?P<name>{'|'.join(_BY_NAME)})\)|\\(?P<character>[^A-Za-z0-9])", re.I)
_ENCODED_TRAILING_SPACE = compile_on_use(r"(?<!\\)=20(?=(?:=20){0,99}[ \t]*$)", re.M)


def _escape_each(text: str, characters: str) -> str:
    """Puts a backslash before each of those characters that has none."""
    return "".join("\\" + unit if unit in characters else unit for unit in _UNIT.findall(text))


def escape(line: str, separators: str = "") -> str:
    """One line of a value, as words. `separators` are the characters that part it from its neighbours."""
    line = re.sub(r"\\(?![A-Za-z0-9])", r"\\\\", line)
    line = _HAZARD.sub(r"\\\g<0>", line)
    if ">" in line:  # a long word may be cut anywhere, and no piece may look quoted
        line = _LONG_WORD.sub(lambda word: _escape_each(word[0], ">"), line)
    if any(separator in line for separator in separators):
        line = _escape_each(line, separators)
    return line


def spell_out(text: str, forbidden: str) -> str:
    """Replaces the characters that a link cannot carry, in text that is already escaped."""
    for character in forbidden:
        text = text.replace(character, f"\\({NAMED[character]})")
    return text


def _unescaped_character(found: re.Match[str]) -> str:
    return found["character"] or _BY_NAME[found["name"].lower()]


def unescape(text: str) -> str:
    """One value, from its words."""
    if "\\" not in text and BREAK not in text:
        return text.strip()
    lines = (line.strip() for line in LONE_BREAK.split(text))
    return "\n".join(_ESCAPE.sub(_unescaped_character, line) for line in lines if line)


def split(text: str, separator: str) -> list[str]:
    """At each separator that is not escaped."""
    if "\\" not in text:
        return [piece.strip() for piece in text.split(separator)]
    pieces = []
    start = 0
    for found in re.finditer(rf"\\.|{re.escape(separator)}", text):
        if found[0] == separator:
            pieces.append(text[start : found.start()].strip())
            start = found.end()
    return [*pieces, text[start:].strip()]


def cut(word: str, room: int) -> tuple[str, str]:
    """A long word's first piece, of at most `room` characters with its closing backslash, and the rest."""
    head = ""
    for unit in _UNIT.findall(word[:room]):
        if len(head) + len(unit) >= room:
            break
        head += unit
    return head + "\\", word[len(head) :]


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Lines of at most `width`. `indent` starts all but the first."""
    return wrap_units(text.split(), width, first_indent=" " * (len(text) - len(text.lstrip())), indent=indent)


def wrap_units(units: Iterable[str], width: int, *, first_indent: str, indent: str) -> list[str]:
    """The same, for words or phrases that stay whole. A word that is too long for a line is cut."""

    def in_pieces(start: str, word: str) -> list[str]:
        lines = []
        while len(start) + len(word) > width:
            head, word = cut(word, width - len(start))
            lines.append(start + head)
            start = indent
        return [*lines, start + word]

    return fill_lines(units, width, cut=in_pieces, first_indent=first_indent, indent=indent)


def words_of(text: str) -> list[str]:
    """The words as they were sent, without the marks that quoting and mailers add."""
    if "=20" in text:
        text = _ENCODED_TRAILING_SPACE.sub("", text)
    if ">" not in text:
        return text.split()
    unquoted = (word.lstrip(">") for word in text.split())
    return [word for word in unquoted if word]


def _goes_on(word: str) -> bool:
    """Does it end in a backslash that is not itself escaped?"""
    backslashes = len(word) - len(word.rstrip("\\"))
    return backslashes % 2 == 1


def joined(words: list[str]) -> str:
    """One line of the words, with the cut ones whole again."""
    line = " ".join(words)
    if "\\ " not in line and not line.endswith("\\"):  # no word was cut
        return line
    return "".join(word[:-1] if _goes_on(word) else word + " " for word in words).rstrip()
