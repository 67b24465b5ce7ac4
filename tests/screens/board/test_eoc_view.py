"""The board as an EOC uses it: totals, lateness, the detail, sorting, finding, and the roll-up."""

import email
import json
import re
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from ics209_tui.desk.demo import file_demo
from tests.support.commands import ok
from tests.support.console import opened
from tests.support.incidents import file, report, start_draft

NAMES = ("Cedar", "Willow", "Alder", "Larkfield", "Owl")


@pytest.fixture
def demo(workspace):
    file_demo(workspace)
    return workspace


@asynccontextmanager
async def board(workspace, size=(80, 24)):
    """Once it has read the folder and added it up."""
    async with opened(workspace, size=size) as console:
        await console.until(lambda: "in all" in console.lines[0] and console.lines[1])
        yield console


def order(console):
    rows = [line for line in console.lines if "EX " in line[:8]]
    return [name for row in rows for name in NAMES if f"EX {name}" in row]


async def test_the_late_come_first_in_words_and_times_have_their_zone(demo):
    async with board(demo) as console:
        assert (order(console)[0], order(console)[-1]) == ("Cedar", "Owl")
        assert console.line_with("EX Cedar").endswith("not sent LATE 3 h")
        assert console.line_with("EX Larkfield").endswith("received 04/04 0400 CDT")
        assert "1 LATE" in console.lines[0]


async def test_the_totals_include_sensitive_figures_and_mark_them(demo):
    async with board(demo, size=(131, 24)) as console:
        totals = console.line_with("EX in all:")
        assert totals.startswith("EX in all: 1* dead, 2 missing now, 30* hurt, 1,170e* evacuated now, 314")
        assert totals.endswith("*sensitive")


async def test_the_totals_say_why_incidents_that_are_over_add_up_to_nothing(workspace):
    file(workspace, report("Oak", {"incident.version": "final"}, ends=-80, people=10))
    async with board(workspace) as console:
        assert "no incident has been open for 72 hours" in console.lines[1]
        file(workspace, report("Elm", {"responders.injured.to_date": "1"}))
        await console.until("In all: 1 responder hurt")


async def test_namesakes_keep_their_counties_however_long_the_name(workspace):
    for county, identifier in (("Jackson", "AAAAAAAA"), ("Lawrence", "BBBBBBBB")):
        flood = report("East Fork of the White River Flood", {"location.county": county, "incident.size": "2 sq mi"})
        flood.record.id, flood.record.sequence, flood.record.submitted = identifier, 1, True
        incident = workspace.library.incident(flood.record.id)
        incident.create()
        incident.file(flood)
    async with board(workspace) as console:
        assert sorted(re.findall(r"East Fork.*?> \((\w+)\)", console.text)) == ["Jackson", "Lawrence"]


async def test_the_totals_leave_out_drafts_and_exercises_and_follow_the_folder(workspace):
    file(workspace, report("Oak", people=10))
    file(workspace, report("Drill", {"exercise": "true"}, people=500))
    start_draft(workspace, report("Oak", people=900, ends=12))
    async with board(workspace) as console:
        assert console.line_with("In all") == "In all: 10 pers."
        file(workspace, report("Elm", people=5))
        await console.until("In all: 15 pers.")


@pytest.mark.parametrize("size", [(80, 24), (160, 45)])
async def test_the_chosen_incident_has_its_summary_needs_and_a_trend_with_labelled_axes(demo, size):
    async with board(demo, size=size) as console:
        for words in ("LATE by 3 h: was due 04/03/2026 0300 EDT", "5% contained", "48 h 1 Type 2 IMT", "Size, acres"):
            assert words in console.words
        assert re.search(r"1,200 +#", console.text) and "0┼──" in console.text and "03/31 04/02" in console.words
        is_beside = "LATE by" in console.lines[2]
        assert is_beside == (size == (160, 45))


async def test_the_detail_waits_until_the_pointer_rests_and_never_shows_another_incident(demo):
    async with board(demo) as console:
        console.press("<end>")
        moving = " ".join(text for row in console.app.pages[-1].rows(80, 24) for text, _ in row.spans)
        assert "Critical needs" not in moving and "was due" not in moving
        await console.until("found the hiker")


async def test_tab_shows_what_a_small_window_has_no_room_for(demo):
    async with board(demo, size=(60, 16)) as console:
        await console.type("<f7>")  # its refusal takes two more rows
        assert console.words.count("Tab shows all") == 1
        await console.type("<tab><pgdn>")
        assert "1 Type 2 IMT" in console.words


