"""Dates, and moments: a date with a time and its own zone."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from .kinds import Context, Kind, Reading, Unreadable
from .patterns import compile_on_use
from .zones import pin, zone_of_time

_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_ENDS = r"(?![\d:/]|\.\d)"
# After a month's name, four digits could be the year or the time. A year needs a time after it, or no time at all.
_NAMED_YEAR = rf"(?:(?:, ?|[ -])(?P<year>(?:19|20)\d\d|\d\d(?= \d|$)){_ENDS})?"
_DATES = [
    compile_on_use(pattern, re.I | re.A)
    for pattern in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d{1,2})\2(?P<day>\d{1,2})(?!\d)",
        rf"(?P<month>\d{{1,2}})([-/.])(?P<day>\d{{1,2}})(?:\2{_YEAR})?{_ENDS}",
        rf"{_MONTH}[ -]?{_DAY}{_ENDS}{_NAMED_YEAR}",
        rf"{_DAY}[ -]?{_MONTH}{_NAMED_YEAR}",
    )
]
# Digits with nothing between them: 20260812, 08122026, 081226, 0812.
_BARE_DATES = [
    compile_on_use(pattern + r"(?=$|[ ,@/T]+(?:at |- )?\d)", re.I | re.A)
    for pattern in (
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>0[1-9]|1[0-2])(?P<day>\d\d){_YEAR}?",
    )
]
_DATE_TIME_GROUP = compile_on_use(r"(\d\d)(\d{4}) ?([ZL]) ?([a-z]{3}) ?(\d\d|\d{4})", re.I | re.A)  # 121430Z AUG 26
_ZONE_LETTERS = r" (?P<zone>[A-Z]{3,4})"
_STORED_DATE = compile_on_use(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", re.A)
_SPELLED_DATE = compile_on_use(r"(?P<month>\d\d)/(?P<day>\d\d)/(?P<year>\d{4})", re.A)
_STORED = compile_on_use(_STORED_DATE.pattern + r" (?P<hour>\d\d):(?P<minute>\d\d)" + _ZONE_LETTERS, re.A)
_SPELLED = compile_on_use(_SPELLED_DATE.pattern + r" (?P<hour>\d\d)(?P<minute>\d\d)" + _ZONE_LETTERS, re.A)
_BEFORE_TIME = compile_on_use(r"^(?:[ ,@]|T(?=\d)|at |[-–—|] |[-–—/](?=\d))+", re.I)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_WEEKDAY = compile_on_use(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.I | re.A)
_TIME = compile_on_use(
    r"(?:(?P<hour>\d{1,2})[:h]?(?P<minute>\d\d)(?::\d\d(?:\.\d+)?)?(?!\d)|(?P<alone>\d{1,2})(?= ?[ap]\.?m?\b))"
    r" ?(?:(?P<half>[ap])\.?(?:m\b\.?|(?= |$)))? ?(?:(?:hours|hrs?|h|local|l)\b\.?)? ?\(?(?P<zone>.*?)\)?",
    re.I | re.A,
)
_RELATIVE = compile_on_use(
    r"(?:now ?)?([+-]) ?((?:\d{1,4}(?:\.\d+)? ?(?:d|days?|h|hrs?|hours?|m|mins?) ?)+)", re.I | re.A
)
_TIME_BEFORE_DATE = compile_on_use(r"(\d{1,2}:?\d\d(?: ?[a-z]{1,4})?),? (?:on )?(\d+[-/]\d+[-/\d]*)", re.I)
_NOON = compile_on_use(r"^(?:12 |12:?00 )?noon\b", re.I)
_MIDNIGHT = compile_on_use(r"^(?:12 |12:?00 )?midnight\b", re.I)
_PART_OF_DAY = compile_on_use(
    r"(.*?) ?\b(last night|tonight|this (?:morning|afternoon|evening))\b,? ?(?:at )?(.*)", re.I
)
_DOTTED = compile_on_use(r"(?<![\d.])(\d{1,2})\.(\d{1,2})(?:\.\d{2,4})?(?![\d.])", re.A)
_CLOCKS_DIFFER = timedelta(minutes=10)  # a time that little ahead of ours is not yesterday's
_MINUTES_IN = {"d": 24 * 60, "h": 60, "m": 1}
_MAX_MINUTES_AWAY = 5_000_000  # keeps the result on the calendar
_YEARS = range(1900, 2200)
_DAYS_AWAY = {"today": 0, "yesterday": -1, "tomorrow": 1}
_NOT_A_DATE = "is not a date. Enter month/day/year, like 8/12/26."
_NO_TIME = "has no time. Add it, like 8/12/26 1430."
_KEYBOARD_ONLY = "depends on when it is read. Enter the date itself, like 8/12/26 1430."


def moment_reading(moment: datetime, doubt: str = "") -> Reading:
    moment = pin(moment.replace(second=0, microsecond=0))
    return Reading(moment, f"{moment:%Y-%m-%d %H:%M %Z}", f"{moment:%m/%d/%Y %H%M %Z}", doubt=doubt)


def _date_reading(day: date, doubt: str = "") -> Reading:
    return Reading(day, f"{day:%Y-%m-%d}", f"{day:%m/%d/%Y}", doubt=doubt)


def _now(context: Context) -> datetime:
    if context.now is None:
        raise Unreadable(_KEYBOARD_ONLY)
    return context.now.astimezone(context.zone or context.now.tzinfo)


def _relative(text: str, context: Context) -> datetime | None:
    """What `now`, `+12h` or `now -1d 6h` means; None for any other text."""
    text = text.lower()
    if text == "now":
        return _now(context)
    match = _RELATIVE.fullmatch(text)
    if not match:
        return None
    start = _now(context)
    if context.origin and not text.startswith("now"):
        start = context.origin
    sign, amounts = match.groups()
    minutes = sum(float(number) * _MINUTES_IN[unit] for number, unit in re.findall(r"([\d.]+) ?([dhm])", amounts))
    span = timedelta(minutes=min(minutes, _MAX_MINUTES_AWAY))
    if sign == "-":
        span = -span
    moment = start.astimezone(UTC) + span
    return moment.astimezone(context.zone or start.tzinfo)


def _month(text: str) -> int | None:
    """Its number, from digits or from the start of its name."""
    if text.isdigit():
        return int(text)
    for number, name in enumerate(_MONTHS, start=1):
        if name.startswith(text.lower()):
            return number
    return None


def _possible_years(typed: str | None, context: Context) -> tuple[list[int], date]:
    """The years that a date may lie in, and the day that it should be nearest to."""
    if typed:
        year = int(typed)
        if len(typed) == 2:
            year += 1900 if year >= 70 else 2000
        if year not in _YEARS:
            raise Unreadable("has a year outside 1900 to 2199. Check it.")
        return [year], date(year, 1, 1)
    anchor = context.anchor or context.now
    if anchor is None:
        raise Unreadable(f"has no year, and {context.blocks.period} gives none. Add it, like 8/12/26.")
    nearby = range(anchor.year - 2, anchor.year + 3)  # wide enough to hold a February 29
    return [year for year in nearby if year in _YEARS], anchor.date()


def _on_calendar(month: int, day: int, typed_year: str | None, context: Context) -> date:
    if month > 12:
        raise Unreadable(f"has no month {month}. The month comes first, like 8/12/26.")
    years, anchor = _possible_years(typed_year, context)
    candidates = []
    for year in years:
        with suppress(ValueError):
            candidates.append(date(year, month, day))
    if not candidates:
        raise Unreadable("is a day that the calendar does not have. Check the month and day.")
    return min(candidates, key=lambda candidate: abs(candidate - anchor))


def _first_match(patterns: list[re.Pattern[str]], text: str) -> re.Match[str] | None:
    for pattern in patterns:
        if match := pattern.match(text):
            return match
    return None


def _split_date(text: str, context: Context, *, needs_time: bool) -> tuple[date | None, str]:
    """The date that the text starts with, if any, and the rest."""
    word, _, rest = text.partition(" ")
    if word.lower() in _DAYS_AWAY:
        return _now(context).date() + timedelta(days=_DAYS_AWAY[word.lower()]), rest
    if weekday := _WEEKDAY.match(text):
        text = text[weekday.end() :]
    punctuated = _first_match(_DATES, text)
    match = punctuated or _first_match(_BARE_DATES, text)
    if not match:
        return None, text
    rest = text[match.end() :]
    if needs_time and not punctuated and not rest:
        return None, text  # 0812 alone is a time
    month = _month(match["month"])
    if month is None:
        return None, text
    year = match["year"]
    could_be_time = match["month"].isalpha() and year is not None and len(year) == 4
    time_follows = re.match(r"\D{0,4}\d", rest)
    if needs_time and could_be_time and not time_follows:
        raise Unreadable(f"could end in a year or a time. Give both, like 8/12/26 {year}.")
    if needs_time and not rest and month <= 12:
        raise Unreadable(_NO_TIME)
    day = _on_calendar(month, int(match["day"]), year, context)
    if not re.match(r" -\d", rest):  # that is an offset, with its time left out
        rest = _BEFORE_TIME.sub("", rest)
    return day, rest


def _doubt(text: str, day: date) -> str:
    """Why the day that was read may not be the one that was meant; "" if there is no reason."""
    typed = _WEEKDAY.match(text)
    right = _WEEKDAYS[day.weekday()]
    if typed and typed[1].lower() != right[:3].lower():
        return f"has the wrong day of the week: {day:%m/%d/%Y} is a {right}. Check the date."
    is_dotted = not typed and _DOTTED.match(text)  # as those write who put the day first
    if is_dotted and day.day <= len(_MONTHS) and day.day != day.month:
        read = f"{_MONTHS[day.month - 1].title()} {day.day}"
        other = f"{_MONTHS[day.day - 1].title()} {day.month}"
        return f"is read as {read}, and could be {other}. Enter it like {day.month}/{day.day}/{day:%y} to be sure."
    if "midnight" in text.lower():
        return f"is read as the midnight that ends {day:%m/%d}. For the one that starts it, enter 0000."
    return ""


def _split_time(text: str) -> tuple[timedelta, tzinfo | None]:
    """The time since midnight, and the zone if one is written."""
    match = _TIME.fullmatch(_MIDNIGHT.sub("2400", _NOON.sub("1200", text)))
    if not match:
        raise Unreadable("is not a date and time. Enter it like 8/12/26 1430.")
    hour = int(match["hour"] or match["alone"])
    minute = int(match["minute"] or 0)
    half_of_day = (match["half"] or "").lower()
    if minute > 59 or (hour, minute) > (24, 0) or (half_of_day and not 1 <= hour <= 12):
        raise Unreadable("has a time that no clock shows. Use 0000 to 2400.")
    if half_of_day:
        hour %= 12
    if half_of_day == "p":
        hour += 12
    clock = timedelta(hours=hour, minutes=minute)
    if not match["zone"]:
        return clock, None
    zone = zone_of_time(match["zone"])
    if zone is None:
        raise Unreadable("ends in no known zone. Use one like PDT, US/Pacific or UTC-7.")
    return clock, zone


def _on_likeliest_day(clock: timedelta, zone: tzinfo | None, context: Context) -> datetime:
    """A time with no date: the first after the context's origin, the last that is past, or the nearest to now."""
    now = _now(context)
    start = context.origin or now
    zone = zone or start.tzinfo
    midnight = datetime.combine(start.astimezone(zone).date(), time(), zone)
    candidates = [midnight + timedelta(days=days) + clock for days in (-2, -1, 0, 1)]
    if context.origin:
        return next(moment for moment in candidates if moment.timestamp() > start.timestamp())
    if context.past:
        return [moment for moment in candidates if moment.timestamp() <= (now + _CLOCKS_DIFFER).timestamp()][-1]
    return min(candidates, key=lambda moment: abs(moment.timestamp() - now.timestamp()))


