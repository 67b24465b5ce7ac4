"""What lies inside whatever a message arrives in: mail, HTML, a zip, a document, a flwrap file or a terminal's log.

The readers find a message wherever it lies in a text, so only what would hide one is undone here.
"""

from __future__ import annotations

import io
import re
from typing import NamedTuple

from ..errors import Ics209Error, Refused
from ..store.files import MAX_BYTES, decode
from . import flwrap, outlook, wrappers
from .mail_files import Mail, Piece, printable, read_mail, split_mails
from .mentions import names_a_209, speaks_of_a_209

_MAX_DEPTH = 8  # of containers in containers
_MAX_UNPACKED = 20_000_000  # bytes that may come out of the zips and flwrap files in one file
_MAX_ZIP_MEMBERS = 3000
_TOO_MANY_MEMBERS = f"A zip holds over {_MAX_ZIP_MEMBERS:,} files, which is the limit, so none is read. Split it."
_MAIL_NAMES = (".eml", ".msg", ".mbox", ".b2f", ".mime")
_SUFFIX = re.compile(r"\.(?!json$)[a-z0-9]{1,5}$")
_WORD = re.compile(r"\w+")
_SHARE_OF_A_REPEAT = 0.9  # of its words that a mail's HTML has in common with its plain text
_SAMPLE_LENGTH = 1000
_MOVES_RIGHT = re.compile(r"\x1b\[[0-9]*C")
_ESCAPES = re.compile(r"\x1b(?:\[[0-?]*+[ -/]*+[@-~]|\][^\x07\x1b]*+(?:\x07|\x1b\\)?|[()][0-9A-B]|[=>78])")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_HTML = re.compile(r"\s*<(?:!doctype html|!--|\?xml|(?:html|head|meta|body|div|p|pre|span|table|font)[\s>])", re.I)
_OURS = re.compile(r"ICS209/|209:\w{4}:|END/\w{8}[ \t\r]*+$", re.I | re.M)
_GZIP = b"\x1f\x8b\x08"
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
    words: str = ""  # all that a person could read in it, whereas `text` has only what may be a report
    names: tuple[str, ...] = ()  # of the files in it, however deep
    unread_names: tuple[str, ...] = ()  # of those that gave no PDF, and no text that may be a report
    name: str = ""  # of the file that it came in
    data: bytes = b""  # all of it, as it came
    mail_suffix: str = ""  # of a file that would hold it, such as .eml; blank if it is no mail
    is_automatic: bool = False  # an absence notice or the like
    is_whole: bool = True  # False if some of a large mail was left on the server

    @property
    def is_mail(self) -> bool:
        return bool(self.mail_suffix)

    @property
    def original(self) -> bytes:
        """The mail with its headers. Empty if it is no mail, or has none to read."""
        return self.data if self.mail_suffix in (".eml", ".b2f") else b""

    @property
    def title(self) -> str:
        return self.subject if self.is_mail else self.name

    @property
    def suffix(self) -> str:
        """Of a file that would hold it."""
        if self.mail_suffix or _is_pdf(self.data):
            return self.mail_suffix or ".pdf"
        if found := _SUFFIX.search(self.name.lower()):
            return found[0]
        return ".zip" if _is_zip(self.data) else ".txt"

    @property
    def mentions_a_209(self) -> bool:
        """Or may well hold one that was not read."""
        if self.text or _TOO_MANY_MEMBERS in self.problems:
            return True
        return any(map(names_a_209, (self.subject, self.name, *self.names))) or speaks_of_a_209(self.words)


def _clean(text: str) -> str:
    """Without a terminal's escapes, and whatever else takes no room on a screen."""
    text = _ESCAPES.sub("", _MOVES_RIGHT.sub(" ", flwrap.unescape(text)))
    return _UNSEEN.sub("", text).replace("\xa0", " ")


def _is_pdf(data: bytes) -> bool:
    return data[:1024].lstrip(b"\xef\xbb\xbf\x00 \t\r\n").startswith(b"%PDF-")


def _is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def is_binary_container(data: bytes) -> bool:
    has_a_mark = data.startswith((outlook.WINMAIL, outlook.COMPOUND_FILE, _GZIP))
    return has_a_mark or _is_pdf(data) or _is_zip(data) or wrappers.is_smime(data)


def _in_single_bytes(data: bytes) -> bytes:
    """A mail's headers can be found only so, but Windows may have saved it as UTF-16."""
    if _WIDE_TEXT.match(data) or (b"\r" in data and b"\n" not in data):
        return decode(data).encode(errors="replace")
    return data


