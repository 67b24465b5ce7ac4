"""What the roll-up says of an incident that may make its totals, or its list of late reports, wrong."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.support.commands import ok
from tests.support.fema_form import BY_HAND, stand_in, typed_into
from tests.support.incidents import AT, file, report, rolled_up, rollup

DEAD = "public.fatalities.to_date"
OAK = {"incident.number": "17", "incident.start": "2026-04-01 08:00 EDT", "location.state": "IN"}
FORMATS = ("text", "markdown", "csv", "json", "geojson")


def cautions(*options):
    return {caution["reason"]: caution["text"] for caution in rolled_up(*options)["cautions"]}


def in_hours(hours):
    """By the machine's clock, which commands go by."""
    return f"{datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%d %H:%M} UTC"


def words(result):
    return " ".join((result.out + result.err).split())


def test_a_figure_that_is_blank_now_does_not_leave_the_totals_in_silence(workspace):
    before = {DEAD: "2", "public.injured.to_date": "0", "outlook.cost_to_date": "5000", "incident.size": "9 acres"}
    file(workspace, report("Oak", before, ends=-12), report("Oak", {"incident.size": "9 acres"}))
    said = "given before but blank now, and in no total: fatalities 2; cost to date $5,000."
    assert cautions() == {"blank": said}
    assert said in words(rollup())
    assert said in words(rollup(format="csv"))


def test_what_cannot_be_read_is_quoted_and_unknown_is_not(workspace):
    typed = {
        "public.injured.to_date": "2 minor",
        "public.missing.to_date": "unknown",
        "responders.injured.period": "a few",
        "structures.residences.threatened": "20-30",
        "incident.size": "1,350",
    }
    file(workspace, report("Oak", typed))
    assert cautions() == {
        "size": 'its size, "1,350", has no unit, and is not in the acres.',
        "unreadable": "not read as a number, and in no total: "
        'injured or ill "2 minor"; responder injured or ill "a few"; structures threatened "20-30".',
    }


def test_a_total_of_personnel_with_no_rows_behind_it_is_quoted():
    heading = {slot: text for slot, text in BY_HAND.items() if slot.startswith(("incident.", "start.", "version."))}
    Path("form.pdf").write_bytes(typed_into(stand_in(), heading | {"total.personnel": "14"}))
    ok("receive", "form.pdf")
    assert 'its form totals personnel as "14"' in words(ok("rollup"))


@pytest.mark.parametrize("format", FORMATS)
def test_no_caution_gives_a_sensitive_figure_away(workspace, format):
    file(workspace, report("Oak", {DEAD: "7531", "sensitive": "31"}, ends=-12), report("Oak"))
    file(workspace, report("Elm", {DEAD: "8642", "sensitive": "31"}, ends=-12), report("Elm", {"sensitive": "31"}))
    file(workspace, report("Ash", {DEAD: "9753 or so, maybe", "sensitive": "31"}))
    said = words(rollup(format=format)).replace(",", "")
    assert [figure for figure in ("7531", "8642", "9753") if figure in said] == []
    assert "fatalities 7,531*" in words(rollup("--include-sensitive", format=format)).replace("\\", "")


@pytest.mark.parametrize(
    ("other", "is_named"),
    [
        ({"incident.name": "Oak", "incident.number": "017"}, True),
        ({"incident.name": "Oak Creek"}, True),
        ({"incident.name": "Oak", "incident.start": "2026-04-02 08:00 EDT"}, True),
        ({"incident.name": "Oak"}, True),
        ({"incident.name": "O'ak Fire", "incident.number": "0017"}, True),
        ({"incident.name": "Oak", "location.state": "OH"}, False),
        ({"incident.name": "Elm", "incident.number": "18"}, False),
        ({"incident.name": "Oak", "incident.number": "18", "sensitive": "1"}, False),
    ],
)
def test_an_incident_that_may_be_counted_twice_is_named(workspace, other, is_named):
    file(workspace, report("Oak", OAK))
    file(workspace, report("Another folder", OAK, ends=-12), report("", OAK | other))
    assert ("twin" in cautions()) == is_named


def test_an_incident_that_could_never_be_late_is_named_among_the_late(workspace):
    file(workspace, report("Oak", {"incident.period_to": "teatime"}))
    file(workspace, report("Elm", {"incident.period_to": in_hours(24 * 365)}))
    file(workspace, report("Ash", {"incident.period_to": in_hours(6)}))
    late = words(ok("rollup")).partition("LATE REPORTS")[2].partition("CRITICAL NEEDS")[0]
    assert "Oak: may be late: its report's period gives no due time." in late
    assert "Elm: may be late: its report is dated" in late
    assert "Ash" not in late
    assert "None" not in late


@pytest.mark.parametrize(
    ("text", "is_need"),
    [
        ("No additional resources needed", False),
        ("None anticipated at this time.", False),
        ("No critical resource needs", False),
        ("Nothing further", False),
        ("No engines available, need 2", True),
        ("None, unless the levee fails: then 2 boats", True),
    ],
)
def test_words_that_only_say_none_are_no_need(workspace, text, is_need):
    file(workspace, report("Oak", {"needs.h12": text}))
    assert bool(rolled_up()["needs"]["h12"]) == is_need


def test_the_files_ending_chooses_the_format_unless_one_is_given(workspace):
    file(workspace, report("Oak"))
    ok("rollup", "-o", "a.CSV")
    ok("rollup", "-o", "b.csv", "--format", "text")
    assert Path("a.CSV").read_text(encoding="utf-8-sig").startswith('"id","name"')
    assert Path("b.csv").read_text().startswith("INCIDENT ROLL-UP")


def test_a_time_that_is_still_to_come_is_pointed_out(workspace):
    file(workspace, report("Oak"))
    assert "still to come" in rollup(at=in_hours(3)).err
    assert rollup(at=AT).err == ""
