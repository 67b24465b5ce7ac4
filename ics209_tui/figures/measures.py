"""The figures that can be added up across incidents, and how each is read from a report."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from ..form.keys import KINDS
from ..form.report import Report
from ..form.topics import STATUS_TABLES, Topic
from ..form.totals import NOTHING, Total, add, count_term, is_pending, kind_total, personnel_total, term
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
    is_standing: bool = False  # it says how things are now, and not what they have come to


def _count(name: str, topic: Topic, label: str, heading: str) -> Measure:
    return Measure(name, topic, label, heading, is_count=True)


ACRES = Measure("acres", Topic.SIZE, "Acres", "Acres", in_hundredths=True)
PERSONNEL = Measure("personnel", Topic.AGENCIES, "Personnel", "Pers", is_standing=True)
COST = Measure("cost_to_date", Topic.COST_TO_DATE, "Cost to date", "Cost", in_hundredths=True)
RESOURCES = (
    Measure(CREWS, Topic.AGENCIES, "Crews", "Crews", is_standing=True),
    Measure(ENGINES, Topic.AGENCIES, "Engines", "Eng", is_standing=True),
    Measure(HELICOPTERS, Topic.AGENCIES, "Helicopters", "Heli", is_standing=True),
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
    _count("structures_threatened", Topic.DAMAGE, "Threatened", "Threatened")._replace(is_standing=True),
    _count("structures_damaged", Topic.DAMAGE, "Damaged", "Damaged"),
    _count("structures_destroyed", Topic.DAMAGE, "Destroyed", "Lost"),
)
CASUALTIES = (*PUBLIC[:2], *RESPONDERS[:2])  # the dead and the injured
# Who is still out, by the name of the count to date.
NOW = {
    measure.name: measure._replace(name=f"{measure.name}_now", label=f"{measure.label} now", is_standing=True)
    for measure in (*PUBLIC, *RESPONDERS)
    if not measure.name.endswith(("fatalities", "injured"))
}
# Those of the first release come first, since scripts may go by a column's place.
MEASURES = {
    measure.name: measure
    for measure in (ACRES, PERSONNEL, *RESOURCES, *STRUCTURES, COST, *PUBLIC, *RESPONDERS, *NOW.values())
}
NOW_NAMES = frozenset(measure.name for measure in NOW.values())


def row_of(measure: Measure) -> str:
    """The row of block 31 or 32 that a count of people is read from, such as "public.missing"."""
    return f"{STATUS_TABLES[measure.topic]}.{measure.name.removeprefix('responder_').removesuffix('_now')}"


def damage_keys(report: Report, measure: Measure) -> list[str]:
    """The cells of block 30 that a count of structures adds up."""
    column = measure.name.replace("structures_", ".")
    return [field.key for field in report.edition.block(Topic.DAMAGE).fields if field.key.endswith(column)]


def amounts_of(report: Report) -> dict[str, Total]:
    """By the measure's name. Those that are blank are left out."""
    amounts = {
        ACRES.name: _acres(report.read("incident.size")),
        COST.name: _cost(report.read("outlook.cost_to_date")),
        PERSONNEL.name: personnel_total(report),
    }
    amounts |= _resources(report, amounts[PERSONNEL.name])
    for measure in (*PUBLIC, *RESPONDERS):
        amounts[measure.name] = _count_to_date(report, row_of(measure))
    for measure in NOW.values():
        key = f"{row_of(measure)}.now"
        if report[key] and report.edition.field(key):
            amounts[measure.name] = term(report.read(key))
    for measure in STRUCTURES:
        amounts[measure.name] = add(term(report.read(key)) for key in damage_keys(report, measure))
    return {name: total for name, total in amounts.items() if not total.blank}


def pending_in(report: Report) -> list[str]:
    """The names of the counts of deaths that wait to be cleared."""
    deaths = (PUBLIC[0], RESPONDERS[0])
    return [measure.name for measure in deaths if is_pending(report, STATUS_TABLES[measure.topic])]


def has_strike_teams(report: Report) -> bool:
    for kind, name in report.names(KINDS).items():
        counted = counted_as(name)
        if counted and counted.each > 1 and kind_total(report, kind).number:
            return True
    return False


def _count_to_date(report: Report, row: str) -> Total:
    """Where only this period's count is given, the total to date is at least that."""
    if report.edition.field(f"{row}.to_date") is None:
        return NOTHING
    to_date = count_term(report, f"{row}.to_date")
    if to_date.known:
        return to_date
    this_period = term(report.read(f"{row}.period"))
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


def _resources(report: Report, personnel: Total) -> dict[str, Total]:
    """A table that lists kinds, and no engines among them, has none. One that lists only people does not say."""
    has_nobody = personnel.known and not personnel.number and not personnel.lacking
    if not has_nobody and all(kind_total(report, kind).blank for kind in report.items(KINDS)):
        return {}
    terms: dict[str, list[Total]] = {measure.name: [] for measure in RESOURCES}
    for kind, name in report.names(KINDS).items():
        if counted := counted_as(name):
            total = kind_total(report, kind)
            terms[counted.group].append(total._replace(number=total.number * counted.each))
    sums = {group: add(totals) for group, totals in terms.items()}
    return {group: _ZERO if total.blank else total for group, total in sums.items()}
