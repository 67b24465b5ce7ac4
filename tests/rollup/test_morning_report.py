"""What the roll-up says to a reader who has never seen the form, and the files that it is written to."""

import codecs
import csv
import io
import re
import sys
from pathlib import Path

import pytest

from ics209_tui.desk.rolling_up import current_figures
from ics209_tui.rollup.formats import ROLLUP_FORMATS
from ics209_tui.screens.board.totals import totals_row
from ics209_tui.store.incidents.marks import change_marks
from ics209_tui.widgets.charts import Chart, chart_rows
from tests.support.commands import ics209, ok
from tests.support.incidents import file, report, rolled_up, rollup
from tests.support.morning import THIRD_MORNING, daily, people, storm, text_of

FOR_READERS = ("text", "markdown", "pdf")


def words(*options, format="text"):
    text = text_of(rollup(*options, format=format, at=THIRD_MORNING).data)
    return " ".join(re.sub(r"\*\*|\\", "", text).split())


def lead(*options):
    return rolled_up(*options, at=THIRD_MORNING)["summary"]


def test_the_first_five_lines_say_how_bad_it_is_what_changed_and_what_is_needed(workspace):
    storm(workspace)
    assert rollup(at=THIRD_MORNING).out.splitlines()[:7] == [
        "INCIDENT ROLL-UP, 04/03/2026 0700 EDT",
        "To date, 3 incidents (2 open) have left 5 dead, 16 injured or ill and 35",
        "structures destroyed. Now 1 is missing and 66 are evacuated.",
        "The latest reports show 1 more dead, 1 fewer missing and 1 new incident.",
        "Within 12 hours, Elm Flood needs 2 swift-water teams. 2 more needs are",
        "below.",
        "",
    ]


@pytest.mark.parametrize(
    ("fields", "how_bad"),
    [
        ({}, "1 incident is open."),
        (people(fatalities=0), "To date, 1 incident has left no reported deaths."),
        (
            people(fatalities=0) | {"responders.fatalities.to_date": "1"},
            "To date, 1 incident has left 1 responder dead.",
        ),
        (
            people(fatalities=3) | {"responders.fatalities.to_date": "2"},
            "To date, 1 incident has left 3 of the public and 2 responders dead.",
        ),
        (people(fatalities="unknown"), "1 incident is open. The count of dead is unknown."),
        (people(fatalities=2) | {"sensitive": "31"}, "1 incident is open. The count of dead is withheld."),
        (
            people(fatalities=2) | {"public.fatalities.period": "pending"},
            "To date, 1 incident has left at least 2 dead. The count of dead is pending.",
        ),
        (
            people(missing=(3, 0), evacuated=40),
            "To date, 1 incident has left 40 evacuated at some point. Earlier 3 were missing, but none is now.",
        ),
        (
            {"responders.missing.to_date": "2", "responders.missing.now": "2", "incident.size": "1 acre"},
            "1 incident is open. Now 2 responders are missing. It covers 1 acre.",
        ),
    ],
)
def test_how_bad_it_is_claims_only_what_is_known(workspace, fields, how_bad):
    file(workspace, daily("Oak", 3, fields))
    assert lead()[0] == how_bad


def test_deaths_and_the_missing_are_said_whatever_room_they_take(workspace):
    counts = people(fatalities=1200, trapped=(3400, 3400), missing=(5600, 5600), injured=9)
    counts |= {f"responders.{row}.to_date": "78" for row in ("fatalities", "trapped", "missing")}
    file(workspace, daily("Quake", 3, counts))
    said = lead()[0]
    assert all(part in said for part in ("1,200 of the public", "3,400 are trapped", "5,600", "78 responders missing"))


def test_people_still_missing_when_an_incident_ends_are_not_called_found(workspace):
    final = people(missing=(2, 2)) | {"incident.version": "final"}
    file(workspace, daily("Oak", 2, people(missing=(2, 2))), daily("Oak", 3, final))
    assert lead()[:2] == [
        "To date, 1 incident (ended) has left 2 missing when last reported.",
        "The latest reports show 1 incident ended.",
    ]


def test_a_count_that_was_pending_is_news_once_it_is_given(workspace):
    pending = {"public.fatalities.period": "pending", "public.fatalities.to_date": "pending"}
    file(workspace, daily("Oak", 2, pending), daily("Oak", 3, people(fatalities=2)))
    assert lead()[1] == "The latest reports show 2 more dead (the count was pending)."


