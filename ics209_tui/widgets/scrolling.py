"""Which part of a long list is in view."""

from __future__ import annotations

MOVES = ("up", "down", "pageup", "pagedown", "home", "end")


class Window:
    """It moves by jumps: scrolling a row at a time would resend the whole screen for every key."""

    def __init__(self) -> None:
        self.top = 0

    def around(self, index: int, count: int, room: int) -> range:
        """The items to show of `count`, with the one at `index` among them."""
        room = max(room, 1)
        if index < self.top:
            self.top = index - room + 1 + room // 4
        elif index >= self.top + room:
            self.top = index - room // 4
        self.top = max(0, min(self.top, count - room))
        return range(self.top, min(self.top + room, count))


class Scroll:
    """For lines that are only read, so that a key moves the view and no selection."""

    def __init__(self) -> None:
        self._top = 0

    def press(self, key: str, character: str, *, count: int, page: int) -> None:
        if character == " ":
            key = "pagedown"
        if key in MOVES:
            self._top = stepped(self._top, key, count=max(count - page, 1), page=page)

    def in_view(self, count: int, room: int) -> range:
        return range(self._top, min(self._top + room, count))

    def place(self, count: int, room: int) -> str:
        """Such as "21-40 of 93"; "" if all the lines are in view."""
        shown = self.in_view(count, room)
        return f"{shown.start + 1:,}-{shown.stop:,} of {count:,}" if len(shown) < count else ""


def stepped(index: int, key: str, count: int, page: int) -> int:
    """Where a movement key takes a selection."""
    step = {"up": -1, "down": 1, "pageup": -page, "pagedown": page, "home": -count, "end": count}.get(key, 0)
    return max(0, min(index + step, count - 1))
