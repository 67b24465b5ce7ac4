"""What phones, word processors and chat programs do to punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from ....form.editions import EDITIONS
from ..text import body_start
from .sites import Site, restorations

# A message is sent in ASCII, so each of these took the place of something.
_TYPED_AS = {
    **dict.fromkeys("‘’‚‛′´ʼ", ("'",)),
    **dict.fromkeys("“”„‟«»″", ('"', "''")),
    **dict.fromkeys("‐‑−", ("-",)),
    "–": ("-", "--", "-"),
    "—": ("--", "---", "-"),
    "×": ("x",),
    "©": ("(c)",),
    "®": ("(r)",),
    "™": ("(tm)",),
    "→": ("->", "-->"),
    "←": ("<-", "<--"),
    "±": ("+/-", "+-"),
    **dict.fromkeys("☺🙂😊", (":)", ":-)")),
    **dict.fromkeys("☹🙁", (":(", ":-(")),
    "😉": (";)", ";-)"),
    "😎": ("8)", "B)"),
}
_BULLETS = "•◦▪"
_LONGEST_LABEL = 80
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_MISREAD_UTF_8 = re.compile(r"[Ââ][^\x00-\x7f]{1,2}")
# What we may have escaped. The first kind nearly always is, and the second only where it would part two values.
_ONCE_ESCAPED = re.compile(
    r"(?<!\\)(?:(?P<surely>(?<=[^\s>] )>|\((?=tick\))|/(?=EX\b)|(?<=\[WRAP):|\\(?=[^\w\s]))"
    r"|[;=>\"]|(?<=\s)\*(?!\S)|(?<=\w):(?!\w)|(?<=[0-9])\)|\((?=cleared|same |as )|\\(?=\s))",
    re.I,
)


def _reread(found: re.Match[str]) -> str:
    """UTF-8 that was taken for Windows-1252, as it was meant."""
    with suppress(UnicodeError):
        return b"".join(one.encode("cp1252", "ignore") or one.encode("latin-1") for one in found[0]).decode()
    return found[0]


def _bullet_typed_as(following: str) -> tuple[str, ...]:
    """A program that makes lists gives one bullet to a row's `-` and to a value's `*`."""
    as_a_row = "- " + " ".join(following.split())
    if any(body_start(as_a_row, edition) == 0 for edition in EDITIONS.values()):
        return ("-", "")
    return ("*", "", "-")


def _typed_as(found: re.Match[str]) -> tuple[str, ...]:
    character = found[0]
    if character in _BULLETS:
        return _bullet_typed_as(found.string[found.end() : found.end() + _LONGEST_LABEL])
    if character in _TYPED_AS:
        return _TYPED_AS[character]
    if unicodedata.category(character) == "Cf" or character == "\ufe0f":  # takes no room
        return ("",)
    return (unicodedata.normalize("NFKC", character).replace("⁄", "/"),)  # such as …, ½ and the wide spaces


def with_plain_punctuation(text: str) -> Iterator[str]:
    if text.isascii():
        return iter([text])
    text = _MISREAD_UTF_8.sub(_reread, text)
    return restorations(text, [Site(*found.span(), _typed_as(found)) for found in _NOT_ASCII.finditer(text)])


def with_backslashes(text: str) -> Iterator[str]:
    """A chat that shows Markdown drops each backslash that comes before punctuation."""
    yield text
    sites = []
    for found in _ONCE_ESCAPED.finditer(text):
        escaped = "\\" + found[0]
        sites.append(Site(*found.span(), (escaped, found[0]) if found["surely"] else (found[0], escaped)))
    yield from restorations(text, sites)
