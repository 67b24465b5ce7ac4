"""The key that opens a narrative in the user's own text editor."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.drafting.outside_editor import OutsideEdit, editor_command
from ...errors import Ics209Error
from ...values.kinds import shorten
from ...widgets.dialogs import Menu, Option
from ...widgets.editor import Editor
from ..base import Page
from .cursor import Cursor


class FormOutside:
    def __init__(self, page: Page, cursor: Cursor, paste: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.paste = paste

    def open(self) -> None:
        trip = OutsideEdit(self.cursor.editing, self.cursor.key)
        run = partial(self._run, trip, editor_command())
        text = self.cursor.editor.text
        saved = trip.left_behind(text)
        if not saved:
            run(text)
            return
        options = [
            Option("s", f'Go on from what it saved: "{shorten(saved, 40)}"', partial(run, saved)),
            Option("d", "Discard that, and edit the text that is here", partial(run, text)),
        ]
        self.page.ask(Menu("Last time, the editor saved text that never reached this field.", options))

    def _run(self, trip: OutsideEdit, command: list[str], text: str) -> None:
        cursor = self.cursor
        edited = trip.run(text, command, self.page.host.run_program)
        if edited.text == cursor.editor.text.rstrip("\n"):
            self.page.say(f"The text is unchanged. {edited.remark}", "warning" if edited.remark else "")
        else:
            self._take(edited.text)
            taken = "The editor's text is in." if edited.text.strip() else "The editor left this field empty."
            remark = edited.remark if edited.text != text else ""
            self.page.say(f"{taken} ^Z brings the old text back. {remark}", "warning" if remark else "strong")
        if cursor.editing.draft.flush() or not cursor.editing.draft.unsaved:
            trip.forget()

    def _take(self, text: str) -> None:
        """As a paste over the whole field, so that it meets the same limits."""
        cursor = self.cursor
        before = cursor.editor
        cursor.editor = Editor(before.text if text else "", replacing=True)
        try:
            if text:
                self.paste(text)
            else:
                cursor.wrote(apart=True)
        except Ics209Error as error:
            cursor.editor = before
            raise Ics209Error(f"{error} The text is unchanged, and ^E offers what the editor saved.") from error
