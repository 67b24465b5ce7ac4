"""A large mail without its photographs: which of its parts to download, and one mail made of those."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..store.files import MAX_BYTES

_MAX_PARTS = 100
_ROOM_FOR_HEADERS = 100_000  # so that what is made stays within the limit of `receive`
_HOLDS_NO_REPORT = re.compile(r"(?:image|audio|video|font)/|application/(?:msword|vnd\.(?:openxml|oasis|ms-[ep]))")
_KEPT_PARAMETERS = ("charset", "name", "format", "delsp")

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

    @property
    def name(self) -> str:
        return self.parameters.get("name", "")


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
        words = [_word(word) for word in child[_PARAMETERS] or ()]
        parameters = {name.lower(): value for name, value in zip(words[::2], words[1::2], strict=False)}
        yield Part(section, media_type, parameters, encoding=_word(child[_ENCODING]), size=int(child[_SIZE] or 0))


def worth_downloading(parts: Iterator[Part]) -> tuple[list[Part], list[Part]]:
    """Those that could hold a report: the ones that fit the limit, smallest first, and the ones that do not."""
    wanted: list[Part] = []
    too_large = []
    room = MAX_BYTES - _ROOM_FOR_HEADERS
    for part in sorted(parts, key=lambda part: part.size):
        if _HOLDS_NO_REPORT.match(part.media_type) or not part.size:
            continue
        if part.size <= room and len(wanted) < _MAX_PARTS:
            wanted.append(part)
            room -= part.size
        else:
            too_large.append(part)
    return wanted, too_large


def as_one_mail(headers: bytes, bodies: list[tuple[Part, bytes]]) -> bytes:
    boundary = f"ics209-{os.urandom(12).hex()}"
    lines = [*headers.strip().splitlines(), b"MIME-Version: 1.0"]
    lines += [f'Content-Type: multipart/mixed; boundary="{boundary}"'.encode(), b""]
    for part, body in bodies:
        content_type = part.media_type
        for name in _KEPT_PARAMETERS:
            if name in part.parameters:
                content_type += f'; {name}="{part.parameters[name]}"'
        own_headers = [f"--{boundary}", f"Content-Type: {content_type}", f"Content-Transfer-Encoding: {part.encoding}"]
        lines += [*map(str.encode, own_headers), b"", body]
    lines += [f"--{boundary}--".encode(), b""]
    return b"\r\n".join(lines)
