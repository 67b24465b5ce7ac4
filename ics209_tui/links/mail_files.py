"""Telling apart the mails in a file, and reading one: an mbox, .eml files run together, Pat's .b2f, Winlink's XML."""

from __future__ import annotations

import base64
import bisect
import codecs
import email
import email.policy
import html
import itertools
import quopri
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, suppress
from email.message import Message
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..store.files import decode
from ..values.kinds import squeeze

_FIRST_HEADERS = (
    rb"From|To|Cc|Date|Subject|Sender|Reply-To|Received|Return-Path|Delivered-To|Message-ID|Mid|MIME-Version"
    rb"|Content-[\w-]+|X-[\w-]+|ARC-[\w-]+|DKIM-Signature|Authentication-Results"
)
_HEADERS = re.compile(rb"^(?:" + _FIRST_HEADERS + rb"):.*+\n(?:(?:[A-Za-z][\w.-]*+:|[ \t]++[^\s]).*+\n)*+", re.I | re.M)
_POSTMARK = re.compile(rb"From \S++ (?=.*[0-9]:[0-9]).*+\n")
_LIKELY_HEADER = re.compile(rb"\n(?:" + _FIRST_HEADERS + rb"):", re.I)  # far quicker to search for
_IN_TRANSIT = re.compile(rb"^(?:Received|Return-Path|Message-ID|MIME-Version|Mid):", re.I | re.M)
_MIME = re.compile(rb"^Content-(?:Type|Transfer-Encoding):", re.I | re.M)
_BOUNDARY = re.compile(rb'boundary=(?:"([^"\n]{1,200})"|([^\s;]{1,200}))', re.I)
_QUOTES_A_MAIL = re.compile(rb"(?:-----|_____|forwarded message:?|wrote:)\s*\Z", re.I)
_HEADER_LINES = re.compile(rb"(?:(?:[A-Za-z][\w.-]*+:|[ \t]).*+\n)*+")
_FROM_A_SERVER = rb"(?:X-Failed-Recipients:|From:.*(?:mailer-daemon|postmaster))"
_INTRODUCES_A_COPY = re.compile(rb"\b(?:copy|original message|headers?)\b.*\s*\Z", re.I)
_BASE_64_LINES = re.compile(r"(?:[ \t]*+[A-Za-z0-9+/=]*+[ \t]*+\r?(?:\n|\Z))*+")
_NO_CHARSETS = ("punycode", "idna")  # Python has these codecs too, which take minutes over a long text
_CLOSING_LINE = re.compile(rb"--(?<![^\n]--)(.{1,200})--[ \t]*\r?$", re.M)  # ^ would make the search far slower
_EXPRESS_EXPORT = re.compile(rb"(?:\xef\xbb\xbf)?\s*+(?:<\?xml[^>]{0,100}>\s*+)?<Winlink_Express_message_export")
_EXPORTED_MAIL = re.compile(rb"<mime>([^<]*+)")
_USUAL_HEADER = re.compile(rb"^(?:From|Subject):.*+\n(?:[ \t].*+\n)*+", re.I | re.M)
_AUTOMATIC_SUBJECT = re.compile(
    r"\W*(?:auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office(?: auto-?reply| re)?\W*?(?:[:-]|$))", re.I
)
_MAX_SENDER_LENGTH = 200
_MAX_SUBJECT_LENGTH = 1000
MAX_MAILS = 10_000


class Piece(NamedTuple):
    """A mail's body, or one of its attachments."""

    data: bytes
    name: str = ""
    is_html: bool = False
    is_broken: bool = False  # its structure could not be read, so it is only searched as text
    is_subject: bool = False  # where an SMS gateway may put a part


class Mail(NamedTuple):
    sender: str
    address: str
    subject: str
    pieces: list[Piece]
    is_automatic: bool = False  # a program wrote it in answer to another mail
    suffix: str = ".eml"  # of a file that holds it
    typed_lines: str = ""  # what only looks like headers, at the top of something that a person typed


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def decoded_header(raw: str) -> str:
    """On one printable line, without its encoded words (RFC 2047)."""
    text = decode(raw[:_MAX_SUBJECT_LENGTH].encode(errors="surrogateescape"))
    if "=?" in text:
        with suppress(Exception):  # the parser fails in many ways on a broken header, which is then shown as it came
            text = str(email.policy.default.header_factory("subject", squeeze(text)))
    return printable(squeeze(text))


def _raw_header(message: Message, wanted: str) -> str:
    return next((value for name, value in message.raw_items() if name.lower() == wanted), "")


def _has(header: bytes, headers: bytes) -> bool:
    return bool(re.search(rb"^" + header, headers, re.I | re.M))


