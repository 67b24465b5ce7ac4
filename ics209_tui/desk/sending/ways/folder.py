"""Sending to a folder: the report is saved there, in any format."""

from __future__ import annotations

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
            write_atomic(folder / name, part)
        except OSError as error:
            raise SendFailed(f"Cannot write {folder / name}: {cause_of(error)}.") from error
    return Outcome(State.SENT, f"Saved in {folder / parcel.file_names[0] if len(parcel.parts) == 1 else folder}")
