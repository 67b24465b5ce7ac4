"""What every screen shares. Keys are handled at once and in order, never through Textual's focus or bindings."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from textual.screen import Screen

from ..desk.drafting.editing import Editing
from ..desk.workspace import Workspace
from ..errors import Ics209Error
from ..widgets.bars import key_row, notice_rows
from ..widgets.canvas import Canvas, Row, padded, paragraph
from ..widgets.dialogs import Dialog, Prompt

if TYPE_CHECKING:
    from textual.app import ComposeResult
    from textual.geometry import Size

LEAST_WIDTH = 60
LEAST_HEIGHT = 16
FOOT_ROWS = 2  # kept for messages, so that a short one moves nothing
_MAX_FOOT_ROWS = 5
_MARK_WIDTH = 2  # of the sign before a warning
_MARKS = {"error": "!", "warning": "?"}  # by a message's style
WORD_MOVES = ("ctrl+left", "ctrl+right")
_PASTING_KEYS = "Taking a paste. ^P or a pause ends it"
Action = Callable[[], object]


class Host(Protocol):
    """What a screen may ask of the app."""

    workspace: Workspace
    editing: Editing | None
    has_cursor: bool
    background_jobs: list[Callable[[Page], bool]]  # each is given the top screen, often, until it says that it is done

    @property
    def size(self) -> Size: ...
    def open(self, page: Page) -> None: ...
    def back(self) -> None: ...
    def go_to_board(self, message: str = "", then: Page | None = None) -> None: ...
    def edit(self, editing: Editing, message: str = "") -> None: ...
    def copy_to_clipboard(self, text: str) -> None: ...
    def print_plain(self, text: str) -> Action | None: ...
    def run_program(self, arguments: list[str]) -> int:
        """Gives the terminal to a program until it ends, and returns its exit status."""


class Page(Screen[None]):
    AUTO_FOCUS = ""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.host = host
        self.workspace = host.workspace
        self.dialog: Dialog | None = None
        self.message = ""
        self.message_style = ""
        self.is_taking_paste = False
        self._canvas = Canvas(draws_cursor=not host.has_cursor)

    def compose(self) -> ComposeResult:
        yield self._canvas

    def say(self, message: str, style: str = "strong") -> None:
        self.message = message
        self.message_style = style

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog

    def actions(self) -> dict[str, Action]:
        return {}

    def press(self, key: str, character: str) -> None:
        """A key that `actions` does not name, or a paste, whose key is "paste"."""

    def key_line(self) -> str:
        raise NotImplementedError

    def body(self, width: int, height: int) -> list[Row]:
        raise NotImplementedError

    def foot(self, width: int) -> list[Row]:
        """Above the bottom line."""
        if self.message and self.message_style in _MARKS:
            rows = notice_rows(_MARKS[self.message_style], self.message, width)
        else:
            rows = paragraph(self.message, width, self.message_style)
        return padded(rows[:_MAX_FOOT_ROWS], FOOT_ROWS)

    def fits_in_foot(self, message: str) -> bool:
        """Even as a warning, and with a row to spare."""
        return len(paragraph(message, self.host.size.width - _MARK_WIDTH)) < _MAX_FOOT_ROWS

    def tick(self) -> bool:
        """Called ten times a second. True if there is something new to draw."""
        return False

    def draft_changed(self) -> None:
        """Someone else has changed the open draft."""

    def settle(self) -> None:
        """The user is leaving: finish what is half done."""

    def escape_closes(self) -> bool:
        """Whether Esc has something to close or clear, so that letters right after it are typing."""
        return bool(self.dialog) or "escape" in self.actions()

    def has_use_for(self, key: str) -> bool:
        """Whether a key whose bytes could also be Esc and another key is the likelier of the two here."""
        if isinstance(self.dialog, Prompt):
            return key in WORD_MOVES and bool(self.dialog.editor.text)
        has_fields = "tab" in self.actions()
        return not self.dialog and (key in self.actions() or (has_fields and key in WORD_MOVES))

    def typed_line(self) -> str | None:
        """On a screen that receives pasted messages, the line typed so far, which may be a message's first."""
        return None

    def _action_for(self, key: str, character: str) -> Action | None:
        """An action is named by its key, or by its letter in lower case."""
        if character and key != "paste":
            return self.actions().get(character.lower())
        return self.actions().get(key)

    def handle(self, key: str, character: str) -> None:
        try:
            if key == "paste" or self.message_style in ("error", "strong"):
                self.say("")  # it was about the action before; a warning or a hint stays while the user types
            if self.dialog:
                if then := self.dialog.press(key, character):
                    self.dialog = None
                    self.say("")
                    then()
            elif action := self._action_for(key, character):
                self.say("")
                action()
            else:
                self.press(key, character)
        except Ics209Error as error:
            self.say(str(error), "error")

    def rows(self, width: int, height: int) -> list[Row]:
        if width < LEAST_WIDTH or height < LEAST_HEIGHT:
            advice = (
                f"The window is too small: {width}x{height}. Make it at least {LEAST_WIDTH}x{LEAST_HEIGHT}. "
                "Keys still act, unseen. ^Q quits."
            )
            return padded(paragraph(advice, width), height)[:height]
        foot = self._draft_alarm(width) + self.foot(width)
        keys = self._key_rows(width)
        room = height - len(foot) - len(keys)
        rows = padded(self.body(width, room), room)[:room] + foot
        if self.dialog:
            asked = self.dialog.draw(width)[-(height - 2) :]
            rows[len(rows) - len(asked) :] = asked
        return rows + keys

    def _draft_alarm(self, width: int) -> list[Row]:
        """What is wrong with the open draft's file, which every screen shows."""
        if not self.host.editing:
            return []
        draft = self.host.editing.draft
        if draft.save_error:
            warning = f"NOT SAVED: {draft.save_error}. Your work is kept. ^S saves it in another place."
            return notice_rows("!", warning, width)[:3]
        if draft.notice:
            return notice_rows("!", draft.notice, width)[:2]
        return []

    def _key_rows(self, width: int) -> list[Row]:
        lines = (self.dialog.keys if self.dialog else self.key_line()).split("\n")
        rows = [key_row(line, width) for line in lines]
        if self.is_taking_paste:
            return padded([Row(" ").add(_PASTING_KEYS, "strong")], len(rows))
        return rows

    def draw(self) -> None:
        self._canvas.show(self.rows(*self.host.size))
