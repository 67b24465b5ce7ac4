"""Sending to a folder: the report is saved there, in any format."""

from __future__ import annotations

from itertools import chain, count
from pathlib import Path

from ....errors import Ics209Error, SendFailed
from ....store.files import cause_of, write_atomic
from ....store.incidents.library import Library
from ...workspace import Workspace
from ..parcels import Attempt, Outcome, Parcel, State


def addresses(typed: str) -> list[str]:
    if not typed.strip() or not typed.isprintable():
        raise Ics209Error("Name the folder to save it in.")
    return [typed]


def deliver(workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
    """The folder is never made, since one that is missing may be a share that is not mounted.

    Saving a file twice does no harm, so nothing here may have gone.
    """
    folder = Library(workspace.library.root).user_path(to, writing=True)  # in a kiosk, the administrator named it
    if not folder.is_dir():
        raise SendFailed(f"There is no folder {folder}.")
    for name, part in zip(parcel.file_names, parcel.parts, strict=True):
        try:
            path = _place_for(part, folder / name)
            write_atomic(path, part)
        except OSError as error:
            raise SendFailed(f"Cannot write {folder / name}: {cause_of(error)}.") from error
    return Outcome(State.SENT, f"Saved in {path if len(parcel.parts) == 1 else folder}")


def _place_for(data: bytes, wanted: Path) -> Path:
    """Never that of another file: two incidents may have one name, and two formats one ending."""
    others = (wanted.with_stem(f"{wanted.stem} ({number})") for number in count(2))
    return next(path for path in chain([wanted], others) if not path.exists() or path.read_bytes() == data)
