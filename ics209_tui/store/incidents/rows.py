"""An incident in one row, for the board, `list` and the roll-up."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from ...errors import Ics209Error
from ...figures.wording import sizes_in_latest_unit
from ...form.rhythm import Schedule, moment_at
from ...values.kinds import squeeze
from ...values.numbers import SIZE
from ...values.times import moment_reading
from ...values.zones import ZONE
from ..files import decode
from ..toml_text import parse
from .choices import CHOICES, read_choices
from .facts import Facts
from .marks import MARKS, NO_MARKS, Marks
from .names import DRAFT, Filed, by_sequence
from .standing import Standing
from .taken_down import taken_down_before

if TYPE_CHECKING:
    from .incident import Incident

TREND_LENGTH = 8
READING = "reading"  # the state of a row that has only its name and number so far
_FIGURES_KEPT = 2  # the last report that counts, and the one that its changes are from
_GLANCE_LENGTH = 2000  # bytes
_INCIDENT_TABLE = re.compile(r"^\[incident]\n(?:[^\[\n].*\n|\n)*", re.M)
_NAMING_LINE = re.compile(r"^(?:name|number) *=.*\n", re.M)
_LONGEST_GAP = 9999


class IncidentRow(NamedTuple):
    """An incident: how its reports stand, and the facts of the one that it shows.

    That is our own draft, else the last report that counts, else whatever has come. A file is named by its path from
    the incident's folder.
    """

    id: str
    shown: Facts = Facts()
    marks: Marks = NO_MARKS
    shown_file: str = ""
    state: str = "damaged"  # or draft, submitted, final, closed, unverified, discarded, reading
    received: bool = False
    reports: int = 0
    sequence: int = 0
    has_ended: bool = False  # its last report that counts is a Final, or it has been closed since
    # The index works these two out afresh, since they rest on each user's settings and on the other incidents.
    due_at: float | None = None
    is_told_apart: bool = False  # an incident of another county has its name
    # What its next report's due time goes by.
    ends: Sequence[float | None] = ()  # of the period of each report that counts
    update_from: float | None = None
    ahead_from: float | None = None
    zone: str = ""
    holds: bool = False  # its draft, or else its last report, holds back a death or a passage
    approval: str = ""  # of its draft
    trend: Sequence[float] = ()
    damage: str = ""
    counted: Sequence[str] = ()  # the file of each report that counts, the oldest first
    counted_as_of: Sequence[float | None] = ()  # the time that each of those tells of
    recent: Mapping[str, str] = MappingProxyType({})  # the packed figures of the last two of those, unless shown
    has_draft: bool = False
    # These four hold sequences.
    received_drafts: Sequence[int] = ()
    unverified: Sequence[int] = ()
    clashes: Sequence[int] = ()
    unsettled: Sequence[int] = ()  # the clashes in which nobody has chosen
    is_ours: bool = False  # does it have a draft or a report of this post's?
    joined: Sequence[str] = ()  # the ids of the incidents that were joined to it

    @classmethod
    def from_cache(cls, values: Sequence[Any]) -> IncidentRow:
        identifier, shown, marks, *rest = values
        return cls(identifier, Facts.from_cache(shown), Marks.from_cache(marks) if any(marks) else NO_MARKS, *rest)

    @property
    def name(self) -> str:
        return self.shown.name

    @property
    def label(self) -> str:
        """Its name, with its county if that is needed to tell it from another."""
        return f"{self.name} ({self.shown.county})" if self.is_told_apart else self.name

    @property
    def number(self) -> str:
        return self.shown.number

    @property
    def exercise(self) -> bool:
        return self.shown.likeness.exercise

    @property
    def is_closed(self) -> bool:
        return bool(self.counted) and self.marks.closes(self.sequence, self.counted_as_of[-1])

    @property
    def due(self) -> str:
        """When its next report is due, spelled; "" if none is."""
        if self.due_at is None:
            return ""
        if self.due_at == self.shown.ends_at:
            return self.shown.ends
        return moment_reading(moment_at(self.due_at, ZONE.read(self.zone).value or UTC)).spelled

    def due_by(self, schedule: Schedule) -> float | None:
        """When its next report is due. Our own draft is due by the period that it states."""
        if self.shown_file == DRAFT and not self.shown.revision:
            return self.shown.ahead_from or self.shown.ends_at
        if self.has_ended or self.marks.part_of or not self.ends:
            return None
        zone = ZONE.read(self.zone).value if schedule.hours else None
        return schedule.due(self.ends, zone, update_from=self.update_from, ahead_from=self.ahead_from)

    def packed_figures(self, file: str) -> str:
        """The figures of that file, if the row holds them."""
        return self.shown.packed if file == self.shown_file else self.recent.get(file, "")


def glance(incident: Incident) -> IncidentRow | None:
    """Only the name and number, from the first lines of its newest file. That is thirty times quicker."""
    listing = incident.listing()
    if DRAFT in listing.names:
        path = incident.draft_path
    elif listing.filed:
        path = incident.path(listing.filed[-1])
    else:
        return None
    with suppress(OSError, Ics209Error), path.open("rb") as file:
        table = _INCIDENT_TABLE.search(decode(file.read(_GLANCE_LENGTH)))
        found = parse("".join(_NAMING_LINE.findall(table[0]))) if table else {}
        if name := squeeze(str(found.get("name", ""))):
            named = Facts(name=name, number=squeeze(str(found.get("number", ""))))
            return IncidentRow(incident.id, named, state=READING, recent={})
    return None


class RowMaker:
    """Without `thorough`, only the latest report is read: there is no trend or rhythm, and older damage is unseen."""

    def __init__(self, incident: Incident, *, thorough: bool) -> None:
        self.incident = incident
        self.listing = incident.listing()
        self.copies = by_sequence(self.listing.filed)
        self.thorough = thorough or len(self.copies) <= 1 or any(filed.is_taken_down for filed in self.listing.filed)
        self.facts: dict[Filed, Facts] = {}
        self.damage: list[str] = []

    def read(self) -> Iterator[None]:
        """Reads the reports that are needed, one at each step, from the newest."""
        counted = 0
        for copies in reversed(self.copies.values()):
            with_content = len(copies) > 1 and any(filed.received for filed in copies)
            brief = counted >= _FIGURES_KEPT and not with_content
            for filed in reversed(copies):
                self.facts[filed] = self.incident.facts(filed, with_content=with_content, brief=brief)
                yield
            if any(_may_count(self.facts[filed]) for filed in copies):
                counted += 1
            if counted and not self.thorough:
                break

    def _standings(self) -> list[Standing]:
        read = [filed for filed in self.listing.filed if filed in self.facts]
        return self.incident.standings(read)

    def _note_damage(self) -> None:
        self.damage += [facts.damage for facts in reversed(self.facts.values()) if facts.damage]
        if CHOICES in self.listing.names:
            try:
                read_choices(self.incident.folder)
            except Ics209Error as error:
                self.damage.append(str(error))
        if gap := self._first_gap():
            self.damage.append(f"Report {gap} is missing from the folder.")

    def _first_gap(self) -> int | None:
        """Another post's reports may not all have come, but our own have no gaps."""
        own = {filed.sequence for filed in self.listing.filed if not filed.received}
        if not own or len(own) < len(self.copies):
            return None
        present = own | {filed.sequence for filed in self.listing.set_aside}
        expected = range(min(own), min(max(own), min(own) + _LONGEST_GAP))
        return next((sequence for sequence in expected if sequence not in present), None)

    def _readable(self, copies: list[Filed | None]) -> list[Filed]:
        return [filed for filed in copies if filed and self.facts[filed].readable]

    def _own_file(self, file: str) -> Facts | None:
        facts = self.incident.facts_at(file)
        if facts.damage:
            self.damage.append(facts.damage)
        return facts if facts.readable else None

    def row(self) -> IncidentRow | None:
        """None for a folder with nothing in it. Call `read` first."""
        incident = self.incident
        self._note_damage()
        marks = incident.marks() if MARKS in self.listing.names or incident.parts else NO_MARKS
        if marks.damage:
            self.damage.append(marks.damage)
        standings = self._standings()
        counted = self._readable([standing.counts for standing in standings])
        if counted:
            counted[:0] = taken_down_before(counted[0], self.listing.filed, self.facts.__getitem__)
        history = counted or self._readable([standing.shown for standing in standings])
        last = incident.facts(history[-1]) if history else None
        has_draft = DRAFT in self.listing.names and incident.has_draft()
        draft = self._own_file(DRAFT) if has_draft else None
        coming = draft if draft and not draft.revision else None
        overtaken = [standing for standing in standings if not standing.shown]

        row = IncidentRow(
            incident.id,
            marks=marks,
            reports=len(self.copies) - len(overtaken),
            sequence=history[-1].sequence if history else max(self.copies, default=0),
            counted=[incident.relative_path(filed) for filed in counted],
            recent={incident.relative_path(filed): incident.facts(filed).packed for filed in counted[-_FIGURES_KEPT:]},
            counted_as_of=[self.facts[filed].as_of for filed in counted],
            has_draft=has_draft,
            received_drafts=[standing.sequence for standing in standings if standing.draft],
            unverified=[standing.sequence for standing in standings if standing.unverified],
            clashes=[standing.sequence for standing in standings if standing.rivals],
            unsettled=[standing.sequence for standing in standings if standing.is_open_clash],
            is_ours=has_draft or any(not filed.received for filed in self.listing.filed),
            trend=_trend([self.facts[filed] for filed in history]),
            joined=incident.parts,
            holds=(draft or last or Facts()).holds,
            approval=draft.approval if draft else "",
        )
        if last:
            row = self._with_times(row, last, history)
        if draft and (coming or not last):
            row = _showing(row, draft, file=DRAFT, state="draft")
        elif last:
            state = "draft" if has_draft else _state_of(last, is_closed=row.is_closed)
            row = _showing(row, last, file=incident.relative_path(history[-1]), state=state)
            row = row._replace(received=history[-1].received)
        elif not self.copies and not has_draft:
            row = self._discarded(row)
        if not row.shown_file and not self.damage:
            return None
        return row._replace(damage=" ".join(self.damage))

    def _with_times(self, row: IncidentRow, last: Facts, history: list[Filed]) -> IncidentRow:
        """With what tells when its next report is due. Half a history would give a wrong rhythm, so it gives none."""
        return row._replace(
            has_ended=last.final or row.is_closed,
            ends=[self.facts[filed].ends_at for filed in history] if self.thorough else [],
            update_from=last.update_from,
            ahead_from=last.ahead_from,
            zone=last.zone,
        )

    def _discarded(self, row: IncidentRow) -> IncidentRow:
        """An incident with nothing left stays on the board, where what was put away can be brought back."""
        files = [self.incident.relative_path(filed) for filed in self.listing.set_aside]
        files += [self.incident.relative_to_folder(path) for path in self.incident.discarded()]
        facts = self._own_file(files[-1]) if files else None
        return _showing(row, facts, file=files[-1], state="discarded") if facts else row


def _may_count(facts: Facts) -> bool:
    return facts.readable and facts.submitted and not facts.unverified


def _state_of(facts: Facts, *, is_closed: bool) -> str:
    if facts.unverified:
        return "unverified"
    if not facts.submitted:
        return "draft"
    if facts.final:
        return "final"
    return "closed" if is_closed else "submitted"


def _showing(row: IncidentRow, facts: Facts, *, file: str, state: str) -> IncidentRow:
    shown = facts._replace(content=None, is_upper_case=False)  # a row has no use for what tells copies apart
    recent = {other: packed for other, packed in row.recent.items() if other != file}
    return row._replace(shown=shown, shown_file=file, state=state, recent=recent)


def _trend(history: list[Facts]) -> list[float]:
    """The last few sizes, in the unit of the latest."""
    sizes = []
    for facts in reversed(history):
        if size := SIZE.read(facts.size).value:
            sizes.append(size)
        if len(sizes) == TREND_LENGTH:
            break
    return [number for number in sizes_in_latest_unit(sizes[::-1]) if number is not None]
