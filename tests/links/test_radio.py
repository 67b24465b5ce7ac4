"""Real radio programs, on loopback."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from ics209_tui import load
from tests.support.commands import ics209, ok
from tests.support.needs import program
from tests.support.network import LOOPBACK, free_port, is_listening, wait_for
from tests.support.samples import AWKWARD, FLOOD, awkward, flood
from tests.support.transit import content


def station(call):
    """Pat's defaults report to Winlink's servers and listen everywhere, so none of them is left to stand."""
    ports = {"http": free_port(), "telnet": free_port()}
    config = {
        "mycall": call,
        "version_reporting_disabled": True,
        "listen": [],
        "http_addr": f"{LOOPBACK}:{ports['http']}",
        "connect_aliases": {"telnet": f"telnet://{LOOPBACK}:{ports['telnet']}/{call}"},
        "telnet": {"listen_addr": f"{LOOPBACK}:{ports['telnet']}", "password": ""},
        "gpsd": {"addr": ""},
    }
    Path(f"{call}.json").write_text(json.dumps(config))
    return [program("pat-winlink", "pat"), "--config", f"{call}.json", "--mbox", "mail"], ports


def test_two_pat_stations_carry_every_format(monkeypatch):
    monkeypatch.setenv("GZIP_EXPERIMENT", "0")
    (sender, _), (receiver, ports) = station("N0AAA"), station("N0BBB")
    ok("settings", "pat_config", "N0AAA.json")
    ok("settings", "pat_mailbox", "mail")
    for report in (FLOOD, AWKWARD):
        for format in ("text", "brief", "packed"):
            assert "outbox" in ok("send", report, "--via", "winlink", "--to", "N0BBB", "--format", format).out
    with subprocess.Popen([*receiver, "--listen", "telnet", "http"], stdout=subprocess.DEVNULL) as listening:
        try:
            # A bare probe of its telnet port would stall Pat, so the sender simply tries until it is there.
            wait_for(lambda: is_listening(ports["http"]))
            url = f"telnet://N0AAA:@{LOOPBACK}:{ports['telnet']}/N0BBB"

            def all_have_crossed():
                subprocess.run([*sender, "connect", url], timeout=30, capture_output=True)
                return len(list(Path("mail/N0BBB/in").glob("*.b2f"))) == 6

            wait_for(all_have_crossed)
        finally:
            listening.kill()
    expected = [content(flood().without(frozenset({31, 33}))), content(awkward())]
    for path in Path("mail/N0BBB/in").glob("*.b2f"):
        ok("receive", path, "-o", f"{path.stem}.toml")
        assert content(load(f"{path.stem}.toml")) in expected


def test_a_message_that_pat_drops_is_a_failure():
    fake = Path("pat").resolve()
    fake.write_text('#!/bin/sh\necho \'PAT_MYCALL="N0AAA"\nPAT_MAILBOX_PATH="mail"\nMessage posted\'\n')
    fake.chmod(0o755)
    ok("settings", "pat_command", fake)
    result = ics209("send", FLOOD, "--via", "winlink", "--to", "N0BBB")
    assert (result.status, "not in the outbox" in result.err) == (3, True)


def test_a_call_sign_cannot_be_an_option_of_pats():
    assert ics209("send", FLOOD, "--via", "winlink", "--to", "--attachment").status == 2


def flwrap(path):
    """With no display it does its work, and then exits 1."""
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    subprocess.run([program("flwrap"), path], env=environment, timeout=30, capture_output=True)


def assert_holds_the_awkward_report(path):
    ok("receive", path, "-o", "back.toml")
    assert content(load("back.toml")) == content(awkward())


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_flwrap_unwraps_ours_and_wraps_it_again_the_same(format):
    ok("render", AWKWARD, "--format", format, "--link", "fldigi", "-o", "ours")
    (ours,) = Path("ours").iterdir()
    flwrap(ours)
    unwrapped = ours.with_suffix("").rename(ours.stem)
    assert_holds_the_awkward_report(unwrapped)
    flwrap(unwrapped)
    assert Path(ours.name).read_bytes() == ours.read_bytes()


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_a_file_that_flwrap_wrapped_is_received(format):
    ok("render", AWKWARD, "--format", format, "-o", "plain.txt")
    flwrap("plain.txt")
    assert b"||" in Path("plain.txt.wrap").read_bytes()
    assert_holds_the_awkward_report("plain.txt.wrap")
