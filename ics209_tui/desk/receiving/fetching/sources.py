"""The places that the settings name, and fetching from one of them."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import Protocol

from ....errors import Ics209Error
from ....store.files import cause_of
from ... import accounts, radios
from ...workspace import Workspace
from ..answers import OutboxSource
from ..fetch_notes import About, Note
from .folders import FolderSource, PatSource

NO_SOURCE = "There is nowhere to fetch from. In the settings, give imap_host or inbox_folder, or turn pat_fetch on."
_ONLY_A_RADIO = "A radio is heard only during `fetch --watch`, or while the board is open."


class Source(Protocol):
    """When a watch ends, it calls any `stop` at once, and any `close` on the source's own thread."""

    name: str
    seconds_between_looks: float

    def fetch(self, since: date | None) -> Iterator[Note]:
        """Files what is new. `since` is how far back to go, if the user has said."""


class Holder(Source, Protocol):
    """A source where messages lie until they are fetched."""

    def try_out(self) -> str:
        """Says what is there, and reads none of it. Raises Ics209Error or OSError."""


def places(workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> list[Holder]:
    """The quick ones first. Each has a workspace of its own, so that it may run on another thread."""
    if workspace.is_demo:
        raise Ics209Error("This is the demo, so nothing is fetched.")
    settings = workspace.settings
    settings.allowed_senders()  # a wrong fetch_from is named before anything is read
    found: list[Holder] = []
    if settings["inbox_folder"]:
        found.append(FolderSource(workspace.twin()))
    if settings["pat_fetch"] == "on":
        found.append(PatSource(workspace.twin()))
    if server := accounts.server(settings, "imap"):
        from .mailbox import MailboxSource

        found.append(MailboxSource(workspace.twin(), server, typed_password=typed_password, has_terminal=has_terminal))
    return found


def sources(workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> list[Source]:
    """What one fetch reads. Raises if there is nothing."""
    found: list[Source] = [*places(workspace, typed_password=typed_password, has_terminal=has_terminal)]
    if not found:
        raise Ics209Error(f"{_ONLY_A_RADIO} {NO_SOURCE}" if radios.set_up(workspace.settings) else NO_SOURCE)
    return found


def radio_source(workspace: Workspace, kind: radios.RadioKind) -> Source:
    from .radio import RadioSource

    return RadioSource(workspace.twin(), kind)


def watched(
    workspace: Workspace, *, typed_password: str = "", smtp_password: str = "", has_terminal: bool = False
) -> list[Source]:
    """What a watch looks after, the outbox last. Raises if there is nothing to do."""
    outbox = OutboxSource(workspace.twin(), typed_password=smtp_password, has_terminal=has_terminal)
    found: list[Source] = [*places(workspace, typed_password=typed_password, has_terminal=has_terminal)]
    found += [radio_source(workspace, kind) for kind in radios.set_up(workspace.settings)]
    if not found and not outbox.has_waiting():
        raise Ics209Error(NO_SOURCE)
    return [*found, outbox]


def fetch_once(source: Source, since: date | None = None) -> Iterator[Note]:
    """A failure ends it with a note, so that the other sources still get their turn."""
    try:
        yield from source.fetch(since)
    except Ics209Error as error:
        yield Note(About.FAILURE, str(error))
    except OSError as error:
        yield Note(About.FAILURE, f"Cannot fetch from {source.name}: {cause_of(error)}.")
