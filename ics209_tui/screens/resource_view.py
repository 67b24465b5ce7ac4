"""The resource table on the form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from ..form.fields import (
    AGENCIES,
    KINDS,
    additional_key,
    block_of,
    cell_key,
    name_key,
    rows_in,
)
from ..form.totals import additional_total, agency_sums, kind_total, personnel_total
from ..form.values import squeeze
from ..widgets.canvas import Row, width_of
from ..widgets.fields import Slot
from ..widgets.scrolling import Window
from ..widgets.table import GAP, heading_rows, table_row
from .cursor import Cursor

T = TypeVar("T")


class Holder(Protocol):
    def __call__(self, name: object, compute: Callable[[], T]) -> T: ...


class ResourceView:
    def __init__(self, cursor: Cursor, slot: Callable[[str], Slot], held: Holder) -> None:
        self.cursor = cursor
        self.report = cursor.report
        self.slot = slot
        self.held = held
        self._rows = Window()
        self._first_kind = 0

    def _kind_width(self, kind: str, agencies: list[str]) -> int:
        words = self.report[name_key(KINDS, kind)].split()
        halves = min(
            (max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words))), default=0
        )
        cells = (width_of(self.report.spelled(cell_key(agency, kind))) for agency in agencies)
        return max(7, min(max(halves, *cells, 0), 14), len(self._kind_total(kind)))

    def _kind_total(self, kind: str) -> str:
        return self.held(("total", kind), lambda: str(kind_total(self.report, kind)))

    def _kinds_in_view(self, kinds: list[str], agencies: list[str], room: int) -> dict[str, int]:
        def fitting(candidates: list[str]) -> dict[str, int]:
            widths: dict[str, int] = {}
            for kind in candidates:
                wide = self.held(("width", kind), lambda: self._kind_width(kind, agencies))  # noqa: B023
                if widths and sum(widths.values()) + GAP * (len(widths) + 1) + wide > room:
                    break
                widths[kind] = wide
            return widths

        here = dict(rows_in(self.cursor.key)).get(KINDS)
        self._first_kind = 0 if block_of(self.cursor.key) == 48 else min(self._first_kind, max(len(kinds) - 1, 0))
        if here in kinds and here not in fitting(kinds[self._first_kind :]):
            index = kinds.index(here)
            self._first_kind = index if index > self._first_kind else index + 1 - len(fitting(kinds[index::-1]))
        self._first_kind = min(self._first_kind, len(kinds) - len(fitting(kinds[::-1])))
        return fitting(kinds[self._first_kind :])

    def rows(self, width: int, height: int) -> list[Row]:
        report, cursor = self.report, self.cursor
        agencies, kinds = cursor.walk.rows(AGENCIES), report.items(KINDS)
        naming = cursor.key.startswith(KINDS)
        if naming and rows_in(cursor.key)[0][1] not in kinds:
            kinds.append(rows_in(cursor.key)[0][1])
        span = self._rows.around(
            agencies.index(cursor.agency) if cursor.agency in agencies else 0, len(agencies), height - 4
        )
        shown = agencies[span.start : span.stop]
        people = {row: self.held(("people", row), lambda: str(agency_sums(report, row).personnel)) for row in shown}  # noqa: B023
        totals = self.held("people", lambda: [str(additional_total(report)), str(personnel_total(report))])
        right = [max(8, len(totals[0])), max(8, len(totals[1]), *map(len, people.values()))]
        name_width = 16 if width < 100 else 26
        columns = self._kinds_in_view(kinds, shown, width - 1 - name_width - sum(right) - 3 * GAP)
        widths = [name_width, *columns.values(), *right]
        if naming:
            top = [Row("> 49 Kind of resource").at(24)]
            cursor.editor.draw_in_cell(top[0], width - 26)
        else:
            top = [Row(" ").add(" 48-52 Resources" + " (sensitive)" * (48 in report.sensitive), "strong")]
            places = [f"rows {span.start + 1}-{min(span.stop, len(agencies) - 1)} of {len(agencies) - 1}"] * (
                len(shown) < len(agencies)
            )
            places += [f"kinds {self._first_kind + 1}-{self._first_kind + len(columns)} of {len(kinds)}"] * (
                len(columns) < len(kinds)
            )
            top[0].ending_at(width - 1, ", ".join(places) or "each cell is resources/personnel", "quiet")
        names = [
            "(this one)" if name_key(KINDS, kind) == cursor.key else squeeze(report[name_key(KINDS, kind)])
            for kind in columns
        ]
        rows = top + heading_rows(["48 Agency", *names, "50 Added people", "51 Total people"], widths)
        for agency in shown:
            keys = [name_key(AGENCIES, agency), *(cell_key(agency, kind) for kind in columns), additional_key(agency)]
            cells: list[Slot | str] = [*map(self.slot, keys), people[agency]]
            if agency == agencies[-1]:
                cells = [cell if isinstance(cell, Slot) and cell.editor else "" for cell in cells]
                cells[0] = cells[0] or "(add an agency)"
            rows.append(table_row(cells, widths))
        return [*rows, table_row(["52 Total", *map(self._kind_total, columns), *totals], widths, "strong")]
