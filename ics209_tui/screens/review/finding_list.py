"""The review screen's list of findings, the gravest first, with one of them chosen."""

from __future__ import annotations

from ...form.findings import Finding, count_findings
from ...widgets.canvas import Row, clipped, wrapped
from ...widgets.fields import gutter, mark_of, mark_style
from ...widgets.scrolling import Window, stepped
from ...widgets.styles import TICK

_MARGINS = 5  # the pointer, the sign and their spaces


class FindingList:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._index = 0
        self._window = Window()

    def show(self, findings: list[Finding]) -> None:
        self.findings = sorted(findings, key=lambda finding: (not finding.is_error, finding.is_blank))
        self._index = min(self._index, max(len(findings) - 1, 0))

    @property
    def selected(self) -> Finding:
        return self.findings[self._index]

    def select(self, finding: Finding) -> None:
        self._index = self.findings.index(finding)

    def move(self, key: str) -> None:
        self._index = stepped(self._index, key, len(self.findings), 1)

    def whole_rows(self, width: int, room: int) -> list[Row]:
        """With no finding cut short, if there is room for that."""
        rows = []
        for index, finding in enumerate(self.findings):
            lines = wrapped(finding.message, width - _MARGINS)
            rows += _finding_rows(finding, lines, is_selected=index == self._index)
        return rows if 0 < len(rows) <= room else self.rows(width, room)

    def rows(self, width: int, room: int) -> list[Row]:
        """As many whichever finding is chosen, so that what lies below does not jump."""
        if not self.findings:
            return [Row(" ").add(TICK, "done").add(" No findings.")]
        all_fit = len(self.findings) < room  # one row is kept for the second line of the chosen finding
        in_view = self._window.around(self._index, len(self.findings), room - 1 if all_fit else room - 2)
        rows = []
        for index in in_view:
            finding = self.findings[index]
            if index == self._index:
                rows += _finding_rows(finding, wrapped(finding.message, width - _MARGINS)[:2], is_selected=True)
            else:
                rows += _finding_rows(finding, [clipped(finding.message, width - _MARGINS)], is_selected=False)
        if not all_fit:
            unseen = self.findings[: in_view.start] + self.findings[in_view.stop :]
            rows.append(Row(f"   Not shown: {count_findings(unseen)}. Up and Down go through them.", "quiet"))
        height = min(room, len(self.findings) + 1)
        return rows + [Row() for _ in range(height - len(rows))]


def _finding_rows(finding: Finding, lines: list[str], *, is_selected: bool) -> list[Row]:
    mark = mark_of(finding)
    first = gutter(pointed=is_selected).add(mark, mark_style(mark)).add(f" {lines[0]}")
    if is_selected:
        first.cursor = 0
    return [first, *(Row("   " + line) for line in lines[1:])]
