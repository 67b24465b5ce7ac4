"""Typing a wildland report, and changing a draft's edition on screen."""

import random

import pytest

from ics209_tui.form.keys import AGENCIES, KINDS
from ics209_tui.form.rolling import next_report
from ics209_tui.form.tables import to_tables
from tests.support.commands import submit
from tests.support.console import blank_form, form_of, opened
from tests.support.keys import goto
from tests.support.samples import WILDFIRE, flood, wildfire


async def test_the_lists_are_picked_blind(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(
            goto(9) + "wf<tab><tab>h<tab>" + goto(28) + "Ran east.<tab>ext<tab>run, spot<tab><tab>4 10<tab>"
        )
        report = console.on_disk
        assert (report["incident.definition"], report["incident.cause"]) == ("Wildfire", "Human")
        assert (report["summary.behavior"], report["summary.characteristics"]) == ("Extreme", "Running\nSpotting")
        assert "Chaparral (6 feet); Timber (Litter and" in console.line_with("Fuel models")


async def test_the_choices_and_the_offer_are_in_sight(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(goto("29 fuel") + "4")
        assert "13 Heavy Logging Slash" in console.words
        assert "Right: Chaparral (6 feet)" in console.words
        await console.type("<right>, 9<tab>")
        assert console.report.value("summary.fuels") == ("Chaparral (6 feet)", "Hardwood Litter")
        assert "13 Heavy Logging Slash" not in console.words


async def test_letters_that_fit_two_names_stay_and_are_questioned(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(goto("28 behavior") + "m<tab>")
        assert console.report["summary.behavior"] == "m"
        assert "could be Minimal or Moderate" in console.words
        await console.type("run, cr<tab>")
        assert 'Taken as Running. Characteristics has "cr", which could be Creeping' in console.words


async def test_what_is_spelled_out_is_said_and_can_be_kept_as_typed(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(goto("28 char") + "Flank<tab>")
        assert "Taken as Flanking. ^Z keeps what you typed." in console.words
        await console.type("<c-z><tab>")
        assert console.on_disk.tidied().value("summary.characteristics") == ("Flank",)
        await console.type("<c-z>")
        assert console.report["summary.characteristics"] == ""


async def test_a_list_is_added_to_in_place(workspace):
    async with form_of(workspace, wildfire({"summary.fuels": "6"})) as console:
        await console.type(goto("29 fuel") + "<end>, 4<tab>")
        assert console.report.value("summary.fuels") == ("Dormant Brush, Hardwood Slash", "Chaparral (6 feet)")


async def test_the_strategies_show_their_sum(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(goto("9 confine") + "20<tab>")
        assert "20%, and should be 100%" in console.line_with("in all")
        assert "add up to" not in console.words  # the rest is still to come
        await console.type("<tab>70<tab>")
        assert "add up to 90%" in console.words
        await console.type("<up>80<tab>")
        assert "100%" in console.line_with("in all")
        assert "should be" not in console.words


async def test_kinds_are_suggested_by_code_and_by_name(workspace):
    async with blank_form(workspace, "wildland") as console:
        await console.type(goto(48) + "bl<right><tab>wtds<right><tab><f6>type 6 eng<right><tab><f6>masti<right><tab>")
        assert list(console.report.names(AGENCIES).values()) == ["BLM"]
        assert list(console.report.names(KINDS).values()) == ["Tender, Water (Support)", "Engine, Type 6", "Masticator"]


async def test_the_guided_update_asks_for_behavior_and_not_for_fuels_or_cause(workspace):
    async with form_of(workspace, next_report(wildfire())) as console:
        stops = []
        while console.field != "safety.remarks":
            stops.append(console.field)
            await console.type("<c-n>")
        assert {"summary.behavior", "summary.characteristics"} <= set(stops)
        assert not {"summary.fuels", "incident.cause"} & set(stops)


async def test_changing_the_edition_under_the_cursor_and_undoing_it(workspace):
    async with form_of(workspace, wildfire({"sensitive": "13"})) as console:
        await console.type(goto("9 cause") + "<c-o>edition<enter>f")
        assert "no place for 20 values, in blocks 8, 9, 28-30, 32" in console.words
        assert "This is now ICS 209." in console.words
        assert "Sensitive is now 14." in console.words
        assert console.field == "incident.definition"
        assert (console.on_disk["incident.cause"], console.on_disk.sensitive) == ("Lightning/Natural", {14})
        await console.type("<c-z>")
        assert (console.on_disk.edition.name, console.on_disk.sensitive) == ("wildland", {13})


async def test_undoing_a_change_of_edition_from_one_of_its_own_fields(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(9) + "<c-o>edition<enter>w" + goto("9 cause") + "h<tab>" + "<c-z>" * 3 + "<c-y>" * 3)
        assert console.report["incident.cause"] == "Human"
        await console.type("<c-o>edition<enter>f<c-z><c-y>")
        assert (console.report.edition.name, console.field) == ("fema", "incident.definition")


async def test_values_with_no_place_can_be_deleted(workspace):
    async with form_of(workspace, flood({"edition": "wildland"})) as console:
        await console.type("<c-o>delete values<enter>")
        assert console.on_disk.set_aside() == []
        await console.type("<c-z>")
        assert len(console.on_disk.set_aside()) == 3


KEYS = [
    *("<tab>", "<s-tab>", "<up>", "<down>", "<right>", "<end>", "<bs>", "<c-z>", "<c-z>", "<c-y>", "<c-n>", "<c-d>"),
    *(
        "<c-o>edition<enter>f",
        "<c-o>edition<enter>w",
        "<c-o>edition<enter>w",
        "<c-o>edition<enter>n",
        "<c-o>as sensitive<enter>",
        "4",
        ", ",
        ";",
        "m",
        "run",
        "unk",
    ),
    *map(goto, (13, 9, 28, 29, 30, 32, "30f", "32h", "9 cause", "9 full", "28 char", "29 fuel")),
]


@pytest.mark.parametrize("seed", range(2))
async def test_random_keys_and_changes_of_edition(workspace, seed):
    keys = random.Random(seed)
    async with form_of(workspace, wildfire()) as console:
        for _ in range(300):
            console.press(keys.choice(KEYS))
            assert len(console.app.pages[-1].rows(80, 24)) == 24
        assert to_tables(console.on_disk) == to_tables(console.report)


async def test_the_history_tells_each_reports_behavior(workspace):
    submit(WILDFIRE)
    async with opened(workspace) as console:
        await console.type("<f3>")
        assert "Fire behavior: Active. Characteristics: Uphill Runs;" in console.words
