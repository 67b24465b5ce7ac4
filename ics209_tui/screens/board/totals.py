"""The board's line of totals. It is for those in the room, so it includes sensitive figures, and marks them."""

from __future__ import annotations

from ...figures.measures import COST, MEASURES, NOW, Measure
from ...figures.wording import SENSITIVE_MARK, measure_words, narrow
from ...rollup.model import Rollup
from ...rollup.news import are_all_back
from ...widgets.canvas import Row

# In order of importance. Each is left out if the line has no room for it.
_SHOWN = (
    *("fatalities", "responder_fatalities", "missing_now", "missing", "injured", "evacuated_now", "evacuated"),
    *("personnel", "structures_destroyed", "acres", "in_shelters_now", "in_shelters", "responder_injured"),
    COST.name,
)
_SHORTER = {"injured or ill": "hurt", "destroyed": "lost"}
_SHORTEST = _SHORTER | {"evacuated": "evac.", "personnel": "pers."}
_WIDTH_FOR_LONG_NOUNS = 100


def _noun(measure: Measure, number: int, width: int) -> str:
    """The roll-up's words, shortened for one line."""
    noun = "spent" if measure is COST else measure_words(measure, number, labelled=True)
    for long, short in (_SHORTER if width >= _WIDTH_FOR_LONG_NOUNS else _SHORTEST).items():
        noun = noun.replace(long, short)
    return noun


def _footnote(rollup: Rollup, *, has_sensitive: bool) -> str:
    notes = [f"{SENSITIVE_MARK}sensitive"] if has_sensitive else []
    if rollup.missing:
        notes.append("gaps: F5")
    return " ".join(notes)


def _has_figure_for_now(rollup: Rollup, name: str) -> bool:
    """Where reports say who is out now, the line has no room for the count to date as well."""
    if name not in NOW:
        return False
    return rollup.sums[NOW[name].name].total.number > 0 or are_all_back(rollup.counted, MEASURES[name])


def totals_row(rollup: Rollup, width: int) -> Row:
    if not rollup.counted and rollup.ended:
        return Row(" Nothing to add up: no incident has been open for 72 hours.", "quiet")
    if not rollup.counted:
        return Row(" No submitted report to add up yet.", "quiet")
    row = Row(" EX in all:" if rollup.scope.exercise else " In all:", "quiet")
    has_sensitive = False
    separator = " "
    for name in _SHOWN:
        summed = rollup.sums[name]
        if not summed.total.number or _has_figure_for_now(rollup, name):
            continue
        noun = _noun(MEASURES[name], summed.total.number, width)
        figure = narrow(MEASURES[name], summed.total)
        if summed.is_sensitive:
            figure += SENSITIVE_MARK
        footnote = _footnote(rollup, has_sensitive=has_sensitive or summed.is_sensitive)
        footnote_width = len(footnote) + 2 if footnote else 0
        if row.width + len(f"{separator}{figure} {noun}") + footnote_width >= width:
            break
        row.add(separator).add(figure, "strong").add(f" {noun}")
        has_sensitive = has_sensitive or summed.is_sensitive
        separator = ", "
    if separator == " ":
        row.add(" no figures are reported", "quiet")
    row.ending_at(width - 1, _footnote(rollup, has_sensitive=has_sensitive), "warning")
    return row
