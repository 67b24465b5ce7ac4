"""Rules about where the coordinates point."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from ..form.findings import Findings, warning
from ..form.report import Report
from ..form.topics import Topic
from ..values.places import METRES_PER_DEGREE, Place
from ..values.states import State, states_in

_WELL_OUTSIDE = 80_000  # metres; an incident may start over the line, or offshore
_DATUM_SHIFT = 10  # metres by which NAD 83, WGS 84 and rounding may differ


def places_agree(report: Report) -> Findings:
    for (first_key, first), (second_key, second) in itertools.combinations(report.places().items(), 2):
        apart = first.metres_to(second)
        if apart > first.metres + second.metres + _DATUM_SHIFT:
            block = report.edition.block_of(first_key)
            message = f"This place is {_spell_distance(apart)} from the one in block {block}. Check both."
            yield warning(report, second_key, message)


def _spell_distance(metres: float) -> str:
    if metres >= 1000:
        return f"{metres / 1000:,.1f} km"
    return f"{metres:.0f} m"


def places_are_in_the_state(report: Report) -> Findings:
    states = states_in(report["location.state"])
    if not states:
        return
    names = " and ".join(state.name for state in states)
    outside = f"well outside {names} (block {report.edition.number(Topic.STATE)})"
    if key := _angle_outside(report, states):
        yield warning(report, key, f"This position is {outside}. Check its digits and hemisphere.")
    for key in ("location.usng", "location.utm"):
        place = report.value(key)
        if not place:
            continue
        if _metres_outside(states, latitude=place.latitude, longitude=place.longitude) > _WELL_OUTSIDE + place.metres:
            yield warning(report, key, f"This is {_spell_roughly(place)}, {outside}. Check the zone and its letter.")


def _angle_outside(report: Report, states: Iterable[State]) -> str:
    """If the position is well outside the states, the key of the angle that is further off; else ""."""
    north = report.value("location.latitude")
    east = report.value("location.longitude")
    latitude = north.degrees if north else None
    longitude = east.degrees if east else None
    coarsest_step = max((angle.step for angle in (north, east) if angle), default=0)
    leeway = _WELL_OUTSIDE + METRES_PER_DEGREE * coarsest_step / 2
    if _metres_outside(states, latitude=latitude, longitude=longitude) <= leeway:
        return ""
    if _metres_outside(states, longitude=longitude) > _metres_outside(states, latitude=latitude):
        return "location.longitude"
    return "location.latitude"


def is_well_outside(states: Iterable[State], latitude: float, longitude: float) -> bool:
    """Is the position further from all of those states than an incident that crosses a line would be?"""
    return _metres_outside(states, latitude=latitude, longitude=longitude) > _WELL_OUTSIDE


def _metres_outside(states: Iterable[State], *, latitude: float | None = None, longitude: float | None = None) -> float:
    degrees = min(box.degrees_to(latitude, longitude) for state in states for box in state.boxes)
    return METRES_PER_DEGREE * degrees


def _spell_roughly(place: Place) -> str:
    north_or_south = "S" if place.latitude < 0 else "N"
    east_or_west = "W" if place.longitude < 0 else "E"
    return f"{abs(place.latitude):.1f} {north_or_south}, {abs(place.longitude):.1f} {east_or_west}"
