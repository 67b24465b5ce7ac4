"""An edition is the whole description of its form: an invented one works everywhere with no other change."""

import tomllib
from pathlib import Path

import pytest

import ics209_tui
from ics209_tui.form.editions import EDITIONS, FEMA
from ics209_tui.form.editions.fema_rows import STRUCTURES
from ics209_tui.form.fields import Field
from ics209_tui.form.findings import warning
from ics209_tui.form.rows import CountRow
from ics209_tui.form.topics import Topic
from ics209_tui.store.draft_file import dump, load
from tests.support.commands import ok, submit
from tests.support.console import form_of
from tests.support.keys import goto
from tests.support.samples import flood

GAUGE = "incident.gauge"
BARNS = "structures.barns.damaged"


def gauge_is_in_feet(report):
    if report.filled(GAUGE) and "ft" not in report[GAUGE]:
        yield warning(report, GAUGE, "The gauge has no unit. Add ft.")


RIVER = FEMA.revised(
    name="river",
    form="River 209",
    full_name="River 209",
    menu_letter="r",
    numbers={Topic.APPROVAL: 13, Topic.SUBMISSION: 14, Topic.REMARKS: 33, Topic.SAFETY_REMARKS: 47},
    added={Topic.DEFINITION: [Field(GAUGE, "River gauge", part="gauge", required=True, hint="e.g. 21 ft")]},
    tables={Topic.DAMAGE: STRUCTURES.with_row(CountRow("barns", "Barns"), after="residences")},
    checks=[gauge_is_in_feet],
)


@pytest.fixture(autouse=True)
def river_edition(monkeypatch):
    monkeypatch.setitem(EDITIONS, RIVER.name, RIVER)


def river(changes=None):
    return flood({"edition": "river", GAUGE: "21 ft", BARNS: "17", "sensitive": "", **(changes or {})})


def rendered(report, format):
    return ics209_tui.render(report, format).decode()


def line_with(text, words):
    return " ".join(next(line for line in text.splitlines() if words in line).split())


def findings_on(report, key):
    return [(finding.block, finding.message) for finding in ics209_tui.check(report) if finding.field == key]


def test_two_blocks_cannot_share_a_number():
    with pytest.raises(ValueError, match="one number"):
        FEMA.revised(name="broken", numbers={Topic.APPROVAL: 13})


def test_a_draft_keeps_the_new_field_and_row():
    Path("river.toml").write_bytes(dump(river()))
    tables = tomllib.loads(Path("river.toml").read_text())
    assert tables["incident"]["gauge"] == "21 ft"
    assert tables["structures"]["barns"] == {"damaged": 17}
    report = load(Path("river.toml")).report
    assert (report[GAUGE], report[BARNS]) == ("21 ft", "17")
    assert ics209_tui.check(report) == []


def test_checks_know_the_new_field_and_row():
    assert findings_on(river({GAUGE: ""}), GAUGE) == [(9, "Block 9: River gauge is required. Fill it in.")]
    assert findings_on(river({GAUGE: "21"}), GAUGE) == [(9, "Block 9: The gauge has no unit. Add ft.")]
    assert [block for block, _ in findings_on(river({BARNS: "many"}), BARNS)] == [30]


def test_checks_name_blocks_by_the_editions_numbers():
    assert [block for block, _ in findings_on(river({"routing.approved_by": ""}), "routing.approved_by")] == [13]
    assert [block for block, _ in findings_on(river({"safety.remarks": ""}), "safety.remarks")] == [47]
    ((_, late),) = findings_on(river({"routing.prepared_at": "2026-04-09 09:00 EDT"}), "routing.prepared_at")
    assert "(block 14)" in late
    shrunk = ics209_tui.check(river({"incident.size": "1 acre"}), river())
    assert any("Say why in block 33" in finding.message for finding in shrunk)


def test_text_and_markdown_follow_the_edition():
    for format in ("text", "markdown"):
        text = rendered(river(), format)
        assert "21 ft" in text
        assert "17" in line_with(text, "Barns")
        assert "13" in line_with(text, "Approved By")
        assert "14" in line_with(text, "Time Submitted")
        assert text.index("Approved By") < text.index("Time Submitted")


def test_json_has_the_new_field_and_row():
    Path("river.toml").write_bytes(dump(river()))
    tables = ok("render", "river.toml", "--format", "json").json
    assert (tables["edition"], tables["incident"]["gauge"]) == ("river", "21 ft")
    assert tables["structures"]["barns"] == {"damaged": 17}


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_a_message_is_read_back_whole(format):
    sent = river()
    ok("receive", "-", "-o", "back.toml", stdin=ics209_tui.render(sent, format))
    back = load(Path("back.toml")).report
    assert back.edition is RIVER
    for key in (GAUGE, BARNS, "routing.approved_by", "routing.submitted_at", "safety.remarks", "outlook.remarks"):
        assert back[key].split() == sent[key].split()


def test_a_sensitive_block_is_withheld_by_the_editions_number():
    report = river({"sensitive": "47", "safety.remarks": "Next of kin not yet told", "outlook.remarks": "Levee holds"})
    text = ics209_tui.render(report, withhold_sensitive=True).decode()
    assert "Next of kin" not in text
    assert "Levee holds" in text


def test_the_next_report_clears_the_approval_and_keeps_the_new_values():
    Path("river.toml").write_bytes(dump(river()))
    submit("river.toml")
    ok("next", "Mill Creek Flood", "-o", "next.toml")
    following = load(Path("next.toml")).report
    assert (following[GAUGE], following[BARNS], following["routing.approved_by"]) == ("21 ft", "17", "")


async def test_the_new_field_and_row_are_typed_on_screen(workspace):
    async with form_of(workspace, river({GAUGE: "", BARNS: ""})) as console:
        await console.type(goto(9) + "<tab>")
        assert console.field == GAUGE
        assert "River gauge" in console.words
        assert "e.g. 21 ft" in console.words
        await console.type("23 ft" + goto("30f") + "<tab>4<tab>")
        assert "4" in console.line_with("Barns")
        assert (console.on_disk[GAUGE], console.on_disk[BARNS]) == ("23 ft", "4")


async def test_the_screen_goes_by_the_editions_numbers(workspace):
    async with form_of(workspace, river()) as console:
        await console.type(goto(13))
        assert console.field == "routing.approved_by"
        await console.type("<tab><tab><tab>")
        assert console.field == "routing.submitted_at"
        assert "14" in console.line_with("submitted")
        await console.type(goto(33))
        assert console.field == "outlook.remarks"
        await console.type(goto(13) + "<f1>")
        assert "Approved By" in console.words
