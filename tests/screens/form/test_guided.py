"""The daily update, as it is typed."""

import json
import statistics

import pytest

from ics209_tui.checks.rules import check
from ics209_tui.editing.guide import SIGNERS
from ics209_tui.form.editions import FEMA
from ics209_tui.form.rolling import carried_keys
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, ok
from tests.support.console import blank_form, form_of, opened
from tests.support.flood_keys import UPDATE_BY_BLOCK, UPDATE_BY_SCREEN, UPDATE_VALUES, keys_beyond_values
from tests.support.keys import goto, paste
from tests.support.samples import FLOOD, flood
from tests.support.terminal import ICS209, Terminal


def after(workspace, changes=None, size=(80, 24)):
    """The board, with the flood submitted."""
    with open("first.toml", "wb") as file:
        file.write(dump(flood(changes)))
    ok("submit", "first.toml", "--fatalities-cleared", "--accept-warnings")
    return opened(workspace, size=size)


@pytest.mark.parametrize(("script", "keys"), [(UPDATE_BY_SCREEN, 23), (UPDATE_BY_BLOCK, 31)], ids=["F8", "Ctrl+K"])
async def test_the_floods_next_report_from_the_board_to_submitted(workspace, script, keys):
    assert keys_beyond_values(script) == keys
    async with after(workspace) as console:
        await console.type(script.format(**UPDATE_VALUES))
        assert "Submitted as report 2" in console.words
    first, second = (workspace.open(f"Mill Creek Flood@{number}").report for number in (1, 2))
    old, new = ({one.dotted(key): one[key] for key in one.values if FEMA.block_of(key)} for one in (first, second))
    differing = {key: text for key, text in new.items() if text != old.get(key) and "[r" not in key}
    for key in ("responders.other", "safety.other", "resources.kinds", "resources.agencies"):
        del differing[key]  # the rows' ids
    assert differing == {
        "incident.report_number": "3",
        "incident.size": "14.5 sq mi",
        "incident.percent_completed": "50",
        "incident.period_from": "2026-04-03 06:00 EDT",
        "incident.period_to": "2026-04-03 18:00 EDT",
        "routing.prepared_at": "2026-04-03 06:05 EDT",
        "routing.submitted_at": "2026-04-03 06:05 EDT",
        "routing.signature": "A. Example",
        "summary.events": "The creek is falling.",
        "public.injured.period": "2",
        "public.injured.to_date": "13",
        "public.evacuated.now": "1240 est.",
        "public.evacuated.period": "40 est.",
        "public.evacuated.to_date": "1240 est.",
        "safety.weather": "Dry.",
        "needs.h12": "2 teams",
        "outlook.planned_actions": "Pump out.",
        "outlook.cost_to_date": "240000",
        'resources.agencies[0].committed."Type 1 Engine"': "9/36",
    }
    assert carried_keys(second) == []
    assert check(second, first) == []


async def blocks_visited(console):
    blocks = []
    while len(console.app.pages) == 1:
        blocks.append(FEMA.block_of(console.app.pages[0].cursor.key))
        await console.type("<c-n>")
    return list(dict.fromkeys(blocks))


async def test_ctrl_n_visits_every_block_that_usually_changes_in_order(workspace):
    async with after(workspace) as console:
        await console.type("<c-n>")
        assert await blocks_visited(console) == [7, 8, 11, 12, 14, *range(27, 42), 45, 47, 49, 53]


async def test_ctrl_n_visits_them_when_they_were_blank_last_time(workspace):
    blanks = {key: "" for key in flood().values if FEMA.block_of(key) in (*range(29, 42), 45, 47, 53)}
    async with after(workspace, blanks) as console:
        await console.type("<c-n>" + goto(28))
        assert await blocks_visited(console) == [28, 30, 31, 32, 33, 34, 35, 36, 38, 39, 41, 45, 49]


@pytest.mark.parametrize(
    ("keys", "last"),
    [
        ("9", "was 14 sq mi (est.)"),
        ("<c-n>9", "was 35%"),
        ("<c-n><c-n>", "was 04/03/2026 0600 EDT"),
        (goto(12), "was A. Example"),
        (goto(28) + "New", "Boat teams took 31 people from the Riverside trailer park."),
        (goto("30e") + "9", "Last report: 300 est."),
        (goto("31e") + "9", "Last report: 4 this period, 11 to date"),
        (goto(34) + "h", "Evacuation(s) in Progress was [x]"),
        (goto(35) + "Dry", "Flood warning until 04/04 1800."),
        (goto(39) + "None", "Last report: 500 gal diesel 2 Type 2 swiftwater teams"),
        (goto(45) + "9", "was $185,000"),
        (goto(49) + "9", "Last report: 2/8"),
    ],
)
async def test_the_previous_value_stays_in_sight(workspace, keys, last):
    async with after(workspace) as console:
        await console.type("<c-n>" + keys)
        assert last in console.words


