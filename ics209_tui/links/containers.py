"""What lies inside whatever a message arrives in: mail, Pat's .b2f, HTML, a zip, a flwrap file or a terminal's log.

The readers find a message wherever it lies in a text, so only what would hide one is undone here.
"""

from __future__ import annotations

import io
import re
from typing import NamedTuple

from ..errors import Ics209Error, Refused
from ..store.files import decode
from . import flwrap
from .mail_files import Piece, read_mail, split_mails

_MAX_DEPTH = 8  # of containers in containers
_MAX_UNPACKED = 20_000_000  # bytes that may come out of the zips and flwrap files in one file
_MAX_ZIP_MEMBERS = 3000
_MOVES_RIGHT = re.compile(r"\x1b\[[0-9]*C")
_ESCAPES = re.compile(r"\x1b(?:\[[0-?]*+[ -/]*+[@-~]|\][^\x07\x1b]*+(?:\x07|\x1b\\)?|[()][0-9A-B]|[=>78])")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_HTML = re.compile(r"\s*<(?:!doctype html|!--|\?xml|(?:html|head|meta|body|div|p|pre|span|table|font)[\s>])", re.I)
_OURS = re.compile(r"ICS209/|209:\w{4}:|END/\w{8}[ \t\r]*+$", re.I | re.M)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_WIDE_TEXT = re.compile(rb"\xff\xfe|\xfe\xff|\xef\xbb\xbf|\x00\x00\xfe\xff|(?:[^\x00]\x00){4}|(?:\x00[^\x00]){4}")


class Attachment(NamedTuple):
    name: str
    data: bytes


class Arrival(NamedTuple):
    """One mail, or a file or paste that is no mail."""

    text: str
    sender: str = ""  # its From, on one printable line; for a forward, whoever forwarded it
    address: str = ""  # the same, bare and in lower case
    attachments: tuple[Attachment, ...] = ()  # the PDFs in it, however deep
    problems: tuple[str, ...] = ()  # what could not be opened
    subject: str = ""


def _clean(text: str) -> str:
    """Without a terminal's escapes, and whatever else takes no room on a screen."""
    text = _ESCAPES.sub("", _MOVES_RIGHT.sub(" ", flwrap.unescape(text)))
    return _UNSEEN.sub("", text).replace("\xa0", " ")


def _is_pdf(data: bytes) -> bool:
    return data[:1024].lstrip(b"\xef\xbb\xbf\x00 \t\r\n").startswith(b"%PDF-")


def _is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def _in_single_bytes(data: bytes) -> bytes:
    """A mail's headers can be found only so, but Windows may have saved it as UTF-16."""
    if _WIDE_TEXT.match(data) or (b"\r" in data and b"\n" not in data and not _is_zip(data) and not _is_pdf(data)):
        return decode(data).encode(errors="replace")
    return data


class _Opener:
    """Gathers what is in one arrival after another."""

    def __init__(self) -> None:
        self.bytes_left = _MAX_UNPACKED
        self.texts: list[str] = []
        self.attachments: list[Attachment] = []
        self.problems: list[str] = []

    def arrival(self, data: bytes) -> Arrival:
        self.texts, self.attachments, self.problems = [], [], []
        mail = read_mail(data)
        for piece in mail.pieces if mail else [Piece(data)]:
            self.open(piece, depth=0)
        return Arrival(
            text="\n".join(self.texts),
            sender=mail.sender if mail else "",
            address=mail.address if mail else "",
            attachments=tuple(self.attachments),
            problems=tuple(dict.fromkeys(self.problems)),
            subject=mail.subject if mail else "",
        )

    def open(self, piece: Piece, depth: int) -> None:
        if not piece.data or piece.data.startswith(_PICTURES):
            return
        if _is_pdf(piece.data):
            name = "".join(character for character in piece.name if character.isprintable())
            self.attachments.append(Attachment(name, piece.data))
        elif depth > _MAX_DEPTH:
            self.add_text(piece, depth)
        elif _is_zip(piece.data):
            self.open_zip(piece.data, depth)
        elif piece.is_html or piece.is_broken:
            self.add_text(piece, depth)
        else:
            self.open_mails(_in_single_bytes(piece.data), depth)

    def open_mails(self, data: bytes, depth: int) -> None:
        try:
            entries = split_mails(data)
        except Ics209Error as error:  # one attachment must not stop the other mails
            self.problems.append(str(error))
            return
        for entry in entries:
            if mail := read_mail(entry):
                for piece in mail.pieces:
                    self.open(piece, depth + 1)
            else:
                self.add_text(Piece(entry), depth)

    def open_zip(self, data: bytes, depth: int) -> None:
        import zipfile

        members = []
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if "[Content_Types].xml" in archive.namelist():  # an Office document
                    return
                for member in archive.infolist()[:_MAX_ZIP_MEMBERS]:
                    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise NotImplementedError  # the others are unpacked whole, however little is read
                    with archive.open(member) as file:
                        members.append(Piece(self.counted(file.read(self.bytes_left + 1)), member.filename))
        except Refused as refusal:
            self.problems.append(str(refusal))
        except Exception:  # zipfile fails in many ways
            self.problems.append("A zip file is damaged, locked or of an unusual kind. Unpack it first.")
        for piece in members:
            self.open(piece, depth + 1)

    def counted(self, unpacked: bytes) -> bytes:
        if len(unpacked) > self.bytes_left:
            self.bytes_left = 0
            raise Refused("The compressed files come to over 20 MB, which is the limit. Unpack them first.")
        self.bytes_left -= len(unpacked)
        return unpacked

    def add_text(self, piece: Piece, depth: int) -> None:
        text = decode(piece.data)
        if piece.is_html or _HTML.match(text):
            from ..reports.wire.repairs.markup import text_of_html

            text = text_of_html(text)
        text = _clean(text)
        if _OURS.search(text):
            self.texts.append(text)
        for encoded in flwrap.encoded_files(text) if depth <= _MAX_DEPTH else ():
            try:
                self.open(Piece(self.counted(flwrap.decoded(encoded))), depth + 1)
            except Refused as refusal:
                self.problems.append(str(refusal))
                if not self.bytes_left:
                    return


def arrivals(data: bytes, *, is_one_mail: bool = False) -> list[Arrival]:
    """One for each mail in the data, or one for all of it if it is no mail.

    With `is_one_mail`, headers that lie in the body are never taken for another mail's, nor name the sender.
    """
    opener = _Opener()
    if _is_pdf(data) or _is_zip(data):
        return [opener.arrival(data)]
    data = _in_single_bytes(data)
    entries = [data] if is_one_mail else split_mails(data)
    return [opener.arrival(entry) for entry in entries or [b""]]


def unpack(data: bytes) -> str:
    """All the text in the data that may hold a message."""
    return "\n".join(arrival.text for arrival in arrivals(data))
