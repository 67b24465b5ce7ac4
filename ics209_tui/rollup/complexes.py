"""Finding the incidents that seem to be part of a complex, from what blocks 1, 9, 28 and 47 say."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..figures.record import COMPLEX_KEYS, EVENTS, REMARKS, Figures
from ..values.kinds import unaccented
from .model import RolledIncident

_WORD = re.compile(r"\w+")
_JOINS_ANOTHER = re.compile(r"\b(?:merged|absorbed) (?:in|into|by|with)\b", re.I)
_SENTENCE_END = re.compile(r"(?<=[.!?]) ")
_TAKES_IN = re.compile(r"\bcomplex\b.*\b(?:includ|compris|consist|absorb|t(?:ake[sn]?|ook) in|made up)", re.I)
_TAKEN_IN = re.compile(r"\b(?:part of|joine?[ds]?|merged|absorbed|added to|included in)\b.*\bcomplex\b", re.I)
_MOST_WORDS = 6  # in a name or a number

_Words = tuple[str, ...]


def _words(text: str) -> _Words:
    return tuple(_WORD.findall(unaccented(text)))


def _names_of(figures: Figures) -> Iterator[_Words]:
    """What others may call it: its name, less a last word "fire", and its number unless that is a bare one."""
    name = _words(figures.text("incident.name"))
    yield name[:-1] if len(name) > 1 and name[-1] == "fire" else name
    number = _words(figures.text("incident.number"))
    if len(number) > 1:
        yield number


def _phrases(figures: Figures) -> set[_Words]:
    """Each run of words in the blocks that may name another incident.

    The events tell of neighbours too, so only their sentences about a complex's members are read.
    """
    texts = [figures.text(key) for key in (*COMPLEX_KEYS, REMARKS)]
    texts += [
        one for one in _SENTENCE_END.split(figures.text(EVENTS)) if _TAKES_IN.search(one) or _TAKEN_IN.search(one)
    ]
    phrases: set[_Words] = set()
    for text in texts:
        words = _words(text)
        for length in range(1, _MOST_WORDS + 1):
            phrases.update(words[start : start + length] for start in range(len(words) - length + 1))
    return phrases


def names(report: Figures, other: Figures) -> bool:
    """Does that report name the other's incident?"""
    return not _phrases(report).isdisjoint(_names_of(other))


def _rank(entry: RolledIncident) -> int:
    """How surely it is a complex. A member may have the word too: "Wildfire, in the Rim Complex"."""
    name, complexity = (entry.figures.text(key).casefold() for key in ("incident.name", "incident.complexity"))
    if name.endswith("complex") or complexity == "complex":
        return 2
    return 1 if entry.is_complex else 0


def likely_members(entries: Sequence[RolledIncident]) -> dict[str, RolledIncident]:
    """The complex that each incident seems to be part of, by the incident's id."""
    tellers = [entry for entry in entries if entry.is_complex or entry.figures.text(REMARKS)]
    if not tellers:
        return {}
    by_name: dict[_Words, list[RolledIncident]] = {}
    for entry in entries:
        for name in _names_of(entry.figures):
            by_name.setdefault(name, []).append(entry)
    kinds = {_words(entry.figures.text("incident.definition")) for entry in entries}
    complexes = {}
    for teller in tellers:
        has_merged = _JOINS_ANOTHER.search(teller.figures.text(REMARKS))
        for phrase in sorted((_phrases(teller.figures) & by_name.keys()) - set(_names_of(teller.figures))):
            for other in by_name[phrase]:
                if teller.likeness.is_other_state(other.likeness):
                    continue
                if phrase in kinds and teller.likeness.is_other_county(other.likeness):
                    continue  # in a wide storm, "Derecho" is everyone's block 9 and some counties' name
                if _rank(teller) > _rank(other):
                    complexes[other.id] = teller
                elif _rank(teller) < _rank(other) or has_merged:
                    complexes[teller.id] = other
    return complexes
