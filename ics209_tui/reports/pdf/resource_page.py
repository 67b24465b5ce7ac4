"""The table of agencies by kinds of resource, on as many pages as it takes. Its measures are those of FEMA's form."""

from __future__ import annotations

from functools import partial
from itertools import groupby

from ...form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key
from ...form.topics import Topic
from ...form.totals import Total, additional_total, agency_sums, kind_total, personnel_total
from .boxes import WITHHELD, Boxes, figure_box
from .drawing import LEFT, WIDTH, Box, Pages, Row, height_of
from .fonts import BOLD, ITALIC, PLAIN
from .lines import Line

_MIN_ROWS = 17  # blank ones make up the number, for writing in by hand
_TOTALS_HEIGHT = 24


class ResourceTable:
    max_columns = 12  # of kinds, on one page
    min_columns = 8
    agency_width = 116.0
    kinds_width = 336.0
    additional_width = 44.0
    personnel_width = 44.0
    title_height = 15.0
    name_height = 104.0  # of the kinds' names, which read upwards
    row_height = 20.0
    room_below_blank_rows = 150.0

    def __init__(self, pages: Pages, boxes: Boxes) -> None:
        self.pages = pages
        self.boxes = boxes
        self.report = boxes.report
        self.edition = boxes.edition
        self.sums = {agency: agency_sums(self.report, agency) for agency in self.report.items(AGENCIES)}
        self.notes: dict[str, int] = {}  # the number of each name that is too long for its column

    def draw(self) -> None:
        kinds = self.report.items(KINDS)
        for first in range(0, len(kinds) or 1, self.max_columns):
            shown = kinds[first : first + self.max_columns]
            agencies = list(self.sums)
            if first:
                self.pages.new_page()
                # Each agency is on the first pages. To repeat them all would fill a large, thin table with blanks.
                agencies = [agency for agency in agencies if any(self._has(agency, kind) for kind in shown)]
            self._draw_columns(shown, agencies, self._caption(first=first, shown=len(shown), of=len(kinds)))
        if self.notes:
            notes = [Line(f"Note {number}: {name}") for name, number in self.notes.items()]
            self.pages.row([Box(WIDTH, [self.boxes.title(Topic.RESOURCES), *notes])])

    def _has(self, agency: str, kind: str) -> bool:
        return cell_key(agency, kind) in self.report.values

    def _caption(self, *, first: int, shown: int, of: int) -> str:
        caption = "Incident Resource Commitment Summary"
        if self.boxes.is_withheld(Topic.AGENCIES):
            return f"{caption} {WITHHELD}"
        if shown == of:
            return caption
        people = self.edition.with_numbers("{additional_personnel} and {total_personnel}")
        whose = ", for the agencies that have any" if first else ""
        return f"{caption} (kinds {first + 1} to {first + shown} of {of}{whose}; {people} cover them all)"

    # Rows

    def _draw_columns(self, kinds: list[str], agencies: list[str], caption: str) -> None:
        """Those agencies' figures for some of the kinds."""
        report = self.report
        columns = max(len(kinds), self.min_columns)
        width = self.kinds_width / columns
        draw_heading = partial(self._draw_heading, kinds, columns, caption)
        draw_heading()

        for agency in agencies:
            keys = [cell_key(agency, kind) if self._has(agency, kind) else "" for kind in kinds]
            keys += [""] * (columns - len(kinds))
            row = self._row(
                Line(report.spelled(name_key(AGENCIES, agency)), size=8),
                self._cells(keys, width),
                additional=report.spelled(additional_key(agency)),
                personnel=str(self.sums[agency].personnel),
            )
            self.pages.row(row, min_height=self.row_height, on_new_page=draw_heading)
        for _ in range(len(agencies), _MIN_ROWS):
            if self.pages.room > self.room_below_blank_rows:
                self.pages.row(self._row(Line(""), self._cells([""] * columns, width)), min_height=self.row_height)

        totals = [kind_total(report, kind) for kind in kinds]
        totals += [Total()] * (columns - len(kinds))
        row = self._row(
            self.boxes.title(Topic.TOTAL_RESOURCES),
            [self.total_box(total, width) for total in totals],
            additional=str(additional_total(report)),
            personnel=str(personnel_total(report)),
        )
        self.pages.row(row, min_height=_TOTALS_HEIGHT, on_new_page=draw_heading)

    def _cells(self, keys: list[str], width: float) -> Row:
        """Blank cells have no key, and those side by side share a box."""
        boxes = []
        for key, run in groupby(keys):
            count = len(list(run))
            boxes.append(self.cell_box(key, width)._replace(width=count * width, cells=count))
        return boxes

    def _row(self, name: Line, cells: Row, *, additional: str = "", personnel: str = "") -> Row:
        """The people are counted in the name's font."""
        return [
            Box(self.agency_width, [name]),
            *cells,
            figure_box(additional, self.additional_width, name.font),
            figure_box(personnel, self.personnel_width, name.font),
        ]

    def cell_box(self, key: str, width: float) -> Box:
        """With no key, a blank one."""
        return Box(width, [Line(self.report.spelled(key), PLAIN, size=7.5)], centred=True)

    def total_box(self, total: Total, width: float) -> Box:
        return Box(width, [Line(str(total), BOLD, size=7.5)], centred=True)

    # The heading

    def _draw_heading(self, kinds: list[str], columns: int, caption: str) -> None:
        pages = self.pages
        pages.caption(caption)
        top = pages.y
        height = self.name_height + self.title_height
        bottom = top - height
        left = LEFT

        pages.place(self.agency_heading().wrapped(), left=left, top=top, height=height)
        left += self.agency_width
        pages.place(self.kinds_heading().wrapped(), left=left, top=top, height=self.title_height)
        across = self.kinds_width / columns
        for column in range(columns):
            name = self.report[name_key(KINDS, kinds[column])] if column < len(kinds) else ""
            pages.place_sideways(self._kind_box(name, across), left=left, bottom=bottom, across=across)
            left += across
        self.place_people_headings(left=left, bottom=bottom, height=height)
        pages.y = bottom

    def agency_heading(self) -> Box:
        return Box(self.agency_width, [self.boxes.title(Topic.AGENCIES)])

    def kinds_heading(self) -> Box:
        title = f"{self.plain_title(Topic.RESOURCES)} (number of resources / personnel with them):"
        return Box(self.kinds_width, [Line(title, BOLD, size=8)])

    def place_people_headings(self, *, left: float, bottom: float, height: float) -> None:
        widths = {Topic.ADDITIONAL_PERSONNEL: self.additional_width, Topic.TOTAL_PERSONNEL: self.personnel_width}
        for topic, across in widths.items():
            heading = Box(height, [Line(self.plain_title(topic), BOLD, size=7.5)]).wrapped()
            self.pages.place_sideways(heading, left=left, bottom=bottom, across=across)
            left += across

    def plain_title(self, topic: Topic) -> str:
        block = self.edition.block(topic)
        return f"{block.number}. {block.title}"

    def _kind_box(self, name: str, across: float) -> Box:
        """A name that is too long is given whole under the table."""
        box = Box(self.name_height, [Line(name, size=7)]).wrapped()
        if height_of(box.lines) <= across:
            return box
        number = self.notes.setdefault(name, len(self.notes) + 1)
        return Box(self.name_height, [Line(f"See note {number}", ITALIC, size=7)])
