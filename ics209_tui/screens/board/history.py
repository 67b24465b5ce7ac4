"""An incident's reports: what changed between any two, how the figures ran, and what was sent."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...desk.comparing import compared_with, short_name
from ...desk.editing import Editing
from ...desk.workspace import Opened
from ...editing.changes import changes
from ...errors import Ics209Error
from ...form.report import Report
from ...form.totals import narrow_total, personnel_total
from ...store import sent_log
from ...store.draft_file import load
from ...store.incidents import Incident
from ...store.library import Located
from ...widgets.canvas import Row, paragraph
from ...widgets.change_list import change_rows
from ...widgets.charts import bars
from ...widgets.scrolling import Window, stepped
from ...widgets.table import table_row
from ..base import Action, Host, Page, title_row
from ..help import show_keys
from ..pager import PagerScreen
from ..review.screen import ReviewScreen

_HEADINGS = ["No.", "State", "Period to", "Size", "%", "Pers.", "Cost"]
_NARROW_COLUMNS = [4, 13, 10, 14, 4, 6, 12]
_WIDE_COLUMNS = [6, 14, 20, 22, 6, 16, 16]
_WIDE_SCREEN = 110
_KEYS = {
    "Enter": "Open it: a report to read and send, a draft to edit, a draft set aside to bring back",
    "d": "What changed, from the marked report or else from the one before",
    "Space": "Mark a report to compare with",
    "c": "Chart size, percentage, personnel and cost",
    "l": "The log of what was sent",
    "r": "Revise: correct a submitted report, keeping the original",
}


class Entry(NamedTuple):
    name: str  # such as 3 or 3r1; a draft has none
    state: str
    opened: Opened | None
    damage: str
    stands: bool  # whether it is the copy that counts


class _Point(NamedTuple):
    number: float | None
    spelled: str


class HistoryScreen(Page):
    def __init__(self, host: Host, incident: Incident) -> None:
        super().__init__(host)
        self.incident = incident
        self.entries = self._read()
        self._selected = 0
        self._window = Window()
        self._marked: int | None = None

    def _entry(self, file_name: str, *, name: str = "", state: str = "", stands: bool = False) -> Entry:
        path = self.incident.folder / file_name
        try:
            opened = Opened(Located(path, self.incident), load(path))
        except Ics209Error as error:
            return Entry(name=name, state="damaged", opened=None, damage=str(error), stands=False)
        state = state or _state_of(opened.report)
        return Entry(name=name, state=state, opened=opened, damage=opened.alteration, stands=stands)

    def _read(self) -> list[Entry]:
        """The newest first."""
        incident = self.incident
        standing = incident.shown()
        entries = []
        if incident.has_draft():
            entries.append(self._entry(incident.draft_path.name, state="draft"))
        copies = sorted(incident.filed(), key=lambda filed: (filed.sequence, filed.revision, filed in standing))
        for filed in reversed(copies):
            name = f"{filed.sequence}r{filed.revision}" if filed.revision else str(filed.sequence)
            if filed in standing:
                entries.append(self._entry(incident.relative_path(filed), name=name, stands=True))
            else:
                entries.append(self._entry(incident.relative_path(filed), name=name, state="superseded"))
        for path in reversed(incident.discarded()):
            entries.append(self._entry(path.name, state="set aside"))
        return entries

    def _opened(self, index: int) -> Opened:
        if not self.entries:
            raise Ics209Error("This incident has no reports.")
        opened = self.entries[index].opened
        if opened is None:
            raise Ics209Error(self.entries[index].damage)
        return opened

    def _show(self, title: str, content: Callable[[int], list[Row]]) -> None:
        self.host.open(PagerScreen(self.host, title, content))

    def actions(self) -> dict[str, Action]:
        return {
            "escape": self.host.back,
            "enter": self.open_entry,
            " ": self.mark,
            "d": self.compare,
            "c": lambda: self._show("Charts", self._charts),
            "l": lambda: self._show("What was sent", partial(_log, sent_log.entries(self.incident))),
            "r": self.revise,
            "f1": partial(show_keys, self.host, "History", _KEYS),
        }

    def press(self, key: str, character: str) -> None:
        self.say("")
        self._selected = stepped(self._selected, key, len(self.entries), self.host.size.height - 6)

    def mark(self) -> None:
        self._marked = None if self._marked == self._selected else self._selected

    def open_entry(self) -> None:
        opened = self._opened(self._selected)
        entry = self.entries[self._selected]
        if entry.name:
            self.host.open(ReviewScreen(self.host, opened, on_preview=True))
            return
        news = ""
        if entry.state != "draft":
            news = self.workspace.bring_back(self.incident, opened.located.path)
        self.host.edit(Editing(self.workspace, Located.draft_of(self.incident)), news)

    def revise(self) -> None:
        located = self.workspace.start_revision(self._opened(self._selected))
        self.host.edit(Editing(self.workspace, located), "Correct it, then submit it. The original stays on file.")

    def compare(self) -> None:
        later, later_name = self._named(self._selected)
        if self._marked is None or self._marked == self._selected:
            earlier = compared_with(later, self.incident)
            if earlier is None:
                raise Ics209Error("There is no earlier report. Mark one with Space, move to another, and press d.")
            earlier_name = short_name(earlier)
        else:
            first, second = sorted((self._selected, self._marked), key=self._age)
            earlier, earlier_name = self._named(first)
            later, later_name = self._named(second)
        self._show(f"Changes from {earlier_name} to {later_name}", partial(change_rows, changes(earlier, later)))

    def _named(self, index: int) -> tuple[Report, str]:
        return self._opened(index).report, self.entries[index].name or self.entries[index].state

    def _age(self, index: int) -> tuple[int, int, int]:
        """Sorts the oldest first. The list's order will not do: a draft at its top may revise an old report."""
        report = self._opened(index).report
        return report.sequence, report.revision, -index

    def _charts(self, width: int) -> list[Row]:
        reports = [entry.opened.report for entry in reversed(self.entries) if entry.stands and entry.opened]
        if not reports:
            return [Row(" No report has been submitted yet.")]
        series = {
            "Size": _sizes(reports),
            "Percent": [_point(report, report.percent_key) for report in reports],
            "Personnel": [_personnel(report) for report in reports],
            "Cost": [_point(report, "outlook.cost_to_date") for report in reports],
        }
        height = (self.host.size.height - 8) // len(series)
        rows = []
        for name, points in series.items():
            rows += _chart(name, points, width, height)
        rows.append(Row(f"  Reports {reports[0].sequence} to {reports[-1].sequence}, left to right", "quiet"))
        return rows

    def key_line(self) -> str:
        return "Enter open  d changes  Space mark  c charts  l sent log  r revise  Esc back"

    def foot(self, width: int) -> list[Row]:
        damage = self.entries[self._selected].damage if self.entries else ""
        if damage and not self.message:
            return paragraph(f"! {damage}", width, "error")
        return super().foot(width)

    def body(self, width: int, height: int) -> list[Row]:
        reports = [entry.opened.report for entry in self.entries if entry.opened]
        name = reports[0].title if reports else ""
        is_wide = width >= _WIDE_SCREEN
        widths = _WIDE_COLUMNS if is_wide else _NARROW_COLUMNS
        rows = [title_row(f"History: {name}", f"id {self.incident.id}", width), table_row(_HEADINGS, widths, "strong")]
        for index in self._window.around(self._selected, len(self.entries), height - len(rows)):
            entry = self.entries[index]
            row = table_row(_cells(entry, is_wide=is_wide), widths)
            pointer = ">" if index == self._selected else " "
            marks = ("*" if index == self._marked else " ") + ("!" if entry.damage else " ")
            row.spans[:2] = [(pointer, ""), (marks, "error")]  # in place of the row's margin
            if index == self._selected:
                row.cursor = 0
            rows.append(row)
        return rows


