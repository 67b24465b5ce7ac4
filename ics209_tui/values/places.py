"""Latitude and longitude, US National Grid and UTM, and the way from each to the others."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from .kinds import LONGEST_VALUE, Context, Kind, Reading, Unreadable, squeeze
from .patterns import compile_on_use
from .states import states_in

METRES_PER_DEGREE = 111_320
NOTATIONS = ("decimal degrees", "degrees, decimal minutes", "degrees, minutes, seconds")
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
# What the form asks for beside coordinates: their notation and datum. These datums agree to a metre or two.
_LABEL_WORD = (
    rf"(?:{'|'.join(reversed(NOTATIONS))}|deg(?:rees?)?[ ,/-]*(?:dec(?:imal)? )?min(?:utes?)?(?:[ ,/-]*sec(?:onds?)?)?"
    r"|decimal|ddm|dmm|dms|dd|dm|(?:datum:? ?)?(?:wgs[ -]?(?:19)?84|nad[ -]?(?:19)?83))"
)
_LABEL_WORDS = rf"{_LABEL_WORD}(?:[ ,;/]+{_LABEL_WORD}){{0,2}}"
_LABEL = compile_on_use(rf"(?:,? ?[(\[]{_LABEL_WORDS}[)\]]|,? {_LABEL_WORDS}){{1,2}}$", re.I)
_OLD_DATUM = compile_on_use(r"\bnad[ -]?(?:19)?27\b", re.I)
_SAYS_SECONDS = compile_on_use(r"dms|sec", re.I)
_PART = r"\d{1,3}(?:\.\d+)?"
_ANGLE = compile_on_use(
    rf"(?:(?P<before>[nsew]|north|south|east|west)\.? ?)?(?P<sign>[-−–+])? ?"
    rf"(?P<degrees>{_PART}) ?(?:[°º˚]|deg(?:rees?)?\.?|d)?"
    rf"(?:(?<![\d.])[ ,:-]*|[ :-]+|, )?(?:(?<![\d.])(?P<minutes>{_PART}) ?(?:['′’]|min(?:utes?)?\.?|m)?"
    rf"(?:(?:(?<![\d.])[ ,:-]*|[ :-]+|, )(?P<seconds>{_PART})"
    r" ?(?:''|′′|’’|[\"″”]|sec(?:onds?)?\.?|(?<=\d)s(?= ?[nsew]))?)?)?"
    r",? ?(?P<after>[nsew]|north|south|east|west)?\.?",
    re.I | re.A,
)
# Degrees run together with minutes, as APRS and aviation write them: 4130.50N, 0961525W.
_RUN_TOGETHER = compile_on_use(
    r"(?P<before>[NSEW] ?)?(?P<digits>\d{4,7})(?P<fraction>\.\d+)?(?: ?(?P<after>[NSEW]))?", re.I | re.A
)
_PAIR_NAME = compile_on_use(
    r"^(?:geo|gps|position|location|coord(?:inate)?s?|lat(?:itude)?\.? ?[/,&-]? ?lon(?:g|gitude)?)\b\.? ?[:=]? ?", re.I
)
_PAIR_GAP = compile_on_use(r" ?[,;/|] ?| (?:x|by|and) | |(?<=[NSEW])(?=[-−–+\d])|(?<=[\d'\"″°])(?=[-−–EW])", re.I)
_GRID_REFERENCE = compile_on_use(r"(\d{1,2}) ?([C-X]) ?([A-Z]) ?([A-Z]) ?(\d*) ?(\d*)", re.A)
_NOT_A_GRID_REFERENCE = "is not a grid reference. Enter it like 16S EJ 9313 3968."
_UTM_NOISE = compile_on_use(r"(?<=\d),(?=\d{3}\b)|\b(?:UTM|ZONE|AND|NAD ?83|WGS ?84|METERS)\b")
_UTM_ZONE = compile_on_use(r"Z?(?P<number>\d{1,2})(?![\d.]) ?(?:(?P<band>[C-HJ-NP-X])(?![A-Z]))?", re.A)
_UTM_LABEL = compile_on_use(r"M|M?[EN]|(?:EAST|NORTH)(?:ING)?")
_METRE_DIGITS = 5  # in each half of a grid reference that is good to a metre
_DIAGONAL = 1.5  # a place may be off by its last digit in both directions at once


class _Axis(NamedTuple):
    name: str
    label: str  # a pattern for what people call it
    positive: str  # the hemisphere's letter
    negative: str
    max_degrees: int
    example: str


_NORTH_SOUTH = _Axis(
    name="latitude", label=r"lat(?:itude)?", positive="N", negative="S", max_degrees=90, example="40.65 or 40 39 00 N"
)
_EAST_WEST = _Axis(
    name="longitude",
    label=r"(?:lon(?:g|gitude)?|lng)",
    positive="E",
    negative="W",
    max_degrees=180,
    example="-122.63 or 122 37 48 W",
)


class Angle(NamedTuple):
    degrees: float
    step: float  # the worth of the last digit typed, in degrees
    notation: str


class Place(NamedTuple):
    latitude: float
    longitude: float
    metres: float  # how far off the digits typed leave it

    def metres_to(self, other: Place) -> float:
        shorter_way_round = (self.longitude - other.longitude + 180) % 360 - 180
        east = shorter_way_round * math.cos(math.radians(self.latitude))
        north = self.latitude - other.latitude
        return math.hypot(east, north) * METRES_PER_DEGREE


def _spaced_out(text: str, axis: _Axis) -> str:
    """4130.50N as 41 30.50 N. Without its letter, such a number may be a slip, and is left to be refused."""
    match = _RUN_TOGETHER.fullmatch(text)
    if not match or bool(match["before"]) == bool(match["after"]):
        return text
    digits = match["digits"]
    degree_digits = 3 if axis is _EAST_WEST and len(digits) % 2 == 1 else 2
    degrees, rest = digits[:degree_digits], digits[degree_digits:]
    if len(rest) not in (2, 4):
        return text
    parts = [str(int(degrees)), *re.findall("..", rest)]
    letter = (match["before"] or match["after"]).strip().upper()
    return f"{' '.join(parts)}{match['fraction'] or ''} {letter}"


def _is_negative(match: re.Match[str], axis: _Axis) -> bool:
    """Goes by the sign and the hemisphere's letter, which must not disagree."""
    letter = (match["before"] or match["after"] or "")[:1].upper()
    has_minus = match["sign"] not in (None, "+")
    is_of_other_axis = letter not in ("", axis.positive, axis.negative)
    is_given_twice = match["before"] and match["after"]
    if is_of_other_axis or is_given_twice or (has_minus and letter == axis.positive):
        raise Unreadable(f"has the wrong hemisphere for a {axis.name}. Use {axis.positive} or {axis.negative}, once.")
    return has_minus or letter == axis.negative


