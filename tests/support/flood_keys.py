"""The flood example, as a person would type it into a blank form."""

from tests.support.keys import each_key

_FIELDS = [
    *("Mill Creek Flood", "001084", "u", "2", "A. Example - County EMA, B. Sample - City FD", "Unif<right>"),
    *("4/2/26 0340", "America/Indi<right>", "14 sq mi est", "", "35", "Flood", "Type 3", "4/2 1800", "+12h"),
    *("C. Placeholder", "Situ<right>", "4/3 545", "4/3 0505 cdt", "A. Example", "<right>", "/s/ A. Example"),
    *("State EOC", "IN", "Bartholomew", "Columbus", "County EMA", "County", "Private and municipal"),
    *("39.2014 N", "85.9214 W", "16sej93133968", "S24 T9N R5E"),
    "Low ground along Mill Creek, from 10th St south to the rail bridge",
    "16S 593134 E 4339681 N",
    "Flood extent, GeoJSON, 4 kB, collected 04/03 0430 EDT, sent separately",
    "The creek crested at 17.8 ft at 0215 and is falling slowly.<enter>"
    "Boat teams took 31 people from the Riverside trailer park.",
    "Fast water, two loose propane tanks, sewage overflow",
    "The 5th St bridge is closed for inspection. The water plant runs on a generator.",
    *"300e 84 6 22 9 0 unk 40 17 1 1 na".split(),
    # The flood gives no count of those out now, so those cells are passed over.
    *"0|1|4|11||31|45||2|2||250e|1,200e||~40|90e||85|235|10|10|15|15||0|0".split("|"),
    *"0|0|1|3||0|0||0|0||0|0|0|0|2|2||0|0|Decontaminated|1|1".split("|"),
    "",
    "The death on 04/02 is confirmed by the coroner; next of kin are not yet told.",
    *("dhn", "", "", "Roads closed south of 3rd St", "Boil water advisory", ""),
    "Rain ends by 1000. Wind from SW 10 mph, 48 F. Flood warning until 04/04 1800.",
    *("The creek falls below 17 ft.", "Water leaves 10th St.", "The creek falls below flood stage."),
    *("Standing water in low fields only.", "A second storm is possible on 04/08."),
    "Account for every resident, keep drinking water safe, and reopen the roads.",
    *("The water plant has 10 hours of fuel.", "The levee at the rail bridge is seeping."),
    *("Private wells are contaminated.", "Mold in flooded homes.", "Loss of business downtown."),
    *("500 gal diesel<enter>2 Type 2 swiftwater teams", "4 six-inch pumps", "1 bridge inspection team"),
    *("6 dump trucks", "1 Type 3 IMT"),
    "Diesel keeps the water plant running. Boat teams reach their duty limit at noon.",
    "Search door to door south of 3rd St. Sandbag the levee.",
    *("15 sq mi", "4/9", "4/6", "185k", "1.2m", "Block 7: the size is from a drone flight."),
    *("City FD", "Rescue Boat", "2/8<f6>ENG1<right>", "11/44<f6>HEL2<right>", "", "7"),
    *("State DNR", "4/12", "", "", "13", "National Guard", "", "", "3/13", "8", ""),
    "Red Cross, county amateur radio team",
]
FLOOD_KEYS = "<tab>".join(_FIELDS) + "<c-o>exercise<enter><c-o>list sens<enter>31, 33<enter>"

# The flood's next report, from the board to submitted, with every other carried block confirmed.
UPDATE_VALUES = {
    "size": "14.5 sq mi",
    "percent": "50",
    "events": "The creek is falling.",
    "injured": "2",
    "evacuated": "+40",
    "weather": "Dry.",
    "needs": "2 teams",
    "actions": "Pump out.",
    "cost": "240k",
    "engines": "9/36",
    "signature": "A. Example",
}
UPDATE_BY_BLOCK = (
    "<c-n>{size}<c-n>{percent}<c-n><c-n><c-k><c-k>{events}<c-n><c-k><c-k><c-n>"
    "{injured}<down><down><down>{evacuated}<c-k><c-n><c-k><c-k>{weather}<c-n><c-k><c-k><c-k>"
    "{needs}<c-k><c-k>{actions}<c-n>{cost}<c-n><c-k><tab>{engines}<c-n><c-k>s{signature}<enter>"
)
UPDATE_BY_SCREEN = (
    "<c-n>{size}<c-n>{percent}<f8><c-k><c-k>{events}<f8>"
    "{injured}<down><down><down>{evacuated}<c-k><c-n><c-k><c-k>{weather}<c-n><f8>"
    "{needs}<c-k><c-k>{actions}<c-n>{cost}<f8><tab>{engines}<f8>s{signature}<enter>"
)

# An Initial with every required block, from the board to submitted.
INITIAL_VALUES = {
    "name": "Elm Street Gas Leak",
    "commander": "A. Example, City FD",
    "start": "0340",
    "definition": "Gas leak",
    "period_end": "0600",
    "preparer": "C. Placeholder",
    "preparers_position": "Dispatcher",
    "approver": "A. Example",
    "approvers_position": "Incident Commander",
    "recipient": "County EOC",
    "location": "400 block of Elm St",
    "events": "A backhoe cut a main.",
    "signature": "A. Example",
}
INITIAL = (
    "<f2>{name}<c-n>{commander}<c-n>{start}<c-n>{definition}<c-n>{period_end}<c-n>{preparer}<c-n>{preparers_position}"
    "<c-n>{approver}<c-n>{approvers_position}<c-n>{recipient}<c-n>{location}<c-n>{events}<c-r>s{signature}<enter>"
)


def keys_beyond_values(script):
    return len(each_key(script.format(**dict.fromkeys(UPDATE_VALUES | INITIAL_VALUES, ""))))
