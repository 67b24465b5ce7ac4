"""Submitting from the review screen: its questions, one after another, and then the signature."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...desk.clashes.advice import clash_warnings
from ...desk.submitting import Consent, Obstacles, submit
from ...desk.workspace import Opened
from ...errors import Refused
from ...form.findings import plural
from ...form.number_lists import name_numbers
from ...widgets.dialogs import Prompt, confirm
from ..base import Page


class _Question(NamedTuple):
    text: str
    yes: str


class Submission:
    def __init__(self, page: Page, draft: Opened, obstacles: Obstacles, *, then: Callable[[Opened], None]) -> None:
        """`then` is given the filed report."""
        self._page = page
        self._draft = draft
        self._obstacles = obstacles
        self._then = then
        home = page.workspace.home_if_clear(draft.report, draft.located)
        self._clashes = clash_warnings(draft.report, home)  # the other report may have come while this was typed

    def begin(self) -> None:
        self._ask(self._questions())

    def _questions(self) -> list[_Question]:
        obstacles = self._obstacles
        questions = [_Question(f"{clash.message} Submit it?", yes="Yes, keep both") for clash in self._clashes]
        if obstacles.blanks:
            blocks = name_numbers({finding.block or 0 for finding in obstacles.blanks})
            text = f"Required, and blank: {blocks}. Submit it marked INCOMPLETE?"
            questions.append(_Question(text, yes="Yes, it cannot wait"))
        if obstacles.warnings:
            text = f"Have you looked at the {plural(len(obstacles.warnings), 'warning')}?"
            questions.append(_Question(text, yes="Yes, go on"))
        if obstacles.fatalities:
            text = "There are new fatalities. Has the commander cleared their release?"
            questions.append(_Question(text, yes="Yes, cleared"))
        return questions

    def _ask(self, remaining: list[_Question]) -> None:
        if not remaining:
            self._ask_for_signature()
            return
        question, *rest = remaining
        self._page.ask(confirm(question.text, question.yes, partial(self._ask, rest)))

    def _ask_for_signature(self) -> None:
        report = self._draft.report
        approver = report.spelled("routing.approved_by") or "The approver"
        question = f"{approver}: type your name to sign. Enter submits, and the report is then frozen."
        self._page.ask(Prompt(question, self._sign, report["routing.signature"]))

    def _sign(self, signature: str) -> None:
        """Every question has had its yes by now."""
        consent = Consent(
            warnings=bool(self._obstacles.warnings),
            incomplete=bool(self._obstacles.blanks),
            fatalities=self._obstacles.fatalities,
            signature=signature,
            clash=bool(self._clashes),
        )
        if not signature and not consent.incomplete:
            raise Refused("Not submitted: it needs the approver's typed signature.")
        self._then(submit(self._page.workspace, self._draft, consent))
