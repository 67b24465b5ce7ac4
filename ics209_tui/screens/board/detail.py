"""The chosen incident: its summary, its needs and its trend, laid out for the room that there is."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime

from ...desk.comparing import revised_by
from ...desk.sending.status import Progress
from ...desk.workspace import Workspace
from ...errors import Ics209Error
from ...figures.record import figures_of
from ...figures.wording import real_needs, spell_span
from ...form.report import Report
from ...form.topics import Topic
from ...reports.summary import summarise
from ...rollup.lateness import seconds_late
from ...rollup.source import FigureSource
from ...store.draft_file import load
from ...store.incidents.incident import Incident
from ...store.incidents.index import IncidentRow
from ...store.sent_log import LOG
from ...widgets.bars import heading_row, notice_rows
from ...widgets.canvas import Row, clipped, padded, paragraph, width_of, wrapped
from ...widgets.charts import chart_rows
from ..notes import recent_lines
from . import signing
from .trends import charts_of

_CHARTED_REPORTS = 30
_CHART_WIDTH = 27  # the least
_CHART_HEIGHTS = range(5, 10)
_LEAST_SUMMARY_ROWS = 2
_NEEDS_SENTENCE = "Needed "  # of the summary, which the list of needs would repeat
_MORE = "... Tab shows all"


class Detail:
    def __init__(self, workspace: Workspace, summary: IncidentRow) -> None:
        library = workspace.library
        self.summary = summary
        self.delivery: Progress | None = None  # the board keeps it fresh
        self._incident = library.incident(summary.id)
        self._reminder = _last_reminder(workspace, self._incident, summary)
        self._notes = recent_lines(self._incident)
        self._report = self._read(summary.shown_file)
        self._sentences = self._summary_sentences()
        source = FigureSource(library, summary)
        history = [source.of(file) for file in summary.counted[-_CHARTED_REPORTS:]]
        self._charts = charts_of([figures for figures in history if figures])

    def _read(self, file_name: str) -> Report | None:
        """The summary names any damage."""
        try:
            return self.summary.marks.applied_to(load(self._incident.folder / file_name).report) if file_name else None
        except Ics209Error:
            return None

    def _summary_sentences(self) -> list[str]:
        if self._report is None:
            return []
        earlier = list(self.summary.counted)
        if self.summary.shown_file in earlier:
            del earlier[earlier.index(self.summary.shown_file) :]
        previous = self._read(earlier[-1]) if earlier else None
        revised = None
        with suppress(Ics209Error):  # the row names any damage
            revised = revised_by(self._report, self._incident)
        sentences = summarise(self._report, previous, revised=revised).splitlines()
        return [sentence for sentence in sentences if not sentence.startswith(_NEEDS_SENTENCE)]

    def under_list(self, width: int, height: int, now: datetime) -> list[Row]:
        """Wide and low: the summary, and under it the needs beside a chart."""
        top = [_heading(self.summary, now, width), *self._alarms(width, now), *self._last_note(width)]
        prose = paragraph(" ".join(self._sentences), width) if self._sentences else []
        room = height - len(top)
        has_chart = bool(self._charts) and room >= _CHART_HEIGHTS[0] + _LEAST_SUMMARY_ROWS
        chart_width = max(_CHART_WIDTH, width // 3) if has_chart else 0
        needs = self._needs(width - chart_width)
        least = _CHART_HEIGHTS[0] if has_chart else min(len(needs), room // 2)
        if room < 2 * _LEAST_SUMMARY_ROWS:  # cut apart, the summary or the needs would only say that there is more
            return top + _cut(prose + needs, room)
        prose = _cut(prose, room - least)
        room -= len(prose)
        if room > max(least, len(needs)):
            prose.append(Row())
            room -= 1
        lower = _cut(needs, room)
        if has_chart:
            chart = chart_rows(self._charts[0], chart_width, min(room, _CHART_HEIGHTS[-1]))
            lower = _side_by_side(lower, chart, column=width - chart_width)
        return top + prose + lower

    def beside_list(self, width: int, height: int, now: datetime) -> list[Row]:
        """Narrow and tall: a sentence to a line, the needs, and as many charts as fit."""
        top = [_heading(self.summary, now, width), *self._text(width, now)]
        if not self._charts or height < 2 * _CHART_HEIGHTS[0]:
            return _cut(top, height)
        top = _cut(top, height - _CHART_HEIGHTS[0] - 1)
        return top + self._chart_grid(width, height - len(top))

    def whole(self, width: int, now: datetime) -> list[Row]:
        """With nothing cut, for a screen that scrolls."""
        every_chart = len(self._charts) * (_CHART_HEIGHTS[-1] + 1)
        return [_heading(self.summary, now, width), *self._text(width, now), *self._chart_grid(width, every_chart)]

    def _text(self, width: int, now: datetime) -> list[Row]:
        rows = self._alarms(width, now)
        for note in self._notes:
            rows += _hanging(Row(" Note ", "strong"), note, width, indent=6)
        for sentence in self._sentences:
            rows += _hanging(Row(" "), sentence, width, indent=3)
        return [*rows, Row(), *self._needs(width)]

    def _last_note(self, width: int) -> list[Row]:
        if not self._notes:
            return []
        label = " Note " if len(self._notes) == 1 else f" Last of {len(self._notes)} notes "
        return [Row(label, "strong").add(clipped(self._notes[-1], width - len(label) - 1))]

    def _chart_grid(self, width: int, height: int) -> list[Row]:
        across = max(min(width // _CHART_WIDTH, len(self._charts), 3), 1)
        bands = [self._charts[start : start + across] for start in range(0, len(self._charts), across)]
        bands = bands[: height // (_CHART_HEIGHTS[0] + 1)]
        rows = []
        for band in bands:
            chart_height = min(height // len(bands) - 1, _CHART_HEIGHTS[-1])
            joined: list[Row] = []
            for place, chart in enumerate(band):
                drawn = chart_rows(chart, width // across, chart_height)
                joined = _side_by_side(joined, drawn, column=place * (width // across))
            rows += [Row(), *joined]
        return rows

    def _alarms(self, width: int, now: datetime) -> list[Row]:
        summary = self.summary
        rows = []
        if summary.damage:
            rows += notice_rows("!", summary.damage, width)[:2]
        for sequence in summary.unsettled[-1:]:
            rows += notice_rows("?", f"CLASH: two posts filed different reports as number {sequence}.", width)
        for sequence in summary.unverified[-1:]:
            rows += notice_rows("?", f"UNVERIFIED: report {sequence} failed its check, and does not count.", width)
        for sentence in signing.notes(summary):
            rows += notice_rows("?", sentence, width)
        for missed in self.delivery.missed if self.delivery else ():
            rows += notice_rows("?", missed.sentence, width)
        for line in self._standing_lines(now):
            rows += paragraph(line, width, "quiet")
        return rows

    def _standing_lines(self, now: datetime) -> list[str]:
        """Who has our report, and what the EOC has done about another post's."""
        marks = self.summary.marks
        lines = self.delivery.lines(now) if self.delivery else []
        if self._reminder:
            lines.append(self._reminder)
        if marks.part_of:
            lines.append("It is part of a complex, whose figures include it.")
        if marks.remark:
            lines.append(f"Remark: {marks.remark}")
        return lines

    def _needs(self, width: int) -> list[Row]:
        report = self._report
        if report is None:
            return []
        figures = figures_of(report)
        heading = Row(" Critical needs", "strong")
        if Topic.NEEDS in figures.withheld:
            return [heading.add("  withheld", "quiet")]
        needs = real_needs(figures.needs)
        if not needs:
            return [heading.add("  none reported", "quiet")]
        if Topic.NEEDS in figures.sensitive:
            heading.add("  ").add("sensitive", "warning")
        rows = [heading]
        for frame, text in needs.items():
            label = _frame_label(frame, looks_ahead=figures.looks_ahead)
            one_line = "; ".join(line.strip() for line in text.splitlines() if line.strip())
            rows += _hanging(Row(f" {label:>5}  ", "quiet"), one_line, width, indent=8)
        return rows


