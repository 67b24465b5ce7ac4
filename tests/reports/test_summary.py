"""The summary says only what the report says, in 700 bytes or in one message."""

import re
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui import load, render
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.form.keys import ACTIVE
from ics209_tui.links.profiles import LINKS
from ics209_tui.reports.summary import summarise
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, ok, submit
from tests.support.samples import FLOOD, awkward, changed, flood, from_toml, series, wildfire
from tests.support.strategies import reports

SHORT_LINKS = [name for name, link in LINKS.items() if link.part_size]
EVERY_MARK = {"record.incomplete": "true", "record.revision": "1", "record.unverified": "true"}
FILED = {"record.submitted": "true"}


def fire(changes=None):
    return changed(from_toml('[incident]\nname = "Pine Fire"'), FILED | (changes or {}))


def news(changes, previous=None):
    """The lines after the name."""
    return summarise(fire(changes), previous).split("\n")[1:]


def one_message(report, link, withhold=None):
    (part,) = compose(report, Choice("summary", link, withhold)).parts
    return part.decode()


def test_the_flood():
    assert ok("render", FLOOD, "--format", "summary").out == (
        "EXERCISE, DRAFT, SENSITIVE, NOT FOR RELEASE.\n"
        "Mill Creek Flood, Columbus, Bartholomew County, IN.\n"
        "Update 2, as of 04/03/2026 0600 EDT.\n"
        "Size 14 sq mi (est.), 35% completed.\n"
        "Public, to date: 1 dead, 45 trapped, 2 missing, 11 injured or ill (4 new), 1,200 est. evacuated, "
        "235 in shelters, 90 est. sheltering in place.\n"
        "Responders, to date: 0 dead, 3 injured or ill (1 new).\n"
        "Evacuation in progress.\n"
        "Structures: 23 destroyed, 134 damaged, at least 323 est. threatened.\n"
        "Needed within 12 hours: 500 gal diesel; 2 Type 2 swiftwater teams.\n"
        "Events: The creek crested at 17.8 ft at 0215 and is falling slowly. ...\n"
        "105 personnel, estimated cost to date $185,000.\n"
    )


def test_a_wildfire_gives_its_behavior_and_its_perimeter():
    summary = summarise(wildfire())
    assert "Fire behavior: Active (Uphill Runs, Group Torching, Short-range Spotting)." in summary
    assert "15% contained, 80% of the perimeter to be contained" in summary


@pytest.mark.parametrize(
    ("changes", "lines"),
    [
        ({}, []),
        ({"public.fatalities.to_date": "0"}, ["Public, to date: 0 dead."]),
        ({"public.fatalities.to_date": "N/A"}, []),
        ({"public.missing.to_date": "unk"}, ["Public, to date: number missing unknown."]),
        ({"public.missing.to_date": "a few"}, ['Public, to date: "a few" missing.']),
        ({"public.evacuated.to_date": "~1200"}, ["Public, to date: 1,200 est. evacuated."]),
        ({"public.fatalities.period": "2"}, ["Public, this period: 2 dead."]),
        ({"public.fatalities.period": "-1"}, ["Public, this period: -1 dead (a correction)."]),
        (
            {"responders.fatalities.period": "1", "responders.fatalities.to_date": "0"},
            ["Responders, to date: 0 dead.", "Responders, this period: 1 dead."],
        ),
        ({"structures.minor.destroyed": "0"}, []),
        ({"structures.minor.destroyed": "?"}, ["Structures: number destroyed unknown."]),
        (
            {"structures.residences.destroyed": "2", "structures.minor.destroyed": "unk"},
            ["Structures: at least 2 destroyed (2 residential)."],
        ),
        ({"incident.size": "unk"}, ["Size unknown."]),
        ({"incident.size": "3 city blocks"}, ["Size 3 city blocks."]),
        ({"incident.percent_contained": "0"}, ["0% contained."]),
        ({"incident.percent_contained": "most"}, ['Percent contained "most".']),
        ({"outlook.cost_to_date": "1.2m"}, ["Estimated cost to date $1,200,000."]),
        ({"needs.h12": "None at this time.", "needs.h48": "2 crews"}, ["Needed within 48 hours: 2 crews."]),
        ({"needs.h12": "N/A", "needs.later": "- 1 IMT\n- fuel"}, ["Needed after 72 hours: 1 IMT; fuel."]),
        ({"needs.h12": "No crews are left, send 2"}, ["Needed within 12 hours: No crews are left, send 2."]),
        ({"edition": "indiana", "needs.h12": "Pumps"}, ["Needed next operational period: Pumps."]),
        ({ACTIVE: "planning_evacuation"}, ["Planning for evacuation."]),
    ],
)
def test_it_says_only_what_the_report_says(changes, lines):
    assert news(changes) == lines


