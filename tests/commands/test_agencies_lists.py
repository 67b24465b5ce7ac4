"""Several agencies hand in lists of their own, day after day. All are invented."""

from pathlib import Path

import pytest

from tests.support.commands import ics209, ok
from tests.support.samples import FLOOD

DRAFT, LIST = Path("draft.toml"), Path("list.csv")
OTHERS = {"City FD", "State DNR", "National Guard"}
WORKS = "Agency,Equipment,Qty,Personnel\nWorks,Dump truck,3,3\n"


@pytest.fixture(autouse=True)
def draft(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    DRAFT.write_bytes(FLOOD.read_bytes())


def hand_in(text, *options):
    LIST.write_text(text)
    return ics209("resources", DRAFT, LIST, *options)


def totals():
    return ok("render", DRAFT, "--format", "json").json["totals"]


def test_a_merge_keeps_the_other_agencies_tomorrow_too():
    assert "--merge" in hand_in(WORKS, "--dry-run").out
    assert hand_in(WORKS, "--merge").status == 0 and totals()["personnel"] == 108
    assert hand_in(WORKS.replace("3,3", "4,4")).status == 0 and totals()["personnel"] == 109


@pytest.mark.parametrize(
    ("options", "people", "said"),
    [(["--accept"], 3, "Cleared: Works, Loader"), (["--answer", "unlisted=keep"], 5, "still counted: Works, Loader")],
)
def test_a_kind_that_is_dropped_from_a_list_is_asked_about(options, people, said):
    hand_in(WORKS + "Works,Loader,2,2\n", "--merge")
    refused = hand_in(WORKS)
    assert refused.status == 1 and "perhaps gone: Works, Loader (2/2)" in refused.err
    assert said in hand_in(WORKS, *options).out
    assert (totals()["personnel_by_agency"]["Works"], totals()["personnel"]) == (people, 105 + people)


@pytest.mark.parametrize("text", ["Agency,Kind,People,Status\nX,Dozer,2,{}\n", "Agency,Name,Status\nX,Ann Poe,{}\n"])
def test_an_agency_that_has_all_gone_home_loses_its_row(text):
    hand_in(text.format("Assigned"), "--merge", "--accept")
    assert set(totals()["personnel_by_agency"]) == {*OTHERS, "X"}
    assert "1 agency removed" in hand_in(text.format("Released"), "--merge", "--accept").out
    assert set(totals()["personnel_by_agency"]) == OTHERS


@pytest.mark.parametrize("heading", ["Rank", "Precinct"])
def test_an_agency_that_is_named_comes_before_a_guess(heading):
    hand_in(f"Name,{heading}\nAnn Poe,East\nBo Ray,East\nCy Orr,West\n", "--agency", "PD", "--accept")
    assert totals()["personnel_by_agency"] == {"PD": 3}


def test_a_rank_is_not_guessed_to_be_the_agency():
    assert "--agency" in hand_in("Name,Rank\nAnn Poe,Sgt\nBo Ray,Ofc\n", "--accept").err


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("Agency,Overhead\nA Co,28\n53 CST,4\n53. Additional Cooperating Organizations,\n", 32),
        ("Unit,Assigned,Present\nA Co,32,28\n53 CST,5,4\n", 32),
        ("Unit,Mission,22-Dec,23-Dec\nA Co,Security,28,14\n53 CST,Air,4,2\n", 16),
        ("Agency,Kind,People,Status\nA,Engine,4,On scene\nA,Engine,3,RTS\nA,Engine,2,Turned back\n", 4),
    ],
)
def test_the_likeliest_reading_is_right(text, people):
    assert hand_in(text, "--accept").status == 0 and totals()["personnel"] == people


@pytest.mark.parametrize("row", ["Laborers,1,6", "Deputies,,6", "Sandbaggers,,6"])
def test_people_are_no_kind_of_resource(row):
    hand_in(f"{WORKS}Works,{row}\n", "--accept")
    assert (totals()["resources"], totals()["additional_personnel"]) == ({"Dump truck": 3}, 6)


