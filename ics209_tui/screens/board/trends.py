"""Charts of how an incident's figures ran, from one report to the next."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC

from ...figures.measures import COST, MEASURES, PERSONNEL, Measure
from ...figures.record import Figures
from ...figures.wording import short_money, sizes_in_latest_unit, spell_percent
from ...form.rhythm import moment_at
from ...values.numbers import SIZE, Size
from ...values.zones import ZONE
from ...widgets.charts import Chart


def charts_of(reports: Sequence[Figures]) -> list[Chart]:
    """The most telling first. A figure that fewer than two reports give has no chart."""
    if len(reports) < 2:
        return []
    first, last = _day(reports[0]), _day(reports[-1])
    if first == last:
        first, last = f"no. {reports[0].sequence}", f"no. {reports[-1].sequence}"
    unit, sizes = _sizes(reports)
    evacuated = MEASURES["evacuated"]
    charts = [
        Chart(f"Size, {unit}" if unit else "Size", sizes, first, last),
        Chart("Personnel", _numbers(reports, PERSONNEL), first, last),
        Chart("Evacuated, to date", _numbers(reports, evacuated), first, last),
        Chart("Percent", [figures.percent for figures in reports], first, last, spell=spell_percent, top=100),
        Chart("Cost to date", _numbers(reports, COST), first, last, spell=short_money),
    ]
    charts = [chart for chart in charts if _has_trend(chart)]
    return sorted(charts, key=_is_flat)


def _has_trend(chart: Chart) -> bool:
    known = [value for value in chart.values if value is not None]
    return len(known) >= 2 and any(known)


def _is_flat(chart: Chart) -> bool:
    return len(set(chart.values) - {None}) == 1


def _day(figures: Figures) -> str:
    if figures.as_of is None:
        return f"no. {figures.sequence}"
    zone = ZONE.read(figures.text("incident.zone")).value or UTC
    return f"{moment_at(figures.as_of, zone):%m/%d}"


def _numbers(reports: Sequence[Figures], measure: Measure) -> list[float | None]:
    scale = 100 if measure.in_hundredths else 1
    amounts = [figures.amount(measure) for figures in reports]
    return [amount.number / scale if amount.known else None for amount in amounts]


def _sizes(reports: Sequence[Figures]) -> tuple[str, list[float | None]]:
    """The unit of the latest size, and all of them in it."""
    sizes: list[Size | None] = [SIZE.read(figures.text("incident.size")).value for figures in reports]
    known = [size for size in sizes if size]
    return (known[-1].unit if known else ""), sizes_in_latest_unit(sizes)
