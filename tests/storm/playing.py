"""Playing an invented storm through the program: the counties' reports, their messages, and the EOC's desk."""

from datetime import UTC, datetime, timedelta
from functools import cache

from ics209_tui.desk import marking
from ics209_tui.desk.receiving.filing import Filer, stamp
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.rolling_up import Request, roll_up
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.desk.workspace import Workspace
from ics209_tui.form.holding import with_deaths_held
from ics209_tui.form.identity import digest
from ics209_tui.form.keys import AGENCIES, additional_key
from ics209_tui.form.report import Report
from ics209_tui.rollup.snapshot import Snapshot
from tests.storm.story import FORM, PARTS, PHONE

FIRST_MORNING = datetime(2026, 4, 6, 6, tzinfo=UTC)


def moment(hour):
    return FIRST_MORNING + timedelta(hours=hour)


def _typed(hour):
    return f"{moment(hour):%Y-%m-%d %H:%M} UTC"


def id_of(incident):
    return digest(f"storm {incident.key}", 8)


@cache
def report_of(filing):
    """As its county submits it."""
    incident = filing.incident
    report = Report(
        {
            "incident.name": incident.name,
            "incident.version": "final" if filing.is_final else "update" if filing.number > 1 else "initial",
            "incident.report_number": str(filing.number),
            "incident.zone": "UTC",
            "incident.start": _typed(incident.start),
            "incident.period_from": _typed(filing.begins),
            "incident.period_to": _typed(filing.ends),
            "incident.size": f"{filing.acres} acres",
            "location.state": "IN",
            "location.county": incident.county,
            "public.fatalities.to_date": str(filing.dead),
            "public.injured.to_date": str(filing.injured),
            "public.missing.to_date": str(filing.missing),
            "public.missing.now": str(filing.missing_now),
            "structures.residences.destroyed": str(filing.destroyed),
            "outlook.remarks": " ".join(f"It includes the {member.name}." for member in filing.members),
            "sensitive": "31" if incident.is_sensitive else "",
        }
    )
    report[additional_key(report.add_row(AGENCIES, "County"))] = str(filing.personnel)
    if filing.held_dead:
        cleared = report.copy()
        report["public.fatalities.period"] = str(filing.held_dead)
        report["public.fatalities.to_date"] = str(filing.dead + filing.held_dead)
        report = with_deaths_held(report, cleared)
    report.record.id = id_of(incident)
    report.record.sequence = filing.number
    report.record.revision = filing.revision
    report.record.submitted = True
    return report


def text_of(message):
    """What arrives of a message that the program wrote."""
    report = report_of(message.filing)
    if message.way != PARTS:
        return compose(report, Choice("brief"), message.base and report_of(message.base)).data.decode()
    parts = compose(report, Choice("brief", link="meshtastic", withhold=False), None).parts
    return b"\n".join(parts[1:] if message.half else parts[:1]).decode()


class Eoc:
    """A duty officer at a data folder, whose clock is the storm's."""

    def __init__(self, folder):
        self.hour = 0
        self.workspace = Workspace(folder, clock=lambda: moment(self.hour))
        self._issued = None

    def take(self, message):
        self.hour = message.arrives
        if message.way not in (FORM, PHONE):
            receive(self.workspace, [text_of(message)])
            return
        report = report_of(message.filing).copy()
        known = self.find(message.filing.incident) if message.way == PHONE else None
        report.record.id = known.id if known else ""
        report.record.sequence = None
        report.record.received = stamp(moment(self.hour))
        report.record.from_pdf = message.way == FORM
        report.record.taken_by = "Duty officer" if message.way == PHONE else ""
        filer = Filer(self.workspace)
        filer.file(report)
        filer.finish()

    def find(self, incident):
        """The one on the board with that name and county, if any."""
        library = self.workspace.library
        wanted = (incident.name, f"{incident.county} County")
        rows = [row for row in library.index.fresh() if (row.name, row.shown.county) == wanted]
        assert len(rows) <= 1, f"{incident.name} is on the board twice"
        return library.incident(rows[0].id) if rows else None

    def close(self, incident):
        marking.close(self.workspace, self.find(incident))

    def make_part_of(self, member, whole):
        marking.make_part_of(self.workspace.library, self.find(member), self.find(whole))

    def roll_up(self, **request):
        return roll_up(self.workspace, Request(**request))

    def issue(self):
        """The morning's roll-up, compared with the last that was issued."""
        rollup = self.roll_up(since="issued", issued=self._issued, include_sensitive=True)
        self._issued = Snapshot.from_table(rollup.snapshot.as_table())
        return rollup
