"""The commands for what could not be filed, and for taking a report down."""

from __future__ import annotations

import json
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error
from .common import Session, command, emit, tell

if TYPE_CHECKING:
    from ..desk.workspace import Workspace
    from ..store.tray import TrayItem


def _list(workspace: Workspace, *, as_json: bool) -> None:
    from ..store.tray import Tray

    tray = Tray(workspace.library.root)
    items = tray.waiting()
    if as_json:
        rows = [
            {
                "key": item.key,
                "came": datetime.fromtimestamp(item.came, UTC).isoformat(timespec="seconds"),
                "sender": item.sender or None,
                "title": item.title or None,
                "why": item.why,
                "path": str(tray.path(item)) if tray.path(item).is_file() else None,
            }
            for item in items
        ]
        emit(json.dumps(rows, indent=2))
        return
    for item in items:
        subject = f': "{item.title}"' if item.is_mail and item.title else ""
        emit(f"{item.key}  {workspace.time_of(item.came)}  {item.origin}{subject}\n  {item.why}")
    advice = "`ics209 tray KEY` reads one, `ics209 take-down --item KEY` enters it, and --dismiss takes it out."
    tell(advice if items else "The tray is empty.")


def _read(workspace: Workspace, item: TrayItem) -> None:
    from ..desk.receiving import tray_items

    tell(item.why)
    if item.outcome:
        by = f" by {item.closed_by}" if item.closed_by else ""
        tell(f"It left the tray on {workspace.time_of(item.closed)}: {item.outcome}{by}.")
    emit("\n".join([*tray_items.heading_of(workspace, item), "", tray_items.words_of(workspace, item)]).rstrip())


@command()
@click.argument("keys", nargs=-1, metavar="[KEY]...")
@click.option("--dismiss", is_flag=True, help="Take these out of the tray.")
@click.option("--undo", is_flag=True, help="Put these back.")
@click.option("--receive", is_flag=True, help="Try again to file these.")
@click.option("--unverified", is_flag=True, help="File the damaged reports in these, marked UNVERIFIED.")
@click.option("--json", "as_json", is_flag=True, help="List the tray as JSON.")
def tray(
    session: Session, keys: tuple[str, ...], dismiss: bool, undo: bool, receive: bool, unverified: bool, as_json: bool
) -> int:
    """List the mails and files about a 209 that filed nothing, or read or dismiss some.

    The start of a KEY will do.
    """
    from ..desk.receiving import tray_items
    from .receive import tell_reception

    dismiss = dismiss and not undo  # as in "the same command again, with --undo"
    actions = dismiss + undo + (receive or unverified)
    if actions + as_json > 1 or (as_json and keys) or (actions and not keys):
        raise Ics209Error("Give one of --dismiss, --undo, --receive and --unverified with a KEY, or --json with none.")
    workspace = session.workspace()
    if not keys:
        _list(workspace, as_json=as_json)
    status = 0
    for item in [tray_items.named(workspace, key) for key in keys]:
        if dismiss:
            tray_items.close(workspace, item)
            tell(f"Dismissed {item.origin}. To undo that: ics209 tray --undo {item.key}")
        elif undo:
            tray_items.bring_back(workspace, item)
            tell(f"It is back in the tray: {item.origin}.")
        elif receive or unverified:
            status |= tell_reception(tray_items.receive_again(workspace, item, keep_unverified=unverified))
        else:
            _read(workspace, item)
    return status


@command("take-down")
@click.argument("incident", required=False)
@click.option("--from", "source", metavar="WORDS", help='What it is taken from: "a phone call from Example County".')
@click.option("--item", metavar="KEY", help="The mail or file in the tray that it is taken from.")
@click.option("--by", metavar="NAME", help="Who takes it down. Default: the preparer in your settings.")
@click.option("--correct", is_flag=True, help="Correct that report, which was taken down here.")
def take_down(
    session: Session, incident: str | None, source: str | None, item: str | None, by: str | None, correct: bool
) -> None:
    """Start a report for a post that has no program: the next of INCIDENT, or the first of a new one.

    Prints the draft's path. Fill it in with `edit`, and file it with `submit`.
    """
    from ..desk.receiving import taking_down, tray_items

    workspace = session.workspace()
    by = by or workspace.typist()
    if not by:
        raise Ics209Error("Say who takes it down, with --by NAME.")
    if correct and not incident:
        raise Ics209Error("--correct needs the incident, or NAME@3.")
    if not (correct or source or item):
        raise Ics209Error('Say what it is taken from: --from "a phone call from ...", or --item KEY for the tray.')
    taking = taking_down.Taking(by, source or "", tray_items.named(workspace, item) if item else None)
    if incident and correct:
        located = taking_down.start_correction(workspace, workspace.open(incident, submitted=True), by)
    elif incident:
        located = taking_down.start_next(workspace, workspace.library.named(incident), taking)
    else:
        located, blank = taking_down.new_incident(workspace, taking)
        assert located.incident
        located.incident.start_draft(blank)
    identifier = located.path.parent.name
    tell(f"Fill it in with `ics209 edit {identifier}`, and submit it there or with `ics209 submit {identifier}`.")
    emit(str(located.path))


COMMANDS = (tray, take_down)
