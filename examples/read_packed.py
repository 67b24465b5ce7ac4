"""A whole reader of packed messages in radix 85, from the specification alone. Run it in a clone.

It uses no code of ics209, and checks itself against two invented messages.
"""

import base64
import hashlib
import re
import zlib
from pathlib import Path

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


def digest(text, length):
    bits = f"{int.from_bytes(hashlib.sha256(text.upper().encode()).digest()):0256b}"
    return "".join(ALPHABET[int(bits[at : at + 5], 2)] for at in range(0, 5 * length, 5))


def unpack(message, base):
    """The sheet, as each line's cells by its code. `base` is the sheet that a change message builds on."""
    head, data, check = re.fullmatch(r"(.* D85:) (.*) END/(\w+)", " ".join(message.split())).groups()
    data = base64.b85decode(data.replace(" ", "").translate(str.maketrans(",']", "=>`")))
    assert check == digest(f"{head} {data.hex()}", 8)
    serialised = "".join(f"{code} {cells}\x1e" for code, cells in base.items())
    assert not base or digest(serialised, 7) in head
    preset = Path("ics209_tui/reports/wire/codec_d.txt").read_bytes().rstrip()
    dictionary = (preset + serialised.encode())[-32768:]
    lines = zlib.decompressobj(-15, dictionary).decompress(data).decode().split("\x1e")[:-1]
    sheet = base | dict(line.split(" ", 1) for line in lines)
    return {code: cells for code, cells in sheet.items() if cells}


first = unpack(Path("examples/messages/pine-1.packed.txt").read_text(), {})
second = unpack(Path("examples/messages/pine-2.packed.txt").read_text(), first)
assert (first["7"], first["39.12"], first["48.1"]) == ("40 acres", "2 engines\n1 dozer", "County FD\t2\t3/9")
assert (second["7"], "39.12" in second, second["1"]) == ("55 acres", False, "Pine Fire")
print(f"{second['1']} grew from {first['7']} to {second['7']}.")
