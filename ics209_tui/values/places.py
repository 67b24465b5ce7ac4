"""Latitude and longitude, US National Grid and UTM, and the way from each to the others."""

from __future__ import annotations

import math
import re
import warnings
from typing import Any, NamedTuple

from .kinds import LONGEST_VALUE, Context, Kind, Reading, Unreadable, squeeze
from .states import states_in

METRES_PER_DEGREE = 111_320
NOTATIONS = ("decimal degrees", "degrees, decimal minutes", "degrees, minutes, seconds")
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_LABEL = re.compile(rf" ?\((?:{'|'.join(NOTATIONS)})\)$", re.I)
_PART = r"(\d{1,3}(?:\.\d+)?)"
_ANGLE = re.compile(
    rf"(?:(?P<before>[nsew]|north|south|east|west)\.? ?)?(?P<sign>[-−–+])? ?{_PART} ?(?:[°º˚]|deg(?:rees?)?\.?|d)?"
    rf"(?:(?<![\d.])[ ,:-]*|[ :-]+|, )?(?:(?<![\d.]){_PART} ?(?:['′’]|min(?:utes?)?\.?|m)?"
    rf"(?:(?:(?<![\d.])[ ,:-]*|[ :-]+|, ){_PART} ?(?:''|′′|’’|[\"″”]|sec(?:onds?)?\.?|(?<=\d)s(?= ?[nsew]))?)?)?"
    r",? ?(?P<after>[nsew]|north|south|east|west)?\.?",
    re.I | re.A,
)
_NAMES = {"latitude": r"lat(?:itude)?", "longitude": r"(?:lon(?:g|gitude)?|lng)"}
# Degrees run together with minutes, as APRS and aviation write them: 4130.50N, 0961525W.
_RUN_TOGETHER = re.compile(
    r"(?P<before>[NSEW] ?)?(?P<digits>\d{4,7})(?P<fraction>\.\d+)?(?: ?(?P<after>[NSEW]))?", re.I | re.A
)
_PAIR_NAME = re.compile(
    r"^(?:geo|gps|position|location|coord(?:inate)?s?|lat(?:itude)?\.? ?[/,&-]? ?lon(?:g|gitude)?)\b\.? ?[:=]? ?", re.I
)
_PAIR_GAP = re.compile(r" ?[,;/|] ?| (?:x|by|and) | |(?<=[NSEW])(?=[-−–+\d])|(?<=[\d'\"″°])(?=[-−–EW])", re.I)


class Angle(NamedTuple):
    degrees: float
    step: float  # the worth of the last digit typed, in degrees
    notation: str


class Place(NamedTuple):
    latitude: float
    longitude: float
    metres: float  # how far off the digits typed leave it

    def metres_to(self, other: Place) -> float:
        east = ((self.longitude - other.longitude + 180) % 360 - 180) * math.cos(math.radians(self.latitude))
        return math.hypot(east, self.latitude - other.latitude) * METRES_PER_DEGREE


def _spaced_out(text: str, name: str) -> str:
    """4130.50N as 41 30.50 N. Without its letter, such a number may be a slip, and is left to be refused."""
    match = _RUN_TOGETHER.fullmatch(text)
    if not match or bool(match["before"]) == bool(match["after"]):
        return text
    digits = match["digits"]
    width = 3 if name == "longitude" and len(digits) % 2 else 2
    if len(digits) - width not in (2, 4):
        return text
    parts = [str(int(digits[:width])), *re.findall("..", digits[width:])]
    letter = (match["before"] or match["after"]).strip().upper()
    return f"{' '.join(parts)}{match['fraction'] or ''} {letter}"


def _angle(text: str, name: str, letters: str, most: int, example: str) -> tuple[Angle, str, bool]:
    """The angle, its text without any label, and whether it names a hemisphere."""
    text = _LABEL.sub("", text)
    text = re.sub(rf"^{_NAMES[name]}(?![a-z])\.? ?[:=]? ?| {_NAMES[name]}\.?$", "", text, flags=re.I)
    text = _spaced_out(text, name)
    match = _ANGLE.fullmatch(text)
    if not match:
        raise Unreadable(f"is not a {name}. Enter it like {example}.")
    parts = [part for part in match.groups()[2:5] if part]
    letter = (match["before"] or match["after"] or "")[:1].upper()
    negative = match["sign"] not in (None, "+")
    if letter not in letters or (match["before"] and match["after"]) or (negative and letter == letters[0]):
        raise Unreadable(f"has the wrong hemisphere for a {name}. Use {letters[0]} or {letters[1]}, once.")
    if any(float(part) >= 60 for part in parts[1:]) or any("." in part for part in parts[:-1]):
        raise Unreadable("is no place: minutes and seconds run from 0 to 59. Check the digits.")
    degrees = sum(float(part) / 60**index for index, part in enumerate(parts))
    if degrees > most:
        raise Unreadable(f"is no place: a {name} is at most {most} degrees. Check the digits.")
    step = 10.0 ** -len(parts[-1].partition(".")[2]) / 60 ** (len(parts) - 1)
    sign = -1 if negative or letter == letters[1] else 1
    return Angle(sign * degrees, step, NOTATIONS[len(parts) - 1]), text, bool(letter or match["sign"])