def _state_of(report: Report) -> str:
    if report.record.incomplete:
        state = "incomplete"
    elif report.submitted:
        state = "submitted"
    else:
        state = "draft"
    return f"rx {state}" if report.received else state


def _cells(entry: Entry, *, is_wide: bool) -> list[str]:
    if entry.opened is None:
        return [entry.name, entry.state]
    report = entry.opened.report
    period_end = report.spelled("incident.period_to")
    personnel = str(personnel_total(report))
    if not is_wide:
        personnel = narrow_total(personnel)
        if moment := report.value("incident.period_to"):
            period_end = f"{moment:%m/%d %H%M}"
    return [
        entry.name,
        entry.state,
        period_end,
        report.spelled("incident.size"),
        report.spelled(report.percent_key),
        personnel,
        report.spelled("outlook.cost_to_date"),
    ]


def _point(report: Report, key: str) -> _Point:
    number = report.value(key)
    return _Point(None if number is None else float(number), report.spelled(key))


def _personnel(report: Report) -> _Point:
    total = personnel_total(report)
    return _Point(total.number if total.known else None, str(total))


def _sizes(reports: list[Report]) -> list[_Point]:
    """All in the unit of the latest."""
    sizes = [report.value("incident.size") for report in reports]
    known = [size for size in sizes if size]
    points = []
    for size, report in zip(sizes, reports, strict=True):
        number = size.in_unit_of(known[-1]) if size else None
        points.append(_Point(None if number is None else float(number), report.spelled("incident.size")))
    return points


def _chart(name: str, points: list[_Point], width: int, height: int) -> list[Row]:
    heading = Row(f" {name}", "strong")
    known = [point for point in points if point.number is not None]
    if not known:
        return [heading.add("  not reported")]
    heading.add(f"  first {known[0].spelled}, highest {max(known).spelled}, latest {known[-1].spelled}")
    lines = bars([point.number for point in points], width - 4, height)
    return [heading, *(Row(" |" + line) for line in lines)]


def _log(entries: list[sent_log.Sent], width: int) -> list[Row]:
    if not entries:
        return [Row(" Nothing has been sent.")]
    rows = []
    for sent in reversed(entries):
        heading = f"{sent.at}  report {sent.report} by {sent.via}"
        if sent.to:
            heading += f" to {sent.to}"
        rows += paragraph(heading, width, "strong")
        rows += paragraph(f"{sent.what}; from {sent.by}. {sent.result}", width, indent=3)
    return rows
