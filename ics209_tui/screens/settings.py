"""The settings, each saved as it is left."""

from __future__ import annotations

from functools import partial

from ..store.settings import GROUPS
from ..widgets import fields as draw
from ..widgets.bars import heading_row, title_row
from ..widgets.canvas import Row, paragraph
from ..widgets.editor import Editor, as_one_line
from ..widgets.scrolling import Window
from .base import Host, Page
from .keys import Action, Command, in_menu, on_key

_VALUE_COLUMN = 25
_HEADINGS = {group[0].key: heading for heading, group in GROUPS.items()}  # by the setting that each stands over


def settings_command(open_them: Action) -> Command:
    """It is also found by a setting's label or key, since messages name those."""
    names = " ".join(f"{setting.label} {setting.key}" for group in GROUPS.values() for setting in group)
    return in_menu("Settings: your name, time zone, mail and radio", open_them, more=f"setup options {names}")


def trying_command(page: Page) -> Command:
    def run() -> None:
        from .trying import try_settings  # late, to keep the first frame quick

        page.settle()
        try_settings(page)

    return in_menu("Try the settings: test each connection, sending nothing", run, applies=not page.workspace.is_demo)


class SettingsScreen(Page):
    TAKES_TYPING = True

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

    def _to_group(self, direction: int) -> None:
        """To the nearest setting that way which begins a group."""
        editable = self.settings.editable
        step = direction
        while editable[(self._index + step) % len(editable)].key not in _HEADINGS:
            step += direction
        self._step(step)

    def _leave(self) -> None:
        self._step(0)
        self.host.back()

    def commands(self) -> list[Command]:
        return [
            on_key("tab,enter,down", "Save this setting, and go to the next", partial(self._step, 1), short="next"),
            on_key("shift+tab,up", "Save it, and go to the one before", partial(self._step, -1)),
            on_key("pagedown", "Next group of settings", partial(self._to_group, 1), short="next group"),
            on_key("pageup", "Previous group of settings", partial(self._to_group, -1)),
            on_key("escape", "Go back", self._leave, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        return [trying_command(self)]

    def press(self, key: str, character: str) -> None:
        self.say("")
        self._editor.press(key, as_one_line(character) if key == "paste" else character)

    def foot(self, width: int) -> list[Row]:
        if self.message:
            return super().foot(width)
        hint = self.settings.hint(self.settings.editable[self._index])
        return [Row(), *paragraph(f"{self._key}: {hint}", width, "quiet")]

    def body(self, width: int, height: int) -> list[Row]:
        rows = []
        cursor_row = 0
        for setting in self.settings.editable:
            if setting.key in _HEADINGS:
                rows.append(heading_row(_HEADINGS[setting.key], width))
            has_cursor = setting.key == self._key
            slot = draw.Slot(self.settings.raw(setting.key), self._editor if has_cursor else None)
            rows += draw.one_line(f" {setting.label}", slot, width, column=_VALUE_COLUMN)
            if has_cursor:
                cursor_row = len(rows) - 1
        in_view = self._window.around(cursor_row, len(rows), height - 1)
        state = "saved as you go" if in_view.stop == len(rows) else "saved as you go; more below"
        return [title_row("Settings", state, width), *rows[in_view.start : in_view.stop]]
