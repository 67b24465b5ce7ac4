"""What changed: how far the figures that matter most have moved, and a line for each incident with news."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..figures.measures import ACRES, MEASURES, NOW, NOW_NAMES, PERSONNEL, Measure
from ..figures.wording import SENSITIVE_MARK, listed, measure_words, spell_total, total_change_words
from .model import RolledIncident, Rollup
from .parts import Item
from .sums import Change

# The figures that a reader wants first. A count of who is out now stands just before its count to date.
GRAVEST_FIRST = tuple(
    measure
    for name in (
        *("fatalities", "responder_fatalities", "trapped", "missing", "responder_trapped", "responder_missing"),
        *("injured", "evacuated", "structures_destroyed", "responder_injured", "in_shelters", ACRES.name),
        *("structures_damaged", "sheltering_in_place", "quarantined", PERSONNEL.name),
    )
    for measure in (NOW.get(name), MEASURES[name])
    if measure
)
_PLACES = {measure.name: place for place, measure in enumerate(GRAVEST_FIRST)}
_DEATHS = (MEASURES["fatalities"], MEASURES["responder_fatalities"])
_MOST_INCIDENTS = 12
_MOST_FIGURES = 5  # of one incident


def moves_of(entry: RolledIncident) -> dict[str, Change]:
    """The gravest figures that have moved.

    People who leave a total because their incident ended are not found, and those who return with it are not lost.
    """
    moves = entry.moved
    is_back = any(figures is entry.baseline and not was_open for figures, was_open in entry.stood_before)
    if is_back and entry.is_open:
        moves = moves | {name: change for name, change in entry.changes.items() if MEASURES[name].is_standing}
    if not entry.is_open:
        own = {name: change for name, change in entry.changes.items() if name in NOW_NAMES}
        moves = {name: change for name, change in moves.items() if name not in NOW_NAMES} | own
    return {name: change for name, change in moves.items() if change.number and name in _PLACES}


def worth_telling(moves: Mapping[str, Change]) -> list[Measure]:
    """The measures of those, the gravest first. One whose count now has moved too would only say it twice."""
    measures = [MEASURES[name] for name in sorted(moves, key=_PLACES.__getitem__)]
    return [measure for measure in measures if not (measure.name in NOW and NOW[measure.name].name in moves)]


def are_all_back(entries: Sequence[RolledIncident], measure: Measure) -> bool:
    """For a count to date, such as the missing: did some incident have any, and does each that did say "none now"?

    An ended incident is in no total of who is out now, so this asks the reports themselves.
    """
    if measure.name not in NOW:
        return False
    had_any = False
    for entry in entries:
        to_date, now = entry.amounts[measure.name], entry.amounts[NOW[measure.name].name]
        if now.number or now.lacking or (not now.known and (to_date.number or to_date.lacking)):
            return False
        had_any = had_any or to_date.number > 0
    return had_any


def has_just_ended(entry: RolledIncident) -> bool:
    """Whether it ended after the time that changes are from."""
    was_open = any(is_open for _, is_open in entry.stood_before)
    return not entry.is_open and (was_open or entry.is_new)


def left_out_now(entry: RolledIncident) -> list[str]:
    """Such as "500 evacuated": who was still out when it ended. They are in no total of who is out now."""
    still_out = [measure for measure in NOW.values() if not entry.is_open and entry.amounts[measure.name].number]
    return [_amount(entry, measure, labelled=False) for measure in still_out]


def news_items(rollup: Rollup) -> Iterator[Item]:
    """The gravest first. The rest of the news is in each incident's paragraph."""
    told = []
    for entry in rollup.counted:
        moves = moves_of(entry)
        moves.pop(PERSONNEL.name, None)
        if moves or _what_befell(entry):
            told.append((min((_PLACES[name] for name in moves), default=_PLACES[ACRES.name] - 1), entry, moves))
    told.sort(key=lambda news: news[0])
    for _, entry, moves in told[:_MOST_INCIDENTS]:
        moved = [_figure(entry, measure, moves) for measure in worth_telling(moves)[:_MOST_FIGURES]]
        figures = ", ".join([*_last_toll(entry, moves), *moved])
        sentences = [words for words in (", ".join(_what_befell(entry)), figures) if words]
        if has_just_ended(entry) and (still_out := left_out_now(entry)):
            sentences.append(f"its last report had {listed(still_out)}, no longer counted in who is out now")
        yield Item(entry.name, "; ".join(sentences) + ".")
    if len(told) > _MOST_INCIDENTS:
        yield Item("", f"{len(told) - _MOST_INCIDENTS:,} more, each in its own place below.")


def _last_toll(entry: RolledIncident, moves: Mapping[str, Change]) -> list[str]:
    """The news that an incident has ended names its dead, though that count has not moved."""
    unmoved = [measure for measure in _DEATHS if measure.name not in moves and entry.amounts[measure.name].number]
    tolls = [f"{_amount(entry, measure, labelled=True)} in all" for measure in unmoved]  # or they would seem new
    return tolls if has_just_ended(entry) else []


def _what_befell(entry: RolledIncident) -> list[str]:
    joined = [member.name for member in entry.just_joined]
    was_pending = entry.baseline is not None and entry.baseline.pending
    events = {
        "new": entry.is_new,
        f"now includes {listed(joined) if joined else ''}": bool(joined),
        "its count of dead is pending": bool(entry.figures.pending) and not was_pending,
        "open again, having reported after it was closed": entry.is_reopened and entry.has_reported,
        "its count of dead is no longer pending": entry.is_released,
        "its report was corrected": entry.corrects_figures,
        "closed with no Final" if entry.is_closed else "has ended": has_just_ended(entry),
    }
    return [words for words, applies in events.items() if applies]


def _amount(entry: RolledIncident, measure: Measure, *, labelled: bool) -> str:
    amount = entry.amounts[measure.name]
    mark = SENSITIVE_MARK if measure.topic in entry.sensitive else ""
    return f"{spell_total(measure, amount)}{mark} {measure_words(measure, amount.number, labelled=labelled)}"


def _figure(entry: RolledIncident, measure: Measure, moves: Mapping[str, Change]) -> str:
    """Such as "4 dead (up 1)"."""
    words = _amount(entry, measure, labelled=True)
    change = moves[measure.name]
    if entry.is_new and change.number == entry.amounts[measure.name].number:
        return words
    return f"{words} ({total_change_words(measure, change.number, estimate=change.estimate)})"
