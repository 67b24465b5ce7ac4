"""The board's part in delivery: who has the latest report, the outbox, the usual recipients, and reminders."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...rollup.lateness import seconds_late
from ...widgets.canvas import Row, paragraph
from ...widgets.dialogs import Prompt
from ..keys import Command, in_menu, on_key
from ..pager import PagerScreen

# The board draws its first frame before any of the means of sending is imported.
if TYPE_CHECKING:
    from ...store.incidents.incident import Incident
    from ...store.incidents.index import IncidentRow
    from ..base import Page


def folder_commands(board: Page) -> list[Command]:
    return [in_menu("Outbox: what waits to be sent, or has failed", partial(open_outbox, board))]


def commands(board: Page, incident: Incident) -> list[Command]:
    from ...desk.sending.status import latest_own

    has_received = any(filed.received for filed in incident.filed())
    return [
        in_menu(
            "Who has the latest report: send it, or record a confirmation",
            partial(open_deliveries, board, incident),
            applies=latest_own(incident) is not None,
        ),
        in_menu("Remind its sender that a report is due", partial(_remind_of, board, incident), applies=has_received),
        in_menu("Usual recipients: add, change or remove", partial(open_recipients, board, incident)),
    ]


def offer(board: Page, row: IncidentRow) -> Command | None:
    """For another post's incident that is late."""
    if row.received and seconds_late(row, board.workspace.now()):
        return on_key("ctrl+t", "Draft a reminder to its sender", partial(remind, board, row), short="remind")
    return None


def open_outbox(board: Page) -> None:
    from ..sending.outbox import OutboxScreen

    board.host.open(OutboxScreen(board.host))


def open_recipients(board: Page, incident: Incident | None = None) -> None:
    from ..sending.recipients import RecipientsScreen

    board.host.open(RecipientsScreen(board.host, incident))


def open_deliveries(board: Page, incident: Incident) -> None:
    from ...desk.sending.status import latest_own
    from ...desk.workspace import Opened
    from ..sending.deliveries import DeliveriesScreen

    if filed := latest_own(incident):
        board.host.open(DeliveriesScreen(board.host, Opened.of(filed, incident), incident))


def _remind_of(board: Page, incident: Incident) -> None:
    remind(board, next(row for row in board.workspace.library.index.fresh() if row.id == incident.id))


def remind(board: Page, row: IncidentRow) -> None:
    from ...desk.sending import chasing

    if to := chasing.last_sender(board.workspace.library.incident(row.id)):
        board.host.open(ReminderScreen(board, row, to=to))
    else:
        question = "Its reports came with no sender's address. Remind whom?"
        board.ask(Prompt(question, lambda to: board.host.open(ReminderScreen(board, row, to=to))))


class ReminderScreen(PagerScreen):
    """The draft, to look over and to add to before it goes."""

    def __init__(self, board: Page, row: IncidentRow, *, to: str, via: str = "", note: str = "") -> None:
        from ...desk.sending import chasing

        super().__init__(board.host, "Reminder", self._draft_rows)
        self._board = board
        self._incident_row = row
        self._note = note
        self._reminder = chasing.reminder(self.workspace, row, to=to, via=via, note=note)
        self.say(chasing.last_reminder(self.workspace, row), "warning")

    def _draft_rows(self, width: int) -> list[Row]:
        about, parcel = self._reminder.item.about, self._reminder.parcel
        heads = f"To: {about.to}, by {about.via}\nSubject: {parcel.subject}"
        return [*paragraph(heads, width, "strong"), Row(), *paragraph(parcel.data.decode(), width)]

    def commands(self) -> list[Command]:
        return [
            on_key("ctrl+t", "Send the reminder", self._send, short="send it"),
            on_key("enter", "Add a line of your own", self._ask_note, short="add a line"),
            *(command for command in super().commands() if "enter" not in command.keys),
        ]

    def menu_commands(self) -> list[Command]:
        from ...desk.sending.ways import offered

        about = self._reminder.item.about
        others = [way for way in offered(self.workspace.settings) if not way.is_local and way.name != about.via]
        ask_address = Prompt("Remind whom?", lambda to: self._redraft(to=to, via=""), about.to)
        return [
            in_menu("Send it to someone else", partial(self.ask, ask_address)),
            *(in_menu(f"Send it by {way.title}", partial(self._redraft, via=way.name)) for way in others),
        ]

    def _ask_note(self) -> None:
        self.ask(Prompt("Your own line:", lambda note: self._redraft(note=note), self._note))

    def _redraft(self, **changes: str) -> None:
        about = self._reminder.item.about
        as_it_is = {"to": about.to, "via": about.via, "note": self._note}
        redrafted = ReminderScreen(self._board, self._incident_row, **as_it_is | changes)
        self.host.back()
        self.host.open(redrafted)

    def _send(self) -> None:
        from ..sending.courier import courier_of

        self.host.back()
        courier_of(self.host).send(self._board, [self._reminder])
