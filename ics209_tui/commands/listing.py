"""The command that lists the incidents."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from ..errors import Ics209Error
from .common import Session, command, emit, printable, tell

if TYPE_CHECKING:
    from ..store.index import Summary

_COLUMNS = ("id", "name", "number", "state", "reports", "size", "percent", "personnel", "cost", "due")
_MARKS = ("exercise", "received", "incomplete", "damage")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


@command("list")
@click.option("--json", "as_json", is_flag=True)
@click.option("--csv", "as_csv", is_flag=True)
def list_incidents(session: Session, as_json: bool, as_csv: bool) -> None:
    """List each incident with its latest figures."""
    from ..desk.receiving import waiting

    if as_json and as_csv:
        raise Ics209Error("Give --json or --csv, not both.")
    workspace = session.workspace()
    for line in waiting(workspace):
        tell(line)
    incidents = [row for row in workspace.library.index.fresh(thorough=True) if row.state != "discarded"]
    if as_json:
        emit(_as_json(incidents))
    elif as_csv:
        emit(_as_csv(incidents))
    elif incidents:
        emit(_as_table(incidents))
    else:
        tell("There are no incidents yet. `ics209 new` starts one.")


def _values(incident: Summary) -> dict[str, Any]:
    return {name: getattr(incident, name) for name in (*_COLUMNS, *_MARKS)}


def _as_json(incidents: list[Summary]) -> str:
    rows = [_values(incident) | {"trend": incident.trend} for incident in incidents]
    return json.dumps(rows, indent=2)


def _as_csv(incidents: list[Summary]) -> bytes:
    import csv
    import io

    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that no other separator can split a cell
    writer.writerow([*_COLUMNS, *_MARKS])
    for incident in incidents:
        writer.writerow(_spreadsheet_cell(value) for value in _values(incident).values())
    return text.getvalue().encode()


def _spreadsheet_cell(value: object) -> object:
    """A cell that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + printable(value)
    return printable(value)


def _as_table(incidents: list[Summary]) -> str:
    rows = [[name.capitalize() for name in (*_COLUMNS, "notes")]]
    for incident in incidents:
        cells = [str(getattr(incident, name)) for name in _COLUMNS]
        rows.append([*cells, _notes(incident)])
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        padded = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def _notes(incident: Summary) -> str:
    notes = [mark for mark in _MARKS if getattr(incident, mark) is True]
    if incident.damage:
        notes.append(f"DAMAGED: {incident.damage}")
    return ", ".join(notes)


COMMANDS = (list_incidents,)
