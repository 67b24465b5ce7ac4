"""The mails and PDFs that reports came in, kept as they came, each with a note of who sent it and when."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..form.identity import fingerprint
from .files import make_folder, write_atomic, writing

FOLDER = "originals"
_ORIGINAL_NAME = re.compile(r"[0-9a-f]{16}\.(?!json)[a-z0-9]{1,5}")
_LAST_MOMENT = 2**35  # seconds since 1970 that any system can still spell as a date


class Original(NamedTuple):
    """A mail or file as it came."""

    data: bytes
    suffix: str  # such as .eml
    came: float  # seconds since 1970
    sender: str = ""
    title: str = ""  # a mail's subject, or a file's name
    is_whole: bool = True  # False for a large mail of which some attachments were left on the server

    @property
    def file_name(self) -> str:
        return fingerprint(self.data)[:16] + self.suffix


class Kept(NamedTuple):
    """An original on disk."""

    path: Path
    came: float
    sender: str = ""
    title: str = ""
    is_whole: bool = True
    reports: tuple[str, ...] = ()  # those that it held, such as 2 and 2r1

    def original(self) -> Original:
        """Raises OSError."""
        return Original(self.path.read_bytes(), self.path.suffix, self.came, self.sender, self.title, self.is_whole)


def _kept_at(path: Path) -> Kept:
    """If its note is lost or damaged, only the file's own time is known. Raises OSError."""
    with suppress(OSError, ValueError, TypeError, LookupError, RecursionError, OverflowError):
        note = json.loads(path.with_suffix(".json").read_bytes())
        if 0 <= note["came"] < _LAST_MOMENT:
            return Kept(
                path,
                came=float(note["came"]),
                sender=str(note["sender"]),
                title=str(note["title"]),
                is_whole=bool(note["is_whole"]),
                reports=tuple(map(str, note["reports"])),
            )
    return Kept(path, came=path.stat().st_mtime)


class Originals:
    """Those of one folder, which is mostly an incident's."""

    def __init__(self, parent: Path) -> None:
        self.folder = parent / FOLDER

    def all(self) -> list[Kept]:
        """The oldest first."""
        kept = []
        with suppress(FileNotFoundError, NotADirectoryError):
            for name in os.listdir(self.folder):
                if _ORIGINAL_NAME.fullmatch(name):
                    with suppress(FileNotFoundError):
                        kept.append(_kept_at(self.folder / name))
        return sorted(kept, key=lambda one: (one.came, one.path.name))

    def keep(self, original: Original, reports: Iterable[str] = (), *, same_as: Path | None = None) -> Path:
        """One that is here already keeps its first note, with any further reports.

        `same_as` is a copy in another folder. The two share their room on the disk, where it allows that.
        """
        path = self.folder / original.file_name
        with writing(self.folder):
            make_folder(self.folder)
            earlier = _kept_at(path) if path.exists() else None
            first = earlier or Kept(path, original.came, original.sender, original.title, original.is_whole)
            kept = first._replace(reports=tuple(dict.fromkeys((*first.reports, *reports))))
            if kept != earlier:
                note = {name: value for name, value in kept._asdict().items() if name != "path"}
                write_atomic(path.with_suffix(".json"), json.dumps(note).encode())
            if earlier is None and not (same_as and _linked(same_as, path)):
                write_atomic(path, original.data, frozen=True)
        return path


def _linked(source: Path, destination: Path) -> bool:
    try:
        os.link(source, destination)
    except OSError:
        return False
    return True
