"""What has been fetched from one source into this data folder.

A mark is made only after the filing, and `receive` knows a report that it has already. So a crash, or two fetches at
once, can cost a second reading, but never a message or a second copy. Hence there is no lock.
"""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from ....errors import Ics209Error
from ....store.files import cause_of, make_data_folder, make_folder, permit_like_folder, write_atomic, writing

_FOLDER = "fetched"


def mark_of(*facts: object) -> str:
    """A short hash, so that the ledger holds nobody's name or subject."""
    return mark_of_spelling(ascii(facts))


def mark_of_spelling(facts: str) -> str:
    return hashlib.sha256(facts.encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Place:
    """How far fetching has come."""

    earliest: str  # the day, as ISO 8601, before which messages are left alone
    senders: str  # fetch_from as it then was
    is_looking_back: bool = True  # not all since `earliest` has been looked at yet
    # In a mailbox
    validity: int = 0
    next_uid: int = 0
    was_renumbered: bool = False
    # In a folder: the marks of the files that are too old or from another sender
    passed_over: list[str] = field(default_factory=list)

    @property
    def earliest_day(self) -> date:
        return date.fromisoformat(self.earliest)

    def widened(self, since: date | None, senders: str) -> Place:
        """With another look back, if what was left alone before may be wanted now."""
        place = self
        if since and since < self.earliest_day:
            place = replace(place, earliest=since.isoformat(), is_looking_back=True)
        if senders != self.senders:
            place = replace(place, senders=senders, is_looking_back=True)
        return place


def _read_place(data: bytes) -> Place:
    """Raises ValueError or TypeError. Entries that a later release may add are passed over."""
    stored = dict(json.loads(data))
    place = Place(**{entry.name: stored[entry.name] for entry in fields(Place) if entry.name in stored})
    model = Place(earliest="", senders="")
    if any(type(value) is not type(getattr(model, name)) for name, value in vars(place).items()):
        raise TypeError
    return replace(place, earliest=place.earliest_day.isoformat(), passed_over=list(map(str, place.passed_over)))


class Ledger:
    """Good for one fetch."""

    def __init__(self, root: Path, source: str) -> None:
        self._root = root
        self._folder = root / _FOLDER
        self.place_path = self._folder / f"{mark_of(source)}.json"
        self._marks_path = self.place_path.with_suffix(".marks")
        self.is_damaged = False
        self.place: Place | None = None  # None before the first fetch
        if (data := _read(self.place_path)) is not None:
            try:
                self.place = _read_place(data)
            except (ValueError, TypeError, RecursionError):
                self.is_damaged = True

    @cached_property
    def earlier_marks(self) -> frozenset[str]:
        """Those of earlier fetches. They are many, and a mailbox with nothing new does not need them."""
        return frozenset((_read(self._marks_path) or b"").decode(errors="replace").split())

    def _make_folder(self) -> None:
        make_data_folder(self._root)
        make_folder(self._folder)

    def save(self, place: Place) -> None:
        if place != self.place:
            with writing(self.place_path):
                self._make_folder()
                write_atomic(self.place_path, json.dumps(asdict(place)).encode())
            self.place = place

    def add(self, *marks: str) -> None:
        with writing(self._marks_path):
            self._make_folder()
            with self._marks_path.open("ab") as file:
                if file.tell() == 0:
                    permit_like_folder(self._marks_path)
                file.write(f"\n{' '.join(marks)}".encode())  # the line end comes first, in case the last was cut short


def _read(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise Ics209Error(f"{path}: {cause_of(error)}.") from error
