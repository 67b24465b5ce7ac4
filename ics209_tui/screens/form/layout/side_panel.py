"""What a large window shows beside the form: help for the cursor's block, and the report's summary as it stands."""

from __future__ import annotations

from functools import cached_property

from ....form.findings import Finding
from ....widgets.bars import heading_row
from ....widgets.canvas import Row, padded, paragraph, statements
from ...help import block_rows
from ..cursor import Cursor

_LEAST_HELP_ROWS = 11
LEAST_SUMMARY_ROWS = 6


class SidePanel:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.is_shown = False
        self._summary = ""
        self._summarised: list[Finding] | None = None  # the draft has a new list of these whenever a change is done

    @cached_property
    def source(self) -> str:
        """The mail or file that the draft is being taken down from; "" if there is none."""
        editing = self.cursor.editing
        if not editing.report.taken_down:
            return ""
        from ....desk.receiving.taking_down import source_words  # late: it brings in all that receiving needs

        return source_words(editing.workspace, editing.report)

    def catch_up(self) -> bool:
        """Summarises the report again if a field has been changed and left. True if the summary is now another.

        It is called in a pause, so that no key waits for it.
        """
        editing = self.cursor.editing
        if not self.is_shown or self.cursor.typed_at or editing.findings is self._summarised:
            return False
        from ....reports.summary import summarise  # late, since a small window never needs it

        before = self._summary
        self._summary = summarise(editing.report, editing.previous, revised=editing.circumstances.revised)
        self._summarised = editing.findings
        return self._summary != before

    def rows(self, width: int, height: int) -> list[Row]:
        if self.source:
            return _cut([heading_row("Taken from", width), *paragraph(self.source, width)], height, "^O")
        help_rows = block_rows(self.cursor.report.edition, self.cursor.field.block, width)
        help_height = max(_LEAST_HELP_ROWS, height * 3 // 8)  # for any block, so that the summary below stands still
        if height < help_height + LEAST_SUMMARY_ROWS:
            return _cut(help_rows, height, "F1")
        rows = padded(_cut(help_rows, help_height - 1, "F1"), help_height)
        return rows + self.summary_rows(width, height - help_height)

    def summary_rows(self, width: int, height: int) -> list[Row]:
        return _cut([heading_row("Summary so far", width), *statements(self._summary, width)], height, "^R")


def _cut(rows: list[Row], height: int, key: str) -> list[Row]:
    """`key` leads to the whole of it."""
    if len(rows) <= height:
        return rows
    return [*rows[: height - 1], Row(f" ... ({key} has the rest)", "quiet")]
