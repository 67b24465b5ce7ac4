"""A finding that one key can answer: the form, the review and the submit sheet all ask the same ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..editing.confirming import confirmed
from ..form.findings import Finding, warning
from ..form.report import Report


class Reply(Enum):
    """What sort of answer it is. Each has the same key wherever it is offered."""

    TAKE = auto()  # the change that is offered
    KEEP = auto()  # it stays as it is


class Answer(NamedTuple):
    reply: Reply
    label: str
    apply: Callable[[Report], Report]  # gives the draft as it then is
    keeps_signature: bool = False  # the rules ask for this change, and it adds nothing that the approver did not see
    word: str = ""  # must be typed as well, where the answer lets a held fact out
    caution: str = ""  # what typing it affirms
    in_part: Callable[[int], Answer] | None = None  # what it becomes if a number is typed in place of the word


class Question(NamedTuple):
    key: str  # of the field that it is about
    text: str
    answers: tuple[Answer, ...]
    private: str = ""  # what the screen adds to the text: a held fact is in no finding
    rule: str = ""

    def finding(self, report: Report) -> Finding:
        return warning(report, self.key, self.text)._replace(rule=self.rule)

    def answer(self, reply: Reply) -> Answer | None:
        return next((answer for answer in self.answers if answer.reply is reply), None)


Questions = Iterator[Question]


def taking(label: str, changes: dict[str, str]) -> Answer:
    """The answer that puts those values in."""

    def apply(draft: Report) -> Report:
        changed = draft.copy()
        for key, text in changes.items():
            changed[key] = text
        return changed

    return Answer(Reply.TAKE, label, apply)


def keeping(label: str, subject: str, fact: str) -> Answer:
    """The answer that confirms a fact as it stands."""
    return Answer(Reply.KEEP, label, lambda draft: confirmed(draft, subject, fact))
