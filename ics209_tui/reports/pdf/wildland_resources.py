"""The resource table as NWCG's form has it: narrow columns, with resources above a dashed rule and people below."""

from __future__ import annotations

from ...form.keys import KINDS, cell_key
from ...form.topics import Topic
from ...form.totals import Total, kind_total, narrow_total
from ...values.kinds import NOT_APPLICABLE, UNKNOWN
from .boxes import Boxes
from .drawing import Box, Edge, Pages
from .fonts import BOLD, PLAIN
from .lines import Line
from .resource_page import ResourceTable

_PAPER_COLUMNS = 21
_FEWEST_COLUMNS = 8
_FIGURE_SIZE = 6.5
_MARGIN = 0.8


def _figure(text: str, font: str = PLAIN) -> Line:
    return Line(text, font, _FIGURE_SIZE)


class WildlandResourceTable(ResourceTable):
    agency_width = 94.0
    kinds_width = 344.0
    additional_width = 36.0
    personnel_width = 66.0
    title_height = 24.0
    name_height = 100.0
    row_height = 25.0
    room_below_blank_rows = 100.0

    def __init__(self, pages: Pages, boxes: Boxes) -> None:
        super().__init__(pages, boxes)
        fitting = int(self.kinds_width / (self._widest_figure() + 2 * _MARGIN))
        self.max_columns = max(_FEWEST_COLUMNS, min(_PAPER_COLUMNS, fitting))
        self.min_columns = self.max_columns

    def _widest_figure(self) -> float:
        """Long figures get fewer, wider columns, since one that ran on to a second line would be misread."""
        figures = [self._total(kind_total(self.report, kind)) for kind in self.report.items(KINDS)]
        for agency, sums in self.sums.items():
            for kind in sums.resources:
                figures += self._halves(cell_key(agency, kind))
        return max((figure.width for figure in figures), default=0)

    def _halves(self, key: str) -> list[Line]:
        """Resources, then people; what cannot be read stays whole."""
        reading = self.report.read(key)
        if reading.error or reading.stored == NOT_APPLICABLE:
            return [_figure(reading.spelled)]
        resources, _, people = reading.spelled.replace(UNKNOWN, "unk").partition("/")
        return [_figure(resources), _figure(people)]

    def _total(self, total: Total) -> Line:
        return _figure(narrow_total(str(total)), BOLD)

    def cell_box(self, key: str, width: float) -> Box:
        halves = self._halves(key)
        box = Box(width, halves, centred=True, margin=_MARGIN)
        return box._replace(halved=len(halves) == len(box.wrapped().lines) == 2)

    def total_box(self, total: Total, width: float) -> Box:
        return Box(width, [self._total(total)], centred=True, margin=_MARGIN)

    def agency_heading(self) -> Box:
        return super().agency_heading()._replace(edge=Edge.HEAVY, at_bottom=True)

    def kinds_heading(self) -> Box:
        key = "(resources above each dashed line, their people below; 12+ means at least 12):"
        return Box(self.kinds_width, [Line(key, size=7.5, label=self.plain_title(Topic.RESOURCES))], edge=Edge.HEAVY)

    def place_people_headings(self, *, left: float, bottom: float, height: float) -> None:
        additional = Box(height, [self.boxes.title(Topic.ADDITIONAL_PERSONNEL)], edge=Edge.HEAVY).wrapped()
        self.pages.place_sideways(additional, left=left, bottom=bottom, across=self.additional_width)
        personnel = Box(self.personnel_width, [self.boxes.title(Topic.TOTAL_PERSONNEL)], edge=Edge.HEAVY).wrapped()
        self.pages.place(personnel, left=left + self.additional_width, top=bottom + height, height=height)