def _is_legible(text: str) -> bool:
    """Or is it some program's file? A terminal's log has a few control characters, and such a file has many."""
    sample = _ESCAPES.sub("", text[:_SAMPLE_LENGTH])
    return len(_UNSEEN.findall(sample)) <= 2 + len(sample) // 20


class _Opener:
    """Gathers what is in one arrival after another."""

    def __init__(self) -> None:
        self.bytes_left = _MAX_UNPACKED
        self.zipped_mails: list[Piece] | None = None  # where they are set apart, as arrivals of their own
        self._start()

    def _start(self) -> None:
        self.texts: list[str] = []
        self.words: list[str] = []
        self.vocabulary: set[str] = set()  # of the words before `self.counted_words`
        self.counted_words = 0
        self.names: list[str] = []
        self.unread_names: list[str] = []
        self.attachments: list[Attachment] = []
        self.problems: list[str] = []

    def arrivals(self, data: bytes, name: str, *, is_one_mail: bool = False) -> list[Arrival]:
        if _is_zip(data) and self.zipped_mails is None and not is_one_mail:
            return self._arrivals_in_zip(data, name)
        if is_binary_container(data):
            return [self._arrival(data, name)]
        plain = _in_single_bytes(data)
        entries = [plain] if is_one_mail else split_mails(plain)
        found = [self._arrival(entry, name) for entry in entries or [b""]]
        return [found[0]._replace(data=data)] if entries == [plain] else found

    def _arrivals_in_zip(self, data: bytes, name: str) -> list[Arrival]:
        """Each mail in it has a sender of its own. The other files are one arrival."""
        mails: list[Piece] = []
        self.zipped_mails = mails
        rest = self._arrival(data, name)
        found = [rest] if not mails or rest.words or rest.text or rest.attachments or rest.problems else []
        for mail in mails:
            found += self.arrivals(mail.data, printable(mail.name))
        return found

    def _arrival(self, data: bytes, name: str) -> Arrival:
        self._start()
        try:
            mail = outlook.read_msg(data) if data.startswith(outlook.COMPOUND_FILE) else read_mail(data)
        except Refused as refusal:
            return Arrival("", problems=(str(refusal),), name=name, data=data)
        if mail:
            self.words.append(_clean(mail.typed_lines))
        for piece in mail.pieces if mail else [Piece(data)]:
            self.open(piece, depth=1 if mail else 0)
        arrival = Arrival(
            text="\n".join(self.texts),
            attachments=tuple(self.attachments),
            problems=tuple(dict.fromkeys(self.problems)),
            words="\n\n".join(words.strip("\n") for words in self.words if words.strip())[:MAX_BYTES],
            names=tuple(dict.fromkeys(self.names)),
            unread_names=tuple(self.unread_names),
            name=name,
            data=data,
        )
        if mail is None:
            return arrival
        return arrival._replace(
            sender=mail.sender,
            address=mail.address,
            subject=mail.subject,
            mail_suffix=mail.suffix,
            is_automatic=mail.is_automatic,
        )

    def open(self, piece: Piece, depth: int) -> None:
        if piece.name:
            self.names.append(printable(piece.name))
        found_before = len(self.texts) + len(self.attachments)
        try:
            self._open(piece, depth)
        except Ics209Error as error:  # one attachment must not stop the others
            self.problems.append(str(error))
        if piece.name and len(self.texts) + len(self.attachments) == found_before:
            self.unread_names.append(printable(piece.name))

    def _open(self, piece: Piece, depth: int) -> None:
        data = piece.data
        if not data or data.startswith(_PICTURES):
            return
        if _is_pdf(data):
            name = "".join(character for character in piece.name if character.isprintable())
            self.attachments.append(Attachment(name, data))
        elif depth > _MAX_DEPTH:
            self.add_text(piece, depth)
        elif _is_zip(data):
            self.open_zip(data, depth)
        elif data.startswith(outlook.WINMAIL):
            for inner in outlook.winmail_pieces(data):
                self.open(inner, depth + 1)
        elif data.startswith(outlook.COMPOUND_FILE):
            if mail := outlook.read_msg(data):
                self.open_mail(mail, depth)
            else:  # an old Word document may have a report's text in it as it is
                self.add_text(piece, depth)
                self.words.append(wrappers.words_of_old_document(data))
        elif data.startswith(_GZIP):
            self.open_gzip(data, depth)
        elif wrappers.is_smime(data):
            self.open(Piece(wrappers.signed_content(data)), depth + 1)
        elif piece.is_html or piece.is_broken or piece.is_subject:
            self.add_text(piece, depth)
        else:
            for entry in split_mails(_in_single_bytes(data)):
                if mail := read_mail(entry):
                    self.open_mail(mail, depth)
                else:
                    self.add_text(Piece(entry), depth)

    def open_mail(self, mail: Mail, depth: int) -> None:
        """One that lies inside another."""
        heading = {"From": mail.sender, "Subject": mail.subject}
        lines = "".join(f"{name}: {value}\n" for name, value in heading.items() if value)
        self.words.append(lines + _clean(mail.typed_lines))
        for piece in mail.pieces:
            self.open(piece, depth + 1)

    def open_zip(self, data: bytes, depth: int) -> None:
        import zipfile

        members = []
        document_texts = None
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                files = [member for member in archive.infolist() if not member.is_dir()]
                document_texts = wrappers.texts_of_document(archive.namelist())
                if document_texts is not None:
                    files = [archive.getinfo(name) for name in document_texts]
                if len(files) > _MAX_ZIP_MEMBERS:
                    raise Refused(_TOO_MANY_MEMBERS)
                for member in files:
                    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise NotImplementedError  # the others are unpacked whole, however little is read
                    with archive.open(member) as file:
                        members.append(Piece(self.counted(file.read(self.bytes_left + 1)), member.filename))
        except Refused as refusal:
            self.problems.append(str(refusal))
        except Exception:  # zipfile fails in many ways
            self.problems.append("A zip file is damaged, locked or of an unusual kind. Unpack it first.")
        for piece in members:
            if document_texts is not None:
                self.add_text(Piece(wrappers.words_of_document(piece.data).encode(errors="replace")), depth)
            elif depth == 0 and self.zipped_mails is not None and _is_mail_file(piece):
                self.zipped_mails.append(piece)
            else:
                self.open(piece, depth + 1)

    def open_gzip(self, data: bytes, depth: int) -> None:
        import gzip

        try:
            unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)).read(self.bytes_left + 1)
        except Exception as error:  # gzip fails in several ways
            raise Refused("A compressed file is damaged. Ask for it again.") from error
        self.open(Piece(self.counted(unpacked)), depth + 1)

    def counted(self, unpacked: bytes) -> bytes:
        if len(unpacked) > self.bytes_left:
            self.bytes_left = 0
            raise Refused("The compressed files come to over 20 MB, which is the limit. Unpack them first.")
        self.bytes_left -= len(unpacked)
        return unpacked

    def _repeats_earlier_words(self, text: str) -> bool:
        for words in self.words[self.counted_words :]:
            self.vocabulary.update(_WORD.findall(words))
        self.counted_words = len(self.words)
        own = set(_WORD.findall(text))
        new = own - self.vocabulary
        return len(new) <= len(own) * (1 - _SHARE_OF_A_REPEAT) and not any(word.isdigit() for word in new)

    def add_text(self, piece: Piece, depth: int) -> None:
        text = decode(piece.data)
        is_legible = _is_legible(text) and not piece.is_subject
        is_html = piece.is_html or _HTML.match(text)
        if is_html:
            from ..reports.wire.repairs.markup import text_of_html

            text = text_of_html(text)
        text = _clean(text)
        rest, hidden = wrappers.split_off_encoded(text) if depth <= _MAX_DEPTH else (text, [])
        if _OURS.search(text):
            self.texts.append(text)
        if is_legible and not (is_html and self._repeats_earlier_words(text)):
            self.words.append(rest)
        for inner in hidden:
            self.open(inner, depth + 1)
        for encoded in flwrap.encoded_files(text) if depth <= _MAX_DEPTH else ():
            try:
                self.open(Piece(self.counted(flwrap.decoded(encoded))), depth + 1)
            except Refused as refusal:
                self.problems.append(str(refusal))
                if not self.bytes_left:
                    return


def _is_mail_file(piece: Piece) -> bool:
    return piece.name.lower().endswith(_MAIL_NAMES) and not _is_zip(piece.data)


def arrivals(data: bytes, *, name: str = "", is_one_mail: bool = False) -> list[Arrival]:
    """One for each mail in the data, or one for all of it if it is no mail. `name` is its file's.

    With `is_one_mail`, headers that lie in the body are never taken for another mail's, nor name the sender.
    """
    return _Opener().arrivals(data, printable(name), is_one_mail=is_one_mail)


def unpack(data: bytes) -> str:
    """All the text in the data that may hold a message."""
    return "\n".join(arrival.text for arrival in arrivals(data))
