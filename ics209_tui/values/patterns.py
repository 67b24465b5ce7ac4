"""Regular expressions that cost nothing until they are used. Compiling them all would slow every command's start."""

from __future__ import annotations

import re
from typing import Any, cast


class _Deferred:
    def __init__(self, source: str, flags: int) -> None:
        self._source = source
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        attribute = getattr(re.compile(self._source, self._flags), name)
        setattr(self, name, attribute)  # so that the next use does not come here
        return attribute


def compile_on_use(source: str, flags: int = 0) -> re.Pattern[str]:
    """It has a compiled pattern's methods but is not one: `re.sub` refuses it, and no match's `re` equals it."""
    return cast(re.Pattern[str], _Deferred(source, flags))
