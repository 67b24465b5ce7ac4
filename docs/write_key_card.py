"""Writes the key card from what each screen declares: `make picture`."""

import os
import tempfile
from pathlib import Path
from unittest import mock

from ics209_tui.app import Ics209App
from ics209_tui.desk.demo import file_demo
from ics209_tui.desk.workspace import Workspace

CARD = Path(__file__).with_name("key-card.md")
OPENING = """# Key card

Ctrl+O opens the menu on every screen. It lists all that can be done there, and typing a word finds it, so you need
none of the other keys. On screen, `^O` stands for Ctrl+O.

Tab and Shift+Tab go from field to field, and PgDn and PgUp from section to section. The arrows choose, Enter opens or
goes on, and Esc goes back. At the end of a field, Right takes the suggestion. On the board, typing filters the list.
"""
CLOSING = """On the submit sheet, Ctrl+K and Ctrl+T answer each question as it shows.
Block 3 takes `i`, `u`, `f` or `b` (both). Where a multiplexer keeps Ctrl+Q for flow control, F10 quits.
"""
MOVING = {"tab", "shift+tab", "enter", "escape", "up", "down", "left", "right", "home", "end", "pageup", "pagedown"}
# The keys that lead to each screen from the board.
SCREENS = {
    "The board": [],
    "Filling in a report": ["f2"],
    "Review": ["f2", "ctrl+r"],
    "History": ["f3"],
    "Roll-up": ["f5"],
}


def _is_listed(command):
    """The keys that move and go back do so everywhere, which the opening says once."""
    return not set(command.keys) & MOVING


def _table(heading, commands):
    rows = [f"| {command.key_names} | {command.words} |\n" for command in commands if _is_listed(command)]
    return f"| {heading} | |\n|---|---|\n{''.join(rows)}"


def screens(workspace):
    """Each screen's name and page."""
    for name, keys in SCREENS.items():
        app = Ics209App(workspace)
        app.go_to_board()
        for key in keys:
            app.press(key, "")
        yield name, app.pages[-1]
        app.finish()


def card():
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, HOME=folder, XDG_CONFIG_HOME=folder):
        workspace = Workspace(Path(folder, "data"))
        file_demo(workspace)
        tables = []
        for name, page in screens(workspace):
            if not tables:
                tables.append(_table("Everywhere", page.common_commands()))
            tables.append(_table(name, page.commands()))
    return "\n".join([OPENING, *tables, CLOSING])


if __name__ == "__main__":
    CARD.write_text(card(), encoding="utf-8")
