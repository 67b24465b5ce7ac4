"""The archive as a zip: its manifest, its limits, and which names may be in it. It knows nothing of reports."""

from __future__ import annotations

import hashlib
import json
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO, NamedTuple

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID
from ...store.files import cause_of
from ...values.kinds import shorten

FORMAT = 1
MANIFEST = "manifest.json"
DATA = "data"  # the folder that holds the incident's own folders, as they are in a data folder
MAX_FILES = 20_000
MAX_BYTES = 500_000_000  # of the zip, and of all that it holds
MAX_FILE_BYTES = 100_000_000
LIMITS = "20,000 files, 500 MB in all and 100 MB a file"

_MAX_LIST_BYTES = 300 * MAX_FILES  # of the zip's own list of files, and of the manifest
_MAX_NAME_BYTES = 200
_MAX_DEPTH = 8
_TAIL_BYTES = 66_000  # a zip's last record, after which there may be a comment of 64 KB
_UNFIT_NAME = re.compile(r'^\.|[. ]$|[\\/:*?"<>|]|^(?:con|prn|aux|nul|com[0-9]|lpt[0-9])(?:\.|$)', re.I)
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError, struct.error)


class Manifest(NamedTuple):
    """What a program needs to know of an archive. The index says the same to a reader."""

    incident: str  # its id
    parts: list[str]  # the ids of the incidents that were joined to it
    is_withheld: bool  # sensitive and held facts were left out
    holds: list[str]  # sentences that name the sensitive and held facts in it
    files: dict[str, str]  # the SHA-256 of each, by its path in the archive


def is_fit_path(path: str) -> bool:
    """Whether every system can have a file there, and inside the folder that the path starts from."""
    names = path.split("/")
    return len(names) <= _MAX_DEPTH and all(_is_fit_name(name) for name in names)


def _is_fit_name(name: str) -> bool:
    return name.isprintable() and 0 < len(name.encode()) <= _MAX_NAME_BYTES and not _UNFIT_NAME.search(name)


class Writer:
    """Puts files in a zip, under one top folder, and lists them in the manifest."""

    def __init__(self, file: BinaryIO, *, top: str, made: datetime) -> None:
        self._zip = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED)
        self._top = top
        self._made = made
        self.files: dict[str, str] = {}

    def add(self, path: str, data: bytes) -> None:
        entry = zipfile.ZipInfo(f"{self._top}/{path}", self._made.timetuple()[:6])
        entry.external_attr = 0o100644 << 16
        self._zip.writestr(entry, data, zipfile.ZIP_DEFLATED)
        self.files[path] = hashlib.sha256(data).hexdigest()

    @property
    def is_within_limits(self) -> bool:
        return _is_within_limits(self._zip.infolist())

    def add_manifest(self, manifest: Manifest) -> None:
        self.add(MANIFEST, json.dumps({"ics209_archive": FORMAT, **manifest._asdict()}, indent=1).encode())

    def close(self) -> None:
        self._zip.close()


def _is_within_limits(entries: list[zipfile.ZipInfo]) -> bool:
    sizes = [entry.file_size for entry in entries]
    return len(sizes) <= MAX_FILES and sum(sizes) <= MAX_BYTES and max(sizes, default=0) <= MAX_FILE_BYTES


