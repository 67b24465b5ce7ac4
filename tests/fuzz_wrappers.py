"""Fuzzing of wrapped mail and kept notes: `python -m tests.fuzz_wrappers READER CORPUS -max_total_time=60`.

It needs atheris. READER is a key of `READERS`. Only Ics209Error may come out of any of them.
"""

import json
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ics209_tui", "olefile", "asn1crypto.core", "asn1crypto.parser"]):
    import olefile  # noqa: F401
    from asn1crypto import cms  # noqa: F401

    from ics209_tui import Ics209Error
    from ics209_tui.desk.receiving import tray_items
    from ics209_tui.desk.workspace import Workspace
    from ics209_tui.links import outlook, wrappers
    from ics209_tui.links.containers import arrivals
    from ics209_tui.links.imap_parts import as_one_mail, parts_of
    from ics209_tui.store.originals import Originals
    from ics209_tui.store.tray import Tray, TrayItem
    from tests.links.test_containers import uuencoded, zipped
    from tests.support.fetching import TYPED, mail
    from tests.support.signed_mail import signed
from tests.support.wrapped_mail import docx, msg, msg_tree, outpost, winmail


def as_arrival(data):
    for arrival in arrivals(data, name="x"):
        assert arrival.mentions_a_209 in (True, False)
        assert all(line.isprintable() for line in (arrival.sender, arrival.subject, *arrival.names))
        arrival.words.encode(errors="replace")


def as_text(data):
    wrappers.words_of_document(data)
    as_arrival(data)


def as_file_name(data):
    """The name in a server's description of a mail adds no header to the mail that is made of its parts."""
    (part,) = parts_of((b"a", b"b", None, None, None, b"7bit", 1, None, (b"attachment", tuple(data.split(b"\n")))))
    assert as_one_mail(b"From: a", [(part, b"")]).count(b"\n") == 10


def as_note(data):
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name in ("tray/AAAAAAAA.json", "originals/0123456789abcdef.json", "originals/0123456789abcdef.eml"):
            (root / name).parent.mkdir(exist_ok=True)
            (root / name).write_bytes(data)
        assert len(Originals(root).all()) == 1
        (item,) = Tray(root).waiting()
        tray_items.heading_of(Workspace(root), item)
        tray_items.words_of(Workspace(root), item)


NOTES = [
    TrayItem("AAAAAAAA", 1.0, "Typed.", suffix=".eml")._asdict(),
    ["Damaged.", "ICS209/T1", "jo@example.org"],
    {"came": 1.0, "sender": "", "title": "", "is_whole": True, "reports": ["2"]},
]
READERS = {
    "winmail": (
        lambda data: as_arrival(outlook.WINMAIL + data[4:]),
        [winmail({"a.txt": b"ICS209/T1"}, html="<p>209"), winmail({"b": winmail({"a": b"x"})}, as_objects=True)],
    ),
    "msg": (lambda data: as_arrival(outlook.COMPOUND_FILE + data[8:]), [msg(TYPED, {"a": b"x", "b": msg_tree("y")})]),
    "smime": (as_arrival, [signed(mail(TYPED))]),
    "text": (
        as_text,
        [
            mail(outpost(TYPED, in_lines=True) + uuencoded(b"ICS 209")),
            docx(TYPED),
            zipped({"a.eml": mail(TYPED), "b.txt": TYPED}),
            b"<Winlink_Express_message_export><mime>From: a\nSubject: =?utf-8?q?209?=\n\n&lt;&#50;</mime>",
            b"<w:p><w:delText>9</w:delText><w:tab/>&amp;</w:p>",
        ],
    ),
    "names": (as_file_name, [b"filename*0*\nutf-8''ICS%202\nfilename*1\n09", b"filename\n=?utf-8?B?SUNT?="]),
    "notes": (as_note, [json.dumps(note).encode() for note in NOTES]),
}

if __name__ == "__main__":
    reader, seeds = READERS[sys.argv.pop(1)]
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for number, seed in enumerate(seeds):
        Path(sys.argv[1], f"seed-{number}").write_bytes(seed)

    def read(data):
        with suppress(Ics209Error):
            reader(data)

    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
