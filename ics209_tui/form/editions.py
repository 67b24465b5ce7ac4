"""The three editions, each a small set of overrides on the table of fields."""

from __future__ import annotations

from typing import NamedTuple

from .fields import BY_KEY, RESPONDER_ROWS, Field

# The text report is read back by its titles and row labels, so a change to one is a new format version.
_TITLES = {
    1: "Incident Name",
    2: "Incident Number",
    3: "Report Version",
    4: "Incident Commander(s) & Agency or Organization",
    5: "Incident Management Organization",
    6: "Incident Start Date/Time",
    7: "Current Incident Size or Area Involved",
    8: "Percent Contained or Completed",
    9: "Incident Definition",
    10: "Incident Complexity Level",
    11: "For Time Period",
    12: "Prepared By",
    13: "Date/Time Submitted",
    14: "Approved By",
    15: "Primary Location, Organization, or Agency Sent To",
    16: "State",
    17: "County/Parish/Borough",
    18: "City",
    19: "Unit or Other",
    20: "Incident Jurisdiction",
    21: "Incident Location Ownership",
    22: "Latitude and Longitude",
    23: "US National Grid Reference",
    24: "Legal Description",
    25: "Short Location or Area Description",
    26: "UTM Coordinates",
    27: "Electronic Geospatial Data",
    28: "Significant Events for the Time Period Reported",
    29: "Primary Materials or Hazards Involved",
    30: "Damage Assessment Information",
    31: "Public Status Summary",
    32: "Responder Status Summary",
    33: "Life, Safety, and Health Status/Threat Remarks",
    34: "Life, Safety, and Health Threat Management",
    35: "Weather Concerns",
    36: "Projected Incident Activity",
    37: "Strategic Objectives",
    38: "Current Incident Threat Summary",
    39: "Critical Resource Needs",
    40: "Strategic Discussion",
    41: "Planned Actions for Next Operational Period",
    42: "Projected Final Incident Size/Area",
    43: "Anticipated Incident Management Completion Date",
    44: "Projected Significant Resource Demobilization Start Date",
    45: "Estimated Incident Costs to Date",
    46: "Projected Final Incident Cost Estimate",
    47: "Remarks",
    48: "Agency or Organization",
    49: "Resources",
    50: "Additional Personnel",
    51: "Total Personnel",
    52: "Total Resources",
    53: "Additional Cooperating and Assisting Organizations",
}
_SHORTER = {
    "Incident Commander(s) & Agency or Organization": "Incident Commander(s)",
    "Incident Commander(s) and Agency or Organization": "Incident Commander(s)",
    "Incident Management Organization": "Management Organization",
    "Current Incident Size or Area Involved": "Current Incident Size",
    "Percent Contained or Completed": "Percent",
    "Primary Location, Organization, or Agency Sent To": "Sent To",
    "Short Location or Area Description": "Short Location",
    "Significant Events for the Time Period Reported": "Significant Events",
    "Primary Materials or Hazards Involved": "Primary Materials or Hazards",
    "Damage Assessment Information": "Damage Assessment",
    "Life, Safety, and Health Status/Threat Remarks": "Life, Safety, and Health Remarks",
    "Life, Safety, and Health Threat Management": "Threat Management",
    "Current Incident Threat Summary": "Threat Summary",
    "Planned Actions for Next Operational Period": "Planned Actions",
    "Projected Final Incident Size/Area": "Projected Final Size",
    "Anticipated Incident Management Completion Date": "Anticipated Completion Date",
    "Projected Significant Resource Demobilization Start Date": "Demobilization Start Date",
    "Estimated Incident Costs to Date": "Estimated Costs to Date",
    "Projected Final Incident Cost Estimate": "Projected Final Cost",
    "Additional Cooperating and Assisting Organizations": "Cooperating Organizations",
}
_EXACT_PUBLIC = frozenset(f"public.{row}" for row in ("fatalities", "immunized", "quarantined"))
_EXACT_RESPONDERS = frozenset(f"responders.{row}" for row in (*RESPONDER_ROWS, "other"))


