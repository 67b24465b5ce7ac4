"""The review screen's ways out: the usual recipients, each way of sending, a file, the clipboard and the terminal."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from ...desk.sending import outbox, sender, status
from ...desk.sending.composing import Choice, Composed
from ...desk.sending.exporting import export
from ...desk.sending.items import Item, Outbox, Stage
from ...desk.sending.preparing import Order, prepare, preview
from ...desk.sending.ways import EMAIL, WAYS, Way, offered
from ...desk.workspace import Opened
from ...errors import Ics209Error
from ...form.findings import plural
from ...reports.formats import FORMATS, TEXT
from ...store.incidents.incident import Incident
from ...widgets.dialogs import Pause, Prompt
from ..keys import Command, in_menu, on_key
from ..outlets import ask_where_to_save
from ..sending.courier import courier_of
from ..sending.deliveries import DeliveriesScreen
from ..sending.recipients import RecipientsScreen
from ..settings import SettingsScreen, settings_command

if TYPE_CHECKING:
    from .screen import ReviewScreen


class Delivery:
    def __init__(self, page: ReviewScreen, incident: Incident | None, composed: Callable[[Choice], Composed]) -> None:
        self.page = page
        self.workspace = page.workspace
        self.incident = incident
        self.composed = composed
        self._last_sent: Item | None = None
        try:
            self._has_usual = bool(status.usual_for(self.workspace, incident))
        except Ics209Error:  # their screen says what is wrong
            self._has_usual = True

    def commands(self, choice: Choice) -> list[Command]:
        is_filed = isinstance(self.page.subject, Opened) and self.incident is not None
        to_all = "recipients" if self._has_usual else ""
        return [
            on_key(
                "ctrl+t",
                "Send to the usual recipients, or see who has it",
                self._open_deliveries,
                short=to_all,
                applies=is_filed,
            ),
            on_key("e", "Email it", partial(self.send, choice, EMAIL.name), short="email", more="Send it by mail"),
            on_key("w", "Save it to a file", partial(self.save, choice), short="save"),
            on_key("y", "Copy it to your clipboard", partial(self.copy, choice)),
        ]

    def menu_commands(self, choice: Choice) -> list[Command]:
        others = [way for way in offered(self.workspace.settings) if way is not EMAIL and not way.is_local]
        retry = self.retry
        return [
            *([in_menu("Try the failed send again", retry)] if retry else []),
            *(in_menu(f"Send by {way.title}", partial(self.send, choice, way.name)) for way in others),
            in_menu("Usual recipients: add, change or remove", self._open_recipients),
            in_menu("Print it, to select with the mouse", partial(self.print_plain, choice)),
            settings_command(lambda: self.page.host.open(SettingsScreen(self.page.host))),
        ]

    @property
    def retry(self) -> Callable[[], None] | None:
        """While the last message is in the outbox, unless it may have gone."""
        item = self._last_sent and Outbox(self.workspace.library.root).item(self._last_sent.token)
        if not item or item.stage not in (Stage.WAITING, Stage.FAILED):
            return None
        return partial(courier_of(self.page.host).retry, self.page, item)

    def offer(self, news: str) -> None:
        """Says `news` of a report that has just been filed, and shows who gets what. Call it with the page on top."""
        with suppress(Ics209Error):  # the outbox does this again before it sends
            news = " ".join([news, *(result.sentence for result in outbox.replace_revised(self.workspace))])
        advice = "Now email it (e), or save it (w). Esc: the board."
        self.page.say(f"{news} {advice}")
        if not self._has_usual:
            return
        try:
            screen = self._open_deliveries()
        except Ics209Error as error:
            self.page.say(f"{news} The usual recipients cannot be read. {error}", "error")
        else:
            screen.say(f"{news} {screen.offer()}")

    def _open_deliveries(self) -> DeliveriesScreen:
        page = self.page
        assert isinstance(page.subject, Opened) and self.incident
        wishes = Order("", "", Choice(withhold=page.choice.withhold))  # each recipient has a format of its own
        screen = DeliveriesScreen(page.host, page.subject, self.incident, wishes)
        page.say("")
        page.host.open(screen)
        return screen

    def _open_recipients(self) -> None:
        self._has_usual = True
        self.page.host.open(RecipientsScreen(self.page.host, self.incident))

    def save(self, choice: Choice) -> None:
        composed = self.composed(choice)
        is_folder = bool(choice.link)
        name = f"{composed.stem}-{choice.link}" if is_folder else composed.file_names()[0]
        caution = f"It includes sensitive {composed.included_sensitive}." if composed.included_sensitive else ""
        write = partial(export, composed)
        ask_where_to_save(self.page, name, write, size=composed.size(), is_folder=is_folder, caution=caution)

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
            self.page.say(f"{size} offered to your clipboard. If your terminal ignores that, the menu (^O) prints it.")
            self._log(composed, "clipboard", "Copied")

        self._with_chosen_parts(choice, copy)

    def print_plain(self, choice: Choice) -> None:
        def show(composed: Composed) -> None:
            text = f"\n{composed.data.decode()}\n(Select the text above. Any key returns.)"
            if resume := self.page.host.print_plain(text):
                self.page.ask(Pause(resume))
            self._log(composed, "terminal", "Printed")

        self._with_chosen_parts(choice, show)

    def _log(self, composed: Composed, via: str, result: str) -> None:
        sender.log_copy(self.workspace, self.incident, self.page.subject.report, composed, via=via, result=result)

    def send(self, choice: Choice, via: str) -> None:
        if courier_of(self.page.host).is_busy:
            raise Ics209Error("The last message is still on its way.")
        way = WAYS[via]
        format = FORMATS[choice.format]
        if not (format.travels or (format.is_binary and way.takes_attachments)):
            choice = choice._replace(format=TEXT.name)
        if way.link:
            choice = choice._replace(link=way.link)
        since = self.page.previous if self.page.changes_only and FORMATS[choice.format].carries_changes else None
        order = Order(via, "", choice, since=since)
        shown = preview(self.workspace, self.page.subject, order)
        sentences = list(shown.notices)
        if not self.page.subject.report.submitted:
            sentences.append("This is still a DRAFT.")
        sentences.append(f"Send {shown.item.about.what} ({shown.size}) by {way.title} to:")
        self._ask_address(" ".join(sentences), way, order)

    def _ask_address(self, question: str, way: Way, order: Order) -> None:
        def start(to: str) -> None:
            if not to:
                self.page.ask(Prompt(question, start))
                return
            try:
                way.carrier.addresses(to)
            except Ics209Error as error:
                self.page.ask(Prompt(f"{error} Send it to:", start, to))
                return
            ready = prepare(self.workspace, self.page.subject, order._replace(to=to))
            self._last_sent = ready.item
            courier_of(self.page.host).send(self.page, [ready])

        offered_address = way.address_in(self.workspace.settings)
        if self.incident and not offered_address:
            offered_address = status.last_typed_address(self.incident, way.name)
        self.page.ask(Prompt(question, start, offered_address))
