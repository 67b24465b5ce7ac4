"""The limit on a report's size, such that whatever is submitted can be read back and received."""

from __future__ import annotations

from ..errors import Refused
from ..reports.wire import brief, text
from ..reports.wire.envelope import Outgoing
from ..reports.wire.sheet import from_sheet
from ..store.draft_file import dump
from ..store.files import MAX_BYTES

LARGEST_MESSAGE = MAX_BYTES * 95 // 100  # a summary, a mailer's line ends and its quoting take the rest
_SURELY_SMALL = LARGEST_MESSAGE // 4  # no other spelling is four times as long as the text


def text_record(outgoing: Outgoing) -> str:
    """The text to file with a report. Raises Refused if that, a brief or the receiver's file would be too large."""
    written = text.write(outgoing)
    size = len(written)
    if _SURELY_SMALL < size <= LARGEST_MESSAGE:
        as_received = dump(from_sheet(outgoing.sheet, outgoing.header.edition))
        size = max(size, len(brief.write(outgoing)), len(as_received))
    if size > LARGEST_MESSAGE:
        raise Refused(
            f"Not submitted. As a message it comes to {size:,} bytes, and {LARGEST_MESSAGE:,} is the most that can "
            "be received. Shorten its longest block."
        )
    return written
