"""Knowing a roll-up when it comes back. It speaks of 209s and is none, so nobody need deal with it."""

from __future__ import annotations

import re

_ROLLUP_TITLE = re.compile(r"\W*+(?:exercise\W*+)?incident roll\\?-up\b", re.I)


def opens_as_a_rollup(words: str) -> bool:
    return bool(_ROLLUP_TITLE.match(words))
