"""One station's programs at one radio, and trying its settings. The radios are servers that stand in for them."""

import threading
from contextlib import closing, contextmanager

import pytest

from ics209_tui.desk import radios
from ics209_tui.desk.receiving.fetching.radio import RadioSource
from ics209_tui.desk.receiving.fetching.sources import fetch_once
from ics209_tui.desk.sending.ways import offered
from ics209_tui.desk.trying import trials
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.radio import fldigi, kiss, listener
from tests.support.commands import ics209, ok, submit
from tests.support.console import opened
from tests.support.network import LOOPBACK, free_port, wait_for
from tests.support.posts import NAME, Post, edit
from tests.support.radios import FakeTnc, fake_fldigi, receipt_of
from tests.support.samples import FLOOD


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(kiss, "BAUD", 1_000_000)
    monkeypatch.setattr(listener, "_LOOK", 0.005)
    monkeypatch.setattr(listener, "_PAUSE_AFTER_FAILURE", 0)
    monkeypatch.setattr(fldigi, "_TICK", 0.005)
    monkeypatch.setattr(fldigi, "_TURNING_ROUND", 0)
    monkeypatch.setattr(fldigi, "_KEYING_UP", 0.05)


def set_up(workspace, kind, port, call_sign="N0AAA"):
    settings = {f"{kind}_host": LOOPBACK, f"{kind}_port": str(port), "call_sign": call_sign, "radio_replies": "on"}
    for key, value in settings.items():
        workspace.settings.change(key, value)


@contextmanager
def watching(workspace, kind=radios.KISS):
    """Gives the list of what the watch says."""
    said, stop = [], threading.Event()

    def watch():
        with closing(RadioSource(workspace, kind)) as source:
            while not stop.is_set():
                said.extend(note.text for note in fetch_once(source))

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield said
    finally:
        stop.set()
        thread.join()


def anothers_report():
    report = edit("other.toml", {"incident.name": "Pine Fire", "incident.number": "7"})
    *parts, last = ok("render", report, "--link", "sms", "--format", "packed").out.splitlines()
    return [*parts, f"{last} K"]


def test_a_watch_gives_way_to_a_send_and_then_files_and_answers_what_came_meanwhile(workspace):
    receipt, others = receipt_of(submit(FLOOD)), anothers_report()

    def answer(frame):
        if frame.to == "N0BBB" and frame.text.endswith(b" K"):
            for part in others:
                tnc.hear("N0CCC", "N0AAA", part)
            tnc.hear("N0BBB", "N0AAA", receipt)

    with FakeTnc() as tnc:
        set_up(workspace, "kiss", tnc.port)
        tnc.on_frame = answer
        with watching(workspace) as said:
            wait_for(lambda: tnc.client)
            assert "Received" in ok("send", NAME, "--via", "kiss", "--to", "N0BBB", "--format", "packed").out
            wait_for(lambda: tnc.frames[-1].to == "N0CCC")
    assert tnc.frames[-1].text.startswith(b"209 GOT ") and said[0].startswith("Filed Pine Fire")


def test_of_two_watches_one_listens_and_the_other_takes_over(workspace):
    with FakeTnc() as tnc:
        set_up(workspace, "kiss", tnc.port)
        first, second = (RadioSource(workspace, radios.KISS) for _ in range(2))
        connections = []
        for source in (first, second, first, second):
            list(source.fetch(None))
            connections.append(bool(source._listener._radio))
        assert connections == [True, False, True, False]
        first.close()
        list(second.fetch(None))
        assert second._listener._radio
        second.close()


def test_a_watch_keeps_what_it_had_when_its_tnc_goes_and_connects_again(workspace):
    *parts, last = anothers_report()
    with FakeTnc() as tnc:
        set_up(workspace, "kiss", tnc.port)
        with watching(workspace) as said:
            first_client = wait_for(lambda: tnc.client)
            for part in parts:
                tnc.hear("N0CCC", "N0AAA", part)
            tnc.hang_up()
            wait_for(lambda: tnc.client not in (None, first_client))
            assert tnc.frames == []
            tnc.hear("N0CCC", "N0AAA", last)
            wait_for(lambda: tnc.frames)
    assert any(line.startswith("Filed Pine Fire") for line in said)


