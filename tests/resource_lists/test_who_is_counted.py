"""Whatever could change who is counted is a question, and its guess is the likeliest reading. All is invented."""

import tomllib
from datetime import date, timedelta
from pathlib import Path

import pytest

from ics209_tui import resource_lists
from ics209_tui.form.report import Report
from ics209_tui.resource_lists.account import ADDITIONAL
from ics209_tui.resource_lists.sums import halves_of
from tests.support.lists import sheets_of

AGENCY_LISTS = {
    name: listed
    for path in sorted(Path(__file__).parent.glob("*agency_lists.toml"))
    for name, listed in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
NEXT_WEEK = date.today() + timedelta(7)


def read(text, answers=None):
    found = resource_lists.read_sheets(sheets_of(text.replace(" | ", "\n")), Report(), answers or {})
    assert not found.problem
    return found


def kinds_in(found):
    counts = dict.fromkeys(found.kinds.values(), 0)
    for (_, kind), text in found.cells.items():
        if text and kind != ADDITIONAL:
            counts[found.kinds[kind]] += halves_of(text).resources
    return {kind: count for kind, count in counts.items() if count}


@pytest.mark.parametrize("name", AGENCY_LISTS)
def test_an_agencys_list_is_right_or_asked_about_and_then_needs_no_question(name):
    listed = AGENCY_LISTS[name]
    questions, corrections = read(listed["text"]).questions, listed.get("answers", {})
    assert set(corrections) <= set(questions)
    found = read(listed["text"], {topic: one.chosen for topic, one in questions.items()} | corrections)
    assert (found.totals().people, found.totals().resources) == (listed["people"], listed["resources"])
    assert found.questions == {}
    if "kinds" in listed:
        assert kinds_in(found) == listed["kinds"]


def with_column(heading, second, others=""):
    """Three resources, of which the second has a value of its own in that column."""
    rows = [f"E-1,City,Engine,3,{others}", f'E-2,City,Engine,5,"{second}"', f"D-1,State,Dozer,4,{others}"]
    return "\n".join([f"Resource,Agency,Kind,Personnel,{heading}", *rows])


LEAVING = ["Time Out", "Actual Release Date", "Demob Date", "Off Duty Time", "Left", "Time Relieved", "Exit Time"]
REMARKS = ["left 1130", "no longer on incident", "relieved by E-3", "ordered, not filled", "expected tomorrow"]


@pytest.mark.parametrize(
    "text",
    [
        *(with_column(heading, "4/1/2020 11:30") for heading in LEAVING),
        *(with_column("Notes", remark) for remark in REMARKS),
        with_column("Time Out", "1130"),
        *(with_column(heading, "4/1/2020", NEXT_WEEK) for heading in ("End Date", "Contract ends")),
        with_column("Start Date", NEXT_WEEK, "4/1/2020"),
        "En route | Agency,Kind,People | City,Engine,5 | On scene | Agency,Kind,People | City,Engine,3 | State,Dozer,4",
        "Agency,Kind,People | City,Engine,3 | State,Dozer,4 | The following were ordered for Friday | City,Bus,5",
        with_column("Arrived", "", "0700"),
        with_column("RTS", "x"),
        with_column("Released?", "Yes", "No"),
        with_column("Here", "No", "Yes"),
        with_column("Status", "D", "C"),
        with_column("Status", "Alerted", "Assigned"),
        *(
            f"Agency,Kind,Personnel | City,Engine,3 | State,Dozer,4 | {heading} | City,Engine,5"
            for heading in ("Outstanding", "Yesterday", "Needed for tomorrow:")
        ),
        "Date,Agency,Kind,People | 4/1/26,City,Engine,9 | 4/2/26,City,Engine,3 | 4/2/26,State,Dozer,4",
        "Period,Agency,Kind,People | 1,City,Engine,9 | 2,City,Engine,3 | 2,State,Dozer,4",
        "Date,Agency,Engine,Dozer | 4/1,City,3/9, | 4/2,City,1/3, | 4/2,State,,1/4",
        "Agency,Kind,Qty Ordered,Qty On Scene,Personnel | City,Engine,3,1,3 | State,Dozer,1,1,4 | Parks,Bus,2,0,0",
        "Agency,Engine,Dozer,Personnel,Daily Cost | City,1,0,3,900 | State,0,1,4,1500",
    ],
)
def test_one_engine_and_one_dozer_are_here(text):
    found = read(text)
    assert found.questions
    assert (found.totals().people, kinds_in(found)) == (7, {"Engine": 1, "Dozer": 1})


@pytest.mark.parametrize(
    ("text", "people", "kinds"),
    [
        ("Agency,Kind,# Units,Personnel | State,Engine Strike Team,5,21", 21, {"Engine": 5}),
        (
            "Request #,Agency,Kind,Personnel | C-4,BIA,Crew,18 | C-4.1,BIA,Sawyer,1 | O-1,BIA,DIVS,1 | O-2,BIA,SOFR,1",
            20,
            {"Crew": 1},
        ),
        (
            "Request Number,Requested Item,Resource Status,Provider Agency,# Personnel | E-1,Engine,At Incident,NPS,4"
            " | E-1.1,Engine Boss,At Incident,NPS, | E-2,Engine,Mob En Route,NPS,3 | C-2,Crew,UTF,,20",
            4,
            {"Engine": 1},
        ),
        (
            "Vehicle or Equipment Classification,Vehicle or Equipment Make,Agency or Owner"
            " | Van,Ford,Transit | Pickup,Ram,Parks | Pickup,Ford,Parks",
            0,
            {"Van": 1, "Pickup": 2},
        ),
        ("Name,Agency,Status | Al Ames,CERT,Signed in | Bo Burr,CERT,Signed out | Cy Cole,ARES,Signed in", 2, {}),
        ("Resource Name,Agency,Personnel | Al Ames,City,1 | Bo Burr,City,1 | Cy Cole,City,1", 3, {}),
        (
            "Name,Agency,Crew,Crew size | Al Ames,BIA,Squad 1,2 | Bo Burr,BIA,Squad 1,2 | Cy Cole,NPS,Squad 2,1",
            3,
            {"Squad": 2},
        ),
        ("Agency,Kind,Personnel | City,Engine,3 | City,MEDL,1", 4, {"Engine": 1}),
        ("Agency,Kind,Personnel | City,2 Engines,6 | State,Dozer x3,3", 9, {"Engines": 2, "Dozer": 3}),
        ("Agency,Apparatus,Personnel | City,Engine 31,4 | City,Engine 32,3", 7, {"Engine": 2}),
        ("Agency,Kind,Personnel | City,2 Engines and 1 Boat,10 | State,1 Boat,2", 12, {"Engines": 2, "Boat": 2}),
        ("Agency,Kind,Weight | City,Truck,900 | State,Truck,750", 0, {"Truck": 2}),
        ("Contractor,1/12,1/13 | Northline,10,12 | Timber,6,4", 16, {}),
    ],
)
def test_the_guess_is_the_likeliest_reading(text, people, kinds):
    found = read(text)
    assert found.questions
    assert (found.totals().people, kinds_in(found)) == (people, kinds)


@pytest.mark.parametrize(
    "text",
    [
        "Agency,Kind,Personnel | City,Engine,3 | Promised: | State,Dozer,4",
        "Agency,Kind,Personnel | City,Engine,3 | Reserve dozers | State,Dozer,4",
        "Kind,Agency,Personnel | Engine,City,3 | Promised | Dozer,State,4",
        "Agency,Engine,Dozer | City,1/3, | Promised | Agency,Engine,Dozer | State,,1/4",
    ],
)
def test_a_title_over_some_rows_is_a_question_whatever_its_words(text):
    (topic,) = read(text).questions
    assert [read(text, {topic: answer}).totals().people for answer in ("here", "away")] == [7, 3]


def test_a_tick_in_some_rows_is_a_question_whatever_its_heading():
    (question,) = read(with_column("Flag", "x")).questions.values()
    assert "in some rows and not in others" in question.doubt


@pytest.mark.parametrize(
    "text",
    [
        with_column("Notes", "fuel low"),
        with_column("Phone", "555-0101"),
        with_column("Check-in", "4/2/26 0900", "4/1/26 0700"),
        with_column("Updated", "4/2/26 0900", "4/1/26 0700"),
        with_column("Shift", "Night", "Day"),
        with_column("Last Work Day", NEXT_WEEK),
        with_column("Time Out", ""),
        "Agency,Engine,Dozer,Bus | City,1/3,, | State,,1/4,0 | Parks,1/5,,",
    ],
)
def test_what_could_change_nothing_is_no_question(text):
    found = read(text)
    assert (found.questions, found.totals().people, kinds_in(found)) == ({}, 12, {"Engine": 2, "Dozer": 1})


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("Agency,Kind,Type,Personnel | City,Engine,3.0,3.0", {"Type 3 Engine": 1}),
        (
            "Agency,Kind,Personnel | City,15 Passenger Van,1 | City,Pickup 4x4,1",
            {"15 Passenger Van": 1, "Pickup 4x4": 1},
        ),
        ("Agency,Resource,Qty,Personnel | City,Truck,3,9 | Parks,Chipper,1,3", {"Truck": 3, "Chipper": 1}),
        ("Agency,Kind,Personnel | City FD | ,Engine,3 | Division A | State,Dozer,4", {"Engine": 1, "Dozer": 1}),
        ("Agency,Kind,Personnel | City,Firefighter,1 | City,DIVS,1", {}),
        ("Agency,Bus,Van,Boat | City,1/1,1/2,3/6 | State,,2/2,1/2 | Parks,1/2,3/3,", {"Bus": 2, "Van": 6, "Boat": 4}),
    ],
)
def test_kinds_that_need_no_question(text, kinds):
    found = read(text)
    assert (found.questions, kinds_in(found)) == ({}, kinds)


@pytest.mark.parametrize(
    ("row", "shown"), [("#N/A,Engine,3,4", "#N/A"), ("State,#REF!,,4", "#REF!"), ("State,Engine,=B2,4", "=B2")]
)
def test_a_failed_formula_is_no_name(row, shown):
    (question,) = read(f"Agency,Kind,Type,Personnel | City,Engine,3,3 | {row}").questions.values()
    assert shown in question.doubt


def test_an_agency_that_is_not_applicable_is_not_the_one_above():
    found = read("Agency,Kind,Personnel | City,Engine,3 | N/A,Engine,4")
    assert found.questions and list(found.agencies.values()) == ["City", "Agency not stated"]


def test_a_row_that_leaves_next_week_counts_and_that_is_said():
    found = read(with_column("Demob Date", NEXT_WEEK))
    assert (found.totals().people, found.warnings) == (12, [f'Row 3 has not left yet: "{NEXT_WEEK}" is still to come.'])


def test_a_strike_teams_column_keeps_its_place():
    found = read("Agency,Engine Strike Team,Dozer | State,2/42,1/2")
    assert list(found.kinds.values()) == ["Engine Strike Team", "Dozer"]
