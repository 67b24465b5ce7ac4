"""Fuzzing of what sending and fetching read: `python -m tests.fuzz_fetching CORPUS -max_total_time=600`.

It needs atheris. The first byte of an input picks the reader. The messages themselves are left to fuzz_readers.py.
"""

import email
import email.policy
import sys
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import atheris

with atheris.instrument_imports(include=["ics209_tui", "imapclient"]):
    from imapclient.response_parser import parse_fetch_response

    from ics209_tui import Ics209Error
    from ics209_tui.commands.fetch import read_since
    from ics209_tui.desk.receiving.fetching.intake import is_allowed
    from ics209_tui.desk.receiving.fetching.ledger import Ledger
    from ics209_tui.desk.receiving.fetching.mailbox import _Mail
    from ics209_tui.links import imap, winlink
    from ics209_tui.links.servers import Server
    from ics209_tui.reports.mail_message import addressees, build
    from ics209_tui.store.settings import SETTINGS


def text_of(data):
    return data.decode(errors="surrogateescape")


def as_addresses(data):
    """The header names those whom the envelope does, and adds no other header."""
    typed = text_of(data)
    with suppress(Ics209Error):
        winlink.addresses(typed)
    expected = [one.address for one in addressees(typed)]
    message = email.message_from_bytes(build("S", "B", typed, typed).as_bytes(), policy=email.policy.default)
    assert [one.addr_spec for one in message["To"].addresses] == expected
    assert len(message.keys()) == 8


def as_setting(data):
    for setting in SETTINGS:
        if setting.key == "fetch_from" and (senders := setting.kind.read(text_of(data)).value):
            is_allowed(text_of(data), senders)
    read_since(text_of(data), date(2026, 4, 2))


def as_headers(data):
    assert _Mail(imap.Heading(1, 1, data), None, None).description().isprintable()


def as_servers_answer(data):
    client = SimpleNamespace(fetch=lambda *_: parse_fetch_response([data]))
    folder = imap.Folder(client, Server("imap", "host", 1, "tls"), {b"UIDNEXT": 2})
    with suppress(Ics209Error):
        list(folder.headings([1]))
    folder.download(imap.Heading(1, 3_000_000, b"From: jo@example.org\r\n\r\n"))


def as_ledger(data):
    with tempfile.TemporaryDirectory() as root:
        path = Ledger(Path(root), "source").place_path
        path.parent.mkdir()
        path.write_bytes(data)
        if place := Ledger(Path(root), "source").place:
            place.widened(date.min, "")


SEEDS = {
    as_addresses: '"Doe, Jo \\"J\\"" <a@example.org>; José Q. <b@cañón.example> c@example.org (Al)'.encode(),
    as_setting: b'"Doe, Jo" <jo@example.org>, @county.example N0AAA',
    as_headers: b'From: "Doe, Jo" <jo@example.org>\r\nSubject: =?utf-8?q?ICS_209?=\r\nMessage-ID: <1@x>\r\n\r\n',
    as_servers_answer: b'1 (UID 1 RFC822.SIZE 9 BODY[1] "text" BODY[2.1] "AA" BODYSTRUCTURE (("text" "plain" ("charset"'
    b' "utf-8") NIL NIL "7bit" 4 1)("message" "rfc822" NIL NIL NIL "7bit" 9 NIL ("application" "pdf" NIL NIL NIL'
    b' "base64" 2 NIL ("attachment" ("filename" "209.pdf"))) 1) "mixed"))',
    as_ledger: b'{"earliest": "2026-04-02", "senders": "", "validity": 1, "next_uid": 2, "passed_over": ["a"]}',
}
READERS = list(SEEDS)


def read(data):
    with suppress(Ics209Error):
        READERS[sum(data[:1]) % len(READERS)](data[1:])


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for number, seed in enumerate(SEEDS.values()):
        Path(sys.argv[1], f"seed-{number}").write_bytes(bytes([number]) + seed)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
