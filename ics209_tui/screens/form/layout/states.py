"""How each field stands just now: its findings, whether it is carried over, and what the last report had."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ....editing.guide import SIGNERS, usual_stops
from ....form.findings import Finding
from ....form.keys import ACTIVE, NOW, STATUS_COLUMNS, name_key, rows_in
from ....form.report import Report
from ....form.rolling import carried_keys
from ....form.topics import Topic
from ....values.kinds import fold, squeeze
from ....widgets.fields import Slot, mark_of
from ..cursor import Cursor

T = TypeVar("T")
_NEW_IN_EVERY_REPORT = (Topic.VERSION, Topic.PERIOD)  # as is each block that starts blank
# Like a blank, these findings are about what the user has still to come to.
_UNTIL_REACHED = ("harm_is_explained", "needs_are_argued", "complex_is_listed", "carried_text_is_confirmed")


class FieldStates:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.report = cursor.report
        self.editing = cursor.editing
        self.findings: list[Finding] = []  # those to show
        self.marks: dict[str, str] = {}
        self.carried: list[str] = []
        self.is_roomy = False  # whether the window has rows to spare
        self._held: dict[object, Any] = {}
        self._previous_ids: dict[str, dict[str, str]] = {}
        self._checked: list[Finding] | None = None

    def refresh(self, *, is_roomy: bool) -> None:
        """Called once for each frame, before anything is laid out."""
        self.is_roomy = is_roomy
        if self.editing.findings is not self._checked:  # a change has been finished since the last frame
            self._checked = self.editing.findings
            self.release()
        self.findings = [finding for finding in self.editing.findings if self._is_due(finding)]
        self.marks = {finding.key: mark_of(finding) for finding in reversed(self.findings)}
        self.carried = carried_keys(self.report)

    def _is_due(self, finding: Finding) -> bool:
        """No blank is scolded before it is reached, and nothing while it is being typed."""
        cursor = self.cursor
        waits_to_be_reached = finding.is_blank or finding.rule in _UNTIL_REACHED
        if waits_to_be_reached and finding.key not in cursor.visited:
            return False
        if finding.key == cursor.key and cursor.typed_at:
            return finding.rule == "conflicts_are_settled"
        return True

    def slot(self, key: str) -> Slot:
        return Slot(
            text=self.cursor.shown(key) if self.report[key] else "",
            editor=self.cursor.editor if key == self.cursor.key else None,
            mark=self.marks.get(key, ""),
            state=self._state(key),
        )

    def _state(self, key: str) -> str:
        if key in self.carried:
            return "carried"
        if self.editing.previous is None or (key == self.cursor.key and self.cursor.typed_at):
            return ""
        return "changed" if self.was(key) else ""

    def is_sensitive(self, topic: Topic) -> bool:
        return self.report.edition.number(topic) in self.report.sensitive

    # What holds still while the user types

    def held(self, name: object, compute: Callable[[], T]) -> T:
        """Totals and column widths hold still between `release`s, so that a digit costs one byte and not thirty."""
        if name not in self._held:
            self._held[name] = compute()
        value: T = self._held[name]
        return value

    def release(self) -> bool:
        """True if anything was held."""
        was_holding = bool(self._held)
        self._held = {}
        return was_holding

    # The previous report

    def last_value(self, key: str) -> str:
        previous = self.editing.previous
        if previous is None:
            return ""
        for table, row in rows_in(key):
            namesake = self._previous_rows(previous, table).get(fold(self.report[name_key(table, row)]))
            if namesake is None:
                return ""
            key = key.replace(f"[{row}]", f"[{namesake}]")
        return squeeze(previous.spelled(key))

    def _previous_rows(self, previous: Report, table: str) -> dict[str, str]:
        """Their ids by name. It is kept, since every cell in view is looked up."""
        if table not in self._previous_ids:
            self._previous_ids[table] = {fold(name): row for row, name in reversed(previous.names(table).items())}
        return self._previous_ids[table]

    def _is_compared(self, key: str) -> bool:
        if key == ACTIVE or key.endswith(".period"):
            return False
        edition = self.report.edition
        topic = edition.topic_of(key)
        if topic is None:
            return True
        return topic not in _NEW_IN_EVERY_REPORT and not edition.block(topic).starts_blank

    def was(self, key: str) -> str:
        """The previous report's value, if this one's differs."""
        if not self._is_compared(key):
            return ""
        last = self.last_value(key)
        return last if fold(last) != fold(self.report.spelled(key)) else ""

    def last_in_cell(self, key: str) -> str:
        """What the previous report had in a table's cell; in a casualty table, in all of the row's."""
        row, _, column = key.rpartition(".")
        if column not in (NOW, *STATUS_COLUMNS):
            return self.last_value(key)
        counts = []
        for name, words in {NOW: NOW, **STATUS_COLUMNS}.items():
            if count := self.last_value(f"{row}.{name}"):
                counts.append(f"{count} {words}")
        return ", ".join(counts)

    def last_beside(self, key: str) -> str:
        """The previous value of a one-line field: where it differs, and wherever the guided update asks for it."""
        if key in SIGNERS and not self.report.filled(key):
            return self.last_value(key)
        if key == self.cursor.key and key in usual_stops(self.cursor.walk):
            return self.last_value(key)
        return self.was(key)