@pytest.mark.parametrize("size", [(80, 24), (60, 16), (120, 40)])
@pytest.mark.parametrize("key", ["<c-k>", "<f8>"])
async def test_no_key_confirms_what_is_not_on_screen(workspace, key, size):
    tall = [name for name in flood().values if FEMA.block_of(name) in (29, 36, 37, 38, 39, 40)]
    texts = {name: f"start-{name}\n" + "More.\n" * 4 + f"end-{name}" for name in tall}
    async with after(workspace, texts, size) as console:
        await console.type("<c-n>")
        report = console.report
        while len(console.app.pages) == 1:
            screen, before = console.text, set(carried_keys(report))
            await console.type(key)
            for name in (before - set(carried_keys(report))) & set(tall):
                assert f"end-{name}" in screen
                assert f"start-{name}" in screen
        assert carried_keys(report) == []


async def test_a_count_that_is_typed_ahead_is_not_judged_until_it_is_left(workspace):
    async with after(workspace) as console:
        await console.type("<c-n>")
        assert "?" not in await console.type(goto(7) + "14.5 sq mi<tab>" + goto("31e") + "2")


async def test_nothing_is_confirmed_in_a_window_too_small_to_show_it(workspace):
    async with after(workspace, size=(40, 10)) as console:
        await console.type("<c-n>" + goto(35) + "<c-k><f8>")
        assert "safety.weather" in carried_keys(console.report)


@pytest.mark.parametrize(
    ("typed", "signers"),
    [
        ("", ["C. Placeholder", "Situation Unit Leader", "A. Example", "Incident Commander"]),
        ("D. Invented", ["D. Invented", "", "A. Example", "Incident Commander"]),
    ],
)
async def test_one_key_takes_the_last_preparer_and_approver(workspace, typed, signers):
    async with after(workspace) as console:
        await console.type("<c-n>" + goto(12) + typed + "<c-k>")
        assert [console.report[key] for key in SIGNERS] == signers
        assert "Approved by A. Example, Incident Commander." in console.words
        assert console.report["routing.signature"] == ""


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("2 teams", "2 teams"),
        (paste("2 teams"), "2 teams"),
        ("<enter>2 teams", "6 ambulances\n2 teams"),
        ("<end>, 2 teams", "6 ambulances, 2 teams"),
        ("<c-k>" + goto(39) + " now", "6 ambulances now"),
        ("6 ambulances", "6 ambulances"),
    ],
)
async def test_typing_replaces_a_narrative_only_while_it_is_carried_over(workspace, keys, text):
    async with after(workspace, {"needs.h12": "6 ambulances"}) as console:
        await console.type("<c-n>" + goto(39) + keys + "<tab>")
        assert console.on_disk["needs.h12"] == text
        assert "needs.h12" not in carried_keys(console.report)


async def test_a_final_offers_to_clear_what_looks_ahead(workspace):
    def looking_ahead():
        return {FEMA.block_of(key) for key in console.report.values} & {36, 37, 38, 39, 40, 41}

    async with after(workspace) as console:
        await console.type("<c-n><c-o>clear forecasts<enter><esc>")
        assert len(looking_ahead()) == 6
        await console.type(goto(3) + "final")
        assert "^N stops at each thing that still stands." in console.words
        await console.type("<c-o>clear forecasts<enter>")
        assert looking_ahead() == {37, 40}
        await console.type(goto(35) + "<c-n>")
        assert console.field == "outlook.objectives"
        await console.type("<c-z>")
        assert len(looking_ahead()) == 6


@pytest.mark.parametrize(
    ("words", "field"),
    [
        ("31h", "public.evacuated.now"),
        ("31 H", "public.evacuated.now"),
        ("31 evac", "public.evacuated.now"),
        ("evacuated", "public.evacuated.now"),
        ("32.e", "responders.injured.period"),
        ("32 decon", "responders.other[0].period"),
        ("30f", "structures.commercial.threatened"),
        ("39.24", "needs.h24"),
        ("36 72h", "activity.h72"),
        ("38.later", "threats.later"),
        ("22 long", "location.longitude"),
        ("49 dnr", 'resources.agencies[1].committed."Rescue Boat"'),
        ("50.3", "resources.agencies[2].additional_personnel"),
    ],
)
async def test_go_to_takes_a_row(workspace, words, field):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(words))
        assert console.field == field


