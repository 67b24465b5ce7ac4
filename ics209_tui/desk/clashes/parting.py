"""Undoing a join, whoever made it. Each function gives a sentence that says what it did."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import digest
from ...form.number_lists import name_numbers
from ...store.files import move_file
from ...store.incidents.incident import Incident
from ...store.incidents.library import Library
from ...store.incidents.marks import change_marks
from ...store.incidents.names import Filed


class Parted(NamedTuple):
    news: str
    part: str  # the id of the incident that is apart now


def separate(library: Library, incident: Incident, part: str = "") -> Parted:
    """Undoes the join of that part, or else the last. With no part, it takes out the last report that had no id."""
    if not part and not incident.parts and (filed := last_placed(incident)):
        return take_out(library, incident, filed)
    with library.changing():
        parts = incident.parts
        if not parts or (part and part not in parts):
            raise Ics209Error(f"No incident is joined to {incident.id}, so there is nothing to undo.")
        part = part or parts[-1]
        sensitive = incident.marks().sensitive
        library.joins.separate(part)
        _keep_sensitive(sensitive, incident, library.incident(part))
    return Parted(f"Incident {part} is apart from {incident.id} again.", part)


def _keep_sensitive(topics: Sequence[str], *incidents: Incident) -> None:
    """What was sensitive in the whole stays so in each half."""
    for incident in incidents:
        if topics and not incident.marks().damage:
            incident.create()
            change_marks(incident.folders, sensitive=tuple(topics))


def _had_no_id(incident: Incident, filed: Filed) -> bool:
    facts = incident.facts(filed)
    return filed.received and facts.readable and (facts.from_pdf or not facts.has_own_id)


def last_placed(incident: Incident) -> Filed | None:
    """The last report to come with no id, which was put with the incident's others by its likeness."""
    copies = incident.filed()
    placed = [filed for filed in copies if _had_no_id(incident, filed)] if len(copies) > 1 else []
    return max(placed, key=lambda filed: incident.facts(filed).arrival, default=None)


def take_out(library: Library, incident: Incident, filed: Filed) -> Parted:
    """Makes an incident of a report that was put in this one by its likeness."""
    with library.changing():
        listing = incident.listing()
        copies = listing.filed + listing.set_aside
        moving = _those_that_go(incident, filed, copies)
        if len(moving) == len(copies):
            raise Ics209Error("That is all that this incident has, so there is nothing to part it from.")
        identifier = incident.facts(filed).likeness.county_id
        while library.folder(identifier).exists() or library.joins.whole_of(identifier) != identifier:
            identifier = digest(identifier, len(identifier))
        apart = library.incident(identifier)
        apart.create()
        _keep_sensitive(incident.marks().sensitive, apart)
        for copy in moving:
            path = incident.path(copy)
            move_file(path, apart.folder / path.name)
            if (text_record := path.with_suffix(".txt")).exists():
                move_file(text_record, apart.folder / text_record.name)
    reports = name_numbers({copy.sequence for copy in moving}, "report")
    news = f"Incident {identifier} is now apart from {incident.id}, and has its {reports}."
    if not filed.received:
        news += f" That report keeps the id {incident.id} that it was submitted under, so send its next one instead."
    return Parted(news, identifier)


def _those_that_go(incident: Incident, filed: Filed, copies: list[Filed]) -> list[Filed]:
    """With one of ours go its revisions. With another post's go the rest of its county's, if there are two counties."""
    if filed not in copies:
        raise Ics209Error("Someone has just moved that report. Look again.")
    if not filed.received:
        if incident.has_draft() or any(not copy.received and copy.sequence > filed.sequence for copy in copies):
            raise Ics209Error(
                "Of the reports that were submitted here, only the last can be taken out, before a draft."
            )
        return [copy for copy in copies if not copy.received and copy.sequence == filed.sequence]
    if not _had_no_id(incident, filed):
        raise Ics209Error(
            "That report came under this incident's id, so it was not joined to it. Set it aside instead."
        )
    likeness = incident.facts(filed).likeness
    placed = [copy for copy in copies if _had_no_id(incident, copy)]
    if any(likeness.is_other_county(incident.facts(copy).likeness) for copy in copies):
        return [copy for copy in placed if incident.facts(copy).likeness.county == likeness.county]
    return [filed]
