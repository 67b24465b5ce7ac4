"""What a fetch could not file, kept until someone has seen it on a board.

A fetch reads a message only once. It may run in another terminal or from cron, where nobody reads what it says.
"""

from __future__ import annotations

import json
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ....form.identity import digest
from ....store.files import make_folder, write_atomic, writing

_SECONDS_KEPT = 7 * 24 * 60 * 60


class Trouble(NamedTuple):
    words: str  # what the fetch said
    text: str = ""  # of the message, if it holds a report that is legible
    sender: str = ""


class Unseen:
    """Each is a file of its own, so that fetches and boards need no lock."""

    def __init__(self, root: Path) -> None:
        self._folder = root / "fetched" / "unseen"

    def _path(self, words: str) -> Path:
        return self._folder / f"{digest(ascii(words), 10)}.json"

    def add(self, trouble: Trouble) -> None:
        with writing(self._folder):
            make_folder(self._folder)
            write_atomic(self._path(trouble.words), json.dumps(trouble).encode())
        for path, age in self._ages().items():
            if age > _SECONDS_KEPT:
                _remove(path)

    def forget(self, words: str) -> None:
        _remove(self._path(words))

    def _ages(self) -> dict[Path, float]:
        ages = {}
        with suppress(OSError):
            for path in self._folder.glob("*.json"):
                with suppress(OSError):  # someone has just seen it
                    ages[path] = time.time() - path.stat().st_mtime
        return ages

    def _recent(self) -> list[Path]:
        """The oldest first."""
        ages = self._ages()
        return [path for path in sorted(ages, key=ages.__getitem__, reverse=True) if ages[path] <= _SECONDS_KEPT]

    def count(self) -> int:
        return len(self._recent())

    def take_next(self) -> Trouble | None:
        """From now on it counts as seen.

        A legible report comes alone, so that keeping one does not keep them all. The rest come last, as one.
        """
        rest = {}
        for path in self._recent():
            trouble = _read(path)
            if trouble and trouble.text:
                _remove(path)
                return trouble
            if trouble:
                rest[path] = trouble.words
        for path in rest:
            _remove(path)
        return Trouble("\n\n".join(rest.values())) if rest else None


def _read(path: Path) -> Trouble | None:
    """None if someone has just seen it."""
    try:
        return Trouble(*map(str, json.loads(path.read_bytes())))
    except FileNotFoundError:
        return None
    except (OSError, ValueError, TypeError, RecursionError):
        return Trouble(f"A fetch could not file a message, and its note of that is damaged: {path}")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
