"""The text inside whatever a message arrives in: a mail file, Pat's .b2f, a flwrap file or a terminal's log."""

from __future__ import annotations

import re

from ..store.files import decode
from . import flwrap

_ESCAPES = re.compile(r"\x1b(?:\[[0-?]*+[ -/]*+[@-~]|\][^\x07\x1b]*+(?:\x07|\x1b\\)?|[()][0-9A-B]|[=>78])")
_MIME = re.compile(r"^content-(?:type|transfer-encoding):", re.I | re.M)


def _mail_bodies(text: str) -> str | None:
    import email
    import html

    try:
        parts = [part for part in email.message_from_string(text).walk() if not part.is_multipart()]
    except RecursionError:
        return None
    bodies: dict[bool, list[str]] = {False: [], True: []}
    for part in parts:
        payload = part.get_payload(decode=True)
        if isinstance(payload, bytes) and part.get_content_maintype() in ("text", "application"):
            is_html = part.get_content_subtype() == "html"
            body = decode(payload)
            bodies[is_html].append(html.unescape(re.sub(r"<[^<>]*+>", "\n", body)) if is_html else body)
    plain = "\n".join(bodies[False])
    return plain if re.search("209[/:]", plain) else "\n".join(bodies[True]) or None


def unpack(data: bytes) -> str:
    """The readers find a message wherever it lies, so only what would hide one is undone."""
    text = decode(data)
    head = text.partition("\n\n")[0]
    if _MIME.search(head) and re.match(r"From |[\w-]+:", head) and not re.search(r"^Body: \d", head, re.M):
        text = _mail_bodies(text) or text
    return re.sub(r"[\x00-\x08\x0e-\x1f\x7f]", "", _ESCAPES.sub("", flwrap.unescape(text))).replace("\xa0", " ")
