"""What each release stored or sent must open, whole, for ever. All of it is invented. Add folders; never change one."""

import json
import os
import shutil
from pathlib import Path

import pytest

from ics209_tui import __version__
from ics209_tui.store import sent_log
from ics209_tui.store.tray import Tray
from tests.support.commands import ics209, ok

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
NAME = "Mill Creek Flood"


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def expected(request, tmp_path):
    shutil.copytree(request.param, tmp_path, copy_function=shutil.copy, dirs_exist_ok=True)
    return json.loads(Path("expected.json").read_text())


@pytest.fixture(params=RELEASES[1:], ids=lambda folder: folder.name)
def posts(request, tmp_path, monkeypatch):
    """From 1.1.0 on there is a second data folder, with the wildland edition and reports from several posts."""
    shutil.copytree(request.param, tmp_path, copy_function=shutil.copy, dirs_exist_ok=True)
    monkeypatch.setenv("ICS209_DATA_DIR", str(tmp_path / "posts"))
    return json.loads(Path("expected-posts.json").read_text())


def within(now, then):
    """A later release may say more, but nothing else."""
    return {key: within(now.get(key), then[key]) for key in then} if isinstance(then, dict) and now else now


def assert_says(reference, expected):
    assert within(ok("render", reference, "--format", "json").json, expected) == expected


def assert_messages_say(folder, expected, *, base):
    messages = sorted(Path(folder).iterdir())
    assert len(messages) >= 11
    for message in messages:
        ok("receive", message, "--base", base, "-o", f"{message.stem}.toml")
        assert_says(f"{message.stem}.toml", expected["changes" if "changes" in message.name else "whole"])


def listed():
    return {row["id"]: row for row in ok("list", "--json").json}


def test_this_release_has_its_folder():
    assert __version__ in [folder.name for folder in RELEASES]


def test_the_draft_and_every_filed_report(expected):
    for reference in set(expected) - {"whole", "changes"}:
        assert_says(reference, expected[reference])
    assert "Two people changed" in ics209("check", "draft.toml").out


def test_the_data_folder(expected, workspace):
    assert sorted((row["reports"], row["damage"]) for row in ok("list", "--json").json) == [(1, ""), (2, "")]
    incident = workspace.library.named(NAME)
    assert (len(incident.discarded()), [sent.to for sent in sent_log.entries(incident)]) == (1, ["eoc@example.org"])
    assert "Filed Pine Fire" in ok("receive", "last-part.txt").err


def test_a_message_of_each_format(expected):
    assert_messages_say("messages", expected, base=f"{NAME}@1")


def test_a_wildland_message_of_each_format(posts):
    assert_messages_say("wildland-messages", posts["wildland"], base="Cedar Gap@1")


def test_every_copy_from_every_post(posts):
    for reference, report in posts["reports"].items():
        assert_says(reference, report)


def test_which_reports_count_and_whom_they_came_from(posts):
    rows = listed()
    assert set(rows) == set(posts["list"])
    assert within(rows, posts["list"]) == posts["list"]
    for incident, entries in posts["history"].items():
        now = ok("history", incident, "--json").json
        assert [within(*pair) for pair in zip(now, entries, strict=True)] == entries


def test_each_decision_holds_and_can_be_undone(posts):
    def size(reference):
        return ok("render", reference, "--format", "json").json["incident"]["size"]

    assert (size("S11DE001@1"), size("S11DE001"), size("BANK0001")) == ("2 acres", "3 acres", "7 acres")
    assert listed()["S11DE001"]["clash"]
    ok("choose", "--undo", "S11DE001@1")
    ok("set-aside", "--undo", "S11DE001@3")
    ok("join", "--undo", "BANK0002")
    assert (size("S11DE001@1"), size("S11DE001"), size("BANK0001")) == ("1 acre", "500 acres", "6 acres")


def test_an_unverified_copy_stays_so_until_a_good_one_comes(posts):
    assert ics209("--data-dir", "elsewhere", "receive", "passed-on-unverified.txt", "--unverified").status == 1
    (passed_on,) = ok("--data-dir", "elsewhere", "list", "--json").json
    for row in (passed_on, listed()["DAMAGED1"]):
        assert (row["size"], row["unverified"]) == ("30 acres", True)
    ok("receive", "good-copy.txt")
    row = listed()["DAMAGED1"]
    assert (row["size"], row["unverified"]) == ("80 acres", False)


def test_changes_that_wait_are_filed_with_their_sender_when_the_base_comes(posts):
    ok("receive", "late-base.txt")
    (changes,) = ok("history", "R1DGE001@2", "--json").json
    assert changes["sender"] == "ridge@example.org"


def test_the_settings(posts, workspace):
    path = workspace.settings.path
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy("settings.toml", path)
    assert {key: ok("settings", key).out.strip() for key in posts["settings"]} == posts["settings"]


def test_what_was_fetched_is_remembered(posts):
    ok("settings", "inbox_folder", "dropped")
    ok("settings", "fetch_from", posts["settings"]["fetch_from"])
    for path in Path("dropped").iterdir():
        os.utime(path, (posts["dropped_at"], posts["dropped_at"]))
    forgetful = ics209("--data-dir", "elsewhere", "fetch", "--since", "all")
    assert (forgetful.status, "cut-short.eml" in forgetful.err) == (1, True)

    # The memory is named after the folder's path, which is another in each test.
    (memory,) = Path("elsewhere/fetched").glob("*.json")
    for path in list(Path("posts/fetched").glob("*.*")):
        path.rename(path.with_stem(memory.stem))
    assert ok("fetch", "--since", "all").err == "No new report.\n"


def test_what_a_fetch_could_not_file_is_still_there_to_be_seen(posts):
    tray = Tray(Path("posts"))
    (item,) = tray.waiting()
    assert item.why.startswith("cut-short.eml")
    assert item.sender == "depot@example.org"
    assert b"Depot Slide" in tray.content(item)