class Reader:
    """An archive whose list of files has been checked. Each file is checked as it is read."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._zip = archive
        self._name = name
        entries = archive.infolist()
        if not _is_within_limits(entries):
            raise _too_large(name)
        self._entries = {entry.filename.replace("\\", "/"): entry for entry in entries}
        if len(self._entries) != len(entries):
            raise self.damaged("it has two files of one name")
        if leading_out := [path for path in self._entries if _leads_out(path)]:
            raise self.damaged(f'"{shorten(leading_out[0], 60)}" would lie outside its folder')
        self._top = self._find_top()
        self.manifest = self._read_manifest()

    def damaged(self, cause: str) -> Ics209Error:
        return _damaged(self._name, cause)

    def _find_top(self) -> str:
        """The folder of the manifest. An archive that was unpacked and zipped again may have more folders, or none."""
        found = [path for path in self._entries if path.rpartition("/")[2] == MANIFEST]
        if not found:
            raise _not_an_archive(self._name)
        depth = min(path.count("/") for path in found)
        first, *others = (path for path in found if path.count("/") == depth)
        if others:
            raise Ics209Error(f"{self._name} holds several archives. Adopt each from a zip of its own.")
        return first.removesuffix(MANIFEST)

    def _read_manifest(self) -> Manifest:
        if self._entries[self._top + MANIFEST].file_size > _MAX_LIST_BYTES:
            raise _too_large(self._name)
        try:
            table = json.loads(self._unpacked(MANIFEST))
        except (ValueError, RecursionError):
            raise self.damaged(f"{MANIFEST} cannot be read") from None
        if not isinstance(table, dict) or not isinstance(table.get("ics209_archive"), int):
            raise _not_an_archive(self._name)
        if table["ics209_archive"] > FORMAT:
            raise Ics209Error(f"{self._name} was written by a newer ics209. Upgrade to adopt it.")
        manifest = _manifest_in(table)
        if manifest is None:
            raise self.damaged(f"{MANIFEST} cannot be read")
        for path in manifest.files:
            if not is_fit_path(path):
                raise self.damaged(f'"{shorten(path, 60)}" is no name that an archive may hold')
            if self._top + path not in self._entries:
                raise self.damaged(f"{path} is missing")
        paths = {path.casefold() for path in manifest.files}
        folders = {str(folder) for path in paths for folder in PurePosixPath(path).parents}
        if len(paths) != len(manifest.files) or paths & folders:
            raise self.damaged("it has two files of one name")
        return manifest

    @property
    def unlisted(self) -> list[str]:
        """The files that were put in after it was made, but for those that a file manager adds."""
        paths = [path.removeprefix(self._top) for path in self._entries if path.startswith(self._top)]
        return [path for path in paths if is_fit_path(path) and path != MANIFEST and path not in self.manifest.files]

    def read(self, path: str) -> bytes:
        data = self._unpacked(path)
        if hashlib.sha256(data).hexdigest() != self.manifest.files[path]:
            raise self.damaged(f"{path} was changed after the archive was made")
        return data

    def _unpacked(self, path: str) -> bytes:
        entry = self._entries[self._top + path]
        if entry.flag_bits & 1:
            raise Ics209Error(f"{self._name} has a password. Unpack it, zip it again without one, and adopt that.")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack with no bound
            raise Ics209Error(f"{self._name} is compressed in an unusual way. Unpack it, and zip it again.")
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)
        except (*_UNREADABLE, OSError):
            raise self.damaged(f"{path} cannot be unpacked") from None


def _leads_out(path: str) -> bool:
    return path.startswith("/") or path[1:2] == ":" or ".." in path.split("/")


def _manifest_in(table: dict[str, Any]) -> Manifest | None:
    """None unless every member is there, and of its kind."""
    try:
        manifest = Manifest(**{name: table[name] for name in Manifest._fields})
        ids = [manifest.incident, *manifest.parts]
        texts = [*manifest.holds, *manifest.files.values()]
        is_sound = all(INCIDENT_ID.fullmatch(one) for one in ids) and all(isinstance(one, str) for one in texts)
    except (KeyError, TypeError, AttributeError):
        return None
    return manifest if is_sound else None


@contextmanager
def opened(path: Path) -> Iterator[Reader]:
    """Refuses what is damaged or past the limits, before anything is unpacked."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise Ics209Error(f"{path}: {cause_of(error)}.") from error
    with file:
        size = os.fstat(file.fileno()).st_size
        if size > MAX_BYTES or _length_of_list(file, size) > _MAX_LIST_BYTES:
            raise _too_large(str(path))
        try:
            archive = zipfile.ZipFile(file)
        except (*_UNREADABLE, OSError):
            file.seek(0)
            if file.read(2) != b"PK":
                raise _not_an_archive(str(path)) from None
            raise _damaged(str(path), "it is cut short, or its list of files cannot be read") from None
        with archive:
            yield Reader(archive, str(path))


def _length_of_list(file: BinaryIO, size: int) -> int:
    """The bytes in a zip's list of files. `zipfile` reads the whole list first, which for millions takes minutes."""
    file.seek(max(size - _TAIL_BYTES, 0))
    tail = file.read(_TAIL_BYTES)
    end = tail.rfind(b"PK\x05\x06")
    if end < 0:
        return 0
    long_end = end - 76  # a zip of over 65,535 files has a longer record, at a fixed distance before the usual one
    if long_end >= 0 and tail.startswith(b"PK\x06\x06", long_end):
        return int.from_bytes(tail[long_end + 40 : long_end + 48], "little")
    return int.from_bytes(tail[end + 12 : end + 16], "little")


def _damaged(name: str, cause: str) -> Ics209Error:
    return Ics209Error(f"{name} is damaged: {cause}. Nothing was adopted. Ask for another copy.")


def _too_large(name: str) -> Ics209Error:
    return Ics209Error(f"{name} is too large: an archive may hold {LIMITS}. Nothing was adopted.")


def _not_an_archive(name: str) -> Ics209Error:
    return Ics209Error(f"{name} is not a zip that `ics209 archive` wrote. For reports, use `ics209 receive`.")
