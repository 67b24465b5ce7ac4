import re
import shlex
from pathlib import Path

import pytest

from ics209_tui.resource_lists.columns import Meaning
from tests.support.commands import ics209, ok, submit
from tests.support.lists import CHECK_IN, GRID, TABLE, workbook
from tests.support.manual import examples
from tests.support.samples import FLOOD, PROJECT

DRAFT, LIST = Path("draft.toml"), Path("list")


@pytest.fixture(autouse=True)
def draft(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    DRAFT.write_bytes(FLOOD.read_bytes())


def table():
    resources = ok("render", DRAFT, "--format", "json").json["resources"]
    return {key: resources[key] for key in ("kinds", "agencies")}


@pytest.mark.parametrize("data", [GRID.encode(), workbook(CHECK_IN)], ids=["csv", "workbook"])
def test_a_file_replaces_the_table_and_names_the_agencies_removed(data):
    LIST.write_bytes(data)
    assert "Agencies removed: City FD; State DNR; National Guard." in ok("resources", DRAFT, LIST).out
    assert table() == TABLE
    assert 'cooperators = "Red Cross, county amateur radio team"  # 53' in DRAFT.read_text()


def test_a_dry_run_changes_nothing():
    LIST.write_bytes(GRID.encode())
    assert "personnel 105 to 19" in ok("resources", DRAFT, LIST, "--dry-run").out
    assert DRAFT.read_bytes() == FLOOD.read_bytes()


def test_a_guess_needs_accept():
    LIST.write_bytes(CHECK_IN.replace("Assigned", "Parked").encode())
    for flags in ((), ("--dry-run",)):
        refused = ics209("resources", DRAFT, LIST, *flags)
        assert (refused.status, DRAFT.read_bytes()) == (1, FLOOD.read_bytes())
        assert 'Row 2 has the status "Parked"' in refused.err
    assert "Accepted: Count such rows" in ok("resources", DRAFT, LIST, "--accept").err
    assert table() == TABLE


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Engine,Dozer\n2/7,1/2\n", "no agency column"), ("Agency,Kind,Status\nA,Dozer,Ordered\n", "No row")],
)
def test_a_list_that_gives_no_table_is_refused_even_with_accept(text, cause):
    LIST.write_text(text)
    refused = ics209("resources", DRAFT, LIST, "--accept")
    assert (refused.status, DRAFT.read_bytes()) == (2, FLOOD.read_bytes())
    assert cause in refused.err


def test_a_submitted_report_is_not_changed_but_the_next_draft_is():
    LIST.write_bytes(GRID.encode())
    submit(DRAFT)
    assert "never changed" in ics209("resources", "Mill Creek Flood", LIST).err
    ok("next", "Mill Creek Flood")
    ok("resources", "Mill Creek Flood", LIST)
    assert ok("render", "Mill Creek Flood", "--format", "json").json["totals"]["personnel"] == 19


@pytest.mark.parametrize(
    "text", examples(PROJECT / "docs" / "reference/resources.md", "csv"), ids=["grid", "page 4", "check-in"]
)
def test_the_manuals_lists_give_one_table(text):
    LIST.write_text(text)
    ok("resources", DRAFT, LIST)
    assert table()["agencies"] == [
        {"name": "County FD", "committed": {"Type 3 Engine": "2/7", "Dozer": "1/2"}, "additional_personnel": 4}
    ]


TIMED = "Agency,Kind,Souls,Time Out,Status\nCounty,Dozer,2,,Parked\nCounty,Dozer,3,1130,\nCounty,Dozer,4,,\n"
CHOICES = ("--column", "souls=people", "--column", "D=left at", "--status", "parked=away")


def dozers(text, *options):
    LIST.write_text(text)
    ok("resources", DRAFT, LIST, *options)
    return table()["agencies"][0]["committed"]["Dozer"]


def refusal(text, *options):
    LIST.write_text(text)
    before = DRAFT.read_bytes()
    result = ics209("resources", DRAFT, LIST, *options)
    assert DRAFT.read_bytes() == before
    return result


def test_choices_are_kept_for_the_same_headings_in_any_order_until_there_is_a_new_status():
    assert dozers(TIMED, *CHOICES) == "1/4"
    tomorrow = "Status,Agency,Kind,SOULS,Time Out\nPARKED,County,Dozer,2,\n,County,Dozer,7,\n,County,Dozer,4,0900\n"
    assert dozers(tomorrow) == "1/7"
    asked = refusal(tomorrow + "Resting,County,Dozer,1,\n")
    assert (asked.status, asked.err.count("With --accept"), '"Resting"' in asked.err) == (1, 1, True)
    assert refusal(TIMED.replace("Status", "Unit Status")).err.count("With --accept") == 3


def test_the_options_that_a_refusal_suggests_answer_it():
    suggested = re.findall(r"To keep that: (.*?) \(or", refusal(TIMED).err)
    assert dozers(TIMED, *shlex.split(" ".join(suggested))) == "2/6"


@pytest.mark.parametrize("options", [("--accept",), (*CHOICES, "--dry-run")])
def test_guesses_and_dry_runs_are_not_kept(options):
    LIST.write_text(TIMED)
    ok("resources", DRAFT, LIST, *options)
    assert refusal(TIMED).status == 1


def test_a_kept_choice_can_be_changed_or_forgotten():
    dozers(TIMED, *CHOICES)
    assert dozers(TIMED, "--status", "Parked=here") == dozers(TIMED) == "2/6"
    dozers(TIMED, "--forget", "--accept")
    assert refusal(TIMED).status == 1


def test_the_latest_day_is_kept_as_a_rule_but_a_named_day_is_not():
    days = "Date,Agency,Kind,People\n4/1/26,County,Dozer,2\n4/2/26,County,Dozer,3\n"
    assert dozers(days, "--column", "Date=day", "--answer", "day=4/1/26") == "1/2"
    assert dozers(days + "4/3/26,County,Dozer,4\n") == "1/4"


def test_an_agency_and_a_kind_can_be_given():
    text = "Kind,People\nDozer,2\nChaplain,1\n"
    assert "--agency" in refusal(text).err
    dozers(text, "--agency", "County", "--kind", "chaplain=people")
    assert table()["agencies"] == [{"name": "County", "committed": {"Dozer": "1/2"}, "additional_personnel": 1}]
    assert refusal(text).status == 2  # another agency may use the same sheet


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--column", "Souls"), "an equals sign"),
        (("--column", "Heads=people"), 'no column "Heads"'),
        (("--column", "Souls=ghosts"), "Give one of: agency"),
        (("--status", "Parked=maybe"), "here, away"),
    ],
)
def test_a_wrong_option_is_named(options, cause):
    refused = refusal(TIMED, *options)
    assert refused.status == 2 and cause in refused.err


def test_damaged_choices_are_said_and_asked_for_again(tmp_path):
    dozers(TIMED, *CHOICES)
    (kept,) = tmp_path.rglob("resource-lists/*.toml")
    kept.write_text("choices = [")
    refused = refusal(TIMED)
    assert refused.status == 1 and "kept choices cannot be read" in refused.out
    assert dozers(TIMED, *CHOICES) == dozers(TIMED)


def test_a_grid_too_large_for_a_draft_is_refused():
    kinds = ",".join(f"Engine of the pattern numbered {number}" for number in range(200))
    refused = refusal(f"Agency,{kinds}\n" + "".join(f"A{number}{',1/2' * 200}\n" for number in range(400)))
    assert refused.status == 2 and "over 2 MB" in refused.err


def test_the_help_names_every_meaning():
    assert ", ".join(Meaning) in " ".join(ok("resources", "--help").out.split())
