"""The screen on which a report is filled in, a section at a time."""

from __future__ import annotations

import time
from functools import partial

from ...desk.editing import Editing
from ...desk.suggesting import Suggester
from ...editing.addresses import field_at
from ...editing.guide import SIGNERS, forecasts_in_final
from ...editing.navigation import section_of
from ...editing.rolling import CARRIED, without_marks
from ...errors import Ics209Error
from ...form.keys import ACTIVE, KINDS
from ...form.legacy import BY_BLOCK, RESOURCE_BLOCKS, SECTIONS, THREATS, block_of
from ...values.kinds import NARRATIVE, NOT_APPLICABLE, VERSION
from ...values.numbers import SIZE
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.editor import Editor
from ..base import Action, Host, Page
from ..help import block_rows, key_rows
from ..pager import PagerScreen
from ..review.screen import ReviewScreen
from .cursor import Cursor
from .guide import FormGuide
from .paste import FormPaste
from .sections import CHECKLIST, VERSION_LABELS, Sections
from .text_keys import FormTyping
from .tools import FormTools
from .view import FormView, form_width_in

SUM_AFTER = 0.6  # seconds of pause before the totals follow the cell being typed


class FormScreen(Page):
    def __init__(self, host: Host, editing: Editing) -> None:
        super().__init__(host)
        self.editing, self.report = editing, editing.report
        self.cursor = Cursor(editing)
        self.sections = Sections(self.cursor)
        self.tools = FormTools(self, self.cursor, self.go)
        self.suggester = Suggester(editing)
        self.view = FormView(self.cursor, self.sections)
        self.guide = FormGuide(self, self.view, go=self.go, changed=self._changed, review=self.review)
        self.paster = FormPaste(self, self.cursor, self.go, self._changed)
        self.typing = FormTyping(self, self.cursor, self._text_width, self.paster.paste)
        self._typed_in = ""
        self._above = ""  # the cell from which Down led to the name of a row that is still to be added
        self._spelled_choice = ""
        self._sums_stale = False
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
        return self.sections.text_width(form_width_in(self.host.size.width))

    # Moving

    def settle(self) -> None:
        self._typed_in = self.cursor.key if self.cursor.typed_at else self._typed_in
        if notice := self.cursor.leave():
            self.say(notice, "warning")
        self.sections.release()

    def go(self, key: str) -> None:
        self.settle()
        if section_of(key) != section_of(self.cursor.key):
            self.view.top = 0
        self.view.just_left, self._typed_in, self._spelled_choice = self._typed_in, "", ""
        self.sections.checklist_row = 0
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
        names = list(SECTIONS)
        place = names.index(section_of(self.cursor.key)) + step
        if 0 <= place < len(names):
            self.go_to_block(SECTIONS[names[place]][0])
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
        threat = key.removeprefix("safety.notes.")
        if threat in THREATS:  # a row of the checklist is its box, and not the note beside it
            self.go(ACTIVE)
            self.sections.checklist_row = list(THREATS).index(threat)
        else:
            self.go(key)

    def ask_block(self) -> None:
        self.ask(Prompt("Go to block (45, a word of its title, or a row: 31h, 39.24):", self._go_to_typed))

    def _go_to_finding(self, key: str) -> None:
        self.cursor.visited.add(key)
        self.go(key)

    def review(self) -> None:
        self.host.open(ReviewScreen(self.host, self.editing, self._go_to_finding, self.ask_block))

    def show_help(self) -> None:
        block, was = block_of(self.cursor.key), self.sections.last_value(self.cursor.key) * (self.cursor.key != ACTIVE)

        def content(width: int) -> list[Row]:
            last = paragraph(f"Last report: {was}", width) if was else []
            return block_rows(self.report.edition, block, width) + last + key_rows(width, "Filling in a report")

        self.host.open(PagerScreen(self.host, "Help", content))

    # Changing

    def _changed(self, changes: dict[str, str]) -> None:
        self.editing.change(changes, self.cursor.key)
        self.editing.recheck()
        self.sections.release()
        self.cursor.arrive(self.cursor.key)

    def undo(self, redo: bool) -> None:
        key = self.editing.redo() if redo else self.editing.undo()
        if key is None:
            self.say(f"There is nothing to {'redo' if redo else 'undo'}.", "")
            return
        left, text = self.cursor.key, self.cursor.editor.text
        self.cursor.arrive(self.cursor.walk.landing(key))
        if self.cursor.key == left:
            self.cursor.editor.go_to_change(text)
        self._above = ""
        self.sections.release()
        where = f"in block {block_of(key)}, {self.report.label(key)}"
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
        frames = BY_BLOCK[field.block]
        if field.kind is not NARRATIVE or not field.row or field is frames[0]:
            raise Ics209Error("^D copies the time frame above, in blocks 36, 38 and 39.")
        self._put(self.report[frames[frames.index(field) - 1].key])
        self.editing.change({CARRIED: without_marks(self.report, [field.key])}, field.key, self.cursor.group)

    def _put(self, text: str) -> None:
        self.cursor.editor = Editor(text)
        self.cursor.wrote(apart=True)

    def _tick_box(self, key: str, character: str) -> bool:
        letters, row = list(CHECKLIST), self.sections.checklist_row
        if key in ("up", "down") and 0 <= row + (step := 1 if key == "down" else -1) < len(letters):
            self.sections.checklist_row += step
            return True
        letter = letters[row] if character == " " else character.lower()
        if letter in CHECKLIST:
            name, ticked = CHECKLIST[letter], set(self.report.items(ACTIVE))
            ticked = (ticked & {name} if name == NOT_APPLICABLE else ticked & set(THREATS)) ^ {name}
            self._changed({ACTIVE: "\n".join(one for one in CHECKLIST.values() if one in ticked)})
            self.sections.checklist_row = letters.index(letter)
        return key not in ("up", "down", "enter")

    def _choose(self, key: str, character: str) -> None:
        """One letter picks. The whole word does too, for whoever types it without looking."""
        values, spelled = list(VERSION_LABELS), self._spelled_choice + character.lower()
        words = {value: value for value in values} | {"both": values[-1], "initial and final": values[-1]}
        chosen = self.report.value(self.cursor.key)
        if key in ("left", "right") or (character == " " and not self._spelled_choice):
            chosen = (
                values[(values.index(chosen) + (-1 if key == "left" else 1)) % len(values)] if chosen else values[0]
            )
            self._spelled_choice = ""
        elif key in ("backspace", "delete", "ctrl+u"):
            chosen = self._spelled_choice = ""
        elif character:
            fits = (
                (start, value)
                for start in (spelled, character.lower())
                for word, value in words.items()
                if word.startswith(start)
            )
            self._spelled_choice, chosen = next(fits, ("", chosen))
        if chosen is not None:
            self._changed({self.cursor.key: chosen})

    def _offer(self) -> str:
        cursor = self.cursor
        editor = cursor.editor
        if cursor.field.kind is NARRATIVE or not editor.at_end or (editor.text and not cursor.typed_at):
            return ""
        return self.suggester.offer(cursor.key, editor.text)

    def press(self, key: str, character: str) -> None:
        cursor = self.cursor
        editor, is_narrative = cursor.editor, cursor.field.kind is NARRATIVE
        step = -1 if key in ("up", "left") else 1
        at_edge = not editor.replacing and (editor.cursor == 0 if key == "left" else editor.at_end)
        if key == "paste" or self.message_style != "warning":
            self.say("")  # a warning is about what was typed before, and whoever types ahead has yet to see it
        if key == "paste":
            self.paster.paste(character)
        elif cursor.key == ACTIVE and self._tick_box(key, character):
            pass
        elif key == "enter" and not is_narrative:
            self.say("")
            self.step(1)
        elif key in ("up", "down"):
            if not self.typing.move_rows(step):
                self.say("")
                self._go_up_or_down(step)
        elif cursor.field.kind is VERSION:
            self._choose(key, character)
        elif key == "right" and (offer := self._offer()):
            self._put(offer)
        elif key in ("left", "right") and at_edge and (beside := cursor.walk.sideways(cursor.key, step)) != cursor.key:
            self.say("")
            self.go(beside)
        else:
            self._sums_stale |= self.typing.press(key, character)

    def draft_changed(self) -> None:
        self.cursor.follow_others()
        self.sections.release()

    def tick(self) -> bool:
        if self._sums_stale and time.monotonic() - self.cursor.typed_at > SUM_AFTER:
            self._sums_stale = False
            return self.sections.release()
        return False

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
        if self.cursor.field.block in RESOURCE_BLOCKS:
            onward = "^N next to update" if is_update else "Tab next"
            return f"{onward}  F3 add kind  ^E rows, lists  ^R review  F1 help  ^Q quit"
        if is_update:
            return self._update_key_line()
        return "Tab next  PgDn section  ^G go to block  ^R review  ^O options  F1 help  ^Q quit"

    def body(self, width: int, height: int) -> list[Row]:
        offer = self._offer()
        if self.cursor.field.kind is SIZE:
            offer = offer.partition(" ")[2]  # the unit alone, or each digit would be sent twice
        return self.view.rows(width, height - 2 * (not self.message), offer)

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else []
