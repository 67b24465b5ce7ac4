"""Finding reports in the data folder, by path, name or number."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ...checks.rules import Neighbour
from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID, incident_id, names_no_number
from ...form.report import Report
from ...values.kinds import fold, unaccented
from ..files import writing
from ..locks import locked
from .facts_cache import FactsCache
from .incident import Incident
from .index import IncidentRow, Index
from .joins import Joins
from .likeness import Likeness
from .names import DRAFT, Filed

_NUMBER = "[0-9]{1,9}"
_REFERENCE = re.compile(
    rf"(?P<name>.+)@(?:(?P<draft>draft)|(?P<sequence>{_NUMBER})(?:r(?P<revision>{_NUMBER})|\.(?P<copy>{_NUMBER}))?)",
    re.IGNORECASE | re.DOTALL,
)
_MOST_SUGGESTIONS = 5
APP = "ics209"


def default_root() -> Path:
    if chosen := os.environ.get("ICS209_DATA_DIR"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path(APP, appauthor=False)


class Located(NamedTuple):
    path: Path
    incident: Incident | None  # None for a file outside the data folder

    @classmethod
    def draft_of(cls, incident: Incident) -> Located:
        return cls(incident.draft_path, incident)

    @classmethod
    def of(cls, filed: Filed, incident: Incident) -> Located:
        return cls(incident.path(filed), incident)


class Match(NamedTuple):
    """The incident that a draft with no id belongs to."""

    row: IncidentRow
    by: str  # "number" or "name"


def _listed(rows: list[IncidentRow]) -> str:
    lines = [f"\n  {row.id}  {row.label}  {row.number}  {row.shown.year or ''}".rstrip() for row in rows]
    return "".join(lines)


def _names_of(row: IncidentRow) -> list[str]:
    names = [row.name, row.id, *row.joined]
    if row.shown.county:
        for county in (row.shown.county, row.shown.county.removesuffix(" County")):
            names += [f"{row.name} ({county})", f"{row.name} {county}"]
    if not names_no_number(row.number):
        names.append(row.number)
    return [fold(name) for name in names]


def _is_our_incident(draft: Likeness, row: IncidentRow, *, by: str) -> bool:
    other = row.shown.likeness
    if draft.is_other_county(other):
        return False
    if by == "number":
        is_coincidence = draft.is_other_name(other) and draft.is_other_state(other)
        return bool(draft.number) and draft.number == other.number and not is_coincidence
    both_have_numbers = draft.number and other.number
    return bool(draft.name) and draft.name == other.name and not both_have_numbers and not draft.is_other_state(other)


def _goes_on_from(report: Report, likeness: Likeness, row: IncidentRow) -> bool:
    """Is the report a later one of an incident that only other posts have reported on?"""
    end = report.value("incident.period_to")
    if not row.counted or end is None or row.shown.ends_at is None:
        return False
    return end.timestamp() > row.shown.ends_at and likeness.fits(row.shown.likeness)


class Library:
    def __init__(self, root: Path, *, kiosk: bool = False) -> None:
        self.root = Path(os.path.realpath(root.expanduser()))
        self.kiosk = kiosk
        self.joins = Joins(self.root)
        self.index = Index(self.root, self.joins)
        self._incidents = self.root / "incidents"

    def folder(self, identifier: str) -> Path:
        assert INCIDENT_ID.fullmatch(identifier), "only an id may become part of a path"
        return self._incidents / identifier

    def incident(self, identifier: str) -> Incident:
        """The id of one that was joined to another gives that other."""
        return Incident(self.folder(self.joins.whole_of(identifier)), self.joins)

    def facts_cache(self, row: IncidentRow) -> FactsCache:
        """The facts of a listed incident's files, at less cost than the whole `Incident`."""
        return FactsCache(os.path.join(self._incidents, row.id))

    def label_of(self, incident: Incident) -> str:
        """Its name, with its county if that is needed to tell it from another."""
        return next((row.label for row in self.index.at_hand() if row.id == incident.id), f"Incident {incident.id}")

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Holds the data folder's lock, for a decision that may bear on several incidents."""
        with writing(self.root), locked(self.root):
            yield

    def holding(self, path: Path) -> Incident | None:
        folder = Path(os.path.realpath(path)).parent
        if folder.parent != self._incidents:
            return None
        return Incident(folder.with_name(self.joins.whole_of(folder.name)), self.joins)

    def user_path(self, typed: str, *, writing: bool = False) -> Path:
        """A path that someone typed. In a kiosk it starts in the data folder's `exports`, and stays inside."""
        exports = self.root / "exports"
        try:
            path = exports / typed if self.kiosk else Path(os.path.expanduser(typed))
            real = Path(os.path.realpath(path))
        except ValueError:
            raise Ics209Error("That is not a file's name.") from None
        if self.kiosk and writing and not real.is_relative_to(exports):
            raise Ics209Error("Here, files must be inside the exports folder.")
        if self.kiosk and not real.is_relative_to(self.root):
            raise Ics209Error("Here, files must be inside the data folder.")
        if writing and real.is_relative_to(self._incidents):
            raise Ics209Error("That folder holds the official record. Choose another place.")
        return real if self.kiosk else path  # or the folders on a way out and back in would be made

    # What the user names

    def named(self, name: str) -> Incident:
        """By its name, with its county if need be, or by its number or id."""
        wanted = fold(name)
        rows = self.index.fresh() if wanted else []
        fits = [row for row in rows if wanted in _names_of(row)]
        if not fits:
            fits = [row for row in rows if unaccented(row.name) == unaccented(name)]
        fits = [row for row in fits if row.state != "discarded"] or fits
        if len(fits) > 1:
            how = "with its county, or by its id" if all(row.is_told_apart for row in fits) else "by its id"
            raise Ics209Error(f'"{name}" fits {len(fits)} incidents. Name one {how}:{_listed(fits)}')
        if not fits:
            near = [row for row in rows if unaccented(name) in unaccented(row.name)][:_MOST_SUGGESTIONS]
            advice = f"Did you mean:{_listed(near)}" if near else "`ics209 list` shows the incidents."
            raise Ics209Error(f'There is no file or incident called "{name}". {advice}')
        return self.incident(fits[0].id)

    def locate(self, reference: str, *, submitted: bool = False) -> Located:
        """A path, NAME, NAME@3, NAME@3r1, NAME@3.2 or NAME@draft.

        Alone, NAME is the draft, unless `submitted` is wanted.
        """
        if _is_file(reference):
            path = self.user_path(os.path.abspath(reference) if self.kiosk else reference)
            return Located(path, self.holding(path))
        match = _REFERENCE.fullmatch(reference)
        name = match["name"] if match else reference
        try:
            incident = self.named(name)
        except Ics209Error:
            if reference.lower().endswith(".toml"):
                raise Ics209Error(f"{reference}: No such file.") from None
            raise
        if match and match["sequence"]:
            return Located.of(_numbered(incident, match), incident)
        if (match or not submitted) and incident.has_draft():
            return Located.draft_of(incident)
        if match:
            raise Ics209Error(f'"{name}" has no draft.')
        last = incident.last() if submitted else incident.before(drafts=True) or incident.last()
        if last:
            return Located.of(last, incident)
        if incident.has_draft():
            raise Ics209Error(f'"{name}" has no submitted report. Its draft is "{name}@draft".')
        raise Ics209Error(f'"{name}" has no draft and no report. `ics209 history {incident.id}` shows what it has.')

    def incident_and_sequence(self, reference: str) -> tuple[Incident, int | None]:
        """What a reference names, even if that has nothing to open. NAME alone names no one report."""
        if _is_file(reference):
            located = self.locate(reference)
            if located.incident is None:
                raise Ics209Error(f"{reference} is not in the data folder. Name an incident.")
            filed = located.incident.filed_at(located.path)
            return located.incident, filed.sequence if filed else None
        match = _REFERENCE.fullmatch(reference)
        if match is None:
            return self.named(reference), None
        return self.named(match["name"]), int(match["sequence"]) if match["sequence"] else None

    # Which incident a report belongs to

    def home_of(self, report: Report, located: Located) -> Incident | None:
        if located.incident:
            return located.incident
        if report.record.id:
            return self.incident(incident_id(report))
        match = self.match_of(report)
        return self.incident(match.row.id) if match else None

    def match_of(self, draft: Report) -> Match | None:
        """A draft with no id goes by its number, or else its name, within its year."""
        likeness = Likeness.of(draft)
        rows = []
        for row in self.index.fresh():
            if row.shown.year == draft.year and row.exercise == draft.exercise and row.state != "discarded":
                rows.append(row)
        ours = [row for row in rows if row.is_ours]
        searches = (
            ("number", [row for row in ours if _is_our_incident(likeness, row, by="number")]),
            ("name", [row for row in ours if _is_our_incident(likeness, row, by="name")]),
            ("name", [row for row in rows if _goes_on_from(draft, likeness, row)]),
        )
        for by, fits in searches:
            if len(fits) > 1:
                raise Ics209Error(f"This draft fits {len(fits)} incidents. Put one's id in [record]:{_listed(fits)}")
            if fits:
                return Match(fits[0], by)
        return None

    def neighbours(self, incident: Incident | None, report: Report | None = None) -> list[Neighbour]:
        """The other incidents, whose names and numbers are taken. A report may share its name with another county's."""
        likeness = Likeness.of(report) if report else Likeness()
        neighbours = []
        for row in self.index.at_hand():
            if row.state != "discarded" and (incident is None or row.id != incident.id):
                is_other_share = likeness.name == row.shown.likeness.name and likeness.is_other_county(
                    row.shown.likeness
                )
                if not is_other_share:
                    neighbours.append(Neighbour(row.name, row.number, row.shown.year))
        return neighbours


