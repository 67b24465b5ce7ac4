"""Putting a draft up for approval, and signing it."""

from __future__ import annotations

from ..editing import approval
from ..errors import Ics209Error
from ..values.kinds import fold, squeeze
from .drafting.editing import Editing

_APPROVER = "routing.approved_by"
_POSITION = "routing.approved_position"
_NOT_NAMES = ("y", "n", "yes", "no", "ok")


def refuse_if_no_name(signature: str) -> None:
    name = squeeze(signature).casefold().removeprefix("/s/").strip(" .")
    if name in _NOT_NAMES or not any(character.isalpha() for character in name):
        raise Ics209Error(f'"{squeeze(signature)}" is not a name. Type the whole name.')


def mark_ready(editing: Editing, *, is_ready: bool = True) -> None:
    """Shows on the board that the draft waits for its approver."""
    draft = editing.report.copy()
    draft.record.ready = editing.typist_or_preparer() if is_ready else ""
    editing.become(draft, _APPROVER)


def approve(editing: Editing, signature: str, *, how: str = "", taken_by: str = "") -> None:
    """Signs the draft as it stands. `how` is "phone" or "radio" for an approval that `taken_by` was given that way."""
    if editing.report.taken_down:
        raise Ics209Error("This report is taken down for another post, so it is not signed here.")
    refuse_if_no_name(signature)
    workspace = editing.workspace
    draft = editing.report.copy()
    if not draft.filled(_APPROVER):
        draft[_APPROVER] = approval.without_mark(signature)
    last = editing.previous
    if last and not draft.filled(_POSITION) and fold(last[_APPROVER]) == fold(draft[_APPROVER]):
        draft[_POSITION] = last[_POSITION]  # or it goes as INCOMPLETE, with the block that is signed called missing
    approval.sign(draft, signature, workspace.now(), how=how, typist=taken_by or workspace.typist())
    editing.become(draft, approval.SIGNATURE)
