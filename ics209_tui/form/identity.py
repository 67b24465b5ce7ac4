"""Incident ids, and the short hashes that name and check things."""

from __future__ import annotations

import hashlib
import os
import re

from ..values.kinds import fold, is_not_applicable
from .report import Report

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: it survives upper-casing and being read aloud
INCIDENT_ID = re.compile(f"[{ALPHABET}]{{8}}")
_NO_NUMBER_YET = ("none", "unknown", "unk", "tbd", "tba", "pending", "-", "?")
_HASH_BITS = 256
_BITS_PER_CHARACTER = 5
_LAST_CHARACTER = 0b11111


def digest(data: str | bytes, length: int) -> str:
    """The leading bits of SHA-256, five to a character."""
    raw = data.encode(errors="replace") if isinstance(data, str) else data
    bits = int.from_bytes(hashlib.sha256(raw).digest())
    bits >>= _HASH_BITS - _BITS_PER_CHARACTER * length
    characters = ""
    for _ in range(length):
        characters = ALPHABET[bits & _LAST_CHARACTER] + characters
        bits >>= _BITS_PER_CHARACTER
    return characters


def fingerprint(data: bytes) -> str:
    """What `[record]` keeps of a file."""
    return hashlib.sha256(data).hexdigest()[:32]


def new_incident_id() -> str:
    return digest(os.urandom(16), 8)


def incident_number(report: Report) -> str:
    """Folded; "" where the report says that it has none, since two incidents numbered N/A are not one."""
    number = fold(report["incident.number"])
    return "" if names_no_number(number) else number


def names_no_number(text: str) -> bool:
    return is_not_applicable(text) or fold(text) in _NO_NUMBER_YET


def loose_id(known_by: str, start_day: str, *, exercise: bool) -> str:
    """Ids made so have been sent, so this may never change."""
    return digest(f"{known_by} {start_day} {exercise}", 8)


def loose_id_of(report: Report) -> str:
    """The id that an incident's loose drafts share. It goes by the number if it can: names change."""
    is_first_wire_version = report.edition.wire_version == 1
    number = fold(report["incident.number"]) if is_first_wire_version else incident_number(report)
    start_day = report.read("incident.start").stored[:10]
    return loose_id(number or fold(report["incident.name"]), start_day, exercise=report.exercise)


def incident_id(report: Report) -> str:
    """The id that the report travels under."""
    given = report.record.id.upper()
    if not given:
        return loose_id_of(report)
    return given if INCIDENT_ID.fullmatch(given) else digest(given, 8)
