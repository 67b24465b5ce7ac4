"""Adding up counts and resources/personnel cells, as they were typed."""

from __future__ import annotations

from ..values.kinds import NOT_APPLICABLE, UNKNOWN
from ..values.numbers import CELL, COUNT, Cell


def _sum(numbers: list[int | None]) -> str:
    return UNKNOWN if None in numbers else str(sum(filter(None, numbers)))


def _terms(texts: list[str]) -> list[str]:
    """Those that count for something, or else the first."""
    return [text for text in texts if text and text != NOT_APPLICABLE] or texts[:1]


def added_cells(texts: list[str]) -> str:
    """The sum of resources/personnel cells. What cannot be added stays as typed, and is an error on its field."""
    texts = _terms(texts)
    if len(texts) < 2:
        return "".join(texts)
    readings = [CELL.read(text) for text in texts]
    if any(reading.error for reading in readings):
        return " + ".join(texts)
    halves = [reading.value or (None, None) for reading in readings]
    resources = _sum([count for count, _ in halves])
    people = _sum([0 if count == 0 and people is None else people for count, people in halves])
    return resources if people == UNKNOWN else f"{resources}/{people}"


def added_counts(texts: list[str]) -> str:
    texts = _terms(texts)
    if len(texts) < 2:
        return "".join(texts)
    readings = [COUNT.read(text) for text in texts]
    if any(reading.error for reading in readings):
        return " + ".join(texts)
    total = _sum([reading.value.number if reading.value else None for reading in readings])
    is_estimate = total != UNKNOWN and any(reading.value.estimate for reading in readings)
    return f"{total} est." if is_estimate else total


def number_in(text: str) -> int | None:
    value = COUNT.read(text).value
    return value.number if value else None


def halves_of(text: str) -> Cell:
    """The resources and the personnel in a cell, each None if it is not given."""
    return CELL.read(text).value or Cell(None, None)
