"""How a place, time, count, total, need, mark and change are put into words.

The summary, the roll-up, the board, the history, the review and the commands all word them here, so that they agree.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING

from ..form.topics import Topic
from ..form.totals import Total, narrow_total
from ..values.kinds import PENDING, UNKNOWN, is_not_applicable, squeeze
from ..values.numbers import Size, money_reading, plain, size_reading
from ..values.patterns import compile_on_use
from ..values.states import states_in
from .measures import ACRES, CASUALTIES, COST, NOW, PERSONNEL, Measure

if TYPE_CHECKING:
    from .changes import Change

# Sentences


def with_capital(words: str) -> str:
    """With a capital first letter. Unlike `str.capitalize`, it leaves the rest as they are."""
    return words[:1].upper() + words[1:]


def with_full_stop(words: str) -> str:
    """Ended as a sentence, unless they are already."""
    return words if words.endswith((".", "!", "?", "[...]")) else f"{words}."


# Places

_NAMES_ITS_KIND = compile_on_use(
    r"\b(?:count(?:y|ies)|co|parish(?:es)?|borough|census|municipality|city)\b|[,/&]| and ", re.I
)
_STATES_WITHOUT_COUNTIES = ("AK", "LA", "DC", "PR", "GU", "VI", "AS", "MP")


def county_words(county: str, state: str) -> str:
    """Such as "Brown County". The word is added only to one county's name, in a state that has counties."""
    if not county or is_not_applicable(county):
        return ""
    states = states_in(state)
    has_counties = len(states) == 1 and states[0].code not in _STATES_WITHOUT_COUNTIES
    return f"{county} County" if has_counties and not _NAMES_ITS_KIND.search(county) else county


def place_words(city: str, county: str, state: str) -> str:
    """Such as "Columbus, Bartholomew County, IN". What is blank or N/A is left out."""
    names = (city, county_words(county, state), state)
    return ", ".join(name for name in names if name and not is_not_applicable(name))


# Times

PERIOD_FROM = "incident.period_from"
PERIOD_TO = "incident.period_to"
PREPARED_AT = "routing.prepared_at"
_USUAL_LEAD = timedelta(hours=2)  # by which a report may be prepared before its period ends
_HOURS_BEFORE_DAYS = 48


def telling_time(times: Mapping[str, float], *, looks_ahead: bool) -> tuple[str, str] | None:
    """The time that a report's facts belong to: its opening words, and its key. None if the report has no time.

    `times` has PERIOD_FROM, PERIOD_TO and PREPARED_AT where they are filled, in seconds since 1970.
    A report that was prepared well before its period ends does not have the facts of that end.
    """
    prepared = ("prepared", PREPARED_AT)
    if looks_ahead:
        choices = [("for the period from", PERIOD_FROM), prepared]
    elif times.get(PERIOD_TO, 0) - times.get(PREPARED_AT, float("inf")) > _USUAL_LEAD.total_seconds():
        choices = [prepared]
    else:
        choices = [("as of", PERIOD_TO), prepared]
    return next((choice for choice in choices if choice[1] in times), None)


def spell_time(moment: datetime, *, this_year: int | None = None) -> str:
    """Such as "04/03/2026 0600 EDT". A time in `this_year` is given without its year."""
    year = "" if moment.year == this_year else f"/{moment.year}"
    return f"{moment.month:02}/{moment.day:02}{year} {moment.hour:02}{moment.minute:02} {moment.tzname()}"


def without_year(spelled: str, *, keep_zone: bool = True) -> str:
    """A spelled time, shortened for a column: "04/03 0600 EDT". Any other text stays as it is."""
    words = spelled.split()
    if len(words) != 3 or words[0].count("/") != 2:
        return spelled
    day, time_of_day, zone = words
    short = f"{day.rpartition('/')[0]} {time_of_day}"
    return f"{short} {zone}" if keep_zone else short


