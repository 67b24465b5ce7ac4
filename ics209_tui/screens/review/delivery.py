"""The review screen's ways out: a file, email, Winlink, the clipboard, and the plain terminal."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from ...desk import accounts, sending
from ...desk.exporting import export
from ...errors import Ics209Error, SendFailed
from ...form.findings import plural
from ...links.compose import Choice, Composed
from ...links.servers import MayHaveGone, WrongPassword
from ...reports.formats import FORMATS, TEXT
from ...store.files import make_data_folder, make_folder, writing
from ...store.incidents import Incident
from ...widgets.dialogs import Pause, Prompt, confirm
from ..base import Page


class Delivery:
    def __init__(self, page: Page, incident: Incident | None, composed: Callable[[Choice], Composed]) -> None:
        self.page = page
        self.workspace = page.workspace
        self.incident = incident
        self.composed = composed
        self.retry: Callable[[], None] | None = None  # set once a send has failed
        self._job: Future[str] | None = None
        self._last_send: Callable[[], None] | None = None
        self._password = os.environ.get(accounts.password_variable("smtp"), "")

    def save(self, choice: Choice) -> None:
        composed = self.composed(choice)
        library = self.workspace.library
        is_folder = bool(choice.link)
        name = f"{composed.stem}-{choice.link}" if is_folder else composed.file_names()[0]

        def write(path: Path) -> None:
            if library.kiosk:
                with writing(path):
                    make_data_folder(library.root)
                    make_folder(path.parent)
            export(composed, path)
            self.page.say(f"Saved {composed.size()} in {os.path.abspath(path)}")

        def chosen(typed: str) -> None:
            path = library.user_path(typed or name, writing=True)
            if os.path.isdir(path) and not is_folder:
                path /= name
            if os.path.isfile(path):
                self.page.ask(confirm(f"{path} exists. Replace it?", "Yes, replace it", partial(write, path)))
            else:
                write(path)

        where = "the data folder's exports" if library.kiosk else os.getcwd()
        question = f"Save as (a folder, in {where}):" if is_folder else f"Save as (in {where}):"
        self.page.ask(Prompt(question, chosen, name))

    def _with_chosen_parts(self, choice: Choice, then: Callable[[Composed], None]) -> None:
        """Asks which parts are wanted, if there are several, and hands them to `then`."""
        format = FORMATS[choice.format]
        if format.is_binary:
            raise Ics209Error(f"A {format.title} can only be saved. Press w.")
        composed = self.composed(choice)
        if len(composed.parts) == 1:
            then(composed)
            return

        def chosen(typed: str) -> None:
            if typed.lower() in ("", "all"):
                then(composed)
            else:
                then(self.composed(choice._replace(parts=typed)))

        question = f"Which of the {len(composed.parts)} parts? Like 3 or 3,7-9, or paste a RESEND line:"
        self.page.ask(Prompt(question, chosen, "all"))

    def copy(self, choice: Choice) -> None:
        def copy(composed: Composed) -> None:
            self.page.host.copy_to_clipboard(composed.data.decode())
            size = plural(len(composed.data), "byte")
            self.page.say(f"{size} offered to your clipboard. If your terminal ignores that, p prints it to select.")
            sending.log(self.incident, composed, "clipboard", "", "Copied")

        self._with_chosen_parts(choice, copy)

    def print_plain(self, choice: Choice) -> None:
        def show(composed: Composed) -> None:
            text = f"\n{composed.data.decode()}\n(Select the text above. Any key returns.)"
            if resume := self.page.host.print_plain(text):
                self.page.ask(Pause(resume))
            sending.log(self.incident, composed, "terminal", "", "Printed")

        self._with_chosen_parts(choice, show)

    def send(self, choice: Choice, via: str) -> None:
        if self._job:
            raise Ics209Error("The last message is still on its way.")
        if not FORMATS[choice.format].travels:
            choice = choice._replace(format=TEXT.name)
        if via == "winlink":
            choice = choice._replace(link="winlink")
        composed = self.composed(choice)
        sentences = list(composed.notices)
        if composed.outgoing.header.draft:
            sentences.append("This is still a DRAFT.")
        sentences.append(f"Send {choice} ({composed.size()}) by {via} to:")
        question = " ".join(sentences)
        self.page.ask(Prompt(question, partial(self._start, composed, via), self.workspace.settings[f"{via}_to"]))

    def _start(self, composed: Composed, via: str, to: str, password: str | None = None) -> None:
        """`password` is None until it has been asked for."""
        self._password = password or self._password
        lacks_password = not self._password and password is None
        if via == "email" and lacks_password and sending.needs_password(self.workspace):
            self.page.ask(Prompt("SMTP password (not stored):", partial(self._start, composed, via, to), secret=True))
            return
        job: Future[str] = Future()

        def run() -> None:
            try:
                job.set_result(sending.send(self.workspace, self.incident, composed, via, to, password=self._password))
            except Exception as error:  # raised again on the screen's thread
                job.set_exception(error)

        self._job = job
        self._last_send = partial(self._start, composed, via, to)
        self.retry = None
        threading.Thread(target=run, name="ics209-send").start()  # not a daemon: quitting must not cut it short
        self.page.host.background_jobs.append(self._tell_outcome)
        self.page.say(f"Sending to {to}...")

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
            page.say(f"{error} Press r to try again." if page is self.page else f"NOT SENT. {error}", "error")
        except Ics209Error as error:
            page.say(str(error), "error")
        return True
