"""The resource table on the form: as many agencies and kinds as fit, with headings and totals always in view."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from ..editing.navigation import Walk
from ..form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key, rows_in
from ..form.report import Report
from ..form.topics import Topic
from ..form.totals import AgencySums, additional_total, agency_sums, kind_total, narrow_total, personnel_total
from ..values.kinds import squeeze
from .canvas import Row, clipped, width_of
from .editor import Editor
from .fields import Slot
from .ruled_table import ROOMY_GAP, TIGHT_GAP, Cell, Column, Content, Table, tail_of
from .scrolling import Window
from .styles import UPRIGHT

T = TypeVar("T")
LEAST_KINDS = 5  # in view at 80 columns; names and headings give way to them
_NARROWEST_KIND = 7
_WIDEST_KIND = 14
_WIDE_SCREEN = 100
_WIDE_NAME = 26
_USUAL_NAME = 16
_NARROW_NAME = 14
_USUAL_SUM = len("51 Total")
_NARROW_SUM = len("people")
_MARGINS = 3  # the pointer, the first cell's mark, and the right edge
_HEADING_ROWS = 2
_ROWS_AROUND_AGENCIES = _HEADING_ROWS + 2  # with the title and the totals
_KIND_NAME_COLUMN = 24
_MAX_ROWS_WITH_QUIET_RULES = 5  # dimming a rule and brightening the next cell costs 7 bytes, in every cell


class Cursor(Protocol):
    """What the table needs to know of where the user is."""

    report: Report
    walk: Walk
    key: str
    agency: str
    editor: Editor


class Holder(Protocol):
    def __call__(self, name: object, compute: Callable[[], T]) -> T: ...


class _Needs(NamedTuple):
    """The widths that one kind's column asks for."""

    heading: int  # on two rows
    figure: int  # up to the slash
    tail: int  # from the slash on
    longest: int  # the widest cell


class _Sums(NamedTuple):
    by_agency: dict[str, str]  # of those in view
    additional: str
    personnel: str


class _Drawn(NamedTuple):
    contents: AgencySums
    row: Row


def _width_on_two_rows(name: str) -> int:
    words = name.split()
    widths = []
    for cut in range(len(words)):
        widths.append(max(width_of(" ".join(words[:cut])), width_of(" ".join(words[cut:]))))
    return min(widths, default=0)


