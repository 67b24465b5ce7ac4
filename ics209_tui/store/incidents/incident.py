"""One incident in the data folder: its draft, its filed reports, and how they stand."""

from __future__ import annotations

import errno
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import fingerprint
from ...form.report import Report
from ...form.rhythm import Schedule, end_after
from ..draft_file import DraftFile, dump, load
from ..files import (
    make_data_folder,
    make_folder,
    move_file,
    read_bytes,
    remove_file,
    within_limit,
    write_atomic,
    writing,
)
from ..locks import locked
from .choices import read_choices
from .facts import Facts
from .facts_cache import FactsCache
from .joins import Joins
from .marks import Marks, marks_in
from .names import DISCARDED, DRAFT, TAKEN_DOWN, UNVERIFIED, Filed, by_sequence, file_name, filed_in
from .seals import sealed, sealed_like
from .standing import ClashChoice, Copy, Standing, judge
from .taken_down import with_taken_down


class Listing(NamedTuple):
    """What the folders held at one moment. The copies are in order, the oldest report first."""

    names: list[str]  # of the files in the incident's own folder
    filed: list[Filed]
    set_aside: list[Filed]


class AlreadyFiled(FileExistsError):
    def __init__(self) -> None:
        super().__init__(errno.EEXIST, "That report is already filed")


def _names_in(folder: str | Path) -> list[str]:
    try:
        return os.listdir(folder)
    except FileNotFoundError:
        return []


