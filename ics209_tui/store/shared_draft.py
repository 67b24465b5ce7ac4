"""An open draft: saved without being asked, and merged with whatever others save meanwhile."""

from __future__ import annotations

import errno
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from ..editing.merging import changed_keys, merge
from ..editing.row_ids import match_rows, with_row_ids
from ..errors import Ics209Error
from ..form.report import Report
from .draft_file import DraftFile, load, read_draft
from .files import cause_of, make_folder, read_bytes, within_limit, write_atomic
from .locks import Presence, locked
from .rewriting.rewriter import Rewriter

SYNC_EVERY = 0.35  # seconds; with the time a save takes, this keeps the file less than a second behind
_EDITOR_PAUSE = 0.05  # a text editor may empty or rename the file on its way to saving it


class _Outcome(NamedTuple):
    sent: Report  # what the save was given
    merged: Report | None  # None where nobody else changed anything
    others: list[str]


class _Superseded(Exception):
    """Someone submitted or discarded the draft."""


def _is_another_report(fresh: Report, known: Report) -> bool:
    """An entry that was taken out of the record by hand does not make it another."""
    pairs = (
        (fresh.record.id or None, known.record.id),
        (fresh.record.sequence, known.record.sequence),
        (fresh.record.revision, known.record.revision),
    )
    return any(now is not None and now != before for now, before in pairs)


class SharedDraft:
    """`report` belongs to the caller's thread. The disk is touched on another, so typing never waits for it."""

    def __init__(self, path: Path, blank: Report | None = None, user: str = "") -> None:
        """With `blank`, the file does not exist yet, and is made when something is first typed."""
        self.path = path
        self._file = DraftFile(b"", Report()) if blank else load(path)
        self.report = (blank or self._file.report).copy()
        self._saved = self.report.copy()
        self.save_error = ""  # why the work is not on disk
        self.notice = ""
        self.others: list[str] = []
        self.late_typing_path: Callable[[], Path] | None = None  # set if the draft may be submitted meanwhile
        self.after_sync: Callable[[], None] = lambda: None
        self._user = user
        self._presence = Presence(path, user)
        self._rewriter = Rewriter()
        self._worker = ThreadPoolExecutor(1, "ics209-save")
        self._job: Future[_Outcome] | None = None
        self._last_start = 0.0
        self._superseded = False

    @property
    def unsaved(self) -> bool:
        return self.report.values != self._saved.values

    @property
    def exists(self) -> bool:
        return bool(self._file.data)

    @property
    def data(self) -> bytes:
        return self._file.data

    def pump(self) -> bool:
        """Call often. True when there is news: someone's changes, their coming or going, or a failure."""
        news = False
        if self._job and self._job.done():
            news = self._finish()
        if self._job is None and time.monotonic() - self._last_start >= SYNC_EVERY:
            self._start()
        return news

    def flush(self) -> bool:
        """Saves now. False if it could not."""
        if self._job:
            self._finish()
        self._start()
        self._finish()
        return not self.save_error

    def close(self) -> None:
        self._worker.shutdown()
        self._presence.leave()

    def move_to(self, path: Path) -> None:
        """Carries on in a new file."""
        if self._job:
            self._finish()
        self._relocate(path, self.report.copy())
        self._saved = self.report.copy()
        self.save_error = ""
        self.late_typing_path = None
        self._superseded = False

    def _relocate(self, path: Path, report: Report) -> None:
        if path.exists():
            raise FileExistsError(errno.EEXIST, "A file of that name exists")
        make_folder(path.parent)
        data = within_limit(self._rewriter.rewrite(self._file, report), "The draft")
        write_atomic(path, data)
        self._presence.leave()
        self.path = path
        self._file = DraftFile(data, report)
        self._presence = Presence(path, self._user)

    def _start(self) -> None:
        self._last_start = time.monotonic()
        self._job = self._worker.submit(self._sync, self.report.copy(), changed=self.unsaved)

    def _finish(self) -> bool:
        """Waits for the save under way, and takes in its result. True when there is news."""
        assert self._job
        job = self._job
        self._job = None
        before = (self.save_error, self.others, self.notice)
        try:
            outcome = job.result()
        except OSError as error:
            self.save_error = cause_of(error)
        except Ics209Error as error:
            self.save_error = str(error).replace(str(self.path), self.path.name).rstrip(".")
        else:
            self._take_in(outcome)
            if outcome.merged:
                return True
        return before != (self.save_error, self.others, self.notice)

    def _take_in(self, outcome: _Outcome) -> None:
        self.save_error = ""
        self.others = outcome.others
        self._saved = outcome.merged or outcome.sent
        if self._superseded:
            self.notice = "Someone has submitted or discarded this draft. What you type is set aside in History."
        if outcome.merged:
            current = merge(outcome.sent, self.report, outcome.merged)  # typing went on during the save
            for key in changed_keys(self.report, current):
                self.report[key] = current[key]
            self.report.strays = outcome.merged.strays

    def _sync(self, mine: Report, *, changed: bool) -> _Outcome:
        """One round on the saving thread."""
        if not self.exists and not changed:
            return _Outcome(sent=mine, merged=None, others=[])
        try:
            if not self._superseded or self.late_typing_path is None:
                return self._exchange(mine, changed=changed)
        except _Superseded:
            self._superseded = True
        if changed:
            assert self.late_typing_path
            self._relocate(self.late_typing_path(), mine)
            self.late_typing_path = None
        return _Outcome(sent=mine, merged=None, others=[])

    def _exchange(self, mine: Report, *, changed: bool) -> _Outcome:
        """Reads what others have saved, merges it with ours, and writes the result."""
        if not changed:
            self._rewriter.prepare(self._file)
        if self.late_typing_path is None or not self.exists:
            make_folder(self.path.parent)
        theirs = self._read(self._file)  # first without the lock, which parsing a large file would hold too long
        with locked(self.path.parent):
            theirs = self._read(theirs)
            merged = None
            if theirs is not self._file:
                merged = merge(self._file.report, mine, theirs.report)
            result = (merged or mine).copy()
            if result.values != theirs.report.values or not self.path.exists():
                data = within_limit(self._rewriter.rewrite(theirs, result), "The draft")
                write_atomic(self.path, data)
                theirs = DraftFile(data, result)
            self._file = theirs
            others = self._presence.others()
        self.after_sync()
        return _Outcome(sent=mine, merged=merged, others=others)

    def _bytes_on_disk(self) -> bytes | None:
        return read_bytes(self.path) if self.path.exists() else None

    def _read(self, last_read: DraftFile) -> DraftFile:
        """The file as it is now. That is `last_read` itself if nothing has changed."""
        data = self._bytes_on_disk()
        if data == last_read.data or (data is None and not self.exists):
            return last_read
        if not data or not data.endswith(b"\n"):
            time.sleep(_EDITOR_PAUSE)
            data = self._bytes_on_disk()
        if data is None:
            if self.late_typing_path:
                raise _Superseded
            return self._file
        fresh, known = read_draft(data, self.path), self._file.report
        if self.late_typing_path and self.exists and _is_another_report(fresh, known):
            raise _Superseded
        if fresh.submitted or fresh.received:
            raise Ics209Error("The file now holds a submitted report")
        return DraftFile(data, with_row_ids(fresh, match_rows(fresh, known)))
