"""A report and its receipt, through the real programs on loopback."""

from pathlib import Path

import pytest

from tests.support.commands import ok, submit
from tests.support.dovecot import PASSWORD, dovecot
from tests.support.fetching import configure
from tests.support.mail_server import mail_server
from tests.support.pat import station
from tests.support.posts import NAME, Post
from tests.support.samples import FLOOD

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")


def states():
    return [(row["state"], row["replies"]) for row in ok("sent", NAME, "--json").json]


def test_by_smtp_and_imap_a_report_is_confirmed_and_a_bounce_is_seen(monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", PASSWORD)
    submit(FLOOD)
    with dovecot() as imap, mail_server(receipts="on") as smtp:
        ours, theirs = imap.new_account(), imap.new_account()
        for to in ("eoc@example.org", "eco@example.org"):
            ok("send", NAME, "--via", "email", "--to", to)
        report, astray = (envelope.content for envelope in smtp.messages)
        theirs.deliver(report)
        configure(**theirs.settings(), email_from="eoc@example.org")
        for again in ([], ["--since", "30d"]):
            Post("eoc").ok("fetch", *again)
        (receipt,) = smtp.messages[2:]
        bounce = b"From: MAILER-DAEMON@example.org\r\nSubject: failure notice\r\n\r\n550 No such user\r\n\r\n" + astray
        ours.deliver(receipt.content, bounce)
        configure(**ours.settings(), email_from="icp@example.org", fetch_from="eoc@example.org")
        ok("fetch")
    assert (receipt.rcpt_tos, len(smtp.messages)) == (["icp@example.org"], 3)
    assert states() == [("received", []), ("failed", [])]


def test_by_pat_a_report_is_confirmed_and_the_next_goes_as_changes_and_gets_a_reply():
    ours, theirs = station("N0AAA"), station("N0BBB")
    county, eoc = Post("data"), Post("eoc")
    configure(pat_fetch="on", receipts="on")
    ok("recipients", "--add", "EOC", "--via", "winlink", "--to", "N0BBB")

    def exchange():
        ours.make_ours()
        county.ok("send", NAME)
        ours.deliver_to(theirs)
        theirs.make_ours()
        eoc.ok("fetch")
        subject = max(theirs.messages("in"), key=lambda path: path.stat().st_mtime).read_text().split("Subject: ")[1]
        theirs.compose(f"Re: {subject.splitlines()[0]}", b"Thank you.", "N0AAA")
        theirs.deliver_to(ours)
        ours.make_ours()
        county.ok("fetch")
        assert (states(), ours.messages("out")) == ([("received", ["Thank you."])], [])

    county.submit(FLOOD)
    exchange()
    county.draft("next", "77 acres")
    county.submit()
    exchange()
    assert sorted(b"SINCE 1.0" in Path(path).read_bytes() for path in theirs.messages("in")) == [False, True]
    assert eoc.size() == "77 acres"
