"""Finding messages in received text, verifying them, and making reports of them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import Ics209Error, Refused
from ...form.changing_edition import as_received_in
from ...form.now import REMARKS, from_paper, now_keys, on_paper, without_sensitive_now
from ...form.report import Report
from ...form.topics import STATUS_TOPICS
from . import brief, packed, text
from .envelope import END, START, VERSIONS, Header, check_code, common_ground, mark, read_header
from .lines import Malformed, Sheet, lines_of
from .openings import codes_without_opening, with_openings_restored
from .repairs import MAX_GUESSES, effort_for, hasty_repairs, repairs
from .sheet import fingerprint, from_sheet
from .spellings import possible_sheets
from .words import joined, words_of

_READERS = {text.LETTER: text.read, brief.LETTER: brief.read, packed.LETTER: packed.read}
_BODY_STARTS = {text.LETTER: text.body_start, brief.LETTER: brief.body_start, packed.LETTER: packed.body_start}
MAX_MESSAGES = 3000
_MAX_WASTED_EFFORT = 100_000  # on messages that no repair mends; each guess reads its whole message again
_MAX_EFFORT = 1_000_000  # for a message to get even one guess
_MOST_ENDS = 3
_MOST_CODES_NAMED = 5
_LONGEST_LEAD = 200  # characters before a message in its first line
_OPENING_LENGTH = 200
_MAX_CELLS = 2_000_000


class MissingBase(Refused):
    """A change message that came before the report it builds on."""


class Message(NamedTuple):
    """A message whose check code is right, unless it lies in a `Damaged`."""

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
        return _without_stray_now(from_paper(report), header)

    def _find_base(self, bases: Iterable[Report]) -> tuple[Sheet, Sheet]:
        """The sheet that the changes build on, and the sensitive lines that stand as they were, if we have those."""
        header, since = self.header, self.header.since
        assert since
        base_without_kept = None
        has_a_copy = False
        for earlier in (one for copy in bases for one in _as_sent(as_received_in(copy, header.edition))):
            has_a_copy = True
            for sheet in possible_sheets(earlier):
                base = common_ground(header, earlier, sheet)
                if fingerprint(base) != since.fingerprint:
                    continue
                kept = lines_of(header.edition).only(sheet, header.same)
                if not header.same or fingerprint(kept) == header.same_fingerprint:
                    return base, kept
                base_without_kept = base
        if base_without_kept is not None:
            return base_without_kept, {}
        wanted = f"report {since.sequence}" + (f" revision {since.revision}" if since.revision else "")
        cause = "the copy here is not the sender's" if has_a_copy else "that one has not been received"
        raise MissingBase(f"{self.name} holds changes from {wanted}, and {cause}. Ask for {wanted} in full.")


def _as_sent(copy: Report) -> Iterator[Report]:
    """The ways in which a sender may have taken our copy, whose remarks depend on whether sensitive counts went."""
    yield on_paper(copy)
    if copy.sensitive & copy.edition.numbers(STATUS_TOPICS.values()):
        yield without_sensitive_now(copy)
        marked = copy.copy()
        marked.sensitive = copy.sensitive | {copy.edition.block_of(REMARKS)}
        yield marked


def _without_stray_now(report: Report, header: Header) -> Report:
    """Changes can bring the counts of a block that this post has only ever had withheld, and it stays so."""
    for table, topic in STATUS_TOPICS.items():
        if header.edition.number(topic) in header.withheld:
            for key in now_keys(report, table):
                report[key] = ""
    return report


class Damaged(Refused):
    """A message that fails its check, but is legible. `notes` say what was assumed or left out in reading it."""

    def __init__(self, refusal: str, message: Message, notes: list[str]) -> None:
        super().__init__(refusal)
        self.message = message
        self.notes = notes


class Patience:
    """Bounds the work on messages that no repair mends, so that a flood of them costs little more than reading it."""

    def __init__(self) -> None:
        self._effort_left = _MAX_WASTED_EFFORT
        self._reading_left = _MAX_EFFORT

    def lasts_for(self, received: str) -> bool:
        return effort_for(received) <= self._effort_left

    def lasts_for_reading(self, received: str) -> bool:
        """Reading a message as far as it is legible costs far less than every repair, so it has its own allowance."""
        self._reading_left -= effort_for(received)
        return self._reading_left >= 0

    def spend_on(self, received: str) -> None:
        if self.lasts_for(received):
            self._effort_left -= effort_for(received)


class _Copy(NamedTuple):
    """What may be a message, as it came."""

    letter: str
    version: str
    text: str  # from the start of its first line to its END, or to the next message
    name: str  # what to call it in a refusal
    check: str  # the code after its END; "" if it has none


def _name_in(opening: str) -> str:
    try:
        header = read_header(joined(words_of(opening)))
    except Malformed:
        return "A message"
    return f"Report {header.sequence} of incident {header.incident}"


def _copies(received: str) -> Iterator[_Copy]:
    starts = list(START.finditer(received))
    if len(starts) > MAX_MESSAGES:
        raise Ics209Error(f"The text holds over {MAX_MESSAGES:,} messages, which is the limit. Split it.")
    earliest = 0
    for start, following in itertools.zip_longest(starts, starts[1:]):
        limit = following.start() if following else len(received)
        ends = list(itertools.islice(END.finditer(received, start.end(), limit), _MOST_ENDS))
        lead = received[max(earliest, start.start() - _LONGEST_LEAD) : start.start()].rpartition("\n")[2]
        own = received[start.start() : ends[-1].end() if ends else limit]
        check = ends[0][1].upper() if ends else ""
        yield _Copy(start[1].upper(), start[2], lead + own, _name_in(own[:_OPENING_LENGTH]), check)
        earliest = start.end()


def _guesses(received: str, *, is_patient: bool) -> Iterable[str]:
    if is_patient:
        return repairs(received)
    return hasty_repairs(received) if effort_for(received) <= _MAX_EFFORT else [received]


def _readings(guesses: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each guess at the words that were sent, with the check code that they should have."""
    for repaired in guesses:
        start = START.search(repaired)
        whole = joined(words_of(repaired[start.start() :])) if start else ""
        ends = list(itertools.islice(END.finditer(whole), _MOST_ENDS))
        yield from [(whole[: end.start()].rstrip(), end[1]) for end in ends] or [("", "")]


