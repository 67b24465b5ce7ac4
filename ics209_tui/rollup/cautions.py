"""Why the totals, or the list of late reports, may be wrong on account of one incident."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import timedelta

from ..checks.places import is_well_outside
from ..figures.measures import (
    ACRES,
    CASUALTIES,
    COST,
    MEASURES,
    NOW,
    PERSONNEL,
    PUBLIC,
    RESPONDERS,
    STRUCTURES,
    Measure,
)
from ..figures.record import Figures
from ..figures.wording import SENSITIVE_MARK, county_words, noun_of, spell_total
from ..form.number_lists import name_numbers
from ..form.topics import Topic
from ..form.totals import Total
from ..store.incidents.counties import are_other_counties, county_key
from ..values.kinds import shorten
from ..values.states import states_in
from .complexes import likely_members
from .model import Remark, RolledIncident, Rollup, Scope, block_numbers

_LONGEST_SIZE = 40
_FURTHEST_AHEAD = timedelta(hours=24)  # a report may be filed before its period ends
_COMPLEX = "calls itself a complex. Any of its incidents that also report by themselves are counted twice."
_MISSED_IF_BLANK = (*PUBLIC, *RESPONDERS, *STRUCTURES, ACRES, PERSONNEL, COST, *NOW.values())
_NEVER_FALL = (*CASUALTIES, MEASURES["structures_destroyed"])
_STILL_SOUGHT = [NOW[name] for name in ("trapped", "missing", "responder_trapped", "responder_missing")]
_TOPICS_THAT_TELL_APART = (Topic.NAME, Topic.NUMBER, Topic.START, Topic.STATE, Topic.COUNTY)


def cautions_on_totals(rollup: Rollup) -> list[Remark]:
    """Why each incident's terms may be wrong. What the totals are known to lack is in `Rollup.missing`."""
    counted = rollup.counted
    twins = _twins(counted)
    complexes = likely_members(counted)
    have_likely_members = {whole.id for whole in complexes.values()}
    remarks = []
    for entry in counted:
        cautions = []
        if twin := twins.get(entry.id):
            number = twin.figures.text("incident.number")
            name = f"{twin.name} ({number})" if number else twin.name
            cautions.append(("twin", f"may be the same incident as {name}. If so, it is counted twice."))
        if whole := complexes.get(entry.id):
            cautions.append(("member", f"may be part of {whole.name}. If that includes it, it is counted twice."))
        if entry.is_complex and not (entry.members or whole or entry.id in have_likely_members):
            cautions.append(("complex", _COMPLEX))
        cautions += _about_figures(entry)
        cautions += _about_place(entry)
        remarks += [Remark(entry.id, entry.name, reason, text) for reason, text in cautions]
    return remarks


def may_count_twice(rollup: Rollup, cautions: Sequence[Remark]) -> bool:
    """A complex with no known member may include any other incident of its state."""
    unexplained = {caution.id for caution in cautions if caution.reason == "complex"}
    counted = rollup.counted
    return any(caution.reason in ("twin", "member") for caution in cautions) or any(
        other is not whole and not whole.likeness.is_other_state(other.likeness)
        for whole in counted
        if whole.id in unexplained
        for other in counted
    )


def _about_figures(entry: RolledIncident) -> Iterator[tuple[str, str]]:
    """Each caution with its reason."""
    figures = entry.figures
    size = figures.text("incident.size")
    if size and size != "unknown" and entry.amounts[ACRES.name].lacking:
        fault = "has no unit" if size.replace(",", "").replace(".", "").isdigit() else "is no area"
        yield "size", f'its size, "{shorten(size, _LONGEST_SIZE)}", {fault}, and is not in the acres.'
    unread = []
    for name, quoted in figures.unread.items():
        marked = quoted + _mark(entry, MEASURES[name])
        if name == PERSONNEL.name:
            yield "stated_total", f"its form totals personnel as {marked}. Only its rows are counted, and they differ."
        else:
            unread.append(f"{noun_of(MEASURES[name])} {marked}")
    if unread:
        yield "unreadable", f"not read as a number, and in no total: {'; '.join(unread)}."
    if dropped := list(_no_longer_given(entry)):
        yield "blank", f"given before but blank now, and in no total: {'; '.join(dropped)}."
    if entry.members and (short := list(_short_of_members(entry))):
        yield "short", f"it gives less than its members had reported: {'; '.join(short)}."
    if not entry.is_open and (sought := list(_still_sought(entry))):
        yield "sought", f"it has ended, so its last count is in no total: {'; '.join(sought)}."
    if figures.withheld:
        yield "withheld", f"{name_numbers(block_numbers(figures, figures.withheld))} withheld."


