"""The packed format. Codec D is raw DEFLATE (RFC 1951) with a preset dictionary."""

from __future__ import annotations

import base64
import re
import zlib
from functools import cache
from pathlib import Path

from ...form.edition import Edition
from .envelope import Outgoing, check_code
from .lines import Malformed, Sheet, lines_of, trimmed
from .sheet import serialise
from .words import wrap

LETTER = "P"
CODEC = "D"
MAX_UNPACKED = 2_000_000
DATA = re.compile(r"(?<!\S)([A-Z])(85|64|32):(?!\S)", re.I | re.A)
_WIDTH = 76
_WINDOW = 32768  # bytes that DEFLATE can look back
_RAW_DEFLATE = -15  # zlib's way to ask for that window and no header
# RFC 1924's alphabet, less the three characters that mail quoting, quoted-printable and SMS trip on.
_TO_SAFE_85 = str.maketrans("=>`", ",']")
_FROM_SAFE_85 = str.maketrans(",']=>`", "=>`\0\0\0")


@cache
def _vocabulary() -> bytes:
    """Part of the format: changing one byte of it needs a new codec letter."""
    return Path(__file__).with_name("codec_d.txt").read_bytes().rstrip()


def _dictionary(base: Sheet) -> bytes:
    """DEFLATE copies by position, so a receiver whose base differs only in case gets the same text in its case."""
    return (_vocabulary() + serialise(base).encode())[-_WINDOW:]


def _armour(data: bytes, radix: int) -> str:
    """The bytes as characters."""
    if radix == 85:
        return base64.b85encode(data).decode().translate(_TO_SAFE_85)
    if radix == 64:
        return base64.urlsafe_b64encode(data).decode().rstrip("=")
    return base64.b32encode(data).decode().rstrip("=")


def _unarmour(text: str, radix: int) -> bytes:
    if radix == 85:
        return base64.b85decode(text.translate(_FROM_SAFE_85))
    if radix == 64:
        standard = text.replace("-", "+").replace("_", "/")  # it may come in either alphabet
        return base64.b64decode(standard + "=" * (-len(text) % 4), validate=True)
    return base64.b32decode(text + "=" * (-len(text) % 8), casefold=True)


def _deflated(payload: bytes, dictionary: bytes) -> bytes:
    """By whichever strategy comes out shortest."""
    packings = []
    for strategy in (zlib.Z_DEFAULT_STRATEGY, zlib.Z_FILTERED, zlib.Z_FIXED):
        packer = zlib.compressobj(level=9, wbits=_RAW_DEFLATE, memLevel=9, strategy=strategy, zdict=dictionary)
        packings.append(packer.compress(payload) + packer.flush())
    return min(packings, key=len)


def write(out: Outgoing, radix: int = 85) -> str:
    data = _deflated(serialise(out.changes).encode(), _dictionary(out.base))
    head = f"{out.header.brief(LETTER)} {CODEC}{radix}:"
    armour = _armour(data, radix)
    lines = list(wrap(head, _WIDTH))
    lines += [armour[start : start + _WIDTH] for start in range(0, len(armour), _WIDTH)]
    lines.append("END/" + check_code(f"{head} {data.hex()}"))
    return "\n".join(lines) + "\n"


def body_start(content: str, edition: Edition) -> int:
    found = DATA.search(content)
    return found.start() if found else len(content)


def _data(body: str) -> bytes:
    """The bytes of a body, which opens like `D85:`."""
    label, _, armour = body.partition(":")
    return _unarmour("".join(armour.split()), radix=int(label[1:]))


def checked_content(content: str) -> str:
    """What the check code covers; "" if the data cannot be decoded.

    The bytes stand in for their armour, in which case matters.
    """
    found = DATA.search(content)
    if not found:
        return ""
    try:
        data = _data(content[found.start() :])
    except ValueError:
        return ""
    return f"{content[: found.end()]} {data.hex()}"


def read(body: str, base: Sheet, edition: Edition) -> Sheet:
    if body[:1].upper() != CODEC:
        raise Malformed(f"it is packed with codec {body[:1]!a}, which needs a newer ics209")
    unpacker = zlib.decompressobj(wbits=_RAW_DEFLATE, zdict=_dictionary(base))
    try:
        payload = unpacker.decompress(_data(body), MAX_UNPACKED + 1).decode("ascii")
    except (zlib.error, ValueError):
        raise Malformed("its data does not unpack") from None
    if len(payload) > MAX_UNPACKED:
        raise Malformed("it unpacks to over 2 MB, which is the limit")
    if not unpacker.eof or re.search(r"[^ -~\t\n\x1e]", payload):
        raise Malformed("its data does not unpack to text")
    lines = lines_of(edition)
    changes = {}
    for line in payload.split("\x1e")[:-1]:
        code, _, cells = line.partition(" ")
        changes[lines.known_code(code)] = trimmed(cells.split("\t"))
    return lines.applied(base, changes)
