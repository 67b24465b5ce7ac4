"""What every message carries around its content: format, identity, marks and check code."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...figures.wording import report_marks
from ...form.edition import Edition
from ...form.editions import EDITIONS, FEMA
from ...form.identity import ALPHABET, digest, incident_id
from ...form.number_lists import name_numbers, read_numbers, spell_numbers
from ...form.report import Report
from ...values.kinds import shorten, squeeze
from ...values.patterns import compile_on_use
from .lines import Malformed, Sheet, lines_of
from .words import joined, words_of

VERSIONS = ("1", "2")  # they differ only in which editions they carry
FROM_PDF = "FROM A PDF: read from a filled form, which has no check code."
TAKEN_DOWN = "TAKEN DOWN"
_LONGEST_ORIGIN = 80  # characters of a name or a source
START = compile_on_use(r"ICS209/([A-Z])([0-9]{1,3})(?![^\s=])", re.I | re.A)
END = compile_on_use(r"END/(?<![^\s>]END/)(\w{8})", re.I | re.A)
_OPENING = compile_on_use(
    r"ICS209/(?P<format>\w+) "
    rf"(?P<incident>[{ALPHABET}]{{8}})\.(?P<sequence>[0-9]{{1,9}})\.(?P<revision>[0-9]{{1,9}})\b"
    r" ?(?P<edition>\w*)"
)
_BLOCK_LIST = r":?(?: BLOCKS?)? ?((?:[0-9]+(?:-[0-9]+)?(?:, ?)?)*)"
_SINCE = compile_on_use(r"\bSINCE ([0-9]{1,9})\.([0-9]{1,9})\.(\w{7})")
_UNCHANGED = compile_on_use(r"\bUNCHANGED ([0-9,-]+) (\w{7})")


class Since(NamedTuple):
    """The report that a change message builds on."""

    sequence: int
    revision: int
    fingerprint: str


class Header(NamedTuple):
    incident: str
    sequence: int
    revision: int
    edition: Edition = FEMA
    exercise: bool = False
    draft: bool = False
    missing: frozenset[int] | None = None  # None unless it was submitted as incomplete
    sensitive: frozenset[int] = frozenset()
    withheld: frozenset[int] = frozenset()
    since: Since | None = None
    same: frozenset[int] = frozenset()  # sensitive blocks that a change message leaves as they were
    same_fingerprint: str = ""
    unverified: bool = False  # this copy failed its check, so nothing written from it gets a check code
    origin: str = ""  # a sentence, for a copy that did not come under a check code

    @property
    def reference(self) -> str:
        return f"{self.incident}.{self.sequence}.{self.revision}"

    def flags(self) -> list[str]:
        """The marks that a subject line must bear."""
        return report_marks(
            exercise=self.exercise,
            draft=self.draft,
            incomplete=self.missing is not None,
            revision=self.revision > 0,
            unverified=self.unverified,
        )

    def marks(self) -> list[tuple[str, str]]:
        """Each mark, as a brief spells it and as a sentence."""

        def listed(word: str, blocks: frozenset[int], rest: str) -> tuple[str, str]:
            return f"{word} {spell_numbers(blocks, '')}", f"{word}: {name_numbers(blocks)}{rest}"

        marks = []
        if self.exercise:
            marks.append(("EXERCISE", "EXERCISE: this is not a real incident."))
        if self.draft:
            marks.append(("DRAFT", "DRAFT: not submitted."))
        if self.missing:
            marks.append(listed("INCOMPLETE", self.missing, " missing."))
        elif self.missing is not None:
            marks.append(("INCOMPLETE", "INCOMPLETE: submitted with parts missing."))
        if self.revision:
            marks.append(("REVISION", f"REVISION {self.revision}: corrects report {self.sequence}."))
        if self.unverified:
            marks.append(("UNVERIFIED", "UNVERIFIED: this copy was damaged on its way. Any part may be wrong."))
        if self.sensitive:
            marks.append(listed("SENSITIVE", self.sensitive, ", not for public release."))
        if self.withheld:
            marks.append(listed("WITHHELD", self.withheld, ", left out of this copy."))
        if self.since:
            since = f"SINCE {self.since.sequence}.{self.since.revision}.{self.since.fingerprint}"
            marks.append((since, f"{since}: only the changes from report {self.since.sequence} follow."))
        if self.same:
            same = f"UNCHANGED {spell_numbers(self.same, '')} {self.same_fingerprint}"
            marks.append((same, f"{same}: those blocks stand as they were."))
        return marks

    def sentences(self) -> list[str]:
        """The marks for a page or a file. A message's words are fixed, so it gives its origin outside them."""
        sentences = [sentence for _, sentence in self.marks()]
        if self.origin:
            sentences.append(self.origin)
        return sentences

    def opening(self, letter: str) -> str:
        """A message's first words. `letter` is its format's."""
        edition = "" if self.edition is FEMA else f" {self.edition.name.upper()}"
        return f"ICS209/{letter}{self.edition.wire_version} {self.reference}{edition}"

    def brief(self, letter: str) -> str:
        """The opening and the marks, on one line."""
        return " ".join([self.opening(letter), *(short for short, _ in self.marks())])


