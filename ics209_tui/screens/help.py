"""F1: what the screen has to explain, and then its keys."""

from __future__ import annotations

from ..form.edition import Edition
from ..widgets.bars import heading_row
from ..widgets.canvas import Row, paragraph, wrapped
from .base import Page
from .keys import Command, on_key
from .pager import PagerScreen

_KEY_COLUMN = 19


def block_rows(edition: Edition, block: int, width: int) -> list[Row]:
    numbered = edition.numbered(block)
    entry = edition.block_help(numbered.topic)
    return [
        *_ruled_title(f"{block}. {numbered.title}", width),
        *paragraph(f"{entry.hint}. {entry.more}", width),
        *paragraph(f"Example: {entry.example}", width, "quiet"),
    ]


def _ruled_title(title: str, width: int) -> list[Row]:
    *above, last = wrapped(title, width - 3)
    return [*(Row(" ").add(line, "strong") for line in above), heading_row(last, width)]


def _key_rows(heading: str, commands: list[Command], width: int) -> list[Row]:
    rows = [Row(), heading_row(heading, width)]
    for command in commands:
        first, *more = wrapped(command.help, width - _KEY_COLUMN - 2)
        named = Row("  ").add(command.key_names, "strong")
        if named.width >= _KEY_COLUMN:  # so many keys take a row of their own
            rows.append(named)
            named = Row()
        rows.append(named.at(_KEY_COLUMN, first))
        rows += [Row().at(_KEY_COLUMN, line) for line in more]
    return rows


class _HelpScreen(PagerScreen):
    def commands(self) -> list[Command]:
        return [*super().commands(), on_key("f1", "Close the help", self.host.back)]


def help_screen(page: Page) -> PagerScreen:
    def content(width: int) -> list[Row]:
        return [
            *page.explanation(width),
            *_key_rows("Keys here", page.commands(), width),
            *_key_rows("Keys on every screen", page.common_commands(), width),
            Row(),
            *paragraph("On the bottom line, ^O stands for Ctrl+O.", width),
        ]

    return _HelpScreen(page.host, "Help", content)
