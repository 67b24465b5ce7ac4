"""The draft's own tables with tidy values, its totals and its position."""

from __future__ import annotations

import json
from typing import Any

from ..form.keys import AGENCIES, KINDS, STATUS_COLUMNS, quote_key
from ..form.report import Report
from ..form.tables import to_tables
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import Total, add, additional_total, agency_sums, kind_total, personnel_total, status_total
from ..values.kinds import UNKNOWN
from .formats import Options, Written
from .wire.envelope import Outgoing

_DECIMALS_OF_A_DEGREE = 5  # about a metre


def render(outgoing: Outgoing, options: Options) -> Written:
    report = outgoing.report
    # The draft's tables fill `format` in. It is named here so that it comes first.
    tables: dict[str, Any] = {"format": None, "edition": report.edition.name} | to_tables(report)
    tables["record"] = {"submitted": False} | tables.get("record", {})
    tables["totals"] = _Totals(report).table()
    if places := list(report.places().values()):
        tables["position"] = {
            "latitude": round(places[0].latitude, _DECIMALS_OF_A_DEGREE),
            "longitude": round(places[0].longitude, _DECIMALS_OF_A_DEGREE),
        }
    tables["marks"] = outgoing.own_marks
    return Written((json.dumps(tables, indent=2) + "\n").encode())


class _Totals:
    """Gathers the `totals` table, and notes on the way which of them are partial or estimated."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.partial: list[str] = []
        self.estimated: list[str] = []
        self.resources_withheld = report.edition.number(Topic.AGENCIES) in report.withheld

    def table(self) -> dict[str, Any]:
        report = self.report
        totals: dict[str, Any] = {}
        for table in STATUS_TOPICS:
            totals[table] = {column: self._people(table, column) for column in STATUS_COLUMNS}
        by_kind = {name: kind_total(report, kind) for kind, name in report.names(KINDS).items()}
        totals["resources"] = self._figures("resources", by_kind)
        totals["personnel_by_agency"] = self._figures("personnel_by_agency", _personnel_by_agency(report))
        totals["additional_personnel"] = self._figure("additional_personnel", additional_total(report))
        totals["personnel"] = self._figure("personnel", personnel_total(report))
        totals["partial"] = self.partial
        totals["estimated"] = self.estimated
        return totals

    def _people(self, table: str, column: str) -> int | str | None:
        """Spelled as a count is. A withheld table is blank."""
        total = status_total(self.report, table, column)
        if total.blank:
            return None
        if total.lacking:
            self.partial.append(f"{table}.{column}")
        if not total.known:
            return UNKNOWN
        if total.estimates:
            return f"{total.number} est."
        return total.number

    def _figures(self, key: str, totals: dict[str, Total]) -> dict[str, int | None]:
        return {name: self._figure(f"{key}.{quote_key(name)}", total) for name, total in totals.items()}

    def _figure(self, key: str, total: Total) -> int | None:
        """The resource table's totals are always numbers. `partial` and `estimated` say what else is true of them."""
        if self.resources_withheld:
            return None
        if total.estimates:
            self.estimated.append(key)
        if total.lacking:
            self.partial.append(key)
        return total.number


def _personnel_by_agency(report: Report) -> dict[str, Total]:
    """By name. An agency that is listed twice still counts in full."""
    totals: dict[str, Total] = {}
    for row, name in report.names(AGENCIES).items():
        totals[name] = add([totals.get(name, Total()), agency_sums(report, row).personnel])
    return totals
