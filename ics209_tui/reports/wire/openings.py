"""Messages whose first words were lost or garbled on the way, and that only their END line gives away."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...form.editions import EDITIONS, FEMA
from ...form.identity import ALPHABET
from . import brief, packed, text
from .envelope import START

# Alone in its line, so that no prose is taken for one.
_END_LINE = re.compile(rf"^[ \t]*+(?P<quoted>[>|][>| \t]*+)?END/(?P<code>[{ALPHABET}]{{8}})[ \t\r]*+$", re.I | re.M)
_LIKELY_CODE = re.compile(r"/\w{8}[ \t\r]*+$", re.M)  # far quicker to search for than the whole line
_FIRST_LINE = re.compile(
    rf"^.{{0,14}}?(?P<rest>[{ALPHABET}]{{8}}\.[0-9]{{1,9}}\.[0-9]{{1,9}}\b ?(?P<edition>\w*).*)", re.I | re.M
)
_TITLED_BLOCK = re.compile(r"^[0-9-]{1,5}\. [A-Z]", re.M)


def _end_lines(received: str) -> Iterator[re.Match[str]]:
    for code in _LIKELY_CODE.finditer(received):
        line_start = received.rfind("\n", 0, code.start()) + 1
        if end := _END_LINE.match(received, line_start):
            yield end


def _without_opening(received: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Each END line that no opening comes before, with where its message may start.

    A quoted one is left out, since a reply may keep only a report's last lines.
    """
    earliest = 0
    for end in _end_lines(received):
        if not end["quoted"] and not START.search(received, earliest, end.start()):
            yield earliest, end
        earliest = end.end()


def _opening_for(first_line: re.Match[str], body: str) -> str:
    if first_line["rest"].rstrip().endswith(":"):  # after the name of its codec
        letter = packed.LETTER
    elif _TITLED_BLOCK.search(body):
        letter = text.LETTER
    else:
        letter = brief.LETTER
    edition = EDITIONS.get(first_line["edition"].lower(), FEMA)
    return f"ICS209/{letter}{edition.wire_version} "


def with_openings_restored(received: str) -> str:
    """Where the first line still says which report it is. It is a guess, for the check code to prove."""
    pieces = []
    position = 0
    for earliest, end in _without_opening(received):
        if first_line := _FIRST_LINE.search(received, earliest, end.start()):
            body = received[first_line.end() : end.start()]
            pieces += [received[position : first_line.start()], _opening_for(first_line, body)]
            position = first_line.start("rest")
    return "".join(pieces) + received[position:]


def codes_without_opening(received: str) -> list[str]:
    """The check code of each message that has no first line, once."""
    return list(dict.fromkeys(end["code"].upper() for _, end in _without_opening(received)))
