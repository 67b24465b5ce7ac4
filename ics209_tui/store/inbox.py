"""Received pieces that wait for others: parts of a message, and changes whose base has not come."""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from pathlib import Path

from .files import make_data_folder, make_folder, write_atomic, writing

KEEP_DAYS = 30


class Inbox:
    """Each arrival is a file of its own, so that two people receiving at once need no lock."""

    def __init__(self, root: Path) -> None:
        self._folder = root / "inbox"

    def _path(self, name: str) -> Path:
        assert re.fullmatch(r"[0-9A-Za-z-]+", name), "no received text may become part of a path"
        return self._folder / f"{name}.txt"

    def put(self, name: str, text: str) -> None:
        with writing(self._folder):
            make_data_folder(self._folder.parent)
            make_folder(self._folder)
            write_atomic(self._path(name), text.encode())

    def remove(self, name: str) -> None:
        with suppress(OSError):
            self._path(name).unlink()

    def starting_with(self, prefix: str) -> dict[str, str]:
        found = {}
        for name in sorted(os.listdir(self._folder)) if self._folder.is_dir() else ():
            if name.startswith(prefix) and re.fullmatch(r"[0-9A-Za-z-]+\.txt", name):
                with suppress(OSError):
                    found[name.removesuffix(".txt")] = (self._folder / name).read_text("utf-8", "replace")
        return found

    def lately(self) -> list[str]:
        """The names of what came in the last day."""
        with suppress(OSError):
            return sorted(
                path.stem for path in self._folder.glob("*.txt") if path.stat().st_mtime > time.time() - 86400
            )
        return []

    def prune(self) -> None:
        with suppress(OSError):
            for path in self._folder.glob("*.txt"):
                if path.stat().st_mtime < time.time() - KEEP_DAYS * 86400:
                    path.unlink()
