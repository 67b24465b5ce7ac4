import csv
import io
import json
import re
from datetime import UTC
from pathlib import Path

import geojson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from ics209_tui import load
from ics209_tui.figures.record import figures_of
from ics209_tui.rollup.formats import ROLLUP_FORMATS
from ics209_tui.rollup.model import RolledIncident, Rollup, Scope
from tests.support.commands import ics209
from tests.support.incidents import file, report, rolled_up, rollup, start_draft
from tests.support.morning import text_of
from tests.support.samples import NOW, awkward, changed, flood, series, wildfire
from tests.support.strategies import reports

LATER = "2030-01-01 00:00 UTC"
REAL = {"exercise": ""}


def said(result):
    """All that it printed, on one line. A PDF's is the text on its pages."""
    return " ".join((text_of(result.data) + result.err).split())


def csv_rows(result):
    return list(csv.DictReader(io.StringIO(result.out, newline="")))


@pytest.mark.parametrize("format", ROLLUP_FORMATS)
def test_with_no_incidents_every_format_is_still_whole(format):
    expected = {"csv": '"Latitude","Longitude"', "json": '"incidents": []', "geojson": '"features": []'}
    assert expected.get(format, "No incident has a report that counts.") in said(rollup(format=format))


@pytest.mark.parametrize("format", ROLLUP_FORMATS)
def test_every_format_marks_an_exercise(workspace, format):
    file(workspace, flood())
    result = rollup("--exercise", format=format)
    if format == "csv":
        assert csv_rows(result)[0]["exercise"] == "True"
    else:
        assert "EXERCISE" in text_of(result.data)


@pytest.mark.parametrize("format", ROLLUP_FORMATS)
def test_sensitive_blocks_are_withheld_and_said_to_be_unless_asked_for(workspace, format):
    secrets = {"public.evacuated.to_date": "777", "needs.h12": "a hearse", "location.latitude": "39.555 N"}
    file(workspace, flood({**REAL, **secrets, "sensitive": "22\n31\n39"}))
    withheld = rollup(format=format)
    assert not any(secret in said(withheld) for secret in ("777", "hearse", "39.555", "39.20"))
    assert "WITHHELD" in said(withheld)
    included = rollup("--include-sensitive", format=format)
    assert "777" in said(included) and "hearse" in said(included)
    assert "NOT FOR RELEASE" in said(included)


@pytest.mark.parametrize("format", ROLLUP_FORMATS)
def test_a_wholly_sensitive_incident_gives_nothing_away_nor_does_its_draft(workspace, format):
    secret = flood({**REAL, "sensitive": "all"})
    file(workspace, secret)
    start_draft(workspace, secret)
    result = rollup(format=format)
    assert "(name withheld)" in said(result)
    assert not any(word in said(result) for word in ("Mill", "001084", "Columbus", "8960", "8,960", "1800"))


def test_a_withheld_term_makes_a_total_at_least_and_no_change_gives_it_away(workspace):
    def evacuating(name, number, sensitive, ends=0):
        return report(name, {"public.evacuated.to_date": str(number), "sensitive": sensitive}, ends=ends)

    file(workspace, evacuating("Oak", 11, "31", ends=-12), evacuating("Oak", 40, ""))
    file(workspace, evacuating("Elm", 500, "31"))
    totals = rolled_up()["totals"]
    assert (totals["evacuated"], totals["evacuated_change"]) == (40, None)
    assert "evacuated" in totals["partial"]
    assert "Evacuated at least 40" in " ".join(rollup().out.split())
    assert "Evacuated 540* +529" in " ".join(rollup("--include-sensitive").out.split())


def test_what_the_sender_withheld_is_lacking_even_with_sensitive_blocks_included(workspace):
    file(workspace, flood(REAL).without(frozenset({31})), received="2026-04-03 06:01 EDT")
    whole = rolled_up("--include-sensitive")
    assert (whole["totals"]["fatalities"], whole["incidents"][0]["withheld"]) == (None, [31])
    assert "fatalities" in whole["totals"]["partial"]


