"""The commands that only read a report: check and render."""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING, Any

import click

from ..errors import Ics209Error
from ..reports.formats import FORMATS, format_for_file
from .common import Request, Session, command, composed_from, emit, form_options, report_argument, tell, tell_encoding

if TYPE_CHECKING:
    from ..form.findings import Finding


def _as_object(finding: Finding) -> dict[str, object]:
    return {"block": finding.block, "field": finding.field, "level": finding.level, "message": finding.message}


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
    tell_encoding(opened)
    if as_json:
        emit(json.dumps([_as_object(finding) for finding in findings], indent=2))
    else:
        if findings:
            emit("\n".join(f"{finding.level}: {finding.message}" for finding in findings))
        tell(f"{count_findings(findings) or 'No findings'}.")
    has_errors = any(finding.is_error for finding in findings)
    return 1 if has_errors else 0


@command()
@report_argument
@form_options
@click.option("--form", metavar="FILE", help="With --format pdf, fill in your copy of FEMA's fillable PDF.")
@click.option(
    "-o",
    "--output",
    metavar="PATH",
    help="A file, where .json, .eml or .pdf gives the format; with --link, a folder that gets one file a part.",
)
def render(session: Session, report: str, output: str | None, **options: Any) -> None:
    """Write a report, whatever its findings."""
    workspace = session.workspace()
    request = Request(**options)
    names_format = click.get_current_context().get_parameter_source("format") is not click.core.ParameterSource.DEFAULT
    if output and not (names_format or request.link):
        named = format_for_file(output).name
        if named == "markdown":  # text is a sound .md file too, and a script's reader may have to `receive` it
            tell("The format is text. For Markdown, pass --format markdown.")
        else:
            request = request._replace(format=named)
    format = FORMATS[request.format]
    if format.is_binary and output in (None, "-") and sys.stdout.isatty():
        raise Ics209Error(f"A {format.title} is not for the screen. Name a file with -o.")
    opened = workspace.open(report)
    composed = composed_from(workspace, opened, request)
    if output and output != "-":
        from ..desk.sending.exporting import export

        path = workspace.library.user_path(output, writing=True)
        if path.exists() and path.samefile(opened.located.path):
            raise Ics209Error(f"{path} is the draft itself. Choose another name.")
        if request.form and path.exists() and path.samefile(workspace.library.user_path(request.form)):
            raise Ics209Error(f"{path} is the blank form itself. Choose another name.")
        export(composed, path)
    else:
        emit(composed.data)
    if composed.link:
        tell(f"{composed.size()}.")


COMMANDS = (check, render)
