"""Review: the findings, what changed, a preview with its size, and saving, submitting and sending."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ...desk.comparing import revised_by
from ...desk.drafting.editing import Editing
from ...desk.sending.composing import Choice, Composed
from ...desk.sending.preparing import compose_for, form_in_settings
from ...desk.submitting import what_was_filed
from ...desk.workspace import Opened
from ...errors import Ics209Error, Refused
from ...figures.changes import changes
from ...figures.wording import report_marks
from ...form.findings import Finding, count_findings, plural
from ...form.report import Report
from ...reports.formats import FORMATS, TEXT, formats_that
from ...reports.outgoing import prepare
from ...reports.summary import summarise
from ...widgets.bars import heading_row, notice_rows, title_row
from ...widgets.canvas import Row, statements, wrapped
from ...widgets.change_list import change_rows
from ...widgets.panel import with_panel
from ...widgets.scrolling import MOVES, stepped
from ..answering import answer_commands, give_answer
from ..base import Action, Host, Page
from ..keys import Command, in_menu, on_key
from .delivery import Delivery
from .finding_list import FindingList
from .menus import format_menu, link_menu
from .sheet import SubmitSheet
from .sheet_rows import comparison_heading

_WIDE_SCREEN = 150  # columns; from here on, the findings and the pane stand side by side
_PANE_WIDTH = 78


class ReviewScreen(Page):
    KEY_ROWS = 2

    def __init__(
        self,
        host: Host,
        subject: Editing | Opened,
        go: Callable[[str], None] | None = None,
        ask_block: Action | None = None,
        *,
        on_preview: bool = False,
    ) -> None:
        """For a draft being edited, `go` and `ask_block` lead back into the form.

        It opens on what changed, unless `on_preview` is set or there is nothing to compare with.
        """
        super().__init__(host)
        self.subject = subject
        self._go = go
        self._ask_block = ask_block
        self.previous: Report | None = None
        if isinstance(subject, Editing):
            self.previous = subject.previous
            incident = subject.incident
        else:
            incident = self.workspace.own_incident(subject.report, subject.located)
            with suppress(Ics209Error):  # the findings say so
                self.previous = self.workspace.previous(subject.report, subject.located)
        self._compared_with = self.previous
        self._revised: Report | None = None
        try:
            self._revised = revised_by(subject.report, incident)
            self._compared_with = self._revised or self.previous
        except Ics209Error as error:
            self._compared_with = None
            self.say(f"Not compared with the report that it revises. {error}", "error")
        self._comparing = self._compared_with is not None and not on_preview
        self._change_rows: dict[int, list[Row]] = {}  # by width
        self._summary: str | None = None
        self.choice = Choice()
        self.changes_only = False
        self.delivery = Delivery(self, incident, self.composed)
        self._finding_list = FindingList()
        self._top = 0  # the first line in view, of the changes or the preview
        self._pane_lines = 0  # how many it has, as last drawn
        self._pane_room = 0  # and how many of them fit
        self._composed: dict[tuple[Choice, bool], Composed] = {}
        self.draft_changed()

    @property
    def findings(self) -> list[Finding]:
        return self._finding_list.findings

    def draft_changed(self) -> None:
        self._seen = dict(self.subject.report.values)
        self._composed.clear()
        self._change_rows.clear()
        self._summary = None
        if self._comparing:
            self._top = 0  # the list may now be shorter, and its news is new
        if isinstance(self.subject, Editing):
            self.subject.recheck()
            self._finding_list.show(self.subject.findings)
        else:
            self._finding_list.show(self.workspace.findings(self.subject))

    def _catch_up(self) -> None:
        """An answer on the submit sheet changes the draft while this screen lies under it."""
        if self.subject.report.values != self._seen:
            self.draft_changed()

    def handle(self, key: str, character: str) -> None:
        self._catch_up()
        super().handle(key, character)

    def composed(self, choice: Choice) -> Composed:
        changes_only = self.changes_only and FORMATS[choice.format].carries_changes
        if (choice, changes_only) not in self._composed:
            since = self.previous if changes_only else None
            form = form_in_settings(self.workspace, self.subject.report, choice)
            self._composed[choice, changes_only] = compose_for(
                self.workspace, self.subject, choice, since=since, form=form
            )
        return self._composed[choice, changes_only]

    def commands(self) -> list[Command]:
        choice = self.choice
        is_draft = isinstance(self.subject, Editing)
        has_findings = bool(self.findings and self._go)
        comparing = "preview" if self._comparing else "compare"
        sensitive = "Include the sensitive blocks" if choice.withholds else "Withhold the sensitive blocks"
        return [
            on_key("s", "Submit it as the official report", self._submit, short="submit", applies=is_draft),
            on_key("enter", "Go to the chosen finding", self._to_finding, short="finding", applies=has_findings),
            *self._offer(),
            on_key("up,down", "Choose a finding"),
            on_key(
                "d",
                "Show what changed, or the preview",
                self._toggle_comparing,
                short=comparing if self._compared_with else "",
            ),
            *self.delivery.commands(choice),
            on_key("f", "Choose the format", self._ask_format, short="format", more="Text, PDF, Markdown and others"),
            on_key("x", sensitive, self._toggle_sensitive, short="sensitive" if self.subject.report.sensitive else ""),
            on_key("pagedown,pageup,home,end", "Scroll the changes or the preview"),
            on_key("ctrl+g", "Go to a block of the form", self._to_block, applies=self._ask_block is not None),
            on_key("escape", "Go back", self.host.back, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        changes = "Send the whole report" if self.changes_only else "Send only the changes from the previous report"
        summary = "Leave out the summary" if self.choice.with_summary else "Open with the summary"
        return [
            *self.delivery.menu_commands(self.choice),
            in_menu(changes, self._toggle_changes),
            in_menu(summary, self._toggle_summary),
            in_menu("Choose a link: its bytes, parts and airtime", self._ask_link),
        ]

    def press(self, key: str, character: str) -> None:
        if key not in MOVES:
            return
        if key in ("up", "down") and self.findings:
            self._finding_list.move(key)
        else:
            self.rows(*self.host.size)  # keys typed ahead come before any drawing, which is what measures the pane
            places = max(self._pane_lines - self._pane_room, 0) + 1
            self._top = stepped(self._top, key, places, max(self._pane_room - 1, 1))

    def _to_block(self) -> None:
        if self._ask_block:
            self.host.back()
            self._ask_block()

    def _to_finding(self) -> None:
        if self.findings and self._go:
            finding = self._finding_list.selected
            if not self.subject.report.edition.block_of(finding.key):
                raise Ics209Error(f"{finding.message} (Mend it with ^O on the form, or in the draft's file.)")
            self.host.back()
            self._go(finding.key)

    def _choose(self, choice: Choice) -> None:
        self.composed(choice)  # one that cannot be made is not chosen
        self.choice = choice
        self._show_preview()

    def _show_preview(self) -> None:
        self._comparing = False
        self._top = 0

    def _toggle_comparing(self) -> None:
        if self._compared_with is None:
            raise Ics209Error("There is no earlier report to compare with.")
        self._comparing = not self._comparing
        self._top = 0

    def _ask_format(self) -> None:
        self.ask(format_menu(self.choice, self._choose))

    def _ask_link(self) -> None:
        self.ask(link_menu(self.choice, self._choose, self.composed))

    def _toggle_changes(self) -> None:
        if self.previous is None:
            raise Ics209Error("There is no earlier report to give the changes from.")
        if not self.changes_only:
            prepare(self.subject.report, self.previous)  # changes that cannot be given are not chosen
        self.changes_only = not self.changes_only
        self._show_preview()

    def _toggle_summary(self) -> None:
        if not FORMATS[self.choice.format].opens_with_summary:
            raise Ics209Error(f"Only {formats_that(lambda format: format.opens_with_summary)} opens with a summary.")
        self._choose(self.choice._replace(summary=not self.choice.with_summary))
        self.say("It opens with the summary." if self.choice.with_summary else "The summary is left out.")

    def _toggle_sensitive(self) -> None:
        if not self.subject.report.sensitive:
            raise Ics209Error("No block is marked sensitive. On the form, ^O marks one.")
        self._choose(self.choice._replace(withhold=not self.choice.withholds))
        if self.choice.withholds:
            self.say("Sensitive blocks are withheld.")
        else:
            self.say("Sensitive blocks are INCLUDED, by radio too.")

    def _submit(self) -> None:
        if isinstance(self.subject, Editing) and self.subject.report.taken_down:
            from .taken_down import ask_to_file  # late: it brings in all that receiving needs

            ask_to_file(self, self.subject.saved(), then=lambda filed: self.host.go_to_board(what_was_filed(filed)))
        else:
            self.open_sheet()

    def open_sheet(self) -> SubmitSheet:
        assert isinstance(self.subject, Editing)
        self.subject.saved()
        self.draft_changed()
        if errors := [finding for finding in self.findings if finding.is_error and not finding.is_blank]:
            self._finding_list.select(errors[0])
            raise Refused(f"Mend {plural(len(errors), 'error')} first. Enter goes to the one marked.")
        sheet = SubmitSheet(self.host, self.subject, withholds=self.choice.withholds, then=self._show_filed)
        self.host.open(sheet)
        return sheet

    def _show_filed(self, filed: Opened) -> None:
        """What was chosen for the draft holds for the filed report."""
        review = ReviewScreen(self.host, filed, on_preview=True)
        review.choice = self.choice
        review.changes_only = self.changes_only
        self.host.go_to_board(then=review)
        review.delivery.offer(what_was_filed(filed))

    def _offer(self) -> list[Command]:
        """The key that takes what is offered for the chosen finding."""
        editing = self.subject
        if not (isinstance(editing, Editing) and self.findings):
            return []
        question = editing.question_behind(self._finding_list.selected)
        if question is None:
            return []
        give = partial(give_answer, self, editing, key=question.key, then=self.draft_changed)
        return answer_commands(question, give)

    def _preview(self, width: int) -> list[str]:
        choice = self.choice
        if FORMATS[choice.format].is_binary:
            choice = choice._replace(format=TEXT.name)
        text = self.composed(choice).data.decode().replace("\r\n", "\n")
        return wrapped(text.rstrip(), width - 2)

    def _changes(self, earlier: Report, width: int) -> list[Row]:
        if width not in self._change_rows:
            self._change_rows[width] = change_rows(changes(earlier, self.subject.report), width)
        return self._change_rows[width]

    def _notice_rows(self, width: int) -> list[Row]:
        rows = []
        for notice in self.composed(self.choice).notices:
            rows += notice_rows("?", notice, width)
        return rows

    def _room_for_findings(self, width: int, height: int) -> int:
        """Two fifths of the screen, and whatever a short list of changes leaves."""
        share = max(height * 2 // 5, 3)
        if not (self._comparing and self._compared_with):
            return share
        title_and_heading = 2
        needed = title_and_heading + len(self._notice_rows(width)) + len(self._changes(self._compared_with, width))
        return max(share, height - needed)

    def _pane_rows(self, width: int, room: int) -> list[Row]:
        """What changed or the preview, under a heading that names it and the notices about what would be sent."""
        notices = self._notice_rows(width)
        self._pane_room = max(room - 1 - len(notices), 1)
        in_view = slice(self._top, self._top + self._pane_room)
        if self._comparing and self._compared_with:
            heading = comparison_heading(self._compared_with, self.subject.report)
            rows = self._changes(self._compared_with, width)
            self._pane_lines = len(rows)
            shown = rows[in_view]
        else:
            heading = self._preview_heading()
            lines = self._preview(width)
            self._pane_lines = len(lines)
            shown = [Row(" " + line) for line in lines[in_view]]
        return [heading_row(heading, width, note=self._scrolling_hint()), *notices, *shown]

    def _preview_heading(self) -> str:
        composed = self.composed(self.choice)
        if composed.outgoing.header.since:
            return f"{self.choice}, changes only: {composed.size()}"
        if form := form_in_settings(self.workspace, self.subject.report, self.choice):
            return f"{self.choice}, filled into {form.name}: {composed.size()}"
        return f"{self.choice}: {composed.size()}"

    def _scrolling_hint(self) -> str:
        lines_below = self._pane_lines - self._top - self._pane_room
        if lines_below > 0:
            return f"PgDn: {plural(lines_below, 'more line')}"
        return "PgUp: back" if self._top else ""

    def _summary_rows(self, width: int) -> list[Row]:
        if self._summary is None:
            self._summary = summarise(self.subject.report, self.previous, revised=self._revised)
        return [heading_row("Summary", width), *statements(self._summary, width)]

    def _title_row(self, width: int) -> Row:
        report = self.subject.report
        if report.received:
            state = "Received"
        elif report.submitted:
            state = "Submitted"
        else:
            state = "Review"
        flags = report_marks(
            exercise=report.exercise, revision=bool(report.revision), unverified=report.record.unverified
        )
        detail = f"{report.version}, from a PDF".lstrip(", ") if report.record.from_pdf else report.version
        return title_row(f"{state}: {report.title}", count_findings(self.findings), width, detail=detail, flags=flags)

    def body(self, width: int, height: int) -> list[Row]:
        self._catch_up()
        title = self._title_row(width)
        room = height - 1
        if width < _WIDE_SCREEN:
            findings = self._finding_list.whole_rows(width, self._room_for_findings(width, height))
            return [title, *findings, *self._pane_rows(width, room - len(findings))]
        rule_column = width - _PANE_WIDTH - 1
        left = [heading_row("Findings", rule_column), *self._finding_list.whole_rows(rule_column, room - 1)]
        if self._comparing:  # a preview opens with the summary
            summary = [Row(), *self._summary_rows(rule_column)]
            if len(left) + len(summary) <= room:
                left += summary
        pane = self._pane_rows(_PANE_WIDTH, room)
        return [title, *with_panel(left, pane, column=rule_column, height=room)]
