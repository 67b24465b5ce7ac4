"""Undoing what a mailer does to a message's words. Each repair is a guess, which the check code proves or not."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

_LINE_END = re.compile(r"(?<=\S)[ \t]*+\n[> \t]*+(?=(\S+))")
_FEW_LINES = 6
_MAX_GUESSES = 80  # each is one more chance for damage to pass, so there are few enough to leave 32 of the 40 bits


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
