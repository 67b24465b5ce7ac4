"""F1: help for a block, and every key."""

from __future__ import annotations

from ..form.edition import Edition
from ..widgets.bars import heading_row
from ..widgets.canvas import Row, paragraph, wrapped
from ..widgets.styles import TICK
from .base import Host
from .pager import PagerScreen

_AS_A_PASTE = "Take what follows as a paste, where the terminal does not mark pastes"
KEYS = {
    "Filling in a report": {
        "Tab, Shift+Tab": "Next and previous field. Enter is Tab too, except in a narrative",
        "PgDn, PgUp": "Next and previous section",
        "Ctrl+G": "Go to a block, by number or by a word of its title",
        "Arrows, Home, End": "Edit a filled field instead of replacing it; move in a table",
        "Right": "At the end of a field, take the suggestion",
        "Ctrl+Z, Ctrl+Y": "Undo; redo",
        "Ctrl+N": "Next thing that usually changes or is carried over",
        "Ctrl+K": "Keep this block as it is, and go on; or keep this one of two values",
        "F8": "Keep all that is on screen from this block down, and go on",
        "F7": "In a Final, clear the forecasts, needs and planned actions",
        "Ctrl+T": "Take the other of two people's values",
        "Ctrl+D": "Copy the time frame above",
        "F3": "Add a kind of resource",
        "Ctrl+E": "Add, rename, move or delete rows and columns; read a CSV file or workbook",
        "Ctrl+O, F2": "Options: exercise, sensitive blocks, edition, back to the board",
        "Ctrl+R": "Review: findings, what changed, preview, save, submit and send",
        "Ctrl+P": _AS_A_PASTE,
        "Ctrl+S": "Only if saving fails: save in another place",
    },
    "Editing text": {
        "Home, End": "Start and end of the row on screen; with Ctrl, of the text",
        "Ctrl+Left, Right": "By words. Alt does the same as Ctrl",
        "Shift+arrows": "Select. Shift+Home and Shift+End do too",
        "F4, Ctrl+Space": "Select with the plain arrows, Home and End. Twice: select all",
        "Ctrl+X": "Cut the selection, or else the row",
        "Ctrl+C": "Copy the selection, or else the field",
        "Ctrl+V, F9": "Paste what was cut or copied, in any field",
        "Ctrl+U, Ctrl+F": "Delete back to the start of the row; forward to its end",
        "Ctrl+W, F5": "Delete a word; delete the row",
        "Ctrl+E, F6": "In a narrative, open it in your own editor ($VISUAL or $EDITOR)",
    },
    "The board": {
        "Typing": "Filter the incidents, by name, place, need or state",
        "Tab": "The whole of the chosen incident's summary, needs and charts",
        "F5, Ctrl+G": "The roll-up of all incidents, to read, save, copy or email",
        "F6, Ctrl+S": "Sort by a column",
        "Enter": "Resume the draft, or with none, open the history",
        "F2, Ctrl+O": "Start a new incident",
        "Ctrl+N": "Start the next report",
        "F3, Ctrl+E": "History",
        "Ctrl+R": "Review or send the latest report",
        "Ctrl+D, Ctrl+Z": "Discard the draft; bring it back",
        "F4, Ctrl+T": "Settings",
        "F7, Ctrl+F": "Fetch reports from mail, Pat or a folder",
        "F8, Ctrl+K": "Choose in a clash, set a received report aside, join two incidents, or undo those",
        "Pasting, Ctrl+V": "Receive a message",
        "Ctrl+P": _AS_A_PASTE,
    },
    "Everywhere": {"F1": "Help", "Esc": "Back, or cancel", "Ctrl+L": "Redraw", "Ctrl+Q, F10": "Save and quit"},
}
_KEY_COLUMN = 21
_MARKS = (
    f"On a section's tab, {TICK} is done, ~ has text that is carried over, ! has an error and ? a warning. "
    "* marks a required block. In the line of keys, ^N is Ctrl+N."
)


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


def key_rows(width: int, first: str, extra: dict[str, str] | None = None) -> list[Row]:
    rows = []
    groups = ({first: extra} if extra else {first: KEYS[first]}) | KEYS
    for group, keys in groups.items():
        rows += [Row(), heading_row(group, width)]
        for key, does in keys.items():
            first, *more = wrapped(does, width - _KEY_COLUMN - 2)
            rows.append(Row("  ").add(key, "strong").at(_KEY_COLUMN, first))
            rows += [Row().at(_KEY_COLUMN, line) for line in more]
    return [*rows, Row(), *paragraph(_MARKS, width)]


def show_keys(host: Host, first: str, extra: dict[str, str] | None = None) -> None:
    host.open(PagerScreen(host, "Help", lambda width: key_rows(width, first, extra)))
