"""The roll-up for programs: JSON, and CSV with a row an incident."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Any

from ...figures.measures import MEASURES, NOW, Measure
from ...figures.record import EVENTS, figures_of
from ...figures.wording import real_needs
from ...form.report import Report
from ...form.totals import Total
from ..cautions import cautions_on_lateness, cautions_on_totals
from ..lead import lead_of
from ..model import TIME_FRAMES, Remark, RolledIncident, Rollup, Scope, Subtotal, block_numbers
from ..outline import marks_on
from ..parts import Cover
from ..sums import Change, Sum
from .spreadsheet import csv_bytes

Fields = dict[str, Any]
Amounts = Mapping[str, Total]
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
_FIRST_MEASURES = [measure for measure in MEASURES.values() if measure not in NOW.values()]
_MAP_COLUMNS = {"latitude": "Latitude", "longitude": "Longitude"}  # as map programs look for them


def write_json(rollup: Rollup, cover: Cover) -> bytes:
    scope = rollup.scope
    whole = {
        **about(rollup, cover),
        "incidents": [_incident(entry, entry.amounts, scope) for entry in rollup.entries],
        "ended": [_incident(entry, entry.terms, scope) for entry in rollup.ended_entries],
        "members": [_incident(entry, entry.amounts, scope) for entry in rollup.members],
        "totals": _totals(rollup),
        "subtotals": [_subtotal(subtotal) for subtotal in rollup.subtotals],
        "needs": {frame: [_need(entry, text) for entry, text in needs] for frame, needs in rollup.needs.items()},
        "complexes": [entry.figures.name for entry in rollup.entries if entry.is_complex],
        "cautions": [_remark(remark) for remark in cautions_on_totals(rollup) + cautions_on_lateness(rollup)],
        "clashes": [_remark(remark) for remark in rollup.clashes],
        "not_counted": [_remark(remark) for remark in rollup.not_counted],
        "left_out": {
            "ended": len(rollup.ended_entries) + rollup.earlier,
            "earlier": rollup.earlier,
            "later": rollup.later,
            "other_kind": rollup.other_kind,
        },
    }
    return json_bytes(whole)


def write_csv(rollup: Rollup, _cover: Cover) -> bytes:
    blank = RolledIncident("", figures_of(Report()), baseline=None)
    names = [_MAP_COLUMNS.get(name, name) for name in _flat_row(blank, blank.amounts, rollup.scope)]
    return csv_bytes([names, *(row.values() for _, row in flat_rows(rollup))])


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


def about(rollup: Rollup, cover: Cover) -> Fields:
    scope = rollup.scope
    return {
        "at": _time(scope, scope.at.timestamp()),
        "since": _time(scope, scope.since.timestamp() if scope.since else None),
        "from": _time(scope, rollup.tolls_from),
        "zone": scope.at.astimezone(scope.zone).tzname(),
        "exercise": scope.exercise,
        "issue": cover.number or None,
        "since_issue": cover.follows or None,
        "marks": marks_on(rollup),
        "opening": cover.opening or None,
        "summary": lead_of(rollup, cover),
        "missing": [_remark(remark) for remark in rollup.missing],
    }


def flat_rows(rollup: Rollup) -> list[tuple[RolledIncident, Fields]]:
    """A row for each incident that is in the totals. One that has only a line under "ended" gives only its tolls."""
    rows = [(entry, _flat_row(entry, entry.amounts, rollup.scope)) for entry in rollup.entries]
    return rows + [(entry, _flat_row(entry, entry.terms, rollup.scope)) for entry in rollup.ended_entries]


def _flat_row(entry: RolledIncident, amounts: Amounts, scope: Scope) -> Fields:
    """For a spreadsheet or a map, which add and style by number: `estimated` names the figures that are estimates."""
    needs = real_needs(entry.figures.needs) if amounts is entry.amounts else {}
    fields = _first_fields(entry, amounts, scope, spells_estimates=False)
    fields |= {f"needs_{frame}": needs.get(frame) for frame in TIME_FRAMES}
    fields |= _later_fields(entry, amounts, scope, spells_estimates=False)
    fields["members"] = "; ".join(fields["members"])
    return {name: " ".join(map(str, value)) if isinstance(value, list) else value for name, value in fields.items()}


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


def _incident(entry: RolledIncident, amounts: Amounts, scope: Scope) -> Fields:
    first = _first_fields(entry, amounts, scope, spells_estimates=True)
    return first | _later_fields(entry, amounts, scope, spells_estimates=True)


def _figures(entry: RolledIncident, amounts: Amounts, measures: Iterable[Measure], *, spells_estimates: bool) -> Fields:
    fields: Fields = {}
    for measure in measures:
        amount = amounts[measure.name]
        figure = change = None
        if amount.known:
            figure = _figure(measure, amount, spells_estimates=spells_estimates)
            change = _change(measure, entry.change(measure), spells_estimates=spells_estimates)
        fields[measure.name] = figure
        fields[f"{measure.name}_change"] = change
    return fields


def _first_fields(entry: RolledIncident, amounts: Amounts, scope: Scope, *, spells_estimates: bool) -> Fields:
    """Those that release 1.1.0 had, in its order, since a script may go by a column's place."""
    figures = entry.figures
    latitude, longitude = figures.position or (None, None)
    fields: Fields = {
        "id": entry.id,
        "name": figures.name,
        "number": figures.text("incident.number") or None,
        "new": entry.is_new,
        "overdue": entry.overdue,
        "final": figures.is_final,
        "latitude": latitude,
        "longitude": longitude,
        "percent": plain_number(figures.percent),
        "percent_change": plain_number(entry.percent_change),
    }
    fields |= _figures(entry, amounts, _FIRST_MEASURES, spells_estimates=spells_estimates)
    fields |= {
        "estimated": [name for name, amount in amounts.items() if amount.estimates],
        "partial": [name for name, amount in amounts.items() if amount.lacking],
        "withheld": block_numbers(figures, figures.withheld),
        "sensitive": block_numbers(figures, entry.sensitive),
        "exercise": figures.exercise,
        "incomplete": figures.incomplete,
        "complex": entry.is_complex,
        "clash": entry.clash,
        "edition": figures.edition,
        "report": figures.sequence,
        "revision": figures.revision,
        "compared_with": entry.compared_with.sequence if entry.compared_with else None,
        "as_of": _time(scope, figures.as_of),
        "due": _time(scope, entry.due),
    }
    return fields | {name: figures.text(key) or None for name, key in _TEXTS.items()}


