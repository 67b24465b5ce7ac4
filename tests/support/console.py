"""The app under Textual's test driver, typed at with a terminal's bytes."""

import asyncio
from contextlib import asynccontextmanager

from textual import events

from ics209_tui.app import Ics209App
from ics209_tui.desk.drafting.editing import Editing
from ics209_tui.store.draft_file import dump, load
from ics209_tui.terminal.keys import KeyDecoder
from ics209_tui.terminal.sequences import PASTE
from tests.support.keys import each_key
from tests.support.rules import without_rules


def decoded(script):
    decoder = KeyDecoder()
    return [key for data in each_key(script) for key in (*decoder.feed(data), *decoder.expire())]


class Console:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    def press(self, script):
        """Without drawing, which is quicker."""
        for key in decoded(script):
            self.app.press(*key)

    async def type(self, script):
        for key in decoded(script):
            event = events.Paste(key.text) if key.name == PASTE else events.Key(key.name, key.text or None)
            self.app.post_message(event)
        await self.drawn()
        return self.text

    async def drawn(self):
        """Waits until every queue is empty. The pilot's own pause would also wait for an idle processor."""
        for _ in range(3):  # the key, the drawing that it asks for, and the repainting that that asks for
            await self.pilot.pause(0)

    @property
    def lines(self):
        """As they read: a rule between cells counts as a space."""
        return [without_rules(strip.text) for strip in self.app.screen._compositor.render_strips()]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def words(self):
        return " ".join(self.text.split())

    def line_with(self, text):
        return " ".join(next(line for line in self.lines if text in line).split())

    async def until(self, condition):
        """Waits for text on the screen, or for a function to be true."""
        for _ in range(500):
            if condition() if callable(condition) else condition in self.words:
                return
            await asyncio.sleep(0.02)
        raise AssertionError(f"{condition!r} never came:\n{self.text}")

    @property
    def report(self):
        return self.app.editing.report

    @property
    def field(self):
        return self.report.dotted(self.app.pages[0].cursor.key)

    @property
    def on_disk(self):
        assert self.app.editing.draft.flush()
        return load(self.app.editing.draft.path).report


@asynccontextmanager
async def opened(workspace, editing=None, size=(80, 24)):
    app = Ics209App(workspace, editing)
    try:
        async with app.run_test(size=size) as pilot:
            console = Console(app, pilot)
            await console.drawn()
            yield console
    finally:
        app.finish()


def blank_form(workspace, edition=None, size=(80, 24)):
    return opened(workspace, Editing(workspace, *workspace.new_incident(edition)), size)


def form_of(workspace, report, size=(80, 24)):
    """`report` is a Report, which is written to a loose file, or what `ics209 edit` takes."""
    if not isinstance(report, str):
        with open("loose.toml", "wb") as file:
            file.write(dump(report))
        report = "loose.toml"
    return opened(workspace, Editing(workspace, workspace.library.locate(report)), size)