def _latitude(text: str, _: Context) -> Reading:
    angle, text, _named = _angle(text, "latitude", "NS", 90, "40.65 or 40 39 00 N")
    return Reading(angle, text, text)


def _longitude(text: str, context: Context) -> Reading:
    angle, text, named = _angle(text, "longitude", "EW", 180, "-122.63 or 122 37 48 W")
    if named:
        return Reading(angle, text, text)
    states = states_in(context.state)
    side = "east" if states and all(state.is_eastern for state in states) else "west"
    angle = angle._replace(degrees=angle.degrees * (1 if side == "east" else -1))
    tidy = f"{text} {side[0].upper()}"
    return Reading(angle, tidy, tidy, f"has no hemisphere, and is read as {side}. Add W or E to be sure.")


def _is_surely_a_pair(latitude: Reading, longitude: Reading, gap: str) -> bool:
    """A latitude with a slip in it, like 33 75 10 or 41,68, must not pass for two angles."""
    if re.search(r"^[EW]|(?:[EW]|east|west)\.?$", longitude.stored, re.I) and not longitude.doubt:
        return True
    if latitude.value.notation != longitude.value.notation:
        return False
    has_fractions = "." in latitude.stored and "." in longitude.stored
    has_seconds = latitude.value.notation == NOTATIONS[-1]
    has_own_sign = bool(gap) and not longitude.doubt
    return has_fractions or has_seconds or has_own_sign


def split_position(text: str) -> tuple[str, str] | None:
    """The latitude and longitude in text that holds both; None if it holds one, or could be cut in two ways."""
    words = _PAIR_NAME.sub("", squeeze(text)).strip("()[]@ ")
    if len(words) > LONGEST_VALUE or not LATITUDE.read(words).error:
        return None
    found = []
    for gap in _PAIR_GAP.finditer(words):
        first, second = words[: gap.start()].strip(" ,"), words[gap.end() :].strip(" ,")
        # The longitude may come first only where a letter or a label says so.
        orders = [(first, second), (second, first)] if re.search("[a-z]", first, re.I) else [(first, second)]
        for north, east in orders:
            latitude, longitude = LATITUDE.read(north), LONGITUDE.read(east)
            if latitude.value and longitude.value and _is_surely_a_pair(latitude, longitude, gap[0]):
                # A hemisphere that was not typed is for block 16 to supply.
                typed = longitude.stored.removesuffix(" W") if longitude.doubt else longitude.stored
                found.append((latitude, longitude, typed))
    found = [pair for pair in found if pair[0].value.notation == pair[1].value.notation] or found
    if len({(latitude.value.degrees, longitude.value.degrees) for latitude, longitude, _ in found}) != 1:
        return None
    return found[0][0].stored, found[0][2]


def _convert(method: str, *arguments: Any) -> Any:
    import mgrs
    from mgrs.core import MGRSError

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)  # how the library reports a square outside its band
            return getattr(mgrs.MGRS(), method)(*arguments)
    except (MGRSError, RuntimeWarning):
        raise Unreadable("is no place on the grid. Check the zone, letters and digits.") from None


def _usng(text: str, _: Context) -> Reading:
    words = re.sub(r"^(?:USNG|MGRS|GRID):? ?", "", text.upper())
    match = re.fullmatch(r"(\d{1,2}) ?([C-X]) ?([A-Z]) ?([A-Z]) ?(\d*) ?(\d*)", words, re.A)
    digits = match[5] + match[6] if match else ""
    if not match or len(digits) % 2 or len(digits) > 10 or (match[6] and len(match[5]) != len(match[6])):
        raise Unreadable("is not a grid reference. Enter it like 16S EJ 9313 3968.")
    half = len(digits) // 2
    square = f"{int(match[1]):02}{match[2]}{match[3]}{match[4]}"
    latitude, longitude = _convert("toLatLon", square + digits)
    tidy = f"{int(match[1])}{match[2]} {match[3]}{match[4]} {digits[:half]} {digits[half:]}".strip()
    return Reading(Place(latitude, longitude, 1.5 * 10 ** (5 - half)), tidy, tidy)


