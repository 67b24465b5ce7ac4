"""Each incident's log of what went to whom, and of what came back."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from .adopted import adopted_copies
from .files import cause_of, decode, write_atomic, writing
from .incidents.incident import Incident
from .locks import locked, user_name
from .toml_text import literal, parse

LOG = "sent.toml"
_HEADER = "[[sent]]\n"
_MAX_BYTES = 50_000_000  # a long incident with many recipients passes the limit that a draft has
_TIME = "%Y-%m-%d %H:%M:%S UTC"


class Event(StrEnum):
    QUEUED = "queued"
    SENT = "sent"
    WRITTEN = "written"  # to a file for someone else to send, or stopped by the user
    COPIED = "copied"  # to the clipboard or the terminal
    FAILED = "failed"
    UNSURE = "may have gone"
    REPLACED = "replaced"  # in the outbox, by a later copy
    CANCELLED = "cancelled"
    RECEIVED = "received"  # by a receipt
    CONFIRMED = "confirmed"  # by a person's word
    BOUNCED = "bounced"
    REPLY = "reply"
    ASKED = "asked"  # for it again, or for some of its parts


class Purpose(StrEnum):
    REPORT = ""
    REMINDER = "reminder"
    ANSWER = "answer"  # a receipt or a request


class Sent(NamedTuple):
    """One entry. Every release has written the first seven."""

    at: str = ""
    by: str = ""
    report: str = ""  # as 2, 2r1, or 2 (draft)
    via: str = ""
    to: str = ""
    what: str = ""
    result: str = ""  # in whole sentences
    event: str = ""
    purpose: str = ""
    name: str = ""  # of a usual recipient
    addresses: tuple[str, ...] = ()  # those that the event bears on, bare and in lower case
    reference: str = ""  # the report's, as ABCDEFGH.2.0
    code: str = ""  # of the receipt that confirms it
    token: str = ""  # in the Message-ID of its mail
    subject_mark: str = ""  # a hash of its subject, by which to know a reply that quotes no Message-ID
    part_set: str = ""  # the name that its parts bear
    recipe: str = ""  # how to compose it again

    @property
    def time(self) -> datetime | None:
        try:
            return datetime.fromisoformat(self.at.removesuffix(" UTC")).replace(tzinfo=UTC)
        except ValueError:
            return None

    @property
    def whom(self) -> str:
        return f"{self.name} ({self.to})" if self.name and self.to else self.name or self.to

    @property
    def heading(self) -> str:
        """Such as "report 2 by email to eoc@example.org"."""
        if self.purpose == Purpose.REMINDER:
            words = "reminder"
        elif self.purpose == Purpose.ANSWER:
            words = f"answer to report {self.report}"
        else:
            words = f"report {self.report}"
        if self.event in _FROM_THE_FAR_END:
            return f"{words}: {_FROM_THE_FAR_END[self.event]} {self.whom or 'someone unnamed'}"
        return f"{words} by {self.via} to {self.whom}" if self.to else f"{words} by {self.via}"


_FROM_THE_FAR_END: dict[str, str] = {
    Event.RECEIVED: "received by",
    Event.CONFIRMED: "received by",
    Event.BOUNCED: "did not reach",
    Event.REPLY: "reply from",
    Event.ASKED: "asked for by",
}
_ALWAYS_WRITTEN = Sent._fields[:7]
# An entry of 1.1.0 or before tells its event only by how its result starts.
_OLD_RESULTS = {
    "Sent to": Event.SENT,
    "In Pat's outbox": Event.SENT,
    "Not sent": Event.WRITTEN,
    "Failed": Event.FAILED,
    "Copied": Event.COPIED,
    "Printed": Event.COPIED,
}


def _text_of(entry: Sent) -> str:
    lines = [_HEADER]
    for name, value in entry._asdict().items():
        if value or name in _ALWAYS_WRITTEN:
            lines.append(f"{name} = {literal(list(value) if name == 'addresses' else str(value))}\n")
    return "".join(lines)


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except OSError as error:
        raise Ics209Error(f"{path}: {cause_of(error)}.") from error
    if len(data) > _MAX_BYTES:
        raise Ics209Error(f"{path}: It is over {_MAX_BYTES // 10**6} MB, which is the limit.")
    return decode(data)


def record(incident: Incident, entry: Sent, now: datetime) -> None:
    """Adds an entry, stamped with the time and the user."""
    entry = entry._replace(at=now.astimezone(UTC).strftime(_TIME), by=user_name())
    path = incident.folder / LOG
    with writing(path):
        incident.create()
        with locked(incident.folder):
            earlier = _read(path)
            write_atomic(path, (earlier + "\n" * bool(earlier) + _text_of(entry)).encode(errors="replace"))


def write(incident: Incident, all_of_it: Sequence[Sent]) -> None:
    """Writes a whole log, as for a copy of the incident. With no entries, it writes nothing."""
    if all_of_it:
        with writing(incident.folder / LOG):
            write_atomic(incident.folder / LOG, "\n".join(map(_text_of, all_of_it)).encode(errors="replace"))


def _entry(row: dict[str, object]) -> Sent:
    listed = row.get("addresses")
    addresses = tuple(map(str, listed)) if isinstance(listed, list) else ()
    entry = Sent._make(addresses if name == "addresses" else str(row.get(name, "")) for name in Sent._fields)
    if entry.event:
        return entry
    event = next((event for start, event in _OLD_RESULTS.items() if entry.result.startswith(start)), Event.UNSURE)
    return entry._replace(event=event, addresses=_old_addresses(entry.to))


def _old_addresses(typed: str) -> tuple[str, ...]:
    without_names = re.sub(r'(?:"[^"]*" *|[^"<>@,;]*)<([^<>]*)>|\([^()]*\)', r" \1 ", typed[:10_000])
    return tuple(re.findall(r"[^,;\s]+", without_names.lower()))


def _parsed(path: Path, text: str) -> list[Sent]:
    try:
        return [_entry(row) for row in parse(text).get("sent", [])]
    except (Ics209Error, AttributeError, TypeError) as error:
        raise Ics209Error(f"{path}: {error}") from None


def entries(incident: Incident) -> list[Sent]:
    """Those in its own folder. The oldest is first."""
    return _gathered(incident.folder / LOG, lambda path: _parsed(path, _read(path)))


def _gathered(log: Path, entries_in: Callable[[Path], list[Sent]]) -> list[Sent]:
    """With what only an adopted archive's log has, which is what another team sent."""
    found = entries_in(log)
    for path in adopted_copies(log):
        known = set(found)
        found = sorted([*found, *(one for one in entries_in(path) if one not in known)], key=lambda one: one.at)
    return found


def all_entries(incident: Incident) -> list[Sent]:
    """With those of the incidents that were joined to it."""
    found = entries(incident)
    for part in incident.parts:
        found += entries(Incident(incident.folder.with_name(part)))
    return sorted(found, key=lambda entry: entry.at) if incident.parts else found


def entries_with(incident: Incident, key: str, *values: str) -> list[Sent]:
    """Those that have one of those values. The rest are not parsed, so they cost little, and may be damaged."""
    wanted = [f"\n{key} = {literal(str(value))}\n" for value in values]

    def those_in(path: Path) -> list[Sent]:
        blocks = [f"{_HEADER}{block}\n" for block in f"\n{_read(path)}".split(f"\n{_HEADER}")]
        blocks = [block for block in blocks if any(line in block for line in wanted)]
        return _parsed(path, "".join(blocks)) if blocks else []

    logs = [incident.folder.with_name(home) / LOG for home in (*incident.parts, incident.id)]
    return [entry for log in logs for entry in _gathered(log, those_in)]
