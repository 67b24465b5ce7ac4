"""Rules about the names of incidents, agencies and rows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..form.findings import Findings, error, warning
from ..form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, additional_key, name_key
from ..form.report import Report
from ..form.topics import Topic
from ..form.totals import agency_sums
from ..values.kinds import fold, is_not_applicable, shorten, squeeze

_BETWEEN_NAMES = re.compile(r"[,;:()\n]|\band\b| - ")
_A_CELL = re.compile(r"[0-9][0-9,/ ]*")


class Neighbour(NamedTuple):
    """Another incident in the same data folder."""

    name: str
    number: str
    year: int | None


def name_is_unique(report: Report, neighbours: Iterable[Neighbour]) -> Findings:
    this_year = [other for other in neighbours if other.year == report.year]
    taken = {
        "name": {fold(other.name) for other in this_year},
        "number": {fold(other.number) for other in this_year},
    }
    for part, theirs in taken.items():
        key = f"incident.{part}"
        if report.filled(key) and not is_not_applicable(report[key]) and fold(report[key]) in theirs:
            yield warning(report, key, f"Another incident this year has this {part}. Choose one of its own.")


def complex_is_listed(report: Report) -> Findings:
    is_complex = re.search(r"\bcomplex\b", report["incident.name"], re.IGNORECASE)
    if is_complex and not report.filled("outlook.remarks"):
        yield warning(report, "outlook.remarks", "This is a Complex. List each incident in it here, with its size.")


def rows_are_named_once(report: Report) -> Findings:
    seen = set()
    for agency, name in report.names(AGENCIES).items():
        key = name_key(AGENCIES, agency)
        folded = fold(name)
        if not folded:
            if agency_sums(report, agency).resources or report.filled(additional_key(agency)):
                yield error(report, key, "These resources have no agency. Name it.")
        elif folded in seen:
            yield error(report, key, f'"{shorten(squeeze(name), 30)}" is listed twice. Join the rows, or rename one.')
        seen.add(folded)

    for kind, name in report.names(KINDS).items():
        if _A_CELL.fullmatch(squeeze(name)):
            message = (
                f'A kind of resource is named "{shorten(squeeze(name), 30)}". If that is a count, it is in no total.'
            )
            yield warning(report, name_key(KINDS, kind), message)

    for row in report.items(OTHER_RESPONDERS):
        label_key, *count_keys = report.row_keys(OTHER_RESPONDERS, row)
        if not report.filled(label_key) and any(report.filled(key) for key in count_keys):
            yield warning(report, label_key, "This row has counts and no label. Say what they count.")


def cooperators_are_others(report: Report) -> Findings:
    text = report["resources.cooperators"]
    listed = {fold(name).rstrip(".") for name in _BETWEEN_NAMES.split(text)}
    folded_text = fold(text)
    for name in report.names(AGENCIES).values():
        folded = fold(name)
        if not folded:
            continue
        # One word, like "County", may well be part of another body's name. Several hardly are.
        is_mentioned = " " in folded and folded in folded_text
        if is_mentioned or folded.rstrip(".") in listed:
            block = report.edition.number(Topic.AGENCIES)
            message = f'"{shorten(squeeze(name), 30)}" is in block {block} too. List it in one place.'
            yield warning(report, "resources.cooperators", message)
