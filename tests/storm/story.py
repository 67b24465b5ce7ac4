"""An invented storm, from a seed: what its counties report, and when each message reaches the EOC.

It imports nothing of the program. Times are hours from 0600 on the storm's first day.
"""

import random
from dataclasses import dataclass, field, replace

MORNINGS = [24 * day + 1 for day in range(1, 7)]
COUNTIES = ["Alder", "Birch", "Cedar", "Dogwood", "Elder", "Filbert"]
# How a report travels.
WHOLE = "whole"
CHANGES = "changes"  # which need the report before
PARTS = "parts"  # in two halves, which travel apart
FORM = "form"  # a filled form, with no id
PHONE = "phone"  # and is taken down


@dataclass(frozen=True)
class Incident:
    key: int
    name: str
    county: str
    start: int
    way: str
    is_sensitive: bool = False  # its people are


@dataclass(frozen=True)
class Filing:
    """One revision of one report. `dead` are the cleared ones."""

    incident: Incident
    number: int = 0
    revision: int = 0
    begins: int = 0
    ends: int = 0
    filed: int = 0
    is_final: bool = False
    dead: int = 0
    held_dead: int = 0
    injured: int = 0
    missing: int = 0
    missing_now: int = 0
    destroyed: int = 0
    acres: int = 0
    personnel: int = 0
    members: tuple[Incident, ...] = ()  # whose figures it includes


@dataclass(frozen=True)
class Message:
    filing: Filing
    way: str
    arrives: float
    base: Filing | None = None  # of changes
    half: int = 0  # of parts


@dataclass
class Storm:
    chance: random.Random
    filings: list[Filing] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)  # those that arrive, in that order

    @property
    def incidents(self):
        return list(dict.fromkeys(filing.incident for filing in self.filings))


def invent(seed):
    storm = Storm(random.Random(seed))
    chance = storm.chance

    def incident(name, county, start, ways=(WHOLE, CHANGES, PARTS, PHONE)):
        return Incident(len(storm.incidents), name, county, start, chance.choice(ways), chance.random() < 0.1)

    _run(storm, incident("Last Month's Ice", "Alder", -400, [WHOLE]), reports=2, is_ended=True)
    for county in chance.sample(COUNTIES, 2):
        _run(storm, incident("Slow River Flood", county, 0, [WHOLE, FORM, FORM, PHONE]))
    for name in ("Quarry Tornado", "Mill Road Slide"):
        _run(storm, incident(name, chance.choice(COUNTIES), chance.randrange(48)))
    fires = [
        _run(storm, incident(name, "Elder", chance.randrange(12)), reports=2, is_ended=chance.random() < 0.7)
        for name in ("Knob Fire", "Gully Fire")
    ]
    _merge(storm, incident("Ridge Complex", "Elder", max(last.ends for last in fires)), fires)
    _send(storm)
    return storm


def _run(storm, incident, *, reports=None, is_ended=None, last=None):
    """Files an incident's reports, at its own rhythm. Some incidents go silent. Gives the last."""
    chance = storm.chance
    rhythm = chance.choice([12, 24])
    reports = reports or chance.randint(2, 6)
    is_ended = chance.random() < 0.6 if is_ended is None else is_ended
    last = last or Filing(incident, ends=incident.start)
    for number in range(1, reports + 1):
        hours = chance.randint(2, 6) if number == 1 else rhythm
        last = _update(chance, last, hours, is_final=is_ended and number == reports)
        storm.filings.append(last)
        if incident.way != FORM and chance.random() < 0.25:
            last = _correction(chance, last, within=48 if last.is_final else rhythm - 1)
            storm.filings.append(last)
    return last


def _update(chance, last, hours, *, is_final):
    deaths = last.held_dead + chance.choice([0, 0, 1, 2])
    is_held = last.incident.way != FORM and chance.random() < 0.3
    newly_missing = chance.randrange(3)
    return replace(
        last,
        number=last.number + 1,
        revision=0,
        begins=last.ends,
        ends=last.ends + hours,
        filed=last.ends + hours,
        is_final=is_final,
        dead=last.dead + (0 if is_held else deaths),
        held_dead=deaths if is_held else 0,
        injured=last.injured + chance.randrange(9),
        missing=last.missing + newly_missing,
        missing_now=chance.randint(0, last.missing_now) + newly_missing,
        destroyed=last.destroyed + chance.randrange(20),
        acres=last.acres + chance.randrange(1, 500),
        personnel=chance.randrange(5, 200),
    )


def _correction(chance, filing, *, within):
    """It releases any death that was held, and mends the count of the injured."""
    return replace(
        filing,
        revision=1,
        filed=filing.filed + chance.randint(1, within),
        dead=filing.dead + filing.held_dead,
        held_dead=0,
        injured=filing.injured // 2,
    )


def _merge(storm, incident, members):
    """A complex starts from its members' last figures, and names them."""
    tolls = ("dead", "injured", "missing", "destroyed", "acres")
    sums = {name: sum(getattr(member, name) for member in members) for name in tolls}
    opening = Filing(incident, ends=incident.start, members=tuple(member.incident for member in members), **sums)
    _run(storm, incident, last=opening)


def _send(storm):
    """Messages come at once, late, twice or never."""
    chance = storm.chance
    earlier = {}
    for filing in storm.filings:
        way = filing.incident.way
        base = earlier.get((filing.incident, filing.number - 1))
        earlier[filing.incident, filing.number] = filing
        if way == PHONE and not filing.revision and not filing.held_dead and chance.random() < 0.6:
            by_phone = replace(filing, injured=filing.injured + 1)  # as it was misheard
            storm.messages.append(Message(by_phone, PHONE, filing.filed + 0.1))
        if way == PHONE or (way == CHANGES and base is None):
            way = WHOLE
        for half in (0, 1) if way == PARTS else (0,):
            for _ in range(chance.choice([0, 1, 1, 1, 1, 1, 2])):
                delay = chance.choice([0, 0, 0, chance.randrange(60)]) + chance.uniform(0.2, 0.9)
                storm.messages.append(
                    Message(filing, way, filing.filed + delay, base if way == CHANGES else None, half)
                )
    storm.messages.sort(key=lambda message: message.arrives)
