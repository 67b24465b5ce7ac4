import base64
import binascii
import html
import io
import lzma
import mailbox
import zipfile
from email.message import EmailMessage
from pathlib import Path

import pytest

from ics209_tui.errors import Ics209Error
from ics209_tui.links.containers import Attachment, arrivals
from ics209_tui.reports.wire.incoming import Message, find_messages
from tests.support.manglings import as_html, with_addresses
from tests.support.samples import changed
from tests.support.signed_mail import enveloped, signed
from tests.support.transit import sent
from tests.support.wrapped_mail import compound_file, docx, msg, msg_tree, outpost, winmail

PDF = b"%PDF-1.7\n\xff\x00\r\nbinary"


def text_of(name):
    return sent(changed(with_addresses(), {"incident.name": name, "summary.events": "From the ridge = 3 mi"}))


def mail(body, sender="Jo Doe <Jo@example.org>", **options):
    message = EmailMessage()
    message["From"] = sender
    message["Subject"] = "ICS 209: see below"
    message.set_content(body, **options)
    return message


def with_file(data, name="report.txt", kind="application/octet-stream", **options):
    message = mail("ICS 209: attached.")
    maintype, subtype = kind.split("/")
    message.add_attachment(data, maintype=maintype, subtype=subtype, filename=name, **options)
    return message


def with_html(plain, markup):
    message = mail(plain)
    message.add_alternative(markup, subtype="html", cte="quoted-printable")
    return message


def forwarded(inner):
    message = mail("Passing this on.")
    message.add_attachment(inner)
    return message


def attached_in_base_64(inner):
    return (
        b'From: jo@example.org\nContent-Type: multipart/mixed; boundary="x"\n\n--x\nContent-Type: message/rfc822\n'
        b"Content-Transfer-Encoding: base64\n\n" + base64.encodebytes(bytes(inner)) + b"\n--x--\n"
    )


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def flwrapped(data, size=None):
    alone = lzma.compress(data, lzma.FORMAT_ALONE)
    packed = b"\x01LZMA" + (size or len(data)).to_bytes(4) + alone[:5] + alone[13:]
    return b"[WRAP:beg][WRAP:lf][WRAP:fn a.txt][b64:start]" + base64.encodebytes(packed) + b"[b64:end][WRAP:end]"


def b2f(body, files, sender="SMTP:jo@example.org"):
    headers = [f"Mid: ABC\r\nBody: {len(body)}\r\n", *(f"File: {len(data)} {name}\r\n" for name, data in files.items())]
    return f"{''.join(headers)}From: {sender}\r\n\r\n".encode() + b"".join(
        one + b"\r\n" for one in (body, *files.values())
    )


def uuencoded(data):
    lines = (binascii.b2a_uu(data[start : start + 45]).decode() for start in range(0, len(data), 45))
    return f"begin 644 report.txt\n{''.join(lines)}`\nend\n"


def reports_in(data):
    """Each report's name, with the address that it came from."""
    found = [(item, arrival.address) for arrival in arrivals(data) for item in find_messages(arrival.text)]
    assert all(isinstance(item, Message) for item, _ in found), found
    return list(dict.fromkeys((item.report().title, address) for item, address in found))


