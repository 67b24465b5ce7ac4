"""What happens to typed text when its field is left: shorthand is resolved, and the value tidied."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from ..form.holding import as_basis
from ..form.keys import to_date_key
from ..form.now import from_paper
from ..form.record import TYPED_TOTALS
from ..form.report import Report
from ..form.rolling import counterpart
from ..values.kinds import BLANK, Kind, Reading
from ..values.numbers import COUNT, MONEY, SIZE, Count, Size, count_reading, money_reading, size_reading
from ..values.picks import SEPARATOR
from ..values.places import LONGITUDE, split_position
from ..values.times import DATE, MOMENT
from .people_counts import RowCounts, counts_in, following, row_keys

_POSITION = ("location.latitude", "location.longitude")
_DAYS = ("today", "yesterday", "tomorrow")


class Settled(NamedTuple):
    changes: dict[str, str]
    notice: str = ""
    is_guess: bool = False  # it is undone on its own, which leaves the text as it was typed


def enter(report: Report, key: str, text: str, previous: Report | None, now: datetime, was: str = "") -> Settled:
    """The changes that typing `text` into a field that held `was`, and leaving it, makes."""
    field = report.edition.field(key)
    assert field
    kind = field.kind
    words = text.strip()
    if key in _POSITION and kind.read(text, report.context).error and (halves := split_position(text)):
        return Settled(dict(zip(_POSITION, halves, strict=True)), "That is a whole position, so it fills both fields.")

    origin = report.value("incident.period_from") if key == "incident.period_to" else None
    context = report.context._replace(now=now, origin=origin, past=key == "incident.start")
    if kind is MOMENT and words.lower() in _DAYS:
        return Settled({key: DATE.read(words, context).spelled})  # the day is fixed now; the time is still to come

    reading = kind.read(text, context)
    if kind is COUNT and "[" not in key:  # only a report knows which counts may be pending
        reading = Report({"edition": report["edition"], key: text}).read(key)
    if words.startswith("+") and _adds_up(kind, key):
        last = _last_value(report, key, was=was, previous=previous)
        total = _added_to(last, kind, words.removeprefix("+")) if last else None
        if total is None:
            return Settled({key: text}, "The last report has no such number to add to. Enter the whole amount.")
        reading = total

    changes = {key: reading.stored}
    if field.picks and (names := field.picks.spelled_out(text)):
        # The notice takes the line on which the field's warning would be.
        more = f"{report.label(key)} {reading.doubt}" if reading.doubt else "^Z keeps what you typed."
        return Settled(changes, f"Taken as {SEPARATOR.join(names)}. {more}", is_guess=True)
    if kind is LONGITUDE and reading.doubt:
        changes[key] = words  # a guessed hemisphere stays as typed, so that its warning lasts until someone looks
    if keys := row_keys(report, key):
        changes |= _rest_of_row(report, keys, key, count=reading.stored, was=was, previous=previous)
        changes[TYPED_TOTALS] = _typed_totals(report, key, is_typed=bool(words))
    elif key.endswith(".period"):
        changes |= _running_total(report, key, count=reading.stored, was=was, previous=previous)
    elif key.endswith(".to_date") and (previous or _follows_another(report)):
        changes[TYPED_TOTALS] = _typed_totals(report, key, is_typed=bool(words))

    if reading.doubt and kind in (MOMENT, DATE):  # tidying removes the cause, so no check would say it
        return Settled(changes, f"{report.label(key)} {reading.doubt}")
    return Settled(changes)


def _follows_another(report: Report) -> bool:
    return report.record.follows is not None


# `+250`: the previous report's value and that much more


def _adds_up(kind: Kind, key: str) -> bool:
    """Does the figure run on from report to report?"""
    if kind is COUNT:
        return not key.endswith(".period")
    return kind in (SIZE, MONEY)


def _in_previous(report: Report, key: str, previous: Report) -> Reading | None:
    """None if it was withheld, which is not the same as blank."""
    if previous.edition.block_of(key) in previous.withheld:
        return None
    return previous.read(counterpart(report, key, previous))


def _last_value(report: Report, key: str, *, was: str, previous: Report | None) -> Reading | None:
    if previous:
        last = _in_previous(report, key, previous)
        keys = row_keys(report, key)
        if keys and key == keys.now and last == BLANK:  # it gave only a total
            return _in_previous(report, keys.to_date, previous)
        return last
    if _follows_another(report):  # the previous report is not at hand, but its value was carried over
        return Report({"edition": report["edition"], key: was}).read(key)
    return None


def _added_to(last: Reading, kind: Kind, amount: str) -> Reading | None:
    """The sum; None if either cannot be added. A blank last time counts as nothing."""
    more = kind.read(amount).value
    last_is_no_number = last.value is None and last.stored
    if more is None or last_is_no_number:
        return None
    if kind is MONEY:
        return money_reading(more + (last.value or 0))
    if kind is COUNT:
        before = last.value or Count(0)
        return count_reading(Count(before.number + more.number, estimate=before.estimate or more.estimate))
    return _sum_of_sizes(last.value or more._replace(number=0), more)


def _sum_of_sizes(before: Size, more: Size) -> Reading | None:
    """In the unit of `before`; None if the units measure different things."""
    added = more.in_unit_of(before) if more.unit else more.number
    if added is None:
        return None
    if added != more.number:  # converting leaves many digits
        added = round(added, 2)
    return size_reading(before._replace(number=before.number + added, estimate=before.estimate or more.estimate))


# Totals to date, which follow this period's count until someone types one


def _typed_totals(report: Report, key: str, *, is_typed: bool) -> str:
    """The list of totals that were typed, with this one or without it, as a report holds it."""
    dotted = report.dotted(key)
    totals = [other for other in report.record.typed_totals if other != dotted]
    if is_typed:
        totals.append(dotted)
    return "\n".join(totals)


def _last_total(report: Report, key: str, *, was: str, previous: Report | None) -> Reading | None:
    """What this period's count adds to; None if that is not known."""
    total_key = to_date_key(key)
    if previous:
        previous = as_basis(previous, report)
        last = _in_previous(report, total_key, previous)
        if last and last.stored:
            return last
        # A report that gave only its period's count had at least that many to date.
        return _in_previous(report, key, previous)
    if _follows_another(report):  # the previous report is not at hand, but its total was carried over
        total = report.value(total_key)
        already_added = COUNT.read(was).value
        if total and already_added:
            return count_reading(total._replace(number=total.number - already_added.number))
        return report.read(total_key)
    return BLANK if report.is_initial else None


