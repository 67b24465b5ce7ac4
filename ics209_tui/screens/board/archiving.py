"""The board's menu entries for an incident's whole record: archiving one, and adopting one."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import Ics209Error
from ...store.files import make_folder, writing
from ...store.incidents.incident import Incident
from ...widgets.dialogs import Menu, Option, Prompt
from ..keys import Command, in_menu

if TYPE_CHECKING:
    from .screen import BoardScreen


def commands(board: BoardScreen, incident: Incident) -> list[Command]:
    return [in_menu("Archive the incident: its whole record, in one zip", partial(_ask_what_goes_in, board, incident))]


def folder_commands(board: BoardScreen) -> list[Command]:
    question = "Adopt which archive? Give the zip's path."
    return [in_menu("Adopt an incident from an archive", lambda: board.ask(Prompt(question, partial(_adopt, board))))]


def _ask_what_goes_in(board: BoardScreen, incident: Incident) -> None:
    from ...desk.archive.contents import Contents
    from ...desk.archive.withholding import what_it_holds

    holds = what_it_holds(Contents(incident))
    if not holds:
        _ask_where(board, incident, withhold=False)
        return
    options = [
        Option(
            "a",
            "All of it, for the Documentation Unit or the next team",
            partial(_ask_where, board, incident, withhold=False),
        ),
        Option(
            "x",
            "Leave all of those out, for a wider readership",
            partial(_ask_where, board, incident, withhold=True),
        ),
    ]
    board.ask(Menu(" ".join(holds), options))


def _ask_where(board: BoardScreen, incident: Incident, *, withhold: bool) -> None:
    from ...desk.archive.archiving import archive, proposed_name

    workspace = board.workspace
    name = proposed_name(workspace, incident, withhold=withhold)

    def chosen(typed: str) -> None:
        path = workspace.library.user_path(typed or name, writing=True)
        if os.path.isdir(path):
            path /= name
        elif not path.suffix:
            path = path.with_suffix(".zip")
        if os.path.lexists(path):
            raise Ics209Error(f"{path} exists, and a record is not written over. Choose another name.")
        if workspace.library.kiosk:
            with writing(path):
                make_folder(path.parent)
        archived = archive(workspace, incident, Path(os.path.abspath(path)), withhold=withhold)
        board.say(" ".join([str(archived), *archived.notices]), "warning" if archived.notices else "strong")

    where = "the data folder's exports" if workspace.library.kiosk else os.getcwd()
    board.ask(Prompt(f"Save the archive as (in {where}):", chosen, name))


def _adopt(board: BoardScreen, typed: str) -> None:
    from ...desk.archive.adopting import adopt

    if typed:
        library = board.workspace.library
        adopted = adopt(library, library.user_path(typed))
        board.host.go_to_board(" ".join([str(adopted), *adopted.notices]))
