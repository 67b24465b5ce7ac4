"""What was typed for a figure and is not in it, so that a roll-up can quote it rather than only say "unknown"."""

from __future__ import annotations

from ..form.report import Report
from ..form.topics import Topic
from ..values.kinds import shorten, squeeze
from .measures import COST, NOW, PERSONNEL, PUBLIC, RESPONDERS, STRUCTURES, Measure, damage_keys, row_of

_LONGEST_QUOTED = 40
_MOST_QUOTED = 3
_TYPED = (*PUBLIC, *RESPONDERS, *NOW.values(), *STRUCTURES, COST)


def unread_in(report: Report) -> dict[str, str]:
    """By the measure's name, in quotation marks."""
    typed = {measure.name: _unreadable(report, measure) for measure in _TYPED}
    typed[PERSONNEL.name] = _stated_personnel(report)
    return {name: _quoted(texts) for name, texts in typed.items() if texts}


def _quoted(texts: list[str]) -> str:
    quoted = [f'"{shorten(squeeze(text), _LONGEST_QUOTED)}"' for text in texts[:_MOST_QUOTED]]
    if len(texts) > _MOST_QUOTED:
        quoted.append("more")
    return " and ".join(quoted)


def _unreadable(report: Report, measure: Measure) -> list[str]:
    texts = []
    for key in _keys_of(report, measure):
        if report[key] and report.read(key).value is None and report.read(key).error:
            texts.append(report[key])
    return texts


def _keys_of(report: Report, measure: Measure) -> list[str]:
    if measure is COST:
        return ["outlook.cost_to_date"]
    if measure.topic is Topic.DAMAGE:
        return damage_keys(report, measure)
    row = row_of(measure)
    if report.edition.field(f"{row}.to_date") is None:
        return []
    if measure.is_standing:
        return [f"{row}.now"]
    return [f"{row}.to_date" if report[f"{row}.to_date"] else f"{row}.period"]


def _stated_personnel(report: Report) -> list[str]:
    """The totals on a PDF that its rows do not bear out: the whole table's, or else each agency's."""
    by_agency = []
    for line in report.record.stated_totals:
        name, _, text = line.rpartition(" = ")
        if name == "personnel":
            return [text]
        if name.startswith("agency "):
            by_agency.append(f"{text} for {name.removeprefix('agency ')}")
    return by_agency