def test_blank_personnel_can_be_said_to_be_none():
    hand_in(WORKS + "Works,Light tower,3,\n")
    assert "personnel" in totals()["partial"]
    hand_in(WORKS + "Works,Light tower,3,\n", "--answer", "blank people=none")
    assert (totals()["personnel"], totals()["partial"]) == (3, [])


MASTER = "Agency,Kind,People\nCity FD,Engine,4\nState DNR,Boat,3\n"


def test_an_agency_that_a_master_list_lacks_is_named_and_then_asked_about():
    assert "still counted: National Guard." in hand_in(MASTER, "--merge", "--accept").out
    refused = hand_in(MASTER)
    assert refused.status == 1 and "perhaps gone: National Guard." in refused.err
    hand_in(MASTER, "--accept")
    assert totals()["personnel_by_agency"] == {"City FD": 4, "State DNR": 3}


def test_a_list_of_a_few_agencies_is_likeliest_to_keep_the_rest():
    text = "Agency,Kind,People\nA,Engine,4\nB,Boat,3\n"
    hand_in(text, "--merge")
    assert hand_in(text, "--accept").status == 0 and totals()["personnel"] == 112


def test_keeping_a_dropped_kind_holds_for_one_day():
    hand_in(WORKS + "Works,Loader,2,2\n", "--merge")
    assert hand_in(WORKS, "--answer", "unlisted=keep").status == 0
    assert "perhaps gone: Works, Loader" in hand_in(WORKS).err


def test_a_kind_that_nobody_has_any_more_loses_its_column():
    before = set(totals()["resources"])
    hand_in(WORKS + "Works,Loader,2,2\nOther,Grader,1,1\nWorks,Grader,1,1\n", "--merge")
    hand_in(WORKS, "--accept")
    assert set(totals()["resources"]) - before == {"Dump truck", "Grader"}


def test_guesses_are_not_said_to_be_kept():
    assert "guesses are not kept" in hand_in("Agency,Kind,FTEs\nA,Engine,3\n", "--merge", "--accept").err


@pytest.mark.parametrize(
    ("text", "resources", "people"),
    [
        ("Agency,Kind,People,Customers Out\nA,Truck,8,410\nA,Truck,6,0\n", 2, 14),
        ("Agency,Kind,People,Meters In\nA,Truck,8,410\nA,Truck,6,\n", 2, 14),
        ("Agency,Kind,Personnel Assigned,Present for Duty\nA,Truck,18,6\nA,Truck,12,3\n", 2, 9),
        ("Agency,Kind,Present,Strength\nA,Truck,6,18\nA,Truck,3,12\n", 2, 9),
        ("Agency,Kind,Members (not incl. leader)\nA,Team,5\nA,Team,4\n", 2, 11),
        ("Agency,Kind,Qty,Crew excl. driver\nA,Truck,2,6\nA,Bus,1,0\n", 3, 9),
        ("Agency,Kind,Request,People\nA,HMMWV,O-1,2\nA,Planner,O-2,1\n", 1, 3),
        ("Agency,Kind,Resource,People\nA,Truck,Trucks x6,12\nA,Truck,T-1,2\n", 7, 14),
    ],
)
def test_a_figure_in_doubt_is_asked_about_and_guessed_right(text, resources, people):
    assert hand_in(text).status == 1
    hand_in(text, "--accept")
    assert (sum(totals()["resources"].values()), totals()["personnel"]) == (resources, people)


@pytest.mark.parametrize("line", ["2 digger derricks, 6 linemen", "- 3 Engines", "Co-op: 12 people"])
def test_a_sentence_does_not_become_an_agency(line):
    refused = hand_in(f"5 bucket trucks, 10 linemen\n{line}\n", "--accept")
    assert refused.status == 2 and totals()["personnel"] == 105


@pytest.mark.parametrize("text", ["Agency,Engine\n3 Rivers FD,1/1\n", "Agency,Name\n3 Rivers FD,Ann Poe\n"])
def test_an_agencys_name_may_begin_with_a_figure(text):
    hand_in(text, "--accept")
    assert totals()["personnel_by_agency"] == {"3 Rivers FD": 1}
