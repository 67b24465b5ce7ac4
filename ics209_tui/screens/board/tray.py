"""The tray's screen: what mentions a 209 and filed nothing, with the chosen item to read below the list."""

from __future__ import annotations

import time
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...desk.receiving import tray_items
from ...desk.receiving.reception import Legible
from ...errors import Ics209Error
from ...store.files import make_folder, write_atomic, writing
from ...store.tray import DISMISSED, Tray, TrayItem
from ...widgets.bars import heading_row, notice_rows, title_row
from ...widgets.canvas import Row, clipped, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.fields import gutter
from ...widgets.scrolling import Scroll, Window, stepped
from ..base import Page
from ..keys import Command, in_menu, on_key
from . import taking_down

if TYPE_CHECKING:
    from .screen import BoardScreen

_SECONDS_BETWEEN_LOOKS = 2.0
_MAY_BE_WRONG = "It can be read, but any word or figure in it may be wrong."
_EXPLANATION = (
    "Here lies each mail or file that mentions a 209 and filed nothing. The board and the roll-up name it until you "
    "take its report down or dismiss it. A damaged report leaves by itself when a good copy comes."
)


class _Reading(NamedTuple):
    words: str
    damaged: list[Legible]


class TrayScreen(Page):
    def __init__(self, board: BoardScreen, key: str = "") -> None:
        """`key` is that of the item to show first."""
        super().__init__(board.host)
        self._board = board
        self._tray = Tray(self.workspace.library.root)
        self._items: list[TrayItem] = []
        self._index = 0
        self._window = Window()
        self._scroll = Scroll()
        self._readings: dict[TrayItem, _Reading] = {}
        self._laid_out: tuple[TrayItem, int, list[Row]] | None = None  # with its width
        self._page_length = 1
        self._next_look = 0.0
        self._reload(key)

    def _reload(self, key: str = "") -> bool:
        """True if the list has changed. The pointer stays on its item, or goes to the one with that key."""
        before = self._items
        shown = before[self._index].key if before else ""
        self._items = self._tray.waiting()
        keys = [item.key for item in self._items]
        wanted = key or shown
        self._index = keys.index(wanted) if wanted in keys else max(min(self._index, len(keys) - 1), 0)
        if keys and keys[self._index] != shown:
            self._scroll = Scroll()
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        return self._items != before

    def tick(self) -> bool:
        return time.monotonic() >= self._next_look and self._reload()

    @property
    def _item(self) -> TrayItem:
        return self._items[self._index]

    def _reading(self) -> _Reading:
        item = self._item
        if item not in self._readings:
            try:
                damaged = tray_items.legible_in(self.workspace, item)
                words = "\n\n".join(legible.as_text() for legible in damaged)
                self._readings[item] = _Reading(words or tray_items.words_of(self.workspace, item), damaged)
            except Ics209Error as error:
                self._readings[item] = _Reading(str(error), [])
        return self._readings[item]

    # Keys

    def commands(self) -> list[Command]:
        has_any = bool(self._items)
        is_legible = has_any and bool(self._reading().damaged)
        keep = partial(self._receive, keep_unverified=True)
        return [
            on_key("u", "Keep it, marked UNVERIFIED", keep, short="keep UNVERIFIED", applies=is_legible),
            on_key("enter", "Take its report down", self._take_down, short="take it down", applies=has_any),
            on_key("delete", "Dismiss it", self._dismiss, short="dismiss", applies=has_any),
            on_key("escape,q", "Go back", self.host.back, short="back"),
            on_key("pagedown,pageup, ", "Scroll what it says", short="scroll", applies=has_any),
            on_key("up,down,home,end", "Choose an item", applies=has_any),
            on_key("ctrl+z", "Undo the last dismissal", self._bring_back),
        ]

    def menu_commands(self) -> list[Command]:
        is_here = bool(self._items and self._item.suffix)
        return [
            in_menu("Try again to file it", self._receive, applies=is_here),
            in_menu("Save it as a file, to open in another program", self._ask_where, applies=is_here),
        ]

    def explanation(self, width: int) -> list[Row]:
        return paragraph(_EXPLANATION, width)

    def press(self, key: str, character: str) -> None:
        if not self._items or key == "paste":
            return
        if key in ("up", "down", "home", "end"):
            self._reload(self._items[stepped(self._index, key, len(self._items), page=1)].key)
        else:
            count = len(self._item_rows(self.host.size.width))
            self._scroll.press(key, character, count=count, page=self._page_length)

    def _take_down(self) -> None:
        taking_down.from_item(self, self._item, f"{self._item.title}\n{self._reading().words}")

    def _dismiss(self) -> None:
        item = self._item
        tray_items.close(self.workspace, item)
        self._reload()
        self.say(f"Dismissed {item.origin}. ^Z brings it back.")

    def _bring_back(self) -> None:
        dismissed = [item for item in self._tray.closed() if item.outcome == DISMISSED]
        if not dismissed:
            raise Ics209Error("Nothing has been dismissed lately.")
        tray_items.bring_back(self.workspace, dismissed[-1])
        self._reload(dismissed[-1].key)
        self.say("It is back.")

    def _receive(self, *, keep_unverified: bool = False) -> None:
        receipt = tray_items.receive_again(self.workspace, self._item, keep_unverified=keep_unverified)
        self._reload()
        self._board.reload()
        if receipt.accepted:
            self.say("\n".join(receipt.news))
        else:
            self.say("\n".join(receipt.problems), "warning")

    def _ask_where(self) -> None:
        item = self._item

        def save(typed: str) -> None:
            path = self.workspace.library.user_path(typed, writing=True)
            if path.exists():
                raise Ics209Error(f"{path} is there already. Choose another name.")
            with writing(path):
                make_folder(path.parent)
                write_atomic(path, self._tray.content(item))
            self.say(f"Saved as {path.absolute()}")

        self.ask(Prompt("Save it as:", save, f"tray-{item.key.lower()}{item.suffix}"))

    # Drawing

    def _list_row(self, index: int, width: int) -> Row:
        item = self._items[index]
        is_chosen = index == self._index
        facts = [self.workspace.time_of(item.came), item.title or item.origin]
        if item.is_mail and item.title:
            facts.append(item.sender)
        row = gutter(pointed=is_chosen).add(clipped("  ".join(facts), width - 4), "strong" if is_chosen else "")
        if is_chosen:
            row.cursor = 0
        return row

    def _item_rows(self, width: int) -> list[Row]:
        item = self._item
        if self._laid_out is None or self._laid_out[:2] != (item, width):
            reading = self._reading()
            rows = notice_rows("?", item.why, width)
            if reading.damaged:
                rows += notice_rows("!", _MAY_BE_WRONG, width)
            rows += paragraph("\n".join(tray_items.heading_of(self.workspace, item)), width, "quiet")
            self._laid_out = (item, width, [*rows, Row(), *paragraph(reading.words, width)])
        return self._laid_out[2]

    def body(self, width: int, height: int) -> list[Row]:
        count = len(self._items)
        title = title_row(
            "Tray: about a 209, and not dealt with", f"{self._index + 1} of {count}" if count else "", width
        )
        if not self._items:
            return [title, Row(), *paragraph("The tray is empty.", width)]
        in_view = self._window.around(self._index, count, room=max(height // 5, 2))
        rows = [title, *(self._list_row(index, width) for index in in_view)]
        room = height - len(rows) - 1
        self._page_length = max(room - 1, 1)
        lines = self._item_rows(width)
        rows.append(heading_row("What it says", width, self._scroll.place(len(lines), room)))
        return rows + [lines[number] for number in self._scroll.in_view(len(lines), room)]
