"""The screen that shows how a list was read. All the lists are invented."""

from pathlib import Path

import pytest

from ics209_tui.form.tables import to_tables
from ics209_tui.resource_lists.columns import Meaning
from tests.support.commands import ics209
from tests.support.console import form_of
from tests.support.keys import goto, menu, paste
from tests.support.samples import FLOOD, flood

PLAIN = "Agency,Kind,Personnel,Status\nCounty,Dozer,2,Assigned\nCounty,Dozer,3,Staged\nCounty,Dozer,4,Released\n"
TIMED = "Agency,Kind,Personnel,Time Out,Status\nCounty,Dozer,2,,Parked\nCounty,Dozer,3,1130,\nCounty,Dozer,4,,\n"


def fill_from(text):
    Path("in.csv").write_text(text)
    return goto(48) + menu("fill") + "in.csv<enter>"


def cells(console):
    return {row["name"]: row.get("committed", {}) for row in to_tables(console.on_disk)["resources"]["agencies"]}


def is_untouched(console):
    return to_tables(console.on_disk)["resources"] == to_tables(flood())["resources"]


async def test_a_plain_list_is_shown_costs_one_enter_and_is_undone_at_once(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(PLAIN))
        assert console.line_with("C Personnel") == "C Personnel people 2; 3; 4"
        assert "2 of 3 rows count: 2 resources, 5 people" in console.words
        assert 'Row 4: left out: its status is "Released"' in console.words
        assert is_untouched(console)
        await console.type("<enter>")
        assert cells(console) == {"County": {"Dozer": "2/5"}}
        await console.type("<c-z>")
        assert is_untouched(console)


async def test_the_totals_follow_a_change_of_meaning_or_of_status(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(PLAIN) + "<down>" * 5 + " ")
        assert console.line_with("Staged  ") == "> Staged away 1 row"
        assert "1 of 3 rows counts: 1 resource, 2 people" in console.words
        await console.type("<up><up> ")
        assert "Status means:" in console.words
        await console.type("ignore<enter>")
        assert "3 of 3 rows count: 3 resources, 9 people" in console.words
        await console.type("<up> number<enter><enter>")
        assert cells(console) == {"County": {"Dozer": "9"}}


async def test_every_meaning_is_chosen_by_typing_it(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(PLAIN) + "<down><down>")
        for meaning in Meaning:
            await console.type(f" {meaning}<enter>")
            assert console.line_with("C Personnel") == f"> C Personnel {meaning} 2; 3; 4"


async def test_meanings_that_give_no_table_are_not_taken(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(PLAIN) + " agency<enter><down> agency<enter><enter>")
        assert "Columns A and B both mean agency" in console.words
        assert is_untouched(console)


async def test_answers_are_kept_for_the_form_and_the_command_until_there_is_a_new_status(workspace):
    Path("draft.toml").write_bytes(FLOOD.read_bytes())
    command = ("--data-dir", workspace.library.root, "resources", "draft.toml", "in.csv")
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(TIMED))
        assert "2 questions" in console.words and ics209(*command).status == 1
        await console.type("<enter> <enter>")
        assert cells(console) == {"County": {"Dozer": "1/4"}}
        await console.type(fill_from(TIMED + "County,Dozer,5,,\n") + "<enter>")
        assert cells(console) == {"County": {"Dozer": "2/9"}}
        assert "2 resources, 9 people" in ics209(*command).out and ics209(*command).status == 0
        await console.type(fill_from(TIMED + "County,Dozer,5,,Resting\n"))
        assert "1 question" in console.words and 'Row 5 has the status "Resting"' in console.words
        await console.type(menu("forget"))
        assert "3 questions" in console.words


async def test_esc_keeps_neither_the_table_nor_the_answers(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from(TIMED) + "<enter><enter><esc>")
        assert is_untouched(console)
        await console.type(fill_from(TIMED))
        assert "2 questions" in console.words


async def test_a_list_with_no_agency_is_given_one(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(fill_from("Kind,Personnel\nDozer,2\n") + "<enter>County<enter><enter>")
        assert cells(console)["County"] == {"Dozer": "1/2"} and "City FD" in cells(console)


@pytest.mark.parametrize(("text", "keys", "cell"), [(PLAIN, "<enter>", "2/5"), (TIMED, "<enter>" * 3, "2/6")])
async def test_a_pasted_list_waits_to_be_looked_over_and_then_merges(workspace, text, keys, cell):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(48) + paste(text.replace(",", "\t")))
        assert "How the paste was read" in console.words and is_untouched(console)
        await console.type(keys)
        assert cells(console)["County"] == {"Dozer": cell} and "City FD" in cells(console)


async def test_a_file_is_merged_from_the_menu(workspace):
    Path("in.csv").write_text(PLAIN)
    async with form_of(workspace, flood()) as console:
        await console.type(goto(48) + menu("merge list") + "in.csv<enter><enter>")
        assert cells(console)["County"] == {"Dozer": "2/5"} and "City FD" in cells(console)


async def test_a_kind_that_has_gone_from_a_pasted_list_is_asked_about(workspace):
    naming = "<enter>County<enter><enter>"
    async with form_of(workspace, flood()) as console:
        await console.type(goto(48) + paste("Kind\tPersonnel\nDozer\t2\nLoader\t1\n") + naming)
        await console.type(paste("Kind\tPersonnel\nDozer\t3\n") + naming)
        assert "perhaps gone: County, Loader (1/1)" in console.words
        await console.type("<enter><enter>")
        assert cells(console)["County"] == {"Dozer": "1/3"}
