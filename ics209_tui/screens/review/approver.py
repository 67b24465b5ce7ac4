"""The approver's way in: from the board straight to the submit sheet, with the review and the form under it."""

from __future__ import annotations

from ...desk.drafting.editing import Editing
from ...errors import Ics209Error
from ..answering import ask_who_is_typing
from ..base import Host
from .screen import ReviewScreen


def open_for_signing(host: Host, editing: Editing) -> None:
    def go(key: str) -> None:
        editing.bookmark.place = editing.report.dotted(key)
        host.edit(editing)

    host.edit(editing)
    review = ReviewScreen(host, editing, go)
    host.open(review)
    try:
        sheet = review.open_sheet()
    except Ics209Error as error:
        review.say(str(error), "error")
        return
    if host.workspace.is_shared_account:
        ask_who_is_typing(sheet, editing, then=sheet.draft_changed)
