"""Spellings that release 1.0.0 refused or misread, and a position against its state."""

import pytest

from ics209_tui.checks.rules import check
from ics209_tui.editing.shorthand import enter
from ics209_tui.form.report import Report
from ics209_tui.reports.ascii import transliterate
from ics209_tui.values.states import STATES, states_in
from tests.support.samples import NOW, changed

SETTING = Report({"incident.period_to": "2026-08-12 18:00 PDT", "incident.zone": "US/Pacific", "location.state": "CA"})
MOMENT, COUNT, ZONE = "routing.prepared_at", "public.evacuated.period", "incident.zone"
LATITUDE, LONGITUDE, UTM, USNG = (f"location.{name}" for name in ("latitude", "longitude", "utm", "usng"))
HALF_PAST_TWO = (
    *("Wed, 08/12/2026 - 14:30", "0812 1430", "081226 1430", "08122026 1430", "20260812T1430", "8/12/26 – 1430"),
    *("8/12/26 14h30", "121430L AUG 26", "8/12/26 1430 Pacific Daylight Time", "8/12/26 1430 Pacific Time"),
)


def read(key, typed):
    return changed(SETTING, {key: typed}).read(key)


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        *((MOMENT, typed, "2026-08-12 14:30 PDT") for typed in HALF_PAST_TWO),
        (MOMENT, "121430Z AUG 26", "2026-08-12 14:30 UTC"),
        (MOMENT, "8/12/26 noon", "2026-08-12 12:00 PDT"),
        (MOMENT, "8/12/26 1430 Pacific Standard Time", "2026-08-12 14:30 PST"),
        ("outlook.completion_date", "0824", "2026-08-24"),
        (ZONE, "Pacific Standard Time", "US/Pacific"),
        (ZONE, "(UTC-07:00) Mountain Time (US & Canada)", "US/Mountain"),
        (ZONE, "US Mountain Standard Time", "US/Arizona"),
        (ZONE, "San Juan", "America/Puerto_Rico"),
        (ZONE, "San Juan, PR", "America/Puerto_Rico"),
        ("incident.version", "U", "update"),
        ("incident.version", "i", "initial"),
        ("incident.version", "F", "final"),
        ("incident.version", "I/F", "initial+final"),
        *((COUNT, f"12{space}500", "12500") for space in "\u202f\u00a0\u2009 "),
        (COUNT, "Nil.", "0"),
        (COUNT, "Two", "2"),
        (COUNT, "12.", "12"),
        ("outlook.cost_to_date", "$1\u202f200\u202f000", "1200000"),
        ("incident.percent_contained", "none", "0"),
        ("incident.size", "12\u202f500 ac", "12,500 acres"),
        (UTM, "16S 05 93134   43 39681", "16S 593134 E 4339681 N"),
        (UTM, "16S 43 39681 N 05 93134 E", "16S 593134 E 4339681 N"),
        (USNG, "MGRS: 16SEJ93133968", "16S EJ 9313 3968"),
    ],
)
def test_a_spelling_is_read_and_stays_as_tidied(key, typed, stored):
    reading = read(key, typed)
    assert (reading.stored, reading.error) == (stored, "")
    assert read(key, stored).stored == stored


@pytest.mark.parametrize(
    ("key", "typed", "degrees"),
    [
        (LATITUDE, "4130.50N", 41.50833),
        (LATITUDE, "N413030", 41.50833),
        (LATITUDE, "Latitude: 41.5", 41.5),
        (LATITUDE, "lat=41.5", 41.5),
        (LONGITUDE, "09615.25W", -96.25417),
        (LONGITUDE, "0961515W", -96.25417),
        (LONGITUDE, "Long. -96.25", -96.25),
    ],
)
def test_an_angle_is_read(key, typed, degrees):
    assert round(read(key, typed).value.degrees, 5) == degrees


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        (MOMENT, "0812"),
        (MOMENT, "1312 1430"),
        (MOMENT, "0230 1430"),
        (COUNT, "12 50"),
        (LATITUDE, "4130.50"),
        (LATITUDE, "4175.50N"),
        (LATITUDE, "Longitude: 41.5"),
        (UTM, "16S 05 931 43 396"),
    ],
)
def test_a_slip_is_kept_as_typed_and_refused(key, typed):
    reading = read(key, typed)
    assert reading.error
    assert reading.stored == typed


def test_a_wrong_day_of_the_week_is_doubted():
    assert "is a Wednesday" in read(MOMENT, "Thu, 08/12/2026 - 14:30").doubt
    assert read(MOMENT, "Wed, 08/12/2026 - 14:30").doubt == ""


def test_a_whole_position_fills_both_fields():
    assert enter(SETTING, LATITUDE, "41.6820, -85.9767", None, NOW).changes == {
        LATITUDE: "41.6820",
        LONGITUDE: "-85.9767",
    }


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("KØABC", "K0ABC"),
        ("Net control is WBØXYZ-10.", "Net control is WB0XYZ-10."),
        ("køabc@example.org", "k0abc@example.org"),
        ("18ØØZ", "1800Z"),
        ("Søren", "Soren"),
        ("køre", "kore"),
        ("\uf0b7 Boats\n\uf0a7 Pumps", "- Boats\n- Pumps"),
        ("▪ Boats", "- Boats"),
    ],
)
def test_slashed_zeros_and_bullets(typed, sent):
    assert transliterate(typed)[0] == sent


def test_a_slashed_letter_that_may_be_a_zero_is_reported():
    assert transliterate("MØXYZ") == ("MOXYZ", "Ø")


def outside(state, place):
    findings = check(Report({"location.state": state} | place))
    return [(one.level, one.block) for one in findings if one.rule == "places_are_in_the_state"]


@pytest.mark.parametrize(
    ("state", "place", "block"),
    [
        ("WA", {LONGITUDE: "-12.15"}, 22),
        ("Washington", {LATITUDE: "47.5", LONGITUDE: "121.5 E"}, 22),
        ("Calif.", {LATITUDE: "-38.5", LONGITUDE: "-121.5"}, 22),
        ("CA", {LATITUDE: "41.5", LONGITUDE: "-115.0"}, 22),
        ("Guam", {LATITUDE: "13.47", LONGITUDE: "-144.75"}, 22),
        ("NV", {UTM: "11S 400000 4500000"}, 26),
        ("OR", {USNG: "16S EJ 9313 3968"}, 23),
    ],
)
def test_a_position_well_outside_the_state_is_doubted(state, place, block):
    assert outside(state, place) == [("warning", block)]


@pytest.mark.parametrize(
    ("state", "place"),
    [
        ("NV", {UTM: "11T 400000 4500000"}),
        ("WA", {LATITUDE: "45.3", LONGITUDE: "-122.6"}),  # just over the line
        ("CA/NV", {LATITUDE: "41.5", LONGITUDE: "-115.0"}),
        ("AK", {LATITUDE: "52.9", LONGITUDE: "173.2 E"}),
        ("Puerto Rico", {LATITUDE: "18.4", LONGITUDE: "-66.1"}),
        ("N. Mariana Islands", {LATITUDE: "15.2", LONGITUDE: "145.7"}),
        ("Baja California", {LATITUDE: "28.0", LONGITUDE: "-113.0"}),
        ("", {LONGITUDE: "-12.15"}),
    ],
)
def test_a_position_that_may_be_right_is_left_alone(state, place):
    assert outside(state, place) == []


@pytest.mark.parametrize("state", STATES, ids=lambda state: state.code)
def test_each_state_is_known_by_each_of_its_names(state):
    for name in (state.code, state.name.upper(), *state.other_names):
        assert states_in(name) == (state,)
