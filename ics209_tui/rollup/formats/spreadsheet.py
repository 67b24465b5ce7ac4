"""CSV in which a user's text stays text."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that no other separator can split a cell
    for row in rows:
        writer.writerow([_as_text(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue().encode()


def _as_text(cell: str) -> str:
    """A cell that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    is_formula = cell.lstrip().startswith(_FORMULA_STARTS)
    if not cell.isprintable():
        cell = "".join(_visible(character) for character in cell)
    return f"'{cell}" if is_formula else cell


def _visible(character: str) -> str:
    if character.isprintable() or character == "\n":
        return character
    return ascii(character)[1:-1]
