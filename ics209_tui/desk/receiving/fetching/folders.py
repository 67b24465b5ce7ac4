"""Fetching from files: those that are dropped in a folder, and those in Pat's inbox."""

from __future__ import annotations

import os
import stat
import time
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ....errors import SendFailed
from ....form.findings import plural
from ....form.identity import fingerprint
from ....links.containers import Arrival, arrivals
from ....links.mail_files import printable
from ....links.mentions import names_a_209
from ....store.files import cause_of
from ... import accounts
from ...workspace import Workspace
from ..fetch_notes import About, Note
from ..receiver import MAX_CONTAINER_BYTES
from .intake import Intake
from .ledger import mark_of, mark_of_spelling

SETTLING_TIME = 0.5  # seconds for which a file must stay the same, lest it is still being written
_HIDDEN_STARTS = (".", "~")
_UNFINISHED_ENDINGS = (".tmp", ".part", ".partial", ".filepart", ".crdownload", ".download", "~")
_MAIL_ENDINGS = (".eml", ".mbox", ".b2f", ".msg", ".mime")
_OLDER_FIELDS = ("text", "sender", "address", "attachments", "problems", "subject")


class _File(NamedTuple):
    path: Path
    size: int
    changed_at: float

    @classmethod
    def at(cls, path: Path) -> _File | None:
        """None for what is no ordinary file, or is gone."""
        with suppress(FileNotFoundError):
            status = path.stat()
            if stat.S_ISREG(status.st_mode):
                return cls(path, status.st_size, status.st_mtime)
        return None


class FolderSource:
    seconds_between_looks = 2.0
    way_back = ""  # for receipts

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.name = workspace.settings["inbox_folder"]

    def _folder(self) -> Path:
        return Path(os.path.realpath(os.path.expanduser(self.name)))

    def _is_message(self, name: str) -> bool:
        return not name.startswith(_HIDDEN_STARTS) and not name.lower().endswith(_UNFINISHED_ENDINGS)

    def _mark(self, file: _File) -> str:
        """A file that has changed is read again."""
        return mark_of(file.path.name, file.size, file.changed_at)

    def _arrivals(self, data: bytes, name: str) -> list[Arrival]:
        return arrivals(data, name=name)

    def _is_allowed(self, arrival: Arrival, intake: Intake) -> bool:
        """A file that is no mail has no sender. Who may put one there is up to the folder's permissions."""
        return not arrival.sender or intake.allows(arrival)

    def _files(self, folder: Path) -> list[_File]:
        """The oldest first."""
        try:
            names = [name for name in os.listdir(folder) if self._is_message(name)]
        except OSError as error:
            raise SendFailed(f"Cannot fetch from {folder}: {cause_of(error)}.") from error
        files = []
        for name in names:
            try:
                file = _File.at(folder / name)
            except OSError:  # reading it will fail too, and name the cause
                file = _File(folder / name, size=0, changed_at=time.time())
            if file:
                files.append(file)
        return sorted(files, key=lambda file: (file.changed_at, file.path.name))

    def fetch(self, since: date | None) -> Iterator[Note]:
        folder = self._folder()
        intake = Intake(self._workspace, f"folder {folder}", since)
        ledger = intake.ledger
        place = intake.place
        files = {self._mark(file): file for file in self._files(folder)}
        unread = {mark: file for mark, file in files.items() if mark not in ledger.earlier_marks}

        # After the first fetch a file's date does not count, since a copy may keep an old one.
        passed_over = set(unread) if intake.is_first else set(place.passed_over) & set(unread)
        if place.is_looking_back:
            passed_over = {mark for mark in passed_over if _day_of(unread[mark]) < place.earliest_day}
        place = replace(place, passed_over=sorted(passed_over), is_looking_back=False)
        ledger.save(place)
        yield from intake.opening_notes(self.name, too_old=len(passed_over))

        wanted = {mark: file for mark, file in unread.items() if mark not in passed_over}
        if any(abs(time.time() - file.changed_at) < SETTLING_TIME for file in wanted.values()):
            time.sleep(SETTLING_TIME)
        for mark, file in wanted.items():
            try:
                data = _settled_content(file)
            except OSError as error:
                yield Note(About.FAILURE, f"Cannot read {file.path}: {cause_of(error)}.")
                continue
            if data is None:
                continue
            all_were_allowed = yield from self._take(file, data, intake)
            if all_were_allowed:
                ledger.add(mark)
            else:
                passed_over.add(mark)
        ledger.save(replace(place, passed_over=sorted(passed_over)))
        yield from intake.closing_notes(self.way_back)

    def _take(self, file: _File, data: bytes, intake: Intake) -> Generator[Note, None, bool]:
        """Returns whether all its senders were allowed."""
        name = printable(file.path.name)
        if file.size > MAX_CONTAINER_BYTES:
            if names_a_209(name) or name.lower().endswith(_MAIL_ENDINGS):
                why = f"It is over {MAX_CONTAINER_BYTES // 10**6} MB, which is the limit."
                key = intake.left(Arrival("", name=name), mark_of(name), f"{why} It is in {file.path}")
                yield Note(About.PROBLEM, f"{file.path}: {why}", tray_key=key)
            return True
        try:
            found = self._arrivals(data, name)
        except Exception as error:  # no one file may block those behind it
            yield intake.unreadable(Arrival("", name=name, data=data), name, error, path=file.path)
            return True
        all_were_allowed = True
        for arrival in found:
            what = f"{name} from {arrival.sender}" if arrival.sender else name
            mark = mark_of(name, fingerprint(arrival.data))
            if len(found) > 1 and not intake.ledger.earlier_marks.isdisjoint([mark, *_older_marks(name, arrival)]):
                continue  # a mailbox file that has grown
            if not self._is_allowed(arrival, intake):
                if (yield from intake.take_as_answer(arrival)):
                    intake.ledger.add(mark)
                else:
                    all_were_allowed = False
                    yield from intake.turned_away(arrival, mark, what)
                continue
            named = arrival._replace(sender=arrival.sender or f"the file {name}")
            yield from intake.take(named, what, path=file.path if len(found) == 1 else None)
            intake.was_read(mark)
            intake.ledger.add(mark)
        return all_were_allowed

    def try_out(self) -> str:
        folder = self._folder()
        return f"{folder} can be read, and holds {plural(len(self._files(folder)), 'file')}."


