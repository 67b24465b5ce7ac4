from pathlib import Path

import pytest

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
