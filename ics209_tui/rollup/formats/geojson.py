"""The roll-up as GeoJSON (RFC 7946): a point an incident, with the national WFIGS layer's names for its properties."""

from __future__ import annotations

from ...figures.record import FUELS, Figures
from ...values.states import states_in
from ..model import RolledIncident, Rollup
from ..parts import Cover
from .data import Fields, about, flat_rows, json_bytes, plain_number

_TEXTS = {
    "UniqueFireIdentifier": "incident.number",
    "IncidentManagementOrganization": "incident.management",
    "FireCause": "incident.cause",
    "POOCounty": "location.county",
    "POOCity": "location.city",
    "IncidentShortDescription": "location.description",
    "FireBehaviorGeneral": "summary.behavior",
    "PrimaryFuelModel": FUELS,
}
_NUMBERS = {
    "PercentPerimeterToBeContained": "incident.percent_perimeter",
    "EstimatedFinalCost": "outlook.final_cost",
}
_TIMES = {
    "FireDiscoveryDateTime": "incident.start",
    "ICS209ReportForTimePeriodFrom": "incident.period_from",
    "ICS209ReportForTimePeriodTo": "incident.period_to",
}
# What the other formats call these.
_RENAMED = {
    "IncidentName": "name",
    "IncidentSize": "acres",
    "PercentContained": "percent",
    "EstimatedCostToDate": "cost_to_date",
    "TotalIncidentPersonnel": "personnel",
}
_SAID_OTHERWISE = ("number", "county", "city", "location", "latitude", "longitude")


def write(rollup: Rollup, cover: Cover) -> bytes:
    features = [_feature(entry, row) for entry, row in flat_rows(rollup)]
    return json_bytes({"type": "FeatureCollection", **about(rollup, cover), "features": features})


def _feature(entry: RolledIncident, row: Fields) -> Fields:
    geometry = None
    if entry.figures.position:
        latitude, longitude = entry.figures.position
        geometry = {"type": "Point", "coordinates": [longitude, latitude]}
    return {"type": "Feature", "id": entry.id, "geometry": geometry, "properties": _properties(entry, row)}


def _properties(entry: RolledIncident, row: Fields) -> Fields:
    figures = entry.figures
    ours = dict(row)
    for name in _SAID_OTHERWISE:
        del ours[name]
    properties = {theirs: ours.pop(name) for theirs, name in _RENAMED.items()}
    properties |= {name: figures.text(key) or None for name, key in _TEXTS.items()}
    properties |= {name: plain_number(figures.numbers.get(key)) for name, key in _NUMBERS.items()}
    properties |= {name: _milliseconds(figures.numbers.get(key)) for name, key in _TIMES.items()}
    properties["ICS209ReportStatus"] = _status(figures)
    properties["POOState"] = _state(figures)
    return properties | ours


def _milliseconds(timestamp: float | None) -> int | None:
    return None if timestamp is None else round(timestamp * 1000)


def _status(figures: Figures) -> str | None:
    if figures.is_final:
        return "F"
    if figures.is_initial:
        return "I"
    return "U" if figures.text("incident.version") == "Update" else None


def _state(figures: Figures) -> str | None:
    """Of several, the report does not say which the incident began in."""
    states = states_in(figures.text("location.state"))
    return f"US-{states[0].code}" if len(states) == 1 else None
