"""The wrapper that fldigi recognises, and saves as a file."""

from __future__ import annotations

import re

_WRAPPED = re.compile(r"\[WRAP:beg.*?(?=\[WRAP:(?:beg|chksum)|\Z)", re.S)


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
