"""Hiding the agencies that a save does not touch from tomlkit, which needs seconds for a large table."""

from __future__ import annotations

import os
import re
from collections.abc import Container

from .toml_text import headers

LARGE = 30_000  # characters
_STAND_IN = f"folded-{os.urandom(8).hex()}"


def fold(text: str, agencies: int, untouched: Container[int]) -> tuple[str, dict[str, str]]:
    """The text with one short line for each of those agencies, and what each line stands for."""
    found = [header for header in headers(text) if not header[0].lstrip().startswith("[resources.agencies.")]
    ends = [*(header.start() for header in found[1:]), len(text)]
    rows = [(one.end(), end) for one, end in zip(found, ends, strict=False) if "[[resources.agencies]]" in one[0]]
    pieces, hidden, at = [], {}, 0
    for index, (start, end) in enumerate(rows if len(rows) == agencies else ()):
        if index in untouched and text[start:end].endswith("\n"):
            hidden[f"{_STAND_IN} = {index}\n"] = text[start:end]
            pieces += [text[at:start], f"{_STAND_IN} = {index}\n"]
            at = end
    return "".join([*pieces, text[at:]]), hidden


def unfold(text: str, hidden: dict[str, str]) -> str:
    return re.sub(rf"{_STAND_IN} = \d+\n", lambda line: hidden[line[0]], text) if hidden else text
