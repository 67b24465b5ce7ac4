"""Lists with the habits of those who keep them. All are invented."""

import pytest

from ics209_tui.form.report import Report
from ics209_tui.resource_lists import read_sheets, sheet_of_text
from ics209_tui.resource_lists.statuses import is_here

START = "Agency,Kind,Personnel,Remarks\nCity,Engine,3\nCity,Engine,4\n"
ENGINES = {("city", "engine"): "2/7"}


def read(text, answers=None):
    return read_sheets([sheet_of_text(text)], Report(), answers or {})


@pytest.mark.parametrize(
    "text",
    [
        START + "City,Engine total,7",
        START + "-----,-----,-----",
        "```\nAgency,Engine\n\x1b[32mCity\x1b[0m,2/7\n```",
        START + "City,Total engines,7",
        START + "City Total,Engine,7",
        START + "17. Prepared by: Name: A,Position/Title: SCKN",
        "Dept,Equipment,Qty,Staff,Disposition\nCity,Engine,2,7,Assigned\nCity,Engine,1,3,Released",
        "Agency,Apparatus,Personnel\nCity,Engine,3\nCity,Engine,4",
        "Agency,Engines,\n,#,Pers\nCity,2,7",
    ],
)
def test_read_with_no_question(text):
    found = read(text)
    assert (found.cells, found.questions) == (ENGINES, {})


@pytest.mark.parametrize(
    ("text", "otherwise", "then"),
    [
        (START + "RELEASED\nCity,Engine,5", "here", "3/12"),
        (START + "City,Engine,5,Released 8/14", "here", "3/12"),
        (START + ",,7\nNotes: none", "resources", "3/14"),
        ("Agency,Engine\nOn order\nCity,1/5\nAssigned\nCity,2/7", "here", "3/12"),
    ],
)
def test_a_row_that_may_not_count_is_a_question(text, otherwise, then):
    found = read(text)
    topic, *_ = found.questions
    assert found.cells == ENGINES
    assert read(text, {topic: otherwise}).cells["city", "engine"] == then


def test_overhead_with_a_position_is_block_50():
    assert read(START + "City,Overhead - DIVS,1").cells == ENGINES | {("city", ""): "1"}


def test_agencies_across_the_top_are_refused():
    assert "transpose" in read(",City,State,Total\nEngine,2/7,3/9,5/16\nDozer,1/2,,1/2").problem


@pytest.mark.parametrize(
    ("status", "here"),
    [
        ("Available at home", None),
        ("Standby at station", None),
        ("En route to staging", False),
        ("Released from staging", False),
        ("Ordered, not arrived", False),
        ("Awaiting arrival", False),
        ("On the line", True),
        ("Ａｓｓｉｇｎｅｄ", True),
    ],
)
def test_statuses(status, here):
    assert is_here(status) is here