def _no_longer_given(entry: RolledIncident) -> Iterator[str]:
    """The figures that its report leaves blank, though the one before it or its baseline gave them."""
    given = entry.figures.amounts.keys()
    earlier = [one for one in (entry.previous, entry.baseline) if one and not one.amounts.keys() <= given]
    for measure in _MISSED_IF_BLANK if earlier else ():
        if entry.amounts[measure.name].blank and (entry.is_open or not measure.is_standing):
            amounts = [figures.amount(measure) for figures in earlier if figures.amount(measure).number]
            if amounts and measure.topic not in entry.figures.withheld:
                yield _figure(entry, measure, amounts[0])


def _short_of_members(entry: RolledIncident) -> Iterator[str]:
    for measure in dict.fromkeys((*_NEVER_FALL, *(MEASURES[name] for name in entry.left_to_members))):
        theirs = entry.of_members(measure.name)
        own = entry.amounts[measure.name]
        if theirs.number > own.number and not own.lacking:
            mark = SENSITIVE_MARK if any(measure.topic in one.sensitive for one in (entry, *entry.members)) else ""
            yield f"{noun_of(measure)} {spell_total(measure, own) or 'blank'}, against {theirs}{mark}"


def _still_sought(entry: RolledIncident) -> Iterator[str]:
    for measure in _STILL_SOUGHT:
        if entry.amounts[measure.name].number:
            yield _figure(entry, measure, entry.amounts[measure.name])


def _figure(entry: RolledIncident, measure: Measure, amount: Total) -> str:
    return f"{noun_of(measure)} {spell_total(measure, amount)}{_mark(entry, measure)}"


def _mark(entry: RolledIncident, measure: Measure) -> str:
    return SENSITIVE_MARK if measure.topic in entry.sensitive else ""


def _about_place(entry: RolledIncident) -> Iterator[tuple[str, str]]:
    figures = entry.figures
    states = states_in(figures.text("location.state"))
    if states and figures.position and is_well_outside(states, *figures.position):
        names = " and ".join(state.name for state in states)
        yield "position", f"its coordinates lie well outside {names}, so a map may show it in the wrong place."
    earlier = entry.previous
    if earlier and earlier.text("location.county") != figures.text("location.county"):
        before, after = _county(earlier), _county(figures)
        if are_other_counties(county_key(*before), county_key(*after)):
            counties = f"its last report is of {county_words(*after)}, and the one before of {county_words(*before)}"
            yield "county", f"{counties}. If they are two incidents, only one is counted."


def _county(figures: Figures) -> tuple[str, str]:
    return figures.text("location.county"), figures.text("location.state")


def _twins(entries: Sequence[RolledIncident]) -> dict[str, RolledIncident]:
    """For an incident's id, one earlier in the list that may be the same.

    Each is compared only with the first of its name and of its number, and the first of those in its county. That keeps
    this linear.
    """
    # A likeness would give away what is withheld.
    entries = [one for one in entries if not any(topic in _TOPICS_THAT_TELL_APART for topic in one.figures.withheld)]
    firsts: dict[tuple[str, ...], RolledIncident] = {}
    twins = _renamed(entries)
    for entry in entries:
        mine = entry.likeness.loosely()
        for kind, text in (("name", mine.name), ("number", mine.number)):
            for place in ((mine.state,), (mine.state, mine.county)):
                first = firsts.setdefault((kind, text, *place), entry) if text else entry
                if first is not entry and entry.likeness.resembles(first.likeness):
                    twins[entry.id] = first
    return twins


def _renamed(entries: Sequence[RolledIncident]) -> dict[str, RolledIncident]:
    """For the id of an incident that was taken down, one of its county's own that may be it under another name."""
    own: dict[str, list[RolledIncident]] = {}
    for entry in entries:
        for county in () if entry.is_taken_down else entry.likeness.county.split():
            own.setdefault(county, []).append(entry)
    return {
        entry.id: other
        for entry in entries
        if entry.is_taken_down
        for county in entry.likeness.county.split()
        for other in own.get(county, ())
        if entry.likeness.may_be_renamed(other.likeness) and not entry.likeness.resembles(other.likeness)
    }


def cautions_on_lateness(rollup: Rollup) -> list[Remark]:
    """The incidents that would never be called late."""
    remarks = []
    for entry in rollup.entries:
        if text := _why_never_late(entry, rollup.scope):
            remarks.append(Remark(entry.id, entry.name, "due", text))
    return remarks


def _why_never_late(entry: RolledIncident, scope: Scope) -> str:
    figures = entry.figures
    if entry.overdue or not entry.is_open or Topic.PERIOD in figures.withheld or Topic.VERSION in figures.withheld:
        return ""
    if entry.due is None:
        return "may be late: its report's period gives no due time."
    if figures.as_of is not None and figures.as_of > (scope.at + _FURTHEST_AHEAD).timestamp():
        return f"may be late: its report is dated {scope.spell(figures.as_of)}, which is still to come."
    return ""
