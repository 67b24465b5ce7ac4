"""The draft's own tables with tidy values, its totals and its position."""

from __future__ import annotations

import json
from typing import Any

from ..form.keys import AGENCIES, KINDS, STATUS_COLUMNS, quote_key
from ..form.legacy import STATUS_BLOCKS
from ..form.report import Report
from ..form.tables import to_tables
from ..form.totals import Total, add, additional_total, agency_sums, kind_total, personnel_total, status_total
from ..values.kinds import UNKNOWN
from .wire.envelope import Outgoing


def _totals(report: Report) -> dict[str, Any]:
    partial = []

    def number(key: str, total: Total, block: int = 48) -> int | str | None:
        if block in report.withheld:
            return None
        if total.lacking:
            partial.append(key)
        if total.lacking and not total.known:
            return UNKNOWN
        return f"{total.number} est." if total.estimates else total.number

    totals: dict[str, Any] = {}
    for table, block in STATUS_BLOCKS.items():
        sums = {column: status_total(report, table, column) for column in STATUS_COLUMNS}
        totals[table] = {
            column: None if total.blank else number(f"{table}.{column}", total, block) for column, total in sums.items()
        }
    by_agency: dict[str, Total] = {}
    for row, name in report.names(AGENCIES).items():  # an agency listed twice still counts in full
        by_agency[name] = add([by_agency.get(name, Total()), agency_sums(report, row).personnel])
    by_kind = {name: kind_total(report, kind) for kind, name in report.names(KINDS).items()}

    def figure(key: str, total: Total) -> int | None:
        """Page 4's totals are always numbers. `partial` and `estimated` say what else is true of them."""
        if total.estimates:
            estimated.append(key)
        return None if number(key, total) is None else total.number

    estimated: list[str] = []
    for key, named in (("resources", by_kind), ("personnel_by_agency", by_agency)):
        totals[key] = {name: figure(f"{key}.{quote_key(name)}", total) for name, total in named.items()}
    totals["additional_personnel"] = figure("additional_personnel", additional_total(report))
    totals["personnel"] = figure("personnel", personnel_total(report))
    return totals | {"partial": partial, "estimated": estimated}


def write(out: Outgoing) -> str:
    report = out.report
    tables: dict[str, Any] = {"format": None, "edition": report.edition.name} | to_tables(report)
    tables["record"] = {"submitted": False} | tables.get("record", {})
    tables["totals"] = _totals(report)
    if place := next(iter(report.places().values()), None):
        tables["position"] = {"latitude": round(place.latitude, 5), "longitude": round(place.longitude, 5)}
    tables["marks"] = [sentence for _, sentence in out.header.marks()]
    return json.dumps(tables, indent=2) + "\n"
