"""From one report to the next: what is cleared, what is kept, and what is still to be confirmed."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import cache

from ..values.kinds import NARRATIVE, fold
from ..values.times import moment_reading
from . import record
from .edition import Edition
from .holding import carry_holds
from .keys import ACTIVE, OTHER_THREATS, rows_in
from .now import from_paper
from .report import Report
from .rhythm import USUAL_PERIOD as USUAL_PERIOD
from .rhythm import Schedule, end_after
from .topics import STATUS_TOPICS, Topic
from .totals import status_keys


def counterpart(report: Report, key: str, other: Report) -> str:
    """The key of the same field in another report, whose rows are matched by name; "" if it has none."""
    for table, row in rows_in(key):
        name = fold(report.names(table).get(row, ""))
        namesakes = (other_row for other_row, other_name in other.names(table).items() if fold(other_name) == name)
        namesake = next(namesakes, None)
        if namesake is None:
            return ""
        key = key.replace(f"[{row}]", f"[{namesake}]")
    return key


# What is carried over


@cache
def _markable_keys(edition: Edition) -> list[str]:
    """The fields that are marked when they are carried over. A checklist's notes go with its ticks."""
    keys = []
    for block in edition.blocks:
        if block.starts_blank:
            continue
        for field in block.fields:
            if field.kind is NARRATIVE or (block.time_bound and field in block.single_fields):
                keys.append(field.key)
        keys += [field.key for field in block.now_fields]
    return keys


def _content(report: Report, key: str) -> str:
    """What a field says, such that any edit that matters changes it."""
    if key != ACTIVE:
        return fold(report[key])
    fields = report.edition.block(Topic.THREAT_MANAGEMENT).fields
    words = sorted(report.items(ACTIVE))
    words += [report[field.key] for field in fields if field.key != ACTIVE]
    words += report.names(OTHER_THREATS).values()
    return fold(" ".join(words))


def _carried_mark(report: Report, key: str) -> str:
    """The mark holds a hash of the text, so that any edit, even in a text editor, lifts it."""
    checksum = zlib.crc32(_content(report, key).encode(errors="replace"))
    return f"{key} {checksum:08x}"


def _marked_key(mark: str) -> str:
    return mark.partition(" ")[0]


def carried_keys(report: Report) -> list[str]:
    """The fields that still hold what was carried over, unconfirmed."""
    marks = set(report.record.carried)
    marked = {_marked_key(mark) for mark in marks}
    return [key for key in _markable_keys(report.edition) if key in marked and _carried_mark(report, key) in marks]


def carried_blocks(report: Report, previous: Report | None) -> dict[int, str]:
    """The time-bound blocks that were neither changed nor confirmed, each with its first such key."""
    edition = report.edition
    if report.record.follows is not None or previous is None:
        keys = carried_keys(report)
    else:  # written by hand, so being the same as last time is all there is to go by
        filled = [key for key in _markable_keys(edition) if _content(report, key)]
        keys = [key for key in filled if _content(report, key) == _content(previous, key)]
    first_keys: dict[int, str] = {}
    for key in keys:
        block = edition.numbered(edition.block_of(key))
        if block.time_bound:
            first_keys.setdefault(block.number, key)
    return first_keys


def without_marks(report: Report, keys: Iterable[str]) -> str:
    """The list of carried fields, less these, as a report holds it."""
    lifted = set(keys)
    return "\n".join(mark for mark in report.record.carried if _marked_key(mark) not in lifted)


# New drafts


def as_draft(report: Report) -> Report:
    """The report's content under a fresh record."""
    values = from_paper(report).tidied().values  # a report that an older release filed has `now` in its remarks
    draft = Report({key: text for key, text in values.items() if not key.startswith(record.PREFIX)})
    draft.record.id = report.record.id
    return draft


def next_report(last: Report, usual_period: timedelta = USUAL_PERIOD, due: datetime | None = None) -> Report:
    """The draft that follows. `due` is when its period is proposed to end."""
    report = as_draft(last)
    cleared = [block for block in report.edition.blocks if block.starts_blank]
    for block in cleared:
        for field in block.fields:
            report[field.key] = ""
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "period"):
            report[key] = ""
    for field in report.set_aside():  # or last period's news would come back with its edition
        if field.key.endswith(".period") or any(field.topic is block.topic for block in cleared):
            report[field.key] = ""

    last_number = last.value("incident.report_number")
    if last_number is None:
        last_number = last.sequence
    end = due or end_after(last, [], Schedule(usual_period))
    report["incident.version"] = "update"
    report["incident.report_number"] = str(last_number + 1)
    report["incident.period_from"] = last.read("incident.period_to").stored
    report["incident.period_to"] = moment_reading(end).stored if end else ""

    carried = [key for key in _markable_keys(report.edition) if _content(report, key)]
    report.record.withheld = last.withheld - {block.number for block in cleared}
    report.record.follows = last.sequence
    report.record.sequence = last.sequence + 1
    report.record.carried = [_carried_mark(report, key) for key in carried]
    carry_holds(last, report)
    return report


def revision_of(original: Report) -> Report:
    """A correction starts from the whole report, and is signed and stamped anew."""
    report = as_draft(original)
    report["routing.signature"] = ""
    report["routing.submitted_at"] = ""
    report.record.follows = original.record.follows
    report.record.sequence = original.sequence
    report.record.revision = original.revision + 1
    report.record.held = original.record.held
    return report
