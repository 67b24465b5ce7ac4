"""Review: the findings, what changed, a preview with its size, and saving, submitting and sending."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ...desk.comparing import revised_by, short_name
from ...desk.editing import Editing
from ...desk.submitting import Consent, Obstacles, submit, what_was_filed
from ...desk.workspace import Opened
from ...editing.changes import changes, is_same_report
from ...errors import Ics209Error, Refused
from ...form.findings import Finding, count_findings, plural
from ...form.legacy import block_of
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...links.compose import TRAVELLING, Choice, Composed, compose
from ...links.profiles import LINKS, airtime
from ...widgets.canvas import Row, clipped, paragraph, wrapped
from ...widgets.change_list import change_rows
from ...widgets.dialogs import Menu, Option, Prompt, confirm
from ...widgets.scrolling import MOVES, Window, stepped
from ..base import Action, Host, Page, title_row
from ..help import show_keys
from .delivery import Delivery

_FORMATS = {"t": "text", "b": "brief", "k": "packed", "m": "markdown", "j": "json", "e": "eml", "p": "pdf"}
_KEYS = {
    "Up, Down, Enter": "Choose a finding, and go to it",
    "d": "Show what changed since the last report, or the preview",
    "PgDn, PgUp": "Scroll the changes or the preview",
    "f": "Format: text, brief, packed, Markdown, JSON, an email file or PDF",
    "l": "Link, with the bytes, parts and airtime of every choice",
    "c": "Send only the changes from the previous report, or the whole",
    "x": "Include or withhold the sensitive blocks",
    "w": "Write it to a file",
    "s": "Submit: freeze it as the official report",
    "e, k": "Send by email, or by Winlink",
    "y, p": "Copy it, or some parts, to your clipboard; print it to select",
    "r": "Try a failed send again",
}


class ReviewScreen(Page):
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
        self.subject, self._go, self._ask_block = subject, go, ask_block
        self.previous: Report | None = None
        if isinstance(subject, Editing):
            self.previous, incident = subject.previous, subject.incident
        else:
            incident = self.workspace.own_incident(subject.report, subject.located)
            with suppress(Ics209Error):  # the findings say so
                self.previous = self.workspace.previous(subject.report, subject.located)
        self._compared_with = self.previous
        try:
            self._compared_with = revised_by(subject.report, incident) or self.previous
        except Ics209Error as error:
            self._compared_with = None
            self.say(f"Not compared with the report that it revises. {error}", "error")
        self._comparing = self._compared_with is not None and not on_preview
        self._change_rows: dict[int, list[Row]] = {}  # by width
        self.choice, self.changes_only = Choice(), False
        self.delivery = Delivery(self, incident, self.composed)
        self._selected, self._window = 0, Window()
        self._top = 0  # the first line in view, of the changes or the preview
        self._pane_lines, self._pane_room = 0, 0  # as last drawn
        self._composed: dict[tuple[Choice, bool], Composed] = {}
        self.findings: list[Finding] = []
        self.draft_changed()

    def draft_changed(self) -> None:
        self._composed.clear()
        self._change_rows.clear()
        self._top = 0 if self._comparing else self._top  # the list may now be shorter, and its news is new
        if isinstance(self.subject, Editing):
            self.subject.recheck()
            found = self.subject.findings
        else:
            found = self.workspace.findings(self.subject)
        self.findings = sorted(found, key=lambda finding: not finding.is_error)
        self._selected = min(self._selected, max(len(found) - 1, 0))

    def composed(self, choice: Choice) -> Composed:
        since = self.changes_only and choice.format not in ("json", "pdf")
        if (choice, since) not in self._composed:
            self._composed[choice, since] = compose(self.subject.report, choice, self.previous if since else None)
        return self._composed[choice, since]

    def actions(self) -> dict[str, Action]:
        delivery, choice = self.delivery, self.choice
        return {
            "escape": self.host.back,
            "ctrl+r": self.host.back,
            "ctrl+g": self._to_block,
            "enter": self._to_finding,
            "f1": partial(show_keys, self.host, "Review", _KEYS),
            "d": self._toggle_comparing,
            "f": self._ask_format,
            "l": self._ask_link,
            "c": self._toggle_changes,
            "x": self._toggle_sensitive,
            "s": self._begin_submit,
            "w": partial(delivery.save, choice),
            "e": partial(delivery.send, choice, "email"),
            "k": partial(delivery.send, choice, "winlink"),
            "y": partial(delivery.copy, choice),
            "p": partial(delivery.print_plain, choice),
            **({"r": delivery.retry} if delivery.retry else {}),
        }

    def press(self, key: str, character: str) -> None:
        if key not in MOVES:
            return
        if key in ("up", "down") and self.findings:
            self._selected = stepped(self._selected, key, len(self.findings), 1)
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
            finding = self.findings[self._selected]
            if not block_of(finding.key):
                raise Ics209Error(f"{finding.message} (Mend it with ^O on the form, or in the draft's file.)")
            self.host.back()
            self._go(finding.key)

    def _choose(self, choice: Choice) -> None:
        self.composed(choice)  # one that cannot be made is not chosen
        self.choice = choice
        self._show_preview()

    def _show_preview(self) -> None:
        self._comparing, self._top = False, 0

    def _toggle_comparing(self) -> None:
        if self._compared_with is None:
            raise Ics209Error("There is no earlier report to compare with.")
        self._comparing, self._top = not self._comparing, 0

    def _ask_format(self) -> None:
        def option(letter: str, name: str) -> Option:
            choice = self.choice._replace(format=name, link=self.choice.link if name in TRAVELLING else None)
            return Option(letter, name, partial(self._choose, choice))

        self.ask(Menu("Format", [option(letter, name) for letter, name in _FORMATS.items()]))

    def _ask_link(self) -> None:
        def cost(format: str, link: str | None) -> str:
            try:
                parts = self.composed(self.choice._replace(format=format, link=link)).parts
            except Ics209Error:
                return "too long".rjust(20)
            size = sum(map(len, parts))
            time = airtime(LINKS[link], size, format != "packed") if link else ""
            return f"{size:>7,}{len(parts):>5}{time:>8}"

        format = self.choice.format if self.choice.format in TRAVELLING else "text"
        options = [
            Option(
                letter,
                f"{link or 'none':<11}" + " ".join(cost(one, link) for one in TRAVELLING),
                partial(self._choose, self.choice._replace(format=format, link=link)),
            )
            for letter, link in zip("nwpfjmsa", (None, *LINKS), strict=True)
        ]
        names = "".join(f"{one:>20} " for one in TRAVELLING)
        self.ask(Menu(f"{'Link':<14}{names}\n{'':<14}{'  bytes parts   time ' * 3}", options))

    def _toggle_changes(self) -> None:
        if self.previous is None:
            raise Ics209Error("There is no earlier report to give the changes from.")
        self.changes_only = not self.changes_only
        self._show_preview()

    def _toggle_sensitive(self) -> None:
        if not self.subject.report.sensitive:
            raise Ics209Error("No block is marked sensitive. On the form, ^O marks one.")
        withholding = bool(self.choice.link) if self.choice.withhold is None else self.choice.withhold
        self._choose(self.choice._replace(withhold=not withholding))
        self.say("Sensitive blocks are INCLUDED, by radio too." if withholding else "Sensitive blocks are withheld.")

    def _begin_submit(self) -> None:
        if not isinstance(self.subject, Editing):
            raise Ics209Error("This report is filed already. To correct it, choose Revise in the history.")
        opened = self.subject.saved()
        self.draft_changed()
        obstacles = Obstacles.of(opened.report, self.previous, self.findings)
        if obstacles.errors:
            self._selected = self.findings.index(obstacles.errors[0])
            raise Refused(f"Mend {plural(len(obstacles.errors), 'error')} first. Enter goes to the one marked.")
        questions = []
        if obstacles.blanks:
            blocks = name_numbers({finding.block or 0 for finding in obstacles.blanks})
            questions.append((f"Required, and blank: {blocks}. Submit it marked INCOMPLETE?", "Yes, it cannot wait"))
        if obstacles.warnings:
            questions.append((f"Have you looked at the {plural(len(obstacles.warnings), 'warning')}?", "Yes, go on"))
        if obstacles.fatalities:
            questions.append(("There are new fatalities. Has the commander cleared their release?", "Yes, cleared"))
        consent = Consent(bool(obstacles.warnings), bool(obstacles.blanks), obstacles.fatalities)

        def sign(signature: str) -> None:
            if not signature and not consent.incomplete:
                raise Refused("Not submitted: it needs the approver's typed signature.")
            filed = submit(self.workspace, opened, consent._replace(signature=signature))
            review = ReviewScreen(self.host, filed, on_preview=True)
            review.say(f"{what_was_filed(filed)} Now send it (e, k), or save it (w). Esc: the board.")
            self.host.go_to_board(then=review)

        def ask(remaining: list[tuple[str, str]]) -> None:
            if remaining:
                self.ask(confirm(*remaining[0], partial(ask, remaining[1:])))
            else:
                approver = opened.report.spelled("routing.approved_by") or "The approver"
                question = f"{approver}: type your name to sign. Enter submits, and the report is then frozen."
                self.ask(Prompt(question, sign, opened.report["routing.signature"]))

        ask(questions)

    def key_line(self) -> str:
        keys = []
        if self.delivery.retry:
            keys.append("r retry")
        elif isinstance(self.subject, Editing):
            keys += ["Enter finding", "s submit"] if self.findings else ["s submit"]
        if self._compared_with:
            keys.append("d preview" if self._comparing else "d compare")
        keys += ["f format", "l link", "c changes", "x sensitive"]
        return "  ".join(keys) + "\nw save  e email  k Winlink  y copy  p show plain  Esc back  F1 help  ^Q quit"

    def _preview(self, width: int) -> list[str]:
        shown = self.composed(self.choice._replace(format="text") if self.choice.format == "pdf" else self.choice)
        return wrapped(shown.data.decode().replace("\r\n", "\n").rstrip(), width - 2)

    def _finding_rows(self, width: int, room: int) -> list[Row]:
        rows = []
        all_fit = len(self.findings) < room  # one row is kept for the second line of the chosen finding
        in_view = self._window.around(self._selected, len(self.findings), room - 1 if all_fit else room - 2)
        for index in in_view:
            finding, here = self.findings[index], index == self._selected
            lines = wrapped(finding.message, width - 5)[:2] if here else [clipped(finding.message, width - 5)]
            row = Row(">" if here else " ").add(*(("! ", "error") if finding.is_error else ("? ", "warning")))
            rows += [(row.with_cursor(-3) if here else row).add(lines[0]), *(Row("   " + line) for line in lines[1:])]
        if not all_fit:
            unseen = self.findings[: in_view.start] + self.findings[in_view.stop :]
            rows.append(Row(f"   Not shown: {count_findings(unseen)}. Up and Down go through them.", "warning"))
        least = min(room, len(self.findings) + 1)
        return rows + [Row() for _ in range(least - len(rows))] if rows else [Row(" No findings.")]

    def _changes(self, earlier: Report, width: int) -> list[Row]:
        if width not in self._change_rows:
            self._change_rows[width] = change_rows(changes(earlier, self.subject.report), width)
        return self._change_rows[width]

    def _notice_rows(self, width: int) -> list[Row]:
        notices = self.composed(self.choice).notices
        return [row for notice in notices for row in paragraph(f"? {notice}", width, "warning")]

    def _room_for_findings(self, width: int, height: int) -> int:
        """Two fifths of the screen, and whatever a short list of changes leaves."""
        share = max(height * 2 // 5, 3)
        if not (self._comparing and self._compared_with):
            return share
        title_and_bar = 2
        needed = title_and_bar + len(self._notice_rows(width)) + len(self._changes(self._compared_with, width))
        return max(share, height - needed)

    def _pane_rows(self, width: int, room: int) -> list[Row]:
        """What changed or the preview, under a bar that names it and the notices about what would be sent."""
        composed, earlier = self.composed(self.choice), self._compared_with
        notices = self._notice_rows(width)
        self._pane_room = max(room - 1 - len(notices), 1)
        in_view = slice(self._top, self._top + self._pane_room)
        if self._comparing and earlier:
            since = "Corrections to" if is_same_report(earlier, self.subject.report) else "What changed since"
            heading = f"{since} report {short_name(earlier)}"
            rows = self._changes(earlier, width)
            self._pane_lines, shown = len(rows), rows[in_view]
        else:
            only = ", changes only" if composed.out.header.since else ""
            heading = f"{self.choice}{only}: {composed.size()}"
            lines = self._preview(width)
            self._pane_lines, shown = len(lines), [Row(" " + line) for line in lines[in_view]]
        below = self._pane_lines - self._top - self._pane_room
        hint = f"PgDn: {plural(below, 'more line')} " if below > 0 else "PgUp: back " if self._top else ""
        bar = f" {heading} ".ljust(min(width - 2, 72) - len(hint)) + hint
        return [Row(" ").add(bar, "chosen"), *notices, *shown]

    def body(self, width: int, height: int) -> list[Row]:
        report = self.subject.report
        state = "Received" if report.received else "Submitted" if report.submitted else "Review"
        marks = "  EXERCISE" * report.exercise + "  REVISION" * bool(report.revision)
        title = title_row(f"{state}: {report.title}  {report.version}{marks}", count_findings(self.findings), width)
        if width < 150:
            findings = self._finding_rows(width, self._room_for_findings(width, height))
            return [title, *findings, *self._pane_rows(width, height - 1 - len(findings))]
        left = width - 78
        rows = self._finding_rows(left, height - 1)
        rows += [Row() for _ in range(height - 1 - len(rows))]
        for row, preview in zip(rows, self._pane_rows(78, height - 1), strict=False):
            row.at(left).spans += preview.spans
        return [title, *rows]
