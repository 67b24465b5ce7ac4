"""What large providers are reported to answer, from a server that is scripted to answer so."""

from queue import SimpleQueue

import pytest

from ics209_tui.desk.receiving.fetching.sources import sources
from ics209_tui.desk.receiving.fetching.watching import _Watcher
from ics209_tui.desk.workspace import Workspace
from tests.support.commands import ics209, ok
from tests.support.fetching import configure, filed_names, mail, report_text
from tests.support.odd_imap import odd_server

THROTTLED = "BAD Request is throttled. Suggested Backoff Time: 92415 milliseconds"
CANNOT_CONVERT = "NO The requested message could not be converted to an RFC-822 compatible format."


@pytest.fixture
def odd(monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", "test")
    with odd_server() as server:
        configure(**server.settings())
        yield server


def first_look(workspace):
    """What a watch says, and how long it then waits."""
    (source,) = sources(Workspace(workspace.library.root))
    said = SimpleQueue()
    pause = _Watcher(source, None, 30, said)._look()
    return [said.get().text for _ in range(said.qsize())], pause


def is_about_first_mail(command, item=""):
    return command.startswith(("UID FETCH 1 ", "UID FETCH 1,")) and item in command


@pytest.mark.parametrize("item", ["BODY.PEEK[]", "BODY"])
@pytest.mark.parametrize(
    "answer",
    [b"", b"* 1 FETCH (UID 1 BODY[] {0}\r\n)\r\n", b"* 1 FETCH (UID 1 BODY[] NIL)\r\n", b"* 1 FETCH (UID 1)\r\n"],
)
def test_a_mail_for_which_nothing_is_given_is_named_and_tried_again(workspace, odd, item, answer):
    odd.mails = [mail(report_text("Ash")), mail(report_text("Birch"))]
    odd.quirk = lambda command: (answer, "OK done") if is_about_first_mail(command, item) else None
    result = ics209("fetch")
    assert (result.status, "gave nothing" in result.err, filed_names(workspace)) == (3, True, ["Birch"])
    assert len(ok("tray", "--json").json) == 1
    odd.quirk = lambda _: None
    ok("fetch")
    assert (filed_names(workspace), ok("tray", "--json").json) == (["Ash", "Birch"], [])


def test_a_mail_that_was_deleted_meanwhile_is_no_failure(odd):
    def quirk(command):
        if is_about_first_mail(command, "BODY.PEEK[]") or command.endswith("SEARCH UID 1"):
            return b"" if "FETCH" in command else b"* SEARCH\r\n", "OK done"
        return None

    odd.mails, odd.quirk = [mail(report_text("Ash"))], quirk
    assert ok("fetch").err == "No new report.\n"


def test_a_mail_that_can_never_be_had_fails_each_fetch_until_it_is_dismissed(odd):
    odd.mails = [mail("See", subject="From the county")]
    odd.quirk = lambda command: (b"", CANNOT_CONVERT) if "BODY.PEEK[]" in command else None
    assert [ics209("fetch").status for _ in range(2)] == [3, 3]
    (item,) = ok("tray", "--json").json
    assert (item["title"], "could not be converted" in item["why"]) == ("From the county", True)
    ok("tray", "--dismiss", item["key"])
    assert [ok("fetch").err for _ in range(2)] == ["No new report.\n"] * 2


def test_a_server_that_searches_only_its_newest_mail_gives_all(workspace, odd):
    lunch = mail("Lunch?", subject="Lunch")
    odd.search_limit = 3
    odd.mails = [mail(report_text("Ash")), *[lunch] * 7]
    ok("fetch")
    odd.mails += [mail(report_text("Birch")), *[lunch] * 7]
    ok("fetch")
    assert filed_names(workspace) == ["Ash", "Birch"]


@pytest.mark.parametrize(
    "refusal",
    [
        "[ALERT] Too many simultaneous connections. (Failure)",
        "Maximum number of connections from user+IP exceeded",
        "Server Unavailable. Try again later.",
        "Server too busy",
        "Too many concurrent logins",
        "[ALERT] Account exceeded command or bandwidth limits.",
    ],
)
def test_a_busy_server_is_no_wrong_password(workspace, odd, refusal):
    odd.quirk = lambda command: (b"", f"NO {refusal}") if command.startswith("LOGIN") else None
    (said,), pause = first_look(workspace)
    assert (said.endswith("It will be tried again."), pause < 600) == (True, True)


@pytest.mark.parametrize("when", ["EXAMINE", "SEARCH", "HEADER", "BODY.PEEK[]"])
def test_a_throttled_fetch_stops_and_waits_as_long_as_it_is_told(workspace, odd, when):
    odd.mails = [mail(report_text("Ash"))] * 5
    odd.quirk = lambda command: (b"", THROTTLED) if when in command else None
    (said,), pause = first_look(workspace)
    assert ("throttled" in said, pause, when in odd.commands[-1]) == (True, 92.415, True)
    assert (sum(when in command for command in odd.commands), ok("tray", "--json").json) == (1, [])


def test_a_server_that_refuses_every_mail_is_not_asked_for_them_all(workspace, odd):
    odd.mails = [mail("Lunch?", subject="Lunch")] * 15 + [mail(report_text("Ash"))]
    odd.quirk = lambda command: (b"", "NO Oops") if "BODY.PEEK[]" in command and " 16 " not in command else None
    assert ("10 mails in a row" in ics209("fetch").err, filed_names(workspace)) == (True, [])
    assert (ics209("fetch").status, filed_names(workspace)) == (3, ["Ash"])
