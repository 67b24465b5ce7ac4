"""Why the totals, or the list of late reports, may be wrong on account of one incident."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import timedelta

from ..figures.measures import ACRES, COST, MEASURES, PERSONNEL, PUBLIC, RESPONDERS, STRUCTURES, Measure
from ..figures.wording import SENSITIVE_MARK, spell_total
from ..form.number_lists import name_numbers
from ..form.topics import Topic
from ..values.kinds import shorten
from .model import Remark, RolledIncident, Rollup, Scope, block_numbers

_LONGEST_SIZE = 40
_FURTHEST_AHEAD = timedelta(hours=24)  # a report may be filed before its period ends
_COMPLEX = "calls itself a complex. Any of its incidents that also report by themselves are counted twice."
_MISSED_IF_BLANK = (*PUBLIC, *RESPONDERS, *STRUCTURES, ACRES, PERSONNEL, COST)
_TOPICS_THAT_TELL_APART = (Topic.NAME, Topic.NUMBER, Topic.START, Topic.STATE)


def cautions_on_totals(rollup: Rollup) -> list[Remark]:
    twins = _twins(rollup.entries)
    remarks = []
    for entry in rollup.entries:
        cautions = list(_about(entry))
        if twin := twins.get(entry.id):
            number = twin.figures.text("incident.number")
            name = f"{twin.name} ({number})" if number else twin.name
            cautions.insert(0, ("twin", f"may be the same incident as {name}. If so, it is counted twice."))
        remarks += [Remark(entry.id, entry.name, reason, text) for reason, text in cautions]
    return remarks


def _about(entry: RolledIncident) -> Iterator[tuple[str, str]]:
    """Each with its reason."""
    figures = entry.figures
    if entry.is_complex:
        yield "complex", _COMPLEX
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
            unread.append(f"{_noun(MEASURES[name])} {marked}")
    if unread:
        yield "unreadable", f"not read as a number, and in no total: {'; '.join(unread)}."
    if dropped := list(_no_longer_given(entry)):
        yield "blank", f"given before but blank now, and in no total: {'; '.join(dropped)}."
    if figures.withheld:
        yield "withheld", f"{name_numbers(block_numbers(figures, figures.withheld))} withheld."


def _no_longer_given(entry: RolledIncident) -> Iterator[str]:
    if entry.baseline is None or entry.baseline.amounts.keys() <= entry.figures.amounts.keys():
        return
    for measure in _MISSED_IF_BLANK:
        if measure.name in entry.baseline.amounts and entry.amounts[measure.name].blank:
            before = entry.baseline.amount(measure)
            if before.number:
                yield f"{_noun(measure)} {spell_total(measure, before)}{_mark(entry, measure)}"


def _noun(measure: Measure) -> str:
    label = measure.label.lower()
    if measure.topic is Topic.RESPONDERS:
        return f"responder {label}"
    return f"structures {label}" if measure.topic is Topic.DAMAGE else label


def _mark(entry: RolledIncident, measure: Measure) -> str:
    return SENSITIVE_MARK if measure.topic in entry.sensitive else ""


def _twins(entries: Sequence[RolledIncident]) -> dict[str, RolledIncident]:
    """For an incident's id, one earlier in the list that may be the same.

    Each is compared only with the first of its name and the first of its number, which keeps this linear.
    """
    firsts: dict[tuple[str, str, str], RolledIncident] = {}
    twins = {}
    for entry in entries:
        if any(topic in _TOPICS_THAT_TELL_APART for topic in entry.figures.withheld):
            continue  # a likeness would give it away
        mine = entry.likeness.loosely()
        for kind, text in (("name", mine.name), ("number", mine.number)):
            first = firsts.setdefault((kind, text, mine.state), entry) if text else entry
            if first is not entry and entry.likeness.resembles(first.likeness):
                twins[entry.id] = first
    return twins


def cautions_on_lateness(rollup: Rollup) -> list[Remark]:
    """The incidents that would never be called late."""
    remarks = []
    for entry in rollup.entries:
        if text := _why_never_late(entry, rollup.scope):
            remarks.append(Remark(entry.id, entry.name, "due", text))
    return remarks


def _why_never_late(entry: RolledIncident, scope: Scope) -> str:
    figures = entry.figures
    if entry.overdue or figures.is_final or Topic.PERIOD in figures.withheld or Topic.VERSION in figures.withheld:
        return ""
    if entry.due is None:
        return "may be late: its report's period gives no due time."
    if figures.as_of is not None and figures.as_of > (scope.at + _FURTHEST_AHEAD).timestamp():
        return f"may be late: its report is dated {scope.spell(figures.as_of)}, which is still to come."
    return ""
