"""One report and its recipients: who gets what, one key to send to all, and how it stands with each."""

from __future__ import annotations

from functools import partial

from ...desk.sending import confirming, outbox, status, usual
from ...desk.sending.entries import label_of
from ...desk.sending.items import Ready, Stage
from ...desk.sending.parcels import State
from ...desk.sending.preparing import Order, prepare_again
from ...desk.sending.status import Delivery
from ...desk.sending.usual import Planned
from ...desk.workspace import Opened
from ...errors import Ics209Error
from ...form.findings import plural
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...widgets.dialogs import Prompt
from ..base import Host
from ..keys import Command, in_menu, on_key
from .cards import Card, CardScreen
from .recipients import RecipientsScreen


class DeliveriesScreen(CardScreen):
    EMPTY = "It has not been sent, and there are no usual recipients. Enter adds them."

    def __init__(self, host: Host, opened: Opened, incident: Incident, wishes: Order | None = None) -> None:
        """`wishes` are what the user chose on the review screen."""
        self._report = label_of(opened.report)
        super().__init__(host, f"Sending: {opened.report.title}, report {self._report}")
        self._opened = opened
        self._incident = incident
        self._wishes = wishes
        self._planned: list[Planned] = []
        self._deliveries: dict[str, Delivery] = {}
        self._is_plan_spent = True
        self.reload()

    def _plan(self) -> None:
        """Composing a PDF takes a moment, so it is done again only when the plan has been used or is out of date."""
        recipients = status.usual_for(self.workspace, self._incident)
        if self._is_plan_spent or set(recipients) != {one.recipient for one in self._planned}:
            self._planned = usual.plan(self.workspace, self._opened, self._wishes)
            self._is_plan_spent = False

    def _planned_for(self, address: str) -> Planned | None:
        return next((one for one in self._planned if address in status.keys_for(one.recipient)), None)

    def read_cards(self) -> list[Card]:
        self._plan()
        known = status.deliveries_of(self.workspace, self._incident, self._report)
        owed = status.deliveries([], usual=[one.recipient for one in self._planned])
        self._deliveries = {one.address: one for one in owed} | {one.address: one for one in known}
        return [self._card(delivery) for delivery in self._deliveries.values()]

    def _card(self, delivery: Delivery) -> Card:
        now = self.workspace.now()
        lines = []
        if planned := self._planned_for(delivery.address):
            delivery = delivery._replace(name=planned.recipient.name)
            if planned.ready is None:
                lines.append(f"It cannot be sent: {planned.problem}")
            elif delivery.state in (State.NOT_SENT, State.FAILED):
                lines.append(usual.what_goes(planned.recipient, planned.ready))
        is_alarming = (
            delivery.state is State.FAILED or delivery.is_unconfirmed(now) or bool(planned and planned.problem)
        )
        lines += delivery.details(self.workspace)
        return Card(delivery.address, delivery.whom, delivery.spelled(now), is_alarming, tuple(lines))

    def _owed(self) -> list[Ready]:
        """For the usual recipients to whom it has not gone, and may not have."""
        ready = [one.ready for one in self._planned if one.ready]
        return [
            one for one in ready if not all(usual.has_gone(self._deliveries[key]) for key in one.item.about.addresses)
        ]

    def notices(self) -> list[str]:
        notices = [notice for ready in self._owed() for notice in usual.notices_for_all(ready)]
        return list(dict.fromkeys(notices))

    def state(self) -> str:
        return "EXERCISE" if self._opened.report.exercise else ""

    def offer(self) -> str:
        owed = self._owed()
        return f"^T sends it to {plural(len(owed), 'recipient')}, as shown." if owed else ""

    def commands(self) -> list[Command]:
        count = len(self._owed())
        send = on_key(
            "ctrl+t", "Send it to all who lack it", self._send_to_all, short=f"send to all ({count})" * bool(count)
        )
        add = on_key("enter", "Add usual recipients", self._open_recipients, short="add", applies=not self.cards)
        return [send, add, *super().commands()]

    def _open_recipients(self) -> None:
        self.host.open(RecipientsScreen(self.host, self._incident))

    def menu_commands(self) -> list[Command]:
        return [
            *super().menu_commands(),
            in_menu("Note that someone else has confirmed it by phone", self._ask_who_confirmed),
            in_menu("Usual recipients: add, change or remove", self._open_recipients),
        ]

    def commands_for(self, card: Card) -> list[Command]:
        delivery = self._deliveries[card.key]
        item = delivery.item
        sending = "Send it again" if usual.has_gone(delivery) else "Send it now"
        if item and item.stage is Stage.OFFERED:
            sending = "Send what was asked for"
        can_be_confirmed = delivery.state is not State.RECEIVED and not delivery.is_file
        commands = [
            in_menu(f"{sending} to {card.title}", partial(self._send_to, delivery)),
            in_menu(
                f"Confirmed by phone: {card.title} has it",
                partial(self._confirm, delivery.address),
                applies=can_be_confirmed,
            ),
        ]
        if item:
            commands.append(
                in_menu("Cancel it in the outbox", lambda: self.done(outbox.cancel(self.workspace, item.token)))
            )
        return commands

    def _send(self, messages: list[Ready], *, once: bool) -> None:
        if self.courier.is_busy:
            raise Ics209Error("The last message is still on its way.")
        self._is_plan_spent = True
        self.courier.send(self, messages, once=once)

    def _send_to_all(self) -> None:
        self._plan()
        if not self._owed():
            raise Ics209Error("No usual recipient lacks it. Enter sends it again to the chosen one.")
        self._send(self._owed(), once=True)

    def _send_to(self, delivery: Delivery) -> None:
        self._plan()
        planned = self._planned_for(delivery.address)
        # One that failed is composed anew, as its card shows, since the recipient's settings may have changed.
        if delivery.item and not (planned and delivery.item.stage in (Stage.FAILED, Stage.UNSURE)):
            self.courier.retry(self, delivery.item)
        elif planned and planned.ready:
            self._send([planned.ready], once=False)
        elif planned:
            raise Ics209Error(planned.problem)
        else:
            entries = sent_log.entries_with(self._incident, "report", self._report)
            entries = [
                entry for entry in entries if entry.recipe and entry.token and delivery.address in entry.addresses
            ]
            if not entries:
                raise Ics209Error("The log does not say how it went. Send it from the review screen.")
            entry = entries[-1] if len(entries[-1].addresses) == 1 else entries[-1]._replace(to=delivery.address)
            self._send([prepare_again(self.workspace, self._incident, entry, parts="")], once=False)

    def _ask_who_confirmed(self) -> None:
        self.ask(Prompt("Who has confirmed it?", self._confirm))

    def _confirm(self, whom: str) -> None:
        self.done(confirming.confirm(self.workspace, self._incident, self._report, whom))
