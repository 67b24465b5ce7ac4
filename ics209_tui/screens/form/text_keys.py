"""The keys that edit the text under the cursor."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

from ...errors import Ics209Error
from ...form.findings import plural
from ...form.keys import ACTIVE
from ...values.kinds import NARRATIVE, VERSION
from ...widgets.editor import MARK_KEYS, Editor, move_of
from ..base import Action, Host, Page
from .cursor import Cursor
from .outside_editor import FormOutside

_UNDONE_ALONE = ("enter", "ctrl+u", "ctrl+f", "ctrl+x", "f5")
_clipboards: WeakKeyDictionary[Host, str] = WeakKeyDictionary()  # outlives a form, so text can go to another report


class FormTyping:
    def __init__(self, page: Page, cursor: Cursor, text_width: Callable[[], int], paste: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.text_width = text_width
        self.paste = paste
        self.outside = FormOutside(page, cursor, paste)
        self._moved_in: Editor | None = None
        self._said = ""
        # Where the last edit of each sort ended. One that starts there goes on with it.
        self._typed_to: tuple[Editor, int, str] | None = None
        self._cut_to: tuple[Editor, int, str] | None = None

    @property
    def _in_narrative(self) -> bool:
        return self.cursor.field.kind is NARRATIVE

    @property
    def _width(self) -> int | None:
        """Of a narrative's rows. Any other field counts as one row."""
        return self.text_width() if self._in_narrative else None

    @property
    def _place(self) -> tuple[Editor, int, str]:
        """Equal from one key to the next only if nothing was moved or changed between them."""
        editor = self.cursor.editor
        return editor, editor.cursor, editor.text

    def actions(self) -> dict[str, Action]:
        """Editing keys that take the place of the form's own, here and now."""
        if self.cursor.key == ACTIVE or self.cursor.field.kind is VERSION:
            return {}
        editor = self.cursor.editor
        actions: dict[str, Action] = {"ctrl+c": self.copy, "ctrl+v": self.paste_back, "f9": self.paste_back}
        if self._in_narrative:
            actions |= {"ctrl+e": self.outside.open, "f6": self.outside.open}
        else:
            actions["f6"] = partial(self._say, "F6 opens a narrative in your own editor. This field is one line.")
        if editor.selecting:
            actions["escape"] = editor.unselect
            actions |= {arrow: partial(self.press, arrow, "") for arrow in ("left", "right", "up", "down")}
        return actions

    def key_line(self) -> str:
        """The bottom line, or "" to leave it to the form."""
        editor = self.cursor.editor
        if editor.marking and not editor.selected:
            return "Arrows, Home, End select  F4 select all  Esc cancel"
        if editor.selecting:
            return "^X cut  ^C copy  ^V paste over  Del delete  Esc cancel"
        if not self._in_narrative or (self.cursor.editing.previous and self._moved_in is not editor):
            return ""  # an update's own keys matter more, until the user starts to move about in the text
        keys = ["Tab next", "F4 select"]
        if not self.page.workspace.library.kiosk:
            keys.append("^E editor")
        keys.append("^N go on" if self.cursor.editing.previous else "^G go to")
        return "  ".join([*keys, "^R review", "F1 help", "^Q quit"])

    def _say(self, message: str) -> None:
        """A message that goes at the next key."""
        self.page.say(message, "")
        self._said = message

    def _drop_message(self) -> None:
        if self._said and self.page.message == self._said:
            self.page.say("")
        self._said = ""

    def copy(self) -> None:
        editor = self.cursor.editor
        text = editor.selected or editor.text
        if not text:
            self._say("There is nothing here to copy. ^Q saves and quits.")
            return
        _clipboards[self.page.host] = text
        self._cut_to = None
        if editor.selecting and editor.selected:
            self._say(f"Copied {plural(len(text), 'character')}. ^V or F9 pastes.")
        else:
            self._say("Copied the whole field. ^V or F9 pastes. ^Q saves and quits.")
        if editor.selecting:
            editor.unselect()

    def _cut(self) -> None:
        """The selection, or else the row. Rows cut one after another are pasted together."""
        editor = self.cursor.editor
        start, end = editor.selection if editor.selected else editor.whole_row(self._width)
        text = editor.text[start:end]
        if not text:
            self._say("There is nothing here to cut.")
            return
        if self._cut_to == self._place and not editor.selected:
            earlier = _clipboards[self.page.host]
            text = earlier + text if start >= editor.cursor else text + earlier
        _clipboards[self.page.host] = text
        editor.replace((start, end))
        self._cut_to = self._place
        self._say(f"Cut {plural(len(text), 'character')}. ^V or F9 pastes.")

    def paste_back(self) -> None:
        text = _clipboards.get(self.page.host)
        if not text:
            raise Ics209Error("Nothing has been cut or copied here. Text from elsewhere needs your terminal's Paste.")
        self.paste(text)

    def move_rows(self, step: int) -> bool:
        """Up or down in a narrative. False at its edge, and in any other field."""
        self._drop_message()
        self._moved_in = self.cursor.editor
        return self._in_narrative and self.cursor.editor.move_rows(step, self.text_width())

    def press(self, key: str, character: str) -> bool:
        """True if the text changed."""
        cursor = self.cursor
        editor = cursor.editor
        before = editor.text
        was_selected = bool(editor.selected)
        was_selecting = editor.selecting
        goes_on = self._typed_to == self._place
        self._drop_message()
        if key == "ctrl+x":
            self._cut()
        else:
            editor.press(key, "\n" if key == "enter" else character, self._width)
        if move_of(key) or key in MARK_KEYS:
            self._moved_in = editor
        if editor.text == before and not (was_selected and character):
            return False
        apart = was_selecting or key in _UNDONE_ALONE
        if self._in_narrative:
            new_sentence = character == " " and before.endswith((".", "!", "?"), 0, editor.cursor - 1)
            apart = apart or new_sentence or not goes_on
            if was_selected and not was_selecting and not editor.text and key != "ctrl+x":
                self._say("The carried text is deleted. ^Z brings it back.")
        cursor.wrote(apart=apart, deleting=not character and key != "enter")
        self._typed_to = None if key in _UNDONE_ALONE and key != "enter" else self._place
        return True