def _with_day_named(text: str) -> str:
    """Turns "11:30 pm last night" into "yesterday 11:30 pm". A night's small hours lie in the next day."""
    match = _PART_OF_DAY.fullmatch(text)
    if not match:
        return text
    part = match[2].lower()
    clock = f"{match[1]} {match[3]}".strip()
    if not clock:
        raise Unreadable(_NO_TIME)
    hours = _split_time(clock)[0] / timedelta(hours=1)
    is_before_noon = hours < 12
    if "night" in part:
        is_clear = hours >= 13 or bool(re.search(r"^0|\d ?a\.?m?\b", clock, re.I))
    else:
        is_clear = is_before_noon == (part == "this morning")
    if not is_clear:
        raise Unreadable("could be a.m. or p.m. Add which, or use the 24-hour clock.")
    days = {"last night": ("yesterday", "today"), "tonight": ("today", "tomorrow")}.get(part, ("today", "today"))
    return f"{days[is_before_noon]} {clock}"


def _date_first(text: str) -> str:
    """Turns "1430 on 8/12" and "121430Z AUG 26" into the usual order."""
    if match := _TIME_BEFORE_DATE.fullmatch(text):
        clock, day = match.groups()
        return f"{day} {clock}"
    if match := _DATE_TIME_GROUP.fullmatch(text):
        day, clock, zone, month, year = match.groups()
        return f"{day} {month} {year} {clock}{zone}"
    return text