def _angle(text: str, axis: _Axis) -> tuple[Angle, str, bool]:
    """The angle, its text without any label, and whether it names a hemisphere."""
    if _OLD_DATUM.search(text):
        raise Unreadable("is in NAD27, which can be 100 metres off on today's maps. Enter it in WGS84 or NAD83.")
    label = _LABEL.search(text)
    text = text[: label.start()] if label else text
    text = re.sub(rf"^{axis.label}(?![a-z])\.? ?[:=]? ?| {axis.label}\.?$", "", text, flags=re.I)
    text = _spaced_out(text, axis)
    match = _ANGLE.fullmatch(text)
    if not match:
        raise Unreadable(f"is not a {axis.name}. Enter it like {axis.example}.")
    is_negative = _is_negative(match, axis)
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    if any(float(part) >= 60 for part in parts[1:]) or any("." in part for part in parts[:-1]):
        raise Unreadable("is no place: minutes and seconds run from 0 to 59. Check the digits.")
    degrees = sum(float(part) / 60**index for index, part in enumerate(parts))
    if degrees > axis.max_degrees:
        raise Unreadable(f"is no place: a {axis.name} is at most {axis.max_degrees} degrees. Check the digits.")
    last = len(parts) - 1
    if label and _SAYS_SECONDS.search(label[0]) and last == 0 and "." in parts[0]:  # as some write 39 12 05
        raise Unreadable(f"is labelled as having seconds, and has none. Enter it like {axis.example}.")
    decimals = len(parts[last].partition(".")[2])
    angle = Angle(
        degrees=-degrees if is_negative else degrees, step=10.0**-decimals / 60**last, notation=NOTATIONS[last]
    )
    return angle, text, any(match.group("before", "after", "sign"))