def test_text_is_ascii_in_72_columns_whatever_was_typed(workspace):
    huge = {field: "999,999,999,999 est" for field in flood().values if field.endswith((".to_date", ".destroyed"))}
    file(workspace, changed(awkward(), REAL))
    file(workspace, flood({**REAL, **huge, "incident.name": "Cañon 火 \x1b[31m" + "x" * 200, "needs.h12": "y" * 300}))
    lines = rollup("--include-sensitive", at=LATER).out.split("\n")
    assert all(len(line) <= 72 and line.isascii() and line.isprintable() for line in lines)
    assert "y" * 300 in "".join(line.strip() for line in lines)


@settings(max_examples=30)
@given(reports(), reports(), st.sampled_from(["", "all", "1\n7\n11", "31\n48"]), st.booleans())
def test_any_two_reports_can_be_written_in_every_format(earlier, later, sensitive, is_included):
    later["sensitive"] = sensitive
    figures = [figures_of(one) if is_included else figures_of(one).for_release() for one in (later, earlier)]
    entries = [
        RolledIncident("A", figures[0], baseline=figures[1], due=0, overdue=True),
        RolledIncident("B", figures[1], baseline=None),
    ]
    made = Rollup(Scope(at=NOW, zone=UTC), entries, not_counted=[], clashes=[])
    written = {name: text_of(format.write(made)) for name, format in ROLLUP_FORMATS.items()}
    assert all(len(line) <= 72 and line.isascii() and line.isprintable() for line in written["text"].split("\n"))
    assert "Page 1 of" in written["pdf"]
    assert written["markdown"].count("\n### ") >= 2
    assert len(list(csv.reader(io.StringIO(written["csv"], newline="")))) == 3
    assert json.loads(written["json"])["totals"]["incidents"] == 2
    assert geojson.loads(written["geojson"]).is_valid


def test_a_rollup_is_not_taken_for_a_report(workspace):
    file(workspace, report("Oak", {"summary.events": "ICS209/B1 END/ABCDEFGH 209:ABCD:1/2 x", "needs.h12": "/EX"}))
    result = ics209("receive", "-", stdin=rollup().data)
    assert result.err.startswith(ics209("receive", "-", stdin=b"Good morning.\n").err)


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_columns_that_are_empty_for_every_incident_are_left_out(workspace, format):
    file(workspace, report("Oak Flood", {"public.evacuated.to_date": "40"}, resources={"Rescue Boat": "2/8"}))
    text = rollup(format=format).out
    assert re.search(r"Incident\W+Evac", text) and re.search(r"Incident\W+Pers", text)
    assert [
        word
        for word in ("Acres", "Crews", "Eng", "Heli", "Lost", "Cost", "Chg", "Change", "%", "Dead", "Fatal")
        if word in text
    ] == []


def test_markdown_shows_a_users_text_as_text(workspace):
    typed = "# <b>*bold*</b> | [x](y) `z`"
    file(workspace, report(typed, {"summary.events": typed, "needs.h12": f"{typed}\n- two"}, people=3))
    tokens = MarkdownIt("commonmark").enable("table").parse(rollup(format="markdown").out)
    inline = [child for token in tokens for child in token.children or []]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close", "html_inline"}
    assert {child.content for child in inline if child.type == "html_inline"} == {"<br>"}
    assert sum(child.content.count(typed) for child in inline) == 7  # asker and need twice; heading, events, table


def test_csv_has_numbers_for_figures_and_keeps_text_as_text(workspace):
    file(workspace, flood({**REAL, "incident.name": "=cmd|' /c calc'!A1", "needs.h12": "-2 pumps\n+1 boat"}))
    result = rollup("--include-sensitive", format="csv")
    (row,) = csv_rows(result)
    assert (row["name"], row["needs_h12"]) == ("'=cmd|' /c calc'!A1", "'-2 pumps\n+1 boat")
    assert ",39.2014,-85.9214," in result.out
    assert (row["Latitude"], row["Longitude"], row["evacuated"]) == ("39.2014", "-85.9214", "1200")
    assert "evacuated" in row["estimated"].split()