def _with_offset_named(moment: datetime, zone: tzinfo | None) -> datetime:
    """A bare offset, as TOML writes, takes the incident's name for it."""
    name = moment.tzname() or ""
    if zone is None or name == "UTC" or not name.startswith("UTC"):
        return moment
    local = moment.astimezone(zone)
    return local if local.utcoffset() == moment.utcoffset() else moment


@lru_cache(maxsize=256)
def _as_we_spell_it(text: str) -> Reading | None:
    """Nearly every time that is read is one that we wrote, which needs no guessing and no context."""
    match = _STORED.fullmatch(text) or _SPELLED.fullmatch(text)
    if match is None:
        return None
    zone = zone_of_time(match["zone"])
    if not isinstance(zone, timezone) or int(match["year"]) not in _YEARS:
        return None
    year, month, day, hour, minute = map(int, match.group("year", "month", "day", "hour", "minute"))
    try:
        moment = datetime(year, month, day, hour, minute, tzinfo=zone)
    except ValueError:  # 2400, or a mistake that needs explaining
        return None
    return moment_reading(moment) if moment.tzname() == match["zone"] else None


def _moment(text: str, context: Context) -> Reading:
    return _as_we_spell_it(text) or _however_typed(text, context)


def _however_typed(text: str, context: Context) -> Reading:
    if relative := _relative(text, context):
        return moment_reading(relative)
    text = _date_first(_with_day_named(text))
    day, rest = _split_date(text, context, needs_time=True)
    if day and not rest:
        raise Unreadable(_NO_TIME)
    clock, typed_zone = _split_time(rest)
    zone = typed_zone or context.zone
    if day is None:
        moment = _on_likeliest_day(clock, zone, context)
    elif zone is None:
        raise Unreadable(f"has no time zone. Add one, like PDT, or set the zone in {context.blocks.start}.")
    else:
        moment = datetime.combine(day, time(), zone) + clock
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        first = pin(moment).tzname()
        second = pin(moment.replace(fold=1)).tzname()
        return moment_reading(moment, doubt=f"falls in a clock change; read as {first}. Add that or {second}.")
    doubt = _doubt(text, day) if day else ""
    return moment_reading(_with_offset_named(moment, context.zone), doubt=doubt)


