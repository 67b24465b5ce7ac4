from ics209_tui.desk.demo import file_demo
from tests.support.commands import ok, submit
from tests.support.console import opened
from tests.support.keys import paste
from tests.support.samples import AWKWARD, FLOOD, flood
from tests.support.transit import sent


async def test_an_empty_board_says_how_to_begin_and_a_key_begins(workspace):
    async with opened(workspace) as console:
        assert "F2 starts one" in console.words
        await console.type("<f2>Pine Fire<c-o>back to<enter>")
        assert console.line_with("Pine Fire") == "> Pine Fire draft"
        await console.type("<enter>")
        assert console.report.title == "Pine Fire"


async def test_a_new_report_that_is_never_typed_in_leaves_nothing(workspace):
    async with opened(workspace) as console:
        await console.type("<f2><tab><tab><c-o>back to<enter>")
    assert ok("list", "--json").json == []


async def test_the_board_shows_the_figures_and_typing_filters_it(workspace):
    submit(FLOOD)
    submit(AWKWARD, "--incomplete")
    async with opened(workspace) as console:
        await console.type("mill")
        assert console.line_with("Mill Creek") == "> EX Mill Creek Flood 14 sq mi est. 35% 105 not sent 04/03 1800 EDT"
        assert "north flank" not in console.text
        assert "north flank" in await console.type("<esc>")


async def test_a_discarded_draft_can_be_brought_back(workspace):
    async with opened(workspace) as console:
        await console.type("<f2>Pine Fire<c-o>back to<enter><c-o>discard<enter>")
        assert ok("list", "--json").json == []
        await console.type("<c-z><enter>")
        assert console.report.title == "Pine Fire"


async def test_a_pasted_message_is_filed(workspace):
    async with opened(workspace) as console:
        await console.type(paste(sent(flood(), "brief", "sms").replace("\n", "\r")))
        assert "Filed Mill Creek Flood" in console.words
        assert "rx draft" in console.line_with("14 sq mi")


async def test_the_previous_value_and_what_is_carried_over_are_shown(workspace):
    file_demo(workspace)
    async with opened(workspace) as console:
        await console.type("<c-n>+250<tab>")
        assert console.line_with("Size or area") == "7 Size or area 1,450 acres was 1,200 acres"
        await console.type("<c-g>37<enter>")
        assert "carried over" in console.line_with("37 Strategic")
        await console.type("<c-k><c-g>37<enter>")
        assert "carried over" not in console.line_with("37 Strategic")


async def test_history_lists_compares_and_charts(workspace):
    file_demo(workspace)
    async with opened(workspace) as console:
        for growth in ("+300", "+500"):
            await console.type(f"<c-n>{growth}<c-r>s<c-k>SUBMIT<enter><esc>")
        await console.type("<f3>")
        assert "2,000 acres" in console.lines[2]
        assert "1,500 acres -> 2,000 acres" in await console.type("d")
        assert "1,200 acres -> 2,000 acres" in await console.type("<esc> <down><down>d")
        await console.type("<esc><c-o>chart<enter>")
        assert console.line_with("Size") == "Size first 140 acres, highest 2,000 acres, latest 2,000 acres"
        assert all(name in console.text for name in ("Percent", "Personnel", "Cost", "###"))


async def test_settings_fill_a_new_report(workspace):
    async with opened(workspace) as console:
        await console.type(
            "<c-o>settings<enter>D. Invented<tab>Dispatcher<tab>us/alaska<tab>indiana<tab>State EOC<esc><f2>"
        )
        keys = ("routing.prepared_by", "routing.prepared_position", "incident.zone", "edition", "routing.sent_to")
        assert [console.report[key] for key in keys] == [
            "D. Invented",
            "Dispatcher",
            "US/Alaska",
            "indiana",
            "State EOC",
        ]


async def test_earlier_reports_are_suggested(workspace):
    submit(FLOOD)
    async with opened(workspace) as console:
        await console.type("<f2><c-g>17<enter>bar<right><c-g>48<enter>nat<right>")
        assert console.report["location.county"] == "Bartholomew"
        assert "National Guard" in console.report.values.values()


async def test_a_name_is_found_with_or_without_its_accents(workspace):
    async with opened(workspace) as console:
        assert "Cañon Fire" in await console.type("<f2>Cañon Fire<c-o>back to<enter>canon")
    assert "Canon Fire" in ok("render", "canon fire").out


async def test_what_is_still_awaited_stays_on_the_board(workspace):
    parts = sent(flood(), "packed", "sms").splitlines()
    changes = sent(flood({"record.id": "ABCDEFGH"}), "brief", since=flood())
    async with opened(workspace) as console:
        await console.type(paste("\n".join([*parts[1:], changes])) + "<down>")
    async with opened(workspace) as console:
        await console.until(f"Send back: 209 RESEND {parts[0][4:8]} 1 ? Waiting for report 2 of incident ABCDEFGH")
        assert "RESEND" in ok("list").err
        assert "RESEND" not in await console.type(paste(parts[0]))
