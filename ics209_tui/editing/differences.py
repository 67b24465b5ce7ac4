"""Where two people's versions of a text differ, and a text that has both."""

from __future__ import annotations

from ..form.death_words import sentence_spans
from ..values.kinds import shorten

_LONGEST_PART = 40
_WORDS_BEFORE = 1  # of what they share, to show where the difference lies


def differing_parts(one: str, other: str) -> tuple[str, str]:
    """Each text from just before the first word in which they differ, cut short."""
    words = [one.split(), other.split()]
    shared = next((index for index, (a, b) in enumerate(zip(*words, strict=False)) if a != b), min(map(len, words)))
    start = max(shared - _WORDS_BEFORE, 0)
    parts = []
    for text in words:
        whole = " ".join(text)
        is_cut = start and max(len(" ".join(either)) for either in words) > _LONGEST_PART
        parts.append(
            "..." + shorten(" ".join(text[start:]), _LONGEST_PART) if is_cut else shorten(whole, _LONGEST_PART)
        )
    return parts[0], parts[1]


def both_texts(one: str, other: str) -> str:
    """`one`, with each sentence that only `other` has put in where it stood there."""
    from difflib import SequenceMatcher

    spans = list(sentence_spans(one))
    ours = [one[start:end] for start, end in spans]
    theirs = [other[start:end] for start, end in sentence_spans(other)]
    merged = one.rstrip()
    for change, _, last, first_of_theirs, last_of_theirs in reversed(SequenceMatcher(None, ours, theirs).get_opcodes()):
        if change in ("replace", "insert"):
            place = spans[last - 1][1] if last else 0
            added = "\n".join(theirs[first_of_theirs:last_of_theirs])
            merged = "\n".join(part for part in (merged[:place], added, merged[place:].lstrip()) if part)
    return merged
