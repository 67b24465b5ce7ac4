"""Help for each block: one line to show beside the cursor, the rest for F1, and an invented example."""

from __future__ import annotations

from typing import NamedTuple

from .editions import Edition
from .fields import Field


class Help(NamedTuple):
    hint: str
    more: str
    example: str


_TIMES = "Times take 8/12 1430, 1430 (the nearest such time), now or +12h, and a zone after them if it differs."
_COUNTS = 'Type 1200e for an estimate, "unk" if nobody knows, and N/A if the row does not apply.'
_FRAMES = "Ctrl+D copies the time frame above."
HELP = {
    1: Help("What people call it, e.g. Cedar Gap Fire", "Keep the same name from report to report, and give a new one its reason in block 47. Several incidents run as one take a name ending in Complex.", "Cedar Gap Fire"),
    2: Help("Your agency's number, e.g. OR-XYZ-0412", "Whichever number your dispatch or accounts office tracks it by. Other agencies' numbers can go in block 47.", "OR-XYZ-0412"),
    3: Help("One key: i, u, f or b", "Initial opens an incident, Updates follow, and Final closes it. Press b for both when one report is all there will be.", "u, then report number 2"),
    4: Help("Who is in charge, e.g. A. Example - City FD", "Name everyone who shares command, each with the agency they act for.", "A. Example - County EMA, B. Sample - City FD"),
    5: Help("Only if one is assigned, e.g. Type 3 IMT", "The team or structure running the incident. Leave it blank while local staff handle it alone.", "Unified Command"),
    6: Help("When it all began, e.g. 8/12 1430", f"This stays the same on every report. {_TIMES} Check the zone below it: a server's clock is often on UTC.", "8/12/26 1430"),
    7: Help("With its unit, e.g. 1200 acres or +250", "An area, a length, or a number of buildings or people. Add est if it is a guess. +250 adds to the last report.", "14 sq mi est"),
    8: Help("0 to 100; fill one of the two, e.g. 35", "Contained suits a fire or a spill. Completed suits work measured against its objectives, like a flood.", "35"),
    9: Help("The kind of incident, e.g. Wildfire", "A word or two that tells a stranger what sort of event this is.", "Flood"),
    10: Help("As command rates it, e.g. Type 3", "The level that command has settled on, if your agency uses levels.", "Type 3"),
    11: Help("The time this report covers, e.g. 0600", f"Pick up where the last report stopped; a first report starts when the incident did. {_TIMES} In the end time, +12h counts from the period's start.", "8/12 0600, then +12h"),
    12: Help("Who fills this in, e.g. C. Placeholder", "The person to ring with questions about this report. Settings can fill it in, and submitting stamps a blank time.", "C. Placeholder, Situation Unit Leader"),
    13: Help("Leave blank: submitting stamps it", "Type it only when you are entering a report that has already gone out.", "8/12/26 1815"),
    14: Help("Who signs it off, e.g. A. Example", "Whoever answers for the report's content. Submitting asks for their typed signature, and the PDF has a line to sign.", "A. Example, Incident Commander"),
    15: Help("The office it goes to, e.g. State EOC", "The first place outside the incident to get this report, usually the one that supports you.", "State EOC"),
    16: Help("Where it started, e.g. OR, or N/A", "One state: the one of origin. Name any others in block 25.", "OR"),
    17: Help("Where it started, e.g. Lane, or N/A", "One county or its like. Name any others in block 25.", "Lane"),
    18: Help("Where it started, e.g. Oakridge, or N/A", "Enter N/A if it began outside any town.", "Oakridge"),
    19: Help("The local unit or its code, e.g. OR-XYZ", "The district, station or department on whose ground it began.", "North District"),
    20: Help("Who has authority, e.g. County, or N/A", "A level of government or a named agency.", "County"),
    21: Help("If not the same as 20, e.g. Private", "Who owns the ground where it began, when that is someone else.", "Private timberland"),
    22: Help("Any notation, e.g. 43.75 or 43 45 00 N", "The point of origin. Reports keep your notation and label it. Fill one of 22, 23 and 26, and Right takes the offer in the others.", "43.75 N and 122 27 36 W"),
    23: Help("e.g. 10T EP 4347 4425", "The point of origin on the national grid: zone, square, then an even number of digits.", "10T EP 4347 4425"),
    24: Help("Section, township, range, e.g. S9 T21S R3E", "The point of origin by the land survey, where your agency uses it.", "NE 1/4 S9 T21S R3E"),
    25: Help("In words, e.g. 6 mi east of Oakridge", "Enough for someone far away to put a finger on a map.", "6 mi east of Oakridge, north of the highway"),
    26: Help("Zone, east, north: 10T 543470 4844250", "The point of origin in metres. Without the zone it could be any of sixty places.", "10T 543470 E 4844250 N"),
    27: Help("Map data you send, e.g. Perimeter, KML", "Say what the data shows, its format, when it was gathered and where to get it. Send the files separately.", "Perimeter, KML, flown 0430, on the district share"),
    28: Help("What happened this period; Enter: new line", "The news since the last report, with numbers: growth, progress, closures, evacuations, handovers. Forecasts belong in 36.", "The fire crossed Road 23 at 1500. 40 homes were evacuated."),
    29: Help("What burns, leaks or spreads, e.g. Timber", "The fuels, chemicals or other agents that drive the incident or endanger the people on it.", "Timber with heavy slash; two propane tanks"),
    30: Help("What is damaged, closed or out of use", f"Describe the harm to property and services, then count structures in the table. Threatened looks three days ahead. {_COUNTS}", "The 5th St bridge is closed for inspection."),
    31: Help("A count: 12, 1200e (estimate), unk or N/A", f"Members of the public, counted only where this incident is the one responsible for them. {_COUNTS} Deaths, immunizations given and quarantine must be exact. Have command clear any death before it goes out.", "Evacuated: 250e this period, 1200e to date"),
    32: Help("An exact count: 2, unk or N/A", "People working the incident. Estimates are not accepted. Type in the last row to add a status of your own. Have command clear any death before it goes out.", "Injured: 1 this period, 3 to date"),
    33: Help("The story behind blocks 31, 32 and 34", "Explain each death, injury or rescue, and say who else is counting or handling people.", "One ankle injury on the night shift, treated and released."),
    34: Help("A letter or Space ticks; x is N/A", "Tick what is true now. Tab then visits a note for each tick, and a last row for a measure of your own.", "h and n, with the note: Roads closed south of 3rd St"),
    35: Help("Now and forecast, e.g. SW 10 mph, 88 F", "The weather that bears on the incident, with units and the hours that the forecast covers.", "Wind from SW 10 mph, 88 F, RH 18%. Red flag warning until 2000."),
    36: Help("What the incident will do by then", f"Where and how far you expect it to go, and what would change that. {_FRAMES}", "Spread northeast to the ridge, about 300 acres."),
    37: Help("What done looks like", "The state of things that you are working towards, in a sentence or two.", "Hold the fire south of the river, and reopen the highway."),
    38: Help("What is at risk by then", f"The people, property and services in harm's way, worst first, and what their loss would set off. {_FRAMES}", "40 homes on Spur Road, and the town's only power line."),
    39: Help("How many of what, most urgent first", f"Only what you cannot do without, one need to a line. This block does not order anything: place the orders too. {_FRAMES}", "2 Type 1 crews"),
    40: Help("Why the needs in 39 matter", "Make the case: what the plan is, what stands in its way, and what happens with and without the resources.", "Without two more crews, the east line will not hold past Friday."),
    41: Help("What you will do next period", "The main tasks of the coming shift.", "Burn out from Road 23. Patrol the west flank."),
    42: Help("With its unit, e.g. 3000 acres", "How big you expect it to be when it is over.", "3000 acres"),
    43: Help("A best guess, e.g. 8/24, +3d or unk", "The day you expect the objectives to be met. Planners lean on it, so a guess beats a blank.", "8/24"),
    44: Help("When releases begin, e.g. 8/20 or +3d", "The day you expect to start sending resources home in numbers.", "8/20"),
    45: Help("Dollars, e.g. 850k, 1.2m or +40k", "What the response has cost so far, leaving out the damage itself. +40k adds to the last report.", "1.2m"),
    46: Help("Dollars, e.g. 2.5m", "What you expect the whole response to cost, leaving out the damage itself.", "2.5m"),
    47: Help("Anything else; cite the block it is about", "Reasons for a new name, a smaller size or a lower cost, the members of a Complex, and whatever fits nowhere else.", "Block 7: smaller after last night's mapping flight."),
    48: Help("Who sent resources, e.g. City FD", "One row for each agency or group of agencies. Type in the last row to add one. Ctrl+E moves or deletes rows and columns, or reads a CSV file; cells copied from a spreadsheet can be pasted.", "City FD"),
    49: Help("Resources/personnel, e.g. 3/8", "How many of that kind have arrived, then how many people came with them. Without the second number, personnel totals read \"at least\". F3 adds a kind; Up from the first row renames one.", "3/8 under Type 2 Helicopter"),
    50: Help("People not with a resource, e.g. 7", "Overhead and others whom no cell of block 49 counts.", "7"),
    51: Help("Computed", "Each agency's people: the second number of each cell, plus block 50.", "2/8, 11/44 and 7 more make 59"),
    52: Help("Computed", "The first numbers of each column, and the sums of blocks 50 and 51.", "2/8 and 4/12 make 6 boats"),
    53: Help("Helpers not in the table, e.g. Red Cross", "Organizations that support you without having resources assigned to the incident.", "Red Cross, county amateur radio team"),
}  # fmt: skip
_FIELD_HINTS = {
    "incident.report_number": "If you number reports, e.g. 2",
    "incident.zone": "Check it, e.g. US/Pacific",
    "incident.period_to": "When it ends, e.g. +12h or 1800",
    "routing.prepared_position": "e.g. Situation Unit Leader",
    "routing.prepared_at": "e.g. now; submitting fills a blank",
    "routing.approved_position": "e.g. Incident Commander",
    "routing.signature": "Submitting asks for it, e.g. /s/ A. Example",
    "location.longitude": "Any notation, e.g. -122.46 or 122 27 36 W",
    "responders.other[].label": "Type to add a row; Tab skips",
    "safety.other[]": "Type to add a measure; Tab skips",
    "resources.kinds[]": "A kind or its code, e.g. Dozer or ENG3",
}
_EDITION_HELP = {
    ("ism", 4): Help("Who runs the EOC, e.g. A. Example - County", "The director's full name and agency.", "A. Example - County EMA"),
    ("indiana", 10): Help("As command rates it, e.g. Level 3", "Indiana's levels run from 4, the mildest, to 1.", "Level 3"),
    ("indiana", 11): HELP[11]._replace(hint="The operational period, e.g. 0600", more=f"The shift that this report is for. {_TIMES}"),
    ("indiana", 32): HELP[32]._replace(hint="A count: 2, unk or N/A", more=HELP[32].more.replace("Estimates are not accepted.", "Only missing, sheltering and needing immunization may be estimates.")),
}  # fmt: skip


def block_help(edition: Edition, block: int) -> Help:
    return _EDITION_HELP.get((edition.name, block), HELP[block])


def hint(edition: Edition, field: Field) -> str:
    if field.key.startswith("structures."):
        return HELP[31].hint
    if field.key.startswith("safety.notes."):
        return "A note, if any: where, or says who"
    return _FIELD_HINTS.get(field.key) or block_help(edition, field.block).hint
