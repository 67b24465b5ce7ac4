"""The keys of the guided update: going on, confirming what is on screen, and clearing a Final's forecasts."""

from __future__ import annotations

from collections.abc import Callable

from ...editing.guide import (
    APPROVER,
    PREPARER,
    SIGNERS,
    forecasts_in_final,
    head_counts_to_ask,
    required_blanks,
    signers_from,
    stops_after,
)
from ...errors import Ics209Error
from ...form.number_lists import name_numbers
from ...form.record import CARRIED
from ...form.rolling import carried_keys, without_marks
from ...values.kinds import squeeze
from ..base import LEAST_HEIGHT, LEAST_WIDTH, Page
from .cursor import Cursor
from .layout.view import FormView


class FormGuide:
    def __init__(
        self,
        page: Page,
        view: FormView,
        *,
        go: Callable[[str], None],
        changed: Callable[[dict[str, str]], None],
        review: Callable[[], None],
    ) -> None:
        self.page = page
        self.view = view
        self.cursor: Cursor = view.cursor
        self.report = view.report
        self.go = go
        self.changed = changed
        self.review = review

    def _asked_about(self) -> set[str]:
        keys = {question.key for question in self.cursor.editing.questions}
        return keys | {PREPARER[1]} if self.cursor.has_new_preparer else keys

    def _go_on(self, passing: frozenset[str] = frozenset()) -> None:
        """To the next stop that is not among `passing`, and after the last, to the review."""
        cursor = self.cursor
        cursor.visited.add(cursor.key)
        for key in stops_after(cursor.walk, cursor.key, asked_about=self._asked_about()):
            if key not in passing:
                self.go(key)
                return
        self.review()

    def next_stop(self) -> None:
        self.page.settle()
        self._go_on()

    def _fields_on_screen(self) -> frozenset[str]:
        """Those that are shown whole, and the cursor's own, which may be too long to be."""
        width, height = self.page.host.size
        if width < LEAST_WIDTH or height < LEAST_HEIGHT:
            raise Ics209Error("Nothing was confirmed: the window was too small to show it.")
        self.page.rows(width, height)  # keys that were typed ahead have not been laid out yet
        return self.view.fields_in_view | {self.cursor.key}

    def _confirm(self, keys: list[str]) -> None:
        self.changed({CARRIED: without_marks(self.report, keys)})

    def _name_blocks(self, keys: list[str]) -> str:
        return name_numbers({self.report.edition.block_of(key) for key in keys})

    def _take_signers(self) -> None:
        previous = self.cursor.editing.previous
        taken = signers_from(previous, self.report) if previous else {}
        if not taken:
            return
        self.changed(taken)
        people = []
        for role, keys in (("Prepared by", PREPARER), ("Approved by", APPROVER)):
            if taken.keys() & keys:
                names = [squeeze(self.report[key]) for key in keys if self.report.filled(key)]
                people.append(f"{role} {', '.join(names)}.")
        self.page.say(f"As in the last report: {' '.join(people)}", "")

    def keep_block(self) -> None:
        on_screen = self._fields_on_screen()
        block_of = self.report.edition.block_of
        if self.cursor.key in SIGNERS:
            self._take_signers()
        in_block = frozenset(key for key in on_screen if block_of(key) == self.cursor.field.block)
        self._confirm(list(in_block))
        self._go_on(passing=(in_block & head_counts_to_ask(self.report)) - self._asked_about())

    def keep_screen(self) -> None:
        """Confirms all that is on screen from the cursor's block down, and goes to the first stop beyond."""
        on_screen = self._fields_on_screen()
        block_of = self.report.edition.block_of
        here = self.cursor.key
        kept = [key for key in carried_keys(self.report) if key in on_screen and block_of(key) >= block_of(here)]
        if here in SIGNERS:
            self._take_signers()
        if kept:
            self._confirm(kept)
            self.page.say(f"Kept as in the last report: {self._name_blocks(kept)}.", "")
        self._go_on(passing=on_screen - required_blanks(self.report) - self._asked_about())

    def clear_forecasts(self) -> None:
        keys = forecasts_in_final(self.report)
        self.changed(dict.fromkeys(keys, ""))
        self.page.say(f"Cleared: {self._name_blocks(keys)}. ^Z brings the text back.")
