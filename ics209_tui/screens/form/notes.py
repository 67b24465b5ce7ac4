"""The notes since the last report, as they stand beside the significant events and are taken into them."""

from __future__ import annotations

from datetime import UTC

from ...desk.drafting.editing import Editing
from ...desk.noting import timed_text
from ...errors import Ics209Error
from ...store.notes import Note, since_last_report
from ...values.kinds import squeeze
from ...widgets.canvas import Row, clipped
from ...widgets.fields import NARRATIVE_COLUMN
from ..notes import in_rows

EVENTS = "summary.events"
_MOST_ROWS = 4


class FormNotes:
    def __init__(self, editing: Editing) -> None:
        self.editing = editing
        self._notes: list[Note] = []
        self.reload()

    def reload(self) -> None:
        """A correction is of a past period, so it has none."""
        incident = self.editing.incident
        try:
            self._notes = since_last_report(incident) if incident and not self.editing.report.revision else []
        except Ics209Error:  # the greeting has said so
            self._notes = []

    def untaken(self) -> list[str]:
        """The lines of those whose words are not in the report yet."""
        report = self.editing.report
        if not self._notes:
            return []
        told = squeeze(report[EVENTS])
        zone = report.value("incident.zone") or UTC
        return [timed_text(note, zone) for note in self._notes if note.text not in told]

    def with_taken(self, lines: list[str]) -> dict[str, str]:
        """The change that puts these lines after what the block says."""
        told = self.editing.report[EVENTS].rstrip()
        return {EVENTS: "\n".join([told, *lines] if told else lines)}

    def rows(self, width: int) -> list[Row]:
        lines = self.untaken()
        if not lines:
            return []
        heading = "Notes, which are not sent. The menu (^O) takes them in:"
        if len(lines) > _MOST_ROWS:
            heading = f"The last {_MOST_ROWS} of {len(lines)} notes, which are not sent. The menu (^O) takes them in:"
        room = width - NARRATIVE_COLUMN - 1
        shown = [clipped(heading, room), *in_rows(lines[-_MOST_ROWS:], room, _MOST_ROWS)]
        return [Row().at(NARRATIVE_COLUMN, line, "quiet") for line in shown]
