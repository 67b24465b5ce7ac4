"""A screen of text to read: help, changes, charts, a log, or something to look over before agreeing to it."""

from __future__ import annotations

from collections.abc import Callable

from ..widgets.canvas import Row
from ..widgets.scrolling import MOVES, stepped
from .base import Action, Host, Page, title_row


class PagerScreen(Page):
    def __init__(
        self, host: Host, title: str, content: Callable[[int], list[Row]], accept: tuple[str, Action] | None = None
    ) -> None:
        """`content` is given the width. `accept` is what Enter agrees to, and does."""
        super().__init__(host)
        self.heading, self._content, self._accept = title, content, accept
        self._drawn: tuple[int, list[Row]] = (0, [])
        self._top = 0

    def key_line(self) -> str:
        return (f"Enter {self._accept[0]}  Esc cancel" if self._accept else "Esc back") + "  PgDn/PgUp scroll  ^Q quit"

    def _lines(self, width: int) -> list[Row]:
        if self._drawn[0] != width:
            self._drawn = width, self._content(width)
        return self._drawn[1]

    def _agree(self) -> None:
        self.host.back()
        if self._accept:
            self._accept[1]()

    def actions(self) -> dict[str, Action]:
        return dict.fromkeys(("escape", "f1", "q", "ctrl+c"), self.host.back) | {"enter": self._agree}

    def press(self, key: str, character: str) -> None:
        width, height = self.host.size
        key = "pagedown" if character == " " else key
        if key in MOVES:
            self._top = stepped(self._top, key, max(len(self._lines(width)) - height + 4, 1), height - 4)

    def foot(self, width: int) -> list[Row]:
        return [Row()]

    def body(self, width: int, height: int) -> list[Row]:
        lines = self._lines(width)
        shown = lines[self._top : self._top + height - 1]
        place = f"{self._top + 1}-{self._top + len(shown)} of {len(lines)}" if len(shown) < len(lines) else ""
        return [title_row(self.heading, place, width), *shown]