def _is_file(reference: str) -> bool:
    return os.path.exists(reference) and not os.path.isdir(reference)


def _numbered(incident: Incident, reference: re.Match[str]) -> Filed:
    """The copy that NAME@3, NAME@3r1 or NAME@3.2 means."""
    sequence = int(reference["sequence"])
    if reference["copy"]:
        number = int(reference["copy"])
        found = incident.numbered_copies(sequence)[number - 1 : number] if number else []
    else:
        copies = incident.copies_of(sequence)
        if reference["revision"]:
            copies = [filed for filed in copies if filed.revision == int(reference["revision"])]
        found = incident.shown(copies)
    if not found:
        which = reference[0].rpartition("@")[2]
        raise Ics209Error(f'"{reference["name"]}" has no report {which}.')
    return found[0]


def sequence_for(draft: Report, incident: Incident) -> int:
    """The number that a draft would be submitted under.

    That is the next, unless other posts' reports have come since it was started and it does not go on from them.
    """
    if draft.revision:
        return draft.sequence
    last = incident.before()
    if last is None:
        return 1
    ours = [filed.sequence for filed in incident.filed() if not filed.received]
    last_of_ours = max(ours, default=0)
    if last.sequence == last_of_ours:
        return last.sequence + 1
    facts = incident.facts(last)
    start = draft.value("incident.period_from")
    end = draft.value("incident.period_to")
    if start and facts.ends_at is not None and start.timestamp() >= facts.ends_at:
        return last.sequence + 1
    planned = draft.record.sequence
    if planned is None and end and end.timestamp() == facts.ends_at:
        planned = last.sequence
    if planned and last_of_ours < planned <= last.sequence:
        return planned
    return last.sequence + 1


def previous_of(report: Report, incident: Incident | None) -> Report | None:
    """The report that this one follows, or will once it is submitted. Never an unverified one."""
    if incident is None:
        return None
    is_filed = report.submitted or report.received
    sequence = report.sequence if is_filed else sequence_for(report, incident)
    filed = incident.before(sequence, drafts=report.received and not report.submitted)
    return incident.load(filed) if filed else None


def is_draft_of(located: Located) -> bool:
    return located.incident is not None and located.path.name == DRAFT
