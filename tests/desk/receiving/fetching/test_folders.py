import os
import time
from pathlib import Path

import pytest

from ics209_tui.desk.receiving.fetching import folders
from ics209_tui.desk.receiving.fetching.intake import is_allowed
from tests.support.commands import ics209, ok
from tests.support.fetching import configure, dropped, filed, filed_names, mail, report_text
from tests.support.pat import station
from tests.support.samples import FLOOD

NOTHING = "No new report.\n"
POSTMARK = b"From jo@example.org Thu Apr  2 03:40:00 2026\n"


@pytest.fixture
def drop():
    Path("drop").mkdir()
    configure(inbox_folder="drop")
    return Path("drop")


def contents(folder):
    return {path: (path.read_bytes(), path.stat().st_mtime) for path in folder.rglob("*") if path.is_file()}


def test_each_file_is_filed_once_and_left_as_it_is(workspace, drop):
    dropped("oak.txt", report_text("Oak Flood").encode("utf-16"))
    dropped("pine.eml", mail(report_text("Pine Fire"), sender="al@example.org"))
    before = contents(drop)
    assert len(ok("fetch").out.splitlines()) == 2
    assert (ok("fetch").err, contents(drop)) == (NOTHING, before)
    assert filed(workspace) == [("Oak Flood", "the file oak.txt"), ("Pine Fire", "al@example.org")]


def test_what_is_no_message_is_passed_over_without_a_word(drop):
    for name in (".hidden", "oak.txt.part", "~lock.txt"):
        dropped(name, report_text("Oak Flood"))
    dropped("notes.txt", "Call Jo in room 209.")
    dropped("empty.txt", "")
    dropped(os.fsdecode(b"caf\xe9.jpg"), bytes(range(256)))
    os.truncate(dropped("film.mp4", ""), folders.MAX_CONTAINER_BYTES + 1)
    (drop / "older").mkdir()
    (drop / "broken").symlink_to("nowhere")
    os.mkfifo(drop / "pipe")
    assert ok("fetch")[1:] == (b"", NOTHING)


def test_a_mail_file_over_the_limit_is_named(drop):
    os.truncate(dropped("all.mbox", ""), folders.MAX_CONTAINER_BYTES + 1)
    result = ics209("fetch")
    assert (result.status, "all.mbox: It is over 50 MB" in result.err, ok("fetch").err) == (1, True, NOTHING)


def test_only_the_first_fetch_goes_by_a_files_date(workspace, drop):
    dropped("ash.txt", report_text("Ash"), days_ago=9)
    dropped("birch.txt", report_text("Birch"), days_ago=6)
    assert "--since" in ok("fetch").err
    dropped("cedar.txt", report_text("Cedar"), days_ago=90)  # a copy that kept its date
    ok("fetch")
    assert filed_names(workspace) == ["Birch", "Cedar"]
    ok("fetch", "--since", "2w")
    assert filed_names(workspace) == ["Ash", "Birch", "Cedar"]


def test_a_file_that_is_replaced_or_grows_gives_only_what_is_new(workspace, drop):
    mbox = b""
    for days_ago, name in ((2, "Ash"), (1, "Elm")):
        mbox += POSTMARK + mail(report_text(f"{name} by mail")).replace(b"\r\n", b"\n") + b"\n"
        dropped("inbox", mbox, days_ago)
        dropped("latest.txt", report_text(name), days_ago)
        assert "Already" not in ok("fetch").err
    assert filed_names(workspace) == ["Ash", "Ash by mail", "Elm", "Elm by mail"]


def test_a_file_that_is_still_being_written_waits_for_the_next_fetch(workspace, drop, monkeypatch):
    text = report_text("Oak Flood")
    path = dropped("oak.txt", text[:900], days_ago=0)
    with monkeypatch.context() as patch:
        patch.setattr(folders, "SETTLING_TIME", 60)
        patch.setattr(time, "sleep", lambda _: path.write_text(text))
        assert ok("fetch").err == NOTHING
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood"]


