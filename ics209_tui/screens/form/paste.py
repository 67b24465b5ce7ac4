"""What a paste does on the form."""

from __future__ import annotations

from collections.abc import Callable

from ...errors import Ics209Error
from ...form.keys import ACTIVE, AGENCIES, KINDS, OTHER_THREATS, name_key
from ...store.files import MAX_BYTES
from ...values.kinds import NARRATIVE
from ...widgets.editor import as_one_line
from ..base import Page
from .cursor import Cursor

MAX_PASTED = 500_000


class FormPaste:
    def __init__(
        self, page: Page, cursor: Cursor, go: Callable[[str], None], changed: Callable[[dict[str, str]], None]
    ) -> None:
        self.page = page
        self.cursor = cursor
        self.report = cursor.report
        self.go = go
        self.changed = changed

    def paste(self, text: str) -> None:
        # Late, to keep the first frame quick.
        from ...desk.drafting import pasting
        from .resource_import import ResourceImport

        cursor = self.cursor
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        report_length = sum(len(value) for value in self.report.values.values())
        if len(text) > MAX_PASTED or len(text) + report_length > MAX_BYTES // 2:
            raise Ics209Error("That is too much to paste: the limit is 500,000 characters, and a million in a report.")
        grid = cursor.walk.grid(cursor.key)
        has_cells = "\t" in text or "\n" in text.strip("\n")
        self.page.say("")
        if has_cells and grid:
            self.page.settle()
            self.changed(pasting.into_grid(pasting.cells_of(text), grid, cursor.key, self.report.edition))
            self.page.say("The cells are pasted. ^Z takes them all back.")
        elif has_cells and cursor.key.startswith((AGENCIES, KINDS)):
            self.page.settle()
            ResourceImport(self.page, cursor, self.go).paste(text)
        elif cursor.key == ACTIVE:
            self.go(name_key(OTHER_THREATS, cursor.editing.blank_row_ids[OTHER_THREATS]))  # boxes hold no text
            self.paste(text)
        elif text:
            cursor.editor.insert(text if cursor.field.kind is NARRATIVE else as_one_line(text))
            cursor.wrote(apart=True)