class Incident:
    """With `joins`, it takes in the folders of the incidents that were joined to it."""

    def __init__(self, folder: Path, joins: Joins | None = None) -> None:
        self.folder = folder
        self.id = folder.name
        self.draft_path = folder / DRAFT
        self.cache = FactsCache(folder)
        self._joins = joins

    def create(self) -> None:
        if not self.folder.parent.is_dir():
            make_data_folder(self.folder.parent.parent)
        make_folder(self.folder)

    # Its files

    @property
    def parts(self) -> list[str]:
        """The ids of the incidents that were joined to it."""
        return self._joins.parts_of(self.id) if self._joins else []

    @property
    def folders(self) -> list[Path]:
        """Its own, and then those that were joined to it."""
        return [self.folder, *(self.folder.with_name(part) for part in self.parts)]

    def marks(self) -> Marks:
        return marks_in(self.folders)

    def listing(self) -> Listing:
        names = _names_in(self.folder)
        copies = filed_in(names, home=self.id)
        for part in self.parts:
            copies += filed_in(_names_in(self.folder.with_name(part)), home=part)
        copies.sort()
        return Listing(
            names=names,
            filed=[filed for filed in copies if not filed.is_set_aside],
            set_aside=[filed for filed in copies if filed.is_set_aside],
        )

    def filed(self) -> list[Filed]:
        """Every copy of every revision, but those set aside."""
        return self.listing().filed

    def copies_of(self, sequence: int) -> list[Filed]:
        return [filed for filed in self.filed() if filed.sequence == sequence]

    def path(self, filed: Filed) -> Path:
        return self.folder.with_name(filed.home) / filed.name

    def relative_path(self, filed: Filed) -> str:
        return filed.name if filed.home == self.id else f"../{filed.home}/{filed.name}"

    def relative_to_folder(self, path: Path) -> str:
        return path.name if path.parent == self.folder else f"../{path.parent.name}/{path.name}"

    def filed_at(self, path: Path) -> Filed | None:
        """The copy that a path in one of its folders names."""
        real = Path(os.path.realpath(path))
        return next(iter(filed_in([real.name], home=real.parent.name)), None)

    def load(self, filed: Filed) -> Report:
        return load(self.path(filed)).report

    def facts(self, filed: Filed, *, with_content: bool = False, brief: bool = False) -> Facts:
        return self.cache.facts(f"{filed.home}/{filed.name}", with_content=with_content, brief=brief)

    def facts_at(self, relative_path: str) -> Facts:
        return self.cache.facts_at(relative_path)

    # How its reports stand

    def choices(self) -> dict[int, ClashChoice]:
        try:
            return read_choices(self.folder)
        except Ics209Error:  # the board and `list` say so
            return {}

    def _judge(self, copies: list[Filed], choices: dict[int, ClashChoice] | None = None) -> Standing:
        sequence = copies[0].sequence
        if all(not filed.received and filed.home == self.id for filed in copies):  # the usual case needs no reading
            return Standing(sequence, counts=max(copies))
        if len(copies) == 1:
            return judge([Copy(copies[0], self.facts(copies[0], brief=True))], incident=self.id)
        choice = (self.choices() if choices is None else choices).get(sequence)
        known = [Copy(filed, self.facts(filed, with_content=True)) for filed in copies]
        return judge(known, incident=self.id, choice=choice)

    def standing(self, sequence: int) -> Standing:
        filed = self.filed()
        if any(copy.is_taken_down for copy in filed):  # then other reports bear on it
            return next((one for one in self.standings(filed) if one.sequence == sequence), Standing(sequence))
        copies = [copy for copy in filed if copy.sequence == sequence]
        return self._judge(copies) if copies else Standing(sequence)

    def standings(self, copies: list[Filed] | None = None) -> list[Standing]:
        """Of each report that has a copy among those, or among all. The oldest is first."""
        if copies is None:
            copies = self.filed()
        groups = by_sequence(filed for filed in copies if not filed.is_taken_down)
        choices = self.choices() if any(len(group) > 1 for group in groups.values()) else {}
        standings = [self._judge(group, choices) for group in groups.values()]
        if taken_down := [filed for filed in copies if filed.is_taken_down]:
            standings = with_taken_down(standings, taken_down, self.facts)
        last = next((standing.counts for standing in reversed(standings) if standing.counts), None)
        for index, standing in enumerate(standings):
            if last and standing.draft and self._is_overtaken(standing.draft, by=last):
                standings[index] = standing._replace(draft=None)
        return standings

    def _is_overtaken(self, draft: Filed, *, by: Filed) -> bool:
        """A loose draft goes by its report number, which need not be the sequence that it is submitted under."""
        facts = self.facts(draft)
        if facts.has_own_id:
            return False
        submitted = self.facts(by)
        if facts.ends_at is None or submitted.ends_at is None:
            return not by.received or facts.arrival < submitted.arrival
        return facts.ends_at <= submitted.ends_at

    def shown(self, copies: list[Filed] | None = None) -> list[Filed]:
        """For each report, the copy that counts or, failing that, the best that there is."""
        return [standing.shown for standing in self.standings(copies) if standing.shown]

    def before(self, sequence: int | None = None, *, drafts: bool = False) -> Filed | None:
        """The report that counts before that one, or the last of all. With `drafts`, a received draft will do."""
        earlier = [filed for filed in self.filed() if sequence is None or filed.sequence < sequence]
        later_drafts = []
        last = None
        for standing in self._from_the_newest(earlier):
            last = standing.counts
            if last:
                break
            if drafts and standing.draft:
                later_drafts.append(standing.draft)
        for draft in later_drafts:
            if last is None or not self._is_overtaken(draft, by=last):
                return draft
        return last

    def _from_the_newest(self, copies: list[Filed]) -> Iterable[Standing]:
        """How those reports stand. Each is judged only when it is reached, if it can be judged alone."""
        if any(filed.is_taken_down for filed in copies):
            return reversed(self.standings(copies))
        return (self._judge(group) for group in reversed(by_sequence(copies).values()))

    def next_period_end(self, last: Report, schedule: Schedule) -> datetime | None:
        """The end to propose for the period after that report's, by the incident's rhythm."""
        earlier = self.standings([filed for filed in self.filed() if filed.sequence < last.sequence])
        ends = [self.facts(standing.counts, brief=True).ends_at for standing in earlier if standing.counts]
        return end_after(last, ends, schedule)

    def last(self) -> Filed | None:
        """The last report that counts or, at a post that has been sent nothing better, the last that it has."""
        return self.before() or self.before(drafts=True) or next(reversed(self.shown()), None)

    def is_exercise(self) -> bool:
        listing = self.listing()
        if copies := listing.filed or listing.set_aside:
            return self.facts(self.last() or copies[-1]).likeness.exercise
        files = [DRAFT] if DRAFT in listing.names else [self.relative_to_folder(one) for one in self.discarded()]
        return bool(files) and self.facts_at(files[-1]).likeness.exercise

    def own_copy(self, sequence: int) -> Filed | None:
        """The last revision of that report which was submitted here."""
        own = [filed for filed in self.copies_of(sequence) if not filed.received]
        return max(own, key=lambda filed: (filed.home == self.id, filed.revision), default=None)

    def numbered_copies(self, sequence: int, listing: Listing | None = None) -> list[Filed]:
        """Every copy of a report, in the order of NAME@2.1, NAME@2.2: our own, and then the others as they came."""
        listing = listing or self.listing()
        copies = [filed for filed in listing.filed + listing.set_aside if filed.sequence == sequence]
        own = [filed for filed in copies if not filed.received]
        received = [filed for filed in copies if filed.received]
        return own + sorted(received, key=lambda filed: (self.facts(filed).arrival, filed.key))

    # Filing

    def file(self, report: Report, *, text: str = "", source: DraftFile | None = None) -> Path:
        """Freezes a report. Call it under the lock. The TOML file comes last, and is what counts."""
        if report.received:
            data, mark = sealed(report)
            if report.record.unverified:
                mark = UNVERIFIED + mark
            elif report.taken_down:
                mark = TAKEN_DOWN + mark
            name = file_name(report.sequence, report.revision, received_mark=mark)
        else:
            name = file_name(report.sequence, report.revision)
            report = report.copy()
            if text:
                report.record.text = fingerprint(text.encode())
            data = sealed_like(source, report)
        path = self.folder / name
        if path.exists():
            raise AlreadyFiled
        within_limit(data, f"Report {report.sequence}")
        try:
            self.create()
            if text:
                write_atomic(path.with_suffix(".txt"), text.encode(), frozen=True)
            write_atomic(path, data, frozen=True)
        except BaseException:
            self._clear_up_after(path)
            raise
        return path

    def _clear_up_after(self, unwritten: Path) -> None:
        """A text record with no report beside it would look like a report that was filed."""
        if unwritten.exists():
            return
        with suppress(OSError):
            remove_file(unwritten.with_suffix(".txt"))
        with suppress(OSError):
            self.folder.rmdir()  # only if it is empty

    # Its draft

    def has_submitted(self, draft: Report) -> bool:
        """Has that draft's sequence and revision been submitted here? A received copy does not count."""
        return any(not filed.received and filed.revision == draft.revision for filed in self.copies_of(draft.sequence))

    def filed_from(self, draft: bytes) -> Filed | None:
        """The report that these very bytes were submitted as."""
        mark = fingerprint(draft).encode()
        for filed in reversed(self.filed()):
            with suppress(Ics209Error):
                if not filed.received and mark in read_bytes(self.path(filed)):
                    return filed
        return None

    def has_draft(self) -> bool:
        """A submit that was killed just after filing leaves its draft behind, spent."""
        try:
            return self.filed_from(read_bytes(self.draft_path)) is None
        except Ics209Error:
            return self.draft_path.exists()

    def start_draft(self, report: Report) -> None:
        with writing(self.folder):
            self.create()
            with locked(self.folder):
                if self.has_draft():
                    raise Ics209Error(
                        f"This incident already has a draft. Finish it (ics209 edit {self.id}), "
                        "or discard it on the board."
                    )
                write_atomic(self.draft_path, dump(report))

    def discard_path(self) -> Path:
        """A new name each time, which sorts after the others."""
        seconds, nanoseconds = divmod(time.time_ns(), 10**9)
        stamp = time.strftime("%Y%m%d-%H%M%S", time.gmtime(seconds))
        return self.folder / f"discarded-{stamp}-{nanoseconds:09}.toml"

    def discarded(self) -> list[Path]:
        """The last discarded is last."""
        paths = []
        for folder in self.folders:
            paths += [folder / name for name in _names_in(folder) if DISCARDED.fullmatch(name)]
        return sorted(paths, key=lambda path: path.name)

    def discard(self) -> None:
        with writing(self.folder), locked(self.folder):
            if not self.has_draft():
                raise Ics209Error("This incident has no draft to discard.")
            move_file(self.draft_path, self.discard_path())

    def bring_back(self, discarded: Path | None = None) -> None:
        with writing(self.folder), locked(self.folder):
            if not self.discarded():
                raise Ics209Error("This incident has no discarded draft.")
            if self.has_draft():
                raise Ics209Error("This incident has another draft now. Discard that one first.")
            move_file(discarded or self.discarded()[-1], self.draft_path)
