"""Against a real Dovecot."""

import email
import email.policy
import errno
import random
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import trustme
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from ics209_tui.desk.receiving import receiver
from ics209_tui.desk.trying import trials
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links import imap, imap_parts
from ics209_tui.links.imap_parts import parts_of
from ics209_tui.store.incidents.incident import Incident
from tests.support.commands import ics209, ok
from tests.support.dovecot import PASSWORD
from tests.support.fetching import configure, dropped, filed, filed_names, mail, report_text
from tests.support.network import free_port
from tests.support.samples import FLOOD

NOTHING = "No new report.\n"
JO = "Jo Doe <jo@example.org>"
PADDING = "Minutes of the meeting.\n" * 2000  # 48 kB, so that a download shows in the count of bytes


def noise(size):
    return random.Random(size).randbytes(size)


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_a_report_is_filed_once_with_its_sender_and_no_mail_is_touched(workspace, account, security):
    configure(**account.settings(security))
    account.deliver(mail("Lunch?", subject="Lunch"), mail(report_text("Oak Flood")))
    flags = account.flags()
    first = ok("fetch")
    assert "Oak Flood" in first.err and JO in first.err and "Lunch" not in first.err
    assert Path(first.out.strip()).is_file()
    assert ok("fetch")[1:] == (b"", NOTHING)
    assert filed(workspace) == [("Oak Flood", JO)]
    assert account.flags() == flags and len(flags) == 2 and all(b"\\Recent" in one for one in flags)


def pdf_of(*, words="", is_scan=False):
    canvas = Canvas(None)
    if is_scan:
        canvas.drawImage(ImageReader(Image.new("L", (8, 8))), 0, 0)
    else:
        canvas.drawString(72, 720, words)
    return canvas.getpdfdata()


def test_other_mail_is_passed_over_without_a_word(account):
    account.deliver(
        mail("We served 209 meals. Call (209) 555-0100.", subject="Room 209"),
        mail("Invoice", subject="Invoice", attachments=[("bill.pdf", "application/pdf", b"%PDF-1.4 broken")]),
        mail("Map", subject="Map", attachments=[("map.pdf", "application/pdf", pdf_of(words="Map"))]),
        mail("Receipt", subject="Scan", attachments=[("0001.pdf", "application/pdf", pdf_of(is_scan=True))]),
        mail("Photos", subject="Photos", attachments=[("all.zip", "application/zip", b"PK\x03\x04 broken")]),
        b"\xff\xfe no headers at all",
        b"From: =?x?q?=00?= <<>\r\nSubject: =?utf-8?b?!!?=\r\nContent-Type: multipart/mixed\r\n\r\n--\r\n",
    )
    assert ok("fetch")[1:] == (b"", NOTHING)


def test_only_what_is_new_is_downloaded(workspace, account, relay):
    account.deliver(mail(PADDING, subject="Minutes"), mail(report_text("Oak Flood") + PADDING))
    ok("fetch")
    account.deliver(mail(report_text("Pine Fire")), days_ago=60)  # as when it is moved here from another folder
    relay.bytes_down = 0
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood", "Pine Fire"]
    assert relay.bytes_down < len(PADDING)


def test_a_first_fetch_goes_back_a_week_unless_told_otherwise(workspace, account):
    for name, days_ago in {"Ash": 400, "Birch": 9, "Cedar": 6}.items():
        account.deliver(mail(report_text(name)), days_ago=days_ago)
    assert "--since" in ok("fetch").err
    assert (ok("fetch").err, filed_names(workspace)) == (NOTHING, ["Cedar"])
    assert "Cedar" not in ok("fetch", "--since", "30d").err
    assert filed_names(workspace) == ["Birch", "Cedar"]
    ok("fetch", "--since", "all")
    assert filed_names(workspace) == ["Ash", "Birch", "Cedar"]


