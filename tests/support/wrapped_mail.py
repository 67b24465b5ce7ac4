"""Invented files in the wrappers that mail programs use, built from their specifications."""

import base64
import io
import struct
import zipfile
from xml.sax.saxutils import escape

_END, _FREE, _FAT = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def _attribute(level, number, value):
    return struct.pack("<BHHI", level, number, 6, len(value)) + value + struct.pack("<H", sum(value) & 0xFFFF)


def _property(kind, number, value):
    return struct.pack("<HHII", kind, number, 1, len(value)) + value + bytes(-len(value) % 4)


def winmail(files, html="", as_objects=False):
    """With `as_objects`, each file lies among its attachment's properties, as an attached mail does."""
    named = struct.pack("<HH", 3, 0x8001) + bytes(16) + struct.pack("<II", 1, 6) + b"a\0b\0\0\0\0\0" + bytes(4)
    times = struct.pack("<HHI", 0x1040, 0x0039, 2) + bytes(16)
    data = b"\x78\x9f\x3e\x22\x01\x00"
    data += _attribute(1, 0x9003, struct.pack("<I", 3) + named + times + _property(0x102, 0x1013, html.encode()))
    for name, content in files.items():
        data += _attribute(2, 0x9002, bytes(14)) + _attribute(2, 0x8010, b"SHORT~1\0")
        properties = [_property(0x1F, 0x3707, f"{name}\0".encode("utf-16-le"))]
        if as_objects:
            properties.append(_property(0x0D, 0x3701, bytes(16) + content))
        else:
            data += _attribute(2, 0x800F, content)
        data += _attribute(2, 0x9005, struct.pack("<I", len(properties)) + b"".join(properties))
    return data


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.chain = size, b"", []

    def add(self, data):
        """Gives the first sector."""
        first, count = len(self.chain), -(-len(data) // self.size)
        self.data += data.ljust(count * self.size, b"\0")
        self.chain += [*range(first + 1, first + count), _END][:count]
        return first if count else _END


def compound_file(tree):
    """A storage is a dict and a stream is bytes. It has one sector of allocation, so up to 4 MB."""
    large, small, entries = _Sectors(4096), _Sectors(64), []

    def add(name, content):
        entry = {"name": name, "kind": 1, "next": _FREE, "child": _FREE, "start": 0, "size": 0}
        entries.append(entry)
        number = len(entries) - 1
        if isinstance(content, bytes):
            entry.update(kind=2, start=(small if len(content) < 4096 else large).add(content), size=len(content))
            return number
        for child in [add(*item) for item in content.items()]:
            entries[child]["next"], entry["child"] = entry["child"], child
        return number

    add("Root Entry", tree)
    entries[0].update(kind=5, start=large.add(small.data), size=len(small.data))
    small_chain = large.add(struct.pack("<1024I", *(small.chain + [_FREE] * 1024)[:1024]))
    directory = b""
    for entry in entries:
        name = f"{entry['name']}\0".encode("utf-16-le")
        directory += struct.pack("<64sHBBIII", name, len(name), entry["kind"], 1, _FREE, entry["next"], entry["child"])
        directory += bytes(36) + struct.pack("<IQ", entry["start"], entry["size"])
    first_entry = large.add(directory)
    head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H6x", 0x3E, 4, 0xFFFE, 12, 6)
    head += struct.pack("<9I", 1, 1, first_entry, 0, 4096, small_chain, 1, _END, 0)
    head += struct.pack("<109I", len(large.chain), *[_FREE] * 108)
    return head.ljust(4096, b"\0") + large.data + struct.pack("<1024I", *(large.chain + [_FAT] + [_FREE] * 1024)[:1024])


def msg_tree(body, files=(), subject="ICS 209"):
    """A file whose content is a dict is an attached mail."""
    texts = {"0037": subject, "1000": body, "0C1A": "Jo Doe", "0C1F": "/O=EXCHANGE/CN=JO", "5D01": "Jo@example.org"}
    tree = {f"__substg1.0_{number}001F": text.encode("utf-16-le") for number, text in texts.items()}
    for index, (name, content) in enumerate(dict(files).items()):
        kind = "000D" if isinstance(content, dict) else "0102"
        attachment = {"__substg1.0_3707001E": name.encode(), f"__substg1.0_3701{kind}": content}
        tree[f"__attach_version1.0_#{index:08X}"] = attachment
    return tree


def msg(body, files=(), subject="ICS 209"):
    return compound_file(msg_tree(body, files, subject))


def outpost(text, *, in_lines=False):
    return "!B64!" + (base64.encodebytes if in_lines else base64.b64encode)(text.encode()).decode() + "\n"


def docx(text):
    paragraphs = "".join(f"<w:p><w:r><w:t>{escape(line)}</w:t></w:r></w:p>" for line in text.split("\n"))
    struck_out = "<w:del><w:r><w:delText>9 dead</w:delText></w:r></w:del>"
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("word/document.xml", f"<w:document><w:body>{struck_out}{paragraphs}</w:body></w:document>")
    return data.getvalue()
