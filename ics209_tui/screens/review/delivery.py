"""The review screen's ways out: a file, email, Winlink, the clipboard, and the plain terminal."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from ...desk import sending
from ...desk.exporting import export
from ...errors import Ics209Error, SendFailed
from ...form.findings import plural
from ...links import mail
from ...links.compose import TRAVELLING, Choice, Composed
from ...store.files import make_data_folder, make_folder, writing
from ...store.incidents import Incident
from ...widgets.dialogs import Pause, Prompt, confirm
from ..base import Page


class Delivery:
    def __init__(self, page: Page, incident: Incident | None, composed: Callable[[Choice], Composed]) -> None:
        self.page, self.workspace, self.incident, self.composed = page, page.workspace, incident, composed
        self.retry: Callable[[], None] | None = None
        self._job: Future[str] | None = None
        self._again: Callable[[], None] | None = None
        self._password = os.environ.get(mail.PASSWORD_VARIABLE, "")

    def save(self, choice: Choice) -> None:
        composed = self.composed(choice)
        library, several = self.workspace.library, bool(choice.link)
        name = f"{composed.stem}-{choice.link}" if several else composed.file_names()[0]

        def write(path: Path) -> None:
            if library.kiosk:
                with writing(path):
                    make_data_folder(library.root)
                    make_folder(path.parent)
            export(composed, path)
            self.page.say(f"Saved {composed.size()} in {os.path.abspath(path)}")

        def chosen(typed: str) -> None:
            path = library.user_path(typed or name, writing=True)
            path = path / name if os.path.isdir(path) and not several else path
            if os.path.isfile(path):
                self.page.ask(confirm(f"{path} exists. Replace it?", "Yes, replace it", partial(write, path)))
            else:
                write(path)

        where = "the data folder's exports" if library.kiosk else os.getcwd()
        self.page.ask(Prompt(f"Save as ({'a folder, ' * several}in {where}):", chosen, name))

    def _as_text(self, choice: Choice, then: Callable[[Composed], None]) -> None:
        if choice.format == "pdf":
            raise Ics209Error("A PDF can only be saved. Press w.")
        composed = self.composed(choice)
        if len(composed.parts) == 1:
            then(composed)
            return

        def chosen(typed: str) -> None:
            then(composed if typed.lower() in ("", "all") else self.composed(choice._replace(parts=typed)))

        question = f"Which of the {len(composed.parts)} parts? Like 3 or 3,7-9, or paste a RESEND line:"
        self.page.ask(Prompt(question, chosen, "all"))

    def copy(self, choice: Choice) -> None:
        def copy(composed: Composed) -> None:
            self.page.host.copy_to_clipboard(composed.data.decode())
            size = plural(len(composed.data), "byte")
            self.page.say(f"{size} offered to your clipboard. If your terminal ignores that, p prints it to select.")
            sending.log(self.incident, composed, "clipboard", "", "Copied")

        self._as_text(choice, copy)

    def print_plain(self, choice: Choice) -> None:
        def show(composed: Composed) -> None:
            if resume := self.page.host.print_plain(
                f"\n{composed.data.decode()}\n(Select the text above. Any key returns.)"
            ):
                self.page.ask(Pause(resume))
            sending.log(self.incident, composed, "terminal", "", "Printed")

        self._as_text(choice, show)

    def send(self, choice: Choice, via: str) -> None:
        if self._job:
            raise Ics209Error("The last message is still on its way.")
        choice = choice._replace(format=choice.format if choice.format in TRAVELLING else "text")
        composed = self.composed(choice._replace(link="winlink") if via == "winlink" else choice)
        notices = " ".join(composed.notices)
        draft = " This is still a DRAFT." * composed.out.header.draft
        question = f"{notices}{draft} Send {composed.choice} ({composed.size()}) by {via} to:".strip()
        self.page.ask(Prompt(question, partial(self._start, composed, via), self.workspace.settings[f"{via}_to"]))

    def _start(self, composed: Composed, via: str, to: str, password: str | None = None) -> None:
        self._password = password or self._password
        if via == "email" and not self._password and password is None and sending.needs_password(self.workspace):
            self.page.ask(Prompt("SMTP password (not stored):", partial(self._start, composed, via, to), secret=True))
            return
        job: Future[str] = Future()

        def run() -> None:
            try:
                job.set_result(sending.send(self.workspace, self.incident, composed, via, to, password=self._password))
            except Exception as error:  # raised again on the screen's thread
                job.set_exception(error)

        self._job, self.retry, self._again = job, None, partial(self._start, composed, via, to)
        threading.Thread(target=run, name="ics209-send").start()  # not a daemon: quitting must not cut it short
        self.page.host.errands.append(self._report)
        self.page.say(f"Sending to {to}...")

    def _report(self, page: Page) -> bool:
        """Says how the send ended, once it has, on whichever screen the user is by then."""
        if not (self._job and self._job.done()):
            return False
        job, self._job = self._job, None
        try:
            page.say(job.result())
        except SendFailed as error:
            self._password *= not isinstance(error, mail.WrongPassword)
            self.retry = self._again
            page.say(f"{error} Press r to try again." if page is self.page else f"NOT SENT. {error}", "error")
        except Ics209Error as error:
            page.say(str(error), "error")
        return True
