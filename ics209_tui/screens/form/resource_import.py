"""Resources from a paste or a file, on the form."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.drafting.resource_files import ListImport
from ...errors import Ics209Error
from ...form.keys import AGENCIES, name_key, rows_in
from ...resource_lists import KEEP, OTHERS_TOPIC, Outcome
from ...widgets.dialogs import Prompt
from ..base import Page
from .cursor import Cursor
from .list_reading import ListReadingScreen


class ResourceImport:
    def __init__(self, page: Page, cursor: Cursor, go: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.report = cursor.report
        self.go = go

    def paste(self, text: str) -> None:
        """Cells that go into the table just as they are need no looking over."""
        listed = ListImport.of_paste(self.page.workspace, text, self.report, self.cursor.key)
        found = listed.found
        if found.is_verbatim and not found.questions and not found.problem:
            outcome = listed.outcome()
            undoing = ["^Z undoes it."] if outcome.changes else []
            message = " ".join([f"{outcome.summary}.", *outcome.losses, *found.warnings, *undoing])
            if self.page.fits_in_foot(message):
                self._apply(outcome, message)
                return
        self._show("How the paste was read", listed)

    def ask_for_file(self, *, merge: bool) -> None:
        blocks = self.report.edition.with_numbers("{agencies}-{additional_personnel}")
        question = f"The CSV file or workbook to fill blocks {blocks} from (you will see it first):"
        self.page.ask(Prompt(question, partial(self._read_file, merge=merge)))

    def _read_file(self, typed: str, *, merge: bool) -> None:
        path = self.page.workspace.library.user_path(typed)
        listed = ListImport.of_file(self.page.workspace, path, self.report)
        if merge:
            listed.answer({OTHERS_TOPIC: KEEP})
        self._show(f"How {path.name} was read", listed)

    def _show(self, title: str, listed: ListImport) -> None:
        if listed.found.problem and not listed.found.headings:  # no choice could mend it
            raise Ics209Error(listed.found.problem)
        self.page.host.open(ListReadingScreen(self.page.host, title, listed, partial(self._accept, listed)))

    def _accept(self, listed: ListImport) -> None:
        outcome = listed.outcome()
        self.page.host.back()
        sentences = [f"{outcome.summary}.", listed.keep(all_seen=True), "^Z undoes it." if outcome.changes else ""]
        self._apply(outcome, " ".join(filter(None, sentences)))

    def _apply(self, outcome: Outcome, message: str) -> None:
        cursor = self.cursor
        key = cursor.key
        cursor.editing.change(outcome.changes, key)
        cursor.editing.recheck()
        agencies = self.report.items(AGENCIES)
        agency = dict(rows_in(key)).get(AGENCIES, "")
        cell_remains = agency in agencies and key in self.report.row_keys(AGENCIES, agency)
        if agencies and not cell_remains:
            key = name_key(AGENCIES, agencies[0])
        self.go(key)
        self.page.say(message)
