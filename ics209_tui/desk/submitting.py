"""Submitting: freezing a draft as its incident's next official report."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ..checks.rules import check
from ..checks.signatures import APPROVER, is_approvers, not_the_approver
from ..editing import approval
from ..errors import Refused
from ..form.holding import new_fatalities, with_deaths_held
from ..form.identity import fingerprint, new_incident_id
from ..form.report import Report
from ..reports.outgoing import prepare
from ..store.draft_file import load
from ..store.files import make_data_folder, read_bytes, remove_file, writing
from ..store.incidents.incident import Incident
from ..store.incidents.library import Library, Located, is_draft_of, previous_of, sequence_for
from ..store.incidents.likeness import Likeness
from ..store.locks import locked
from ..values.times import moment_reading
from . import size_limit
from .clashes.advice import clash_warnings, how_to_correct, reopening_news, revise_advice
from .consent import Consent, Obstacles, with_deaths_settled
from .placing import Placer
from .workspace import Opened, Workspace

__all__ = ["Consent", "submit", "what_was_filed"]

_PERIOD = ("incident.period_from", "incident.period_to")


def submit(workspace: Workspace, opened: Opened, consent: Consent) -> Opened:
    library = workspace.library
    draft = opened.report
    if draft.submitted or draft.received:
        advice = how_to_correct(draft, workspace.own_incident(draft, opened.located))
        raise Refused(f"That report is already filed. {advice}")
    if draft.taken_down:
        from .receiving.taking_down import file_taken_down  # late: it brings in all that receiving needs

        return file_taken_down(workspace, opened, warnings=consent.warnings, incomplete=consent.incomplete)
    with writing(library.root):
        make_data_folder(library.root)
        with locked(library.root):  # or two loose drafts of a new incident would each start one
            incident, news = _home(workspace, opened)
            is_first = not incident.filed()
            report, notices = _freeze(workspace, opened, incident, consent)
            news += notices
            path = _file(library, opened, report)
            if reopening := reopening_news(incident, report):
                news.append(reopening)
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
    if report.taken_down:
        return " ".join(filed.news)
    facts = [f"Submitted as report {report.sequence}"]
    if report.revision:
        facts.append(f"revision {report.revision}")
    if report.record.incomplete:
        facts.append("incomplete")
    sentences = [", ".join(facts) + ".", *filed.news]
    if report.is_holding:
        sentences.append("What is held stays here until a revision or the next report releases it.")
    if clash := filed.clash:
        sentences.append(clash)
    last = filed.located.incident.before() if filed.located.incident else None
    if last and last.sequence > report.sequence:
        sentences.append("Later reports are not changed. The next one will offer the corrected figures.")
    return " ".join(sentences)


def _freeze(workspace: Workspace, opened: Opened, incident: Incident, consent: Consent) -> tuple[Report, list[str]]:
    """The report as it will be filed, and what to tell the user of it. Raises Refused if it may not be."""
    draft = opened.report
    if filed := incident.filed_from(opened.file.data):
        raise Refused(f"This draft has been submitted already, as report {filed.sequence}.")
    _refuse_what_is_filed(draft.tidied(), incident)
    previous = previous_of(draft, incident)
    circumstances = workspace.circumstances(draft, incident)
    draft, held_sentences = with_deaths_settled(draft, previous, circumstances.revised, consent)
    findings = check(
        draft, previous, neighbours=workspace.library.neighbours(incident, draft), circumstances=circumstances
    )
    if not consent.clash:
        findings = clash_warnings(draft, incident) + findings
    obstacles = Obstacles.of(draft, previous, held_sentences + findings, revised=circumstances.revised)
    if refusal := obstacles.refusal(consent):
        raise Refused("\n".join(["Not submitted.", *refusal]))

    report = with_deaths_held(draft, previous, circumstances.revised).tidied()  # takes in a count typed over a held one
    now = moment_reading(workspace.now().astimezone(report.context.zone)).stored
    report["routing.submitted_at"] = report["routing.submitted_at"] or now
    report["routing.prepared_at"] = report["routing.prepared_at"] or report["routing.submitted_at"]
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
    _note_who(workspace, report, consent, revised=circumstances.revised)
    record.source = fingerprint(opened.file.data)
    notices = [] if consent.is_on_screen else [finding.message for finding in held_sentences + obstacles.advice]
    if consent.signature.strip() and report.filled(APPROVER) and not is_approvers(report, consent.signature):
        notices.append(f"The signature {not_the_approver(report, report[approval.SIGNATURE])}")
    return report, notices


def _note_who(workspace: Workspace, report: Report, consent: Consent, *, revised: Report | None) -> None:
    """Keeps who signed, cleared and submitted it, and drops what only a draft needs."""
    record = report.record
    typist = workspace.typist()
    if consent.signature.strip():
        approval.sign(report, consent.signature, workspace.now(), typist=typist)
    elif not approval.is_stamped(report):  # what the record says is of some earlier signature
        record.approved_at = record.approved_how = record.approval_taken_by = ""
    if not record.fatalities_cleared:
        record.cleared_by = ""
    elif revised and not record.cleared and not consent.fatalities:  # nobody was asked again
        record.cleared_by = revised.record.cleared_by
    else:
        record.cleared_by = record.cleared_by or typist
    record.submitted_by = typist
    record.ready = ""
    record.approved = []
    record.cleared = []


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
    text_record = size_limit.text_record(prepare(report))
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
