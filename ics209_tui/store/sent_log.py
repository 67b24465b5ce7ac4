"""Each incident's log of what went to whom, and when."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import NamedTuple

from ..errors import Ics209Error
from .files import decode, read_bytes, write_atomic, writing
from .incidents.incident import Incident
from .locks import locked, user_name
from .toml_text import literal, parse

_LOG = "sent.toml"


class Sent(NamedTuple):
    at: str
    by: str
    report: str
    via: str
    to: str
    what: str
    result: str


def record(incident: Incident, report: str, via: str, to: str, what: str, result: str) -> None:
    """Adds an entry, stamped with the time and the user."""
    now = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC"
    entry = Sent(at=now, by=user_name(), report=report, via=via, to=to, what=what, result=result)
    lines = "".join(f"{name} = {literal(value)}\n" for name, value in entry._asdict().items())
    path = incident.folder / _LOG
    with writing(path):
        incident.create()
        with locked(incident.folder):
            earlier = ""
            if path.exists():
                earlier = decode(read_bytes(path)) + "\n"
            write_atomic(path, f"{earlier}[[sent]]\n{lines}".encode(errors="replace"))


def _entry(row: dict[str, object]) -> Sent:
    return Sent._make(str(row.get(name, "")) for name in Sent._fields)


def entries(incident: Incident) -> list[Sent]:
    path = incident.folder / _LOG
    if not path.exists():
        return []
    text = decode(read_bytes(path))
    try:
        return [_entry(row) for row in parse(text).get("sent", [])]
    except (Ics209Error, AttributeError, TypeError) as error:
        raise Ics209Error(f"{path}: {error}") from None
