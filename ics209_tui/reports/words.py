"""A message as a run of words, which is all of it that survives re-wrapping and quoting.

A backslash before punctuation makes it plain text, a lone `*` starts a new line of a value, and a word that ends
in a backslash goes on in the next.
"""

from __future__ import annotations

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
_HYPHEN_BREAK = re.compile(r"(?<=\w-)[ \t]*\n[> \t]*(?=\S)|(?<=\w)[ \t]*\n[> \t]*(?=--+\w)")
MOST_REPAIRS = 40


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


def _rejoin_long_words(text: str) -> str:
    """Undoes a wrapper that cut the words longer than its line."""
    lines = text.split("\n")
    width = max(map(len, lines))
    for index in range(len(lines) - 1, 0, -1):
        before, after = lines[index - 1].split()[-1:], lines[index].lstrip("> ").split()[:1]
        if len(lines[index - 1]) == width and before and after and len(before[0] + after[0]) > width - 4:
            lines[index - 1 : index + 1] = [lines[index - 1] + lines[index].lstrip("> ")]
    return "\n".join(lines)


def repairs(text: str) -> Iterator[str]:
    """The text as it came, then as it may have been before a mailer got to it. The check code picks one."""
    yield text
    unstuffed = re.sub(r"^([> ]*)\.(?=\.)", r"\1", text, flags=re.M)
    starts = [text, unstuffed, _rejoin_long_words(unstuffed)]
    if "=" in text:
        import quopri

        starts.append(quopri.decodestring(unstuffed.encode(errors="replace")).decode("latin-1"))
    for start in dict.fromkeys(starts):
        yield start
        breaks = list(_HYPHEN_BREAK.finditer(start))
        if breaks:
            yield _HYPHEN_BREAK.sub("", start)
        for real in breaks[:MOST_REPAIRS]:  # one of them may be a word that does end in a hyphen
            yield _HYPHEN_BREAK.sub("", f"{start[: real.start()]} {start[real.end() :]}")