def _mails_in_mbox(data: bytes) -> list[bytes]:
    import mailbox
    import tempfile

    try:
        with tempfile.TemporaryDirectory() as folder:  # the library reads only files
            path = Path(folder, "mbox")
            path.write_bytes(data)
            with closing(mailbox.mbox(path, create=False)) as box:
                entries = [box.get_bytes(key, from_=True) for key in box.iterkeys()]
    except OSError:
        return [data]
    mails: list[list[bytes]] = []
    for entry in entries:
        if postmark := _POSTMARK.match(entry):
            mails.append([entry[postmark.end() :]])
        else:  # a line of the body, which the program that wrote the file should have escaped
            mails[-1].append(entry)
    return [b"".join(lines) for lines in mails]


def _starts_a_mail(headers: re.Match[bytes], *, is_in_quoted_printable: bool) -> bool:
    """Or are these the headers of an attachment, or of a mail that the body quotes?"""
    if _IN_TRANSIT.search(headers[0]) or (_MIME.search(headers[0]) and _has(b"(?:From|Subject):", headers[0])):
        return True
    if _has(b"Sent:", headers[0]) or is_in_quoted_printable:
        return False
    before = headers.string[max(headers.start() - 100, 0) : headers.start()]
    return (
        _has(b"From:", headers[0]) and _has(b"(?:Subject|To|Date):", headers[0]) and not _QUOTES_A_MAIL.search(before)
    )


def _closing_lines(data: bytes) -> dict[bytes, list[int]]:
    """Where each line lies that may end a mail of several parts, by its boundary."""
    places = defaultdict(list)
    for line in _CLOSING_LINE.finditer(data):
        places[line[1]].append(line.start())
    return places


def _end_of_own_content(headers: re.Match[bytes], closing_lines: dict[bytes, list[int]]) -> int:
    """How far the mail with these headers surely reaches, whatever headers lie inside it."""
    data = headers.string
    if boundary := _BOUNDARY.search(headers[0]):
        places = closing_lines.get(boundary[1] or boundary[2], [])
        following = bisect.bisect(places, headers.end())
        return places[following] if following < len(places) else headers.end()
    if _has(b"Content-Type: *message/", headers[0]) and (inner := _HEADERS.search(data, headers.end())):
        return inner.end()
    if _has(_FROM_A_SERVER, headers[0]) and (inner := _HEADERS.search(data, headers.end())):
        is_returned = _INTRODUCES_A_COPY.search(data, max(inner.start() - 200, headers.end()), inner.start())
        return inner.end() if is_returned else headers.end()
    if _has(b"Mid:", headers[0]):
        sizes = re.findall(rb"^(?:Body|File): *([0-9]{1,9})", headers[0], re.I | re.M)
        return headers.end() + sum(int(size) for size in sizes)
    return headers.end()


def _run_together(data: bytes) -> Iterator[bytes]:
    if not _LIKELY_HEADER.search(b"\n" + data):
        yield data
        return
    start = 0
    position = 0
    is_quoted_printable = False
    closing_lines = _closing_lines(data)
    while headers := _HEADERS.search(data, position):
        # Any header may come first, and one such as Auto-Submitted must stay with its mail.
        is_at_top = position == 0 and _HEADER_LINES.fullmatch(data, 0, headers.start())
        position = headers.end()
        if is_at_top or _starts_a_mail(headers, is_in_quoted_printable=is_quoted_printable):
            if not is_at_top:
                yield data[start : headers.start()]
                start = headers.start()
            is_quoted_printable = _has(b"Content-Transfer-Encoding: *quoted", headers[0])
            position = _end_of_own_content(headers, closing_lines)
    yield data[start:]


def split_mails(data: bytes) -> list[bytes]:
    """Each mail in the data, and any other text that comes before the first."""
    entries = [data]
    if _POSTMARK.match(data):
        entries = _mails_in_mbox(data)
    elif _EXPRESS_EXPORT.match(data):
        with suppress(ValueError):  # a huge character number
            entries = [html.unescape(decode(mail)).encode() for mail in _EXPORTED_MAIL.findall(data)] or entries
    mails = (mail for entry in entries for mail in _run_together(entry) if mail.strip())
    found = list(itertools.islice(mails, MAX_MAILS + 1))
    if len(found) > MAX_MAILS:
        raise Ics209Error(f"The file holds over {MAX_MAILS:,} mails, which is the limit. Split it.")
    return found


def address_in(sender: str) -> str:
    """Bare and in lower case. Blank if it is no address or call sign."""
    address = _sender(sender)[1]
    return "" if " " in address else address


def _sender(raw: str) -> tuple[str, str]:
    """A From header as it should be shown, and its bare address."""
    raw = " ".join(decode(raw.encode(errors="surrogateescape")).split())[: _MAX_SENDER_LENGTH * 5]
    shown = address = raw.removeprefix("SMTP:")  # how Winlink marks an address outside it
    with suppress(Exception):  # the parser fails in many ways on a broken header, which is then shown as it came
        first = email.policy.default.header_factory("from", shown).addresses[0]
        if first.domain:
            shown, address = str(first), first.addr_spec
    return printable(shown)[:_MAX_SENDER_LENGTH], address.lower()


