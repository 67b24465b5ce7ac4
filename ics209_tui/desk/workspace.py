"""One user at one data folder: opening reports, and starting new ones."""

from __future__ import annotations

from collections.abc import Callable
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..checks.rules import check
from ..editing.rolling import next_report, revision_of
from ..errors import Ics209Error
from ..form.editions import EDITIONS
from ..form.findings import Finding
from ..form.identity import incident_id, new_incident_id
from ..form.report import Report
from ..store.draft_file import DraftFile, Rewriter, load
from ..store.files import write_atomic, writing
from ..store.incidents import Incident, alteration
from ..store.library import Library, Located, previous_of
from ..store.locks import locked
from ..store.settings import Settings


class Opened(NamedTuple):
    located: Located
    file: DraftFile

    @property
    def report(self) -> Report:
        return self.file.report

    @property
    def alteration(self) -> str:
        return alteration(self.located.path, self.file)


class Workspace:
    def __init__(self, root: Path, *, kiosk: bool = False, clock: Callable[[], datetime] | None = None) -> None:
        self.library = Library(root, kiosk=kiosk)
        self.library.index.usual_period = lambda: self.settings.usual_period()
        self.now = clock or (lambda: datetime.now(UTC))

    @cached_property
    def settings(self) -> Settings:
        return Settings(self.library)

    def open(self, reference: str, *, submitted: bool = False) -> Opened:
        located = self.library.locate(reference, submitted=submitted)
        return Opened(located, load(located.path))

    def latest(self, incident: Incident) -> Opened:
        last = incident.last()
        if last is None:
            raise Ics209Error("This incident has no submitted report yet.")
        return Opened(Located(incident.folder / last.name, incident), load(incident.folder / last.name))

    def own_incident(self, report: Report, located: Located) -> Incident | None:
        """The incident that the report says it belongs to. A loose draft says none."""
        return located.incident or (self.library.incident(incident_id(report)) if report.record.id else None)

    def previous(self, report: Report, located: Located) -> Report | None:
        return self._previous_in(self.home_if_clear(report, located), report, located)

    def _previous_in(self, home: Incident | None, report: Report, located: Located) -> Report | None:
        """A draft with no id follows the last report of the incident that it would be filed under, if it is later."""
        last = previous_of(report, home)
        if self.own_incident(report, located):
            return last
        ends = [one.value("incident.period_to") for one in (last, report) if one]
        return last if last and all(ends) and ends[0] < ends[1] else None

    def home_if_clear(self, report: Report, located: Located) -> Incident | None:
        try:
            return self.library.home_of(report, located)
        except Ics209Error:  # it fits several, which is just what the check on names will say
            return None

    def findings(self, opened: Opened, previous: Report | None = None, *, by_radio: bool = False) -> list[Finding]:
        report, located = opened.report, opened.located
        home = self.home_if_clear(report, located)
        found = []
        try:
            previous = previous or self._previous_in(home, report, located)
        except Ics209Error as error:
            found.append(Finding(None, "record", "warning", f"Not compared with the previous report. {error}"))
        if altered := opened.alteration:
            found.append(Finding(None, "record.seal", "error", f"{altered}. Restore it from a backup."))
        return found + check(report, previous, neighbours=self.library.neighbours(home), by_radio=by_radio)

    def _with_preparer(self, report: Report) -> Report:
        report["routing.prepared_by"] = self.settings["preparer"]
        report["routing.prepared_position"] = self.settings["position"]
        return report

    def blank(self, edition: str | None = None) -> Report:
        chosen = EDITIONS[edition or self.settings["edition"] or "fema"]
        report = Report({"edition": chosen.name, "incident.zone": self.settings.proposed_zone()})
        report.sensitive = chosen.numbers(chosen.starts_sensitive)
        report["routing.sent_to"] = self.settings["recipient"]
        return self._with_preparer(report)

    def new_incident(self, edition: str | None = None) -> tuple[Located, Report]:
        """Nothing is written until something is typed."""
        report, incident = self.blank(edition), self.library.incident(new_incident_id())
        report.record.id = incident.id
        report.record.sequence = 1
        return Located.draft_of(incident), report

    def following(self, last: Report) -> Report:
        return self._with_preparer(next_report(last, self.settings.usual_period()))

    def start_next(self, opened: Opened) -> Located:
        incident = self.library.home_of(opened.report, opened.located) or self.library.incident(new_incident_id())
        draft = self.following(opened.report)
        draft.record.id = incident.id
        if last := incident.before():
            draft.record.sequence = last.sequence + 1
        incident.start_draft(draft)
        return Located.draft_of(incident)

    def start_revision(self, opened: Opened) -> Located:
        incident, report = opened.located.incident, opened.report
        if incident is None or not report.submitted or report.received:
            raise Ics209Error("Only a report submitted from this data folder can be revised here.")
        incident.start_draft(_next_revision(incident, report))
        return Located.draft_of(incident)

    def bring_back(self, incident: Incident, discarded: Path | None = None) -> str:
        """Says what was done. If that report has been submitted meanwhile, its draft can only be a correction."""
        incident.bring_back(discarded)
        file = load(incident.draft_path)
        draft = file.report
        if not incident.has_submitted(draft):
            return "The draft is back."
        revised = _next_revision(incident, draft)
        revised.record.conflicts = draft.record.conflicts
        with writing(incident.folder), locked(incident.folder):
            write_atomic(incident.draft_path, Rewriter().rewrite(file, revised))
        return f"The draft is back, as a revision: report {draft.sequence} has been submitted meanwhile."


def _next_revision(incident: Incident, report: Report) -> Report:
    draft = revision_of(report)
    revisions = [filed.revision for filed in incident.filed() if filed.sequence == report.sequence]
    draft.record.revision = max(revisions, default=report.revision) + 1
    return draft
