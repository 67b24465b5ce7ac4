"""What the form shows with its styles, and what it makes of a large window."""

import pytest

from tests.support.commands import ok, submit
from tests.support.console import blank_form, form_of
from tests.support.keys import goto
from tests.support.samples import FLOOD, flood, with_table

LARGE = (160, 45)
NAME = "Mill Creek Flood"


def style_of(console, words):
    """Of the first span that holds the words."""
    rows = console.app.pages[-1].rows(*console.app.size)
    return next(style for row in rows for text, style in row.spans if words in text)


def raw_line(console, words):
    return next(line for line in console.lines if words in line)


@pytest.fixture
def update():
    submit(FLOOD)
    ok("next", NAME)
    return NAME


async def test_labels_are_quieter_than_values_and_an_empty_field_is_seen(workspace):
    async with form_of(workspace, flood({"incident.management": ""})) as console:
        assert (style_of(console, "Size or area"), style_of(console, "14 sq mi")) == ("quiet", "")
        rows = console.app.pages[0].rows(80, 24)
        empty = next(row for row in rows if any("Management org." in text for text, _ in row.spans))
        blank, style = empty.spans[-1]
        assert (blank.isspace(), len(blank) > 8, "ruled" in style) == (True, True, True)


async def test_each_state_of_a_section_has_a_sign_of_its_own(workspace, update):
    async with form_of(workspace, update) as console:
        await console.type(goto(45) + "lots<tab>" + goto(7) + "20<tab>")
        tabs = console.lines[1]
        for tab in ("?Incident", "  Routing", "~Place", "✓People", "!Plans"):
            assert tab in tabs
        assert style_of(console, "?Incident") == "bar strong"


@pytest.mark.parametrize("width", [60, 70, 80, 100])
async def test_the_cursors_tab_and_the_way_out_are_in_view_at_any_width(workspace, width):
    async with form_of(workspace, flood(), size=(width, 24)) as console:
        for name in console.report.edition.sections:
            assert name in console.lines[1]
            assert console.lines[-1].endswith("F1 help  ^Q quit")
            await console.type("<pgdn>")


async def test_figures_line_up_on_their_last_digit(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(31))
        figures = {"Trapped": "45", "Evacuated": "1,200", "Temporary": "235", "Total": "1,609"}
        assert len({raw_line(console, row).rindex(figure) + len(figure) for row, figure in figures.items()}) == 1
        await console.type(goto(48))
        assert raw_line(console, "City FD").index("/8") == raw_line(console, "State DNR").index("/12")


async def test_carried_and_changed_are_said_in_words_as_well_as_colour(workspace, update):
    async with form_of(workspace, update) as console:
        await console.type(goto(29) + "Sewage<tab>")
        assert console.line_with("Primary Materials").endswith("changed")
        assert (style_of(console, "changed"), style_of(console, "carried over")) == ("changed", "carried")


async def test_a_hint_is_for_a_field_that_is_empty_wrong_or_being_typed(workspace):
    hint = "Your agency's number"
    async with form_of(workspace, flood({"outlook.final_cost": "lots"})) as console:
        assert hint not in await console.type(goto(2))
        assert hint in await console.type("7")
        assert "Dollars, e.g. 2.5m" in await console.type(goto(46))
    async with blank_form(workspace) as console:
        assert hint in await console.type(goto(2))


async def test_a_large_window_shows_the_last_reports_text_beside_each_narrative(workspace, update):
    async with form_of(workspace, update, size=LARGE) as console:
        await console.type(goto(28) + "The creek fell.<tab>Sewage<tab>")
        assert "Last report: The creek crested" in console.line_with("The creek fell.")
        assert "Last report: Fast water" in console.line_with("Sewage")


async def test_the_summary_follows_a_field_once_it_is_left(workspace):
    async with form_of(workspace, flood(), size=LARGE) as console:
        await console.until("Size 14 sq mi")
        await console.type(goto(7) + "16 sq")
        assert not console.app.pages[0].view.panel.catch_up()
        await console.type(" mi<tab>")
        await console.until("Size 16 sq mi")
        await console.type("<c-z>")
        await console.until("Size 14 sq mi")


async def test_a_wide_resource_table_has_the_summary_below_it(workspace):
    async with form_of(workspace, with_table(flood(), 3, 8), size=LARGE) as console:
        assert raw_line(console, "Summary so far").index("Summary") > 80
        await console.type(goto(49))
        assert raw_line(console, "Summary so far").index("Summary") == 1
        assert "Kind 8" in console.line_with("48 Agency")


async def test_rows_away_from_the_cursor_follow_an_undo_and_a_scroll(workspace):
    async with form_of(workspace, with_table(flood(), 40, 3)) as console:
        await console.type(goto(49) + "77/777<down><down>")
        assert "77/777" in console.line_with("Agency 1 ")
        await console.type("<c-z><down><down>")
        assert "77/777" not in console.text
        await console.type(goto("49 38") + "12345/123456<tab>" + goto("49 1"))
        await console.type("<down>" * 36)
        assert "12345/123456" in console.line_with("Agency 38")


async def test_a_large_review_shows_findings_whole_and_the_summary_below_them(workspace, update):
    async with form_of(workspace, update, size=LARGE) as console:
        await console.type(goto(7) + "16 sq mi<c-r>")
        left = " ".join(" ".join(line[:80] for line in console.lines).split())
        findings = console.app.pages[-1].findings
        assert max(len(finding.message) for finding in findings) > 80
        assert [finding for finding in findings if finding.message not in left] == []
        assert "Size 16 sq mi" in left