def test_a_changed_uidvalidity_loses_nothing_and_repeats_nothing(workspace, account, relay):
    account.deliver(mail("To be deleted"), mail(report_text("Too old")), days_ago=20)
    account.deliver(mail(report_text("Oak Flood") + PADDING), mail(report_text("No id"), has_id=False))
    ok("fetch")
    account.delete_first()
    account.deliver(mail(report_text("Pine Fire")))  # it will get a uid that was in use
    account.renumber()
    relay.bytes_down = 0
    again = ok("fetch")
    assert filed_names(workspace) == ["No id", "Oak Flood", "Pine Fire"]
    assert len(again.err.splitlines()) == 1 and relay.bytes_down < len(PADDING)
    assert ok("fetch").err == NOTHING


def test_two_mails_with_the_same_headers_and_size_are_both_read(workspace, account):
    headers = b"From: jo@example.org\r\nMessage-ID: <1@example.org>\r\n\r\n"
    for name in ("Oak", "Elm"):
        account.deliver(headers + report_text(name).encode())
        ok("fetch")
    assert filed_names(workspace) == ["Elm", "Oak"]


def test_fetch_from_limits_the_senders_and_a_change_to_it_looks_back(workspace, account, relay):
    configure(fetch_from="JO@example.org, @county.example")
    account.deliver(
        mail(report_text("Listed")),
        mail(report_text("Domain"), sender="eoc@County.example"),
        mail(report_text("Posing") + PADDING, sender='"jo@example.org" <x@notcounty.example>'),
        mail(f"From: jo@example.org\nSubject: ICS 209\n\n{report_text('Nameless')}", sender=""),
        mail("Buy now", sender="shop@example.com", subject="Sale"),
    )
    result = ok("fetch")
    assert filed_names(workspace) == ["Domain", "Listed"] and relay.bytes_down < len(PADDING)
    assert result.err.count("not in fetch_from") == 2 and "shop@" not in result.err
    assert ok("fetch").err == NOTHING
    configure(fetch_from="x@notcounty.example")
    ok("fetch")
    assert filed_names(workspace) == ["Domain", "Listed", "Posing"]


def test_parts_in_several_mails_are_asked_for_only_if_they_are_still_lacking(workspace, account):
    first, second, *rest = ok("render", FLOOD, "--format", "packed", "--link", "sms").out.splitlines()
    account.deliver(*map(mail, [*rest, first]))
    lacking = ics209("fetch")
    assert (lacking.status, lacking.err.count("RESEND")) == (1, 1)
    assert lacking.out.startswith("209 RESEND") and lacking.out.endswith(" 2\n")
    account.deliver(mail(first), mail(second))
    assert "RESEND" not in ok("fetch").err
    assert filed_names(workspace) == ["Mill Creek Flood"]


def test_a_damaged_report_is_named_once_and_the_advice_keeps_it(workspace, account):
    account.deliver(mail(report_text("Oak Flood").replace(" the ", " teh ", 1)), mail(report_text("Pine Fire")))
    result = ics209("fetch")
    assert (result.status, filed_names(workspace)) == (1, ["Pine Fire"])
    assert ok("fetch").err == NOTHING
    (advice,) = [line.partition(": ics209 ")[2] for line in result.err.splitlines() if "--unverified" in line]
    ics209(*shlex.split(advice))
    assert filed(workspace) == [("Oak Flood", JO), ("Pine Fire", JO)]


def test_photographs_stay_on_the_server_and_the_report_beside_them_is_filed(workspace, account, relay):
    photograph = ("bridge.jpg", "image/jpeg", noise(2_500_000))
    forwarded = mail(
        "See", attachments=[photograph, ("r.txt", "application/octet-stream", report_text("Elm").encode())]
    )
    forward = email.message_from_bytes(mail("Forwarded", sender="al@example.org"), policy=email.policy.SMTP)
    forward.add_attachment(email.message_from_bytes(forwarded, policy=email.policy.SMTP))
    account.deliver(mail(report_text("Oak"), attachments=[photograph]), forward.as_bytes())
    ok("fetch")
    assert filed(workspace) == [("Elm", "al@example.org"), ("Oak", JO)]
    assert relay.bytes_down < 100_000


