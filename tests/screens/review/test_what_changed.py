"""What changed, on the review screen and in the history."""

from pathlib import Path

import pytest

from ics209_tui.form.record import CARRIED
from ics209_tui.store.draft_file import dump, load
from tests.support.commands import ok, submit
from tests.support.console import form_of, opened
from tests.support.samples import FLOOD, changed, flood

NAME = "Mill Creek Flood"
UPDATE = {
    CARRIED: "",
    "incident.size": "15 sq mi",
    "routing.prepared_by": "D. Invented",
    "routing.prepared_position": "Situation Unit Leader",
    "routing.approved_by": "A. Example",
    "routing.approved_position": "Incident Commander",
    "summary.events": "The creek is falling.",
    "public.injured.period": "2",
    "public.injured.to_date": "13",
    "needs.h12": "2 teams",
}


def write_in_draft(workspace, typed):
    path = workspace.library.locate(f"{NAME}@draft").path
    path.write_bytes(dump(changed(load(path).report, typed)))


def start_update(workspace, typed=None):
    submit(FLOOD)
    ok("next", NAME)
    write_in_draft(workspace, UPDATE | (typed or {}))


def start_revision_of_the_first(workspace):
    start_update(workspace)
    submit(NAME)
    ok("revise", f"{NAME}@1")
    write_in_draft(workspace, {"public.injured.period": "5"})


def lines_under(console, heading):
    """In the heading's own pane."""
    start, column = next((y + 1, line.index(heading)) for y, line in enumerate(console.lines) if heading in line)
    lines = [line[column:].strip() for line in console.lines]
    return lines[start : lines.index("", start)]


OLD_NEEDS = ("500 gal diesel", "2 Type 2 swiftwater teams")
NEWS = [
    "31 Public: With Injuries/Illness, to date: 11 -> 13; 2 this period",
    "7 Size or area: 14 sq mi (est.) -> 15 sq mi (+1)",
    "39 Needs, 12 hours:",
    "now: 2 teams",
    "was: 500 gal diesel",
    "2 Type 2 swiftwater teams",
    "28 Significant events: The creek is falling.",
    "Administration",
    "12 Prepared by: C. Placeholder -> D. Invented",
]


@pytest.mark.parametrize("size", [(80, 24), (160, 40)])
async def test_an_update_opens_on_its_news(workspace, size):
    start_update(workspace)
    async with form_of(workspace, NAME, size) as console:
        await console.type("<c-r>")
        assert lines_under(console, "What changed since report 1") == NEWS
        first, second = (next(line.index(text) for line in console.lines if text in line) for text in OLD_NEEDS)
        assert first == second


async def test_a_first_report_opens_on_its_preview(workspace):
    async with form_of(workspace, flood()) as console:
        assert "text: " in await console.type("<c-r>")
        assert "no earlier report" in await console.type("d")


@pytest.mark.parametrize(
    ("keys", "bar"), [("d", "text: "), ("fb", "brief: "), ("<c-o>only<enter>", "text, changes only: ")]
)
async def test_choosing_what_to_send_shows_it_and_d_goes_back(workspace, keys, bar):
    start_update(workspace)
    async with form_of(workspace, NAME) as console:
        assert bar in await console.type("<c-r>" + keys)
        assert "What changed since" in await console.type("d")


async def test_the_whole_report_is_saved_whichever_is_in_view(workspace):
    start_update(workspace)
    async with form_of(workspace, NAME) as console:
        await console.type("<c-r>wout.txt<enter>")
    assert Path("out.txt").read_text() == ok("render", NAME).out


async def test_a_clean_update_is_asked_only_for_its_signature(workspace):
    start_update(workspace)
    async with form_of(workspace, NAME) as console:
        await console.type("<c-r>sA. Example<enter>")
        assert "Submitted as report 2" in console.words
        assert "text: " in console.words


async def test_findings_and_notices_stay_in_sight_to_the_last_change(workspace):
    long = "\n".join(f"Event {number} in 火." for number in range(40))
    start_update(workspace, {"summary.events": long, "outlook.final_cost": "lots", "location.city": ""})
    async with form_of(workspace, NAME) as console:
        assert "more lines" in await console.type("<c-r>")
        await console.type("<pgdn>" * 9)
        assert "18 City: Columbus -> (blank)" in console.words
        assert "! Block 46" in console.words
        assert "? Block 18" in console.words
        assert any(line.startswith(" ? ") and "火" in line for line in console.lines)


async def test_findings_that_do_not_fit_are_counted(workspace):
    counts = {f"structures.{row}.{column}": "x" for row in ("minor", "other") for column in ("damaged", "threatened")}
    places = {f"location.{name}": "" for name in ("state", "county", "city", "jurisdiction")}
    start_update(workspace, counts | places)
    async with form_of(workspace, NAME) as console:
        assert "Not shown: 2 warnings" in await console.type("<c-r>")
        assert "Not shown: 2 errors" in await console.type("<down>" * 7)


async def test_a_revision_is_compared_with_the_report_that_it_revises(workspace):
    start_revision_of_the_first(workspace)
    correction = ["31 Public: With Injuries/Illness, this period: 4 -> 5 (+1)"]
    async with form_of(workspace, NAME) as console:
        await console.type("<c-r>")
        assert lines_under(console, "Corrections to report 1") == correction
    async with opened(workspace) as console:
        for keys in ("<f3>d", "<esc> <end>d"):
            await console.type(keys)
            assert lines_under(console, "Changes from 1 to draft") == correction


async def test_a_damaged_original_is_named_and_the_revision_still_opens(workspace):
    start_revision_of_the_first(workspace)
    original = workspace.library.locate(f"{NAME}@1").path
    async with form_of(workspace, NAME) as console:
        original.unlink()
        original.write_text("[[[")
        assert "text: " in await console.type("<c-r>")
        assert "Not compared with the report that it revises" in console.words


async def test_the_history_tells_the_same_news_and_passes_over_a_draft_set_aside(workspace):
    start_update(workspace)
    submit(NAME)
    ok("next", NAME)
    workspace.library.locate(NAME).incident.discard()
    async with opened(workspace) as console:
        await console.type("<f3>d")
        assert lines_under(console, "Changes from 1 to 2") == NEWS
        assert "no earlier report" in await console.type("<esc><down>d")


async def test_findings_take_the_room_that_the_changes_leave(workspace):
    submit(FLOOD)
    ok("next", NAME)
    write_in_draft(workspace, {f"location.{name}": "" for name in ("state", "county", "city", "jurisdiction")})
    async with form_of(workspace, NAME) as console:
        assert "20 Jurisdiction: County -> (blank)" in await console.type("<c-r>")
        assert sum("Block" in line for line in console.lines) == len(console.app.editing.findings) > 8
