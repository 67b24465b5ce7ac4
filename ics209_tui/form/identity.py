"""Incident ids, and the short hashes that name and check things."""

from __future__ import annotations

import hashlib
import os
import re

from ..values.kinds import fold
from .report import Report

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: it survives upper-casing and being read aloud
INCIDENT_ID = re.compile(f"[{ALPHABET}]{{8}}")
_HASH_BITS = 256
_BITS_PER_CHARACTER = 5


def digest(data: str | bytes, length: int) -> str:
    """The leading bits of SHA-256, five to a character."""
    raw = data.encode(errors="replace") if isinstance(data, str) else data
    bits = int.from_bytes(hashlib.sha256(raw).digest())
    characters = []
    for place in range(1, length + 1):
        leading_bits = bits >> (_HASH_BITS - _BITS_PER_CHARACTER * place)
        characters.append(ALPHABET[leading_bits % len(ALPHABET)])
    return "".join(characters)


def fingerprint(data: bytes) -> str:
    """What `[record]` keeps of a file."""
    return hashlib.sha256(data).hexdigest()[:32]


def new_incident_id() -> str:
    return digest(os.urandom(16), 8)


def incident_id(report: Report) -> str:
    """A loose draft has no id, so it gets one that its incident's other loose drafts share."""
    given = report.record.id.upper()
    if given:
        return given if INCIDENT_ID.fullmatch(given) else digest(given, 8)
    known_by = fold(report["incident.number"]) or fold(report["incident.name"])  # names change, and numbers do not
    start_day = report.read("incident.start").stored[:10]
    return digest(f"{known_by} {start_day} {report.exercise}", 8)
