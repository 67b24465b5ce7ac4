import tomllib
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.editing.shorthand import enter
from ics209_tui.form.editions import FEMA
from ics209_tui.form.report import Report
from ics209_tui.form.tables import to_tables
from ics209_tui.values.numbers import CELL, COUNT, MONEY, SIZE
from ics209_tui.values.places import Place, spell_place, split_position
from ics209_tui.values.times import DATE, MOMENT
from tests.support.samples import DATA, changed

SETTING = Report({"incident.period_to": "2026-08-12 18:00 PDT", "incident.zone": "US/Pacific", "location.state": "CA"})
NOON = datetime(2026, 8, 12, 19, 0, tzinfo=UTC)
KEYS = {
    "moment": "routing.prepared_at",
    "date": "outlook.completion_date",
    "count": "public.evacuated.period",
    "money": "outlook.cost_to_date",
    "percent": "incident.percent_contained",
    "size": "incident.size",
    "latitude": "location.latitude",
    "longitude": "location.longitude",
}
SAMPLES = [
    (kind, *pair)
    for kind, pairs in tomllib.loads((DATA / "typed-values.toml").read_text("utf-8")).items()
    for pair in pairs
]


@pytest.mark.parametrize(("kind", "typed", "expected"), SAMPLES)
def test_each_sample_has_its_reading(kind, typed, expected):
    reading = changed(SETTING, {KEYS[kind]: typed}).read(KEYS[kind]) if kind in KEYS else CELL.read(typed)
    if expected == "error":
        assert reading.error
        assert reading.stored == typed
    elif kind in ("latitude", "longitude"):
        assert round(reading.value.degrees, 5) == expected
    else:
        assert (reading.stored, reading.error) == (str(expected), "")


def entered(key, typed, report=SETTING, previous=None):
    return enter(report, key, typed, previous, NOON).changes[key]


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        ("routing.prepared_at", "now", "2026-08-12 12:00 PDT"),
        ("routing.prepared_at", "1430", "2026-08-12 14:30 PDT"),
        ("routing.prepared_at", "0030", "2026-08-12 00:30 PDT"),
        ("routing.prepared_at", "today 0900", "2026-08-12 09:00 PDT"),
        ("routing.prepared_at", "+12h", "2026-08-13 00:00 PDT"),
        ("outlook.completion_date", "+3d", "2026-08-15"),
        ("outlook.completion_date", "today", "2026-08-12"),
        ("outlook.completion_date", "1/5", "2027-01-05"),
    ],
)
def test_keyboard_shorthand(key, typed, stored):
    assert entered(key, typed) == stored


@pytest.mark.parametrize("typed", ["now", "today 1430", "1430", "+12h"])
def test_shorthand_is_an_error_in_a_file(typed):
    assert "depends on when it is read" in changed(SETTING, {KEYS["moment"]: typed}).read(KEYS["moment"]).error


def test_the_period_end_counts_from_its_start_across_a_clock_change():
    report = changed(SETTING, {"incident.period_from": "2026-10-31 18:00 PDT"})
    assert entered("incident.period_to", "+12h", report) == "2026-11-01 05:00 PST"


def test_a_time_without_a_zone_takes_block_11s_when_the_incident_has_none():
    report = Report({"incident.period_to": "2026-08-12 18:00 MDT", "routing.prepared_at": "8/12 1700"})
    assert report.spelled("routing.prepared_at") == "08/12/2026 1700 MDT"


def test_a_time_in_a_date_block_is_dropped_with_a_warning():
    reading = DATE.read("8/24/26 1800", SETTING.context)
    assert (reading.stored, "time is dropped" in reading.doubt) == ("2026-08-24", True)


def test_guam_is_east():
    report = Report({"location.state": "Guam", "location.longitude": "144.79"})
    assert (report.value("location.longitude").degrees, report.spelled("location.longitude")) == (144.79, "144.79 E")


@pytest.mark.parametrize(
    ("key", "last", "typed", "stored"),
    [
        ("incident.size", "1,200 acres", "+250", "1,450 acres"),
        ("incident.size", "2 sq mi", "+640 acres", "3 sq mi"),
        ("outlook.cost_to_date", "185000", "+15k", "200000"),
        ("structures.minor.damaged", "40", "+2", "42"),
        ("public.evacuated.to_date", "1200 est.", "+50", "1250 est."),
        ("public.injured.to_date", "unknown", "+2", "+2"),
    ],
)
def test_plus_adds_to_the_previous_report(key, last, typed, stored):
    assert entered(key, typed, previous=Report({key: last})) == stored


def test_any_one_of_the_coordinates_gives_the_others():
    assert spell_place(Place(39.2014, -85.9214, 15)) == {
        "latitude": "39.2014 N",
        "longitude": "85.9214 W",
        "usng": "16S EJ 9313 3968",
        "utm": "16S 593130 E 4339680 N",
    }


KINDS = sorted({field.kind for field in FEMA.fields if field.kind.parse}, key=lambda kind: kind.name)
NEARLY_VALUES = st.text("0123456789 ,./:-+~%$ekmaNWSpdt°'\"", max_size=16) | st.sampled_from([s[1] for s in SAMPLES])


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
@given(typed=NEARLY_VALUES | st.text(max_size=12))
def test_a_value_is_kept_as_typed_or_tidied_for_good(kind, typed):
    reading = kind.read(typed, SETTING.context)
    if reading.error:
        assert reading.stored == typed
    for spelling in (reading.stored, reading.spelled):
        assert kind.read(spelling, SETTING.context).stored == reading.stored


