"""The commands for an incident that several posts report on: history, compare, choose, set-aside and join."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error
from .common import Session, command, emit, report_argument, tell

if TYPE_CHECKING:
    from ..desk.clashes.history import HistoryItem
    from ..desk.clashes.parting import Parted
    from ..desk.sending.status import Progress
    from ..desk.workspace import Workspace
    from ..form.report import Report
    from ..store.incidents.incident import Incident
    from ..store.incidents.names import Filed

_HEADINGS = ["Report", "Rev.", "State", "Period to", "Size", "Personnel", "From"]


def _reference(incident: Incident, entry: HistoryItem) -> str:
    return f"{incident.id}@{entry.reference}" if entry.reference else ""


def _as_json(incident: Incident, entry: HistoryItem, progress: Progress | None) -> dict[str, object]:
    facts = entry.facts
    return {
        "reference": _reference(incident, entry) or None,
        "sequence": entry.filed.sequence if entry.filed else None,
        "revision": facts.revision,
        "state": entry.state,
        "counts": entry.counts,
        "clash": entry.is_in_clash,
        "received": bool(entry.filed and entry.filed.received),
        "unverified": facts.unverified,
        "from_pdf": facts.from_pdf,
        "taken_down": facts.taken_down,
        "sender": facts.sender or None,
        "period_to": facts.ends or None,
        "damage": facts.damage,
        "path": str(entry.path),
        "delivery": progress.state if progress else None,
        "recipients": {one.address: one.state for one in progress.deliveries} if progress else {},
    }


def _table(incident: Incident, entries: list[HistoryItem]) -> str:
    rows = [_HEADINGS]
    for entry in entries:
        facts = entry.facts
        name = _reference(incident, entry) or entry.path.name
        rows.append(
            [name, str(facts.revision or ""), entry.state, facts.ends, facts.size, facts.personnel, entry.source]
        )
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
    return "\n".join(line.rstrip() for line in lines)


@command()
@report_argument
@click.option("--json", "as_json", is_flag=True)
def history(session: Session, report: str, as_json: bool) -> None:
    """List every copy of an incident's reports: how it stands, whom it came from, and who has it."""
    from ..desk.clashes.history import entries_of
    from ..desk.sending.status import progress_of

    workspace = session.workspace()
    incident, sequence = workspace.library.incident_and_sequence(report)
    entries = entries_of(incident)
    if sequence is not None:
        entries = [entry for entry in entries if entry.filed and entry.filed.sequence == sequence]
    ours = [entry.filed for entry in entries if entry.filed and not entry.filed.received]
    progress: dict[Filed | None, Progress] = {filed: progress_of(workspace, incident, filed) for filed in ours}
    if as_json:
        emit(json.dumps([_as_json(incident, entry, progress.get(entry.filed)) for entry in entries], indent=2))
        return
    emit(_table(incident, entries))
    if lines := [
        line for one in progress.values() if one.deliveries or one.damage for line in one.lines(workspace.now())
    ]:
        emit("\n" + "\n".join(lines))
    for entry in entries:
        if entry.facts.damage:
            tell(f"DAMAGED: {entry.facts.damage}")
    if incident.parts:
        tell(f"Joined to it: {', '.join(incident.parts)}.")


# Comparing


def _differences(first: tuple[str, Report], second: tuple[str, Report]) -> str:
    """Each report comes with what to call it."""
    from ..figures.change_lines import changes_as_text
    from ..figures.changes import changes

    names = []
    for name, report in (first, second):
        names.append(f"{name} (UNVERIFIED)" if report.record.unverified else name)
    lines = [f"{names[0]} -> {names[1]}"]
    found = changes(first[1], second[1])
    lines.append(changes_as_text(found) or "They say the same, apart from any times, numbering and signatures.")
    return "\n".join(lines)


def _show_clashes(incident: Incident, sequence: int | None) -> bool:
    """False if there is none."""
    from ..desk.clashes.history import entries_of

    entries = [entry for entry in entries_of(incident) if entry.is_in_clash]
    shown = False
    for first in (entry for entry in entries if entry.counts):
        assert first.filed
        if sequence not in (None, first.filed.sequence):
            continue
        shown = True
        sides = [entry for entry in entries if entry.standing is first.standing]
        emit(_table(incident, sides) + "\n")
        for rival in sides[1:]:
            assert rival.filed
            stands = (_reference(incident, first), incident.load(first.filed))
            emit(_differences(stands, (_reference(incident, rival), incident.load(rival.filed))) + "\n")
        tell(f"To choose one, name it: ics209 choose {_reference(incident, first)}")
    return shown


