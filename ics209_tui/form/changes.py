"""What changed between two reports, for a person to read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .fields import ACTIVE, AGENCIES, SENSITIVE, THREATS, block_of, spell_blocks
from .report import Report
from .totals import personnel_total
from .values import fold


class Change(NamedTuple):
    block: int
    label: str
    before: str
    after: str


def _by_label(report: Report) -> dict[tuple[int, str], str]:
    in_table = (key for row in report.items(AGENCIES) for key in report.row_keys(AGENCIES, row)[1:])
    values: dict[tuple[int, str], str] = {}
    for key in (*report.small_keys(), *in_table):
        if report.filled(key):
            place = block_of(key), report.label(key)
            values[place] = "\n".join(filter(None, [values.get(place), report.spelled(key)]))
    values[34, report.label(ACTIVE)] = ", ".join(THREATS.get(name, name) for name in report.tidied().items(ACTIVE))
    values[0, report.label(SENSITIVE)] = spell_blocks(report.sensitive)
    values[48, "Agencies"] = ", ".join(report.names(AGENCIES).values())
    values[51, "Total personnel"] = str(personnel_total(report))
    return values


def changes(earlier: Report, later: Report) -> Iterator[Change]:
    before, after = _by_label(earlier), _by_label(later)
    for block, label in sorted(before | after, key=lambda place: place[0]):
        old, new = before.get((block, label), ""), after.get((block, label), "")
        if fold(old) != fold(new):
            old, new = (
                "(withheld)" if block in report.withheld else text for report, text in ((earlier, old), (later, new))
            )
            yield Change(block, label, old, new)
