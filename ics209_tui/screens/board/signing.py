"""What the board says of held facts and of approval, and the one key that deals with each."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...editing import approval
from ...store.incidents.library import Located
from ...store.incidents.rows import IncidentRow
from ..keys import Command, on_key

if TYPE_CHECKING:
    from .screen import BoardScreen

_APPROVAL_MARKS = {approval.READY: "READY", approval.SIGNED: "SIGNED", approval.VOID: "SIGN AGAIN"}
_APPROVAL_NOTES = {
    approval.READY: "The draft is ready for approval. ^T shows what changed, and takes the signature.",
    approval.SIGNED: "The draft is signed, and not yet submitted. ^T submits it.",
    approval.VOID: "The draft has changed since it was signed. ^T shows what, and takes the signature again.",
}


def marks(row: IncidentRow) -> list[str]:
    """The words for its line of the table."""
    words = ["HELD"] if row.holds else []
    if row.approval:
        words.append(_APPROVAL_MARKS[row.approval])
    return words


def notes(row: IncidentRow) -> list[str]:
    """The sentences for its detail."""
    sentences = [_APPROVAL_NOTES[row.approval]] if row.approval else []
    if row.holds and row.has_draft:
        sentences.append("A death or a passage is held. Submitting the draft asks whether it may go.")
    elif row.holds:
        sentences.append("A death or a passage is held. Once it is cleared, ^T starts the revision that releases it.")
    return sentences


def offer(board: BoardScreen, row: IncidentRow) -> Command | None:
    if row.approval:
        short = "submit" if row.approval == approval.SIGNED else "sign"
        return on_key("ctrl+t", "Sign or submit the draft", partial(_open_sheet, board, row.id), short=short)
    if row.holds and not row.has_draft:
        words = "Release what is held, in a revision"
        return on_key("ctrl+t", words, partial(_start_release, board, row.id), short="release")
    return None


def _open_sheet(board: BoardScreen, incident_id: str) -> None:
    from ...desk.drafting.editing import Editing
    from ..review.approver import open_for_signing

    open_for_signing(board.host, Editing(board.workspace, Located.draft_of(board.library.incident(incident_id))))


def _start_release(board: BoardScreen, incident_id: str) -> None:
    workspace = board.workspace
    last = workspace.latest(board.library.incident(incident_id))
    draft = workspace.start_revision(last, release=True)
    message = "This revision has in it all that was held. Check that the words still hold, and then ^R and s."
    board.edit(draft, message)