def _last_reminder(workspace: Workspace, incident: Incident, summary: IncidentRow) -> str:
    if not summary.received or not (incident.folder / LOG).exists():
        return ""
    from ...desk.sending.chasing import last_reminder  # late, to keep the first frame quick

    try:
        return last_reminder(workspace, summary)
    except Ics209Error as error:
        return str(error)


def _heading(summary: IncidentRow, now: datetime, width: int) -> Row:
    if late := seconds_late(summary, now):
        note = f"LATE by {spell_span(late)}: was due {summary.due}"
    elif summary.due:
        note = f"next due {summary.due}"
    else:
        note = ""
    heading = f"{summary.label}  {summary.number}".strip()
    if width_of(f" {heading}  {note} ") > width:
        heading = summary.label
    return heading_row(heading, width, note)


def _frame_label(frame: str, *, looks_ahead: bool) -> str:
    if looks_ahead and frame == "h12":
        return "next"
    return f"{frame.removeprefix('h')} h" if frame.startswith("h") else frame


def _hanging(start: Row, text: str, width: int, *, indent: int) -> list[Row]:
    first, *rest = wrapped(text, width - max(indent, start.width) - 1)
    return [start.add(first), *(Row().at(indent, line) for line in rest)]


def _cut(rows: list[Row], height: int) -> list[Row]:
    """At most that many rows. A whole row says that there are more, so that no figure is cut to make room."""
    if len(rows) <= height:
        return rows
    if height < 1:
        return []
    return [*rows[: height - 1], Row(" ").add(_MORE, "quiet")]


def _side_by_side(left: list[Row], right: list[Row], *, column: int) -> list[Row]:
    height = max(len(left), len(right))
    pairs = zip(padded(left, height), padded(right, height), strict=True)
    return [Row().extend(first).at(column).extend(second) for first, second in pairs]