def _latitude(text: str, _: Context) -> Reading:
    angle, text, _has_hemisphere = _angle(text, _NORTH_SOUTH)
    return Reading(angle, text, text)


def _longitude(text: str, context: Context) -> Reading:
    angle, text, has_hemisphere = _angle(text, _EAST_WEST)
    if has_hemisphere:
        return Reading(angle, text, text)
    states = states_in(context.state)
    if states and all(state.is_eastern for state in states):
        side = "east"
    else:
        side = "west"
        angle = angle._replace(degrees=-angle.degrees)
    tidy = f"{text} {side[0].upper()}"
    return Reading(angle, tidy, tidy, doubt=f"has no hemisphere, and is read as {side}. Add W or E to be sure.")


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


def _possible_pairs(words: str) -> Iterator[tuple[Reading, Reading]]:
    """A latitude and a longitude for each way in which the words can be cut."""
    for gap in _PAIR_GAP.finditer(words):
        first = words[: gap.start()].strip(" ,")
        second = words[gap.end() :].strip(" ,")
        orders = [(first, second)]
        if re.search("[a-z]", first, re.I):  # the longitude may come first only where a letter or a label says so
            orders.append((second, first))
        for north, east in orders:
            latitude = LATITUDE.read(north)
            longitude = LONGITUDE.read(east)
            if latitude.value and longitude.value and _is_surely_a_pair(latitude, longitude, gap[0]):
                yield latitude, longitude


def split_position(text: str) -> tuple[str, str] | None:
    """The latitude and longitude in text that holds both; None if it holds one, or could be cut in two ways."""
    words = _PAIR_NAME.sub("", squeeze(text)).strip("()[]@ ")
    if len(words) > LONGEST_VALUE or not LATITUDE.read(words).error:
        return None
    pairs = list(_possible_pairs(words))
    in_one_notation = [(north, east) for north, east in pairs if north.value.notation == east.value.notation]
    pairs = in_one_notation or pairs
    places = {(north.value.degrees, east.value.degrees) for north, east in pairs}
    if len(places) != 1:
        return None
    latitude, longitude = pairs[0]
    if longitude.doubt:  # a hemisphere that was not typed is for the report's state to supply
        return latitude.stored, longitude.stored.removesuffix(" W")
    return latitude.stored, longitude.stored


def _convert(method: str, *arguments: Any) -> Any:
    """Calls the mgrs library, which is slow to import."""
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
    match = _GRID_REFERENCE.fullmatch(words)
    if not match:
        raise Unreadable(_NOT_A_GRID_REFERENCE)
    zone, band, column, row, first_digits, more_digits = match.groups()
    digits = first_digits + more_digits
    half = len(digits) // 2
    halves_differ = more_digits and len(first_digits) != len(more_digits)
    if len(digits) % 2 == 1 or half > _METRE_DIGITS or halves_differ:
        raise Unreadable(_NOT_A_GRID_REFERENCE)
    latitude, longitude = _convert("toLatLon", f"{int(zone):02}{band}{column}{row}{digits}")
    place = Place(latitude, longitude, metres=_DIAGONAL * 10 ** (_METRE_DIGITS - half))
    tidy = f"{int(zone)}{band} {column}{row} {digits[:half]} {digits[half:]}".strip()
    return Reading(place, tidy, tidy)


def _rejoined(groups: list[str], *, north_first: bool) -> list[str]:
    """An easting and a northing whose digits came in groups, as a map's margin prints them: 05 93134 43 39681."""
    for cut in range(1, len(groups)):
        pair = ["".join(groups[:cut]), "".join(groups[cut:])]
        easting, northing = reversed(pair) if north_first else pair
        if re.fullmatch(r"0?[1-9][0-9]{5}", easting) and re.fullmatch(r"[0-9]{7}", northing):
            return pair
    return groups


def _easting_and_northing(text: str, *, may_be_grouped: bool) -> tuple[float, float, bool]:
    """Also says whether their digits came in groups."""
    groups = re.findall(r"[0-9]+(?:\.[0-9]+)?", text)
    labels = re.findall(r"[A-Z]+", text)
    axes = [label.lstrip("M")[:1] for label in labels if label != "M"]
    is_grouped = len(groups) > 2
    if is_grouped and may_be_grouped:
        groups = _rejoined(groups, north_first=axes == ["N", "E"])
    if len(groups) != 2 or not all(_UTM_LABEL.fullmatch(label) for label in labels):
        raise Unreadable("is not a UTM value. Enter zone, easting, northing: 16S 593134 4339681.")
    first, second = (float(group) for group in groups)
    is_labelled = len(axes) == 2
    north_first = axes[0] == "N" if is_labelled else first >= 1_000_000 > second
    if north_first:
        return second, first, is_grouped
    return first, second, is_grouped


