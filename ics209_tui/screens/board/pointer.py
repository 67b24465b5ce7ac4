"""Which incident the board's pointer is on, and whether it has come to rest there."""

from __future__ import annotations

import time

from ...widgets.scrolling import stepped
from .listed import Listed

_SECONDS_TO_REST = 0.2  # longer than the gap between the repeats of a held key


class Pointer:
    """It holds an id, so that it stays on its incident when the list changes around it."""

    def __init__(self, incident_id: str = "") -> None:
        self.incident_id = incident_id
        self.was_placed = bool(incident_id)  # by the user, and not just left at the top
        self.is_moving = False
        self._moved_at = 0.0

    def index_in(self, shown: list[Listed]) -> int:
        for index, listed in enumerate(shown):
            if listed.id == self.incident_id:
                return index
        return 0

    def among(self, shown: list[Listed]) -> Listed | None:
        return shown[self.index_in(shown)] if shown else None

    def place_on(self, incident_id: str) -> None:
        self.incident_id = incident_id
        self.was_placed = True

    def go_to_top(self) -> None:
        self.incident_id = ""
        self.was_placed = False

    def step(self, key: str, shown: list[Listed], *, page: int) -> None:
        before = self.index_in(shown)
        after = stepped(before, key, len(shown), page)
        self.place_on(shown[after].id)
        if after != before or self.is_moving:
            self.keep_moving()

    def keep_moving(self) -> None:
        self.is_moving = True
        self._moved_at = time.monotonic()

    def comes_to_rest(self) -> bool:
        """True once, when it has been still for a moment."""
        if self.is_moving and time.monotonic() - self._moved_at >= _SECONDS_TO_REST:
            self.is_moving = False
            return True
        return False
