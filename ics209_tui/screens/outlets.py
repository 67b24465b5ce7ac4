"""Two ways out that any screen may offer: saving to a file, and sending in the background."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from ..desk import accounts
from ..desk.sending import sender
from ..errors import Ics209Error, SendFailed
from ..links.servers import MayHaveGone, WrongPassword
from ..store.files import make_data_folder, make_folder, writing
from ..widgets.dialogs import Prompt, confirm
from .base import Page

Send = Callable[[str], str]  # given the password, sends and says what was done


def ask_where_to_save(
    page: Page, name: str, write: Callable[[Path], None], *, size: str, is_folder: bool = False
) -> None:
    """`name` is the one to propose, and `size` is what the message says was saved."""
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
    page.ask(Prompt(question, chosen, name))


class Sender:
    """Sends one message at a time, on another thread. Its page puts `retry` in the menu."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.retry: Callable[[], None] | None = None  # set once a send has failed
        self._job: Future[str] | None = None
        self._last_send: Callable[[], None] | None = None
        self._password = os.environ.get(accounts.password_variable("smtp"), "")

    def refuse_if_busy(self) -> None:
        if self._job:
            raise Ics209Error("The last message is still on its way.")

    def start(self, send: Send, via: str, to: str, password: str | None = None) -> None:
        """`password` is None until it has been asked for."""
        self._password = password or self._password
        lacks_password = not self._password and password is None
        if via == "email" and lacks_password and sender.needs_password(self._page.workspace):
            self._page.ask(Prompt("SMTP password (not stored):", partial(self.start, send, via, to), secret=True))
            return
        job: Future[str] = Future()

        def run() -> None:
            try:
                job.set_result(send(self._password))
            except Exception as error:  # raised again on the screen's thread
                job.set_exception(error)

        self._job = job
        self._last_send = partial(self.start, send, via, to)
        self.retry = None
        threading.Thread(target=run, name="ics209-send").start()  # not a daemon: quitting must not cut it short
        self._page.host.background_jobs.append(self._tell_outcome)
        self._page.say(f"Sending to {to}...")

    def _tell_outcome(self, page: Page) -> bool:
        """Says how the send ended, once it has, on whichever screen the user is by then."""
        if not (self._job and self._job.done()):
            return False
        job = self._job
        self._job = None
        try:
            page.say(job.result())
        except MayHaveGone as error:  # so no key offers to send it twice
            page.say(str(error), "error")
        except SendFailed as error:
            if isinstance(error, WrongPassword):
                self._password = ""
            self.retry = self._last_send
            page.say(f"{error} Press r to try again." if page is self._page else f"NOT SENT. {error}", "error")
        except Ics209Error as error:
            page.say(str(error), "error")
        return True