def _clash_named(workspace: Workspace, report: str) -> bool:
    try:
        incident, sequence = workspace.library.incident_and_sequence(report)
    except Ics209Error:  # a file outside the data folder; opening anything else will say what is wrong
        return False
    return not report.lower().endswith("@draft") and _show_clashes(incident, sequence)


@command()
@report_argument
@click.argument("other", required=False)
def compare(session: Session, report: str, other: str | None) -> None:
    """Show how reports differ.

    Given two, compare them. Given one, compare the reports that clash under its number or, if none do, compare it
    with the report before.
    """
    from ..desk.comparing import compared_with

    workspace = session.workspace()
    if other:
        emit(_differences((report, workspace.open(report).report), (other, workspace.open(other).report)))
        return
    if _clash_named(workspace, report):
        return
    opened = workspace.open(report)
    earlier = compared_with(opened.report, workspace.home_if_clear(opened.report, opened.located))
    if earlier is None:
        raise Ics209Error("It has no clash and no earlier report. Name another to compare it with.")
    emit(_differences((f"Report {earlier.short_name}", earlier), (report, opened.report)))


# Deciding


def _one_report(workspace: Workspace, report: str) -> tuple[Incident, int]:
    incident, sequence = workspace.library.incident_and_sequence(report)
    if sequence is None:
        raise Ics209Error(f"Name one report, as NAME@2 or NAME@2.1. `ics209 history {incident.id}` lists them.")
    return incident, sequence


def _one_copy(workspace: Workspace, report: str) -> tuple[Incident, Filed]:
    incident, _ = _one_report(workspace, report)
    filed = incident.filed_at(workspace.library.locate(report).path)
    assert filed
    return incident, filed


@command()
@report_argument
@click.option("--undo", is_flag=True, help="Take back the choice for that report.")
def choose(session: Session, report: str, undo: bool) -> None:
    """Settle a clash: that report stands. Name it as `compare` does, such as NAME@2.1."""
    from ..desk.clashes import deciding

    workspace = session.workspace()
    if undo:
        tell(deciding.undo_choice(workspace.library, *_one_report(workspace, report)))
    else:
        tell(deciding.choose(workspace.library, *_one_copy(workspace, report)))


def _set_aside_copy(workspace: Workspace, report: str) -> tuple[Incident, Filed]:
    """NAME@2 is enough where only one copy of that report is set aside."""
    incident, sequence = _one_report(workspace, report)
    copies = [filed for filed in incident.listing().set_aside if filed.sequence == sequence]
    if not copies:
        raise Ics209Error(f"No copy of report {sequence} is set aside.")
    if len(copies) == 1:
        return incident, copies[0]
    if report.rpartition("@")[2].isdigit():
        raise Ics209Error(f"Several are set aside. Name one as `ics209 history {incident.id}@{sequence}` does.")
    return _one_copy(workspace, report)


@command("set-aside")
@report_argument
@click.option("--undo", is_flag=True, help="Bring it back.")
def set_aside(session: Session, report: str, undo: bool) -> None:
    """Keep a received report, but let it count for nothing."""
    from ..desk.clashes import deciding
    from ..desk.clashes.advice import reference

    workspace = session.workspace()
    if undo:
        tell(deciding.bring_back(workspace.library, *_set_aside_copy(workspace, report)))
        return
    incident, filed = _one_copy(workspace, report)
    name = reference(incident, filed)
    tell(deciding.set_aside(workspace.library, incident, filed))
    tell(f"To undo that: ics209 set-aside --undo {name}")


def _part(workspace: Workspace, named: str) -> Parted:
    """Undoes the join of an incident, or of one report."""
    from ..desk.clashes import parting

    library = workspace.library
    incident, sequence = library.incident_and_sequence(named)
    if sequence is not None:
        return parting.take_out(library, *_one_copy(workspace, named))
    part = named.strip().upper()
    return parting.separate(library, incident, part if part in incident.parts else "")


@command()
@click.argument("incident")
@click.argument("into", required=False)
@click.option(
    "--undo", is_flag=True, help="Part that incident or report again or, given the whole, the last that was joined."
)
def join(session: Session, incident: str, into: str | None, undo: bool) -> None:
    """Make one incident of two. Later reports go out under the id of INTO."""
    from ..desk.clashes import deciding

    library = session.workspace().library
    if undo and into:
        raise Ics209Error("With --undo, name one incident.")
    if not undo and not into:
        raise Ics209Error("Name two incidents: ics209 join INCIDENT INTO.")
    if into is None:
        tell(_part(session.workspace(), incident).news)
        return
    first = library.named(incident)
    tell(deciding.join(library, first, library.named(into)))
    tell(f"To undo that: ics209 join --undo {library.incident(first.id).parts[-1]}")


COMMANDS = (history, compare, choose, set_aside, join)
