"""What grids and check-in lists ask alike of a row or a figure."""

from __future__ import annotations

from ..values.kinds import NOT_APPLICABLE, UNKNOWN
from ..values.numbers import CELL, COUNT
from .account import ADDITIONAL, ResourceList
from .sheets import Line
from .words import DASHES

DITTO = ('"', "''", "〃", "”", "ditto", "same")
TOTALS = "totals are computed"
LEAVE_OUT = "Leave it out"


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


def without_dash(text: str) -> str:
    return "" if text in DASHES else text


def people_in(result: ResourceList) -> int | None:
    """All the personnel read. None if a cell does not give them."""
    total = 0
    for (_, kind), text in result.cells.items():
        if text in ("", "0", NOT_APPLICABLE):
            continue
        if kind == ADDITIONAL:
            people = number_in(text)
        else:
            _, people = CELL.read(text).value or (None, None)
        if people is None:
            return None
        total += people
    return total


def compare_total(line: Line, stated: str, result: ResourceList) -> None:
    """A list's own total is not used, but one that differs from ours is news."""
    number, counted = number_in(stated), people_in(result)
    if number is not None and counted is not None and number != counted:
        result.warnings.append(f"Row {line.number} gives {number:,} personnel in all; the rows used have {counted:,}.")
