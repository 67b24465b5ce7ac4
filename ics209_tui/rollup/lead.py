"""The roll-up's first lines: how bad it is, what changed and what is needed, in plain sentences.

Each statement takes its facts gravest first, and stops when its lines are full. Deaths, the trapped and the missing are
said whatever room they take.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..figures.measures import ACRES, MEASURES, NOW, PERSONNEL, Measure
from ..figures.wording import (
    SENSITIVE_MARK,
    WITHHELD,
    is_correction,
    listed,
    measure_words,
    row_words,
    spell_number,
    spell_total,
    time_frame_words,
    with_full_stop,
)
from ..form.findings import plural
from ..form.topics import Topic
from ..form.totals import add
from ..reports.phrases import wrap_prose
from ..reports.summary.shortening import on_one_line, shortened
from ..values.kinds import PENDING, UNKNOWN, squeeze
from .model import TIME_FRAMES, RolledIncident, Rollup, Scope
from .news import GRAVEST_FIRST, are_all_back, has_just_ended, moves_of, worth_telling
from .parts import Cover
from .sums import Change

WIDTH = 72  # of the text format
_LINES = 5
_DEATHS = (MEASURES["fatalities"], MEASURES["responder_fatalities"])
_NEVER_LEFT_OUT = GRAVEST_FIRST[: GRAVEST_FIRST.index(MEASURES["injured"])]
_LONGEST_NAME = 45
_NEED_LENGTHS = (110, 85, 60, 40, 25)  # to which the first need is shortened, until it fits
_MOST_NEEDS = 6  # more could never fit


class _Fact(NamedTuple):
    measure: Measure | None
    words: str
    is_past: bool = False  # of people who are all found or home

    @property
    def is_essential(self) -> bool:
        return self.measure in _NEVER_LEFT_OUT and not self.is_past


def lead_of(rollup: Rollup, cover: Cover) -> list[str]:
    """Three statements, in five lines of text unless the gravest facts need more."""
    if not rollup.counted:
        return ["No incident is open." if rollup.earlier else "No incident has a report that counts."]
    how_bad = _how_bad(rollup)
    changed = _what_changed(rollup, cover, lines=max(3 - _lines_in(how_bad), 1))
    needed = _what_is_needed(rollup, lines=min(max(_LINES - _lines_in(how_bad) - _lines_in(changed), 1), 2))
    return [how_bad, changed, needed]


def _lines_in(statement: str) -> int:
    return len(wrap_prose(statement, WIDTH))


def _fitted(facts: list[_Fact], spell: Callable[[Sequence[_Fact]], str], *, lines: int) -> str:
    """The statement with as many facts as fit. A lesser one never stands without a graver."""
    least = max((place for place, fact in enumerate(facts, start=1) if fact.is_essential), default=min(len(facts), 1))
    lines = max(lines, _lines_in(spell(facts[:least])))
    count = least
    while count < len(facts) and _lines_in(spell(facts[: count + 1])) <= lines:
        count += 1
    return spell(facts[:count])


# How bad it is


def _figure(rollup: Rollup, measure: Measure) -> str:
    summed = rollup.sums[measure.name]
    total = summed.total
    figure = spell_total(measure, total._replace(estimates=0))
    if total.estimates:
        figure = f"an estimated {figure.removeprefix('at least ')} or more" if total.lacking else f"about {figure}"
    return figure + (SENSITIVE_MARK if summed.is_sensitive else "")


def _how_bad(rollup: Rollup) -> str:
    facts = _deaths(rollup)
    for measure in GRAVEST_FIRST:
        number = rollup.sums[measure.name].total.number
        if number > 0 and measure not in _DEATHS and not _is_told_as_of_now(rollup, measure):
            facts.append(_fact_of(rollup, measure))
    facts.sort(key=lambda fact: fact.is_past)
    untold = _deaths_untold(rollup)
    return _fitted(facts, lambda chosen: " ".join([*_toll_sentences(rollup, chosen), *untold]), lines=2)


def _fact_of(rollup: Rollup, measure: Measure) -> _Fact:
    """People may have been found or gone home, so the words of such a count say whether they are still out."""
    number = rollup.sums[measure.name].total.number
    words = measure_words(measure, number)
    is_past = are_all_back(rollup.counted, measure)
    if is_past or measure in NOW.values():
        verbs = ("was", "were") if is_past else ("is", "are")
        row = row_words(measure)
        words = f"{words.removesuffix(row)}{verbs[number != 1]} {row}"
    elif measure is MEASURES["injured"] and rollup.sums["responder_injured"].total.number > 0:
        words = f"of the public {words}"  # the responders' figure may find no room
    elif measure.name in NOW and sum(one.amounts[NOW[measure.name].name].number for one in rollup.counted) < number:
        words += " at some point" + _out_at_last_report(rollup, measure)
    elif measure.name in NOW:  # they were out when their incidents ended, and are in no total of who is out now
        words += " when last reported"
    return _Fact(measure, f"{_figure(rollup, measure)} {words}", is_past)


def _out_at_last_report(rollup: Rollup, measure: Measure) -> str:
    """Those still out when their incidents ended, if every incident says. The count to date would be taken for them."""
    now = NOW[measure.name]
    had_any = [one.amounts for one in rollup.counted if one.amounts[measure.name].number]
    out = add(one.amounts[now.name] for one in rollup.counted)
    if out.number and all(amounts[now.name].known for amounts in had_any):
        return f" ({spell_total(now, out)} when last reported)"
    return ""


def _is_told_as_of_now(rollup: Rollup, measure: Measure) -> bool:
    """Whether the count of who is out now stands for this count to date."""
    return measure.name in NOW and rollup.sums[NOW[measure.name].name].total.number > 0


def _deaths(rollup: Rollup) -> list[_Fact]:
    public, responders = (rollup.sums[measure.name].total for measure in _DEATHS)
    said = []
    if public.number > 0:
        said.append(_figure(rollup, _DEATHS[0]) + (" of the public" if responders.number > 0 else ""))
    if responders.number > 0:
        said.append(f"{_figure(rollup, _DEATHS[1])} responder{'' if responders.number == 1 else 's'}")
    if said:
        return [_Fact(_DEATHS[0], f"{' and '.join(said)} dead")]
    is_none = public.known and not public.lacking and not responders.lacking
    return [_Fact(_DEATHS[0], "no reported deaths")] if is_none else []


def _deaths_untold(rollup: Rollup) -> list[str]:
    """A sentence for the counts of the dead that are pending. Where none is dead so far, for any that is lacking."""
    reasons: dict[str, set[str]] = {PENDING: set(), WITHHELD: set(), UNKNOWN: set()}
    for entry in rollup.counted:
        for measure in _DEATHS:
            if measure.name in entry.figures.pending:
                reasons[PENDING].add(entry.id)
            elif entry.terms[measure.name].lacking and not rollup.sums[measure.name].total.number:
                reasons[WITHHELD if measure.topic in entry.figures.withheld else UNKNOWN].add(entry.id)
    if any(rollup.sums[measure.name].total.number for measure in _DEATHS):
        reasons = {PENDING: reasons[PENDING]}
    lacking = set().union(*reasons.values())
    if not lacking:
        return []
    why = " or ".join(reason for reason, ids in reasons.items() if ids)
    where = f" for {len(lacking):,}" + (" incident" if len(lacking) == 1 else " of them")
    pending = {name for entry in rollup.counted for name in entry.figures.pending}
    is_responders_only = why == PENDING and _DEATHS[0].name not in pending
    dead = "responders dead" if is_responders_only else "dead"  # or the public's figure would seem in doubt
    return [f"The count of {dead} is {why}{where if len(rollup.counted) > 1 else ''}."]


def _toll_sentences(rollup: Rollup, facts: Sequence[_Fact]) -> list[str]:
    by_kind: dict[str, list[str]] = defaultdict(list)
    for fact in facts:
        by_kind[_kind_of(fact)].append(fact.words)
    is_one = len(rollup.counted) == 1
    sentences = [_incidents_sentence(rollup, by_kind["left"])]
    if by_kind["now"]:
        sentences.append(f"Now {listed(by_kind['now'])}.")
    they = "The incidents" if by_kind["now"] else "They"  # after people, "they" would be the people
    if acres := by_kind[ACRES.name]:
        effort = "".join(f", with {words}" for words in by_kind[PERSONNEL.name])
        sentences.append(f"{'It covers' if is_one else f'{they} cover'} {acres[0]}{effort}.")
    elif personnel := by_kind[PERSONNEL.name]:
        sentences.append(f"{'It has' if is_one else f'{they} have'} {personnel[0]} assigned.")
    if by_kind["past"]:
        sentences.append(f"Earlier {listed(by_kind['past'])}, but none is now.")
    return sentences


def _kind_of(fact: _Fact) -> str:
    """Which sentence it goes in."""
    measure = fact.measure
    assert measure
    if measure in (ACRES, PERSONNEL):
        return measure.name
    if fact.is_past:
        return "past"
    return "now" if measure.is_standing else "left"


def _incidents_sentence(rollup: Rollup, tolls: list[str]) -> str:
    count = len(rollup.counted)
    still_open = sum(1 for entry in rollup.entries if entry.is_open)
    incidents = plural(count, "incident")
    if not tolls and still_open == count:
        return f"{incidents} {'is' if count == 1 else 'are'} open."
    if still_open < count:
        incidents += f" ({still_open:,} open)" if still_open else " (ended)"
    has = "has" if count == 1 else "have"
    return f"To date, {incidents} {has} left {listed(tolls)}." if tolls else f"{incidents} {has} reported."


# What changed


def _what_changed(rollup: Rollup, cover: Cover, *, lines: int) -> str:
    counted = rollup.counted
    since = _since(rollup, cover)
    if all(entry.is_new for entry in counted):
        return f"{'It is' if len(counted) == 1 else 'All are'} newly reported{f' since {since}' if since else ''}."
    opening = f"Since {since}, reports show" if since else "The latest reports show"
    if facts := _moves(rollup):
        brief = f"Since {since}:" if since else opening  # where the verb would cost a fact its place
        said = _fitted(facts, lambda chosen: f"{brief} {listed([fact.words for fact in chosen])}.", lines=lines)
        fuller = opening + said.removeprefix(brief)
        return fuller if _lines_in(fuller) == _lines_in(said) else said
    if any(entry.has_reported for entry in counted) or any(one.reason == "corrected" for one in rollup.not_counted):
        return f"{opening} no change in the main figures."
    return f"Nothing has changed {f'since {since}' if since else 'in 24 hours'}: no new report has been filed."


def _since(rollup: Rollup, cover: Cover) -> str:
    scope = rollup.scope
    if cover.follows:
        return f"roll-up {cover.follows}"
    return scope.spell(scope.since.timestamp()) if scope.since else ""


def _moves(rollup: Rollup) -> list[_Fact]:
    """What is gravest, then the incidents that began and ended, and then the rest."""
    moves: dict[str, Change] = {}
    for entry in rollup.counted:
        for name, change in moves_of(entry).items():
            so_far = moves.get(name, Change(0))
            moves[name] = Change(so_far.number + change.number, so_far.estimate or change.estimate)
    moves = {name: change for name, change in moves.items() if change.number}
    told = [measure for measure in worth_telling(moves) if not are_all_back(rollup.counted, measure)]
    facts = [_Fact(measure, _more_or_fewer(rollup, measure, moves[measure.name])) for measure in told]
    counts = {
        "new incident": sum(1 for entry in rollup.counted if entry.is_new),
        "reopened incident": sum(1 for entry in rollup.entries if entry.is_reopened and entry.has_reported),
    }
    comings = [_Fact(None, plural(count, noun)) for noun, count in counts.items() if count]
    if ended := sum(1 for entry in rollup.counted if has_just_ended(entry)):
        comings.append(_Fact(None, f"{plural(ended, 'incident')} ended"))
    gravest = sum(1 for fact in facts if fact.is_essential)
    return [*facts[:gravest], *comings, *facts[gravest:]]


def _is_released(entry: RolledIncident, measure: Measure) -> bool:
    return entry.baseline is not None and measure.name in entry.baseline.pending and measure.name in moves_of(entry)


def _earlier_deaths(rollup: Rollup, measure: Measure, rise: int) -> str:
    """How much of a rise is from a released count or a corrected report: those people may have died days ago."""
    released = corrected = 0
    for entry in rollup.counted:
        moved = moves_of(entry).get(measure.name, Change(0)).number
        if _is_released(entry, measure):
            released += moved
        elif entry.is_corrected:
            corrected += moved
    if released >= rise and corrected <= 0:
        return " (the count was pending)"
    if corrected >= rise and released <= 0:
        return " (a correction)"
    sources = {"a count that was pending": released, "a correction": corrected}
    said = [f"{number:,} from {source}" for source, number in sources.items() if number > 0]
    return f" ({', '.join(said)})" if said else ""


def _more_or_fewer(rollup: Rollup, measure: Measure, change: Change) -> str:
    number = abs(change.number)
    figure = spell_number(measure, number) + (SENSITIVE_MARK if rollup.sums[measure.name].is_sensitive else "")
    noun = measure_words(measure, number, labelled=measure.name in NOW)
    words = f"{figure} {'more' if change.number > 0 else 'fewer'} {noun}"
    if is_correction(measure, change.number):
        words += " (a correction)"
    elif change.number > 0 and measure in _DEATHS:
        words += _earlier_deaths(rollup, measure, number)
    return f"about {words}" if change.estimate else words


# What is needed


def _what_is_needed(rollup: Rollup, *, lines: int) -> str:
    """Those of the soonest time frame, as many as fit. An incident that has ended asks for nothing.

    A need whose time has run out may have been met, so it comes last and bears its date.
    """
    by_frame = {frame: [need for need in needs if need[0].is_open] for frame, needs in rollup.needs.items()}
    count = sum(len(needs) for needs in by_frame.values())
    if not count:
        unheard = sum(1 for entry in rollup.entries if entry.is_open and Topic.NEEDS in entry.figures.withheld)
        but = f", but those of {plural(unheard, 'incident')} are {WITHHELD}" if unheard else ""
        return f"No critical needs are reported{but}."
    frame, soonest = next((frame, needs) for frame, needs in by_frame.items() if needs)
    asked = {entry.id: _asked_long_ago(entry, frame, rollup.scope) for entry, _ in soonest}
    soonest.sort(key=lambda need: bool(asked[need[0].id]))

    def spell(said: int, length: int) -> str:
        needs = " ".join(_need(entry, text, length, asked=asked[entry.id]) for entry, text in soonest[:said])
        more = count - said
        rest = f" {plural(more, 'more need')} {'is' if more == 1 else 'are'} below." if more else ""
        return f"{time_frame_words(TIME_FRAMES.get(frame, frame)).capitalize()}, {needs}{rest}"

    several = [spell(said, _NEED_LENGTHS[0]) for said in range(min(len(soonest), _MOST_NEEDS), 1, -1)]
    choices = several + [spell(1, length) for length in _NEED_LENGTHS]
    return next((choice for choice in choices if _lines_in(choice) <= lines), choices[-1])


def _asked_long_ago(entry: RolledIncident, frame: str, scope: Scope) -> str:
    """When it asked, if that time frame has passed since; else ""."""
    as_of = entry.figures.as_of
    hours = frame.removeprefix("h")
    if as_of is None or not hours.isdigit() or scope.at.timestamp() - as_of <= int(hours) * 3600:
        return ""
    return scope.spell(as_of)


def _need(entry: RolledIncident, text: str, length: int, *, asked: str) -> str:
    words = shortened(on_one_line([squeeze(line) for line in text.split("\n") if line.strip()]), length)
    mark = SENSITIVE_MARK if Topic.NEEDS in entry.sensitive else ""
    colon = "" if words[:1].isdigit() else ":"  # what starts with no number may be a sentence of its own
    needs = f"(as of {asked}) needed" if asked else "needs"
    return with_full_stop(f"{shortened(entry.name, _LONGEST_NAME)} {needs}{mark}{colon} {words}")