class ResourceView:
    def __init__(self, cursor: Cursor, slot: Callable[[str], Slot], held: Holder) -> None:
        self.cursor = cursor
        self.report = cursor.report
        self.slot = slot
        self.held = held
        self._window = Window()
        self._first_kind = 0
        self._drawn: dict[str, _Drawn] = {}  # by agency
        self._drawn_for: object = None
        # These are set as each frame is laid out.
        self._agencies: list[str] = []  # those in view
        self._is_narrow = False
        self._widest_heading = _WIDEST_KIND

    def rows(self, width: int, height: int, marks: Mapping[str, str]) -> list[Row]:
        """`marks` are those that the slots will have, by key."""
        agencies = self.cursor.walk.rows(AGENCIES)
        here = agencies.index(self.cursor.agency) if self.cursor.agency in agencies else 0
        in_view = self._window.around(here, count=len(agencies), room=height - _ROWS_AROUND_AGENCIES)
        self._agencies = agencies[in_view.start : in_view.stop]
        kinds = self.report.items(KINDS)
        if self._is_naming_a_kind and self._cursor_kind not in kinds:
            kinds.append(self._cursor_kind)
        sums = self._sums()
        table, kind_columns = self._lay_out(width, kinds, sums)

        if self._is_naming_a_kind:
            rows = [self._kind_name_row(width)]
        else:
            place = self._place(in_view, len(agencies) - 1, len(kind_columns), len(kinds))
            rows = [self._title(width, place, kind_columns)]
        rows += table.headings(height=_HEADING_ROWS)
        rows += self._agency_rows(table, list(kind_columns), sums, marks, blank_row=agencies[-1])
        if len(rows) + 1 < height:
            rows.append(table.rule())
        totals = [self._kind_total(kind) for kind in kind_columns]
        totals += [self._spelled(sums.additional), self._spelled(sums.personnel)]
        rows.append(table.row([self._numbered("{total_resources} Total"), *totals], style="strong"))
        return rows

    @property
    def _is_naming_a_kind(self) -> bool:
        return self.cursor.key.startswith(KINDS)

    @property
    def _cursor_kind(self) -> str:
        return dict(rows_in(self.cursor.key)).get(KINDS, "")

    def _numbered(self, words: str) -> str:
        return self.held(words, partial(self.report.edition.with_numbers, words))

    def _kind_name(self, kind: str) -> str:
        return squeeze(self.report[name_key(KINDS, kind)])

    # Figures

    def _sums(self) -> _Sums:
        report = self.report

        def people_of(agency: str) -> str:
            return str(agency_sums(report, agency).personnel)

        return _Sums(
            by_agency={agency: self.held(("people", agency), partial(people_of, agency)) for agency in self._agencies},
            additional=self.held("additional", lambda: str(additional_total(report))),
            personnel=self.held("personnel", lambda: str(personnel_total(report))),
        )

    def _kind_total(self, kind: str) -> str:
        return self._spelled(self.held(("total", kind), lambda: str(kind_total(self.report, kind))))

    def _spelled(self, total: str) -> str:
        return narrow_total(total) if self._is_narrow else total

    def _agency_rows(
        self, table: Table, kinds: list[str], sums: _Sums, marks: Mapping[str, str], *, blank_row: str
    ) -> list[Row]:
        """A row away from the cursor is drawn again only when something in it has changed."""
        layout = (table.gap, table.rule_style, table.columns, kinds, marks)
        kept = self._drawn if layout == self._drawn_for else {}
        self._drawn_for = layout
        self._drawn = {}
        rows = []
        for agency in self._agencies:
            contents = agency_sums(self.report, agency)  # a new object after any change in the row
            drawn = kept.get(agency)
            if drawn is None or drawn.contents is not contents or agency == self.cursor.agency:
                drawn = _Drawn(contents, self._agency_row(table, agency, kinds, sums, is_blank=agency == blank_row))
            if agency != self.cursor.agency:
                self._drawn[agency] = drawn
            rows.append(drawn.row)
        return rows

    def _agency_row(self, table: Table, agency: str, kinds: list[str], sums: _Sums, *, is_blank: bool) -> Row:
        keys = [name_key(AGENCIES, agency), *(cell_key(agency, kind) for kind in kinds), additional_key(agency)]
        slots = [self.slot(key) for key in keys]
        if not is_blank:
            return table.row([*slots, self._spelled(sums.by_agency[agency])])
        cells: list[Content] = [slot if slot.editor else "" for slot in slots]
        if not slots[0].editor:
            cells[0] = Cell("(add agency)" if self._is_narrow else "(add an agency)", "quiet")
        return table.row(cells)

    # Columns

    def _lay_out(self, width: int, kinds: list[str], sums: _Sums) -> tuple[Table, dict[str, Column]]:
        """The table, and the column of each kind that is in view."""
        self._is_narrow = False
        self._widest_heading = _WIDEST_KIND
        gap = ROOMY_GAP
        name, *right = self._fixed_columns(width, sums)
        room = _room_for_kinds(width, [name, *right], gap)
        if len(kinds) > LEAST_KINDS:
            needed = LEAST_KINDS * (_WIDEST_KIND + gap)
        else:
            needed = sum(self._kind_column(kind).width + gap for kind in kinds)
        if kinds and needed > room:
            self._is_narrow = True
            gap = TIGHT_GAP
            name, *right = self._fixed_columns(width, sums)
            room = _room_for_kinds(width, [name, *right], gap)
            self._widest_heading = max(room // min(len(kinds), LEAST_KINDS) - gap, _NARROW_SUM)
        kind_columns = self._kinds_in_view(kinds, room, gap)
        rule_style = "quiet" if len(self._agencies) <= _MAX_ROWS_WITH_QUIET_RULES else ""
        return Table([name, *kind_columns.values(), *right], gap=gap, rule_style=rule_style), kind_columns

    def _fixed_columns(self, width: int, sums: _Sums) -> list[Column]:
        """Of the agency's name, its additional personnel, and all its personnel."""
        if self._is_narrow:
            name_width = _NARROW_NAME
            least = _NARROW_SUM
            headings = "{additional_personnel} Add people", "{total_personnel} All people"
        else:
            name_width = _USUAL_NAME
            least = _USUAL_SUM
            headings = "{additional_personnel} Added people", "{total_personnel} Total people"
        if width >= _WIDE_SCREEN:
            name_width = _WIDE_NAME
        columns = [Column(self._numbered("{agencies} Agency"), name_width)]
        figures = [sums.additional], [sums.personnel, *sums.by_agency.values()]
        for heading, totals in zip(headings, figures, strict=True):
            widest = max(len(self._spelled(total)) for total in totals)
            columns.append(Column(self._numbered(heading), max(widest, least), figures=True))
        return columns

    def _needs(self, kind: str) -> _Needs:
        cells = [self.report.spelled(cell_key(agency, kind)) for agency in self._agencies]
        return _Needs(
            heading=_width_on_two_rows(self._kind_name(kind)),
            figure=max(width_of(cell) - tail_of(cell) for cell in cells),
            tail=max(tail_of(cell) for cell in cells),
            longest=max(width_of(cell) for cell in cells),
        )

    def _kind_column(self, kind: str) -> Column:
        needs = self.held(("needs", kind, self._agencies[0], len(self._agencies)), partial(self._needs, kind))
        total = self._kind_total(kind)
        wanted = max(needs.heading, needs.figure + needs.tail, len(total) + needs.tail, _NARROWEST_KIND)
        width = max(min(wanted, self._widest_heading), min(needs.longest, _WIDEST_KIND), len(total))
        heading = "(this one)" if name_key(KINDS, kind) == self.cursor.key else self._kind_name(kind)
        return Column(heading, width, figures=True, tail=needs.tail)

    def _kinds_in_view(self, kinds: list[str], room: int, gap: int) -> dict[str, Column]:
        def fitting(candidates: list[str]) -> dict[str, Column]:
            """As many as fit, from the first on; always one at least."""
            columns: dict[str, Column] = {}
            used = 0
            for kind in candidates:
                column = self._kind_column(kind)
                used += gap + column.width
                if columns and used > room:
                    break
                columns[kind] = column
            return columns

        first = min(self._first_kind, max(len(kinds) - 1, 0))
        if self.report.edition.topic_of(self.cursor.key) is Topic.AGENCIES:
            first = 0
        here = self._cursor_kind
        if here in kinds and here not in fitting(kinds[first:]):
            index = kinds.index(here)
            is_to_the_right = index > first
            first = index if is_to_the_right else index + 1 - len(fitting(kinds[index::-1]))
        if kinds and kinds[-1] in fitting(kinds[first:]):  # the last page is a full one
            first = min(first, len(kinds) - len(fitting(kinds[::-1])))
        self._first_kind = first
        return fitting(kinds[self._first_kind :])

    # The row above the headings

    def _kind_name_row(self, width: int) -> Row:
        row = Row(">").add(self._numbered(" {resources} Kind of resource"), "quiet")
        row.at(_KIND_NAME_COLUMN - 2, UPRIGHT, "quiet").at(_KIND_NAME_COLUMN)
        self.cursor.editor.draw_in_cell(row, width - _KIND_NAME_COLUMN - 2)
        return row

    def _place(self, in_view: range, agencies: int, kinds_in_view: int, kinds: int) -> str:
        """Which part of the table is shown, or how to read it if it all is."""
        places = []
        if len(in_view) <= agencies:  # the blank row follows them
            places.append(f"rows {in_view.start + 1}-{min(in_view.stop, agencies)} of {agencies}")
        if kinds_in_view < kinds:
            places.append(f"kinds {self._first_kind + 1}-{self._first_kind + kinds_in_view} of {kinds}")
        return ", ".join(places) or "each cell is resources/personnel"

    def _title(self, width: int, place: str, kind_columns: dict[str, Column]) -> Row:
        row = Row("  ").add(self._numbered("{agencies}-{total_resources} "), "quiet").add("Resources", "strong")
        if self.report.edition.number(Topic.AGENCIES) in self.report.sensitive:
            row.add(" (sensitive)", "strong")
        kind = self._cursor_kind
        if kind in kind_columns and _width_on_two_rows(self._kind_name(kind)) > kind_columns[kind].width:
            room = max(width - row.width - len(place) - 5, 1)
            row.add(f": {clipped(self._kind_name(kind), room)}", "strong")  # its heading has no room for it
        row.ending_at(width - 1, place, "quiet")
        return row


def _room_for_kinds(width: int, fixed: list[Column], gap: int) -> int:
    """With the gap before each."""
    return width - _MARGINS - sum(column.width for column in fixed) - gap * (len(fixed) - 1)
