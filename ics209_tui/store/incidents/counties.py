"""Telling counties apart, however block 17 spells them. Incidents of one name in two counties are two incidents."""

from __future__ import annotations

import re
from functools import lru_cache

from ...values.kinds import LONGEST_VALUE, is_not_applicable, unaccented
from ...values.states import states_in

_BETWEEN_NAMES = re.compile(r"[,;/&+]|\band\b")
_KIND_AND_AFTER = re.compile(r"\b(?:count(?:y|ies)|cnty|cty|cos?|parish(?:es)?|boroughs?)\b.*")
_KIND_BEFORE = re.compile(r"^\s*(?:count(?:y|ies)|parish) of\b")
_SAINT = re.compile(r"\bst\b")
_NAMES_NONE = ("", "unknown", "unk", "tbd", "none", "multiple", "multi", "several", "various", "all", "statewide")


@lru_cache(maxsize=256)
def county_key(county: str, state: str) -> str:
    """The counties that a report names, in one spelling: "douglas lane". It is "" if it names none."""
    if is_not_applicable(county):
        return ""
    names: list[str] = []
    for piece in _BETWEEN_NAMES.split(unaccented(county[:LONGEST_VALUE])):
        piece = _KIND_AND_AFTER.sub("", _KIND_BEFORE.sub("", piece))
        is_its_state = bool(names and states_in(piece)) and states_in(piece) == states_in(state)  # "Jackson, IN"
        name = re.sub(r"[\W_]", "", _SAINT.sub("saint", piece))
        if name not in _NAMES_NONE and not is_its_state:
            names.append(name)
    return " ".join(sorted(set(names)))


def are_other_counties(one: str, other: str) -> bool:
    """Do two keys name counties, and none in common? A flood that spreads to a second county is still in the first."""
    return bool(one and other) and set(one.split()).isdisjoint(other.split())


def may_be_misspelled(one: str, other: str) -> bool:
    """Do two keys differ only by one letter, not the first, that is added, dropped, changed or swapped?"""
    if one == other or one[:1] != other[:1] or min(len(one), len(other)) < len("boone"):
        return False
    while one[:1] == other[:1]:
        one, other = one[1:], other[1:]
    while one[-1:] == other[-1:]:
        one, other = one[:-1], other[:-1]
    return max(len(one), len(other)) == 1 or (len(one) == 2 and one == other[::-1])
