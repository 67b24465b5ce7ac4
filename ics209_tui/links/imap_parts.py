"""A large mail without its photographs: which of its parts to download, and one mail made of those."""

from __future__ import annotations

import email.utils
import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote

from ..store.files import MAX_BYTES
from .mail_files import decoded_header
from .mentions import names_a_209

_MAX_PARTS = 100
_ROOM_FOR_A_NAMED_209 = 15_000_000  # bytes
_ROOM_FOR_A_DOCUMENT = 5_000_000  # a filled form with a scanned signature, say. Any other part must fit in MAX_BYTES
_DOCUMENT = re.compile(r"(?:pdf|zip|zip-compressed|docx)$", re.I)
_HIDES_A_MAIL = re.compile(r"(?:tnef|winmail\.dat|pkcs7-mime|\.p7m|ms-outlook|\.msg)$", re.I)
_HOLDS_NO_WORDS = re.compile(r"(?:image|audio|video|font)/")
_KEPT_PARAMETERS = ("charset", "format", "delsp")
_LONGEST_NAME = 200

# Places in a BODYSTRUCTURE entry (RFC 3501, section 7.4.2)
_TYPE = 0
_SUBTYPE = 1
_PARAMETERS = 2
_ENCODING = 5
_SIZE = 6
_ATTACHED_MAIL = 8


class Part(NamedTuple):
    section: str  # such as 2.1
    media_type: str
    parameters: dict[str, str]
    encoding: str
    size: int
    name: str = ""


def _word(value: object) -> str:
    """Without what could break out of a header's value."""
    text = value.decode("ascii", errors="replace") if isinstance(value, bytes) else str(value or "")
    return re.sub(r"[^A-Za-z0-9 ._+=?-]", "_", text)[:100]


def _children(structure: Sequence[Any]) -> list[Any]:
    """None at all if it is no multipart. The library puts them in a list, except inside an attached mail."""
    if isinstance(structure[0], list):
        return structure[0]
    children = []
    for entry in structure:
        if not isinstance(entry, tuple):
            break
        children.append(entry)
    return children


def _parameters(names_and_values: Sequence[Any] | None) -> dict[str, str]:
    words = [_word(word) for word in names_and_values or ()]
    return {name.lower(): value for name, value in zip(words[::2], words[1::2], strict=False)}


def _name_in(names_and_values: Sequence[Any] | None, wanted: str) -> str:
    """A file's name, which may come in pieces and encoded (RFC 2231), or as encoded words (RFC 2047)."""
    words = [
        word.decode(errors="surrogateescape") if isinstance(word, bytes) else "" for word in names_and_values or ()
    ]
    pairs = [(name.lower(), value) for name, value in zip(words[::2], words[1::2], strict=False)]
    pieces = [(name, value) for name, value in pairs if name.partition("*")[0] == wanted]
    name = " ".join(value for _, value in pieces)
    with suppress(Exception):  # the parser fails in many ways on broken pieces, which are then taken as they came
        _, value = email.utils.decode_params([("", ""), *pieces])[-1]
        name = email.utils.unquote(email.utils.collapse_rfc2231_value(value))
    return decoded_header(name)[:_LONGEST_NAME]


def _file_name(part: Sequence[Any]) -> str:
    """From its Content-Disposition, whose place in the entry depends on the part's type, or else its Content-Type."""
    for entry in part[_SIZE + 1 :]:
        is_disposition = isinstance(entry, tuple) and len(entry) == 2 and isinstance(entry[1], tuple)
        if is_disposition and (name := _name_in(entry[1], "filename")):
            return name
    return _name_in(part[_PARAMETERS], "name")


def parts_of(mail: Sequence[Any], prefix: str = "") -> Iterator[Part]:
    """Each part that holds no others, from a mail's BODYSTRUCTURE."""
    for number, child in enumerate(_children(mail) or [mail], start=1):
        section = f"{prefix}{number}"
        if _children(child):
            yield from parts_of(child, f"{section}.")
            continue
        media_type = f"{_word(child[_TYPE])}/{_word(child[_SUBTYPE])}".lower()
        if media_type == "message/rfc822" and len(child) > _ATTACHED_MAIL and isinstance(child[_ATTACHED_MAIL], tuple):
            yield from parts_of(child[_ATTACHED_MAIL], f"{section}.")
            continue
        parameters = _parameters(child[_PARAMETERS])
        yield Part(section, media_type, parameters, _word(child[_ENCODING]), int(child[_SIZE] or 0), _file_name(child))


class ChosenParts(NamedTuple):
    wanted: list[Part]  # the smallest first
    too_large: list[Part]  # they could hold a report
    others: list[Part]  # pictures and the like


def _room_for(part: Part) -> int:
    """Nothing shows what a wrapped mail is about until it is opened."""
    labels = (part.name, part.media_type)
    if names_a_209(part.name) or any(map(_HIDES_A_MAIL.search, labels)):
        return _ROOM_FOR_A_NAMED_209
    return _ROOM_FOR_A_DOCUMENT if any(map(_DOCUMENT.search, labels)) else MAX_BYTES


def worth_downloading(parts: Iterator[Part], *, is_about_a_209: bool = False) -> ChosenParts:
    """There is more room for a part that is called a 209, and for all parts if the mail is known to be about one."""
    choice = ChosenParts([], [], [])
    total = 0
    for part in sorted(parts, key=lambda part: part.size):
        room = _ROOM_FOR_A_NAMED_209 if is_about_a_209 else _room_for(part)
        if _HOLDS_NO_WORDS.match(part.media_type) or not part.size:
            choice.others.append(part)
        elif total + part.size <= room and len(choice.wanted) < _MAX_PARTS:
            choice.wanted.append(part)
            total += part.size
        else:
            choice.too_large.append(part)
    return choice


def as_one_mail(headers: bytes, bodies: list[tuple[Part, bytes]]) -> bytes:
    """A part whose body is empty still shows its name."""
    boundary = f"ics209-{hashlib.sha256(b''.join(body for _, body in bodies)).hexdigest()[:24]}"
    lines = [*headers.strip().splitlines(), b"MIME-Version: 1.0"]
    lines += [f'Content-Type: multipart/mixed; boundary="{boundary}"'.encode(), b""]
    for part, body in bodies:
        content_type = part.media_type
        for name in _KEPT_PARAMETERS:
            if name in part.parameters:
                content_type += f'; {name}="{part.parameters[name]}"'
        if part.name:
            content_type += f"; name*=utf-8''{quote(part.name, safe='')}"
        own_headers = [f"--{boundary}", f"Content-Type: {content_type}", f"Content-Transfer-Encoding: {part.encoding}"]
        lines += [*map(str.encode, own_headers), b"", body]
    lines += [f"--{boundary}--".encode(), b""]
    return b"\r\n".join(lines)
