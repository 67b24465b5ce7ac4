"""A list of resources on its way into a draft: read again with each answer, and with the choices that are kept."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ... import resource_lists
from ...errors import Ics209Error
from ...form.findings import plural
from ...form.keys import quote_key
from ...form.report import Report
from ...resource_lists import ListChoice, Outcome, ResourceList
from ...resource_lists.reading import Answers, Recall
from ...store.code_pages import encoding_doubt
from ...store.files import MAX_BYTES, decode, read_bytes
from ...store.list_choices import Headings, ListChoices
from ..workspace import Workspace

_AROUND_A_CELL = len(" = , ")  # what a draft holds for a cell, besides its kind and its figures


class ListImport:
    def __init__(
        self, workspace: Workspace, read: Callable[[Answers, Recall], ResourceList], *, is_file: bool, doubt: str = ""
    ) -> None:
        self.replaces = is_file  # a file replaces the table unless the user says not, and a paste merges into it
        self._is_file = is_file
        self.answers: dict[str, str] = {}  # those given this time, by topic
        self.uses_kept = True
        self._store = ListChoices(workspace.library.root)
        self._read = read
        self._doubt = doubt
        self._kept: dict[Headings, Answers] = {}
        self._damage: dict[Headings, str] = {}
        self.found = self._read_now()

    @classmethod
    def of_file(cls, workspace: Workspace, path: Path, report: Report) -> ListImport:
        data = read_bytes(path)
        if resource_lists.is_workbook(data):
            sheets, doubt = resource_lists.sheets_of_workbook(data), ""
        else:
            sheets, doubt = [resource_lists.sheet_of_text(decode(data))], encoding_doubt(data)
        return cls(workspace, partial(resource_lists.read_sheets, sheets, report), is_file=True, doubt=doubt)

    @classmethod
    def of_paste(cls, workspace: Workspace, text: str, report: Report, key: str) -> ListImport:
        return cls(workspace, partial(resource_lists.read_pasted, text, report, key), is_file=False)

    def _recall(self, headings: Headings) -> Answers:
        if headings not in self._kept:
            try:
                self._kept[headings] = self._store.recall(headings) if self.uses_kept else {}
            except Ics209Error as error:
                self._kept[headings] = {}
                self._damage[headings] = f"The kept choices cannot be read, and are not used. {error}"
        return self._kept[headings]

    def _read_now(self) -> ResourceList:
        found = self._read(self.answers, self._recall)
        found.warnings += filter(None, [self._doubt, self._damage.get(found.headings)])
        if _bytes_in_a_draft(found) > MAX_BYTES:
            raise Ics209Error("That table would make the draft over 2 MB, which is the limit. Nothing was changed.")
        if not found.problem:
            is_said = resource_lists.OTHERS_TOPIC in self.answers
            self.replaces = self._is_file and not resource_lists.keeps_other_agencies(found, is_said_today=is_said)
            if not self.replaces and (self._is_file or not found.is_verbatim):
                resource_lists.settle_unlisted_cells(found, is_file=self._is_file)
        if self.replaces and not found.agencies and not found.problem:
            reasons = found.rows_account(found.uncounted)[-2:]
            found.problem = " ".join(["No row of the list counts, so the table is left alone.", *reasons])
        return found

    def answer(self, answers: Answers) -> None:
        """Reads the list again. Answers that take it past a limit are refused, and not taken."""
        before = self.answers
        self.answers = {**before, **answers}
        try:
            self.found = self._read_now()
        except Ics209Error:
            self.answers = before
            raise

    def without_kept(self) -> None:
        """Reads the list as if no choices were kept. `keep` then replaces them."""
        self.uses_kept = False
        self._kept.clear()
        self._damage.clear()
        self.found = self._read_now()

    def is_kept(self, choice: ListChoice) -> bool:
        """Whether its answer is from an earlier day."""
        return self.found.is_answered(choice) and choice.topic not in self.answers

    @property
    def removes_others(self) -> bool:
        """Whether the table has agencies that the file lacks, and would lose them."""
        return self.replaces and resource_lists.OTHERS_TOPIC in self.found.choices

    def outcome(self) -> Outcome:
        """As of now, since someone else may have typed meanwhile."""
        work_out = resource_lists.replaced if self.replaces else resource_lists.merged
        return work_out(self.found.report, self.found)

    def keep(self, *, all_seen: bool = False) -> str:
        """Keeps the answers for the next list with these headings. Gives a sentence on that, if there were any new.

        With `all_seen`, the user has been shown every meaning, even that of a column which is still empty.
        """
        found = self.found
        if not found.headings:
            return ""
        kept = self._kept.get(found.headings, {})
        answers = {**(found.unused_columns if all_seen else {}), **kept, **found.lasting_answers()}
        try:
            if answers != kept:
                self._store.keep(found.headings, answers)
                return "The choices are kept for these headings."
            if not self.uses_kept or found.headings in self._damage:
                self._store.forget(found.headings)
        except Ics209Error as error:
            return f"The choices could not be kept. {error}"
        return ""


def _bytes_in_a_draft(found: ResourceList) -> int:
    """The least that its cells would take, so that a table too large is refused before it is built."""
    lengths = {key: len(quote_key(name)) + _AROUND_A_CELL for key, name in found.kinds.items()}
    return sum(lengths.get(kind, 0) + len(text) + 2 * ("/" in text) for (_, kind), text in found.cells.items() if text)


def counts(found: ResourceList) -> str:
    """Such as "2 of 3 rows count: 2 resources, 6 people"."""
    resources, people, is_partial = found.totals()
    rows = plural(len(found.counted) + len(found.uncounted), "row")
    spelled = f"{'at least ' if is_partial else ''}{people:,} {'person' if people == 1 else 'people'}"
    verb = "counts" if len(found.counted) == 1 else "count"
    return f"{len(found.counted):,} of {rows} {verb}: {plural(resources, 'resource')}, {spelled}"
