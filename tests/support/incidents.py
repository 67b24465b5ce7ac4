"""Filing invented incidents straight into a data folder, for the roll-up and the board."""

from datetime import timedelta

from ics209_tui.form.identity import digest
from ics209_tui.form.keys import AGENCIES, KINDS, additional_key, cell_key
from ics209_tui.form.report import Report
from ics209_tui.values.times import moment_reading
from tests.support.commands import ok
from tests.support.samples import NOW, changed

AT = "2026-04-03 06:05 EDT"  # the tests' NOW


def hours_from_now(hours):
    return moment_reading(NOW + timedelta(hours=hours, minutes=-5)).stored


def report(name, fields=None, *, ends=0, length=12, people=None, resources=None):
    """An Update whose period ends that many hours from 0600 EDT on the tests' day."""
    made = Report(
        {
            "incident.name": name,
            "incident.version": "update",
            "incident.zone": "US/Eastern",
            "incident.period_from": hours_from_now(ends - length),
            "incident.period_to": hours_from_now(ends),
        }
    )
    if people is not None or resources:
        agency = made.add_row(AGENCIES, "All agencies")
        made[additional_key(agency)] = str(people or 0)
        for kind, cell in (resources or {}).items():
            made[cell_key(agency, made.add_row(KINDS, kind))] = cell
    return changed(made, fields or {})


def file(workspace, *reports, **record):
    """As one incident's next reports, submitted here unless `record` says otherwise."""
    incident = workspace.library.incident(digest(reports[0]["incident.name"], 8))
    incident.create()
    for one in reports:
        one = one.copy()
        one.record.id = incident.id
        one.record.sequence = max((filed.sequence for filed in incident.filed()), default=0) + 1
        one.record.submitted = True
        for name, value in record.items():
            setattr(one.record, name, value)
        incident.file(one)
    return incident


def start_draft(workspace, draft):
    incident = workspace.library.incident(digest(draft["incident.name"], 8))
    draft.record.id = incident.id
    draft.record.sequence = len(incident.filed()) + 1
    incident.start_draft(draft)
    return incident


def rollup(*options, format="text", at=AT):
    return ok("rollup", "--format", format, "--at", at, *options)


def rolled_up(*options, at=AT):
    """The JSON, with its incidents by name too."""
    whole = rollup(*options, format="json", at=at).json
    return whole | {"by_name": {incident["name"]: incident for incident in whole["incidents"]}}