def _hemispheres(band: str) -> tuple[str, ...]:
    """N and S may be latitude bands or hemispheres; the band is tried first."""
    if band == "S":
        return ("N", "S")
    return ("N",) if band >= "N" else ("S",)


def _lies_in_band(latitude: float, band: str) -> bool:
    """To within half a degree."""
    south_edge = _BANDS.index(band) * 8 - 80
    height = 12 if band == "X" else 8
    return south_edge - 0.5 <= latitude <= south_edge + height + 0.5


def _trailing_zeros(metres: float) -> int:
    digits = str(int(metres))
    return len(digits) - len(digits.rstrip("0"))


def _utm_place(zone: int, band: str, easting: float, northing: float) -> Place:
    for hemisphere in _hemispheres(band):
        grid = _convert("UTMToMGRS", zone, hemisphere, easting, northing)
        latitude, longitude = _convert("toLatLon", grid)
        if band == hemisphere or _lies_in_band(latitude, band):
            rounded_digits = min(_trailing_zeros(easting), _trailing_zeros(northing), 3)
            return Place(latitude, longitude, metres=_DIAGONAL * 10**rounded_digits)
    raise Unreadable(f"is no place: that northing is not in band {band}. Check both.")


def _utm(text: str, _: Context) -> Reading:
    words = _UTM_NOISE.sub("", text.upper()).strip(" ,:")
    zone = _UTM_ZONE.match(words)
    rest = words[zone.end() :] if zone else words
    easting, northing, is_grouped = _easting_and_northing(rest, may_be_grouped=zone is not None)
    is_on_grid = 100_000 <= easting <= 900_000 and northing <= 10_000_000
    if not is_on_grid or (zone and not 1 <= int(zone["number"]) <= 60):
        raise Unreadable("is no place: check the zone (1 to 60), easting and northing.")
    if not zone:
        return Reading(None, text, text, doubt="has no UTM zone, so it fits 60 places. Add it, like 16S.")
    number = int(zone["number"])
    band = zone["band"] or ""
    if is_grouped:
        text = f"{number}{band} {easting:.0f} E {northing:.0f} N"
    return Reading(_utm_place(number, band or "N", easting, northing), text, text)


def _spell_degrees(degrees: float, axis: _Axis, decimals: int) -> str:
    letter = axis.negative if degrees < 0 else axis.positive
    return f"{abs(degrees):.{decimals}f} {letter}"


def _grid_reference(place: Place, digits: int) -> str:
    in_degrees = True
    return str(_convert("toMGRS", place.latitude, place.longitude, in_degrees, digits))


def spell_place(place: Place) -> dict[str, str]:
    """The place in each notation, by field name, with no more digits than it came with."""
    unsure_digits = round(math.log10(max(place.metres / _DIAGONAL, 1)))
    digits = max(1, _METRE_DIGITS - unsure_digits)
    spelled = {
        "latitude": _spell_degrees(place.latitude, _NORTH_SOUTH, decimals=digits),
        "longitude": _spell_degrees(place.longitude, _EAST_WEST, decimals=digits),
    }
    if -80 <= place.latitude <= 84:  # the poles have another grid
        grid = _grid_reference(place, digits)
        band = grid[2]
        zone, _hemisphere, *exact = _convert("MGRSToUTM", _grid_reference(place, _METRE_DIGITS))
        easting, northing = (round(int(metres), digits - _METRE_DIGITS) for metres in exact)
        spelled["usng"] = USNG.read(grid).stored
        spelled["utm"] = f"{zone}{band} {easting} E {northing} N"
    return spelled


LATITUDE = Kind("latitude", _latitude, may_be_unknown=True)
LONGITUDE = Kind("longitude", _longitude, contextual=True, may_be_unknown=True)
USNG = Kind("grid reference", _usng, may_be_unknown=True)
UTM = Kind("UTM value", _utm, may_be_unknown=True)
