"""The field at which this user left each draft."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from ..form.identity import digest
from .files import make_folder, write_atomic


class Bookmark:
    def __init__(self, folder: Path, draft: Path, sequence: str) -> None:
        self._path = folder / "bookmarks" / digest(os.path.realpath(draft), 16)
        self._prefix = sequence + " "  # an incident's next draft has the same path, and starts afresh
        self.place = ""
        with suppress(OSError, ValueError):
            text = self._path.read_text("utf-8")
            self.place = text.removeprefix(self._prefix) if text.startswith(self._prefix) else ""
        self._written = self.place

    def save(self) -> None:
        place = self.place
        if place != self._written:
            self._written = place
            with suppress(OSError):  # a convenience, not worth a warning
                make_folder(self._path.parent)
                write_atomic(self._path, (self._prefix + place).encode(), sync=False)
