"""Hiding the agencies that a save does not touch from tomlkit, which needs seconds for a large table."""

from __future__ import annotations

import os
import re
from collections.abc import Container
from typing import NamedTuple

from ..toml_text import headers

LARGE = 30_000  # characters
_STAND_IN_KEY = f"folded-{os.urandom(8).hex()}"
_STAND_IN_LINE = re.compile(rf"{_STAND_IN_KEY} = \d+\n")


class Folded(NamedTuple):
    text: str
    hidden: dict[str, str]  # what each stand-in line replaces


def _agency_spans(text: str) -> list[tuple[int, int]]:
    """Where each agency's keys start and end. A table within an agency counts as part of it."""
    openings = [header for header in headers(text) if not header[0].lstrip().startswith("[resources.agencies.")]
    ends = [header.start() for header in openings[1:]] + [len(text)]
    spans = []
    for header, end in zip(openings, ends, strict=False):
        if "[[resources.agencies]]" in header[0]:
            spans.append((header.end(), end))
    return spans


def fold(text: str, *, agency_count: int, untouched: Container[int]) -> Folded:
    """Puts one short line in place of each untouched agency, given by its index."""
    spans = _agency_spans(text)
    if len(spans) != agency_count:  # they are written some other way, so an index says nothing
        return Folded(text, {})
    pieces = []
    hidden = {}
    position = 0
    for index, (start, end) in enumerate(spans):
        agency = text[start:end]
        if index in untouched and agency.endswith("\n"):
            stand_in = f"{_STAND_IN_KEY} = {index}\n"
            hidden[stand_in] = agency
            pieces.append(text[position:start])
            pieces.append(stand_in)
            position = end
    pieces.append(text[position:])
    return Folded("".join(pieces), hidden)


def unfold(text: str, hidden: dict[str, str]) -> str:
    if not hidden:
        return text
    return _STAND_IN_LINE.sub(lambda line: hidden[line[0]], text)
