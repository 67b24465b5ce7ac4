"""Numbering and keeping a roll-up, comparing with the last, and emailing one."""

import email
import email.policy
from pathlib import Path

import pytest

from tests.support.commands import ics209, ok
from tests.support.console import opened
from tests.support.incidents import file, rolled_up, rollup
from tests.support.keys import menu
from tests.support.mail_server import mail_server
from tests.support.morning import FIRST_MORNING, SECOND_MORNING, THIRD_MORNING, daily, people, storm, text_of

LATER = "2026-04-03 09:00 EDT"


def kept(workspace):
    folder = workspace.library.root / "rollups"
    return sorted(path.name for path in folder.glob("*.txt"))


def test_each_issue_has_the_next_number_and_compares_with_the_last(workspace):
    storm(workspace)
    first = rollup("--issue", at=FIRST_MORNING)
    assert first.out.startswith("INCIDENT ROLL-UP 1, 04/01/2026") and "Issued roll-up 1." in first.err
    third = rolled_up("--issue", at=THIRD_MORNING)
    assert (third["issue"], third["since_issue"], third["totals"]["fatalities_change"]) == (2, 1, 3)
    assert third["summary"][1].startswith("Since roll-up 1")
    assert kept(workspace) == ["0001.txt", "0002.txt"]
    assert (workspace.library.root / "rollups/0001.txt").read_bytes() == first.data


def test_a_late_arrival_is_news_exactly_once(workspace):
    file(workspace, daily("Oak", 1, people(fatalities=1)))
    rollup("--issue", at=THIRD_MORNING)
    file(workspace, daily("Oak", 2, people(fatalities=3)))
    assert "Since roll-up 1, reports show 2 more dead." in rollup("--since", "issued", at=LATER).out
    assert "Since roll-up 1, reports show 2 more dead." in rollup("--issue", at=LATER).out
    assert "Nothing has changed since roll-up 2" in rollup("--since", "Issued", at=LATER).out


def test_an_earlier_time_compares_with_the_issue_before_it(workspace):
    storm(workspace)
    rollup("--issue", at=FIRST_MORNING)
    rollup("--issue", at=THIRD_MORNING)
    assert rolled_up("--since", "issued", at=SECOND_MORNING)["since_issue"] == 1
    assert "No roll-up has been issued before" in rollup("--since", "issued", at="2026-04-01 06:30 EDT").err


def test_exercises_are_numbered_apart(workspace):
    rollup("--issue")
    assert rolled_up("--issue", "--exercise")["issue"] == 1
    assert kept(workspace) == ["0001.txt", "exercise-0001.txt"]


def test_an_issue_is_given_again_just_as_it_was(workspace):
    storm(workspace)
    issued = rollup("--issue", "--opening", "All is well.", format="pdf", at=THIRD_MORNING)
    file(workspace, daily("Ash", 3, people(fatalities=9)))
    assert ok("rollup", "--number", "1", "--format", "pdf").data == issued.data
    ok("rollup", "--number", "1", "-o", "one.csv")
    assert Path("one.csv").read_text("utf-8-sig").startswith('"id"')
    assert "There is no roll-up 2. The last is 1." in ics209("rollup", "--number", "2").err
    assert ics209("rollup", "--number", "1", "--since", "24h").status == 2


@pytest.mark.parametrize("damage", [b"", b"[]", b'{"at": 1, "title": "", "stem": "", "snapshot": {"at": 1}}'])
async def test_a_damaged_record_is_named_and_never_taken_for_no_issue(workspace, damage):
    storm(workspace)
    rollup("--issue", at=FIRST_MORNING)
    record = workspace.library.root / "rollups/0001.record.json"
    record.unlink()
    record.write_bytes(damage)
    refused = ics209("rollup", "--issue")
    assert refused.status == 2 and "0001.record.json is damaged" in refused.err
    assert rolled_up("--issue", "--since", "24h")["issue"] == 2
    (workspace.library.root / "rollups/0002.record.json").unlink()
    async with opened(workspace) as console:
        await console.type("<f5>")
        assert "is damaged" in console.words and "To date, 3 incidents" in console.words


def test_the_opening_may_come_from_a_pipe_however_it_was_saved(workspace):
    typed = "Cañon is “quiet”.\r\nStill.\r\n\r\nMore."
    assert ok("rollup", "--format", "json", "--opening", "-", stdin=typed.encode("utf-16")).json["opening"] == (
        typed.replace("\r", "")
    )
    assert "limit is 4,000" in ics209("rollup", "--opening", "-", stdin=b"x" * 100_000).err


def test_cron_issues_and_emails_the_text_with_the_pdf(workspace):
    storm(workspace)
    with mail_server() as mailbox:
        result = rollup("--issue", "--email", "gov@example.org", "--email", "eoc@example.org", at=THIRD_MORNING)
    (envelope,) = mailbox.messages
    assert (envelope.rcpt_tos, result.out) == (["gov@example.org", "eoc@example.org"], "")
    mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
    assert mail["Subject"] == "Incident roll-up 1, 04/03/2026 0700 EDT"
    assert mail.get_body().get_content().splitlines() == ok("rollup", "--number", "1").out.splitlines()
    (attachment,) = mail.iter_attachments()
    assert (attachment.get_filename(), attachment.get_content_type()) == (
        "rollup-20260403-0700-no-1.pdf",
        "application/pdf",
    )
    assert "have left 5 dead" in text_of(attachment.get_content())


def test_a_rollup_that_reached_nobody_is_not_issued(workspace):
    storm(workspace)
    no_server = ics209("rollup", "--issue", "--email", "gov@example.org")
    assert no_server.status == 3 and "no SMTP server" in no_server.err
    assert "was not issued" in ics209("rollup", "--issue", "-o", "no/such/folder.txt").err
    with mail_server() as mailbox:
        mailbox.refusal = "451 Try later"
        refused = ics209("rollup", "--issue", "--email", "gov@example.org")
        assert refused.status == 3 and "was not issued" in refused.err
        assert list((workspace.library.root / "rollups").iterdir()) == []
        mailbox.refusal = None
        mailbox.hangs_up = True
        assert "Issued roll-up 1" in ics209("rollup", "--issue", "--email", "gov@example.org").err
    assert kept(workspace) == ["0001.txt"]


async def test_the_screen_issues_and_then_compares_with_that_issue(workspace):
    storm(workspace)
    async with opened(workspace) as console:
        await console.type(f"<f5>{menu('opening')}Waters are falling.<enter>{menu('issue it')}")
        assert "ROLL-UP 1, 04/03/2026 0605 EDT Waters are falling. To date" in console.words
        await console.type("wc<enter><esc><f5>")
        assert "Nothing has changed since roll-up 1" in console.words and "Waters" not in console.words
        await console.type(f"{menu('was issued')}<enter>")
        assert "Waters are falling." in console.words
    assert Path("rollup-20260403-0605-no-1.csv").read_bytes().startswith(b"\xef\xbb\xbf")
