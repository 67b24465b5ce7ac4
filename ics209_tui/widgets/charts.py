"""Trends in ASCII, which any terminal shows."""

from __future__ import annotations

from collections.abc import Sequence

_LEVELS = "_.-=^"


def sparkline(values: Sequence[float]) -> str:
    if len(values) < 2:
        return ""
    low, spread = min(values), max(values) - min(values)
    return "".join(_LEVELS[round((value - low) / spread * (len(_LEVELS) - 1))] if spread else "-" for value in values)


def bars(values: Sequence[float | None], width: int, height: int) -> list[str]:
    """A column for each report, from zero up; with more reports than columns, each shows the last of its share."""
    count = len(values)
    if count > width:
        values = [values[(column + 1) * count // width - 1] for column in range(width)]
    across = max(1, min(4, width // max(len(values), 1)))
    top = max((value for value in values if value), default=1)

    def mark(value: float | None, level: int) -> str:
        filled = (value or 0) / top * height - level
        symbol = "#" if filled >= 0.75 else ":" if filled >= 0.25 else " " if level or value is None else "_"
        return (symbol * max(across - 1, 1)).ljust(across)

    return ["".join(mark(value, level) for value in values).rstrip() for level in reversed(range(height))]
