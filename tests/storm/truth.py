"""The truth table of a storm: what the totals are, given what has arrived. It imports nothing of the program."""

from tests.storm.story import CHANGES, PARTS, PHONE

PEOPLE = {"fatalities": "dead", "injured": "injured", "missing": "missing", "missing_now": "missing_now"}
OTHERS = {"structures_destroyed": "destroyed", "acres": "acres", "personnel": "personnel"}
STANDING = ("missing_now", "personnel")


def _order(filing):
    return filing.number, filing.revision


class Truth:
    def __init__(self):
        self.arrived = []
        self.closed = {}  # by incident: the number of its last report, and the hour
        self.part_of = {}

    def legible(self):
        """The posts' own filings that can be read whole."""
        whole = set()
        for message in sorted(self.arrived, key=lambda message: _order(message.filing)):
            halves = {other.half for other in self.arrived if other.filing == message.filing and other.way == PARTS}
            lacks_something = {CHANGES: message.base not in whole, PARTS: halves != {0, 1}, PHONE: True}
            if not lacks_something.get(message.way):
                whole.add(message.filing)
        return whole

    def reports(self):
        """For each incident, the filing that stands for each of its reports, in their order."""
        phoned = [message.filing for message in self.arrived if message.way == PHONE]
        standing = {}
        for filing in phoned + sorted(self.legible(), key=_order):
            standing.setdefault(filing.incident, {})[filing.number] = filing
        return {incident: sorted(filings.values(), key=_order) for incident, filings in standing.items()}

    def latest(self):
        return {incident: filings[-1] for incident, filings in self.reports().items()}

    def ended_at(self, filing):
        """None while its incident is open."""
        if filing.is_final:
            return filing.ends
        number, hour = self.closed.get(filing.incident, (0, None))
        return hour if filing.number <= number else None

    def counted(self, hour):
        """The filings in the totals: those of the incidents since the last 72 hours with none open, but members."""
        reports = self.reports()
        ends = {}
        busy = set()
        for incident, filings in reports.items():
            ended = self.ended_at(reports[self.part_of.get(incident, incident)][-1])
            ends[incident] = hour if ended is None else ended
            busy.update(range(max(incident.start, filings[0].ends - 72), ends[incident]))
        cleared = hour
        while busy.intersection(range(cleared - 72, cleared)):
            cleared -= 1
        return [reports[one][-1] for one, end in ends.items() if end > cleared and one not in self.part_of]

    def totals(self, hour, *, with_sensitive):
        """For each total, its number and whether it lacks a term."""
        totals = {}
        for name, attribute in (PEOPLE | OTHERS).items():
            filings = [one for one in self.counted(hour) if name not in STANDING or self.ended_at(one) is None]
            shown = [one for one in filings if with_sensitive or name in OTHERS or not one.incident.is_sensitive]
            is_pending = name == "fatalities" and any(one.held_dead for one in shown)
            is_withheld = len(shown) < len(filings) and (name != "missing_now" or bool(shown))
            totals[name] = (sum(getattr(one, attribute) for one in shown), is_pending or is_withheld)
        return totals

    def late(self, hour):
        """The open incidents whose last gap between reports, or else a day, has passed again."""
        late = set()
        for incident, filings in self.reports().items():
            gap = filings[-1].ends - filings[-2].ends if len(filings) > 1 else 24
            if self.ended_at(filings[-1]) is None and incident not in self.part_of and filings[-1].ends + gap < hour:
                late.add(incident)
        return late

    def stuck(self):
        """The messages that have come, cannot be read, and would count if they could."""
        latest = self.latest()
        legible = self.legible()
        stuck = []
        for message in self.arrived:
            last = latest.get(message.filing.incident)
            if message.way != PHONE and (last is None or _order(last) < _order(message.filing)):
                assert message.filing not in legible
                stuck.append(message)
        return stuck

    def counted_twice(self, hour):
        """The members that count by themselves, though a complex that counts includes them."""
        counted = self.counted(hour)
        return {member for one in counted for member in one.members} & {one.incident for one in counted}
