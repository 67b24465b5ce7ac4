"""Filing received reports. Nothing is ever overwritten, and a run of them costs the same for each."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error, Refused
from ...form.identity import incident_id
from ...form.report import Report
from ...store.draft_file import load
from ...store.files import make_data_folder, move_file, writing
from ...store.incidents.facts import Facts, content_of, facts_of, has_own_id
from ...store.incidents.incident import AlreadyFiled, Incident
from ...store.incidents.likeness import Likeness
from ...store.incidents.marks import MARKS
from ...store.incidents.names import DRAFT, Filed, by_sequence, filed_in
from ...store.locks import locked
from ..clashes.advice import clash_news, clash_warnings, reference, reopening_news
from ..placing import BY_LIKENESS, Place, Placer
from ..workspace import Workspace
from .numbering import Numbering, numbering_of

_STAMP = "%Y-%m-%d %H:%M:%S.%f UTC"


class Outcome(NamedTuple):
    incident: str  # its id
    path: Path | None  # None if it was here already
    notes: list[str]
    twin: Path | None = None  # the copy that was here already


class Aftermath(NamedTuple):
    """Something to say once about a report, however many of its copies came."""

    news: str
    clash: tuple[str, int] | None = None  # the incident's id and the sequence, where there is one to settle


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime(_STAMP)


def _just_after(arrival: str) -> str:
    try:
        return (datetime.strptime(arrival, _STAMP) + timedelta(microseconds=1)).strftime(_STAMP)
    except (ValueError, OverflowError):  # it was changed by hand
        return arrival + "+"


@dataclass
class _Copies:
    """What is here of one report."""

    exact: dict[str, Filed] = field(default_factory=dict)  # by the hash of its content
    upper_case: dict[str, Filed] = field(default_factory=dict)
    last_arrival: str = ""

    def add(self, filed: Filed, facts: Facts) -> None:
        self.last_arrival = max(self.last_arrival, facts.arrival)
        if facts.content:
            self.exact[facts.content.exact] = filed
            self.upper_case[facts.content.upper_case] = filed

    def twin_of(self, facts: Facts) -> Filed | None:
        """The copy that it adds nothing to."""
        assert facts.content
        if facts.is_upper_case:
            return self.upper_case.get(facts.content.upper_case)
        return self.exact.get(facts.content.exact)

    def original_of(self, report: Report) -> Filed | None:
        """The copy that a form was filled from, if nothing on it was edited."""
        if not report.record.from_pdf:
            return None
        as_sent = report.copy()
        as_sent.record.from_pdf = False
        return self.exact.get(content_of(as_sent).exact)


class _Shelf:
    """An incident's copies: listed once, and kept up as more are filed."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        listing = incident.listing()
        self.files = by_sequence(listing.filed + listing.set_aside)
        self.has_draft_file = DRAFT in listing.names
        self.has_marks = MARKS in listing.names or bool(incident.parts)
        self.has_taken_down = any(filed.is_taken_down for filed in listing.filed)
        self.just_filed: dict[Filed, Report] = {}
        self._copies: dict[int, _Copies] = {}

    def copies(self, sequence: int) -> _Copies:
        if sequence not in self._copies:
            copies = _Copies()
            for filed in self.files[sequence]:
                copies.add(filed, self.incident.facts(filed, with_content=True))
            self._copies[sequence] = copies
        return self._copies[sequence]

    def add(self, filed: Filed, report: Report, facts: Facts | None) -> None:
        self.files.setdefault(filed.sequence, []).append(filed)
        self.just_filed[filed] = report
        self.has_taken_down = self.has_taken_down or filed.is_taken_down
        if facts:
            self.copies(filed.sequence).add(filed, facts)
            self.incident.cache.learn(f"{filed.home}/{filed.name}", facts)

    def bases(self, sequence: int, revision: int) -> list[tuple[Filed, Report]]:
        """The copies that changes may build on: our own, then the least withheld, then not upper-cased."""
        bases = []
        for filed in self.files.get(sequence, []):
            if filed.revision == revision:
                with suppress(Ics209Error):
                    report = self.just_filed.get(filed) or self.incident.load(filed)
                    if not report.record.unverified and not report.taken_down:
                        bases.append((filed, report))
        if len(bases) > 1:
            bases.sort(key=lambda base: (base[0].received, len(base[1].withheld), base[1].is_upper_case))
        return bases


