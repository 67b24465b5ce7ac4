"""Numbered parts, each one line with its own check: `209:SET:3/12 words :CHECK`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import ALPHABET, digest
from ..form.number_lists import read_numbers, spell_numbers
from ..reports.wire import packed
from ..reports.wire.repairs import repairs
from ..reports.wire.words import cut, words_of
from .profiles import Link

MAX_PARTS = 9999
_EXERCISE = "EXERCISE"
_HEAD = re.compile(rf"209:([{ALPHABET}]{{4}}):([0-9]{{1,4}})/([0-9]{{1,4}})(/{_EXERCISE})?(?=\s)", re.I | re.A)
_TAIL = re.compile(r"(?<![^\s>]):((?:\n?\w){4})", re.A)  # a terminal may have wrapped it
_REQUEST = re.compile(r"\s*(?:209 RESEND (\w{4}) )?([0-9][0-9, -]*)", re.I | re.A)
_MAX_TO_REPAIR = 500  # failed repairs; after that many, a flood of rubbish must not cost more than reading it
_LONGEST_PART = 1000  # with room for what quoting and wrapping add


class Part(NamedTuple):
    set: str
    number: int
    of: int
    words: str | None  # None if the part is damaged
    span: tuple[int, int] = (0, 0)  # where it lay in the received text


def _cut_to_fit(word: str, link: Link, room: int) -> tuple[str, str]:
    """As much of a long word as fits in a part of its own, and the rest."""
    length = room
    head, rest = cut(word, length)
    while link.cost(head) > room:
        length -= 1
        head, rest = cut(word, length)
    return head, rest


def _pieces(message: str, link: Link, room: int, *, is_packed: bool) -> list[str]:
    """The message's words, in runs that each cost at most `room`."""
    words = message.split()
    data_index = None
    if is_packed:  # white space means nothing in the data, so it can be cut anywhere
        data_index = 1 + next(index for index, word in enumerate(words) if packed.DATA.fullmatch(word))
        words[data_index:-1] = ["".join(words[data_index:-1])]
    pieces = [""]
    for index, word in enumerate(words):
        rest = word
        while rest:
            lead = f"{pieces[-1]} ".lstrip()
            if index == data_index:
                free = max(room - link.cost(lead), 0)
                pieces[-1] = (lead + rest[:free]).rstrip()
                rest = rest[free:]
            elif link.cost(lead + rest) <= room:
                pieces[-1] = lead + rest
                rest = ""
            elif not lead:
                pieces[-1], rest = _cut_to_fit(rest, link, room)
            if rest:
                pieces.append("")
    return pieces


def cut_parts(message: str, link: Link, *, exercise: bool, is_packed: bool) -> list[str]:
    name = digest(f"{link.name} {message}", 4)
    mark = f"/{_EXERCISE}" if exercise else ""
    for most_parts in (9, 99, 999, MAX_PARTS):  # each digit of the numbers takes room from the words
        framing = f"209:{name}:{most_parts}/{most_parts}{mark}  :XXXX"
        pieces = _pieces(message, link, link.part_size - len(framing), is_packed=is_packed)
        if len(pieces) <= most_parts:
            break
    else:
        raise Ics209Error(f"This report needs over {MAX_PARTS:,} parts on {link.name}, which is the limit.")
    case_matters = is_packed and link.radix != 32
    parts = []
    for number, piece in enumerate(pieces, start=1):
        part = f"209:{name}:{number}/{len(pieces)}{mark} {piece}"
        check = digest(part if case_matters else part.upper(), 4)
        parts.append(f"{part} :{check}")
    return parts


def find_parts(received: str) -> Iterator[Part]:
    heads, failures = list(_HEAD.finditer(received)), 0
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        limit = min(following.start() if following else len(received), head.end() + _LONGEST_PART)
        part = Part(head[1].upper(), int(head[2]), int(head[3]), None, (head.start(), limit))
        for tail in itertools.islice(_TAIL.finditer(received, head.end(), limit), 20):
            part = part._replace(span=(head.start(), tail.end()))
            raw = received[head.start() : tail.start()]
            texts = (" ".join(words_of(text)) for text in (repairs(raw) if failures < _MAX_TO_REPAIR else [raw]))
            check = tail[1].replace("\n", "").upper()
            good = next((t for t in texts if check in (digest(t, 4), digest(t.upper(), 4))), None)
            if good and 1 <= part.number <= part.of:
                part = part._replace(words=good.partition(" ")[2])
                break
            failures += 1
        yield part


def resend_line(name: str, numbers: set[int]) -> str:
    """What a receiver sends back to ask for those parts again."""
    return f"209 RESEND {name} {spell_numbers(numbers, '')}"


def chosen_parts(parts: list[str], request: str) -> list[str]:
    """`request` is a list like 3,7-9, or the whole line that the receiver sent back."""
    match = _REQUEST.fullmatch(request.rstrip())
    if not match:
        raise Ics209Error('Name the parts like 3,7-9, or give the whole "209 RESEND" line.')
    head = _HEAD.match(parts[0])
    if match[1] and (not head or head[1] != match[1].upper()):
        raise Ics209Error(f"Parts {match[1]} were cut from another message. Use the same report, format and link.")
    numbers = sorted(read_numbers(match[2]))
    if not numbers or numbers[0] < 1 or numbers[-1] > len(parts):
        raise Ics209Error(f"This message has parts 1 to {len(parts)}.")
    return [parts[number - 1] for number in numbers]
