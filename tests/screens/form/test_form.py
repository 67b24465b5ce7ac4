import pytest

from ics209_tui.form.editions import EDITIONS, FEMA
from ics209_tui.form.tables import to_tables
from tests.support.commands import ok
from tests.support.console import blank_form, form_of
from tests.support.flood_keys import FLOOD_KEYS
from tests.support.keys import goto, paste
from tests.support.samples import awkward, flood


async def test_the_flood_can_be_typed_into_a_blank_form(workspace):
    async with blank_form(workspace) as console:
        await console.type(FLOOD_KEYS)
        typed = to_tables(console.on_disk)
    del typed["record"]
    assert typed == to_tables(flood())
    assert ok("render", "Mill Creek Flood", "--format", "json").json["totals"] == {
        "public": {"period": "437 est.", "to_date": "1609 est."},
        "responders": {"period": 4, "to_date": 6},
        "resources": {"Rescue Boat": 6, "Type 1 Engine": 11, "Type 2 Helicopter": 3},
        "personnel_by_agency": {"City FD": 59, "State DNR": 25, "National Guard": 21},
        "additional_personnel": 28,
        "personnel": 105,
        "partial": [],
        "estimated": [],
    }


async def test_tab_goes_through_the_blocks_in_order_and_shift_tab_comes_back(workspace):
    async with form_of(workspace, flood()) as console:
        form, forward = console.app.pages[0], []
        while form.cursor.key not in forward:
            forward.append(form.cursor.key)
            console.app.press("tab", "")
        blocks = [48 if 48 <= FEMA.block_of(key) <= 50 else FEMA.block_of(key) for key in forward]
        assert blocks == sorted(blocks)
        assert set(blocks) == {*range(1, 49), 53}
        for key in reversed(forward):
            assert form.cursor.key == key
            console.app.press("shift+tab", "")


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        (goto(45), "outlook.cost_to_date"),
        (goto("weather"), "safety.weather"),
        (goto(51), "resources.agencies[0].name"),
        ("<pgdn><pgdn><pgup>", "routing.prepared_by"),
        ("<enter><enter>", "incident.version"),
        (goto(31) + "<down><right><right>", "public.injured.to_date"),
    ],
)
async def test_moving(workspace, keys, field):
    async with form_of(workspace, flood()) as console:
        await console.type(keys)
        assert console.field == field


@pytest.mark.parametrize(
    ("keys", "key", "value"),
    [
        ("New", "incident.name", "New"),
        ("<end> II", "incident.name", "Mill Creek Flood II"),
        ("<home>Big ", "incident.name", "Big Mill Creek Flood"),
        ("<left><bs>", "incident.name", "Mill Creek Flod"),
        (goto(29) + ".<enter>Ice", "summary.hazards", "Fast water, two loose propane tanks, sewage overflow.\nIce"),
        (goto(9) + "Wild<tab>", "incident.definition", "Wild"),
        (goto(9) + "Wild<right><tab>", "incident.definition", "Wildfire"),
        (goto(3) + "f", "incident.version", "final"),
        (goto(3) + "initial", "incident.version", "initial"),
        (goto(34) + "x", "safety.active", "N/A"),
        (goto(36) + "<tab><c-o>ditto<enter>", "activity.h24", "The creek falls below 17 ft."),
        (goto(7) + "9 ac<tab>Oops<c-z><c-z>", "incident.size", "14 sq mi (est.)"),
        (goto(29) + "<c-u>One. Two. Three<c-z>", "summary.hazards", "One. Two."),
        (goto(3) + "i" + goto(31) + "<tab><c-u><s-tab>2<tab>", "public.fatalities.to_date", "2"),
        (goto(3) + "i" + goto(31) + "0<tab>", "public.fatalities.to_date", "1"),
        (goto(7) + "9 ac<tab><c-z><c-y>", "incident.size", "9 acres"),
        (goto(23) + "<c-u><right>", "location.usng", "16S EJ 93134 39681"),
        (goto(25) + paste("One\r\nTwo\tthree\n"), "location.description", "One; Two three"),
        (goto(47) + "<c-u>" + paste("One\r\n\r\nTwo"), "outlook.remarks", "One\n\nTwo"),
    ],
)
async def test_typing(workspace, keys, key, value):
    async with form_of(workspace, flood()) as console:
        await console.type(keys)
        assert console.on_disk[key] == value


