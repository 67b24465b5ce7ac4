"""Small wrappers that hide a report: signed S/MIME, Outpost's base 64, uuencoding, and an office document."""

from __future__ import annotations

import binascii
import html
import re
from collections.abc import Iterator
from contextlib import suppress

from ..errors import Refused
from .mail_files import Piece, from_base_64

_PKCS = b"\x2a\x86\x48\x86\xf7\x0d\x01"  # how the identifiers of RFC 5652 start
_SIGNED = _PKCS + b"\x07\x02"
_ENCRYPTED = (_PKCS + b"\x07\x03", _PKCS + b"\x09\x10\x01\x17")
_OUTPOST = re.compile(r"!B64!\s*+((?:[A-Za-z0-9+/=]++[ \t]*+(?:\n|\Z))++)")
_UUENCODED = re.compile(r"^begin [0-7]{3,4} (.{1,200})\n((?:[ -`]{0,90}\n)++)end$", re.M)
_DOCUMENT_MARKS = {"[Content_Types].xml", "META-INF/manifest.xml"}
_DOCUMENT_TEXTS = ("word/document.xml", "xl/sharedStrings.xml", "content.xml")
_ENDS_A_LINE = re.compile(r"</(?:w:p|si|text:p|text:h)>|<(?:w:br|w:cr|text:line-break)\b[^<>]*+>")
_SPACES = re.compile(r"<(?:w:tab|text:tab|text:s)\b[^<>]*+>")
_NOT_SHOWN = re.compile(r"<w:(?:delText|instrText)\b[^<>]*+>[^<]*+")  # struck out in a review, or a field's code
_TAG = re.compile(r"<[^<>]*+>")
_RUN_OF_WORDS = re.compile(rb"[ -~\t\r\n]{6,}+|(?:[ -~\t\r\n]\0){6,}+")  # in single bytes, or in UTF-16


def is_smime(data: bytes) -> bool:
    return data.startswith(b"\x30") and any(kind in data[:24] for kind in (_SIGNED, *_ENCRYPTED))


def signed_content(data: bytes) -> bytes:
    """The mail inside a signature, which is not checked. Empty for a signature that lies beside its mail."""
    if _SIGNED not in data[:24]:
        raise Refused("It is encrypted (S/MIME). Open it in your mail program, and save its text or attachments.")
    from asn1crypto import cms

    try:
        content = cms.ContentInfo.load(data)["content"]["encap_content_info"]["content"].native
    except Exception as error:  # the library fails in many ways
        raise Refused("Its signed content (S/MIME) is damaged. Ask for it again.") from error
    return content if isinstance(content, bytes) else b""


def split_off_encoded(text: str) -> tuple[str, list[Piece]]:
    """The text without what Outpost or uuencode has encoded in it, and what that comes to."""
    pieces = []

    def from_outpost(found: re.Match[str]) -> str:
        pieces.append(Piece(next(from_base_64(found[1]))))
        return ""

    def from_uuencode(found: re.Match[str]) -> str:
        with suppress(binascii.Error):
            pieces.append(Piece(b"".join(binascii.a2b_uu(line) for line in found[2].splitlines() if line), found[1]))
            return ""
        return found[0]

    if "!B64!" in text:
        text = _OUTPOST.sub(from_outpost, text)
    if "begin " in text:
        text = _UUENCODED.sub(from_uuencode, text)
    return text, pieces


def texts_of_document(names: list[str]) -> Iterator[str] | None:
    """The members of a zip that hold its words, if it is an office document. None for any other zip."""
    if _DOCUMENT_MARKS.isdisjoint(names):
        return None
    return (name for name in _DOCUMENT_TEXTS if name in names)


def words_of_document(xml: bytes) -> str:
    text = _NOT_SHOWN.sub("", xml.decode(errors="replace"))
    text = _TAG.sub("", _SPACES.sub(" ", _ENDS_A_LINE.sub("\n", text)))
    with suppress(ValueError):  # a huge character number
        return html.unescape(text)
    return text


def words_of_old_document(data: bytes) -> str:
    """Roughly, for a .doc or .xls: each run of legible characters that has a space in it."""
    runs = (run.replace(b"\0", b"").replace(b"\r", b"\n").strip() for run in _RUN_OF_WORDS.findall(data))
    return b"\n".join(run for run in runs if b" " in run and run != b"Root Entry").decode()
