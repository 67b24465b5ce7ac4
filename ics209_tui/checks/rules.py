"""The rules that one report must meet. Each is a small function that yields findings."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..editing.rolling import carried_blocks
from ..form.conflicts import conflicts
from ..form.findings import Finding, error, warning
from ..form.keys import ACTIVE, AGENCIES, OTHER_RESPONDERS, SENSITIVE, additional_key, name_key
from ..form.legacy import ALL_BLOCKS, BY_BLOCK, FIXED_FIELDS, STATUS_BLOCKS, THREATS, WHEN_APPLICABLE
from ..form.number_lists import name_numbers
from ..form.report import Report
from ..form.totals import agency_sums, status_keys
from ..values.kinds import NOT_APPLICABLE, fold, shorten, squeeze
from ..values.numbers import Count
from ..values.places import METRES_PER_DEGREE
from ..values.states import State, states_in
from ..values.times import MOMENT
from ..values.zones import in_season
from . import comparisons

Findings = Iterator[Finding]
_WELL_OUTSIDE = 80_000  # metres; an incident may start over the line, or offshore
_NO_THREAT_CONTRADICTED_BY = (
    "potential_future_threat",
    "planning_evacuation",
    "planning_shelter_in_place",
    "evacuation_in_progress",
    "shelter_in_place_in_progress",
    "immunization_in_progress",
    "quarantine_in_progress",
)


class Neighbour(NamedTuple):
    """Another incident in the same data folder."""

    name: str
    number: str
    year: int | None


def _count_keys(report: Report) -> Iterator[tuple[str, Count]]:
    for key in itertools.chain(report.small_keys(), map(additional_key, report.items(AGENCIES))):
        if isinstance(count := report.value(key), Count):
            yield key, count


def required_blocks(report: Report) -> Findings:
    for field in FIXED_FIELDS:
        if field.required and not report.filled(field.key):
            yield error(report, field.key, f"{report.label(field.key)} is required. Fill it in.")


def applicable_blocks(report: Report) -> Findings:
    for block in sorted(set(WHEN_APPLICABLE) - report.filled_blocks()):
        title = report.edition.titles[block]
        yield warning(report, BY_BLOCK[block][0].key, f"{title} is blank. Fill it in, or enter N/A.")


def completion_date_given(report: Report) -> Findings:
    if not report.is_final and not report.filled("outlook.completion_date"):
        yield warning(report, "outlook.completion_date", 'The completion date is blank. Give a best guess, or "unk".')


def values_can_be_read(report: Report) -> Findings:
    in_table = ((additional_key(row), *agency_sums(report, row).unreadable) for row in report.items(AGENCIES))
    for key in itertools.chain(report.small_keys(), *in_table):
        reading = report.read(key)
        if reading.error:
            yield error(report, key, f"{report.label(key)}: {reading.error}")
        elif reading.doubt:
            yield warning(report, key, f"{report.label(key)} {reading.doubt}")
    for name in report.items(ACTIVE):
        if name not in THREATS and name != NOT_APPLICABLE:
            yield error(report, ACTIVE, f'"{shorten(name, 30)}" is not on the checklist. Move it to safety.other.')
    for mark in set(report.items(SENSITIVE)) - {"all", *map(str, ALL_BLOCKS)}:
        message = f'sensitive: "{shorten(mark, 30)}" is no block, so all count as marked. Use 1 to 53, or "all".'
        yield error(report, SENSITIVE, message)


def keys_are_known(report: Report) -> Findings:
    for stray in report.strays:
        yield Finding(None, stray.key, "error" if stray.is_error else "warning", stray.message)


def conflict(report: Report, key: str, other: str) -> Finding:
    theirs = shorten(squeeze(other), 40)
    return error(report, key, f'Two people changed {report.label(key)}; the other value is "{theirs}". Choose one.')


def conflicts_are_settled(report: Report) -> Findings:
    yield from (conflict(report, key, other) for key, other in conflicts(report))


def period_runs_forward(report: Report) -> Findings:
    start, end = report.value("incident.period_from"), report.value("incident.period_to")
    if start and end and end < start:
        began = report.spelled("incident.period_from")
        yield error(report, "incident.period_to", f"The period ends before it starts ({began}). Check date and zone.")


def period_fits_incident(report: Report) -> Findings:
    began, start = report.value("incident.start"), report.value("incident.period_from")
    if not (began and start):
        return
    when = report.spelled("incident.start")
    if start < began:
        yield warning(report, "incident.period_from", f"The period begins before the incident ({when}). Check both.")
    elif start != began and report.edition.periods_adjoin and "initial" in (report.value("incident.version") or ""):
        yield warning(report, "incident.period_from", f"An Initial covers all since the start. Begin it at {when}.")


def prepared_before_submitted(report: Report) -> Findings:
    prepared, submitted = report.value("routing.prepared_at"), report.value("routing.submitted_at")
    if prepared and submitted and prepared > submitted:
        yield warning(report, "routing.prepared_at", "Prepared after it was submitted (block 13). Check both times.")


def zones_are_in_season(report: Report) -> Findings:
    zone = report.value("incident.zone")
    for field in FIXED_FIELDS:
        moment = report.value(field.key) if zone and field.kind is MOMENT else None
        if moment and (right := in_season(moment, zone)):
            yield warning(report, field.key, f"{zone} is on {right} then, not {moment.tzname()}. Check the zone.")


def estimates_are_allowed(report: Report) -> Findings:
    for key, count in _count_keys(report):
        if count.estimate and report.edition.forbids_estimate(key):
            yield error(report, key, f'{report.label(key)} may not be an estimate. Enter the known number, or "unk".')


def counts_are_not_negative(report: Report) -> Findings:
    for key, count in _count_keys(report):
        if count.number < 0 and key.endswith(".period"):
            yield warning(report, key, f"{report.label(key)} is negative. If it is a correction, say so in block 33.")
        elif count.number < 0:
            yield error(report, key, f"{report.label(key)} cannot be negative. Enter 0 or more.")


def period_within_total(report: Report) -> Findings:
    for table in STATUS_BLOCKS:
        for key in status_keys(report, table, "period"):
            period, total = report.value(key), report.value(key.removesuffix("period") + "to_date")
            if period and total and period.number > total.number:
                yield warning(report, key, f"{report.label(key)} is above its total to date. Check both.")


def harm_is_explained(report: Report) -> Findings:
    rows = ("fatalities", "injured", "trapped", "missing")
    harmed = any(count.number > 0 for key, count in _count_keys(report) if key.split(".")[1] in rows)
    if harmed and not report.filled("safety.remarks"):
        yield warning(report, "safety.remarks", "People are dead, hurt, trapped or missing. Say here what happened.")


def threats_agree(report: Report) -> Findings:
    ticked = report.items(ACTIVE)
    pairs = [("no_likely_threat", name) for name in _NO_THREAT_CONTRADICTED_BY if name in ticked][:1]
    for calm, alarm in (*pairs, ("no_evacuation_imminent", "evacuation_in_progress")):
        if calm in ticked and alarm in ticked:
            yield warning(report, ACTIVE, f'"{THREATS[calm]}" contradicts "{THREATS[alarm]}". Untick one.')


def one_percentage(report: Report) -> Findings:
    if None not in (report.value("incident.percent_contained"), report.value("incident.percent_completed")):
        yield warning(report, "incident.percent_completed", "Both percentages are filled. Keep the one that applies.")


def projections_cover_today(report: Report) -> Findings:
    size, final_size = report.value("incident.size"), report.value("outlook.final_size")
    if size and final_size and size.exceeds(final_size):
        now = report.spelled("incident.size")
        yield warning(report, "outlook.final_size", f"The final size is below today's {now} (block 7). Raise it.")
    cost, final_cost = report.value("outlook.cost_to_date"), report.value("outlook.final_cost")
    if None not in (cost, final_cost) and cost > final_cost:
        now = report.spelled("outlook.cost_to_date")
        yield warning(report, "outlook.final_cost", f"The final cost is below the {now} spent (block 45). Raise it.")


def dates_lie_ahead(report: Report) -> Findings:
    end = report.value("incident.period_from" if report.is_final else "incident.period_to")
    for key in ("outlook.completion_date", "outlook.demobilization_date"):
        if end and (day := report.value(key)) and day < end.date():
            yield warning(report, key, f"{report.label(key)} is already past. Update it, or clear it.")


def needs_are_argued(report: Report) -> Findings:
    needs = (fold(report[field.key]).rstrip(".") for field in BY_BLOCK[39])
    if any(need not in ("", "none", "nil", "n/a", "na") for need in needs) and not report.filled("outlook.strategy"):
        yield warning(report, "outlook.strategy", "Block 39 asks for critical resources. Say here why they matter.")


def complex_is_listed(report: Report) -> Findings:
    if re.search(r"\bcomplex\b", report["incident.name"], re.I) and not report.filled("outlook.remarks"):
        yield warning(report, "outlook.remarks", "This is a Complex. List each incident in it here, with its size.")


def rows_are_named_once(report: Report) -> Findings:
    seen = set()
    for row, name in report.names(AGENCIES).items():
        key = name_key(AGENCIES, row)
        if not fold(name):
            if agency_sums(report, row).resources or report.filled(additional_key(row)):
                yield error(report, key, "These resources have no agency. Name it.")
        elif fold(name) in seen:
            yield error(report, key, f'"{shorten(squeeze(name), 30)}" is listed twice. Join the rows, or rename one.')
        seen.add(fold(name))
    for row in report.items(OTHER_RESPONDERS):
        label, *counts = report.row_keys(OTHER_RESPONDERS, row)
        if not report.filled(label) and any(map(report.filled, counts)):
            yield warning(report, label, "This row has counts and no label. Say what they count.")


def cooperators_are_others(report: Report) -> Findings:
    listed = {fold(name).rstrip(".") for name in re.split(r"[,;:()\n]|\band\b| - ", report["resources.cooperators"])}
    whole = fold(report["resources.cooperators"])
    for name in report.names(AGENCIES).values():
        if fold(name) and (fold(name).rstrip(".") in listed or (" " in fold(name) and fold(name) in whole)):
            message = f'"{shorten(squeeze(name), 30)}" is in block 48 too. List it in one place.'
            yield warning(report, "resources.cooperators", message)


def places_agree(report: Report) -> Findings:
    datum_shift = 10  # metres by which NAD 83, WGS 84 and rounding may differ
    for (first_key, first), (key, second) in itertools.combinations(report.places().items(), 2):
        apart = first.metres_to(second)
        if apart > first.metres + second.metres + datum_shift:
            other = 22 if first_key == "location.latitude" else 23
            distance = f"{apart / 1000:,.1f} km" if apart >= 1000 else f"{apart:.0f} m"
            yield warning(report, key, f"This place is {distance} from the one in block {other}. Check both.")


def _metres_outside(states: Iterable[State], latitude: float | None, longitude: float | None) -> float:
    return METRES_PER_DEGREE * min(box.degrees_to(latitude, longitude) for state in states for box in state.boxes)


def places_are_in_the_state(report: Report) -> Findings:
    states = states_in(report["location.state"])
    if not states:
        return
    outside = f"well outside {' and '.join(state.name for state in states)} (block 16)"
    angles = report.value("location.latitude"), report.value("location.longitude")
    latitude, longitude = (angle.degrees if angle else None for angle in angles)
    leeway = _WELL_OUTSIDE + METRES_PER_DEGREE * max(angle.step / 2 if angle else 0 for angle in angles)
    if _metres_outside(states, latitude, longitude) > leeway:
        is_further_across = _metres_outside(states, None, longitude) > _metres_outside(states, latitude, None)
        key = "location.longitude" if is_further_across else "location.latitude"
        yield warning(report, key, f"This position is {outside}. Check its digits and hemisphere.")
    for key in ("location.usng", "location.utm"):
        place = report.value(key)
        if place and _metres_outside(states, place.latitude, place.longitude) > _WELL_OUTSIDE + place.metres:
            north = f"{abs(place.latitude):.1f} {'S' if place.latitude < 0 else 'N'}"
            east = f"{abs(place.longitude):.1f} {'W' if place.longitude < 0 else 'E'}"
            yield warning(report, key, f"This is {north}, {east}, {outside}. Check the zone and its letter.")


def carried_text_is_confirmed(report: Report, previous: Report | None) -> Findings:
    if blocks := carried_blocks(report, previous):
        message = f"Carried over unchanged: {name_numbers(list(blocks))}. Update each, or confirm that it holds."
        yield warning(report, blocks[min(blocks)], message)


def name_is_unique(report: Report, neighbours: Iterable[Neighbour]) -> Findings:
    this_year = [other for other in neighbours if other.year == report.year]
    for part in ("name", "number"):
        key = f"incident.{part}"
        mine = fold(report[key])
        if mine and any(fold(getattr(other, part)) == mine for other in this_year):
            yield warning(report, key, f"Another incident this year has this {part}. Choose one of its own.")


def fatalities_are_marked(report: Report) -> Findings:
    """Applies only to a report that is about to go by radio."""
    for table, block in STATUS_BLOCKS.items():
        keys = [f"{table}.fatalities.{column}" for column in ("period", "to_date")]
        if block not in report.sensitive and any((count := report.value(key)) and count.number > 0 for key in keys):
            yield warning(report, keys[1], "Fatalities would go out by public radio. Mark the block sensitive.")


RULES: tuple[Callable[[Report], Findings], ...] = (
    values_can_be_read,
    conflicts_are_settled,
    required_blocks,
    applicable_blocks,
    completion_date_given,
    keys_are_known,
    period_runs_forward,
    period_fits_incident,
    prepared_before_submitted,
    zones_are_in_season,
    estimates_are_allowed,
    counts_are_not_negative,
    period_within_total,
    harm_is_explained,
    threats_agree,
    one_percentage,
    projections_cover_today,
    dates_lie_ahead,
    needs_are_argued,
    complex_is_listed,
    rows_are_named_once,
    cooperators_are_others,
    places_agree,
    places_are_in_the_state,
)


def check(
    report: Report, previous: Report | None = None, *, neighbours: Iterable[Neighbour] = (), by_radio: bool = False
) -> list[Finding]:
    """Every finding, in block order. A withheld block is not a blank one, and draws none."""
    found: list[Finding] = []

    def run(rule: Callable[..., Findings], *more: object) -> None:
        found.extend(finding._replace(rule=rule.__name__) for finding in rule(report, *more))

    for rule in RULES:
        run(rule)
    run(carried_text_is_confirmed, previous)
    run(name_is_unique, neighbours)
    if by_radio:
        run(fatalities_are_marked)
    if previous:
        for comparison in comparisons.RULES:
            run(comparison, previous)
    withheld = report.withheld
    shown = (finding for finding in found if finding.block not in withheld)
    return sorted(shown, key=lambda finding: (finding.block or 0, not finding.is_error))
