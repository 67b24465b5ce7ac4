"""What has come and is in no total, so that a roll-up can name it beside them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...figures.wording import with_capital
from ...form.number_lists import name_numbers
from ...rollup.model import Remark, Rollup
from ...rollup.tolls import CLEAR_AFTER
from ...store.inbox import Inbox
from ...store.incidents.joins import JOINS
from ...store.incidents.library import Library
from ...store.tray import Tray
from .awaited import all_held

if TYPE_CHECKING:
    from ...reports.wire.envelope import Header

_LONGEST_HEADER = 200
_JOINS_DAMAGED = f"{JOINS} cannot be read, so incidents that were joined may be counted twice. Mend or remove it."


def unfiled(library: Library, rollup: Rollup) -> list[Remark]:
    """A sentence on each message that waits, each item in the tray, and damage to the list of joins."""
    inbox = Inbox(library.root)
    remarks = [*_waiting_for_bases(library, inbox, rollup), *_waiting_for_parts(library, inbox, rollup)]
    for item in Tray(library.root).waiting():
        origin = with_capital(item.origin)
        text = f"{origin}, which came {rollup.scope.spell(item.came)}, is about a 209, and has not been dealt with."
        remarks.append(Remark("", "", "tray", text))
    if library.joins.damage:
        remarks.append(Remark("", "", "joins", _JOINS_DAMAGED))
    return list(dict.fromkeys(remarks))


def _waiting_for_bases(library: Library, inbox: Inbox, rollup: Rollup) -> Iterator[Remark]:
    for message, _ in all_held(inbox):
        header = message.header
        if header.since and _is_missed(library, header, rollup):
            yield _remark(library, header, rollup, "base", f"waits for report {header.since.sequence} in full")


def _waiting_for_parts(library: Library, inbox: Inbox, rollup: Rollup) -> Iterator[Remark]:
    """Only a message's first part says whose it is. Without that, it is named if it came during these totals."""
    at = rollup.scope.at.timestamp()
    earliest = min(rollup.tolls_from or at, at - CLEAR_AFTER)
    for part_set, came in inbox.part_sets().items():
        parts = inbox.parts(part_set)
        missing = part_set.numbers - parts.keys()
        if not missing:
            continue
        lacks = f"lacks {name_numbers(missing, 'part')} of {part_set.of}"
        header = _header_in(parts)
        if header and _is_missed(library, header, rollup):
            yield _remark(library, header, rollup, "parts", lacks)
        elif header is None and came >= earliest:
            text = f"Message {part_set.name}, which came {rollup.scope.spell(came)}, {lacks}, and is in no total."
            yield Remark("", "", "parts", text)


def _header_in(parts: dict[int, str]) -> Header | None:
    """What the parts that have come say of their report, as far as they run from the first."""
    from ...reports.wire.envelope import START, read_header
    from ...reports.wire.lines import Malformed
    from ...reports.wire.words import joined, words_of

    opening: list[str] = []
    while len(opening) + 1 in parts:
        opening.append(parts[len(opening) + 1])
    text = " ".join(opening)
    start = START.search(text)
    try:
        return read_header(joined(words_of(text[start.start() :][:_LONGEST_HEADER]))) if start else None
    except Malformed:
        return None


def _is_missed(library: Library, header: Header, rollup: Rollup) -> bool:
    """Would it count, if it could be filed? It would not, once that report or a later one has come another way."""
    if header.draft or header.exercise != rollup.scope.exercise:
        return False
    last = library.incident(header.incident).before()
    if last is None or (last.is_taken_down and last.sequence <= header.sequence):
        return True
    return (last.sequence, last.revision) < (header.sequence, header.revision)


def _remark(library: Library, header: Header, rollup: Rollup, reason: str, trouble: str) -> Remark:
    identifier = library.joins.whole_of(header.incident)
    known = (entry.name for entry in (*rollup.counted, *rollup.members) if entry.id == identifier)
    report = f"revision {header.revision} of report" if header.revision else "report"
    text = f"{report} {header.sequence} has come, but {trouble}, and is in no total."
    return Remark(identifier, next(known, f"Incident {identifier}"), reason, text)
