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
from ..base import Action, Host, Page
from ..help import show_keys
from ..outlets import Sender, ask_where_to_save

_FRAME_ROWS = 5  # the title, the foot and the keys, and one row that the next page shows again
_KEYS = {
    "w": "Save it as text, Markdown, CSV, JSON or GeoJSON",
    "y": "Copy the text to your clipboard",
    "p": "Print the text, to select it with the mouse",
    "e": "Email the text",
    "s": "Changes since a time, such as 24h, and not since each previous report",
    "a": "Make the roll-up of an earlier time again",
    "i": "Include sensitive blocks, marked; or withhold them again",
    "x": "Exercises in place of real incidents, or the reverse",
    "r": "After a failure, send again",
}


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

    def actions(self) -> dict[str, Action]:
        request = self._request
        actions: dict[str, Action] = {
            "escape": self.host.back,
            "q": self.host.back,
            "f1": partial(show_keys, self.host, "The roll-up", _KEYS),
            "w": self.ask_for_format,
            "y": self.copy,
            "p": self.print_plain,
            "e": self.ask_for_address,
            "s": self.ask_since,
            "a": self.ask_at,
            "i": lambda: self._remake(request._replace(include_sensitive=not request.include_sensitive)),
            "x": lambda: self._remake(request._replace(exercise=not request.exercise)),
        }
        if self._sender.retry:
            actions["r"] = self._sender.retry
        return actions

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

    def key_line(self) -> str:
        sensitive = "i withhold sensitive" if self._request.include_sensitive else "i include sensitive"
        kind = "x real incidents" if self._request.exercise else "x exercises"
        choices = f"s since  a at  {sensitive}  {kind}  F1 help  ^Q quit"
        return f"w save  y copy  p print  e email  PgDn scroll  Esc back\n{choices}"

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
