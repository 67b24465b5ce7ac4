"""The command that receives reports."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error
from .common import Session, command, emit, tell
from .filing import write_new_draft

if TYPE_CHECKING:
    from ..desk.workspace import Workspace
    from ..form.report import Report


def _read(name: str) -> bytes:
    from ..store.files import MAX_BYTES, read_bytes, within_limit

    if name == "-":
        return within_limit(sys.stdin.buffer.read(MAX_BYTES + 1), "The input")
    return read_bytes(Path(name))


def _write_last(workspace: Workspace, output: str, reports: list[Report]) -> None:
    if len({report.record.id for report in reports}) > 1:
        raise Ics209Error(
            "The text holds reports of several incidents, and -o takes one. Leave -o out to file them all."
        )
    write_new_draft(workspace, output, reports[-1])


@command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(allow_dash=True))
@click.option("--base", metavar="REPORT", help="The report that a change message builds on, if it is not filed here.")
@click.option("-o", "--output", metavar="FILE", help="Write the report here as TOML, and do not file it.")
def receive(session: Session, files: tuple[str, ...], base: str | None, output: str | None) -> int:
    """Verify transmitted text (- is standard input) and file it. Prints each path, and any line to send back."""
    from ..desk import receiving
    from ..links.containers import unpack

    workspace = session.workspace()
    earlier = workspace.open(base, submitted=True).report if base else None
    texts = [unpack(_read(name)) for name in files]
    receipt = receiving.receive(workspace, texts, earlier, filing=not output)
    if output and receipt.reports:
        _write_last(workspace, output, receipt.reports)
        if len(receipt.reports) > 1:
            receipt.news.append(f"Only the last is in {output}.")

    for message in (*receipt.news, *receipt.problems):
        tell(message)
    if receipt.requests:
        tell("Send this back:")
    for result in (*receipt.requests, *receipt.paths):
        emit(str(result))
    return 1 if receipt.problems else 0


COMMANDS = (receive,)
