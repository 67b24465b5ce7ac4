"""The board's list: a row for each incident."""

from __future__ import annotations

from datetime import datetime

from ...form.totals import narrow_total
from ...store.index import Summary
from ...widgets.canvas import Row, clipped, paragraph, width_of
from ...widgets.charts import sparkline

_HEADINGS = ["Incident", "Size", "%", "Pers.", "Trend", "State", "Due"]
_MARGIN = 2  # for the cursor and the mark of damage
_WIDEST_NAME = 44
_WIDEST_FIGURE = 16
_WIDTH_FOR_DUE = 80
_WIDTH_FOR_ZONE = 100


def state_of(summary: Summary) -> str:
    return f"rx {summary.state}" if summary.received else summary.state


def _is_late(summary: Summary, now: datetime) -> bool:
    return summary.due_at is not None and now.timestamp() > summary.due_at


def _due(summary: Summary, now: datetime, width: int) -> str:
    if summary.due_at is None:
        return ""
    day, time_of_day, zone = summary.due.split()
    due = f"{day.rpartition('/')[0]} {time_of_day}"
    if width >= _WIDTH_FOR_ZONE:
        due += f" {zone}"
    if _is_late(summary, now):
        due += "!"
    return due


def _cells(summary: Summary, now: datetime, width: int) -> list[str]:
    return [
        f"EX {summary.name}" if summary.exercise else summary.name,
        summary.size,
        summary.percent,
        narrow_total(summary.personnel),
        sparkline(summary.trend),
        state_of(summary),
        _due(summary, now, width),
    ]


def _widths(table: list[list[str]], width: int) -> list[int]:
    """Each figure gets the width that it needs, and the name gets the rest."""
    _names, *columns = zip(*table, strict=True)
    if width < _WIDTH_FOR_DUE:
        columns.pop()
    widths = [min(max(width_of(cell) for cell in column), _WIDEST_FIGURE) for column in columns]
    gaps = len(widths) + 1
    return [min(width - _MARGIN - sum(widths) - gaps, _WIDEST_NAME), *widths]


def _add_cells(row: Row, cells: list[str], widths: list[int], *, name_style: str, figure_style: str) -> Row:
    column = _MARGIN
    for cell, room in zip(cells, widths, strict=False):
        row.at(column, clipped(cell, room), name_style if column == _MARGIN else figure_style)
        column += room + 1
    return row


def table_rows(summaries: list[Summary], chosen: int, now: datetime, width: int) -> list[Row]:
    table = [_cells(summary, now, width) for summary in summaries]
    widths = _widths([_HEADINGS, *table], width)
    rows = [_add_cells(Row(), _HEADINGS, widths, name_style="strong", figure_style="strong")]
    for index, (summary, cells) in enumerate(zip(summaries, table, strict=True)):
        row = Row(">" if index == chosen else " ")
        row.add("!" if summary.damage else " ", "error")
        rows.append(_add_cells(row, cells, widths, name_style="chosen" if index == chosen else "", figure_style=""))
    return rows


def detail_rows(summary: Summary, now: datetime, width: int) -> list[Row]:
    """What the list has no room to say about the chosen incident."""
    if summary.damage:
        return paragraph(f"! {summary.damage}", width, "error")
    facts = []
    if summary.number:
        facts.append(summary.number)
    if summary.reports:
        facts.append(f"report {summary.sequence}")
    if summary.exercise:
        facts.append("exercise")
    if summary.received:
        facts.append("received")
    if summary.incomplete:
        facts.append("incomplete")
    if _is_late(summary, now):
        facts.append(f"LATE: was due {summary.due}")
    elif summary.due_at is not None:
        facts.append(f"next due {summary.due}")
    return paragraph(f"{summary.name}: {', '.join(facts)}", width, "quiet")
