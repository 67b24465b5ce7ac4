"""Telling a message that is pasted on the board from a name for the filter or a file's name."""

from __future__ import annotations

_LONGEST_NAME = 60


def has_lines(pasted: str) -> bool:
    return len(pasted.strip().splitlines()) > 1


def has_message_mark(text: str) -> bool:
    return "209/" in text or "209:" in text


def is_for_receiving(pasted: str) -> bool:
    """Anything else is a name for the filter."""
    return has_lines(pasted) or len(pasted) > _LONGEST_NAME or has_message_mark(pasted)
