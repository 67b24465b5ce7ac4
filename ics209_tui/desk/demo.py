"""An invented incident to try the program on."""

from __future__ import annotations

from datetime import timedelta
from pathlib import Path

from ..store.draft_file import load
from ..values.times import moment_reading
from .submitting import Consent, submit
from .workspace import Opened, Workspace


def file_demo(workspace: Workspace) -> Opened:
    """Submits its first report, for the twelve hours up to the last whole hour."""
    located, blank = workspace.new_incident()
    report = load(Path(__file__).with_name("demo.toml")).report
    report.record.id = blank.record.id
    end = workspace.now().astimezone(report.context.zone).replace(minute=0)
    for key in ("incident.start", "incident.period_from"):
        report[key] = moment_reading(end - timedelta(hours=12)).stored
    for key in ("incident.period_to", "routing.prepared_at", "routing.submitted_at"):
        report[key] = moment_reading(end).stored
    report["outlook.completion_date"] = f"{end + timedelta(days=9):%Y-%m-%d}"
    assert located.incident
    located.incident.start_draft(report)
    return submit(workspace, Opened(located, load(located.path)), Consent(warnings=True, signature="/s/ A. Example"))
