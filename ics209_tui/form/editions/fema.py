"""FEMA's ICS 209, which the other editions revise.

A text report is read back by its titles and row labels, so a change to one is a new version of the wire format.
"""

from ...values.kinds import LIST, NARRATIVE, VERSION
from ...values.numbers import CELL, COMPLETED, CONTAINED, COUNT, MONEY, REPORT_NUMBER, SIZE
from ...values.places import LATITUDE, LONGITUDE, USNG, UTM
from ...values.times import DATE, MOMENT
from ...values.zones import ZONE
from .. import vocabulary
from ..blocks import Block
from ..edition import Edition
from ..fields import Field
from ..keys import AGENCIES, OTHER_RESPONDERS, OTHER_THREATS
from ..rows import TimeFrames
from ..topics import Topic
from .fema_help import HELP
from .fema_rows import PUBLIC, RESPONDERS, STRUCTURES, THREAT_CHECKLIST, TIME_FRAMES

_BLOCKS = (
    Block(Topic.NAME, 1, "Incident Name", declared=[Field("incident.name", "Incident name", required=True)]),
    Block(Topic.NUMBER, 2, "Incident Number", declared=[Field("incident.number", "Incident number")]),
    Block(
        Topic.VERSION,
        3,
        "Report Version",
        declared=[
            Field("incident.version", "Report version", kind=VERSION, required=True),
            Field(
                "incident.report_number",
                "Report number",
                kind=REPORT_NUMBER,
                part="report number",
                hint="If you number reports, e.g. 2",
            ),
        ],
    ),
    Block(
        Topic.COMMANDERS,
        4,
        "Incident Commander(s) & Agency or Organization",
        shorter_title="Incident Commander(s)",
        declared=[Field("incident.commanders", "Commander(s), agency", required=True)],
    ),
    Block(
        Topic.MANAGEMENT,
        5,
        "Incident Management Organization",
        shorter_title="Management Organization",
        declared=[Field("incident.management", "Management org.", suggestions=vocabulary.MANAGEMENT_ORGANIZATIONS)],
    ),
    Block(
        Topic.START,
        6,
        "Incident Start Date/Time",
        declared=[
            Field("incident.start", "Incident start", kind=MOMENT, required=True),
            Field(
                "incident.zone",
                "Time zone",
                kind=ZONE,
                part="zone",
                hint="Check it, e.g. US/Pacific",
                suggestions=vocabulary.ZONES,
            ),
        ],
    ),
    Block(
        Topic.SIZE,
        7,
        "Current Incident Size or Area Involved",
        shorter_title="Current Incident Size",
        declared=[Field("incident.size", "Size or area", kind=SIZE)],
    ),
    Block(
        Topic.PERCENT,
        8,
        "Percent Contained or Completed",
        shorter_title="Percent",
        declared=[
            Field("incident.percent_contained", "Percent contained", kind=CONTAINED, part="contained"),
            Field("incident.percent_completed", "Percent completed", kind=COMPLETED, part="completed"),
        ],
    ),
    Block(
        Topic.DEFINITION,
        9,
        "Incident Definition",
        declared=[
            Field("incident.definition", "Incident definition", required=True, suggestions=vocabulary.INCIDENT_KINDS)
        ],
    ),
    Block(
        Topic.COMPLEXITY,
        10,
        "Incident Complexity Level",
        declared=[Field("incident.complexity", "Complexity level", suggestions=vocabulary.COMPLEXITY_LEVELS)],
    ),
    Block(
        Topic.PERIOD,
        11,
        "For Time Period",
        declared=[
            Field("incident.period_from", "Period from", kind=MOMENT, required=True, part="from"),
            Field(
                "incident.period_to",
                "Period to",
                kind=MOMENT,
                required=True,
                part="to",
                hint="When it ends, e.g. +12h or 1800",
            ),
        ],
    ),
    Block(
        Topic.PREPARER,
        12,
        "Prepared By",
        declared=[
            Field("routing.prepared_by", "Prepared by", required=True),
            Field(
                "routing.prepared_position",
                "Preparer's position",
                required=True,
                part="position",
                hint="e.g. Situation Unit Leader",
                suggestions=vocabulary.PREPARER_POSITIONS,
            ),
            Field(
                "routing.prepared_at",
                "Time prepared",
                kind=MOMENT,
                part="prepared",
                hint="e.g. now; submitting fills a blank",
            ),
        ],
        starts_blank=True,
    ),
    Block(
        Topic.SUBMISSION,
        13,
        "Date/Time Submitted",
        declared=[Field("routing.submitted_at", "Time submitted", kind=MOMENT)],
        starts_blank=True,
    ),
    Block(
        Topic.APPROVAL,
        14,
        "Approved By",
        declared=[
            Field("routing.approved_by", "Approved by", required=True),
            Field(
                "routing.approved_position",
                "Approver's position",
                required=True,
                part="position",
                hint="e.g. Incident Commander",
                suggestions=vocabulary.APPROVER_POSITIONS,
            ),
            Field(
                "routing.signature", "Signature", part="signature", hint="Submitting asks for it, e.g. /s/ A. Example"
            ),
        ],
        starts_blank=True,
    ),
    Block(
        Topic.RECIPIENT,
        15,
        "Primary Location, Organization, or Agency Sent To",
        shorter_title="Sent To",
        declared=[Field("routing.sent_to", "Sent to", required=True)],
    ),
    Block(
        Topic.STATE,
        16,
        "State",
        declared=[Field("location.state", "State", suggestions=vocabulary.STATE_NAMES)],
        when_applicable=True,
    ),
    Block(
        Topic.COUNTY,
        17,
        "County/Parish/Borough",
        declared=[Field("location.county", "County/parish/borough")],
        when_applicable=True,
    ),
    Block(Topic.CITY, 18, "City", declared=[Field("location.city", "City")], when_applicable=True),
    Block(Topic.UNIT, 19, "Unit or Other", declared=[Field("location.unit", "Unit or other")]),
    Block(
        Topic.JURISDICTION,
        20,
        "Incident Jurisdiction",
        declared=[Field("location.jurisdiction", "Jurisdiction", suggestions=vocabulary.JURISDICTIONS)],
        when_applicable=True,
    ),
    Block(Topic.OWNERSHIP, 21, "Incident Location Ownership", declared=[Field("location.ownership", "Ownership")]),
    Block(
        Topic.POSITION,
        22,
        "Latitude and Longitude",
        declared=[
            Field("location.latitude", "Latitude", kind=LATITUDE, part="latitude"),
            Field(
                "location.longitude",
                "Longitude",
                kind=LONGITUDE,
                part="longitude",
                hint="Any notation, e.g. -122.46 or 122 27 36 W",
            ),
        ],
    ),
    Block(
        Topic.NATIONAL_GRID,
        23,
        "US National Grid Reference",
        declared=[Field("location.usng", "US National Grid", kind=USNG)],
    ),
    Block(Topic.LEGAL_DESCRIPTION, 24, "Legal Description", declared=[Field("location.legal", "Legal description")]),
    Block(
        Topic.SHORT_LOCATION,
        25,
        "Short Location or Area Description",
        shorter_title="Short Location",
        declared=[Field("location.description", "Short location", required=True)],
    ),
    Block(Topic.UTM, 26, "UTM Coordinates", declared=[Field("location.utm", "UTM coordinates", kind=UTM)]),
    Block(
        Topic.GEOSPATIAL,
        27,
        "Electronic Geospatial Data",
        declared=[Field("location.geospatial", "Geospatial data")],
        time_bound=True,
    ),
    Block(
        Topic.EVENTS,
        28,
        "Significant Events for the Time Period Reported",
        shorter_title="Significant Events",
        declared=[Field("summary.events", "Significant events", kind=NARRATIVE, required=True)],
        starts_blank=True,
    ),
    Block(
        Topic.HAZARDS,
        29,
        "Primary Materials or Hazards Involved",
        shorter_title="Primary Materials or Hazards",
        declared=[Field("summary.hazards", "Materials or hazards", kind=NARRATIVE)],
    ),
    Block(
        Topic.DAMAGE,
        30,
        "Damage Assessment Information",
        shorter_title="Damage Assessment",
        declared=[Field("summary.damage", "Damage assessment", kind=NARRATIVE)],
        table=STRUCTURES,
    ),
    Block(Topic.PUBLIC, 31, "Public Status Summary", table=PUBLIC, when_applicable=True),
    Block(
        Topic.RESPONDERS,
        32,
        "Responder Status Summary",
        declared=[
            Field("responders.other[].label", "Other status", hint="Type to add a row; Tab skips"),
            Field("responders.other[].period", "Other status, this period", kind=COUNT, part="this period", exact=True),
            Field("responders.other[].to_date", "Other status, to date", kind=COUNT, part="to date", exact=True),
        ],
        table=RESPONDERS,
        growing_table=OTHER_RESPONDERS,
        when_applicable=True,
    ),
    Block(
        Topic.SAFETY_REMARKS,
        33,
        "Life, Safety, and Health Status/Threat Remarks",
        shorter_title="Life, Safety, and Health Remarks",
        declared=[Field("safety.remarks", "Life and safety remarks", kind=NARRATIVE)],
        time_bound=True,
    ),
    Block(
        Topic.THREAT_MANAGEMENT,
        34,
        "Life, Safety, and Health Threat Management",
        shorter_title="Threat Management",
        declared=[
            Field("safety.active", "Threat management", kind=LIST),
            Field("safety.other[]", "Other measure", hint="Type to add a measure; Tab skips"),
        ],
        checklist=THREAT_CHECKLIST,
        growing_table=OTHER_THREATS,
        when_applicable=True,
        time_bound=True,
    ),
    Block(
        Topic.WEATHER,
        35,
        "Weather Concerns",
        declared=[Field("safety.weather", "Weather concerns", kind=NARRATIVE)],
        time_bound=True,
    ),
    Block(
        Topic.ACTIVITY,
        36,
        "Projected Incident Activity",
        time_frames=TimeFrames("activity", TIME_FRAMES),
        time_bound=True,
    ),
    Block(
        Topic.OBJECTIVES,
        37,
        "Strategic Objectives",
        declared=[Field("outlook.objectives", "Strategic objectives", kind=NARRATIVE)],
    ),
    Block(
        Topic.THREATS,
        38,
        "Current Incident Threat Summary",
        shorter_title="Threat Summary",
        time_frames=TimeFrames("threats", TIME_FRAMES),
        time_bound=True,
    ),
    Block(Topic.NEEDS, 39, "Critical Resource Needs", time_frames=TimeFrames("needs", TIME_FRAMES), time_bound=True),
    Block(
        Topic.STRATEGY,
        40,
        "Strategic Discussion",
        declared=[Field("outlook.strategy", "Strategic discussion", kind=NARRATIVE)],
    ),
    Block(
        Topic.PLANNED_ACTIONS,
        41,
        "Planned Actions for Next Operational Period",
        shorter_title="Planned Actions",
        declared=[Field("outlook.planned_actions", "Planned actions", kind=NARRATIVE)],
        time_bound=True,
    ),
    Block(
        Topic.FINAL_SIZE,
        42,
        "Projected Final Incident Size/Area",
        shorter_title="Projected Final Size",
        declared=[Field("outlook.final_size", "Projected final size", kind=SIZE)],
    ),
    Block(
        Topic.COMPLETION_DATE,
        43,
        "Anticipated Incident Management Completion Date",
        shorter_title="Anticipated Completion Date",
        declared=[Field("outlook.completion_date", "Completion date", kind=DATE)],
    ),
    Block(
        Topic.DEMOBILIZATION_DATE,
        44,
        "Projected Significant Resource Demobilization Start Date",
        shorter_title="Demobilization Start Date",
        declared=[Field("outlook.demobilization_date", "Demobilization start", kind=DATE)],
    ),
    Block(
        Topic.COST_TO_DATE,
        45,
        "Estimated Incident Costs to Date",
        shorter_title="Estimated Costs to Date",
        declared=[Field("outlook.cost_to_date", "Costs to date", kind=MONEY)],
    ),
    Block(
        Topic.FINAL_COST,
        46,
        "Projected Final Incident Cost Estimate",
        shorter_title="Projected Final Cost",
        declared=[Field("outlook.final_cost", "Projected final cost", kind=MONEY)],
    ),
    Block(
        Topic.REMARKS, 47, "Remarks", declared=[Field("outlook.remarks", "Remarks", kind=NARRATIVE)], time_bound=True
    ),
    Block(
        Topic.AGENCIES,
        48,
        "Agency or Organization",
        declared=[Field("resources.agencies[].name", "Agency")],
        growing_table=AGENCIES,
    ),
    Block(
        Topic.RESOURCES,
        49,
        "Resources",
        declared=[
            Field(
                "resources.kinds[]",
                "Resource kind",
                hint="A kind or its code, e.g. Dozer or ENG3",
                suggestions=vocabulary.RESOURCE_KINDS,
                codes=vocabulary.KIND_CODES,
            ),
            Field("resources.agencies[].committed[]", "Resources", kind=CELL),
        ],
    ),
    Block(
        Topic.ADDITIONAL_PERSONNEL,
        50,
        "Additional Personnel",
        declared=[Field("resources.agencies[].additional_personnel", "Additional personnel", kind=COUNT)],
    ),
    Block(Topic.TOTAL_PERSONNEL, 51, "Total Personnel"),
    Block(Topic.TOTAL_RESOURCES, 52, "Total Resources"),
    Block(
        Topic.COOPERATORS,
        53,
        "Additional Cooperating and Assisting Organizations",
        shorter_title="Cooperating Organizations",
        declared=[Field("resources.cooperators", "Cooperators", kind=NARRATIVE)],
    ),
)

FEMA = Edition(
    name="fema",
    form="ICS 209",
    full_name="FEMA ICS 209",
    aliases=("ics", "ics209"),
    menu_letter="f",
    declared=_BLOCKS,
    help=HELP,
    sections={
        "Incident": range(1, 12),
        "Routing": range(12, 16),
        "Place": range(16, 28),
        "Summary": range(28, 31),
        "People": range(31, 33),
        "Safety": range(33, 36),
        "Outlook": range(36, 39),
        "Plans": range(39, 48),
        "Resources": range(48, 54),
    },
    usually_changed=(
        "incident.size",
        "incident.period_to",
        "summary.events",
        "structures.residences.threatened",
        # A casualty table is entered at its injuries, so that a number typed without looking is never a death.
        "public.injured.period",
        "responders.injured.period",
        "safety.remarks",
        "safety.active",
        "safety.weather",
        "outlook.cost_to_date",
    ),
)
