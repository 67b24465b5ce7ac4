"""The summary, the roll-up and `compare` say one fact in the same words."""

import pytest

from ics209_tui.desk.rolling_up import current_figures
from ics209_tui.reports.summary import summarise
from ics209_tui.screens.board.totals import totals_row
from tests.support.commands import ok
from tests.support.incidents import file, hours_from_now, report, rollup
from tests.support.morning import people

SIZE, PERCENT = "incident.size", "incident.percent_contained"


def summary_and_rollup(workspace, before, after):
    earlier = report("Oak", before | {"record.sequence": "1"}, ends=-12)
    later = report("Oak", after | {"record.sequence": "2"}, people=1)
    file(workspace, earlier, later)
    return [" ".join(text.split()) for text in (summarise(later, earlier), rollup().out)]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({}, {"location.county": "Lane/Douglas", "location.state": "OR"}, "Lane/Douglas, OR"),
        ({}, {"location.county": "Lane", "location.state": "OR"}, "Lane County, OR"),
        ({SIZE: "2340 acres"}, {SIZE: "5 sq mi"}, "5 sq mi (up from 2,340 acres)"),
        ({SIZE: "3 acres"}, {SIZE: "5 acres"}, "5 acres (up 2)"),
        ({PERCENT: "40"}, {PERCENT: "35"}, "35% contained (down from 40%)"),
        ({}, {"routing.prepared_at": hours_from_now(-10.5)}, "prepared 04/02"),
        ({}, {}, "1 person"),
        ({}, people(missing=(3, 1)), "1 missing, of 3"),
        ({}, people(missing=(3, 0)), "none missing, of 3"),
        ({}, people(missing="unk"), "number missing unknown"),
        ({}, people(fatalities=2) | {"public.fatalities.period": "pending"}, "at least 2 dead (count pending)"),
        ({}, {"public.fatalities.period": "pending"} | people(fatalities="pending"), "count of dead pending"),
    ],
)
def test_the_summary_and_the_rollup_agree(workspace, before, after, words):
    for text in summary_and_rollup(workspace, before, after):
        assert words in text and "1 personnel" not in text


@pytest.mark.parametrize("none", ["No further resources are needed", "None additional", "None identified"])
def test_words_that_say_none_hide_no_later_need(workspace, none):
    for text in summary_and_rollup(workspace, {}, {"needs.h12": none, "needs.h24": "5 Type 3 engines"}):
        assert "5 Type 3 engines" in text and none not in text


def test_compare_tells_of_a_new_injury_under_an_unchanged_total(workspace):
    injured = people(injured=1)
    file(workspace, report("Oak", injured, ends=-12), report("Oak", injured | {"public.injured.period": "1"}))
    assert "to date: still 1; 1 this period" in ok("compare", "Oak").out


def test_the_boards_line_has_the_rollups_words_for_one_of_a_thing(workspace):
    file(workspace, report("Oak", {SIZE: "1 acre", "structures.residences.destroyed": "1"}, people=1))
    row = totals_row(current_figures(workspace, workspace.library.index.fresh(), exercise=False), 80)
    assert "".join(text for text, _ in row.spans).strip() == "In all: 1 person, 1 structure lost, 1 acre"