def test_another_reader_takes_the_geojson(workspace):
    fire = {
        "edition": "wildland",
        "incident.number": "2026-CAXYZ-000123",
        "incident.management": "Type 3 Team",
        "incident.start": "2026-04-01 00:00 UTC",
        "incident.size": "2 sq mi",
        "incident.percent_contained": "15",
        "incident.percent_perimeter": "80",
        "incident.cause": "Human",
        "location.state": "Calif.",
        "location.county": "Sample",
        "location.city": "Oakton",
        "location.description": "North of town",
        "location.latitude": "40 30 N",
        "location.longitude": "122 15 W",
        "summary.behavior": "Active",
        "summary.fuels": "Chaparral (6 feet)\nShort Grass (1 foot)",
        "outlook.cost_to_date": "850k",
        "outlook.final_cost": "2m",
    }
    file(workspace, report("Oak", fire, people=44))
    file(workspace, report("Nowhere", {"incident.version": "initial+final"}))
    file(workspace, report("On the grid", {"location.usng": "16S EJ 9313 3968", "incident.version": "initial"}))
    collection = geojson.loads(rollup(format="geojson").out)
    assert isinstance(collection, geojson.FeatureCollection) and collection.is_valid
    features = {feature.properties["IncidentName"]: feature for feature in collection.features}
    assert features["Nowhere"].geometry is None
    assert features["On the grid"].geometry.coordinates == pytest.approx([-85.9214, 39.2014], abs=0.001)
    assert [feature.properties["ICS209ReportStatus"] for feature in collection.features] == ["U", "I", "F"]
    assert features["Oak"].geometry == geojson.Point((-122.25, 40.5))
    assert {name: value for name, value in features["Oak"].properties.items() if name[0].isupper()} == {
        "IncidentName": "Oak",
        "UniqueFireIdentifier": "2026-CAXYZ-000123",
        "ICS209ReportStatus": "U",
        "IncidentManagementOrganization": "Type 3 Team",
        "FireDiscoveryDateTime": 1775001600000,
        "IncidentSize": 1280,
        "PercentContained": 15,
        "PercentPerimeterToBeContained": 80,
        "FireCause": "Human",
        "ICS209ReportForTimePeriodFrom": 1775167200000,
        "ICS209ReportForTimePeriodTo": 1775210400000,
        "POOState": "US-CA",
        "POOCounty": "Sample",
        "POOCity": "Oakton",
        "IncidentShortDescription": "North of town",
        "FireBehaviorGeneral": "Active",
        "PrimaryFuelModel": "Chaparral (6 feet)",
        "EstimatedCostToDate": 850000,
        "EstimatedFinalCost": 2000000,
        "TotalIncidentPersonnel": 44,
    }


def test_a_wildfires_paragraph_gives_its_behavior(workspace):
    file(workspace, changed(wildfire(), REAL))
    assert "Fire behavior: Active." in " ".join(rollup(at=LATER).out.split())


def test_it_is_written_to_a_file_but_never_over_a_draft(workspace):
    file(workspace, flood(REAL))
    assert rollup("-o", "morning.txt").out == ""
    assert Path("morning.txt").read_bytes() == rollup().data
    Path("mine.toml").write_text("format = 1\n")
    assert ics209("rollup", "-o", "mine.toml").status == 2
    assert Path("mine.toml").read_text() == "format = 1\n"


def test_the_real_reports_roll_up_to_their_filed_personnel(workspace, real_reports):
    with (real_reports / "filed-totals.csv").open() as table:
        filed = dict(csv.reader(table))
    for paths in series(real_reports).values():
        incident = file(workspace, *(load(path) for path in paths))
        for path in paths[::5]:
            whole = rolled_up(at=load(path)["incident.period_to"])
            (row,) = [row for row in whole["incidents"] if row["id"] == incident.id]
            counted = paths[row["report"] - 1]
            assert str(row["personnel"]) == filed[f"{counted.parent.name}/{counted.name}"]
