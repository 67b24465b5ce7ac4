"""What a way of sending is given, and what it gives back."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ...links.receipts import Receipt


class Attachment(NamedTuple):
    name: str
    data: bytes


class Parcel(NamedTuple):
    """A message that is ready to go. It is plain data, so that it can wait on disk exactly as it was composed."""

    subject: str
    parts: tuple[bytes, ...]  # one, unless its link cuts it
    stem: str  # of the name of a file that holds it
    is_cut: bool = False  # are the parts numbered lines?
    file_names: tuple[str, ...] = ()  # one for each part
    attachments: tuple[Attachment, ...] = ()
    precedence: str = ""  # Winlink's. The subject has its mark already.
    reference: str = ""  # of the report that it holds, as ABCDEFGH.2.0; "" if it holds none
    code: str = ""  # of the receipt that will confirm it; "" if none can
    token: str = ""  # names this message in a mail's Message-ID, so that an answer can be traced to it
    answers: str = ""  # the Message-ID of the mail that it answers
    is_automatic: bool = False  # did the program write it unasked?

    def is_confirmed_by(self, receipt: Receipt) -> bool:
        return bool(self.code) and (receipt.reference, receipt.code) == (self.reference, self.code)

    @property
    def data(self) -> bytes:
        """All of it. Numbered parts are lines, so each gets its line end here."""
        return b"".join(part + b"\n" if self.is_cut else part for part in self.parts)


def _nothing(*_: object) -> None:
    pass


@dataclass
class Attempt:
    """What belongs to one try, and is never stored."""

    password: str = field(default="", repr=False)  # as typed. Without one, the way looks for it.
    has_terminal: bool = False  # may password_command ask something there?
    output: Path | None = None  # what -o named
    progress: Callable[[str], None] = _nothing  # is told in a few words how far it has come
    stop: threading.Event = field(default_factory=threading.Event)  # set from another thread, to end it at once
    # A way calls this just before the step after which somebody may have the message. If the program is killed
    # before that, the outbox tries again. After it, the message may have gone.
    committing: Callable[[], None] = _nothing


class State(StrEnum):
    """How a report stands with one recipient, the worst first."""

    NOT_SENT = "not sent"
    FAILED = "failed"
    QUEUED = "queued"
    SENT = "sent"
    RECEIVED = "received"


class Outcome(NamedTuple):
    """A try that did not fail. It is `NOT_SENT` if it only left a file for someone to send."""

    state: State
    words: str  # for the user and the log
    wants_whole: bool = False  # the far end lacks the report that these changes build on
