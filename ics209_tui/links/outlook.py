"""Outlook's own containers: the winmail.dat that it attaches (MS-OXTNEF), and a mail saved as .msg (MS-OXMSG)."""

from __future__ import annotations

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

from ..errors import Refused
from ..store.files import decode
from .mail_files import Mail, Piece, printable

WINMAIL = b"\x78\x9f\x3e\x22"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # .msg, and Office's old formats too
_DAMAGED_WINMAIL = "Its winmail.dat is damaged. Ask for it again, sent from Outlook as plain text or HTML."
_DAMAGED_MSG = "An Outlook or Office file is damaged. Save the attachments from it, and receive those."
_MOST_PROPERTIES = 20_000  # in one file
_LONGEST_LINE = 200

# A property of a mail or of an attachment has the same number in both containers.
_SUBJECT = 0x0037
_SENDER_NAMES = (0x0042, 0x0C1A)
_SENDER_ADDRESSES = (0x5D02, 0x5D01, 0x0065, 0x0C1F)
_BODY = 0x1000
_HTML_BODY = 0x1013
_ATTACHED_DATA = 0x3701
_FILE_NAMES = (0x3707, 0x3704, 0x3001)  # the fullest first
_FIRST_NAMED = 0x8000

# The types of properties
_OBJECT = 0x000D
_UNICODE = 0x001F
_OF_ANY_LENGTH = (_OBJECT, 0x001E, _UNICODE, 0x0102)
_SIZES = {0x0005: 8, 0x0006: 8, 0x0007: 8, 0x0014: 8, 0x0040: 8, 0x0048: 16}  # the others take 4 bytes
_MANY_VALUES = 0x1000
_GUID_SIZE = 16

# The attributes of a winmail.dat
_STARTS_AN_ATTACHMENT = 0x9002
_PROPERTY_LISTS = (0x9003, 0x9005)
_AS_PROPERTIES = {0x800C: _BODY, 0x800F: _ATTACHED_DATA, 0x8010: 0x3704}

_Properties = dict[int, bytes]  # text is in single bytes


def _in_single_bytes(value: bytes, kind: int) -> bytes:
    return value.decode("utf-16-le", "replace").encode(errors="replace") if kind == _UNICODE else value


def _line(properties: _Properties, *numbers: int) -> str:
    """The first of those that it has."""
    value = next((properties[number] for number in numbers if properties.get(number)), b"")
    return printable(" ".join(decode(value[: _LONGEST_LINE * 4].rstrip(b"\0")).split()))[:_LONGEST_LINE]


def _pieces(properties: _Properties) -> Iterator[Piece]:
    """Of a mail, its bodies. Of an attachment, its file."""
    yield Piece(properties.get(_BODY, b"").rstrip(b"\0"))
    yield Piece(properties.get(_HTML_BODY, b"").rstrip(b"\0"), is_html=True)
    yield Piece(properties.get(_ATTACHED_DATA, b""), name=_line(properties, *_FILE_NAMES))