@pytest.mark.parametrize(
    ("state", "county", "place"),
    [
        ("IN", "Brown", "Brown County, IN"),
        ("IN", "Brown County", "Brown County, IN"),
        ("LA", "Orleans", "Orleans, LA"),
        ("Ontario", "Kenora", "Kenora, Ontario"),
    ],
)
def test_a_county_is_called_one_only_where_it_is(state, county, place):
    assert summarise(fire({"location.state": state, "location.county": county})) == f"Pine Fire, {place}."


def test_indianas_period_lies_ahead():
    times = {"incident.period_from": "2026-04-02 18:00 EDT", "incident.period_to": "2026-04-03 06:00 EDT"}
    assert news(times) == ["As of 04/03/2026 0600 EDT."]
    assert news(times | {"edition": "indiana"}) == ["For the period from 04/02/2026 1800 EDT."]


@pytest.mark.parametrize(
    ("before", "now", "line"),
    [
        ("500 acres", "1600 acres", "Size 1,600 acres (up 1,100)."),
        ("500 acres", "450 acres", "Size 450 acres (down 50)."),
        ("500 acres", "500 ac", "Size 500 acres (no change)."),
        ("500 acres est", "600 acres", "Size 600 acres (up 100 est.)."),
        ("500 acres", "2 sq mi", "Size 2 sq mi (up from 500 acres)."),
        ("3 buildings", "2 acres", "Size 2 acres."),
        ("", "2 acres", "Size 2 acres."),
    ],
)
def test_the_change_of_size(before, now, line):
    assert news({"incident.size": now, "record.sequence": "2"}, fire({"incident.size": before})) == [line]


def test_a_percentage_is_compared_with_its_own_kind():
    now = {"incident.percent_contained": "35", "record.sequence": "2"}
    assert news(now, fire({"incident.percent_contained": "40"})) == ["35% contained (down from 40%)."]
    assert news(now, fire({"incident.percent_completed": "20"})) == ["35% contained."]


def test_the_change_is_from_the_filed_report_before_or_from_since():
    for number, size in enumerate(("10 sq mi", "11 sq mi", "14 sq mi"), start=1):
        day = {"incident.period_from": f"2026-04-0{number + 1} 18:00 EDT", "incident.report_number": str(number)}
        day |= {"incident.period_to": f"2026-04-0{number + 2} 06:00 EDT", "incident.size": size}
        Path("day.toml").write_bytes(dump(flood(day)))
        submit("day.toml")
    assert "Size 14 sq mi (up 3)" in ok("render", "Mill Creek Flood", "--format", "summary").out
    assert "Size 14 sq mi (up 3)" in ok("render", "Mill Creek Flood").out
    since = ok("render", "Mill Creek Flood", "--format", "summary", "--since", "Mill Creek Flood@1").out
    assert "Size 14 sq mi (up 4 since report 1)" in since
    assert "1 dead" in since, "it is of the whole report, and not of its changes"


