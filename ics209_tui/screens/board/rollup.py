"""The roll-up on screen, to read, save, copy or email."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from ...desk.rolling_up import Request, file_stem, roll_up
from ...desk.sending import sender
from ...desk.sending.exporting import spare_drafts, write_file
from ...form.findings import plural
from ...rollup.formats import ROLLUP_FORMATS, RollupFormat, text
from ...rollup.outline import title_of
from ...widgets.bars import title_row
from ...widgets.canvas import Row
from ...widgets.dialogs import Menu, Option, Pause, Prompt
from ...widgets.scrolling import Scroll
from ..base import Host, Page
from ..keys import SCROLLING, Command, in_menu, on_key
from ..outlets import Sender, ask_where_to_save

_FRAME_ROWS = 4  # the title, the foot and the keys, and one row that the next page shows again


class RollupScreen(Page):
    def __init__(self, host: Host, *, exercise: bool) -> None:
        super().__init__(host)
        self._sender = Sender(self)
        self._remake(Request(exercise=exercise))

    def _remake(self, request: Request) -> None:
        """If the request is wrong, what was on screen stays."""
        self._rollup = roll_up(self.workspace, request)
        self._request = request
        self._lines: dict[int, list[str]] = {}  # by width
        self._scroll = Scroll()

    def _lines_for(self, screen_width: int) -> list[str]:
        width = min(screen_width - 2, text.WIDTH)
        if width not in self._lines:
            self._lines[width] = text.lines_of(self._rollup, width)
        return self._lines[width]

    def _text(self) -> str:
        return text.write(self._rollup).decode()

    # Keys

    def commands(self) -> list[Command]:
        request = self._request
        sensitive = "Withhold the sensitive blocks" if request.include_sensitive else "Include the sensitive blocks"
        other_way = request._replace(include_sensitive=not request.include_sensitive)
        return [
            on_key("w", "Save it to a file", self.ask_for_format, short="save"),
            on_key("e", "Email it", self.ask_for_address, short="email"),
            *SCROLLING,
            on_key(" ", "Scroll down by a page"),
            on_key("x", sensitive, partial(self._remake, other_way)),
            on_key("y", "Copy it to your clipboard", self.copy),
            on_key("p", "Print it, to select with the mouse", self.print_plain),
            on_key("escape,q", "Go back", self.host.back, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        request = self._request
        kind = "Show the real incidents" if request.exercise else "Show the exercises"
        retry = self._sender.retry
        return [
            *([in_menu("Try the failed send again", retry)] if retry else []),
            in_menu("Show the changes since a time", self.ask_since),
            in_menu("Make the roll-up of an earlier time", self.ask_at),
            in_menu(kind, partial(self._remake, request._replace(exercise=not request.exercise))),
        ]

    def press(self, key: str, character: str) -> None:
        width, height = self.host.size
        self._scroll.press(key, character, count=len(self._lines_for(width)), page=height - _FRAME_ROWS)

    def ask_since(self) -> None:
        question = "Changes since when? Like 24h or 4/19 0700. Blank: since each previous report."
        self.ask(Prompt(question, lambda typed: self._remake(self._request._replace(since=typed)), self._request.since))

    def ask_at(self) -> None:
        question = "The roll-up of what time? Like 4/19 0700 or yesterday 0700. Blank: now."
        self.ask(Prompt(question, lambda typed: self._remake(self._request._replace(at=typed)), self._request.at))

    # Ways out

    def ask_for_format(self) -> None:
        formats = ROLLUP_FORMATS.values()
        self.ask(Menu("Save as", [Option(one.menu_letter, one.title, partial(self._save, one)) for one in formats]))

    def _save(self, format: RollupFormat) -> None:
        data = format.write(self._rollup)

        def write(path: Path) -> None:
            spare_drafts(path)
            write_file(path, data)

        ask_where_to_save(self, f"{file_stem(self._rollup)}.{format.suffix}", write, size=plural(len(data), "byte"))

    def copy(self) -> None:
        copied = self._text()
        self.host.copy_to_clipboard(copied)
        size = plural(len(copied), "byte")
        self.say(f"{size} offered to your clipboard. If your terminal ignores that, p prints it to select.")

    def print_plain(self) -> None:
        if resume := self.host.print_plain(f"\n{self._text()}\n(Select the text above. Any key returns.)"):
            self.ask(Pause(resume))

    def ask_for_address(self) -> None:
        self._sender.refuse_if_busy()
        body = self._text()
        subject = title_of(self._rollup)
        stem = file_stem(self._rollup)

        def send(to: str, password: str) -> str:
            return sender.email_text(self.workspace, subject=subject, body=body, to=to, stem=stem, password=password)

        question = f"Email the roll-up ({plural(len(body), 'byte')}) to:"
        if self._rollup.has_sensitive:
            question = f"It includes SENSITIVE blocks. {question}"
        usual_address = self.workspace.settings["email_to"]
        self.ask(Prompt(question, lambda to: self._sender.start(partial(send, to), "email", to), usual_address))

    # Drawing

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else [Row()]

    def body(self, width: int, height: int) -> list[Row]:
        lines = self._lines_for(width)
        place = self._scroll.place(len(lines), room=height - 1)
        flags = []
        if self._request.exercise:
            flags.append("EXERCISE")
        if self._rollup.has_sensitive:
            flags.append("SENSITIVE")
        rows = [title_row("Roll-up", place, width, flags=flags)]
        for number in self._scroll.in_view(len(lines), room=height - 1):
            line = lines[number]
            following = lines[number + 1] if number + 1 < len(lines) else ""
            rows.append(Row(" ").add(line, _style_of(line, following)))
        return rows


def _style_of(line: str, following: str) -> str:
    if _is_underline(line):
        return "quiet"
    return "strong" if _is_underline(following) else ""


def _is_underline(line: str) -> bool:
    return bool(line) and not line.strip("-=")
