"""Moving a report to another edition, which keeps every value. Marks on blocks follow them to their new numbers."""

from __future__ import annotations

from .edition import Edition
from .findings import plural
from .keys import SENSITIVE
from .number_lists import name_numbers
from .report import Report


def _renumbered(numbers: frozenset[int], old: Edition, new: Edition) -> frozenset[int]:
    return new.numbers([old.numbered(number).topic for number in numbers])


def in_edition(report: Report, edition: Edition) -> Report:
    """A copy in that edition; the report itself if it is in it already."""
    old = report.edition
    if old is edition:
        return report
    moved = report.copy()
    moved["edition"] = edition.name
    # A mark that is no block's number stays as it is, and so does the error on it.
    new_marks = {str(block.number): str(edition.number(block.topic)) for block in old.blocks}
    moved.set_items(SENSITIVE, [new_marks.get(mark, mark) for mark in report.items(SENSITIVE)])
    moved.record.withheld = _renumbered(report.record.withheld, old, edition)
    moved.record.missing = _renumbered(report.record.missing, old, edition)
    return moved


def name_set_aside(report: Report) -> str:
    """Such as "3 values, in blocks 9, 28"; "" if the edition has a place for every value."""
    fields = report.set_aside()
    if not fields:
        return ""
    blocks = report.edition.numbers([field.topic for field in fields if field.topic])
    return f"{plural(len(fields), 'value')}, in {name_numbers(blocks)}"


def as_received_in(report: Report, edition: Edition) -> Report:
    """What a receiver's copy of the report says in that edition. Values that were set aside never reached it."""
    if report.edition is edition:
        return report
    return in_edition(report.without_set_aside(), edition)
