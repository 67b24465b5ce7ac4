"""What has come and cannot be filed yet. Every `list` asks, so the readers are imported only if there is some."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...form.identity import digest
from ...store.inbox import Inbox
from ..workspace import Workspace

if TYPE_CHECKING:
    from ...reports.wire.incoming import Message
    from ...store.incidents.library import Library

_WAITS = "waits-"  # how the inbox names a change message whose base has not come
_SENDER = "\nFrom: "  # after such a message


def _name_of(message: Message) -> str:
    return f"{_WAITS}{message.header.incident}-{digest(message.text, 10)}"


def hold(inbox: Inbox, message: Message, sender: str) -> None:
    inbox.put(_name_of(message), message.text + _SENDER + sender.encode(errors="replace").decode())


def release(inbox: Inbox, message: Message) -> None:
    inbox.remove(_name_of(message))


def _messages_in(pieces: Iterable[str]) -> Iterator[tuple[Message, str]]:
    from ...reports.wire.incoming import Message, find_messages

    for piece in pieces:
        words, _, sender = piece.partition(_SENDER)
        for found in find_messages(words):
            if isinstance(found, Message):
                yield found, sender


def held_for(inbox: Inbox, incidents: set[str]) -> Iterator[tuple[Message, str]]:
    """The change messages of those incidents that wait, each with its sender."""
    kept = inbox.starting_with(_WAITS)
    return _messages_in(piece for name, piece in kept.items() if name.split("-")[1] in incidents)


def all_held(inbox: Inbox) -> Iterable[tuple[Message, str]]:
    """Every change message that waits, each with its sender."""
    kept = inbox.starting_with(_WAITS)
    return _messages_in(kept.values()) if kept else ()


def _recent_lines(library: Library, inbox: Inbox, recent: set[str]) -> list[str]:
    from .assembling import awaited_parts

    lines = [f"Waiting for parts. Send back: {request}" for request in awaited_parts(inbox)]
    kept = inbox.starting_with(_WAITS)
    for message, sender in _messages_in(piece for name, piece in kept.items() if name in recent):
        if since := message.header.since:
            header = message.header
            held = f"Report {header.sequence} from {sender}" if sender else f"Report {header.sequence}"
            incident = library.incident(header.incident)
            name = library.label_of(incident) if incident.filed() else f"incident {header.incident}"
            lines.append(f"Waiting for report {since.sequence} of {name} in full. {held} needs it.")
    return lines


def waiting(workspace: Workspace) -> list[str]:
    """A line for each message of the last day that still waits, and for damage to the list of joins."""
    inbox = Inbox(workspace.library.root)
    recent = set(inbox.lately())
    lines = _recent_lines(workspace.library, inbox, recent) if recent else []
    if damage := workspace.library.joins.damage:
        lines.append(damage)
    return lines