class _Cursor:
    """Reads on through some bytes, and raises ValueError at their end."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0

    @property
    def left(self) -> int:
        return len(self._data) - self._position

    def take(self, size: int) -> bytes:
        if size > self.left:
            raise ValueError("It is cut short.")
        self._position += size
        return self._data[self._position - size : self._position]

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little")

    def counted_bytes(self) -> bytes:
        """A size, so many bytes, and padding up to a multiple of four."""
        size = self.number()
        value = self.take(size)
        self.take(min(-size % 4, self.left))
        return value


class _WinmailReader:
    def __init__(self) -> None:
        self.objects: list[_Properties] = [{}]  # the mail, then each attachment
        self._steps_left = _MOST_PROPERTIES

    def _step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise ValueError("It has more in it than any mail has.")

    def read(self, data: bytes) -> None:
        cursor = _Cursor(data)
        cursor.take(len(WINMAIL) + 2)
        while cursor.left > 2:  # some end with a line end
            self._step()
            _level, attribute, _kind, size = struct.unpack("<BHHI", cursor.take(9))
            value = cursor.take(size)
            cursor.take(2)  # a checksum; a report has its own
            if attribute == _STARTS_AN_ATTACHMENT:
                self.objects.append({})
            elif attribute in _AS_PROPERTIES:
                self.objects[-1][_AS_PROPERTIES[attribute]] = value
            elif attribute in _PROPERTY_LISTS:
                self._read_properties(_Cursor(value))

    def _read_properties(self, cursor: _Cursor) -> None:
        for _ in range(cursor.number()):
            self._step()
            kind, number = cursor.number(2), cursor.number(2)
            if number >= _FIRST_NAMED:
                cursor.take(_GUID_SIZE)
                is_named_by_text = cursor.number()
                cursor.counted_bytes() if is_named_by_text else cursor.number()
            single = kind & ~_MANY_VALUES
            count = cursor.number() if kind != single or single in _OF_ANY_LENGTH else 1
            if single not in _OF_ANY_LENGTH:
                cursor.take(count * _SIZES.get(single, 4))
                continue
            for _ in range(count):
                self._step()
                value = cursor.counted_bytes()
                self.objects[-1][number] = value[_GUID_SIZE:] if single == _OBJECT else _in_single_bytes(value, single)


def winmail_pieces(data: bytes) -> Iterator[Piece]:
    """Its bodies and attachments. If it is damaged, those before the damage come first, and then Refused."""
    reader = _WinmailReader()
    is_damaged = False
    try:
        reader.read(data)
    except ValueError:
        is_damaged = True
    for properties in reader.objects:
        yield from _pieces(properties)
    if is_damaged:
        raise Refused(_DAMAGED_WINMAIL)


_PROPERTY_STREAM = re.compile(r"__substg1\.0_([0-9A-F]{4})([0-9A-F]{4})", re.I)
_WANTED = {_SUBJECT, _BODY, _HTML_BODY, _ATTACHED_DATA, *_SENDER_NAMES, *_SENDER_ADDRESSES, *_FILE_NAMES}


def _objects_in(file: Any, *, most_bytes: int) -> dict[tuple[str, ...], _Properties]:
    """The mail, its attachments, and those of any attached mail, by where they lie."""
    objects: dict[tuple[str, ...], _Properties] = {}
    for *storage, name in file.listdir()[:_MOST_PROPERTIES]:
        stream = _PROPERTY_STREAM.fullmatch(name)
        if not stream or (storage and storage[-1].startswith(("__recip", "__nameid"))):
            continue
        properties = objects.setdefault(tuple(storage), {})
        number = int(stream[1], 16)
        if number in _WANTED:
            most_bytes -= file.get_size([*storage, name])
            if most_bytes < 0:
                raise ValueError("Its streams are larger than the file.")
            properties[number] = _in_single_bytes(file.openstream([*storage, name]).read(), int(stream[2], 16))
    return objects


def _has_sound_head(data: bytes) -> bool:
    """The library trusts the head's sector sizes and counts, and would fill the memory for a wrong one."""
    if len(data) < 512:
        return False
    sector_shift, small_sector_shift = struct.unpack_from("<HH", data, 30)
    counts = [struct.unpack_from("<I", data, offset)[0] for offset in (44, 64, 72)]
    return sector_shift in (9, 12) and small_sector_shift == 6 and max(counts) <= len(data) >> sector_shift


def read_msg(data: bytes) -> Mail | None:
    """None for a compound file that is no mail, such as an old Word document. Raises Refused if it is damaged."""
    import olefile

    if not _has_sound_head(data):
        raise Refused(_DAMAGED_MSG)
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            if file.root.size > len(data):
                raise ValueError("Its small streams are larger than the file.")
            objects = _objects_in(file, most_bytes=len(data))
    except Exception as error:  # on a damaged file, the library lets through whatever Python raises
        raise Refused(_DAMAGED_MSG) from error
    if () not in objects:
        return None
    own = objects[()]
    name = _line(own, *_SENDER_NAMES)
    # Within an Exchange server a sender's address is a long path, and no mail address.
    address = next((line for number in _SENDER_ADDRESSES if "@" in (line := _line(own, number))), "")
    sender = f"{name} <{address}>" if address and name not in ("", address) else address or name
    pieces = [piece for place in sorted(objects) for piece in _pieces(objects[place])]
    return Mail(sender, address.lower(), _line(own, _SUBJECT), pieces, suffix=".msg")
