"""Notes on screen: jotting one from anywhere, reading them all, and the hand-over that greets the next user."""

from __future__ import annotations

from functools import partial

from ..desk.noting import jot, note_lines
from ..errors import Ics209Error
from ..form.findings import plural
from ..store.incidents.incident import Incident
from ..store.notes import all_notes, since_last_report
from ..widgets.canvas import Row, clipped, paragraph, wrapped
from ..widgets.dialogs import Prompt
from .base import Page
from .pager import PagerScreen

_GREETING_NOTES = 3


def ask_for_note(page: Page, incident: Incident) -> None:
    def add(text: str) -> None:
        try:
            jot(page.workspace, incident, text)
        except Ics209Error as error:
            if text:  # it is asked for again, so that nothing typed is lost
                page.ask(Prompt(f"Not noted. {error}", add, text))
            raise
        page.host.notes_changed()
        page.say("Noted. It is kept with the incident, and is not sent.")

    page.ask(Prompt("Jot down a note for the next shift. It gets the time, and is never sent:", add))


def show_notes(page: Page, incident: Incident) -> None:
    lines = note_lines(incident, all_notes(incident))
    if not lines:
        raise Ics209Error("This incident has no notes. ^D jots one down.")
    page.host.open(PagerScreen(page.host, "Notes, the latest first", partial(_rows, lines[::-1])))


def _rows(lines: list[str], width: int) -> list[Row]:
    return [row for line in lines for row in (*paragraph(line, width), Row())]


def recent_lines(incident: Incident) -> list[str]:
    """The notes since the last report, the oldest first. If they cannot be read, one line says why."""
    try:
        return note_lines(incident, since_last_report(incident))
    except Ics209Error as error:
        return [f"They cannot be read. {error}"]


def hand_over(incident: Incident, width: int) -> str:
    """A few lines for the foot of the screen; "" if there are no notes since the last report."""
    lines = recent_lines(incident)
    if not lines:
        return ""
    heading = f"{plural(len(lines), 'note')} since the last report. The menu (^O) shows all notes."
    return "\n".join([heading, *in_rows(lines[-_GREETING_NOTES:], width - 3, _GREETING_NOTES)])


def in_rows(lines: list[str], width: int, most_rows: int) -> list[str]:
    """The notes whole, if there are rows enough. Otherwise each is cut to one."""
    whole = [row for line in lines for row in wrapped(line, width)]
    return whole if len(whole) <= most_rows else [clipped(line, width) for line in lines]
