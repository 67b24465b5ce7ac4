"""The board's table: a row for each incident."""

from __future__ import annotations

from datetime import datetime

from ...desk.sending.status import Progress
from ...figures.wording import spell_span, without_year
from ...form.totals import narrow_total
from ...rollup.lateness import seconds_late
from ...widgets.canvas import Row, clipped, width_of
from ...widgets.charts import sparkline
from ...widgets.ruled_table import Cell, Table
from . import signing
from .listed import Listed, Order

_FIGURES = ("Size", "%", "Pers.")
_WIDEST_CELL = 20
# The least width at which a column is shown. The detail has the same facts.
_NEEDED_WIDTHS = {"Trend": 88, "Size": 72}
_STATE_STYLES = {"draft": "changed", "final": "quiet", "closed": "quiet", "discarded": "quiet"}


def _due(listed: Listed, now: datetime) -> Cell:
    summary = listed.summary
    if late := seconds_late(summary, now):
        return Cell(f"LATE {spell_span(late)}", "error")
    if summary.due_at is None:
        return Cell("")
    return Cell(without_year(summary.due))


def _state(listed: Listed, delivery: Progress | None, now: datetime) -> Cell:
    """For a report of ours, how far it has come. Capitals ask for someone's attention."""
    words = [listed.state, *signing.marks(listed.summary)]
    if delivery and listed.state == "submitted":
        words[0] = delivery.word(now)
    elif delivery and (listed.state == "final" or delivery.word(now).isupper()):
        words.insert(1, delivery.word(now))
    is_alarming = listed.state == "damaged" or any(word.isupper() for word in words)
    return Cell(", ".join(words), "warning" if is_alarming else _STATE_STYLES.get(listed.state, ""))


def _cells(listed: Listed, delivery: Progress | None, now: datetime) -> dict[str, str | Cell]:
    summary = listed.summary
    return {
        "Incident": f"EX {summary.label}" if summary.exercise else summary.label,
        "Size": summary.shown.size.replace(" (est.)", " est."),
        "%": summary.shown.percent,
        "Pers.": narrow_total(summary.shown.personnel),
        "Trend": sparkline(summary.trend),
        "State": _state(listed, delivery, now),
        "Due": _due(listed, now),
    }


def _name_within(listed: Listed, name: str, width: int) -> str:
    """Namesakes differ only in their counties, so the name gives way first."""
    summary = listed.summary
    if not summary.is_told_apart or width_of(name) <= width:
        return name
    county = f" ({clipped(summary.shown.county.removesuffix(' County'), width * 2 // 3)})"
    return clipped(name.removesuffix(f" ({summary.shown.county})"), max(width - width_of(county), 1)) + county


def _with_arrow(heading: str, order: Order | None) -> str:
    if order is None or order.column.heading != heading:
        return heading
    return f"{heading} v" if order.descending else f"{heading} ^"


def table_rows(
    in_view: dict[Listed, Progress | None],
    chosen: Listed | None,
    order: Order | None,
    now: datetime,
    width: int,
    *,
    is_moving: bool,
) -> list[Row]:
    """`in_view` gives each incident's delivery. While a key is held only the pointer moves, to spare a slow link."""
    names = ["Incident", *_FIGURES, "Trend", "State", "Due"]
    names = [name for name in names if width >= _NEEDED_WIDTHS.get(name, 0)]
    by_name = [_cells(listed, delivery, now) for listed, delivery in in_view.items()]
    lines = [[cells[name] for name in names] for cells in by_name]
    has_damage = any(listed.summary.damage for listed in in_view)
    table = Table.fitted(
        [_with_arrow(name, order) for name in names],
        lines,
        width,
        figures=[_with_arrow(name, order) for name in _FIGURES],
        widest=_WIDEST_CELL,
        lead_width=1 if has_damage else 0,
    )
    rows = table.headings()
    for listed, line in zip(in_view, lines, strict=True):
        line[0] = _name_within(listed, str(line[0]), table.columns[0].width)
        lead = Cell("!", "alarm") if listed.summary.damage else ""
        row = table.row(line, lead=lead, chosen=listed is chosen and not is_moving)
        if listed is chosen and is_moving:
            row.spans[0] = table.row(line, lead=lead, chosen=True).spans[0]
        rows.append(row)
    return rows