def _verified(copy: _Copy, *, is_patient: bool) -> Message | None:
    readings = _readings(_guesses(copy.text, is_patient=is_patient))
    for content, check in itertools.islice(readings, MAX_GUESSES):
        covered = packed.checked_content(content) if copy.letter == packed.LETTER else content
        if covered and check_code(covered) == check.upper():
            if not (content.isascii() and content.isprintable()):
                raise Malformed("it holds characters that no report is sent in")
            edition = read_header(content[:_OPENING_LENGTH]).edition
            start = _BODY_STARTS[copy.letter](content, edition)
            return Message(copy.letter, read_header(content[:start]), content[start:], f"{content} END/{check}")
    return None


def _refusal(copy: _Copy, *, salvaging: bool) -> Refused:
    from .salvage import salvage

    if not copy.check:
        trouble = "is cut short: it has no END line"
    elif "UNVERIFIED".startswith(copy.check):
        trouble = "was passed on as unverified, with no check code"
    else:
        trouble = "does not match its check code"
    refusal = f"{copy.name} {trouble}. Ask for it again."
    salvaged = salvage(copy.text, copy.letter) if salvaging else None
    if salvaged is None:
        return Refused(refusal)
    return Damaged(refusal, Message(copy.letter, salvaged.header, salvaged.body, salvaged.words), salvaged.notes)


def _read(copy: _Copy, patience: Patience) -> Message | Refused:
    if copy.letter not in _READERS or copy.version not in VERSIONS:
        format = copy.letter + copy.version
        return Refused(f"{copy.name} is in format {format}: it is damaged, or needs a newer ics209.")
    is_patient = patience.lasts_for(copy.text)
    try:
        message = _verified(copy, is_patient=is_patient)
    except Malformed as cause:
        return Refused(f"{copy.name} cannot be read: {cause}.")
    if message:
        return message
    patience.spend_on(copy.text)
    return _refusal(copy, salvaging=is_patient or patience.lasts_for_reading(copy.text))


def find_messages(received: str, patience: Patience | None = None) -> Iterator[Message | Refused]:
    """Each message in the text, or why it cannot be taken. Whatever lies around them is ignored.

    A mail may hold a message twice, as text and as HTML, or in a quotation. So a copy that fails is passed over
    if another is good, and is told of only once.
    """
    patience = patience or Patience()
    received = with_openings_restored(received)
    results = [(copy, _read(copy, patience)) for copy in _copies(received)]
    settled = set()
    for copy, result in results:
        if isinstance(result, Message):
            settled.add((copy.name, copy.check))
    for copy, result in results:
        if isinstance(result, Message) or (copy.name, copy.check) not in settled:
            settled.add((copy.name, copy.check))
            yield result
    if codes := codes_without_opening(received):
        yield from _without_first_line(codes, results)


def _without_first_line(codes: list[str], results: list[tuple[_Copy, Message | Refused]]) -> Iterator[Refused]:
    """Unless another copy has that code, or it lies in the words of a good message."""
    known = {copy.check for copy, _ in results}
    for _, result in results:
        if isinstance(result, Message):
            known.update(code.upper() for code in END.findall(result.text))
    if unknown := [code for code in codes if code not in known]:
        ends = ", ".join(f"END/{code}" for code in unknown[:_MOST_CODES_NAMED])
        yield Refused(f"A report has lost its first line, which says which one it is ({ends}). Ask for it again.")