class Edition(NamedTuple):
    name: str
    form: str
    titles: dict[int, str]
    labels: dict[str, str]  # on screen, by field key
    row_labels: dict[str, str]  # by line code
    exact_rows: frozenset[str]  # where an estimate is forbidden
    approver: str = "Incident Commander"
    period_column: str = "This Reporting Period"
    starts_sensitive: tuple[int, ...] = ()
    periods_adjoin: bool = True  # False where block 11 is the operational period
    costs_never_fall: tuple[str, ...] = ("outlook.cost_to_date",)

    def short_title(self, block: int) -> str:
        return _SHORTER.get(self.titles[block], self.titles[block])

    def row_label(self, field: Field) -> str:
        return self.row_labels.get(field.line, field.row_label)

    def label(self, field: Field) -> str:
        usual = field.label.replace(field.row_label, self.row_label(field)) if field.row else field.label
        return self.labels.get(field.key, usual)

    def forbids_estimate(self, key: str) -> bool:
        return key.rpartition(".")[0].partition("[")[0] in self.exact_rows


def _rows(column: str, labels: dict[str, str], *tables: str) -> dict[str, str]:
    keys = {f"{table}.{row}{column}": label for table in tables for row, label in labels.items()}
    return {BY_KEY[key].line: label for key, label in keys.items() if key in BY_KEY}


FEMA = Edition("fema", "ICS 209", _TITLES, {}, {}, _EXACT_PUBLIC | _EXACT_RESPONDERS)
ISM = FEMA._replace(
    name="ism",
    form="ISM 209",
    titles=_TITLES | {4: "EOC Director & Agency"},
    labels={"incident.commanders": "EOC director, agency"},
    approver="EOC Director",
)
INDIANA = FEMA._replace(
    name="indiana",
    form="IC/UC 209",
    titles=_TITLES
    | {
        4: "Incident Commander(s) and Agency or Organization",
        5: "Incident Management Team",
        7: "Current Incident Size or Area",
        10: "Incident Type, Severity, or Complexity Level",
        11: "Operational Period",
        15: "Location Sent To",
        17: "County",
        18: "City/Town",
        28: "Observed Fire Behavior or Significant Events",
        29: "Materials or Hazards Involved",
        50: "# of Personnel",
        53: "Additional Assisting Organizations",
    },
    labels={
        "incident.management": "Management team",
        "incident.complexity": "Type/severity/level",
        "incident.period_from": "Op. period from",
        "incident.period_to": "Op. period to",
        "location.county": "County",
        "location.city": "City/town",
    },
    row_labels=_rows("", {"h12": "Next operational period"}, "activity", "threats", "needs")
    | _rows(
        ".damaged",
        {
            "residences": "Single Family Residences",
            "commercial": "Commercial and Industrial Property",
            "minor": "Accessory Structures",
            "other": "Critical Infrastructure",
        },
        "structures",
    )
    | _rows(
        ".period",
        {
            "injured": "Injuries/Illness",
            "trapped": "Trapped or in Need of Rescue",
            "sheltering_in_place": "Sheltering-in-Place",
            "in_shelters": "Temporary Shelters",
            "immunized": "Received Mass Immunizations",
            "quarantined": "Quarantined",
        },
        "public",
        "responders",
    ),
    exact_rows=FEMA.exact_rows
    - {f"responders.{row}" for row in ("missing", "sheltering_in_place", "need_immunization")},
    period_column="Operational Period",
    starts_sensitive=(31, 32, 34),
    periods_adjoin=False,
    costs_never_fall=("outlook.cost_to_date", "outlook.final_cost"),
)
EDITIONS = {edition.name: edition for edition in (FEMA, ISM, INDIANA)}
