"""The PDF's charts: how the gravest totals ran, as bars from zero that each bear their figure."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reportlab.graphics.shapes import Drawing, Group, Line, Rect, String
from reportlab.lib import colors

from ....figures.measures import MEASURES, Measure
from ....figures.wording import SENSITIVE_MARK, measure_label, narrow
from ....form.totals import NOTHING, Total
from ....reports.pdf.fonts import BOLD, PLAIN, width_of
from ...model import Rollup

INK = colors.Color(0.11, 0.21, 0.36)
_EARLIER = colors.Color(0.58, 0.66, 0.77)
_GRAVEST_FIRST = (
    "fatalities",
    "responder_fatalities",
    "missing_now",
    "evacuated_now",
    "injured",
    "structures_destroyed",
    "acres",
    "evacuated",
    "personnel",
)
_MOST_CHARTS = 4
_ACROSS = 2
_HEIGHT = 92  # of one chart
_GAP = 24
_BASE = 22  # of the bars, above their times
_TALLEST_BAR = 42
_WIDEST_PITCH = 48
_LABEL_SIZE = 7.5

Trend = Sequence[tuple[float, Mapping[str, Total]]]


def trend_charts(rollup: Rollup, trend: Trend, width: float) -> tuple[Drawing, str] | None:
    """The charts, and a sentence that explains them. None if no total is above zero at any time."""
    series = {name: [totals.get(name, NOTHING) for _, totals in trend] for name in _GRAVEST_FIRST}
    names = [name for name, totals in series.items() if any(total.number > 0 for total in totals)][:_MOST_CHARTS]
    if not names:
        return None
    bands = -(-len(names) // _ACROSS)
    drawing = Drawing(width, bands * _HEIGHT)
    each = (width - _GAP) / _ACROSS
    times = [rollup.scope.moment(time).strftime("%m/%d %H%M").split() for time, _ in trend]
    for place, name in enumerate(names):
        mark = SENSITIVE_MARK if rollup.sums[name].is_sensitive else ""
        chart = _chart(MEASURES[name], series[name], times, each, mark=mark)
        chart.translate(place % _ACROSS * (each + _GAP), (bands - 1 - place // _ACROSS) * _HEIGHT)
        drawing.add(chart)
    return drawing, _key([total for name in names for total in series[name]])


def _chart(measure: Measure, totals: list[Total], times: list[list[str]], width: float, *, mark: str) -> Group:
    chart = Group(String(0, _HEIGHT - 12, measure_label(measure) + mark, fontName=BOLD, fontSize=9))
    pitch = min(width / len(totals), _WIDEST_PITCH)
    highest = max(total.number for total in totals)
    for place, (total, (day, hour)) in enumerate(zip(totals, times, strict=True)):
        middle = (place + 0.5) * pitch
        height = max(total.number, 0) / highest * _TALLEST_BAR
        if height:
            bar = Rect(middle - 0.35 * pitch, _BASE, 0.7 * pitch, height)
            bar.fillColor = INK if place == len(totals) - 1 else _EARLIER
            bar.strokeColor = None
            chart.add(bar)
        chart.add(_label(narrow(measure, total), middle, _BASE + height + 2.5, room=pitch))
        chart.add(_label(day, middle, _BASE - 9, room=pitch))
        chart.add(_label(hour, middle, _BASE - 17, room=pitch))
    chart.add(Line(0, _BASE, pitch * len(totals), _BASE, strokeWidth=0.6))
    return chart


def _label(text: str, middle: float, baseline: float, *, room: float) -> String:
    """One that would run into its neighbour is set smaller."""
    size = _LABEL_SIZE * min(1, 0.95 * room / max(width_of(text, PLAIN, _LABEL_SIZE), 1))
    return String(middle, baseline, text, fontName=PLAIN, fontSize=size, textAnchor="middle")


def _key(totals: list[Total]) -> str:
    key = ["Bars are redrawn for late, corrected and released figures, so may differ from earlier roll-ups."]
    if any(total.estimates for total in totals):
        key.append("e: estimate.")
    if any(total.lacking and total.number for total in totals):
        key.append("+: at least.")
    if any(total.lacking and not total.number for total in totals):
        key.append("unk: not known.")
    return " ".join(key)
