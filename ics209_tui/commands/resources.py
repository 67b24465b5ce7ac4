"""The command that fills a draft's resource table from a file."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error, Refused
from .common import Session, command, emit, report_argument, tell

if TYPE_CHECKING:
    from ..desk.drafting.resource_files import ListImport
    from ..resource_lists import ListChoice

_MEANINGS = (
    "agency, kind, type, category, number, people, people each, additional, status, left at, due at, arrived at, day, "
    "crew, person, name, request, resources, their people, halves, ignore"
)


@command()
@report_argument
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--dry-run", is_flag=True, help="Say what would change, and change nothing.")
@click.option("--merge", is_flag=True, help="Keep the agencies that the file lacks, as for one agency's own list.")
@click.option("--accept", is_flag=True, help="Go on with the likeliest reading. Each guess is named, and none is kept.")
@click.option("--column", multiple=True, metavar="HEADING=MEANING", help=f"What a column holds: {_MEANINGS}.")
@click.option("--status", multiple=True, metavar="STATUS=here|away", help="Whether rows with that status count.")
@click.option("--kind", multiple=True, metavar="KIND=resource|people", help="Whether a kind is additional personnel.")
@click.option("--answer", multiple=True, metavar="QUESTION=ANSWER", help="Any other answer, such as day=latest.")
@click.option("--agency", metavar="NAME", help="Whose list it is, if no column is headed Agency.")
@click.option("--forget", is_flag=True, help="Forget the choices that are kept for the file's headings.")
def resources(
    session: Session,
    report: str,
    file: Path,
    dry_run: bool,
    merge: bool,
    accept: bool,
    agency: str | None,
    forget: bool,
    **given: tuple[str, ...],
) -> None:
    """Replace a draft's resource table with the one in a CSV file or a workbook.

    Choices given here or on the form are kept for the next file that has the same headings.
    """
    from ..desk.drafting.editing import Editing
    from ..desk.drafting.resource_files import ListImport
    from ..form.keys import AGENCIES
    from ..resource_lists import KEEP, OTHERS_TOPIC

    workspace = session.workspace()
    editing = Editing(workspace, workspace.open(report).located)
    try:
        listed = ListImport.of_file(workspace, file, editing.report)
        if forget:
            listed.without_kept()
        if merge:
            listed.answer({OTHERS_TOPIC: KEEP})
        _take_options(listed, given, agency)
        changes = _told_changes(listed, accept=accept)
        if dry_run:
            tell("A dry run: nothing was changed.")
            return
        editing.change(changes, AGENCIES)
        editing.saved()
        blocks = editing.report.edition.with_numbers("{agencies}-{additional_personnel}")
        done = "replaced" if listed.replaces else "updated"
        if (kept := listed.keep()) and listed.found.questions:
            kept += " The accepted guesses are not kept."
        tell(f"{editing.report.title}: Blocks {blocks} are {done}. {kept}".rstrip())
    finally:
        editing.draft.close()


def _take_options(listed: ListImport, given: dict[str, tuple[str, ...]], agency: str | None) -> None:
    """The rules come first, since they say which sheet the columns are in."""
    from ..resource_lists import AGENCY_TOPIC, Group
    from ..resource_lists.options import answer_for, check_answers

    if agency and agency.strip():
        listed.answer({AGENCY_TOPIC: agency.strip()})
    for group in (Group.RULE, Group.COLUMN, Group.STATUS, Group.KIND):
        if given[group]:
            listed.answer(dict(answer_for(group, text, listed.found) for text in given[group]))
    listed.found.warnings += check_answers(listed.answers, listed.found)


def _told_changes(listed: ListImport, *, accept: bool) -> dict[str, str]:
    """Prints the reading and its questions. Gives what it changes, unless it must be refused."""
    from ..desk.drafting.resource_files import counts

    found = listed.found
    if found.problem and (accept or not found.questions or not found.shape):
        advice = " Or name it with --agency, or its column with --column." if found.lacks_agency else ""
        raise Ics209Error(found.problem + advice)
    outcome = listed.outcome()
    kept = [_as_option(choice) for choice in found.choices.values() if listed.is_kept(choice)]
    losses = outcome.losses + ["To keep the other agencies, pass --merge."] * listed.removes_others
    lines = [f"Read as {found.shape}. {outcome.summary}.", *losses, *found.account(), *found.warnings]
    emit("\n".join([*lines, *([f"As chosen before: {' '.join(kept)}"] if kept else []), f"{counts(found)}."]))
    for question in found.questions.values():
        tell(f"{question.doubt}\n  {'Accepted' if accept else 'With --accept'}: {question.in_words}.")
        if not accept:
            tell(f"  To keep that: {_as_option(question)}{_other_answers(question)}")
    if found.questions and not accept:
        raise Refused("Nothing was changed. Answer with those options, pass --accept, or read the file on the form.")
    return outcome.changes


def _as_option(choice: ListChoice) -> str:
    return f"--{choice.group} {shlex.quote(f'{choice.name}={choice.chosen}')}"


def _other_answers(choice: ListChoice) -> str:
    others = [word for word in choice.options if word != choice.chosen]
    if choice.group == "column":
        return " (or another meaning: see --help)"
    return f" (or ={', ='.join(others[:5])})" if others else ""


COMMANDS = (resources,)
