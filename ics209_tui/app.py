"""The Textual app: it hands each key to the top screen, in order, and sees that the draft is always saved."""

from __future__ import annotations

import gc
import os
import sys
import time
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import App
from textual.binding import BindingType
from textual.driver import Driver
from textual.screen import Screen

from .desk.workspace import Workspace
from .errors import Ics209Error
from .screens.base import Action, Page
from .screens.help import help_screen
from .screens.keys import Command, command_for, in_menu, on_key
from .screens.notes import ask_for_note, hand_over, show_notes
from .screens.sending.courier import courier_of
from .store.draft_file import dump
from .store.files import writing
from .store.incidents.incident import Incident
from .terminal.driver import HungUp, SlowLinkDriver
from .terminal.sequences import PASTE, Doubt, Key, key_of, plain_key
from .terminal.unmarked_paste import MESSAGE, UnmarkedPaste
from .widgets.dialogs import Prompt

if TYPE_CHECKING:
    from .desk.drafting.editing import Editing

_TICK = 0.1  # seconds
_SYNC_OVERDUE = 1.5 * _TICK


def _key_for(event: events.Key) -> Key:
    name = "ctrl+space" if event.key == "ctrl+@" else event.key  # as Textual's own driver names it
    character = event.character or ""
    is_text = character >= " " and character != "\x7f"
    return Key(name, character if is_text else "")


def _console_driver() -> type[Driver] | None:
    """None for Textual's own."""
    if sys.platform == "win32":
        from .terminal.windows_console import ConsoleDriver

        return ConsoleDriver
    return None


