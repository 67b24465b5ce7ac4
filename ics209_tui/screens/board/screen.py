"""The home screen: every incident, and what it needs next."""

from __future__ import annotations

import time
from functools import partial
from typing import TYPE_CHECKING

from ...desk.receiving.awaited import waiting
from ...errors import Ics209Error
from ...store.incidents.incident import Incident
from ...store.incidents.library import Located
from ...widgets.bars import notice_rows
from ...widgets.canvas import Row, clipped
from ...widgets.dialogs import Menu, Option, Prompt
from ...widgets.editor import Editor
from ...widgets.scrolling import MOVES
from ..base import Host, Page
from ..keys import Command, on_key
from ..notes import hand_over
from ..pager import PagerScreen
from ..sending.courier import courier_of
from ..settings import SettingsScreen
from . import delivery, fetching, signing
from .first_run import FirstRun, welcome_rows
from .listed import COLUMNS, Column, Listed, Listing
from .pasting import has_lines, has_message_mark, is_for_receiving
from .pointer import Pointer
from .view import BoardView
from .watching import Watcher

# The larger screens and the readers of messages are imported where they are used, to keep the first frame quick.
if TYPE_CHECKING:
    from ...desk.receiving.receiver import Reception
    from ...form.report import Report

_SECONDS_BEFORE_FIRST_DRAW = 0.08
_SECONDS_A_TICK = 0.04
_SECONDS_BETWEEN_LOOKS = 3.0
_MAX_MESSAGE_LINES = 3
_A_FEW = 50  # so many incidents are read, or added up, with no wait that anyone would notice