def test_a_large_mail_whose_structure_makes_no_sense_is_read_from_its_start(workspace, account, monkeypatch):
    monkeypatch.setattr(imap, "parts_of", lambda _: parts_of(([(b"RELATED", None)], b"MIXED")))
    account.deliver(mail(report_text("Oak"), attachments=[("bridge.jpg", "image/jpeg", noise(2_500_000))]))
    ok("fetch")
    assert filed_names(workspace) == ["Oak"]


def test_a_scan_is_named_if_the_subject_says_that_it_is_a_209(account):
    account.deliver(mail("See", attachments=[("0001.pdf", "application/pdf", pdf_of(is_scan=True))]))
    result = ics209("fetch")
    cause = result.err.partition("0001.pdf: ")[2].partition(" It is in ")[0]
    assert (result.status, "scan" in cause) == (1, True)


def test_a_broken_pdf_is_named_if_it_is_called_a_209(account):
    account.deliver(mail("See", subject="FYI", attachments=[("ICS-209.pdf", "application/pdf", b"%PDF-1.4 broken")]))
    result = ics209("fetch")
    assert (result.status, "ICS-209.pdf: " in result.err, "It is in " in result.err) == (1, True, True)


def test_an_attachment_over_the_limit_is_named_only_if_it_may_be_a_209(account, monkeypatch):
    monkeypatch.setattr(imap_parts, "_ROOM_FOR_A_NAMED_209", 3_000_000)
    monkeypatch.setattr(imap_parts, "_ROOM_FOR_A_DOCUMENT", 3_000_000)
    large = noise(2_500_000)
    account.deliver(
        *[
            mail("See", subject="FYI", attachments=[(name, "application/pdf", large)])
            for name in ("map.pdf", "ICS-209.pdf")
        ]
    )
    result = ics209("fetch")
    assert (result.status, "ICS-209.pdf is left" in result.err, "map.pdf" in result.err) == (1, True, False)


@pytest.mark.parametrize(
    "header",
    [
        "Content-Disposition: attachment; filename*=utf-8''ICS%20209%20%E2%80%93%20Mill%20Creek.txt",
        "Content-Disposition: attachment; filename*0*=utf-8''ICS%202;\r\n filename*1*=09%20%E2%80%93%20Mill.txt",
        'Content-Disposition: attachment; filename="=?utf-8?B?SUNTIDIwOSDigJMgTWlsbCBDcmVlay50eHQ=?="',
        'Content-Type: application/octet-stream; name="=?utf-8?Q?ICS_2?= =?utf-8?Q?09_=E2=80=93.txt?="',
        "Content-Disposition: attachment; filename=scan.txt\r\n\r\n\r\n--x\r\n\r\nHere is our 209.\r\n--x\r\nX-A: b",
        "Content-Type: application/pdf",
        "Content-Type: application/octet-stream; name=winmail.dat",
    ],
    ids=["RFC 2231", "in pieces", "RFC 2047", "in two words", "only the body says so", "a document", "a wrapped mail"],
)
def test_a_large_209_is_downloaded_however_it_is_named(workspace, account, monkeypatch, header):
    monkeypatch.setattr(imap, "_DOWNLOADED_WHOLE", 1000)
    monkeypatch.setattr(imap_parts, "MAX_BYTES", 2000)
    head = f"From: {JO}\r\nSubject: Flood\r\nContent-Type: multipart/mixed; boundary=x\r\n\r\n--x\r\n{header}\r\n\r\n"
    account.deliver(f"{head}{report_text('Oak')}\r\n--x--\r\n".encode())
    ok("fetch")
    assert filed_names(workspace) == ["Oak"]


def test_a_photograph_of_a_209_stays_on_the_server_and_is_named(account):
    account.deliver(mail("See", subject="FYI", attachments=[("ICS 209 – 1.jpg", "image/jpeg", noise(600_000))]))
    assert "With it came ICS 209 – 1.jpg" in ics209("fetch").err
    assert "only on the mail server" in ok("tray", ok("tray", "--json").json[0]["key"]).out


