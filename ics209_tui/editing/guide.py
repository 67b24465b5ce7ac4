"""The guided update: where it stops, and what it can take over from the last report."""

from __future__ import annotations

from ..form.keys import ACTIVE, AGENCIES, KINDS, name_key
from ..form.legacy import BY_BLOCK, FIXED_FIELDS, block_of
from ..form.report import Report
from .navigation import Walk
from .rolling import carried_keys

# Each is a name and a position.
PREPARER = ("routing.prepared_by", "routing.prepared_position")
APPROVER = ("routing.approved_by", "routing.approved_position")
SIGNERS = (*PREPARER, *APPROVER)

# The first field of each block that looks ahead, which a Final has no use for.
_FORECASTS = ("activity.h12", "threats.h12", "needs.h12", "outlook.planned_actions")
FORECAST_BLOCKS = frozenset(map(block_of, _FORECASTS))

# A casualty table is entered at its injuries, so that a number typed without looking is never a death.
_USUAL = (
    "incident.size",
    "incident.period_to",
    "summary.events",
    "structures.residences.threatened",
    "public.injured.period",
    "responders.injured.period",
    "safety.remarks",
    ACTIVE,
    "safety.weather",
    "outlook.cost_to_date",
)


def _resource_stop(walk: Walk) -> str:
    """The first count, since typing on an agency's name would rename it."""
    agencies = walk.report.items(AGENCIES)
    if not agencies:
        return name_key(AGENCIES, walk.spare[AGENCIES])
    return walk.report.row_keys(AGENCIES, agencies[0])[1]


def usual_stops(walk: Walk) -> set[str]:
    """One field in each block that a new period usually changes."""
    report = walk.report
    stops = {*_USUAL, report.percent_key, _resource_stop(walk)}
    if not report.is_final:
        stops.update(_FORECASTS)
    return stops


def required_blanks(report: Report) -> set[str]:
    withheld = report.withheld
    required = (field for field in FIXED_FIELDS if field.required and field.block not in withheld)
    return {field.key for field in required if not report.filled(field.key)}


def stops_after(walk: Walk, here: str = "") -> list[str]:
    """In form order: what usually changes, what is required and blank, and what is still carried over."""
    report = walk.report
    order = walk.stops(here)
    if here and here not in order:  # a kind's name, or a cell that has just gone
        here = _resource_stop(walk) if here.startswith((AGENCIES, KINDS)) else BY_BLOCK[block_of(here)][-1].key
    ahead = order[order.index(here) + 1 :] if here in order else order
    carried = carried_keys(report)
    stops = usual_stops(walk) | required_blanks(report)

    # A block that the user walks on from, leaving it carried over, is not offered again a field at a time.
    offered = {block_of(here)} if here in carried else set()
    for key in ahead:
        if key in carried and block_of(key) not in offered:
            offered.add(block_of(key))
            stops.add(key)
    return [key for key in ahead if key in stops]


def signers_from(previous: Report, report: Report) -> dict[str, str]:
    """The last report's preparer and approver, for the blanks. A position goes only with its own person."""
    taken = {}
    for name, position in (PREPARER, APPROVER):
        if report.filled(name) and report.spelled(name).casefold() != previous.spelled(name).casefold():
            continue
        for key in (name, position):
            if previous.filled(key) and not report.filled(key):
                taken[key] = previous[key]
    return taken


def forecasts_in_final(report: Report) -> list[str]:
    """The fields in which a Final still looks ahead."""
    if not report.is_final:
        return []
    return [field.key for field in FIXED_FIELDS if field.block in FORECAST_BLOCKS and report.filled(field.key)]
