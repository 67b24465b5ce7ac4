"""What happens to typed text when its field is left: shorthand is resolved, and the value tidied."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from .fields import block_of, field_of
from .numbers import COUNT, MONEY, SIZE, Count, count_reading, money_reading, size_reading
from .places import LONGITUDE
from .report import Report
from .rolling import counterpart
from .times import DATE, MOMENT
from .values import Kind, Reading

TYPED_TOTALS = "record.typed_totals"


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


def _running_total(report: Report, key: str, period: Reading, previous: Report) -> dict[str, str]:
    total_key = key.removesuffix("period") + "to_date"
    last = previous.read(counterpart(report, total_key, previous))
    if not last.stored:  # a report that gave only its period's count had at least that many to date
        last = previous.read(counterpart(report, key, previous))
    if report.dotted(total_key) in report.items(TYPED_TOTALS) or block_of(key) in previous.withheld:
        return {}
    if period.value is None:
        return {} if period.error else {total_key: last.stored}
    total = _added_to_previous(COUNT, "+" + period.stored, last)
    return {total_key: total.stored} if total else {}


def enter(report: Report, key: str, text: str, previous: Report | None, now: datetime) -> Entry:
    """The changes that typing `text` into a field and leaving it makes."""
    field = field_of(key)
    assert field
    kind, words = field.kind, text.strip()
    origin = report.value("incident.period_from") if key == "incident.period_to" else None
    context = report.context._replace(now=now, origin=origin)
    reading = kind.read(text, context)
    if kind is MOMENT and words.lower() in ("today", "yesterday", "tomorrow"):
        return Entry({key: DATE.read(words, context).spelled})  # the day is fixed now; the time is still to come
    adds_up = kind in (SIZE, MONEY) or (kind is COUNT and not key.endswith(".period"))
    if adds_up and words.startswith("+"):
        known = previous and field.block not in previous.withheld
        last = previous.read(counterpart(report, key, previous)) if previous and known else None
        total = _added_to_previous(kind, words, last) if last else None
        if total is None:
            return Entry({key: text}, "The last report has no such number to add to. Enter the whole amount.")
        reading = total
    # A guessed hemisphere stays as typed, so that its warning lasts until someone looks.
    changes = {key: words if kind is LONGITUDE and reading.doubt else reading.stored}
    if previous and key.endswith(".period"):
        changes |= _running_total(report, key, reading, previous)
    elif key.endswith(".period") and "initial" in (report.value("incident.version") or "") and reading.value:
        total_key = key.removesuffix("period") + "to_date"
        changes[total_key] = report[total_key] or reading.stored
    elif previous and key.endswith(".to_date"):
        others = [item for item in report.items(TYPED_TOTALS) if item != report.dotted(key)]
        changes[TYPED_TOTALS] = "\n".join(others + ([report.dotted(key)] if words else []))
    tidied_away = reading.doubt and kind in (MOMENT, DATE)
    return Entry(changes, f"{report.label(key)} {reading.doubt}" if tidied_away else "")
