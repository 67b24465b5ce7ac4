"""How a roll-up and the board spell figures, changes and times."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal

from ..figures.measures import COST, Measure
from ..form.totals import Total, narrow_total
from ..values.kinds import UNKNOWN
from ..values.numbers import money_reading, plain
from .model import Change, Scope

WITHHELD = "withheld"
SENSITIVE_MARK = "*"
WHOLE_ACRES_FROM = 100
_SHORT_MONEY = ((10**9, "B"), (10**6, "M"), (10**3, "K"))


def exact_number(measure: Measure, number: int) -> int | float:
    """In the measure's own unit, for a program."""
    if not measure.in_hundredths:
        return number
    return number // 100 if number % 100 == 0 else number / 100


def _digits(measure: Measure, number: int) -> str:
    if not measure.in_hundredths:
        return f"{number:,}"
    amount = Decimal(number) / 100
    if measure is COST:
        return money_reading(amount).spelled
    if amount >= WHOLE_ACRES_FROM:
        return f"{amount:,.0f}"
    return plain(amount)


def spell_total(measure: Measure, total: Total) -> str:
    """Such as "at least 1,240 est."; "" if it is blank."""
    if not total.known:
        return UNKNOWN if total.lacking else ""
    spelled = _digits(measure, total.number)
    if total.lacking:
        spelled = f"at least {spelled}"
    if total.estimates:
        spelled += " est."
    return spelled


def spell_change(measure: Measure, change: Change) -> str:
    if change.number == 0:
        return "0"
    sign = "+" if change.number > 0 else "-"
    spelled = sign + _digits(measure, abs(change.number))
    return f"{spelled} est." if change.estimate else spelled


def short_money(dollars: float) -> str:
    """To three figures: $147K, $3.7M."""
    rounded = float(f"{dollars:.3g}")
    for size, letter in _SHORT_MONEY:
        if rounded >= size:
            return f"${rounded / size:g}{letter}"
    return f"${dollars:.0f}"


def narrow(measure: Measure, total: Total) -> str:
    """For a narrow column: 701+, 1,200e, $3.7M."""
    if measure is COST and total.known:
        money = short_money(total.number / 100)
        return f"{money}+" if total.lacking else money
    return narrow_total(spell_total(measure, total))


def spell_percent(percent: float) -> str:
    return f"{percent:g}%"


def spell_time(moment: datetime) -> str:
    return f"{moment:%m/%d/%Y %H%M %Z}"


def spell_timestamp(timestamp: float, scope: Scope) -> str:
    """In the roll-up's zone, and without the year if it is the roll-up's own."""
    moment = scope.moment(timestamp)
    if moment.year != scope.at.astimezone(scope.zone).year:
        return spell_time(moment)
    return f"{moment.month:02}/{moment.day:02} {moment.hour:02}{moment.minute:02} {moment.tzname()}"
