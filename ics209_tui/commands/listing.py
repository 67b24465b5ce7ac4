"""`ics209 list`: a row for each incident."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from ..errors import Ics209Error
from .common import Session, command, emit, tell

if TYPE_CHECKING:
    from datetime import datetime

    from ..desk.sending.status import Progress
    from ..store.incidents.index import IncidentRow

# Scripts may go by a column's place, so new ones go at the end.
_COLUMNS = ("id", "name", "number", "state", "reports", "size", "percent", "personnel", "cost", "due")
_MARKS = ("exercise", "received", "incomplete")
_OF_THE_REPORT = ("size", "percent", "personnel", "cost", "incomplete")
_ADDED = (
    "overdue",
    "minutes_late",
    "latitude",
    "longitude",
    "clash",
    "unverified",
    "delivery",
    "held",
    "ready",
    "label",
    "county",
    "closed",
    "part_of",
    "taken_down",
)


@command("list")
@click.option("--json", "as_json", is_flag=True)
@click.option("--csv", "as_csv", is_flag=True)
def list_incidents(session: Session, as_json: bool, as_csv: bool) -> None:
    """List each incident with its latest figures."""
    if as_json and as_csv:
        raise Ics209Error("Give --json or --csv, not both.")
    from ..desk.receiving.awaited import waiting
    from ..desk.sending.status import Tracker
    from ..rollup.formats.spreadsheet import csv_bytes

    workspace = session.workspace()
    for line in waiting(workspace):
        tell(line)
    summaries = [summary for summary in workspace.library.index.fresh(thorough=True) if summary.state != "discarded"]
    now = workspace.now()
    tracker = Tracker(workspace)
    rows = [_row(summary, tracker.of(summary), now) for summary in summaries]
    if as_json:
        emit(json.dumps(rows, indent=2))
    elif as_csv:
        names = (*_COLUMNS, *_MARKS, "damage", *_ADDED)
        emit(csv_bytes([names, *([row[name] for name in names] for row in rows)]))
    elif rows:
        emit(_as_table(rows))
    else:
        tell("There are no incidents yet. `ics209 new` starts one.")


def _row(summary: IncidentRow, delivery: Progress | None, now: datetime) -> dict[str, Any]:
    from ..rollup.lateness import seconds_late

    names = (*_COLUMNS, *_MARKS, "damage", "trend")
    row = {name: getattr(summary.shown if name in _OF_THE_REPORT else summary, name) for name in names}
    late = seconds_late(summary, now)
    figures = summary.shown.figures
    latitude, longitude = figures.position if figures and figures.position else (None, None)
    return row | {
        "overdue": late > 0,
        "minutes_late": int(late // 60) if late else None,
        "latitude": latitude,
        "longitude": longitude,
        "clash": bool(summary.unsettled),
        "unverified": bool(summary.unverified),
        "delivery": delivery.state.value if delivery else None,
        "held": summary.holds,
        "ready": bool(summary.approval),
        "label": summary.label,
        "county": summary.shown.county,
        "closed": summary.is_closed,
        "part_of": summary.marks.part_of or None,
        "taken_down": bool(summary.shown.taken_down),
    }


def _notes(row: dict[str, Any]) -> str:
    notes = [name.replace("_", " ") for name in (*_MARKS, "ready", "taken_down") if row[name]]
    notes += [name.upper() for name in ("clash", "unverified", "held") if row[name]]
    if row["damage"]:
        notes.append(f"DAMAGED: {row['damage']}")
    return ", ".join(notes)


def _as_table(rows: list[dict[str, Any]]) -> str:
    from ..figures.wording import spell_span

    table = [[name.capitalize() for name in (*_COLUMNS, "notes", "late", "position", "delivery")]]
    for row in rows:
        late = f"{spell_span(row['minutes_late'] * 60)} late" if row["overdue"] else ""
        position = "" if row["latitude"] is None else f"{row['latitude']}, {row['longitude']}"
        shown = row | {"name": row["label"]}
        table.append([*(str(shown[name]) for name in _COLUMNS), _notes(row), late, position, row["delivery"] or ""])
    widths = [max(len(cell) for cell in column) for column in zip(*table, strict=True)]
    lines = []
    for cells in table:
        padded = [cell.ljust(width) for cell, width in zip(cells, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


COMMANDS = (list_incidents,)