async def test_a_field_is_judged_when_it_is_left_and_never_traps_the_cursor(workspace):
    async with form_of(workspace, flood()) as console:
        assert "!" not in await console.type(goto(45) + "1.2.3")
        assert console.on_disk["outlook.cost_to_date"] == "1.2.3"
        await console.type("<tab>")
        assert console.field == "outlook.final_cost"
        assert console.line_with("Costs to date") == "45 Costs to date ! 1.2.3"
        assert "is not an amount of dollars" in console.words
        assert " !Plans " in console.lines[1]
        assert "1 error" in console.lines[0]


@pytest.mark.parametrize("field", ["22", "22 longitude"])
async def test_a_whole_position_fills_both_fields_and_is_undone_as_one(workspace, field):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(field) + "41.6820, -85.9767<tab>")
        assert [console.on_disk[f"location.{half}"] for half in ("latitude", "longitude")] == ["41.6820", "-85.9767"]
        await console.type("<c-z>")
        assert [console.on_disk[f"location.{half}"] for half in ("latitude", "longitude")] == ["39.2014 N", "85.9214 W"]


async def test_a_bare_time_ends_the_period_after_its_start(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(11) + "12/21/26 1800<tab>0600<tab>")
        assert console.report["incident.period_to"] == "2026-12-22 06:00 UTC"


async def test_a_finding_stays_in_view_after_a_jump_to_another_section(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(45) + "x" + goto(1))
        assert "Block 45" in console.text


async def test_a_blank_is_not_scolded_before_it_is_reached(workspace):
    async with blank_form(workspace) as console:
        assert "!" not in console.text
        assert "!" in await console.type("<tab>")


async def test_the_section_bar_says_what_is_done_and_open(workspace):
    async with form_of(workspace, flood({"routing.sent_to": ""})) as console:
        assert console.lines[1].startswith(" ✓Incident  Routing ✓Place")


async def test_times_typed_before_the_zone_follow_it(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(11) + "now" + goto(6) + "4/2 0340<tab>US/Pacific<tab>")
        assert console.report["incident.start"] == "2026-04-02 03:40 PDT"
        assert console.report["incident.period_from"] == "2026-04-03 03:05 PDT"


@pytest.mark.parametrize("size", [(80, 24), (160, 50), (60, 16)])
async def test_user_text_stays_text_on_every_screen(workspace, size):
    async with form_of(workspace, awkward(), size) as console:
        assert "[north flank] [/]" in console.words
        for keys in ["<pgdn>"] * len(FEMA.sections) + ["<f1>", "<esc><c-r>", "<c-o>link<enter>", "<esc>fm"]:
            text = await console.type(keys)
            assert "\x1b" not in text and "\x1a" not in text
        await console.type("<esc>" + goto(28))
        assert "C:\\new\\table ?[31mred?" in console.words


@pytest.mark.parametrize(
    ("edition", "keys", "words"),
    [
        ("fema", goto(4), "Commander(s), agency"),
        ("ism", goto(4), "EOC director, agency"),
        ("indiana", goto(30), "Critical Infrastructure"),
        ("indiana", goto(36), "Next operational period"),
        ("indiana", goto(32), "Responder Status (sensitive)"),
    ],
)
async def test_each_edition_has_its_own_words(workspace, edition, keys, words):
    async with blank_form(workspace, edition) as console:
        assert words in await console.type(keys)


@pytest.mark.parametrize("edition", EDITIONS.values(), ids=list(EDITIONS))
def test_every_block_has_help_with_an_example(edition):
    for block in range(1, 54):
        assert all(edition.block_help(edition.numbered(block).topic))


async def test_help_shows_beside_the_cursor_and_f1_gives_the_rest(workspace):
    entry = FEMA.block_help(FEMA.numbered(45).topic)
    async with blank_form(workspace) as console:
        await console.type(goto(45))
        assert entry.hint in console.line_with("Costs to date")
        await console.type("<f1>")
        assert entry.more in console.words and entry.example in console.words and "Ctrl+G" in console.words


async def test_a_draft_reopens_at_the_same_field(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(49) + "<down><tab>")
        field = console.field
    async with form_of(workspace, "loose.toml") as console:
        assert console.field == field == 'resources.agencies[1].committed."Type 1 Engine"'


async def test_a_paste_over_the_limit_is_refused(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(47) + paste("x" * 500_001))
        assert "the limit is 500,000" in console.words
        assert console.report["outlook.remarks"] == flood()["outlook.remarks"]
