"""Whom a sentence about a death is about, so that "Keel had 19 years of service" does not outlive it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..values.kinds import fold
from ..values.patterns import compile_on_use
from .report import Report

_WORD = compile_on_use(r"[^\W\d_]+")
_HE_OR_SHE = compile_on_use(r"\W*(?:he|she|his|her)\b", re.I)
_NAMED_FIRST = compile_on_use(r"\W*\w+(?:['\u2019]s\b|, [0-9]| died| did not| was (?:killed|found|pronounced))")
_PLACE = compile_on_use(
    r"""(?:[A-Z][\w'-]*\ )+(?:St|Street|Rd|Road|Ave|Avenue|Hwy|Highway|Creek|River|Lake|Ridge|Canyon|Bridge|County
    |Hospital|Center|School|Fire|Police|Department|FD|PD)\b""",
    re.X,
)
# Written with a capital, and nobody's name.
_NO_NAMES = compile_on_use(
    r"""mrs?|ms|dr|lt|sgt|capt|jr|sr|chief|captain|lieutenant|officer|deputy|sheriff|firefighter|coroner|medical|examiner
    |engine|ladder|truck|medic|crew|division|branch|unit|highway|route|state|county|city|red|cross|held
    |north|south|east|west|(?:mon|tues|wednes|thurs|fri|satur|sun)day
    |january|february|march|april|may|june|july|august|september|october|november|december
    |the|an|one|two|three|four|five|both|another|he|she|his|her|they|resident|worker|driver|patient|victim|body""",
    re.X,
)
# Whoever and whatever these name is in every report, and is not the one who has died.
_OWN_NAMES = ("incident.name", "incident.commanders", "location.county", "location.city", "location.jurisdiction")


def _capitalised(sentence: str) -> Iterator[tuple[str, bool]]:
    """Each word that may be a person's name, and whether it begins the sentence, where any word has a capital."""
    places = [found.span() for found in _PLACE.finditer(sentence)]
    for index, found in enumerate(_WORD.finditer(sentence)):
        word = found[0]
        is_place = any(start <= found.start() < end for start, end in places)
        if word[0].isupper() and not word.isupper() and not is_place and not _NO_NAMES.fullmatch(fold(word)):
            yield fold(word), index == 0


class Subjects:
    def __init__(self, report: Report, telling: list[tuple[str, str]]) -> None:
        """`telling` has each sentence that tells of a death, after its key."""
        self._keys = {key for key, _sentence in telling}
        self._names: set[str] = set()
        self._first_words: set[str] = set()  # names, if another sentence gives them a capital further on
        own = set(_WORD.findall(fold(" ".join(report[key] for key in _OWN_NAMES))))
        for _key, sentence in telling:
            for word, is_first in _capitalised(sentence):
                if word not in own:
                    is_sure = not is_first or _NAMED_FIRST.match(sentence)
                    (self._names if is_sure else self._first_words).add(word)

    def are_in(self, key: str, sentence: str) -> bool:
        if key in self._keys and _HE_OR_SHE.match(sentence):
            return True
        return bool(self._keys) and any(
            word in self._names or (word in self._first_words and not is_first)
            for word, is_first in _capitalised(sentence)
        )