@lru_cache(maxsize=256)
def _date_as_we_spell_it(text: str) -> Reading | None:
    match = _STORED_DATE.fullmatch(text) or _SPELLED_DATE.fullmatch(text)
    if match is None or int(match["year"]) not in _YEARS:
        return None
    try:
        return _date_reading(date(int(match["year"]), int(match["month"]), int(match["day"])))
    except ValueError:  # a mistake that needs explaining
        return None


def _date(text: str, context: Context) -> Reading:
    return _date_as_we_spell_it(text) or _date_however_typed(text, context)


def _date_however_typed(text: str, context: Context) -> Reading:
    if relative := _relative(text, context):
        return _date_reading(relative.date())
    day, rest = _split_date(text, context, needs_time=False)
    if day is None:
        raise Unreadable(_NOT_A_DATE)
    if not rest:
        return _date_reading(day, _doubt(text, day))
    if not _TIME.fullmatch(rest):
        raise Unreadable(_NOT_A_DATE)
    _split_time(rest)  # refuses a time that cannot be
    doubt = f"takes a date only, so the time is dropped. Put it in {context.blocks.remarks} if it matters."
    return _date_reading(day, doubt)


MOMENT = Kind("date and time", _moment, contextual=True)
DATE = Kind("date", _date, contextual=True, may_be_unknown=True)
