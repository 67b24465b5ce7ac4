"""A table of cells with headings and totals, drawn a row at a time so that its size costs nothing."""

from __future__ import annotations

from collections.abc import Sequence

from .canvas import Row, clipped, wrapped
from .fields import Slot, mark_style

GAP = 2  # before each cell: room for its mark


def table_row(cells: Sequence[Slot | str], widths: Sequence[int], style: str = "", lead: str | None = None) -> Row:
    """A plain string is a heading or a total; a slot can be typed in. `lead` is a block number, or room for one."""
    has_cursor = any(isinstance(cell, Slot) and cell.editor for cell in cells)
    row = Row(">" if has_cursor else " ").add(lead or "", style)
    column = 1 if lead is None else 3
    for cell, width in zip(cells, widths, strict=False):
        row.at(column)
        if isinstance(cell, str):
            row.at(column + GAP, clipped(cell, width), style)
        else:
            row.at(column + GAP - 1, cell.mark, mark_style(cell.mark)).at(column + GAP)
            if cell.editor:
                cell.editor.draw_in_cell(row, width)
            else:
                row.add(clipped(cell.text, width) or ".")
        column += GAP + width
    return row


def heading_rows(names: Sequence[str], widths: Sequence[int], height: int = 2) -> list[Row]:
    """Headings wrapped over a few rows, and set on the lowest."""
    columns = []
    for name, width in zip(names, widths, strict=True):
        lines = wrapped(name, width)
        if len(lines) > height:
            lines[height - 1 :] = [" ".join(lines[height - 1 :])]
        columns.append([""] * (height - len(lines)) + lines)
    return [table_row(cells, widths, "strong") for cells in zip(*columns, strict=True)]
