"""The wrapper that fldigi recognises, and saves as a file."""

from __future__ import annotations

import base64
import re

from ..errors import Refused
from ..store.files import MAX_BYTES

_WRAPPED = re.compile(r"\[WRAP:beg.*?(?=\[WRAP:(?:beg|chksum)|\Z)", re.S)
_ENCODED = re.compile(r"\[b(?P<radix>64|128|256):start\](?P<data>[A-Za-z0-9+/=\s>]*+)")
_COMPRESSED = b"\x01LZMA"  # then the size in 4 bytes, LZMA's 5 bytes of settings, and the data
_UNKNOWN_SIZE = b"\xff" * 8  # so that the data may end with a mark or without
_MEMORY_LIMIT = 80_000_000  # flwrap asks for a dictionary of 64 MB, little of which is ever touched


def crc16_modbus(data: bytes) -> int:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            lowest_bit = crc & 1
            crc >>= 1
            if lowest_bit:
                crc ^= 0xA001
    return crc


def wrap(name: str, text: str) -> str:
    covered = f"[WRAP:fn {name}]{text}"
    return f"[WRAP:beg][WRAP:lf]{covered}[WRAP:chksum {crc16_modbus(covered.encode()):04X}][WRAP:end]"


def unescape(text: str) -> str:
    """flwrap doubles each | in a file that it wraps itself."""
    return _WRAPPED.sub(lambda wrapped: wrapped[0].replace("||", "|"), text)


def _decompressed(data: bytes) -> bytes:
    import lzma

    data = data.removeprefix(_COMPRESSED)
    size, settings, compressed = int.from_bytes(data[:4]), data[4:9], data[9:]
    if size > MAX_BYTES:
        raise Refused("A compressed flwrap file comes to over 2 MB, which is the limit.")
    try:
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_ALONE, memlimit=_MEMORY_LIMIT)
        unpacked = unpacker.decompress(settings + _UNKNOWN_SIZE + compressed, max_length=size)
    except lzma.LZMAError as error:
        raise ValueError(error) from error
    if len(unpacked) < size:
        raise ValueError("It is cut short.")
    return unpacked


def encoded_files(text: str) -> list[str]:
    """Each file in the text that flwrap compressed, or encoded because it was not text, for `decoded`."""
    return [found[0] for found in _ENCODED.finditer(text)] if "[WRAP:" in text else []


def decoded(encoded: str) -> bytes:
    found = _ENCODED.match(encoded)
    assert found
    if found["radix"] != "64":
        raise Refused(f"A flwrap file is compressed in base {found['radix']}. Unwrap it with flwrap first.")
    try:
        data = base64.b64decode(found["data"] + "==")
        if data.startswith(_COMPRESSED):
            data = _decompressed(data)
    except ValueError:
        raise Refused("A compressed flwrap file is damaged. Ask for it again.") from None
    return data.replace(b"||", b"|")  # it doubles them before it compresses