async def test_a_row_of_the_checklist_is_its_box(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto("34j") + " ")
        assert "repopulation_in_progress" in console.report.items("safety.active")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("39.25", "Its rows are 12, 24, 48, 72, later."),
        ("31t", 'no row "t"'),
        ("310", "No block"),
        ("49 x", "No agency"),
    ],
)
async def test_a_row_that_is_not_there_is_named_even_to_whoever_types_on(workspace, words, message):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(words) + "x")
        assert message in console.words
        assert console.report["incident.name"].startswith("Mill Creek Flood")


@pytest.mark.parametrize("keys", ["<pgdn>" * 8 + "<pgup>" * 8, goto(28) + goto(12) + "<c-r><esc>" + goto(1)])
async def test_a_field_that_was_only_paged_past_is_not_scolded(workspace, keys):
    async with blank_form(workspace) as console:
        await console.type(keys)
        assert "!" not in console.text and "?" not in console.text and "error" not in console.text


@pytest.mark.parametrize(
    "keys", [goto(49) + "<tab><down><down><down>", goto("50.3") + "<down>", goto("48.3") + "<down><right>"]
)
async def test_typing_on_the_last_row_names_an_agency_from_any_column(workspace, keys):
    async with form_of(workspace, flood()) as console:
        await console.type(keys + "Red Cross<tab>")
        assert list(console.report.names("resources.agencies").values())[3:] == ["Red Cross"]


@pytest.mark.parametrize("keys", [goto("49.3") + "<tab>", goto("32 decon") + "<tab>"])
async def test_up_from_the_last_row_returns_to_the_column(workspace, keys):
    async with form_of(workspace, flood()) as console:
        await console.type(keys)
        cell = console.field
        await console.type("<down><up>")
        assert console.field == cell


@pytest.mark.parametrize("then", [paste("small"), "x", "<left>"])
async def test_a_refusal_goes_with_the_next_key(workspace, then):
    async with form_of(workspace, flood()) as console:
        assert "too much" in await console.type(goto(47) + paste("x" * 500_001))
        assert "too much" not in await console.type(then)


@pytest.mark.parametrize(("setting", "due"), [("", "04/04/2026 0600 EDT"), ("12", "04/03/2026 1800 EDT")])
async def test_the_period_after_an_initial_is_the_usual_one(workspace, setting, due):
    initial = {"incident.version": "initial", "incident.period_from": "2026-04-02 03:40 EDT"}
    board = after(workspace, initial)
    ok("list")  # the due time is cached before the setting changes
    ok("settings", "period_hours", setting)
    async with board as console:
        await console.until("Mill Creek Flood")
        assert [row.due for row in workspace.library.index.fresh()] == [due]
        await console.type("<c-n>")
        assert console.report.spelled("incident.period_to") == due


@pytest.mark.parametrize("typed", ["0", "-12", "noon", "1000", "nan"])
def test_a_period_that_is_no_number_of_hours_is_refused(typed):
    result = ics209("settings", "--", "period_hours", typed)
    assert result.status == 2
    assert "is not a number of hours" in result.err


@pytest.mark.parametrize("place", [1, 7, 12, 16])
def test_a_cached_summary_of_the_wrong_type_is_worked_out_again(tmp_path, place):
    ok("submit", FLOOD, "--fatalities-cleared")
    listed = ok("list").out
    path = tmp_path / "data" / ".board-cache.json"
    cache = json.loads(path.read_text())
    (entries,) = cache.values()
    for entry in entries.values():
        entry[3][place] = [None]
    path.write_text(json.dumps(cache))
    assert ok("list").out == listed


def test_an_update_keeps_to_the_byte_limits():
    ok("submit", FLOOD, "--fatalities-cleared")
    ok("next", "Mill Creek Flood")
    with Terminal([*ICS209, "edit", "Mill Creek Flood"]) as terminal:
        terminal.until("^Q quit").settle()
        assert statistics.median(terminal.cost("14500")) <= 8
        assert max(terminal.cost("<c-n>" * 20)) <= 1500
        terminal.type(goto(39))
        terminal.settle()
        assert statistics.median(terminal.cost("2 teams")) <= 8