OTHER = "other@example.org"
WAYS = {
    "plain": lambda text: mail(text, cte="7bit"),
    "base64": lambda text: mail(text, cte="base64"),
    "quoted-printable": lambda text: mail(text, cte="quoted-printable"),
    "UTF-16": lambda text: mail(text, charset="utf-16-le", cte="base64"),
    "no MIME": lambda text: f"From: jo@example.org\nSubject: 209\n\n{text}".encode(),
    "HTML only": lambda text: mail(as_html(text), subtype="html"),
    "a cover note over HTML": lambda text: with_html("ICS 209: see the other part. Ref 209/4.", as_html(text)),
    "spoiled text over HTML": lambda text: with_html(text.replace("ridge", "[image]"), as_html(text)),
    "a file": lambda text: with_file(text.encode()),
    "a file saved by Notepad": lambda text: with_file(text.encode("utf-16")),
    "an HTML file": lambda text: with_file(as_html(text).encode(), "report.htm"),
    "a forward": lambda text: forwarded(mail(text, OTHER, cte="base64")),
    "a mail in base64": lambda text: attached_in_base_64(mail(text, OTHER, cte="quoted-printable")),
    "a mail as octet-stream": lambda text: with_file(bytes(mail(text, OTHER, cte="base64")), "fwd.eml"),
    "a zip": lambda text: with_file(zipped({"a.eml": bytes(mail(text, OTHER, cte="base64"))}), "a.zip"),
    "flwrap": lambda text: with_file(flwrapped(text.encode())),
    "a footer after base64": lambda text: bytes(mail(text, cte="base64")) + b"\n-- \nTo leave this list, write.\n",
    "quoted headers": lambda text: mail(f"From: {OTHER}\nSent: Monday\nSubject: 209\n\n{text}", cte="quoted-printable"),
    "a forward in line": lambda text: mail(f"--- Forwarded message -----\nFrom: {OTHER}\nTo: x\n\n{text}", cte="7bit"),
    "flowed": lambda text: (
        "From: jo@example.org\nMIME-Version: 1.0\nContent-Type: text/plain; format=flowed; delsp=yes\n\n"
        + text.replace("Creek", "Cr \neek")
    ).encode(),
    "winmail.dat": lambda text: with_file(winmail({"a.txt": text.encode()}), "winmail.dat", "application/ms-tnef"),
    "the body of a winmail.dat": lambda text: with_file(winmail({}, html=as_html(text))),
    "a mail in a winmail.dat": lambda text: with_file(winmail({"Fwd": winmail({"a": text.encode()})}, as_objects=True)),
    "an attached .msg": lambda text: with_file(msg(text), "fwd.msg"),
    "Outpost": lambda text: mail(outpost(text), cte="7bit"),
    "Outpost in lines": lambda text: mail(f"!URG!{outpost(text, in_lines=True)}73 de Jo, N0CALL", cte="7bit"),
    "uuencoded": lambda text: mail(uuencoded(text.encode()), cte="7bit"),
    "a Word document": lambda text: with_file(docx(text), "a.docx"),
    "Winlink": lambda text: b2f(text.replace("\n", "\r\n").encode(), {}),
    "a file by Winlink": lambda text: b2f(b"Attached.", {"a.pdf": PDF, "a.zip": zipped({"a.txt": text})}),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_report_is_found_with_its_sender(way):
    assert reports_in(bytes(WAYS[way](text_of("Oak")))) == [("Oak", "jo@example.org")]


@pytest.mark.parametrize(
    "make",
    [
        msg,
        lambda text: msg("Attached.", {"a.txt": text.encode()}),
        lambda text: msg("Passing this on.", {"Fwd": msg_tree("See", {"a.txt": text.encode()})}),
        lambda text: bytes(with_file(signed(bytes(mail(text, OTHER))), "smime.p7m", "application/pkcs7-mime")),
        lambda text: zipped({"a.eml": bytes(mail(text))}),
        lambda text: b"<Winlink_Express_message_export><mime>%s</mime>" % html.escape(str(mail(text))).encode(),
    ],
    ids=[".msg", "a file in a .msg", "a mail in a .msg", "signed", "a mail in a zip", "Winlink Express"],
)
def test_a_saved_or_signed_mail_gives_its_report_and_sender(make):
    assert reports_in(make(text_of("Oak"))) == [("Oak", "jo@example.org")]


@pytest.mark.parametrize("order", [1, -1])
def test_every_mail_of_those_run_together_is_read(order):
    mails = [bytes(make(text_of(name))) for name, make in WAYS.items()][::order]
    assert [name for name, _ in reports_in(b"".join(mails))] == list(WAYS)[::order]


@pytest.mark.parametrize(
    "saved",
    [
        lambda data: data,
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\n>From ", b"\nFrom "),
    ],
    ids=["as written", "CRLF", "UTF-16", "not escaped"],
)
def test_every_mail_of_an_mbox_is_read_with_its_own_sender(saved):
    box = mailbox.mbox("box")
    encodings = ("base64", "quoted-printable", "7bit")
    for encoding in encodings:
        box.add(mail(text_of(encoding).replace(" From the", "\nFrom the"), f"{encoding}@example.org", cte=encoding))
    box.add(with_file(text_of("file").encode()))
    box.close()
    expected = [(name, f"{name}@example.org") for name in encodings] + [("file", "jo@example.org")]
    assert reports_in(saved(Path("box").read_bytes())) == expected


def test_plain_reports_among_mails_are_read():
    mails = [bytes(WAYS[way](text_of(way))) for way in ("base64", "a file")]
    data = text_of("A").encode() + mails[0] + text_of("B").encode() + mails[1] + text_of("C").encode()
    assert [name for name, _ in reports_in(data)] == ["A", "base64", "B", "a file", "C"]


def test_the_body_of_one_mail_cannot_name_another_sender():
    data = bytes(mail("See below.\n\n" + mail(text_of("Oak"), OTHER).as_string(), cte="7bit"))
    (arrival,) = arrivals(data, is_one_mail=True)
    assert (arrival.address, "Oak" in arrival.text) == ("jo@example.org", True)


@pytest.mark.parametrize(
    ("header", "sender", "address"),
    [
        ("=?utf-8?q?Jos=C3=A9?= <J@Example.org>", "José <J@Example.org>", "j@example.org"),
        ('"Doe, Jo"\n <jo@example.org>', '"Doe, Jo" <jo@example.org>', "jo@example.org"),
        ('"chief@example.org" <x@example.net>', '"chief@example.org" <x@example.net>', "x@example.net"),
        ("=?utf-8?q?=1B[2J?= <x@example.net>", '"?[2J" <x@example.net>', "x@example.net"),
        ("N0AAA", "N0AAA", "n0aaa"),
        ("<", "<", "<"),
    ],
)
def test_a_sender_is_one_printable_line(header, sender, address):
    (arrival,) = arrivals(f"From: {header}\nSubject: x\n\nHello".encode())
    assert (arrival.sender, arrival.address) == (sender, address)


@pytest.mark.parametrize(
    "data",
    [
        bytes(with_file(PDF, "a.pdf", "application/pdf")),
        bytes(forwarded(with_file(PDF, "a.pdf"))),
        zipped({"a.pdf": PDF}),
        b2f(b"Attached.", {"a.pdf": PDF}),
        bytes(with_file(winmail({"a.pdf": PDF}))),
        msg("Attached.", {"a.pdf": PDF}),
    ],
    ids=["mail", "forward", "zip", "Winlink", "winmail.dat", ".msg"],
)
def test_a_pdf_is_handed_on_whole(data):
    assert [arrival.attachments for arrival in arrivals(data)] == [(Attachment("a.pdf", PDF),)]


def test_a_bare_pdf_is_an_attachment():
    assert arrivals(PDF)[0].attachments == (Attachment("", PDF),)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (flwrapped(text_of("Oak").encode())[:300], "compressed flwrap file is damaged"),
        (flwrapped(b"x", size=3_000_000), "over 2 MB"),
        (b"[WRAP:beg][b256:start]\n12\nxx\n[b256:end]", "compressed in base 256"),
        (zipped({"a": bytes(21_000_000)}), "over 20 MB"),
        (zipped({"a": "text"})[:40], "zip file is damaged"),
        (zipped(dict.fromkeys(map(str, range(3001)), "")), "over 3,000 files, which is the limit"),
        (winmail({"a.pdf": PDF})[:-9], "winmail.dat is damaged"),
        (msg("Hello")[:5000], "Outlook or Office file is damaged"),
        (enveloped(b"Hello"), "It is encrypted"),
        (signed(b"Hello")[:50], "signed content"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_opened_is_named(data, cause):
    (arrival,) = arrivals(data)
    assert cause in " ".join(arrival.problems)


def test_an_old_word_document_is_no_mail():
    (arrival,) = arrivals(compound_file({"WordDocument": b"Hello"}), name="ICS209.doc")
    assert (arrival.is_mail, arrival.problems, arrival.words, arrival.suffix) == (False, (), "", ".doc")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (bytes(with_html("3 dead", "<p>3 dead</p>")), "3 dead"),
        (bytes(with_html("See the HTML.", "<p>3 dead</p>")), "See the HTML.\n\n3 dead"),
        (bytes(with_file(docx("3 dead\nR&D"))), "ICS 209: attached.\n\n3 dead\nR&D"),
        (bytes(with_file(bytes(range(256)))), "ICS 209: attached."),
        (bytes(mail(outpost("3 dead"))), "3 dead"),
        (b"To: EOC\nFatalities: 3\n\nSend boats.", "To: EOC\nFatalities: 3\n\nSend boats."),
    ],
)
def test_the_words_are_all_that_a_person_could_read_and_each_once(data, words):
    assert arrivals(data)[0].words == words


def test_mails_nested_without_end_are_given_up():
    data = b"Content-Type: message/rfc822\n\n" * 3000 + text_of("Oak").encode()
    assert [name for name, _ in reports_in(data)] == ["Oak"]


def test_too_many_mails_are_refused():
    with pytest.raises(Ics209Error, match="over 10,000 mails"):
        arrivals(b"From: a\nTo: b\n\n" * 10_001)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param(b"From: a@b.c\n" + b"X-A: b\n" * 20_000 + b"\n" + b"To: a\n\n" * 20_000, b"", id="headers"),
        pytest.param(b"From: a@b.c\nContent-Type: text/plain; charset=punycode\n\n", b"-" + b"a" * 10**6, id="codec"),
    ],
)
def test_a_message_is_found_in_a_mail_that_is_built_to_be_slow(before, after):
    text = "\n".join(arrival.text for arrival in arrivals(before + text_of("Oak Flood").encode() + after))
    assert [type(found) for found in find_messages(text)] == [Message]


def test_an_endless_line_that_starts_like_an_mbox_is_plain_text():
    assert [arrival.text for arrival in arrivals(b"From a " + b"1:1 " * 400_000)] == [""]
