"""One user at one data folder: opening reports, and starting new ones."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..checks.rules import Circumstances, check
from ..errors import Ics209Error
from ..form.editions import EDITIONS, FEMA
from ..form.findings import Finding
from ..form.holding import released
from ..form.identity import incident_id, new_incident_id
from ..form.report import Report
from ..form.rhythm import end_after
from ..form.rolling import next_report, revision_of
from ..store.draft_file import DraftFile, load
from ..store.files import write_atomic, writing
from ..store.incidents.incident import Incident
from ..store.incidents.index import Progress, no_progress
from ..store.incidents.library import Library, Located, previous_of
from ..store.incidents.names import Filed
from ..store.incidents.seals import alteration
from ..store.locks import locked
from ..store.rewriting.rewriter import Rewriter
from ..store.settings import Settings
from ..values.zones import ZONE
from .clashes.advice import clash_news, clash_warnings, how_to_correct
from .comparing import open_corrections, revised_by


class Opened(NamedTuple):
    located: Located
    file: DraftFile
    news: tuple[str, ...] = ()  # what the user should know of how it was filed
    marked: Report | None = None  # a received report, with the blocks that were marked sensitive here

    @classmethod
    def at(cls, located: Located) -> Opened:
        file = load(located.path)
        if located.incident and file.report.received:
            return cls(located, file, marked=located.incident.marks().applied_to(file.report))
        return cls(located, file)

    @classmethod
    def of(cls, filed: Filed, incident: Incident) -> Opened:
        return cls.at(Located.of(filed, incident))

    @property
    def report(self) -> Report:
        return self.marked or self.file.report

    @property
    def alteration(self) -> str:
        return alteration(self.located.path, self.file)

    @property
    def clash(self) -> str:
        """That other reports have its number, and nobody has chosen; "" if not so."""
        incident = self.located.incident
        if incident is None or not self.report.submitted:
            return ""
        standing = incident.standing(self.report.sequence)
        return clash_news(incident, standing) if standing.is_open_clash else ""


class Workspace:
    def __init__(
        self,
        root: Path,
        *,
        kiosk: bool = False,
        clock: Callable[[], datetime] | None = None,
        progress: Progress = no_progress,
    ) -> None:
        self.library = Library(root, kiosk=kiosk)
        self.library.index.schedule = lambda: self.settings.schedule()
        self.now = clock or (lambda: datetime.now(UTC))
        self.typist_given = ""  # the answer, where it was asked who is typing
        self.is_demo = False  # it has the user's own settings, yet must never send, fetch or listen
        self.show_progress(progress)

    def twin(self) -> Workspace:
        """The same desk, for another thread."""
        twin = Workspace(self.library.root, kiosk=self.library.kiosk, clock=self.now)
        twin.settings = self.settings
        twin.is_demo = self.is_demo
        return twin

    def time_of(self, moment: float) -> str:
        """By the clock of this post."""
        from ..figures.wording import spell_time

        zone = ZONE.read(self.settings.proposed_zone()).value
        return spell_time(datetime.fromtimestamp(moment).astimezone(zone), this_year=self.now().year)

    def show_progress(self, progress: Progress = no_progress) -> None:
        """Who is told how far long work has come. A screen has nobody told, since it has the terminal."""
        self.progress = progress
        self.library.index.progress = progress

    @cached_property
    def settings(self) -> Settings:
        return Settings(self.library)

    @property
    def is_shared_account(self) -> bool:
        return self.settings["shared_account"] == "on"

    def typist(self) -> str:
        """Who is typing; "" if that is not known. On a shared account, the name in the settings may be anyone's."""
        return self.typist_given or ("" if self.is_shared_account else self.settings["preparer"])

    # Opening

    def open(self, reference: str, *, submitted: bool = False) -> Opened:
        return Opened.at(self.library.locate(reference, submitted=submitted))

    def latest(self, incident: Incident) -> Opened:
        last = incident.last()
        if last is None:
            raise Ics209Error("This incident has no submitted report yet.")
        return Opened.of(last, incident)

    def own_incident(self, report: Report, located: Located) -> Incident | None:
        """The incident that the report says it belongs to. A loose draft says none."""
        if located.incident:
            return located.incident
        return self.library.incident(incident_id(report)) if report.record.id else None

    def home_if_clear(self, report: Report, located: Located) -> Incident | None:
        try:
            return self.library.home_of(report, located)
        except Ics209Error:  # it fits several, which is just what the check on names will say
            return None

    # Checking

    def previous(self, report: Report, located: Located) -> Report | None:
        return self._previous_in(self.home_if_clear(report, located), report, located)

    def _previous_in(self, home: Incident | None, report: Report, located: Located) -> Report | None:
        """A draft with no id follows the last report of the incident that it would be filed under, if it is later."""
        last = previous_of(report, home)
        if last is None or self.own_incident(report, located):
            return last
        last_end = last.value("incident.period_to")
        end = report.value("incident.period_to")
        return last if last_end and end and last_end < end else None

    def findings(self, opened: Opened, previous: Report | None = None, *, by_radio: bool = False) -> list[Finding]:
        report = opened.report
        home = self.home_if_clear(report, opened.located)
        found = []
        if previous and previous.record.unverified:
            found.append(_on_the_record("warning", "Not compared with the previous report, which is UNVERIFIED."))
            previous = None
        else:
            try:
                previous = previous or self._previous_in(home, report, opened.located)
            except Ics209Error as error:
                found.append(_on_the_record("warning", f"Not compared with the previous report. {error}"))
        if report.record.unverified:
            found.append(_on_the_record("warning", "UNVERIFIED: it failed its check code. Ask for it again."))
        if altered := opened.alteration:
            message = f"{altered}. Restore it from a backup."
            found.append(Finding(block=None, field="record.seal", level="error", message=message))
        found += clash_warnings(report, home)
        neighbours = self.library.neighbours(home, report)
        circumstances = self.circumstances(report, home)
        return found + check(report, previous, neighbours=neighbours, by_radio=by_radio, circumstances=circumstances)

    def circumstances(self, report: Report, incident: Incident | None) -> Circumstances:
        """What the incident's history adds to the checks on a report. One that cannot be read adds nothing."""
        revised = None
        corrections = []
        with suppress(Ics209Error):
            corrections = open_corrections(report, incident)
        if report.submitted or report.received:
            return Circumstances(corrections=corrections)
        with suppress(Ics209Error):
            revised = revised_by(report, incident)
        return Circumstances(revised, corrections, self.now())

    # Starting drafts

    def _with_preparer(self, report: Report) -> Report:
        if self.is_shared_account:  # the form asks
            return report
        report["routing.prepared_by"] = name = self.typist()
        if name == self.settings["preparer"]:  # a position goes only with its own person
            report["routing.prepared_position"] = self.settings["position"]
        return report

    def blank(self, edition: str | None = None) -> Report:
        chosen = EDITIONS[edition or self.settings["edition"] or FEMA.name]
        report = Report({"edition": chosen.name, "incident.zone": self.settings.proposed_zone()})
        report["incident.version"] = "initial"
        report["incident.report_number"] = "1"
        report.sensitive = chosen.numbers(chosen.starts_sensitive)
        report["routing.sent_to"] = self.settings["recipient"]
        return self._with_preparer(report)

    def new_incident(self, edition: str | None = None) -> tuple[Located, Report]:
        """Nothing is written until something is typed."""
        incident = self.library.incident(new_incident_id())
        report = self.blank(edition)
        report.record.id = incident.id
        report.record.sequence = 1
        return Located.draft_of(incident), report

    def following(self, last: Report, incident: Incident | None = None) -> Report:
        if last.record.unverified:  # its damage would go on, under a check code that is right
            raise Ics209Error(
                f"Report {last.sequence} is UNVERIFIED, so no report can be started from it. Ask for it again."
            )
        schedule = self.settings.schedule()
        due = incident.next_period_end(last, schedule) if incident else end_after(last, [], schedule)
        return self._with_preparer(next_report(last, schedule.usual_period, due))

    def start_next(self, opened: Opened) -> Located:
        home = self.library.home_of(opened.report, opened.located)
        draft = self.following(opened.report, home)
        incident = home or self.library.incident(new_incident_id())
        draft.record.id = incident.id
        if last := incident.before():
            draft.record.sequence = last.sequence + 1
        incident.start_draft(draft)
        return Located.draft_of(incident)

    def start_revision(self, opened: Opened, *, release: bool = False) -> Located:
        """With `release`, the revision has in it all that the report held.

        If the incident's draft is another try at that very report, it becomes the revision.
        """
        incident = opened.located.incident
        report = opened.report
        if incident is None or not report.submitted or report.received:
            advice = how_to_correct(report, self.own_incident(report, opened.located))
            raise Ics209Error(f"Only a report submitted from this data folder can be revised here. {advice}".strip())
        if release:
            incident.start_draft(_release(incident, report))
        elif not self._revise_late_draft(incident, sequence=report.sequence):
            incident.start_draft(_next_revision(incident, report))
        return Located.draft_of(incident)

    def _revise_late_draft(self, incident: Incident, *, sequence: int | None = None) -> int | None:
        """A draft of a report that has been submitted meanwhile can only be a correction. Gives its sequence."""
        with writing(incident.folder), locked(incident.folder):
            if not incident.has_draft():
                return None
            file = load(incident.draft_path)
            draft = file.report
            if not incident.has_submitted(draft) or sequence not in (None, draft.sequence):
                return None
            revised = _next_revision(incident, draft)
            revised.record.conflicts = draft.record.conflicts
            write_atomic(incident.draft_path, Rewriter().rewrite(file, revised))
            return draft.sequence

    def bring_back(self, incident: Incident, discarded: Path | None = None) -> str:
        """Says what was done."""
        incident.bring_back(discarded)
        if sequence := self._revise_late_draft(incident):
            return f"The draft is back, as a revision: report {sequence} has been submitted meanwhile."
        return "The draft is back."


def _on_the_record(level: str, message: str) -> Finding:
    return Finding(block=None, field="record", level=level, message=message)


def _release(incident: Incident, report: Report) -> Report:
    if not report.is_holding:
        raise Ics209Error(f"Report {report.sequence} holds nothing back, so there is nothing to release.")
    return released(_next_revision(incident, report))


def _next_revision(incident: Incident, report: Report) -> Report:
    """Each post numbers its own revisions, so that a third post does not take ours for a correction of another's."""
    draft = revision_of(report)
    ours = [filed.revision for filed in incident.copies_of(report.sequence) if not filed.received]
    draft.record.revision = max(ours, default=report.revision) + 1
    if draft.record.id not in incident.parts:  # else it keeps the id that the report went out under
        draft.record.id = incident.id
    return draft
