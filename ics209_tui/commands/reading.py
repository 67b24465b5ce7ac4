"""The commands that only read: check, render and list."""

from __future__ import annotations

import json
import sys
from typing import Any

import click

from ..errors import Ics209Error
from .common import Session, command, composed_from, emit, form_options, printable, report_argument, tell

_COLUMNS = ("id", "name", "number", "state", "reports", "size", "percent", "personnel", "cost", "due")
_MARKS = ("exercise", "received", "incomplete", "damage")


@command()
@report_argument
@click.option("--previous", metavar="REPORT", help="Compare with this report. Default: the one before, if it is filed.")
@click.option("--radio", is_flag=True, help="Also check what matters for a report about to go by radio.")
@click.option("--json", "as_json", is_flag=True, help="A list of {block, field, level, message}.")
def check(session: Session, report: str, previous: str | None, radio: bool, as_json: bool) -> int:
    """List a report's errors and warnings."""
    from ..form.findings import count_findings

    workspace = session.workspace()
    opened = workspace.open(report)
    earlier = workspace.open(previous, submitted=True).report if previous else None
    findings = workspace.findings(opened, earlier, by_radio=radio)
    if as_json:
        emit(json.dumps([dict(zip(finding._fields[:4], finding, strict=False)) for finding in findings], indent=2))
    else:
        if findings:
            emit("\n".join(f"{finding.level}: {finding.message}" for finding in findings))
        tell(f"{count_findings(findings) or 'No findings'}.")
    return int(any(finding.is_error for finding in findings))


@command()
@report_argument
@form_options
@click.option("-o", "--output", metavar="PATH", help="A file; with --link, a folder that gets one file a part.")
def render(session: Session, report: str, output: str | None, **options: Any) -> None:
    """Write a report, whatever its findings."""
    workspace = session.workspace()
    if options["format_"] == "pdf" and output in (None, "-") and sys.stdout.isatty():
        raise Ics209Error("A PDF is not for the screen. Name a file with -o.")
    opened = workspace.open(report)
    composed = composed_from(workspace, opened, **options)
    if output and output != "-":
        from ..desk.exporting import export

        path = workspace.library.user_path(output, writing=True)
        if path.exists() and path.samefile(opened.located.path):
            raise Ics209Error(f"{path} is the draft itself. Choose another name.")
        export(composed, path)
    else:
        emit(composed.data)
    if composed.choice.link:
        tell(f"{composed.size()}.")


def _spreadsheet_text(value: object) -> object:
    """A cell that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) + printable(value)


@command("list")
@click.option("--json", "as_json", is_flag=True)
@click.option("--csv", "as_csv", is_flag=True)
def list_incidents(session: Session, as_json: bool, as_csv: bool) -> None:
    """List each incident with its latest figures."""
    if as_json and as_csv:
        raise Ics209Error("Give --json or --csv, not both.")
    from ..desk.receiving import waiting

    workspace = session.workspace()
    for line in waiting(workspace):
        tell(line)
    summaries = [row for row in workspace.library.index.fresh(thorough=True) if row.state != "discarded"]
    rows = [{name: getattr(row, name) for name in (*_COLUMNS, *_MARKS)} for row in summaries]
    if as_json:
        emit(
            json.dumps([row | {"trend": summary.trend} for row, summary in zip(rows, summaries, strict=True)], indent=2)
        )
    elif as_csv:
        import csv
        import io

        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)  # quoted, so that no other separator can split a cell
        writer.writerows([(*_COLUMNS, *_MARKS), *(map(_spreadsheet_text, row.values()) for row in rows)])
        emit(text.getvalue().encode())
    elif not rows:
        tell("There are no incidents yet. `ics209 new` starts one.")
    else:
        table = [[name.capitalize() for name in (*_COLUMNS, "notes")]]
        for row in rows:
            notes = [name if row[name] is True else f"DAMAGED: {row[name]}" for name in _MARKS if row[name]]
            table.append([*(str(row[name]) for name in _COLUMNS), ", ".join(notes)])
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        emit("\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in table))


COMMANDS = (check, render, list_incidents)
