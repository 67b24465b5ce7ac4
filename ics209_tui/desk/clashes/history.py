"""Everything that an incident has, and how each stands: for the history screen and `ics209 history`."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ...store.incidents.facts import Facts
from ...store.incidents.incident import Incident, Listing
from ...store.incidents.names import DRAFT, Filed, by_sequence
from ...store.incidents.standing import Standing

HERE = "here"


class HistoryItem(NamedTuple):
    path: Path
    facts: Facts
    state: str
    filed: Filed | None = None  # None for a draft of our own
    copy: int = 0  # as in NAME@2.1; 0 where the report has one copy
    standing: Standing | None = None  # of its report

    @property
    def label(self) -> str:
        """Such as 2 or 2r1; "" for a draft of our own."""
        return self.filed.label if self.filed else ""

    @property
    def reference(self) -> str:
        """What names it after an incident's name and @; "" for a discarded draft."""
        if self.filed is None:
            return "draft" if self.path.name == DRAFT else ""
        return f"{self.filed.sequence}.{self.copy}" if self.copy else str(self.filed.sequence)

    @property
    def counts(self) -> bool:
        return self.standing is not None and self.filed == self.standing.counts

    @property
    def is_in_clash(self) -> bool:
        if self.standing is None or not self.standing.rivals:
            return False
        return self.counts or self.filed in self.standing.rivals

    @property
    def source(self) -> str:
        """Whom it came from, as far as that is known."""
        if self.filed is None or not self.filed.received:
            return HERE
        if self.facts.taken_down:
            return "taken down"
        if self.facts.from_pdf:
            return f"PDF, {self.facts.sender}" if self.facts.sender else "a PDF"
        return self.facts.sender or "not known"


def _state(filed: Filed, facts: Facts, standing: Standing | None) -> str:
    if not facts.readable:
        return "damaged"
    if facts.unverified:
        return "UNVERIFIED, aside" if filed.is_set_aside else "UNVERIFIED"
    if standing is None or filed.is_set_aside:
        return "set aside"
    if filed in standing.rivals:
        return "not chosen" if standing.is_settled else "CLASH"
    if filed == standing.counts and standing.rivals:
        return "chosen" if standing.is_settled else "CLASH, stands"
    if filed not in (standing.counts, standing.draft):
        return "superseded"
    if facts.incomplete:
        state = "incomplete"
    elif facts.submitted:
        state = "submitted"
    else:
        state = "draft"
    return f"rx {state}" if filed.received else state


def _copies_of(incident: Incident, copies: list[Filed], standing: Standing | None) -> list[HistoryItem]:
    """The one that counts first, then its rivals, and then the rest from the newest."""
    numbered = incident.numbered_copies(copies[0].sequence, Listing(names=[], filed=copies, set_aside=[]))
    entries = []
    for number, filed in enumerate(numbered, start=1):
        facts = incident.facts(filed)
        copy = number if len(numbered) > 1 or filed.is_set_aside else 0
        entries.append(HistoryItem(incident.path(filed), facts, _state(filed, facts, standing), filed, copy, standing))
    entries.reverse()
    entries.sort(key=lambda entry: (entry.counts, entry.is_in_clash, entry.facts.revision), reverse=True)
    return entries


def entries_of(incident: Incident) -> list[HistoryItem]:
    """The draft, the reports from the newest, and then the drafts that were discarded."""
    entries = []
    if incident.has_draft():
        facts = incident.facts_at(DRAFT)
        entries.append(HistoryItem(incident.draft_path, facts, "draft" if facts.readable else "damaged"))
    listing = incident.listing()
    standings = {standing.sequence: standing for standing in incident.standings(listing.filed)}
    for sequence, copies in reversed(by_sequence(listing.filed + listing.set_aside).items()):
        entries += _copies_of(incident, copies, standings.get(sequence))
    for path in reversed(incident.discarded()):
        facts = incident.facts_at(incident.relative_to_folder(path))
        entries.append(HistoryItem(path, facts, "set aside" if facts.readable else "damaged"))
    incident.cache.save()
    return entries
