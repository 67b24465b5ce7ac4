"""Filing a report that was taken down. Nobody signs it: whoever took it down reads it back, and agrees."""

from __future__ import annotations

from collections.abc import Callable

from ...desk.receiving.taking_down import Obstacles, file_taken_down
from ...desk.workspace import Opened
from ...errors import Ics209Error, Refused
from ...form.number_lists import name_numbers
from ...reports.summary import summarise
from ...widgets.bars import heading_row, notice_rows
from ...widgets.canvas import Row, paragraph, statements
from ..base import Page
from ..pager import PagerScreen


def ask_to_file(page: Page, draft: Opened, *, then: Callable[[Opened], None]) -> None:
    """`then` is given the filed report."""
    workspace = page.workspace
    obstacles = Obstacles.of(workspace, draft)
    if obstacles.errors:
        raise Refused(f"Not filed. {obstacles.errors[0].message}")
    record = draft.report.record
    summary = summarise(draft.report, workspace.previous(draft.report, draft.located))

    def content(width: int) -> list[Row]:
        rows = paragraph(
            f"It will count as the post's report, marked as taken down by {record.taken_by}, from "
            f"{record.taken_from}. The post's own copy will take its place.",
            width,
        )
        if obstacles.blanks:
            blocks = name_numbers({finding.block or 0 for finding in obstacles.blanks})
            rows += notice_rows("?", f"It will be marked INCOMPLETE, without {blocks}.", width)
        rows += [Row(), heading_row("Read it back", width), *statements(summary, width)]
        if obstacles.warnings:
            rows += [Row(), heading_row("Worth a second look", width)]
        return rows + [row for finding in obstacles.warnings for row in notice_rows("?", finding.message, width)]

    def file() -> None:
        try:
            then(file_taken_down(workspace, draft, warnings=True, incomplete=True))
        except Ics209Error as error:  # the screen that had the key is gone
            page.say(str(error), "error")

    page.host.open(PagerScreen(page.host, "File what was taken down", content, accept=("file it", file)))
