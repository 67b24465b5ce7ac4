"""The account of what became of the things that arrived."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...form.number_lists import name_numbers
from ...form.report import Report
from ...links.containers import Arrival
from ...reports.outgoing import prepare
from ...reports.wire import text
from ...reports.wire.envelope import header_of
from ...reports.wire.incoming import Message
from ...store.tray import TrayItem


class Legible(NamedTuple):
    """A report that failed its check. It is marked unverified, and `keep` files it."""

    report: Report
    notes: list[str]  # what was assumed or left out in reading it
    arrival: Arrival | None = None

    def as_text(self) -> str:
        """With no check code, so that it cannot pass for a good copy."""
        return "\n".join([text.write(prepare(self.report)), *self.notes])


class Accepted(NamedTuple):
    """A report that is filed, now or earlier. There is one for each arrival that held it."""

    report: Report
    incident: str  # its id
    is_new: bool
    arrival: Arrival  # of changes that waited for their base, only the sender and address are sure to be known


class Lacking(NamedTuple):
    """What to ask the sender for: some parts, or the report that a change message builds on."""

    arrival: Arrival
    request: str = ""  # the line that asks for the parts
    message: Message | None = None  # the change message


@dataclass
class Reception:
    reports: list[Report] = field(default_factory=list)  # those that are new
    paths: list[Path] = field(default_factory=list)
    incidents: list[str] = field(default_factory=list)  # the id of each report's, new or not
    news: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    pending: list[str] = field(default_factory=list)  # the problems that only mean that more is awaited
    requests: list[str] = field(default_factory=list)  # lines to send back
    damaged: list[Legible] = field(default_factory=list)  # and not kept
    clashes: list[tuple[str, int]] = field(default_factory=list)  # each incident's id and sequence
    is_empty: bool = False  # nothing of ours came, and the problems say only that
    accepted: list[Accepted] = field(default_factory=list)
    lacking: list[Lacking] = field(default_factory=list)
    tray: list[TrayItem] = field(default_factory=list)  # what was put there


def describe(report: Report) -> str:
    """Such as "Pine Fire, report 2, revision, block 31 withheld"."""
    header = header_of(report)
    marks = [flag if flag == "UNVERIFIED" else flag.lower() for flag in header.flags()]
    facts = [report.title, f"report {header.sequence}", *marks]
    if header.withheld:
        facts.append(f"{name_numbers(header.withheld)} withheld")
    if report.record.from_pdf:
        facts.append("from a PDF")
    if report.taken_down and "taken down" not in facts:
        facts.append("taken down")
    return ", ".join(facts)
