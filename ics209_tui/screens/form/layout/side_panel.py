"""What a large window shows beside the form: help for the cursor's block, and the report's summary as it stands."""

from __future__ import annotations

from ....widgets.canvas import Row, padded
from ...help import block_rows
from ..cursor import Cursor

_HELP_ROWS = 11  # always as many, so that the summary below stands still


class SidePanel:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor

    def rows(self, width: int, height: int) -> list[Row]:
        rows = block_rows(self.cursor.report.edition, self.cursor.field.block, width)
        return padded(rows, _HELP_ROWS)
