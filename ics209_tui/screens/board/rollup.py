"""The roll-up on screen, to read, issue, save, copy or email."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from ...desk import issuing
from ...desk.issuing import KeptReport, MorningReport
from ...desk.rolling_up import Request
from ...desk.sending.exporting import spare_drafts, write_file
from ...errors import Ics209Error
from ...figures.wording import NOT_FOR_RELEASE, report_marks
from ...form.findings import plural
from ...rollup.formats import ROLLUP_FORMATS, RollupFormat, format_for, text
from ...rollup.lead import WIDTH
from ...widgets.bars import title_row
from ...widgets.canvas import Row, wrapped
from ...widgets.dialogs import Menu, Option, Pause, Prompt
from ...widgets.scrolling import Scroll
from ..base import LEAST_WIDTH, Host, Page
from ..keys import SCROLLING, Command, in_menu, on_key
from ..outlets import Sender, ask_where_to_save

_FRAME_ROWS = 4  # the title, the foot and the keys, and one row that the next page shows again


class RollupScreen(Page):
    def __init__(self, host: Host, *, exercise: bool) -> None:
        super().__init__(host)
        self._sender = Sender(self)
        self._opening = ""
        self._start_afresh(Request(exercise=exercise))

    def _start_afresh(self, request: Request) -> None:
        """With changes since the last issued roll-up, if there is one that can be read."""
        try:
            self._remake(request._replace(since=issuing.usual_since(self.workspace, request)))
        except Ics209Error as error:
            self._remake(request._replace(since=""))
            self.say(str(error), "warning")

    def _remake(self, request: Request) -> None:
        """If the request is wrong, what was on screen stays."""
        self._show(issuing.morning_report(self.workspace, request, self._opening))
        self._request = request

    def _show(self, report: MorningReport | KeptReport) -> None:
        self._report = report
        self._lines: dict[int, list[str]] = {}  # by width
        self._scroll = Scroll()

    def _lines_for(self, screen_width: int) -> list[str]:
        width = min(max(screen_width, LEAST_WIDTH) - 2, WIDTH)
        if width not in self._lines:
            report = self._report
            if isinstance(report, MorningReport):
                self._lines[width] = text.lines_of(report.rollup, report.cover, width)
            else:
                self._lines[width] = wrapped(self._text().rstrip(), width)
        return self._lines[width]

    def _text(self) -> str:
        return self._report.write(ROLLUP_FORMATS["text"]).decode(errors="replace")

    @property
    def _has_sensitive(self) -> bool:
        return NOT_FOR_RELEASE in self._report.title

    # Keys

    def commands(self) -> list[Command]:
        request = self._request
        sensitive = "Withhold the sensitive blocks" if request.include_sensitive else "Include the sensitive blocks"
        other_way = request._replace(include_sensitive=not request.include_sensitive)
        return [
            on_key("w", "Save it to a file", self.ask_for_format, short="save", more="As text, PDF, CSV and more"),
            on_key("e", "Email it", self.ask_for_address, short="email", more="The PDF is attached"),
            *SCROLLING,
            on_key(" ", "Scroll down by a page"),
            on_key("x", sensitive, partial(self._remake, other_way)),
            on_key("y", "Copy it to your clipboard", self.copy),
            on_key("escape,q", "Go back", self.host.back, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        request = self._request
        is_new = not self._report.number
        kind = "Show the real incidents" if request.exercise else "Show the exercises"
        retry = self._sender.retry
        numbers = issuing.issues_of(self.workspace, exercise=request.exercise).numbers()
        return [
            *([in_menu("Try the failed send again", retry)] if retry else []),
            in_menu("Write an opening paragraph", self.ask_for_opening, applies=is_new),
            in_menu("Issue it: number and keep it, for the next to compare with", self.issue, applies=is_new),
            in_menu(
                "Read an earlier roll-up that was issued", partial(self.ask_number, numbers), applies=bool(numbers)
            ),
            in_menu("Print it, to select with the mouse", self.print_plain),
            in_menu("Make a new roll-up", partial(self._start_afresh, request), applies=not is_new),
            in_menu("Show the changes since a time", self.ask_since),
            in_menu("Start the totals from a time", self.ask_from),
            in_menu("Make the roll-up of an earlier time", self.ask_at),
            in_menu(kind, partial(self._start_afresh, request._replace(exercise=not request.exercise))),
        ]

    def press(self, key: str, character: str) -> None:
        width, height = self.host.size
        self._scroll.press(key, character, count=len(self._lines_for(width)), page=height - _FRAME_ROWS)

    def ask_since(self) -> None:
        question = "Changes since when? Like 24h, 4/19 0700 or issued. Blank: since each previous report."
        self.ask(Prompt(question, lambda typed: self._remake(self._request._replace(since=typed)), self._request.since))

    def ask_from(self) -> None:
        question = "Totals from when? Like 4/17 or 7d. Blank: since the board was last clear."
        self.ask(Prompt(question, lambda typed: self._remake(self._request._replace(start=typed)), self._request.start))

    def ask_at(self) -> None:
        question = "The roll-up of what time? Like 4/19 0700 or yesterday 0700. Blank: now."
        self.ask(Prompt(question, lambda typed: self._remake(self._request._replace(at=typed)), self._request.at))

    # Issuing

    def ask_for_opening(self) -> None:
        def open_with(typed: str) -> None:
            assert isinstance(self._report, MorningReport)
            self._show(self._report.with_opening(typed))
            self._opening = typed

        self.ask(Prompt("Your opening paragraph. Blank: none.", open_with, self._opening))

    def issue(self) -> None:
        """It issues just what is on screen. A report that has come since is news in the next."""
        assert isinstance(self._report, MorningReport)
        issued = issuing.issue(self._report)
        self._opening = ""
        self._show(issued.report)
        self.say(f"Issued and kept as roll-up {issued.report.number}. Nothing has been sent: e emails it.")

    def ask_number(self, numbers: list[int]) -> None:
        def show(typed: str) -> None:
            if not (typed.isdecimal() and len(typed) < 10):
                raise Ics209Error(f"Give a roll-up's number, from {numbers[0]} to {numbers[-1]}.")
            self._show(KeptReport(self.workspace, int(typed), exercise=self._request.exercise))

        self.ask(Prompt("Which roll-up? Give its number.", show, str(numbers[-1])))

    # Ways out

    def ask_for_format(self) -> None:
        formats = ROLLUP_FORMATS.values()
        self.ask(Menu("Save as", [Option(one.menu_letter, one.title, partial(self._save, one)) for one in formats]))

    def _save(self, chosen: RollupFormat) -> None:
        report = self._report

        def write(path: Path) -> None:
            format = format_for(path.name, otherwise=chosen)
            spare_drafts(path)
            write_file(path, format.file_start + report.write(format))

        ask_where_to_save(self, f"{report.stem}.{chosen.suffix}", write, size="the roll-up")

    def copy(self) -> None:
        copied = self._text()
        self.host.copy_to_clipboard(copied)
        size = plural(len(copied), "byte")
        self.say(f"{size} offered to your clipboard. If your terminal ignores that, the menu (^O) prints it.")

    def print_plain(self) -> None:
        if resume := self.host.print_plain(f"\n{self._text()}\n(Select the text above. Any key returns.)"):
            self.ask(Pause(resume))

    def ask_for_address(self) -> None:
        self._sender.refuse_if_busy()
        message = issuing.Email(self._report)  # made here, since the sending thread must not read the data folder
        which = f"roll-up {self._report.number}" if self._report.number else "the roll-up, which is not issued,"
        question = f"Email {which} to:"
        if self._has_sensitive:
            question = f"It includes SENSITIVE blocks. {question}"

        def send(to: str) -> None:
            self._sender.start(partial(message.send, self.workspace, to), "email", to)

        self.ask(Prompt(question, send, self.workspace.settings["email_to"]))

    # Drawing

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else [Row()]

    def body(self, width: int, height: int) -> list[Row]:
        lines = self._lines_for(width)
        place = self._scroll.place(len(lines), room=height - 1)
        flags = report_marks(exercise=self._request.exercise) + (["SENSITIVE"] if self._has_sensitive else [])
        number = self._report.number
        detail = "issued" if number else "not issued"
        rows = [title_row(f"Roll-up {number}" if number else "Roll-up", place, width, detail=detail, flags=flags)]
        for index in self._scroll.in_view(len(lines), room=height - 1):
            following = lines[index + 1] if index + 1 < len(lines) else ""
            rows.append(Row(" ").add(lines[index], _style_of(lines[index], following) if index else "strong"))
        return rows


def _style_of(line: str, following: str) -> str:
    if _is_underline(line):
        return "quiet"
    return "strong" if _is_underline(following) else ""


def _is_underline(line: str) -> bool:
    return bool(line) and not line.strip("-")
