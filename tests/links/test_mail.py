import email
import email.policy
from pathlib import Path

import pytest

from ics209_tui.desk.sending import sender
from ics209_tui.desk.trying import trials
from ics209_tui.links import mail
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


def parsed(envelope):
    return email.message_from_bytes(envelope.content, policy=email.policy.default)


def test_every_to_gets_it_once():
    with mail_server() as mailbox:
        result = send(FLOOD, "--to", "b@example.org; EOC@example.org", "--to", "c@example.org")
    everyone = ["eoc@example.org", "b@example.org", "c@example.org"]
    (envelope,) = mailbox.messages
    assert (result.status, envelope.rcpt_tos) == (0, everyone)
    assert [one.addr_spec for one in parsed(envelope)["To"].addresses] == everyone


LONG_NAME = "Doe, Jo, Situation Unit Leader of the Mill Creek Flood and of the County Emergency Operations Center"


@pytest.mark.parametrize(
    ("typed", "name", "address"),
    [
        ('"Doe, Jo" <a@example.org>', "Doe, Jo", "a@example.org"),
        ("Jo Q. Doe <a@example.org>", "Jo Q. Doe", "a@example.org"),
        ('"Muñoz; José \\"Pepe\\"" <a@example.org>', 'Muñoz; José "Pepe"', "a@example.org"),
        ('"b@example.org" <a@example.org>', "b@example.org", "a@example.org"),
        (f'"{LONG_NAME}" <a@example.org>', LONG_NAME, "a@example.org"),
        ("<a@example.org>", "", "a@example.org"),
        ("a@example.org (Jo Doe)", "", "a@example.org"),
        ("mailto:a@example.org", "", "a@example.org"),
        ("a@cañón.example", "", "a@xn--can-8mak.example"),
    ],
)
def test_an_address_may_have_a_name(typed, name, address):
    with mail_server(email_from=typed) as mailbox:
        ok("send", FLOOD, "--via", "email", "--to", f"{typed}, z@example.org")
    (envelope,) = mailbox.messages
    message = parsed(envelope)
    assert (envelope.mail_from, envelope.rcpt_tos) == (address, [address, "z@example.org"])
    assert [(one.display_name, one.addr_spec) for one in message["From"].addresses] == [(name, address)]
    assert [one.display_name for one in message["To"].addresses] == [name, ""]
    assert envelope.content.isascii() and message["Message-ID"].endswith(f"@{address.partition('@')[2]}>")


@pytest.mark.parametrize(
    "typed",
    [
        "bob, Jo <a@example.org>",
        "Jo <a@example.org",
        '"Jo\nBcc: b@example.org" <a@example.org>',
        "=?utf-8?q?Jo=0ABcc?= <a@example.org>",
        "a@straße.example",
        "Jo <>",
        ",",
    ],
)
def test_a_list_that_is_in_doubt_is_refused_whole(typed):
    with mail_server() as mailbox:
        assert ics209("send", FLOOD, "--via", "email", "--to", typed).status == 2
    assert mailbox.messages == []


def test_the_answer_to_the_final_dot_is_awaited_longer_than_any_other(monkeypatch):
    assert mail.FINAL_PATIENCE >= 600
    monkeypatch.setattr(mail, "GREETING_PATIENCE", 1)
    monkeypatch.setattr(mail, "COMMAND_PATIENCE", 1)
    with mail_server() as mailbox:
        mailbox.final_delay = 1.5
        assert send().status == 0


@pytest.mark.parametrize("hangs_up", [True, False])
def test_a_message_that_was_never_confirmed_may_have_gone(workspace, monkeypatch, hangs_up):
    monkeypatch.setattr(mail, "FINAL_PATIENCE", 0.3)
    submit(FLOOD)
    with mail_server() as mailbox:
        mailbox.hangs_up = hangs_up
        mailbox.final_delay = 0 if hangs_up else 2
        result = send("Mill Creek Flood")
    (logged,) = sent_log.entries(workspace.library.named("Mill Creek Flood"))
    assert (result.status, "may have gone" in result.err, len(mailbox.messages)) == (3, True, 1)
    assert logged.result.startswith("It may have gone")


def test_one_refused_recipient_is_named_and_the_others_get_it():
    with mail_server() as mailbox:
        mailbox.unknown_recipients = ["gone@example.org"]
        some = send(FLOOD, "--to", "gone@example.org")
        none = ics209("send", FLOOD, "--via", "email", "--to", "gone@example.org")
    assert [envelope.rcpt_tos for envelope in mailbox.messages] == [["eoc@example.org"]]
    assert (some.status, "for the others, but refused gone@example.org: 550" in some.err) == (3, True)
    assert (none.status, "others" in none.err, "No such user" in none.err) == (3, False, True)


