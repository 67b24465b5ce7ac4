"""NWCG's ICS 209 WF, of 2015. Its lists are in `wildland_lists`, and its pages in `reports/pdf/wildland_layout`.

A text report is read back by its titles and row labels, so a change to one is a new version of the wire format.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ...values.kinds import fold, is_not_applicable, shorten, squeeze
from ...values.numbers import PERCENT, SHARE, share_sum
from ..blocks import Help
from ..fields import Field
from ..findings import Findings, about_blanks, has_new_remarks, warning
from ..keys import KINDS, name_key
from ..rows import CountRow
from ..topics import Topic
from . import wildland_lists as lists
from .fema import FEMA
from .fema_help import HELP
from .fema_rows import RESPONDERS, STRUCTURES

if TYPE_CHECKING:
    from ..report import Report

# Fields and rows


def _strategy(name: str, label: str, *, part: str = "") -> Field:
    return Field(
        f"incident.strategy.{name}",
        f"{label} %",
        kind=SHARE,
        part=part or label.lower(),
        row=".strat",
        row_label="Strategy",
        hint="Its share of the strategy; the four make 100",
    )


STRATEGIES = (
    _strategy("monitor", "Monitor"),
    _strategy("confine", "Confine"),
    _strategy("point_zone", "Point zone", part="point zone protection"),
    _strategy("full_suppression", "Full suppression"),
)

_ADDED = {
    Topic.PERCENT: [
        Field(
            "incident.percent_perimeter",
            "% perimeter to contain",
            kind=PERCENT,
            row="B",
            row_label="Perimeter to Be Contained or Completed",
            hint="How much of it you mean to hold, e.g. 100",
        )
    ],
    Topic.DEFINITION: [
        Field(
            "incident.description",
            "Description",
            row=".desc",
            row_label="Description",
            hint="If the type needs more, e.g. Escaped burn",
        ),
        Field(
            "incident.cause",
            "Cause",
            row=".cause",
            row_label="Cause",
            hint="h, l, und, or a few letters",
        ).picked_from(lists.CAUSES),
        *STRATEGIES,
    ],
    Topic.EVENTS: [
        Field(
            "summary.behavior",
            "Fire behavior",
            row=".fire",
            row_label="Fire Behavior",
            hint="A few letters, e.g. act",
        ).picked_from(lists.BEHAVIORS),
        Field(
            "summary.characteristics",
            "Characteristics",
            row=".char",
            row_label="Characteristics",
            hint="Up to three, e.g. run, spot, gr t",
        ).picked_from(lists.CHARACTERISTICS),
    ],
    Topic.HAZARDS: [
        Field(
            "summary.fuels",
            "Fuel models",
            row=".fuel",
            row_label="Fuel Models",
            hint="Up to three, the main one first, e.g. 4, 10",
        ).picked_from(lists.FUEL_MODELS)
    ],
}

_STRUCTURES = (
    STRUCTURES.with_row(CountRow("multiple", "Multiple Residences"), after="residences")
    .with_row(CountRow("mixed", "Mixed Commercial/Residential"), after="multiple")
    .without_row("other")
)
_RESPONDERS = RESPONDERS.with_row(
    CountRow("evacuated", "Evacuated", exact=True, has_now=True), after="missing"
).with_row(CountRow("in_shelters", "In Temporary Shelters", exact=True, has_now=True), after="sheltering_in_place")

# Checks. They are our own: the paper has no instructions.

_INCIDENT_NUMBER = re.compile(
    r"[0-9]{4}-[A-Z]{2}[A-Z0-9]{3,4}-[A-Z0-9]{6,10}|[A-Z]{2}-[A-Z0-9]{3,4}-[A-Z0-9]{6,10}", re.IGNORECASE | re.ASCII
)
_WORDS_FOR_A_WILDFIRE = ("wildfire", "wild fire", "wildland fire", "wf")


def _is_wildfire(report: Report) -> bool:
    return fold(report["incident.definition"]) in _WORDS_FOR_A_WILDFIRE


def _filled_strategies(report: Report) -> list[str]:
    return [field.key for field in STRATEGIES if report.filled(field.key)]


def number_is_a_fires(report: Report) -> Findings:
    number = squeeze(report["incident.number"])
    if number and not is_not_applicable(number) and not _INCIDENT_NUMBER.fullmatch(number):
        message = f'"{shorten(number, 30)}" is not like 2026-ORXYZ-000412 or OR-XYZ-000412. Check it with dispatch.'
        yield warning(report, "incident.number", message)


@about_blanks
def wildfire_is_described(report: Report) -> Findings:
    if not _is_wildfire(report):
        return
    blanks = {}
    if not report.filled("incident.cause"):
        blanks["incident.cause"] = "A wildfire needs a cause. Give one, or Undetermined."
    if not _filled_strategies(report):
        blanks[STRATEGIES[-1].key] = "A wildfire needs a strategy. Share 100% among the four."
    if not report.filled("summary.behavior"):
        blanks["summary.behavior"] = "A wildfire needs a fire behavior. Give Minimal, Moderate, Active or Extreme."
    for key, message in blanks.items():
        yield warning(report, key, message)


@about_blanks  # until the last share is reached, the rest may be still to come
def strategies_add_up(report: Report) -> Findings:
    total = share_sum(report.read(field.key) for field in STRATEGIES)
    if total.is_wrong and (total.percent or _is_wildfire(report)):
        message = f"The strategies add up to {total}. Make them 100%."
        yield warning(report, STRATEGIES[-1].key, message)


def strategy_is_a_wildfires(report: Report) -> Findings:
    if _is_wildfire(report) or not report.filled("incident.definition"):
        return
    chosen = [field.key for field in STRATEGIES if report.value(field.key)]
    if chosen:
        incident_type = shorten(squeeze(report["incident.definition"]), 30)
        message = f'Only a Wildfire has a strategy, and this is "{incident_type}". Clear it, or change the type.'
        yield warning(report, chosen[0], message)


def kinds_are_listed_once(report: Report) -> Findings:
    """A code that was typed without Right stays a code, and its name may then be added beside it."""
    kinds = report.names(KINDS)
    listed = {fold(name) for name in kinds.values()}
    for row, code in kinds.items():
        name = lists.KIND_CODES.get(squeeze(code).upper())
        if name and fold(name) in listed:
            message = f'"{squeeze(code)}" and "{name}" are one kind. Put them in one column.'
            yield warning(report, name_key(KINDS, row), message)


def _shares(report: Report) -> list[object]:
    return [report.value(field.key) or 0 for field in STRATEGIES]


def new_strategy_is_explained(report: Report, previous: Report) -> Findings:
    remarks = report.edition.number(Topic.REMARKS)
    shares = _shares(report)
    last_shares = _shares(previous)
    if not any(shares) or not any(last_shares) or shares == last_shares:
        return
    if remarks in report.withheld or has_new_remarks(report, previous):
        return
    last = [f"{field.part} {previous.spelled(field.key)}" for field in STRATEGIES if previous.value(field.key)]
    message = f"The strategy has changed from {', '.join(last)}. Say why in block {remarks}."
    yield warning(report, STRATEGIES[-1].key, message)


# Help

_PICKING = (
    "Type a few letters of each, with commas between, and they are spelled out when you leave the field. "
    "A whole word stays as it is, unless you press Right."
)
_HELP = {
    Topic.NUMBER: Help(
        hint="From dispatch, e.g. 2026-ORXYZ-000412",
        more="The year, the state and unit, and the unit's own number for the fire. The year may be left off.",
        example="2026-ORXYZ-000412 or OR-XYZ-000412",
    ),
    Topic.MANAGEMENT: HELP[Topic.MANAGEMENT]._replace(hint="Who runs it, e.g. Type 3 Team", example="Type 4 IC"),
    Topic.PERCENT: Help(
        hint="0 to 100; contained or completed, e.g. 35",
        more=(
            "First, how far along you are: contained for a fire that you are putting a line round, or else "
            "completed. Then how much of the perimeter you mean to contain or complete in the end."
        ),
        example="35 contained, and 80 of the perimeter",
    ),
    Topic.DEFINITION: Help(
        hint="e.g. Wildfire, or its code, wf",
        more=(
            "A wildfire also has a cause and a strategy. Share 100% among watching the fire, keeping it within "
            "bounds, guarding particular places and putting it out, and leave blank those that you do not use. "
            "When the shares change, say why in block {remarks}."
        ),
        example="wf, cause l, confine 20, full suppression 80",
    ),
    Topic.OWNERSHIP: HELP[Topic.OWNERSHIP]._replace(hint="Whose ground, e.g. Private; N/A if as in {jurisdiction}"),
    Topic.EVENTS: Help(
        hint="What the fire did this period; Enter: new line",
        more=(
            "Tell what happened, then rate the fire's behavior and give up to three characteristics. "
            f"{_PICKING} All of this block starts blank in each report. Forecasts belong in {{activity}}."
        ),
        example="The fire crossed Road 23 at 1500. Behavior act, characteristics run, gr t, short r",
    ),
    Topic.HAZARDS: Help(
        hint="The fuels' state, and other hazards",
        more=(
            "Describe what is burning and what else endangers crews, then give up to three fuel models, the main "
            "one first. Type each as its number from 1 to 13, a few letters, or your own words."
        ),
        example="Cured grass under pine; snags. Fuel models 2, 10",
    ),
    Topic.COMPLETION_DATE: HELP[Topic.COMPLETION_DATE]._replace(
        more="The day you expect the fire to be contained or the objectives met. A guess beats a blank."
    ),
    Topic.REMARKS: HELP[Topic.REMARKS]._replace(
        more=(
            "Reasons for a new strategy, a new name, a smaller size or a lower cost, the members of a Complex, and "
            "whatever fits nowhere else."
        )
    ),
    Topic.AGENCIES: HELP[Topic.AGENCIES]._replace(hint="Who sent resources, e.g. USFS", example="USFS"),
    Topic.RESOURCES: HELP[Topic.RESOURCES]._replace(example="3/8 under Helicopter, Type 2"),
}

WILDLAND = FEMA.revised(
    name="wildland",
    form="ICS 209 WF",
    full_name="NWCG ICS 209 WF (wildland)",
    aliases=("wf", "209wf", "ics209wf", "nwcg", "wildfire"),
    menu_letter="w",
    wire_version=2,
    numbers={Topic.APPROVAL: 13, Topic.SUBMISSION: 14},
    titles={
        Topic.DEFINITION: "Incident Type",
        Topic.GEOSPATIAL: "Geospatial Data Available",
        Topic.EVENTS: "Observed Fire Behavior or Significant Events for the Time Period Reported",
        Topic.HAZARDS: "Primary Fuel Model, Materials, or Hazards Involved",
        Topic.COMPLETION_DATE: "Anticipated Incident Containment or Completion Date",
    },
    shorter_titles={
        Topic.EVENTS: "Observed Fire Behavior or Significant Events",
        Topic.HAZARDS: "Primary Fuel Model, Materials, or Hazards",
        Topic.COMPLETION_DATE: "Anticipated Containment or Completion Date",
    },
    added=_ADDED,
    labels={
        "incident.definition": "Incident type",
        "summary.hazards": "Fuels or hazards",
        "outlook.completion_date": "Contain/complete date",
    },
    picks={"incident.definition": lists.INCIDENT_TYPES},
    suggestions={
        "incident.management": lists.ORGANIZATIONS,
        "resources.agencies[].name": lists.AGENCIES,
        "resources.kinds[]": list(lists.KIND_CODES.values()),
    },
    codes={"resources.kinds[]": lists.KIND_CODES},
    tables={Topic.DAMAGE: _STRUCTURES, Topic.RESPONDERS: _RESPONDERS},
    when_applicable={
        Topic.NUMBER: True,
        Topic.CITY: False,
        Topic.JURISDICTION: False,
        Topic.OWNERSHIP: True,
        Topic.POSITION: True,
        Topic.PUBLIC: False,
        Topic.RESPONDERS: False,
        Topic.ACTIVITY: True,
        Topic.THREATS: True,
        Topic.COST_TO_DATE: True,
    },
    usually_changed=(*FEMA.usually_changed, "summary.behavior", "summary.characteristics"),
    help=_HELP,
    checks=(
        number_is_a_fires,
        wildfire_is_described,
        strategies_add_up,
        strategy_is_a_wildfires,
        kinds_are_listed_once,
    ),
    comparisons=(new_strategy_is_explained,),
)
