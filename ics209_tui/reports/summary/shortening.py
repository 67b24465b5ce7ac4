"""The ways in which a user's text may be shortened. Each ends in "...", and none cuts a figure from its unit."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..phrases import phrases

MORE = "..."
_MIN_LENGTH = 18  # of a beginning that is worth saying
_LONG_SENTENCE = 120  # a shorter one is said whole or not at all, unless it is the first
_SENTENCE_ENDS = (".", "!", "?", ";")
_DANGLING = re.compile(r"(?:a|an|and|as|at|by|for|from|in|no|not|of|on|or|the|to|with|\W+)", re.I)


def on_one_line(lines: list[str]) -> str:
    """A line that has no mark of its own at its end gets a semicolon, unless the next goes on with its sentence."""
    text = ""
    for line in lines:
        if not text:
            text = line
        elif text.endswith((*_SENTENCE_ENDS, ",", ":")) or _DANGLING.fullmatch(text.rpartition(" ")[2]):
            text += f" {line}"
        else:
            text += f"; {line}"
    return text.rstrip(",;: ")


def shortened(text: str, max_length: int) -> str:
    """The longest beginning that fits, or the text itself."""
    if len(text) <= max_length:
        return text
    room = max_length - len(MORE)
    kept = ""
    for phrase in phrases(text):
        longer = f"{kept} {phrase}".lstrip()
        if len(longer) > room:
            break
        kept = longer
    if not kept:  # one long word, of which only a figure may not be cut
        kept = re.sub(r"[0-9][0-9,./ ]*$", "", text[:room])
    return kept.rstrip(",;: ") + MORE


def beginnings(text: str, max_length: int) -> Iterator[str]:
    """Ever longer ones, and last the whole text if it is short enough."""
    kept = ""
    for number, sentence in enumerate(_sentences(text)):
        may_be_cut = number == 0 or len(" ".join(sentence)) > _LONG_SENTENCE
        for count, phrase in enumerate(sentence, start=1):
            kept = f"{kept} {phrase}".lstrip()
            if len(kept) > max_length:
                return
            if len(kept) == len(text):
                yield text
            elif count == len(sentence):
                yield f"{kept} {MORE}"
            elif may_be_cut and len(kept) >= _MIN_LENGTH and _can_end_on(phrase):
                yield kept.rstrip(",:") + MORE


def _can_end_on(phrase: str) -> bool:
    last_word = phrase.rpartition(" ")[2]
    return not (_DANGLING.fullmatch(last_word) or last_word.endswith("."))


def _sentences(text: str) -> Iterator[list[str]]:
    """Each as its phrases."""
    sentence: list[str] = []
    for phrase in phrases(text):
        if sentence and _ends_sentence(sentence[-1], following=phrase):
            yield sentence
            sentence = []
        sentence.append(phrase)
    yield sentence


def _ends_sentence(phrase: str, following: str) -> bool:
    if phrase.endswith("."):  # or it may be an abbreviation, as in "app. 200 homes"
        return not (following[0].isdigit() or following[0].islower())
    return phrase.endswith(_SENTENCE_ENDS)
