"""AX.25 UI frames, and the KISS framing that carries them to and from a TNC."""

from __future__ import annotations

import re
from typing import NamedTuple

from .station import CALL_SIGN

MAX_TEXT = 256  # bytes in a frame
_END = b"\xc0"
_ESCAPE = b"\xdb"
_ESCAPED_END = b"\xdb\xdc"
_ESCAPED_ESCAPE = b"\xdb\xdd"
_DATA_ON_FIRST_PORT = b"\x00"
_UI = 0x03
_POLL_BIT = 0x10
_PLAIN_TEXT = 0xF0  # AX.25's "no layer 3"
_ADDRESS_SIZE = 7
_MOST_ADDRESSES = 10  # the two stations, and eight digipeaters
_COMMAND_BIT = 0x80
_RESERVED_BITS = 0x60
_LAST_ADDRESS_BIT = 0x01
_LONGEST_PACKET = 5000  # more than any TNC passes on
_CHECK_AND_FLAG_BITS = 24


class Frame(NamedTuple):
    to: str
    sender: str
    text: bytes

    def packed(self) -> bytes:
        addresses = _address(self.to, _COMMAND_BIT) + _address(self.sender, _LAST_ADDRESS_BIT)
        return addresses + bytes([_UI, _PLAIN_TEXT]) + self.text


def _address(call_sign: str, bits: int) -> bytes:
    name, _, ssid = call_sign.partition("-")
    shifted = bytes(ord(character) << 1 for character in name.ljust(6))
    return shifted + bytes([_RESERVED_BITS | int(ssid or 0) << 1 | bits])


def _call_sign_in(address: bytes) -> str:
    name = "".join(chr(byte >> 1) for byte in address[:6]).rstrip(" ")
    ssid = address[6] >> 1 & 0x0F
    return f"{name}-{ssid}" if ssid else name


def unpacked(packet: bytes) -> Frame | None:
    """None for all but a UI frame of plain text."""
    for count in range(2, _MOST_ADDRESSES + 1):
        end = count * _ADDRESS_SIZE
        if len(packet) < end + 2:
            return None
        if packet[end - 1] & _LAST_ADDRESS_BIT:
            break
    else:
        return None
    if packet[end] & ~_POLL_BIT != _UI or packet[end + 1] != _PLAIN_TEXT:
        return None
    to = _call_sign_in(packet[:_ADDRESS_SIZE])
    sender = _call_sign_in(packet[_ADDRESS_SIZE : 2 * _ADDRESS_SIZE])
    if not (re.fullmatch(CALL_SIGN, to) and re.fullmatch(CALL_SIGN, sender)):
        return None
    return Frame(to, sender, packet[end + 2 :])


def bits_on_the_air(packet: bytes) -> int:
    """With its check, its flag, and the zero that is put in after every five ones."""
    bits = "".join(f"{byte:08b}"[::-1] for byte in packet)
    return len(bits) + bits.count("11111") + _CHECK_AND_FLAG_BITS


def in_kiss(packet: bytes) -> bytes:
    escaped = packet.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_END, _ESCAPED_END)
    return _END + _DATA_ON_FIRST_PORT + escaped + _END


class KissReader:
    """Takes a TNC's bytes as they come, however they are cut."""

    def __init__(self) -> None:
        self._unfinished = b""

    def packets(self, data: bytes) -> list[bytes]:
        """Those that the data completes, from the TNC's first port: the one that we transmit on."""
        *pieces, rest = (self._unfinished + data).split(_END)
        self._unfinished = rest[: _LONGEST_PACKET + 1]
        return [
            piece[1:].replace(_ESCAPED_END, _END).replace(_ESCAPED_ESCAPE, _ESCAPE)
            for piece in pieces
            if piece.startswith(_DATA_ON_FIRST_PORT) and len(piece) <= _LONGEST_PACKET
        ]
