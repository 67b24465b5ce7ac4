"""The commands for the EOC's own marks on an incident: close, part-of, sensitive and remark."""

from __future__ import annotations

import click

from ..errors import Ics209Error
from .common import Session, command, emit, tell


@command()
@click.argument("incident")
@click.option("--undo", is_flag=True, help="Open it again.")
def close(session: Session, incident: str, undo: bool) -> None:
    """End an incident that sends no Final. Its toll stays in the totals, and a later report opens it again."""
    from ..desk import marking

    workspace = session.workspace()
    named = workspace.library.named(incident)
    tell(marking.reopen(workspace.library, named) if undo else marking.close(workspace, named))


@command("part-of")
@click.argument("member")
@click.argument("whole", metavar="COMPLEX", required=False)
@click.option(
    "--from-report",
    type=click.IntRange(1, 999_999_999),
    metavar="N",
    help="The complex's first report that includes the member.",
)
@click.option("--undo", is_flag=True, help="Let the member count by itself again.")
def part_of(session: Session, member: str, whole: str | None, from_report: int | None, undo: bool) -> None:
    """Say that a complex's figures include an incident's, so that the totals count it once."""
    from ..desk import marking

    library = session.workspace().library
    named = library.named(member)
    if undo:
        tell(marking.leave_complex(library, named, library.named(whole) if whole else None))
    elif whole is None:
        raise Ics209Error("Name two incidents: ics209 part-of MEMBER COMPLEX.")
    else:
        tell(marking.make_part_of(library, named, library.named(whole), from_report=from_report))
        if from_report is None:
            tell("If another of its reports is the first to include it, run this again with --from-report N.")


@command()
@click.argument("incident")
@click.argument("blocks", nargs=-1)
@click.option("--undo", is_flag=True, help="Lift the mark from those blocks, or from all.")
def sensitive(session: Session, incident: str, blocks: tuple[str, ...], undo: bool) -> None:
    """Mark blocks of an incident's received reports as sensitive, or list those that are marked here."""
    from ..desk import marking
    from ..form.number_lists import spell_numbers

    library = session.workspace().library
    named, _ = library.incident_and_sequence(incident)
    if blocks or undo:
        tell(marking.mark_sensitive(library, named, " ".join(blocks), undo=undo))
    elif marked := marking.marked_blocks(named):
        emit(spell_numbers(marked))
        if damage := named.marks().damage:
            tell(damage)
    else:
        tell(f"No block is marked sensitive here. To mark some: ics209 sensitive {named.id} 31 33")


@command()
@click.argument("incident")
@click.argument("text", required=False)
@click.option("--undo", is_flag=True, help="Remove the remark.")
def remark(session: Session, incident: str, text: str | None, undo: bool) -> None:
    """Set the remark that the roll-up prints with an incident, or show it."""
    from ..desk import marking

    library = session.workspace().library
    named = library.named(incident)
    if undo and text:
        raise Ics209Error("Give a remark or --undo, not both.")
    if undo or text is not None:
        tell(marking.set_remark(library, named, text or ""))
    elif present := named.marks().remark:
        emit(present)
    else:
        tell(f'It has no remark. To set one: ics209 remark {named.id} "TEXT"')


COMMANDS = (close, part_of, sensitive, remark)
