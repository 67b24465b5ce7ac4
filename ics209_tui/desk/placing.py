"""Which incident a report goes to when it has no id of its own, and joining such an incident once its id is known.

Such a report is filed in a folder for those of its likeness, which is then joined to the incident. So a wrong guess is
undone like any other join. Use it under the data folder's lock.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import loose_id_of
from ..form.report import Report
from ..store.incidents.facts import Facts
from ..store.incidents.incident import Incident
from ..store.incidents.library import Library
from ..store.incidents.likeness import Likeness

BY_LIKENESS = "by its name, number and start day"
_BY_NAME = "as the names agree and no number, start day or place differs"  # a caller may have given none of those


class Place(NamedTuple):
    folder: str  # its id
    part_of: str = ""  # the incident that this folder is to be joined to
    note: str = ""
    resembles: str = ""  # an incident that it does not fit, though it may be the same


def _all_facts(incident: Incident) -> list[Facts]:
    listing = incident.listing()
    facts = [incident.facts(filed) for filed in listing.filed + listing.set_aside]
    return [one for one in facts if one.readable]


class Placer:
    """One is used for a run of reports, so that the folder is searched once."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self._incidents = os.path.join(library.root, "incidents", "")
        self._by_name: dict[str, dict[str, Likeness]] | None = None  # each incident, by its name and then its id
        self._taken_down: dict[str, dict[str, Likeness]] = {}  # those known only so, likewise but by a loose name
        self._settled: dict[tuple[str, Likeness], str] = {}  # the folder of each loose draft so far

    def _exists(self, identifier: str) -> bool:
        return os.access(self._incidents + identifier, os.F_OK)

    def look_around(self) -> None:
        """Learns of the incidents that are here, if it has not yet."""
        if self._by_name is None:
            self._by_name = {}
            for row in self.library.index.fresh():
                is_being_taken_down = row.shown.taken_down and not row.reports  # it would fit its own report
                if row.state != "discarded" and not is_being_taken_down:
                    self.note_incident(row.id, row.shown.likeness, is_taken_down=row.shown.taken_down)

    def _namesakes(self, likeness: Likeness) -> dict[str, Likeness]:
        self.look_around()
        return (self._by_name or {}).get(likeness.name, {})

    def _wholes(self, identifiers: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(self.library.joins.whole_of(identifier) for identifier in identifiers))

    def _fitting(self, likeness: Likeness) -> list[str]:
        """The ids of the incidents that it fits."""
        namesakes = self._namesakes(likeness)
        fits = self._wholes(other for other in namesakes if likeness.fits(namesakes[other]))
        return fits or self._taken_down_as(likeness)

    def _taken_down_as(self, likeness: Likeness) -> list[str]:
        """The ids of the incidents that may be it, among those whose last report was taken down."""
        self.look_around()
        namesakes = self._taken_down.get(likeness.loosely().name, {}) if self._taken_down else {}
        return self._wholes(other for other in namesakes if likeness.may_be(namesakes[other]))

    def note_incident(self, identifier: str, likeness: Likeness, *, is_taken_down: bool = False) -> None:
        if self._by_name is None:
            return
        self._by_name.setdefault(likeness.name, {})[identifier] = likeness
        if is_taken_down:
            self._taken_down.setdefault(likeness.loosely().name, {})[identifier] = likeness

    def _own_folder(self, likeness: Likeness) -> str:
        """The folder for reports of just that likeness. The first county to come has the id that knows no county."""
        if self._exists(likeness.county_id):
            return likeness.county_id
        if not self._exists(likeness.id):
            return likeness.id
        counties = {facts.likeness.county for facts in _all_facts(Incident(self.library.folder(likeness.id)))}
        return likeness.id if likeness.county in counties or not counties else likeness.county_id

    # Reports with no id

    def of_loose_draft(self, report: Report, likeness: Likeness) -> Place:
        """The id that it came under is shared by all drafts of its number and start day, whatever their names."""
        shared = report.record.id
        if (shared, likeness) in self._settled:
            return Place(self._settled[shared, likeness])
        own = self._own_folder(likeness)
        if self._exists(own):
            place = Place(own)
        elif not self._exists(shared):
            place = self._in_new_folder(shared, likeness)
        elif self._is_among(likeness, Incident(self.library.folder(shared))):
            place = Place(shared)
        else:
            place = self._in_new_folder(own, likeness)
            if not place.note:
                note = f"It has no id, and is kept apart from incident {shared}, whose name or place differs."
                place = place._replace(note=note)
        self._settled[shared, likeness] = place.folder
        return place

    def _is_among(self, likeness: Likeness, incident: Incident) -> bool:
        others = {facts.likeness for facts in _all_facts(incident)}
        if likeness in others:
            return True
        return not any(likeness.is_other_name(other) or likeness.is_elsewhere(other) for other in others)

    def is_of_an_exercise(self, likeness: Likeness) -> bool:
        """The paper form has no box for that, so it is one if it fits an exercise and no real incident."""
        if likeness.exercise or self._exists(likeness.id) or self._fitting(likeness):
            return False
        return bool(self._fitting(likeness._replace(exercise=True)))

    def of_pdf(self, likeness: Likeness) -> Place:
        """For a filled form, or a report that was taken down."""
        own = self._own_folder(likeness)
        if self._exists(own):
            return Place(own)
        place = self._in_new_folder(own, likeness)
        if place.part_of or place.note:
            return place
        return self._with_near_miss(place, likeness)

    def _with_near_miss(self, place: Place, likeness: Likeness) -> Place:
        """A form is typed afresh each day, so its name, number or start may have a slip in it."""
        for namesakes in (self._by_name or {}).values():
            for identifier, other in namesakes.items():
                if likeness.resembles(other) and (differences := likeness.differences(other)):
                    whole = self.library.joins.whole_of(identifier)
                    note = (
                        f"It is kept apart from incident {whole} only by its {' and '.join(differences)}. "
                        f"If they are one: ics209 join {place.folder} {whole}"
                    )
                    return place._replace(note=note, resembles=whole)
        if any(likeness.is_other_county(other) for other in self._namesakes(likeness).values()):
            return place._replace(
                note="Another county has an incident of that name. They stay apart, and are added up."
            )
        return place

    def _in_new_folder(self, folder: str, likeness: Likeness) -> Place:
        fits = [other for other in self._fitting(likeness) if other != folder]
        fits = [other for other in fits if not _is_elsewhere(self.library.incident(other), likeness)]
        if len(fits) > 1:
            note = f"It has no id, and fits {len(fits)} incidents ({', '.join(fits)}), so it is kept apart from them."
            return Place(folder, note=note)
        return Place(folder, part_of=fits[0] if fits else "")

    def folders_split_from(self, shared: str) -> list[str]:
        """The other incidents whose loose drafts come under that id."""
        rows = self.library.index.fresh()
        return [row.id for row in rows if row.shown.loose_id == shared and row.id != shared]

    # Reports with one

    def adopt(self, identifier: str, report: Report, likeness: Likeness) -> list[str]:
        """Joins to a new incident whatever came of it while it had no id. Gives a sentence for each."""
        candidates = [other for other in (loose_id_of(report), *likeness.possible_ids()) if self._exists(other)]
        # The id of a draft with no number is made from its name, which may have lost its accents since.
        by_name_alone = report.submitted and not likeness.number
        if by_name_alone:
            candidates += self._fitting(likeness)
        taken_down = [other for other in self._taken_down_as(likeness) if other != identifier]
        notes = []
        if len(taken_down) > 1:
            notes.append(
                f"It may be one of those that were taken down ({', '.join(taken_down)}), and is kept apart from them. "
                f"If it is: ics209 join ID {identifier}"
            )
        elif taken_down and _is_all_taken_down(self.library.incident(taken_down[0])):
            what = f"What was taken down for it ({taken_down[0]})"
            notes.append(self.join(taken_down[0], identifier, what=what, why=_BY_NAME))
        elif report.submitted:
            notes += self._taken_down_nearby(identifier, likeness)
        for other in dict.fromkeys(candidates):
            incident = self.library.incident(other)
            if incident.id != identifier and _is_unclaimed(incident, likeness, any_drafts=by_name_alone):
                notes.append(self.join(incident.id, identifier, what=f"What came earlier with no id ({incident.id})"))
        return notes

    def _taken_down_nearby(self, identifier: str, likeness: Likeness) -> list[str]:
        """A county's own report may give quite another name than the one that it was taken down under."""
        known = (pair for namesakes in self._taken_down.values() for pair in namesakes.items())
        nearby = self._wholes(other for other, theirs in known if likeness.shares_a_county(theirs))
        return [
            f"{self.library.label_of(incident)} was taken down for the same county, and counts too. "
            f"If they are one: ics209 join {incident.id} {identifier}"
            for incident in map(self.library.incident, nearby)
            if incident.id != identifier and _is_all_taken_down(incident)
        ]

    def join(self, part: str, whole: str, *, what: str, why: str = BY_LIKENESS) -> str:
        """Says what was done."""
        try:
            self.library.joins.join(part, whole)
        except Ics209Error as error:
            return f"{what} belongs to incident {whole}, but is not joined to it. {error}"
        return f"{what} is joined to incident {whole}, {why}. To undo that: ics209 join --undo {part}"


def _is_elsewhere(incident: Incident, likeness: Likeness) -> bool:
    """Its latest report may name no county, so this goes by the last that does."""
    named = [facts.likeness for facts in _all_facts(incident) if facts.likeness.county] if likeness.county else []
    return bool(named) and likeness.is_other_county(named[-1])


def _is_all_taken_down(incident: Incident) -> bool:
    """Has it nothing that came under an id?"""
    return not incident.has_draft() and not any(facts.has_own_id for facts in _all_facts(incident))


def _is_unclaimed(incident: Incident, likeness: Likeness, *, any_drafts: bool) -> bool:
    """Does it hold only reports that have no id, and that fit?"""
    if incident.has_draft() or not incident.filed():
        return False
    all_facts = _all_facts(incident)
    for facts in all_facts:
        is_unnumbered_draft = not facts.submitted and not facts.likeness.number
        if facts.has_own_id and not (any_drafts and is_unnumbered_draft):
            return False
        if likeness.is_other_name(facts.likeness) or likeness.is_elsewhere(facts.likeness):
            return False
    return any(likeness.fits(facts.likeness) for facts in all_facts)
