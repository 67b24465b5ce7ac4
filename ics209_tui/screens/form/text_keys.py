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
from ..base import Host, Page
from ..keys import Command, on_key
from .cursor import Cursor
from .outside_editor import FormOutside

_UNDONE_ALONE = ("enter", "ctrl+u", "ctrl+f", "ctrl+x")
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

    @property
    def _in_text(self) -> bool:
        return self.cursor.key != ACTIVE and self.cursor.field.kind is not VERSION

    @property
    def is_selecting(self) -> bool:
        return self._in_text and self.cursor.editor.selecting

    def commands(self) -> list[Command]:
        here = self._in_text

        def editing(keys: str, words: str, *, short: str = "", more: str = "") -> Command:
            press = partial(self._edit, keys.partition(",")[0])
            return on_key(keys, words, press, short=short, more=more, applies=here)

        selecting = "Then move with the arrows, Home and End. Shift and an arrow selects too. Twice selects all"
        return [
            on_key("escape", "Stop selecting", self.cursor.editor.unselect, short="cancel", applies=self.is_selecting),
            editing("f4,ctrl+space", "Select text", short="select", more=selecting),
            editing("ctrl+a", "Select all of this field"),
            editing("ctrl+x", "Cut the selection, or else the row", short="cut"),
            on_key("ctrl+c", "Copy the selection, or else the field", self.copy, short="copy", applies=here),
            on_key("ctrl+v,f9", "Paste what was cut or copied", self.paste_back, short="paste", applies=here),
            editing("ctrl+w", "Delete the word before the cursor"),
            editing("ctrl+u", "Delete back to the start of the row"),
            editing("ctrl+f", "Delete forward to the end of the row"),
            on_key("ctrl+left,ctrl+right", "Move by words", more="Alt does the same as Ctrl", applies=here),
            on_key(
                "ctrl+e",
                "Open this narrative in your own editor",
                self.outside.open,
                short="" if self.page.workspace.library.kiosk else "editor",
                more="It is the one in $VISUAL or $EDITOR",
                applies=self._in_narrative,
            ),
        ]

    def _edit(self, key: str) -> None:
        self.page.press(key, "")

    def keys_that_matter(self) -> list[str]:
        """Those for the bottom line; none to leave it to the form."""
        editor = self.cursor.editor
        if editor.marking and not editor.selected:
            return ["f4", "escape"]
        if editor.selecting:
            return ["ctrl+x", "ctrl+c", "ctrl+v", "escape"]
        if not self._in_narrative or (self.cursor.editing.previous and self._moved_in is not editor):
            return []  # an update's own keys matter more, until the user starts to move about in the text
        return ["tab", "f4", "ctrl+e", "ctrl+n" if self.cursor.editing.previous else "ctrl+g", "ctrl+r"]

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
        if key in MARK_KEYS and editor.marking:
            self._say("The arrows, Home and End now select. F4 again selects all.")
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