def _later_fields(entry: RolledIncident, amounts: Amounts, scope: Scope, *, spells_estimates: bool) -> Fields:
    return _figures(entry, amounts, NOW.values(), spells_estimates=spells_estimates) | {
        "label": entry.name,
        "open": entry.is_open,
        "ended_at": _time(scope, entry.ended_at),
        "closed": entry.is_closed,
        "reopened": entry.is_reopened,
        "reported": entry.has_reported,
        "corrected": entry.is_corrected,
        "taken_down": entry.is_taken_down,
        "pending": list(entry.figures.pending),
        "part_of": entry.part_of or None,
        "members": [member.name for member in entry.members],
        "remark": entry.remark or None,
    }


def _totals(rollup: Rollup) -> Fields:
    counts = {
        "incidents": len(rollup.entries),
        "new": sum(1 for entry in rollup.entries if entry.is_new),
        "overdue": len(rollup.late),
        "open": sum(1 for entry in rollup.entries if entry.is_open),
        "ended": len(rollup.ended_entries),
    }
    return counts | _sums(rollup.sums)


def _subtotal(subtotal: Subtotal) -> Fields:
    return {"name": subtotal.name, "ids": [entry.id for entry in subtotal.entries], **_sums(subtotal.sums)}


def _sums(sums: Mapping[str, Sum]) -> Fields:
    fields: Fields = {}
    for name, measure in MEASURES.items():
        fields[name] = _figure(measure, sums[name].total, spells_estimates=True)
        fields[f"{name}_change"] = _change(measure, sums[name].change, spells_estimates=True)
        fields[f"{name}_uncompared"] = _figure(measure, sums[name].uncompared, spells_estimates=True)
        fields[f"{name}_moved"] = _change(measure, sums[name].moved, spells_estimates=True)
    fields["partial"] = [name for name, summed in sums.items() if summed.total.lacking]
    fields["estimated"] = [name for name, summed in sums.items() if summed.total.estimates]
    fields["sensitive"] = [name for name, summed in sums.items() if summed.is_sensitive]
    return fields


def _need(entry: RolledIncident, text: str) -> Fields:
    return {"incident": entry.name, "text": text}


def _remark(remark: Remark) -> Fields:
    return {"id": remark.id, "name": remark.name, "reason": remark.reason, "text": remark.text}
