"""What the form offers for one key or in its menu: answers to findings, holding and releasing, and approval."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...checks import held
from ...checks.questions import Answer, Reply
from ...desk.approving import mark_ready
from ...errors import Ics209Error
from ...figures.wording import WHOM
from ...form import holding
from ...form.death_words import holdable_keys, sentence_at
from ...form.report import Report
from ...values.kinds import shorten, squeeze
from ..answering import give_answer
from ..base import Page
from ..keys import Command, in_menu
from .layout.view import FormView

_VERSION = "incident.version"
_LONGEST_QUOTE = 36


class FormOffers:
    def __init__(self, page: Page, view: FormView, *, changed: Callable[[], None]) -> None:
        """`changed` is called once the draft has changed under the cursor."""
        self.page = page
        self.view = view
        self.cursor = view.cursor
        self.editing = view.editing
        self.report = view.report
        self.changed = changed

    def label(self) -> str:
        """For the bottom line: what Ctrl+T would do; "" if nothing is offered."""
        question = self.view.question_in_view()
        answer = question.answer(Reply.TAKE) if question else None
        return answer.label if answer else ""

    def take(self) -> None:
        question = self.view.question_in_view()
        answer = question.answer(Reply.TAKE) if question else None
        if not (question and answer):
            raise Ics209Error("Nothing is offered for this field.")
        self._give(answer, question.key)

    def _give(self, answer: Answer, key: str) -> None:
        give_answer(self.page, self.editing, answer, key, then=self.changed)

    def _become(self, draft: Report, message: str) -> None:
        self.editing.become(draft, self.cursor.key)
        self.changed()
        self.page.say(message)

    def commands(self) -> list[Command]:
        report = self.report
        if report.taken_down:
            return [self._final_command()]
        passage = "selected text" if self.cursor.editor.selecting else "sentence"
        can_hold = self.cursor.key in holdable_keys(report) and report.filled(self.cursor.key)
        readiness = "Mark it as not ready after all" if report.record.ready else "Mark it ready for approval"
        return [
            in_menu(readiness, self._toggle_ready),
            self._final_command(),
            in_menu(f"Hold this {passage} back from the report", self._hold_passage, applies=can_hold),
            *self._death_commands(),
            *self._passage_commands(),
        ]

    def _toggle_ready(self) -> None:
        mark_ready(self.editing, is_ready=not self.report.record.ready)
        self.page.say("The board shows it as ready for approval." if self.report.record.ready else "It is not ready.")

    def _final_command(self) -> Command:
        def make_final() -> None:
            draft = self.report.copy()
            draft[_VERSION] = "initial+final" if draft.is_initial else "final"
            self._become(draft, "This is now the Final. ^N stops at each thing that still stands.")

        return in_menu("Make this the Final report", make_final, applies=not self.report.is_final)

    def _hold_passage(self) -> None:
        editor = self.cursor.editor
        key = self.cursor.key
        if editor.text != self.report[key]:  # a one-line field is shown tidied
            start, end = 0, len(self.report[key])
        elif editor.selecting and editor.selected:
            start, end = editor.selection
        else:
            start, end = sentence_at(editor.text, editor.cursor)
        self._become(held.with_passage_held(self.report, key, start, end), "Held: it stays here. ^Z undoes that.")

    def _death_commands(self) -> list[Command]:
        report = self.report
        earlier = (self.editing.previous, self.editing.circumstances.revised)
        uncleared = holding.uncleared_tables(report, *earlier)
        answers = {}
        for table in dict.fromkeys(uncleared + holding.cleared_tables(report)):
            whose = f"the deaths of {WHOM[table]}"
            hold = held.holding_them(table, *earlier)
            answers[f"Hold {whose} until they are cleared"] = hold
            if table in uncleared:
                answers[f"Say that {whose} are cleared for release"] = held.clearing(
                    held.deaths_in(report, table), hold
                )
        answers |= held.releases(report)
        more = "The dead, the fatalities, and whether the family or next of kin are told"
        key = self.cursor.key
        return [in_menu(words, partial(self._give, answer, key), more=more) for words, answer in answers.items()]

    def _passage_commands(self) -> list[Command]:
        commands = []
        for passage in holding.held_passages(self.report):
            words = shorten(squeeze(passage.text), _LONGEST_QUOTE)
            release = partial(self._give, held.releasing(passage), passage.key)
            commands.append(in_menu(f'Release the held passage "{words}"', release))
            commands.append(in_menu(f'Delete the held passage "{words}"', partial(self._delete, passage)))
        return commands

    def _delete(self, passage: holding.Passage) -> None:
        self._become(holding.without_passage(self.report, passage), "The passage is deleted. ^Z brings it back.")
