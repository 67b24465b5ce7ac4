"""The tray: mails and files about a 209 that filed nothing, kept until someone has dealt with them.

Each item is a file of its own, so that fetches and boards need no lock. What came lies beside it.
"""

from __future__ import annotations

import json
import math
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import digest
from .files import cause_of, make_data_folder, make_folder, read_bytes, write_atomic, writing

DISMISSED = "dismissed"
TAKEN_DOWN = "taken down"
OVERTAKEN = "read since"  # a good copy came, or the mail could be had after all

_DAYS_KEPT_AFTER = 30  # an item has been dealt with
_SECONDS_A_DAY = 24 * 60 * 60
_LAST_MOMENT = 2**35  # seconds since 1970 that any system can still spell as a date
_KEY_LENGTH = 8
_ITEM_NAME = re.compile(r"([0-9A-Z]{8,10})\.json")
_SUFFIX = re.compile(r"(?:\.[a-z0-9]{1,5})?")
_DAMAGED = "A message could not be filed, and the note of that is damaged"


class TrayItem(NamedTuple):
    key: str
    came: float  # seconds since 1970
    why: str  # it was not filed
    sender: str = ""
    title: str = ""  # a mail's subject, or a file's name
    is_mail: bool = False
    suffix: str = ""  # of the file that holds what came; blank if that is not here
    is_whole: bool = True  # False for a large mail of which some attachments were left on the server
    awaits: str = ""  # the report of which a good copy settles it, as ID.SEQUENCE.REVISION
    outcome: str = ""  # blank while it waits
    closed: float = 0.0
    closed_by: str = ""

    @property
    def origin(self) -> str:
        """Such as "a mail from jo@example.org". It has nothing of what the mail says."""
        if self.is_mail:
            return f"a mail from {self.sender}" if self.sender else "a mail"
        if self.title:
            return f"the file {self.title}"
        return f"a message from {self.sender}" if self.sender else "a message"


def key_of(identity: str | bytes) -> str:
    return digest(identity, _KEY_LENGTH)


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _item_from(key: str, stored: object, changed_at: float) -> TrayItem:
    """Raises ValueError or TypeError. Entries that a later release may add are passed over."""
    if isinstance(stored, list):  # as release 1.1.0 wrote it
        why, text, sender = map(_printable, map(str, stored))
        return TrayItem(key, changed_at, why, sender, suffix=".txt" if text else "")
    if not isinstance(stored, dict):
        raise TypeError
    item = TrayItem(**{name: stored[name] for name in TrayItem._fields if name in stored})
    model = TrayItem(key, came=0.0, why="")
    if any(type(value) is not type(usual) for value, usual in zip(item, model, strict=True)):
        raise TypeError
    if not _SUFFIX.fullmatch(item.suffix) or not 0 <= item.came < _LAST_MOMENT or not 0 <= item.closed < _LAST_MOMENT:
        raise ValueError
    return item._replace(
        key=key, why=_printable(item.why), sender=_printable(item.sender), title=_printable(item.title)
    )


def _read(path: Path) -> TrayItem | None:
    """None if someone has just dealt with it."""
    changed_at = 0.0
    try:
        changed_at = path.stat().st_mtime
        return _item_from(path.stem, json.loads(path.read_bytes()), changed_at)
    except FileNotFoundError:
        return None
    except (OSError, ValueError, TypeError, RecursionError):
        return TrayItem(path.stem, changed_at, f"{_DAMAGED}: {path}")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


class Tray:
    def __init__(self, root: Path) -> None:
        self._folder = root / "tray"
        self._closed_folder = self._folder / "closed"
        self._old_folder = root / "fetched" / "unseen"  # where release 1.1.0 puts what it cannot file
        self._known: dict[tuple[Path, str], TrayItem] = {}  # the waiting items that have been read, by their files

    # Reading

    def _items_in(self, folder: Path) -> list[TrayItem]:
        try:
            names = os.listdir(folder)
        except OSError:
            return []
        items = []
        for name in names:
            item = self._known.get((folder, name))
            if item is None and _ITEM_NAME.fullmatch(name):
                item = _read(folder / name)
            if item:
                items.append(item)
                if folder is not self._closed_folder:
                    self._known[folder, name] = item
        return items

    def waiting(self, *, at: float | None = None) -> list[TrayItem]:
        """The items that nobody has dealt with, the oldest first. With `at`, those that were waiting then."""
        items = self._items_in(self._folder) + self._items_in(self._old_folder)
        if at is not None:
            items += [item for item in self.closed() if item.closed > at]
            items = [item for item in items if math.floor(item.came) <= at]
        return sorted(items, key=lambda item: (item.came, item.key))

    def closed(self) -> list[TrayItem]:
        """The items that have been dealt with lately, in the order of that."""
        return sorted(self._items_in(self._closed_folder), key=lambda item: item.closed)

    def find(self, key: str) -> TrayItem | None:
        """Whether it waits or not."""
        name = f"{key}.json"
        if not _ITEM_NAME.fullmatch(name):
            return None
        return _read(self._folder / name) or _read(self._old_folder / name) or _read(self._closed_folder / name)

    def path(self, item: TrayItem) -> Path:
        """The file that holds what came, if the item has a suffix."""
        return self._folder / f"{item.key}-original{item.suffix}"

    def content(self, item: TrayItem) -> bytes:
        """What came. Empty if it is not here."""
        if not item.suffix:
            return b""
        with suppress(Ics209Error, ValueError, LookupError, TypeError):
            return str(json.loads(read_bytes(self._old_folder / f"{item.key}.json"))[1]).encode(errors="replace")
        try:
            return self.path(item).read_bytes()
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise Ics209Error(f"{self.path(item)}: {cause_of(error)}.") from error

    # Changing

    def _write(self, folder: Path, item: TrayItem, content: bytes) -> None:
        with writing(self._folder):
            make_data_folder(self._folder.parent)
            make_folder(folder)
            if content and not self.path(item).exists():
                write_atomic(self.path(item), content)
            write_atomic(folder / f"{item.key}.json", json.dumps(item._asdict()).encode())
        self._known.pop((self._folder, f"{item.key}.json"), None)

    def add(self, item: TrayItem, content: bytes = b"") -> TrayItem:
        """Puts it in, or back in. One that waits already keeps the time at which it first came."""
        item = item._replace(outcome="", closed=0.0, closed_by="")
        if earlier := _read(self._folder / f"{item.key}.json"):
            item = item._replace(came=earlier.came)
        if item != earlier:
            self._write(self._folder, item, content)
        _remove(self._closed_folder / f"{item.key}.json")
        return item

    def close(self, item: TrayItem, outcome: str, *, at: float, by: str = "") -> None:
        """Takes it out of the tray. `add` can put it back for some weeks."""
        self._write(self._closed_folder, item._replace(outcome=outcome, closed=at, closed_by=by), self.content(item))
        with writing(self._folder):
            for folder in (self._folder, self._old_folder):
                (folder / f"{item.key}.json").unlink(missing_ok=True)

    def prune(self, now: float) -> None:
        """Forgets what was dealt with long ago."""
        for item in self.closed():
            if item.closed and now - item.closed > _DAYS_KEPT_AFTER * _SECONDS_A_DAY:
                _remove(self.path(item))
                _remove(self._closed_folder / f"{item.key}.json")
