"""What an incident's archive is made from: its reports, and every other file in its folders."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.report import Report
from ...store.draft_file import load
from ...store.incidents.incident import Incident
from ...store.incidents.library import previous_of
from ..clashes.history import HistoryItem, entries_of
from ..comparing import revised_by
from .container import DATA, is_fit_path


class Paper(NamedTuple):
    """One copy of a report, or a draft."""

    item: HistoryItem
    report: Report | None  # with the EOC's marks on it; None if its file cannot be read
    stem: str  # the path of its PDF and text in the archive, less their endings; "" if it has none

    @property
    def is_discarded(self) -> bool:
        return not self.item.reference

    @property
    def title(self) -> str:
        """Such as "report 2, revision 1"."""
        filed = self.item.filed
        if filed is None:
            return "a discarded draft" if self.is_discarded else "the draft"
        return f"report {filed.sequence}" + (f", revision {filed.revision}" if filed.revision else "")


class Contents:
    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        self.folders = incident.folders
        self.papers = list(self._papers())
        self.files: dict[Path, None] = {}  # a set, in order
        self.passed_over: list[str] = []  # the paths of those that no archive can hold
        for folder in self.folders:
            self._gather(folder)

    def path_of(self, file: Path) -> str:
        """Where a file of the incident lies in the archive."""
        return f"{DATA}/{file.relative_to(self.incident.folder.parent).as_posix()}"

    @property
    def latest(self) -> Report | None:
        """The last report that counts or, failing that, the last of anything that can be read."""
        readable = [paper for paper in self.papers if paper.report]
        counting = [paper for paper in readable if paper.item.counts] or readable
        return counting[-1].report if counting else None

    def _papers(self) -> Iterator[Paper]:
        """The reports from the first, then the draft, then those that were discarded."""
        marks = self.incident.marks()
        taken: set[str] = set()
        for item in sorted(entries_of(self.incident), key=_in_order):
            try:
                report = marks.applied_to(load(item.path).report)
            except Ics209Error:
                yield Paper(item, None, stem="")
                continue
            stem = _stem(item, taken) if item.reference else ""
            taken.add(stem)
            yield Paper(item, report, stem)

    def _gather(self, folder: Path) -> None:
        """A name that starts with a dot is a cache's or a lock's. A link may lead to anything, so none is followed."""
        if not folder.is_dir():
            return
        for name in sorted(os.listdir(folder)):
            path = folder / name
            if name.startswith("."):
                continue
            if path.is_symlink() or not is_fit_path(self.path_of(path)):
                self.passed_over.append(self.path_of(path))
            elif path.is_dir():
                self._gather(path)
            elif path.is_file():
                self.files[path] = None


def _in_order(item: HistoryItem) -> tuple[int, int, int, int]:
    if item.filed:
        return 0, item.filed.sequence, item.filed.revision, item.copy
    return 1 if item.reference else 2, 0, 0, 0


def _stem(item: HistoryItem, taken: set[str]) -> str:
    if item.filed is None:
        return "reports/draft"
    stem = f"reports/report-{item.filed.sequence:03}"
    if item.filed.revision:
        stem += f"-revision-{item.filed.revision}"
    if not item.counts:  # its PDF and text are as they were signed, so only their name can tell
        stem += "-superseded" if item.state == "superseded" else "-does-not-stand"
    return f"{stem}-copy-{item.copy}" if stem in taken else stem


def earlier_reports(report: Report, incident: Incident) -> tuple[Report | None, Report | None]:
    """The report that this one follows, and the one that it corrects. Neither, if one of them cannot be read."""
    try:
        earlier = (previous_of(report, incident), revised_by(report, incident))
    except Ics209Error:
        return None, None
    previous, revised = (incident.marks().applied_to(one) if one else None for one in earlier)
    return previous, revised
