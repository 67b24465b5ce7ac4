"""The names of an incident's files, and what they tell."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

DRAFT = "draft.toml"
SET_ASIDE = "set-aside-"  # before the name of a received copy that the user has put out of the count
UNVERIFIED = "unverified-"  # before such a copy's mark, so that 1.0.0 passes it over rather than take it for a good one
TAKEN_DOWN = "TAKEN"  # before the mark of a copy that was taken down here, for another post
FILED = re.compile(rf"({SET_ASIDE})?([0-9]{{4,9}})(?:-r([0-9]{{1,9}}))?(-received-(?:{UNVERIFIED})?[0-9A-Z]+)?\.toml")
DISCARDED = re.compile(r"discarded-.*\.toml")


class Filed(NamedTuple):
    """One copy of a submitted or received report, as far as its file's name tells."""

    sequence: int
    revision: int
    received: bool
    name: str
    home: str  # the id of the folder that holds it, which is not the incident's own if two were joined

    @property
    def is_set_aside(self) -> bool:
        return self.name.startswith(SET_ASIDE)

    @property
    def is_taken_down(self) -> bool:
        return is_taken_down(self.name)

    @property
    def key(self) -> str:
        """Names it within the data folder, and lasts when it is set aside."""
        return f"{self.home}/{self.name.removeprefix(SET_ASIDE)}"

    def moved(self) -> Filed:
        """The same copy once it is set aside, or brought back."""
        name = self.name.removeprefix(SET_ASIDE) if self.is_set_aside else SET_ASIDE + self.name
        return self._replace(name=name)

    @property
    def label(self) -> str:
        """Such as 2, or 2r1."""
        return f"{self.sequence}r{self.revision}" if self.revision else str(self.sequence)


def is_taken_down(file: str) -> bool:
    return f"-received-{TAKEN_DOWN}" in file


def is_revision(file: str) -> bool:
    match = FILED.search(file)
    return bool(match and match[3])


def filed_in(names: Iterable[str], home: str) -> list[Filed]:
    copies = []
    for name in names:
        if match := FILED.fullmatch(name):
            _, sequence, revision, received = match.groups()
            copies.append(Filed(int(sequence), int(revision or 0), received=bool(received), name=name, home=home))
    return copies


def file_name(sequence: int, revision: int, *, received_mark: str = "") -> str:
    name = f"{sequence:04}"
    if revision:
        name += f"-r{revision}"
    if received_mark:
        name += f"-received-{received_mark}"
    return name + ".toml"


def by_sequence(copies: Iterable[Filed]) -> dict[int, list[Filed]]:
    """The oldest report first."""
    groups: dict[int, list[Filed]] = {}
    for filed in sorted(copies):
        groups.setdefault(filed.sequence, []).append(filed)
    return groups
