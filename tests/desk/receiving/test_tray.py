"""What mentions a 209 and files nothing is never passed over, whoever fetched it."""

import gzip
import json
import os
from pathlib import Path

import pytest

from ics209_tui.desk.workspace import Workspace
from ics209_tui.store.tray import Tray, TrayItem
from tests.support.commands import ics209, ok, submit
from tests.support.console import opened
from tests.support.fetching import TYPED, configure, dropped, filed, filed_names, mail, report_text
from tests.support.keys import menu
from tests.support.old_release import release_1_1  # noqa: F401
from tests.support.samples import FLOOD
from tests.support.wrapped_mail import compound_file, docx

NOTHING = "No new report.\n"
SUBJECT = "ICS 209 - Oak Flood - 04/03/2026 0600 EDT - #2"
WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
POSTMARK = b"From jo@example.org Thu Apr  2 03:40:00 2026\n"


@pytest.fixture(autouse=True)
def drop():
    Path("drop").mkdir()
    configure(inbox_folder="drop")


def damaged(text):
    return mail(text.replace(" the ", " teh ", 1))


def in_tray():
    return ok("tray", "--json").json


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.eml", mail(TYPED, subject="Help")),
        ("a.eml", mail("Fatalities 3", subject="Lost River 209")),
        ("a.eml", mail("Fatalities 3", subject=f"RE: {SUBJECT}")),
        ("a.eml", mail("Attached.", subject="Flood", attachments=[("flood.docx", WORD, docx(TYPED))])),
        ("a.eml", mail("Fatalities 3", subject="Flood", attachments=[("ICS209.jpg", "image/jpeg", b"\xff\xd8\xff")])),
        ("a.txt", TYPED.encode("utf-16")),
        ("a.docx", docx(TYPED)),
        ("a.doc", compound_file({"WordDocument": b"\xec\xa5" + TYPED.encode()})),
        ("a.doc", compound_file({"WordDocument": b"\xec\xa5" + TYPED.encode("utf-16-le")})),
        ("a.gz", gzip.compress(TYPED.encode(), mtime=0)),
        ("a.eml", mail("Fatalities 3", subject="Out of office today, but here is the 209")),
    ],
    ids=["typed", "subject", "reply", "document", "photograph", "text", "docx", "doc", "wide doc", "gzip", "a person"],
)
def test_it_is_named_once_and_waits_until_it_is_dismissed(name, content):
    path = dropped(name, content)
    result = ics209("fetch")
    (item,) = in_tray()
    assert (result.status, f"ics209 tray {item['key']}" in result.err, ok("fetch").err) == (1, True, NOTHING)
    path.unlink()
    assert "Fatalities 3" in ok("tray", item["key"][:4].lower()).out
    assert Path(item["path"]).read_bytes() == content
    ok("tray", "--dismiss", item["key"])
    assert in_tray() == []
    ok("tray", "--undo", item["key"])
    assert in_tray() == [item]


@pytest.mark.parametrize(
    ("name", "content", "waits"),
    [
        ("ICS 209 Elm Fire.docx", docx(TYPED), True),
        ("ICS 209 Elm Fire.pdf", b"%PDF-1.4 broken", True),
        ("ics209-oak-2-draft.pdf", b"%PDF-1.4 broken", False),
        ("map.docx", docx("A map"), False),
    ],
    ids=["a document", "a PDF", "our own copy", "no 209"],
)
def test_another_209_beside_a_report_is_not_passed_over(workspace, name, content, waits):
    dropped("a.eml", mail(report_text("Oak"), attachments=[(name, "application/octet-stream", content)]))
    ok("fetch")
    assert (filed_names(workspace), [name in item["why"] for item in in_tray()]) == (["Oak"], [True] * waits)


@pytest.mark.parametrize(
    "headers",
    [
        f"Subject: Automatic reply: {SUBJECT}",
        "Subject: Out of Office: 209",
        "Subject: 209\nAuto-Submitted: auto-replied",
    ],
)
def test_an_absence_notice_stays_out(headers):
    dropped("a.eml", f"From: jo@example.org\n{headers}\n\nI am away.")
    assert ok("fetch").err == NOTHING


@pytest.mark.parametrize("format", ["summary", "markdown"])
def test_a_format_that_is_only_for_reading_is_named_as_that(format):
    ok("send", FLOOD, "--via", "email", "--to", "eoc@example.org", "--format", format, "-o", "sent.eml")
    dropped("sent.eml", Path("sent.eml").read_bytes())
    assert "Ask for the report as text" in ics209("fetch").err


@pytest.mark.parametrize("format", ["text", "markdown", "pdf"])
def test_our_own_rollup_stays_out_though_it_speaks_of_a_209(format):
    dropped("typed.txt", TYPED)
    submit(FLOOD, "--incomplete")
    ics209("fetch")
    ok("rollup", "--exercise", "--format", format, "-o", "rollup")
    dropped("rollup", Path("rollup").read_bytes())
    assert (ok("fetch").err, "typed.txt" in ok("rollup", "--exercise").out) == (NOTHING, True)


def test_a_report_that_lost_its_first_line_is_named():
    dropped("oak.txt", report_text("Oak Flood").partition("ICS209/")[2].partition("\n")[2])
    assert "oak.txt: A report has lost its first line" in ics209("fetch").err