@given(st.integers(0, 10**9), st.sampled_from(["{}", "{:,}", " {} "]), st.sampled_from(["", "e", " est", " (est.)"]))
def test_counts_keep_their_number(number, shape, estimate):
    assert COUNT.read(shape.format(number) + estimate).value == (number, bool(estimate))


@given(st.decimals(0, 10**10, places=2), st.sampled_from(["{}", "${:,}", "{:,} dollars"]))
def test_money_keeps_its_cents(amount, shape):
    stored = MONEY.read(shape.format(amount)).stored
    assert Decimal(str(to_tables(Report({KEYS["money"]: stored}))["outlook"]["cost_to_date"])) == amount


@given(st.integers(2, 10**7), st.sampled_from(["{}ac", "{:,} ACRES", "{} Ac."]))
def test_sizes_keep_their_number(number, shape):
    assert SIZE.read(shape.format(number)).stored == f"{number:,} acres"


@given(
    st.datetimes(datetime(1971, 1, 1), datetime(2068, 1, 1)),
    st.sampled_from(["%m/%d/%y %H%M", "%Y-%m-%dT%H:%M", "%d %b %Y %H%M", "%B %d, %Y %I:%M %p"]),
)
def test_moments_keep_their_instant(moment, shape):
    wanted = moment.replace(second=0, microsecond=0, tzinfo=UTC) + timedelta(hours=6)
    assert MOMENT.read(f"{moment:{shape}} MDT").value == wanted


@given(st.dates(date(2026, 2, 15), date(2027, 2, 7)))
def test_a_date_without_a_year_lies_nearest_the_period(day):
    assert DATE.read(f"{day.month}/{day.day}", SETTING.context).value == day


@pytest.mark.parametrize("pasted", ["1200\u200b", "１２００", "\u200e1,200", "١٢٠٠"])
def test_a_pasted_figure_reads_as_it_looks(pasted):
    assert COUNT.read(pasted).stored == "1200"


@pytest.mark.parametrize(
    ("start", "typed", "stored"),
    [
        ("2026-12-21 18:00 PST", "0600", "2026-12-22 06:00 PST"),
        ("2026-12-21 18:00 PST", "1800", "2026-12-22 18:00 PST"),
        ("2026-12-21 06:00 PST", "6pm", "2026-12-21 18:00 PST"),
        ("2026-12-21 18:00 PST", "2400", "2026-12-22 00:00 PST"),
        ("2026-12-21 18:00 PST", "0300Z", "2026-12-22 03:00 UTC"),
        ("2026-10-31 18:00 PDT", "0600", "2026-11-01 06:00 PST"),
    ],
)
def test_a_bare_time_ends_the_period_at_the_first_such_time_after_its_start(start, typed, stored):
    assert entered("incident.period_to", typed, changed(SETTING, {"incident.period_from": start})) == stored


@pytest.mark.parametrize(
    ("typed", "latitude", "longitude"),
    [
        ("41.6820, -85.9767", "41.6820", "-85.9767"),
        ("41.6820,-85.9767", "41.6820", "-85.9767"),
        ("41.6820-85.9767", "41.6820", "-85.9767"),
        ("41.6820\t85.9767", "41.6820", "85.9767"),
        ("(41.6820, -85.9767)", "41.6820", "-85.9767"),
        ("geo:13.47,144.75", "13.47", "144.75"),
        ("41, -85", "41", "-85"),
        ("41.682N 85.9767W", "41.682N", "85.9767W"),
        ("41.682° N, 85.9767° W", "41.682° N", "85.9767° W"),
        ("85.9767 W 41.682 N", "41.682 N", "85.9767 W"),
        ("N 40 39.000 W 122 37.800", "N 40 39.000", "W 122 37.800"),
        ("N40 39.000 W122 37.800", "N40 39.000", "W122 37.800"),
        ("41°40'55.2\"N 85°58'36.1\"W", "41°40'55.2\"N", "85°58'36.1\"W"),
        ("48 19 46 x 120 10 05", "48 19 46", "120 10 05"),
        ("48 19 46 120 10 05", "48 19 46", "120 10 05"),
        ("4130.50N/09615.25W", "41 30.50 N", "96 15.25 W"),
        ("413030N0961515W", "41 30 30 N", "96 15 15 W"),
        ("Lat: 41.5, Long: -96.25", "41.5", "-96.25"),
        ("Longitude -96.25 Latitude 41.5", "41.5", "-96.25"),
        ("Lat/Long: 41.5 / -96.25", "41.5", "-96.25"),
    ],
)
def test_a_position_typed_whole_is_split(typed, latitude, longitude):
    assert split_position(typed) == (latitude, longitude)


@pytest.mark.parametrize(
    "typed",
    ["", "unk", "41.5", "48 19 46", "41 30.5", "33 75 10", "33-75-10", "41,68", "41-75", "41.5 30", "-122.6, 41.5"],
)
def test_one_angle_or_a_slip_is_not_split(typed):
    assert split_position(typed) is None
