"""The home screen: every incident, and what it needs next."""

from __future__ import annotations

from functools import partial

from ...desk.editing import Editing
from ...desk.receiving import receive, waiting
from ...errors import Ics209Error
from ...links.containers import unpack
from ...store.files import read_bytes, within_limit
from ...store.incidents import Incident
from ...store.index import Summary
from ...store.library import Located
from ...values.kinds import unaccented
from ...widgets.canvas import Row, clipped, paragraph
from ...widgets.dialogs import Prompt
from ...widgets.editor import Editor
from ...widgets.scrolling import MOVES, Window, stepped
from ..base import WORD_MOVES, Action, Host, Page, title_row
from ..help import show_keys
from ..pager import PagerScreen
from ..review.screen import ReviewScreen
from ..settings import SettingsScreen
from .history import HistoryScreen
from .pasting import has_lines, has_message_mark, is_for_receiving
from .table import detail_rows, state_of, table_rows
from .watching import Watcher

_SECONDS_BEFORE_FIRST_DRAW = 0.08
_SECONDS_A_TICK = 0.04
_KEYS_THAT_NEED_NO_LIST = ("f1", "f2", "ctrl+o", "f4", "ctrl+t")
_MAX_MESSAGE_LINES = 3
_WELCOME = (
    "There are no incidents here yet.\n\n"
    "F2 starts one. Every key you type is saved, so there is nothing to lose.\n"
    "F4 sets your name and time zone, so that you type them once.\n"
    "To receive a report, paste it here.\n"
    "To try things on an invented fire first, quit and run: ics209 demo"
)


