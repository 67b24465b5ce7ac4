"""Time zones, by abbreviation, offset or name."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from zoneinfo import ZoneInfo, available_timezones

from .kinds import Context, Kind, Reading, Unreadable

# Abbreviations mean what they mean in the United States. Any other zone is written as an offset.
_HOURS = {"UTC": 0, "GMT": 0, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7}
_HOURS |= {"MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "HDT": -9, "SST": -11, "ChST": 10}
_FIXED = {name.upper(): timezone(timedelta(hours=hours), name) for name, hours in _HOURS.items()}
_FIXED |= dict.fromkeys(("Z", "ZULU", "UT", "ZULU TIME"), _FIXED["UTC"])
_FIXED |= {"COORDINATED UNIVERSAL TIME": _FIXED["UTC"], "GREENWICH MEAN TIME": _FIXED["GMT"]}
_NICKNAMES = {"ET": "Eastern", "CT": "Central", "MT": "Mountain", "PT": "Pacific", "AKT": "Alaska", "HT": "Hawaii"}
# By the words before "Time", as people and Windows name them: the zone, and its standard and daylight abbreviations.
_REGIONS = {
    "EASTERN": ("US/Eastern", "EST", "EDT"),
    "US EASTERN": ("US/Eastern", "EST", "EDT"),
    "CENTRAL": ("US/Central", "CST", "CDT"),
    "MOUNTAIN": ("US/Mountain", "MST", "MDT"),
    "US MOUNTAIN": ("US/Arizona", "MST", "MDT"),
    "ARIZONA": ("US/Arizona", "MST", "MDT"),
    "PACIFIC": ("US/Pacific", "PST", "PDT"),
    "ALASKA": ("US/Alaska", "AKST", "AKDT"),
    "ALASKAN": ("US/Alaska", "AKST", "AKDT"),
    "ALEUTIAN": ("US/Aleutian", "HST", "HDT"),
    "HAWAII": ("US/Hawaii", "HST", "HDT"),
    "HAWAIIAN": ("US/Hawaii", "HST", "HDT"),
    "HAWAII-ALEUTIAN": ("US/Hawaii", "HST", "HDT"),
    "ATLANTIC": ("America/Puerto_Rico", "AST", "ADT"),
    "CHAMORRO": ("Pacific/Guam", "CHST", "CHST"),
    "SAMOA": ("US/Samoa", "SST", "SST"),
}
_REGION = re.compile(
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
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])([0-9]{1,2})(?::?([0-5][0-9]))?")


@cache
def _names() -> dict[str, str]:
    names = sorted(available_timezones() - {"localtime"})
    return {name.rpartition("/")[2].upper(): name for name in names} | {name.upper(): name for name in names}


@lru_cache(maxsize=256)
def find_zone(text: str) -> tzinfo | None:
    word = text.upper()
    if word in _FIXED:
        return _FIXED[word]
    if match := _OFFSET.fullmatch(word):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset) if offset <= timedelta(hours=14) else None
    if region := _REGION.fullmatch(_NICKNAMES.get(word, word).upper()):
        return ZoneInfo(_REGIONS[region["region"]][0])
    word = word.removesuffix(" TIME").replace("_", " ")
    if place := _PLACES.get(word.removesuffix(", PR").removesuffix(", PUERTO RICO")):
        return ZoneInfo(place)
    if re.fullmatch(r"(?:US|[A-Z][a-z]+)(?:/[A-Z][a-z]+(?:_[A-Z][a-z]+)*){1,2}", text):
        try:  # the usual case, without the cost of listing every zone
            return ZoneInfo(text)
        except (KeyError, OSError, ValueError):
            pass
    name = _names().get(word.replace(" ", "_"))
    return ZoneInfo(name) if name else None


def zone_of_time(text: str) -> tzinfo | None:
    """The zone written after a time. There, Pacific Standard Time means PST, whatever the season."""
    region = _REGION.fullmatch(text.upper())
    if not region or not region["season"]:
        return find_zone(text)
    _, standard, daylight = _REGIONS[region["region"]]
    return _FIXED[standard if region["season"] == "STANDARD" else daylight]


def pin(moment: datetime) -> datetime:
    """The same instant in a fixed zone whose name reads back as the same offset."""
    offset = moment.utcoffset() or timedelta()
    known = _FIXED.get((moment.tzname() or "").upper())
    if known and known.utcoffset(None) == offset:
        return moment.replace(tzinfo=known, fold=0)
    return moment.replace(tzinfo=timezone(timedelta(minutes=offset // timedelta(minutes=1))), fold=0)


def in_season(moment: datetime, zone: tzinfo) -> str | None:
    """The abbreviation that `zone` has at that wall time, if `moment` bears the other season's."""
    if not isinstance(zone, ZoneInfo):
        return None
    typed = moment.tzname() or ""
    names = [moment.replace(tzinfo=zone, fold=fold).tzname() or "" for fold in (0, 1)]
    same_family = typed[:-2] == names[0][:-2] and {typed[-2:], names[0][-2:]} == {"ST", "DT"}
    return names[0] if same_family and typed not in names else None


def _zone(text: str, _: Context) -> Reading:
    zone = find_zone(text)
    if zone is None:
        raise Unreadable("is not a time zone. Enter one like US/Pacific, America/Boise or UTC.")
    return Reading(zone, str(zone), str(zone))


ZONE = Kind("zone", _zone)
