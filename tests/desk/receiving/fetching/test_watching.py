"""`fetch --watch` and the board's key, against a real Dovecot."""

import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from ics209_tui.desk.workspace import Workspace
from tests.support.commands import ics209
from tests.support.console import opened
from tests.support.dovecot import PASSWORD
from tests.support.fetching import configure, dropped, filed_names, mail, report_text
from tests.support.network import wait_for

IMPATIENT = """
from ics209_tui.__main__ import main
from ics209_tui.links import imap
imap.PATIENCE = {patience}
main()
"""


@contextmanager
def watching(patience):
    """Gives a function that reads all that it has said."""
    command = [sys.executable, "-c", IMPATIENT.format(patience=patience), "fetch", "--watch", "--every", "0.1"]
    with open("said", "wb") as said, subprocess.Popen(command, stderr=said, stdout=subprocess.DEVNULL) as process:
        try:
            yield Path("said").read_text
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 130 and "Traceback" not in Path("said").read_text()
        finally:
            process.kill()


def test_a_watch_outlives_a_server_that_drops_and_one_that_stalls(workspace, account, relay):
    with watching(patience=1) as said:
        for name, stalls in (("Dropped", False), ("Stalled", True)):
            already = len(said())
            relay.stalls = stalls
            relay.limit = 0
            account.deliver(mail(report_text(name)))
            wait_for(lambda tries=relay.connections + 3: relay.connections >= tries)
            relay.limit = None
            wait_for(lambda already=already: "works again" in said()[already:])
        wait_for(lambda: "Stalled" in said())
    assert filed_names(workspace) == ["Dropped", "Stalled"]
    assert said().count("did not answer") == 1


def test_a_stalled_server_holds_up_neither_the_folder_nor_an_open_board(account, relay):
    relay.stalls = True
    relay.limit = 0
    Path("drop").mkdir()
    configure(inbox_folder="drop")
    with watching(patience=600) as said:
        wait_for(lambda: relay.connections)
        dropped("oak.txt", report_text("Oak Flood"))
        wait_for(lambda: "Oak Flood" in said())


def test_a_watch_outlives_its_oauth_tokens(workspace, account):
    Path("token").write_text(account.token(seconds=600))
    configure(imap_auth="oauth", password_command="cat token")
    account.deliver(mail(report_text("First")))
    with watching(patience=30) as said:
        wait_for(lambda: "First" in said())
        Path("renewed").write_text(account.token(seconds=1))
        Path("renewed").replace("token")
        wait_for(lambda: "refused the token" in said())
        account.deliver(mail(report_text("Second")))
        Path("renewed").write_text(account.token(seconds=600))
        Path("renewed").replace("token")
        wait_for(lambda: "Second" in said() and "works again" in said())
    assert (filed_names(workspace), said().count("refused the token")) == (["First", "Second"], 1)


def test_a_watch_does_not_keep_trying_a_password_that_never_worked(relay, monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", "wrong")
    result = ics209("fetch", "--watch", "--every", "0.1")
    assert (result.status, "refused the log-in" in result.err, relay.connections) == (3, True, 1)


async def test_an_open_board_shows_what_a_watch_files(workspace, account):
    with watching(patience=30) as said:
        async with opened(workspace) as console:
            account.deliver(mail(report_text("Oak Flood")))
            wait_for(lambda: "Oak Flood" in said())
            await console.until("Oak Flood")


async def test_the_boards_key_asks_for_the_password_until_it_is_right(tmp_path, account, monkeypatch):
    monkeypatch.delenv("ICS209_IMAP_PASSWORD")
    account.deliver(mail(report_text("Oak Flood")))
    async with opened(Workspace(tmp_path / "data")) as console:
        assert "IMAP password" in await console.type("<f7>")
        assert "wrong" not in await console.type("wrong")
        await console.type("<enter>")
        await console.until("refused the log-in")
        await console.type(f"<f7>{PASSWORD}<enter>")
        await console.until("Filed Oak Flood")
        assert console.text.count("Oak Flood") > 1
        await console.type("<f7>")
        await console.until("No new report.")


async def test_the_boards_key_asks_the_command_again_after_a_refused_token(tmp_path, account):
    Path("token").write_text(account.token(seconds=-10))
    configure(imap_auth="oauth", password_command="cat token")
    account.deliver(mail(report_text("Oak Flood")))
    async with opened(Workspace(tmp_path / "data")) as console:
        await console.type("<f7>")
        await console.until("refused the token")
        Path("token").write_text(account.token(seconds=600))
        await console.type("<f7>")
        await console.until("Filed Oak Flood")


async def test_keys_act_while_the_server_stalls(tmp_path, relay):
    relay.stalls = True
    relay.limit = 0
    async with opened(Workspace(tmp_path / "data")) as console:
        await console.type("<f7>")
        wait_for(lambda: relay.connections)
        assert "Still fetching" in await console.type("<f7>")
        await console.type("<f2>Typed meanwhile<tab>")
        assert (console.report["incident.name"], relay.connections) == ("Typed meanwhile", 1)
    assert console.app.parting_words == []


async def test_much_news_opens_no_screen_until_it_is_asked_for(tmp_path):
    for number in range(6):
        dropped(f"{number}.txt", report_text(f"Fire {number}"))
    configure(inbox_folder="drop")
    async with opened(Workspace(tmp_path / "data")) as console:
        await console.type("<f7>")
        await console.until("Filed 6 reports. F7 shows the details.")
        assert (await console.type("<f7>")).count("Filed Fire") == 6


async def test_with_no_source_the_key_says_what_to_set(workspace):
    async with opened(workspace) as console:
        await console.type("<f7>")
        await console.until("imap_host or inbox_folder")


async def test_a_damaged_report_can_be_kept_from_the_board(tmp_path):
    dropped("oak.txt", report_text("Oak Flood").replace(" the ", " teh ", 1))
    configure(inbox_folder="drop")
    workspace = Workspace(tmp_path / "data")
    async with opened(workspace) as console:
        await console.type("<f7>")
        await console.until("with 1 problem. F7 shows the details.")
        assert ("check code" in await console.type("<f7>"), filed_names(workspace)) == (True, [])
        await console.type("<enter>u")
        await console.until("Filed Oak Flood")
    assert filed_names(workspace) == ["Oak Flood"]
