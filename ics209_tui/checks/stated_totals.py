"""The totals that someone wrote on a PDF form, against those that its rows add up to."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..form.findings import Finding, Findings
from ..form.keys import AGENCIES, KINDS, STATUS_COLUMNS, name_key
from ..form.report import Report
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import (
    Total,
    additional_total,
    agency_sums,
    kind_total,
    personnel_total,
    status_keys,
    status_total,
)
from ..values.kinds import shorten, squeeze
from ..values.numbers import CELL, COUNT

ALL_ADDITIONAL = "additional personnel"
ALL_PERSONNEL = "personnel"
_SEPARATOR = " = "
_AT_LEAST = re.compile(r"^at least |\+(?=e?$)", re.I)
_LONGEST_QUOTED = 60


class Stated(NamedTuple):
    name: str  # of the total: one of the two above, or from a function below
    text: str


class _Computed(NamedTuple):
    total: Total
    topic: Topic
    key: str  # where to go to look into it
    subject: str


def status_total_name(table: str, column: str) -> str:
    return f"{table}.{column}"


def agency_total_name(agency: str) -> str:
    return squeeze(f"agency {agency}")


def kind_total_name(kind: str) -> str:
    return squeeze(f"kind {kind}")


def _computed(report: Report, names: set[str]) -> Iterator[tuple[str, _Computed]]:
    """Our totals that have those names. Two agencies may have one."""
    for table, topic in STATUS_TOPICS.items():
        for column, subject in STATUS_COLUMNS.items():
            if (name := status_total_name(table, column)) in names:
                key = status_keys(report, table, column)[0]
                yield name, _Computed(status_total(report, table, column), topic, key, subject)
    for row, agency in report.names(AGENCIES).items():
        if (name := agency_total_name(agency)) in names:
            total = agency_sums(report, row).personnel
            subject = f"for {for_message(agency) or 'an agency with no name'}"
            yield name, _Computed(total, Topic.TOTAL_PERSONNEL, name_key(AGENCIES, row), subject)
    for row, kind in report.names(KINDS).items():
        if (name := kind_total_name(kind)) in names:
            subject = f"for {for_message(kind)}"
            yield name, _Computed(kind_total(report, row), Topic.TOTAL_RESOURCES, name_key(KINDS, row), subject)
    for name, add_up in ((ALL_ADDITIONAL, additional_total), (ALL_PERSONNEL, personnel_total)):
        if name in names:
            yield name, _Computed(add_up(report), Topic.TOTAL_RESOURCES, AGENCIES, f"of {name}")


def for_message(text: str) -> str:
    """A stranger's text: short, on one line, and with nothing that a terminal would obey."""
    start = squeeze(text)[: 2 * _LONGEST_QUOTED]
    shown = "".join(character if character.isprintable() else "?" for character in start)
    return shorten(shown, _LONGEST_QUOTED)


def _number_in(text: str) -> int | None:
    """Under a column of resources, people also write 6/20."""
    if count := COUNT.read(_AT_LEAST.sub("", text)).value:
        return int(count.number)
    cell = CELL.read(text).value
    return cell.resources if cell else None


def _agrees(text: str, total: Total) -> bool:
    number = _number_in(text)
    if number is None:  # "unknown" and N/A claim no figure
        return not COUNT.read(text).error
    return number == total.number


def disagreeing(report: Report, stated: Iterable[Stated]) -> list[str]:
    """Those that are not as ours, as lines for the record.

    A total that stands on several resource pages may be each page's own, or the whole table's.
    """
    texts_by_name: dict[str, list[str]] = {}
    for name, text in stated:
        texts_by_name.setdefault(name, []).append(squeeze(text))
    ours: dict[str, list[Total]] = {}
    for name, computed in _computed(report, set(texts_by_name)):
        ours.setdefault(name, []).append(computed.total)

    lines = []
    for name, totals in ours.items():
        texts = texts_by_name[name]
        sum_of_pages = sum(_number_in(text) or 0 for text in texts)
        if len(texts) > 1 and sum_of_pages == totals[0].number:
            continue
        for text in texts:
            if not any(_agrees(text, total) for total in totals):
                lines.append(name + _SEPARATOR + for_message(text).replace(_SEPARATOR, "="))
    return lines


def stated_totals_agree(report: Report) -> Findings:
    """The warning goes once the rows are corrected."""
    stated = []
    for line in report.record.stated_totals:
        name, _, text = line.rpartition(_SEPARATOR)
        stated.append(Stated(name, text))
    if not stated:
        return
    ours = dict(_computed(report, {name for name, _ in stated}))
    for name, text in stated:
        if name not in ours or _agrees(text, ours[name].total):
            continue
        total, topic, key, subject = ours[name]
        block = report.edition.number(topic)
        given = text if _number_in(text) is not None else f'"{text}"'
        found = f"its figures add up to {total}" if total.known else "it has no figures to add up"
        found = found.removesuffix(".")  # of "est."
        message = f"Block {block}: The PDF gives {given} as the total {subject}, but {found}. Ask the sender."
        yield Finding(block=block, field=report.dotted(key), level="warning", message=message, key=key)
