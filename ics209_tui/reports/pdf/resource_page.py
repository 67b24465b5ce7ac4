"""The table of agencies by kinds of resource, on as many pages as it takes."""

from __future__ import annotations

from functools import partial

from ...form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key
from ...form.topics import Topic
from ...form.totals import additional_total, agency_sums, kind_total, personnel_total
from .boxes import WITHHELD, Boxes, figure_box
from .drawing import LEFT, WIDTH, Box, Line, Pages, Row, height_of, wrap
from .fonts import BOLD, ITALIC

_MAX_COLUMNS = 12  # of kinds, on one page
_MIN_COLUMNS = 8
_MIN_ROWS = 17  # blank ones make up the number, for writing in by hand
_ROOM_BELOW_BLANK_ROWS = 150

_AGENCY_WIDTH = 116
_KINDS_WIDTH = 336
_PEOPLE_WIDTH = 44
_TITLE_HEIGHT = 15
_NAME_HEIGHT = 104.0  # of the kinds' names, which read upwards
_ROW_HEIGHT = 20
_TOTALS_HEIGHT = 24


def _column_count(kinds: list[str]) -> int:
    return max(len(kinds), _MIN_COLUMNS)


def _row(name: Line, cells: list[str], *, additional: str = "", personnel: str = "") -> Row:
    """The figures are in the name's font."""
    columns = _column_count(cells)
    row = [Box(_AGENCY_WIDTH, [name])]
    for cell in cells + [""] * (columns - len(cells)):
        row.append(Box(_KINDS_WIDTH / columns, [Line(cell, name.font, size=7.5)], centred=True))
    row.append(figure_box(additional, _PEOPLE_WIDTH, name.font))
    row.append(figure_box(personnel, _PEOPLE_WIDTH, name.font))
    return row


class _ResourceTable:
    def __init__(self, pages: Pages, boxes: Boxes) -> None:
        self.pages = pages
        self.boxes = boxes
        self.report = boxes.report
        self.edition = boxes.edition
        self.notes: dict[str, int] = {}  # the number of each name that is too long for its column

    def draw(self) -> None:
        kinds = self.report.items(KINDS)
        for first in range(0, len(kinds) or 1, _MAX_COLUMNS):
            if first:
                self.pages.new_page()
            shown = kinds[first : first + _MAX_COLUMNS]
            self._draw_columns(shown, self._caption(first=first, shown=len(shown), of=len(kinds)))
        if self.notes:
            notes = [Line(f"Note {number}: {name}") for name, number in self.notes.items()]
            self.pages.row([Box(WIDTH, [self.boxes.title(Topic.RESOURCES), *notes])])

    def _caption(self, *, first: int, shown: int, of: int) -> str:
        caption = "Incident Resource Commitment Summary"
        if self.boxes.is_withheld(Topic.AGENCIES):
            return f"{caption} {WITHHELD}"
        if shown == of:
            return caption
        people = self.edition.with_numbers("{additional_personnel} and {total_personnel}")
        return f"{caption} (kinds {first + 1} to {first + shown} of {of}; {people} cover them all)"

    def _draw_columns(self, kinds: list[str], caption: str) -> None:
        """Every agency's figures for some of the kinds."""
        report = self.report
        draw_heading = partial(self._draw_heading, kinds, caption)
        draw_heading()

        agencies = report.items(AGENCIES)
        for agency in agencies:
            row = _row(
                Line(report.spelled(name_key(AGENCIES, agency)), size=8),
                [report.spelled(cell_key(agency, kind)) for kind in kinds],
                additional=report.spelled(additional_key(agency)),
                personnel=str(agency_sums(report, agency).personnel),
            )
            self.pages.row(row, min_height=_ROW_HEIGHT, on_new_page=draw_heading)
        for _ in range(len(agencies), _MIN_ROWS):
            if self.pages.room > _ROOM_BELOW_BLANK_ROWS:
                self.pages.row(_row(Line(""), [""] * len(kinds)), min_height=_ROW_HEIGHT)

        totals = _row(
            self.boxes.title(Topic.TOTAL_RESOURCES),
            [str(kind_total(report, kind)) for kind in kinds],
            additional=str(additional_total(report)),
            personnel=str(personnel_total(report)),
        )
        self.pages.row(totals, min_height=_TOTALS_HEIGHT, on_new_page=draw_heading)

    def _draw_heading(self, kinds: list[str], caption: str) -> None:
        pages = self.pages
        pages.caption(caption)
        top = pages.y
        height = _NAME_HEIGHT + _TITLE_HEIGHT
        bottom = top - height
        kinds_left = LEFT + _AGENCY_WIDTH

        agency_title = Box(_AGENCY_WIDTH, [self.boxes.title(Topic.AGENCIES)]).wrapped()
        pages.place(agency_title, left=LEFT, top=top, height=height)
        title = f"{self._plain_title(Topic.RESOURCES)} (number of resources / personnel with them):"
        pages.place(Box(_KINDS_WIDTH, [Line(title, BOLD, size=8)]), left=kinds_left, top=top, height=_TITLE_HEIGHT)

        columns = _column_count(kinds)
        across = _KINDS_WIDTH / columns
        for column in range(columns):
            lines = self._kind_heading(kinds[column], across) if column < len(kinds) else []
            left = kinds_left + column * across
            pages.place_sideways(Box(_NAME_HEIGHT, lines), left=left, bottom=bottom, across=across)

        for column, topic in enumerate((Topic.ADDITIONAL_PERSONNEL, Topic.TOTAL_PERSONNEL)):
            lines = list(wrap(Line(self._plain_title(topic), BOLD, size=7.5), _NAME_HEIGHT))
            left = kinds_left + _KINDS_WIDTH + column * _PEOPLE_WIDTH
            pages.place_sideways(Box(height, lines), left=left, bottom=bottom, across=_PEOPLE_WIDTH)
        pages.y = bottom

    def _plain_title(self, topic: Topic) -> str:
        block = self.edition.block(topic)
        return f"{block.number}. {block.title}"

    def _kind_heading(self, kind: str, across: float) -> list[Line]:
        """A name that is too long is given whole under the table."""
        name = self.report[name_key(KINDS, kind)]
        lines = list(wrap(Line(name, size=7), _NAME_HEIGHT))
        if height_of(lines) <= across:
            return lines
        number = self.notes.setdefault(name, len(self.notes) + 1)
        return [Line(f"See note {number}", ITALIC, size=7)]


def draw_resource_table(pages: Pages, boxes: Boxes) -> None:
    _ResourceTable(pages, boxes).draw()
