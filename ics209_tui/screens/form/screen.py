"""The screen on which a report is filled in, a section at a time."""

from __future__ import annotations

import time
from functools import partial

from ...desk.drafting.editing import Editing
from ...desk.drafting.suggesting import Suggester
from ...editing.addresses import field_at
from ...editing.guide import forecasts_in_final
from ...errors import Ics209Error
from ...form.keys import ACTIVE, KINDS, OTHER_THREATS
from ...form.record import CARRIED
from ...form.rolling import without_marks
from ...values.kinds import NARRATIVE, VERSION
from ...values.numbers import SIZE
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.editor import Editor
from ...widgets.styles import TICK
from ..answering import ask_who_is_typing
from ..base import FOOT_ROWS, Action, Host, Page
from ..help import block_rows
from ..keys import Command, command_for, in_menu, on_key
from .bottom_line import names_of_keys_that_matter
from .choices import ThreatBoxes, VersionChoice
from .cursor import Cursor
from .guide import FormGuide
from .layout.sections import Sections
from .layout.states import FieldStates
from .layout.view import FormView
from .notes import EVENTS
from .offers import FormOffers
from .paste import FormPaste
from .text_keys import FormTyping
from .tools import FormTools
from .two_values import TwoValues

SUM_AFTER = 0.6  # seconds of pause before the totals follow the cell being typed
SUMMARISE_AFTER = 0.4  # and before the side panel's summary follows a field that was left
FIRST_REPORT_HINT = (
    "Urgent? Type the name and the little that is known, then press ^R and s. "
    "The report is marked INCOMPLETE, and can be sent at once."
)
_URGENT = "An urgent report may go with blanks"
_TAB_MARKS = (
    f"On a section's tab, {TICK} is done, ~ has text that is carried over, ! has an error and ? a warning. "
    "As on the paper, * marks a block that is required where it applies. ^N stops at those that always do."
)


