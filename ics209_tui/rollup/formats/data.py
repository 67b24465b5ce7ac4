"""The roll-up for programs: JSON, and CSV with a row an incident."""

from __future__ import annotations

import json
from typing import Any

from ...figures.measures import MEASURES, Measure
from ...figures.record import EVENTS, figures_of
from ...figures.wording import real_needs
from ...form.report import Report
from ...form.totals import Total
from ..cautions import cautions_on_lateness, cautions_on_totals
from ..model import TIME_FRAMES, Change, Remark, RolledIncident, Rollup, Scope, block_numbers
from ..outline import marks_on
from .spreadsheet import csv_bytes

Fields = dict[str, Any]
_TEXTS = {
    "type": "incident.definition",
    "size": "incident.size",
    "state": "location.state",
    "county": "location.county",
    "city": "location.city",
    "location": "location.description",
    "completion_date": "outlook.completion_date",
    "events": EVENTS,
}
_MAP_COLUMNS = {"latitude": "Latitude", "longitude": "Longitude"}  # as map programs look for them


def write_json(rollup: Rollup) -> bytes:
    scope = rollup.scope
    whole = {
        **about(rollup),
        "incidents": [_incident(entry, scope, spells_estimates=True) for entry in rollup.entries],
        "totals": _totals(rollup),
        "needs": {frame: [_need(entry, text) for entry, text in needs] for frame, needs in rollup.needs.items()},
        "complexes": [entry.name for entry in rollup.entries if entry.is_complex],
        "cautions": [_remark(remark) for remark in cautions_on_totals(rollup) + cautions_on_lateness(rollup)],
        "clashes": [_remark(remark) for remark in rollup.clashes],
        "not_counted": [_remark(remark) for remark in rollup.not_counted],
        "left_out": {"ended": rollup.ended, "later": rollup.later, "other_kind": rollup.other_kind},
    }
    return json_bytes(whole)


def write_csv(rollup: Rollup) -> bytes:
    rows = [flat_row(entry, rollup.scope) for entry in rollup.entries]
    names = flat_row(RolledIncident("", figures_of(Report()), baseline=None), rollup.scope)
    return csv_bytes([[_MAP_COLUMNS.get(name, name) for name in names], *(row.values() for row in rows)])


def json_bytes(whole: Fields) -> bytes:
    """A line for each member, and for each item of a list. Python indents slowly, and this is as easy to read."""
    members = []
    for name, value in whole.items():
        if isinstance(value, list) and value:
            items = ",\n".join(f"    {json.dumps(item)}" for item in value)
            members.append(f'  "{name}": [\n{items}\n  ]')
        else:
            members.append(f'  "{name}": {json.dumps(value)}')
    return ("{\n" + ",\n".join(members) + "\n}\n").encode()


def about(rollup: Rollup) -> Fields:
    scope = rollup.scope
    return {
        "at": _time(scope, scope.at.timestamp()),
        "since": _time(scope, scope.since.timestamp() if scope.since else None),
        "zone": scope.at.astimezone(scope.zone).tzname(),
        "exercise": scope.exercise,
        "marks": marks_on(rollup),
    }


def flat_row(entry: RolledIncident, scope: Scope) -> Fields:
    """For a spreadsheet or a map, which add and style by number: `estimated` names the figures that are estimates."""
    row = {}
    for name, value in _incident(entry, scope, spells_estimates=False).items():
        row[name] = " ".join(str(item) for item in value) if isinstance(value, list) else value
    needs = real_needs(entry.figures.needs)
    return row | {f"needs_{frame}": needs.get(frame) for frame in TIME_FRAMES}


def plain_number(number: float | None) -> float | None:
    """35 rather than 35.0."""
    return int(number) if number is not None and number == int(number) else number


def _time(scope: Scope, timestamp: float | None) -> str | None:
    if timestamp is None:
        return None
    return scope.moment(timestamp).isoformat(timespec="seconds")


def _figure(measure: Measure, total: Total, *, spells_estimates: bool) -> float | str | None:
    if not total.known:
        return None
    if spells_estimates and measure.is_count and total.estimates:
        return f"{total.number} est."
    return plain_number(total.number / 100) if measure.in_hundredths else total.number


def _change(measure: Measure, change: Change | None, *, spells_estimates: bool) -> float | str | None:
    if change is None:
        return None
    total = Total(number=change.number, known=1, estimates=1 if change.estimate else 0)
    return _figure(measure, total, spells_estimates=spells_estimates)


def _incident(entry: RolledIncident, scope: Scope, *, spells_estimates: bool) -> Fields:
    figures = entry.figures
    latitude, longitude = figures.position or (None, None)
    fields: Fields = {
        "id": entry.id,
        "name": entry.name,
        "number": figures.text("incident.number") or None,
        "new": entry.is_new,
        "overdue": entry.overdue,
        "final": figures.is_final,
        "latitude": latitude,
        "longitude": longitude,
        "percent": plain_number(figures.percent),
        "percent_change": plain_number(entry.percent_change),
    }
    for name, measure in MEASURES.items():
        fields[name] = _figure(measure, entry.amounts[name], spells_estimates=spells_estimates)
        fields[f"{name}_change"] = _change(measure, entry.change(measure), spells_estimates=spells_estimates)
    fields |= {
        "estimated": [name for name, amount in entry.amounts.items() if amount.estimates],
        "partial": [name for name, amount in entry.amounts.items() if amount.lacking],
        "withheld": block_numbers(figures, figures.withheld),
        "sensitive": block_numbers(figures, entry.sensitive),
        "exercise": figures.exercise,
        "incomplete": figures.incomplete,
        "complex": entry.is_complex,
        "clash": entry.clash,
        "edition": figures.edition,
        "report": figures.sequence,
        "revision": figures.revision,
        "compared_with": entry.baseline.sequence if entry.baseline else None,
        "as_of": _time(scope, figures.as_of),
        "due": _time(scope, entry.due),
    }
    return fields | {name: figures.text(key) or None for name, key in _TEXTS.items()}


def _totals(rollup: Rollup) -> Fields:
    sums = rollup.sums
    totals: Fields = {
        "incidents": len(rollup.entries),
        "new": sum(1 for entry in rollup.entries if entry.is_new),
        "overdue": len(rollup.late),
    }
    for name, measure in MEASURES.items():
        totals[name] = _figure(measure, sums[name].total, spells_estimates=True)
        totals[f"{name}_change"] = _change(measure, sums[name].change, spells_estimates=True)
        totals[f"{name}_uncompared"] = _figure(measure, sums[name].uncompared, spells_estimates=True)
    totals["partial"] = [name for name, summed in sums.items() if summed.total.lacking]
    totals["estimated"] = [name for name, summed in sums.items() if summed.total.estimates]
    totals["sensitive"] = [name for name, summed in sums.items() if summed.is_sensitive]
    return totals


def _need(entry: RolledIncident, text: str) -> Fields:
    return {"incident": entry.name, "text": text}


def _remark(remark: Remark) -> Fields:
    return {"id": remark.id, "name": remark.name, "reason": remark.reason, "text": remark.text}