def test_through_fldigi_a_garbled_part_and_call_sign_are_recovered_and_carets_arrive(workspace):
    narrative = "Area is pi^r^^R. " * 30
    submit(edit("carets.toml", {"summary.events": narrative}))
    far = Post("far")
    far_workspace = Workspace(far.folder)
    with fake_fldigi() as ours, fake_fldigi() as theirs:

        def garble(text):
            if len(ours.transmissions) == 2:
                text = text.replace("Flood", "Fl\xf6d", 1).replace("N0AAA 209", "N0AXA 209", 1).replace("pi", "pj", 1)
            theirs.decoded += b"\x07e t\x9f" + text.encode("latin-1") + b"x\x00i"

        ours.on_transmission = garble
        theirs.on_transmission = lambda text: setattr(ours, "decoded", ours.decoded + text.encode())
        set_up(far_workspace, "fldigi", theirs.port, "N0BBB")
        set_up(workspace, "fldigi", ours.port)
        theirs.decoded = b"noise\n"
        with watching(far_workspace, radios.FLDIGI):
            wait_for(lambda: not theirs.decoded)
            assert "Received" in ok("send", NAME, "--via", "fldigi", "--to", "N0BBB").out
    assert [text.split()[4] for text in theirs.transmissions] == ["RESEND", "GOT"]
    assert all(text.endswith("\nN0AAA DE N0BBB K\n\n") for text in theirs.transmissions)
    assert far.ok("render", NAME, "--format", "json").json["summary"]["events"] == narrative.strip()
    assert "Filed" in Post("folder").receive("".join(ours.transmissions)).err


def test_a_call_that_fldigi_heard_before_the_watch_began_is_filed_and_not_answered(workspace):
    with fake_fldigi() as server:
        set_up(workspace, "fldigi", server.port)
        parts = [part.removesuffix(" K") for part in anothers_report()]
        server.decoded = fldigi.transmission("N0AAA", "N0CCC", parts, is_last=True).encode()
        with watching(workspace, radios.FLDIGI) as said:
            wait_for(lambda: said)
    assert said[0].startswith("Filed Pine Fire") and server.transmissions == []


def test_a_radio_that_is_off_fails_the_send(workspace):
    set_up(workspace, "kiss", free_port())
    result = ics209("send", FLOOD, "--via", "kiss", "--to", "N0BBB")
    assert (result.status, "Cannot reach the TNC" in result.err) == (3, True)


def test_trying_good_settings_transmits_nothing(workspace):
    assert list(trials(workspace)) == []
    with FakeTnc() as tnc, fake_fldigi() as server:
        set_up(workspace, "kiss", tnc.port)
        set_up(workspace, "fldigi", server.port)
        server.decoded = b"for the watch"
        tried = list(trials(workspace))
    assert [one.works for one in tried] == [True] * 3 and "MT63-2KL" in tried[1].words
    assert (tnc.frames, server.transmissions, server.decoded) == ([], [], b"for the watch")


def test_trying_wrong_settings_names_each_cause(workspace):
    workspace.settings.change("radio_replies", "on")
    assert "there is no radio" in next(trials(workspace)).words
    set_up(workspace, "kiss", free_port(), call_sign="")
    unreachable, nameless = list(trials(workspace))
    assert not unreachable.works and "Cannot reach the TNC" in unreachable.words
    assert not nameless.works and "call_sign" in nameless.words


async def test_a_screen_shows_progress_and_f12_stops_it_even_while_a_question_is_open(workspace, monkeypatch):
    monkeypatch.setattr(kiss, "BAUD", 1)  # so the second part never goes
    submit(FLOOD)
    with FakeTnc() as tnc:
        set_up(workspace, "kiss", tnc.port)
        ok("recipients", "--add", "EOC", "--via", "kiss", "--to", "N0BBB")
        async with opened(workspace) as console:
            await console.type("<c-r><c-t><c-t>")
            await console.until("Sending to N0BBB: part 1 of")
            await console.type("<c-o><f12><esc>")
            await console.until("Stopped before N0BBB had all of it.")
            assert "STOP radio" not in console.text
    assert len(tnc.frames) == 1


def test_a_way_by_radio_is_offered_only_once_it_is_set_up(workspace, monkeypatch):
    def ways():
        return {way.name for way in offered(workspace.settings)} - {"email", "folder"}

    monkeypatch.setenv("PATH", "")
    assert ways() == set()
    workspace.settings.change("pat_command", "/opt/pat")
    assert ways() == {"winlink"}
    set_up(workspace, "kiss", 8001)
    assert ways() == {"winlink", "express", "kiss"}
