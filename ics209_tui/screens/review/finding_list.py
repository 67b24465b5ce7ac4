"""The review screen's list of findings, errors first, with one of them chosen."""

from __future__ import annotations

from ...form.findings import Finding, count_findings
from ...widgets.canvas import Row, clipped, wrapped
from ...widgets.fields import mark_style
from ...widgets.scrolling import Window, stepped

_MARGINS = 5  # the pointer, the sign and their spaces


class FindingList:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._index = 0
        self._window = Window()

    def show(self, findings: list[Finding]) -> None:
        self.findings = sorted(findings, key=lambda finding: not finding.is_error)
        self._index = min(self._index, max(len(findings) - 1, 0))

    @property
    def selected(self) -> Finding:
        return self.findings[self._index]

    def select(self, finding: Finding) -> None:
        self._index = self.findings.index(finding)

    def move(self, key: str) -> None:
        self._index = stepped(self._index, key, len(self.findings), 1)

    def rows(self, width: int, room: int) -> list[Row]:
        """As many whichever finding is chosen, so that what lies below does not jump."""
        if not self.findings:
            return [Row(" No findings.")]
        all_fit = len(self.findings) < room  # one row is kept for the second line of the chosen finding
        in_view = self._window.around(self._index, len(self.findings), room - 1 if all_fit else room - 2)
        rows = []
        for index in in_view:
            rows += _finding_rows(self.findings[index], width, is_selected=index == self._index)
        if not all_fit:
            unseen = self.findings[: in_view.start] + self.findings[in_view.stop :]
            rows.append(Row(f"   Not shown: {count_findings(unseen)}. Up and Down go through them.", "quiet"))
        height = min(room, len(self.findings) + 1)
        return rows + [Row() for _ in range(height - len(rows))]


def _finding_rows(finding: Finding, width: int, *, is_selected: bool) -> list[Row]:
    """The chosen one may take two rows."""
    sign = "!" if finding.is_error else "?"
    style = mark_style(sign)
    if not is_selected:
        return [Row(" ").add(sign, style).add(" " + clipped(finding.message, width - _MARGINS))]
    first, *more = wrapped(finding.message, width - _MARGINS)[:2]
    pointed = Row(">").add(sign, style).add(" ").with_cursor(-3).add(first)
    return [pointed, *(Row("   " + line) for line in more)]
