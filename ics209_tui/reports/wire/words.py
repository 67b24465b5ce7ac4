"""A message as a run of words, which is all of it that survives re-wrapping and quoting.

A backslash before punctuation makes it plain text, a lone `*` starts a new line of a value, and a word that ends
in a backslash goes on in the next.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

BREAK = "*"
CLEARED = "(cleared)"
NAMED = {"|": "pipe", "~": "tilde", "{": "brace", "`": "tick"}  # for the links that cannot carry them
_BY_NAME = {name: character for character, name in NAMED.items()}
# Each is the one character that, escaped, stops the text being taken for framing by us, a mailer or a BBS.
_HAZARD = re.compile(
    r"(?<!\S)>|(?<!\S)\*(?!\S)|\((?=cleared\)|same [0-9]|as [0-9][\w.]*\))|(?<=ICS209)/|(?<=END)/(?=\w{8})"
    r"|/(?=EX(?![^\s;]))|(?<=\[WRAP):|(?<=209):(?=\w{4}:)|=(?=20(?![^\s;]))",
    re.I,
)
_LONG_WORD = re.compile(r"\S{20,}")
_UNIT = re.compile(r"\\.|.", re.S)
_ESCAPE = re.compile(rf"\\\(({'|'.join(_BY_NAME)})\)|\\([^A-Za-z0-9])", re.I)
_LINE_END = re.compile(r"(?<=\S)[ \t]*+\n[> \t]*+(?=(\S+))")
_FEW_LINES = 6
_MAX_GUESSES = 80  # each is one more chance for damage to pass, so there are few enough to leave 32 of the 40 bits


def escape(line: str, separators: str = "") -> str:
    line = re.sub(r"\\(?![A-Za-z0-9])", r"\\\\", line)
    line = _HAZARD.sub(r"\\\g<0>", line)
    if ">" in line:  # a long word may be cut anywhere, and no piece may look quoted
        line = _LONG_WORD.sub(lambda word: "".join(r"\>" if u == ">" else u for u in _UNIT.findall(word[0])), line)
    if any(separator in line for separator in separators):
        line = "".join("\\" + unit if unit in separators else unit for unit in _UNIT.findall(line))
    return line


def spell_out(text: str, forbidden: str) -> str:
    """Replaces the characters that a link cannot carry, in text that is already escaped."""
    for character in forbidden:
        text = text.replace(character, f"\\({NAMED[character]})")
    return text


def unescape(text: str) -> str:
    """One value, from its words."""
    lines = (line.strip() for line in re.split(r"(?<!\S)\*(?!\S)", text))
    return "\n".join(_ESCAPE.sub(lambda m: m[2] or _BY_NAME[m[1].lower()], line) for line in lines if line)


def split(text: str, separator: str) -> list[str]:
    pieces, start = [], 0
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


def wrap(text: str, width: int, indent: str = "") -> Iterator[str]:
    line = " " * (len(text) - len(text.lstrip()))
    for word in text.split():
        if line.strip() and len(line) + 1 + len(word) > width:
            yield line
            line = indent
        while not line.strip() and len(line) + len(word) > width:
            head, word = cut(word, width - len(line))
            yield line + head
            line = indent
        line += f" {word}" if line.strip() else word
    yield line


def words_of(text: str) -> list[str]:
    """The words as they were sent, without the marks that quoting and mailers add."""
    text = re.sub(r"(?<!\\)=20(?=(?:=20){0,99}[ \t]*$)", "", text, flags=re.M)
    return [word for word in (raw.lstrip(">") for raw in text.split()) if word]


def joined(words: list[str]) -> str:
    """One line of the words, with the cut ones whole again."""
    goes_on = [(len(word) - len(word.rstrip("\\"))) % 2 for word in words]
    return "".join(word[:-1] if more else word + " " for word, more in zip(words, goes_on, strict=True)).rstrip()


def _doubtful_breaks(text: str) -> list[re.Match[str]]:
    """The line ends at which a wrapper may have cut a word: any of a few, or else those at a hyphen or a long word."""
    breaks = list(_LINE_END.finditer(text))
    width = max(map(len, text.split("\n")))

    def is_doubtful(found: re.Match[str]) -> bool:
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        before, after = line.rpartition(" ")[2], found[1]
        is_long = len(line) == width and len(before + after) > width - 4
        return is_long or bool(re.search(r"\w-$", before[-2:]) or re.match(r"--+\w", after))

    return breaks if len(breaks) <= _FEW_LINES else list(filter(is_doubtful, breaks))


def _rejoined(text: str) -> Iterator[str]:
    """With every doubtful break closed up, then with all but one, all but two, and so on."""
    breaks = _doubtful_breaks(text)
    for count in range(len(breaks)):
        for real in itertools.combinations(breaks, count):
            cuts = [found.span() for found in breaks if found not in real]
            edges = [0, *itertools.chain(*cuts), len(text)]
            yield "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def repairs(text: str) -> Iterator[str]:
    """The text as it came, then as it may have been before a mailer got to it. The check code picks one."""
    yield text
    starts = [re.sub(r"^([> ]*)\.(?=\.)", r"\1", text, flags=re.M), text]
    if "=" in text:
        import quopri

        starts.append(quopri.decodestring(starts[0].encode(errors="replace")).decode("latin-1"))
    starts = list(dict.fromkeys(starts))
    yield from (start for start in starts if start != text)
    guesses = itertools.chain.from_iterable(itertools.zip_longest(*map(_rejoined, starts)))
    yield from itertools.islice(filter(None, guesses), _MAX_GUESSES)
