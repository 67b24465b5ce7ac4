"""Blocks 31N, 32N, 51 and 52. No total may look complete when it is not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .fields import AGENCIES, BY_BLOCK, KINDS, OTHER_RESPONDERS, STATUS_BLOCKS, additional_key, cell_key
from .numbers import CELL, COUNT
from .report import Report
from .values import NOT_APPLICABLE, UNKNOWN, Reading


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
        return ("at least " if self.lacking else "") + f"{self.number:,}" + (" est." if self.estimates else "")


def narrow_total(spelled: str) -> str:
    """For a narrow column: "at least 701" is 701+, and "1,200 est." is 1,200e."""
    bare = spelled.removeprefix("at least ")
    return bare.replace(" est.", "e").replace(UNKNOWN, "unk") + "+" * (bare != spelled)


NOTHING = Total()
_LACKING = Total(lacking=1)


def add(terms: Iterable[Total]) -> Total:
    return Total(*map(sum, zip(*terms, strict=True)))


def term(reading: Reading) -> Total:
    if reading.value is not None:
        return Total(reading.value.number, 1, 0, int(reading.value.estimate))
    return NOTHING if reading.stored in ("", NOT_APPLICABLE) else _LACKING


def status_keys(report: Report, table: str, column: str) -> list[str]:
    keys = [field.key for field in BY_BLOCK[STATUS_BLOCKS[table]] if field.key.endswith(column)]
    others = report.items(OTHER_RESPONDERS) if table == "responders" else []
    return keys + [f"{OTHER_RESPONDERS}[{row}].{column}" for row in others]


def status_total(report: Report, table: str, column: str) -> Total:
    return add(term(report.read(key)) for key in status_keys(report, table, column))


class AgencySums(NamedTuple):
    resources: dict[str, Total]  # by kind, for the cells that are filled
    additional: Total
    personnel: Total
    unreadable: list[str]


def agency_sums(report: Report, agency: str) -> AgencySums:
    sums: AgencySums | None = report.row_memo.get(agency)
    if sums is None:
        additional = term(COUNT.read(report[additional_key(agency)]))
        resources, people, unreadable = {}, [additional], []
        for kind in report.items(KINDS):
            reading = CELL.read(report[cell_key(agency, kind)])
            if reading.stored in ("", NOT_APPLICABLE):
                continue
            count, personnel = reading.value or (None, None)
            resources[kind] = _LACKING if count is None else Total(count, 1)
            if personnel is None and count == 0:  # nobody rides on no engines
                personnel = 0
            people.append(_LACKING if personnel is None else Total(personnel, 1))
            if reading.error:
                unreadable.append(cell_key(agency, kind))
        sums = report.row_memo[agency] = AgencySums(resources, additional, add(people), unreadable)
    return sums


def _rows(report: Report) -> list[AgencySums]:
    return [agency_sums(report, agency) for agency in report.items(AGENCIES)]


def kind_total(report: Report, kind: str) -> Total:
    return add(row.resources[kind] for row in _rows(report) if kind in row.resources)


def additional_total(report: Report) -> Total:
    return add(row.additional for row in _rows(report))


def personnel_total(report: Report) -> Total:
    return add(row.personnel for row in _rows(report))
