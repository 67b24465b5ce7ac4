"""Cells copied from a spreadsheet, laid into a table. What has no cell to go to joins the last one: nothing is lost."""

from __future__ import annotations

from ..editing.resource_lists.sheets import split_lines
from ..form.legacy import field_of


def cells_of(pasted: str) -> list[list[str]]:
    return [line.cells or [""] for line in split_lines(pasted.rstrip("\n"), "\t")]


def _tidied(changes: dict[str, str]) -> dict[str, str]:
    return {key: field.kind.read(text).stored if (field := field_of(key)) else text for key, text in changes.items()}


def into_grid(cells: list[list[str]], grid: list[list[str]], key: str) -> dict[str, str]:
    """`grid` holds the keys of a table of fixed size."""
    top = next(y for y, row in enumerate(grid) if key in row)
    left = grid[top].index(key)
    changes: dict[str, str] = {}
    for y, row in enumerate(cells, top):
        keys = grid[min(y, len(grid) - 1)]
        for x, text in enumerate(row, left):
            target = keys[min(x, len(keys) - 1)]
            changes[target] = "; ".join(filter(None, [changes.get(target, ""), text]))
    return _tidied(changes)
