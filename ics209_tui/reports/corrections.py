"""What a revision corrects, in words for its reader. They give away nothing that is withheld or held."""

from __future__ import annotations

from ..figures.changes import PERSONNEL, WITHHELD, Change, Subject, changes, is_same_report
from ..form.keys import ACTIVE, AGENCIES, NOW, period_key, row_name, to_date_key
from ..form.report import Report
from ..form.topics import Topic
from ..values.kinds import NARRATIVE, PENDING, TEXT, shorten, squeeze
from .outgoing import may_quote

_LONGEST_VALUE = 60
_SHORT_LABELS = {"fatalities": "dead", "injured": "injured", "trapped": "trapped", "in_shelters": "in shelters"}
_COLUMN_WORDS = {"period": " this period", "to_date": "", NOW: " now"}


def corrected_report(report: Report, *candidates: Report | None) -> Report | None:
    """The first of them that is an earlier revision of this report."""
    for earlier in candidates:
        if earlier and earlier.revision < report.revision and is_same_report(earlier, report):
            return earlier
    return None


def corrections(report: Report, revised: Report) -> list[str]:
    """Each as "Injured: 4, not 14", the gravest first. `report` is the revision as it goes out."""
    found = [change for change in changes(revised, report) if _may_be_told(change, report, revised)]
    counts = {change.key: (change.before, change.after) for change in found if change.subject is Subject.CASUALTIES}
    said = []
    for change in found:
        if change.subject is not Subject.CASUALTIES or "[" in change.key:
            said.append(f"{change.label}: {_difference(change, report)}")
        elif not change.key.endswith(".period") or counts.get(to_date_key(change.key)) != counts[change.key]:
            said.append(f"{_count_label(change, report, counts)}: {_difference(change, report)}")
    return [squeeze(words) for words in said]


def _may_be_told(change: Change, report: Report, revised: Report) -> bool:
    if WITHHELD in (change.before, change.after):
        return False
    return may_quote(report, revised, AGENCIES if change.key == PERSONNEL else change.key)


def _count_label(change: Change, report: Report, counts: dict[str, tuple[str, str]]) -> str:
    """A total that was mended with its period's count stands for both."""
    table, _, column = change.key.split(".")
    field = report.edition.field(change.key)
    words = _SHORT_LABELS.get(row_name(change.key)) or (field.row_label.lower() if field else change.label)
    ending = _COLUMN_WORDS[column]
    if column == "to_date" and counts.get(period_key(change.key)) != counts[change.key]:
        ending = " to date"
    return (f"responders {words}" if table == "responders" else words).capitalize() + ending


def _difference(change: Change, report: Report) -> str:
    """Prose is never quoted, since a revision may be meant to take it back."""
    if change.key == ACTIVE:
        return "ticked" if change.after else "no longer ticked"
    if not change.after:
        return "taken out"
    if _is_prose(change, report):
        return "added to" if change.after.startswith(change.before) else "reworded"
    after = shorten(squeeze(change.after), _LONGEST_VALUE)
    if change.before in ("", PENDING):
        return f"{after}, which was {change.before or 'blank'}"
    return f"{after}, not {shorten(squeeze(change.before), _LONGEST_VALUE)}"


def _is_prose(change: Change, report: Report) -> bool:
    field = report.edition.field(change.key)
    if field is None:
        return False
    return field.kind is NARRATIVE or (field.kind is TEXT and field.topic is Topic.THREAT_MANAGEMENT)