async def test_sorting_by_a_column_and_back(demo):
    async with board(demo) as console:
        await console.type("<c-o>sort<enter>i")
        assert order(console) == sorted(NAMES)
        await console.type("<c-o>sort<enter>i")
        assert order(console) == sorted(NAMES, reverse=True)
        await console.type("<c-o>sort<enter>s")
        assert order(console) == ["Willow", "Larkfield", "Cedar", "Owl", "Alder"]  # square miles against acres
        assert "Size v" in console.text
        await console.type("<c-o>sort<enter>d<c-o>sort<enter>d")
        assert order(console)[-2:] == ["Cedar", "Owl"]  # what has no due time stays last
        await console.type("<c-o>sort<enter>l")
        assert order(console)[0] == "Cedar"


@pytest.mark.parametrize(
    ("typed", "found"),
    [("fable", ["Willow"]), ("light tow", ["Larkfield"]), ("indiana sample", ["Cedar", "Owl"]), ("late", ["Cedar"])],
)
async def test_the_filter_finds_places_needs_and_lateness(demo, typed, found):
    async with board(demo) as console:
        await console.type(typed)
        assert order(console) == found


async def test_a_name_typed_blind_finds_that_incident_before_one_that_only_mentions_it(workspace):
    start_draft(workspace, report("Mill Fire", ends=5))
    start_draft(workspace, report("Oak Fire", {"location.description": "Mill Road"}, ends=-5))
    async with board(workspace) as console:
        await console.type("mill<enter>")
        assert console.report.title == "Mill Fire"


async def test_back_from_a_form_the_pointer_is_on_that_incident_and_not_on_a_late_one(demo):
    async with board(demo) as console:
        await console.type("willow<enter><c-o>back to<enter><enter>")
        assert console.report.title == "Willow Bend Flood"


async def test_the_pointer_stays_on_its_incident_when_another_arrives(workspace):
    start_draft(workspace, report("Oak", ends=5))
    async with board(workspace) as console:
        file(workspace, report("Elm", ends=-40))
        await console.until("Elm")
        await console.type("<enter>")
        assert console.report.title == "Oak"


async def test_one_key_opens_the_rollup_which_withholds_until_asked(demo):
    async with board(demo) as console:
        await console.type("<f5>")
        assert "The count of dead is withheld for 1 incident." in console.words and "WITHHELD" in console.words
        assert "1* dead" not in console.words
        await console.type("x")
        assert "1* dead" in console.words and "NOT FOR RELEASE" in console.words
        await console.type("<c-o>changes since<enter>24h<enter>")
        assert "Since 04/02 0605 EDT" in console.words
        assert "is not a date" in await console.type("<c-o>earlier<enter>teatime<enter>")
        assert "No incident has a report that counts" in await console.type("<c-o>real<enter>")
        assert "Type to filter" in await console.type("<esc>")


async def test_the_rollup_is_saved_copied_and_emailed(demo):
    async with board(demo) as console:
        await console.type("<f5>wg<enter>wt<enter>y")
        assert len(json.loads(Path("rollup-20260403-0605-exercise.geojson").read_text())["features"]) == 5
        text = Path("rollup-20260403-0605-exercise.txt").read_text()
        assert console.app.clipboard == text
        await console.type("eeoc@example.org<enter>")
        await console.until("The email is in")
    (path,) = (demo.library.root / "exports").iterdir()
    mail = email.message_from_bytes(path.read_bytes())
    assert mail["Subject"] == "EXERCISE: Incident roll-up, 04/03/2026 0605 EDT"
    body, attached = mail.get_payload()
    assert body.get_payload(decode=True).decode().splitlines() == text.splitlines()
    assert attached.get_payload(decode=True).startswith(b"%PDF")


def test_list_gains_lateness_and_position_after_its_present_columns(workspace):
    file(workspace, report("Oak", {"location.latitude": "40.5 N", "location.longitude": "122.25 W"}, ends=-48))
    file(workspace, report("Elm", {"incident.version": "final"}))
    rows = {row["name"]: row for row in ok("list", "--json").json}
    assert [rows["Oak"][name] for name in ("overdue", "latitude", "longitude")] == [True, 40.5, -122.25]
    assert [rows["Elm"][name] for name in ("overdue", "minutes_late", "latitude")] == [False, None, None]
    assert '"incomplete","damage","overdue","minutes_late","latitude","longitude"' in ok("list", "--csv").out
    heading, *lines = ok("list").out.splitlines()
    assert heading.split()[-4:] == ["Notes", "Late", "Position", "Delivery"]
    assert any("days late  40.5, -122.25" in line for line in lines)
