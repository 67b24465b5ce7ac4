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
        self.place = self._read()
        self._saved_place = self.place

    def _read(self) -> str:
        try:
            text = self._path.read_text("utf-8")
        except (OSError, ValueError):
            return ""
        if not text.startswith(self._prefix):
            return ""
        return text.removeprefix(self._prefix)

    def save(self) -> None:
        place = self.place  # read once: the cursor moves on another thread
        if place == self._saved_place:
            return
        self._saved_place = place
        with suppress(OSError):  # a convenience, not worth a warning
            make_folder(self._path.parent)
            write_atomic(self._path, (self._prefix + place).encode(), sync=False)
