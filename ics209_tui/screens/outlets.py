"""Two ways out that any screen may offer: saving to a file, and sending in the background."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..errors import Ics209Error, SendFailed
from ..links.servers import MayHaveGone, PartlyRefused
from ..store.files import make_data_folder, make_folder, writing
from ..widgets.dialogs import Prompt, confirm
from .base import Page
from .sending.courier import courier_of

Send = Callable[[str], str]  # given the password, sends and says what was done


def ask_where_to_save(
    page: Page, name: str, write: Callable[[Path], None], *, size: str, is_folder: bool = False, caution: str = ""
) -> None:
    """`name` is the one to propose, and `size` is what the message says was saved. `caution` comes first."""
    library = page.workspace.library

    def save(path: Path) -> None:
        if library.kiosk:
            with writing(path):
                make_data_folder(library.root)
                make_folder(path.parent)
        write(path)
        page.say(f"Saved {size} in {os.path.abspath(path)}")

    def chosen(typed: str) -> None:
        path = library.user_path(typed or name, writing=True)
        if os.path.isdir(path) and not is_folder:
            path /= name
        if os.path.isfile(path):
            page.ask(confirm(f"{path} exists. Replace it?", "Yes, replace it", partial(save, path)))
        else:
            save(path)

    where = "the data folder's exports" if library.kiosk else os.getcwd()
    question = f"Save as (a folder, in {where}):" if is_folder else f"Save as (in {where}):"
    page.ask(Prompt(f"{caution} {question}".strip(), chosen, name))


class Sender:
    """Sends something that is no report, and so does not wait in the outbox. Its page puts `retry` in the menu."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.retry: Callable[[], None] | None = None  # set once a send has failed

    def refuse_if_busy(self) -> None:
        if courier_of(self._page.host).is_busy:
            raise Ics209Error("The last message is still on its way.")

    def start(self, send: Send, via: str, to: str) -> None:
        def ended(failure: Ics209Error | None) -> None:
            if isinstance(failure, SendFailed) and not isinstance(failure, MayHaveGone | PartlyRefused):
                self.retry = partial(self.start, send, via, to)

        self.retry = None
        courier = courier_of(self._page.host)
        courier.start(self._page, lambda _, attempt: [send(attempt.password)], vias=[via], whom=to, then=ended)
