"""The totals of people and of resources. No total may look complete when it is not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..values.kinds import NOT_APPLICABLE, PENDING, UNKNOWN, Reading
from ..values.numbers import CELL, COUNT
from .keys import AGENCIES, KINDS, additional_key, cell_key
from .report import Report
from .topics import STATUS_TOPICS

_AT_LEAST = "at least "
_ESTIMATED = " est."
_DEAD_TO_DATE = ".fatalities.to_date"


class Total(NamedTuple):
    number: int = 0
    known: int = 0  # how many terms went into the number
    lacking: int = 0  # and how many could not
    estimates: int = 0

    @property
    def blank(self) -> bool:
        return not (self.known or self.lacking)

    def __str__(self) -> str:
        if not self.known:
            return UNKNOWN if self.lacking else ""
        spelled = f"{self.number:,}"
        if self.lacking:
            spelled = _AT_LEAST + spelled
        if self.estimates:
            spelled += _ESTIMATED
        return spelled


NOTHING = Total()
_LACKING = Total(lacking=1)


def narrow_total(spelled: str) -> str:
    """For a narrow column: "at least 701" is 701+, and "1,200 est." is 1,200e."""
    narrow = spelled.replace(_ESTIMATED, "e").replace(UNKNOWN, "unk")
    if narrow.startswith(_AT_LEAST):
        return narrow.removeprefix(_AT_LEAST) + "+"
    return narrow


def add(terms: Iterable[Total]) -> Total:
    number = known = lacking = estimates = 0
    for total in terms:
        number += total.number
        known += total.known
        lacking += total.lacking
        estimates += total.estimates
    return Total(number=number, known=known, lacking=lacking, estimates=estimates)


def term(reading: Reading) -> Total:
    """What one count adds to a total."""
    if reading.value is not None:
        estimates = 1 if reading.value.estimate else 0
        return Total(number=reading.value.number, known=1, estimates=estimates)
    if reading.stored in ("", NOT_APPLICABLE):
        return NOTHING
    return _LACKING


def is_pending(report: Report, table: str) -> bool:
    """Does the "public" or "responders" table have deaths that are not yet cleared?"""
    return report.read(f"{table}.fatalities.period").stored == PENDING


def count_term(report: Report, key: str) -> Total:
    """What one of a report's counts adds to a total. While deaths are pending, their total is only "at least"."""
    total = term(report.read(key))
    if key.endswith(_DEAD_TO_DATE) and is_pending(report, key.partition(".")[0]):
        return total._replace(lacking=1) if total.number > 0 else _LACKING
    return total


def shown_count(report: Report, key: str) -> str:
    """A count as a page shows it. A message cannot say "at least" of one, so there only the total does."""
    if key.endswith(_DEAD_TO_DATE) and (total := count_term(report, key)).known:
        return str(total)
    return report.spelled(key)


def without_at_least(spelled: str) -> str:
    """The inverse of `shown_count`."""
    return spelled.removeprefix(_AT_LEAST)


def _term_of_cell(number: int | None) -> Total:
    return _LACKING if number is None else Total(number=number, known=1)


def status_keys(report: Report, table: str, column: str) -> list[str]:
    """The keys of one column of the "public" or "responders" table."""
    block = report.edition.block(STATUS_TOPICS[table])
    keys = [field.key for field in block.fields if field.key.endswith(column)]
    if block.growing_table:
        keys += [f"{block.growing_table}[{row}].{column}" for row in report.items(block.growing_table)]
    return keys


def status_total(report: Report, table: str, column: str) -> Total:
    return add(count_term(report, key) for key in status_keys(report, table, column))


class AgencySums(NamedTuple):
    resources: dict[str, Total]  # by kind, for the cells that are filled
    additional: Total
    personnel: Total
    unreadable: list[str]  # keys


def agency_sums(report: Report, agency: str) -> AgencySums:
    """Kept until that agency's row changes."""
    sums: AgencySums | None = report.row_memo.get(agency)
    if sums is None:
        sums = _sum_agency(report, agency)
        report.row_memo[agency] = sums
    return sums


def _sum_agency(report: Report, agency: str) -> AgencySums:
    additional = term(COUNT.read(report[additional_key(agency)]))
    resources = {}
    people = [additional]
    unreadable = []
    for kind in report.items(KINDS):
        key = cell_key(agency, kind)
        if key not in report.values:  # as most are, in a large table
            continue
        reading = CELL.read(report[key])
        if reading.stored in ("", NOT_APPLICABLE):
            continue
        count, personnel = reading.value or (None, None)
        if personnel is None and count == 0:  # nobody rides on no engines
            personnel = 0
        resources[kind] = _term_of_cell(count)
        people.append(_term_of_cell(personnel))
        if reading.error:
            unreadable.append(key)
    return AgencySums(resources=resources, additional=additional, personnel=add(people), unreadable=unreadable)


def _every_agency(report: Report) -> list[AgencySums]:
    return [agency_sums(report, agency) for agency in report.items(AGENCIES)]


def kind_total(report: Report, kind: str) -> Total:
    return add(sums.resources[kind] for sums in _every_agency(report) if kind in sums.resources)


def additional_total(report: Report) -> Total:
    return add(sums.additional for sums in _every_agency(report))


def personnel_total(report: Report) -> Total:
    return add(sums.personnel for sums in _every_agency(report))