def test_the_api_takes_the_previous_report():
    assert b"(up 4 est.)" in render(
        flood(), "summary", previous=flood({"incident.size": "10 sq mi", "incident.report_number": "1"})
    )


def test_since_of_another_incident_is_refused():
    Path("a.toml").write_bytes(dump(flood({"record.id": "AAAAAAAA"})))
    Path("b.toml").write_bytes(dump(flood({"record.id": "BBBBBBBB"})))
    result = ics209("render", "a.toml", "--format", "summary", "--since", "b.toml")
    assert (result.status, "another incident" in result.err) == (2, True)


@pytest.mark.parametrize("link", [None, *LINKS])
def test_a_withheld_block_gives_nothing_away(link):
    marked = {"sensitive": "7\n28\n30\n31\n39\n45"}
    other = {"incident.size": "", "summary.events": "x", "structures.minor.destroyed": "900", "needs.h12": ""}
    other |= {"public.fatalities.to_date": "77", "outlook.cost_to_date": "5", "public.missing.to_date": ""}
    fixed = {"record.id": "ABCDEFGH"}
    sent = [one_message(flood(fixed | marked | hidden), link, withhold=True) for hidden in ({}, other)]
    assert sent[0] == sent[1]
    assert "SENSITIVE" in sent[0]
    assert "NOT FOR RELEASE" not in sent[0]


def test_a_change_does_not_give_away_an_earlier_sensitive_figure():
    earlier = fire({"incident.size": "500 acres", "sensitive": "7"})
    now = {"incident.size": "600 acres", "record.sequence": "2"}
    assert "100" not in summarise(fire(now), earlier)
    assert re.search(r"NOT FOR RELEASE.*\(up 100\)", summarise(fire(now | {"sensitive": "7"}), earlier), re.S)


@pytest.mark.parametrize("link", SHORT_LINKS)
def test_one_message_has_the_death_after_the_warning_and_no_framing(link):
    message = one_message(flood(), link, withhold=False).upper()
    assert message.startswith("EXERCISE, DRAFT, ")
    assert message.index("NOT FOR RELEASE") < message.index("1 DEAD") < message.index("TO DATE")
    assert "209:" not in message


@pytest.mark.parametrize("link", SHORT_LINKS)
@pytest.mark.parametrize("withhold", [True, False])
def test_every_mark_fits_one_message(link, withhold):
    message = one_message(flood(EVERY_MARK), link, withhold)
    assert LINKS[link].cost(message) <= LINKS[link].part_size
    for mark in ("EXERCISE", "DRAFT", "INCOMPLETE", "REVISION", "UNVERIFIED"):
        assert mark in message
    assert ("SENSITIVE" if withhold else "NOT FOR RELEASE") in message


def test_the_sender_is_told_what_one_message_leaves_out():
    result = ok("render", FLOOD, "--format", "summary", "--link", "aprs")
    assert re.search(r"One message has no room for .*the needs", result.err)


def test_no_lesser_count_goes_without_a_graver_one():
    counts = {"public.fatalities.to_date": "2", "responders.fatalities.to_date": "1", "public.missing.to_date": "3"}
    assert one_message(fire(counts), "aprs") == "Pine Fire. 2 dead, 3 missing to date. Responders: 1 dead to date."
    crowded = one_message(fire(counts | {"record.revision": "1", "exercise": "true"}), "aprs")
    assert crowded == "EXERCISE, REVISION. Pine Fire. Not all shown."


@pytest.mark.parametrize("padding", range(0, 40, 3))
def test_a_shortened_narrative_shows_it_and_keeps_figures_whole(padding):
    phrase = "water 1,200 ft wide, 17.8 ft deep since 04/02/2026 0340 EDT, over 14 sq mi, "
    events = "x" * padding + " " + phrase * 20
    said = summarise(fire({"summary.events": events})).partition("Events: ")[2]
    assert len(said) > 600
    assert re.search(r"(water|ft|wide|deep|since|EDT|over|sq mi)\.\.\.$", said)