@pytest.mark.parametrize(
    "reason",
    [
        "534 5.7.9 Application-specific password required",
        "535 5.7.139 Authentication unsuccessful, basic authentication is disabled",
        "454 4.7.0 Too many login attempts, try again later",
    ],
)
def test_a_refused_log_in_gives_the_servers_own_reason_after_one_try(monkeypatch, reason):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", PASSWORD)
    with mail_server("starttls", smtp_user="icp") as mailbox:
        mailbox.login_refusal = reason
        result = send()
    assert (result.status, reason in result.err, "user name or password" in result.err) == (3, True, False)
    assert mailbox.logins == [PASSWORD]


@pytest.mark.parametrize("lacking", ["PLAIN", "LOGIN"])
def test_a_password_may_have_accents(monkeypatch, lacking):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", "contraseña")
    with mail_server("starttls", smtp_user="josé", without_mechanisms=[lacking]) as mailbox:
        mailbox.password = "contraseña"
        assert send().status == 0


def test_the_ca_file_may_be_under_the_home_folder():
    with mail_server("tls", smtp_ca_file="~/my  ca.pem"):
        Path("ca.pem").rename(Path.home() / "my  ca.pem")
        assert send().status == 0


def test_the_password_may_come_from_a_command_that_is_told_whose_is_wanted():
    command = f'test "$ICS209_PROTOCOL $ICS209_USER" = "smtp icp" && printf "{PASSWORD}\\r\\nurl: other\\n"'
    with mail_server("starttls", smtp_user="icp", password_command=command) as mailbox:
        assert send().status == 0
    assert mailbox.logins == [PASSWORD]


def test_an_oauth_token_is_asked_for_afresh_at_each_try():
    Path("token").write_text("expired")
    with mail_server("starttls", smtp_user="icp", smtp_auth="oauth", password_command="cat token") as mailbox:
        assert "refused the token" in send(FLOOD, "--queue").out
        mailbox.password = "t" * 600
        Path("token").write_text(mailbox.password)
        ok("outbox", "--send")
    assert (len(mailbox.logins), len(mailbox.messages)) == (2, 1)


@pytest.mark.parametrize(
    ("server", "cause"),
    [
        ({"without_mechanisms": ["XOAUTH2"], "smtp_auth": "oauth", "password_command": "echo t"}, "offers no XOAUTH2"),
        ({"without_mechanisms": ["PLAIN", "LOGIN"], "password_command": "echo t"}, "set smtp_auth to oauth"),
        ({"smtp_auth": "oauth"}, "set password_command"),
        ({"password_command": "echo wrong"}, "refused the user name or password"),
        ({"email_from": ""}, "Set email_from"),
    ],
)
def test_trying_the_settings_says_what_is_wrong(workspace, server, cause):
    with mail_server("starttls", smtp_user="icp", **server):
        (trial,) = trials(workspace)
    assert (trial.works, cause in trial.words) == (False, True)


def test_trying_good_settings_logs_in_and_sends_nothing(workspace):
    with mail_server("starttls", smtp_user="icp", password_command=f"echo {PASSWORD}") as mailbox:
        assert [trial.works for trial in trials(workspace)] == [True]
    assert (mailbox.logins, mailbox.messages) == ([PASSWORD], [])


def test_a_rendered_eml_file_has_the_usual_address():
    ok("settings", "email_to", "eoc@example.org")
    assert b"\r\nTo: eoc@example.org\r\n" in ok("render", FLOOD, "--format", "eml").data


def test_an_eml_file_opens_as_one_to_send():
    assert b"\r\nX-Unsent: 1\r\n" in Path(send().out.split()[-1]).read_bytes()


def test_precedence_is_not_for_email():
    assert send(FLOOD, "--precedence", "flash").status == 2


def test_cram_md5_gives_the_answer_in_rfc_2195():
    challenge = b"PDE4OTYuNjk3MTcwOTUyQHBvc3RvZmZpY2UucmVzdG9uLm1jaS5uZXQ+"
    assert mail._cram_md5(b"tanstaaftanstaaf", challenge) == b"b913a602c7eda7a495b4e6e7334d3890"


def test_a_line_that_begins_with_a_dot_arrives_whole(workspace):
    with mail_server() as mailbox:
        sender.email_text(workspace, subject="Dots", body=".\n..5 mi\nEnd\n", to="eoc@example.org", stem="dots")
    assert parsed(mailbox.messages[0]).get_content().splitlines() == [".", "..5 mi", "End"]
