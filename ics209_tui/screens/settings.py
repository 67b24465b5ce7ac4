"""The settings, each saved as it is left."""

from __future__ import annotations

from functools import partial

from ..widgets import fields as draw
from ..widgets.canvas import Row
from ..widgets.editor import Editor, as_one_line
from ..widgets.scrolling import Window
from .base import Action, Host, Page, title_row

_VALUE_COLUMN = 22
_WIDEST = 100  # in a wider window, a hint at the edge would be far from its setting


class SettingsScreen(Page):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.settings = self.workspace.settings
        self._window = Window()
        self._arrive(0)

    def _arrive(self, index: int) -> None:
        self._index = index % len(self.settings.editable)
        self._key = self.settings.editable[self._index].key
        self._editor = Editor(self.settings.raw(self._key), replacing=True)

    def settle(self) -> None:
        if self._editor.text != self.settings.raw(self._key):
            self.settings.change(self._key, self._editor.text)

    def _step(self, step: int) -> None:
        try:
            self.settle()
        finally:  # a wrong value is refused, but never traps the cursor
            self._arrive(self._index + step)

    def _leave(self) -> None:
        self._step(0)
        self.host.back()

    def actions(self) -> dict[str, Action]:
        forward = partial(self._step, 1)
        backward = partial(self._step, -1)
        return {
            "tab": forward,
            "enter": forward,
            "down": forward,
            "shift+tab": backward,
            "up": backward,
            "escape": self._leave,
        }

    def press(self, key: str, character: str) -> None:
        self.say("")
        self._editor.press(key, as_one_line(character) if key == "paste" else character)

    def key_line(self) -> str:
        return "Tab next  Esc back  ^Q quit"

    def body(self, width: int, height: int) -> list[Row]:
        editable = self.settings.editable
        rows = [title_row("Settings", "saved as you go", width), Row()]
        for index in self._window.around(self._index, len(editable), height - 3):
            setting = editable[index]
            has_cursor = index == self._index
            slot = draw.Slot(self.settings.raw(setting.key), self._editor if has_cursor else None)
            rows += draw.one_line(f" {setting.label}", slot, width, column=_VALUE_COLUMN)
            if has_cursor:
                rows[-1].ending_at(min(width, _WIDEST) - 1, self.settings.hint(setting), "quiet")
        return rows