class Filer:
    def __init__(self, workspace: Workspace) -> None:
        self.library = workspace.library
        self.placer = Placer(self.library)
        self._shelves: dict[str, _Shelf] = {}
        self._filed: dict[tuple[str, int], Report] = {}  # the last of each, by folder and sequence

    def _shelf(self, identifier: str) -> _Shelf:
        identifier = self.library.joins.whole_of(identifier)
        if identifier not in self._shelves:
            self._shelves[identifier] = _Shelf(self.library.incident(identifier))
        return self._shelves[identifier]

    def bases(self, identifier: str, sequence: int, revision: int) -> Iterator[tuple[Filed, Report]]:
        """Lazily, since the first is nearly always the one."""
        yield from self._shelf(identifier).bases(sequence, revision)
        if self.library.folder(identifier).is_dir():
            for other in self.placer.folders_split_from(identifier):
                yield from self._shelf(other).bases(sequence, revision)

    def file(self, report: Report, *, beside: Filed | None = None) -> Outcome:
        """`beside` is the copy that its changes were built on, which shows whose it is."""
        root = self.library.root
        with writing(root):
            if not root.is_dir():
                make_data_folder(root)
            with locked(root):  # one lock for all incidents, since placing looks at several
                return self._file(report, beside)

    def _file(self, report: Report, beside: Filed | None) -> Outcome:
        likeness = Likeness.of(report)
        is_known_by_likeness = not report.record.id
        notes = []
        if is_known_by_likeness and self.placer.is_of_an_exercise(likeness):
            report.exercise = True
            likeness = likeness._replace(exercise=True)
            notes.append("The incident that it fits is an exercise, so it is marked as one.")
        place = self._place(report, likeness, beside)
        shelf = self._shelf(place.part_of or place.folder)
        incident = shelf.incident
        if is_known_by_likeness:
            report.record.id = incident.id
        belongs_before = None
        if report.record.sequence is None:
            report.record.sequence, report.record.revision, belongs_before = self._numbering(report, incident, place)

        facts = None
        if report.sequence in shelf.files:
            facts = facts_of(report, with_content=True)
            copies = shelf.copies(report.sequence)
            if twin := copies.twin_of(facts) or copies.original_of(report):
                notes = ["It is set aside."] if twin.is_set_aside else []
                return Outcome(incident.id, path=None, notes=notes, twin=incident.path(twin))
            if facts.arrival <= copies.last_arrival:  # the clock has gone back
                report.record.arrival = _just_after(copies.last_arrival)
                facts = facts._replace(arrival=report.record.arrival)
        is_new_incident = not shelf.files and not shelf.has_draft_file
        if is_new_incident:  # before it is written, or the index would read it back
            self.placer.look_around()
        folder = incident if place.folder == incident.id else Incident(self.library.folder(place.folder))
        path = _write(folder, report)
        if path is None:
            return Outcome(incident.id, path=None, notes=[])
        filed = filed_in([path.name], home=place.folder)[0]
        if belongs_before:  # as the last report, it would take the figures back in time
            filed = filed.moved()
            move_file(path, incident.path(filed))
            path = incident.path(filed)
            notes.append(
                f"It is older than report {belongs_before}, and no number is free before that, so it is set aside. "
                f"If it is really the latest: ics209 set-aside --undo {incident.id}@{filed.sequence}"
            )
        shelf.add(filed, report, facts)
        self._filed[place.folder, report.sequence] = report
        self.placer.note_incident(incident.id, likeness, is_taken_down=report.taken_down)

        if place.note:
            notes.append(place.note)
        if place.part_of:
            notes.append(self.placer.join(place.folder, place.part_of, what="It has no id, and"))
        elif is_known_by_likeness and not is_new_incident:
            undo = f"To undo that: ics209 join --undo {reference(incident, filed)}"
            notes.append(f"It has no id, and is joined to incident {incident.id}, {BY_LIKENESS}. {undo}")
        elif is_new_incident and has_own_id(report, likeness) and not report.record.unverified:
            notes += self.placer.adopt(incident.id, report, likeness)
            if incident.parts:  # it has more folders now
                del self._shelves[incident.id]
        return Outcome(incident.id, path, notes)

    def _numbering(self, report: Report, incident: Incident, place: Place) -> Numbering:
        own = numbering_of(report, incident)
        if not place.resembles or report.is_initial or report.value("incident.report_number") is not None:
            return own
        # It takes the number that it would have there, so that joining the two makes no clash.
        there = numbering_of(report, self.library.incident(place.resembles))
        return own if there.belongs_before else Numbering(there.sequence)

    def _place(self, report: Report, likeness: Likeness, beside: Filed | None) -> Place:
        if not report.record.id:
            return self.placer.of_pdf(likeness)
        report.record.id = incident_id(report)
        if report.submitted or has_own_id(report, likeness):
            return Place(report.record.id)
        if beside and not likeness.is_other_name(self._shelf(beside.home).incident.facts(beside).likeness):
            return Place(beside.home)
        return self.placer.of_loose_draft(report, likeness)

    def finish(self) -> list[Aftermath]:
        """What the run has come to."""
        aftermath = []
        reports = {(self._shelf(folder), sequence): report for (folder, sequence), report in self._filed.items()}
        for (shelf, sequence), report in reports.items():
            aftermath += _aftermath(shelf, sequence, report)
        for shelf in self._shelves.values():
            shelf.incident.cache.save()
        return aftermath


