"""Trying the settings for mail, Pat and radio. Nothing is sent, fetched or transmitted."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from ..errors import Ics209Error
from ..links import mail
from ..links.radio.fldigi import Fldigi
from ..links.radio.station import NO_CALL_SIGN
from ..reports.mail_message import addressees
from ..store import recipients
from ..store.files import cause_of
from ..store.recipients import Recipient
from ..store.settings import Settings
from . import accounts, radios
from .receiving.fetching.sources import places
from .sending import usual
from .sending.ways import EMAIL, WAYS
from .workspace import Workspace

NOTHING_SET_UP = (
    "No mail server, Pat, radio, folder or usual recipient is set up, so there is nothing to try. "
    "A report can still be saved to a file, copied or printed."
)
_PAT_SETTINGS = ("pat_command", "pat_config", "pat_mailbox", "winlink_to")
_SECONDS_FOR_A_TNC_TO_HANG_UP = 0.5


class Trial(NamedTuple):
    subject: str  # such as "Sending email"
    works: bool
    words: str  # what was found, or what is wrong and how to mend it

    @property
    def verdict(self) -> str:
        return "OK" if self.works else "WRONG"


def trials(
    workspace: Workspace, passwords: Mapping[str, str] | None = None, *, has_terminal: bool = False
) -> Iterator[Trial]:
    """One for each thing that is set up. `passwords` are those that were typed, by protocol."""
    settings = workspace.settings
    typed = passwords or {}
    if mistakes := settings.mistakes():
        yield from (Trial("Settings", works=False, words=mistake) for mistake in mistakes)
        return
    try:
        usual_recipients = recipients.read(workspace.library.root)
    except Ics209Error as error:
        usual_recipients = []
        yield Trial("Usual recipients", works=False, words=str(error))
    ways = {recipient.via for recipient in usual_recipients}

    if settings["smtp_host"] or EMAIL.name in ways or (settings["receipts"] == "on" and settings["imap_host"]):
        yield _trial("Sending email", partial(_try_email, settings, typed.get("smtp", ""), has_terminal=has_terminal))
    if "winlink" in ways or any(settings[key] for key in _PAT_SETTINGS):
        yield _trial("Winlink", partial(_try_pat, settings))
    for place in places(workspace, typed_password=typed.get("imap", ""), has_terminal=has_terminal):
        yield _trial(f"Fetching from {place.name}", place.try_out)
    yield from _radio_trials(settings)
    for recipient in usual_recipients:
        yield _trial(f"Recipient {recipient.name}", partial(_try_recipient, workspace, recipient))


def _trial(subject: str, attempt: Callable[[], str]) -> Trial:
    try:
        return Trial(subject, works=True, words=attempt())
    except Ics209Error as error:
        return Trial(subject, works=False, words=str(error))
    except OSError as error:
        return Trial(subject, works=False, words=f"{cause_of(error)}.")


def _try_email(settings: Settings, typed_password: str, *, has_terminal: bool) -> str:
    """Connects, logs in and names the sender, and then takes leave."""
    server = accounts.server(settings, "smtp")
    if server is None:
        raise Ics209Error("No SMTP server is set, so email is only written to a file. Set smtp_host.")
    sender = addressees(accounts.required_sender(settings))[0].address
    password = accounts.password(settings, server, typed=typed_password, has_terminal=has_terminal)
    mail.try_out(server, password, sender=sender)
    log_in = f"took the log-in of {server.user}, and " if server.user else ""
    return f"{server} {log_in}will take mail from {sender}."


def _try_pat(settings: Settings) -> str:
    """Asks Pat for its call sign and its mailbox. Pat makes no connection."""
    outbox = accounts.pat(settings).folder("out")
    nearest = next(folder for folder in (outbox, *outbox.parents) if os.path.exists(folder))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise Ics209Error(f"Pat's outbox, {outbox}, cannot be written in. Set pat_mailbox.")
    return f"Pat is set up as {outbox.parent.name}, and its outbox is {outbox}."


def _radio_trials(settings: Settings) -> Iterator[Trial]:
    kinds = radios.set_up(settings)
    for kind in kinds:
        yield _trial("Radio", partial(_try_connecting, kind, settings))
    if kinds:
        yield _trial("Call sign", partial(_try_call_sign, settings))
    elif settings["radio_replies"] == "on":
        words = "radio_replies is on, but there is no radio. Set kiss_host or fldigi_host."
        yield Trial("Radio", works=False, words=words)


def _try_connecting(kind: radios.RadioKind, settings: Settings) -> str:
    host, port = kind.address(settings)
    radio = kind.connect(settings)
    try:
        if isinstance(radio, Fldigi):
            return f"fldigi answers at {host}:{port}, and its mode is {radio.mode()}."
        radio.hear(_SECONDS_FOR_A_TNC_TO_HANG_UP)  # as it does when it has no room for another client
    finally:
        radio.close()
    return f"{host}:{port} takes a connection. KISS has no greeting, so only a send proves it a TNC."


def _try_call_sign(settings: Settings) -> str:
    call_sign = radios.call_sign_in(settings)
    if not call_sign:
        raise Ics209Error(NO_CALL_SIGN)
    if settings["radio_replies"] == "on":
        return f"A watch or an open board answers a station that calls {call_sign}."
    return f"Reports go out as {call_sign}. What is heard gets no receipt, since radio_replies is off."


def _try_recipient(workspace: Workspace, recipient: Recipient) -> str:
    if problem := usual.problem_with(workspace, recipient):
        raise Ics209Error(problem)
    gets = f"Gets {usual.described(recipient)}."
    if not WAYS[recipient.via].is_local:
        return f"{gets} Only a send proves the address."
    if not (os.path.isdir(recipient.to) and os.access(recipient.to, os.W_OK)):
        raise Ics209Error(f"{recipient.to} is not a folder that can be written in.")
    return gets
