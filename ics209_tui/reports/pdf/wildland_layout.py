"""Where NWCG's ICS 209 WF has each block. Widths and least heights are the paper's, in points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime

from reportlab.pdfgen.canvas import Canvas

from ...form.editions.wildland import STRATEGIES
from ...form.keys import STATUS_COLUMNS
from ...form.topics import STATUS_TOPICS, Topic
from ...form.totals import status_total
from ...values.places import Angle
from .boxes import WHO_IS_COUNTED, WITHHELD, figure_box
from .drawing import BOTTOM, LEFT, WIDTH, Box, Edge, Row, draw_box
from .fema_layout import ONE_LINE_BLOCKS, STAR_NOTE, FemaLayout
from .fonts import BOLD, ITALIC, PLAIN, font_for
from .lines import Line
from .wildland_resources import WildlandResourceTable

_HALF = WIDTH / 2
_THIRD = WIDTH / 3
_SIZE = 8  # of the type
_GAP = 4  # above a blank that is filled in
_CLOSE = 2  # by how much the rows of a dashed table are closer than others
_FOOT_HEIGHT = 15
_SIGNER_WIDTH = 348
_STRUCTURE_WIDTHS = (153, 72, 58, 58)
_STRUCTURE_HEADINGS = ("A. Structural Summary", "B. # Threatened\n(up to 72 hrs)", "C. #\nDamaged", "D. #\nDestroyed")
_STATUS_WIDTHS = (168, 51, 51)
_STATUS_HEADINGS = ("A. # This Reporting Period", "B. Total # to Date")
_CHECKLIST_WIDTHS = (176, 94)
_ADDED_MEASURES = 3  # the paper's blank rows

# Where the paper prints more than the title that the screen and the text report use.
_LONG_TITLES = {
    Topic.GEOSPATIAL: "Note any geospatial data available",
    Topic.ACTIVITY: "Projected Incident Activity, Potential, Movement, Escalation, or Spread",
    Topic.THREATS: "Current Incident Threat Summary and Risk Information",
    Topic.COOPERATORS: "Additional Cooperating and Assisting Organizations Not Listed Above",
}
_LONG_ROW_LABELS = {"After 72 hours": "Anticipated after 72 hours"}


def _blank(label: str, text: str, *, font: str = PLAIN, gap: float = _GAP) -> Line:
    """One of the paper's ruled blanks, filled in."""
    return Line(text, size=_SIZE, label=label, label_font=font, ruled=True, space_above=gap)


def _part(width: float, *lines: Line, min_height: float = 0) -> Box:
    """Some of a block that is drawn in pieces, within one outline."""
    return Box(width, list(lines), edge=Edge.NONE, min_height=min_height)


def _dashed(row: Row) -> Row:
    return [box._replace(edge=Edge.DASHED, trim=_CLOSE) for box in row]


def _dashed_row(label: str, figures: Sequence[str]) -> Row:
    row = [Box(_STATUS_WIDTHS[0], [Line(label, size=7.5)])]
    row += [figure_box(figure, width) for figure, width in zip(figures, _STATUS_WIDTHS[1:], strict=True)]
    return _dashed(row)


