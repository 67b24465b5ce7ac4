"""What to tell the user about a clash or a filed report. Each command that is named here will work."""

from __future__ import annotations

from ...errors import Ics209Error
from ...form.findings import Finding
from ...form.report import Report
from ...store.draft_file import load
from ...store.incidents.incident import Incident
from ...store.incidents.library import sequence_for
from ...store.incidents.names import Filed
from ...store.incidents.standing import Standing

CLASH_RULE = "clash"


def reference(incident: Incident, filed: Filed) -> str:
    """Names just that copy on the command line: ID@2.1."""
    number = incident.numbered_copies(filed.sequence).index(filed) + 1
    return f"{incident.id}@{filed.sequence}.{number}"


def revise_advice(incident: Incident, ours: Filed) -> str:
    is_plain = incident.standing(ours.sequence).counts == ours
    name = f"{incident.id}@{ours.sequence}" if is_plain else reference(incident, ours)
    command = f"`ics209 revise {name}`"
    if incident.has_draft() and not _is_late_draft_of(incident, ours.sequence):
        return f"To correct it, first submit or discard the incident's draft, and then use {command}."
    return f"To correct it, use {command}."


def _is_late_draft_of(incident: Incident, sequence: int) -> bool:
    try:
        draft = load(incident.draft_path).report
    except Ics209Error:
        return False
    return draft.sequence == sequence and incident.has_submitted(draft)


def how_to_correct(report: Report, incident: Incident | None) -> str:
    """For a report that is filed; "" for a draft."""
    if not report.submitted and not report.received:
        return ""
    ours = incident.own_copy(report.sequence) if incident else None
    if incident and ours and report.received:
        return f"That one was received, and we have our own report {ours.sequence}. {revise_advice(incident, ours)}"
    if incident and ours:
        return revise_advice(incident, ours)
    return "Only the post that wrote it can correct it. To take over from that post, adopt the archive that it makes."


def what_to_do_instead(report: Report, incident: Incident | None) -> str:
    """For someone who tries to edit a filed report."""
    advice = how_to_correct(report, incident)
    if incident is None:
        return advice
    if incident.has_draft():
        return f"{advice} The incident's draft is {incident.id}@draft.".strip()
    last = incident.last()
    if last and not incident.facts(last).unverified:
        return f"{advice} To start the following report, use `ics209 next {incident.id}`.".strip()
    return advice


def clash_warnings(report: Report, incident: Incident | None) -> list[Finding]:
    """For a draft whose number another post has used meanwhile."""
    if incident is None or report.submitted or report.received or report.revision:
        return []
    sequence = sequence_for(report, incident)
    if incident.standing(sequence).counts is None:
        return []
    message = (
        f"Another post has filed a report {sequence} already. If you submit this one, they clash: both are kept, "
        "and yours stands here."
    )
    return [Finding(block=None, field="record.sequence", level="warning", message=message, rule=CLASH_RULE)]


def which_stands(standing: Standing, *, is_chosen: bool = False) -> str:
    """The end of a sentence."""
    if is_chosen:
        return "the one that was chosen stands"
    if standing.counts and not standing.counts.received:
        return "the one submitted here stands"
    return "the last to arrive stands"


def clash_news(incident: Incident, standing: Standing) -> str:
    """That a report has rivals, and which stands."""
    assert standing.counts
    choice = incident.choices().get(standing.sequence)
    is_chosen = choice is not None and choice.stands == standing.counts.key
    count = len(standing.rivals) + 1
    kept = "both are kept" if count == 2 else "all are kept"
    return (
        f"CLASH: there are {count} different reports numbered {standing.sequence}; {kept}, "
        f"and {which_stands(standing, is_chosen=is_chosen)}."
    )


def reopening_news(incident: Incident, report: Report) -> str:
    """That a report which has just been filed opens an incident that was closed; "" if it does not."""
    marks = incident.marks()
    if not marks.closed_after or not report.submitted or report.is_final or report.revision:
        return ""
    counted = [standing.counts for standing in incident.standings() if standing.counts]
    since = [filed for filed in counted if not marks.closes(filed.sequence, incident.facts(filed).as_of)]
    if not since or since[0].sequence != report.sequence or incident.facts(counted[-1]).final:
        return ""
    return f"{report.title} had been closed, and report {report.sequence} opens it again."


def compare_advice(incident_id: str, sequence: int) -> str:
    return f"To compare them and choose: ics209 compare {incident_id}@{sequence}"