class Outgoing(NamedTuple):
    """A report made ready to write in any format."""

    header: Header
    report: Report  # tidy, and without the withheld blocks
    sheet: Sheet
    base: Sheet  # what the receiver is taken to have; empty for a whole report
    changes: Sheet  # the lines to send; for a whole report, all of them

    @property
    def own_marks(self) -> list[str]:
        """The marks for a format that has a place for `now`, and so marks no remarks for its sake."""
        return self.header._replace(sensitive=self.report.sensitive).sentences()


def origin_of(report: Report) -> str:
    """Says that a report was read from a PDF, or taken down for another post; "" if neither."""
    record = report.record
    if report.taken_down:
        source = f", from {shorten(squeeze(record.taken_from), _LONGEST_ORIGIN)}" if record.taken_from else ""
        return f"{TAKEN_DOWN} by {shorten(squeeze(record.taken_by), _LONGEST_ORIGIN)}{source}".removesuffix(".") + "."
    return FROM_PDF if record.from_pdf else ""


def header_of(report: Report) -> Header:
    return Header(
        incident=incident_id(report),
        sequence=report.sequence,
        revision=report.revision,
        edition=report.edition,
        exercise=report.exercise,
        draft=not report.submitted,
        missing=report.record.missing if report.record.incomplete else None,
        sensitive=report.sensitive,
        withheld=report.withheld,
        unverified=report.record.unverified,
        origin=origin_of(report),
    )


def read_header(text: str) -> Header:
    """`text` is a message's words, up to its body."""
    text = text.upper()
    opening = _OPENING.match(text)
    if not opening:
        raise Malformed("it does not say which report it is")
    edition = EDITIONS.get(opening["edition"].lower(), FEMA)
    version = opening["format"][1:]
    if version in VERSIONS and version != str(edition.wire_version):  # its blocks would be taken for others
        raise Malformed(f"it is in an edition that format {opening['format']} does not have here. Try a newer ics209")
    marks = text[opening.start("edition") :]

    def blocks_after(word: str) -> frozenset[int] | None:
        """None if the message does not bear that mark."""
        if word not in marks:
            return None
        found = re.search(rf"\b{word}\b{_BLOCK_LIST}", marks)
        return read_numbers(found[1]) & edition.all_blocks if found else None

    header = Header(
        incident=opening["incident"],
        sequence=int(opening["sequence"]),
        revision=int(opening["revision"]),
        edition=edition,
        exercise=blocks_after("EXERCISE") is not None,
        draft=blocks_after("DRAFT") is not None,
        missing=blocks_after("INCOMPLETE"),
        sensitive=blocks_after("SENSITIVE") or frozenset(),
        withheld=blocks_after("WITHHELD") or frozenset(),
    )
    if since := _SINCE.search(marks):
        header = header._replace(since=Since(sequence=int(since[1]), revision=int(since[2]), fingerprint=since[3]))
    if same := _UNCHANGED.search(marks):
        header = header._replace(same=read_numbers(same[1]) & edition.all_blocks, same_fingerprint=same[2])
    return header


def mark(report: Report, header: Header) -> None:
    """The inverse of `header_of`."""
    report["edition"] = header.edition.name
    report.exercise = header.exercise
    report.sensitive = header.sensitive
    record = report.record
    record.id = header.incident
    record.sequence = header.sequence
    record.revision = header.revision
    record.submitted = not header.draft
    record.incomplete = header.missing is not None
    record.missing = header.missing or ()
    record.withheld = header.withheld


def check_code(content: str) -> str:
    """40 bits, over the message's words from its first to the one before END."""
    return digest(content.upper(), 8)


def end_line(written: str, header: Header) -> str:
    """What closes a text or a brief, given all of it from its opening on."""
    if header.unverified:
        return "END/UNVERIFIED"  # no check code has a U or an I, so every release refuses the message
    return f"END/{check_code(joined(words_of(written)))}"


def common_ground(header: Header, earlier: Report, sheet: Sheet) -> Sheet:
    """The part of the earlier report's sheet that both ends have, whichever of them had blocks withheld."""
    edition = header.edition
    private = edition.with_whole_table(header.sensitive | header.withheld | earlier.sensitive | earlier.withheld)
    return lines_of(edition).only(sheet, edition.all_blocks - private)