def _running_total(report: Report, key: str, *, count: str, was: str, previous: Report | None) -> dict[str, str]:
    """The change, if any, that this period's count makes to its total."""
    total_key = to_date_key(key)
    last = _last_total(report, key, was=was, previous=previous)
    if last is None or report.dotted(total_key) in report.record.typed_totals:
        return {}

    def total_with(this_period: str) -> str:
        return (_added_to(last, COUNT, this_period) or last).stored

    # Any other total is someone's own, typed here or in a text editor.
    is_ours = report.read(total_key).stored in ("", last.stored, total_with(was))
    return {total_key: total_with(count)} if is_ours else {}


def _rest_of_row(
    report: Report, keys: RowCounts, key: str, *, count: str, was: str, previous: Report | None
) -> dict[str, str]:
    """The changes that a count makes to the other two, in a row that has `now`."""
    column = key.rpartition(".")[2]
    was = COUNT.read(was).stored
    cells = counts_in(report, keys)._replace(**{column: count})
    if previous:
        if previous.edition.block_of(key) in previous.withheld:
            return {}
        last = counts_in(from_paper(previous), keys)
        last = last._replace(to_date=last.to_date or last.period)  # it had at least that many to date
    elif _follows_another(report):
        last = _before_this_period(cells._replace(**{column: was}))
    elif report.is_initial:
        last = None
    else:
        return {}
    typed_totals = report.record.typed_totals
    typed_columns = {name for name, cell in keys._asdict().items() if cell in typed_totals}
    followers = following(cells, column, was=was, typed_columns=typed_columns, last=last)
    return {getattr(keys, name): text for name, text in followers.items()}


def _before_this_period(cells: RowCounts) -> RowCounts:
    """The last report's row, worked back from what was carried over, for when that report is not at hand."""
    added = COUNT.read(cells.period).value

    def less_added(text: str) -> str:
        count = COUNT.read(text).value
        if not (count and added):
            return text
        return count_reading(count._replace(number=max(count.number - added.number, 0))).stored

    return RowCounts(now=less_added(cells.now), to_date=less_added(cells.to_date))