def spell_span(seconds: float) -> str:
    """Such as "40 min", "3 h" or "2 days". It rounds down, so that nobody is called later than they are."""
    minutes = int(seconds // 60)
    hours = minutes // 60
    if hours >= _HOURS_BEFORE_DAYS:
        return f"{hours // 24:,} days"
    if hours >= 1:
        return f"{hours} h"
    return f"{max(minutes, 1)} min"


# Counts and totals

# What follows a count of people, by its row's name in a draft.
WHOM = {"public": "the public", "responders": "responders"}
PEOPLE_WORDS = {
    "fatalities": "dead",
    "trapped": "trapped",
    "missing": "missing",
    "injured": "injured or ill",
    "evacuated": "evacuated",
    "in_shelters": "in shelters",
    "sheltering_in_place": "sheltering in place",
    "quarantined": "in quarantine",
}
NONE_KNOWN = "none known"
_WHOLE_ACRES_FROM = 100
_SHORT_MONEY = ((10**9, "B"), (10**6, "M"), (10**3, "K"))


def count_words(figure: str, words: str) -> str:
    """A spelled figure with what it counts: "3 dead", or "number missing unknown"."""
    return f"number {words} unknown" if figure == UNKNOWN else f"{figure} {words}"


def now_words(now: str, words: str, to_date: str = "") -> str:
    """Who is out now, and of how many to date: "1 missing, of 3", or "none trapped, of 4"."""
    count = count_words("none" if now == "0" else now, words)
    return f"{count}, of {to_date}" if to_date else count


def pending_words(cleared: str, words: str) -> str:
    """A count that waits to be cleared: "at least 2 dead (count pending)", or "count of dead pending"."""
    return f"{cleared} {words} (count {PENDING})" if cleared else f"count of {words} {PENDING}"


def row_words(measure: Measure) -> str:
    """What follows a count of people or structures, where a heading says whose it is: "dead", "destroyed"."""
    row = measure.name.removeprefix("responder_").removeprefix("structures_").removesuffix("_now")
    return PEOPLE_WORDS.get(row, row)


def measure_words(measure: Measure, number: int, *, labelled: bool = False) -> str:
    """What follows a measure's number in a sentence: "dead", "responders missing", "structure destroyed", "acres".

    With `labelled`, a count of people that can fall says whether it is of now or to date.
    """
    is_one = number == (100 if measure.in_hundredths else 1)
    if measure is ACRES:
        return "acre" if is_one else "acres"
    if measure is PERSONNEL:
        return "person" if is_one else "personnel"
    words = row_words(measure)
    if labelled and measure.name in NOW:
        words += " to date"
    elif labelled and measure.name.endswith("_now"):
        words += " now"
    whose = {Topic.RESPONDERS: "responder", Topic.DAMAGE: "structure"}.get(measure.topic)
    return f"{whose}{'' if is_one else 's'} {words}" if whose else words


def noun_of(measure: Measure) -> str:
    """What a measure counts, where no heading says whose: "responder fatalities", "structures destroyed"."""
    whose = {Topic.RESPONDERS: "responder ", Topic.DAMAGE: "structures "}.get(measure.topic, "")
    return whose + measure.label.lower()


def measure_label(measure: Measure) -> str:
    """A measure's name where no heading says whose it is, or of when: "Responder fatalities to date"."""
    when = " to date" if measure.is_count and not measure.is_standing else ""
    return f"{noun_of(measure)}{when}".capitalize()


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def personnel_words(total: Total) -> str:
    """Such as "at least 44 personnel" or "1 person"; "" if no figure is known."""
    if not total.known:
        return ""
    return f"{total} {measure_words(PERSONNEL, total.number)}"


def spell_number(measure: Measure, number: int) -> str:
    """A measure's number in its own unit: "1,240", "0.25" or "$2,500,000"."""
    if not measure.in_hundredths:
        return f"{number:,}"
    amount = Decimal(number) / 100
    if measure is COST:
        return money_reading(amount).spelled
    return f"{amount:,.0f}" if amount >= _WHOLE_ACRES_FROM else plain(amount)


def spell_total(measure: Measure, total: Total) -> str:
    """Such as "at least 1,240 est."; "" if it is blank. "At least 0" would say nothing, so that is "none known"."""
    if total.known and total.lacking and not total.number:
        return NONE_KNOWN
    spelled = str(total)
    if total.known and measure.in_hundredths:
        return spelled.replace(f"{total.number:,}", spell_number(measure, total.number))
    return spelled


def narrow(measure: Measure, total: Total) -> str:
    """A total for a narrow column: 701+, 1,200e, $3.7M."""
    if total.lacking and not total.number:
        return narrow_total(UNKNOWN)
    if measure is COST and total.known:
        money = short_money(total.number / 100)
        return f"{money}+" if total.lacking else money
    return narrow_total(spell_total(measure, total))


def short_money(dollars: float) -> str:
    """To three figures: $147K, $3.7M."""
    rounded = float(f"{dollars:.3g}")
    for size, letter in _SHORT_MONEY:
        if rounded >= size:
            return f"${rounded / size:g}{letter}"
    return f"${dollars:.0f}"


def spell_percent(percent: float) -> str:
    return f"{percent:g}%"


# Needs

# It takes only words that name nothing, since "No water resources" may tell of a lack. What is in doubt is a need.
_NO_NEED = compile_on_use(
    r"\W*(?:there (?:are|is) )?(?:none|nil|nothing|not?|n/a|0|zero)"
    r"(?: (?:additional|add'?l|further|more|other|new|else|critical|unmet|outstanding|immediate|current))*"
    r"(?: (?:resources?|assistance|help))?(?: (?:needs?|requests?))?(?: (?:are|is|will be))?(?: currently)?"
    r"(?: (?:needed|required|requested|anticipated|expected|projected|foreseen|identified|known|noted|reported"
    r"|to report))?"
    r"(?: (?:at this (?:time|point)|at present|currently|(?:right )?now|yet|so far|today|(?:for )?this period"
    r"|(?:for|in) the next [0-9]+ hours))?\W*",
    re.I,
)
_LONGEST_NO_NEED = 120


def is_no_need(text: str) -> bool:
    """Whether a time frame of the critical needs is blank, or only says that nothing is needed."""
    text = squeeze(text)
    if len(text) > _LONGEST_NO_NEED:
        return False
    if is_not_applicable(text) or not any(character.isalnum() for character in text):
        return True
    return bool(_NO_NEED.fullmatch(text))


def real_needs(needs: Mapping[str, str]) -> dict[str, str]:
    """Those of the time frames that ask for something."""
    return {frame: text for frame, text in needs.items() if not is_no_need(text)}


def time_frame_words(label: str) -> str:
    """A time frame's label as it reads in a sentence: "within 12 hours", "after 72 hours"."""
    words = label.lower()
    return f"within {words}" if words[0].isdigit() else words


# Marks

WITHHELD = "withheld"
SENSITIVE_MARK = "*"
NOT_FOR_RELEASE = "NOT FOR RELEASE"


def report_marks(
    *,
    exercise: bool = False,
    draft: bool = False,
    incomplete: bool = False,
    revision: bool = False,
    unverified: bool = False,
) -> list[str]:
    """The words in capitals that stand beside a report's name, in their one order."""
    marks = {
        "EXERCISE": exercise,
        "DRAFT": draft,
        "INCOMPLETE": incomplete,
        "REVISION": revision,
        "UNVERIFIED": unverified,
    }
    return [word for word, applies in marks.items() if applies]


# Changes

BLANK = "(blank)"
NO_CHANGE = "no change"


def size_difference(before: Size, after: Size) -> Decimal | None:
    """By how much a size grew, in the later one's unit. None where the two cannot be compared."""
    converted = before.in_unit_of(after)
    if converted is None:
        return None
    if converted != before.number:  # converting leaves many digits
        converted = round(converted, 2)
    return after.number - converted


def sizes_in_latest_unit(sizes: Sequence[Size | None]) -> list[float | None]:
    """A run of sizes as numbers for a chart, in the unit of the last that is known."""
    known = [size for size in sizes if size]
    converted = [size.in_unit_of(known[-1]) if size else None for size in sizes]
    return [None if number is None else float(number) for number in converted]


def size_change_words(before: Size, after: Size) -> str:
    """Such as "up 1,100", "down from 2,340 acres" or "no change"; "" where the two cannot be compared."""
    difference = size_difference(before, after)
    if difference is None:
        return ""
    if not difference:
        return NO_CHANGE
    if after.number - difference != before.number:  # in another unit, it would have digits that nobody measured
        return f"{_direction(difference)} from {size_reading(before).spelled}"
    estimate = " est." if before.estimate or after.estimate else ""
    return f"{_direction(difference)} {plain(abs(difference), grouped=True)}{estimate}"


def percent_change_words(before: float, after: float) -> str:
    """Such as "up from 20%", or "no change"."""
    return NO_CHANGE if after == before else f"{_direction(after - before)} from {spell_percent(before)}"


def total_change_words(measure: Measure, difference: int, *, estimate: bool = False) -> str:
    """A total's change in a sentence: "up 3", "down 20 est." or "no change"."""
    if not difference:
        return NO_CHANGE
    words = f"{_direction(difference)} {spell_number(measure, abs(difference))}{' est.' if estimate else ''}"
    return f"{words}, a correction" if is_correction(measure, difference) else words


def is_correction(measure: Measure, difference: int) -> bool:
    """Nobody stops having been hurt."""
    return difference < 0 and measure in CASUALTIES


def signed_change(measure: Measure, difference: int, *, estimate: bool = False) -> str:
    """A total's change in a table: "+3", "-20 est." or "0"."""
    if not difference:
        return "0"
    sign = "+" if difference > 0 else "-"
    return f"{sign}{spell_number(measure, abs(difference))}{' est.' if estimate else ''}"


def change_words(change: Change) -> tuple[str, str]:
    """A changed field on one line, as what leads up to the news and the news: ("4 -> ", "5 (+1)")."""
    if change.stands_alone:
        return "", change.after
    old = f"{change.before or BLANK} -> "
    new = change.after or BLANK
    if change.this_period:
        if change.before == change.after:
            old = "still "
        return old, f"{new}; {change.this_period} this period"
    if change.difference:
        return old, f"{new} ({change.difference.normalize():+,f})"
    return old, new


def _direction(difference: float | Decimal) -> str:
    return "up" if difference > 0 else "down"
