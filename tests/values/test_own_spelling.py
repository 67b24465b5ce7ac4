"""The short way for times in our own spelling reads them just as the long way does."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.values import times
from ics209_tui.values.kinds import Context

SPELLINGS = st.sampled_from(["%Y-%m-%d %H:%M ", "%m/%d/%Y %H%M "])
ZONES = st.sampled_from(["EDT", "EST", "PST", "UTC", "GMT", "AKDT", "HST", "CHST", "SST", "AST", "HRS", "XYZ"])


@given(
    st.datetimes(datetime(1890, 1, 1), datetime(2210, 1, 1)),
    SPELLINGS,
    ZONES,
    st.sampled_from([None, ZoneInfo("America/Denver")]),
)
def test_both_ways_agree(moment, spelling, zone, incidents_zone):
    text = moment.strftime(spelling) + zone
    if quick := times._as_we_spell_it(text):
        slow = times._however_typed(text, Context(zone=incidents_zone))
        assert (quick, quick.value.tzname()) == (slow, slow.value.tzname())


def test_the_short_way_is_taken():
    assert times._as_we_spell_it("04/03/2026 0600 EDT").stored == "2026-04-03 06:00 EDT"
    assert times._as_we_spell_it("04/03/2026 2400 EDT") is None


@given(st.dates(date(1890, 1, 1), date(2210, 1, 1)), st.sampled_from(["%Y-%m-%d", "%m/%d/%Y"]))
def test_both_ways_agree_on_a_date(day, spelling):
    text = day.strftime(spelling)
    if 1900 <= day.year < 2200:
        assert times._date_as_we_spell_it(text) == times._date_however_typed(text, Context())
    else:
        assert times._date_as_we_spell_it(text) is None


def test_a_date_that_cannot_be_is_still_explained():
    assert "calendar does not have" in times.DATE.read("02/30/2026").error
    assert "no month 13" in times.DATE.read("2026-13-01").error
