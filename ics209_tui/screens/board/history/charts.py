"""How an incident's figures ran, from its first report to its last."""

from __future__ import annotations

from typing import NamedTuple

from ....figures.wording import sizes_in_latest_unit
from ....form.report import Report
from ....form.totals import personnel_total
from ....widgets.canvas import Row
from ....widgets.charts import Chart, chart_rows

_LEAST_HEIGHT = 5  # rows of one chart, with its title and axis
_FRAME_ROWS = 3


class _Point(NamedTuple):
    number: float | None
    spelled: str


def chart_page(reports: list[Report], height: int, width: int) -> list[Row]:
    """`reports` are those that count, the oldest first."""
    if not reports:
        return [Row(" No report has been submitted yet.")]
    series = {
        "Size": _sizes(reports),
        "Percent": [_point(report, report.percent_key) for report in reports],
        "Personnel": [_personnel(report) for report in reports],
        "Cost": [_point(report, "outlook.cost_to_date") for report in reports],
    }
    ends = (f"Report {reports[0].sequence}", str(reports[-1].sequence) if len(reports) > 1 else "")
    chart_height = max((height - _FRAME_ROWS) // len(series), _LEAST_HEIGHT)
    rows = []
    for name, points in series.items():
        rows += _chart(name, points, ends, width, chart_height)
    return rows


def _point(report: Report, key: str) -> _Point:
    number = report.value(key)
    return _Point(None if number is None else float(number), report.spelled(key))


def _personnel(report: Report) -> _Point:
    total = personnel_total(report)
    return _Point(total.number if total.known else None, str(total))


def _sizes(reports: list[Report]) -> list[_Point]:
    """All in the unit of the latest."""
    numbers = sizes_in_latest_unit([report.value("incident.size") for report in reports])
    return [_Point(number, report.spelled("incident.size")) for number, report in zip(numbers, reports, strict=True)]


def _chart(name: str, points: list[_Point], ends: tuple[str, str], width: int, height: int) -> list[Row]:
    known = [point for point in points if point.number is not None]
    if not known:
        return [Row(f" {name}", "strong").add("  not reported")]
    title = f"{name}  first {known[0].spelled}, highest {max(known).spelled}, latest {known[-1].spelled}"
    top = 100 if name == "Percent" else None
    return chart_rows(Chart(title, [point.number for point in points], *ends, top=top), width, height)
