"""One incident in a few sentences. They say only what its report says."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..figures.measures import PERSONNEL, PUBLIC, RESPONDERS, STRUCTURES, Measure
from ..figures.record import EVENTS, Figures
from ..form.number_lists import name_numbers
from ..form.topics import Topic
from ..values.kinds import fold, is_not_applicable
from ..values.numbers import SIZE, Size, plain
from .model import RolledIncident, Scope, block_numbers
from .spelling import SENSITIVE_MARK, WHOLE_ACRES_FROM, spell_change, spell_percent, spell_timestamp, spell_total

_COUNTY_WORDS = ("county", "counties", "parish", "borough", " co.")
_STATES_WITHOUT_COUNTIES = ("la", "louisiana", "ak", "alaska", "pr", "puerto rico")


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
    """Such as "Columbus, Bartholomew County, IN"."""
    city, county, state = (_given(figures, f"location.{name}") for name in ("city", "county", "state"))
    says_what_it_is = any(word in county.casefold() for word in _COUNTY_WORDS)
    if county and not says_what_it_is and fold(state) not in _STATES_WITHOUT_COUNTIES:
        county += " County"
    return ", ".join(part for part in (city, county, state) if part)


def _given(figures: Figures, key: str) -> str:
    text = figures.text(key)
    return "" if is_not_applicable(text) else text


def _ended(sentence: str) -> str:
    return sentence if sentence.endswith((".", "!", "?", "[...]")) else f"{sentence}."


def _marks_on_blocks(entry: RolledIncident) -> Iterator[str]:
    figures = entry.figures
    if entry.sensitive:
        yield f"NOT FOR RELEASE: {name_numbers(block_numbers(figures, entry.sensitive))}"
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
    if figures.as_of is not None:
        which += f", as of {spell_timestamp(figures.as_of, scope)}"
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
        return f"{words} ({spell_change(measure, change)})"
    return words


def _change_of_size(entry: RolledIncident) -> str:
    """In the unit that it was filed in, which need not be an area."""
    mark = SENSITIVE_MARK if Topic.SIZE in entry.sensitive else ""
    size: Size | None = SIZE.read(entry.figures.text("incident.size")).value
    earlier: Size | None = SIZE.read(entry.baseline.text("incident.size")).value if entry.baseline else None
    before = earlier.in_unit_of(size) if size and earlier else None
    if size is None or earlier is None or before is None:
        return mark
    change = round(size.number - before, 2)
    if earlier.unit != size.unit and abs(change) >= WHOLE_ACRES_FROM:  # its decimals are only the conversion's
        change = round(change, 0)
    if not change:
        return mark
    estimate = " est." if size.estimate or earlier.estimate else ""
    return f"{mark} ({'+' if change > 0 else '-'}{plain(abs(change), grouped=True)}{estimate})"


def _extent(entry: RolledIncident) -> str:
    """Its size as it was filed, its percentage and its personnel."""
    figures = entry.figures
    parts = []
    if size := _given(figures, "incident.size"):
        parts.append(f"size {size.replace(' (est.)', ' est.')}{_change_of_size(entry)}")
    if figures.percent is not None:
        word = "contained" if "incident.percent_contained" in figures.numbers else "completed"
        change = f" ({entry.percent_change:+g})" if entry.percent_change else ""
        parts.append(f"{spell_percent(figures.percent)} {word}{change}")
    personnel = entry.amounts[PERSONNEL.name]
    if personnel.known:
        parts.append(_with_change(f"{spell_total(PERSONNEL, personnel)} personnel", entry, PERSONNEL))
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
