"""A report's blocks as boxes, for a layout to put on pages. The edition gives their titles, numbers and rows."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...form.fields import Field
from ...form.keys import ACTIVE, STATUS_COLUMNS
from ...form.report import Report
from ...form.topics import STATUS_TOPICS, Topic
from ...form.totals import shown_count, status_total
from ...values.places import Angle
from .drawing import WIDTH, Box, Row
from .fonts import BOLD, ITALIC, PLAIN
from .lines import Line

WITHHELD = "(withheld from this copy)"

# Where the paper's word for a value is not the one that other reports use.
_PAPER_NAMES = {
    "incident.report_number": "Rpt #",
    "routing.prepared_by": "Print Name",
    "routing.approved_by": "Print Name",
    "routing.prepared_at": "Date/Time Prepared",
    "incident.zone": "Time Zone",
}
_VERSIONS = ("Initial", "Update", "Final")
_SIGNATURE_LINE = "Signature: " + "_" * 52
_STRUCTURE_HEADINGS = ("A. Structural Summary", "B. # Threatened (72 hrs)", "C. # Damaged", "D. # Destroyed")
_STRUCTURE_WIDTHS = (132, 64, 52, 52)
_STATUS_LABEL_WIDTH = 154
_STATUS_COUNT_WIDTH = 58
_STATUS_ROWS = 11  # with the heading, so that both tables' totals are level
WHO_IS_COUNTED = {"public": "Civilians (Public)", "responders": "Responders"}


def figure_box(figure: str, width: float, font: str = PLAIN) -> Box:
    return Box(width, [Line(figure, font, size=8)], centred=True)


def _count_row(label: str, counts: Sequence[str], widths: Sequence[float]) -> Row:
    row = [Box(widths[0], [Line(label, size=7.5)])]
    for count, width in zip(counts, widths[1:], strict=True):
        row.append(figure_box(count, width))
    return row


class Boxes:
    """`also_starred` are the blocks that the paper stars, though the edition does not require them."""

    def __init__(self, report: Report, *, also_starred: Collection[Topic] = ()) -> None:
        self.report = report
        self.edition = report.edition
        self._also_starred = also_starred
        self._withheld = report.withheld

    def is_withheld(self, topic: Topic) -> bool:
        return self.edition.number(topic) in self._withheld

    def title(self, topic: Topic) -> Line:
        block = self.edition.block(topic)
        star = "*" if block.starred or topic in self._also_starred else ""
        return Line(f"{star}{block.number}. {block.title}:", BOLD, size=8)

    def _heading(self, topic: Topic) -> list[Line]:
        if self.is_withheld(topic):
            return [self.title(topic), Line(WITHHELD, ITALIC)]
        return [self.title(topic)]

    def block(self, topic: Topic, width: float = WIDTH) -> Box:
        """Its title and values, but not its table of counts."""
        lines = self._heading(topic)
        if self.is_withheld(topic):
            return Box(width, lines)
        block = self.edition.block(topic)
        for field in block.fields:
            if field in block.single_fields:
                lines += self.value_lines(field)
            elif block.time_frames:
                lines.append(Line(f"{field.row_label}:", BOLD, size=7.5))
                lines.append(Line(self.report.spelled(field.key)))
        return Box(width, lines)

    def value_lines(self, field: Field) -> list[Line]:
        reading = self.report.read(field.key)
        text = reading.spelled
        if field.key == "incident.version" and not reading.error:
            return [Line(word, tick=word.lower() in reading.stored) for word in _VERSIONS]
        if field.key == "routing.signature":
            typed = [Line(f"Typed signature: {text}")] if text else []
            return [*typed, Line(""), Line(_SIGNATURE_LINE)]
        if field.key == "incident.zone" and not text:
            return []
        if isinstance(reading.value, Angle):
            text += f" ({reading.value.notation})"
        name = _PAPER_NAMES.get(field.key, field.part.capitalize() or field.row_label)
        return [Line(f"{name}: {text}" if name else text)]

    def count_rows(self, topic: Topic, widths: Sequence[float], unlettered: Collection[str] = ()) -> list[Row]:
        rows = []
        for fields in self.edition.lines.values():
            first = fields[0]
            if first.topic is not topic or not first.row:
                continue
            row_name = first.key.split(".")[1]
            label = first.row_label if row_name in unlettered else f"{first.row}. {first.row_label}"
            rows.append(_count_row(label, [shown_count(self.report, field.key) for field in fields], widths))
        return rows

    def structures(self, *, unlettered: Collection[str] = ()) -> list[Row]:
        """The damage assessment's table. `unlettered` names the rows that the paper gives no letter."""
        headings = zip(_STRUCTURE_WIDTHS, _STRUCTURE_HEADINGS, strict=True)
        heading_row = [Box(width, [Line(heading, BOLD, size=7)]) for width, heading in headings]
        return [heading_row, *self.count_rows(Topic.DAMAGE, _STRUCTURE_WIDTHS, unlettered)]

    def status(self, table: str) -> list[Row]:
        """The "public" or the "responders" table, with its totals."""
        report = self.report
        topic = STATUS_TOPICS[table]
        widths = (_STATUS_LABEL_WIDTH, _STATUS_COUNT_WIDTH, _STATUS_COUNT_WIDTH)

        heading_row = [self.block(topic, _STATUS_LABEL_WIDTH)]
        for heading in (f"A. # {self.edition.period_column}", "B. Total # to Date"):
            heading_row.append(Box(_STATUS_COUNT_WIDTH, [Line(heading, BOLD, size=7)], centred=True))
        rows = [heading_row, *self.count_rows(topic, widths)]

        if added := self.edition.block(topic).growing_table:
            for row in report.items(added):
                label, *counts = [report.spelled(key) for key in report.row_keys(added, row)]
                rows.append(_count_row(label, counts, widths))
        while len(rows) < _STATUS_ROWS:
            rows.append([Box(width, [Line("", size=8)]) for width in widths])

        label = f"N. Total # {WHO_IS_COUNTED[table]} Affected:"
        total_row = [Box(_STATUS_LABEL_WIDTH, [Line(label, ITALIC, size=7.5)])]
        for column in STATUS_COLUMNS:
            total_row.append(figure_box(str(status_total(report, table, column)), _STATUS_COUNT_WIDTH, BOLD))
        return [*rows, total_row]

    def measures(self) -> list[Line]:
        """Threat management: the form's own boxes, then a ticked one for each measure that was added."""
        report = self.report
        block = self.edition.block(Topic.THREAT_MANAGEMENT)
        ticked = report.items(ACTIVE)
        lines = []
        for name, note_field in zip(self.edition.threats, block.row_fields, strict=True):
            text = f"{note_field.row}. {note_field.row_label}"
            if note := report.spelled(note_field.key):
                text += f": {note}"
            lines.append(Line(text, tick=name in ticked))
        others = [name for name in ticked if name not in self.edition.threats]
        others += report.names(block.growing_table).values()
        return lines + [Line(name, tick=True) for name in others if name.strip()]

    def checklist(self, width: float) -> Box:
        return Box(width, [*self._heading(Topic.THREAT_MANAGEMENT), *self.measures()])
