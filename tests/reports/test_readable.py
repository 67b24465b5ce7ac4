"""Text, Markdown and JSON, as a person or another program reads them."""

import re

import pytest
from hypothesis import given
from markdown_it import MarkdownIt

from ics209_tui import render
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.reports.ascii import transliterate
from ics209_tui.values.kinds import squeeze
from tests.support.commands import ics209, ok
from tests.support.samples import AWKWARD, FLOOD, awkward, flood, from_toml, with_table
from tests.support.strategies import TEXT, reports

GITHUB = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def shown_by(markdown):
    """The text that a browser would show, and the kinds of markup in it."""
    inline = [child for token in GITHUB.parse(markdown) for child in token.children or [token]]
    text = "".join(" " if one.content == "<br>" or one.type != "text" else one.content for one in inline)
    return squeeze(text), {one.type for one in inline if one.content != "<br>"}


@given(reports())
def test_text_is_ascii_within_72_columns(report):
    assert all(re.fullmatch("[ -~]{0,72}(?<! )", line) for line in render(report).decode().split("\n"))


def test_text_gives_numbers_titles_and_totals():
    text = squeeze(render(flood()).decode())
    for words in (
        "6. Incident Start Date/Time: 04/02/2026 0340 EDT",
        "22. Latitude and Longitude: latitude 39.2014 N (decimal degrees)",
        "- Total: this period 437 est.; to date 1,609 est.",
        "46. Projected Final Cost: $1,200,000",
        "* City FD: Rescue Boat = 2/8; Type 1 Engine = 11/44; additional personnel 7; total personnel 59",
        "additional personnel 28; total personnel 105",
    ):
        assert words in text


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_empty_blocks_are_left_out(format):
    assert re.findall(r"\b(\d+)\. ", render(from_toml('[incident]\nname = "Only"'), format).decode()) == ["1"]


@pytest.mark.parametrize("format", ["text", "markdown", "json", "brief", "packed", "eml"])
def test_every_format_bears_the_marks(format):
    marks = ("EXERCISE", "DRAFT", "SENSITIVE", "INCOMPLETE", "REVISION")
    marked = render(flood({"record.incomplete": "true", "record.revision": "1"}), format).decode()
    plain = render(flood({"exercise": "", "sensitive": "", "record.submitted": "true"}), format).decode()
    assert [mark for mark in marks if mark in marked and mark not in plain] == list(marks)


@pytest.mark.parametrize(
    ("typed", "spelled"),
    [
        ("1½ mi", "1 1/2 mi"),
        ("35° slope", "35 deg slope"),
        ("10² m", "10^2 m"),
        ("≥5 ±1", ">=5 +/-1"),
        ("Cañón", "Canon"),
    ],
)
def test_transliteration_keeps_the_meaning(typed, spelled):
    assert transliterate(typed) == (spelled, "")


def test_the_user_is_told_what_ascii_cannot_say():
    (notice,) = compose(awkward(), Choice()).notices
    assert "blocks 4, 28" in notice and "И" in notice
    assert "ASCII can only approximate" in ok("render", AWKWARD).err
    assert ok("render", FLOOD).err == ""


def test_markdown_has_real_tables():
    html = GITHUB.render(render(flood(), "markdown").decode())
    assert html.count("<table>") == 4
    assert re.search(r"<td>City FD</td>\s*<td[^>]*>2/8</td>", html)


def test_a_wide_table_is_listed_in_markdown():
    text, _ = shown_by(render(with_table(flood(), 3, 30), "markdown").decode())
    assert "Agency 3 Kind 30 5/15" in text


def test_awkward_text_stays_text_in_markdown():
    text, kinds = shown_by(render(awkward(), "markdown").decode())
    for line in ("[north flank] [/] ../Kaʻū <b>&amp;", "*starred* _under_ `ticked` ~tilde~ [link](http", 'A|B, "C"'):
        assert line in text
    assert not kinds & {"link_open", "html_inline", "html_block", "em_open", "code_inline", "blockquote_open", "s_open"}


@given(TEXT.filter(lambda text: squeeze(text).isprintable()))
def test_any_narrative_shows_as_itself_in_markdown(text):
    report = flood({"summary.events": text, "activity.h12": text})
    assert shown_by(render(report, "markdown").decode())[0].count(squeeze(text)) >= 2


def test_json_names_the_partial_totals_and_the_position():
    assert ok("render", FLOOD, "--format", "json").json["position"] == {"latitude": 39.2014, "longitude": -85.9214}
    with open("x.toml", "w") as file:
        file.write('format = 1\npublic.injured = { period = 2 }\npublic.missing = { period = "unk" }\n')
        file.write('[[resources.agencies]]\nname = "A"\ncommitted = { Dozer = "2" }\nadditional_personnel = 4\n')
    totals = ok("render", "x.toml", "--format", "json").json["totals"]
    assert (totals["public"], totals["personnel"]) == ({"period": 2, "to_date": None}, 4)
    assert totals["partial"] == ["public.period", "personnel_by_agency.A", "personnel"]


def test_markdown_has_none_of_the_machines_wording():
    text, _ = shown_by(render(flood(), "markdown").decode())
    for words in (
        "Version: Update, report 2",
        "Date/Time: 04/02/2026 0340 EDT 7.",
        "Completed: 35% completed",
        "Period: 04/02/2026 1800 EDT to 04/03/2026 0600 EDT",
        "By: A. Example, Incident Commander. Signed: /s/ A. Example",
        "Longitude: 39.2014 N, 85.9214 W (decimal degrees) 23.",
    ):
        assert words in text


def test_markdown_names_a_value_that_has_lost_its_companions():
    report = flood({"incident.period_from": "", "location.latitude": "", "routing.approved_by": ""})
    text, _ = shown_by(render(report, "markdown").decode())
    for words in ("Period: to 04/03/2026 0600 EDT", "longitude 85.9214 W", "By: position Incident Commander"):
        assert words in text


def test_a_form_goes_only_with_pdf():
    result = ics209("render", FLOOD, "--form", "form.pdf")
    assert (result.status, result.err) == (2, "ics209: --form goes with --format pdf.\n")
