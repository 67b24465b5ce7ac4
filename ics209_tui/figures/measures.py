"""The figures that can be added up across incidents, and how each is read from a report."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from ..form.keys import KINDS
from ..form.report import Report
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import NOTHING, Total, add, kind_total, personnel_total, term
from ..values.kinds import NOT_APPLICABLE, Reading
from ..values.numbers import Size
from .resource_kinds import CREWS, ENGINES, HELICOPTERS, counted_as

LACKING = Total(lacking=1)
_ZERO = Total(known=1)
_AN_ACRE = Size(Decimal(1), "acres", estimate=False)


class Measure(NamedTuple):
    name: str  # in JSON and CSV
    topic: Topic
    label: str
    heading: str  # of a narrow column
    in_hundredths: bool = False  # so that its sums are exact
    is_count: bool = False  # JSON spells it as a draft does: "300 est."


def _count(name: str, topic: Topic, label: str, heading: str) -> Measure:
    return Measure(name, topic, label, heading, is_count=True)


ACRES = Measure("acres", Topic.SIZE, "Acres", "Acres", in_hundredths=True)
PERSONNEL = Measure("personnel", Topic.AGENCIES, "Personnel", "Pers")
COST = Measure("cost_to_date", Topic.COST_TO_DATE, "Cost to date", "Cost", in_hundredths=True)
RESOURCES = (
    Measure(CREWS, Topic.AGENCIES, "Crews", "Crews"),
    Measure(ENGINES, Topic.AGENCIES, "Engines", "Eng"),
    Measure(HELICOPTERS, Topic.AGENCIES, "Helicopters", "Heli"),
)
PUBLIC = (
    _count("fatalities", Topic.PUBLIC, "Fatalities", "Dead"),
    _count("injured", Topic.PUBLIC, "Injured or ill", "Hurt"),
    _count("trapped", Topic.PUBLIC, "Trapped", "Trapped"),
    _count("missing", Topic.PUBLIC, "Missing", "Missing"),
    _count("evacuated", Topic.PUBLIC, "Evacuated", "Evac"),
    _count("sheltering_in_place", Topic.PUBLIC, "Sheltering in place", "In place"),
    _count("in_shelters", Topic.PUBLIC, "In shelters", "Shelter"),
    _count("quarantined", Topic.PUBLIC, "In quarantine", "Quar"),
)
RESPONDERS = (
    _count("responder_fatalities", Topic.RESPONDERS, "Fatalities", "Resp. dead"),
    _count("responder_injured", Topic.RESPONDERS, "Injured or ill", "Resp. hurt"),
    _count("responder_trapped", Topic.RESPONDERS, "Trapped", "Resp. trapped"),
    _count("responder_missing", Topic.RESPONDERS, "Missing", "Resp. missing"),
    _count("responder_evacuated", Topic.RESPONDERS, "Evacuated", "Resp. evac"),
)
STRUCTURES = (
    _count("structures_threatened", Topic.DAMAGE, "Threatened", "Threatened"),
    _count("structures_damaged", Topic.DAMAGE, "Damaged", "Damaged"),
    _count("structures_destroyed", Topic.DAMAGE, "Destroyed", "Lost"),
)
MEASURES = {
    measure.name: measure for measure in (ACRES, PERSONNEL, *RESOURCES, *STRUCTURES, COST, *PUBLIC, *RESPONDERS)
}


def amounts_of(report: Report) -> dict[str, Total]:
    """By the measure's name. Those that are blank are left out."""
    amounts = {
        ACRES.name: _acres(report.read("incident.size")),
        COST.name: _cost(report.read("outlook.cost_to_date")),
        PERSONNEL.name: personnel_total(report),
    }
    amounts |= _resources(report, has_personnel=not amounts[PERSONNEL.name].blank)
    for table, topic in STATUS_TOPICS.items():
        for measure in (*PUBLIC, *RESPONDERS):
            if measure.topic is topic:
                row = measure.name.removeprefix("responder_")
                amounts[measure.name] = _count_in(report, f"{table}.{row}.to_date", f"{table}.{row}.period")
    damage_keys = [field.key for field in report.edition.block(Topic.DAMAGE).fields]
    for measure in STRUCTURES:
        column = measure.name.replace("structures_", ".")
        amounts[measure.name] = add(term(report.read(key)) for key in damage_keys if key.endswith(column))
    return {name: total for name, total in amounts.items() if not total.blank}


def has_strike_teams(report: Report) -> bool:
    for kind, name in report.names(KINDS).items():
        counted = counted_as(name)
        if counted and counted.each > 1 and kind_total(report, kind).number:
            return True
    return False


def _count_in(report: Report, to_date_key: str, period_key: str) -> Total:
    """Where only this period's count is given, the total to date is at least that."""
    if report.edition.field(to_date_key) is None:
        return NOTHING
    to_date = term(report.read(to_date_key))
    if to_date.known:
        return to_date
    this_period = term(report.read(period_key))
    if this_period.number > 0:
        return add([this_period, LACKING])
    return LACKING if this_period.lacking else to_date


def _without_value(reading: Reading) -> Total:
    return NOTHING if reading.stored in ("", NOT_APPLICABLE) else LACKING


def _acres(reading: Reading) -> Total:
    size: Size | None = reading.value
    acres = size.in_unit_of(_AN_ACRE) if size else None
    if size is None or acres is None:
        return _without_value(reading)
    return Total(number=round(acres * 100), known=1, estimates=1 if size.estimate else 0)


def _cost(reading: Reading) -> Total:
    if reading.value is None:
        return _without_value(reading)
    return Total(number=round(reading.value * 100), known=1)


def _resources(report: Report, *, has_personnel: bool) -> dict[str, Total]:
    """A table that is filled in, and lists no engines, has none."""
    if not has_personnel:
        return {}
    terms: dict[str, list[Total]] = {measure.name: [] for measure in RESOURCES}
    for kind, name in report.names(KINDS).items():
        if counted := counted_as(name):
            total = kind_total(report, kind)
            terms[counted.group].append(total._replace(number=total.number * counted.each))
    sums = {group: add(totals) for group, totals in terms.items()}
    return {group: _ZERO if total.blank else total for group, total in sums.items()}
