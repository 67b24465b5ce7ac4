"""What still stands in a Final. Each thing is asked about, since a Final is the incident's last word."""

from __future__ import annotations

from datetime import datetime, timedelta

from ..editing.confirming import is_confirmed
from ..editing.guide import forecasts_in_final
from ..editing.people_counts import RowCounts, row_keys
from ..figures.wording import is_no_need
from ..form.keys import ACTIVE, OTHER_THREATS, name_key
from ..form.number_lists import name_numbers
from ..form.report import Report
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import status_keys
from ..values.kinds import NOT_APPLICABLE, shorten, squeeze
from ..values.times import moment_reading
from .questions import Answer, Question, Questions, Reply, keeping, taking

_SUBJECT = "stands"
_THREATS_THAT_ARE_OVER = (
    "no_likely_threat",
    "notifications_completed",
    "no_evacuation_imminent",
    "immunization_complete",
)
_LONGEST_QUOTE = 50
_NEAR_ENOUGH = timedelta(hours=2)  # a report may be prepared a little before its period ends


def what_still_stands(report: Report) -> Questions:
    """In form order. What the user has said still stands is not asked again."""
    if not report.is_final or report.submitted or report.received:
        return
    yield from _structures(report)
    yield from _people(report)
    yield from _threats(report)
    yield from _forecasts(report)
    yield from _needs(report)


def _unless_confirmed(report: Report, key: str, text: str, ending: Answer, *, fact: str) -> Questions:
    if not is_confirmed(report, _SUBJECT, fact):
        yield Question(key, text, (ending, keeping("still so", _SUBJECT, fact)))


def _is_above_zero(report: Report, key: str) -> bool:
    count = report.value(key)
    return bool(count and count.number > 0)


def _structures(report: Report) -> Questions:
    for field in report.edition.block(Topic.DAMAGE).fields:
        if field.key.endswith(".threatened") and _is_above_zero(report, field.key):
            count = report.spelled(field.key)
            text = f"This Final has {count} still threatened ({field.row_label}). Enter 0 if none is."
            ending = taking("none now", {field.key: "0"})
            yield from _unless_confirmed(report, field.key, text, ending, fact=f"{field.key} {count}")


def _people(report: Report) -> Questions:
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "to_date"):
            if keys := row_keys(report, key):
                yield from _still_out(report, keys)


def _still_out(report: Report, keys: RowCounts) -> Questions:
    field = report.edition.field(keys.now)
    assert field
    if _is_above_zero(report, keys.now):
        count = report.spelled(keys.now)
        text = f"This Final has {count} now in the row {field.row_label}. Enter 0 if there are none."
        ending = taking("none now", {keys.now: "0"})
        yield from _unless_confirmed(report, keys.now, text, ending, fact=f"{keys.now} {count}")
    elif not report.filled(keys.now) and _is_above_zero(report, keys.to_date):
        text = f"{field.row_label}: {report.spelled(keys.to_date)} to date. Say in this Final how many there are now."
        unknown = taking("not known", {keys.now: "unknown"})._replace(reply=Reply.KEEP)
        yield Question(keys.now, text, (taking("none now", {keys.now: "0"}), unknown))


def _threats(report: Report) -> Questions:
    checklist = report.edition.block(Topic.THREAT_MANAGEMENT).checklist
    assert checklist
    ticked = report.items(ACTIVE)
    for box, label in checklist.labels.items():
        if box in ticked and box not in _THREATS_THAT_ARE_OVER:
            rest = [other for other in ticked if other != box]
            if not rest and not report[OTHER_THREATS]:
                rest = [NOT_APPLICABLE]
            ending = taking("it is over", {ACTIVE: "\n".join(rest), checklist.note_key(box): ""})
            text = f'This Final still says "{label}". Untick it if that is over.'
            yield from _unless_confirmed(report, ACTIVE, text, ending, fact=box)
    for row, measure in report.names(OTHER_THREATS).items():
        key = name_key(OTHER_THREATS, row)
        rest = [other for other in report.items(OTHER_THREATS) if other != row]
        changes = {key: "", OTHER_THREATS: "\n".join(rest)}
        if not rest and not ticked:
            changes[ACTIVE] = NOT_APPLICABLE
        text = f'This Final still says "{_quote(measure)}". Delete it if that is over.'
        yield from _unless_confirmed(report, key, text, taking("it is over", changes), fact=squeeze(measure))


def _quote(text: str) -> str:
    return shorten(squeeze(text), _LONGEST_QUOTE)


def _forecasts(report: Report) -> Questions:
    edition = report.edition
    keys = [key for key in forecasts_in_final(report) if edition.topic_of(key) is not Topic.NEEDS]
    if keys:
        blocks = name_numbers({edition.block_of(key) for key in keys})
        text = f"This Final still looks ahead, in {blocks}. Clear what no longer holds."
        ending = taking("clear them", dict.fromkeys(keys, ""))
        yield from _unless_confirmed(report, keys[0], text, ending, fact=" ".join(report[key] for key in keys))


def _needs(report: Report) -> Questions:
    fields = report.edition.block(Topic.NEEDS).fields
    keys = [field.key for field in fields if report.filled(field.key) and not is_no_need(report[field.key])]
    if keys:
        needs = "; ".join(report[key] for key in keys)
        text = f'This Final still asks for "{_quote(needs)}". Clear what is no longer needed.'
        ending = taking("not needed", dict.fromkeys(keys, ""))
        yield from _unless_confirmed(report, keys[0], text, ending, fact=needs)


def period_has_ended(report: Report, now: datetime | None) -> Questions:
    """A Final's period was proposed before anyone knew that it would be the last."""
    key = "incident.period_to"
    start = report.value("incident.period_from")
    end = report.value(key)
    if not (report.is_final and now and start and end) or report.submitted or report.received:
        return
    if start <= now < end - _NEAR_ENOUGH:
        present = moment_reading(now.astimezone(end.tzinfo))
        text = f"This Final's period runs on to {report.spelled(key)}. End it when the incident ended."
        yield from _unless_confirmed(report, key, text, taking("end it now", {key: present.stored}), fact=report[key])
