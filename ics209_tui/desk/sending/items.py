"""The outbox on disk. Each item is two files: its parcel, which never changes, and how it stands.

Whoever changes an item first claims it, with a lock that the kernel frees if the program is killed.
"""

from __future__ import annotations

import base64
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import Ics209Error
from ...figures.wording import with_capital
from ...form.identity import ALPHABET, INCIDENT_ID, digest, fingerprint
from ...store.files import cause_of, make_data_folder, make_folder, remove_file, write_atomic, writing
from ...store.locks import locked
from ...store.sent_log import Purpose, Sent
from .parcels import Attachment, Parcel

_ITEM_FILE = re.compile(rf"([{ALPHABET}]{{16}})\.json")
_RANDOM_LENGTH = 8
_ID_LENGTH = 6
_NO_INCIDENT = "00000000"


def new_token(incident: str = "") -> str:
    """It ends in the incident's id, so that a mail that quotes it leads straight to the right log."""
    return digest(os.urandom(16), _RANDOM_LENGTH) + (incident or _NO_INCIDENT)


def incident_of(token: str) -> str:
    """The id in a token; "" if it has none."""
    identifier = token[_RANDOM_LENGTH:]
    return identifier if identifier != _NO_INCIDENT and INCIDENT_ID.fullmatch(identifier) else ""


class Stage(StrEnum):
    WAITING = "queued"
    SENDING = "being sent"  # and past the point after which it may have gone
    FAILED = "failed"
    UNSURE = "may have gone"
    OFFERED = "asked for"  # by the far end. It goes only when the user says so.


class Item(NamedTuple):
    about: Sent  # what each entry in the log will say of it
    title: str = ""  # the incident's name
    stage: Stage = Stage.WAITING
    words: str = ""  # why it has not gone
    keeps_trying: bool = False  # does it wait for another try after a failure?
    created: float = 0.0
    tries: int = 0
    next_try: float = 0.0
    checksum: str = ""  # of its parcel's file; "" for an item that cannot be read

    @property
    def token(self) -> str:
        return self.about.token

    @property
    def id(self) -> str:
        """What the user calls it."""
        return self.token[:_ID_LENGTH]

    @property
    def incident(self) -> str:
        return incident_of(self.token)

    @property
    def is_in_hand(self) -> bool:
        """Is it at a stage that lasts only while some program works on it?"""
        return self.stage is Stage.SENDING or (self.stage is Stage.WAITING and not self.keeps_trying)

    @property
    def is_report(self) -> bool:
        return self.about.purpose == Purpose.REPORT

    @property
    def description(self) -> str:
        """Such as "Pine Fire, report 2 by email to eoc@example.org"."""
        if not self.about.via:  # it cannot be read
            return f"Item {self.id}"
        if self.about.purpose == Purpose.ANSWER:
            return f"{with_capital(self.about.what)} by {self.about.via} to {self.about.to}"
        return f"{self.title}, {self.about.heading}"


class Ready(NamedTuple):
    """A message that is composed and addressed, and not yet in the outbox."""

    item: Item
    parcel: Parcel
    notices: tuple[str, ...] = ()  # what the user should know of it
    size: str = ""  # in words
    marks: tuple[str, ...] = ()  # how it differs from the whole public report, a few words each


def _encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _parcel_data(parcel: Parcel) -> bytes:
    values = parcel._asdict()
    values["parts"] = [_encoded(part) for part in parcel.parts]
    values["attachments"] = [(name, _encoded(data)) for name, data in parcel.attachments]
    return json.dumps(values).encode()


def _parcel_from(data: bytes) -> Parcel:
    values = json.loads(data)
    values["parts"] = tuple(base64.b64decode(part) for part in values["parts"])
    values["file_names"] = tuple(values["file_names"])
    values["attachments"] = tuple(Attachment(name, base64.b64decode(text)) for name, text in values["attachments"])
    return Parcel(**values)


def _item_data(item: Item) -> bytes:
    body = json.dumps(item._asdict() | {"about": item.about._asdict()}, indent=1)
    return f'{{"check": "{fingerprint(body.encode())}", "item":\n{body}\n}}\n'.encode()