class BoardScreen(Page):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.library = self.workspace.library
        self.filter = Editor()
        self._watcher = Watcher(self.library.index)
        self._chosen_id = ""
        self._window = Window()
        self._minute = 0
        self._awaited: list[str] = []  # a line for each message that lacks parts or its earlier report
        self._read_for(_SECONDS_BEFORE_FIRST_DRAW)

    # The list

    def _read_for(self, seconds: float) -> bool:
        try:
            return self._watcher.read_for(seconds)
        except Ics209Error as error:
            self.say(str(error), "error")
            return True

    def tick(self) -> bool:
        minute = int(self.workspace.now().timestamp() // 60)
        is_new_minute = minute != self._minute
        if is_new_minute:
            self._minute = minute
            self._awaited = waiting(self.workspace)
        has_news = self._watcher.is_due and self._read_for(_SECONDS_A_TICK)
        return has_news or is_new_minute

    def reload(self) -> None:
        self._watcher.read_now()

    def shown(self) -> list[Summary]:
        """Those that fit the filter, with the finished ones last."""
        summaries = self._watcher.summaries
        for word in unaccented(self.filter.text).split():
            summaries = [summary for summary in summaries if word in _searched_text(summary)]
        return sorted(summaries, key=lambda summary: summary.state in ("final", "discarded"))

    def _chosen_index(self, summaries: list[Summary]) -> int:
        for index, summary in enumerate(summaries):
            if summary.id == self._chosen_id:
                return index
        return 0

    def chosen_incident(self) -> Incident:
        summaries = self.shown()
        if not summaries:
            raise Ics209Error("No incident is chosen. F2 starts one.")
        self._chosen_id = summaries[self._chosen_index(summaries)].id
        return self.library.incident(self._chosen_id)

    # Keys

    def handle(self, key: str, character: str) -> None:
        if not self._watcher.knows_all and key not in _KEYS_THAT_NEED_NO_LIST:
            self.reload()  # a key must mean the same however early it is typed
        if key == "paste" and has_lines(character):
            self.dialog = None  # a prompt would make one line of it
        super().handle(key, character)

    def escape_closes(self) -> bool:
        return bool(self.dialog or self.filter.text)

    def has_use_for(self, key: str) -> bool:
        return super().has_use_for(key) or (not self.dialog and key in WORD_MOVES)

    def typed_line(self) -> str:
        if isinstance(self.dialog, Prompt):
            return self.dialog.editor.text
        return self.filter.text

    def actions(self) -> dict[str, Action]:
        return {
            "enter": self.resume,
            "ctrl+n": self.next_report,
            "ctrl+r": self.review,
            "ctrl+d": self.discard,
            "ctrl+z": self.bring_back,
            "ctrl+v": self.ask_for_message,
            "escape": self.clear_filter,
            "f1": partial(show_keys, self.host, "The board"),
            "f2": self.new_incident,
            "ctrl+o": self.new_incident,
            "f3": self.open_history,
            "ctrl+e": self.open_history,
            "f4": self.open_settings,
            "ctrl+t": self.open_settings,
        }

    def press(self, key: str, character: str) -> None:
        self.say("")
        if key == "paste" and is_for_receiving(character):
            self.receive(character.encode(errors="replace"))
        elif key in MOVES and (summaries := self.shown()):
            page = self.host.size.height - 6
            self._chosen_id = summaries[stepped(self._chosen_index(summaries), key, len(summaries), page)].id
        else:
            self.filter.press(key, character.strip("\r\n"))

    def clear_filter(self) -> None:
        self.filter = Editor()

    def new_incident(self) -> None:
        located, blank = self.workspace.new_incident()
        self.host.edit(Editing(self.workspace, located, blank))

    def open_history(self) -> None:
        self.host.open(HistoryScreen(self.host, self.chosen_incident()))

    def open_settings(self) -> None:
        self.host.open(SettingsScreen(self.host))

    def _edit_draft(self, incident: Incident, message: str = "") -> None:
        self.host.edit(Editing(self.workspace, Located.draft_of(incident)), message)

    def resume(self) -> None:
        incident = self.chosen_incident()
        if incident.has_draft():
            self._edit_draft(incident)
        else:
            self.open_history()

    def next_report(self) -> None:
        incident = self.chosen_incident()
        if incident.has_draft():
            self._edit_draft(incident, "There was a draft already, and this is it.")
            return
        located = self.workspace.start_next(self.workspace.latest(incident))
        advice = "^N steps through what usually changes. ^K keeps a block as it is, and F8 all that is on screen."
        self.host.edit(Editing(self.workspace, located), advice)

    def review(self) -> None:
        incident = self.chosen_incident()
        if incident.filed():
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
            self.receive(read_bytes(self.library.user_path(typed)))

    def receive(self, data: bytes) -> None:
        receipt = receive(self.workspace, [unpack(within_limit(data, "The paste"))])
        self.clear_filter()
        self._awaited = waiting(self.workspace)
        self.reload()
        if receipt.reports:
            self._chosen_id = receipt.reports[-1].record.id
        lines = [*receipt.news, *receipt.problems, *(f"Send back: {request}" for request in receipt.requests)]
        text = "\n".join(lines)
        if len(lines) <= _MAX_MESSAGE_LINES:
            self.say(text, "warning" if receipt.problems else "strong")
        else:
            self.host.open(PagerScreen(self.host, "Received", partial(paragraph, text)))

    # Drawing

    def key_line(self) -> str:
        if not self._watcher.summaries:
            return "F2 new incident  F4 settings  F1 help  ^Q quit"
        return (
            "Enter open  ^N next report  F2 new incident  F3 history  ^R send\n"
            "^D discard draft  F4 settings  F1 help  ^Q quit"
        )

    def foot(self, width: int) -> list[Row]:
        summaries = self.shown()
        awaited = [Row(" ").add(clipped(line, width - 2), "warning") for line in self._awaited[:_MAX_MESSAGE_LINES]]
        if self.message or not summaries:
            return awaited + super().foot(width)
        detail = detail_rows(summaries[self._chosen_index(summaries)], self.workspace.now(), width)
        return awaited + [*detail, Row()][:2]

    def _count(self, shown: int) -> str:
        if not self._watcher.knows_all:
            return "reading..."
        total = len(self._watcher.summaries)
        return f"{shown:,} of {total:,}" if self.filter.text else f"{total:,} in all"

    def body(self, width: int, height: int) -> list[Row]:
        summaries = self.shown()
        title = title_row("ICS 209 incidents", self._count(len(summaries)), width)
        if not self._watcher.summaries:
            welcome = _WELCOME if self._watcher.knows_all else ""
            return [title, Row(), *paragraph(welcome, width, indent=3)]
        finder = Row(" Type to filter: ", "quiet")
        self.filter.draw_in_cell(finder, width - 20)
        chosen = self._chosen_index(summaries)
        in_view = self._window.around(chosen, len(summaries), height - 3)
        rows = [title, finder]
        rows += table_rows(summaries[in_view.start : in_view.stop], chosen - in_view.start, self.workspace.now(), width)
        if not summaries:
            rows.append(Row("  Nothing fits the filter. Esc clears it."))
        return rows


def _searched_text(summary: Summary) -> str:
    return unaccented(f"{summary.name} {summary.number} {state_of(summary)} {summary.id}")
