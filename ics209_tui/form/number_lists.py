"""Block and part numbers as short lists, like 1, 4, 48-52."""

from __future__ import annotations

import re
from collections.abc import Collection

_NUMBER_OR_RANGE = re.compile(r"([0-9]{1,4})(?: ?- ?([0-9]{1,4}))?")
_MAX_LIST_LENGTH = 2000  # characters
_SHORTEST_RANGE = 3


def _runs(numbers: Collection[int]) -> list[list[int]]:
    """The numbers in order, with consecutive ones together."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs


def spell_numbers(numbers: Collection[int], gap: str = " ") -> str:
    """`gap` follows each comma."""
    pieces: list[str] = []
    for run in _runs(numbers):
        if len(run) >= _SHORTEST_RANGE:
            pieces.append(f"{run[0]}-{run[-1]}")
        else:
            pieces.extend(str(number) for number in run)
    return f",{gap}".join(pieces)


def name_numbers(numbers: Collection[int], word: str = "block") -> str:
    """Such as "block 7" or "blocks 31-33"."""
    if len(numbers) > 1:
        word += "s"
    return f"{word} {spell_numbers(numbers)}"


def read_numbers(text: str) -> frozenset[int]:
    """The inverse of `spell_numbers`."""
    numbers: set[int] = set()
    for first, last in _NUMBER_OR_RANGE.findall(text[:_MAX_LIST_LENGTH]):
        numbers.update(range(int(first), int(last or first) + 1))
    return frozenset(numbers)
