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
from tests.support.mail_server import mail_server

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
NAME = "Mill Creek Flood"
ICE = "Elm Ice Storm"


def releases_with(name):
    """Makes a fixture that is run for each release that has that file."""
    return pytest.fixture(params=[folder for folder in RELEASES if (folder / name).exists()], ids=lambda one: one.name)


def unpacked(folder, name):
    shutil.copytree(folder, Path.cwd(), copy_function=shutil.copy, dirs_exist_ok=True)
    return json.loads(Path(name).read_text())


@releases_with("expected.json")
def expected(request):
    return unpacked(request.param, "expected.json")


@releases_with("expected-posts.json")
def posts(request, tmp_path, monkeypatch):
    """A second data folder, with the wildland edition and reports from several posts."""
    monkeypatch.setenv("ICS209_DATA_DIR", str(tmp_path / "posts"))
    return unpacked(request.param, "expected-posts.json")


@releases_with("expected-storm.json")
def storm(request, tmp_path, monkeypatch):
    """The data folders of a post and its EOC, with all that each keeps beside its reports."""
    monkeypatch.setenv("ICS209_DATA_DIR", str(tmp_path / "post"))
    return unpacked(request.param, "expected-storm.json")


def within(now, then):
    """A later release may say more, but nothing else."""
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return [within(*pair) for pair in zip(now, then, strict=True)]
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
    for row in posts["list"].values():
        del row["due"]  # it is not stored, and 1.1.0 worked it out wrongly, from the last period's length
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


def assert_settings_are(expected, workspace):
    path = workspace.settings.path
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy("settings.toml", path)
    assert {key: ok("settings", key).out.strip() for key in expected} == expected


def test_the_settings(posts, workspace):
    assert_settings_are(posts["settings"], workspace)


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


def test_the_post_and_the_eoc_answer_as_they_did(storm, workspace):
    for answer in storm["answers"]:
        now = ok("--data-dir", answer["folder"], *answer["command"]).json
        if answer["command"][0] == "list":  # its order goes by the files' times
            now.sort(key=lambda row: row["id"])
        assert within(now, answer["gives"]) == answer["gives"], answer["command"]
    assert_messages_say("wildland-messages", storm["wildland"], base=f"{storm['wildland_name']}@1")
    assert_settings_are(storm["settings"], workspace)


@pytest.mark.parametrize("folder", ["post", "relief"])
def test_a_held_death_and_the_notes_are_kept_in_the_folder_and_in_its_archive(storm, folder, monkeypatch):
    monkeypatch.setenv("ICS209_DATA_DIR", folder)
    if folder == "relief":
        ok("adopt", "archive.zip")
    assert "The generator needs fuel by noon." in ok("note", ICE).out
    assert ok("render", ICE, "--format", "json").json["public"]["fatalities"]["period"] == "pending"
    ok("revise", ICE, "--release")
    ok("submit", ICE, "--accept-warnings", "--incomplete", "--fatalities-cleared", "--signature", "A. Example")
    assert ok("render", ICE, "--format", "json").json["public"]["fatalities"] == {"period": 1, "to_date": 2}


def test_what_waited_in_the_outbox_goes_and_its_receipt_is_taken(storm):
    with mail_server() as mailbox:
        ok("outbox", "--send")
    assert sorted(mail.rcpt_tos for mail in mailbox.messages) == [["eoc@example.org"], ["sheriff@example.org"]]
    ok("receive", "receipt.txt")
    assert "received" in ok("sent", ICE).out


def test_a_signature_and_the_choices_for_a_list_still_hold(storm):
    name = storm["wildland_name"]
    ok("resources", name, "list.csv", "--dry-run")
    assert ics209("--data-dir", "elsewhere", "resources", "draft.toml", "list.csv", "--dry-run").status == 1
    ok("submit", name, "--accept-warnings", "--incomplete")
    assert "A. Example" in ok("render", name, "--format", "json").json["routing"]["signature"]


def test_the_eocs_marks_and_its_issued_roll_up(storm, monkeypatch):
    monkeypatch.setenv("ICS209_DATA_DIR", "eoc")
    assert ok("rollup", "--exercise", "--number", 1).data == Path("eoc/rollups/exercise-0001.txt").read_bytes()
    then = json.loads(Path("eoc/rollups/exercise-0001.json").read_text())
    now = ok("rollup", "--exercise", "--since", "issued", "--from", "2026-01-12 0000 CST", "--format", "json").json
    assert (now["totals"]["injured"], then["totals"]["injured"]) == (12, 12)  # the member counts through its complex
    assert not any(incident["new"] for incident in now["incidents"])
    assert "The Guard is on its way." in ok("remark", ICE).out
    assert "33" in ok("sensitive", "Ash Pile-up").out
    ok("close", "Ash Pile-up", "--undo")