def test_a_day_with_no_report_says_so_and_doubts_its_figures(workspace):
    file(workspace, daily("Oak", 0, people(fatalities=1)), daily("Oak", 1, people(fatalities=2)))
    assert "Nothing has changed in 24 hours" in lead()[1]
    assert "1 incident is late to report" in words().partition("TOTALS")[0]


def test_a_long_need_is_cut_between_words_and_the_rest_are_counted(workspace):
    file(workspace, daily("Oak", 3, {"needs.h24": "Request " + "17 Type 3 engines and " * 20, "needs.h48": "fuel"}))
    needed = lead()[2]
    assert needed.startswith("Within 24 hours, Oak needs: Request 17 Type 3 engines")
    assert needed.endswith("... 1 more need is below.") and len(needed) <= 144


@pytest.mark.parametrize("format", FOR_READERS)
def test_no_total_is_at_least_nothing_and_what_it_lacks_is_named(workspace, format):
    file(workspace, daily("Oak", 2, people(fatalities=0, injured=1)), daily("Oak", 3, people(fatalities=0, injured=4)))
    file(workspace, daily("Elm", 3, people(fatalities="unknown", injured="unknown")))
    text = words(format=format).replace("| ", "")
    assert "Fatalities none known" in text and "Injured or ill at least 4 +3" in text
    assert "Elm: has no full figure for fatalities and injured or ill." in text
    assert not re.search(r"at least 0|\(part\)|\b0\+", text)


@pytest.mark.parametrize("format", FOR_READERS)
def test_every_format_for_readers_shows_the_whole_model(workspace, format):
    storm(workspace)
    for county, dead in (("Lawrence", 1), ("Martin", 2)):
        share = daily("River Flood", 3, people(fatalities=dead) | {"location.county": county})
        share.record.id = f"R1VER00{dead}"
        share.record.sequence = 1
        share.record.submitted = True
        workspace.library.incident(share.record.id).file(share)
    member = file(workspace, daily("Ash Fire", 1, {}, people=60))
    whole = file(workspace, daily("Ridge Complex", 3, {"public.fatalities.period": "pending"}, people=110))
    change_marks(member.folders, part_of=whole.id, included_from=1)
    change_marks(whole.folders, remark="The Guard is on its way")
    text = words("--opening", "Good <b>morning</b> & all.\n\nA second paragraph.", format=format)
    for part in (
        "A second paragraph. To date, 6 incidents (5 open) have left at least 8 dead",
        "Public now: 1 missing (down 1), of 3; 66 evacuated (down 354), of 420.",
        "Oak Tornado: ended 04/02 0600 EDT. Public, to date: 3 dead",
        "Totals to date keep every incident since 04/01 0600 EDT.",
        "River Flood (Martin County)",
        "The 2 incidents named River Flood: together 3 dead.",
        "Ash Fire: counted only through Ridge Complex.",
        "Its figures include Ash Fire.",
        "count of dead pending",
        "EOC's remark: The Guard is on its way.",
    ):
        assert part in text
    assert "Good <b>morning</b> & all." in text


def test_data_formats_keep_the_tolls_of_ended_incidents(workspace):
    storm(workspace)
    whole = rolled_up(at=THIRD_MORNING)
    (ended,) = whole["ended"]
    assert (ended["name"], ended["fatalities"], ended["personnel"], ended["open"]) == ("Oak Tornado", 3, None, False)
    assert (whole["totals"]["fatalities"], whole["totals"]["evacuated_now"], whole["totals"]["injured_moved"]) == (
        5,
        66,
        2,
    )
    rows = list(csv.DictReader(io.StringIO(rollup(format="csv", at=THIRD_MORNING).out)))
    assert sum(int(row["fatalities"] or 0) for row in rows) == 5
    assert sum(int(row["personnel"] or 0) for row in rows) == whole["totals"]["personnel"] == 121
    assert len(rollup(format="geojson", at=THIRD_MORNING).json["features"]) == 3


def test_an_incident_that_lists_no_kinds_has_no_engines_to_its_name(workspace):
    file(workspace, report("Oak", people=30))
    file(workspace, report("Elm", resources={"Type 3 Engine": "4/16"}))
    rows = rollup().out.partition("SIZE AND EFFORT")[2].splitlines()
    assert [row.split() for row in rows if row.startswith(("Oak", "Elm"))] == [["Oak", "30"], ["Elm", "16", "4"]]


