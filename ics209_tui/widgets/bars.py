"""The rows that frame every screen: the title bar, a ruled heading, and the line of keys."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .canvas import Row, clipped, width_of

_LEAST_TITLE = 12
_KEY_AND_WORDS = re.compile(r"((?:\S+, )*\S+)(.*)")  # "Tab next", or "Arrows, Home, End select"


def title_row(
    title: str, state: str, width: int, *, detail: str = "", flags: Sequence[str] = (), alarm: str = ""
) -> Row:
    """The top row. `detail` and `flags` (such as EXERCISE) follow the title, which is clipped to make room for them.

    `state` stands at the right, and after it `alarm`, which is for what must not be missed.
    """
    after = Row()
    if detail:
        after.add(f"  {detail}", "bar")
    for flag in flags:
        after.add(" ", "bar").add(f" {flag} ", "flag")
    right = Row()
    if state:
        right.add(f"{state} ", "bar")
    if alarm:
        right.add(f" {alarm} ", "alarm")
    title_width = max(width - after.width - right.width - 3, _LEAST_TITLE)
    row = Row(" ", "bar").add(clipped(title, title_width), "bar strong").extend(after)
    return row.fill(max(width - right.width, row.width + 1), "bar").extend(right)


def heading_row(heading: str, width: int, note: str = "") -> Row:
    """The heading of a pane or of a group of rows, ruled from margin to margin, with a note at its right."""
    room = width - 2
    if width_of(note) + _LEAST_TITLE > room:
        note = ""
    row = Row(" ").add(clipped(heading, room - width_of(note) - 1), "strong ruled")
    return row.fill(width - 1 - width_of(note), "quiet ruled").add(note, "quiet ruled")


def key_row(line: str, width: int) -> Row:
    """`line` is like "Tab next  ^Q quit": two spaces part the entries, and each begins with its key."""
    row = Row(" ")
    for entry in clipped(line, width - 1).split("  "):
        if row.width > 1:
            row.add("  ")
        match = _KEY_AND_WORDS.fullmatch(entry)
        if match is None or match[1] == "Press":
            row.add(entry)
        else:
            row.add(match[1], "key").add(match[2], "quiet")
    return row