def _winlink_pieces(message: Message, body: bytes) -> Iterator[Piece]:
    """The headers give the size of the body and of each file, and a line end follows each."""
    start = 0
    for entry in (message["Body"], *message.get_all("File", [])):
        size, _, name = str(entry).strip().partition(" ")
        if not re.fullmatch("[0-9]{1,9}", size):
            break
        end = start + int(size)
        if not body.startswith(b"\r\n", end):  # the last piece, or the file's line ends have been changed
            break
        yield Piece(body[start:end], name)
        start = end + 2
    yield Piece(body[start:])


def from_base_64(encoded: str) -> Iterator[bytes]:
    """The data, then any plain footer that a list or gateway put after it."""
    found = _BASE_64_LINES.match(encoded)
    end = found.end() if found else 0
    letters = "".join(encoded[:end].split()).partition("=")[0]
    if len(letters) % 4 == 1:  # cut short
        letters = letters[:-1]
    yield base64.b64decode(letters + "==")
    yield encoded[end:].encode(errors="replace")


def _as_utf_8(data: bytes, part: Message) -> bytes:
    charset = part.get_content_charset() or ""
    if charset not in ("", "us-ascii", "utf-8", "iso-8859-1"):  # those are often claimed wrongly, and need no help
        with suppress(LookupError, ValueError):
            if codecs.lookup(charset).name not in _NO_CHARSETS:
                data = data.decode(charset).encode()
    if str(part.get_param("delsp", "")).lower() == "yes":  # a space at a line's end means that the line goes on
        data = re.sub(rb" \r?\n(?:>+ ?| )?", b"", data)
    return data


def _pieces(part: Message) -> Iterator[Piece]:
    encoding = str(part.get("Content-Transfer-Encoding", "")).strip().lower()
    payload = part.get_payload()
    if isinstance(payload, list):
        for inner in payload:
            assert isinstance(inner, Message)
            if part.get_content_maintype() != "message" or encoding not in ("base64", "quoted-printable"):
                yield from _pieces(inner)
            elif encoding == "base64":  # not allowed for an attached mail, so the parser leaves it, but common
                yield from (Piece(data) for data in from_base_64(str(inner.get_payload())))
            else:
                yield Piece(quopri.decodestring(inner.as_bytes()))
        if part.epilogue:
            yield Piece(part.epilogue.encode(errors="replace"))
        return
    if encoding == "base64":
        data, footer = from_base_64(str(payload))
    else:
        decoded = part.get_payload(decode=True)
        data, footer = decoded if isinstance(decoded, bytes) else b"", b""
    if part.get_content_maintype() == "text":
        data = _as_utf_8(data, part)
    yield Piece(data, name=decoded_header(part.get_filename() or ""), is_html=part.get_content_subtype() == "html")
    yield Piece(footer)


def read_mail(data: bytes) -> Mail | None:
    """None if the data does not start with a mail's headers. A piece is never a mail with the same headers."""
    if postmark := _POSTMARK.match(data):
        data = data[postmark.end() :]
    headers = _HEADERS.search(data, 0, 100_000)
    if not headers or not _HEADER_LINES.fullmatch(data, 0, headers.start()):
        return None
    message = email.message_from_bytes(data[: headers.end()])
    sender, address = _sender(_raw_header(message, "from"))
    body = data[headers.end() :].removeprefix(b"\r").removeprefix(b"\n")
    subject = decoded_header(_raw_header(message, "subject"))
    mail = Mail(sender, address, subject, pieces=[], is_automatic=_is_automatic(message, subject))
    in_subject = Piece(" ".join(str(message.get("Subject", "")).split()).encode(errors="replace"), is_subject=True)
    if "Body" in message:
        return mail._replace(pieces=list(_winlink_pieces(message, body)), suffix=".b2f")
    if _MIME.search(headers[0]):
        try:
            return mail._replace(pieces=[in_subject, *_pieces(email.message_from_bytes(data))])
        except (RecursionError, ValueError, LookupError, TypeError):
            return mail._replace(pieces=[in_subject, Piece(body, is_broken=True)])
    if not _IN_TRANSIT.search(headers[0]):
        mail = mail._replace(typed_lines=decode(_USUAL_HEADER.sub(b"", data[: headers.end()])))
    return mail._replace(pieces=[in_subject, Piece(body)])


def _is_automatic(message: Message, subject: str) -> bool:
    """An absence notice, or word that a mail was read. A report that a web form has mailed is not one."""
    is_reply = _raw_header(message, "auto-submitted").lower().startswith("auto-replied") or "X-Autoreply" in message
    content_type = _raw_header(message, "content-type").lower()
    if "delivery-status" in content_type:  # a bounce is marked as a reply too, and someone must hear of it
        return False
    return is_reply or "disposition-notification" in content_type or bool(_AUTOMATIC_SUBJECT.match(subject))
