"""Submitting: freezing a draft as its incident's next official report."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..checks.rules import check
from ..errors import Refused
from ..form.findings import Finding, plural
from ..form.identity import fingerprint, new_incident_id
from ..form.report import Report
from ..form.rolling import fatalities_to_clear, new_fatalities
from ..reports.outgoing import prepare
from ..reports.wire import text
from ..store.draft_file import load
from ..store.files import make_data_folder, read_bytes, remove_file, writing
from ..store.incidents.incident import Incident
from ..store.incidents.library import Library, Located, is_draft_of, previous_of, sequence_for
from ..store.incidents.likeness import Likeness
from ..store.locks import locked
from ..values.times import moment_reading
from .clashes.advice import clash_warnings, how_to_correct, revise_advice
from .comparing import revised_by
from .placing import Placer
from .workspace import Opened, Workspace

_PERIOD = ("incident.period_from", "incident.period_to")


class Consent(NamedTuple):
    """The answers to what submitting asks."""

    warnings: bool = False
    incomplete: bool = False
    fatalities: bool = False
    signature: str = ""
    clash: bool = False  # with another post's report of its number, which is otherwise one of the warnings


def _listed(findings: list[Finding], advice: str) -> list[str]:
    if not findings:
        return []
    return [advice, *(f"  {finding.message}" for finding in findings)]


class Obstacles(NamedTuple):
    errors: list[Finding]  # must be mended
    blanks: list[Finding]  # may be left, if the report is marked incomplete
    warnings: list[Finding]
    fatalities: bool

    @classmethod
    def of(
        cls, report: Report, previous: Report | None, findings: list[Finding], *, revised: Report | None = None
    ) -> Obstacles:
        errors = [finding for finding in findings if finding.is_error]
        return cls(
            errors=[finding for finding in errors if not finding.is_blank],
            blanks=[finding for finding in errors if finding.is_blank],
            warnings=[finding for finding in findings if not finding.is_error],
            fatalities=fatalities_to_clear(report, previous, revised),
        )

    def refusal(self, consent: Consent) -> list[str]:
        """The lines that say what still stands in the way; none if nothing does."""
        lines = _listed(self.errors, f"Mend {plural(len(self.errors), 'error')}:")
        if not consent.incomplete:
            lines += _listed(self.blanks, "Fill these in, or pass --incomplete:")
        if not consent.warnings:
            lines += _listed(self.warnings, "Look at these, then pass --accept-warnings:")
        if self.fatalities and not consent.fatalities:
            lines.append(
                "There are new fatalities. Once the commander clears their release, pass --fatalities-cleared."
            )
        return lines


def submit(workspace: Workspace, opened: Opened, consent: Consent) -> Opened:
    library = workspace.library
    draft = opened.report
    if draft.submitted or draft.received:
        advice = how_to_correct(draft, workspace.own_incident(draft, opened.located))
        raise Refused(f"That report is already filed. {advice}")
    with writing(library.root):
        make_data_folder(library.root)
        with locked(library.root):  # or two loose drafts of a new incident would each start one
            incident, news = _home(workspace, opened)
            is_first = not incident.filed()
            report = _freeze(workspace, opened, incident, consent)
            path = _file(library, opened, report)
            if is_first:
                with suppress(OSError):  # the report is filed, and the user can still join them
                    news += Placer(library).adopt(incident.id, report, Likeness.of(report))
    return Opened(Located(path, incident), load(path), news=tuple(news))


def _home(workspace: Workspace, opened: Opened) -> tuple[Incident, list[str]]:
    """The incident to file it under, and what to say about that."""
    library = workspace.library
    if incident := workspace.own_incident(opened.report, opened.located):
        return incident, []
    if match := library.match_of(opened.report):
        row = match.row
        news = f'The draft has no id, so it joined "{row.name}" (incident {row.id}) by its {match.by}.'
        return library.incident(row.id), [news]
    return library.incident(new_incident_id()), []


def what_was_filed(filed: Opened) -> str:
    report = filed.report
    facts = [f"Submitted as report {report.sequence}"]
    if report.revision:
        facts.append(f"revision {report.revision}")
    if report.record.incomplete:
        facts.append("incomplete")
    sentences = [", ".join(facts) + ".", *filed.news]
    if clash := filed.clash:
        sentences.append(clash)
    last = filed.located.incident.before() if filed.located.incident else None
    if last and last.sequence > report.sequence:
        sentences.append("Later reports are not changed: check their totals.")
    return " ".join(sentences)


def _freeze(workspace: Workspace, opened: Opened, incident: Incident, consent: Consent) -> Report:
    """The report as it will be filed. Raises Refused if it may not be."""
    draft = opened.report
    if filed := incident.filed_from(opened.file.data):
        raise Refused(f"This draft has been submitted already, as report {filed.sequence}.")
    report = draft.tidied()
    _refuse_what_is_filed(report, incident)
    previous = previous_of(draft, incident)
    findings = check(draft, previous, neighbours=workspace.library.neighbours(incident))
    if not consent.clash:
        findings = clash_warnings(draft, incident) + findings
    obstacles = Obstacles.of(draft, previous, findings, revised=revised_by(draft, incident))
    if refusal := obstacles.refusal(consent):
        raise Refused("\n".join(["Not submitted.", *refusal]))

    now = moment_reading(workspace.now().astimezone(report.context.zone)).stored
    report["routing.submitted_at"] = report["routing.submitted_at"] or now
    report["routing.prepared_at"] = report["routing.prepared_at"] or report["routing.submitted_at"]
    report["routing.signature"] = consent.signature.strip() or report["routing.signature"]
    record = report.record
    keeps_its_id = draft.revision and record.id in incident.parts  # the one that the first went out under
    if not keeps_its_id:
        record.id = incident.id
    record.sequence = sequence_for(draft, incident)
    record.revision = draft.revision
    record.submitted = True
    record.incomplete = bool(obstacles.blanks)
    record.missing = {finding.block for finding in obstacles.blanks if finding.block}
    record.withheld = report.withheld
    record.fatalities_cleared = new_fatalities(draft, previous)
    record.typed_totals = []
    record.source = fingerprint(opened.file.data)
    return report


def _refuse_what_is_filed(draft: Report, incident: Incident) -> None:
    """Only our own reports stand in a draft's way. Another post's makes a clash."""
    sequence = draft.record.sequence
    if draft.record.unverified:
        raise Refused("This is an UNVERIFIED copy, which cannot be submitted. Ask for the report again.")
    ours = incident.own_copy(draft.sequence)
    if draft.revision:
        if not incident.copies_of(draft.sequence):
            raise Refused(f"This revises report {draft.sequence}, which is not in this data folder.")
        if ours and incident.has_submitted(draft):
            filed_already = f"Revision {draft.revision} of report {draft.sequence} is filed already."
            raise Refused(f"{filed_already} {revise_advice(incident, ours)}")
    elif ours and sequence:
        filed = incident.load(ours)
        if all(filed[key] == draft[key] for key in _PERIOD):
            raise Refused(f"Report {sequence} is filed already. {revise_advice(incident, ours)}")


def _file(library: Library, opened: Opened, report: Report) -> Path:
    home = Incident(library.folder(report.record.id))
    text_record = text.write(prepare(report))
    if not is_draft_of(opened.located):
        return home.file(report, text=text_record, source=opened.file)
    draft_path = opened.located.path
    with locked(draft_path.parent):
        if not draft_path.exists() or read_bytes(draft_path) != opened.file.data:
            raise Refused("Someone has just changed the draft. Look it over, and submit it again.")
        path = home.file(report, text=text_record, source=opened.file)
        with suppress(OSError):  # left behind, it is known for spent
            remove_file(draft_path)
    return path
