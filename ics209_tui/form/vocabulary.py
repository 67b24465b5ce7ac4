"""Short built-in lists to suggest from, by field."""

from __future__ import annotations

from ..values.states import STATES

KIND_CODES = {
    **{f"ENG{number}": f"Type {number} Engine" for number in range(1, 8)},
    **{f"CR{number}": f"Type {number} Crew" for number in range(1, 4)},
    "CR2I": "Type 2 IA Crew",
    "CRC": "Camp Crew",
    **{f"HEL{number}": f"Type {number} Helicopter" for number in range(1, 4)},
    "DOZR": "Dozer",
    **{f"DOZ{number}": f"Type {number} Dozer" for number in range(1, 4)},
    "WTND": "Water Tender",
    "AIRT": "Airtanker",
    "SEAT": "Single Engine Airtanker",
    "AMBU": "Ambulance",
    "OVHD": "Overhead",
}
_POSITIONS = [
    "Situation Unit Leader",
    "Planning Section Chief",
    "Incident Commander",
    "Deputy Incident Commander",
    "Dispatcher",
    "Dispatch Center Manager",
    "Documentation Unit Leader",
    "Resources Unit Leader",
    "Operations Section Chief",
    "EOC Director",
    "Situation Awareness Section Chief",
    "Planning Support Section Chief",
]
INCIDENT_KINDS = [
    "Wildfire",
    "Wildland Fire",
    "Flood",
    "Flash Flood",
    "Hurricane",
    "Tornado",
    "Earthquake",
    "Landslide",
    "Winter Storm",
    "Severe Storm",
    "Structure Fire",
    "Hazardous Materials Release",
    "Oil Spill",
    "Search and Rescue",
    "Mass Casualty",
    "Disease Outbreak",
    "Dam Failure",
    "Power Outage",
    "Train Derailment",
    "Planned Event",
    "Prescribed Fire",
    "Tsunami",
    "Volcanic Eruption",
]
ZONES = [
    "US/Eastern",
    "US/Central",
    "US/Mountain",
    "US/Pacific",
    "US/Arizona",
    "US/Alaska",
    "US/Hawaii",
    "UTC",
    "America/Indiana/Indianapolis",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "America/New_York",
    "America/Puerto_Rico",
    "Pacific/Guam",
]
UNITS = ["acres", "sq mi", "sq km", "sq ft", "hectares", "miles", "city blocks", "buildings", "people"]
STATE_NAMES = [state.name for state in STATES]
MANAGEMENT_ORGANIZATIONS = ["Type 3 IMT", "Type 2 IMT", "Type 1 IMT", "Unified Command", "Complex IMT"]
COMPLEXITY_LEVELS = ["Type 5", "Type 4", "Type 3", "Type 2", "Type 1"]
PREPARER_POSITIONS = _POSITIONS
APPROVER_POSITIONS = _POSITIONS[2:] + _POSITIONS[:2]
JURISDICTIONS = ["Federal", "State", "County", "City", "Tribal"]
RESOURCE_KINDS = [*KIND_CODES.values(), "Engine", "Engine Strike Team", "Rescue Boat", "Dump Truck", "Pump"]
