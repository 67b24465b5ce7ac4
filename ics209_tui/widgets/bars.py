"""The rows that frame every screen: the title bar, a ruled heading, a notice, and the line of keys."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .canvas import Row, clipped, width_of, wrapped
from .fields import mark_style

_LEAST_TITLE = 12
_STANDING_KEYS = ("^R review", "^O menu", "F1 help", "^Q quit")
_KEY_AND_WORDS = re.compile(r"((?:\S+, )*\S+)(.*)")  # "Tab next", or "Arrows, Home, End select"


def title_row(
    title: str, state: str, width: int, *, detail: str = "", flags: Sequence[str] = (), alarm: str = ""
) -> Row:
    """The top row. `detail` and `flags` (such as EXERCISE) follow the title, which is clipped to make room for them.

    `state` stands at the right, and after it `alarm`, which is for what must not be missed. In a crowded bar, the
    detail goes first, and then the parts of the state (with two spaces between them) from the left.
    """
    flagged = Row()
    for flag in flags:
        flagged.add(" ", "bar").add(f" {flag} ", "warning")
    alarmed = Row(f" {alarm} " if alarm else "", "alarm")
    room = width - flagged.width - alarmed.width - 2  # for the words
    least_title = min(width_of(title), _LEAST_TITLE)
    state = f"{state} " if state else ""
    detail = f"  {detail}" if detail else ""
    if least_title + width_of(detail + state) > room:
        detail = ""
    while state and least_title + width_of(state) > room:
        state = state.partition("  ")[2]
    row = Row(" ", "bar").add(clipped(title, room - width_of(detail + state)), "bar strong")
    row.add(detail, "bar").extend(flagged).fill(width - width_of(state) - alarmed.width, "bar")
    return row.add(state, "bar").extend(alarmed)


def heading_row(heading: str, width: int, note: str = "") -> Row:
    """The heading of a pane or of a group of rows, ruled from margin to margin, with a note at its right."""
    room = width - 2
    if width_of(note) + _LEAST_TITLE > room:
        note = ""
    row = Row(" ").add(clipped(heading, room - width_of(note) - 1), "strong ruled")
    return row.fill(width - 1 - width_of(note), "quiet ruled").add(note, "quiet ruled")


def notice_rows(mark: str, text: str, width: int) -> list[Row]:
    """An error (!) or a warning (?). Only its mark is in colour, so that the words read well on any background."""
    first, *more = wrapped(text, width - 4)
    return [Row(" ").add(mark, mark_style(mark)).add(f" {first}"), *(Row().at(3, line) for line in more)]


def key_row(line: str, width: int) -> Row:
    """`line` is like "Tab next  ^Q quit": two spaces part the entries, and each begins with its key.

    Those at its end that most screens have stand at the right edge, where they never move.
    """
    entries = line.split("  ")
    standing: list[str] = []
    while entries and entries[-1] in _STANDING_KEYS:
        standing.insert(0, entries.pop())
    right = _keys(standing)
    if width_of(line) + 2 > width and standing:
        right = _keys(standing[-3:])  # in a narrow window, the menu, help and the way out come first
    room = width - 1 - right.width - (3 if standing else 0)
    while len(entries) > 1 and _keys(entries).width > room:
        entries.pop()
    row = Row(" ").extend(_keys(entries))
    return row.at(width - 1 - right.width).extend(right) if standing else row


def key_rows(entries: list[str], width: int, count: int) -> list[Row]:
    """The entries over `count` rows, each of which is filled before the next."""
    rows = []
    rest = list(entries)
    for _ in range(count - 1):
        taken: list[str] = []
        while rest and rest[0] not in _STANDING_KEYS and _keys([*taken, rest[0]]).width <= width - 2:
            taken.append(rest.pop(0))
        rows.append(key_row("  ".join(taken), width) if taken else Row())
    return [*rows, key_row("  ".join(rest), width)]


def _keys(entries: list[str]) -> Row:
    row = Row()
    for entry in entries:
        if row.width:
            row.add("  ")
        match = _KEY_AND_WORDS.fullmatch(entry)
        if match is None or match[1] == "Press":
            row.add(entry)
        else:
            row.add(match[1], "key").add(match[2])
    return row
