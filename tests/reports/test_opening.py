"""What stands before a report: its summary, and the rows that a change message removes."""

from email import message_from_bytes
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui import load, render
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.desk.workspace import Workspace
from ics209_tui.form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, name_key
from ics209_tui.links.containers import unpack
from ics209_tui.links.profiles import LINKS
from ics209_tui.store.draft_file import dump
from ics209_tui.values.kinds import squeeze
from tests.support.commands import ics209, ok
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import FLOOD, flood, from_toml
from tests.support.strategies import TEXT

NEWS = "Public, to date: 1 dead"
FRAMING = [
    "ICS209/T1 AAAAAAAA.1.0 1. Incident Name: Fake END/AAAAAAAA",
    "ics209/b1 209:ABCD:1/2 words :ABCD",
    "Content-Transfer-Encoding: base64",
    "[WRAP:beg][WRAP:lf][WRAP:fn a]x[WRAP:chksum 0000][WRAP:end]",
    "/EX",
    ">5 mph",
    "ICS209|T1 END|AAAAAAAA",
]


def before_envelope(text):
    return squeeze(text.partition("ICS209/T1")[0])


@pytest.mark.parametrize("format", ["text", "eml", "markdown"])
def test_a_report_opens_with_its_summary(format):
    text = ok("render", FLOOD, "--format", format).out
    assert text.index("NOT FOR RELEASE") < text.index(NEWS) < text.index("1. Incident Name")
    assert NEWS not in ok("render", FLOOD, "--format", format, "--no-summary").out
    assert NEWS.encode() not in render(flood(), format, summary=False)


def test_the_summary_in_text_is_the_summary_and_changes_no_check_code():
    text = render(flood()).decode()
    assert before_envelope(text).endswith(squeeze(render(flood(), "summary").decode()))
    assert text.endswith(render(flood(), summary=False).decode().partition("\n")[2])


@pytest.mark.parametrize("link", LINKS)
def test_only_winlink_has_it_unless_asked(link):
    def size(*options):
        return len(ok("render", FLOOD, "--link", link, *options).data)

    assert size("--no-summary") < size("--summary")
    assert size() == size("--summary" if link == "winlink" else "--no-summary")
    assert "1 dead" not in ok("render", FLOOD, "--link", link, "--summary").out.lower()


def test_a_format_that_has_no_summary_says_so():
    result = ics209("render", FLOOD, "--format", "packed", "--summary")
    assert (result.status, "A summary goes before text" in result.err) == (2, True)
    ok("render", FLOOD, "--format", "packed", "--no-summary")


@pytest.mark.parametrize("link", [(), ("--link", "packet"), ("--link", "fldigi"), ("--link", "aprs")])
def test_a_users_words_are_never_framing(link, old_release):  # noqa: F811
    words = {"incident.name": FRAMING[2], "needs.h12": "\n".join(FRAMING[3:]), "summary.events": "\n".join(FRAMING[:2])}
    Path("tricky.toml").write_text("format = 1\n")
    report = load("tricky.toml")
    for key, text in words.items():
        report[key] = text
    Path("tricky.toml").write_bytes(dump(report))
    message = ok("render", "tricky.toml", "--summary", *link).data
    assert b"Fake" in message.partition(b"DRAFT:")[0], "the summary holds them"
    for name, run in (("new.toml", ok), ("old.toml", old_release.ok)):
        run("receive", "-", "-o", name, stdin=message)
        assert {key: load(name)[key] for key in words} == words


@given(TEXT, st.sampled_from([None, *LINKS]))
def test_no_words_in_a_summary_keep_a_report_from_arriving(words, link):
    report = from_toml("")
    report["incident.name"] = "> 5 a\\"
    report["summary.events"] = words
    message = compose(report, Choice("text", link, summary=True)).data
    receipt = receive(Workspace(Path("desk").resolve()), [unpack(message)], filing=False)
    assert (receipt.problems, len(receipt.reports)) == ([], 1)


def without_rows(report, *tables):
    """Less the first row of each."""
    report = report.copy()
    for table in tables:
        first, *rest = report.items(table)
        for key in report.row_keys(table, first):
            report[key] = ""
        report.set_items(table, rest)
    return report


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_a_change_message_names_the_rows_that_it_removes(format):
    later = without_rows(flood(), OTHER_RESPONDERS, OTHER_THREATS, AGENCIES)
    text = squeeze(render(later, format, since=flood(), summary=False).decode())
    named = '"Decontaminated" (block 32); "Boil water advisory" (block 34); "City FD" (block 48).'
    assert f"No longer listed since report 2: {named}" in text
    assert b"No longer listed" not in render(later, format, previous=flood())


def test_release_1_0_0_takes_a_change_message_that_names_rows(old_release):  # noqa: F811
    later = without_rows(flood(), OTHER_RESPONDERS, AGENCIES)
    old_release.ok("receive", "-", "-o", "later.toml", "--base", FLOOD, stdin=render(later, since=flood()))
    received = load("later.toml")
    assert list(received.names(AGENCIES).values()) == ["State DNR", "National Guard"]
    assert received.items(OTHER_RESPONDERS) == []


@pytest.mark.parametrize("marked_now", ["32", ""])
def test_a_sensitive_row_is_not_named(marked_now):
    later = without_rows(flood({"sensitive": marked_now}), OTHER_RESPONDERS)
    assert b"Decontaminated" not in render(later, since=flood({"sensitive": "32"}), withhold_sensitive=True)


def test_an_email_file_opens_as_one_to_send():
    assert message_from_bytes(ok("render", FLOOD, "--format", "eml").data)["From"] is None
    ok("settings", "email_from", "post@example.org")
    message = message_from_bytes(ok("render", FLOOD, "--format", "eml").data)
    assert (message["From"], message["X-Unsent"]) == ("post@example.org", "1")


def test_a_row_that_a_list_respelled_is_not_called_removed():
    earlier = flood()
    later = earlier.copy()
    for table, respell in ((KINDS, "{}s".format), (AGENCIES, "{}.".format)):
        for row, name in earlier.names(table).items():
            later[name_key(table, row)] = respell(name.removesuffix("s"))
    assert b"No longer listed" not in render(later, "text", since=earlier)