def test_a_token_is_asked_for_again_if_it_has_just_expired_and_is_never_stored(workspace, account, tmp_path):
    good = account.token(seconds=600)
    Path("stale").write_text(account.token(seconds=-10))
    Path("fresh").write_text(good)
    configure(imap_auth="oauth", password_command="cat stale")
    account.deliver(mail(report_text("Oak Flood")))
    refused = ics209("fetch")
    assert (refused.status, "refused the token" in refused.err) == (3, True)
    configure(password_command="cat stale && cp fresh stale")
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood"]
    assert not any(good.encode() in path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())


def test_a_refused_password_points_to_oauth(account, monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", "wrong")
    assert "set imap_auth to oauth" in ics209("fetch").err


def test_the_settings_can_be_tried_without_fetching(workspace, account):
    def tried():
        return [(trial.works, trial.words) for trial in trials(Workspace(workspace.library.root))]

    account.deliver(mail(report_text("Oak Flood")))
    configure(inbox_folder="nowhere")
    folder, mailbox = tried()
    assert (folder[0], "nowhere: No such file" in folder[1]) == (False, True)
    assert mailbox == (True, "INBOX at 127.0.0.1 can be read, and holds 1 mail.")
    configure(inbox_folder=dropped("oak.txt", "x").parent, imap_folder="Elsewhere")
    folder, mailbox = tried()
    assert (folder[0], mailbox[0], 'folder "Elsewhere"' in mailbox[1]) == (True, False, True)
    assert not (workspace.library.root / "fetched").exists()


def test_another_folder_may_be_named(workspace, account):
    account.deliver(mail(report_text("Oak Flood")), folder='"Informes de situaci&APM-n"')
    configure(imap_folder="Informes de situación")
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood"]


@pytest.mark.parametrize("stalls", [False, True])
def test_a_line_that_keeps_failing_still_brings_everything_in_the_end(workspace, account, relay, monkeypatch, stalls):
    monkeypatch.setattr(imap, "PATIENCE", 1)
    names = ["Ash", "Birch", "Cedar"]
    account.deliver(*[mail(report_text(name) + PADDING) for name in names], days_ago=20)
    relay.limit = len(PADDING) * 3 // 2
    relay.stalls = stalls
    results = [ics209("fetch", "--since", "30d"), ics209("fetch"), ics209("fetch")]
    assert [result.status for result in results] == [3, 3, 0]
    assert ("did not answer" if stalls else "Cannot fetch from") in results[0].err
    assert filed_names(workspace) == names and not any("Already" in result.err for result in results)


def test_a_mail_that_could_not_be_written_is_fetched_again(workspace, account, monkeypatch):
    def full_disk(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    account.deliver(mail(report_text("Oak Flood")))
    with monkeypatch.context() as patch:
        patch.setattr(Incident, "file", full_disk)
        result = ics209("fetch")
    assert (result.status, "No space left" in result.err) == (3, True)
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood"]


def test_a_mail_that_breaks_the_reader_is_kept_and_blocks_no_other(workspace, account, monkeypatch):
    def fragile(workspace, arrivals, **options):
        assert "Poison" not in arrivals[0].text
        return receive_arrivals(workspace, arrivals, **options)

    receive_arrivals = receiver.receive_arrivals
    monkeypatch.setattr(receiver, "receive_arrivals", fragile)
    account.deliver(mail(report_text("Poison")), mail(report_text("Oak Flood")))
    result = ics209("fetch")
    assert (result.status, filed_names(workspace)) == (1, ["Oak Flood"])
    assert b"Poison" in Path(result.err.splitlines()[0].partition("It is in ")[2]).read_bytes()


@pytest.mark.parametrize("item", ["BODY.PEEK[]", "RFC822.SIZE"])
def test_a_mail_that_the_server_withholds_blocks_no_other_and_is_tried_again(workspace, account, monkeypatch, item):
    def fetch(client, uids, names):
        if 1 in uids and item in names:
            raise imap.IMAPClientError("fetch failed: [SERVERBUG] Internal error")
        return real_fetch(client, uids, names)

    real_fetch = imap.IMAPClient.fetch
    account.deliver(mail(report_text("Ash")), mail(report_text("Birch")))
    with monkeypatch.context() as patch:
        patch.setattr(imap.IMAPClient, "fetch", fetch)
        result = ics209("fetch")
    assert (result.status, "Internal error" in result.err, filed_names(workspace)) == (3, True, ["Birch"])
    assert "Birch" not in ok("fetch").err
    assert filed_names(workspace) == ["Ash", "Birch"]


def test_fetches_at_once_file_each_report_once(workspace, account):
    names = [f"Fire {letter}" for letter in "ABCDEF"]
    account.deliver(*[mail(report_text(name)) for name in names])
    rivals = [subprocess.Popen([sys.executable, "-m", "ics209_tui", "fetch"], stdout=subprocess.PIPE) for _ in range(3)]
    paths = [line for rival in rivals for line in rival.communicate()[0].splitlines()]
    assert ([rival.returncode for rival in rivals], len(paths), filed_names(workspace)) == ([0, 0, 0], 6, names)


def test_the_password_may_come_from_a_command_and_is_never_stored(workspace, account, monkeypatch, tmp_path):
    monkeypatch.delenv("ICS209_IMAP_PASSWORD")
    assert "ICS209_IMAP_PASSWORD" in ics209("fetch").err
    monkeypatch.setenv("VAULT", PASSWORD)
    configure(password_command='test "$ICS209_PROTOCOL" = imap && printenv VAULT')
    account.deliver(mail(report_text("Oak Flood")))
    ok("fetch")
    assert filed_names(workspace) == ["Oak Flood"]
    assert not any(b"contrase" in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"imap_security": "none"}, "in the clear"),
        ({"imap_ca_file": "stranger.pem"}, "is not trusted"),
        ({"imap_ca_file": ""}, "is not trusted"),
        ({"imap_ca_file": "~/none.pem"}, "imap_ca_file cannot be read"),
        ({"imap_user": "unknown"}, "refused the log-in: [AUTHENTICATIONFAILED]"),
        ({"imap_user": ""}, "Set imap_user"),
        ({"imap_folder": "Nowhere"}, 'folder "Nowhere": Mailbox doesn\'t exist'),
    ],
)
@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_a_failure_names_its_cause_and_the_other_sources_are_still_read(workspace, account, security, settings, cause):
    trustme.CA().cert_pem.write_to_path("stranger.pem")
    dropped("oak.txt", report_text("Oak Flood"))
    configure(**account.settings(security) | settings, inbox_folder="drop")
    result = ics209("fetch")
    assert (result.status, filed_names(workspace)) == (3, ["Oak Flood"])
    assert cause in result.err


