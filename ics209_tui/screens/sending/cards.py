"""A screen that lists a few things, each with some lines of its own, and with what can be done to it."""

from __future__ import annotations

import time
from typing import NamedTuple

from ...errors import Ics209Error
from ...widgets.bars import notice_rows, title_row
from ...widgets.canvas import Row, clipped, paragraph, width_of
from ...widgets.fields import gutter
from ...widgets.finder import Finder, MenuEntry
from ...widgets.scrolling import MOVES, Window, stepped
from ..base import Host, Page
from ..keys import Command, on_key
from .courier import courier_of

_LOOK_EVERY = 1.0  # seconds


class Card(NamedTuple):
    key: str  # by which the pointer stays on it
    title: str
    state: str = ""
    is_alarming: bool = False
    lines: tuple[str, ...] = ()


class CardScreen(Page):
    EMPTY = ""  # what to say where there are no cards

    def __init__(self, host: Host, heading: str) -> None:
        super().__init__(host)
        self.heading = heading
        self.courier = courier_of(host)
        self.cards: list[Card] = []
        self._chosen = 0
        self._window = Window()
        self._looked_at = 0.0
        self._jobs_seen = self.courier.jobs_done

    def read_cards(self) -> list[Card]:
        raise NotImplementedError

    def commands_for(self, card: Card) -> list[Command]:
        """What can be done to it."""
        raise NotImplementedError

    def notices(self) -> list[str]:
        return []

    def state(self) -> str:
        """For the title bar."""
        return ""

    def reload(self) -> bool:
        """True if the cards have changed."""
        before = self.cards
        self._looked_at = time.monotonic()
        self._jobs_seen = self.courier.jobs_done
        self.cards = self.read_cards()
        keys = [card.key for card in self.cards]
        key = before[self._chosen].key if before else ""
        self._chosen = keys.index(key) if key in keys else min(self._chosen, max(len(keys) - 1, 0))
        return self.cards != before

    def tick(self) -> bool:
        if self.dialog or (
            time.monotonic() - self._looked_at < _LOOK_EVERY and self._jobs_seen == self.courier.jobs_done
        ):
            return False
        try:
            return self.reload()
        except Ics209Error as error:
            self.say(str(error), "error")
            return True

    def done(self, news: str) -> None:
        self.reload()
        self.say(news)

    def _chosen_commands(self) -> list[Command]:
        commands = self.commands_for(self.cards[self._chosen]) if self.cards else []
        return [command for command in commands if command.applies]

    def _ask_what(self) -> None:
        entries = [MenuEntry(command.words, "", command.run) for command in self._chosen_commands() if command.run]
        if not entries:
            raise Ics209Error("There is nothing to do to that one.")
        self.ask(Finder(entries))

    def commands(self) -> list[Command]:
        return [
            on_key("enter", "Act on the chosen one", self._ask_what, short="act on this one", applies=bool(self.cards)),
            on_key("up,down,home,end", "Choose one"),
            on_key("escape", "Go back", self.host.back, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        return self._chosen_commands()

    def press(self, key: str, character: str) -> None:
        if key in MOVES and self.cards:
            self._chosen = stepped(self._chosen, key, len(self.cards), 1)

    def _card_rows(self, card: Card, width: int, *, is_chosen: bool) -> list[Row]:
        title = clipped(card.title, width - width_of(card.state) - 6)
        head = gutter(pointed=is_chosen).add(" ").add(title, "chosen" if is_chosen else "strong")
        head.at(width - 1 - width_of(card.state), card.state, "warning" if card.is_alarming else "")
        return [head, *(row for line in card.lines for row in paragraph(line, width, indent=4))]

    def body(self, width: int, height: int) -> list[Row]:
        notices = [row for notice in self.notices() for row in notice_rows("?", notice, width)][: height // 3]
        rows = [] if self.cards else paragraph(self.EMPTY, width)
        first = last = 0
        for index, card in enumerate(self.cards):
            own = self._card_rows(card, width, is_chosen=index == self._chosen)
            if index == self._chosen:
                first, last = len(rows), len(rows) + len(own) - 1
            rows += own
        room = height - 1 - len(notices)
        self._window.around(last, len(rows), room)
        in_view = self._window.around(first, len(rows), room)
        state = f"{self.state()}  more below".strip() if in_view.stop < len(rows) else self.state()
        return [title_row(self.heading, state, width), *notices, *rows[in_view.start : in_view.stop]]
