import email
import email.policy
from pathlib import Path

import pytest

from ics209_tui.store import sent_log
from tests.support.commands import ics209, ok, submit
from tests.support.mail_server import PASSWORD, mail_server
from tests.support.network import free_port
from tests.support.samples import AWKWARD, FLOOD, awkward
from tests.support.transit import content, received

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")


def send(report=FLOOD, *more):
    return ics209("send", report, "--via", "email", "--to", "eoc@example.org", *more)


@pytest.mark.parametrize("security", ["none", "starttls", "tls"])
@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_a_server_carries_one_plain_7_bit_message(workspace, security, format):
    with mail_server(security) as mailbox:
        assert send(AWKWARD, "--format", format).status == 0
    (envelope,) = mailbox.messages
    message = email.message_from_bytes(envelope.content, policy=email.policy.default)
    assert (envelope.rcpt_tos, message["Bcc"]) == (["eoc@example.org"], None)
    assert (message.get_content_type(), message["Content-Transfer-Encoding"]) == ("text/plain", "7bit")
    assert message["Subject"].startswith("DRAFT ICS 209 - Canon [north flank]")
    assert envelope.content.isascii() and max(map(len, envelope.content.splitlines())) <= 78
    assert content(received(workspace, envelope.content.decode())) == content(awkward())


def test_a_refusal_is_status_3_and_is_logged_with_what_went(workspace):
    submit(FLOOD)
    with mail_server() as mailbox:
        mailbox.refusal = "554 Mailbox full"
        refused = send("Mill Creek Flood")
        mailbox.refusal = None
        assert send("Mill Creek Flood").status == 0
    assert (refused.status, "554 Mailbox full" in refused.err) == (3, True)
    log = sent_log.entries(workspace.library.named("Mill Creek Flood"))
    assert [(one.report, one.to, one.result[:4]) for one in log] == [
        ("1", "eoc@example.org", w) for w in ("Fail", "Sent")
    ]


def test_the_password_goes_under_tls_and_is_never_stored(tmp_path, monkeypatch):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", PASSWORD)
    submit(FLOOD)
    with mail_server("starttls", smtp_user="icp") as mailbox:
        assert send("Mill Creek Flood").status == 0
    assert mailbox.logins == [PASSWORD]
    assert not any(PASSWORD.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    ("server", "cause"),
    [
        ({"security": "starttls", "trusted": False}, "is not trusted"),
        ({"security": "none"}, "in the clear"),
        ({"security": "none", "smtp_security": "starttls"}, "offers no STARTTLS"),
    ],
)
def test_the_password_never_goes_to_a_server_that_is_not_verified(monkeypatch, server, cause):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", PASSWORD)
    with mail_server(smtp_user="icp", **server) as mailbox:
        result = send()
    assert (result.status, cause in result.err, mailbox.logins, mailbox.messages) == (3, True, [], [])


def test_a_wrong_password_says_so(monkeypatch):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", "wrong")
    with mail_server("starttls", smtp_user="icp"):
        assert "refused the user name or password" in send().err


def test_a_server_that_is_not_there_says_so():
    with mail_server(smtp_port=free_port()):
        result = send()
    assert (result.status, "Connection refused" in result.err) == (3, True)


def test_with_no_server_an_eml_file_is_written():
    path = Path(send().out.split()[-1])
    assert (path.suffix, b"To: eoc@example.org" in path.read_bytes()) == (".eml", True)
    assert "Filed Mill Creek Flood" in ok("receive", path).err


def test_an_address_cannot_add_a_header():
    assert ics209("send", FLOOD, "--via", "email", "--to", "a@example.org\nBcc: b@example.org").status == 2


def test_an_eml_file_overwrites_neither_another_nor_a_draft():
    assert send().out != send().out
    Path("draft.toml").write_text("format = 1")
    assert (send(FLOOD, "-o", "draft.toml").status, Path("draft.toml").read_text()) == (2, "format = 1")
