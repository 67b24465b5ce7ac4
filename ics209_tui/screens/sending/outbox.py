"""The outbox: what waits, what has failed or may have gone, and what has been asked for."""

from __future__ import annotations

from functools import partial

from ...desk.sending import confirming, outbox, status
from ...desk.sending.items import Item, Outbox, Stage
from ...errors import Ics209Error
from ...figures.wording import with_capital
from ...widgets.canvas import Row, paragraph
from ..base import Host
from ..keys import Command, in_menu, on_key
from ..pager import PagerScreen
from .cards import Card, CardScreen

_SENDING = {Stage.UNSURE: "Send it again, though it may have gone", Stage.OFFERED: "Send what was asked for"}


class OutboxScreen(CardScreen):
    EMPTY = "Nothing waits, and nothing has failed."

    def __init__(self, host: Host) -> None:
        super().__init__(host, "Outbox")
        self._items: dict[str, Item] = {}
        self.reload()

    def read_cards(self) -> list[Card]:
        outbox.replace_revised(self.workspace)
        self._items = {item.token: item for item in status.current_items(self.workspace)}
        return [self._card(item) for item in self._items.values()]

    def _card(self, item: Item) -> Card:
        is_alarming = item.stage not in (Stage.WAITING, Stage.SENDING)
        lines = [f"{with_capital(item.about.what)}. {item.words}" if item.about.what else item.words]
        if item.stage is Stage.WAITING and (cause := self.courier.why_it_cannot_go(item)):
            lines.append(f"It is not being tried from here. {cause}")
        return Card(item.token, item.description, item.stage, is_alarming, tuple(lines))

    def _waiting(self) -> list[Item]:
        return [item for item in self._items.values() if item.stage is Stage.WAITING]

    def commands(self) -> list[Command]:
        short = "try what is queued" if self._waiting() else ""
        return [on_key("ctrl+t", "Try now all that is queued", self._send_waiting, short=short), *super().commands()]

    def _send_waiting(self) -> None:
        if not self._waiting():
            raise Ics209Error("Nothing is queued. Enter acts on the chosen one.")
        self.courier.send_waiting(self, self._waiting())

    def commands_for(self, card: Card) -> list[Command]:
        item = self._items[card.key]
        is_readable = bool(item.checksum)
        can_be_confirmed = (
            is_readable and item.is_report and bool(item.incident) and not status.is_local(item.about.via)
        )
        return [
            in_menu(
                _SENDING.get(item.stage, "Send it now"), partial(self.courier.retry, self, item), applies=is_readable
            ),
            in_menu("Read it", partial(self._show, item), applies=is_readable),
            in_menu("Confirmed by phone: they have it", partial(self._confirm, item), applies=can_be_confirmed),
            in_menu("Cancel it", lambda: self.done(outbox.cancel(self.workspace, item.token))),
        ]

    def _show(self, item: Item) -> None:
        parcel = Outbox(self.workspace.library.root).parcel(item)
        heads = [f"To: {item.about.to}", f"Subject: {parcel.subject}"]
        heads += [f"Attached: {attachment.name}" for attachment in parcel.attachments]
        text = parcel.file_names[0] if parcel.data.startswith(b"%PDF") else parcel.data.decode(errors="replace")

        def rows(width: int) -> list[Row]:
            return [*paragraph("\n".join(heads), width, "strong"), Row(), *paragraph(text, width)]

        self.host.open(PagerScreen(self.host, "In the outbox", rows))

    def _confirm(self, item: Item) -> None:
        incident = self.workspace.library.incident(item.incident)
        news = [confirming.confirm(self.workspace, incident, item.about.report, one) for one in item.about.addresses]
        self.done(" ".join(news))
