"""What every message carries around its content: format, identity, marks and check code."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...form.edition import Edition
from ...form.editions import EDITIONS, FEMA
from ...form.identity import ALPHABET, digest, incident_id
from ...form.keys import SENSITIVE
from ...form.legacy import ALL_BLOCKS
from ...form.number_lists import name_numbers, read_numbers, spell_numbers
from ...form.report import Report
from .sheet import Malformed, Sheet

VERSION = "1"
START = re.compile(r"ICS209/([A-Z])([0-9]{1,3})(?![^\s=])", re.I | re.A)
END = re.compile(r"(?<![^\s>])END/(\w{8})", re.I | re.A)
_BLOCKS = r":?(?: BLOCKS?)? ?((?:[0-9]+(?:-[0-9]+)?(?:, ?)?)*)"


class Since(NamedTuple):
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

    @property
    def reference(self) -> str:
        return f"{self.incident}.{self.sequence}.{self.revision}"

    def flags(self) -> list[str]:
        """The marks that a subject line must bear."""
        marks = {"EXERCISE": self.exercise, "DRAFT": self.draft, "INCOMPLETE": self.missing is not None}
        return [word for word, marked in (marks | {"REVISION": self.revision}).items() if marked]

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
        if self.sensitive:
            marks.append(listed("SENSITIVE", self.sensitive, ", not for public release."))
        if self.withheld:
            marks.append(listed("WITHHELD", self.withheld, ", left out of this copy."))
        if self.since:
            since = "SINCE " + ".".join(map(str, self.since))
            marks.append((since, f"{since}: only the changes from report {self.since.sequence} follow."))
        if self.same:
            same = f"UNCHANGED {spell_numbers(self.same, '')} {self.same_fingerprint}"
            marks.append((same, f"{same}: those blocks stand as they were."))
        return marks

    def opening(self, letter: str) -> str:
        edition = "" if self.edition is FEMA else f" {self.edition.name.upper()}"
        return f"ICS209/{letter}{VERSION} {self.reference}{edition}"

    def brief(self, letter: str) -> str:
        return " ".join([self.opening(letter), *(short for short, _ in self.marks())])


class Outgoing(NamedTuple):
    """A report made ready to write in any format."""

    header: Header
    report: Report  # tidy, and without the withheld blocks
    sheet: Sheet
    base: Sheet  # what the receiver is taken to have; empty for a whole report
    changes: Sheet  # the lines to send; for a whole report, all of them


def header_of(report: Report) -> Header:
    return Header(
        incident_id(report),
        report.sequence,
        report.revision,
        report.edition,
        report.exercise,
        not report.submitted,
        report.record.missing if report["record.incomplete"] == "true" else None,
        report.sensitive,
        report.withheld,
    )


def read_header(text: str) -> Header:
    text = text.upper()
    opening = re.match(rf"ICS209/\w+ ([{ALPHABET}]{{8}})\.([0-9]{{1,9}})\.([0-9]{{1,9}})\b ?(\w*)", text)
    if not opening:
        raise Malformed("it does not say which report it is")
    text = text[opening.start(4) :]

    def blocks(word: str) -> frozenset[int] | None:
        found = re.search(rf"\b{word}\b{_BLOCKS}", text)
        return read_numbers(found[1]) & ALL_BLOCKS if found else None

    since = re.search(r"\bSINCE ([0-9]{1,9})\.([0-9]{1,9})\.(\w{7})", text)
    same = re.search(r"\bUNCHANGED ([0-9,-]+) (\w{7})", text)
    return Header(
        opening[1],
        int(opening[2]),
        int(opening[3]),
        EDITIONS.get(opening[4].lower(), FEMA),
        blocks("EXERCISE") is not None,
        blocks("DRAFT") is not None,
        blocks("INCOMPLETE"),
        blocks("SENSITIVE") or frozenset(),
        blocks("WITHHELD") or frozenset(),
        Since(int(since[1]), int(since[2]), since[3]) if since else None,
        read_numbers(same[1]) & ALL_BLOCKS if same else frozenset(),
        same[2] if same else "",
    )


def mark(report: Report, header: Header) -> None:
    """The inverse of `header_of`."""
    report["record.id"] = header.incident
    report["record.sequence"] = str(header.sequence)
    report["record.revision"] = str(header.revision)
    report["edition"] = header.edition.name
    report["exercise"] = "true" * header.exercise
    report["record.submitted"] = "true" * (not header.draft)
    report["record.incomplete"] = "true" * (header.missing is not None)
    report.set_items("record.missing", sorted(header.missing or ()))
    report.set_items(SENSITIVE, ["all"] if header.sensitive == ALL_BLOCKS else sorted(header.sensitive))
    report.set_items("record.withheld", sorted(header.withheld))


def check_code(content: str) -> str:
    """40 bits, over the message's words from its first to the one before END."""
    return digest(content.upper(), 8)