def _rejoined(groups: list[str], north_first: bool) -> list[str]:
    """An easting and a northing whose digits came in groups, as a map's margin prints them: 05 93134 43 39681."""
    for cut in range(1, len(groups)):
        pair = ["".join(groups[:cut]), "".join(groups[cut:])]
        easting, northing = reversed(pair) if north_first else pair
        if re.fullmatch(r"0?[1-9][0-9]{5}", easting) and re.fullmatch(r"[0-9]{7}", northing):
            return pair
    return groups


def _utm(text: str, _: Context) -> Reading:
    words = re.sub(r"(?<=\d),(?=\d{3}\b)|\b(?:UTM|ZONE|AND|NAD ?83|WGS ?84|METERS)\b", "", text.upper()).strip(" ,:")
    zone = re.match(r"Z?(\d{1,2})(?![\d.]) ?(?:([C-HJ-NP-X])(?![A-Z]))?", words, re.A)
    rest = words[zone.end() :] if zone else words
    groups = re.findall(r"[0-9]+(?:\.[0-9]+)?", rest)
    labels = re.findall(r"[A-Z]+", rest)
    axes = [label.lstrip("M")[:1] for label in labels if label != "M"]
    is_in_groups = len(groups) > 2
    if is_in_groups and zone:
        groups = _rejoined(groups, north_first=axes == ["N", "E"])
    numbers = [float(number) for number in groups]
    if len(numbers) != 2 or not all(re.fullmatch(r"M|M?[EN]|(?:EAST|NORTH)(?:ING)?", label) for label in labels):
        raise Unreadable("is not a UTM value. Enter zone, easting, northing: 16S 593134 4339681.")
    north_first = axes[0] == "N" if len(axes) == 2 else numbers[0] >= 1e6 > numbers[1]
    easting, northing = reversed(numbers) if north_first else numbers
    if not (1e5 <= easting <= 9e5 and northing <= 1e7) or (zone and not 1 <= int(zone[1]) <= 60):
        raise Unreadable("is no place: check the zone (1 to 60), easting and northing.")
    if not zone:
        return Reading(None, text, text, "has no UTM zone, so it fits 60 places. Add it, like 16S.")
    if is_in_groups:
        text = f"{int(zone[1])}{zone[2] or ''} {easting:.0f} E {northing:.0f} N"
    band = zone[2] or "N"
    # N and S may be latitude bands or hemispheres; the band is tried first.
    for hemisphere in {"S": "NS"}.get(band, "N" if band >= "N" else "S"):
        latitude, longitude = _convert("toLatLon", _convert("UTMToMGRS", int(zone[1]), hemisphere, easting, northing))
        south_edge = _BANDS.index(band) * 8 - 80
        if band == hemisphere or south_edge - 0.5 <= latitude <= south_edge + (12.5 if band == "X" else 8.5):
            zeros = min(len(str(int(number))) - len(str(int(number)).rstrip("0")) for number in numbers)
            return Reading(Place(latitude, longitude, 1.5 * 10 ** min(zeros, 3)), text, text)
    raise Unreadable(f"is no place: that northing is not in band {band}. Check both.")


def spell_place(place: Place) -> dict[str, str]:
    """The place in each notation, by field name, with no more digits than it came with."""
    digits = min(5, max(1, 5 - round(math.log10(max(place.metres / 1.5, 1)))))
    spelled = {
        "latitude": f"{abs(place.latitude):.{digits}f} {'NS'[place.latitude < 0]}",
        "longitude": f"{abs(place.longitude):.{digits}f} {'EW'[place.longitude < 0]}",
    }
    if -80 <= place.latitude <= 84:  # the poles have another grid
        grid = _convert("toMGRS", place.latitude, place.longitude, True, digits)
        zone, _hemisphere, *exact = _convert("MGRSToUTM", _convert("toMGRS", place.latitude, place.longitude, True, 5))
        easting, northing = (round(int(metres), digits - 5) for metres in exact)
        spelled["usng"] = USNG.read(grid).stored
        spelled["utm"] = f"{zone}{grid[2]} {easting} E {northing} N"
    return spelled


LATITUDE = Kind("latitude", _latitude, may_be_unknown=True)
LONGITUDE = Kind("longitude", _longitude, contextual=True, may_be_unknown=True)
USNG = Kind("grid reference", _usng, may_be_unknown=True)
UTM = Kind("UTM value", _utm, may_be_unknown=True)
