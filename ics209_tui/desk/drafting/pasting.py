"""Cells copied from a spreadsheet, laid into a table. What has no cell to go to joins the last one: nothing is lost."""

from __future__ import annotations

from ...form.edition import Edition
from ...resource_lists.sheets import split_lines


def cells_of(pasted: str) -> list[list[str]]:
    return [line.cells or [""] for line in split_lines(pasted.rstrip("\n"), "\t")]


def _tidied(key: str, text: str, edition: Edition) -> str:
    field = edition.field(key)
    return field.kind.read(text).stored if field else text


def into_grid(cells: list[list[str]], grid: list[list[str]], key: str, edition: Edition) -> dict[str, str]:
    """The text for each key. `grid` holds the keys of a table of fixed size, and the cursor is at `key`."""
    top = next(number for number, keys in enumerate(grid) if key in keys)
    left = grid[top].index(key)
    pasted: dict[str, list[str]] = {}
    for row_number, row in enumerate(cells, top):
        keys = grid[min(row_number, len(grid) - 1)]
        for column, text in enumerate(row, left):
            texts = pasted.setdefault(keys[min(column, len(keys) - 1)], [])
            if text:
                texts.append(text)
    return {target: _tidied(target, "; ".join(texts), edition) for target, texts in pasted.items()}
