"""What someone who has only the screen looks for, in the words that they would use."""

from pathlib import Path

import pytest

from ics209_tui.desk.sending.status import last_typed_address
from ics209_tui.desk.workspace import Workspace
from ics209_tui.store import sent_log
from ics209_tui.store.sent_log import Event, Sent
from tests.support.commands import ok, submit
from tests.support.console import blank_form, opened
from tests.support.keys import goto, menu
from tests.support.post_office import PostOffice
from tests.support.samples import FLOOD, NOW

NAME = "Mill Creek Flood"
EOC = "eoc@example.org"


@pytest.fixture
def incident(workspace):
    submit(FLOOD)
    return workspace.library.named(NAME)


@pytest.mark.parametrize(
    ("way_there", "typed", "entry"),
    [
        ("", "smtp", "Settings"),
        ("", "inbox_folder", "Settings"),
        ("", "shift", "Leave a note"),
        ("<c-r>", "smtp_security", "Settings"),
        ("<c-r>", "mail", "Email it"),
        (f"<c-n>{goto(31)}1<tab>", "next of kin", "Hold the deaths"),
    ],
)
async def test_the_menu_knows_the_words_that_messages_use(workspace, incident, way_there, typed, entry):
    async with opened(workspace) as console:
        assert entry in (await console.type(f"{way_there}<c-o>{typed}")).partition("Do what?")[2]


async def test_mail_is_set_up_without_leaving_the_report_and_the_address_is_typed_once(incident, monkeypatch):
    office = PostOffice(monkeypatch)
    async with opened(Workspace(Path("data").resolve())) as console:
        assert "not an email address" not in await console.type("<c-r>e<enter>")
        await console.type(f"{EOC}<enter>")
        await console.until("Sent to")
        assert "SMTP server" in await console.type(menu("smtp"))
        assert f"> {EOC}" in await console.type("<esc>e")
    assert len(office.collect(EOC)) == 1


@pytest.mark.parametrize(
    ("later", "offered"),
    [
        ([{}], "other@example.org"),
        ([{}, {"event": Event.BOUNCED}], EOC),
        ([{"name": "Red Cross"}], EOC),
        ([{"purpose": "reminder"}], EOC),
        ([{"via": "winlink"}], EOC),
    ],
)
def test_only_an_address_that_was_typed_and_has_not_failed_is_offered_again(incident, later, offered):
    sent = Sent(via="email", to=EOC, addresses=(EOC,), event=Event.SENT)
    other = sent._replace(to="other@example.org", addresses=("other@example.org",))
    for entry in (sent, *(other._replace(**changes) for changes in later)):
        sent_log.record(incident, entry, NOW)
    assert last_typed_address(incident, "email") == offered


async def test_a_unit_typed_over_its_number_is_noticed(workspace):
    async with blank_form(workspace) as console:
        await console.type(f"{goto(7)}1,200<tab>{goto(7)} acres<tab>{goto(7)}")
        assert "has no number" in console.words


@pytest.mark.parametrize("way_in", ["<c-n>", f"<c-n>{goto(28)}Calm."])
async def test_a_note_longer_than_a_row_is_shown_whole(workspace, incident, way_in):
    ok("note", NAME, "The sheriff is checking on three missing at the mill; call him before the next report")
    async with opened(workspace) as console:
        await console.type(way_in)
        assert "before the next report" in console.words


async def test_a_fall_that_is_explained_is_not_asked_to_be_explained_again(workspace, incident):
    async with opened(workspace) as console:
        await console.type(f"<c-n>{goto(30)}<tab><tab><tab>4<tab><s-tab>")
        assert "Restore it, or say why in block 47" in console.words
        await console.type(f"{goto(47)}One was counted twice.{goto(30)}<tab><tab><tab>")
        assert "If block 47 now says why" in console.words