class FormScreen(Page):
    TAKES_TYPING = True

    def __init__(self, host: Host, editing: Editing) -> None:
        super().__init__(host)
        self.editing = editing
        self.report = editing.report
        self.cursor = Cursor(editing)
        self.states = FieldStates(self.cursor)
        self.version = VersionChoice(self.cursor, self._changed)
        self.boxes = ThreatBoxes(self.states, self._changed, prose=self._take_prose)
        self.sections = Sections(self.states, self.boxes)
        self.view = FormView(self.sections)
        self.tools = FormTools(self, self.cursor, go=self.go)
        self.offers = FormOffers(self, self.view, changed=self._show_change)
        self.two_values = TwoValues(self, self.cursor, self._changed)
        self.suggester = Suggester(editing)
        self.guide = FormGuide(self, self.view, go=self.go, changed=self._changed, review=self.review)
        self.paster = FormPaste(self, self.cursor, go=self.go, changed=self._changed)
        self.typing = FormTyping(self, self.cursor, text_width=self._text_width, paste=self.paster.paste)
        self._typed_in = ""  # the field that is being left, if it was typed in
        self._above = ""  # the cell from which Down led to the name of a row that is still to be added
        self._sums_stale = False
        self._pressed_at = 0.0
        self._commands = self._own_commands()
        if self.workspace.is_shared_account and not self.report.taken_down:
            ask_who_is_typing(self, editing, then=self._show_change)

    def settled(self, action: Action) -> Action:
        """The action, after the field under the cursor has been left."""

        def run() -> None:
            self.settle()
            action()

        return run

    def _own_commands(self) -> list[Command]:
        settled = self.settled
        return [
            on_key("ctrl+r", "Review, submit and send", settled(self.review), short="review", more=_URGENT),
            on_key("ctrl+g", "Go to a block, by its number or a word", settled(self.ask_block), short="go to"),
            on_key("tab", "Next field", partial(self.step, 1), short="next"),
            on_key("shift+tab", "Previous field", partial(self.step, -1)),
            on_key("enter", "Next field, or in a narrative, a new line"),
            on_key("pagedown", "Next section", partial(self.turn, 1), short="section"),
            on_key("pageup", "Previous section", partial(self.turn, -1)),
            on_key("left,right,home,end", "Edit a filled field, which typing would replace"),
            on_key("right", "At the end of a field, take the suggestion"),
            on_key("ctrl+n", "Next thing to fill in or update", self.guide.next_stop, short="next to update"),
            on_key("ctrl+k", "Keep this block as it is, and go on", self.keep, short="keep"),
            on_key(
                "f8", "Keep all on screen from here down, and go on", settled(self.guide.keep_screen), short="keep all"
            ),
            on_key("ctrl+t", "Take what is offered, or the other person's value", self.take, short="take the other"),
            on_key("f6", "Add a kind of resource", settled(partial(self.tools.add, KINDS)), short="add kind"),
            on_key("ctrl+z", "Undo", partial(self.undo, redo=False)),
            on_key("ctrl+y", "Redo", partial(self.undo, redo=True)),
        ]

    def commands(self) -> list[Command]:
        return self._commands + self.typing.commands()

    def menu_commands(self) -> list[Command]:
        forecasts = "Clear the forecasts, needs and planned actions of this Final"
        return [
            in_menu(forecasts, self.settled(self.guide.clear_forecasts), applies=bool(forecasts_in_final(self.report))),
            in_menu("Keep both people's text", self.two_values.keep_both, applies=self.two_values.can_be_joined),
            in_menu("Read what this is taken from", self._read_source, applies=bool(self.view.panel.source)),
            in_menu("Ditto: copy the time frame above", self.copy_frame_above, applies=bool(self._frame_above())),
            *self._note_commands(),
            *self.tools.commands(),
            *self.offers.commands(),
        ]

    def _note_commands(self) -> list[Command]:
        """One note at a time as well as all, since some may not be for the reader."""
        lines = self.sections.notes.untaken()
        block = self.report.edition.block_of(EVENTS)
        commands = [
            in_menu(f"Take all notes into block {block}", partial(self._take_notes, lines), applies=bool(lines))
        ]
        if self.cursor.key == EVENTS and len(lines) > 1:
            commands += [in_menu(f"Take in the note {line}", partial(self._take_notes, [line])) for line in lines]
        return commands

    def _take_notes(self, lines: list[str]) -> None:
        self.go(EVENTS)
        self._changed(self.sections.notes.with_taken(lines))
        self.say("That is now part of the report, and will be sent. Edit it, or ^Z takes it out.")

    def notes_changed(self) -> None:
        self.sections.notes.reload()

    def open_menu(self) -> None:
        if not self.typing.is_selecting and not self.editing.other_values(self.cursor.key):
            self.settle()  # leaving a field may add the row that the menu is wanted for
        super().open_menu()

    def escape_closes(self) -> bool:
        return bool(self.dialog) or self.typing.is_selecting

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
        self.boxes.arrive()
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

    def _read_source(self) -> None:
        from ..pager import PagerScreen

        self.host.open(PagerScreen(self.host, "Taken from", partial(paragraph, self.view.panel.source)))

    def explanation(self, width: int) -> list[Row]:
        rows = block_rows(self.report.edition, self.cursor.field.block, width)
        if self.cursor.key != ACTIVE and (was := self.states.last_value(self.cursor.key)):
            rows += paragraph(f"Last report: {was}", width)
        for other in self.editing.other_values(self.cursor.key):
            rows += paragraph(f"The other person's value: {other}", width)
        return [*rows, Row(), *paragraph(_TAB_MARKS, width)]

    # Changing

    def _changed(self, changes: dict[str, str]) -> None:
        self.editing.change(changes, self.cursor.key)
        self.editing.recheck()
        self._show_change()

    def _show_change(self) -> None:
        self.states.release()
        self.cursor.arrive(self.cursor.walk.landing(self.cursor.key))

    def _take_prose(self, text: str) -> None:
        """Words that were typed at the boxes go on as a measure of the user's own."""
        self.tools.add(OTHER_THREATS)
        self._put(text)
        self.say('Letters tick boxes here, so those words go under "Other". No box has changed.', "warning")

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

    def keep(self) -> None:
        if not self.two_values.keep():
            self.guide.keep_block()

    def take(self) -> None:
        if not self.two_values.take_other():
            self.offers.take()

    def _frame_above(self) -> str:
        """The key of the time frame above the cursor's; "" if there is none."""
        field = self.cursor.field
        if field.kind is not NARRATIVE:
            return ""
        frames = [frame for frame in self.report.edition.numbered(field.block).fields if frame.row]
        return frames[frames.index(field) - 1].key if field in frames[1:] else ""

    def copy_frame_above(self) -> None:
        key = self.cursor.key
        self._put(self.report[self._frame_above()])
        self.editing.change({CARRIED: without_marks(self.report, [key])}, key, self.cursor.group)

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
        elif self.typing.is_selecting and key in ("left", "right", "up", "down"):
            self.typing.press(key, "")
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
        if key == "escape" and not self.escape_closes():
            self.say("^Z undoes your typing. ^O leads back to the board. ^Q saves and quits.", "")
        else:
            super().handle(key, character)

    def tick(self) -> bool:
        pause = time.monotonic() - self._pressed_at
        has_news = pause > SUMMARISE_AFTER and self.view.panel.catch_up()
        if self._sums_stale and pause > SUM_AFTER:
            self._sums_stale = False
            has_news |= self.states.release()
        return has_news

    # Drawing

    def keys_that_matter(self) -> list[Command]:
        commands = self.commands()
        wanted = (command_for(key, commands) for key in names_of_keys_that_matter(self.cursor, self.typing))
        shown = [command for command in wanted if command and command.short]
        if not self.typing.is_selecting and not self.two_values.are_here and (label := self.offers.label()):
            shown.insert(0, on_key("ctrl+t", label, short=label))
        return shown

    def body(self, width: int, height: int) -> list[Row]:
        offer = self._offer()
        if self.cursor.field.kind is SIZE:
            offer = offer.partition(" ")[2]  # the unit alone, or each digit would be sent twice
        if not self.message:
            height -= FOOT_ROWS  # the form's own notes take the foot's place
        return self.view.rows(width, height, offer)

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else []
