"""Indiana's IC/UC 209."""

from ..blocks import Help
from ..topics import Topic
from .fema import FEMA
from .fema_help import HELP, TIMES
from .fema_rows import PUBLIC, RESPONDERS, STRUCTURES

_STRUCTURE_LABELS = {
    "residences": "Single Family Residences",
    "commercial": "Commercial and Industrial Property",
    "minor": "Accessory Structures",
    "other": "Critical Infrastructure",
}
_STATUS_LABELS = {
    "injured": "Injuries/Illness",
    "trapped": "Trapped or in Need of Rescue",
    "sheltering_in_place": "Sheltering-in-Place",
    "in_shelters": "Temporary Shelters",
    "immunized": "Received Mass Immunizations",
    "quarantined": "Quarantined",
}
_RESPONDER_ESTIMATES = ("missing", "sheltering_in_place", "need_immunization")

_HELP = {
    Topic.COMPLEXITY: Help(
        hint="As command rates it, e.g. Level 3",
        more="Indiana's levels run from 4, the mildest, to 1.",
        example="Level 3",
    ),
    Topic.PERIOD: HELP[Topic.PERIOD]._replace(
        hint="The operational period, e.g. 0600",
        more=f"The shift that this report is for. {TIMES}",
    ),
    Topic.RESPONDERS: HELP[Topic.RESPONDERS]._replace(
        hint="A count: 2, unk or N/A",
        more=HELP[Topic.RESPONDERS].more.replace(
            "Estimates are not accepted.",
            "Only missing, sheltering and needing immunization may be estimates.",
        ),
    ),
}

INDIANA = FEMA.revised(
    name="indiana",
    form="IC/UC 209",
    full_name="Indiana IC/UC 209",
    aliases=("icuc", "icuc209"),
    menu_letter="n",
    titles={
        Topic.COMMANDERS: "Incident Commander(s) and Agency or Organization",
        Topic.MANAGEMENT: "Incident Management Team",
        Topic.SIZE: "Current Incident Size or Area",
        Topic.COMPLEXITY: "Incident Type, Severity, or Complexity Level",
        Topic.PERIOD: "Operational Period",
        Topic.RECIPIENT: "Location Sent To",
        Topic.COUNTY: "County",
        Topic.CITY: "City/Town",
        Topic.EVENTS: "Observed Fire Behavior or Significant Events",
        Topic.HAZARDS: "Materials or Hazards Involved",
        Topic.ADDITIONAL_PERSONNEL: "# of Personnel",
        Topic.COOPERATORS: "Additional Assisting Organizations",
    },
    shorter_titles={Topic.COMMANDERS: "Incident Commander(s)"},
    labels={
        "incident.management": "Management team",
        "incident.complexity": "Type/severity/level",
        "incident.period_from": "Op. period from",
        "incident.period_to": "Op. period to",
        "location.county": "County",
        "location.city": "City/town",
    },
    tables={
        Topic.DAMAGE: STRUCTURES.relabelled(_STRUCTURE_LABELS),
        Topic.PUBLIC: PUBLIC.relabelled(_STATUS_LABELS),
        Topic.RESPONDERS: RESPONDERS.relabelled(_STATUS_LABELS).allowing_estimates(_RESPONDER_ESTIMATES),
    },
    time_frames={"h12": "Next operational period"},
    help=_HELP,
    period_column="Operational Period",
    starts_sensitive=(Topic.PUBLIC, Topic.RESPONDERS, Topic.THREAT_MANAGEMENT),
    periods_adjoin=False,
    costs_never_fall=("outlook.cost_to_date", "outlook.final_cost"),
)
