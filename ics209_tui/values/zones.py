"""Time zones, by abbreviation, offset or name."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from .kinds import Context, Kind, Reading, Unreadable
from .patterns import compile_on_use


class _Region(NamedTuple):
    zone: str
    standard: str  # its abbreviation
    daylight: str


# Abbreviations mean what they mean in the United States. Any other zone is written as an offset.
_HOURS = {
    "UTC": 0,
    "GMT": 0,
    "AST": -4,
    "ADT": -3,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
    "AKST": -9,
    "AKDT": -8,
    "HST": -10,
    "HDT": -9,
    "SST": -11,
    "ChST": 10,
}
_FIXED = {name.upper(): timezone(timedelta(hours=hours), name) for name, hours in _HOURS.items()}
_FIXED |= dict.fromkeys(("Z", "ZULU", "UT", "ZULU TIME"), _FIXED["UTC"])
_FIXED |= {"COORDINATED UNIVERSAL TIME": _FIXED["UTC"], "GREENWICH MEAN TIME": _FIXED["GMT"]}
_NICKNAMES = {"ET": "Eastern", "CT": "Central", "MT": "Mountain", "PT": "Pacific", "AKT": "Alaska", "HT": "Hawaii"}
# By the words before "Time", as people and Windows name them.
_REGIONS = {
    "EASTERN": _Region("US/Eastern", "EST", "EDT"),
    "US EASTERN": _Region("US/Eastern", "EST", "EDT"),
    "CENTRAL": _Region("US/Central", "CST", "CDT"),
    "MOUNTAIN": _Region("US/Mountain", "MST", "MDT"),
    "US MOUNTAIN": _Region("US/Arizona", "MST", "MDT"),
    "ARIZONA": _Region("US/Arizona", "MST", "MDT"),
    "PACIFIC": _Region("US/Pacific", "PST", "PDT"),
    "ALASKA": _Region("US/Alaska", "AKST", "AKDT"),
    "ALASKAN": _Region("US/Alaska", "AKST", "AKDT"),
    "ALEUTIAN": _Region("US/Aleutian", "HST", "HDT"),
    "HAWAII": _Region("US/Hawaii", "HST", "HDT"),
    "HAWAIIAN": _Region("US/Hawaii", "HST", "HDT"),
    "HAWAII-ALEUTIAN": _Region("US/Hawaii", "HST", "HDT"),
    "ATLANTIC": _Region("America/Puerto_Rico", "AST", "ADT"),
    "CHAMORRO": _Region("Pacific/Guam", "CHST", "CHST"),
    "SAMOA": _Region("US/Samoa", "SST", "SST"),
}
_REGION = compile_on_use(
    rf"(?:\(UTC[-+0-9:]*\) )?(?P<region>{'|'.join(_REGIONS)})(?: (?P<season>STANDARD|DAYLIGHT)(?: SAVINGS?)?)?"
    r"(?: TIME)?(?: ZONE)?(?: \((?:US (?:&|AND) CANADA|[A-Z]{2,4})\)?)?"
)
# The zone database lacks these, or has a namesake abroad.
_PLACES = {
    "SAN JUAN": "America/Puerto_Rico",
    "VIRGIN ISLANDS": "America/St_Thomas",
    "US VIRGIN ISLANDS": "America/St_Thomas",
    "AMERICAN SAMOA": "Pacific/Pago_Pago",
    "NORTHERN MARIANA ISLANDS": "Pacific/Saipan",
    "NORFOLK": "US/Eastern",
}
_DATABASE_NAME = compile_on_use(r"(?:US|[A-Z][a-z]+)(?:/[A-Z][a-z]+(?:_[A-Z][a-z]+)*){1,2}")
_MAX_OFFSET = timedelta(hours=14)
_OFFSET = compile_on_use(r"(?:UTC|GMT)? ?([+-])([0-9]{1,2})(?::?([0-5][0-9]))?")


@cache
def _database_names() -> dict[str, str]:
    """Each zone's name, by itself and by its city alone, in upper case."""
    names = sorted(available_timezones() - {"localtime"})
    by_city = {name.rpartition("/")[2].upper(): name for name in names}
    by_whole_name = {name.upper(): name for name in names}
    return by_city | by_whole_name


def _zone_at_offset(match: re.Match[str]) -> tzinfo | None:
    sign, hours, minutes = match.groups()
    offset = timedelta(hours=int(hours), minutes=int(minutes or 0))
    if offset > _MAX_OFFSET:
        return None
    return timezone(-offset if sign == "-" else offset)


@lru_cache(maxsize=256)
def find_zone(text: str) -> tzinfo | None:
    word = text.upper()
    if word in _FIXED:
        return _FIXED[word]
    if match := _OFFSET.fullmatch(word):
        return _zone_at_offset(match)
    if region := _REGION.fullmatch(_NICKNAMES.get(word, word).upper()):
        return ZoneInfo(_REGIONS[region["region"]].zone)
    word = word.removesuffix(" TIME").replace("_", " ")
    if place := _PLACES.get(word.removesuffix(", PR").removesuffix(", PUERTO RICO")):
        return ZoneInfo(place)
    if _DATABASE_NAME.fullmatch(text):  # the usual case, without the cost of listing every zone
        with suppress(KeyError, OSError, ValueError):
            return ZoneInfo(text)
    name = _database_names().get(word.replace(" ", "_"))
    return ZoneInfo(name) if name else None


def zone_of_time(text: str) -> tzinfo | None:
    """The zone written after a time. There, Pacific Standard Time means PST, whatever the season."""
    region = _REGION.fullmatch(text.upper())
    if not region or not region["season"]:
        return find_zone(text)
    names = _REGIONS[region["region"]]
    if region["season"] == "STANDARD":
        return _FIXED[names.standard]
    return _FIXED[names.daylight]


def pin(moment: datetime) -> datetime:
    """The same instant in a fixed zone whose name reads back as the same offset."""
    offset = moment.utcoffset() or timedelta()
    known = _FIXED.get((moment.tzname() or "").upper())
    if known and known.utcoffset(None) == offset:
        return moment.replace(tzinfo=known, fold=0)
    whole_minutes = offset // timedelta(minutes=1)
    return moment.replace(tzinfo=timezone(timedelta(minutes=whole_minutes)), fold=0)


def in_season(moment: datetime, zone: tzinfo) -> str | None:
    """The abbreviation that `zone` has at that wall time, if `moment` bears the other season's."""
    if not isinstance(zone, ZoneInfo):
        return None
    typed = moment.tzname() or ""
    expected = moment.replace(tzinfo=zone, fold=0).tzname() or ""
    in_repeated_hour = moment.replace(tzinfo=zone, fold=1).tzname()
    is_same_region = typed[:-2] == expected[:-2]
    is_other_season = {typed[-2:], expected[-2:]} == {"ST", "DT"}
    if is_same_region and is_other_season and typed != in_repeated_hour:
        return expected
    return None


def _zone(text: str, _: Context) -> Reading:
    zone = find_zone(text)
    if zone is None:
        raise Unreadable("is not a time zone. Enter one like US/Pacific, America/Boise or UTC.")
    return Reading(zone, str(zone), str(zone))


ZONE = Kind("zone", _zone)
