from pathlib import Path

import pytest

from ics209_tui import Ics209Error
from ics209_tui.desk.sending import usual
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.servers import Undeliverable
from ics209_tui.store.recipients import Recipient
from tests.support.commands import ics209, ok, submit
from tests.support.post_office import PostOffice, parsed
from tests.support.posts import NAME, edit
from tests.support.samples import FLOOD


@pytest.fixture
def office(monkeypatch):
    submit(FLOOD)
    ok("recipients", "--add", "State EOC", "--to", "eoc@example.org", "--sensitive")
    ok("recipients", "--add", "Mayor", "--to", "mayor@example.org", "--format", "markdown")
    return PostOffice(monkeypatch)


def states():
    return {row["name"]: row["state"] for row in ok("sent", NAME, "--json").json}


def test_each_gets_its_own_format_and_only_what_it_may_have(office):
    Path("share").mkdir()
    for format in ("text", "pdf"):
        ok("recipients", NAME, "--add", f"Saved {format}", "--via", "folder", "--to", "share", "--format", format)
    assert set(states().values()) == {"not sent"}
    shown = ok("send", NAME, "--dry-run").err
    assert (shown.count(": Gets "), office.mails) == (4, [])
    assert "State EOC: Gets text by email to eoc@example.org: WITH sensitive blocks 31, 33;" in shown
    assert "by email to a@example.org" in ok("send", NAME, "--dry-run", "--via", "email", "--to", "a@example.org").err
    ok("send", NAME)
    (eoc,), (mayor,) = (office.collect(f"{who}@example.org") for who in ("eoc", "mayor"))
    assert parsed(eoc).get_content().splitlines() == ok("render", NAME).out.splitlines()
    withheld = ok("render", NAME, "--format", "markdown", "--withhold-sensitive").out
    assert parsed(mayor).get_content().splitlines() == withheld.splitlines()
    assert Path("share/ics209-mill-creek-flood-1.txt").read_text() == ok("render", NAME, "--withhold-sensitive").out
    assert Path("share/ics209-mill-creek-flood-1.pdf").read_bytes().startswith(b"%PDF")
    assert set(states().values()) == {"sent"}


def test_sending_twice_reaches_only_those_who_lack_it(office):
    ok("send", NAME, "--via", "email", "--to", "EOC@example.org")
    assert "State EOC: Left out" in ok("send", NAME).err
    ok("send", NAME)
    assert [to.lower() for to, _ in office.mails] == ["eoc@example.org", "mayor@example.org"]
    ok("send", NAME, "--again")
    assert len(office.mails) == 4


def test_withholding_reaches_all_and_including_reaches_none(office):
    assert ics209("send", NAME, "--include-sensitive").status == 2
    ok("send", NAME, "--withhold-sensitive")
    assert b"WITHHELD" in office.collect("eoc@example.org")[0]


def test_an_incidents_own_recipient_gets_no_other_incident(office):
    ok("recipients", NAME, "--add", "Levee board", "--to", "levee@example.org")
    submit(edit("pine.toml", {"incident.name": "Pine Fire", "incident.number": "P-1"}))
    ok("send", "Pine Fire")
    assert (len(office.mails), office.collect("levee@example.org")) == (2, [])
    assert "Levee board" in ok("recipients", NAME).out and "Levee board" not in ok("recipients").out


def test_one_who_cannot_be_sent_to_is_named_and_stops_no_other(office):
    with open("data/recipients.toml", "a") as file:
        file.write('\n[[recipient]]\nname = "Typo"\nto = "eoc at example.org"\n')
    result = ics209("send", NAME)
    assert (result.status, "Typo: NOT SENT" in result.err, len(office.mails)) == (3, True, 2)
    assert states()["Typo"] == "not sent"


def test_a_folder_that_is_gone_waits(office):
    Path("share").mkdir()
    ok("recipients", "--add", "Share", "--via", "folder", "--to", "share")
    Path("share").rmdir()
    ok("send", NAME, "--queue")
    Path("share").mkdir()
    ok("outbox", "--send")
    assert (len(list(Path("share").iterdir())), len(office.mails)) == (1, 2)


