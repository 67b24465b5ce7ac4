"""Finding reports in the data folder, by path, name or number."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

from ..checks.rules import Neighbour
from ..errors import Ics209Error
from ..form.identity import INCIDENT_ID, incident_id
from ..form.report import Report
from ..values.kinds import fold, unaccented
from .incidents import DRAFT, Incident
from .index import Index, Summary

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


def _listed(summaries: list[Summary]) -> str:
    return "".join(f"\n  {row.id}  {row.name}  {row.number}  {row.year or ''}".rstrip() for row in summaries)


class Library:
    def __init__(self, root: Path, *, kiosk: bool = False) -> None:
        self.root = Path(os.path.realpath(root.expanduser()))
        self.kiosk = kiosk
        self.index = Index(self.root)

    def incident(self, identifier: str) -> Incident:
        assert INCIDENT_ID.fullmatch(identifier), "only an id may become part of a path"
        return Incident(self.root / "incidents" / identifier)

    def holding(self, path: Path) -> Incident | None:
        folder = Path(os.path.realpath(path)).parent
        return Incident(folder) if folder.parent == self.root / "incidents" else None

    def user_path(self, typed: str, *, writing: bool = False) -> Path:
        """A path that someone typed. In a kiosk it starts in the data folder's `exports`, and stays inside."""
        try:
            path = self.root / "exports" / typed if self.kiosk else Path(os.path.expanduser(typed))
            real = Path(os.path.realpath(path))
        except ValueError:
            raise Ics209Error("That is not a file's name.") from None
        if self.kiosk and not real.is_relative_to(self.root / "exports" if writing else self.root):
            raise Ics209Error(f"Here, files must be inside {'the exports folder' if writing else 'the data folder'}.")
        if writing and real.is_relative_to(self.root / "incidents"):
            raise Ics209Error("That folder holds the official record. Choose another place.")
        return path

    def named(self, name: str) -> Incident:
        wanted, summaries = fold(name), self.index.fresh()
        fits = [row for row in summaries if wanted and wanted in (fold(row.name), fold(row.number), row.id.casefold())]
        fits = fits or [row for row in summaries if wanted and unaccented(row.name) == unaccented(name)]
        fits = [row for row in fits if row.state != "discarded"] or fits
        if len(fits) > 1:
            raise Ics209Error(f'"{name}" fits {len(fits)} incidents. Name one by its id:{_listed(fits)}')
        if not fits:
            near = [row for row in summaries if wanted and unaccented(name) in unaccented(row.name)][:5]
            advice = f" Did you mean:{_listed(near)}" if near else " `ics209 list` shows the incidents."
            raise Ics209Error(f'There is no file or incident called "{name}".{advice}')
        return self.incident(fits[0].id)

    def locate(self, reference: str, *, submitted: bool = False) -> Located:
        """A path, NAME, NAME@3, NAME@3r1 or NAME@draft. Alone, NAME is the draft unless `submitted` is wanted."""
        if os.path.exists(reference) and not os.path.isdir(reference):
            path = self.user_path(os.path.abspath(reference) if self.kiosk else reference)
            return Located(path, self.holding(path))
        match = re.fullmatch(r"(.+)@(?:(draft)|([0-9]{1,9})(?:r([0-9]{1,9}))?)", reference, re.I | re.S)
        try:
            incident = self.named(match[1] if match else reference)
        except Ics209Error:
            if reference.lower().endswith(".toml"):
                raise Ics209Error(f"{reference}: No such file.") from None
            raise
        if match and match[3]:
            copies = [filed for filed in incident.filed() if filed.sequence == int(match[3])]
            copies = [filed for filed in copies if match[4] is None or filed.revision == int(match[4])]
            if not copies:
                raise Ics209Error(f'"{match[1]}" has no report {reference.rpartition("@")[2]}.')
            return Located(incident.folder / incident.shown(copies)[0].name, incident)
        if (match or not submitted) and incident.has_draft():
            return Located.draft_of(incident)
        last = None if match else incident.last() if submitted else incident.before(drafts=True)
        if last is None:
            lacks = "no draft" if match or not submitted else f'no submitted report. Its draft is "{reference}@draft"'
            raise Ics209Error(f'"{match[1] if match else reference}" has {lacks}.')
        return Located(incident.folder / last.name, incident)

    def home_of(self, report: Report, located: Located) -> Incident | None:
        """The report's incident. A loose draft with no id goes by its number, or else its name, within its year."""
        if located.incident or report.record.id:
            return located.incident or self.incident(incident_id(report))
        name, number = fold(report["incident.name"]), fold(report["incident.number"])
        ours = [row for row in self.index.fresh() if row.year == report.year and not row.received]
        ours = [row for row in ours if row.state != "discarded" and row.exercise == report.exercise]
        fits = [row for row in ours if number and fold(row.number) == number]
        fits = fits or [row for row in ours if name and fold(row.name) == name and not (number and row.number)]
        if len(fits) > 1:
            raise Ics209Error(f"This draft fits {len(fits)} incidents. Put one's id in [record]:{_listed(fits)}")
        return self.incident(fits[0].id) if fits else None

    def neighbours(self, incident: Incident | None) -> list[Neighbour]:
        others = (row for row in self.index.fresh() if not incident or row.id != incident.id)
        return [Neighbour(row.name, row.number, row.year) for row in others if row.state != "discarded"]


def previous_of(report: Report, incident: Incident | None) -> Report | None:
    """The report that this one follows. A draft follows the last one, unless it revises an earlier one."""
    placed = report.submitted or report.received or report.revision
    filed = incident.before(report.sequence if placed else None, drafts=report.received) if incident else None
    return incident.load(filed) if incident and filed else None


def is_draft_of(located: Located) -> bool:
    return located.incident is not None and located.path.name == DRAFT
