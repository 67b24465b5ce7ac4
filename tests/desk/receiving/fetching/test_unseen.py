"""What a fetch cannot file is never passed over in silence, whoever ran it."""

from pathlib import Path

import pytest

from ics209_tui.desk.receiving.fetching.unseen import Trouble, Unseen
from ics209_tui.desk.workspace import Workspace
from tests.support.commands import ics209, ok
from tests.support.console import opened
from tests.support.fetching import configure, dropped, filed, mail, report_text
from tests.support.samples import FLOOD

SUBJECT = "ICS 209 - Oak Flood - 04/03/2026 0600 EDT - #2"


def damaged(name):
    return mail(report_text(name).replace(" the ", " teh ", 1))


@pytest.mark.parametrize("format", ["summary", "markdown"])
def test_a_format_that_is_only_for_reading_is_named_once(account, format):
    ok("send", FLOOD, "--via", "email", "--to", "eoc@example.org", "--format", format, "-o", "sent.eml")
    account.deliver(Path("sent.eml").read_bytes())
    result = ics209("fetch")
    assert (result.status, "Mill Creek Flood" in result.err, "Ask for the report as text" in result.err) == (
        1,
        True,
        True,
    )
    assert ok("fetch").err == "No new report.\n"


@pytest.mark.parametrize(
    ("subject", "status"),
    [
        (f"Fwd: [EXTERNAL] {SUBJECT}", 1),
        (f"//WL2K P/ EXERCISE {SUBJECT} changes", 1),
        (SUBJECT.replace("209", "209 WF"), 1),
        (SUBJECT.replace("ICS", "IC/UC"), 1),
        (f"RE: {SUBJECT}", 0),
        (f"Automatic reply: {SUBJECT}", 0),
        ("ICS 209 - training on Friday", 0),
    ],
)
def test_only_a_reports_own_subject_is_worth_a_word(subject, status):
    dropped("mail.eml", mail("Thanks.", subject=subject))
    configure(inbox_folder="drop")
    assert ics209("fetch").status == status


def test_a_report_that_lost_its_first_line_is_named():
    dropped("oak.txt", report_text("Oak Flood").partition("ICS209/")[2].partition("\n")[2])
    configure(inbox_folder="drop")
    result = ics209("fetch")
    assert (result.status, "oak.txt: A report has lost its first line" in result.err) == (1, True)


async def test_the_board_shows_what_another_fetch_could_not_file(tmp_path):
    configure(inbox_folder="drop")
    workspace = Workspace(tmp_path / "data")
    async with opened(workspace) as console:
        for name in ("Oak Flood", "Pine Fire"):
            dropped(f"{name}.eml", damaged(name))
            assert ics209("fetch").status == 1
        await console.until("could not file 2 messages")
        assert "Oak Flood" in await console.type("<f7>")
        assert "could not file 1 message." in await console.type("u")
        assert "Pine Fire" in await console.type("<f7>")
        assert "could not file" not in await console.type("<esc>")
    assert filed(workspace) == [("Oak Flood", "Jo Doe <jo@example.org>")]


async def test_what_the_boards_own_fetch_finds_is_kept_until_it_is_shown(tmp_path):
    dropped("oak.eml", damaged("Oak Flood"))
    configure(inbox_folder="drop")
    unseen = Unseen(tmp_path / "data")
    async with opened(Workspace(tmp_path / "data")) as console:
        await console.type("<f7>")
        await console.until("F7 shows the details.")
        assert unseen.count() == 1
        await console.type("<f7>")
        assert unseen.count() == 0


@pytest.mark.parametrize("content", [b"", b"[]", b"7", b"\xff"])
def test_a_damaged_note_is_still_a_warning(tmp_path, content):
    (tmp_path / "fetched").mkdir()
    unseen = Unseen(tmp_path)
    unseen.add(Trouble("Ask for it again."))
    (path,) = tmp_path.glob("fetched/unseen/*")
    path.write_bytes(content)
    assert ("could not file a message" in unseen.take_next().words, unseen.take_next()) == (True, None)


def test_those_with_nothing_to_keep_are_seen_at_once(tmp_path):
    (tmp_path / "fetched").mkdir()
    unseen = Unseen(tmp_path)
    for trouble in (Trouble("One."), Trouble("Legible.", text="ICS209/T1"), Trouble("Two.")):
        unseen.add(trouble)
    assert unseen.take_next().words == "Legible."
    assert (sorted(unseen.take_next().words.split()), unseen.count()) == (["One.", "Two."], 0)
