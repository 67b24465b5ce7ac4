"""A large mail without its photographs: which of its parts to download, and one mail made of those."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..store.files import MAX_BYTES

_MAX_PARTS = 100
_ROOM_FOR_A_NAMED_209 = 15_000_000  # bytes; any other part must fit within MAX_BYTES
_FORM_NUMBER = re.compile(r"(?<![0-9])209(?![0-9])")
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


def speaks_of_a_209(subject_or_name: str) -> bool:
    """If so, a message that is left unread is worth a word. Other mail never is."""
    return bool(_FORM_NUMBER.search(subject_or_name))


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


def _file_name(part: Sequence[Any]) -> str:
    """From its Content-Disposition, whose place in the entry depends on the part's type."""
    for entry in part[_SIZE + 1 :]:
        if isinstance(entry, tuple) and len(entry) == 2 and isinstance(entry[1], tuple):
            for name, value in _parameters(entry[1]).items():
                if name.startswith("filename"):
                    return value
    return ""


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
        if name := _file_name(child):
            parameters["name"] = name
        yield Part(section, media_type, parameters, encoding=_word(child[_ENCODING]), size=int(child[_SIZE] or 0))


def worth_downloading(parts: Iterator[Part]) -> tuple[list[Part], list[Part]]:
    """Those that could hold a report: the ones that fit the limit, smallest first, and the ones that do not."""
    wanted: list[Part] = []
    too_large = []
    total = 0
    for part in sorted(parts, key=lambda part: part.size):
        if _HOLDS_NO_REPORT.match(part.media_type) or not part.size:
            continue
        room = _ROOM_FOR_A_NAMED_209 if speaks_of_a_209(part.name) else MAX_BYTES
        if total + part.size <= room and len(wanted) < _MAX_PARTS:
            wanted.append(part)
            total += part.size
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
