"""The Textual app: it hands each key to the top screen, in order, and sees that the draft is always saved."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import ClassVar

from textual import events
from textual.app import App
from textual.binding import BindingType

from .desk.editing import Editing
from .desk.workspace import Workspace
from .errors import Ics209Error
from .screens.base import Action, Page
from .screens.form.screen import FormScreen
from .store.draft_file import dump
from .store.files import writing
from .terminal.driver import HungUp, SlowLinkDriver
from .terminal.sequences import PASTE, Doubt, Key, key_of, plain_key
from .terminal.unmarked_paste import MESSAGE, UnmarkedPaste
from .widgets.dialogs import Prompt


class Ics209App(App[None]):
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = []
    CSS = "Screen { overflow: hidden hidden; background: ansi_default; color: ansi_default; }"

    def __init__(
        self, workspace: Workspace, editing: Editing | None = None, message: str = "", *, slow_link: bool = False
    ) -> None:
        super().__init__(driver_class=SlowLinkDriver if slow_link else None, ansi_color=True)
        self.theme = "ansi-dark"
        self.animation_level = "none"
        self.workspace, self.editing, self.has_cursor = workspace, editing, slow_link
        self.pages: list[Page] = []  # changed at once by a key; Textual's own stack follows before the next
        self.errands: list[Callable[[Page], bool]] = []
        self.parting_words: list[str] = []
        self.failure: Exception | None = None
        self._greeting = message
        self._unmarked = UnmarkedPaste()
        self._escape_closed = False  # whether the last Esc had something to close
        self._leaving = self._draw_is_due = False

    async def on_mount(self) -> None:
        if self.editing:
            self.pages = [FormScreen(self, self.editing)]
            self.pages[0].say(self._greeting)
        else:
            self.go_to_board(self._greeting)
        await self._show_pages()
        self.set_interval(0.1, self._tick)

    # What screens ask for

    def open(self, page: Page) -> None:
        self.pages.append(page)

    def back(self) -> None:
        self.pages.pop()

    def go_to_board(self, message: str = "", then: Page | None = None) -> None:
        from .screens.board.screen import BoardScreen

        message = self._close_draft() or message
        self.pages = [BoardScreen(self), *([then] if then else [])]
        self.pages[0].say(message)

    def edit(self, editing: Editing, message: str = "") -> None:
        self.editing, self.pages = editing, [FormScreen(self, editing)]
        self.pages[0].say(message, "")

    def print_plain(self, text: str) -> Action | None:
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
            character = event.character or ""
            key = "ctrl+space" if event.key == "ctrl+@" else event.key  # as Textual's own driver names it
            self._take(Key(key, character if character >= " " and character != "\x7f" else ""))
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
        if self._unmarked.is_unannounced and not was_unannounced and not isinstance(self._driver, SlowLinkDriver):
            self.call_later(self._stop_watching)  # with no slow link, a paste is all in the queue by now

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

    def _escape_closes(self) -> bool:
        page = self.pages[-1]
        if isinstance(page, FormScreen) and not page.dialog:  # its Esc ends a selection, or else only gives advice
            return "escape" in page.typing.actions()
        return page.escape_closes()

    def _press_doubtful(self, doubt: Doubt, sequence: str) -> None:
        """Where Esc closes something, what follows it is typing. Elsewhere the two are one key."""
        page, key = self.pages[-1], key_of(sequence)
        is_wanted = key is not None and (doubt is Doubt.ALONE or sequence == "\t") and page.has_use_for(key.name)
        is_typing = self._escape_closed if doubt is Doubt.LATE else self._escape_closes() and not is_wanted
        if is_typing:
            if doubt is not Doubt.LATE:
                self.press("escape", "")
            for typed in filter(None, map(plain_key, sequence)):
                self.press(*typed)
        elif key:
            self.press(*key)
        elif len(sequence) == 1 and sequence.isalnum():  # it may have been meant as a value's first character
            page.say(f'"{sequence}" came with Alt or Esc, so it was not typed.', "warning")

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
            self._escape_closed = self._escape_closes()
        if doubtful := Doubt.of(key):
            self._press_doubtful(*doubtful)
        elif key == MESSAGE:
            self._receive_message(character)
        elif key in ("ctrl+q", "f10"):
            self._quit(page)
        elif key == "ctrl+l":
            if isinstance(self._driver, SlowLinkDriver):
                self._driver.mend()
            self.refresh(layout=True)
        elif key == "ctrl+s" and self.editing:
            self._save_now(page, self.editing)
        else:
            page.handle(key, character)
        self._pump()  # a long burst of keys leaves the timer no turn

    def _save_now(self, page: Page, editing: Editing) -> None:
        def move(typed: str) -> None:
            path = self.workspace.library.user_path(typed, writing=True)
            with writing(path):
                editing.draft.move_to(path)
            page.say(f"The draft is now kept in {os.path.abspath(path)}")

        if editing.draft.trouble:
            offers = [path.name if self.workspace.library.kiosk else str(path) for path in editing.rescue_paths()]
            page.ask(Prompt("Carry on in another file, on a disk that works:", move, offers[min(1, len(offers) - 1)]))
        else:
            page.say("There is no need to save: all that you type is on disk within a second.", "")

    async def _show_pages(self) -> None:
        if self._leaving:
            return
        if self.screen_stack[1:] != self.pages:
            with self.batch_update():
                while self.screen_stack[1:] != self.pages[: len(self.screen_stack) - 1]:
                    await self.pop_screen()
                for page in self.pages[len(self.screen_stack) - 1 :]:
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
        if len(self.screen_stack) > 1:
            self.screen.refresh(layout=True)

    def _pump(self) -> bool:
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
        done = [errand for errand in self.errands if errand(self.pages[-1])]
        self.errands = [errand for errand in self.errands if errand not in done]
        if self._pump() | self.pages[-1].tick() | bool(done):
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

    def finish(self) -> None:
        """The last thing done, however the program ends."""
        self._leaving = True
        if self.errands:
            self.parting_words.append("A message is still being sent. The incident's history will log how that ends.")
            self.errands = []
        try:
            self.parting_words += filter(None, [self._close_draft()])
        except Ics209Error:
            assert self.editing
            self.parting_words += [
                "No disk would take the draft. Copy it from here:",
                dump(self.editing.report).decode(),
            ]
            self.editing = None

    def _quit(self, page: Page) -> None:
        with suppress(Ics209Error):
            page.settle()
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
    sys.setswitchinterval(0.001)  # a save on the other thread must not hold up a key
    app = Ics209App(workspace, editing, message, slow_link=sys.platform != "win32")
    try:
        app.run(mouse=False)
    finally:
        app.finish()
    return app
