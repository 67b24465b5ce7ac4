"""The board's line of totals. It is for those in the room, so it includes sensitive figures, and marks them."""

from __future__ import annotations

from ...figures.measures import MEASURES
from ...figures.wording import SENSITIVE_MARK, narrow
from ...rollup.model import Rollup, sum_of
from ...widgets.canvas import Row

# In order of importance. Each is left out if the line has no room for it.
_NOUNS = {
    "fatalities": "dead",
    "responder_fatalities": "responders dead",
    "missing": "missing",
    "injured": "hurt",
    "evacuated": "evacuated",
    "personnel": "personnel",
    "structures_destroyed": "structures lost",
    "acres": "acres",
    "in_shelters": "in shelters",
    "responder_injured": "responders hurt",
    "cost_to_date": "spent",
}
_SHORT_NOUNS = {"evacuated": "evac.", "personnel": "pers."}
_NOUNS_FOR_ONE = {
    "personnel": "person",
    "responder_fatalities": "responder dead",
    "responder_injured": "responder hurt",
    "structures_destroyed": "structure lost",
}
_WIDTH_FOR_LONG_NOUNS = 100
_FOOTNOTE = f"{SENSITIVE_MARK}sensitive"


def totals_row(rollup: Rollup, width: int) -> Row:
    if not rollup.entries and rollup.ended:
        return Row(" Nothing to add up: incidents that ended over a day ago are left out.", "quiet")
    if not rollup.entries:
        return Row(" No submitted report to add up yet.", "quiet")
    row = Row(" EX to date:" if rollup.scope.exercise else " To date:", "quiet")
    has_sensitive = False
    separator = " "
    nouns = _NOUNS if width >= _WIDTH_FOR_LONG_NOUNS else _NOUNS | _SHORT_NOUNS
    for name, noun in nouns.items():
        summed = sum_of(rollup.entries, MEASURES[name], unreadable=rollup.unreadable)
        if not summed.total.number:
            continue
        if summed.total.number == 1:
            noun = _NOUNS_FOR_ONE.get(name, noun)
        figure = narrow(MEASURES[name], summed.total)
        if summed.is_sensitive:
            figure += SENSITIVE_MARK
        footnote_width = len(_FOOTNOTE) + 2 if has_sensitive or summed.is_sensitive else 0
        if row.width + len(f"{separator}{figure} {noun}") + footnote_width >= width:
            break
        row.add(separator).add(figure, "strong").add(f" {noun}")
        has_sensitive = has_sensitive or summed.is_sensitive
        separator = ", "
    if separator == " ":
        row.add(" no figures are reported", "quiet")
    if has_sensitive:
        row.ending_at(width - 1, _FOOTNOTE, "warning")
    return row
