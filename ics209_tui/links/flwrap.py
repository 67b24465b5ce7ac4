"""The wrapper that fldigi recognises, and saves as a file."""

from __future__ import annotations

import re


def crc16_modbus(data: bytes) -> int:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def wrap(name: str, text: str) -> str:
    covered = f"[WRAP:fn {name}]{text}"
    return f"[WRAP:beg][WRAP:lf]{covered}[WRAP:chksum {crc16_modbus(covered.encode()):04X}][WRAP:end]"


def unescape(text: str) -> str:
    """flwrap doubles each | in a file that it wraps itself."""
    pieces = re.split(r"(\[WRAP:(?:beg|chksum))", text)
    return "".join(
        piece.replace("||", "|") if before == "[WRAP:beg" else piece
        for before, piece in zip(["", *pieces], pieces, strict=False)
    )
