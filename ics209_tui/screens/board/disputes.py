"""On the board: the menu for clashes and joins, and what comes of receiving a paste or a file."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...desk.receiving.receiver import keep
from ...desk.receiving.reception import Legible, Reception
from ...store.incidents.incident import Incident
from ...widgets.bars import notice_rows
from ...widgets.canvas import Row, paragraph
from ..keys import Command, in_menu, on_key
from ..pager import PagerScreen
from .history import HistoryScreen
from .history.joining import join_options

if TYPE_CHECKING:
    from .screen import BoardScreen


def clash_commands(board: BoardScreen, incident: Incident) -> list[Command]:
    def done(news: str, _: Incident, __: Callable[[], str]) -> None:
        board.reload()
        board.say(f"{news} The menu (^O) can undo that.")

    def open_history(*, on_clash: bool, hint: str) -> None:
        history = HistoryScreen(board.host, incident, on_clash=on_clash)
        history.say(hint)
        board.host.open(history)

    options = []
    if any(standing.rivals for standing in incident.standings()):
        hint = "Up and Down compare them, and ^T chooses."
        compare = partial(open_history, on_clash=True, hint=hint)
        options.append(in_menu("Compare the reports that clash, and choose", compare))
    listing = incident.listing()
    if listing.set_aside or any(filed.received for filed in listing.filed):
        hint = 'Move to the report. Then press ^O, and type "aside".'
        set_aside = partial(open_history, on_clash=False, hint=hint)
        options.append(in_menu("Set a received report aside, or bring one back", set_aside))
    return options + [in_menu(option.label, option.then) for option in join_options(board, incident, done)]


def _lines(receipt: Reception) -> list[str]:
    lines = list(receipt.news)
    if receipt.clashes:
        lines.append("The menu (^O) compares them, and lets you choose.")
    lines += receipt.problems
    if receipt.tray:
        lines.append('It waits in the tray (^O, then "tray"), where it can be taken down or dismissed.')
    return [*lines, *(f"Send back: {request}" for request in receipt.requests)]


class DamagedScreen(PagerScreen):
    """Enter does not keep it, since the line end that follows a paste may arrive as a key."""

    def __init__(self, board: BoardScreen, damaged: list[Legible], heading: str) -> None:
        super().__init__(board.host, "DAMAGED, and not filed", partial(_damaged_rows, damaged, heading))
        self._board = board
        self._damaged = damaged

    def commands(self) -> list[Command]:
        reading = [command for command in super().commands() if "enter" not in command.keys]
        return [on_key("u", "Keep it, marked UNVERIFIED", self._keep, short="keep it, marked UNVERIFIED"), *reading]

    def _keep(self) -> None:
        receipt = keep(self.workspace, self._damaged)
        self.host.back()
        self._board.show_received(receipt)


def _damaged_rows(damaged: list[Legible], heading: str, width: int) -> list[Row]:
    rows = paragraph(heading, width) if heading else []
    rows += notice_rows("!", "It can be read, but any word or figure in it may be wrong.", width)
    for legible in damaged:
        rows += [Row(), *paragraph(legible.as_text(), width)]
    return rows


def offer_damaged(board: BoardScreen, damaged: list[Legible], heading: str = "") -> None:
    """Shows reports that failed their check, with a key that keeps them."""
    board.host.open(DamagedScreen(board, damaged, heading))


def tell_receipt(board: BoardScreen, receipt: Reception) -> None:
    text = "\n".join(_lines(receipt))
    fits = board.fits_in_foot(text)
    if fits:
        board.say(text, "warning" if receipt.problems or receipt.clashes else "strong")
    if receipt.damaged:
        offer_damaged(board, receipt.damaged, text)
    elif not fits:
        board.host.open(PagerScreen(board.host, "Received", partial(paragraph, text)))
