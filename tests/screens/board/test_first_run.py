"""An empty board asks three questions, which can be skipped, and offers the demo."""

import pytest

from tests.support.commands import ok, submit
from tests.support.console import opened
from tests.support.keys import menu, paste
from tests.support.samples import FLOOD

ASKED = ("preparer", "position", "zone")


def answers():
    return [ok("settings", key).out.strip() for key in ASKED]


async def test_the_answers_fill_the_first_report_and_are_not_asked_again(workspace):
    async with opened(workspace) as console:
        assert "Your name" in console.text
        await console.type("D. Invented<enter>Dispatcher<tab>us/alaska<enter><f2>")
        assert (console.report["routing.prepared_by"], console.report["incident.zone"]) == ("D. Invented", "US/Alaska")
    assert answers() == ["D. Invented", "Dispatcher", "US/Alaska"]
    async with opened(workspace) as console:
        assert "Your name" not in console.text


@pytest.mark.parametrize("keys", ["<esc>", "Jo<esc>", "<f2>"])
async def test_they_can_be_skipped(workspace, keys):
    async with opened(workspace) as console:
        assert "Your name" not in await console.type(keys)
    assert answers() == ["", "", ""]


async def test_starting_an_incident_midway_keeps_what_was_typed(workspace):
    async with opened(workspace) as console:
        await console.type("Jo<enter>Clerk<f2>")
        assert console.report["routing.prepared_position"] == "Clerk"


async def test_a_wrong_zone_is_asked_again(workspace):
    async with opened(workspace) as console:
        assert '"Narnia"' in await console.type("Jo<enter>Clerk<enter>Narnia<enter>")
        assert answers() == ["", "", ""]
        await console.type("US/Eastern<enter>")
    assert answers() == ["Jo", "Clerk", "US/Eastern"]


async def test_a_pasted_message_is_filed_and_is_no_answer(workspace):
    async with opened(workspace) as console:
        assert "Mill Creek Flood" in await console.type(paste(ok("render", FLOOD).out))
    assert answers() == ["", "", ""]


async def test_a_board_with_incidents_asks_nothing(workspace):
    submit(FLOOD)
    async with opened(workspace) as console:
        assert "Your name" not in console.text


async def test_the_demo_is_entered_and_left_and_keeps_nothing(workspace):
    async with opened(workspace) as console:
        assert "DEMO: NOTHING IS KEPT" in await console.type(menu("demo"))
        folder = console.app.workspace.library.root
        await console.type("<c-n>" + menu("leave demo"))
        assert "no incidents here yet" in console.words and "DEMO" not in console.text
    assert not folder.exists()
    assert ok("list", "--json").json == []
