"""What a link adds to a message, and what it is thought to cost."""

import re
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.links.profiles import LINKS, airtime
from tests.support.commands import ics209, ok
from tests.support.old_release import old_release  # noqa: F401
from tests.support.posts import edit
from tests.support.samples import FLOOD
from tests.support.transit import content

CARETS = r"Area is pi^r, ^R ^^r ^a^b ^!x \^r 10^3 ^>5 ^ ^\ and " + "^r" * 150 + " end^"
OBEYED = re.compile(r"\^[A-Za-z!^]")


@pytest.fixture
def with_carets():
    return edit("carets.toml", {"incident.name": "Mill^rCreek", "summary.events": CARETS})


@pytest.mark.parametrize("options", ["--format text", "--format text --summary", "--format brief", "--format packed"])
def test_carets_arrive_through_fldigi(with_carets, options):
    wrapped = ok("render", with_carets, "--link", "fldigi", "--include-sensitive", *options.split())
    assert not OBEYED.search(wrapped.out)
    ok("receive", "-", "-o", "back.toml", stdin=wrapped.data)
    assert content(load("back.toml")) == content(load(with_carets))


def test_a_summary_has_no_caret_that_fldigi_obeys(with_carets):
    assert "Mill^ rCreek" in ok("render", with_carets, "--link", "fldigi", "--format", "summary").out


@pytest.mark.parametrize("link", ["fldigi", "js8call", "meshtastic"])
@pytest.mark.parametrize("format", ["text", "packed", "summary"])
def test_each_part_ends_with_the_call_sign_and_still_fits(link, format):
    ok("settings", "call_sign", "n0aaa-15")
    ok("render", FLOOD, "--link", link, "--format", format, "--include-sensitive", "-o", "parts")
    parts = {path: path.read_text() for path in Path("parts").iterdir()}
    assert parts and all(text.rstrip().endswith(" DE N0AAA-15") for text in parts.values())
    assert link == "fldigi" or max(map(len, parts.values())) <= LINKS[link].part_size
    if format != "summary":
        ok("receive", *parts, "-o", "back.toml")
        assert content(load("back.toml"), keep_case=False) == content(load(FLOOD), keep_case=False)


@pytest.mark.parametrize("link", ["winlink", "packet", "aprs", "sms"])
def test_a_link_that_names_the_sender_itself_gets_no_call_sign(link):
    before = ok("render", FLOOD, "--link", link).out
    ok("settings", "call_sign", "N0AAA")
    assert ok("render", FLOOD, "--link", link).out == before


def test_parts_cut_under_another_call_sign_are_another_set():
    name = ok("render", FLOOD, "--link", "meshtastic").out[4:8]
    ok("settings", "call_sign", "N0AAA")
    assert ics209("render", FLOOD, "--link", "meshtastic", "--parts", f"209 RESEND {name} 2").status == 2


def test_the_first_release_receives_signed_parts_and_carets(with_carets, old_release):  # noqa: F811
    ok("settings", "call_sign", "N0AAA")
    for link in ("fldigi", "meshtastic"):
        Path("sent.txt").write_bytes(ok("render", with_carets, "--link", link, "--include-sensitive").data)
        old_release.ok("receive", "sent.txt", "-o", f"{link}.toml")
        assert load(f"{link}.toml")["summary.events"] == CARETS


def test_airtime_follows_what_was_measured():
    assert airtime(LINKS["js8call"], 430, compressible=True) == "10 min"
    assert airtime(LINKS["fldigi"], 11_000, compressible=True) == "10 min"


def test_on_js8call_packed_is_slower_than_brief():
    def minutes(format):
        amount, unit = ok("render", FLOOD, "--link", "js8call", "--format", format).err.rstrip(".\n").split()[-2:]
        return float(amount) * {"min": 1, "h": 60}[unit]

    assert minutes("packed") > minutes("brief")
