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