def test_text_cannot_drive_a_terminal():
    assert summarise(awkward()).replace("\n", "").isprintable()
    assert "Cañón" in summarise(awkward())
    assert render(awkward(), "summary").isascii()


def test_the_sender_is_told_what_ascii_cannot_say_of_it():
    assert compose(awkward(), Choice("summary")).notices == ["ASCII can only approximate these: 火 災 🔥"]
    assert compose(flood({"incident.commanders": "Иванов"}), Choice("summary")).notices == []


@given(reports())
def test_any_report_fits_700_bytes(report):
    assert len(render(report, "summary")) <= 700
    assert len(summarise(report).encode()) < 700


@given(reports(), st.sampled_from(SHORT_LINKS), st.booleans())
def test_any_report_fits_one_message(report, link, withhold):
    message = one_message(report, link, withhold)
    assert LINKS[link].cost(message) <= LINKS[link].part_size
    assert re.fullmatch("[ -~]+", message)
    assert not set(message) & set(LINKS[link].forbidden)


def test_every_real_report_gives_its_size_and_its_change(real_reports):
    for paths in series(real_reports).values():
        for previous, report in pairwise(map(load, paths)):
            summary = render(report, "summary", previous=previous).decode()
            assert len(summary) <= 700
            size, earlier = report.value("incident.size"), previous.value("incident.size")
            if size and earlier and size.number > earlier.number:
                assert f"{size.number:,} acres (up {size.number - earlier.number:,})" in summary
            if size:
                assert f"{size.number:,} acres" in one_message(report, "sms")


@given(reports(), st.sampled_from(SHORT_LINKS))
def test_one_message_shows_that_it_is_cut(report, link):
    composed = compose(report, Choice("summary", link))
    message = composed.parts[0].decode().upper()
    has_room_to_say = LINKS[link].cost(message + "..") <= LINKS[link].part_size
    if any("no room" in notice for notice in composed.notices):
        assert message.endswith(("...", "NOT ALL SHOWN.")) or not has_room_to_say


def test_a_cut_message_keeps_its_death_and_a_whole_one_has_no_such_ending():
    assert one_message(flood(), "aprs", False) == "EXERCISE, DRAFT, NOT FOR RELEASE. Mill Creek... 1 dead to date..."
    assert one_message(fire({"incident.size": "40 ac"}), "aprs") == "Pine Fire. Size 40 acres."


def test_a_measure_that_has_no_room_cuts_the_message():
    report = fire({"public.fatalities.to_date": "2", ACTIVE: "evacuation_in_progress\nshelter_in_place_in_progress"})
    assert one_message(report, "aprs") == "Pine Fire. 2 dead to date. Not all shown."


def test_the_sender_is_told_whose_injuries_had_no_room():
    counts = {"public.injured.to_date": "25", "responders.injured.to_date": "3"}
    composed = compose(fire(counts), Choice("summary", "aprs"))
    assert composed.notices == ["One message has no room for injuries among responders."]


@pytest.mark.parametrize(
    ("prepared", "line"),
    [("2026-04-03 05:00 EDT", "As of 04/03/2026 0600 EDT."), ("2026-04-02 09:00 EDT", "Prepared 04/02/2026 0900 EDT.")],
)
def test_it_is_never_as_of_a_time_that_was_far_off(prepared, line):
    assert news({"incident.period_to": "2026-04-03 06:00 EDT", "routing.prepared_at": prepared}) == [line]


def test_an_initial_does_not_call_its_deaths_new():
    counts = {"public.fatalities.period": "1", "public.fatalities.to_date": "1"}
    assert news(counts | {"incident.version": "initial"})[-1] == "Public, to date: 1 dead."
    assert news(counts | {"incident.version": "update"})[-1] == "Public, to date: 1 dead (1 new)."
