"""Finding messages in received text, verifying them, and making reports of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import Ics209Error, Refused
from ...form.report import Report
from ..outgoing import common_ground
from . import brief, packed, text
from .envelope import END, START, VERSION, Header, check_code, mark, read_header
from .lines import Malformed, Sheet, lines_of
from .repairs import repairs
from .sheet import fingerprint, from_sheet
from .spellings import possible_sheets
from .words import joined, words_of

_READERS = {text.LETTER: text.read, brief.LETTER: brief.read, packed.LETTER: packed.read}
_BODY_STARTS = {text.LETTER: text.body_start, brief.LETTER: brief.body_start, packed.LETTER: packed.body_start}
MAX_MESSAGES = 3000
_MAX_TO_REPAIR = 100_000  # characters that may fail to be repaired; each repair reads its whole message again
_MAX_CELLS = 2_000_000


class MissingBase(Refused):
    """A change message that came before the report it builds on."""


class Message(NamedTuple):
    """A message whose check code is right."""

    letter: str
    header: Header
    body: str
    text: str  # all of it, on one line

    @property
    def name(self) -> str:
        revision = f" revision {self.header.revision}" if self.header.revision else ""
        return f"Report {self.header.sequence}{revision} of incident {self.header.incident}"

    def report(self, bases: Iterable[Report] = ()) -> Report:
        """`bases` are the receiver's copies of earlier reports, the best first."""
        header = self.header
        base: Sheet = {}
        kept: Sheet = {}
        if header.since:
            base, kept = self._find_base(bases)
            if header.same and not kept:  # they were withheld from the earlier copy, so they still are
                header = header._replace(withheld=header.withheld | header.edition.with_whole_table(header.same))
        try:
            sheet = _READERS[self.letter](self.body, base, header.edition) | kept
            if sum(len(cell) + 1 for cells in sheet.values() for cell in cells) > _MAX_CELLS:
                raise Malformed("it comes to over 2 MB, which is the limit")
            report = from_sheet(sheet, header.edition)
        except Malformed as cause:
            raise Refused(f"{self.name} cannot be read: {cause}.") from None
        mark(report, header)
        return report

    def _find_base(self, bases: Iterable[Report]) -> tuple[Sheet, Sheet]:
        header, since = self.header, self.header.since
        assert since
        found, seen = None, False
        candidates = ((copy, sheet) for copy in bases for sheet in possible_sheets(copy))
        for earlier, sheet in candidates:
            seen = True
            base = common_ground(header, earlier, sheet)
            if fingerprint(base) == since.fingerprint:
                kept = lines_of(header.edition).only(sheet, header.same)
                if not header.same or fingerprint(kept) == header.same_fingerprint:
                    return base, kept
                found = base
        if found is not None:
            return found, {}
        wanted = f"report {since.sequence}" + (f" revision {since.revision}" if since.revision else "")
        cause = "the copy here is not the sender's" if seen else "that one has not been received"
        raise MissingBase(f"{self.name} holds changes from {wanted}, and {cause}. Ask for {wanted} in full.")


def _verified(raw: str, letter: str, repairing: bool) -> Message | None:
    tried = set()
    for repaired in repairs(raw) if repairing else [raw]:
        if repaired in tried:
            continue
        tried.add(repaired)
        whole = joined(words_of(repaired))
        for end in list(END.finditer(whole))[:3]:
            content = whole[: end.start()].rstrip()
            covered = packed.checked_content(content) if letter == packed.LETTER else content
            if covered and check_code(covered) == end[1].upper():
                if not (content.isascii() and content.isprintable()):
                    raise Malformed("it holds characters that no report is sent in")
                start = _BODY_STARTS[letter](content, read_header(content[:80]).edition)
                return Message(letter, read_header(content[:start]), content[start:], whole[: end.end()])
    return None


def find_messages(received: str) -> Iterator[Message | Refused]:
    """Each message in the text, or why it cannot be taken. Whatever lies around them is ignored."""
    starts, patience = list(START.finditer(received)), _MAX_TO_REPAIR
    if len(starts) > MAX_MESSAGES:
        raise Ics209Error(f"The text holds over {MAX_MESSAGES:,} messages, which is the limit. Split it.")
    for start, following in zip(starts, [*starts[1:], None], strict=False):
        raw = received[start.start() : following.start() if following else None]
        letter = start[1].upper()
        try:
            header = read_header(joined(words_of(raw[:200])))
            name = f"Report {header.sequence} of incident {header.incident}"
        except Malformed:
            name = "A message"
        if letter not in _READERS or start[2] != VERSION:
            yield Refused(f"{name} is in format {letter}{start[2]}: it is damaged, or needs a newer ics209.")
            continue
        ends = list(END.finditer(raw))
        raw = raw[: ends[-1].end()] if ends else raw
        try:
            message = _verified(raw, letter, len(raw) <= patience)
        except Malformed as cause:
            yield Refused(f"{name} cannot be read: {cause}.")
            continue
        patience -= 0 if message else len(raw)
        fault = "does not match its check code" if ends else "is cut short: it has no END line"
        yield message or Refused(f"{name} {fault}. Ask for it again.")
