"""Two real fldigis in MT63-2000L. They run in real time and garble on a busy machine, so this is no part of CI."""

import signal
import time

import pytest

from tests.support.fldigi import two_stations
from tests.support.network import wait_for
from tests.support.posts import NAME, Post, edit
from tests.support.radio_posts import RadioPost

CARETS = {"summary.events": "The area is pi^r^R, or ^^r, or 10^3 ^a ^!."}


@pytest.fixture
def stations():
    with two_stations() as pair:
        yield [(fldigi, RadioPost(fldigi.call_sign, "fldigi", fldigi.port)) for fldigi in pair]


def test_a_report_with_carets_gets_through_a_fade(stations):
    (ours, near), (_, far) = stations
    near.submit(edit("carets.toml", CARETS))
    began = time.monotonic()
    with far.watching() as heard, near.watching(), near.sending(NAME, "N0BBB", "--format", "brief") as (send, said):
        wait_for(lambda: "part 4 of" in said(), 300)
        ours.fade(True)
        time.sleep(8)
        ours.fade(False)
        assert send.wait(1200) == 0, said()
    print(f"\n{said()}{heard()}{time.monotonic() - began:.0f} s")
    assert "N0BBB lacks" in said() and "Received by N0BBB" in said()
    assert far.has_the_same(near, NAME) and far.ok("tray", "--json").json == []


def test_the_files_that_fldigi_saves_by_itself_give_the_report(stations):
    """With no fade, since fldigi saves no file of a transmission that has a long gap in it."""
    (_, near), (theirs, far) = stations
    near.submit(edit("carets.toml", CARETS))
    with far.watching(), near.sending(NAME, "N0BBB", "--format", "packed") as (send, said):
        assert send.wait(1200) == 0, said()
    only_fldigi = Post("only-fldigi")
    only_fldigi.ok("receive", *(theirs.home / ".nbems/WRAP/recv").iterdir())
    assert near.has_the_same(only_fldigi, NAME)


def test_ctrl_c_stops_the_transmitter(stations):
    (ours, near), _ = stations
    near.submit(edit("flood.toml", {}))
    with near.sending(NAME, "N0BBB") as (send, said):
        wait_for(lambda: ours.control.main.get_trx_state() == "TX", 60)
        time.sleep(4)
        began = time.monotonic()
        send.send_signal(signal.SIGINT)
        wait_for(lambda: ours.control.main.get_trx_state() == "RX")
        print(f"\nfldigi was receiving again {time.monotonic() - began:.1f} s after Ctrl+C")
        send.wait(60)
    assert "Stopped before N0BBB had all of it. fldigi has stopped transmitting." in said()
    assert len(ours.control.tx.get_data()) < 200  # of the 350 bytes that it had been given
