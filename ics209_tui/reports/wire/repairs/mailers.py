"""What mail programs and servers do to a message's lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .sites import Site, restorations

_QUOTED_PRINTABLE = re.compile(r"=\n|=(?:3D|20|09|[C-E][0-9A-F]=[89AB][0-9A-F])")
_DOUBLED_DOT = re.compile(r"^([> ]*)\.(?=\.)", re.M)
_ESCAPED_DASH = re.compile(r"^- (?=-|From )", re.M)
_MARKUP = re.compile(r"<(?:br|wbr|/p|/div|/span|/a)\b|&(?:amp|lt|gt|quot|nbsp|#x?[0-9a-f]{2,4});", re.I)
_LINE_END = re.compile(r"(?<=\S)[ \t]*+\n[> \t]*+(?=(\S+))")
_FEW_LINES = 6


def without_quoted_printable(text: str) -> Iterator[str]:
    """For a mail's source that was copied without its headers."""
    if "=" not in text:
        yield text
        return
    import quopri

    decoded = quopri.decodestring(text.encode(errors="replace")).decode(errors="replace").replace("\r\n", "\n")
    signs = len(_QUOTED_PRINTABLE.findall(text))
    if signs and signs * 2 >= text.count("="):
        yield decoded
    yield text
    if signs:
        yield decoded


def without_stuffing(text: str) -> Iterator[str]:
    """SMTP doubles a dot that starts a line, and a PGP signature puts `- ` before a dash that does."""
    yield _ESCAPED_DASH.sub("", _DOUBLED_DOT.sub(r"\1", text))
    yield text


def without_markup(text: str) -> Iterator[str]:
    """For HTML that came as if it were plain text."""
    yield text
    if _MARKUP.search(text):
        from .markup import text_of_html

        yield text_of_html(text)


def with_broken_words_joined(text: str) -> Iterator[str]:
    """A wrapper may break a word at a hyphen, or anywhere if it is longer than a line."""
    yield text
    breaks = list(_LINE_END.finditer(text))
    width = max(len(line) for line in text.split("\n"))

    def is_doubtful(found: re.Match[str]) -> bool:
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        before, after = line.rpartition(" ")[2], found[1]
        is_long = len(line) == width and len(before + after) > width - 4
        return is_long or bool(re.search(r"\w-$", before[-2:]) or re.match(r"--+\w", after))

    if len(breaks) > _FEW_LINES:
        breaks = [found for found in breaks if is_doubtful(found)]
    yield from restorations(text, [Site(*found.span(), readings=("", found[0])) for found in breaks])
