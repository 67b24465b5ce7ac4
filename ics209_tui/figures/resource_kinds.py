"""Which kinds of resource are crews, engines and helicopters, by their names and codes."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..values.kinds import LONGEST_VALUE
from ..values.patterns import compile_on_use

CREWS = "crews"
ENGINES = "engines"
HELICOPTERS = "helicopters"

_STRIKE_TEAM_SIZES = {CREWS: 2, ENGINES: 5}
_STRIKE_TEAM = compile_on_use(r"\b(?:strike teams?|st|s t)\b")
_TYPED = r"(?: ?t? ?[1-7])"
_NAMES = {
    CREWS: compile_on_use(rf"\b(?:(?:hand ?)?crews?|hot ?shots?|ihc|t[12](?:ia)?c|(?:crw?|hc){_TYPED}(?:ia?)?|crw)\b"),
    ENGINES: compile_on_use(rf"\b(?:engines?|pumpers?|brush trucks?|engs?{_TYPED}?|e[1-7])\b"),
    HELICOPTERS: compile_on_use(rf"\b(?:helicopters?|helitankers?|copters?|helos?|heli?{_TYPED}?)\b"),
}
# Kinds whose names hold one of those words, and that are something else.
_OTHERS = compile_on_use(
    r"\b(?:air ?tankers?|(?:single|twin|multi) engine (?:air|plane)\w*|fixed wing|camp|helitack|"
    r"(?:engine|helicopter|dozer|boat|flight|air|ground) crews?|"
    r"boss(?:es)?|leaders?|managers?|members?|pilots?|bus(?:es)?|carriers?|tenders?|fuel)\b"
)


class Counted(NamedTuple):
    group: str
    each: int  # how many one of that kind counts as


@lru_cache(maxsize=512)
def counted_as(kind: str) -> Counted | None:
    """None for a kind that is no crew, engine or helicopter, or that names two of them."""
    words = " ".join(re.findall(r"[a-z0-9]+", kind[:LONGEST_VALUE].casefold()))
    if _OTHERS.search(words):
        return None
    groups = [group for group, pattern in _NAMES.items() if pattern.search(words)]
    if len(groups) != 1:
        return None
    (group,) = groups
    if _STRIKE_TEAM.search(words):
        return Counted(group, each=_STRIKE_TEAM_SIZES.get(group, 1))
    return Counted(group, each=1)
