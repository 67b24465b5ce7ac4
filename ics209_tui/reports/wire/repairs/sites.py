"""Places in a text that may have been altered, and the texts that come of putting them back."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Site(NamedTuple):
    start: int
    end: int
    readings: Sequence[str]  # what may have stood there, the likeliest first


def _with_readings(text: str, sites: Sequence[Site], chosen: Sequence[str]) -> str:
    pieces = []
    position = 0
    for start, end, reading in sorted(
        (site.start, site.end, reading) for site, reading in zip(sites, chosen, strict=True)
    ):
        pieces += [text[position:start], reading]
        position = end
    return "".join(pieces) + text[position:]


def _departures(sites: Sequence[Site]) -> Iterator[list[str]]:
    """The likeliest readings with one of them changed, then with two, and so on."""
    likeliest = [site.readings[0] for site in sites]
    others = [[one for one in dict.fromkeys(site.readings) if one != site.readings[0]] for site in sites]
    doubtful = [index for index, readings in enumerate(others) if readings]
    for count in range(1, len(doubtful) + 1):
        for changed in itertools.combinations(doubtful, count):
            for readings in itertools.product(*(others[index] for index in changed)):
                chosen = list(likeliest)
                for index, reading in zip(changed, readings, strict=True):
                    chosen[index] = reading
                yield chosen


def restorations(text: str, sites: Sequence[Site]) -> Iterator[str]:
    """The text with each choice of readings, the likeliest first. List the most doubtful sites first.

    One program treats all sites alike, so every site's first reading is tried, then every site's second, and so on,
    before any mixture.
    """
    if not sites:
        yield text
        return
    for rank in range(max(len(site.readings) for site in sites)):
        alike = [site.readings[rank] if rank < len(site.readings) else site.readings[0] for site in sites]
        yield _with_readings(text, sites, alike)
        if rank == 0:
            yield text
    for chosen in _departures(sites):
        yield _with_readings(text, sites, chosen)
