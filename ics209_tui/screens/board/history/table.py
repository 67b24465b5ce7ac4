"""The history's list."""

from __future__ import annotations

from ....desk.clashes.history import HERE, HistoryItem
from ....figures.wording import without_year
from ....form.totals import narrow_total
from ....widgets.canvas import Row
from ....widgets.ruled_table import Cell, Table

_HEADINGS = ["No.", "State", "Period to", "Size", "%", "Pers.", "Cost", "From"]
_FIGURES = {"Size", "%", "Pers.", "Cost"}
_WIDE = 110  # columns, from which times and totals are spelled in full
_ROOM_FOR_ALL = 100
_STYLES = {"CLASH": "warning", "CLASH, stands": "warning", "UNVERIFIED": "warning", "damaged": "error"}


def _cells(entry: HistoryItem, *, is_wide: bool) -> dict[str, str | Cell]:
    facts = entry.facts
    is_past = entry.filed is not None and not entry.counts
    cells: list[str | Cell] = [
        entry.reference if entry.is_in_clash else entry.label,
        Cell(entry.state, _STYLES.get(entry.state, "quiet" if is_past else "")),
        facts.ends if is_wide else without_year(facts.ends, keep_zone=False),
        facts.size,
        facts.percent,
        facts.personnel if is_wide else narrow_total(facts.personnel),
        facts.cost,
        entry.source,
    ]
    return dict(zip(_HEADINGS, cells, strict=True))


class HistoryTable:
    """Its columns are fitted to all the entries, so that they stand still while the list scrolls."""

    def __init__(self, entries: list[HistoryItem], width: int) -> None:
        self.width = width
        self._entries = entries
        headings = list(_HEADINGS)
        if all(entry.source == HERE for entry in entries):
            headings.remove("From")
        elif width < _ROOM_FOR_ALL:  # whom it came from matters more, and the charts have the cost
            headings.remove("Cost")
        every_cell = [_cells(entry, is_wide=width >= _WIDE) for entry in entries]
        self._rows = [[cells[heading] for heading in headings] for cells in every_cell]
        stretching = headings.index("From" if "From" in headings else "Size")
        self._table = Table.fitted(headings, self._rows, width, figures=_FIGURES, stretching=stretching, lead_width=1)

    def rows(self, in_view: range, *, selected: int, marked: int | None) -> list[Row]:
        rows = self._table.headings()
        for index in in_view:
            lead = Cell("")
            if index == marked:
                lead = Cell("*", "strong")
            elif self._entries[index].facts.damage:
                lead = Cell("!", "alarm")
            rows.append(self._table.row(self._rows[index], lead=lead, chosen=index == selected))
        return rows