def test_a_wrong_port_says_so(account):
    configure(imap_port=account.server.ports["starttls"])
    assert "Try imap_security starttls" in ics209("fetch").err
    configure(imap_port=free_port())
    assert "Connection refused" in ics209("fetch").err


def test_a_server_with_only_the_old_log_in_gets_no_password_that_it_would_garble(account, monkeypatch):
    monkeypatch.setattr(imap.IMAPClient, "has_capability", lambda *_: False)
    assert "takes only plain ASCII" in ics209("fetch").err
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", 'plain "but" wrong')
    assert "refused the log-in: [AUTHENTICATIONFAILED]" in ics209("fetch").err


def test_a_line_that_drops_during_the_log_in_is_no_wrong_password(account, monkeypatch):
    def authenticate(*_):
        raise imap.IMAPClientAbortError("socket error: EOF")

    monkeypatch.setattr("imaplib.IMAP4.authenticate", authenticate)
    assert "the connection was cut" in ics209("fetch").err


def test_uids_that_start_again_under_the_same_uidvalidity_lose_nothing(workspace, account):
    account.deliver(mail("Lunch?", subject="Lunch"), mail("Dinner?", subject="Dinner"), mail(report_text("Oak Flood")))
    ok("fetch")
    account.delete_first()
    account.delete_first()
    account.deliver(mail(report_text("Pine Fire")))
    account.renumber(keeping_validity=True)
    assert len(ok("fetch").err.splitlines()) == 1
    assert filed_names(workspace) == ["Oak Flood", "Pine Fire"]
