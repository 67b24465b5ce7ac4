"""The board's menu entries, for the chosen incident and for the whole data folder."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...store.incidents.incident import Incident
from ..keys import Command, in_menu
from .disputes import clash_commands

if TYPE_CHECKING:
    from .screen import BoardScreen


def _for_incident(board: BoardScreen, incident: Incident) -> list[Command]:
    return [
        in_menu("Discard the draft", board.discard, applies=incident.has_draft()),
        *clash_commands(board, incident),
    ]


def board_menu(board: BoardScreen) -> list[Command]:
    commands = [
        in_menu("Settings: your name, time zone, mail and radio", board.open_settings),
        in_menu("Sort the incidents", board.ask_for_order, applies=bool(board.shown())),
        in_menu("Practise on the demo, an invented day", board.host.enter_demo, applies=not board.workspace.is_demo),
    ]
    if board.shown():
        commands += _for_incident(board, board.chosen_incident())
    return commands
