"""A last line for the program's small lists. TOML that is cut short between two lines still parses, and says less."""

from __future__ import annotations

from ..errors import Ics209Error

_FIRST_LINE = '# Keep the last line, "# End". It shows that this file is whole.'
_LAST_LINE = "# End"


def with_end_mark(text: str) -> str:
    return f"{_FIRST_LINE}\n{text}{_LAST_LINE}\n"


def uncut(text: str) -> str:
    """The text, unless it promises a last line that it lacks. Older releases wrote neither line."""
    first, *rest = [line.strip() for line in text.splitlines()] or [""]
    promises_it = first == _FIRST_LINE or (not rest and _FIRST_LINE.startswith(first))
    if promises_it and _LAST_LINE not in rest:
        raise Ics209Error(f'it is cut short, and lacks its last line, "{_LAST_LINE}".')
    return text
