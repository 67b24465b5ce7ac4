"""The resource table on the form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from ..editing.navigation import Walk
from ..form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key, rows_in
from ..form.report import Report
from ..form.topics import Topic
from ..form.totals import additional_total, agency_sums, kind_total, narrow_total, personnel_total
from ..values.kinds import squeeze
from .canvas import Row, clipped, width_of
from .editor import Editor
from .fields import Slot
from .scrolling import Window
from .table import GAP, heading_rows, table_row

T = TypeVar("T")
LEAST_KINDS = 5  # in view at 80 columns; names and headings give way to them
_WIDEST_HEADING = 14
_NARROW_NAME = 14
_NARROW_SUM = len("people")


class Cursor(Protocol):
    """What the table needs to know of where the user is."""

    report: Report
    walk: Walk
    key: str
    agency: str
    editor: Editor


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
        self._heading_limit: int | None = None  # set while the table is drawn narrow

    def _measures(self, kind: str, agencies: list[str]) -> tuple[int, int]:
        """The width of a kind's heading on two rows, and of its widest cell."""
        words = self.report[name_key(KINDS, kind)].split()
        halves = min(
            (max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words))), default=0
        )
        cells = (width_of(self.report.spelled(cell_key(agency, kind))) for agency in agencies)
        return halves, max(cells, default=0)

    def _kind_width(self, kind: str, agencies: list[str]) -> int:
        heading, cells = self.held(("width", kind), lambda: self._measures(kind, agencies))
        limit = self._heading_limit or _WIDEST_HEADING
        return max(min(max(heading, 7), limit), min(cells, _WIDEST_HEADING), len(self._kind_total(kind)))

    def _kind_total(self, kind: str) -> str:
        return self._spelled(self.held(("total", kind), lambda: str(kind_total(self.report, kind))))

    def _spelled(self, total: str) -> str:
        return narrow_total(total) if self._heading_limit else total

    def _lay_out(
        self, width: int, kinds: list[str], agencies: list[str], additional: str, people: list[str]
    ) -> tuple[int, dict[str, int], list[int]]:
        """The widths of the agency's name, of each kind in view, and of blocks 50 and 51."""
        self._heading_limit = None
        name = 16 if width < 100 else 26
        sums = [max(8, len(additional)), max(8, *map(len, people))]
        room = width - 1 - name - sum(sums) - 3 * GAP
        widest = LEAST_KINDS * (_WIDEST_HEADING + GAP)
        if len(kinds) <= LEAST_KINDS:
            widest = sum(self._kind_width(kind, agencies) + GAP for kind in kinds)
        if kinds and widest > room:
            if width < 100:
                name = _NARROW_NAME
            sums = [max(_NARROW_SUM, *(len(narrow_total(one)) for one in texts)) for texts in ([additional], people)]
            room = width - 1 - name - sum(sums) - 3 * GAP
            self._heading_limit = max(room // min(len(kinds), LEAST_KINDS) - GAP, _NARROW_SUM)
        return name, self._kinds_in_view(kinds, agencies, room), sums

    def _cut_name(self, columns: dict[str, int]) -> str:
        """The name of the cursor's kind, if its heading has no room for it."""
        kind = dict(rows_in(self.cursor.key)).get(KINDS, "")
        if kind in columns and self._measures(kind, [])[0] > columns[kind]:
            return squeeze(self.report[name_key(KINDS, kind)])
        return ""

    def _kinds_in_view(self, kinds: list[str], agencies: list[str], room: int) -> dict[str, int]:
        def fitting(candidates: list[str]) -> dict[str, int]:
            widths: dict[str, int] = {}
            for kind in candidates:
                wide = self._kind_width(kind, agencies)
                if widths and sum(widths.values()) + GAP * (len(widths) + 1) + wide > room:
                    break
                widths[kind] = wide
            return widths

        here = dict(rows_in(self.cursor.key)).get(KINDS)
        if self.report.edition.topic_of(self.cursor.key) is Topic.AGENCIES:
            self._first_kind = 0
        self._first_kind = min(self._first_kind, max(len(kinds) - 1, 0))
        if here in kinds and here not in fitting(kinds[self._first_kind :]):
            index = kinds.index(here)
            self._first_kind = index if index > self._first_kind else index + 1 - len(fitting(kinds[index::-1]))
        self._first_kind = min(self._first_kind, len(kinds) - len(fitting(kinds[::-1])))
        return fitting(kinds[self._first_kind :])

    def rows(self, width: int, height: int) -> list[Row]:
        report, cursor = self.report, self.cursor
        numbered = report.edition.with_numbers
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
        name_width, columns, right = self._lay_out(width, kinds, shown, totals[0], [totals[1], *people.values()])
        widths = [name_width, *columns.values(), *right]
        if naming:
            top = [Row(numbered("> {resources} Kind of resource")).at(24)]
            cursor.editor.draw_in_cell(top[0], width - 26)
        else:
            title = numbered(" {agencies}-{total_resources} Resources")
            if report.edition.number(Topic.AGENCIES) in report.sensitive:
                title += " (sensitive)"
            places = []
            if len(shown) < len(agencies):
                places.append(f"rows {span.start + 1}-{min(span.stop, len(agencies) - 1)} of {len(agencies) - 1}")
            if len(columns) < len(kinds):
                places.append(f"kinds {self._first_kind + 1}-{self._first_kind + len(columns)} of {len(kinds)}")
            place = ", ".join(places) or "each cell is resources/personnel"
            if cut_name := clipped(self._cut_name(columns), max(width - len(title) - len(place) - 6, 1)):
                title = f"{title}: {cut_name}"
            top = [Row(" ").add(title, "strong")]
            top[0].ending_at(width - 1, place, "quiet")
        names = [
            "(this one)" if name_key(KINDS, kind) == cursor.key else squeeze(report[name_key(KINDS, kind)])
            for kind in columns
        ]
        if self._heading_limit:
            sum_names = ["{additional_personnel} Add people", "{total_personnel} All people"]
        else:
            sum_names = ["{additional_personnel} Added people", "{total_personnel} Total people"]
        rows = top + heading_rows([numbered("{agencies} Agency"), *names, *map(numbered, sum_names)], widths)
        for agency in shown:
            keys = [name_key(AGENCIES, agency), *(cell_key(agency, kind) for kind in columns), additional_key(agency)]
            cells: list[Slot | str] = [*map(self.slot, keys), self._spelled(people[agency])]
            if agency == agencies[-1]:
                cells = [cell if isinstance(cell, Slot) and cell.editor else "" for cell in cells]
                cells[0] = cells[0] or ("(add an agency)" if name_width > _NARROW_NAME else "(add agency)")
            rows.append(table_row(cells, widths))
        return [
            *rows,
            table_row(
                [numbered("{total_resources} Total"), *map(self._kind_total, columns), *map(self._spelled, totals)],
                widths,
                "strong",
            ),
        ]
