"""One incident in a few sentences. They say only what its report says."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..figures.measures import PERSONNEL, PUBLIC, RESPONDERS, STRUCTURES, Measure
from ..figures.record import EVENTS, Figures
from ..figures.wording import (
    NO_CHANGE,
    NOT_FOR_RELEASE,
    SENSITIVE_MARK,
    personnel_words,
    place_words,
    signed_change,
    size_change_words,
    spell_percent,
    spell_total,
    telling_time,
)
from ..form.number_lists import name_numbers
from ..form.topics import Topic
from ..values.kinds import is_not_applicable
from ..values.numbers import SIZE, Size
from .model import RolledIncident, Scope, block_numbers
from .spelling import spell_timestamp


def marks_of(entry: RolledIncident) -> list[str]:
    """The words that stand beside its name."""
    figures = entry.figures
    marks = {
        "LATE": entry.overdue,
        "NEW": entry.is_new,
        "FINAL": figures.is_final,
        "INCOMPLETE": figures.incomplete,
        f"REVISION {figures.revision}": figures.revision > 0,
        "CLASH": entry.clash,
    }
    return [mark for mark, applies in marks.items() if applies]


def paragraph_of(entry: RolledIncident, scope: Scope) -> str:
    sentences = [*_marks_on_blocks(entry), *_what_and_where(entry.figures), _which_report(entry, scope)]
    sentences.append(_extent(entry))
    if behavior := entry.figures.text("summary.behavior"):
        sentences.append(f"Fire behavior: {behavior}")
    sentences.append(_counts("Public, to date", entry, PUBLIC))
    sentences.append(_counts("Responders, to date", entry, RESPONDERS))
    sentences.append(_counts("Structures", entry, STRUCTURES))
    sentences.append(entry.figures.text(EVENTS))
    return " ".join(_ended(sentence) for sentence in sentences if sentence)


def place_of(figures: Figures) -> str:
    return place_words(*(figures.text(f"location.{name}") for name in ("city", "county", "state")))


def _given(figures: Figures, key: str) -> str:
    text = figures.text(key)
    return "" if is_not_applicable(text) else text


def _ended(sentence: str) -> str:
    return sentence if sentence.endswith((".", "!", "?", "[...]")) else f"{sentence}."


def _marks_on_blocks(entry: RolledIncident) -> Iterator[str]:
    figures = entry.figures
    if entry.sensitive:
        yield f"{NOT_FOR_RELEASE}: {name_numbers(block_numbers(figures, entry.sensitive))}"
    if figures.withheld:
        yield f"Withheld: {name_numbers(block_numbers(figures, figures.withheld))}"


def _what_and_where(figures: Figures) -> Iterator[str]:
    yield ", ".join(part for part in (_given(figures, "incident.definition"), place_of(figures)) if part)
    yield _given(figures, "location.description")


def _which_report(entry: RolledIncident, scope: Scope) -> str:
    figures = entry.figures
    which = figures.text("incident.version") or "Report"
    if figures.is_initial or figures.is_final:
        which += " report"
    elif number := figures.text("incident.report_number"):
        which += f" {number}"
    if told := telling_time(figures.numbers, looks_ahead=figures.looks_ahead):
        lead, key = told
        which += f", {lead} {spell_timestamp(figures.numbers[key], scope)}"
    elif which == "Report":
        return ""
    if not entry.has_reported:
        which += "; nothing since"
    return which


def _with_change(words: str, entry: RolledIncident, measure: Measure) -> str:
    change = entry.change(measure)
    if measure.topic in entry.sensitive:
        words += SENSITIVE_MARK
    if change and change.number:
        return f"{words} ({signed_change(measure, change.number, estimate=change.estimate)})"
    return words


def _change_of_size(entry: RolledIncident) -> str:
    """In the unit that it was filed in, which need not be an area."""
    mark = SENSITIVE_MARK if Topic.SIZE in entry.sensitive else ""
    size: Size | None = SIZE.read(entry.figures.text("incident.size")).value
    earlier: Size | None = SIZE.read(entry.baseline.text("incident.size")).value if entry.baseline else None
    change = size_change_words(earlier, size) if size and earlier else ""
    return mark if change in ("", NO_CHANGE) else f"{mark} ({change})"


def _extent(entry: RolledIncident) -> str:
    """Its size as it was filed, its percentage and its personnel."""
    figures = entry.figures
    parts = []
    if size := _given(figures, "incident.size"):
        parts.append(f"size {size}{_change_of_size(entry)}")
    if figures.percent is not None:
        word = "contained" if "incident.percent_contained" in figures.numbers else "completed"
        change = f" ({entry.percent_change:+g})" if entry.percent_change else ""
        parts.append(f"{spell_percent(figures.percent)} {word}{change}")
    personnel = entry.amounts[PERSONNEL.name]
    if personnel.known:
        parts.append(_with_change(personnel_words(personnel), entry, PERSONNEL))
    sentence = ", ".join(parts)
    return sentence[:1].upper() + sentence[1:]


def _counts(heading: str, entry: RolledIncident, measures: Sequence[Measure]) -> str:
    """Those that are not zero, or that have just become so. The table has the rest."""
    topic: Topic = measures[0].topic
    if topic in entry.figures.withheld:
        return ""
    parts = []
    for measure in measures:
        amount = entry.amounts[measure.name]
        if amount.blank:
            continue
        change = entry.change(measure)
        noun = measure.label.lower()
        if amount.lacking and not amount.known:
            parts.append(f"{noun} unknown")
        elif amount.number or (change and change.number):
            if noun == "fatalities" and amount.number == 1:
                noun = "fatality"
            parts.append(_with_change(f"{spell_total(measure, amount)} {noun}", entry, measure))
    return f"{heading}: {', '.join(parts)}" if parts else ""
