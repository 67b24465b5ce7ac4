"""The short way for times in our own spelling reads them just as the long way does."""

from datetime import datetime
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
