"""Receipts, requests, replies, bounces and reminders, between two posts."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from ics209_tui.desk.sending import acknowledging, status
from ics209_tui.desk.sending.preparing import Order, prepare
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.receipts import receipt_for
from ics209_tui.store import sent_log
from ics209_tui.store.tray import Tray
from tests.support.commands import ics209, ok, submit
from tests.support.fetching import mail, report_text
from tests.support.manglings import ON_THE_WAY
from tests.support.post_office import OURS, PostOffice, desk, fetch, parsed
from tests.support.posts import NAME, Post
from tests.support.samples import FLOOD
from tests.support.transit import MANGLINGS

EOC = "eoc@example.org"
OTHER = "other@example.org"


@pytest.fixture
def office(monkeypatch):
    submit(FLOOD)
    return PostOffice(monkeypatch)


@pytest.fixture
def eoc(office):
    return desk(Path("eoc"), EOC)


def send(*more, to=EOC, report=NAME):
    return ok("send", report, "--via", "email", "--to", to, *more)


def take(data):
    return ics209("receive", "-", stdin=data if isinstance(data, bytes) else data.encode())


def states(report=NAME):
    return {row["address"]: row["state"] for row in ok("sent", report, "--json").json}


def next_report():
    post = Post("data")
    post.draft("next", "77 acres")
    post.submit()


def answering(original, body, sender=EOC, **headers):
    lines = [f"From: {sender}", f"Subject: Re: {original['Subject']}", f"In-Reply-To: {original['Message-ID']}"]
    lines += [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    return "\n".join([*lines, "", body]).encode()


def test_a_report_is_answered_once_and_only_its_recipient_is_confirmed(office, eoc):
    send(to=f"{EOC}, {OTHER}")
    (report,) = office.collect(EOC)
    fetch(eoc, [report, report])
    fetch(eoc, [report])
    (receipt,) = office.collect(OURS)
    headers = parsed(receipt)
    assert (headers["Auto-Submitted"], headers["In-Reply-To"]) == ("auto-replied", parsed(report)["Message-ID"])
    assert b"Mill" not in receipt and b"Flood" not in receipt
    assert (take(receipt).status, take(receipt).status) == (0, 0)
    assert states() == {EOC: "received", OTHER: "sent"}
    assert [entry["event"] for entry in ok("sent", NAME, "--log", "--json").json] == ["sent", "received"]


def test_nothing_is_answered_with_receipts_off(office):
    send()
    fetch(desk(Path("eoc"), EOC, receipts=""), office.collect(EOC))
    assert office.mails == []


def test_a_report_sent_anew_after_an_hour_is_answered_anew(office):
    now = datetime.now(UTC)
    eoc = desk(Path("eoc"), EOC, lambda: now)
    counts = []
    for minutes in (0, 30, 40):
        now += timedelta(minutes=minutes)
        send()
        fetch(eoc, office.collect(EOC))
        counts.append(len(office.collect(OURS)))
    assert counts == [1, 0, 1]


def test_two_posts_never_answer_each_others_answers(office, eoc):
    ours = desk(Path("data"), OURS)
    send()
    fetch(eoc, office.collect(EOC))
    fetch(ours, office.collect(OURS))
    assert (office.mails, states()) == ([], {EOC: "received"})


@pytest.mark.parametrize(
    "header",
    [
        "Auto-Submitted: auto-generated",
        "Precedence: bulk",
        "List-Id: <eoc.example.org>",
        "Return-Path: <>",
        "Return-Path: <MAILER-DAEMON@example.org>",
        "Return-Path: <no-reply@example.org>",
        "X-Auto-Response-Suppress: All",
    ],
)
def test_a_mail_that_wants_no_answer_is_filed_and_gets_none(office, eoc, header):
    send()
    said = fetch(eoc, [f"{header}\r\n".encode() + office.collect(EOC)[0]])
    assert (said[0].startswith("Filed"), office.mails) == (True, [])


def test_a_report_with_its_pdf_is_answered_and_no_other_form_is_asked_for(office, eoc):
    send("--format", "pdf")
    said = " ".join(fetch(eoc, office.collect(EOC)))
    assert ("printed copy" in said, "Ask for" in said, len(office.collect(OURS))) == (True, False, 1)


def test_a_receipt_that_needs_a_password_is_shown_as_waiting(office):
    send()
    eoc = desk(Path("eoc"), EOC, smtp_security="starttls", smtp_user="eoc")
    assert "needs the SMTP password" in fetch(eoc, office.collect(EOC))[-1]
    assert (office.mails, "1 QUEUED: Receipt" in status.Tracker(eoc).alerts()[0]) == ([], True)


def test_a_damaged_report_gets_no_receipt(office, eoc):
    send()
    fetch(eoc, [office.collect(EOC)[0].replace(b"levee", b"levy")])
    assert office.mails == []


def test_the_rate_is_bounded_for_each_address_and_for_all(office, eoc, monkeypatch):
    monkeypatch.setattr(acknowledging, "MOST_TO_ONE_ADDRESS", 2)
    monkeypatch.setattr(acknowledging, "MOST_IN_ALL", 3)
    said = [fetch(eoc, [mail(report_text(f"Fire {n}"), f"{who}@example.org")]) for n, who in enumerate("aaabb")]
    assert ([to[0] for to, _ in office.mails], "limit" in said[2][-1]) == (["a", "a", "b"], True)


def test_a_receipt_waits_for_a_link_that_is_down(office, eoc):
    send()
    office.is_down = True
    fetch(eoc, office.collect(EOC))
    office.is_down = False
    ok("--data-dir", "eoc", "outbox", "--send")
    take(office.collect(OURS)[0])
    assert states() == {EOC: "received"}


def test_a_receipt_from_behind_an_alias_confirms_the_alias(office, eoc):
    send(to="duty@example.org")
    send(to=OTHER)
    fetch(eoc, office.collect("duty@example.org"))
    take(office.collect(OURS)[0])
    assert states() == {"duty@example.org": "received", OTHER: "sent"}


def test_a_pasted_line_confirms_its_own_post_or_says_that_it_cannot_tell(office, eoc):
    send(to=f"{EOC}, {OTHER}")
    fetch(eoc, office.collect(EOC))
    report = eoc.open(NAME).report
    assert "does not say from which" in take(receipt_for(report).line).err
    assert states()[EOC] == states()[OTHER] == "sent"
    take(acknowledging.receipt_line(eoc, report))
    assert (states()[EOC], states()[OTHER]) == ("received", "sent")


def test_a_report_that_was_carried_by_hand_is_confirmed_by_the_receipt_command():
    first, second = Post("data"), Post("second")
    first.submit(FLOOD)
    second.receive(first.ok("render", NAME, "--link", "aprs", "--format", "packed").data)
    line = second.ok("receipt", NAME).out
    assert (line.startswith("209 GOT "), len(line.rstrip()) <= 67, first("receipt", NAME).status) == (True, True, 2)
    assert (first.receive(line).status, states()) == (0, {"": "received"})
    assert second.receive(line).status == 1


def test_a_drafts_receipt_does_not_confirm_the_submitted_report(office, eoc):
    post = Post("data")
    post.draft("next", "77 acres")
    send(report=f"{NAME}@draft")
    fetch(eoc, office.collect(EOC))
    post.submit()
    send()
    take(office.collect(OURS)[0])
    assert states() == {EOC: "sent"}


HARMS = MANGLINGS | ON_THE_WAY | {"lower": str.lower, "cut short": lambda text: text[:23] + "\n" + text[23:]}


def test_a_receipt_survives_what_a_report_survives(office, eoc):
    send()
    fetch(eoc, office.collect(EOC))
    text = parsed(office.collect(OURS)[0]).get_content().replace("\r", "") + "\n" * 12
    assert [
        name for name, harm in HARMS.items() if "receipt" not in (result := take(harm(text))).err or result.status
    ] == []
    damaged = take(text.replace(".1.0", ".2.0"))
    assert (damaged.status, "damaged" in damaged.err) == (1, True)


def test_missing_parts_are_asked_for_and_offered_but_not_sent_unasked(office, eoc):
    send("--link", "meshtastic")
    lines = office.collect(EOC)[0].split(b"\r\n\r\n")[0], *ok("render", NAME, "--link", "meshtastic").data.splitlines()
    fetch(eoc, [mail(b"\n".join(lines[1:3] + lines[5:]).decode(), OURS)])
    (request,) = office.collect(OURS)
    assert (take(request).status, take(request).status, ok("outbox", "--send").status, office.mails) == (0, 0, 0, [])
    (offer,) = ok("outbox", "--json").json
    ok("outbox", "--retry", offer["id"])
    (resent,) = office.collect(EOC)
    assert parsed(resent).get_content().encode().splitlines() == list(lines[3:5])
    assert fetch(eoc, [resent])[0].startswith("Filed")
    take(office.collect(OURS)[0])
    assert states() == {EOC: "received"}


def test_a_missing_base_is_asked_for_and_then_both_are_confirmed(office, eoc):
    next_report()
    send("--since", f"{NAME}@1")
    fetch(eoc, office.collect(EOC))
    take(office.collect(OURS)[0])
    (offer,) = ok("outbox", "--json").json
    assert (offer["state"], offer["report"]) == ("asked for", "1")
    ok("outbox", "--retry", offer["id"])
    fetch(eoc, office.collect(EOC))
    for receipt in office.collect(OURS):
        take(receipt)
    assert states() == states(f"{NAME}@1") == {EOC: "received"}


def test_what_is_asked_for_goes_to_the_recipient_as_withheld_as_before_whoever_asks(office, eoc):
    next_report()
    send("--since", f"{NAME}@1", "--withhold-sensitive")
    fetch(eoc, office.collect(EOC))
    take(office.collect(OURS)[0].replace(EOC.encode(), OTHER.encode()))
    ok("outbox", "--retry", ok("outbox", "--json").json[0]["id"])
    ((to, data),) = office.mails
    assert (to, b"WITHHELD" in data) == (EOC, True)


def test_a_persons_reply_is_kept_beside_the_report_and_is_no_receipt(office):
    send()
    original = parsed(office.collect(EOC)[0])
    quoted = "".join(f"> {line}\n" for line in original.get_content().splitlines())
    reply = answering(original, f"Thanks. \x1b[2JCall me.\n\nOn Thu, Jo wrote:\n{quoted}")
    assert (take(reply).status, take(reply).status) == (0, 0)
    take(answering(original, "I am away.", Auto_Submitted="auto-replied"))
    (row,) = ok("sent", NAME, "--json").json
    assert (row["state"], row["replies"], Tray(Path("data")).waiting()) == ("sent", ["Thanks. [2JCall me."], [])


@pytest.mark.parametrize("is_quoting", [False, True])
def test_a_long_reply_goes_in_the_tray_too(office, is_quoting):
    send()
    original = parsed(office.collect(EOC)[0])
    take(answering(original, "Our own 209 follows. " * 30 + "3 dead.\n\n" + original.get_content() * is_quoting))
    assert len(Tray(Path("data")).waiting()) == 1


def test_a_report_that_comes_as_a_reply_is_filed(office):
    send()
    assert "Filed Pine Fire" in take(answering(parsed(office.collect(EOC)[0]), report_text("Pine Fire"))).err


def bounce(original, *, action="failed", returned="message/rfc822"):
    """As RFC 3464 lays one out."""
    return (
        "From: Mail Delivery System <MAILER-DAEMON@example.org>\nSubject: Undelivered Mail\nMIME-Version: 1.0\n"
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\n\n--b\n\nSorry.\n--b\n'
        "Content-Type: message/delivery-status\n\nReporting-MTA: dns; example.org\n\n"
        f"Final-Recipient: rfc822; {OTHER}\nAction: {action}\nDiagnostic-Code: smtp; 550 5.1.1 No such\n user\n\n"
        f"--b\nContent-Type: {returned}\n\n{original.decode()}\n--b--\n"
    ).encode()


def plain_bounce(original):
    head = "From: MAILER-DAEMON@example.org\nSubject: failure notice\n"
    return f"{head}X-Failed-Recipients: {OTHER}\n\n550 5.1.1 No such user\n\n--- A copy.\n\n".encode() + original


@pytest.mark.parametrize("make", [bounce, lambda data: bounce(data, returned="text/rfc822-headers"), plain_bounce])
def test_a_bounce_marks_its_recipient_failed_and_files_nothing(office, make):
    send(to=f"{EOC}, {OTHER}")
    data = make(office.collect(OTHER)[0])
    result = take(data)
    take(data)
    assert (result.status, "550 5.1.1 No such user" in result.err, "iled" in result.err) == (0, True, False)
    assert states() == {EOC: "sent", OTHER: "failed"}
    assert [(row["state"], row["to"]) for row in ok("outbox", "--json").json] == [("failed", OTHER)]
    ok("confirm", NAME, OTHER)
    assert (states()[OTHER], ok("outbox", "--json").json) == ("received", [])


def test_word_of_a_delay_is_no_failure(office):
    send(to=OTHER)
    take(bounce(office.collect(OTHER)[0], action="delayed"))
    assert states() == {OTHER: "sent"}


def test_confirming_needs_a_name_only_where_there_are_several(office):
    send()
    ok("confirm", NAME)
    send(to=OTHER)
    assert (states(), ics209("confirm", NAME).status) == ({EOC: "received", OTHER: "sent"}, 2)


def test_one_that_stays_unconfirmed_is_pointed_out_after_an_hour(office):
    send()
    workspace = Workspace(Path("data"))
    progress = status.Tracker(workspace).of(workspace.library.index.fresh()[0])
    words = [progress.word(workspace.now() + timedelta(hours=hours)) for hours in (0.9, 1.1)]
    assert words == ["sent", "UNCONFIRMED"]


def test_a_log_from_an_earlier_release_tells_how_its_reports_stand(office):
    incident = Workspace(Path("data")).library.named(NAME)
    old = [('"Doe, Jo" <a@example.org>, b@example.org', "Sent to both."), ("N0BBB", "Failed: no."), ("", "Copied")]
    sent_log.write(incident, [sent_log.Sent(report="1", to=to, result=result) for to, result in old])
    assert states() == {"a@example.org": "sent", "b@example.org": "sent", "n0bbb": "failed"}


@pytest.mark.parametrize(("how", "has_changes"), [("receipt", True), ("phone", False), ("nothing", False)])
def test_a_slow_link_sends_changes_only_after_a_receipt(office, eoc, how, has_changes):
    send()
    fetch(eoc, office.collect(EOC))
    if how == "receipt":
        take(office.collect(OURS)[0])
    elif how == "phone":
        ok("confirm", NAME)
    next_report()
    ours = Workspace(Path("data"))

    def body(via="winlink", to=EOC, **more):
        return prepare(ours, ours.open(NAME), Order(via, to, **more)).parcel.data

    assert (b"SINCE 1.0" in body()) is has_changes
    assert all(b"SINCE" not in data for data in (body("email"), body(to=f"{EOC}, {OTHER}"), body(is_whole=True)))
    assert fetch(eoc, [body()])[0].startswith("Filed Mill Creek Flood, report 2")


def test_a_reminder_goes_to_the_last_sender_is_logged_and_its_reply_is_not_passed_over(office, eoc):
    send()
    fetch(desk(Path("eoc"), EOC, receipts=""), office.collect(EOC))
    post = Post("eoc")
    assert (OURS in post.ok("remind", NAME, "--dry-run").out, office.mails) == (True, [])
    post.ok("remind", NAME, "The governor is asking.")
    reminder = parsed(office.collect(OURS)[0])
    assert all(words in reminder.get_content() for words in ("Mill Creek Flood", "report 1", "governor"))
    post.receive(answering(reminder, "Now 3 dead.", sender=OURS))
    assert [entry["event"] for entry in post.ok("sent", NAME, "--log", "--json").json] == ["sent", "reply"]
    assert len(Tray(Path("eoc")).waiting()) == 1
    assert ics209("remind", NAME).status == 2


def quoting(original, words, mark="Re:", quote="> "):
    """As a mail program that names no earlier mail writes it."""
    quoted = "".join(f"{quote}{line}\n" for line in original.get_content().splitlines())
    opening = "On Wednesday, the post wrote:" if quote else "-----Original Message-----"
    return f"From: {OTHER}\nSubject: {mark} {original['Subject']}\n\n{words}\n\n{opening}\n{quoted}".encode()


def in_tray(workspace):
    return [item.sender for item in Tray(workspace.library.root).waiting()]


@pytest.mark.parametrize("mark", ["Re:", "FW:", "[EXTERNAL] RE:"])
@pytest.mark.parametrize("quote", ["> ", ""])
def test_words_over_a_quoted_report_wait_in_the_tray_and_earn_no_receipt(office, eoc, mark, quote):
    send()
    (report,) = office.collect(EOC)
    fetch(eoc, [report, quoting(parsed(report), "The bridge has gone too.", mark, quote)])
    assert (in_tray(eoc), office.collect(OTHER)) == ([OTHER], [])


@pytest.mark.parametrize(
    ("is_filed", "words", "waiting"), [(True, "", []), (False, "FYI", []), (False, "Two more have died.", [OTHER])]
)
def test_a_forward_waits_only_if_it_adds_something(office, eoc, is_filed, words, waiting):
    send()
    (report,) = office.collect(EOC)
    fetch(eoc, [report] * is_filed + [quoting(parsed(report), words, "Fwd:")])
    assert (in_tray(eoc), len(office.collect(OTHER))) == (waiting, 1)


def test_words_over_a_quoted_receipt_wait_in_the_tray(office, eoc):
    send()
    fetch(eoc, office.collect(EOC))
    (receipt,) = office.collect(OURS)
    fetch(eoc, [quoting(parsed(receipt), "Three are missing now.")])
    assert in_tray(eoc) == [OTHER]


def test_a_delivery_is_timed_by_the_posts_own_clock(office):
    ok("settings", "zone", "Pacific/Honolulu")
    send()
    assert " HST: Sent to" in ok("sent", NAME).out
