"""AX.25 and KISS, against a server that speaks as a TNC does."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.errors import Ics209Error, SendFailed
from ics209_tui.links.radio.frames import Frame, KissReader, in_kiss, unpacked
from ics209_tui.links.radio.kiss import Tnc
from ics209_tui.links.radio.station import Heard, Stopped, call_sign_of
from tests.support.network import LOOPBACK, free_port, wait_for
from tests.support.radios import FakeTnc

HELLO = bytes.fromhex("9c60848484 40e0 9c60828282 407f 03f0") + b"hi"  # N0AAA-15 to N0BBB
LINE = "x" * 254


def test_a_frame_is_spelled_as_the_standard_says():
    assert Frame("N0BBB", "N0AAA-15", b"hi").packed() == HELLO
    assert in_kiss(b"\xc0\xdb") == b"\xc0\x00\xdb\xdc\xdb\xdd\xc0"


@given(st.lists(st.binary(max_size=20) | st.just(b"\xdb\xdc\xc0\xdb\xdd"), max_size=4), st.integers(1, 9))
def test_frames_come_back_however_the_stream_is_cut(texts, size):
    frames = [Frame("EOC", "N0AAA-1", text) for text in texts]
    stream = b"".join(in_kiss(frame.packed()) for frame in frames)
    reader = KissReader()
    packets = [packet for start in range(0, len(stream), size) for packet in reader.packets(stream[start:][:size])]
    assert list(map(unpacked, packets)) == frames


def test_a_frame_that_came_through_a_digipeater_is_read():
    by_way_of = HELLO[:13] + b"\x7e" + bytes.fromhex("ae92888a6240e3") + HELLO[14:]
    assert unpacked(by_way_of) == Frame("N0BBB", "N0AAA-15", b"hi")


@pytest.mark.parametrize(
    "packet",
    [
        HELLO[:15],
        HELLO.replace(b"\x03\xf0", b"\x00\xf0"),
        HELLO.replace(b"\xf0", b"\xcf"),
        b"\x36" + HELLO[1:],
        bytes(99),
    ],
    ids=["cut short", "connected mode", "NET/ROM", "an escape in a call sign", "endless addresses"],
)
def test_other_packets_are_passed_over(packet):
    assert unpacked(packet) is None


def test_another_ports_frame_and_an_endless_one_are_passed_over():
    reader = KissReader()
    assert reader.packets(b"\xc0\x10" + HELLO + b"\xc0\x00" + b"x" * 100_000) == []
    assert reader.packets(in_kiss(HELLO)) == [HELLO]


@pytest.mark.parametrize(("typed", "tidy"), [(" n0bbb-0 ", "N0BBB"), ("KØABC-15", "K0ABC-15"), ("eoc", "EOC")])
def test_a_call_sign_is_tidied(typed, tidy):
    assert call_sign_of(typed) == tidy


@pytest.mark.parametrize("typed", ["", "N0BBB, N0CCC", "N0BBB-16", "TOOLONG", "a@example.org", "N0BBB^r"])
def test_what_is_not_one_call_sign_is_refused(typed):
    with pytest.raises(Ics209Error, match="not one station's call sign"):
        call_sign_of(typed)


class TimedTnc(Tnc):
    """Its clock moves only while it waits."""

    clock = 100.0

    def now(self):
        return self.clock

    def _read(self, seconds):
        self.clock += seconds
        super()._read(0)


@pytest.fixture
def server():
    with FakeTnc() as server:
        yield server


@pytest.fixture
def tnc(server):
    tnc = TimedTnc(LOOPBACK, server.port, "N0AAA")
    wait_for(lambda: server.client)
    yield tnc
    tnc.close()


@pytest.mark.parametrize("seconds", [0.5, 3, 7.7, 20])
def test_a_stop_leaves_at_most_two_frames_in_the_tnc(server, tnc, seconds):
    def stop_in_time(_):
        if tnc.clock >= 100 + seconds:
            raise Stopped

    with pytest.raises(Stopped):
        tnc.transmit("N0BBB", [LINE] * 20, stop_in_time)
    tnc.close()
    wait_for(lambda: server.client is None)
    gone = seconds // 1.83  # at 1200 baud
    assert gone < len(server.frames) <= gone + 2
    assert "still sends what it already holds" in tnc.after_stopping()


def test_the_transmitter_rests_within_a_minute_and_only_the_last_frame_ends_the_turn(server, tnc):
    times = {}
    tnc.transmit("N0BBB", [LINE] * 40, lambda index: times.setdefault(index, tnc.clock))
    rests = [index for index in range(1, 40) if times[index] - times[index - 1] > 5]
    assert len(rests) == 1 and times[rests[0]] - times[0] < 60
    wait_for(lambda: len(server.frames) == 40)
    assert [frame.text[254:] for frame in server.frames] == [b""] * 39 + [b" K"]
    assert {(frame.sender, frame.to) for frame in server.frames} == {("N0AAA", "N0BBB")}


def test_our_own_frames_are_not_heard(server, tnc):
    server.hear("N0AAA", "N0BBB", "echo")
    server.hear("N0BBB", "N0AAA", "hello K")
    assert wait_for(lambda: tnc.hear(0)) == [Heard("hello K", "N0BBB", "N0AAA", is_over=True)]


def test_nothing_goes_without_a_call_sign(tnc):
    tnc.call_sign = ""
    with pytest.raises(Ics209Error, match="without a call sign"):
        tnc.transmit("N0BBB", ["hello"], print)
    assert not tnc.has_transmitted


def test_a_tnc_that_is_not_there_is_named():
    port = free_port()
    with pytest.raises(SendFailed, match=f"Cannot reach the TNC at {LOOPBACK}:{port}: "):
        Tnc(LOOPBACK, port, "N0AAA")
