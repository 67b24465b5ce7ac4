"""Laying the board out: totals, the filter, the list, and the chosen incident under it or beside it."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING

from ...desk.rolling_up import current_figures
from ...desk.sending.status import Progress, Tracker
from ...desk.workspace import Workspace
from ...rollup.lateness import seconds_late
from ...rollup.model import Rollup
from ...widgets.bars import heading_row, title_row
from ...widgets.canvas import Row, padded
from ...widgets.editor import Editor
from ...widgets.panel import with_panel
from .listed import Listed, Listing
from .pointer import Pointer
from .table import table_rows
from .totals import totals_row

if TYPE_CHECKING:
    from .detail import Detail

_WIDTH_FOR_PANEL = 132
_LEAST_LIST_WIDTH = 80
_WIDEST_LIST = 104
_ROWS_ABOVE_LIST = 4  # the title, the totals, the filter and the headings
_LEAST_LIST_ROWS = 5
_FILTER_LABEL = " Type to filter: "


class BoardView:
    def __init__(self, workspace: Workspace, listing: Listing, pointer: Pointer) -> None:
        self._workspace = workspace
        self._listing = listing
        self._pointer = pointer
        self._detail: Detail | None = None
        self._totals: Rollup | None = None
        self._totals_row = (0, Row())  # with the width that it was made for
        self._tracker = Tracker(workspace)
        self._deliveries_shown: dict[Listed, Progress | None] = {}
        self.page_length = _LEAST_LIST_ROWS

    @property
    def shows_exercises(self) -> bool:
        """Exercises are added up only where there is nothing else."""
        summaries = [listed.summary for listed in self._listing.all if listed.summary.state != "discarded"]
        counted = [summary for summary in summaries if summary.counted] or summaries
        return bool(counted) and all(summary.exercise for summary in counted)

    def add_up(self) -> None:
        summaries = [listed.summary for listed in self._listing.all]
        self._totals = current_figures(self._workspace, summaries, exercise=self.shows_exercises)
        self._totals_row = (0, Row())

    def forget_detail(self) -> None:
        self._detail = None

    def look_at_deliveries(self) -> bool:
        """True if the outbox has changed, or how far a report that is in view has come."""
        has_changed = self._tracker.refresh()
        shown = self._deliveries_shown.items()
        return has_changed or any(self._tracker.of(listed.summary) != progress for listed, progress in shown)

    def outbox_lines(self) -> list[str]:
        return [f"{line} See Outbox, in the menu." for line in self._tracker.alerts()]

    def detail_of(self, listed: Listed) -> Detail:
        from .detail import Detail  # an empty board starts without it

        if self._detail is None or self._detail.summary != listed.summary:
            self._detail = Detail(self._workspace, listed.summary)
        self._detail.delivery = self._tracker.of(listed.summary)
        return self._detail

    def rows(self, filter_box: Editor, width: int, height: int, *, covered: int, knows_all: bool) -> list[Row]:
        """A message has `covered` of the rows. The detail gives way to it, so that the list does not move."""
        now = self._workspace.now()
        shown = self._listing.shown(filter_box.text, now)
        title = self._title(len(shown), now, width, is_filtered=bool(filter_box.text), knows_all=knows_all)
        if not self._listing.all:
            return [title, Row()]
        has_panel = width >= _WIDTH_FOR_PANEL
        list_width = min(max(width * 9 // 16, _LEAST_LIST_WIDTH), _WIDEST_LIST) if has_panel else width
        room = height - _ROWS_ABOVE_LIST
        self.page_length = room if has_panel else min(len(self._listing.all), max(room // 2 - 2, _LEAST_LIST_ROWS))
        finder = Row(_FILTER_LABEL, "quiet")
        filter_box.draw_in_cell(finder, list_width - len(_FILTER_LABEL) - 3)
        top = [title, self._totals_for(width)]
        listed = [finder, *padded(self._list(shown, now, list_width), self.page_length + 1)]
        chosen = self._pointer.among(shown)
        if chosen is None:
            listed[2] = Row("  Nothing fits the filter. Esc clears it.")
        is_drawn = chosen is not None and not self._pointer.is_moving
        if has_panel:
            height -= len(top)
            panel_width = width - list_width - 1
            panel = (
                self.detail_of(chosen).beside_list(panel_width, height - covered, now) if chosen and is_drawn else []
            )
            return top + with_panel(listed, panel, column=list_width, height=height)
        if chosen and is_drawn:
            return top + listed + self.detail_of(chosen).under_list(width, room - self.page_length - covered, now)
        return [*top, *listed, heading_row("", width)]

    def _title(self, shown: int, now: datetime, width: int, *, is_filtered: bool, knows_all: bool) -> Row:
        everything = self._listing.all
        if not knows_all:
            count = "reading..."
        elif is_filtered:
            count = f"{shown:,} of {len(everything):,}"
        else:
            count = f"{len(everything):,} in all"
        flags = ["DEMO: NOTHING IS KEPT"] if self._workspace.is_demo else []
        late = sum(1 for listed in everything if seconds_late(listed.summary, now))
        return title_row("ICS 209 incidents", count, width, flags=flags, alarm=f"{late:,} LATE" if late else "")

    def _totals_for(self, width: int) -> Row:
        if self._totals is None:
            return Row()
        if self._totals_row[0] != width:
            self._totals_row = (width, totals_row(self._totals, width))
        return self._totals_row[1]

    def _list(self, shown: list[Listed], now: datetime, width: int) -> list[Row]:
        """It turns by whole pages, so that a held key sends each row once."""
        index = self._pointer.index_in(shown)
        first = index - index % self.page_length
        in_view = shown[first : first + self.page_length]
        chosen = self._pointer.among(shown)
        self._deliveries_shown = {listed: self._tracker.of(listed.summary) for listed in in_view}
        rows = table_rows(
            self._deliveries_shown, chosen, self._listing.order, now, width, is_moving=self._pointer.is_moving
        )
        if first and len(in_view) < self.page_length:  # a short last page would pass for the whole list
            rows.append(Row(f"  ({first:,} more above)", "quiet"))
        return rows
