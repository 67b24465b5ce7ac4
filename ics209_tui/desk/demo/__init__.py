"""An emergency operations center's busy day, all invented, to try the program on.

Each TOML file here is an incident. Its top is the first report, without its times. Each `[[demo.next]]` gives what
the following report changes, and the rest of `[demo]` says when the reports were made and where.
"""

from __future__ import annotations

import tempfile
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from ...form.identity import new_incident_id
from ...form.keys import STATUS_COLUMNS
from ...form.report import Report
from ...form.tables import Tables, from_tables
from ...form.topics import STATUS_TOPICS
from ...values.times import moment_reading
from ..workspace import Workspace

GREETING = "All this is invented, and nothing is kept. ^N starts the late report."
_INCIDENTS = ("search", "derailment", "tornado", "flood", "fire")
_THIS_PERIOD = next(iter(STATUS_COLUMNS))


@contextmanager
def demo_workspace(*, kiosk: bool) -> Iterator[Workspace]:
    """The day's incidents, in a data folder that is thrown away afterwards."""
    with tempfile.TemporaryDirectory(prefix="ics209-demo-", ignore_cleanup_errors=True) as folder:
        workspace = Workspace(Path(folder), kiosk=kiosk)
        workspace.is_demo = True
        file_demo(workspace)
        yield workspace


def file_demo(workspace: Workspace) -> None:
    now = workspace.now().replace(minute=0, second=0, microsecond=0)
    for name in _INCIDENTS:
        tables = tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))
        _file_incident(workspace, tables, now)


def _file_incident(workspace: Workspace, tables: Tables, now: datetime) -> None:
    plan = tables.pop("demo")
    incident = workspace.library.incident(new_incident_id())
    incident.create()
    # The times at which its periods start and end.
    bounds = [now + timedelta(hours=hours) for hours in plan["hours"]]
    for sequence, content in enumerate(_each_report(tables, plan.get("next", [])), start=1):
        report = from_tables(content)
        report.record.id = incident.id
        report.record.sequence = sequence
        _number_and_date(report, bounds, completion=now + timedelta(days=plan["days_to_completion"]))
        if plan.get("received"):
            report.record.received = report["routing.submitted_at"]
        report.record.submitted = True
        incident.file(report.tidied())
    if "draft" in plan:
        draft = workspace.following(report)
        for key, text in plan["draft"].items():
            draft[key] = text
        incident.start_draft(draft)


def _each_report(first: Tables, changes: list[Tables]) -> Iterator[Tables]:
    content = first
    yield content
    for change in changes:
        content = _overlaid(_without_this_period(content), change)
        yield content


def _without_this_period(content: Tables) -> Tables:
    zeroed = {table: {row: {_THIS_PERIOD: 0} for row in content.get(table, {})} for table in STATUS_TOPICS}
    return _overlaid(content, zeroed)


def _overlaid(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    merged = dict(old)
    for name, value in new.items():
        is_table = isinstance(value, dict) and isinstance(old.get(name), dict)
        merged[name] = _overlaid(old[name], value) if is_table else value
    return merged


def _number_and_date(report: Report, bounds: list[datetime], *, completion: datetime) -> None:
    zone = report.value("incident.zone")
    start = bounds[report.sequence - 1]
    end = bounds[report.sequence]
    written = end if report.edition.periods_adjoin else start
    times = {
        "incident.start": bounds[0],
        "incident.period_from": start,
        "incident.period_to": end,
        "routing.prepared_at": written,
        "routing.submitted_at": written,
    }
    for key, moment in times.items():
        report[key] = moment_reading(moment.astimezone(zone)).stored
    report["incident.report_number"] = str(report.sequence)
    report["outlook.completion_date"] = f"{completion.astimezone(zone):%Y-%m-%d}"
