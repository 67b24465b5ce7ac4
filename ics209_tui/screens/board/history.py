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

_KEYS = {
    "Enter": "Open it: a report to read and send, a draft to edit, a draft set aside to bring back",
    "d": "What changed, from the marked report or else from the one before",
    "Space": "Mark a report to compare with",
    "c": "Chart size, percentage, personnel and cost",
    "l": "The log of what was sent",
    "r": "Revise: correct a submitted report, keeping the original",
}


class Entry(NamedTuple):
    name: str
    state: str
    opened: Opened | None
    damage: str
    stands: bool  # whether it is the copy that counts


class HistoryScreen(Page):
    def __init__(self, host: Host, incident: Incident) -> None:
        super().__init__(host)
        self.incident = incident
        self.entries = self._read()
        self._selected, self._window = 0, Window()
        self._marked: int | None = None

    def _entry(self, file_name: str, name: str, state: str = "", stands: bool = False) -> Entry:
        path = self.incident.folder / file_name
        try:
            opened = Opened(Located(path, self.incident), load(path))
        except Ics209Error as error:
            return Entry(name, "damaged", None, str(error), False)
        report = opened.report
        usual = "incomplete" if report.record.incomplete else "submitted" if report.submitted else "draft"
        return Entry(name, state or "rx " * report.received + usual, opened, opened.alteration, stands)

    def _read(self) -> list[Entry]:
        """The newest first."""
        incident, shown = self.incident, self.incident.shown()
        entries = [self._entry(incident.draft_path.name, "", "draft")] if incident.has_draft() else []
        for filed in sorted(incident.filed(), key=lambda filed: (*filed[:2], filed in shown), reverse=True):
            name = f"{filed.sequence}" + f"r{filed.revision}" * bool(filed.revision)
            entries.append(self._entry(filed.name, name, "" if filed in shown else "superseded", filed in shown))
        return entries + [self._entry(path.name, "", "set aside") for path in reversed(incident.discarded())]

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
        opened, entry = self._opened(self._selected), self.entries[self._selected]
        if entry.name:
            self.host.open(ReviewScreen(self.host, opened, on_preview=True))
            return
        news = "" if entry.state == "draft" else self.workspace.bring_back(self.incident, opened.located.path)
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
        sizes = [report.value("incident.size") for report in reports]
        unit = next(filter(None, reversed(sizes)), None)
        people = [personnel_total(report) for report in reports]
        series = {
            "Size": [
                (size and size.in_unit_of(unit), report.spelled("incident.size"))
                for size, report in zip(sizes, reports, strict=True)
            ],
            "Percent": [(report.value(report.percent_key), report.spelled(report.percent_key)) for report in reports],
            "Personnel": [(total.number if total.known else None, str(total)) for total in people],
            "Cost": [
                (report.value("outlook.cost_to_date"), report.spelled("outlook.cost_to_date")) for report in reports
            ],
        }
        rows = []
        for name, points in series.items():
            known = [point for point in points if point[0] is not None]
            facts = f"first {known[0][1]}, highest {max(known)[1]}, latest {known[-1][1]}" if known else "not reported"
            rows.append(Row(f" {name}", "strong").add(f"  {facts}"))
            values = [None if value is None else float(value) for value, _ in points]
            rows += [Row(" |" + line) for line in bars(values, width - 4, (self.host.size.height - 8) // 4) if known]
        return [*rows, Row(f"  Reports {reports[0].sequence} to {reports[-1].sequence}, left to right", "quiet")]

    def key_line(self) -> str:
        return "Enter open  d changes  Space mark  c charts  l sent log  r revise  Esc back"

    def foot(self, width: int) -> list[Row]:
        damage = self.entries[self._selected].damage if self.entries else ""
        return paragraph(f"! {damage}", width, "error") if damage and not self.message else super().foot(width)

    def body(self, width: int, height: int) -> list[Row]:
        reports = [entry.opened.report for entry in self.entries if entry.opened]
        widths = [4, 13, 10, 14, 4, 6, 12] if width < 110 else [6, 14, 20, 22, 6, 16, 16]
        heads = ["No.", "State", "Period to", "Size", "%", "Pers.", "Cost"]
        rows = [title_row(f"History: {reports[0].title if reports else ''}", f"id {self.incident.id}", width)]
        rows.append(table_row(heads, widths, "strong"))
        for index in self._window.around(self._selected, len(self.entries), height - 2):
            entry = self.entries[index]
            cells = [entry.name, entry.state]
            if report := entry.opened and entry.opened.report:
                end, people = report.spelled("incident.period_to"), personnel_total(report)
                cells += [
                    end if width >= 110 else f"{end[:5]} {end[11:15]}",
                    report.spelled("incident.size"),
                    report.spelled(report.percent_key),
                ]
                cells += [
                    str(people) if width >= 110 else narrow_total(str(people)),
                    report.spelled("outlook.cost_to_date"),
                ]
            lead = ("*" if index == self._marked else " ") + ("!" if entry.damage else " ")
            row = table_row(cells, widths)
            row.spans[:2] = [(">" if index == self._selected else " ", ""), (lead, "error")]
            row.cursor = 0 if index == self._selected else None
            rows.append(row)
        return rows


def _log(entries: list[sent_log.Sent], width: int) -> list[Row]:
    rows = []
    for sent in reversed(entries):
        rows += paragraph(
            f"{sent.at}  report {sent.report} by {sent.via}{f' to {sent.to}' * bool(sent.to)}", width, "strong"
        )
        rows += paragraph(f"{sent.what}; from {sent.by}. {sent.result}", width, indent=3)
    return rows or [Row(" Nothing has been sent.")]