class PatSource(FolderSource):
    way_back = "winlink"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.name = "Pat's inbox"
        self._inbox: Path | None = None

    def _folder(self) -> Path:
        self._inbox = self._inbox or accounts.pat(self._workspace.settings).folder("in").resolve()
        return self._inbox

    def _files(self, folder: Path) -> list[_File]:
        return super()._files(folder) if os.path.lexists(folder) else []  # Pat makes it when it is first needed

    def _is_message(self, name: str) -> bool:
        return name.endswith(".b2f") and super()._is_message(name)

    def _mark(self, file: _File) -> str:
        """The name is the message's id. Pat writes the file again when someone reads the message."""
        return mark_of(file.path.name)

    def _arrivals(self, data: bytes, name: str) -> list[Arrival]:
        return arrivals(data, is_one_mail=True)

    def _is_allowed(self, arrival: Arrival, intake: Intake) -> bool:
        return intake.allows(arrival)


def _older_marks(name: str, arrival: Arrival) -> list[str]:
    """How release 1.1.0 marked a mail of a file. It tells mails apart only by the reports in them."""
    if not (arrival.text or arrival.attachments):
        return []
    fields = ", ".join(f"{field}={getattr(arrival, field)!a}" for field in _OLDER_FIELDS)
    return [mark_of_spelling(f"({name!a}, Arrival({fields}))")]


def _day_of(file: _File) -> date:
    try:
        return date.fromtimestamp(file.changed_at)
    except (OverflowError, OSError, ValueError):
        return date.min


def _settled_content(file: _File) -> bytes | None:
    """None if the file is empty so far, or has changed since it was listed. One over the limit is not read."""
    if file.size > MAX_CONTAINER_BYTES:
        return b""
    with suppress(FileNotFoundError), file.path.open("rb") as opened:
        data = opened.read(MAX_CONTAINER_BYTES)
        if data and _File.at(file.path) == file:
            return data
    return None
