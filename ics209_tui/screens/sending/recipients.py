"""The usual recipients: of every incident, and of one. A few questions add or change one."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.sending import status, usual
from ...desk.sending.ways import WAYS, offered
from ...errors import Ics209Error
from ...store.incidents.incident import Incident
from ...store.recipients import Recipient
from ...widgets.dialogs import Menu, Option, Prompt
from ..base import Host
from ..keys import Command, in_menu, on_key
from .cards import Card, CardScreen

_Then = Callable[[Recipient], None]


class RecipientsScreen(CardScreen):
    EMPTY = f"{usual.NONE_YET} Once there are, one key sends each report to them all."

    def __init__(self, host: Host, incident: Incident | None = None) -> None:
        super().__init__(host, "Usual recipients")
        self._incident = incident
        self._listed: dict[str, tuple[Recipient, Incident | None]] = {}
        self._may_change = not self.workspace.library.kiosk
        self.reload()

    def read_cards(self) -> list[Card]:
        shared = len(status.usual_for(self.workspace, None))
        self._listed = {}
        cards = []
        for place, recipient in enumerate(status.usual_for(self.workspace, self._incident)):
            home = self._incident if place >= shared else None
            key = f"{place < shared} {recipient.name}"
            self._listed[key] = (recipient, home)
            problem = usual.problem_with(self.workspace, recipient)
            lines = tuple(filter(None, (f"Gets {usual.described(recipient)}.", problem)))
            cards.append(Card(key, recipient.name, "this incident" if home else "every incident", bool(problem), lines))
        return cards

    def state(self) -> str:
        return "" if self._may_change else "set by the administrator"

    def commands(self) -> list[Command]:
        keys = "ctrl+t" if self.cards else "enter,ctrl+t"
        add = on_key(keys, "Add a recipient", partial(self._add, None), short="add one", applies=self._may_change)
        return [add, *super().commands()]

    def menu_commands(self) -> list[Command]:
        applies = self._may_change and self._incident is not None
        own = in_menu("Add a recipient for this incident only", partial(self._add, self._incident), applies=applies)
        return [own, *super().menu_commands()]

    def commands_for(self, card: Card) -> list[Command]:
        recipient, home = self._listed[card.key]
        if not self._may_change:
            return []
        save = partial(self._save, home, recipient.name)
        sensitive = "Withhold sensitive blocks from it" if recipient.sensitive else "Let it have sensitive blocks"
        return [
            in_menu("Change its way or address", partial(self._ask_way, recipient, save)),
            in_menu("Change its format", partial(self._ask_format, recipient, save), applies=recipient.via in WAYS),
            in_menu(sensitive, partial(save, recipient._replace(sensitive=not recipient.sensitive))),
            in_menu("Rename it", partial(self._ask_name, recipient, save)),
            in_menu("Remove it", partial(self._remove, home, recipient)),
        ]

    def _save(self, home: Incident | None, old_name: str, recipient: Recipient) -> None:
        kept = usual.save(self.workspace, home, recipient, in_place_of=old_name)
        self._changed(old_name or kept.name, f"{kept.name} gets {usual.described(kept)}.")

    def _remove(self, home: Incident | None, recipient: Recipient) -> None:
        usual.remove(self.workspace, home, recipient.name)
        self._changed(recipient.name, f"Removed {recipient.name}, which got {usual.described(recipient)}.")

    def _changed(self, name: str, news: str) -> None:
        self.done(f"{news} {usual.settle_outbox(self.workspace, name)}".strip())

    # The questions. Each hands the recipient, as it then stands, to the next.

    def _add(self, home: Incident | None) -> None:
        sensitive = partial(self._ask_sensitive, then=partial(self._save, home, ""))
        format = partial(self._ask_format, then=sensitive)
        self._ask_name(Recipient("", "", ""), partial(self._ask_way, then=format), is_new=True)

    def _ask_text(self, question: str, text: str, check: Callable[[str], object], then: Callable[[str], None]) -> None:
        """A wrong answer is asked for again, so that the earlier ones are not lost."""

        def answered(typed: str) -> None:
            try:
                check(typed)
            except Ics209Error as error:
                self.ask(Prompt(f"{error} {question}", answered, typed))
            else:
                then(typed)

        self.ask(Prompt(question, answered, text))

    def _ask_name(self, recipient: Recipient, then: _Then, *, is_new: bool = False) -> None:
        taken = [one.name for one, _ in self._listed.values() if is_new or one != recipient]
        check = partial(usual.check_name, taken=taken)
        self._ask_text(
            "Its name, like State EOC:", recipient.name, check, lambda name: then(recipient._replace(name=name))
        )

    def _choose(self, question: str, choices: dict[str, Callable[[], None]]) -> None:
        """By digits, which no word typed ahead holds."""
        self.ask(Menu(question, [Option(str(number), *choice) for number, choice in enumerate(choices.items(), 1)]))

    def _ask_way(self, recipient: Recipient, then: _Then) -> None:
        choices: dict[str, Callable[[], None]] = {}
        for way in offered(self.workspace.settings):
            formats = [format.name for format in usual.formats_for(way)]
            changed = recipient._replace(
                via=way.name,
                format=recipient.format if recipient.format in formats else formats[0],
                sensitive=recipient.sensitive and not way.always_withholds,
            )
            choices[f"By {way.title}"] = partial(self._ask_address, changed, then)
        has_radio = any(way.is_answered_at_once for way in offered(self.workspace.settings))
        hint = "" if has_radio else " For packet radio or fldigi, first fill in Radio, in the settings."
        self._choose(f"How does {recipient.name} get reports?{hint}", choices)

    def _ask_address(self, recipient: Recipient, then: _Then) -> None:
        way = WAYS[recipient.via]
        check = partial(usual.checked_address, self.workspace, way)
        self._ask_text(f"Its {way.address}:", recipient.to, check, lambda to: then(recipient._replace(to=to)))

    def _ask_format(self, recipient: Recipient, then: _Then) -> None:
        changed = [recipient._replace(format=format.name) for format in usual.formats_for(WAYS[recipient.via])]
        self._choose("In which form?", {usual.form_of(one): partial(then, one) for one in changed})

    def _ask_sensitive(self, recipient: Recipient, then: _Then) -> None:
        if WAYS[recipient.via].always_withholds:
            then(recipient)
            return
        choices: dict[str, Callable[[], None]] = {
            "No, withhold them": partial(then, recipient._replace(sensitive=False)),
            "Yes, it may have them": partial(then, recipient._replace(sensitive=True)),
        }
        self._choose(f"May {recipient.name} have the blocks that are marked sensitive?", choices)
