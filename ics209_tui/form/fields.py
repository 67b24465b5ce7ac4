"""The one table that describes the form. Screens, drafts, checks and every report read it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from .numbers import CELL, COUNT, MONEY, PERCENT, REPORT_NUMBER, SIZE
from .places import LATITUDE, LONGITUDE, USNG, UTM
from .times import DATE, MOMENT
from .values import FLAG, LIST, NARRATIVE, TEXT, VERSION, Kind, choice
from .zones import ZONE


class Field(NamedTuple):
    block: int  # 0 for what belongs to the whole report
    key: str  # dotted, as in a draft; `[]` stands for a row
    label: str  # on screen
    kind: Kind = TEXT
    required: bool = False
    part: str = ""  # what reports call it, where a line holds several values
    row: str = ""  # the letter or time frame of its line within the block
    row_label: str = ""

    @property
    def line(self) -> str:
        """The code of its line in a report: 28, 31D, 36.12."""
        return f"{self.block}{self.row}"


AGENCIES = "resources.agencies"
KINDS = "resources.kinds"
OTHER_RESPONDERS = "responders.other"
OTHER_THREATS = "safety.other"
ACTIVE = "safety.active"
SENSITIVE = "sensitive"
# The tables that grow, each with the ending of the key that names a row, and its limit.
ROW_NAMES = {KINDS: "", AGENCIES: ".name", OTHER_RESPONDERS: ".label", OTHER_THREATS: ""}
MOST_ROWS = {KINDS: 500, AGENCIES: 1000, OTHER_RESPONDERS: 100, OTHER_THREATS: 100}
RESOURCE_BLOCKS = frozenset(range(48, 53))
ALL_BLOCKS = frozenset(range(1, 54))

STRUCTURE_ROWS = {
    "residences": "Single Residences",
    "commercial": "Nonresidential Commercial Property",
    "minor": "Other Minor Structures",
    "other": "Other",
}
STRUCTURE_COLUMNS = {"threatened": "threatened", "damaged": "damaged", "destroyed": "destroyed"}
PUBLIC_ROWS = {
    "fatalities": "Fatalities",
    "injured": "With Injuries/Illness",
    "trapped": "Trapped/In Need of Rescue",
    "missing": "Missing",
    "evacuated": "Evacuated",
    "sheltering_in_place": "Sheltering in Place",
    "in_shelters": "In Temporary Shelters",
    "immunized": "Have Received Mass Immunizations",
    "need_immunization": "Require Immunizations",
    "quarantined": "In Quarantine",
}
RESPONDER_ROWS = {name: label for name, label in PUBLIC_ROWS.items() if name not in ("evacuated", "in_shelters")}
RESPONDER_ROWS["immunized"] = "Have Received Immunizations"
STATUS_COLUMNS = {"period": "this period", "to_date": "to date"}
STATUS_BLOCKS = {"public": 31, "responders": 32}
THREATS = {
    "no_likely_threat": "No Likely Threat",
    "potential_future_threat": "Potential Future Threat",
    "notifications_in_progress": "Mass Notifications in Progress",
    "notifications_completed": "Mass Notifications Completed",
    "no_evacuation_imminent": "No Evacuation(s) Imminent",
    "planning_evacuation": "Planning for Evacuation",
    "planning_shelter_in_place": "Planning for Shelter-in-Place",
    "evacuation_in_progress": "Evacuation(s) in Progress",
    "shelter_in_place_in_progress": "Shelter-in-Place in Progress",
    "repopulation_in_progress": "Repopulation in Progress",
    "immunization_in_progress": "Mass Immunization in Progress",
    "immunization_complete": "Mass Immunization Complete",
    "quarantine_in_progress": "Quarantine in Progress",
    "area_restriction": "Area Restriction in Effect",
}
TIME_FRAMES = {"h12": "12 hours", "h24": "24 hours", "h48": "48 hours", "h72": "72 hours", "later": "After 72 hours"}
EDITION = choice(
    "edition",
    {"fema": "FEMA ICS 209", "ism": "ISM 209", "indiana": "Indiana IC/UC 209"},
    {"ics": "fema", "ics209": "fema", "ism209": "ism", "icuc": "indiana", "icuc209": "indiana"},
)


def _table(block: int, table: str, letters: str, rows: dict[str, str], columns: dict[str, str]) -> list[Field]:
    return [
        Field(block, f"{table}.{name}.{column}", f"{label}, {part}", COUNT, False, part, letter, label)
        for letter, (name, label) in zip(letters, rows.items(), strict=True)
        for column, part in columns.items()
    ]


def _time_frames(block: int, table: str) -> list[Field]:
    return [
        Field(block, f"{table}.{name}", label, NARRATIVE, row="." + name.removeprefix("h"), row_label=label)
        for name, label in TIME_FRAMES.items()
    ]


FIELDS = (
    Field(0, "edition", "Edition", EDITION),
    Field(0, "exercise", "Exercise", FLAG),
    Field(0, SENSITIVE, "Sensitive blocks", LIST),
    Field(1, "incident.name", "Incident name", required=True),
    Field(2, "incident.number", "Incident number"),
    Field(3, "incident.version", "Report version", VERSION, required=True),
    Field(3, "incident.report_number", "Report number", REPORT_NUMBER, part="report number"),
    Field(4, "incident.commanders", "Commander(s), agency", required=True),
    Field(5, "incident.management", "Management org."),
    Field(6, "incident.start", "Incident start", MOMENT, required=True),
    Field(6, "incident.zone", "Time zone", ZONE, part="zone"),
    Field(7, "incident.size", "Size or area", SIZE),
    Field(8, "incident.percent_contained", "Percent contained", PERCENT, part="contained"),
    Field(8, "incident.percent_completed", "Percent completed", PERCENT, part="completed"),
    Field(9, "incident.definition", "Incident definition", required=True),
    Field(10, "incident.complexity", "Complexity level"),
    Field(11, "incident.period_from", "Period from", MOMENT, required=True, part="from"),
    Field(11, "incident.period_to", "Period to", MOMENT, required=True, part="to"),
    Field(12, "routing.prepared_by", "Prepared by", required=True),
    Field(12, "routing.prepared_position", "Preparer's position", required=True, part="position"),
    Field(12, "routing.prepared_at", "Time prepared", MOMENT, part="prepared"),
    Field(13, "routing.submitted_at", "Time submitted", MOMENT),
    Field(14, "routing.approved_by", "Approved by", required=True),
    Field(14, "routing.approved_position", "Approver's position", required=True, part="position"),
    Field(14, "routing.signature", "Signature", part="signature"),
    Field(15, "routing.sent_to", "Sent to", required=True),
    Field(16, "location.state", "State"),
    Field(17, "location.county", "County/parish/borough"),
    Field(18, "location.city", "City"),
    Field(19, "location.unit", "Unit or other"),
    Field(20, "location.jurisdiction", "Jurisdiction"),
    Field(21, "location.ownership", "Ownership"),
    Field(22, "location.latitude", "Latitude", LATITUDE, part="latitude"),
    Field(22, "location.longitude", "Longitude", LONGITUDE, part="longitude"),
    Field(23, "location.usng", "US National Grid", USNG),
    Field(24, "location.legal", "Legal description"),
    Field(25, "location.description", "Short location", required=True),
    Field(26, "location.utm", "UTM coordinates", UTM),
    Field(27, "location.geospatial", "Geospatial data"),
    Field(28, "summary.events", "Significant events", NARRATIVE, required=True),
    Field(29, "summary.hazards", "Materials or hazards", NARRATIVE),
    Field(30, "summary.damage", "Damage assessment", NARRATIVE),
    *_table(30, "structures", "EFGH", STRUCTURE_ROWS, STRUCTURE_COLUMNS),
    *_table(31, "public", "DEFGHIJKLM", PUBLIC_ROWS, STATUS_COLUMNS),
    *_table(32, "responders", "DEFGHIJK", RESPONDER_ROWS, STATUS_COLUMNS),
    Field(32, f"{OTHER_RESPONDERS}[].label", "Other status"),
    Field(32, f"{OTHER_RESPONDERS}[].period", "Other status, this period", COUNT, part="this period"),
    Field(32, f"{OTHER_RESPONDERS}[].to_date", "Other status, to date", COUNT, part="to date"),
    Field(33, "safety.remarks", "Life and safety remarks", NARRATIVE),
    Field(34, ACTIVE, "Threat management", LIST),
    *(
        Field(34, f"safety.notes.{name}", f"Note on {label}", part="note", row=letter, row_label=label)
        for letter, (name, label) in zip("ABCDEFGHIJKLMN", THREATS.items(), strict=True)
    ),
    Field(34, f"{OTHER_THREATS}[]", "Other measure"),
    Field(35, "safety.weather", "Weather concerns", NARRATIVE),
    *_time_frames(36, "activity"),
    Field(37, "outlook.objectives", "Strategic objectives", NARRATIVE),
    *_time_frames(38, "threats"),
    *_time_frames(39, "needs"),
    Field(40, "outlook.strategy", "Strategic discussion", NARRATIVE),
    Field(41, "outlook.planned_actions", "Planned actions", NARRATIVE),
    Field(42, "outlook.final_size", "Projected final size", SIZE),
    Field(43, "outlook.completion_date", "Completion date", DATE),
    Field(44, "outlook.demobilization_date", "Demobilization start", DATE),
    Field(45, "outlook.cost_to_date", "Costs to date", MONEY),
    Field(46, "outlook.final_cost", "Projected final cost", MONEY),
    Field(47, "outlook.remarks", "Remarks", NARRATIVE),
    Field(48, f"{AGENCIES}[].name", "Agency"),
    Field(49, f"{KINDS}[]", "Resource kind"),
    Field(49, f"{AGENCIES}[].committed[]", "Resources", CELL),
    Field(50, f"{AGENCIES}[].additional_personnel", "Additional personnel", COUNT),
    Field(53, "resources.cooperators", "Cooperators", NARRATIVE),
)
BY_KEY = {field.key: field for field in FIELDS}
FIXED_FIELDS = tuple(field for field in FIELDS if "[" not in field.key)
BY_BLOCK = {block: [field for field in FIXED_FIELDS if field.block == block] for block in range(1, 54)}
LINES: dict[str, list[Field]] = {}
for _field in FIXED_FIELDS:
    if _field.block:
        LINES.setdefault(_field.line, []).append(_field)

SECTIONS = {
    "Incident": range(1, 12),
    "Routing": range(12, 16),
    "Place": range(16, 28),
    "Summary": range(28, 31),
    "People": range(31, 33),
    "Safety": range(33, 36),
    "Outlook": range(36, 39),
    "Plans": range(39, 48),
    "Resources": range(48, 54),
}
WHEN_APPLICABLE = (16, 17, 18, 20, 31, 32, 34)
TIME_BOUND = (27, 33, 34, 35, 36, 38, 39, 41, 47)
_ROW_ID = re.compile(r"\[[^]]*]")
_TABLE_FIELDS = {table: BY_KEY[f"{table}[]{name}"] for table, name in ROW_NAMES.items()}


@lru_cache(maxsize=2048)
def field_of(key: str) -> Field | None:
    """The field that a report's key belongs to; None for the record's keys."""
    return BY_KEY.get(_ROW_ID.sub("[]", key)) or _TABLE_FIELDS.get(key)


def block_of(key: str) -> int:
    field = field_of(key)
    return field.block if field else 0


def name_key(table: str, row: str) -> str:
    return f"{table}[{row}]{ROW_NAMES[table]}"


def cell_key(agency: str, kind: str) -> str:
    return f"{AGENCIES}[{agency}].committed[{kind}]"


def additional_key(agency: str) -> str:
    return f"{AGENCIES}[{agency}].additional_personnel"


def rows_in(key: str) -> list[tuple[str, str]]:
    """The table and id of each row that a key lies in. A resource cell lies in an agency and a kind."""
    if "[" not in key:
        return []
    ids = [found[1:-1] for found in _ROW_ID.findall(key)]
    return list(zip((key.partition("[")[0], KINDS), ids, strict=False))


def spell_blocks(blocks: frozenset[int] | set[int] | list[int], gap: str = " ") -> str:
    """Numbers as a short list: 1, 4, 48-52."""
    runs: list[list[int]] = []
    for block in sorted(blocks):
        if runs and runs[-1][-1] == block - 1:
            runs[-1].append(block)
        else:
            runs.append([block])
    return f",{gap}".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else f",{gap}".join(map(str, run)) for run in runs)


def name_numbers(numbers: frozenset[int] | set[int] | list[int], word: str = "block") -> str:
    return f"{word}{'s' * (len(numbers) > 1)} {spell_blocks(numbers)}"


def read_numbers(text: str) -> frozenset[int]:
    """The inverse of `spell_blocks`."""
    ranges = re.findall(r"([0-9]{1,4})(?: ?- ?([0-9]{1,4}))?", text[:2000])
    return frozenset(number for first, last in ranges for number in range(int(first), int(last or first) + 1))
