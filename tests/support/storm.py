"""An invented ice storm, filed a report at a time."""

from pathlib import Path

from ics209_tui.store.draft_file import dump, load
from tests.support.commands import ok
from tests.support.samples import changed, from_toml

STORM = "Ice Storm"
SIGNERS = {
    "routing.prepared_by": "C. Placeholder",
    "routing.prepared_position": "Dispatcher",
    "routing.approved_by": "Dana Example",
    "routing.approved_position": "Incident Commander",
}
_INITIAL = {
    "incident.name": STORM,
    "incident.version": "initial",
    "incident.report_number": "1",
    "incident.commanders": "Dana Example, County EMA",
    "incident.start": "2026-03-29 06:00 EDT",
    "incident.zone": "US/Eastern",
    "incident.definition": "Ice storm",
    "incident.period_from": "2026-03-29 06:00 EDT",
    "incident.period_to": "2026-03-29 18:00 EDT",
    "routing.sent_to": "State EOC",
    "location.description": "The north of the county",
    "summary.events": "Lines are down.",
}


def storm(changes=None):
    """Its Initial, unsigned."""
    return changed(from_toml(""), _INITIAL | SIGNERS | (changes or {}))


def edit(path, changes):
    path = Path(str(path).strip())
    path.write_bytes(dump(changed(load(path).report, changes)))
    return path


def write(changes=None):
    Path("storm.toml").write_bytes(dump(storm(changes)))
    return Path("storm.toml")


def file_first(changes=None, *flags):
    return ok("submit", write(changes), "--accept-warnings", *flags)


def start_next(changes=None):
    """It is prepared on time, whatever the clock says."""
    path = edit(ok("next", STORM).out, SIGNERS | {"summary.events": "Crews are out."})
    return edit(path, {"routing.prepared_at": load(path).report["incident.period_to"]} | (changes or {}))


def file_next(changes=None, *flags):
    start_next(changes)
    return ok("submit", STORM, "--accept-warnings", *flags)


def revise(sequence, changes, *flags):
    edit(ok("revise", f"{STORM}@{sequence}").out, changes)
    return ok("submit", STORM, "--accept-warnings", *flags)


def counts(row, **cells):
    return {f"public.{row}.{column}": str(count) for column, count in cells.items()}
