"""The review screen's ways out: a file, email, Winlink, the clipboard, and the plain terminal."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.sending import sender
from ...desk.sending.composing import Choice, Composed
from ...desk.sending.exporting import export
from ...errors import Ics209Error
from ...form.findings import plural
from ...reports.formats import FORMATS, TEXT
from ...store.incidents.incident import Incident
from ...widgets.dialogs import Pause, Prompt
from ..base import Page
from ..outlets import Sender, ask_where_to_save


class Delivery:
    def __init__(self, page: Page, incident: Incident | None, composed: Callable[[Choice], Composed]) -> None:
        self.page = page
        self.workspace = page.workspace
        self.incident = incident
        self.composed = composed
        self._sender = Sender(page)

    @property
    def retry(self) -> Callable[[], None] | None:
        return self._sender.retry

    def save(self, choice: Choice) -> None:
        composed = self.composed(choice)
        is_folder = bool(choice.link)
        name = f"{composed.stem}-{choice.link}" if is_folder else composed.file_names()[0]
        ask_where_to_save(self.page, name, partial(export, composed), size=composed.size(), is_folder=is_folder)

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
            sender.log(self.incident, composed, "clipboard", "", "Copied")

        self._with_chosen_parts(choice, copy)

    def print_plain(self, choice: Choice) -> None:
        def show(composed: Composed) -> None:
            text = f"\n{composed.data.decode()}\n(Select the text above. Any key returns.)"
            if resume := self.page.host.print_plain(text):
                self.page.ask(Pause(resume))
            sender.log(self.incident, composed, "terminal", "", "Printed")

        self._with_chosen_parts(choice, show)

    def send(self, choice: Choice, via: str) -> None:
        self._sender.refuse_if_busy()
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

    def _start(self, composed: Composed, via: str, to: str) -> None:
        def send(password: str) -> str:
            return sender.send(self.workspace, self.incident, composed, via, to, password=password)

        self._sender.start(send, via, to)
