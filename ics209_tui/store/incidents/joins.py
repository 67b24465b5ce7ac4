"""Which incidents are one. Their folders stay as they are, so a join is one line, and undoing it loses nothing."""

from __future__ import annotations

import os
from pathlib import Path

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID
from ..end_mark import uncut, with_end_mark
from ..files import decode, read_bytes, write_atomic
from ..toml_text import parse

JOINS = "joins.toml"
_HEADING = "# Each incident on the left is part of the one on the right.\n"


class Joins:
    def __init__(self, root: Path) -> None:
        self._path = root / JOINS
        self._stamp: tuple[int, int, int] | None = None
        self._into: dict[str, str] = {}  # in the order that they were joined
        self._parts: dict[str, list[str]] = {}
        self._damage = ""

    def _refresh(self) -> None:
        """Another program may have changed the file."""
        try:
            status = os.stat(self._path)
        except OSError:
            stamp = None
        else:
            stamp = (status.st_ino, status.st_mtime_ns, status.st_size)
        if stamp == self._stamp:
            return
        self._stamp = stamp
        self._into = {}
        self._parts = {}
        self._damage = ""
        try:
            self._into = self._read() if stamp else {}
        except Ics209Error as error:
            self._damage = f"Joined incidents are shown apart, until {self._path} is mended or removed: {error}"
        for part in self._into:
            self._parts.setdefault(self._follow(part), []).append(part)

    def _read(self) -> dict[str, str]:
        into = {}
        for part, whole in parse(uncut(decode(read_bytes(self._path)))).items():
            pair = (part.upper(), str(whole).upper())
            if not all(INCIDENT_ID.fullmatch(identifier) for identifier in pair):
                raise Ics209Error("each line must hold two incidents' ids.")
            into[pair[0]] = pair[1]
        for part in into:
            seen = set()
            while part in into:
                if part in seen:
                    raise Ics209Error(f"{part} is joined to itself.")
                seen.add(part)
                part = into[part]
        return into

    def _follow(self, identifier: str) -> str:
        while identifier in self._into:
            identifier = self._into[identifier]
        return identifier

    @property
    def damage(self) -> str:
        self._refresh()
        return self._damage

    def whole_of(self, identifier: str) -> str:
        """The id of the incident that this one is part of; its own if none."""
        self._refresh()
        return self._follow(identifier)

    def parts_of(self, identifier: str) -> list[str]:
        """The incidents that were joined to it, the last joined last."""
        self._refresh()
        return list(self._parts.get(identifier, ()))

    def folders_by_incident(self, folders: list[str]) -> dict[str, list[str]]:
        self._refresh()
        incidents: dict[str, list[str]] = {}
        for folder in folders:
            incidents.setdefault(self._follow(folder), []).append(folder)
        return incidents

    def join(self, part: str, whole: str) -> None:
        """Call it under the data folder's lock, as `separate`."""
        part = self.whole_of(part)
        whole = self.whole_of(whole)
        if part != whole:
            self._write({**self._into, part: whole})

    def separate(self, part: str) -> None:
        self._refresh()
        self._write({other: whole for other, whole in self._into.items() if other != part})

    def _write(self, into: dict[str, str]) -> None:
        if self._damage:
            raise Ics209Error(self._damage)
        lines = [f'{part} = "{whole}"\n' for part, whole in into.items()]
        write_atomic(self._path, with_end_mark("".join([_HEADING, *lines])).encode())
        self._stamp = (0, 0, 0)
