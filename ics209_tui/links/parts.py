"""Numbered parts, each one line with its own check: `209:SET:3/12 words :CHECK`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import ALPHABET, digest
from ..form.number_lists import read_numbers, spell_numbers
from ..reports.wire import packed
from ..reports.wire.repairs import STEPS_FOR_PARTS, hasty_repairs, likeliest, repairs
from ..reports.wire.words import cut, words_of
from .profiles import Link

MAX_PARTS = 9999
_EXERCISE = "EXERCISE"
_HEAD = re.compile(rf"209:([{ALPHABET}]{{4}}):([0-9]{{1,4}})/([0-9]{{1,4}})(/{_EXERCISE})?(?=\s)", re.I | re.A)
_TAIL = re.compile(r"(?<![^\s>]):((?:\n?\w){4})", re.A)  # a terminal may have wrapped it
_REQUEST = re.compile(r"\s*(?:209 RESEND (\w{4}) )?([0-9][0-9, -]*)", re.I | re.A)
# A flood of rubbish must not cost much more than reading it. After this many wrong guesses...
_FAILURES_BEFORE_HASTE = 4000  # a part gets only the likeliest
_MAX_FAILED_GUESSES = 10_000  # and then none
_MOST_TAILS = 20
_LONGEST_PART = 3000  # with room for what quoting, wrapping and a gateway's addresses add
_LONGEST_LEAD = 80  # characters before a part in its line
# What would close a style or make a link, a tag or an entity in Markdown. No escaped character is matched.
_STYLING = re.compile(
    r"\\.|(?P<mark>(?<=\w)[*~]|(?<=\S)[*~_](?![A-Za-z0-9])|(?<=\])\(|(?<=<)[A-Za-z/!?]|(?<=&)#?\w+;)", re.A
)
_ESCAPED = re.compile(r"\\[^\w\s]")
_FOR_A_PHONE = str.maketrans("-_", "+/")  # base 64's other alphabet, which every release reads


class Part(NamedTuple):
    set: str
    number: int
    of: int
    words: str | None  # None if the part is damaged
    span: tuple[int, int] = (0, 0)  # where it lay in the received text
    damaged_words: str = ""  # as they came, if the part is damaged


def _cut_to_fit(word: str, link: Link, room: int) -> tuple[str, str]:
    """As much of a long word as fits in a part of its own, and the rest."""
    length = room
    head, rest = cut(word, length)
    while link.cost(head) > room:
        length -= 1
        head, rest = cut(word, length)
    return head, rest


def _unstyled(message: str) -> str:
    """The same words, cut wherever a chat would take them for a style: `*a*` goes as `*a\\ *`."""
    return _STYLING.sub(lambda found: "\\ " + found[0] if found["mark"] else found[0], message)


def _has_room(lead: str, word: str, link: Link, room: int) -> bool:
    """Markdown drops an escape's backslash, and a reader can find the place of only one or two in a part."""
    if link.shows_styles and _ESCAPED.search(lead) and _ESCAPED.search(word):
        return False
    return link.cost(lead + word) <= room


def _pieces(message: str, link: Link, room: int, *, is_packed: bool) -> list[str]:
    """The message's words, in runs that each cost at most `room`."""
    if link.shows_styles and not is_packed:
        message = _unstyled(message)
    words = message.split()
    data_index = None
    if is_packed:  # white space means nothing in the data, so it can be cut anywhere
        data_index = 1 + next(index for index, word in enumerate(words) if packed.DATA.fullmatch(word))
        data = "".join(words[data_index:-1])
        words[data_index:-1] = [data.translate(_FOR_A_PHONE) if link.on_a_phone else data]
    pieces = [""]
    for index, word in enumerate(words):
        rest = word
        while rest:
            lead = f"{pieces[-1]} ".lstrip()
            if index == data_index:
                free = max(room - link.cost(lead), 0)
                pieces[-1] = (lead + rest[:free]).rstrip()
                rest = rest[free:]
            elif _has_room(lead, rest, link, room):
                pieces[-1] = lead + rest
                rest = ""
            elif not lead:
                pieces[-1], rest = _cut_to_fit(rest, link, room)
            if rest:
                pieces.append("")
    return pieces


def cut_parts(message: str, link: Link, *, exercise: bool, is_packed: bool) -> list[str]:
    name = digest(f"{link.name}{link.sign_off} {message}", 4)  # a call sign takes room, and so moves the cuts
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
        parts.append(f"{part} :{check}{link.sign_off}")
    return parts


def _words_after_head(text: str) -> tuple[str, str]:
    """A part's head and its words, from a text that ends just before its tail."""
    found = _HEAD.search(text)
    head, _, words = " ".join(words_of(text[found.start() :] if found else "")).partition(" ")
    return head, words


class _Finder:
    def __init__(self, received: str) -> None:
        self.received = received
        self.failed_guesses = 0

    def guesses(self, text: str) -> Iterable[str]:
        if self.failed_guesses < _FAILURES_BEFORE_HASTE:
            return repairs(text, STEPS_FOR_PARTS)
        return hasty_repairs(text) if self.failed_guesses < _MAX_FAILED_GUESSES else [text]

    def verified(self, text: str, check: str) -> str | None:
        """The part's words, if any repair of the text has that check."""
        guesses = 0
        for repaired in self.guesses(text):
            head, words = _words_after_head(repaired)
            covered = f"{head} {words}"
            if check in (digest(covered, 4), digest(covered.upper(), 4)):
                return words
            guesses += 1
        self.failed_guesses += guesses
        return None

    def part(self, head: re.Match[str], earliest: int, limit: int) -> Part:
        """The part that starts at `head`. All that belongs to it or its line lies between the other two."""
        lead = self.received[max(earliest, head.start() - _LONGEST_LEAD) : head.start()].rpartition("\n")[2]
        part = Part(set=head[1].upper(), number=int(head[2]), of=int(head[3]), words=None, span=(head.start(), limit))
        for tail in itertools.islice(_TAIL.finditer(self.received, head.end(), limit), _MOST_TAILS):
            text = lead + self.received[head.start() : tail.start()]
            words = self.verified(text, check=tail[1].replace("\n", "").upper())
            part = part._replace(span=(head.start(), tail.end()))
            if words and 1 <= part.number <= part.of:
                return part._replace(words=words, damaged_words="")
            if not part.damaged_words and self.failed_guesses < _MAX_FAILED_GUESSES:
                part = part._replace(damaged_words=_words_after_head(likeliest(text))[1])
        return part


def find_parts(received: str) -> Iterator[Part]:
    heads = list(_HEAD.finditer(received))
    finder = _Finder(received)
    earliest = 0
    for head, following in itertools.zip_longest(heads, heads[1:]):
        limit = min(following.start() if following else len(received), head.end() + _LONGEST_PART)
        yield finder.part(head, earliest, limit)
        earliest = head.end()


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
