"""What every screen shares. Keys are handled at once and in order, never through Textual's focus or bindings."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from textual.screen import Screen

from ..desk.workspace import Workspace
from ..errors import Ics209Error
from ..widgets.bars import key_row, key_rows, notice_rows
from ..widgets.canvas import Canvas, Row, padded, paragraph
from ..widgets.dialogs import Dialog, Prompt
from ..widgets.editor import edits
from ..widgets.finder import Finder, MenuEntry
from .keys import Action, Command, command_for, key_name, on_key

if TYPE_CHECKING:
    from textual.app import ComposeResult
    from textual.geometry import Size

    from ..desk.drafting.editing import Editing
    from ..store.incidents.incident import Incident

__all__ = ["FOOT_ROWS", "LEAST_HEIGHT", "LEAST_WIDTH", "WORD_MOVES", "Action", "Host", "Page"]

LEAST_WIDTH = 60
LEAST_HEIGHT = 16
FOOT_ROWS = 2  # kept for messages, so that a short one moves nothing
_MAX_FOOT_ROWS = 5
_MARK_WIDTH = 2  # of the sign before a warning
_MARKS = {"error": "!", "warning": "?"}  # by a message's style
WORD_MOVES = ("ctrl+left", "ctrl+right")
_PASTING_KEYS = "Taking a paste. ^P or a pause ends it"


class Host(Protocol):
    """What a screen may ask of the app."""

    workspace: Workspace
    editing: Editing | None
    has_cursor: bool

    @property
    def size(self) -> Size: ...
    def open(self, page: Page) -> None: ...
    def back(self) -> None: ...
    def go_to_board(self, message: str = "", then: Page | None = None) -> None: ...
    def edit(self, editing: Editing, message: str = "") -> None: ...
    def show_help(self) -> None: ...
    def ask_for_note(self) -> None: ...
    def notes_changed(self) -> None: ...
    def enter_demo(self) -> None: ...
    def commands(self) -> list[Command]:
        """Those of the whole program, such as quitting."""

    def menu_commands(self) -> list[Command]: ...

    def copy_to_clipboard(self, text: str) -> None: ...
    def print_plain(self, text: str) -> Action | None: ...
    def run_program(self, arguments: list[str]) -> int:
        """Gives the terminal to a program until it ends, and returns its exit status."""


class Page(Screen[None]):
    AUTO_FOCUS = ""
    KEY_ROWS = 1  # how many rows the bottom line may take
    TAKES_TYPING = False  # whether letters and the editing keys go to `press`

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

    def commands(self) -> list[Command]:
        """What has a key here. It is asked at every key, so it must be cheap."""
        return []

    def menu_commands(self) -> list[Command]:
        """What is only in the menu. It is asked only when the menu opens."""
        return []

    def common_commands(self) -> list[Command]:
        return [
            on_key("ctrl+o", "Open the menu", self.open_menu, short="menu", more="Type a word to find any action"),
            on_key("f1", "Help", self.host.show_help, short="help"),
            on_key(
                "ctrl+d",
                "Leave a note for the next shift",
                self.host.ask_for_note,
                more="Jot anything: it is never sent",
            ),
            *self.host.commands(),
        ]

    def explanation(self, width: int) -> list[Row]:
        """What F1 says before it lists the keys."""
        return []

    def press(self, key: str, character: str) -> None:
        """Typing, a declared key that has no action of its own, or a paste, whose key is "paste"."""

    def keys_that_matter(self) -> list[Command]:
        """Those for the bottom line, the first to stay where it is too short."""
        return [command for command in self.commands() if command.short and command.applies]

    def open_menu(self) -> None:
        with_keys = self.commands()
        on_the_line = [command for command in with_keys if command.short]
        others = [command for command in with_keys if not command.short]
        ordered = [
            *self.menu_commands(),
            *on_the_line,
            *self.host.menu_commands(),
            *others,
            *self.common_commands()[1:],
        ]
        self.ask(
            Finder(
                [
                    MenuEntry(
                        command.words, key_name(command.keys[0]) if command.keys else "", command.run, command.more
                    )
                    for command in ordered
                    if command.run and command.applies
                ]
            )
        )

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

    def incident_in_view(self) -> Incident | None:
        """The one that a note is about. With None, it is that of the screen beneath, or of the open draft."""
        return None

    def notes_changed(self) -> None:
        """A note has been added."""

    def settle(self) -> None:
        """The user is leaving: finish what is half done."""

    def escape_closes(self) -> bool:
        """Whether Esc has something to close or clear, so that letters right after it are typing."""
        return bool(self.dialog) or self._command_for("escape") is not None

    def has_use_for(self, key: str) -> bool:
        """Whether a key whose bytes could also be Esc and another key is the likelier of the two here."""
        if isinstance(self.dialog, Prompt):
            return key in WORD_MOVES and bool(self.dialog.editor.text)
        if self.dialog:
            return False
        command = self._command_for(key)
        return bool(command and command.run) or (self.TAKES_TYPING and key in WORD_MOVES)

    def typed_line(self) -> str | None:
        """On a screen that receives pasted messages, the line typed so far, which may be a message's first."""
        return None

    def _command_for(self, key: str) -> Command | None:
        return command_for(key, self.commands()) or command_for(key, self.common_commands())

    def _take(self, key: str, character: str) -> None:
        if key == "paste" or (self.TAKES_TYPING and character):
            self.press(key, character)
            return
        name = character.lower() or key
        command = self._command_for(name)
        if command and command.run:
            self.say("")
            command.run()
        elif command or (self.TAKES_TYPING and edits(key)):
            self.press(key, character)
        elif self.message_style != "warning" or not self.message:  # a warning has yet to be read
            self.say(f"{key_name(name)} does nothing here. ^O lists all that can be done.")

    def handle(self, key: str, character: str) -> None:
        try:
            if key == "paste" or self.message_style in ("error", "strong"):
                self.say("")  # it was about the action before; a warning or a hint stays while the user types
            if self.dialog:
                if then := self.dialog.press(key, character):
                    self.dialog = None
                    self.say("")
                    then()
            else:
                self._take(key, character)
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
        if self.dialog:
            rows = [key_row(self.dialog.keys, width)]
        else:
            common = [command for command in self.common_commands() if command.short]
            entries = [command.on_the_line for command in self.keys_that_matter() + common]
            rows = key_rows(entries, width, self.KEY_ROWS)
        if self.is_taking_paste:
            return padded([Row(" ").add(_PASTING_KEYS, "strong")], len(rows))
        return rows

    def draw(self) -> None:
        self._canvas.show(self.rows(*self.host.size))