def _item_from(data: bytes) -> Item:
    """Raises ValueError unless it is as it was written. A changed address or stage must not pass."""
    try:
        values: dict[str, Any] = json.loads(data)["item"]
        about = Sent(**values["about"] | {"addresses": tuple(values["about"]["addresses"])})
        item = Item(**values)._replace(about=about, stage=Stage(values["stage"]))
    except (LookupError, TypeError, RecursionError) as error:
        raise ValueError from error
    if _item_data(item).split() != data.split():
        raise ValueError
    return item


class Outbox:
    def __init__(self, root: Path) -> None:
        self.folder = root / "outbox"

    def _path(self, token: str, suffix: str) -> Path:
        assert _ITEM_FILE.fullmatch(f"{token}.json"), "only a token may become part of a path"
        return self.folder / f"{token}.{suffix}"

    def make(self) -> None:
        with writing(self.folder):
            make_data_folder(self.folder.parent)
            make_folder(self.folder)

    def items(self) -> list[Item]:
        """The oldest first."""
        try:
            names = os.listdir(self.folder)
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as error:
            raise Ics209Error(f"Cannot read {self.folder}: {cause_of(error)}.") from error
        found = [self.item(named[1]) for name in names if (named := _ITEM_FILE.fullmatch(name))]
        return sorted(filter(None, found), key=lambda item: (item.created, item.token))

    def item(self, token: str) -> Item | None:
        """None if it has left the outbox. One that cannot be read has failed."""
        path = self._path(token, "json")
        try:
            item = _item_from(path.read_bytes())
            if item.token == token:
                return item
            cause = "it is another's copy"
        except FileNotFoundError:
            return None
        except OSError as error:
            cause = cause_of(error)
        except ValueError:
            cause = "it is damaged"
        words = f"{path} cannot be used: {cause}. Cancel it, and send the report again."
        return Item(Sent(token=token), stage=Stage.FAILED, words=words)

    def parcel(self, item: Item) -> Parcel:
        path = self._path(item.token, "parcel")
        try:
            data = path.read_bytes()
        except OSError as error:
            raise Ics209Error(f"{path}: {cause_of(error)}.") from error
        if fingerprint(data) != item.checksum:
            raise Ics209Error(f"{path} is damaged. Cancel it, and send the report again.")
        return _parcel_from(data)

    def add(self, item: Item, parcel: Parcel) -> Item:
        data = _parcel_data(parcel)
        with writing(self.folder):
            write_atomic(self._path(item.token, "parcel"), data)
        return self.update(item._replace(checksum=fingerprint(data)))

    def update(self, item: Item) -> Item:
        with writing(self.folder):
            write_atomic(self._path(item.token, "json"), _item_data(item))
        return item

    def remove(self, item: Item) -> None:
        with writing(self.folder), suppress(FileNotFoundError):
            remove_file(self._path(item.token, "json"))
        with suppress(OSError):
            remove_file(self._path(item.token, "parcel"))

    @contextmanager
    def claim(self, token: str, *, patience: float = 0.0) -> Iterator[bool]:
        """False if another program or thread has the item. Read it afresh once it is claimed."""
        from filelock import FileLock, Timeout

        path = self._path(token, "lock")
        lock = FileLock(path, mode=0o660)
        try:
            with writing(path), suppress(Timeout):
                lock.acquire(timeout=patience)
            yield lock.is_locked
        finally:
            was_ours = lock.is_locked
            lock.release()
            if was_ours and not self._path(token, "json").exists():  # no token is used twice, so nobody needs it
                with suppress(OSError):
                    path.unlink()

    @contextmanager
    def alone(self) -> Iterator[None]:
        """A short lock on the whole folder, for looking at what is there and then adding to it."""
        self.make()
        with writing(self.folder), locked(self.folder):
            yield

    def clear_leftovers(self) -> None:
        """Removes what a killed program left of items that are not here. Call it `alone`."""
        for path in self.folder.glob("*.parcel"):
            if not path.with_suffix(".json").exists():
                with suppress(OSError):
                    remove_file(path)
