"""A screen of text to read: help, changes, charts, a log, or something to look over before agreeing to it."""

from __future__ import annotations

from collections.abc import Callable

from ..widgets.bars import title_row
from ..widgets.canvas import Row
from ..widgets.scrolling import Scroll
from .base import Action, Host, Page
from .keys import SCROLLING, Command, on_key

_FRAME_ROWS = 4  # the title, the foot and the keys, and one row that the next page shows again


class PagerScreen(Page):
    def __init__(
        self, host: Host, title: str, content: Callable[[int], list[Row]], accept: tuple[str, Action] | None = None
    ) -> None:
        """`content` is given the width. `accept` is what Enter agrees to, and does."""
        super().__init__(host)
        self.heading = title
        self._content = content
        self._accept = accept
        self._laid_out_for = 0  # a width
        self._laid_out: list[Row] = []
        self._scroll = Scroll()

    def _lines(self, width: int) -> list[Row]:
        if self._laid_out_for != width:
            self._laid_out = self._content(width)
            self._laid_out_for = width
        return self._laid_out

    def lay_out_again(self) -> None:
        """For content that has changed."""
        self._laid_out_for = 0

    def _agree(self) -> None:
        self.host.back()
        if self._accept:
            self._accept[1]()

    def commands(self) -> list[Command]:
        agreement = self._accept[0] if self._accept else ""
        return [
            on_key("enter", agreement.capitalize() or "Go back", self._agree, short=agreement),
            on_key("escape,q", "Go back", self.host.back, short="cancel" if self._accept else "back"),
            *SCROLLING,
            on_key(" ", "Scroll down by a page"),
        ]

    def press(self, key: str, character: str) -> None:
        width, height = self.host.size
        self._scroll.press(key, character, count=len(self._lines(width)), page=height - _FRAME_ROWS)

    def foot(self, width: int) -> list[Row]:
        return super().foot(width) if self.message else [Row()]

    def body(self, width: int, height: int) -> list[Row]:
        lines = self._lines(width)
        shown = [lines[number] for number in self._scroll.in_view(len(lines), room=height - 1)]
        place = self._scroll.place(len(lines), room=height - 1)
        return [title_row(self.heading, place, width), *shown]
