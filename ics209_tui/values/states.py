"""The states and territories: what a report may call each, and roughly where it lies."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

from .kinds import LONGEST_VALUE, unaccented


class Box(NamedTuple):
    """In signed degrees."""

    south: float
    north: float
    west: float
    east: float

    def degrees_to(self, latitude: float | None, longitude: float | None) -> float:
        """The arc from the box to a place; 0 inside it. An angle that is not known is taken to fit."""
        up = 0.0
        across = 0.0
        if latitude is not None:
            up = max(self.south - latitude, latitude - self.north, 0)
        if longitude is not None and not self.west <= longitude <= self.east:
            across = min((self.west - longitude) % 360, (longitude - self.east) % 360)
        middle = math.radians((self.south + self.north) / 2)
        return math.hypot(up, across * math.cos(middle))


class State(NamedTuple):
    code: str
    name: str
    other_names: tuple[str, ...]
    boxes: tuple[Box, ...]  # together they cover it, to about a tenth of a degree

    @property
    def is_eastern(self) -> bool:
        return all(box.west > 0 for box in self.boxes)


def _state(code: str, names: str, *boxes: tuple[float, float, float, float]) -> State:
    """Each box is south, north, west and east."""
    name, *others = names.split(", ")
    return State(code, name, tuple(others), tuple(Box(*box) for box in boxes))


STATES = (
    _state("AL", "Alabama, Ala", (30.1, 35.1, -88.5, -84.8)),
    _state(
        "AK",
        "Alaska, Alas",
        (54.3, 71.5, -173.2, -141),
        (54.6, 60.4, -141, -129.9),
        (51.2, 57.3, -180, -159),
        (51.3, 53.1, 172.4, 180),
    ),
    _state("AS", "American Samoa, Samoa, Am Samoa", (-14.6, -11, -171.1, -168.1)),
    _state("AZ", "Arizona, Ariz", (31.3, 37, -114.9, -109)),
    _state("AR", "Arkansas, Ark", (33, 36.5, -94.7, -89.6)),
    _state(
        "CA",
        "California, Calif, Cal",
        (38.9, 42, -124.5, -120),
        (37, 39, -123.8, -117.2),
        (34.4, 37, -122.3, -114.1),
        (32.5, 34.5, -120.5, -114.1),
    ),
    _state("CO", "Colorado, Colo", (37, 41, -109.1, -102)),
    _state("CT", "Connecticut, Conn", (40.9, 42.1, -73.8, -71.7)),
    _state("DE", "Delaware, Del", (38.4, 39.9, -75.8, -75)),
    _state("DC", "District of Columbia, Washington DC", (38.8, 39, -77.2, -76.9)),
    _state("FL", "Florida, Fla", (29.5, 31, -87.7, -81.2), (24.4, 29.6, -83.4, -80)),
    _state("GA", "Georgia", (30.3, 35, -85.7, -80.8)),
    _state("GU", "Guam", (13.2, 13.7, 144.6, 145)),
    _state("HI", "Hawaii", (18.9, 22.3, -160.6, -154.8), (23, 28.5, -178.4, -161.9)),
    _state("ID", "Idaho, Ida", (42, 45.7, -117.3, -111), (45.6, 47.5, -117.1, -113.8), (47.5, 49, -117.1, -115.6)),
    _state("IL", "Illinois, Ill", (36.9, 42.5, -91.6, -87)),
    _state("IN", "Indiana, Ind", (37.7, 41.8, -88.1, -84.7)),
    _state("IA", "Iowa", (40.3, 43.5, -96.7, -90.1)),
    _state("KS", "Kansas, Kan, Kans", (37, 40, -102.1, -94.5)),
    _state("KY", "Kentucky", (36.5, 39.2, -86, -81.9), (36.5, 38.2, -89.6, -86)),
    _state("LA", "Louisiana", (28.9, 31, -93.9, -88.8), (31, 33.1, -94.1, -90.9)),
    _state("ME", "Maine", (42.9, 47.5, -71.1, -66.9)),
    _state("MD", "Maryland", (37.9, 39.8, -77.4, -75), (39, 39.8, -79.5, -77.4)),
    _state("MA", "Massachusetts, Mass", (41.2, 42.9, -73.6, -69.9)),
    _state("MI", "Michigan, Mich", (41.7, 45.9, -87.2, -82.1), (45, 48.3, -90.5, -83.4)),
    _state("MN", "Minnesota, Minn", (43.5, 46.5, -96.9, -91.2), (46.5, 49.4, -97.3, -89.4)),
    _state("MS", "Mississippi, Miss", (30.1, 35, -91.7, -88.1)),
    _state("MO", "Missouri", (36, 40.7, -95.8, -89.1)),
    _state("MT", "Montana, Mont", (44.3, 49, -114.6, -111), (45, 49, -111, -104), (46.6, 49, -116.1, -114.6)),
    _state("NE", "Nebraska, Neb, Nebr", (40, 43, -102.1, -95.3), (41, 43, -104.1, -102)),
    _state("NV", "Nevada, Nev", (38.5, 42, -120, -114), (37, 38.5, -119.3, -114), (35, 37, -117.2, -114)),
    _state("NH", "New Hampshire", (42.7, 45.4, -72.6, -70.6)),
    _state("NJ", "New Jersey", (38.9, 41.4, -75.6, -73.9)),
    _state("NM", "New Mexico, N Mex", (31.3, 37, -109.1, -103)),
    _state("NY", "New York", (42, 43.7, -79.8, -76.3), (42, 45.1, -76.5, -73.2), (40.5, 42, -75.4, -71.8)),
    _state("NC", "North Carolina, N Carolina", (34.8, 36.6, -84.4, -75.4), (33.8, 34.8, -79.7, -76.3)),
    _state("ND", "North Dakota, N Dakota, N Dak", (45.9, 49, -104.1, -96.5)),
    _state("MP", "Northern Mariana Islands, Northern Marianas, N Mariana Islands, CNMI", (14.1, 20.6, 144.8, 146.1)),
    _state("OH", "Ohio", (38.4, 42.3, -84.9, -80.5)),
    _state("OK", "Oklahoma, Okla", (33.6, 37, -100, -94.4), (36.5, 37, -103, -100)),
    _state("OR", "Oregon, Ore, Oreg", (42, 46.3, -124.6, -116.4)),
    _state("PA", "Pennsylvania, Penn, Penna", (39.7, 42.5, -80.6, -74.7)),
    _state("PR", "Puerto Rico", (17.8, 18.6, -68, -65.2)),
    _state("RI", "Rhode Island", (41.1, 42.1, -71.9, -71.1)),
    _state("SC", "South Carolina, S Carolina", (32, 35.3, -83.4, -78.5)),
    _state("SD", "South Dakota, S Dakota, S Dak", (42.4, 46, -104.1, -96.4)),
    _state("TN", "Tennessee, Tenn", (34.9, 36.7, -90.4, -81.6)),
    _state(
        "TX",
        "Texas, Tex",
        (32, 36.5, -103.1, -100),
        (32, 34.6, -100, -94),
        (28.9, 32, -105, -93.5),
        (30.6, 32, -106.7, -105),
        (25.8, 28.9, -100.7, -95.3),
    ),
    _state("UT", "Utah", (37, 42, -114.1, -109)),
    _state("VT", "Vermont", (42.7, 45.1, -73.5, -71.4)),
    _state("VI", "Virgin Islands, USVI", (17.6, 18.5, -65.1, -64.5)),
    _state("VA", "Virginia", (36.5, 39.5, -80.3, -75.2), (36.5, 37.7, -83.7, -80.3)),
    _state("WA", "Washington, Wash", (45.5, 49, -124.9, -116.9)),
    _state("WV", "West Virginia, W Virginia, W Va", (37.2, 40.7, -82.7, -77.7)),
    _state("WI", "Wisconsin, Wis, Wisc", (42.5, 47.3, -92.9, -86.2)),
    _state("WY", "Wyoming, Wyo", (41, 45, -111.1, -104)),
)
_BY_LETTERS = {
    name.replace(" ", "").lower(): state for state in STATES for name in (state.code, state.name, *state.other_names)
}
_FILLERS = {"and", "the", "of", "state", "commonwealth", "territory", "us", "usa", "unitedstates"}
_MAX_WORDS = 4  # in one name: U.S.V.I.


def _length_of_first_name(words: list[str]) -> int:
    """How many of the first words make a state's name or a filler; 0 if none do."""
    for length in range(_MAX_WORDS, 0, -1):
        letters = "".join(words[:length])
        if letters in _BY_LETTERS or letters in _FILLERS:
            return length
    return 0


@lru_cache(maxsize=64)
def states_in(text: str) -> tuple[State, ...]:
    """Each state that the text names. Empty if it says anything more, since Baja California is not California."""
    if len(text) > LONGEST_VALUE:
        return ()
    without_apostrophes = re.sub("['ʻ‘’]", "", unaccented(text))
    words = re.findall(r"[a-z0-9]+", without_apostrophes)
    found = []
    while words:
        length = _length_of_first_name(words)
        if length == 0:
            return ()
        letters = "".join(words[:length])
        if letters in _BY_LETTERS:
            found.append(_BY_LETTERS[letters])
        del words[:length]
    return tuple(dict.fromkeys(found))
