"""Fuzzing of what delivery reads: `python -m tests.fuzz_sending CORPUS -max_total_time=600`.

It needs atheris. The first byte of an input picks the reader, unless ICS209_READER names one, such as as_mail.
"""

import email
import os
import sys
import tempfile
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ics209_tui"]):
    from ics209_tui import Ics209Error
    from ics209_tui.desk.sending import acknowledging, entries, items, status
    from ics209_tui.links import origins, receipts
    from ics209_tui.store import recipients, sent_log
    from ics209_tui.store.incidents.incident import Incident

TOKEN = "0123456789ABCDEF"
FOLDER = tempfile.TemporaryDirectory()
ROOT = Path(FOLDER.name)
NOW = datetime(2026, 4, 2, tzinfo=UTC)


def as_lines(data):
    """Whatever is read is written back as a line that reads the same."""
    for answer in receipts.find_answers(data.decode(errors="replace")):
        if not isinstance(answer, receipts.PartsRequest):
            assert receipts.find_answers(answer.line) == [answer]


def as_mail(data):
    with suppress(RecursionError):
        mail = email.message_from_bytes(data)
        for address in ("jo@example.org", "mailer-daemon@example.org"):
            origin = origins.origin_of(mail, way="email", address=address, subject="Undelivered")
            assert origin.words.isprintable() and origin.message_id.isprintable()
            assert not (origin.is_automatic and origin.return_address)
            assert origin.bounce is None or origin.bounce.cause.isprintable()
            assert all(items.incident_of(token).isascii() for token in origin.tokens)


def as_recipients(data):
    (ROOT / recipients.RECIPIENTS).write_bytes(data)
    before = recipients.read(ROOT)
    status.deliveries([], usual=before)
    new = recipients.Recipient("\0", "email", "a@example.org")
    recipients.change(ROOT, "\0", new)
    assert new in recipients.read(ROOT)


def as_log(data):
    (ROOT / sent_log.LOG).write_bytes(data)
    with suppress(Ics209Error):
        sent_log.entries_with(Incident(ROOT), "report", "1")
    found = sent_log.entries(Incident(ROOT))
    status.Progress("1", status.deliveries(found)).lines(NOW)
    for entry in found:
        assert entry.heading
        str(entries.read_recipe(entry)[0])


def as_item(data):
    outbox = items.Outbox(ROOT)
    outbox.make()
    (outbox.folder / f"{TOKEN}.json").write_bytes(data)
    (item,) = outbox.items()
    assert item.description


def as_ledger(data):
    (ROOT / "answered.json").write_bytes(data)
    ledger = acknowledging._Ledger(ROOT, NOW.timestamp())
    ledger.has_answered("a", acknowledging.Owed(origins.Origin(), "209 GOT"))
    ledger.is_at_limit("a")


ENTRY = sent_log.Sent(
    "2026-04-02 10:00:00 UTC",
    report="1",
    event="sent",
    addresses=("a",),
    token=TOKEN,
    recipe='{"format": "text", "since": "1.0"}',
)
SEEDS = {
    as_lines: "\n> ".join(
        [
            receipts.Receipt("ABCDEFGH.2.0", "7K3M", ("AAAA",)).line,
            receipts.WholeRequest("ABCDEFGH.1.0").line,
            "209 RESEND 4QX1 3,7-9",
        ]
    ).encode(),
    as_mail: b"Return-Path: <a@b>\nMessage-ID: <1@b>\nIn-Reply-To: <ics209.0123456789ABCDEF@b>\nAuto-Submitted: no\n"
    b'Content-Type: multipart/report; boundary="b"\n\n--b\nContent-Transfer-Encoding: base64\n\nNTUwIE5v\n--b\n'
    b"Content-Type: text/html\n\n<p>On a day, Jo wrote:\n--b\nContent-Type: message/delivery-status\n\nA: b\n\n"
    b"Final-Recipient: rfc822; a@b\nAction: failed\nDiagnostic-Code: smtp; 550\n\n--b\n"
    b"Content-Type: message/rfc822\n\nA: b\n\n> c\n--b--",
    as_recipients: b'# c\n[[recipient]]\nname = "A"\nvia = "email"\nto = "a@example.org"\nsensitive = true\n',
    as_log: sent_log._text_of(ENTRY).encode() + b'[[sent]]\nto = "Jo <a@b>, c"\nresult = "Sent to"\n',
    as_item: items._item_data(items.Item(ENTRY, checksum="a")),
    as_ledger: b'[["A", "B", "C", 1775088000.0]]',
}
READERS = [reader for reader in SEEDS if os.environ.get("ICS209_READER", reader.__name__) == reader.__name__]


def read(data):
    with suppress(Ics209Error):
        READERS[sum(data[:1]) % len(READERS)](data[1:])


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for number, reader in enumerate(READERS):
        Path(sys.argv[1], f"seed-{reader.__name__}").write_bytes(bytes([number]) + SEEDS[reader])
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
