"""Help for each of FEMA's blocks, with invented examples. `{remarks}` stands for the number of that block."""

from ..blocks import Help
from ..topics import Topic

TIMES = "Times take 8/12 1430, 1430 (the nearest such time), now or +12h, and a zone after them if it differs."
COUNTS = 'Type 1200e for an estimate, "unk" if nobody knows, and N/A if the row does not apply.'
FRAMES = "Ditto, in the menu, copies the time frame above."
COUNT_HINT = "A count: 12, 1200e (estimate), unk or N/A"

HELP = {
    Topic.NAME: Help(
        hint="What people call it, e.g. Cedar Gap Fire",
        more=(
            "Keep the same name from report to report, and give a new one its reason in block {remarks}. Several "
            "incidents run as one take a name ending in Complex."
        ),
        example="Cedar Gap Fire",
    ),
    Topic.NUMBER: Help(
        hint="Your agency's number, e.g. OR-XYZ-0412",
        more=(
            "Whichever number your dispatch or accounts office tracks it by. Other agencies' numbers can go in "
            "block {remarks}."
        ),
        example="OR-XYZ-0412",
    ),
    Topic.VERSION: Help(
        hint="One key: i, u, f or b",
        more=(
            "Initial opens an incident, Updates follow, and Final closes it. Press b for both when one report is "
            "all there will be."
        ),
        example="u, then report number 2",
    ),
    Topic.COMMANDERS: Help(
        hint="Who is in charge, e.g. A. Example - City FD",
        more="Name everyone who shares command, each with the agency they act for.",
        example="A. Example - County EMA, B. Sample - City FD",
    ),
    Topic.MANAGEMENT: Help(
        hint="Only if one is assigned, e.g. Type 3 IMT",
        more="The team or structure running the incident. Leave it blank while local staff handle it alone.",
        example="Unified Command",
    ),
    Topic.START: Help(
        hint="When it all began, e.g. 8/12 1430",
        more=(
            "This stays the same on every report. "
            + TIMES
            + " Check the zone below it: a server's clock is often on UTC."
        ),
        example="8/12/26 1430",
    ),
    Topic.SIZE: Help(
        hint="With its unit, e.g. 1200 acres or +250",
        more=(
            "An area, a length, or a number of buildings or people. Add est if it is a guess. +250 adds to the "
            "last report."
        ),
        example="14 sq mi est",
    ),
    Topic.PERCENT: Help(
        hint="0 to 100; fill one of the two, e.g. 35",
        more=("Contained suits a fire or a spill. Completed suits work measured against its objectives, like a flood."),
        example="35",
    ),
    Topic.DEFINITION: Help(
        hint="The kind of incident, e.g. Wildfire",
        more="A word or two that tells a stranger what sort of event this is.",
        example="Flood",
    ),
    Topic.COMPLEXITY: Help(
        hint="As command rates it, e.g. Type 3",
        more="The level that command has settled on, if your agency uses levels.",
        example="Type 3",
    ),
    Topic.PERIOD: Help(
        hint="The time this report covers, e.g. 0600",
        more=(
            "Pick up where the last report stopped; a first report starts when the incident did. "
            + TIMES
            + " In the end time, +12h counts from the period's start."
        ),
        example="8/12 0600, then +12h",
    ),
    Topic.PREPARER: Help(
        hint="Who fills this in, e.g. C. Placeholder",
        more=(
            "The person to ring with questions about this report. Settings can fill it in, and submitting stamps "
            "a blank time."
        ),
        example="C. Placeholder, Situation Unit Leader",
    ),
    Topic.SUBMISSION: Help(
        hint="Leave blank: submitting stamps it",
        more="Type it only when you are entering a report that has already gone out.",
        example="8/12/26 1815",
    ),
    Topic.APPROVAL: Help(
        hint="Who signs it off, e.g. A. Example",
        more=(
            "Whoever answers for the report's content. Submitting asks for their typed signature, and the PDF has"
            " a line to sign."
        ),
        example="A. Example, Incident Commander",
    ),
    Topic.RECIPIENT: Help(
        hint="The office it goes to, e.g. State EOC",
        more="The first place outside the incident to get this report, usually the one that supports you.",
        example="State EOC",
    ),
    Topic.STATE: Help(
        hint="Where it started, e.g. OR, or N/A",
        more="One state: the one of origin. Name any others in block {short_location}.",
        example="OR",
    ),
    Topic.COUNTY: Help(
        hint="Where it started, e.g. Lane, or N/A",
        more="One county or its like. Name any others in block {short_location}.",
        example="Lane",
    ),
    Topic.CITY: Help(
        hint="Where it started, e.g. Oakridge, or N/A",
        more="Enter N/A if it began outside any town.",
        example="Oakridge",
    ),
    Topic.UNIT: Help(
        hint="The local unit or its code, e.g. OR-XYZ",
        more="The district, station or department on whose ground it began.",
        example="North District",
    ),
    Topic.JURISDICTION: Help(
        hint="Who has authority, e.g. County, or N/A",
        more="A level of government or a named agency.",
        example="County",
    ),
    Topic.OWNERSHIP: Help(
        hint="If not the same as {jurisdiction}, e.g. Private",
        more="Who owns the ground where it began, when that is someone else.",
        example="Private timberland",
    ),
    Topic.POSITION: Help(
        hint="Any notation, e.g. 43.75 or 43 45 00 N",
        more=(
            "The point of origin. Reports keep your notation and label it. Fill one of {position}, "
            "{national_grid} and {utm}, and Right takes the offer in the others."
        ),
        example="43.75 N and 122 27 36 W",
    ),
    Topic.NATIONAL_GRID: Help(
        hint="e.g. 10T EP 4347 4425",
        more="The point of origin on the national grid: zone, square, then an even number of digits.",
        example="10T EP 4347 4425",
    ),
    Topic.LEGAL_DESCRIPTION: Help(
        hint="Section, township, range, e.g. S9 T21S R3E",
        more="The point of origin by the land survey, where your agency uses it.",
        example="NE 1/4 S9 T21S R3E",
    ),
    Topic.SHORT_LOCATION: Help(
        hint="In words, e.g. 6 mi east of Oakridge",
        more="Enough for someone far away to put a finger on a map.",
        example="6 mi east of Oakridge, north of the highway",
    ),
    Topic.UTM: Help(
        hint="Zone, east, north: 10T 543470 4844250",
        more="The point of origin in metres. Without the zone it could be any of sixty places.",
        example="10T 543470 E 4844250 N",
    ),
    Topic.GEOSPATIAL: Help(
        hint="Map data you send, e.g. Perimeter, KML",
        more=(
            "Say what the data shows, its format, when it was gathered and where to get it. Send the files separately."
        ),
        example="Perimeter, KML, flown 0430, on the district share",
    ),
    Topic.EVENTS: Help(
        hint="What happened this period; Enter: new line",
        more=(
            "The news since the last report, with numbers: growth, progress, closures, evacuations, handovers. "
            "Forecasts belong in {activity}."
        ),
        example="The fire crossed Road 23 at 1500. 40 homes were evacuated.",
    ),
    Topic.HAZARDS: Help(
        hint="What burns, leaks or spreads, e.g. Timber",
        more="The fuels, chemicals or other agents that drive the incident or endanger the people on it.",
        example="Timber with heavy slash; two propane tanks",
    ),
    Topic.DAMAGE: Help(
        hint="What is damaged, closed or out of use",
        more=(
            "Describe the harm to property and services, then count structures in the table. Threatened looks "
            "three days ahead. " + COUNTS
        ),
        example="The 5th St bridge is closed for inspection.",
    ),
    Topic.PUBLIC: Help(
        hint=COUNT_HINT,
        more=(
            "Members of the public, counted only where this incident is the one responsible for them. "
            + COUNTS
            + " Deaths, immunizations given and quarantine must be exact. Have command clear any death before it "
            "goes out. Until then it is held, and the report says pending. Now is how many are missing, out or "
            "sheltered at this moment. When people are found or go home, lower Now: the total to date stays."
        ),
        example="Evacuated: 900e now, 250e this period, 1200e to date",
    ),
    Topic.RESPONDERS: Help(
        hint="An exact count: 2, unk or N/A",
        more=(
            "People working the incident. Estimates are not accepted. Count only serious injuries and illnesses, "
            "those that keep a responder from the assignment. Type in the last row to add a status of "
            "your own. Have command clear any death before it goes out."
        ),
        example="Injured: 1 this period, 3 to date",
    ),
    Topic.SAFETY_REMARKS: Help(
        hint="The story behind blocks {public}, {responders} and {threat_management}",
        more="Explain each death, injury or rescue, and say who else is counting or handling people.",
        example="One ankle injury on the night shift, treated and released.",
    ),
    Topic.THREAT_MANAGEMENT: Help(
        hint="A letter or Space ticks; x is N/A",
        more=("Tick what is true now. Tab then visits a note for each tick, and a last row for a measure of your own."),
        example="h and n, with the note: Roads closed south of 3rd St",
    ),
    Topic.WEATHER: Help(
        hint="Now and forecast, e.g. SW 10 mph, 88 F",
        more="The weather that bears on the incident, with units and the hours that the forecast covers.",
        example="Wind from SW 10 mph, 88 F, RH 18%. Red flag warning until 2000.",
    ),
    Topic.ACTIVITY: Help(
        hint="What the incident will do by then",
        more=("Where and how far you expect it to go, and what would change that. " + FRAMES),
        example="Spread northeast to the ridge, about 300 acres.",
    ),
    Topic.OBJECTIVES: Help(
        hint="What done looks like",
        more="The state of things that you are working towards, in a sentence or two.",
        example="Hold the fire south of the river, and reopen the highway.",
    ),
    Topic.THREATS: Help(
        hint="What is at risk by then",
        more=(
            "The people, property and services in harm's way, worst first, and what their loss would set off. " + FRAMES
        ),
        example="40 homes on Spur Road, and the town's only power line.",
    ),
    Topic.NEEDS: Help(
        hint="How many of what, most urgent first",
        more=(
            "Only what you cannot do without, one need to a line. This block does not order anything: place the "
            "orders too. " + FRAMES
        ),
        example="2 Type 1 crews",
    ),
    Topic.STRATEGY: Help(
        hint="Why the needs in {needs} matter",
        more=(
            "Make the case: what the plan is, what stands in its way, and what happens with and without the resources."
        ),
        example="Without two more crews, the east line will not hold past Friday.",
    ),
    Topic.PLANNED_ACTIONS: Help(
        hint="What you will do next period",
        more="The main tasks of the coming shift.",
        example="Burn out from Road 23. Patrol the west flank.",
    ),
    Topic.FINAL_SIZE: Help(
        hint="With its unit, e.g. 3000 acres",
        more="How big you expect it to be when it is over.",
        example="3000 acres",
    ),
    Topic.COMPLETION_DATE: Help(
        hint="A best guess, e.g. 8/24, +3d or unk",
        more="The day you expect the objectives to be met. Planners lean on it, so a guess beats a blank.",
        example="8/24",
    ),
    Topic.DEMOBILIZATION_DATE: Help(
        hint="When releases begin, e.g. 8/20 or +3d",
        more="The day you expect to start sending resources home in numbers.",
        example="8/20",
    ),
    Topic.COST_TO_DATE: Help(
        hint="Dollars, e.g. 850k, 1.2m or +40k",
        more="What the response has cost so far, leaving out the damage itself. +40k adds to the last report.",
        example="1.2m",
    ),
    Topic.FINAL_COST: Help(
        hint="Dollars, e.g. 2.5m",
        more="What you expect the whole response to cost, leaving out the damage itself.",
        example="2.5m",
    ),
    Topic.REMARKS: Help(
        hint="Anything else; cite the block it is about",
        more=(
            "Reasons for a new name, a smaller size or a lower cost, the members of a Complex, and whatever fits "
            "nowhere else."
        ),
        example="Block {size}: smaller after last night's mapping flight.",
    ),
    Topic.AGENCIES: Help(
        hint="Who sent resources, e.g. City FD",
        more=(
            "One row for each agency or group of agencies. Type in the last row to add one. Ctrl+E moves or "
            "deletes rows and columns, or reads a CSV file; cells copied from a spreadsheet can be pasted."
        ),
        example="City FD",
    ),
    Topic.RESOURCES: Help(
        hint="Resources/personnel, e.g. 3/8",
        more=(
            "How many of that kind have arrived, then how many people came with them. Without the second number, "
            'personnel totals read "at least". F6 adds a kind; Up from the first row renames one.'
        ),
        example="3/8 under Type 2 Helicopter",
    ),
    Topic.ADDITIONAL_PERSONNEL: Help(
        hint="People not with a resource, e.g. 7",
        more="Overhead and others whom no cell of block {resources} counts.",
        example="7",
    ),
    Topic.TOTAL_PERSONNEL: Help(
        hint="Computed",
        more="Each agency's people: the second number of each cell, plus block {additional_personnel}.",
        example="2/8, 11/44 and 7 more make 59",
    ),
    Topic.TOTAL_RESOURCES: Help(
        hint="Computed",
        more="The first numbers of each column, and the sums of blocks {additional_personnel} and {total_personnel}.",
        example="2/8 and 4/12 make 6 boats",
    ),
    Topic.COOPERATORS: Help(
        hint="Helpers not in the table, e.g. Red Cross",
        more="Organizations that support you without having resources assigned to the incident.",
        example="Red Cross, county amateur radio team",
    ),
}
