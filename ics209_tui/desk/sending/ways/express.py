"""Sending by Winlink Express: a file for its operator to import."""

from __future__ import annotations

import os

from ....errors import Ics209Error
from ....form.identity import digest
from ....links import express, winlink
from ....store.files import make_data_folder, make_folder, writing
from ...radios import call_sign_in
from ...workspace import Workspace
from ..exporting import spare_drafts, write_file
from ..parcels import Attempt, Outcome, Parcel, State

_ID_LENGTH = 12


def addresses(typed: str) -> list[str]:
    return winlink.addresses(typed)


def deliver(workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
    sender = call_sign_in(workspace.settings).partition("-")[0]  # the number belongs to the TNC, not to the account
    if not sender:
        raise Ics209Error("A Winlink message needs your call sign. Set call_sign in the settings.")
    message_id = digest(f"{parcel.token or os.urandom(16).hex()} {to}", _ID_LENGTH)
    data = express.import_file(
        message_id,
        sender=sender,
        to=addresses(to),
        subject=parcel.subject,
        body=parcel.data.decode(),
        when=workspace.now(),
    )
    root = workspace.library.root
    name = f"{parcel.stem}-{message_id}.xml"
    path = attempt.output or root / "exports" / name
    if path.is_dir():
        path /= name
    spare_drafts(path)
    with writing(path):
        if not attempt.output:
            make_data_folder(root)
        make_folder(path.parent)
    write_file(path, data)
    return Outcome(State.NOT_SENT, f"Not sent yet. In Winlink Express, use Message > Import messages on {path}")
