"""The home screen: every incident, and what it needs next."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial

from ...desk.editing import Editing
from ...desk.receiving import receive, waiting
from ...errors import Ics209Error
from ...form.totals import narrow_total
from ...links.containers import unpack
from ...store.files import read_bytes, within_limit
from ...store.incidents import Incident
from ...store.index import Summary
from ...store.library import Located
from ...values.kinds import unaccented
from ...widgets.canvas import Row, clipped, paragraph, width_of
from ...widgets.charts import sparkline
from ...widgets.dialogs import Prompt
from ...widgets.editor import Editor
from ...widgets.scrolling import MOVES, Window, stepped
from ..base import WORD_MOVES, Action, Host, Page, title_row
from ..help import show_keys
from ..pager import PagerScreen
from ..review.screen import ReviewScreen
from ..settings import SettingsScreen
from .history import HistoryScreen

_LOOK_EVERY = 2.0  # seconds between looks at the data folder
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
        self._all: list[Summary] = self.library.index.summaries()
        self._chosen = ""
        self._window = Window()
        self._scan: Iterator[bool] | None = None
        self._looked = 0.0
        self._named = False  # whether every incident has at least its name by now
        self._minute = 0
        self._waiting: list[str] = []
        self._read_for(0.08)

    def _read_for(self, seconds: float) -> bool:
        """Reads the data folder for a moment at a time, so that keys never wait for it."""
        self._scan = self._scan or self.library.index.refresh()
        deadline, changed = time.monotonic() + seconds, False
        try:
            for news in self._scan:
                changed |= news
                if time.monotonic() > deadline:
                    break
            else:
                self._scan, self._looked, changed = None, time.monotonic(), changed or not self._named
                self._named = True
        except Ics209Error as error:
            self._scan, self._looked, self._named = None, time.monotonic(), True
            self.say(str(error), "error")
        self._all = self.library.index.summaries()
        return changed

    def tick(self) -> bool:
        minute, self._minute = self._minute, int(self.workspace.now().timestamp() // 60)
        if minute != self._minute:
            self._waiting = waiting(self.workspace)
        due = self._scan or time.monotonic() - self._looked > _LOOK_EVERY
        return bool(due and self._read_for(0.04)) or minute != self._minute

    def reload(self) -> None:
        self._all, self._scan, self._named, self._looked = self.library.index.fresh(), None, True, 0.0

    def handle(self, key: str, character: str) -> None:
        if not self._named and key not in ("f1", "f2", "ctrl+o", "f4", "ctrl+t"):
            self.reload()  # a key must mean the same however early it is typed
        if key == "paste" and _has_lines(character):
            self.dialog = None  # a prompt would make one line of it
        super().handle(key, character)

    def escape_closes(self) -> bool:
        return bool(self.dialog or self.filter.text)

    def has_use_for(self, key: str) -> bool:
        return super().has_use_for(key) or (not self.dialog and key in WORD_MOVES)

    def typed_line(self) -> str:
        return self.dialog.editor.text if isinstance(self.dialog, Prompt) else self.filter.text

    def shown(self) -> list[Summary]:
        rows = self._all
        for word in unaccented(self.filter.text).split():
            rows = [row for row in rows if word in unaccented(f"{row.name} {row.number} {_state(row)} {row.id}")]
        return sorted(rows, key=lambda row: row.state in ("final", "discarded"))

    def _place(self, rows: list[Summary]) -> int:
        return next((index for index, row in enumerate(rows) if row.id == self._chosen), 0)

    def _incident(self) -> Incident:
        rows = self.shown()
        if not rows:
            raise Ics209Error("No incident is chosen. F2 starts one.")
        self._chosen = rows[self._place(rows)].id
        return self.library.incident(self._chosen)

    def actions(self) -> dict[str, Action]:
        return {
            "enter": self.resume,
            "ctrl+n": self.next_report,
            "ctrl+r": self.review,
            "ctrl+d": self.discard,
            "ctrl+z": self.bring_back,
            "ctrl+v": partial(self.ask, Prompt("Paste a message, or name a file that holds one:", self._receive_typed)),
            "escape": self._clear_filter,
            "f1": partial(show_keys, self.host, "The board"),
            **dict.fromkeys(
                ("f2", "ctrl+o"), lambda: self.host.edit(Editing(self.workspace, *self.workspace.new_incident()))
            ),
            **dict.fromkeys(("f3", "ctrl+e"), lambda: self.host.open(HistoryScreen(self.host, self._incident()))),
            **dict.fromkeys(("f4", "ctrl+t"), lambda: self.host.open(SettingsScreen(self.host))),
        }

    def press(self, key: str, character: str) -> None:
        self.say("")
        if key == "paste" and _is_for_receiving(character):
            self.receive(character.encode(errors="replace"))
        elif key in MOVES and (rows := self.shown()):
            self._chosen = rows[stepped(self._place(rows), key, len(rows), self.host.size.height - 6)].id
        else:
            self.filter.press(key, character.strip("\r\n"))

    def _clear_filter(self) -> None:
        self.filter = Editor()

    def resume(self) -> None:
        incident = self._incident()
        if incident.has_draft():
            self.host.edit(Editing(self.workspace, Located.draft_of(incident)))
        else:
            self.host.open(HistoryScreen(self.host, incident))

    def next_report(self) -> None:
        incident = self._incident()
        if incident.has_draft():
            self.host.edit(
                Editing(self.workspace, Located.draft_of(incident)),
                "There was a draft already, and this is it.",
            )
            return
        located = self.workspace.start_next(self.workspace.latest(incident))
        advice = "^N steps through what usually changes. ^K keeps a block as it is, and F8 all that is on screen."
        self.host.edit(Editing(self.workspace, located), advice)

    def review(self) -> None:
        incident = self._incident()
        if incident.filed():
            self.host.open(ReviewScreen(self.host, self.workspace.latest(incident)))
        else:
            self.resume()

    def discard(self) -> None:
        self._incident().discard()
        self.reload()
        self.say("The draft is discarded. ^Z brings it back.")

    def bring_back(self) -> None:
        self.say(self.workspace.bring_back(self._incident()))
        self.reload()

    def _receive_typed(self, typed: str) -> None:
        is_message = "209/" in typed or "209:" in typed
        self.receive(typed.encode(errors="replace") if is_message else read_bytes(self.library.user_path(typed)))

    def receive(self, data: bytes) -> None:
        receipt = receive(self.workspace, [unpack(within_limit(data, "The paste"))])
        self.filter, self._waiting = Editor(), waiting(self.workspace)
        self.reload()
        self._chosen = receipt.reports[-1].record.id if receipt.reports else self._chosen
        lines = receipt.news + receipt.problems + [f"Send back: {request}" for request in receipt.requests]
        if len(lines) <= 3:
            self.say("\n".join(lines), "warning" if receipt.problems else "strong")
        else:
            self.host.open(PagerScreen(self.host, "Received", lambda width: paragraph("\n".join(lines), width)))

    def key_line(self) -> str:
        if not self._all:
            return "F2 new incident  F4 settings  F1 help  ^Q quit"
        return (
            "Enter open  ^N next report  F2 new incident  F3 history  ^R send\n"
            "^D discard draft  F4 settings  F1 help  ^Q quit"
        )

    def _due(self, row: Summary) -> str:
        if row.due_at is None:
            return ""
        late = self.workspace.now().timestamp() > row.due_at
        _, time_of_day, zone = row.due.split()
        return f"{row.due[:5]} {time_of_day}{f' {zone}' * (self.host.size.width >= 100)}{'!' * late}"

    def _detail(self, row: Summary, width: int) -> list[Row]:
        if row.damage:
            return paragraph(f"! {row.damage}", width, "error")[:2]
        facts = [
            row.number,
            f"report {row.sequence}" * bool(row.reports),
            "exercise" * row.exercise,
            "received" * row.received,
        ]
        facts.append("incomplete" * row.incomplete)
        if row.due_at is not None:
            facts.append(f"{'LATE: was due' if self._due(row).endswith('!') else 'next due'} {row.due}")
        return paragraph(f"{row.name}: {', '.join(filter(None, facts))}", width, "quiet")[:2]

    def foot(self, width: int) -> list[Row]:
        rows = self.shown()
        waits = [Row(" ").add(clipped(line, width - 2), "warning") for line in self._waiting[:3]]
        if self.message or not rows:
            return waits + super().foot(width)
        return waits + [*self._detail(rows[self._place(rows)], width), Row()][:2]

    def _table(self, rows: list[Summary], place: int, width: int) -> list[Row]:
        """Each figure gets the width that it needs, and the name gets the rest."""
        table = [["Incident", "Size", "%", "Pers.", "Trend", "State", "Due"]]
        for row in rows:
            figures = [row.size, row.percent, narrow_total(row.personnel), sparkline(row.trend)]
            table.append([f"{'EX ' * row.exercise}{row.name}", *figures, _state(row), self._due(row)])
        widths = [min(max(map(width_of, column)), 16) for column in zip(*table, strict=True)][: 7 if width >= 80 else 6]
        widths[0] = min(width - 2 - sum(widths[1:]) - len(widths), 44)
        lines = []
        for index, cells in enumerate(table, -1):
            line, column = Row(">" if index == place else " "), 2
            line.add("!" if index >= 0 and rows[index].damage else " ", "error")
            for cell, room in zip(cells, widths, strict=False):
                style = "strong" if index < 0 else "chosen" if index == place and column == 2 else ""
                line.at(column, clipped(cell, room), style)
                column += room + 1
            lines.append(line)
        return lines

    def body(self, width: int, height: int) -> list[Row]:
        rows = self.shown()
        count = f"{len(rows):,} of {len(self._all):,}" if self.filter.text else f"{len(self._all):,} in all"
        title = title_row("ICS 209 incidents", count if self._named else "reading...", width)
        if not self._all:
            return [title, Row(), *paragraph(_WELCOME if self._named else "", width, indent=3)]
        finder = Row(" Type to filter: ", "quiet")
        self.filter.draw_in_cell(finder, width - 20)
        place = self._place(rows)
        span = self._window.around(place, len(rows), height - 3)
        listed = self._table(rows[span.start : span.stop], place - span.start, width)
        return [title, finder, *listed, *([] if rows else [Row("  Nothing fits the filter. Esc clears it.")])]


def _has_lines(pasted: str) -> bool:
    return len(pasted.strip().splitlines()) > 1


def _is_for_receiving(pasted: str) -> bool:
    """Anything else is a name for the filter."""
    return _has_lines(pasted) or len(pasted) > 60 or "209:" in pasted or "209/" in pasted


def _state(row: Summary) -> str:
    return "rx " * row.received + row.state
