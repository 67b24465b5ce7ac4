"""Usual recipients, the outbox and reminders, from the screens."""

from pathlib import Path

import pytest

from ics209_tui.desk.demo import demo_workspace
from ics209_tui.desk.sending.items import Outbox
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.servers import MayHaveGone
from ics209_tui.store import recipients
from tests.support.commands import ics209, ok, submit
from tests.support.console import opened
from tests.support.fetching import configure, mail, report_text
from tests.support.keys import menu
from tests.support.post_office import OURS, PostOffice, desk, fetch
from tests.support.posts import NAME, Post
from tests.support.radios import FakeTnc
from tests.support.samples import FLOOD

EOC = "eoc@example.org"
WHO_HAS_IT = menu("who has the latest")


@pytest.fixture
def office(monkeypatch):
    submit(FLOOD)
    return PostOffice(monkeypatch)


def board(folder="data"):
    return opened(Workspace(Path(folder).resolve()))


def add_the_eoc(*more):
    ok("recipients", "--add", "State EOC", "--to", EOC, *more)


async def test_a_first_recipient_is_added_and_one_key_sends_to_it(office):
    async with board() as console:
        await console.type(f"{WHO_HAS_IT}<enter><enter>State EOC<enter>1eoc at example<enter>")
        await console.type(f"<c-u>{EOC}<enter>11<esc>")
        await console.until(f"Gets text by email to {EOC}: blocks 31, 33 withheld")
        await console.type("<c-t>")
        await console.until("Sent to")
        assert "No usual recipient lacks it" in await console.type("<c-t>")
    assert [one[:5] for one in recipients.read(Path("data"))] == [("State EOC", "email", EOC, "text", False)]
    assert [b"WITHHELD" in data for data in office.collect(EOC)] == [True]


async def test_an_open_board_sends_what_waits_and_not_what_may_have_gone(office):
    office.error = MayHaveGone("It may have gone.")
    ics209("send", NAME, "--via", "email", "--to", "unsure@example.org", "--queue")
    office.is_down = True
    ok("send", NAME, "--via", "email", "--to", EOC, "--queue")
    outbox = Outbox(Path("data"))
    async with board() as console:
        assert "1 QUEUED" in console.words and "1 MAY HAVE GONE" in console.words
        office.is_down = False
        for item in outbox.items():
            outbox.update(item._replace(next_try=0))
        await console.until(f"Sent to {EOC}")
        await console.type(f"{menu('outbox')}<enter>cancel<enter>")
    assert ([to for to, _ in office.mails], outbox.items()) == ([EOC], [])


async def test_one_that_failed_goes_again_as_its_card_shows(office):
    add_the_eoc("--sensitive")
    office.is_down = True
    ics209("send", NAME)
    office.is_down = False
    add_the_eoc("--no-sensitive")
    async with board() as console:
        await console.type(f"{WHO_HAS_IT}<enter>send<enter>")
        await console.until("Sent to")
    assert ([b"WITHHELD" in data for data in office.collect(EOC)], ok("outbox", "--json").json) == ([True], [])


async def test_a_revision_takes_its_reports_place_as_it_is_submitted(office):
    add_the_eoc()
    office.is_down = True
    ok("send", NAME, "--queue")
    Post("data").draft("revise", "9 sq mi")
    async with board() as console:
        await console.type("<enter><c-r>sA. Example<enter>")
        assert "takes the place of report 1" in console.words
        assert console.line_with("> State EOC").endswith("queued")


async def test_a_confirmation_by_phone_shows_on_the_board(office):
    add_the_eoc()
    ok("send", NAME)
    async with board() as console:
        assert "Report 1: sent (State EOC)." in console.words
        await console.type(f"{WHO_HAS_IT}<enter>phone<enter><esc>")
        await console.until("Report 1: received (State EOC).")


async def test_one_key_drafts_a_reminder_for_a_late_incident(office):
    ok("send", NAME, "--via", "email", "--to", EOC)
    fetch(desk(Path("eoc"), EOC, receipts=""), office.collect(EOC))
    async with board("eoc") as console:
        assert (f"To: {OURS}" in await console.type("<c-t>"), office.mails) == (True, [])
        await console.type("<c-t>")
        await console.until("Sent to")
        assert f"{OURS} was reminded" in await console.type("<c-t>")
    (reminder,) = office.collect(OURS)
    Path("inbox").mkdir()
    Path("inbox/reminder.eml").write_bytes(reminder)
    ok("settings", "inbox_folder", "inbox")
    assert "It is a reminder" in ics209("fetch").err


async def test_the_demo_neither_sends_nor_fetches_nor_listens(office):
    Path("inbox").mkdir()
    Path("inbox/pine.eml").write_bytes(mail(report_text("Pine Fire"), EOC))
    with FakeTnc() as tnc, demo_workspace(kiosk=False) as demo:
        configure(inbox_folder="inbox", kiss_host="127.0.0.1", kiss_port=tnc.port, call_sign="N0AAA")
        del demo.settings
        async with opened(demo) as console:
            await console.type("<f7>")
            await console.until("nothing is fetched")
            await console.type(f"<c-r>e{EOC}<enter>")
            await console.until(f"nothing went to {EOC}")
            await console.type(f"{menu('send by packet')}N0BBB<enter>")
            await console.until("nothing went to N0BBB")
            await console.type(f"<esc><f5>{menu('email')}{EOC}<enter>")
            await console.until(f"nothing went to {EOC}")
            assert (office.mails, tnc.client, tnc.frames) == ([], None, [])


async def test_a_correction_left_behind_shows_on_the_board_until_it_is_sent_from_the_history(office):
    add_the_eoc()
    ok("send", NAME)
    post = Post("data")
    for command in ("revise", "next"):
        post.draft(command, "9 sq mi")
        post.submit()
    async with board() as console:
        assert "State EOC may lack the correction 1r1" in console.words
        await console.type("<f3><down>")
        await console.until("Report 1r1: not sent")
        await console.type(f"{menu('who has this')}<c-t>")
        await console.until("Sent to")
        await console.type("<esc>")
        await console.until("Report 1r1: sent (State EOC).")
        assert "may lack" not in await console.type("<esc>")


async def test_with_no_radio_the_ways_say_how_to_get_one(office):
    async with board() as console:
        await console.type(f"{WHO_HAS_IT}<enter><enter>State EOC<enter>")
        assert "first fill in Radio" in console.words and "Press a number" in console.words
