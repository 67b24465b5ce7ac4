"""One incident in a few sentences. They say only what its report says, and what the EOC has marked on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..figures.measures import NOW, PERSONNEL, PUBLIC, RESPONDERS, STRUCTURES, Measure
from ..figures.record import EVENTS, Figures
from ..figures.wording import (
    NO_CHANGE,
    NOT_FOR_RELEASE,
    SENSITIVE_MARK,
    count_words,
    listed,
    now_words,
    pending_words,
    percent_change_words,
    personnel_words,
    place_words,
    row_words,
    size_change_words,
    spell_percent,
    spell_total,
    telling_time,
    total_change_words,
    with_capital,
    with_full_stop,
)
from ..form.number_lists import name_numbers
from ..form.topics import Topic
from ..values.kinds import UNKNOWN, is_not_applicable
from ..values.numbers import SIZE, Size
from .model import RolledIncident, Scope, block_numbers


def heading_of(entry: RolledIncident) -> str:
    """Its name and number, and the words that stand beside them."""
    figures = entry.figures
    marks = {
        "LATE": entry.overdue,
        "NEW": entry.is_new,
        "FINAL": figures.is_final,
        "CLOSED": entry.is_closed,
        "REOPENED": entry.is_reopened,
        "INCOMPLETE": figures.incomplete,
        f"REVISION {figures.revision}": figures.revision > 0,
        "TAKEN DOWN": entry.is_taken_down,
        "CLASH": entry.clash,
    }
    number = figures.text("incident.number")
    name = f"{entry.name} ({number})" if number else entry.name
    words = ", ".join(mark for mark, applies in marks.items() if applies)
    return f"{name} - {words}" if words else name


def paragraph_of(entry: RolledIncident, scope: Scope, *, is_waiting: bool = False) -> str:
    """`is_waiting` says that a later report has come, and cannot be used."""
    sentences = [*_marks_on_blocks(entry), *_what_and_where(entry.figures)]
    sentences.append(_which_report(entry, scope, is_waiting=is_waiting))
    sentences += [*_how_it_counts(entry), _extent(entry)]
    if behavior := entry.figures.text("summary.behavior"):
        sentences.append(f"Fire behavior: {behavior}")
    sentences += [*_people(entry), _counts("Structures", entry, STRUCTURES), entry.figures.text(EVENTS)]
    return _joined([*sentences, _remark(entry)])


def ended_line(entry: RolledIncident, scope: Scope) -> str:
    """For an incident that is only in the totals to date: when it ended, and what it left."""
    when = f" {scope.spell(entry.ended_at)}" if entry.ended_at is not None else ""
    sentences = [f"closed{when}, with no Final" if entry.is_closed else f"ended{when}", *_marks_on_blocks(entry)]
    if entry.is_closed and entry.figures.as_of is not None:
        sentences.append(f"Its figures are as of {scope.spell(entry.figures.as_of)}")
    if entry.corrects_figures:
        sentences.append("Its report has been corrected")
    elif entry.has_reported:
        sentences.append("Its last report is new to this roll-up")
    damage = [measure for measure in STRUCTURES if not measure.is_standing]
    sentences += [*_members(entry), with_capital(_size(entry)), *_people(entry), _counts("Structures", entry, damage)]
    return _joined([*sentences, _remark(entry)])


def member_line(entry: RolledIncident) -> str:
    return _joined([f"counted only through {entry.part_of}", _remark(entry)])


def _joined(sentences: Sequence[str]) -> str:
    return " ".join(with_full_stop(sentence) for sentence in sentences if sentence)


def _given(figures: Figures, key: str) -> str:
    text = figures.text(key)
    return "" if is_not_applicable(text) else text


def _remark(entry: RolledIncident) -> str:
    return f"EOC's remark: {entry.remark}" if entry.remark else ""


def _marks_on_blocks(entry: RolledIncident) -> Iterator[str]:
    figures = entry.figures
    if entry.sensitive:
        yield f"{NOT_FOR_RELEASE}: {name_numbers(block_numbers(figures, entry.sensitive))}"
    if figures.withheld:
        yield f"Withheld: {name_numbers(block_numbers(figures, figures.withheld))}"


def _what_and_where(figures: Figures) -> Iterator[str]:
    place = place_words(*(figures.text(f"location.{name}") for name in ("city", "county", "state")))
    yield ", ".join(part for part in (_given(figures, "incident.definition"), place) if part)
    yield _given(figures, "location.description")


def _which_report(entry: RolledIncident, scope: Scope, *, is_waiting: bool) -> str:
    figures = entry.figures
    which = figures.text("incident.version") or "Report"
    if figures.is_initial or figures.is_final:
        which += " report"
    elif number := figures.text("incident.report_number"):
        which += f" {number}"
    if told := telling_time(figures.numbers, looks_ahead=figures.looks_ahead):
        lead, key = told
        which += f", {lead} {scope.spell(figures.numbers[key])}"
    elif which == "Report":
        return ""
    if is_waiting:
        which += "; a later one cannot be used yet"
    elif not entry.has_reported:
        which += "; nothing since"
    return which


def _how_it_counts(entry: RolledIncident) -> Iterator[str]:
    if entry.is_taken_down:
        yield "The EOC took this report down, and it is not the post's own copy"
    if entry.is_released:
        yield "Its count of dead is no longer pending"
    if entry.corrects_figures:
        yield "It corrects the figures given before"
    if entry.is_closed:
        yield "The EOC has closed it, with no Final"
    if entry.is_reopened:
        yield "The EOC had closed it, and it has reported since"
        if not any(was_open for _, was_open in entry.stood_before) and entry.amounts[PERSONNEL.name].number:
            yield "All its personnel return to the totals"
    yield from _members(entry)
    if not entry.is_new and (joined := [member.name for member in entry.just_joined]):
        yield f"The changes here include what {listed(joined)} had already reported"


def _members(entry: RolledIncident) -> Iterator[str]:
    if entry.members:
        yield f"Its figures include {listed([member.name for member in entry.members])}"


def _mark(entry: RolledIncident, topic: Topic) -> str:
    return SENSITIVE_MARK if topic in entry.sensitive else ""


def _with_change(words: str, change: str) -> str:
    return words if change in ("", NO_CHANGE) else f"{words} ({change})"


def _change(entry: RolledIncident, measure: Measure) -> str:
    change = entry.change(measure)
    return total_change_words(measure, change.number, estimate=change.estimate) if change and change.number else ""


def _size(entry: RolledIncident) -> str:
    """In the unit that it was filed in, which need not be an area."""
    filed = _given(entry.figures, "incident.size")
    if not filed:
        return ""
    size: Size | None = SIZE.read(filed).value
    earlier: Size | None = SIZE.read(entry.baseline.text("incident.size")).value if entry.baseline else None
    change = size_change_words(earlier, size) if size and earlier else ""
    return _with_change(f"size {filed}{_mark(entry, Topic.SIZE)}", change)


def _extent(entry: RolledIncident) -> str:
    """Its size as it was filed, its percentage and its personnel."""
    figures = entry.figures
    parts = [_size(entry)]
    if figures.percent is not None:
        word = "contained" if "incident.percent_contained" in figures.numbers else "completed"
        before = entry.baseline.percent if entry.baseline else None
        change = "" if before is None else percent_change_words(before, figures.percent)
        parts.append(_with_change(f"{spell_percent(figures.percent)} {word}{_mark(entry, Topic.PERCENT)}", change))
    if personnel := personnel_words(entry.amounts[PERSONNEL.name]):
        parts.append(_with_change(personnel + _mark(entry, PERSONNEL.topic), _change(entry, PERSONNEL)))
    return with_capital(", ".join(part for part in parts if part))


def _people(entry: RolledIncident) -> Iterator[str]:
    """A row with a count of who is out now is told once, with its count to date beside it."""
    given = entry.figures.amounts
    when = "now" if entry.is_open else "at its last report" if entry.is_closed else "at its end"
    for who, measures in (("Public", PUBLIC), ("Responders", RESPONDERS)):
        with_now = [measure for measure in measures if measure.name in NOW and NOW[measure.name].name in given]
        yield _counts(f"{who}, to date", entry, [measure for measure in measures if measure not in with_now])
        if parts := [words for measure in with_now if (words := _count_now(entry, measure))]:
            yield f"{who} {when}: {'; '.join(parts)}"


def _count_now(entry: RolledIncident, to_date: Measure) -> str:
    measure = NOW[to_date.name]
    now, so_far = entry.amounts[measure.name], entry.amounts[to_date.name]
    if not (now.number or now.lacking or so_far.number):
        return ""
    words = row_words(measure) + _mark(entry, measure.topic)
    return now_words(
        str(now), _with_change(words, _change(entry, measure)), str(so_far) if so_far.number > now.number else ""
    )


def _counts(heading: str, entry: RolledIncident, measures: Sequence[Measure]) -> str:
    """Those that are not zero, or that have just become so. The table has the rest."""
    parts = []
    for measure in measures:
        amount = entry.amounts[measure.name]
        if amount.blank or measure.topic in entry.figures.withheld:
            continue
        words = row_words(measure) + _mark(entry, measure.topic)
        change = _change(entry, measure)
        if measure.name in entry.figures.pending:
            parts.append(pending_words(spell_total(measure, amount) if amount.number else "", words))
        elif amount.lacking and not amount.number:
            parts.append(count_words(UNKNOWN, words))
        elif amount.number or change:
            parts.append(_with_change(count_words(spell_total(measure, amount), words), change))
    return f"{heading}: {', '.join(parts)}" if parts else ""
