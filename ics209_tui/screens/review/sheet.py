"""The submit sheet: all that the approver should see, the questions that are still open, and the signature.

Letters and Enter only ever reach the name. Every question takes a key that is no part of any text, and letting a
held fact out takes a word as well, so nothing that is typed ahead can answer one.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...checks import held, signatures
from ...checks.questions import Answer, Question, Reply, keeping, taking
from ...desk.approving import approve, mark_ready, refuse_if_no_name
from ...desk.clashes.advice import clash_warnings
from ...desk.drafting.editing import Editing
from ...desk.submitting import Consent, submit
from ...desk.workspace import Opened
from ...editing import approval
from ...editing.confirming import is_confirmed
from ...errors import Ics209Error, Refused
from ...figures.wording import report_marks
from ...form import holding
from ...form.findings import count_findings, plural
from ...form.number_lists import name_numbers
from ...values.kinds import squeeze
from ...widgets.bars import heading_row, title_row
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.scrolling import Scroll
from ..answering import REPLY_KEYS, answer_commands, give_answer
from ..base import Host, Page
from ..keys import Command, in_menu, on_key, short_key_name
from .sheet_rows import sheet_rows
from .signing import HERE, LATER, SUBMIT_WORD, Signing

_APPROVER = "routing.approved_by"
_POSITION = "routing.approved_position"
_POSITIONS = {"routing.prepared_position": "preparer's", _POSITION: "approver's"}
_ACCEPTED = "accepted"
_SCROLL_KEYS = ("up", "down", "pageup", "pagedown")
_HELP = (
    "Submitting freezes the report. It sends nothing: that comes next. Answer each question with its key, and then the "
    "approver types their name. Tab chooses an approval that was given by phone or radio, or leaves the signing for "
    "later. A death that the commander has not cleared is held: the rest of the report goes, and says that the count "
    "is pending."
)


class SubmitSheet(Page):
    TAKES_TYPING = True

    def __init__(self, host: Host, editing: Editing, *, withholds: bool, then: Callable[[Opened], None]) -> None:
        """`withholds` is the review's choice about sensitive blocks. `then` is given the filed report."""
        super().__init__(host)
        self.editing = editing
        self.report = editing.report
        self.signing = Signing(self.report)
        self._withholds = withholds
        self._then = then
        self._scroll = Scroll()
        self._room = 1
        self._rows: dict[int, list[Row]] = {}  # by width
        self._about_name: Question | None = None  # the typed name is not the approver's
        self._take_in()

    def _take_in(self) -> None:
        """Works out afresh all that is shown."""
        editing = self.editing
        editing.recheck()
        self._rows.clear()
        self._shown = approval.contents(self.report)
        self._is_signed = approval.is_signed(self.report)
        self._blank_blocks = {
            finding.block or 0 for finding in editing.findings if finding.is_error and finding.is_blank
        }
        home = self.workspace.home_if_clear(self.report, editing.located)
        self._clashes = clash_warnings(self.report, home)  # the other report may have come while this was typed
        self.questions = [*editing.questions_of_deaths(), *editing.questions, *self._last_questions()]

    def _last_questions(self) -> list[Question]:
        texts = {clash.message: "keep both" for clash in self._clashes}
        if self._blank_blocks:
            blocks = name_numbers(self._blank_blocks) + self._blank_positions()
            texts[f"Required, and blank: {blocks}. Submit it marked INCOMPLETE? Esc goes back."] = "it cannot wait"
        return [
            Question(_APPROVER, text, (keeping(label, _ACCEPTED, text),))
            for text, label in texts.items()
            if not is_confirmed(self.report, _ACCEPTED, text)
        ]

    def _blank_positions(self) -> str:
        """Named, because a block that has its person's name, or is about to be signed, does not look blank."""
        blank = {finding.key for finding in self.editing.findings if finding.is_error and finding.is_blank}
        whose = [words for key, words in _POSITIONS.items() if key in blank]
        return f" (the {' and the '.join(whose)} position)" if whose else ""

    @property
    def question(self) -> Question | None:
        """The one that is being asked. A draft that is only marked ready leaves them all to its approver."""
        if self.signing.way == LATER:
            return None
        return self.questions[0] if self.questions else self._about_name

    def draft_changed(self) -> None:
        has_changed = approval.contents(self.report) != self._shown
        self._take_in()
        if has_changed:
            self.dialog = None
            self._about_name = None
            self.signing.clear()
            self.say("Someone has just changed the draft. Look it over again.", "warning")

    # Keys

    def commands(self) -> list[Command]:
        question = self.question
        finishing = "mark ready" if self.signing.way == LATER else "submit"
        return [
            *(answer_commands(question, partial(self._give, question.key)) if question else []),
            on_key("enter", "Sign and submit, or mark it ready", self._finish, short="" if question else finishing),
            on_key("escape", "Go back", self.host.back, short="back"),
            on_key("tab", "Choose how it is approved", partial(self.signing.next_way, 1)),
            on_key("shift+tab", "Choose how it is approved, backwards", partial(self.signing.next_way, -1)),
            on_key(",".join(_SCROLL_KEYS), "Scroll"),
            on_key("ctrl+z", "Undo the last answer or change", self._undo),
        ]

    def menu_commands(self) -> list[Command]:
        commands = [
            in_menu("Sign it with the typed name, and do not submit it yet", partial(self._sign, self._signed_only)),
            in_menu("Mark it ready for approval", self._mark_ready),
        ]
        for words, clear in held.releases(self.report).items():
            commands.append(in_menu(words, partial(self._give, "", clear)))
        for passage in holding.held_passages(self.report):
            release = partial(self._give, passage.key, held.releasing(passage))
            commands.append(in_menu(f"Release the held passage {held.quoted(passage.text)}", release))
        return commands

    def explanation(self, width: int) -> list[Row]:
        return paragraph(_HELP, width)

    def press(self, key: str, character: str) -> None:
        if key in _SCROLL_KEYS:
            width, height = self.host.size
            self.rows(width, height)  # keys typed ahead come before any drawing, which is what measures the room
            self._scroll.press(key, "", count=len(self._sheet_rows(width)), page=max(self._room - 1, 1))
        elif self.signing.way != LATER:
            self._refuse_if_questions_are_open()
            self._about_name = None
            self.say("")
            self.signing.press(key, character)

    def _give(self, key: str, answer: Answer) -> None:
        def go_on() -> None:
            is_new_approver = self._about_name is not None and not self.questions and answer.reply is Reply.TAKE
            self._about_name = None
            self._take_in()
            if is_new_approver:
                self.ask(Prompt(f"{self.report.spelled(_APPROVER)}'s position:", self._take_position))

        give_answer(self, self.editing, answer, key or _APPROVER, then=go_on)

    def _take_position(self, position: str) -> None:
        self.editing.change({_POSITION: position}, _POSITION)
        self._take_in()

    def _undo(self) -> None:
        if key := self.editing.undo():
            self.say(f"Undone in block {self.report.edition.block_of(key)}.")
        self._about_name = None
        self._take_in()

    # Signing and submitting

    def _refuse_if_questions_are_open(self) -> None:
        if self.questions:
            keys = " or ".join(short_key_name(REPLY_KEYS[answer.reply]) for answer in self.questions[0].answers)
            raise Refused(f"Nothing is submitted yet. First answer the question, with {keys}.")

    def _finish(self) -> None:
        signing = self.signing
        if signing.way == LATER:
            self._mark_ready()
        elif signing.says_submit and signing.way == HERE and (self._is_signed or self._blank_blocks):
            self._refuse_if_questions_are_open()
            self._refuse_if_changed()
            if approval.is_void(self.report):  # it goes unsigned, and not over a signature that does not cover it
                self.editing.change({approval.SIGNATURE: ""}, approval.SIGNATURE)
            self._submit()
        else:
            self._sign(self._submit)

    def _mark_ready(self) -> None:
        mark_ready(self.editing)
        self.host.go_to_board(f"{self.report.title} is marked ready. Its approver signs it from here, with ^T.")

    def _sign(self, then: Callable[[], None]) -> None:
        """Signs with the typed name, if that is the approver's."""
        self._refuse_if_questions_are_open()
        signing = self.signing
        name = signing.typed
        signing.offer_again()
        if not name or signing.says_submit:
            wanted = f"type {SUBMIT_WORD}" if self._is_signed and not name else "it needs the approver's typed name"
            raise Refused(f"Not submitted: {wanted}.")
        refuse_if_no_name(name)
        if self.report.filled(_APPROVER) and not signatures.is_approvers(self.report, name):
            self._about_name = self._question_about(name)
        elif signing.way in approval.REMOTE_WAYS:
            question = f"Who was given the approval by {signing.way}? Your own name:"
            known = self.workspace.typist() or self.report.spelled("routing.prepared_by")
            self.ask(Prompt(question, partial(self._approve, name, then, signing.way), known))
        else:
            self._approve(name, then)

    def _question_about(self, name: str) -> Question:
        text = f"{signatures.not_the_approver(self.report, name)} Type the name again, or say which it is."
        instead = taking("new approver", {_APPROVER: approval.without_mark(name), _POSITION: ""})
        same = Answer(Reply.KEEP, "same person", lambda draft: signatures.with_name_accepted(draft, name))
        return Question(_APPROVER, text, (instead, same))

    def _approve(self, name: str, then: Callable[[], None], how: str = "", taken_by: str = "") -> None:
        if how:
            refuse_if_no_name(taken_by)
        self._refuse_if_changed()
        approve(self.editing, name, how=how, taken_by=squeeze(taken_by))
        self._take_in()
        then()

    def _refuse_if_changed(self) -> None:
        """What is signed must be what was shown, and another person's changes arrive with a save."""
        self.editing.saved()
        if approval.contents(self.report) != self._shown:
            self.draft_changed()
            raise Refused("Not submitted: someone has just changed the draft. Look it over again.")

    def _signed_only(self) -> None:
        self.host.go_to_board(f"{self.report.title} is signed, and not submitted. Any change voids the signature.")

    def _submit(self) -> None:
        consent = Consent(
            warnings=True, incomplete=bool(self._blank_blocks), clash=bool(self._clashes), is_on_screen=True
        )
        try:
            filed = submit(self.workspace, self.editing.saved(), consent)
        except Ics209Error:
            self._take_in()
            raise
        self._then(filed)

    # Drawing

    def _sheet_rows(self, width: int) -> list[Row]:
        if width not in self._rows:
            self._rows[width] = sheet_rows(self.editing, width, withholds=self._withholds)
        return self._rows[width]

    def _title_row(self, width: int) -> Row:
        report = self.report
        flags = report_marks(exercise=report.exercise, revision=bool(report.revision))
        state = count_findings(self.editing.findings)
        return title_row(f"Submit: {report.title}", state, width, detail=report.version, flags=flags)

    def _question_rows(self, question: Question, width: int) -> list[Row]:
        is_about_a_field = question in self.editing.questions
        text = question.finding(self.report).message if is_about_a_field else question.text
        keys = Row()
        for answer in question.answers:
            keys.add("   ").add(short_key_name(REPLY_KEYS[answer.reply]), "key").add(f" {answer.label}")
        if not self.dialog:
            keys.with_cursor()
        return [*paragraph(f"{text} {question.private}".strip(), width, "strong"), keys]

    def _foot_rows(self, width: int) -> list[Row]:
        if question := self.question:
            rows = self._question_rows(question, width)
        else:
            is_incomplete = bool(self._blank_blocks)
            has_cursor = self.dialog is None
            rows = self.signing.rows(
                width, is_signed=self._is_signed, is_incomplete=is_incomplete, has_cursor=has_cursor
            )
        return [*rows, self.signing.ways_row(width)]

    def _foot_heading(self) -> str:
        if self.questions and self.question:
            return f"{plural(len(self.questions), 'question')} before it is signed"
        return "Signature"

    def body(self, width: int, height: int) -> list[Row]:
        foot = self._foot_rows(width)
        self._room = max(height - len(foot) - 2, 0)
        sheet = self._sheet_rows(width)
        in_view = self._scroll.in_view(len(sheet), self._room)
        shown = [sheet[index] for index in in_view]
        below = len(sheet) - in_view.stop
        heading = heading_row(
            self._foot_heading(), width, note=f"PgDn: {plural(below, 'more line')}" if below > 0 else ""
        )
        gap = [Row() for _ in range(self._room - len(shown))]
        return [self._title_row(width), *shown, *gap, heading, *foot]
