"""What an empty board shows: how to begin, and three questions for a user who has never answered them."""

from __future__ import annotations

from ...store.settings import SETTINGS, Setting, Settings
from ...widgets import fields as draw
from ...widgets.canvas import Row, paragraph
from ...widgets.editor import Editor, as_one_line

_ASKED = [setting for setting in SETTINGS if setting.key in ("preparer", "position", "zone")]
_VALUE_COLUMN = 22
_ASKING = "Welcome. Give these once, and every report will have them. Enter goes to the next, and Esc skips them."
_WELCOME = (
    "There are no incidents here yet.\n\n"
    "F2 starts one. Every key you type is saved, so there is nothing to lose.\n"
    "^O opens the menu, which lists all that can be done, on every screen.\n"
    "To practise on an invented day first, press ^O, type demo, and press Enter.\n"
    "To receive a report, paste it here. F7 fetches from mail, Pat or a folder."
)


class FirstRun:
    """Nothing is saved before the user goes on, so a message that is pasted here cannot become a name."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._answers = {setting.key: settings.raw(setting.key) for setting in _ASKED}
        self._answers["zone"] = self._answers["zone"] or settings.proposed_zone()
        self._arrive(0)

    def _arrive(self, index: int) -> None:
        self._index = index
        self.editor = Editor(self._answers[_ASKED[index].key], replacing=True)

    def press(self, key: str, character: str) -> None:
        self.editor.press(key, as_one_line(character) if key == "paste" else character)
        self._answers[_ASKED[self._index].key] = self.editor.text

    def back(self) -> None:
        self._arrive(max(self._index - 1, 0))

    def go_on(self) -> bool:
        """True once the last has been answered, and all are saved."""
        if self._index + 1 < len(_ASKED):
            self._arrive(self._index + 1)
            return False
        self._arrive(self._index)  # so that a zone which is refused is typed over
        self._save(_ASKED[::-1])  # the zone first, since only it can be wrong
        return True

    def save_what_was_typed(self) -> None:
        """For a user who starts an incident before the last Enter."""
        if self._answers["preparer"].strip():
            self._save(_ASKED if self._index + 1 == len(_ASKED) else _ASKED[:-1])

    def _save(self, settings: list[Setting]) -> None:
        for setting in settings:
            self._settings.change(setting.key, self._answers[setting.key])

    def rows(self, width: int) -> list[Row]:
        rows = [*paragraph(_ASKING, width, "strong", indent=3), Row()]
        for index, setting in enumerate(_ASKED):
            slot = draw.Slot(self._answers[setting.key], self.editor if index == self._index else None)
            rows += draw.one_line(f"  {setting.label}", slot, width, column=_VALUE_COLUMN)
        hint = self._settings.hint(_ASKED[self._index])
        return [*rows, Row().at(_VALUE_COLUMN, hint, "quiet"), Row()]


def welcome_rows(width: int) -> list[Row]:
    return paragraph(_WELCOME, width, indent=3)
