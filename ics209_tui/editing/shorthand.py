"""What happens to typed text when its field is left: shorthand is resolved, and the value tidied."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from ..form.legacy import block_of, field_of
from ..form.report import Report
from ..values.kinds import BLANK, Kind, Reading
from ..values.numbers import COUNT, MONEY, SIZE, Count, count_reading, money_reading, size_reading
from ..values.places import LONGITUDE, split_position
from ..values.times import DATE, MOMENT
from .rolling import counterpart, is_initial

TYPED_TOTALS = "record.typed_totals"
_POSITION = ("location.latitude", "location.longitude")


class Entry(NamedTuple):
    changes: dict[str, str]
    notice: str = ""


def _added_to_previous(kind: Kind, text: str, last: Reading) -> Reading | None:
    """`+250`: the previous report's value and that much more. A blank there counts as nothing."""
    more = kind.read(text[1:]).value
    if more is None or (last.value is None and last.stored):
        return None
    if kind is MONEY:
        return money_reading(more + (last.value or 0))
    if kind is COUNT:
        before = last.value or Count(0)
        return count_reading(Count(before.number + more.number, before.estimate or more.estimate))
    before = last.value or more._replace(number=0)
    number = more.in_unit_of(before) if more.unit else more.number
    if number is None:
        return None
    total = before.number + (number if number == more.number else round(number, 2))
    return size_reading(before._replace(number=total, estimate=before.estimate or more.estimate))


def _in_previous(report: Report, key: str, previous: Report) -> Reading | None:
    """None if it was withheld, which is not the same as blank."""
    return None if block_of(key) in previous.withheld else previous.read(counterpart(report, key, previous))


def _last_total(report: Report, key: str, was: str, previous: Report | None) -> Reading | None:
    """What this period's count adds to; None if that is not known."""
    total_key = key.removesuffix("period") + "to_date"
    if previous:
        last = _in_previous(report, total_key, previous)
        # A report that gave only its period's count had at least that many to date.
        return last if last and last.stored else _in_previous(report, key, previous)
    if report["record.follows"]:  # the previous report is not at hand, but its total was carried over
        total, counted = report.value(total_key), COUNT.read(was).value
        if total and counted:
            return count_reading(total._replace(number=total.number - counted.number))
        return report.read(total_key)
    return BLANK if is_initial(report) else None


def _running_total(report: Report, key: str, period: str, was: str, previous: Report | None) -> dict[str, str]:
    total_key, last = key.removesuffix("period") + "to_date", _last_total(report, key, was, previous)
    if last is None or report.dotted(total_key) in report.items(TYPED_TOTALS):
        return {}

    def total_with(count: str) -> str:
        return (_added_to_previous(COUNT, "+" + count, last) or last).stored

    # Any other total is someone's own, typed here or in a text editor.
    is_ours = report.read(total_key).stored in ("", last.stored, total_with(was))
    return {total_key: total_with(period)} if is_ours else {}


def _last_value(report: Report, key: str, was: str, previous: Report | None) -> Reading | None:
    if previous:
        return _in_previous(report, key, previous)
    return Report({key: was}).read(key) if report["record.follows"] else None


def enter(report: Report, key: str, text: str, previous: Report | None, now: datetime, was: str = "") -> Entry:
    """The changes that typing `text` into a field that held `was`, and leaving it, makes."""
    field = field_of(key)
    assert field
    kind, words = field.kind, text.strip()
    if key in _POSITION and kind.read(text, report.context).error and (halves := split_position(text)):
        return Entry(dict(zip(_POSITION, halves, strict=True)), "That is a whole position, so it fills both fields.")
    origin = report.value("incident.period_from") if key == "incident.period_to" else None
    context = report.context._replace(now=now, origin=origin)
    reading = kind.read(text, context)
    if kind is MOMENT and words.lower() in ("today", "yesterday", "tomorrow"):
        return Entry({key: DATE.read(words, context).spelled})  # the day is fixed now; the time is still to come
    adds_up = kind in (SIZE, MONEY) or (kind is COUNT and not key.endswith(".period"))
    if adds_up and words.startswith("+"):
        last = _last_value(report, key, was, previous)
        total = _added_to_previous(kind, words, last) if last else None
        if total is None:
            return Entry({key: text}, "The last report has no such number to add to. Enter the whole amount.")
        reading = total
    # A guessed hemisphere stays as typed, so that its warning lasts until someone looks.
    changes = {key: words if kind is LONGITUDE and reading.doubt else reading.stored}
    if key.endswith(".period"):
        changes |= _running_total(report, key, reading.stored, was, previous)
    elif (previous or report["record.follows"]) and key.endswith(".to_date"):
        others = [item for item in report.items(TYPED_TOTALS) if item != report.dotted(key)]
        changes[TYPED_TOTALS] = "\n".join(others + ([report.dotted(key)] if words else []))
    tidied_away = reading.doubt and kind in (MOMENT, DATE)
    return Entry(changes, f"{report.label(key)} {reading.doubt}" if tidied_away else "")
