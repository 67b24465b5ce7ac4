"""The EOC's own marks on an incident: closed, part of a complex, sensitive, and a remark. Each can be undone.

Each function gives a sentence or two that say what it did.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ..errors import Ics209Error
from ..figures.measures import CASUALTIES, MEASURES, NOW
from ..figures.record import Figures, unpacked
from ..figures.wording import listed, measure_words
from ..form.number_lists import name_numbers, read_numbers, spell_numbers
from ..form.topics import Topic
from ..rollup.complexes import names
from ..store.incidents.incident import Incident
from ..store.incidents.library import Library
from ..store.incidents.marks import change_marks
from ..store.incidents.names import Filed
from ..values.kinds import fold, squeeze
from .workspace import Workspace

LONGEST_REMARK = 500
_NEVER_FALL = (*CASUALTIES, MEASURES["structures_destroyed"])


def _change(incident: Incident, **changes: Any) -> None:
    incident.create()  # one that others were joined to may have no folder yet
    change_marks(incident.folders, **changes)


def _last_report(incident: Incident, doing: str) -> Filed:
    last = incident.before()
    if last is None:
        raise Ics209Error(f"That incident has no report that counts, so there is nothing to {doing}.")
    return last


# Closing


def close(workspace: Workspace, incident: Incident) -> str:
    """Ends an incident that sends no Final."""
    library = workspace.library
    name = library.label_of(incident)
    with library.changing():
        last = _last_report(incident, "close")
        facts = incident.facts(last)
        if facts.final:
            raise Ics209Error(f"{name} has ended already: its last report is a Final.")
        if incident.marks().closes(last.sequence, facts.as_of):
            raise Ics209Error(f"{name} is closed already.")
        _change(
            incident,
            closed_after=max(standing.sequence for standing in incident.standings() if standing.counts),
            closed_as_of=facts.as_of or 0.0,
            closed_at=workspace.now().replace(microsecond=0).timestamp(),
            closed_by=workspace.settings["preparer"],
        )
    return (
        f"{name} is closed after report {last.sequence}. {_who_is_still_out(unpacked(facts.packed))}"
        "Its toll stays in the totals, and it is never late. A later report opens it again."
    )


def _who_is_still_out(figures: Figures | None) -> str:
    """Closing takes them out of the totals of who is out now, though nobody has said that they are safe."""
    amounts = {measure: figures.amount(measure) for measure in NOW.values()} if figures else {}
    out = [f"{amount} {measure_words(measure, amount.number)}" for measure, amount in amounts.items() if amount.number]
    return f"That report has {listed(out)}, no longer counted in who is out now. " if out else ""


def reopen(library: Library, incident: Incident) -> str:
    name = library.label_of(incident)
    with library.changing():
        last = incident.before()
        if last is None or not incident.marks().closes(last.sequence, incident.facts(last).as_of):
            raise Ics209Error(f"{name} is not closed, so there is nothing to undo.")
        _change(incident, closed_after=0, closed_as_of=0.0, closed_at=0.0, closed_by="")
    return f"{name} is open again."


# Complexes


def make_part_of(library: Library, member: Incident, whole: Incident, *, from_report: int | None = None) -> str:
    """Notes that a complex's figures include an incident's, from that report of the complex on."""
    name, complex_name = library.label_of(member), library.label_of(whole)
    with library.changing():
        if member.id == whole.id:
            raise Ics209Error("An incident cannot be part of itself. Name the member, and then the complex.")
        if member.is_exercise() != whole.is_exercise():
            raise Ics209Error("One of those is an exercise and the other is real, so neither is part of the other.")
        if _is_within(library, whole, member):
            raise Ics209Error(f"{complex_name} is marked as part of {name}. Undo that first.")
        reports = _figures_of(whole)
        first = from_report or first_to_include(member, whole)
        _change(member, part_of=whole.id, included_from=first)
    if reports and first <= reports[-1].sequence:
        return f"{name} counts only through {complex_name}, from its report {first} on."
    return f"{name} is part of {complex_name}, and counts by itself until that files its report {first}."


def _is_within(library: Library, incident: Incident, other: Incident) -> bool:
    seen = set()
    while incident.id not in seen and incident.id != other.id and (part_of := incident.marks().part_of):
        seen.add(incident.id)
        incident = library.incident(part_of)
    return incident.id == other.id


def _figures_of(incident: Incident) -> list[Figures]:
    """Of each report that counts, the oldest first."""
    found = [incident.facts(standing.counts).figures for standing in incident.standings() if standing.counts]
    return [figures for figures in found if figures]


def first_to_include(member: Incident, whole: Incident) -> int:
    """The number of the complex's report that seems to be the first to include the member."""
    return _first_to_include(_figures_of(member), _figures_of(whole))