def test_a_pdf_goes_beside_the_text_and_withholds_what_the_text_does(office):
    ok("recipients", "--add", "Mayor", "--format", "pdf")
    ok("send", NAME)
    (data,) = office.collect("mayor@example.org")
    (attachment,) = parsed(data).iter_attachments()
    assert attachment.get_content() == ok("render", NAME, "--format", "pdf", "--withhold-sensitive").data
    assert (attachment.get_content_type(), data.isascii()) == ("application/pdf", True)
    assert ok("--data-dir", "far", "receive", "-", stdin=data).out.count(".toml") == 1


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (["--to", "nobody"], "not an email address"),
        (["--to", "EOC@example.org"], "has that address already"),
        (["--to", "a@example.org", "--format", "json"], "the format is"),
        (["--via", "winlink", "--to", "N0BBB", "--format", "pdf"], "the format is"),
        (["--via", "kiss", "--to", "N0BBB", "--sensitive"], "Anyone can listen"),
        (["--via", "folder", "--to", "nowhere"], "no folder"),
        (["--via", "folder", "--to", "data/incidents"], "official record"),
        ([], "--to"),
    ],
)
def test_a_recipient_that_could_not_work_is_refused(office, given, cause):
    result = ics209("recipients", "--add", "New", *given)
    assert (result.status, cause in result.err, "New" in ok("recipients").out) == (2, True, False)


def test_the_file_keeps_its_comments_and_a_misspelt_key_is_named(office):
    path = Path("data/recipients.toml")
    path.write_text("# Agreed with the state\n" + path.read_text())
    ok("recipients", "--remove", "mayor")
    ok("recipients", "--add", 'A "b" \\', "--to", "b@example.org")
    assert (path.read_text().startswith("# Agreed"), ok("recipients").out.count("\n")) == (True, 2)
    path.write_text(path.read_text().replace("sensitive", "sensitve"))
    result = ics209("send", NAME)
    assert (result.status, "sensitve" in result.err, office.mails) == (2, True, [])


def test_a_kiosks_user_cannot_set_them():
    with pytest.raises(Ics209Error, match="administrator"):
        usual.save(Workspace(Path("data"), kiosk=True), None, Recipient("Me", "email", "me@example.org"))


def test_with_none_it_says_how_to_add_one():
    result = ics209("send", FLOOD)
    assert (result.status, "recipients --add" in result.err) == (2, True)


def test_a_saved_report_takes_no_other_files_place(office):
    Path("share").mkdir()
    for format in ("text", "brief", "text"):
        ok("send", NAME, "--via", "folder", "--to", "share", "--format", format)
    assert {path.name: path.read_text() for path in Path("share").iterdir()} == {
        "ics209-mill-creek-flood-1.txt": ok("render", NAME).out,
        "ics209-mill-creek-flood-1 (2).txt": ok("render", NAME, "--format", "brief").out,
    }


def test_changing_one_says_what_still_waits_for_it(office):
    office.is_down = True
    ok("send", NAME, "--queue")
    assert "still has 1 message" in ok("recipients", "--add", "State EOC", "--no-sensitive").err
    assert "still has 1 message" in ok("recipients", "--remove", "mayor").err


def test_the_history_shows_each_recipient_of_each_report(office):
    ok("send", NAME, "--via", "email", "--to", "eoc@example.org")
    ok("next", NAME)
    assert "Report 1: not sent (Mayor); sent (eoc@example.org)." in ok("history", NAME).out
    rows = ok("history", NAME, "--json").json
    assert [(row["delivery"], row["recipients"]) for row in rows] == [
        (None, {}),
        ("not sent", {"eoc@example.org": "sent", "mayor@example.org": "not sent"}),
    ]


@pytest.mark.parametrize(
    "text",
    [
        '[[recipient]]\nname\xa0= "State\xa0EOC"\nto = "a@example.org"',
        'recipient = [{name = "State EOC", to = "a@b.org"}]',
    ],
)
def test_a_pasted_file_can_be_changed(office, text):
    Path("data/recipients.toml").write_text(text, encoding="utf-8")
    ok("recipients", "--add", "Mayor", "--to", "mayor@example.org")
    ok("recipients", "--remove", "State EOC")
    assert list(states()) == ["Mayor"]


@pytest.mark.parametrize(
    ("change", "left"),
    [
        (("--add", "State EOC", "--to", "duty@example.org"), ["not sent", "sent"]),
        (("--remove", "State EOC"), ["sent"]),
        (("--add", "State EOC", "--no-sensitive"), ["failed", "sent"]),
    ],
)
def test_a_failure_goes_with_the_address_that_it_was_for(office, change, left):
    office.error = Undeliverable("550 No such user")
    ics209("send", NAME, "--queue")
    said = ok("recipients", *change).err
    assert sorted(row["state"] for row in ok("sent", NAME, "--json").json) == left
    assert ("Cancelled" in said, "eoc@example.org" in ok("outbox").out) == ("failed" not in left, "failed" in left)
