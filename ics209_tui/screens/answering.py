"""The keys that answer a question about a draft, and the prompts that go with signing one."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..checks.questions import Answer, Question, Reply
from ..desk.drafting.editing import Editing
from ..errors import Ics209Error
from ..values.kinds import fold, squeeze
from ..values.numbers import COUNT
from ..widgets.dialogs import Prompt
from .base import Page
from .keys import Command, on_key

REPLY_KEYS = {Reply.TAKE: "ctrl+t", Reply.KEEP: "ctrl+k"}
_PREPARED_BY = "routing.prepared_by"
_PREPARED_POSITION = "routing.prepared_position"


def give_answer(page: Page, editing: Editing, answer: Answer, key: str, then: Callable[[], object]) -> None:
    """Changes the draft as the answer says. One that lets a held fact out first wants its word typed."""

    def apply() -> None:
        editing.answer(answer, key)
        then()

    def apply_if_meant(typed: str) -> None:
        if fold(typed) == fold(answer.word):
            apply()
        elif answer.in_part and (count := COUNT.read(typed).value):
            give_answer(page, editing, answer.in_part(int(count.number)), key, then)
        else:
            raise Ics209Error(f"That was not {answer.word}, so nothing has changed.")

    if answer.word:
        otherwise = " If only some are cleared, type how many." if answer.in_part else ""
        page.ask(Prompt(f"{answer.caution} Type {answer.word} to say so.{otherwise}", apply_if_meant))
    else:
        apply()


def answer_commands(question: Question, give: Callable[[Answer], object]) -> list[Command]:
    """A key for each of the question's answers."""
    return [
        on_key(
            REPLY_KEYS[answer.reply],
            f"Answer: {answer.label}",
            partial(give, answer),
            short=answer.label,
        )
        for answer in question.answers
    ]


def ask_who_is_typing(page: Page, editing: Editing, then: Callable[[], object]) -> None:
    """For a shared account. The name fills the preparer's block, if that is blank."""
    workspace = page.workspace

    def take(name: str) -> None:
        workspace.typist_given = squeeze(name)
        report = editing.report
        if name and not report.filled(_PREPARED_BY):
            changes = {_PREPARED_BY: workspace.typist_given}
            previous = editing.previous
            if previous and fold(previous[_PREPARED_BY]) == fold(name) and not report.filled(_PREPARED_POSITION):
                changes[_PREPARED_POSITION] = previous[_PREPARED_POSITION]
            editing.change(changes, _PREPARED_BY)
            editing.recheck()
        then()

    last = workspace.typist_given
    workspace.typist_given = ""  # whoever cancels is not the last person
    page.ask(Prompt("This account is shared. Who is typing?", take, last))
