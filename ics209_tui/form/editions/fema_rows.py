"""The rows of FEMA's tables, time frames and checklist."""

from ..keys import STATUS_COLUMNS
from ..rows import Checklist, CountRow, CountTable
from .fema_help import COUNT_HINT

_FATALITIES = CountRow("fatalities", "Fatalities", exact=True, hint="Not cleared? You can hold it as you submit")

STRUCTURES = CountTable(
    name="structures",
    columns={"threatened": "threatened", "damaged": "damaged", "destroyed": "destroyed"},
    first_letter="E",
    rows=[
        CountRow("residences", "Single Residences"),
        CountRow("commercial", "Nonresidential Commercial Property"),
        CountRow("minor", "Other Minor Structures"),
        CountRow("other", "Other"),
    ],
    hint=COUNT_HINT,
)

PUBLIC = CountTable(
    name="public",
    columns=STATUS_COLUMNS,
    first_letter="D",
    rows=[
        _FATALITIES,
        CountRow("injured", "With Injuries/Illness"),
        CountRow("trapped", "Trapped/In Need of Rescue", has_now=True),
        CountRow("missing", "Missing", has_now=True),
        CountRow("evacuated", "Evacuated", has_now=True),
        CountRow("sheltering_in_place", "Sheltering in Place", has_now=True),
        CountRow("in_shelters", "In Temporary Shelters", has_now=True),
        CountRow("immunized", "Have Received Mass Immunizations", exact=True),
        CountRow("need_immunization", "Require Immunizations"),
        CountRow("quarantined", "In Quarantine", exact=True, has_now=True),
    ],
)

RESPONDERS = CountTable(
    name="responders",
    columns=STATUS_COLUMNS,
    first_letter="D",
    rows=[
        _FATALITIES,
        CountRow("injured", "With Injuries/Illness", exact=True),
        CountRow("trapped", "Trapped/In Need of Rescue", exact=True, has_now=True),
        CountRow("missing", "Missing", exact=True, has_now=True),
        CountRow("sheltering_in_place", "Sheltering in Place", exact=True, has_now=True),
        CountRow("immunized", "Have Received Immunizations", exact=True),
        CountRow("need_immunization", "Require Immunizations", exact=True),
        CountRow("quarantined", "In Quarantine", exact=True, has_now=True),
    ],
)

THREAT_CHECKLIST = Checklist(
    notes="safety.notes",
    labels={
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
    },
    note_hint="A note, if any: where, or says who",
)

TIME_FRAMES = {
    "h12": "12 hours",
    "h24": "24 hours",
    "h48": "48 hours",
    "h72": "72 hours",
    "later": "After 72 hours",
}
