"""The screen on which a report is filled in, a section at a time."""

from __future__ import annotations

import time
from functools import partial

from ...desk.drafting.editing import Editing
from ...desk.drafting.suggesting import Suggester
from ...editing.addresses import field_at
from ...editing.guide import SIGNERS, forecasts_in_final
from ...errors import Ics209Error
from ...form.keys import ACTIVE, KINDS
from ...form.record import CARRIED
from ...form.rolling import without_marks
from ...form.topics import RESOURCE_TOPICS
from ...values.kinds import NARRATIVE, VERSION
from ...values.numbers import SIZE
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.editor import Editor
from ..base import FOOT_ROWS, Action, Host, Page
from ..help import block_rows, key_rows
from ..pager import PagerScreen
from .choices import ThreatBoxes, VersionChoice
from .cursor import Cursor
from .guide import FormGuide
from .layout.sections import Sections
from .layout.states import FieldStates
from .layout.view import FormView
from .paste import FormPaste
from .text_keys import FormTyping
from .tools import FormTools

SUM_AFTER = 0.6  # seconds of pause before the totals follow the cell being typed
SUMMARISE_AFTER = 0.4  # and before the side panel's summary follows a field that was left


class FormScreen(Page):
    def __init__(self, host: Host, editing: Editing) -> None:
        super().__init__(host)
        self.editing = editing
        self.report = editing.report
        self.cursor = Cursor(editing)
        self.states = FieldStates(self.cursor)
        self.version = VersionChoice(self.cursor, self._changed)
        self.boxes = ThreatBoxes(self.states, self._changed)
        self.sections = Sections(self.states, self.boxes)
        self.view = FormView(self.sections)
        self.tools = FormTools(self, self.cursor, go=self.go)
        self.suggester = Suggester(editing)
        self.guide = FormGuide(self, self.view, go=self.go, changed=self._changed, review=self.review)
        self.paster = FormPaste(self, self.cursor, go=self.go, changed=self._changed)
        self.typing = FormTyping(self, self.cursor, text_width=self._text_width, paste=self.paster.paste)
        self._typed_in = ""  # the field that is being left, if it was typed in
        self._above = ""  # the cell from which Down led to the name of a row that is still to be added
        self._sums_stale = False
        self._pressed_at = 0.0
        self._actions = self._action_table()

    def _action_table(self) -> dict[str, Action]:
        def settled(action: Action) -> Action:
            def run() -> None:
                self.settle()
                action()

            return run

        return {
            "tab": partial(self.step, 1),
            "shift+tab": partial(self.step, -1),
            "pagedown": partial(self.turn, 1),
            "pageup": partial(self.turn, -1),
            "ctrl+g": settled(self.ask_block),
            "ctrl+z": partial(self.undo, redo=False),
            "ctrl+y": partial(self.undo, redo=True),
            "ctrl+n": self.guide.next_stop,
            "ctrl+k": self.keep,
            "f7": settled(self.guide.clear_forecasts),
            "f8": settled(self.guide.keep_screen),
            "ctrl+t": self.take_other,
            "ctrl+d": self.copy_frame_above,
            "ctrl+e": settled(self.tools.table),
            "f3": settled(partial(self.tools.add, KINDS)),
            "ctrl+o": settled(self.tools.options),
            "f2": settled(self.tools.options),
            "ctrl+r": settled(self.review),
            "f1": self.show_help,
            "escape": lambda: self.say("^Z undoes your typing. ^O then b goes to the board. ^Q saves and quits.", ""),
            "ctrl+c": lambda: self.say("^Q saves and quits.", ""),
        }

    def actions(self) -> dict[str, Action]:
        return self._actions | self.typing.actions()

    def _text_width(self) -> int:
        return self.sections.text_width(self.view.form_width(self.host.size.width))

    # Moving

    def settle(self) -> None:
        if self.cursor.typed_at:
            self._typed_in = self.cursor.key
            self.states.release()
        if notice := self.cursor.leave():
            self.say(notice, "warning")

    def go(self, key: str) -> None:
        self.settle()
        edition = self.report.edition
        if edition.section_of(key) != edition.section_of(self.cursor.key):
            self.view.top = 0
        self.view.just_left = self._typed_in
        self._typed_in = ""
        self.version.spelled = ""
        self.boxes.row = 0
        self._above = ""
        self.cursor.arrive(self.cursor.walk.landing(key))

    def _go_up_or_down(self, step: int) -> None:
        cursor = self.cursor
        self.settle()
        here = cursor.key
        cursor.visited.add(here)
        key = self._above if step < 0 and self._above else cursor.walk.vertical(here, step)
        self.go(key)
        if step > 0 and cursor.key != key:  # so that Up returns to the column, and not to a name
            self._above = here

    def step(self, step: int) -> None:
        cursor = self.cursor
        cursor.visited.add(cursor.key)
        self.settle()  # first, since leaving may add or remove a row
        key = cursor.walk.step(cursor.key, step, cursor.agency)
        if key == cursor.key and step > 0:
            self.say("That is the last block. ^R reviews the report.")
        self.go(key)

    def turn(self, step: int) -> None:
        """To the next or the previous section."""
        edition = self.report.edition
        names = list(edition.sections)
        place = names.index(edition.section_of(self.cursor.key)) + step
        if 0 <= place < len(names):
            self.go_to_block(edition.sections[names[place]][0])
        elif step > 0:
            self.say("This is the last section. ^R reviews the report.")

    def go_to_block(self, block: int) -> None:
        self.settle()
        self.go(self.cursor.walk.first_in(block))

    def _go_to_typed(self, words: str) -> None:
        if not words:
            return
        try:
            key = field_at(self.cursor.walk, words)
        except Ics209Error as error:
            self.cursor.editor.replacing = False  # whoever types on without looking must not wipe this field
            self.say(str(error), "warning")
            return
        box_row = self.boxes.row_of_note(key)
        if box_row is None:
            self.go(key)
        else:  # a row of the checklist is its box, and not the note beside it
            self.go(ACTIVE)
            self.boxes.row = box_row

    def ask_block(self) -> None:
        question = "Go to block ({cost_to_date}, a word of its title, or a row: {public}h, {needs}.24):"
        self.ask(Prompt(self.report.edition.with_numbers(question), self._go_to_typed))

    def _go_to_finding(self, key: str) -> None:
        self.cursor.visited.add(key)
        self.go(key)

    def review(self) -> None:
        from ..review.screen import ReviewScreen  # late, to keep the first frame quick

        self.host.open(ReviewScreen(self.host, self.editing, self._go_to_finding, self.ask_block))

    def show_help(self) -> None:
        block = self.cursor.field.block
        was = "" if self.cursor.key == ACTIVE else self.states.last_value(self.cursor.key)

        def content(width: int) -> list[Row]:
            last = paragraph(f"Last report: {was}", width) if was else []
            return block_rows(self.report.edition, block, width) + last + key_rows(width, "Filling in a report")

        self.host.open(PagerScreen(self.host, "Help", content))

    # Changing

    def _changed(self, changes: dict[str, str]) -> None:
        self.editing.change(changes, self.cursor.key)
        self.editing.recheck()
        self.states.release()
        self.cursor.arrive(self.cursor.key)

    def undo(self, *, redo: bool) -> None:
        edition = self.report.edition
        key = self.editing.redo() if redo else self.editing.undo()
        if key is None:
            self.say(f"There is nothing to {'redo' if redo else 'undo'}.", "")
            return
        key_before = self.cursor.key
        text_before = self.cursor.editor.text
        self.cursor.arrive(self.cursor.walk.landing(key))
        if self.cursor.key == key_before:
            self.cursor.editor.go_to_change(text_before)
        self._above = ""
        self.states.release()
        where = f"in block {self.report.edition.block_of(key)}, {self.report.label(key)}"
        if self.report.edition is not edition:
            where = f"in the edition, which is now {self.report.edition.form}"
        self.say(f"Redone {where}." if redo else f"Undone {where}. ^Y redoes it.")

    def _settle_as_shown(self) -> None:
        """Choosing between two values goes by the one on this screen."""
        if self.cursor.overruled:
            self.cursor.wrote()
        self.settle()

    def keep(self) -> None:
        self._settle_as_shown()
        key = self.cursor.key
        if self.editing.other_values(key):
            self._changed(self.editing.with_other_values(key, []))
        else:
            self.guide.keep_block()

    def take_other(self) -> None:
        self._settle_as_shown()
        key = self.cursor.key
        others = self.editing.other_values(key)
        if not others:
            raise Ics209Error("This field has only one value.")
        self._changed({key: others[0]} | self.editing.with_other_values(key, others[1:]))

    def copy_frame_above(self) -> None:
        field = self.cursor.field
        edition = self.report.edition
        frames = [frame for frame in edition.numbered(field.block).fields if frame.row]
        if field.kind is not NARRATIVE or field not in frames[1:]:
            advice = "^D copies the time frame above, in blocks {activity}, {threats} and {needs}."
            raise Ics209Error(edition.with_numbers(advice))
        self._put(self.report[frames[frames.index(field) - 1].key])
        self.editing.change({CARRIED: without_marks(self.report, [field.key])}, field.key, self.cursor.group)

    def _put(self, text: str) -> None:
        self.cursor.editor = Editor(text)
        self.cursor.wrote(apart=True)

    def _offer(self) -> str:
        """The suggestion that Right would take."""
        cursor = self.cursor
        editor = cursor.editor
        if cursor.field.kind is NARRATIVE or not editor.at_end or (editor.text and not cursor.typed_at):
            return ""
        return self.suggester.offer(cursor.key, editor.text)

    def _cell_beside(self, key: str) -> str:
        """The cell that Left or Right leads to from the edge of this one's text; "" if it leads to none."""
        cursor = self.cursor
        editor = cursor.editor
        if editor.replacing:
            return ""
        if key == "left" and editor.cursor == 0:
            beside = cursor.walk.sideways(cursor.key, -1)
        elif key == "right" and editor.at_end:
            beside = cursor.walk.sideways(cursor.key, 1)
        else:
            return ""
        return "" if beside == cursor.key else beside

    def press(self, key: str, character: str) -> None:
        cursor = self.cursor
        if key == "paste" or self.message_style != "warning":
            self.say("")  # a warning is about what was typed before, and whoever types ahead has yet to see it
        if key == "paste":
            self.paster.paste(character)
        elif cursor.key == ACTIVE and self.boxes.press(key, character):
            pass
        elif key == "enter" and cursor.field.kind is not NARRATIVE:
            self.say("")
            self.step(1)
        elif key in ("up", "down"):
            step = -1 if key == "up" else 1
            if not self.typing.move_rows(step):
                self.say("")
                self._go_up_or_down(step)
        elif cursor.field.kind is VERSION:
            self.version.press(key, character)
        elif key == "right" and (offer := self._offer()):
            self._put(offer)
        elif beside := self._cell_beside(key):
            self.say("")
            self.go(beside)
        elif self.typing.press(key, character):
            self._sums_stale = True

    def draft_changed(self) -> None:
        self.cursor.follow_others()
        self.states.release()

    def handle(self, key: str, character: str) -> None:
        self._pressed_at = time.monotonic()
        super().handle(key, character)

    def tick(self) -> bool:
        pause = time.monotonic() - self._pressed_at
        has_news = pause > SUMMARISE_AFTER and self.view.panel.catch_up()
        if self._sums_stale and pause > SUM_AFTER:
            self._sums_stale = False
            has_news |= self.states.release()
        return has_news

    # Drawing

    def _update_key_line(self) -> str:
        if self.cursor.key in SIGNERS:
            return "Tab next  ^N next to update  ^K same people  ^R review  F1 help  ^Q quit"
        if forecasts_in_final(self.report):
            return "^N next to update  ^K keep  F7 clear forecasts  ^R review  F1 help  ^Q quit"
        return "^N next to update  ^K keep  F8 keep all  ^G go to  ^R review  F1 help  ^Q quit"

    def key_line(self) -> str:
        if self.editing.other_values(self.cursor.key):
            return "^K keep this value  ^T take the other  Tab next  F1 help  ^Q quit"
        if editing_keys := self.typing.key_line():
            return editing_keys
        is_update = self.editing.previous and not self.report.revision
        if self.cursor.field.topic in RESOURCE_TOPICS:
            onward = "^N next to update" if is_update else "Tab next"
            return f"{onward}  F3 add kind  ^E rows, lists  ^R review  F1 help  ^Q quit"
        if is_update:
            return self._update_key_line()
        return "Tab next  PgDn section  ^G go to  ^O options  ^R review  F1 help  ^Q quit"

    def body(self, width: int, height: int) -> list[Row]:
        offer = self._offer()
        if self.cursor.field.kind is SIZE:
            offer = offer.partition(" ")[2]  # the unit alone, or each digit would be sent twice
        if not self.message:
            height -= FOOT_ROWS  # the form's own notes take the foot's place
        return self.view.rows(width, height, offer)

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else []
