"""Two days of reports, made from the tables of the national Incident Management Situation Report of 04/20/2022.

The figures are the National Interagency Coordination Center's. The day before is today's figure less its change.
"""

from typing import NamedTuple

import pytest

from tests.support.incidents import file, report, rolled_up, rollup

AT = "2022-04-20 07:30 MDT"


class Row(NamedTuple):
    name: str
    acres: int
    acres_change: int | None
    percent: int
    personnel: int
    personnel_change: int | None
    crews: int
    engines: int
    helicopters: int
    structures_destroyed: int
    cost_to_date: int | None


TABLE = [
    Row("Cooks Peak", 3500, None, 0, 118, None, 3, 8, 0, 0, 147_000),
    Row("Crooks", 1600, 1100, 0, 292, 111, 6, 14, 4, 0, 100_000),
    Row("McBride", 6159, 0, 89, 341, -97, 4, 16, 5, 331, 3_700_000),
    Row("Nogal Canyon", 412, 0, 77, 109, -8, 3, 6, 3, 10, 939_000),
    Row("Hermits Peak", 7573, -8, 81, 460, -107, 8, 24, 5, 7, 7_900_000),
    Row("Bonita", 730, 0, 90, 33, -54, 1, 2, 0, 0, 225_000),
    Row("Big Hole", 890, 0, 85, 10, -5, 0, 1, 0, 19, 700_000),
    Row("Wildkat", 562, 0, 100, 0, -68, 0, 0, 0, 0, 25_000),
    Row("Nina Lucia", 564, 0, 95, 18, -23, 0, 5, 0, 0, None),
    Row("Easter Blues", 414, 64, 75, 37, -19, 0, 4, 1, 0, None),
    Row("Hancock Creek", 829, None, 96, 11, None, 0, 2, 1, 0, 25_000),
    Row("Kane", 1676, None, 90, 23, None, 0, 8, 1, 0, 30_000),
    Row("Arbuckle", 2624, 714, 100, 0, -5, 0, 0, 0, 0, 55_000),
    Row("Kwethluk", 2011, None, 0, 0, None, 0, 0, 0, 0, 6_000),
]
SILENT = ("Hancock Creek", "Kane")  # these sent nothing new that day


def days_report(row, day, acres, personnel):
    """One person rides on each resource, and the rest are additional."""
    counts = {"Crew, Type 1": row.crews, "ENG3": row.engines, "Type 2 Helicopter": row.helicopters}
    fields = {
        "edition": "wildland",
        "incident.version": "final" if day == 19 and row.percent == 100 else "update",
        "incident.zone": "US/Mountain",
        "incident.period_from": f"2022-04-{day - 1} 18:00 MDT",
        "incident.period_to": f"2022-04-{day} 18:00 MDT",
        "incident.size": f"{acres} acres",
        "incident.percent_contained": str(row.percent),
        "structures.residences.destroyed": str(row.structures_destroyed // 2),
        "structures.minor.destroyed": str(row.structures_destroyed - row.structures_destroyed // 2),
        "outlook.cost_to_date": str(row.cost_to_date or ""),
    }
    resources = {kind: f"{count}/{count}" for kind, count in counts.items() if count}
    return report(row.name, fields, people=personnel - sum(counts.values()), resources=resources)


@pytest.fixture(autouse=True)
def two_days(workspace):
    for row in TABLE:
        if row.acres_change is not None:
            file(workspace, days_report(row, 18, row.acres - row.acres_change, row.personnel - row.personnel_change))
        file(workspace, days_report(row, 18 if row.name in SILENT else 19, row.acres, row.personnel))


def test_two_days_of_reports_roll_up_to_its_rows():
    whole = rolled_up(at=AT)
    assert {Row(*(incident[name] for name in Row._fields)) for incident in whole["incidents"]} == set(TABLE)
    assert [incident["name"] for incident in whole["incidents"] if incident["overdue"]] == ["Kane", "Hancock Creek"]
    totals = whole["totals"]
    assert [totals[name] for name in ("incidents", "acres", "acres_change", "personnel")] == [14, 29544, 1870, 1452]
    assert [totals[name] for name in ("crews", "engines", "helicopters", "partial")] == [25, 90, 20, []]


def test_the_text_has_its_rows():
    lines = [line.split() for line in rollup(at=AT).out.splitlines()]
    assert "Crooks 1,600 +1,100 0 292 +111 6 14 4 0 $100K".split() in lines
    assert "McBride 6,159 0 89 341 -97 4 16 5 331 $3.7M".split() in lines


def test_the_day_before_can_be_made_again():
    crooks = rolled_up(at="2022-04-19 07:30 MDT")["by_name"]["Crooks"]
    assert (crooks["acres"], crooks["personnel"], crooks["new"], crooks["overdue"]) == (500, 181, True, False)
