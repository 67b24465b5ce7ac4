"""The user's decisions: choosing in a clash, setting a report aside, and joining incidents. Each can be undone.

Each function gives a sentence that says what it did.
"""

from __future__ import annotations

from ...errors import Ics209Error
from ...form.number_lists import name_numbers
from ...store.files import move_file
from ...store.incidents.choices import write_choices
from ...store.incidents.facts import Facts
from ...store.incidents.incident import Incident
from ...store.incidents.library import Library
from ...store.incidents.names import Filed
from ...store.incidents.standing import ClashChoice, Standing
from .advice import which_stands

# Clashes


def choose(library: Library, incident: Incident, filed: Filed) -> str:
    with library.changing():
        standing = incident.standing(filed.sequence)
        if not standing.rivals:
            raise Ics209Error(f"Report {filed.sequence} has no clash, so there is nothing to choose.")
        if filed != standing.counts and filed not in standing.rivals:
            raise Ics209Error(f"That copy is not one of the {len(standing.rivals) + 1} reports that clash.")
        among = [copy.key for copy in incident.copies_of(filed.sequence)]
        incident.create()
        write_choices(incident.folder, incident.choices() | {filed.sequence: ClashChoice(filed.key, among)})
    return f"Report {filed.sequence}: you chose {_whose(incident, filed)}, and it stands. The other posts are not told."


def _whose(incident: Incident, filed: Filed) -> str:
    """Several may have been received, so it gives the copy's number."""
    if not filed.received:
        return "the one submitted here"
    number = incident.numbered_copies(filed.sequence).index(filed) + 1
    sender = incident.facts(filed).sender
    return f"the one that was received as {filed.sequence}.{number}" + (f" from {sender}" if sender else "")


def undo_choice(library: Library, incident: Incident, sequence: int) -> str:
    with library.changing():
        choices = incident.choices()
        if choices.pop(sequence, None) is None:
            raise Ics209Error(f"No choice has been made for report {sequence}.")
        write_choices(incident.folder, choices)
    standing = incident.standing(sequence)
    if not standing.rivals:
        return f"The choice for report {sequence} is undone."
    return f"The choice is undone. Report {sequence} is in a clash again, and {which_stands(standing)}."


# Setting aside


def set_aside(library: Library, incident: Incident, filed: Filed) -> str:
    """With it go the other copies of that very report, or one of them would only take its place."""
    if not filed.received:
        raise Ics209Error("That report was submitted here. Only a received one can be set aside.")
    if filed.is_set_aside:
        raise Ics209Error("That report is set aside already.")
    with library.changing():
        copies = _twins(incident, filed, among=incident.filed())
        for copy in copies:
            move_file(incident.path(copy), incident.path(copy.moved()))
    which = f", in all {len(copies)} of its copies" if len(copies) > 1 else ""
    sentences = [f"Report {filed.label} is set aside{which}. It is kept, and counts for nothing."]
    standing = incident.standing(filed.sequence)
    if standing.is_open_clash:
        sentences.append(f"Report {filed.sequence} is still in a clash.")
    elif standing.counts and standing.counts.received:
        sentences.append(f"The other report {standing.counts.label} that was received counts.")
    return " ".join(sentences)


def bring_back(library: Library, incident: Incident, filed: Filed) -> str:
    if not filed.is_set_aside:
        raise Ics209Error("That report is not set aside.")
    with library.changing():
        for copy in _twins(incident, filed, among=incident.listing().set_aside):
            move_file(incident.path(copy), incident.path(copy.moved()))
    if incident.standing(filed.sequence).is_open_clash:
        return f"Report {filed.label} is back, and in a clash."
    return f"Report {filed.label} is back."


def _twins(incident: Incident, filed: Filed, *, among: list[Filed]) -> list[Filed]:
    """That copy, and the other received ones that say the same with more or less withheld."""
    if filed not in among:
        raise Ics209Error("Someone has just moved that report. Look again.")
    facts = incident.facts(filed, with_content=True)
    twins = [filed]
    for other in among:
        is_namesake = (other.sequence, other.revision) == (filed.sequence, filed.revision)
        if not is_namesake or not other.received or other == filed:
            continue
        if _say_the_same(facts, incident.facts(other, with_content=True)):
            twins.append(other)
    return twins


def _say_the_same(one: Facts, other: Facts) -> bool:
    if (one.submitted, one.unverified) != (other.submitted, other.unverified):
        return False
    return bool(one.content and other.content and one.content.agrees_with(other.content))


# Joining


def join(library: Library, part: Incident, whole: Incident) -> str:
    """Later reports go out under the id of `whole`. If only `part` has a draft, they change places."""
    with library.changing():
        part = library.incident(part.id)
        whole = library.incident(whole.id)
        if part.id == whole.id:
            raise Ics209Error("Those are one incident already.")
        if part.is_exercise() != whole.is_exercise():
            raise Ics209Error("One of those is an exercise and the other is real, so they cannot be one incident.")
        if part.has_draft() and whole.has_draft():
            raise Ics209Error("Both have a draft. Submit one, or discard it on the board, and then join them.")
        warnings = _before_joining(part, whole)
        sentences = []
        if part.has_draft():
            part, whole = whole, part
            sentences.append(f"Incident {whole.id} has a draft, so it keeps its id.")
        if choices := part.choices():  # or a clash that was settled there would open again
            write_choices(whole.folder, choices | whole.choices())
        library.joins.join(part.id, whole.id)
    sentences.append(f"Incident {part.id} is now part of {whole.id}.")
    return " ".join(sentences + warnings + _after_joining(whole))


def _before_joining(part: Incident, whole: Incident) -> list[str]:
    """A warning where the two are more likely a complex and its member, or two counties' shares."""
    lasts = [incident.facts(last) for incident in (part, whole) if (last := incident.last())]
    if len(lasts) < 2:
        return []
    if lasts[0].likeness.is_other_county(lasts[1].likeness):
        return ["They are of different counties, and only one's figures count now. Left apart, both are added up."]
    if sum("complex" in facts.likeness.name for facts in lasts) == 1:
        return ["If one is only a member of the other, a complex, undo this and use `ics209 part-of` instead."]
    return []


def _is_in_both(standing: Standing) -> bool:
    """Or did one of the two incidents bring the clash with it?"""
    return len({filed.home for filed in (standing.counts, *standing.rivals) if filed}) > 1


def _after_joining(incident: Incident) -> list[str]:
    """Reports keep their numbers, which may now clash or be out of order."""
    standings = incident.standings()
    sentences = []
    if clashes := {standing.sequence for standing in standings if standing.is_open_clash and _is_in_both(standing)}:
        sentences.append(f"CLASH: both have {name_numbers(clashes, 'report')}. Compare them, and choose.")
    submitted = [filed for standing in standings for filed in (standing.counts, *standing.rivals) if filed]
    last = incident.before()
    if last and submitted:
        latest = max(submitted, key=lambda filed: incident.facts(filed).ends_at or 0)
        is_later = (incident.facts(latest).ends_at or 0) > (incident.facts(last).ends_at or 0)
        if is_later and latest.sequence < last.sequence:
            sentences.append(f"The board goes by report {last.sequence}, though a report {latest.sequence} ends later.")
    return sentences
