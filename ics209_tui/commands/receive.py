"""The command that receives reports."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error, Refused
from .common import Session, command, emit, tell
from .filing import write_new_draft

if TYPE_CHECKING:
    from ..desk.receiving.reception import Legible, Reception
    from ..desk.workspace import Workspace
    from ..form.report import Report
    from ..links.containers import Arrival

_MOST_SHOWN = 3  # damaged reports, each of which takes a few screens


def _read(name: str) -> list[Arrival]:
    from ..desk.receiving.receiver import MAX_CONTAINER_BYTES, arrivals_in, read_file

    if name == "-":
        return arrivals_in(sys.stdin.buffer.read(MAX_CONTAINER_BYTES + 1), name="The input")
    return arrivals_in(read_file(Path(name)), name=name, file_name=Path(name).name)


def _files_named(name: str) -> list[str]:
    """A folder, such as one of parts, stands for the files directly in it that are not hidden."""
    if name == "-" or not Path(name).is_dir():
        return [name]
    files = [str(path) for path in sorted(Path(name).iterdir()) if path.is_file() and not path.name.startswith(".")]
    if not files:
        raise Ics209Error(f"{name}: That folder has no files in it. Folders inside it are not read.")
    return files


def _write_last(workspace: Workspace, output: str, reports: list[Report]) -> None:
    if len({report.record.id for report in reports}) > 1:
        raise Ics209Error(
            "The text holds reports of several incidents, and -o takes one. Leave -o out to file them all."
        )
    write_new_draft(workspace, output, reports[-1])


def _show(damaged: list[Legible]) -> None:
    """On standard error, since a script takes standard output for paths and lines to send back."""
    for legible in damaged[:_MOST_SHOWN]:
        tell("This report is damaged. It can be read, but any word or figure in it may be wrong:\n")
        tell(legible.as_text())
    if len(damaged) > _MOST_SHOWN:
        tell(f"{len(damaged) - _MOST_SHOWN:,} more can be read, and are not shown.")


def tray_advice(keys: list[str]) -> str:
    if len(keys) == 1:
        return f"It waits in the tray. To read it, take it down or dismiss it: ics209 tray {keys[0]}"
    return f"{len(keys):,} messages wait in the tray. To read them, take them down or dismiss them: ics209 tray"


def tell_reception(receipt: Reception) -> int:
    """Prints all that came of receiving. Gives the exit status for its problems, or 0."""
    from ..desk.clashes.advice import compare_advice

    _show(receipt.damaged)
    messages = receipt.news + [compare_advice(*clash) for clash in receipt.clashes] + receipt.problems
    if receipt.damaged:
        messages.append("To keep what can be read until a good copy comes, receive it again with --unverified.")
    if not receipt.is_empty:
        said = " ".join(receipt.problems)
        messages += [f"Look at {item.origin}. {item.why}" for item in receipt.tray if item.why not in said]
    if receipt.tray:
        messages.append(tray_advice([item.key for item in receipt.tray]))
    if receipt.requests:
        messages.append("Send this back:")
    if messages:
        tell("\n".join(messages))
    if results := [*receipt.requests, *receipt.paths]:
        emit("\n".join(str(result) for result in results))
    return Refused.exit_status if receipt.problems else 0


@command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(allow_dash=True))
@click.option("--base", metavar="REPORT", help="The report that a change message builds on, if it is not filed here.")
@click.option("--unverified", is_flag=True, help="Keep a legible report whose check fails, marked UNVERIFIED.")
@click.option("-o", "--output", metavar="FILE", help="Write the report here as TOML, and do not file it.")
def receive(session: Session, files: tuple[str, ...], base: str | None, unverified: bool, output: str | None) -> int:
    """Verify and file what was sent: text (- is standard input), mail, or a filled FEMA PDF.

    A folder stands for the files in it. Prints each path, and any line to send back.
    """
    from ..desk.receiving.receiver import receive_arrivals

    workspace = session.workspace()
    earlier = workspace.open(base, submitted=True).report if base else None
    names = [name for given in files for name in _files_named(given)]
    arrived = [arrival for name in names for arrival in _read(name)]
    receipt = receive_arrivals(workspace, arrived, base=earlier, filing=not output, keep_unverified=unverified)
    if output and receipt.reports:
        _write_last(workspace, output, receipt.reports)
        if len(receipt.reports) > 1:
            receipt.news.append(f"Only the last is in {output}.")

    if not tell_reception(receipt):
        return 0
    only_pdfs = all(arrival.attachments and not arrival.text and not arrival.sender for arrival in arrived)
    none_was_read = not receipt.reports and not receipt.incidents
    return Ics209Error.exit_status if only_pdfs and none_was_read else Refused.exit_status


COMMANDS = (receive,)
