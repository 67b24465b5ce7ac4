"""Real radio programs, on loopback."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.desk.trying import trials
from ics209_tui.errors import Ics209Error
from ics209_tui.links import winlink
from tests.support.commands import ics209, ok, submit
from tests.support.needs import program
from tests.support.pat import station
from tests.support.posts import edit
from tests.support.samples import AWKWARD, FLOOD, awkward, flood
from tests.support.transit import content


def test_two_pat_stations_carry_every_format(monkeypatch):
    monkeypatch.setenv("GZIP_EXPERIMENT", "0")
    sender, receiver = station("N0AAA"), station("N0BBB")
    sender.make_ours()
    for report in (FLOOD, AWKWARD):
        for format in ("text", "brief", "packed"):
            assert "outbox" in ok("send", report, "--via", "winlink", "--to", "N0BBB", "--format", format).out
    sender.deliver_to(receiver)
    assert len(receiver.messages("in")) == 6
    expected = [content(flood().without(frozenset({31, 33}))), content(awkward())]
    for path in Path("mail/N0BBB/in").glob("*.b2f"):
        ok("receive", path, "-o", f"{path.stem}.toml")
        assert content(load(f"{path.stem}.toml")) in expected


def headers(path, name):
    lines = path.read_text("latin-1").partition("\n\n")[0].splitlines()
    return [line.partition(": ")[2] for line in lines if line.startswith(f"{name}: ")]


def named(name):
    Path("named.toml").write_text(FLOOD.read_text().replace("Mill Creek Flood", name))
    return "named.toml"


@pytest.mark.parametrize(
    ("typed", "letter"), [("routine", "R"), ("Priority", "P"), ("immediate", "O"), ("flash", "Z"), ("o", "O")]
)
def test_precedence_leads_a_subject_that_still_fits(typed, letter):
    sender = station("N0AAA")
    sender.make_ours()
    ok("send", named("Long " * 40), "--via", "winlink", "--to", "N0BBB", "--precedence", typed)
    ((subject,),) = [headers(path, "Subject") for path in sender.messages("out")]
    assert subject.startswith(f"//WL2K {letter}/ EXERCISE DRAFT ICS 209 - Long") and subject.endswith("#2")
    assert len(subject) <= 128


def test_an_incidents_name_cannot_set_a_precedence():
    sender = station("N0AAA")
    sender.make_ours()
    ok("send", named("///WL2K Z/ Flood"), "--via", "winlink", "--to", "N0BBB")
    assert "//WL2K" not in headers(sender.messages("out")[0], "Subject")[0]


def test_every_to_gets_it_by_winlink():
    sender = station("N0AAA")
    sender.make_ours()
    ok("send", FLOOD, "--via", "winlink", "--to", "N0BBB", "--to", '"Doe, Jo" <a@example.org>')
    assert headers(sender.messages("out")[0], "To") == ["N0BBB", "SMTP:a@example.org"]


def test_a_call_sign_is_never_taken_for_someones_name():
    assert ics209("send", FLOOD, "--via", "winlink", "--to", "N0BBB Jo <a@example.org>").status == 2


def test_a_message_that_pat_posted_before_it_stalled_has_gone(monkeypatch):
    monkeypatch.setattr(winlink, "TIMEOUT", 1)
    Path("mail/N0AAA/out").mkdir(parents=True)
    fake = Path("pat").resolve()
    fake.write_text(
        '#!/bin/sh\necho \'PAT_MYCALL="N0AAA"\nPAT_MAILBOX_PATH="mail"\'\n'
        '[ "$3" = env ] || { cat > mail/N0AAA/out/ABC.b2f; exec sleep 30; }\n'
    )
    fake.chmod(0o755)
    ok("settings", "pat_command", fake)
    assert "as ABC" in ok("send", FLOOD, "--via", "winlink", "--to", "N0BBB").out


def test_a_message_that_pat_drops_is_a_failure():
    fake = Path("pat").resolve()
    fake.write_text('#!/bin/sh\necho \'PAT_MYCALL="N0AAA"\nPAT_MAILBOX_PATH="mail"\nMessage posted\'\n')
    fake.chmod(0o755)
    ok("settings", "pat_command", fake)
    result = ics209("send", FLOOD, "--via", "winlink", "--to", "N0BBB")
    assert (result.status, "not in the outbox" in result.err) == (3, True)


def test_a_pat_that_was_never_set_up_is_told_how():
    fake = Path("pat").resolve()
    fake.write_text("#!/bin/sh\necho 'Missing mycall' >&2\nexit 1\n")
    fake.chmod(0o755)
    ok("settings", "pat_command", fake)
    result = ics209("send", FLOOD, "--via", "winlink", "--to", "N0BBB")
    assert (result.status, 'Run "pat configure"' in result.err) == (3, True)


def test_the_log_of_a_running_pat_is_left_alone():
    sender = station("N0AAA")
    sender.make_ours()
    sender.compose("Lunch", b"At noon?", "N0BBB")
    (log,) = Path.home().rglob("pat.log")
    log.write_text("Connected to N0BBB")
    ok("send", FLOOD, "--via", "winlink", "--to", "N0BBB")
    assert log.read_text() == "Connected to N0BBB"


def test_a_drafts_uncleared_death_goes_as_pending_and_no_advice_comes_too_late():
    sender = station("N0AAA")
    sender.make_ours()
    deaths = {"public.fatalities.period": "7", "public.fatalities.to_date": "7", "sensitive": ""}
    draft = edit("deaths.toml", deaths | {"summary.events": "Seven residents died."})
    said = ok("send", draft, "--via", "winlink", "--to", "N0BBB").err
    (path,) = sender.messages("out")
    assert ("pending" in said, "Mark the block" in said, b"residents died" in path.read_bytes()) == (True, False, False)
    assert re.search(rb"Fatalities: [^\n]*pending", path.read_bytes())
    submit(draft)
    said = ok("send", "Mill Creek Flood", "--via", "winlink", "--to", "N0BBB").err
    assert ("public radio" in said, "Mark the block" in said) == (True, False)


def test_trying_pat_names_its_call_sign_or_what_is_wrong(workspace):
    sender = station("N0AAA")
    sender.make_ours()
    (trial,) = trials(workspace)
    assert (trial.works, "N0AAA" in trial.words, sender.messages("out")) == (True, True, [])
    workspace.settings.change("pat_command", "no-such-pat")
    (trial,) = trials(workspace)
    assert trial == (
        "Winlink",
        False,
        "Pat is not installed as no-such-pat. Install it, or set pat_command.",
    )


def test_a_blank_address_is_asked_for():
    with pytest.raises(Ics209Error, match="No one is named"):
        winlink.addresses(" ")


def test_a_call_sign_cannot_be_an_option_of_pats():
    assert ics209("send", FLOOD, "--via", "winlink", "--to", "--attachment").status == 2


def flwrap(*arguments):
    """With no display it does its work, and then exits 1."""
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    subprocess.run([program("flwrap"), *arguments], env=environment, timeout=30, capture_output=True)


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


@pytest.mark.parametrize("format", ["text", "brief"])
def test_a_file_that_flwrap_compressed_is_received(format):
    ok("render", AWKWARD, "--format", format, "-o", "plain.txt")
    flwrap("--usecomp", "plain.txt")
    assert b"[b64:start]" in Path("plain.txt.wrap").read_bytes()
    assert_holds_the_awkward_report("plain.txt.wrap")