class Ics209App(App[None]):
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = []
    CSS = "Screen { overflow: hidden hidden; background: ansi_default; color: ansi_default; }"

    def __init__(
        self, workspace: Workspace, editing: Editing | None = None, message: str = "", *, slow_link: bool = False
    ) -> None:
        super().__init__(driver_class=SlowLinkDriver if slow_link else _console_driver(), ansi_color=True)
        self.theme = "ansi-dark"
        self.animation_level = "none"
        self.workspace = workspace
        self.editing = editing
        self.has_cursor = slow_link
        self.pages: list[Page] = []  # changed at once by a key; Textual's own stack follows before the next
        self.parting_words: list[str] = []
        self.failure: Exception | None = None
        self._greeting = message
        self._demo = ExitStack()
        self._own_workspace: Workspace | None = None  # set while the demo stands in for it
        self._synced_at = 0.0
        self._unmarked = UnmarkedPaste()
        self._escape_closed = False  # whether the last Esc had something to close
        self._leaving = False
        self._draw_is_due = False

    async def on_mount(self) -> None:
        if self.editing:
            self.edit(self.editing, self._greeting)
        else:
            self.go_to_board(self._greeting)
        await self._show_pages()
        self.set_interval(_TICK, self._tick)

    # What screens ask for

    def open(self, page: Page) -> None:
        self.pages.append(page)

    def back(self) -> None:
        self.pages.pop()

    def go_to_board(self, message: str = "", then: Page | None = None) -> None:
        from .screens.board.screen import BoardScreen

        incident = self.editing.located.incident if self.editing else None
        message = self._close_draft() or message
        board = BoardScreen(self, chosen_id=incident.id if incident else "")
        board.say(message)
        self.pages = [board]
        if then:
            self.pages.append(then)

    def edit(self, editing: Editing, message: str = "") -> None:
        from .screens.form.screen import FIRST_REPORT_HINT, FormScreen

        self.editing = editing
        self.pages = [FormScreen(self, editing)]
        if not message and not editing.report.filled("incident.name"):
            message = FIRST_REPORT_HINT
        notes = hand_over(editing.incident, self.size.width) if editing.incident else ""
        self.pages[0].say("\n".join(filter(None, (notes, message))), style="")

    def _incident_in_view(self) -> Incident:
        for page in reversed(self.pages):
            if incident := page.incident_in_view():
                return incident
        if self.editing and self.editing.incident:
            self.editing.draft.flush()  # a new incident has its folder only once it is saved
            return self.editing.incident
        if self.editing:
            raise Ics209Error("Notes belong to an incident on the board. This draft joins one when it is submitted.")
        raise Ics209Error("No incident is chosen. F2 starts one.")

    def ask_for_note(self) -> None:
        ask_for_note(self.pages[-1], self._incident_in_view())

    def notes_changed(self) -> None:
        for page in self.pages:
            page.notes_changed()

    def enter_demo(self) -> None:
        """Sets the user's own data folder aside, until `_leave_demo`."""
        from .desk.demo import GREETING, demo_workspace

        demo = self._demo.enter_context(demo_workspace(kiosk=self.workspace.library.kiosk))
        self._stop_sending_and_listening()
        self._own_workspace = self.workspace
        self.workspace = demo
        self.go_to_board(f"{GREETING} The menu (^O) leaves the demo.")

    def _leave_demo(self) -> None:
        assert self._own_workspace
        self._close_draft()
        self._stop_sending_and_listening()
        self.workspace = self._own_workspace
        self._own_workspace = None
        self._demo.close()
        self.go_to_board("The demo is over, and these are your own incidents.")

    def menu_commands(self) -> list[Command]:
        page = self.pages[-1]
        return [
            in_menu("Read the notes on the incident", lambda: show_notes(page, self._incident_in_view())),
            in_menu("Leave the demo, and go to your own board", self._leave_demo, applies=bool(self._own_workspace)),
        ]

    def show_help(self) -> None:
        self.open(help_screen(self.pages[-1]))

    def commands(self) -> list[Command]:
        """These act even while a question is open."""
        editing = self.editing
        return [
            *courier_of(self).commands(),
            on_key(
                "ctrl+p",
                "Take what follows as a paste",
                more="It is for a terminal that does not mark pastes",
            ),
            on_key(
                "ctrl+s",
                "Save the draft in another place",
                self._save_now,
                more="It is needed only if saving fails",
                applies=editing is not None,
            ),
            on_key("ctrl+l", "Redraw the screen", self._redraw),
            on_key("ctrl+q,f10", "Save and quit", self._quit, short="quit"),
        ]

    def _redraw(self) -> None:
        if isinstance(self._driver, SlowLinkDriver):
            self._driver.mend()
        self.refresh(layout=True)

    def print_plain(self, text: str) -> Action | None:
        """Prints on the terminal's ordinary screen. Returns what brings ours back, unless it is back already."""
        if isinstance(self._driver, SlowLinkDriver):
            self._driver.show_plain(text)
            return self._driver.resume
        if not self._driver or not self._driver.can_suspend:
            raise Ics209Error("This terminal cannot leave the screen to print. Save the report instead.")
        with self.suspend():
            input(text.replace("Any key", "Enter"))
        return None

    def run_program(self, arguments: list[str]) -> int:
        import subprocess

        if self.workspace.library.kiosk:
            raise Ics209Error("Here, no other program can be run.")
        if self.editing:
            self.editing.draft.flush()  # no timer runs until the program ends
        try:
            if isinstance(self._driver, SlowLinkDriver):
                return self._driver.run_program(arguments)
            if not self._driver or not self._driver.can_suspend:
                raise Ics209Error("This terminal cannot leave the screen to run another program.")
            with ExitStack() as suspended:
                suspended.enter_context(self.suspend())
                try:
                    return subprocess.call(arguments)
                finally:
                    suspended.close()  # Textual would not resume if it saw an error
        except OSError as error:
            raise Ics209Error(f"{arguments[0]} could not be run: {error.strerror}.") from error

    # Keys

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self._take(_key_for(event))
        elif isinstance(event, events.Paste):
            self._take(Key(PASTE, event.text))
        else:
            await super().on_event(event)
            return
        await self._show_pages()

    def _take(self, key: Key) -> None:
        if self._leaving:
            return
        was_unannounced = self._unmarked.is_unannounced
        self._press_all(self._unmarked.feed(key, self.pages[-1].typed_line()))
        began_watching = self._unmarked.is_unannounced and not was_unannounced
        if began_watching and self.is_headless:
            self.call_later(self._stop_watching)  # with no terminal, a paste is all in the queue by now

    async def _stop_watching(self) -> None:
        if self._unmarked.is_unannounced:
            self._press_all(self._unmarked.flush())
            await self._show_pages()

    async def _end_pause(self) -> None:
        if keys := self._unmarked.tick():
            self._press_all(keys)
            await self._show_pages()

    def _press_all(self, keys: list[Key]) -> None:
        for key in keys:
            self.press(*key)
        for page in self.pages:
            page.is_taking_paste = self._unmarked.is_taking

    def _press_doubtful(self, doubt: Doubt, sequence: str) -> None:
        """Where Esc closes something, what follows it is typing. Elsewhere the two are one key."""
        key = key_of(sequence)
        if self._is_escape_then_typing(doubt, sequence):
            if doubt is not Doubt.LATE:
                self.press("escape", "")
            for character in sequence:
                if typed := plain_key(character):
                    self.press(*typed)
        elif key:
            self.press(*key)
        elif len(sequence) == 1 and sequence.isalnum():  # it may have been meant as a value's first character
            self.pages[-1].say(f'"{sequence}" came with Alt or Esc, so it was not typed.', "warning")

    def _is_escape_then_typing(self, doubt: Doubt, sequence: str) -> bool:
        if doubt is Doubt.LATE:
            return self._escape_closed
        key = key_of(sequence)
        came_as_one_key = doubt is Doubt.ALONE or sequence == "\t"
        if key and came_as_one_key and self.pages[-1].has_use_for(key.name):
            return False
        return self.pages[-1].escape_closes()

    def _receive_message(self, text: str) -> None:
        try:
            self.go_to_board()
        except Ics209Error as error:
            self.pages[-1].say(str(error), "error")
        else:
            self.pages[0].handle(PASTE, text)

    def press(self, key: str, character: str) -> None:
        if self._leaving:
            return
        page = self.pages[-1]
        if key == "escape":
            self._escape_closed = self.pages[-1].escape_closes()
        if doubtful := Doubt.of(key):
            self._press_doubtful(*doubtful)
        elif key == MESSAGE:
            self._receive_message(character)
        elif not character and (command := command_for(key, self.commands())) and command.run:
            command.run()
        else:
            page.handle(key, character)
        # A save that began now would hold up this key's frame, but a long burst of keys leaves the timer no turn.
        if time.monotonic() - self._synced_at > _SYNC_OVERDUE:
            self._sync_draft()

    def _save_now(self) -> None:
        page = self.pages[-1]
        editing = self.editing
        assert editing

        def move(typed: str) -> None:
            path = self.workspace.library.user_path(typed, writing=True)
            with writing(path):
                editing.draft.move_to(path)
            page.say(f"The draft is now kept in {os.path.abspath(path)}")

        if editing.draft.save_error:
            places = editing.rescue_paths()
            place = places[1] if len(places) > 1 else places[0]  # the first is likely to be on the same disk
            offer = place.name if self.workspace.library.kiosk else str(place)
            page.ask(Prompt("Carry on in another file, on a disk that works:", move, offer))
        else:
            page.say("There is no need to save: all that you type is on disk within a second.", style="")

    def _mounted_pages(self) -> list[Screen[Any]]:
        return self.screen_stack[1:]  # under them lies Textual's own blank screen

    async def _show_pages(self) -> None:
        """Makes Textual's stack of screens the same as `pages`, and draws the top one."""
        if self._leaving:
            return
        if self._mounted_pages() != self.pages:
            with self.batch_update():
                while self._mounted_pages() != self.pages[: len(self._mounted_pages())]:
                    await self.pop_screen()
                for page in self.pages[len(self._mounted_pages()) :]:
                    await self.push_screen(page)
                self._draw()
        elif not self._draw_is_due:  # once for all the keys that are waiting
            self._draw_is_due = True
            self.call_later(self._draw)

    def _draw(self) -> None:
        self._draw_is_due = False
        if self.pages and not self._leaving:
            self.pages[-1].draw()

    def on_resize(self) -> None:
        self.call_later(self._draw)
        if self._mounted_pages():
            self.screen.refresh(layout=True)

    def _sync_draft(self) -> bool:
        """Gives saving its turn. True if there is news to draw, such as someone else's changes."""
        self._synced_at = time.monotonic()
        if not (self.editing and self.editing.draft.pump()):
            return False
        for page in self.pages:
            page.draft_changed()
        return True

    def _tick(self) -> None:
        if self._leaving:
            return
        if self._unmarked.is_taking or self._unmarked.is_unannounced:
            self.call_later(self._end_pause)  # behind any keys that are waiting
        sending_has_news = courier_of(self).tick(self.pages[-1])
        draft_has_news = self._sync_draft()
        page_has_news = self.pages[-1].tick()
        if sending_has_news or draft_has_news or page_has_news:
            self._draw()

    # Ending

    def _close_draft(self) -> str:
        """Saves the open draft, somewhere, and says where if that is news."""
        if not self.editing:
            return ""
        news = self.editing.save_somewhere()
        if news is None:
            raise Ics209Error("No disk will take the draft, so it stays open. Free some space, or try ^S.")
        self.editing.draft.close()
        self.editing = None
        return news

    def _stop_sending_and_listening(self) -> list[str]:
        """Leaves no radio transmitting. Gives what the user should be told."""
        fetching = sys.modules.get(f"{__package__}.screens.board.fetching")
        if fetching:  # only a board listens, and it would have imported this
            fetching.stop_listening(self.workspace)
        return courier_of(self).finish()

    def finish(self) -> None:
        """The last thing done, however the program ends."""
        self._leaving = True
        self.parting_words += self._stop_sending_and_listening()
        try:
            if news := self._close_draft():
                self.parting_words.append(news)
        except Ics209Error:
            assert self.editing
            self.parting_words += [
                "No disk would take the draft. Copy it from here:",
                dump(self.editing.report).decode(),
            ]
            self.editing = None
        self._demo.close()

    def _quit(self) -> None:
        with suppress(Ics209Error):
            self.pages[-1].settle()
        self.finish()
        self.exit()

    def on_hung_up(self, _: HungUp) -> None:
        self._press_all(self._unmarked.flush())
        self.finish()  # a half-typed field stays as it was typed
        self.exit()

    def _handle_exception(self, error: Exception) -> None:
        self.failure = self.failure or error
        try:
            self.finish()
        finally:
            super()._handle_exception(error)

    def _print_error_renderables(self) -> None:
        """Textual would print every local variable, the report and the password among them."""


def run(workspace: Workspace, editing: Editing | None = None, message: str = "") -> Ics209App:
    sys.setswitchinterval(0.0002)  # during a save on the other thread, a key waits this long at every system call
    gc.freeze()  # what was imported lasts to the end, so collecting it would only slow the first frame
    gc.enable()
    app = Ics209App(workspace, editing, message, slow_link=sys.platform != "win32")
    try:
        app.run(mouse=False)
    finally:
        app.finish()
    return app
