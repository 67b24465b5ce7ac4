"""Reading text however it was saved, and writing it so that a crash leaves the old file or the new."""

from __future__ import annotations

import codecs
import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO, TypeVar

from ..errors import Ics209Error

Result = TypeVar("Result")

MAX_BYTES = 2_000_000
_ON_WINDOWS = sys.platform == "win32"
# On Windows, 0o700 would shut out all those whom the parent folder lets in, and any other mode inherits its rights.
_FOLDER_MODE = 0o777 if _ON_WINDOWS else 0o700
_IN_USE_PATIENCE = 2.0  # seconds
_IN_USE_RETRY_AFTER = 0.01
_SAMPLE_LENGTH = 200  # bytes that are looked at to tell UTF-16 with no mark
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


LENIENT = "ics209-windows-1252"
codecs.register_error(LENIENT, _as_windows_1252)


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_LENGTH]
    if sample.count(0) * 3 <= len(sample):
        return "utf-8"
    # In UTF-16, one byte of each Western letter is zero.
    if sample[1::2].count(0) > sample[0::2].count(0):
        return "utf-16-le"
    return "utf-16-be"


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32; any byte that is none of those is read as Windows-1252. Lines end in LF."""
    encoding = _encoding_of(data)
    errors = LENIENT if encoding.startswith("utf-8") else "replace"
    text = data.decode(encoding, errors)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # a second mark, and DOS's end of file
    return text.replace("\r\n", "\n").replace("\r", "\n")


def cause_of(error: OSError) -> str:
    """The system's own words, without the number and the file's name."""
    return error.strerror or str(error)


def within_limit(data: bytes, name: object) -> bytes:
    """The same data, or an error that calls it `name`."""
    if len(data) > MAX_BYTES:
        raise Ics209Error(f"{name}: It is over 2 MB, which is the limit.")
    return data


def _once_free(path: Path, action: Callable[[], Result]) -> Result:
    """Windows will not replace or remove a file that is open, nor open one that is being replaced.

    Another ics209, a virus scanner or a backup soon lets go, so this tries again for a moment.
    """
    deadline = time.monotonic() + _IN_USE_PATIENCE
    while True:
        try:
            return action()
        except PermissionError as error:
            if not _ON_WINDOWS:
                raise
            if path.is_dir():
                raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path)) from error
            if time.monotonic() > deadline:
                cause = "Another program has it open, or access is denied"
                raise PermissionError(errno.EACCES, cause, str(path)) from error
        time.sleep(_IN_USE_RETRY_AFTER)


def _thaw(path: Path) -> None:
    """Windows will not replace or remove a read-only file."""
    if _ON_WINDOWS:
        with suppress(OSError):
            path.chmod(stat.S_IREAD | stat.S_IWRITE)


def remove_file(path: Path) -> None:
    """Even one that is frozen. Raises OSError."""
    _thaw(path)
    _once_free(path, path.unlink)


def move_file(path: Path, destination: Path) -> None:
    """In place of any file that is there. Raises OSError."""
    _once_free(path, lambda: os.replace(path, destination))


def read_bytes(path: Path) -> bytes:
    try:
        with _once_free(path, lambda: path.open("rb")) as file:
            return within_limit(file.read(MAX_BYTES + 1), path)
    except OSError as error:
        raise Ics209Error(f"{path}: {cause_of(error)}.") from error


def _sharing_group(folder: Path) -> int | None:
    """The group that shares the folder. Only a folder that its group may write in counts as shared."""
    status = folder.stat()
    shared = status.st_mode & stat.S_IWGRP and not status.st_mode & stat.S_ISVTX
    return status.st_gid if shared else None


def _set_permissions(path: Path, mode: int, group: int | None) -> None:
    if group is not None and sys.platform != "win32":
        with suppress(OSError):
            os.chown(path, -1, group)
    with suppress(OSError):  # some file systems have no modes
        path.chmod(mode)


def permit_like_folder(path: Path) -> None:
    group = _sharing_group(path.parent)
    mode = 0o600 if group is None else 0o660
    _set_permissions(path, mode, group)


def make_data_folder(path: Path) -> None:
    """A data folder that the program makes is private, wherever it lies. Sharing one is a deliberate act."""
    path.mkdir(_FOLDER_MODE, parents=True, exist_ok=True)


def make_folder(path: Path) -> None:
    """Makes a folder that is shared if its parent is, and private otherwise."""
    if path.is_dir():
        return
    make_folder(path.parent)
    group = _sharing_group(path.parent)
    try:
        path.mkdir(_FOLDER_MODE)
    except FileExistsError:
        if not path.is_dir():
            raise
    else:
        mode = 0o700 if group is None else 0o2770
        _set_permissions(path, mode, group)
        _sync_folder(path.parent)


_unsynced: ContextVar[set[Path] | None] = ContextVar("unsynced", default=None)


@contextmanager
def syncing_folders_once() -> Iterator[None]:
    """For a run of writes. Each file is still whole or absent after a power cut, and all are safe once this ends."""
    folders: set[Path] = set()
    token = _unsynced.set(folders)
    try:
        yield
    finally:
        _unsynced.reset(token)
        for folder in folders:
            _sync_folder(folder)


def _sync_folder(folder: Path) -> None:
    if (later := _unsynced.get()) is not None:
        later.add(folder)
        return
    with suppress(OSError):  # not every system can, and the file itself is already synced
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _create_private(path: Path) -> BinaryIO:
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    return open(os.open(path, flags, 0o600), "wb")


def _make_read_only(path: Path) -> None:
    mode = stat.S_IMODE(path.stat().st_mode)
    _set_permissions(path, mode & 0o444, group=None)


def write_atomic(path: Path, data: bytes, *, frozen: bool = False, sync: bool = True) -> None:
    """Raises OSError, leaving the old file whole. An existing file keeps its permissions.

    A `frozen` file is made read-only. Without `sync`, a power cut may lose the write.
    """
    if os.path.islink(path):
        path = Path(os.path.realpath(path))
    old = path.stat() if path.exists() else None
    if old and not frozen and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only")
    temporary = path.with_name(f".{path.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with _create_private(temporary) as file:
            file.write(data)
            file.flush()
            if old:
                _set_permissions(temporary, stat.S_IMODE(old.st_mode), old.st_gid)
            else:
                permit_like_folder(temporary)
            if frozen:
                _make_read_only(temporary)
            if sync:
                os.fsync(file.fileno())
        if frozen and old:
            _thaw(path)
        _once_free(path, lambda: os.replace(temporary, path))
    except BaseException:
        with suppress(OSError):
            remove_file(temporary)
        raise
    if sync:
        _sync_folder(path.parent)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns a failure to write into a message."""
    try:
        yield
    except OSError as error:
        raise Ics209Error(f"Cannot write {path}: {cause_of(error)}.") from error
