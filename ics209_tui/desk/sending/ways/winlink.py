"""Sending by Winlink: into Pat's outbox."""

from __future__ import annotations

from ....links import winlink
from ... import accounts
from ...workspace import Workspace
from ..parcels import Attempt, Outcome, Parcel, State


def addresses(typed: str) -> list[str]:
    return winlink.addresses(typed)


def deliver(workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
    pat = accounts.pat(workspace.settings)
    message_id = winlink.post(pat, parcel.subject, parcel.data, to, committing=attempt.committing)
    how = f", with {parcel.precedence} precedence" if parcel.precedence else ""
    return Outcome(State.SENT, f"In Pat's outbox for {to} as {message_id}{how}. It goes at Pat's next connection.")
