"""Two real Direwolfs, in a network of their own and in real time. They take far more of the clock than of a core."""

import signal
import time

import pytest

from tests.support.direwolf import channels
from tests.support.namespace import private_network
from tests.support.network import wait_for
from tests.support.posts import NAME
from tests.support.radio_posts import RadioPost
from tests.support.samples import FLOOD


@pytest.fixture
def stations():
    with private_network() as inside, channels("air", inside) as (pair,):
        yield [(tnc, RadioPost(tnc.call_sign, "kiss", tnc.port, inside)) for tnc in pair]


def test_a_report_gets_through_fades_both_ways_while_its_own_station_watches(stations):
    (our_tnc, near), (their_tnc, far) = stations
    near.submit(FLOOD)
    our_tnc.fades = [(3.0, 3.5)]  # in the second part
    their_tnc.fades = [(0.0, 0.6)]  # in the first request
    with far.watching() as heard, near.watching(), near.sending(NAME, "N0BBB", "--format", "packed") as (send, said):
        assert send.wait(300) == 0, said()
        wait_for(lambda: "Answered N0AAA: 209 GOT" in heard())
    assert "N0BBB lacks" in said() and "Received by N0BBB" in said()
    assert len(their_tnc.frames()) > len(our_tnc.frames(heard=True))  # so a request was lost, and made again
    assert far.has_the_same(near, NAME) and near.rows()[0]["delivery"] == "received"
    assert {frame[:15] for frame in their_tnc.frames(heard=True)} == {"N0AAA>N0BBB:209"}
    assert {frame[:15] for frame in our_tnc.frames(heard=True)} == {"N0BBB>N0AAA:209"}


def test_ctrl_c_leaves_the_tnc_only_a_few_frames(stations):
    (our_tnc, near), _ = stations
    near.submit(FLOOD)
    with near.sending(NAME, "N0BBB") as (send, said):
        wait_for(lambda: our_tnc.seconds_sent > 1, 120)
        send.send_signal(signal.SIGINT)
        began_with = len(our_tnc.frames())
        send.wait(60)
    wait_for(lambda: not our_tnc.is_transmitting)
    time.sleep(1)  # for it to key up again, if it held more
    assert "Stopped before N0BBB had all of it. The TNC still sends what it already holds" in said()
    assert len(our_tnc.frames()) - began_with <= 6  # of about 17. It is 2 at most unless the machine is busy.
    assert near.rows()[0]["delivery"] == "not sent"
