"""The dates, times and periods in a list's cells, read only as far as is needed to put them in order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from ..values.kinds import LONGEST_VALUE
from .words import MONTHS, words_of

SERIAL_DAYS = range(40_000, 60_000)  # how a spreadsheet stores the dates from 2009 to 2064
_LONGEST_PLAN = 60  # days. A date further on than this is taken for a slip, or for another incident's
_SERIAL_ZERO = date(1899, 12, 30)
_MONTH = rf"(?:{'|'.join(MONTHS)})(?:[a-z]*(?:uary|ch|il|ust|ber)|[eyt])?\b\.?"
_DATES = [
    re.compile(pattern, re.I)
    for pattern in (
        r"\b(?P<year>[0-9]{4})[-/](?P<month>[0-9]{1,2})[-/](?P<day>[0-9]{1,2})(?![0-9])",
        r"\b(?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})[-/.](?P<year>[0-9]{4}|[0-9]{2})\b",
        r"\b(?P<month>[0-9]{1,2})/(?P<day>[0-9]{1,2})\b(?P<year>)",
        rf"\b(?P<day>[0-9]{{1,2}})[- ]?(?P<month>{_MONTH})(?:(?:-|,? (?=20[2-9]))(?P<year>[0-9]{{4}}|[0-9]{{2}})\b)?",
        rf"\b(?P<month>{_MONTH})[- ](?P<day>[0-9]{{1,2}})(?:st|nd|rd|th)?\b(?:, (?P<year>[0-9]{{4}}))?",
        rf"\b(?P<day>[0-9]{{2}})[0-9]{{4}}[a-z] ?(?P<month>{'|'.join(MONTHS)}) ?(?P<year>[0-9]{{2}})?",  # 020600ZAPR26
    )
]
_TIME = re.compile(
    r"(?<![0-9])(?:[0-2]?[0-9][:.h][0-5][0-9](?::[0-9.]+)?(?: ?[ap]\.?m\b\.?)?|1?[0-9] ?[ap]\.?m\b\.?"
    r"|(?<![a-z])(?<![a-z]-)[0-2][0-9][0-5][0-9](?: ?h(?:rs)?|z)?\b)",
    re.I,
)
_BESIDE = re.compile(r"([ecmpah]|ak)?[sd]?t|z|utc|hrs|[ap]m|day|night|shift|at|to|approx|[0-9]{1,4}")
_PERIOD = re.compile(
    r"\b(?:(?:day|op|ops? period|operational period|period|week) ?#?[0-9]{1,3}"
    r"|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|yesterday|today)\b",
    re.I,
)


@lru_cache(maxsize=4096)
def without_moments(text: str) -> str:
    """Without its dates, times and periods."""
    text = text[:LONGEST_VALUE]
    for pattern in (*_DATES, _TIME, _PERIOD):
        text = pattern.sub(" ", text)
    return " ".join(text.split())


def _is_serial(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text)) and int(text[:5]) in SERIAL_DAYS


@lru_cache(maxsize=4096)
def is_moment(text: str) -> bool:
    """Whether a cell is a date, a time or a period, with nothing beside it but a zone or the like."""
    if re.search(r"\b[0-9]{3}[-. ][0-9]{4}\b", text):  # a telephone number
        return False
    rest = without_moments(text)
    return _is_serial(text) or (rest != text and all(map(_BESIDE.fullmatch, words_of(rest).split())))


@lru_cache(maxsize=4096)
def day_in(text: str) -> str:
    """The words that name a period or a date, without any time; "" if there are none."""
    if _is_serial(text):
        return text[:5]
    found = (pattern.search(text[:LONGEST_VALUE]) for pattern in (*_DATES, _PERIOD))
    return next((match[0] for match in found if match), "")


def names_day(text: str) -> bool:
    return bool(day_in(text)) and is_moment(text)


def date_in(text: str, near: date, *, day_first: bool = False) -> date | None:
    """A date with no year is put nearest to `near`."""
    if _is_serial(text):
        return _SERIAL_ZERO + timedelta(int(text[:5]))
    match = next(filter(None, (pattern.search(text[:LONGEST_VALUE]) for pattern in _DATES)), None)
    if not match:
        return None
    day = int(match["day"])
    month = int(match["month"]) if match["month"].isdigit() else MONTHS.index(match["month"][:3].lower()) + 1
    if match.re in _DATES[1:3] and (day_first or month > 12):
        day, month = month, day
    years = [int(match["year"]) % 2000 + 2000] if match["year"] else [near.year - 1, near.year, near.year + 1]
    try:
        return min((date(year, month, day) for year in years), key=lambda one: abs(one - near))
    except ValueError:
        return None


def is_still_to_come(text: str, reports_day: date) -> bool:
    for today in (reports_day, date.today()):
        day = date_in(text, today)
        if day and 0 < (day - today).days <= _LONGEST_PLAN:
            return True
    return False


def is_surely_to_come(text: str, reports_day: date) -> bool:
    """A draft may still bear yesterday's date, and what came this morning is here."""
    return is_still_to_come(text, max(reports_day, date.today()))


def in_order(days: Iterable[str], near: date) -> list[str]:
    """Each day once, the latest last: by date, or else by number, or else as they come."""
    distinct = list(dict.fromkeys(days))
    day_first = any(re.match(r"(1[3-9]|[23][0-9])[-/.][0-9]", day) for day in distinct)
    dates = {day: date_in(day, near, day_first=day_first) for day in distinct}
    if all(dates[day] for day in distinct if day):
        return sorted(distinct, key=lambda day: (dates[day] or date.min, _numbers_in(day.replace(day_in(day), ""))))
    if all(_numbers_in(day) for day in distinct if day):
        return sorted(distinct, key=_numbers_in)
    return distinct


def _numbers_in(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", text)]