def _is_too_small(report: Figures, member: list[Figures]) -> bool:
    """Does that report of a complex give a lower toll than the member alone had by then?"""
    by_then = [one for one in member if (one.as_of or 0) <= (report.as_of or 0)]
    tolls = [(report.amount(measure), one.amount(measure)) for one in by_then[-1:] for measure in _NEVER_FALL]
    return any(own.known and not own.lacking and own.number < theirs.number for own, theirs in tolls)


def _first_to_include(member: list[Figures], whole: list[Figures]) -> int:
    """The complex's first report that names the member. Else its first since the member's Final, or since it began.

    Of those since, one with too low a toll to include the member's is passed over.
    The user says that the complex includes it, so its last report will do, unless that is from before the Final.
    """
    if not member or not whole:
        return whole[0].sequence if whole else 1
    final = member[-1] if member[-1].is_final else None
    since = (final or member[0]).as_of or 0
    naming = [report for report in whole if names(report, member[-1])]
    later = [report for report in whole if (report.as_of or 0) >= since]
    later = [report for report in later if not _is_too_small(report, member)] or later[-1:]
    if naming or later:
        return (naming or later)[0].sequence
    final_began = final.numbers.get("incident.period_from") if final else None
    is_too_early = final_began is not None and (whole[-1].as_of or 0) <= final_began
    return whole[-1].sequence + 1 if is_too_early else whole[-1].sequence


def leave_complex(library: Library, member: Incident, whole: Incident | None = None) -> str:
    name = library.label_of(member)
    with library.changing():
        part_of = member.marks().part_of
        if not part_of or (whole and library.incident(part_of).id != whole.id):
            of_what = library.label_of(whole) if whole else "a complex"
            raise Ics209Error(f"{name} is not marked as part of {of_what}, so there is nothing to undo.")
        _change(member, part_of="", included_from=0)
    return f"{name} counts by itself again."


# Sensitive blocks


def marked_blocks(incident: Incident) -> frozenset[int]:
    """The blocks that are marked sensitive here, as its last report numbers them."""
    last = incident.last()
    topics = [Topic(topic) for topic in incident.marks().sensitive]
    return incident.load(last).edition.numbers(topics) if last and topics else frozenset()


def mark_sensitive(library: Library, incident: Incident, typed: str, *, undo: bool = False) -> str:
    """Marks blocks, such as "31, 33", in all of an incident's reports: the next would repeat what this one says."""
    before = marked_blocks(incident)
    if not undo:
        return set_sensitive(library, incident, before | _blocks_in(incident, typed))
    lifted = _blocks_in(incident, typed) if typed.strip() else before
    if not lifted & before:
        raise Ics209Error("No such block is marked sensitive here. What its own post marked cannot be lifted.")
    return set_sensitive(library, incident, before - lifted)


def replace_sensitive(library: Library, incident: Incident, typed: str) -> str:
    """Marks just those blocks. Nothing typed lifts every mark."""
    return set_sensitive(library, incident, _blocks_in(incident, typed) if typed.strip() else ())


def _blocks_in(incident: Incident, typed: str) -> frozenset[int]:
    edition = incident.load(_last_report(incident, "mark")).edition
    if fold(typed) == "all":
        return edition.all_blocks
    listed = ",".join(squeeze(typed).replace(" -", "-").replace("- ", "-").replace(",", " ").split())
    blocks = read_numbers(listed)
    is_a_list = all(piece.replace("-", "", 1).isdigit() and read_numbers(piece) for piece in listed.split(","))
    if not is_a_list or not blocks <= edition.all_blocks:
        numbers = spell_numbers(edition.all_blocks)
        raise Ics209Error(f"Give the blocks' numbers, like 31, 33, or all. This form has blocks {numbers}.")
    return edition.with_whole_table(blocks)


def set_sensitive(library: Library, incident: Incident, blocks: Collection[int]) -> str:
    name = library.label_of(incident)
    edition = incident.load(_last_report(incident, "mark")).edition
    with library.changing():
        _change(incident, sensitive=tuple(sorted(edition.numbered(number).topic.value for number in blocks)))
    if not blocks:
        return f"No block of {name} is marked sensitive here now. What its own post marked stays so."
    return f"Sensitive in every report of {name}, later ones too: {name_numbers(blocks)}."


# A remark


def set_remark(library: Library, incident: Incident, text: str) -> str:
    """The roll-up prints it with the incident. No text removes it."""
    name = library.label_of(incident)
    text = squeeze("".join(character if character.isprintable() else " " for character in text))
    if len(text) > LONGEST_REMARK:
        raise Ics209Error(f"The remark has {len(text):,} characters, and the limit is {LONGEST_REMARK}. Shorten it.")
    with library.changing():
        earlier = incident.marks().remark
        if not text and not earlier:
            raise Ics209Error(f"{name} has no remark to remove.")
        _change(incident, remark=text)
    if not text:
        return f'The remark on {name} is removed. It was: "{earlier}"'
    replaced = f' It replaces: "{earlier}"' if earlier and earlier != text else ""
    return f"Every roll-up prints that remark with {name}, until it is removed.{replaced}"
