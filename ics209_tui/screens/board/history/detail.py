"""What the history says of the chosen entry: where it came from, and what it changed."""

from __future__ import annotations

from typing import NamedTuple

from ....desk.clashes.history import HistoryItem
from ....desk.comparing import compared_with
from ....errors import Ics209Error
from ....figures.changes import Change, changes
from ....form.report import Report
from ....form.topics import Topic
from ....store.draft_file import load
from ....store.incidents.incident import Incident
from ....widgets.bars import heading_row, notice_rows
from ....widgets.canvas import Row, paragraph
from ....widgets.change_list import change_rows

_TO_THE_MINUTE = len("2026-04-03 06:00")


class Comparison(NamedTuple):
    heading: str
    changes: list[Change]


def name_of(entry: HistoryItem) -> str:
    """In a clash, the number alone would not say which."""
    if entry.is_in_clash:
        return entry.reference
    name = entry.label or entry.state
    return f"{name} (UNVERIFIED)" if entry.facts.unverified else name


def between(earlier: HistoryItem, later: HistoryItem) -> Comparison:
    found = changes(load(earlier.path).report, load(later.path).report)
    if earlier.is_in_clash and earlier.standing is later.standing:
        return Comparison(f"Differences from {name_of(earlier)} to {name_of(later)}", found)
    return Comparison(f"Changes from {name_of(earlier)} to {name_of(later)}", found)


def usual_comparison(entry: HistoryItem, entries: list[HistoryItem], incident: Incident) -> Comparison | None:
    """With its rival in a clash, else with the report that it corrects or follows. None if there is none."""
    if entry.is_in_clash:
        sides = [other for other in entries if other.is_in_clash and other.standing is entry.standing]
        return between(sides[1] if entry.counts else sides[0], entry)
    report = load(entry.path).report
    earlier = compared_with(report, incident)
    if earlier is None:
        return None
    return Comparison(f"Changes from {earlier.short_name} to {name_of(entry)}", changes(earlier, report))


def _observations(report: Report) -> str:
    """What is picked anew for each period, such as a fire's behavior; "" in an edition that has none."""
    fields = [field for field in report.edition.block(Topic.EVENTS).fields if field.picks]
    return " ".join(f"{field.label}: {report.spelled(field.key)}." for field in fields if report.filled(field.key))


def _arrival(report: Report) -> str:
    record = report.record
    sentence = f"Received {record.received[:_TO_THE_MINUTE]} UTC"
    if record.from_pdf:
        sentence += " as a PDF"
    if record.sender:
        sentence += f" from {record.sender}"
    return sentence + "."


def _notices(entry: HistoryItem, width: int) -> list[Row]:
    rows = []
    if entry.facts.damage:
        rows += notice_rows("!", entry.facts.damage, width)
    if entry.facts.unverified:
        rows += notice_rows("?", "UNVERIFIED: it failed its check, so any of it may be wrong.", width)
    if entry.is_in_clash and entry.standing and entry.standing.is_open_clash:
        count = len(entry.standing.rivals) + 1
        text = f"There are {count} different reports numbered {entry.standing.sequence}. ^T chooses this one."
        rows += notice_rows("?", text, width)
    return rows


def detail_rows(entry: HistoryItem, entries: list[HistoryItem], incident: Incident, width: int) -> list[Row]:
    try:
        report = load(entry.path).report
    except Ics209Error as error:
        return [heading_row(name_of(entry), width), *notice_rows("!", str(error), width)]
    rows = _notices(entry, width)
    if report.received:
        rows += paragraph(_arrival(report), width, "quiet")
    try:
        comparison = usual_comparison(entry, entries, incident)
    except Ics209Error as error:
        return [heading_row(name_of(entry), width), *rows, *notice_rows("!", f"Not compared. {error}", width)]
    if comparison:
        return [heading_row(comparison.heading, width), *rows, *change_rows(comparison.changes, width)]
    rows.append(Row(" There is no earlier report to compare it with.", "quiet"))
    for text in (_observations(report), report["summary.events"].strip()):
        if text:
            rows += paragraph(text, width)
    return [heading_row(f"Report {name_of(entry)}" if entry.filed else entry.state.capitalize(), width), *rows]
