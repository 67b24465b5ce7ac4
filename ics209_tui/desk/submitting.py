"""Submitting: freezing a draft as its incident's next official report."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ..checks.rules import check
from ..editing.rolling import new_fatalities
from ..errors import Refused
from ..form.findings import Finding, plural
from ..form.identity import fingerprint, new_incident_id
from ..form.report import Report
from ..reports.outgoing import prepare
from ..reports.wire import text
from ..store.draft_file import load
from ..store.files import make_data_folder, read_bytes, writing
from ..store.incidents import Incident
from ..store.library import Located, is_draft_of, previous_of
from ..store.locks import locked
from ..values.times import moment_reading
from .workspace import Opened, Workspace


class Consent(NamedTuple):
    """The answers to what submitting asks."""

    warnings: bool = False
    incomplete: bool = False
    fatalities: bool = False
    signature: str = ""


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
    def of(cls, report: Report, previous: Report | None, findings: list[Finding]) -> Obstacles:
        errors = [finding for finding in findings if finding.is_error]
        return cls(
            errors=[finding for finding in errors if not finding.is_blank],
            blanks=[finding for finding in errors if finding.is_blank],
            warnings=[finding for finding in findings if not finding.is_error],
            fatalities=new_fatalities(report, previous),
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
    library, report = workspace.library, opened.report
    if report.submitted or report.received:
        raise Refused("That report is already filed. To correct it, use `ics209 revise`.")
    with writing(library.root):
        make_data_folder(library.root)
        with locked(library.root):  # or two loose drafts of a new incident would each start one
            incident = library.home_of(report, opened.located) or library.incident(new_incident_id())
            frozen = _freeze(workspace, opened, incident, consent)
            incident.create()
            with locked(incident.folder):
                return _file(opened, incident, frozen)


def what_was_filed(filed: Opened) -> str:
    report = filed.report
    facts = [f"Submitted as report {report.sequence}"]
    if report.revision:
        facts.append(f"revision {report.revision}")
    if report.record.incomplete:
        facts.append("incomplete")
    sentences = [", ".join(facts) + "."]
    incident = filed.located.incident
    if incident and any(other.sequence > report.sequence for other in incident.filed()):
        sentences.append("Later reports are not changed: check their totals.")
    return " ".join(sentences)


def _freeze(workspace: Workspace, opened: Opened, incident: Incident, consent: Consent) -> Report:
    draft = opened.report
    if filed := incident.filed_from(opened.file.data):
        raise Refused(f"This draft has been submitted already, as report {filed.sequence}.")
    previous = previous_of(draft, incident)
    findings = check(draft, previous, neighbours=workspace.library.neighbours(incident))
    obstacles = Obstacles.of(draft, previous, findings)
    if refusal := obstacles.refusal(consent):
        raise Refused("\n".join(["Not submitted.", *refusal]))
    report = draft.tidied()
    now = moment_reading(workspace.now().astimezone(report.context.zone)).stored
    report["routing.submitted_at"] = report["routing.submitted_at"] or now
    report["routing.prepared_at"] = report["routing.prepared_at"] or report["routing.submitted_at"]
    report["routing.signature"] = consent.signature.strip() or report["routing.signature"]
    if not draft.revision:
        last = incident.before()
        report.record.sequence = last.sequence + 1 if last else 1
        same_period = previous and all(previous[key] == report[key] for key in _PERIOD)
        if last and same_period and draft.record.sequence == last.sequence:
            raise Refused(f"Report {last.sequence} is filed already. To correct it, use `ics209 revise`.")
    elif not any(filed.sequence == draft.sequence for filed in incident.filed()):
        raise Refused(f"This revises report {draft.sequence}, which is not in this data folder.")
    elif incident.has_submitted(draft):
        raise Refused(f"Revision {draft.revision} of report {draft.sequence} is filed already.")
    report.record.id = incident.id
    report.record.revision = draft.revision
    report.record.submitted = True
    report.record.incomplete = bool(obstacles.blanks)
    report.record.missing = {finding.block for finding in obstacles.blanks if finding.block}
    report.record.withheld = report.withheld
    report.record.fatalities_cleared = obstacles.fatalities
    report.record.typed_totals = []
    report.record.source = fingerprint(opened.file.data)
    return report


_PERIOD = ("incident.period_from", "incident.period_to")


def _file(opened: Opened, incident: Incident, report: Report) -> Opened:
    managed = is_draft_of(opened.located)
    if managed and not (incident.draft_path.exists() and read_bytes(incident.draft_path) == opened.file.data):
        raise Refused("Someone has just changed the draft. Look it over, and submit it again.")
    path = incident.file(report, text=text.write(prepare(report)), source=opened.file)
    if managed:
        with suppress(OSError):  # left behind, it is known for spent
            incident.draft_path.unlink()
    return Opened(Located(path, incident), load(path))