def _write(folder: Incident, report: Report) -> Path | None:
    """None if another program has just filed it."""
    with writing(folder.folder):
        try:
            return folder.file(report)
        except AlreadyFiled:
            return None
        except Ics209Error as error:  # it is too large, which is no failure of the disk
            raise Refused(str(error)) from None


def _news_of_taken_down(incident: Incident, sequence: int, just_filed: Report) -> Iterator[str]:
    """How a report that has just been filed stands beside those that were taken down."""
    counted = [standing.counts for standing in incident.standings() if standing.counts]
    if just_filed.taken_down:
        if not any(filed.is_taken_down and filed.sequence == sequence for filed in counted):
            yield f"the post's own report {sequence} is here, so what was taken down does not count."
        return
    taken = [filed for filed in incident.filed() if filed.is_taken_down]
    if counted and counted[-1].is_taken_down:
        yield f"what was taken down as report {counted[-1].sequence} is later than the post's own, and still counts."
    elif any(filed not in counted and filed.sequence >= sequence for filed in taken):
        yield f"what was taken down gives way to the post's own report {sequence}."


def _aftermath(shelf: _Shelf, sequence: int, last_filed: Report) -> list[Aftermath]:
    incident = shelf.incident
    title = last_filed.title
    aftermath = []
    copies = [filed for filed in shelf.files.get(sequence, []) if not filed.is_set_aside]
    if len(copies) > 1:
        (standing,) = incident.standings(copies)
        if standing.is_open_clash and last_filed.submitted and not last_filed.record.unverified:
            aftermath.append(Aftermath(f"{title}: {clash_news(incident, standing)}", clash=(incident.id, sequence)))
        if not standing.unverified and any(incident.facts(filed).unverified for filed in copies):
            aftermath.append(Aftermath(f"{title}: the unverified copy of report {sequence} gives way to a good one."))
    if shelf.has_taken_down and last_filed.submitted and not last_filed.record.unverified:
        aftermath += [Aftermath(f"{title}: {news}") for news in _news_of_taken_down(incident, sequence, last_filed)]
    if shelf.has_marks and (reopened := reopening_news(incident, last_filed)):
        aftermath.append(Aftermath(reopened))
    if shelf.has_draft_file and incident.has_draft():
        with suppress(Ics209Error):
            draft = load(incident.draft_path).report
            if draft.sequence == sequence and clash_warnings(draft, incident):
                news = f"{title}: there is a draft of report {sequence} here too. If it is submitted, the two clash."
                aftermath.append(Aftermath(news))
    return aftermath
