"""The board's menu entries, for the chosen incident and for the whole data folder."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...store.incidents.incident import Incident
from ..keys import Command, in_menu
from ..settings import settings_command, trying_command
from . import archiving, delivery, fetching, marking, taking_down
from .disputes import clash_commands

if TYPE_CHECKING:
    from .screen import BoardScreen


def _for_incident(board: BoardScreen, incident: Incident) -> list[Command]:
    return [
        in_menu("Discard the draft", board.discard, applies=incident.has_draft()),
        *delivery.commands(board, incident),
        *taking_down.commands(board, incident),
        *marking.commands(board, incident),
        *clash_commands(board, incident),
        *archiving.commands(board, incident),
    ]


def board_menu(board: BoardScreen) -> list[Command]:
    commands = [
        settings_command(board.open_settings),
        trying_command(board),
        in_menu("Sort the incidents", board.ask_for_order, applies=bool(board.shown())),
        in_menu("Practise on the demo, an invented day", board.host.enter_demo, applies=not board.workspace.is_demo),
    ]
    if board.shown():
        commands += _for_incident(board, board.chosen_incident())
    else:
        commands.append(in_menu("Usual recipients: add, change or remove", partial(delivery.open_recipients, board)))
    return [
        *commands,
        *delivery.folder_commands(board),
        *fetching.folder_commands(board),
        *taking_down.folder_commands(board),
        *archiving.folder_commands(board),
    ]