def test_fetch_from_judges_each_mail_and_no_plain_file(workspace, drop):
    mails = [mail(report_text(name), sender=f"{name}@example.org") for name in ("Jo", "Al")]
    dropped("both.mbox", b"".join(POSTMARK + one + b"\n" for one in mails))
    dropped("plain.txt", report_text("Plain"))
    configure(fetch_from="jo@example.org")
    assert "from Al@example.org is passed over" in ok("fetch").err
    assert (ok("fetch").err, filed_names(workspace)) == (NOTHING, ["Jo", "Plain"])
    configure(fetch_from="")
    assert "Already" not in ok("fetch").err
    assert filed_names(workspace) == ["Al", "Jo", "Plain"]


@pytest.mark.parametrize(
    ("address", "allowed"),
    [
        ("jo@example.org", True),
        ("al@example.org", False),
        ("al@county.example", True),
        ("al@notcounty.example", False),
        ("al@county.example.com", False),
        ("<x@elsewhere.example> @county.example", False),
        ("n0aaa", True),
        ("n0aaa@winlink.org", True),
        ("n0aaa@example.org", False),
        ("n0bbb", True),
        ("n0ccc", False),
        ("", False),
    ],
)
def test_who_is_allowed(workspace, address, allowed):
    workspace.settings.change("fetch_from", '"Doe, Jo" <Jo@example.org>; county.example N0AAA, N0BBB@winlink.org')
    assert is_allowed(address, workspace.settings.allowed_senders()) == allowed


def test_settings_may_be_written_as_toml_has_them(workspace):
    workspace.settings.path.parent.mkdir(parents=True)
    workspace.settings.path.write_text('pat_fetch = true\nfetch_from = ["a@example.org", "N0AAA"]\n')
    del workspace.settings
    assert (workspace.settings["pat_fetch"], workspace.settings.allowed_senders()) == ("on", ("a@example.org", "n0aaa"))


@pytest.mark.parametrize("damage", [b"", b"[]", b'{"earliest": 1, "senders": ""}', b'{"earliest": "x", "senders": ""}'])
def test_a_damaged_ledger_is_said_and_nothing_is_filed_twice(workspace, drop, damage):
    dropped("oak.txt", report_text("Oak Flood"))
    ok("fetch")
    for path in (workspace.library.root / "fetched").iterdir():
        path.write_bytes(damage)
    assert "was damaged" in ok("fetch").err
    assert (ok("fetch").err, filed_names(workspace)) == (NOTHING, ["Oak Flood"])


def test_a_folder_that_is_not_there_is_a_failure():
    configure(inbox_folder="nowhere")
    result = ics209("fetch")
    assert (result.status, "nowhere: No such file" in result.err) == (3, True)


def test_pats_inbox_is_fetched_from_once_though_pat_rewrites_what_is_read(workspace, monkeypatch):
    monkeypatch.setenv("GZIP_EXPERIMENT", "0")
    sender, stranger, receiver = station("N0AAA"), station("N0CCC"), station("N0BBB")
    sender.make_ours()
    ok("send", FLOOD, "--via", "winlink", "--to", "N0BBB", "--precedence", "priority")
    sender.compose("Lunch", b"At noon?", "N0BBB")
    stranger.compose("ICS 209", report_text("Pine Fire").encode(), "N0BBB")
    receiver.make_ours()
    configure(pat_fetch="on", fetch_from="N0AAA")
    assert ok("fetch").err == NOTHING
    sender.deliver_to(receiver)
    stranger.deliver_to(receiver)
    before = contents(Path("mail"))
    result = ok("fetch")
    assert filed(workspace) == [("Mill Creek Flood", "N0AAA")] and "from N0CCC is passed over" in result.err
    assert contents(Path("mail")) == before
    for path in receiver.messages("in"):
        assert b"X-Unread: true\r\n" in path.read_bytes()
        path.write_bytes(path.read_bytes().replace(b"X-Unread: true\r\n", b""))
    assert ok("fetch").err == NOTHING
