"""An incident's reports: how each stands, whom it came from and what it changed; and the user's decisions on them."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ....desk.clashes import deciding
from ....desk.clashes.history import HistoryItem, entries_of
from ....desk.drafting.editing import Editing
from ....desk.workspace import Opened
from ....errors import Ics209Error
from ....figures.wording import report_marks
from ....store import sent_log
from ....store.draft_file import load
from ....store.incidents.incident import Incident
from ....store.incidents.library import Located
from ....store.incidents.names import Filed
from ....widgets.bars import title_row
from ....widgets.canvas import Row, padded, paragraph
from ....widgets.change_list import change_rows
from ....widgets.panel import with_panel
from ....widgets.scrolling import MOVES, Window, stepped
from ...base import Host, Page
from ...keys import Command, in_menu, on_key
from ...pager import PagerScreen
from ...review.screen import ReviewScreen
from . import sent
from .charts import chart_page
from .detail import between, detail_rows, usual_comparison
from .joining import join_options
from .table import HistoryTable

_SIDE_BY_SIDE = 140  # columns
_LIST_WIDTH = 82  # beside the detail
_SECONDS_TO_REST = 0.2  # longer than the gap between the repeats of a held key
_LOOK_EVERY = 2.0  # seconds between looks at the folder


class _Detail(NamedTuple):
    entry: int
    width: int
    rows: list[Row]


class _Undo(NamedTuple):
    take_back: Callable[[], str]
    incident: Incident  # the one that was on screen, which a join may change


class HistoryScreen(Page):
    KEY_ROWS = 2

    def __init__(self, host: Host, incident: Incident, *, on_clash: bool = False) -> None:
        """With `on_clash`, it opens on the latest clash in which nobody has chosen."""
        super().__init__(host)
        self.library = self.workspace.library
        self.incident = incident
        self.entries: list[HistoryItem] = []
        self._selected = 0
        self._marked: int | None = None
        self._window = Window()
        self._page_length = 1
        self._table: HistoryTable | None = None
        self._detail: _Detail | None = None
        self._moved_at = 0.0
        self._is_moving = False
        self._looked_at = time.monotonic()
        self._undo: list[_Undo] = []
        self._deliveries: list[str] = []  # as the detail shows them
        self._listing = incident.listing()
        self._reload()
        if on_clash:
            clashing = (entry.standing is not None and entry.standing.is_open_clash for entry in self.entries)
            self._selected = next((index for index, is_clashing in enumerate(clashing) if is_clashing), 0)

    def _reload(self) -> None:
        """The pointer stays on its copy, wherever that now stands."""
        selected = _identity(self.entries[self._selected]) if self.entries else None
        self.incident = self.library.incident(self.incident.id)
        self._listing = self.incident.listing()
        self.entries = entries_of(self.incident)
        identities = [_identity(entry) for entry in self.entries]
        self._selected = identities.index(selected) if selected in identities else 0
        self._marked = None
        self._table = None
        self._detail = None

    def tick(self) -> bool:
        now = time.monotonic()
        if self._is_moving and now - self._moved_at >= _SECONDS_TO_REST:
            self._is_moving = False
            return True
        if now - self._looked_at < _LOOK_EVERY or self.dialog:
            return False
        self._looked_at = now
        listing = self.incident.listing()
        if (listing.filed, listing.set_aside) == (self._listing.filed, self._listing.set_aside):
            return self._refresh_deliveries()
        self._reload()
        return True

    def _refresh_deliveries(self) -> bool:
        """A report may be sent from a screen above this one, and a receipt comes when it will."""
        if self._detail is None or self._delivery_lines() == self._deliveries:
            return False
        self._detail = None
        return True

    def _delivery_lines(self) -> list[str]:
        return sent.delivery_lines(self.workspace, self.incident, self._entry().filed)

    def incident_in_view(self) -> Incident:
        return self.incident

    # Keys

    def commands(self) -> list[Command]:
        entry = self.entries[self._selected] if self.entries else None
        choosing = ""
        if entry and entry.is_in_clash:
            choosing = "take choice back" if entry.state == "chosen" else "choose this"
        opening = "A report is opened to read and send, and a draft to edit"
        return [
            on_key("enter", "Open it", self.open_entry, short="open", more=opening),
            on_key("up,down,pageup,pagedown,home,end", "Choose a report"),
            on_key("d", "Show all that changed", self.compare, short="changes"),
            on_key(" ", "Mark a report to compare with", self.mark, short="mark"),
            on_key("r", "Revise it: correct it, and keep the original", self.revise, short="revise"),
            on_key("ctrl+t", "Keep this one in a clash, or take that back", self.choose, short=choosing),
            on_key("ctrl+z", "Undo the last choice, setting aside or join", self.undo),
            on_key("escape", "Go back", self.host.back, short="back"),
        ]

    def menu_commands(self) -> list[Command]:
        joining = join_options(self, self.incident, self._done)
        return [
            *sent.commands(self, self.incident, self.entries[self._selected].filed if self.entries else None),
            in_menu("Chart size, percentage, personnel and cost", self.show_charts),
            in_menu("Set aside this received report, or bring it back", self.set_aside),
            in_menu("Show the log of what was sent", self.show_log),
            *(in_menu(option.label, option.then) for option in joining),
        ]

    def show_log(self) -> None:
        self._show("What was sent", partial(sent.log_rows, sent_log.all_entries(self.incident)))

    def press(self, key: str, character: str) -> None:
        self.say("")
        if key in MOVES:
            now = time.monotonic()
            self._is_moving = now - self._moved_at < _SECONDS_TO_REST
            self._moved_at = now
            self._selected = stepped(self._selected, key, len(self.entries), self._page_length)

    def _entry(self) -> HistoryItem:
        if not self.entries:
            raise Ics209Error("This incident has no reports.")
        return self.entries[self._selected]

    def _opened(self) -> Opened:
        return Opened.at(Located(self._entry().path, self.incident))

    def _show(self, title: str, content: Callable[[int], list[Row]]) -> None:
        self.host.open(PagerScreen(self.host, title, content))

    def mark(self) -> None:
        self._marked = None if self._marked == self._selected else self._selected

    def open_entry(self) -> None:
        opened = self._opened()
        if self._entry().filed:
            self.host.open(ReviewScreen(self.host, opened, on_preview=True))
            return
        news = ""
        if opened.located.path != self.incident.draft_path:
            news = self.workspace.bring_back(self.incident, opened.located.path)
        self.host.edit(Editing(self.workspace, Located.draft_of(self.incident)), news)

    def revise(self) -> None:
        filed = self._entry().filed
        if filed and filed.received and self.incident.own_copy(filed.sequence):
            raise Ics209Error(f"That one was received. Move to our own report {filed.sequence}, and press r there.")
        located = self.workspace.start_revision(self._opened())
        self.host.edit(Editing(self.workspace, located), "Correct it, then submit it. The original stays on file.")

    def compare(self) -> None:
        if self._marked is None or self._marked == self._selected:
            comparison = usual_comparison(self._entry(), self.entries, self.incident)
        else:
            first, second = sorted((self._selected, self._marked), key=self._age)
            comparison = between(self.entries[first], self.entries[second])
        if comparison is None:
            raise Ics209Error("There is no earlier report. Mark one with Space, move to another, and press d.")
        self._show(comparison.heading, partial(change_rows, comparison.changes))

    def _age(self, index: int) -> tuple[int, int, int]:
        """Sorts the oldest first. The list's order will not do: a draft at its top may revise an old report."""
        report = load(self.entries[index].path).report
        return report.sequence, report.revision, -index

    def show_charts(self) -> None:
        counted = [entry for entry in reversed(self.entries) if entry.counts and entry.facts.readable]
        reports = [load(entry.path).report for entry in counted]
        self._show("Charts", partial(chart_page, reports, self.host.size.height))

    # Decisions

    def _done(self, news: str, incident: Incident, undo: Callable[[], str]) -> None:
        self._undo.append(_Undo(undo, self.incident))
        self.incident = incident
        self._reload()
        self.say(f"{news} ^Z undoes that.")

    def undo(self) -> None:
        if not self._undo:
            raise Ics209Error("There is nothing to undo here. The menu (^O) takes back what was done earlier.")
        undo = self._undo.pop()
        news = undo.take_back()
        self.incident = undo.incident
        self._reload()
        self.say(news)

    def _filed(self) -> Filed:
        filed = self._entry().filed
        if filed is None:
            raise Ics209Error("That is a draft of this post's. Move to a report.")
        return filed

    def choose(self) -> None:
        filed = self._filed()
        standing = self._entry().standing
        incident = self.incident
        choose = partial(deciding.choose, self.library, incident)
        take_back = partial(deciding.undo_choice, self.library, incident, filed.sequence)
        chosen = standing.counts if standing and standing.is_settled and standing.rivals else None
        if chosen == filed:
            self._done(take_back(), incident, undo=partial(choose, filed))
        else:
            self._done(choose(filed), incident, undo=partial(choose, chosen) if chosen else take_back)

    def set_aside(self) -> None:
        filed = self._filed()
        do, undo = deciding.set_aside, deciding.bring_back
        if filed.is_set_aside:
            do, undo = undo, do
        news = do(self.library, self.incident, filed)
        self._done(news, self.incident, partial(undo, self.library, self.incident, filed.moved()))

    # Drawing

    def foot(self, width: int) -> list[Row]:
        """It takes no room while there is nothing to say."""
        return [row for row in super().foot(width) if row.spans] if self.message else []

    def _list_rows(self, width: int, height: int) -> list[Row]:
        if self._table is None or self._table.width != width:
            self._table = HistoryTable(self.entries, width)
        self._page_length = max(height - 1, 1)
        in_view = self._window.around(self._selected, len(self.entries), self._page_length)
        return self._table.rows(in_view, selected=self._selected, marked=self._marked)

    def _detail_rows(self, width: int, height: int) -> list[Row]:
        """While a key is held, the last one stays: it names its reports, and costs a slow link nothing."""
        if not self.entries or height < 2:
            return []
        detail = self._detail
        if detail is None or detail.width != width or (detail.entry != self._selected and not self._is_moving):
            heading, *rest = detail_rows(self._entry(), self.entries, self.incident, width)
            self._deliveries = self._delivery_lines()
            deliveries = [row for line in self._deliveries for row in paragraph(line, width)]
            detail = _Detail(self._selected, width, [heading, *deliveries, *rest])
        self._detail = detail
        rows = detail.rows
        if len(rows) <= height:
            return rows
        return [*rows[: height - 1], Row(f" {len(rows) - height + 1} more lines: d shows all the changes.", "quiet")]

    def _title(self, width: int) -> Row:
        readable = [entry for entry in self.entries if entry.facts.readable]
        named = next(
            (entry for entry in readable if entry.counts or not entry.filed), readable[0] if readable else None
        )
        flags = report_marks(exercise=bool(named and named.facts.likeness.exercise))
        if any(entry.standing and entry.standing.is_open_clash for entry in self.entries):
            flags.append("CLASH")
        return title_row(f"History: {named.facts.name if named else ''}", f"id {self.incident.id}", width, flags=flags)

    def body(self, width: int, height: int) -> list[Row]:
        room = height - 1
        if width >= _SIDE_BY_SIDE:
            listed = self._list_rows(_LIST_WIDTH, room)
            detail = self._detail_rows(width - _LIST_WIDTH - 1, room)
            return [self._title(width), *with_panel(listed, detail, column=_LIST_WIDTH, height=room)]
        # By the window's height, so that a message in the foot moves nothing.
        list_height = min(len(self.entries) + 1, (self.host.size.height - 3) // 2, room)
        listed = padded(self._list_rows(width, list_height), list_height + 1)
        return [self._title(width), *listed, *self._detail_rows(width, room - len(listed))]


def _identity(entry: HistoryItem) -> str:
    return entry.filed.key if entry.filed else entry.path.name
