"""Dealing with what is in the tray: reading it, trying it again, and dismissing it."""

from __future__ import annotations

from contextlib import suppress

from ...errors import Ics209Error
from ...links.containers import Arrival, Attachment, arrivals
from ...store.locks import user_name
from ...store.tray import DISMISSED, OVERTAKEN, Tray, TrayItem
from ..workspace import Workspace
from .keeping import tray_key
from .receiver import receive_arrivals
from .reception import Legible, Reception

_MOST_CHARACTERS = 100_000  # that are shown
_MOST_PAGES = 8  # of a PDF


def named(workspace: Workspace, typed: str) -> TrayItem:
    """By its key, or the start of that. One that has been dealt with lately is found too."""
    tray = Tray(workspace.library.root)
    start = typed.strip().upper()
    fits = [item for item in tray.waiting() + tray.closed() if start and item.key.startswith(start)]
    if len(fits) > 1:
        raise Ics209Error(f"{typed} fits {len(fits)} items. Give more of its key.")
    if not fits:
        raise Ics209Error(f"Nothing in the tray has the key {typed}. `ics209 tray` lists it.")
    return fits[0]


def arrival_of(workspace: Workspace, item: TrayItem) -> Arrival | None:
    """What came, opened again. None if it is not here, or cannot be opened."""
    content = Tray(workspace.library.root).content(item)
    if not content:
        return None
    try:
        arrival = arrivals(content, name="" if item.is_mail else item.title, is_one_mail=True)[0]
    except Exception:  # which is why it is in the tray
        return None
    return arrival._replace(sender=item.sender, is_whole=item.is_whole)


def _words_of_pdf(pdf: Attachment) -> str:
    with suppress(ImportError, Ics209Error):
        from ...reports.pdf.fillable.opening import open_pages, words_on, written_over

        pages = open_pages(pdf.data)[:_MOST_PAGES]
        marks = [f"Written over page {page.number}: {text}" for page in pages for text in written_over(page)]
        boxes = [box for page in pages for box in page.widgets if box.text.strip()]
        fields = dict.fromkeys(f"{(box.tooltip or box.name).strip('*: ')}: {box.text}" for box in boxes)
        words = "\n".join([*marks, *(fields or [words_on(page) or "" for page in pages])]).strip()
        if words:
            return f"What can be read of {pdf.name or 'the PDF'}:\n{words}"
    return ""


def words_of(workspace: Workspace, item: TrayItem) -> str:
    """All that can be read of it, and where to find the rest."""
    arrival = arrival_of(workspace, item)
    if arrival is None:
        return ""
    paragraphs = [arrival.words.strip("\n") or arrival.text, *map(_words_of_pdf, arrival.attachments)]
    words = "\n\n".join(paragraph for paragraph in paragraphs if paragraph.strip()).expandtabs(4)
    ending = [f"Attached: {', '.join(arrival.names)}."] if arrival.names else []
    if len(words) > _MOST_CHARACTERS:
        ending.append("The rest is too long to show.")
    if not item.is_whole:
        ending.append("Its pictures and largest attachments are only on the mail server.")
    path = Tray(workspace.library.root).path(item)
    if (ending or arrival.attachments or not words) and path.exists():
        ending.append(f"Another program can open it at {path}")
    return "\n\n".join(filter(None, [words[:_MOST_CHARACTERS], " ".join(ending)]))


def heading_of(workspace: Workspace, item: TrayItem) -> list[str]:
    facts = {
        "From": item.sender if item.is_mail or not item.title else "",
        "Subject" if item.is_mail else "File": item.title,
        "Came": workspace.time_of(item.came),
    }
    return [f"{label}: {fact}" for label, fact in facts.items() if fact]


def legible_in(workspace: Workspace, item: TrayItem) -> list[Legible]:
    """The damaged reports in it that can be kept as unverified."""
    arrival = arrival_of(workspace, item)
    if arrival is None or not arrival.text:
        return []
    with suppress(Ics209Error):
        return receive_arrivals(workspace, [arrival._replace(attachments=())], filing=False).damaged
    return []


def receive_again(workspace: Workspace, item: TrayItem, *, keep_unverified: bool = False) -> Reception:
    """It leaves the tray if all of it can be filed now."""
    arrival = arrival_of(workspace, item)
    if arrival is None or not (arrival.text or arrival.attachments):
        raise Ics209Error("It holds nothing that could be filed. Take its report down, or dismiss it.")
    receipt = receive_arrivals(workspace, [arrival], keep_unverified=keep_unverified)
    is_there_under_another_key = bool(receipt.tray) and tray_key(arrival) != item.key
    if is_there_under_another_key or (receipt.accepted and not receipt.tray):
        close(workspace, item, OVERTAKEN)
    return receipt


def close(workspace: Workspace, item: TrayItem, outcome: str = DISMISSED) -> None:
    tray = Tray(workspace.library.root)
    now = workspace.now().timestamp()
    tray.close(item, outcome, at=now, by=workspace.typist() or user_name())
    tray.prune(now)


def bring_back(workspace: Workspace, item: TrayItem) -> None:
    Tray(workspace.library.root).add(item)
