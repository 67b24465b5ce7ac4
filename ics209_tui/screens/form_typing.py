"""The keys that edit the text under the cursor."""

from __future__ import annotations

from collections.abc import Callable

from ..form.values import NARRATIVE
from .base import Action, Page
from .cursor import Cursor


class FormTyping:
    def __init__(self, page: Page, cursor: Cursor, text_width: Callable[[], int], paste: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.text_width = text_width
        self.paste = paste

    def actions(self) -> dict[str, Action]:
        """Editing keys that take the place of the form's own, here and now."""
        return {}

    def key_line(self) -> str:
        """The bottom line, or "" to leave it to the form."""
        return ""

    def move_rows(self, step: int) -> bool:
        """Up or down in a narrative. False at its edge, and in any other field."""
        return self.cursor.field.kind is NARRATIVE and self.cursor.editor.move_rows(step, self.text_width())

    def press(self, key: str, character: str) -> bool:
        """True if the text changed."""
        cursor = self.cursor
        editor = cursor.editor
        before, replaced = editor.text, editor.replacing
        width = self.text_width() if cursor.field.kind is NARRATIVE else None
        editor.press(key, "\n" if key == "enter" else character, width)
        if editor.text == before and not (replaced and character):
            return False
        new_sentence = cursor.field.kind is NARRATIVE and character == " " and before.endswith((".", "!", "?"))
        cursor.wrote(apart=new_sentence or key in ("enter", "ctrl+u"), deleting=not character and key != "enter")
        return True
