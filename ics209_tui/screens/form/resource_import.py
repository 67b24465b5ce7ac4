"""Resources from a paste or a file, on the form: the questions, and what came of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.drafting.resource_files import ResourceFile, headline
from ...form.keys import AGENCIES, name_key, rows_in
from ...resource_lists import Outcome, ResourceList, merged, read_pasted, replaced
from ...widgets.bars import notice_rows
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Menu, Option, Prompt
from ..base import Page
from ..pager import PagerScreen
from .cursor import Cursor

Answers = dict[str, str]
_LONGEST_MESSAGE = 240  # what the foot of the smallest screen holds


class ResourceImport:
    def __init__(self, page: Page, cursor: Cursor, go: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.report = cursor.report
        self.go = go

    def paste(self, text: str) -> None:
        self._ask(partial(read_pasted, text, self.report, self.cursor.key), {}, self._merge)

    def ask_for_file(self) -> None:
        blocks = self.report.edition.with_numbers("{agencies}-{additional_personnel}")
        question = f"The CSV file or .xlsx workbook to fill blocks {blocks} from (you will see it first):"
        self.page.ask(Prompt(question, self._read_file))

    def _read_file(self, typed: str) -> None:
        file = ResourceFile(self.page.workspace.library.user_path(typed))
        self._ask(partial(file.read, self.report), {}, partial(self._offer_replacement, typed))

    def _ask(
        self, read: Callable[[Answers], ResourceList], answers: Answers, then: Callable[[ResourceList], None]
    ) -> None:
        """Puts the first open question, and reads again with its answer, until there is none."""
        found = read(answers)
        if not found.questions:
            then(found)
            return
        question, *later = found.questions.values()
        options = [
            Option(letter, label, partial(self._ask, read, answers | {question.topic: letter}, then))
            for letter, label in question.choices.items()
        ]
        self.page.ask(Menu(f"{question.text} ({len(later)} more to answer)" if later else question.text, options))

    def _merge(self, found: ResourceList) -> None:
        outcome = merged(self.report, found)
        undoing = ["^Z undoes it."] if outcome.changes else []
        message = " ".join([f"{outcome.summary}.", *outcome.losses, *found.left_out, *found.warnings, *undoing])
        if len(message) <= _LONGEST_MESSAGE:
            self._apply(outcome, message)
        else:
            self._show("Pasted", found, outcome, "merge into the table", merged)

    def _offer_replacement(self, name: str, found: ResourceList) -> None:
        self._show(f"Read from {name}", found, replaced(self.report, found), "replace the table", replaced)

    def _show(
        self, title: str, found: ResourceList, outcome: Outcome, action: str, work_out: Callable[..., Outcome]
    ) -> None:
        def accept() -> None:
            current = work_out(self.report, found)  # someone else may have typed meanwhile
            self._apply(current, f"{current.summary}. ^Z undoes it.")

        self.page.host.open(PagerScreen(self.page.host, title, partial(_preview, found, outcome), (action, accept)))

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


def _preview(found: ResourceList, outcome: Outcome, width: int) -> list[Row]:
    rows = paragraph(headline(found, outcome), width, "strong")
    for remark in (*outcome.losses, *found.warnings):
        rows += notice_rows("?", remark, width)
    for line in found.account():
        rows += paragraph(line, width)
    table = outcome.after
    for agency, name in table.names(AGENCIES).items():
        cells = (
            f"{table.label(key).removeprefix(name + ', ')} {table[key]}"
            for key in table.row_keys(AGENCIES, agency)[1:]
            if table[key]
        )
        rows += [Row(), *paragraph(name, width, "strong"), *paragraph("; ".join(cells), width, indent=3)]
    return rows