class WildlandLayout(FemaLayout):
    # What every block is made of

    def _title(self, topic: Topic) -> Line:
        title = self.boxes.title(topic)
        if topic in _LONG_TITLES:
            return title._replace(text=title.text.replace(self.report.edition.block(topic).title, _LONG_TITLES[topic]))
        return title

    def _lines(self, topic: Topic, *contents: Line, title: Line | None = None) -> list[Line]:
        """A block's title, and its contents unless they are withheld."""
        title = title or self._title(topic)
        if self.boxes.is_withheld(topic):
            return [title, Line(WITHHELD, ITALIC, _SIZE)]
        return [title, *contents]

    def _value(self, topic: Topic) -> Line:
        return Line(self.report.spelled(self.report.edition.block(topic).fields[0].key))

    def _plain(self, topic: Topic, width: float = WIDTH, *, min_height: float = 0) -> Box:
        return Box(width, self._lines(topic, self._value(topic)), edge=Edge.HEAVY, min_height=min_height)

    def _on_one_line(self, topic: Topic, width: float = WIDTH) -> Box:
        text = WITHHELD if self.boxes.is_withheld(topic) else self._value(topic).text
        return Box(width, [Line(text, label=self._title(topic).text)], edge=Edge.HEAVY, min_height=16)

    def _picked(self, label: str, key: str) -> Line:
        return Line(self.report.spelled(key), size=_SIZE, label=label)

    def _date_time_zone(self, key: str) -> tuple[str, str, str]:
        """What cannot be read stays whole, in the date's place."""
        reading = self.report.read(key)
        if isinstance(reading.value, datetime):
            date, time, zone = reading.spelled.split(maxsplit=2)
            return date, time, zone
        return reading.spelled, "", ""

    def blocks(self, widths: Mapping[Topic, float], *, min_height: float = 0) -> None:
        self.pages.row([self._plain(topic, width) for topic, width in widths.items()], min_height=min_height)

    # Heads and feet

    def box_in_head(self, topic: Topic, value: str) -> Box:
        return Box(_HALF, [Line(value, label=self._title(topic).text, label_font=PLAIN)], edge=Edge.HEAVY)

    def foot(self, canvas: Canvas, number: int, identity: str) -> None:
        top = self.pages.end_of(number)
        page = Box(200, [Line(f"ICS 209, Page {number} of {self.pages.count}", BOLD, _SIZE)], edge=Edge.HEAVY)
        note = Box(WIDTH - page.width, [Line(STAR_NOTE, ITALIC, _SIZE)], edge=Edge.HEAVY)
        draw_box(canvas, page, left=LEFT, top=top, height=_FOOT_HEIGHT)
        draw_box(canvas, note, left=LEFT + page.width, top=top, height=_FOOT_HEIGHT)
        baseline = BOTTOM - _FOOT_HEIGHT - 9
        canvas.setFont(font_for(identity, PLAIN), 7.5)
        canvas.drawString(LEFT, baseline, identity)
        canvas.setFont(PLAIN, 9)
        canvas.drawRightString(LEFT + WIDTH, baseline, f"{self.report.edition.form} \N{EN DASH} 2015")

    # Page 1

    def incident(self) -> None:
        self.pages.row([self._on_one_line(Topic.NAME, 312), self._on_one_line(Topic.NUMBER, 228)])
        self.pages.side_by_side(
            self._version(113),
            [[self._plain(Topic.COMMANDERS, 199, min_height=62)]],
            [[self._plain(Topic.MANAGEMENT, 95)]],
            [[self._start(133)]],
            outline=Edge.HEAVY,
        )
        self.pages.side_by_side(
            [[self._plain(Topic.SIZE, 113, min_height=103)]],
            [[self._percentages(86)]],
            self._type_and_strategy(113),
            [[self._plain(Topic.COMPLEXITY, 95)]],
            [[self._period(133)]],
            outline=Edge.HEAVY,
        )

    def _version(self, width: float) -> list[Row]:
        version, number = self.report.edition.block(Topic.VERSION).fields
        ticks = [line._replace(size=_SIZE, space_above=2) for line in self.boxes.value_lines(version)]
        return [
            [_part(width, *self._lines(Topic.VERSION))],
            [
                _part(width / 2, *ticks),
                _part(width / 2, Line("Rpt #", size=_SIZE, space_above=2), Line(self.report.spelled(number.key))),
            ],
        ]

    def _start(self, width: float) -> Box:
        date, time, zone = self._date_time_zone("incident.start")
        lines = [_blank("Date:", date), _blank("Time:", time), _blank("Time Zone:", zone)]
        if self.report.filled("incident.zone"):
            lines.append(Line(f"({self.report.spelled('incident.zone')})", size=7, space_above=2))
        return _part(width, *self._lines(Topic.START, *lines))

    def _percentages(self, width: float) -> Box:
        block = self.report.edition.block(Topic.PERCENT)
        *progress, perimeter = block.fields
        given = [
            f"{self.report.spelled(field.key)} {field.part}" for field in progress if self.report.filled(field.key)
        ]
        lines = self._lines(
            Topic.PERCENT,
            _blank("", "\n".join(given), gap=2),
            Line("b. Total % of Perimeter that will be Contained or Completed:", BOLD, _SIZE, space_above=_GAP),
            _blank("", self.report.spelled(perimeter.key), gap=2),
            title=Line(f"{block.number}a. Percent (%) Contained or Completed:", BOLD, _SIZE),
        )
        return _part(width, *lines)

    def _type_and_strategy(self, width: float) -> list[Row]:
        spelled = self.report.spelled
        lines = [_blank(self._title(Topic.DEFINITION).text, spelled("incident.definition"), font=BOLD, gap=0)]
        if self.boxes.is_withheld(Topic.DEFINITION):
            lines = self._lines(Topic.DEFINITION)
        if description := spelled("incident.description"):
            lines.append(Line(description, size=7.5, space_above=2))
        lines.append(_blank("*Cause:", spelled("incident.cause"), font=BOLD))
        share_width = 34
        label_width = width - share_width
        rows = [
            [_part(width, *lines)],
            [
                _part(label_width, Line("*Strategy:", BOLD, _SIZE)),
                _part(share_width, Line("%", BOLD, _SIZE))._replace(centred=True),
            ],
        ]
        for field in STRATEGIES:
            share = spelled(field.key).removesuffix("%")
            rows.append([Box(label_width, [Line(field.part.title(), size=7.5)]), figure_box(share, share_width)])
        return rows

    def _period(self, width: float) -> Box:
        start = _blank("From Date/Time:", self.report.spelled("incident.period_from"), gap=2 * _GAP)
        end = _blank("To Date/Time:", self.report.spelled("incident.period_to"), gap=2 * _GAP)
        return _part(width, *self._lines(Topic.PERIOD, start, end))

    def routing(self) -> None:
        spelled = self.report.spelled
        width = WIDTH - _SIGNER_WIDTH
        date, time, zone = self._date_time_zone("routing.submitted_at")
        submitted = self._lines(
            Topic.SUBMISSION, Line(f"{date} {time}"), Line(zone, size=_SIZE, label="Time Zone:", space_above=_GAP)
        )
        self.pages.caption("Approval & Routing Information")
        self.pages.side_by_side(
            self._signer(Topic.PREPARER, _blank("Date/Time Prepared:", spelled("routing.prepared_at"), gap=0)),
            [[_part(width, *submitted)]],
            outline=Edge.HEAVY,
        )
        typed = spelled("routing.signature")
        self.pages.side_by_side(
            self._signer(Topic.APPROVAL, _blank("Signature:", f"(typed) {typed}" if typed else "", gap=2)),
            [[self._plain(Topic.RECIPIENT, width)]],
            outline=Edge.HEAVY,
        )

    def _signer(self, topic: Topic, last_line: Line) -> list[Row]:
        name, position, _last = self.report.edition.block(topic).fields
        return [
            [_part(_SIGNER_WIDTH, *self._lines(topic))],
            [
                _part(_SIGNER_WIDTH / 2, _blank("Print Name:", self.report.spelled(name.key), gap=0)),
                _part(_SIGNER_WIDTH / 2, _blank("ICS Position:", self.report.spelled(position.key), gap=0)),
            ],
            [_part(_SIGNER_WIDTH, last_line, min_height=18)],
        ]

    def location(self) -> None:
        self.pages.caption("Incident Location Information")
        self.blocks({Topic.STATE: _THIRD, Topic.COUNTY: _THIRD, Topic.CITY: _THIRD}, min_height=26)
        self.blocks({Topic.UNIT: _THIRD, Topic.JURISDICTION: _THIRD, Topic.OWNERSHIP: _THIRD}, min_height=26)
        others = [self._plain(topic, _THIRD) for topic in (Topic.NATIONAL_GRID, Topic.LEGAL_DESCRIPTION)]
        self.pages.row([self._position(_THIRD), *others], min_height=34)
        self.blocks({Topic.SHORT_LOCATION: 2 * _THIRD, Topic.UTM: _THIRD}, min_height=26)
        self.wide_block(Topic.GEOSPATIAL, min_height=26)

    def _position(self, width: float) -> Box:
        block = self.report.edition.block(Topic.POSITION)
        lines: list[Line] = []
        for field, label in zip(block.fields, (f"*{block.number}. Latitude:", "Longitude:"), strict=True):
            reading = self.report.read(field.key)
            text = reading.spelled
            if isinstance(reading.value, Angle):
                text += f" ({reading.value.notation})"
            lines.append(Line(text, size=_SIZE, label=label, space_above=_GAP if lines else 0))
        if self.boxes.is_withheld(Topic.POSITION):
            lines = self._lines(Topic.POSITION)
        return Box(width, lines, edge=Edge.HEAVY)

    def summary(self) -> None:
        self.pages.caption("Incident Summary")
        behavior = [
            self._picked("Fire Behavior:", "summary.behavior"),
            self._picked("Characteristics:", "summary.characteristics"),
        ]
        fuels = [self._picked("Fuel Models:", "summary.fuels")]
        for topic, picked in ((Topic.EVENTS, behavior), (Topic.HAZARDS, fuels)):
            lines = self._lines(topic, *(line for line in picked if line.text), self._value(topic))
            self.pages.row([Box(WIDTH, lines, edge=Edge.HEAVY)], min_height=38)
        headings = [
            Box(width, [Line(heading, size=7.5)], centred=column > 0)
            for column, (width, heading) in enumerate(zip(_STRUCTURE_WIDTHS, _STRUCTURE_HEADINGS, strict=True))
        ]
        self.pages.side_by_side(
            [[self._plain(Topic.DAMAGE, WIDTH - sum(_STRUCTURE_WIDTHS))]],
            [headings, *self.boxes.count_rows(Topic.DAMAGE, _STRUCTURE_WIDTHS)],
            outline=Edge.HEAVY,
        )

    # Pages 2 to 4

    def second_page(self) -> None:
        self.pages.caption("Additional Incident Decision Support Information")
        tables = [self._status(table) for table in STATUS_TOPICS]
        for table in tables:  # so that the totals are level
            while len(table) < max(map(len, tables)):
                table.insert(-1, _dashed_row("", ["", ""]))
        self.pages.side_by_side(*tables, outline=Edge.HEAVY)
        narratives = [[self._plain(topic, _HALF, min_height=110)] for topic in (Topic.SAFETY_REMARKS, Topic.WEATHER)]
        self.pages.side_by_side(narratives, self._checklist(), outline=Edge.HEAVY)
        self._time_frames(Topic.ACTIVITY)
        self.wide_block(Topic.OBJECTIVES, min_height=60)

    def _status(self, table: str) -> list[Row]:
        report = self.report
        topic = STATUS_TOPICS[table]
        label_width, *count_widths = _STATUS_WIDTHS
        heading = [Box(label_width, self._lines(topic), at_bottom=True)]
        for width, words in zip(count_widths, _STATUS_HEADINGS, strict=True):
            heading.append(Box(width, [Line(words, size=7.5)], centred=True, at_bottom=True))
        whom = WHO_IS_COUNTED[table]
        rows = [heading, [Box(_HALF, [Line(f"C. Number of {whom}:", ITALIC, 7.5)], edge=Edge.DASHED)]]
        for row in self.boxes.count_rows(topic, _STATUS_WIDTHS):
            rows.append(_dashed(row))
        if added := report.edition.block(topic).growing_table:
            for row_id in report.items(added):
                label, *counts = [report.spelled(key) for key in report.row_keys(added, row_id)]
                rows.append(_dashed_row(label, counts))
        totals = [Box(label_width, [Line(f"N. Total # {whom} Affected:", ITALIC, 7.5)], centred=True)]
        for width, column in zip(count_widths, STATUS_COLUMNS, strict=True):
            totals.append(figure_box(str(status_total(report, table, column)), width, BOLD))
        return [*rows, totals]

    def _checklist(self) -> list[Row]:
        label_width, tick_width = _CHECKLIST_WIDTHS
        heading = [
            Box(label_width, self._lines(Topic.THREAT_MANAGEMENT)),
            Box(tick_width, [Line("Check if Active", size=7.5)], centred=True, at_bottom=True),
        ]
        measures = self.boxes.measures()
        paper_rows = len(self.report.edition.threats) + _ADDED_MEASURES
        measures += [Line("", tick=False)] * (paper_rows - len(measures))
        rows = [heading]
        for measure in measures:
            label = Box(label_width, [Line(measure.text, size=7.5)])
            tick = Box(tick_width, [Line("", size=7.5, tick=measure.tick)], centred=True)
            rows.append(_dashed([label, tick]))
        return rows

    def _time_frames(self, topic: Topic) -> None:
        frames = []
        for field in self.report.edition.block(topic).fields:
            label = _LONG_ROW_LABELS.get(field.row_label, field.row_label)
            frames.append(Line(self.report.spelled(field.key), label=f"{label}:", space_above=7))
        self.pages.row([Box(WIDTH, self._lines(topic, *frames), edge=Edge.HEAVY)], min_height=122)

    def third_page(self) -> None:
        self.pages.caption("Additional Incident Decision Support Information (continued)")
        self._time_frames(Topic.THREATS)
        self._time_frames(Topic.NEEDS)
        self.wide_block(Topic.STRATEGY, min_height=self._share_of_room(most=172, kept_below=200))
        self.wide_block(Topic.PLANNED_ACTIONS, min_height=57)
        for topic in ONE_LINE_BLOCKS:
            self.pages.row([self._on_one_line(topic)])
        self.wide_block(Topic.REMARKS, min_height=60)

    def _share_of_room(self, *, most: float, kept_below: float) -> float:
        """The paper's height for a box, less what would push the rest of its page overleaf."""
        return min(most, self.pages.room - kept_below)

    def resource_page(self) -> None:
        WildlandResourceTable(self.pages, self.boxes).draw()
        self.wide_block(Topic.COOPERATORS, min_height=55)
