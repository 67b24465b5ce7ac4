"""A field that two people changed at once: keeping this value, taking the other, or having both."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from ...editing.differences import both_texts
from ...values.kinds import NARRATIVE
from ..base import Page
from .cursor import Cursor


class TwoValues:
    def __init__(self, page: Page, cursor: Cursor, changed: Callable[[dict[str, str]], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.editing = cursor.editing
        self.changed = changed

    @property
    def are_here(self) -> bool:
        return bool(self.editing.other_values(self.cursor.key)) or self.cursor.overruled

    @property
    def can_be_joined(self) -> bool:
        return self.cursor.field.kind is NARRATIVE and self.are_here

    def _others(self) -> list[str]:
        """Leaves the field, and gives its other values. Choosing goes by the one that this screen shows."""
        if self.cursor.overruled:
            self.cursor.wrote()
        self.page.settle()
        return self.editing.other_values(self.cursor.key)

    def keep(self) -> bool:
        """False if the field has only one value."""
        if not self._others():
            return False
        self.changed(self.editing.with_other_values(self.cursor.key, []))
        return True

    def take_other(self) -> bool:
        """False if the field has only one value."""
        others = self._others()
        if not others:
            return False
        key = self.cursor.key
        self.changed({key: others[0]} | self.editing.with_other_values(key, others[1:]))
        return True

    def keep_both(self) -> None:
        others = self._others()
        key = self.cursor.key
        text = reduce(both_texts, others, self.editing.report[key])
        self.changed({key: text} | self.editing.with_other_values(key, []))
