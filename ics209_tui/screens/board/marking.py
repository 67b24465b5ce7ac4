"""On the board: the menu's entries for the EOC's own marks on the chosen incident."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...desk import marking
from ...errors import Ics209Error
from ...form.number_lists import spell_numbers
from ...store.incidents.incident import Incident
from ...widgets.dialogs import Prompt
from ..keys import Command, in_menu

if TYPE_CHECKING:
    from .screen import BoardScreen

_UNDO = "The menu (^O) can undo that."


def commands(board: BoardScreen, incident: Incident) -> list[Command]:
    last = incident.before()
    if last is None:
        return []
    library = board.library
    facts = incident.facts(last)
    marks = incident.marks()
    is_closed = not facts.final and marks.closes(last.sequence, facts.as_of)
    close = partial(_do, board, marking.close, board.workspace, incident)
    reopen = partial(_do, board, marking.reopen, library, incident)
    leave = partial(_do, board, marking.leave_complex, library, incident)
    return [
        in_menu("Close the incident: it has ended, and sends no Final", close, applies=not (facts.final or is_closed)),
        in_menu("Open the closed incident again", reopen, applies=is_closed),
        in_menu("Remark on the incident, for the roll-up to print", partial(_ask_for_remark, board, incident)),
        in_menu("Mark blocks of its reports as sensitive", partial(_ask_for_blocks, board, incident)),
        in_menu("Part of a complex: count it only through that", partial(_ask_for_complex, board, incident)),
        in_menu("No longer part of a complex: count it by itself", leave, applies=bool(marks.part_of)),
    ]


def _do(board: BoardScreen, change: Callable[..., str], *arguments: object) -> None:
    news = change(*arguments)
    board.reload()
    board.say(f"{news} {_UNDO}")


def _ask_for_remark(board: BoardScreen, incident: Incident) -> None:
    present = incident.marks().remark

    def take(typed: str) -> None:
        if typed.strip() != present:
            _do(board, marking.set_remark, board.library, incident, typed)

    board.ask(Prompt("Remark for the roll-up, which anyone may read (blank for none):", take, present))


def _ask_for_blocks(board: BoardScreen, incident: Incident) -> None:
    question = "Blocks to withhold from the roll-up, like 31, 33 (blank for none):"
    take = partial(_do, board, marking.replace_sensitive, board.library, incident)
    board.ask(Prompt(question, take, spell_numbers(marking.marked_blocks(incident))))


def _ask_for_complex(board: BoardScreen, incident: Incident) -> None:
    """If the board has just one other complex, that is proposed."""
    library = board.library
    rows = library.index.summaries()
    complexes = [row.label for row in rows if "complex" in row.shown.likeness.name and row.id != incident.id]

    def take(typed: str) -> None:
        if typed.strip():
            _ask_from_which_report(board, incident, library.named(typed))

    question = "Which complex's figures include it? Give a name, number or id:"
    board.ask(Prompt(question, take, complexes[0] if len(complexes) == 1 else ""))


def _ask_from_which_report(board: BoardScreen, member: Incident, whole: Incident) -> None:
    """Members join on different days, and the totals of earlier days depend on which."""
    make_part = partial(marking.make_part_of, board.library, member, whole)
    last = whole.before()
    if last is None or last.sequence == 1:
        _do(board, make_part)
        return

    def take(typed: str) -> None:
        if not (typed.isdecimal() and len(typed) < 10 and int(typed)):
            raise Ics209Error(f"Nothing is marked. Give a report's number, like {last.sequence}.")
        _do(board, partial(make_part, from_report=int(typed)))

    question = f"Which report of the complex is the first to include it? Its latest is {last.sequence}:"
    board.ask(Prompt(question, take, str(marking.first_to_include(member, whole))))
