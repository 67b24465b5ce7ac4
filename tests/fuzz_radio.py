"""Fuzzing of what a radio hears: `python -m tests.fuzz_radio CORPUS -max_total_time=600`.

It needs atheris. The first byte of an input picks the reader. The messages themselves are left to fuzz_readers.py.
"""

import json
import sys
import xmlrpc.client
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ics209_tui"]):
    from ics209_tui import Ics209Error
    from ics209_tui.desk.sending.composing import Choice, compose
    from ics209_tui.links.radio.exchange import MAX_TURNS, Exchange
    from ics209_tui.links.radio.fldigi import LineReader, transmission, value_in
    from ics209_tui.links.radio.frames import Frame, KissReader, in_kiss, unpacked
    from ics209_tui.links.radio.sharing import overheard_in
    from ics209_tui.links.radio.station import call_sign_of
    from ics209_tui.links.radio.turns import Turns
    from tests.support.radios import Air
    from tests.support.samples import from_toml

REPORT = from_toml('[incident]\nname = "Pine Fire"\n')
PARTS = [part.decode() for part in compose(REPORT, Choice("brief", "aprs")).parts]


def as_tncs_stream(data):
    """A frame that is read can be answered."""
    reader = KissReader()
    for packet in reader.packets(data[:9]) + reader.packets(data[9:]):
        if frame := unpacked(packet):
            assert unpacked(frame.packed()) == frame
            assert call_sign_of(frame.sender) == frame.sender


def as_fldigis_text(data):
    """Nothing heard is left waiting for ever."""
    radio = Air().radio("N0BBB")
    radio.garbles = len(data) % 2 == 0
    turns = Turns(radio)
    for heard in LineReader().lines(data):
        assert heard.text[:-1].isprintable() and "^" not in heard.sender
        turns.add(heard)
    radio.air.clock += 400
    turns.ended()
    assert not turns.is_anyone_sending


def as_answers(data):
    """Whatever the other station says, the sender stops."""
    air = Air()
    radio = air.radio("N0AAA")
    lines = LineReader().lines(data + b"\n")
    air.meanwhile = lambda: radio.heard.extend(lines[len(air.frames) % 2 :])
    radio.seconds_for = lambda size: -1.8  # which leaves it one look for an answer
    quiet = {"show": bool, "must_stop": bool, "overhear": bool}
    Exchange(radio, "N0BBB", PARTS, is_awaited=lambda answer: True, **quiet).run()
    assert len(air.frames) <= MAX_TURNS * len(PARTS)


def as_fldigis_answer(data):
    with suppress(ValueError, xmlrpc.client.Fault):
        value_in(data)


def as_overheard(data):
    turns = Turns(Air().radio("N0BBB"))
    for heard in overheard_in(data, 0.0):
        turns.add(heard)


def as_call_sign(data):
    with suppress(Ics209Error):
        call_sign = call_sign_of(data.decode(errors="surrogateescape"))
        assert unpacked(Frame(call_sign, "N0AAA", b"").packed()).to == call_sign


SEEDS = {
    as_tncs_stream: b"".join(in_kiss(Frame("N0BBB", "N0AAA-1", part.encode()).packed()) for part in PARTS),
    as_fldigis_text: transmission("N0BBB", "N0AAA", PARTS, is_last=True).encode(),
    as_answers: f"N0AAA DE N0BBB 209 RESEND {PARTS[0][4:8]} 1-2\n209 RESEND {PARTS[0][4:8]} 2 K".encode(),
    as_fldigis_answer: xmlrpc.client.dumps((b"text",), methodresponse=True).encode(),
    as_overheard: json.dumps([1.5, PARTS[0], "N0AAA", "N0BBB", True, False]).encode(),
    as_call_sign: b"n0aaa-10",
}
READERS = list(SEEDS)


def fuzz(data):
    if data:
        READERS[data[0] % len(READERS)](data[1:])


if __name__ == "__main__":
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS.values()):
        (corpus / f"seed-{number}").write_bytes(bytes([number]) + seed)
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
