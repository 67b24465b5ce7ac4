"""Where FEMA's form has each block. A layout for another form revises this one, a part of a page at a time."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from reportlab.pdfgen.canvas import Canvas

from ...form.now import on_paper
from ...form.topics import Topic
from ...values.kinds import shorten, squeeze
from ..wire.envelope import Outgoing
from .boxes import Boxes
from .drawing import BOTTOM, LEFT, WIDTH, Box, Pages
from .fonts import BOLD, ITALIC, PLAIN, font_for
from .resource_page import ResourceTable

STAR_NOTE = "* Required when applicable."
_LONGEST_IN_HEAD = 100  # characters
_HALF = WIDTH / 2
_THIRD = WIDTH / 3
_ROOM_WORTH_SHARING = 300
ONE_LINE_BLOCKS = (
    Topic.FINAL_SIZE,
    Topic.COMPLETION_DATE,
    Topic.DEMOBILIZATION_DATE,
    Topic.COST_TO_DATE,
    Topic.FINAL_COST,
)


class FemaLayout:
    also_starred: Collection[Topic] = (Topic.SUBMISSION,)
    unlettered_structures: Collection[str] = ("minor", "other")

    def __init__(self, outgoing: Outgoing) -> None:
        self.outgoing = outgoing
        self.report = on_paper(outgoing.report)
        self.pages = Pages(head=self.head)
        self.boxes = Boxes(self.report, also_starred=self.also_starred)

    def head(self, pages: Pages) -> None:
        pages.caption(f"INCIDENT STATUS SUMMARY ({self.report.edition.form})", font=BOLD, size=13, centred=True)
        if sentences := self.outgoing.header.sentences():
            pages.caption("  ".join(sentences), font=BOLD, size=8, centred=True)
        if pages.count == 1:  # it has the name and number in full
            return
        values = {Topic.NAME: self.report.title, Topic.NUMBER: squeeze(self.report["incident.number"])}
        pages.row([self.box_in_head(topic, shorten(value, _LONGEST_IN_HEAD)) for topic, value in values.items()])

    def box_in_head(self, topic: Topic, value: str) -> Box:
        title = self.boxes.title(topic)
        return Box(_HALF, [title._replace(text=f"{title.text} {value}")])

    def foot(self, canvas: Canvas, number: int, identity: str) -> None:
        """`identity` says which report the page belongs to."""
        canvas.setFont(BOLD, 8)
        canvas.drawString(LEFT, BOTTOM - 12, f"{self.report.edition.form}, Page {number} of {self.pages.count}")
        canvas.setFont(font_for(identity, PLAIN), 7.5)
        canvas.drawRightString(LEFT + WIDTH, BOTTOM - 12, identity)
        canvas.setFont(ITALIC, 7.5)
        canvas.drawString(LEFT, BOTTOM - 22, STAR_NOTE)

    def draw(self) -> None:
        """A little that ran over shares its sheet with the next page, but the resource page stands alone."""
        shares_sheet = False
        for page in (self.first_page, self.second_page, self.third_page):
            if not shares_sheet:
                self.pages.new_page()
            shares_sheet = self._runs_over(page) and self.pages.room > _ROOM_WORTH_SHARING
        self.pages.new_page()
        self.resource_page()

    def _runs_over(self, draw_page: Callable[[], None]) -> bool:
        """Draws the page, and tells whether it took another sheet."""
        sheets = self.pages.count
        draw_page()
        return self.pages.count > sheets

    def blocks(self, widths: Mapping[Topic, float], *, min_height: float = 0) -> None:
        """One row of blocks."""
        row = [self.boxes.block(topic, width) for topic, width in widths.items()]
        self.pages.row(row, min_height=min_height)

    def wide_block(self, topic: Topic, *, min_height: float = 0) -> None:
        self.blocks({topic: WIDTH}, min_height=min_height)

    def first_page(self) -> None:
        self.incident()
        self.routing()
        self.location()
        self.summary()

    def incident(self) -> None:
        self.blocks({Topic.NAME: _HALF, Topic.NUMBER: _HALF})
        self.blocks({Topic.VERSION: 100, Topic.COMMANDERS: 170, Topic.MANAGEMENT: 120, Topic.START: 150}, min_height=58)
        self.blocks(
            {Topic.SIZE: 110, Topic.PERCENT: 96, Topic.DEFINITION: 92, Topic.COMPLEXITY: 92, Topic.PERIOD: 150},
            min_height=50,
        )

    def routing(self) -> None:
        self.pages.caption("Approval & Routing Information")
        self.blocks({Topic.PREPARER: 340, Topic.SUBMISSION: 200})
        self.blocks({Topic.APPROVAL: 340, Topic.RECIPIENT: 200})

    def location(self) -> None:
        self.pages.caption("Incident Location Information")
        self.blocks({Topic.STATE: _THIRD, Topic.COUNTY: _THIRD, Topic.CITY: _THIRD})
        self.blocks({Topic.UNIT: _THIRD, Topic.JURISDICTION: _THIRD, Topic.OWNERSHIP: _THIRD})
        self.blocks({Topic.POSITION: 220, Topic.NATIONAL_GRID: 160, Topic.LEGAL_DESCRIPTION: 160})
        self.blocks({Topic.SHORT_LOCATION: 2 * _THIRD, Topic.UTM: _THIRD})
        self.wide_block(Topic.GEOSPATIAL)

    def summary(self) -> None:
        self.pages.caption("Incident Summary")
        self.wide_block(Topic.EVENTS, min_height=48)
        self.wide_block(Topic.HAZARDS)
        narrative = self.boxes.block(Topic.DAMAGE, 240)
        self.pages.side_by_side([[narrative]], self.boxes.structures(unlettered=self.unlettered_structures))

    def second_page(self) -> None:
        boxes = self.boxes
        self.pages.caption("Additional Incident Decision Support Information")
        self.pages.side_by_side(boxes.status("public"), boxes.status("responders"))
        narratives = [[boxes.block(Topic.SAFETY_REMARKS, _HALF)], [boxes.block(Topic.WEATHER, _HALF)]]
        self.pages.side_by_side(narratives, [[boxes.checklist(_HALF)]])
        self.wide_block(Topic.ACTIVITY, min_height=150)
        self.wide_block(Topic.OBJECTIVES, min_height=60)

    def third_page(self) -> None:
        self.pages.caption("Additional Incident Decision Support Information (continued)")
        self.wide_block(Topic.THREATS)
        self.wide_block(Topic.NEEDS)
        self.wide_block(Topic.STRATEGY, min_height=70)
        self.wide_block(Topic.PLANNED_ACTIONS, min_height=50)
        for topic in ONE_LINE_BLOCKS:
            title, *value = self.boxes.block(topic).lines
            self.pages.row([Box(300, [title]), Box(240, value)])
        self.wide_block(Topic.REMARKS, min_height=70)

    def resource_page(self) -> None:
        ResourceTable(self.pages, self.boxes).draw()
        self.wide_block(Topic.COOPERATORS, min_height=60)