def test_the_pdf_charts_each_morning_and_marks_every_page(workspace):
    storm(workspace)
    file(workspace, daily("Secret", 3, people(injured=7) | {"sensitive": "31"}))
    text = words("--include-sensitive", format="pdf")
    chart = text.partition("Fatalities to date")[2].partition("Missing now")[0]
    assert re.findall(r"(\d) (04/0\d) 0700", chart) == [("2", "04/01"), ("4", "04/02"), ("5", "04/03")]
    assert "Injured or ill to date*" in text
    (pages,) = set(re.findall(r"Page \d of (\d)", text))
    assert len(re.findall(r"NOT FOR RELEASE: Incident roll-up, 04/03/2026 0700 EDT Page", text)) == int(pages)


@pytest.mark.parametrize("paragraphs", [2, 4, 6, 20, 22])
def test_no_heading_of_the_pdf_is_left_at_the_foot_of_a_page(workspace, paragraphs):
    storm(workspace)
    text = words("--opening", "Waters are falling.\n\n" * paragraphs, format="pdf")
    assert "Totals Total Change" in text and "Trend Fatalities" in text
    assert "may differ from earlier roll-ups" in text


def test_without_its_library_a_pdf_is_refused_and_a_rollup_is_still_issued(workspace, monkeypatch):
    monkeypatch.setitem(sys.modules, "ics209_tui.rollup.formats.pdf.pages", None)
    assert "needs the pdf extra" in ics209("rollup", "-o", "gov.pdf").err
    assert "Issued roll-up 1" in ok("rollup", "--issue").err


@pytest.mark.parametrize("format", ROLLUP_FORMATS.values(), ids=ROLLUP_FORMATS)
def test_a_files_ending_chooses_its_format(workspace, format):
    storm(workspace)
    ok("rollup", "--at", THIRD_MORNING, "-o", f"gov.{format.suffix.upper()}")
    start = codecs.BOM_UTF8 if format.name == "csv" else b""
    assert (
        Path(f"gov.{format.suffix.upper()}").read_bytes() == start + rollup(format=format.name, at=THIRD_MORNING).data
    )


@pytest.mark.parametrize("name", ["gov.xlsx", "gov.HTML", "gov.docx", "gov.kml", "gov.eml"])
def test_an_ending_that_promises_another_kind_of_file_is_refused(name):
    result = ics209("rollup", "-o", name)
    assert (result.status, Path(name).exists()) == (2, False)
    assert ".pdf, .csv" in result.err


@pytest.mark.parametrize("name", ["morning", "morning.log", "rollup.2026-04-03"])
def test_any_other_ending_is_text(name):
    ok("rollup", "-o", name)
    assert Path(name).read_text().startswith("INCIDENT ROLL-UP")


def test_a_percentage_is_charted_against_the_whole():
    chart = Chart("Percent", [0, 5], "1", "2", top=100)
    lines = ["".join(text for text, _ in row.spans) for row in chart_rows(chart, 30, 8)]
    assert lines[1].split()[0].startswith("100")
    assert "#" not in "".join(lines)


def first_lines(*options):
    return " ".join(rollup(*options).out.partition("\n\n")[0].split())


@pytest.mark.parametrize("version", ["update", "final"])
def test_people_who_are_all_found_or_home_never_read_as_still_out(workspace, version):
    counts = people(fatalities=1, missing=(3, 0), evacuated=("60 est.", 0))
    file(workspace, report("Oak", counts | {"incident.version": version}))
    assert "has left 1 dead. Earlier 3 were missing and about 60 were evacuated, but none is now." in first_lines()
    assert "Missing now 0" in " ".join(rollup().out.split())
    figures = current_figures(workspace, workspace.library.index.fresh(), exercise=False)
    assert "".join(text for text, _ in totals_row(figures, 80).spans).strip() == "In all: 1 dead"


def test_a_count_to_date_says_so_where_a_report_does_not_tell_who_is_out_now(workspace):
    file(workspace, report("Oak", people(missing=(3, 0))))
    file(workspace, report("Elm", people(missing=1), ends=-12), report("Elm", people(missing=2)))
    assert "left 5 missing at some point." in first_lines() and "none is now" not in first_lines()
    assert "4 more missing to date" in first_lines()


def test_one_incidents_found_do_not_stand_for_those_of_another_that_has_ended(workspace):
    file(workspace, report("Oak", people(missing=(3, 0))))
    file(workspace, report("Elm", people(missing=(2, 2)) | {"incident.version": "final"}))
    assert (
        "left 5 missing at some point (2 when last reported)." in first_lines() and "none is now" not in first_lines()
    )


def test_a_withheld_count_beside_zeros_is_not_called_none(workspace):
    file(workspace, daily("Oak", 3, people(fatalities=0)))
    file(workspace, daily("Elm", 3, people(fatalities=2) | {"sensitive": "31"}))
    assert "Fatalities withheld" in words()
