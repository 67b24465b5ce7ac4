"""A draft being edited: every change is saved, can be undone, and is checked."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...checks.corrections import basis_for
from ...checks.held import deaths_are_cleared
from ...checks.offers import lowered_totals, right_totals
from ...checks.questions import Answer, Question
from ...checks.rules import Circumstances, Neighbour, check, questions
from ...editing import approval
from ...editing.merging import changed_keys, exists, merge_lists
from ...errors import Ics209Error
from ...form.conflicts import conflict_list, conflicts
from ...form.findings import Finding
from ...form.keys import MAX_ROWS, ROW_NAMES, new_row_id, rows_in
from ...form.record import CONFLICTS
from ...form.report import LISTS, Report
from ...store.bookmarks import Bookmark
from ...store.code_pages import encoding_doubt
from ...store.draft_file import DraftFile, dump, read_draft
from ...store.files import make_data_folder, write_atomic, writing
from ...store.incidents.library import Located, is_draft_of
from ...store.locks import user_name
from ...store.settings import personal_folder
from ...store.shared_draft import SharedDraft
from ..clashes.advice import what_to_do_instead
from ..workspace import Opened, Workspace

_MAX_UNDO = 1000
_OTHER_DISKS = (Path("/var/tmp"), Path("/dev/shm"))


@dataclass
class _Step:
    key: str  # where the cursor goes when it is undone
    group: object  # later changes of the same group join this step
    before: dict[str, str] = field(default_factory=dict)
    after: dict[str, str] = field(default_factory=dict)


def _editor_name(workspace: Workspace) -> str:
    """What others who have the draft open are told."""
    if typist := workspace.typist():
        return f"{typist} ({user_name()})"
    return user_name()


class Editing:
    def __init__(self, workspace: Workspace, located: Located, blank: Report | None = None) -> None:
        self.workspace = workspace
        library = workspace.library
        if blank and located.incident:
            with suppress(OSError):  # the first save will say so, and keep the work
                make_data_folder(library.root)
        self.draft = SharedDraft(located.path, blank, _editor_name(workspace))
        self.report = self.draft.report
        is_in_archive = located.incident and not is_draft_of(located)
        if self.report.submitted or self.report.received or is_in_archive:
            advice = what_to_do_instead(self.report, workspace.own_incident(self.report, located))
            raise Ics209Error(f"That report is filed, and is never changed. {advice}".strip())
        self.incident = workspace.own_incident(self.report, located)
        if located.incident:
            self.draft.late_typing_path = located.incident.discard_path
        self.draft.notice = encoding_doubt(self.draft.data)  # the first save would make the wrong letters stay
        self.previous: Report | None = None
        try:
            self.previous = workspace.previous(self.report, located)
        except Ics209Error as error:
            self.draft.notice = f"Not compared with the previous report. {error}"
        which_report = f"{self.report.record.sequence or ''}.{self.report.revision}"
        self.bookmark = Bookmark(personal_folder(library), located.path, which_report)
        self.draft.after_sync = self.bookmark.save
        self.blank_row_ids = {table: new_row_id() for table in ROW_NAMES}  # the blank last row, until it is typed in
        self._undo: list[_Step] = []
        self._redo: list[_Step] = []
        self._findings: list[Finding] | None = None
        self._questions: list[Question] = []
        self._offers: list[Question] = []

    @classmethod
    def of_path(cls, workspace: Workspace, path: Path, edition: str | None = None) -> Editing:
        """Starts a draft in a file of the user's choosing."""
        with writing(path):
            write_atomic(path, dump(workspace.blank(edition)))
        return cls(workspace, Located(path, None))

    @property
    def located(self) -> Located:
        return Located(self.draft.path, self.workspace.library.holding(self.draft.path))

    def saved(self) -> Opened:
        """The draft as it is on disk, after saving it now."""
        if not self.draft.flush():
            raise Ics209Error(f"The draft cannot be saved: {self.draft.save_error}.")
        if not self.draft.exists:
            raise Ics209Error("Nothing has been typed yet.")
        on_disk = read_draft(self.draft.data, self.draft.path)
        return Opened(self.located, DraftFile(self.draft.data, on_disk))

    @cached_property
    def _neighbours(self) -> list[Neighbour]:
        """The other incidents, whose names and numbers this one should not repeat."""
        try:
            home = self.incident or self.workspace.home_if_clear(self.report, self.located)
            return self.workspace.library.neighbours(home, self.report)
        except Ics209Error:
            return []

    @property
    def findings(self) -> list[Finding]:
        """As of the last `recheck`, so that a half-typed field is not judged."""
        return self.check_now()

    def check_now(self) -> list[Finding]:
        """Does the work that `recheck` puts off until the findings are wanted."""
        if self._findings is None:
            report = self.report
            circumstances = self.circumstances
            self._findings = check(report, self.previous, neighbours=self._neighbours, circumstances=circumstances)
            self._questions = questions(report, self.previous, circumstances)
            self._offers = []
            if self.previous:
                basis = basis_for(report, self.previous, circumstances.corrections)
                self._questions += lowered_totals(report, basis)
                faulted = {finding.key for finding in self._findings}
                self._offers += [offer for offer in right_totals(report, basis) if offer.key in faulted]
        return self._findings

    @cached_property
    def _history(self) -> Circumstances:
        return self.workspace.circumstances(self.report, self.incident)

    @property
    def circumstances(self) -> Circumstances:
        return self._history._replace(now=self.workspace.now())

    def basis(self, key: str, *, was: str) -> Report | None:
        """The report that a count adds to, which was `was` until just now: the previous one, as far as corrected."""
        if self.previous is None or not self._history.corrections:
            return self.previous
        before = self.report.copy()
        before[key] = was
        return basis_for(before, self.previous, self._history.corrections)

    @property
    def questions(self) -> list[Question]:
        """What wants an answer before the draft is submitted, as of the last `recheck`."""
        self.check_now()
        return self._questions

    def questions_of_deaths(self) -> list[Question]:
        """Whether the new deaths are cleared, for each table that has some that are neither cleared nor held."""
        if self.report.taken_down:
            return []
        return list(deaths_are_cleared(self.report, self.previous, self._history.revised))

    def question_on(self, key: str) -> Question | None:
        """The first question about that field, or else a change that is offered for it."""
        return next((question for question in [*self.questions, *self._offers] if question.key == key), None)

    def question_behind(self, finding: Finding) -> Question | None:
        """What one key can do about a finding."""
        asked = (question for question in self.questions if question.finding(self.report) == finding)
        offered = (offer for offer in self._offers if offer.key == finding.key)
        return next(asked, None) or next(offered, None)

    def answer(self, answer: Answer, key: str) -> None:
        """Makes the change that the answer stands for, as one step to undo."""
        draft = answer.apply(self.report.copy())
        if answer.keeps_signature and approval.standing(self.report) == approval.SIGNED:
            approval.stamp(draft)
        if set(draft.record.cleared) - set(self.report.record.cleared):
            draft.record.cleared_by = self.typist_or_preparer()
        self.become(draft, key)

    def become(self, draft: Report, key: str, group: object = None) -> None:
        """Takes on all the values of a changed copy."""
        self.change({changed: draft[changed] for changed in changed_keys(self.report, draft)}, key, group)
        self.recheck()

    def typist_or_preparer(self) -> str:
        """Who is typing, as well as can be told without asking."""
        return self.workspace.typist() or self.report.spelled("routing.prepared_by") or user_name()

    def recheck(self) -> None:
        self._findings = None

    def change(self, changes: dict[str, str], key: str, group: object = None) -> None:
        """Changes that share a `group` are undone together. Text in a row that is not there yet adds the row."""
        changes = self._with_new_rows(changes)
        changes = {changed: text for changed, text in changes.items() if text != self.report[changed]}
        if not changes:
            return
        if not self._undo or group is None or self._undo[-1].group != group:
            self._undo = [*self._undo[-_MAX_UNDO:], _Step(key, group)]
        self._redo.clear()
        step = self._undo[-1]
        for changed, text in changes.items():
            step.before.setdefault(changed, self.report[changed])
            step.after[changed] = text
            self.report[changed] = text
        self._renew_spares()

    def _with_new_rows(self, changes: dict[str, str]) -> dict[str, str]:
        """Those changes, and one to the order of each table that they add a row to."""
        rows_typed_in = []
        for key, text in changes.items():
            if text:
                rows_typed_in += rows_in(key)
        changes = dict(changes)
        for table, row in dict.fromkeys(rows_typed_in):
            order = changes.get(table, self.report[table]).split()
            if row in order:
                continue
            if len(order) >= MAX_ROWS[table]:
                raise Ics209Error(f"That would be more than {MAX_ROWS[table]:,} entries, which is the limit.")
            changes[table] = "\n".join([*order, row])
        return changes

    def _renew_spares(self) -> None:
        """Once a table's blank last row has been typed in, it needs another."""
        for table, row in self.blank_row_ids.items():
            if row in self.report.items(table):
                self.blank_row_ids[table] = new_row_id()

    def _revert(self, source: list[_Step], target: list[_Step]) -> str | None:
        """Takes back the last step of `source`, and adds its opposite to `target`."""
        if not source:
            return None
        step = source.pop()
        for key, text in step.before.items():  # what someone else has changed since is left alone
            if key in LISTS:
                self.report[key] = merge_lists(step.after[key], text, self.report[key])
            elif self.report[key] == step.after[key]:
                self.report[key] = text
        target.append(_Step(step.key, group=object(), before=step.after, after=step.before))
        self._renew_spares()
        self.recheck()
        return step.key

    def undo(self) -> str | None:
        """The key of what was undone; None if there was nothing."""
        return self._revert(self._undo, self._redo)

    def redo(self) -> str | None:
        return self._revert(self._redo, self._undo)

    def without_row(self, table: str, row: str) -> dict[str, str]:
        """The changes that delete a row."""
        changes = dict.fromkeys(self.report.row_keys(table, row), "")
        still_disputed = [(key, value) for key, value in conflicts(self.report) if key not in changes]
        changes[table] = "\n".join(other for other in self.report.items(table) if other != row)
        changes[CONFLICTS] = conflict_list(still_disputed)
        return changes

    def other_values(self, key: str) -> list[str]:
        """What others typed in that field at the same time."""
        return [value for disputed, value in conflicts(self.report) if disputed == key]

    def with_other_values(self, key: str, values: list[str]) -> dict[str, str]:
        """The change that leaves these as the field's other values."""
        pairs = []
        for disputed, value in conflicts(self.report):
            if disputed != key and exists(self.report, disputed):
                pairs.append((disputed, value))
        pairs += [(key, value) for value in values]
        return {CONFLICTS: conflict_list(pairs)}

    def close(self) -> None:
        self.draft.close()

    def rescue_paths(self) -> list[Path]:
        """Other places for the draft, in the hope that one is on another disk."""
        import tempfile

        name = f"ics209-rescued-{time.strftime('%Y%m%d-%H%M%S')}-{time.time_ns() % 1000:03}.toml"
        folders = [personal_folder(self.workspace.library)]
        with suppress(OSError):
            folders.append(Path(tempfile.gettempdir()))
        folders += [folder for folder in _OTHER_DISKS if folder.is_dir()]
        return [folder / name for folder in folders]

    def save_somewhere(self) -> str | None:
        """Saves, in another place if need be. Says where if that is news; None if no disk would take it."""
        if self.draft.flush() or not self.draft.unsaved:
            self.bookmark.save()
            return ""
        cause = self.draft.save_error
        home = self.draft.path
        for path in self.rescue_paths():
            with suppress(OSError, Ics209Error):
                self.draft.move_to(path)
                return f"{home} could not be saved: {cause}. Your work is in {path}"
        return None
