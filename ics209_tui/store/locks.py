"""Short locks, and who has a draft open. The kernel holds both, so a killed process leaves neither."""

from __future__ import annotations

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .files import permit_like_folder

if sys.platform != "win32":
    import fcntl

PATIENCE = 10.0  # seconds to wait for a lock
_RETRY_AFTER = 0.003
_MAX_NAME_LENGTH = 60
_BUSY = "Another program has held the folder's lock for too long"


def _try_lock(handle: int) -> bool:
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _lock_folder_itself(folder: Path, held: ExitStack) -> bool:
    """Needs no lock file, so it works on a full disk and leaves nothing beside the user's draft.

    False where the system cannot do it.
    """
    if sys.platform == "win32":
        return False
    handle = os.open(folder, os.O_RDONLY)
    held.callback(os.close, handle)
    deadline = time.monotonic() + PATIENCE
    try:
        while not _try_lock(handle):
            if time.monotonic() > deadline:
                raise TimeoutError(errno.ETIMEDOUT, _BUSY)
            time.sleep(_RETRY_AFTER)
    except OSError as error:
        if error.errno in (errno.EBADF, errno.ENOLCK, errno.ENOTSUP):  # NFS locks only files open for writing
            return False
        raise
    return True


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    with ExitStack() as held:
        if not _lock_folder_itself(folder, held):
            from filelock import FileLock, Timeout

            try:
                held.enter_context(FileLock(folder / ".ics209.lock", timeout=PATIENCE, mode=0o660))
            except Timeout:
                raise TimeoutError(errno.ETIMEDOUT, _BUSY) from None
        yield


def user_name() -> str:
    import getpass

    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "someone"


def _living_owner(path: Path) -> str | None:
    """The name in a presence file. One whose owner has died is removed, and gives None."""
    if sys.platform == "win32":
        with suppress(OSError):
            try:
                path.unlink()
            except PermissionError:  # which Windows refuses for as long as its owner has it open
                return path.read_bytes()[:_MAX_NAME_LENGTH].decode(errors="replace")
        return None
    with suppress(OSError), path.open("r+b") as file:
        if not _try_lock(file.fileno()):
            return file.read(_MAX_NAME_LENGTH).decode(errors="replace")
        path.unlink()
    return None


class Presence:
    """A hidden file beside the draft, held for as long as its owner lives. Use it under the folder's lock."""

    def __init__(self, draft: Path, name: str) -> None:
        self._prefix = f".{draft.name[:100]}.open-"
        self._path = draft.with_name(self._prefix + os.urandom(4).hex())
        self._name = name
        self._handle: int | None = None

    def others(self) -> list[str]:
        """Makes our own presence known, and gives the names of the others who have the draft open."""
        if self._handle is None:
            with suppress(OSError):  # a courtesy, which must never stop a save
                self._arrive()
        names = []
        for file_name in os.listdir(self._path.parent):
            if file_name.startswith(self._prefix) and file_name != self._path.name:
                name = _living_owner(self._path.with_name(file_name))
                if name is not None:
                    names.append(name)
        return sorted(names)

    def _arrive(self) -> None:
        self._handle = os.open(self._path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
        if sys.platform != "win32":
            _try_lock(self._handle)
        permit_like_folder(self._path)
        os.write(self._handle, self._name.encode(errors="replace"))

    def leave(self) -> None:
        if self._handle is not None:
            os.close(self._handle)
            self._handle = None
            with suppress(OSError):
                self._path.unlink()
