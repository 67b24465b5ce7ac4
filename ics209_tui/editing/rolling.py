"""From one report to the next: what is cleared, what is kept, and what is still to be confirmed."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo

from ..form.keys import ACTIVE, OTHER_THREATS, rows_in
from ..form.legacy import BY_BLOCK, FIXED_FIELDS, STATUS_BLOCKS, TIME_BOUND, block_of
from ..form.report import Report
from ..form.totals import status_keys
from ..values.kinds import NARRATIVE, fold
from ..values.times import moment_reading

CARRIED = "record.carried"
USUAL_PERIOD = timedelta(hours=24)
_CLEARED_BLOCKS = (12, 13, 14, 28)
_CARRIABLE = [
    field.key
    for field in FIXED_FIELDS
    if (field.kind is NARRATIVE or field.key in ("location.geospatial", ACTIVE)) and field.block != 28
]


def counterpart(report: Report, key: str, other: Report) -> str:
    """The key of the same field in another report, whose rows are matched by name; "" if it has none."""
    for table, row in rows_in(key):
        name = fold(report.names(table).get(row, ""))
        match = next((theirs for theirs, named in other.names(table).items() if fold(named) == name), None)
        if match is None:
            return ""
        key = key.replace(f"[{row}]", f"[{match}]")
    return key


def _content(report: Report, key: str) -> str:
    if key != ACTIVE:
        return fold(report[key])
    notes = [report[field.key] for field in BY_BLOCK[34][1:]]
    return fold(" ".join([*sorted(report.items(ACTIVE)), *notes, *report.names(OTHER_THREATS).values()]))


def _carried_mark(report: Report, key: str) -> str:
    """The mark holds a hash of the text, so that any edit, even in a text editor, lifts it."""
    return f"{key} {zlib.crc32(_content(report, key).encode(errors='replace')):08x}"


def carried_keys(report: Report) -> list[str]:
    marks = set(report.items(CARRIED))
    marked = {mark.partition(" ")[0] for mark in marks}
    return [key for key in _CARRIABLE if key in marked and _carried_mark(report, key) in marks]


def carried_blocks(report: Report, previous: Report | None) -> dict[int, str]:
    """The time-bound blocks that were neither changed nor confirmed, each with its first such key."""
    if report["record.follows"] or previous is None:
        keys = carried_keys(report)
    else:  # written by hand, so being the same as last time is all there is to go by
        keys = [key for key in _CARRIABLE if _content(report, key) == _content(previous, key) != ""]
    return {block_of(key): key for key in reversed(keys) if block_of(key) in TIME_BOUND}


def without_marks(report: Report, keys: Iterable[str]) -> str:
    """The list of carried fields, less these."""
    lifted = set(keys)
    return "\n".join(mark for mark in report.items(CARRIED) if mark.partition(" ")[0] not in lifted)


def as_draft(report: Report) -> Report:
    """The report's content under a fresh record."""
    draft = Report({key: text for key, text in report.tidied().values.items() if not key.startswith("record.")})
    draft["record.id"] = report["record.id"]
    return draft


def is_initial(report: Report) -> bool:
    return "initial" in (report.value("incident.version") or "")


def period_end(start: datetime, length: timedelta, zone: tzinfo | None) -> datetime:
    return (start.astimezone(UTC) + length).astimezone(zone or start.tzinfo)


def _next_period_end(last: Report, usual_period: timedelta) -> datetime | None:
    """An Initial's length is an accident of when the incident began, so it sets no pattern."""
    start, end = last.value("incident.period_from"), last.value("incident.period_to")
    zone = last.value("incident.zone")
    if end and is_initial(last):
        return period_end(end, usual_period, zone)
    if start and end and start < end:
        return period_end(end, end - start, zone)
    return None


def next_report(last: Report, usual_period: timedelta = USUAL_PERIOD) -> Report:
    report = as_draft(last)
    for block in _CLEARED_BLOCKS:
        for field in BY_BLOCK[block]:
            report[field.key] = ""
    for table in STATUS_BLOCKS:
        for key in status_keys(report, table, "period"):
            report[key] = ""
    report["incident.version"] = "update"
    number = last.value("incident.report_number")
    report["incident.report_number"] = str((last.sequence if number is None else number) + 1)
    report["incident.period_from"] = last.read("incident.period_to").stored
    end = _next_period_end(last, usual_period)
    report["incident.period_to"] = moment_reading(end).stored if end else ""
    report.set_items("record.withheld", sorted(last.withheld - set(_CLEARED_BLOCKS)))
    report["record.follows"] = str(last.sequence)
    report["record.sequence"] = str(last.sequence + 1)
    report.set_items(CARRIED, (_carried_mark(report, key) for key in _CARRIABLE if _content(report, key)))
    return report


def revision_of(original: Report) -> Report:
    """A correction starts from the whole report, and is signed and stamped anew."""
    report = as_draft(original)
    report["routing.signature"] = report["routing.submitted_at"] = ""
    report["record.follows"] = original["record.follows"]
    report["record.sequence"] = str(original.sequence)
    report["record.revision"] = str(original.revision + 1)
    return report


def new_fatalities(report: Report, previous: Report | None) -> bool:
    def deaths(source: Report | None, key: str) -> int:
        count = source.value(key) if source else None
        return int(count.number) if count else 0

    return any(
        deaths(report, f"{table}.fatalities.period") > 0
        or deaths(report, f"{table}.fatalities.to_date") > deaths(previous, f"{table}.fatalities.to_date")
        for table in STATUS_BLOCKS
    )