def test_each_typed_mail_of_a_growing_mailbox_file_is_kept_once():
    mbox = b""
    for days_ago, dead in enumerate([1, 2, 3], start=1):
        mbox += POSTMARK + mail(f"Fatalities {dead}").replace(b"\r\n", b"\n") + b"\n"
        dropped("inbox", mbox, days_ago)
        ics209("fetch")
    assert len(in_tray()) == 3


def test_receive_keeps_a_typed_mail_that_lies_among_reports(workspace):
    Path("both").write_bytes(b"".join(POSTMARK + mail(text) + b"\n" for text in (TYPED, report_text("Oak"))))
    ok("receive", "both", "-o", "oak.toml")
    assert in_tray() == []
    assert "Look at a mail from Jo Doe" in ok("receive", "both").err
    assert (len(in_tray()), filed_names(workspace)) == (1, ["Oak"])


def test_a_damaged_report_leaves_when_a_good_copy_of_that_very_report_comes():
    oak = report_text("Oak")
    dropped("1.eml", damaged(oak))
    dropped("2.eml", mail(report_text("Elm")))
    assert (ics209("fetch").status, len(in_tray())) == (1, 1)
    ok("receive", "-", stdin=oak.encode())
    assert in_tray() == []


def test_a_damaged_report_can_be_kept_from_the_tray(workspace):
    dropped("oak.eml", damaged(report_text("Oak")))
    ics209("fetch")
    (item,) = in_tray()
    assert (ics209("tray", "--receive", item["key"]).status, in_tray()) == (1, [item])
    assert "UNVERIFIED" in ics209("tray", "--unverified", item["key"]).err
    assert (filed(workspace), in_tray()) == ([("Oak", "Jo Doe <jo@example.org>")], [])


def test_a_strangers_report_waits_until_the_stranger_is_allowed(workspace):
    dropped("oak.eml", mail(report_text("Oak")))
    configure(fetch_from="al@example.org")
    ok("fetch")
    assert "not in fetch_from" in in_tray()[0]["why"]
    configure(fetch_from="")
    ok("fetch")
    assert (filed_names(workspace), in_tray()) == (["Oak"], [])


def test_what_was_waiting_at_an_earlier_time_is_known(tmp_path):
    tray = Tray(tmp_path)
    tray.close(tray.add(TrayItem("AAAAAAAA", came=100.0, why="Typed.")), "dismissed", at=200.0)
    assert [len(tray.waiting(at=at)) for at in (50, 150, 250, None)] == [0, 1, 0, 0]
    tray.prune(now=200.0 + 31 * 86400)
    assert tray.closed() == []


@pytest.mark.parametrize(
    "content", [b"", b"[]", b"7", b"\xff", b'{"key": "", "came": 1e99, "why": ""}', b'{"key": "", "came": 1, "why": 1}']
)
def test_a_damaged_note_is_still_a_warning_and_can_be_dismissed(tmp_path, content):
    (tmp_path / "data/tray").mkdir(parents=True)
    (tmp_path / "data/tray/AAAAAAAA.json").write_bytes(content)
    assert "could not be filed" in ok("tray").out
    ok("tray", "--dismiss", "AAAAAAAA")
    assert in_tray() == []


def test_what_the_last_release_could_not_file_is_in_the_tray(workspace, release_1_1):  # noqa: F811
    mbox = POSTMARK + mail(report_text("Elm")) + b"\n" + POSTMARK + damaged(report_text("Oak")) + b"\n"
    dropped("inbox", mbox, days_ago=1)
    assert release_1_1("fetch").status == 1
    (item,) = in_tray()
    ics209("tray", "--unverified", item["key"])
    assert (filed(workspace)[1], in_tray()) == (("Oak", "Jo Doe <jo@example.org>"), [])
    dropped("inbox", mbox + POSTMARK + mail(report_text("Pine")))
    assert len(ok("fetch").err.splitlines()) == 1


def test_a_strangers_words_cannot_drive_the_terminal():
    dropped(os.fsdecode(b"caf\xe9 209.txt"), "\x1b[2JFatalities 3\x07")
    dropped("a.eml", mail("\x1b]0;x\x07Fatalities 3", subject="=?utf-8?q?209_=1B[2J?="))
    said = ics209("fetch").err + ok("tray").out + "".join(ok("tray", item["key"]).out for item in in_tray())
    assert (said.count("Fatalities 3"), "\x1b" in said + json.dumps(in_tray())) == (2, False)


async def test_the_board_names_it_and_its_tray_reads_keeps_and_dismisses(tmp_path):
    dropped("1.eml", mail(TYPED, subject="ICS 209 - URGENT"))
    ics209("fetch")
    workspace = Workspace(tmp_path / "data")
    async with opened(workspace) as console:
        await console.until("ICS 209 - URGENT")
        dropped("2.eml", damaged(report_text("Oak Flood")))
        ics209("fetch")
        assert "Fatalities 3" in await console.type(menu("tray"))
        assert "may be wrong" in await console.type("<down>")
        assert "Filed Oak Flood" in await console.type("u")
        assert "The tray is empty" in await console.type("<del>")
        assert "Fatalities 3" in await console.type("<c-z>")
        await console.type("<del><esc>")
        await console.until(lambda: "In the tray" not in console.text)
    assert filed_names(workspace) == ["Oak Flood"]
