"""fldigi's XML-RPC, against a server that speaks as it does. `make test-fldigi` runs the real one."""

import pytest

from ics209_tui.errors import SendFailed
from ics209_tui.links.radio import fldigi as module
from ics209_tui.links.radio.fldigi import Fldigi, LineReader, value_in
from ics209_tui.links.radio.station import Stopped
from tests.support.network import LOOPBACK
from tests.support.radios import FakeTnc, fake_fldigi

PARTS = [f"209:ABCD:{number}/30 {'x' * 220} :0000" for number in range(1, 31)]


@pytest.fixture
def server():
    with fake_fldigi() as server:
        yield server


@pytest.fixture
def radio(server, monkeypatch):
    monkeypatch.setattr(module, "_TICK", 0.001)
    monkeypatch.setattr(module, "_TURNING_ROUND", 0)
    monkeypatch.setattr(module, "_KEYING_UP", 0.05)
    return Fldigi(LOOPBACK, server.port, "N0AAA")


def test_each_transmission_identifies_and_fits_the_modes_speed(server, radio, monkeypatch):
    monkeypatch.setattr(radio, "_follow", lambda *_: len(server.transmissions[-1]) / 1100 * 60)
    server.seconds = 0
    server.pane = "what the operator was typing"
    radio.transmit("N0BBB", PARTS, lambda _: None)
    counts = [text.count("209:ABCD:") for text in server.transmissions]
    assert (counts[0], sum(counts), len(counts)) == (1, 30, 4)
    assert max(map(len, server.transmissions)) <= 3 * 1100
    endings = [text.split("\n")[-3] for text in server.transmissions]
    assert endings == ["N0BBB DE N0AAA"] * 3 + ["N0BBB DE N0AAA K"]
    assert "operator" not in server.transmissions[0] and server.pane.endswith("^r")


@pytest.mark.parametrize("stop", [Stopped, KeyboardInterrupt])
def test_a_stop_aborts_the_transmission_and_leaves_nothing_to_go_later(server, radio, stop):
    def stop_on_the_air(_):
        if server.transmissions:
            raise stop

    server.seconds = 1000
    with pytest.raises(stop):
        radio.transmit("N0BBB", PARTS, stop_on_the_air)
    assert (server.aborts, server.pane, radio.state()) == (1, "", "RX")


def test_a_transmission_that_never_ends_is_cut_off(server, radio, monkeypatch):
    monkeypatch.setattr(module, "_CUT_OFF", 0.01)
    server.seconds = 1000
    with pytest.raises(SendFailed, match="stopped after 5 minutes"):
        radio.transmit("N0BBB", PARTS, lambda _: None)
    assert radio.state() == "RX"


def test_one_that_only_receives_has_sent_nothing(server, radio):
    server.receives_only = True
    with pytest.raises(SendFailed, match="did not transmit"):
        radio.transmit("N0BBB", PARTS, lambda _: None)
    assert (radio.has_transmitted, server.pane) == (False, "")


def test_the_operators_own_transmission_is_left_alone(server, radio, monkeypatch):
    monkeypatch.setattr(module, "_LONGEST_WAIT_FOR_A_GAP", 0.01)
    server.seconds, server.pane = 1000, "a chat"
    server._dispatch("main.tx", ())
    with pytest.raises(SendFailed, match="busy with another transmission"):
        radio.transmit("N0BBB", PARTS, lambda _: None)
    assert (server.aborts, server.pane) == (0, "a chat")


def test_what_it_decoded_before_we_asked_is_stale(server, radio):
    server.decoded = b"N0AAA DE N0BBB 209 old\r\n"
    assert [heard.is_stale for heard in radio.hear(0)] == [True]
    server.decoded = b"N0AAA DE N0BBB 209 new\r\n"
    assert [heard.is_stale for heard in radio.hear(0)] == [False]


@pytest.mark.parametrize(
    ("line", "call"),
    [
        (b"N0BBB DE N0AAA-1 209:ABCD:1/2 words :0000", ("N0AAA-1", "N0BBB", False)),
        (b"\xfe\x1b)n0bbb de n0aaa k", ("N0AAA", "N0BBB", True)),
        (b"N0BBB DE N0AAA KEEP CLEAR", ("N0AAA", "N0BBB", False)),
        (b"RIO DE ORO K", ("", "", False)),
        (b"28. The net heard N0BBB DE N0AAA K", ("", "", False)),
    ],
)
def test_a_lines_call_is_read_through_noise(line, call):
    reader = LineReader()
    (heard,) = [one for byte in line + b"\r\n" for one in reader.lines(bytes([byte]))]
    assert (heard.sender, heard.to, heard.is_over) == call
    assert heard.text.rstrip().isprintable()


def test_another_kind_of_server_is_named(monkeypatch):
    with FakeTnc() as tnc:
        monkeypatch.setattr(module, "_TIMEOUT", 0.05)
        with pytest.raises(SendFailed, match=r"Cannot reach fldigi .* did not answer in time"):
            Fldigi(LOOPBACK, tnc.port, "N0AAA")


@pytest.mark.parametrize("answer", [b"", b"<html>hello</html>", b'<!DOCTYPE a [<!ENTITY b "c">]><params/>'])
def test_what_is_no_answer_is_refused(answer):
    with pytest.raises(ValueError):
        value_in(answer)