class BoardScreen(Page):
    KEY_ROWS = 2
    TAKES_TYPING = True

    def __init__(self, host: Host, chosen_id: str = "") -> None:
        """`chosen_id` is the incident that the user has just been working on."""
        super().__init__(host)
        self.library = self.workspace.library
        self.filter = Editor()
        self._watcher = Watcher(self.library.index)
        self._listing = Listing()
        self._pointer = Pointer(chosen_id)
        self._view = BoardView(self.workspace, self._listing, self._pointer)
        self._totals_are_stale = True
        self._minute = 0
        self._sends_seen = 0
        self._next_look_for_awaited = 0.0
        self._awaited: list[str] = []  # a line for each message that lacks parts or its earlier report
        self._first_run = self._questions_for_a_new_user()
        self._read_for(_SECONDS_BEFORE_FIRST_DRAW)
        if len(self._listing.all) <= _A_FEW:
            self._add_up()

    # A first run

    def _questions_for_a_new_user(self) -> FirstRun | None:
        try:
            settings = self.workspace.settings
            return None if settings.raw("preparer") else FirstRun(settings)
        except Ics209Error:  # whatever needs the settings will say so
            return None

    @property
    def _asking(self) -> FirstRun | None:
        return self._first_run if self._watcher.knows_all and not self._listing.all else None

    def _first_run_commands(self, asking: FirstRun) -> list[Command]:
        def go_on() -> None:
            if asking.go_on():
                self._first_run = None
                self.say("Those are saved. Settings, in the menu, changes them.")

        def skip() -> None:
            self._first_run = None

        return [
            on_key("enter,tab,down", "Next question", go_on, short="next"),
            on_key("shift+tab,up", "Previous question", asking.back),
            on_key("escape", "Skip the questions", skip, short="skip"),
        ]

    def settle(self) -> None:
        if self._asking:
            self._asking.save_what_was_typed()

    # The list

    def _read_for(self, seconds: float) -> bool:
        knew_all = self._watcher.knows_all
        before = self._watcher.summaries
        try:
            # A setting can change the due times while no file changes.
            has_news = self._watcher.read_for(seconds) or self._watcher.summaries != before
        except Ics209Error as error:
            self.say(str(error), "error")
            has_news = True
        if has_news or not knew_all:
            self._take_summaries(knew_all=knew_all)
        return has_news

    def _take_summaries(self, *, knew_all: bool) -> None:
        """The pointer stays on its incident, once the top of the list is known."""
        if knew_all and (chosen := self._pointer.among(self.shown())):
            self._pointer.place_on(chosen.id)
        self._listing.update(self._watcher.summaries)
        self._totals_are_stale = True

    def _add_up(self) -> bool:
        """True if the totals were worked out again."""
        if not self._totals_are_stale or not self._watcher.knows_all or self._pointer.is_moving:
            return False
        self._totals_are_stale = False
        self._view.add_up()
        return True

    def tick(self) -> bool:
        minute = int(self.workspace.now().timestamp() // 60)
        is_new_minute = minute != self._minute
        if is_new_minute:
            self._minute = minute
            self._take_summaries(knew_all=self._watcher.knows_all)  # one may now be late, or a Final too old to count
        news = [
            is_new_minute,
            self._pointer.comes_to_rest(),
            self._watcher.is_due and self._read_for(_SECONDS_A_TICK),
            self._add_up(),
            self._look_for_awaited(),
            fetching.tell_outcome(self),
            self._follow_sending(),
        ]
        return any(news)

    def _look_for_awaited(self) -> bool:
        """Another program may be receiving parts. True if what is awaited has changed."""
        if time.monotonic() < self._next_look_for_awaited:
            return False
        self._next_look_for_awaited = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        before = self._awaited
        self._awaited = waiting(self.workspace)
        return self._view.look_at_deliveries() or self._awaited != before

    def _follow_sending(self) -> bool:
        """True if a send has just ended."""
        jobs_done = courier_of(self.host).jobs_done
        if jobs_done == self._sends_seen:
            return False
        self._sends_seen = jobs_done
        self._view.look_at_deliveries()
        return True

    def reload(self) -> None:
        knew_all = self._watcher.knows_all
        self._watcher.read_now()
        self._take_summaries(knew_all=knew_all)
        self._view.look_at_deliveries()
        self._add_up()

    def _catch_up(self) -> None:
        """For a key that comes before the folder is read. With many incidents, it waits only for their names."""
        self._watcher.read_names()
        if len(self._watcher.summaries) <= _A_FEW:
            self._watcher.read_now()
        self._take_summaries(knew_all=False)

    def shown(self) -> list[Listed]:
        return self._listing.shown(self.filter.text, self.workspace.now())

    def _chosen(self) -> Listed:
        if not self._watcher.knows_all and not self._pointer.was_placed:
            self._catch_up()
        chosen = self._pointer.among(self.shown())
        if chosen is None:
            raise Ics209Error("No incident is chosen. F2 starts one.")
        self._pointer.place_on(chosen.id)
        return chosen

    def chosen_incident(self) -> Incident:
        return self.library.incident(self._chosen().id)

    def incident_in_view(self) -> Incident:
        return self.chosen_incident()

    def notes_changed(self) -> None:
        self._view.forget_detail()

    # Keys

    def handle(self, key: str, character: str) -> None:
        if key == "paste" and has_lines(character):
            self.dialog = None  # a prompt would make one line of it
        super().handle(key, character)

    def escape_closes(self) -> bool:
        return bool(self.dialog or self.filter.text or self._asking)

    def typed_line(self) -> str:
        if isinstance(self.dialog, Prompt):
            return self.dialog.editor.text
        return self._asking.editor.text if self._asking else self.filter.text

    def commands(self) -> list[Command]:
        def if_any(label: str) -> str:
            return label if self._listing.all else ""

        opening = "That is its draft, or with none, its history"
        return [
            *(self._first_run_commands(self._asking) if self._asking else []),
            self._offer(),
            on_key("enter", "Open the incident", self.resume, short=if_any("open"), more=opening),
            on_key("ctrl+n", "Start the next report", self.next_report, short=if_any("next report")),
            on_key("f2", "Start a new incident", self.new_incident, short="new incident"),
            on_key("ctrl+r", "Review or send the latest report", self.review, short=if_any("send")),
            on_key("f3", "History of the incident", self.open_history, short=if_any("history")),
            on_key("f5", "Roll-up of all incidents", self.open_rollup, short=if_any("roll-up")),
            on_key("f7", "Fetch reports from mail, Pat or a folder", partial(fetching.fetch, self), short="fetch"),
            on_key("tab", "Show the whole summary, needs and charts", self.open_detail, short=if_any("more")),
            on_key("up,down,pageup,pagedown,home,end", "Choose an incident", more="Typing filters the list"),
            on_key("ctrl+v,f9", "Paste a message to receive it, or name its file", self.ask_for_message),
            on_key("ctrl+z", "Undo the discarding of a draft", self.bring_back),
            on_key("escape", "Clear the filter", self.clear_filter),
        ]

    def _offer(self) -> Command:
        """The one thing that the chosen incident is waiting for."""
        chosen = self._pointer.among(self.shown())
        offered = chosen and (signing.offer(self, chosen.summary) or delivery.offer(self, chosen.summary))
        examples = "That is to sign a draft that is ready, release what is held, or remind a post that is late"
        return offered or on_key("ctrl+t", "Take what the incident offers", more=examples, applies=False)

    def menu_commands(self) -> list[Command]:
        from .menu import board_menu

        return board_menu(self)

    def press(self, key: str, character: str) -> None:
        self.say("")
        if key == "paste" and is_for_receiving(character):
            self.receive(character.encode(errors="replace"))
        elif self._asking:
            self._asking.press(key, character)
        elif key in MOVES:
            self._move(key)
        else:
            self._type_in_filter(key, character.strip("\r\n"))

    def _move(self, key: str) -> None:
        if not self._watcher.knows_all and not self.shown():
            self._catch_up()
        if shown := self.shown():
            self._pointer.step(key, shown, page=self._view.page_length)

    def _type_in_filter(self, key: str, character: str) -> None:
        before = self.filter.text
        chosen = self._pointer.among(self.shown())
        self.filter.press(key, character)
        if self.filter.text == before:
            return
        self._pointer.go_to_top()
        if self._pointer.is_moving or self._pointer.among(self.shown()) is not chosen:
            self._pointer.keep_moving()

    def clear_filter(self) -> None:
        if self.filter.text and (chosen := self._pointer.among(self.shown())):
            self._pointer.place_on(chosen.id)
        self.filter = Editor()

    def ask_for_order(self) -> None:
        options = [Option(column.menu_letter, column.label, partial(self._sort_by, column)) for column in COLUMNS]
        options.append(Option("l", "Late ones first, then the most lately changed", partial(self._sort_by, None)))
        self.ask(Menu("Sort by (the same again turns the list over)", options))

    def _sort_by(self, column: Column | None) -> None:
        self._listing.sort_by(column)
        self._pointer.go_to_top()

    def open_detail(self) -> None:
        detail = self._view.detail_of(self._chosen())
        self.host.open(PagerScreen(self.host, "Incident", lambda width: detail.whole(width, self.workspace.now())))

    def open_rollup(self) -> None:
        from .rollup import RollupScreen

        self.reload()
        self.host.open(RollupScreen(self.host, exercise=self._view.shows_exercises))

    def new_incident(self) -> None:
        self.settle()
        located, blank = self.workspace.new_incident()
        self.edit(located, blank=blank)

    def open_history(self) -> None:
        from .history import HistoryScreen

        incident = self.chosen_incident()
        history = HistoryScreen(self.host, incident)
        history.say(hand_over(incident, self.host.size.width), "")
        self.host.open(history)

    def open_settings(self) -> None:
        self.settle()
        self._first_run = None
        self.host.open(SettingsScreen(self.host))

    def edit(self, located: Located, message: str = "", *, blank: Report | None = None) -> None:
        from ...desk.drafting.editing import Editing

        self.host.edit(Editing(self.workspace, located, blank), message)

    def resume(self) -> None:
        incident = self.chosen_incident()
        if incident.has_draft():
            self.edit(Located.draft_of(incident))
        else:
            self.open_history()

    def next_report(self) -> None:
        incident = self.chosen_incident()
        if incident.has_draft():
            self.edit(Located.draft_of(incident), "There was a draft already, and this is it.")
            return
        from .taking_down import takes_next

        if takes_next(self, incident):
            return
        located = self.workspace.start_next(self.workspace.latest(incident))
        advice = "^N steps through what usually changes. ^K keeps a block as it is, and F8 all that is on screen."
        self.edit(located, advice)

    def review(self) -> None:
        incident = self.chosen_incident()
        if incident.filed():
            from ..review.screen import ReviewScreen

            self.host.open(ReviewScreen(self.host, self.workspace.latest(incident)))
        else:
            self.resume()

    def discard(self) -> None:
        self.chosen_incident().discard()
        self.reload()
        self.say("The draft is discarded. ^Z brings it back.")

    def bring_back(self) -> None:
        self.say(self.workspace.bring_back(self.chosen_incident()))
        self.reload()

    # Receiving

    def ask_for_message(self) -> None:
        self.ask(Prompt("Paste a message, or name a file that holds one:", self._receive_typed))

    def _receive_typed(self, typed: str) -> None:
        if has_message_mark(typed):
            self.receive(typed.encode(errors="replace"))
        else:
            from ...desk.receiving.receiver import read_file

            self.receive(read_file(self.library.user_path(typed)), name=typed)

    def receive(self, data: bytes, name: str = "The paste") -> None:
        from ...desk.receiving.receiver import receive_data

        self.show_received(receive_data(self.workspace, data, name=name))

    def show_received(self, receipt: Reception) -> None:
        from .disputes import tell_receipt

        self.clear_filter()
        self._awaited = waiting(self.workspace)
        self.reload()
        if receipt.incidents:
            self._pointer.place_on(self.library.incident(receipt.incidents[-1]).id)
        tell_receipt(self, receipt)

    # Drawing

    def foot(self, width: int) -> list[Row]:
        """It takes no room while there is nothing to say."""
        lines = self._view.outbox_lines() + fetching.tray_lines(self) + self._awaited
        awaited = [notice_rows("?", clipped(line, width - 4), width)[0] for line in lines[:_MAX_MESSAGE_LINES]]
        said = super().foot(width) if self.message else []
        return awaited + [row for row in said if row.spans]

    def body(self, width: int, height: int) -> list[Row]:
        full_height = self.host.size.height - self.KEY_ROWS
        covered = max(full_height - height, 0)
        rows = self._view.rows(self.filter, width, full_height, covered=covered, knows_all=self._watcher.knows_all)
        if self._asking:
            rows += self._asking.rows(width)
        if self._watcher.knows_all and not self._listing.all:
            rows += welcome_rows(width)
        return rows
