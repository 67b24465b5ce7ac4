"""Trying the settings for email and for Pat, without sending anything."""

from __future__ import annotations

import os
from typing import NamedTuple

from ...errors import Ics209Error, SendFailed
from ...store.settings import Settings
from .. import accounts
from .parcels import Attempt


class Trial(NamedTuple):
    works: bool
    words: str  # what was found, or what is wrong and how to mend it


def try_email(settings: Settings, attempt: Attempt | None = None) -> Trial:
    """Connects, logs in and names the sender, and then takes leave."""
    from ...links import mail
    from ...reports.mail_message import addressees

    attempt = attempt or Attempt()
    try:
        server = accounts.server(settings, "smtp")
        if server is None:
            return Trial(False, "No SMTP server is set, so email is only written to a file. Set smtp_host.")
        sender = addressees(accounts.required_sender(settings))[0].address
        password = accounts.password(settings, server, typed=attempt.password, has_terminal=attempt.has_terminal)
        mail.try_out(server, password, sender=sender)
    except Ics209Error as error:
        return Trial(False, str(error))
    log_in = f"took the log-in of {server.user}, and " if server.user else ""
    return Trial(True, f"{server} {log_in}will take mail from {sender}.")


def try_pat(settings: Settings) -> Trial:
    """Asks Pat for its call sign and its mailbox. It makes no connection."""
    try:
        outbox = accounts.pat(settings).folder("out")
        nearest = next(folder for folder in (outbox, *outbox.parents) if os.path.exists(folder))
        if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
            raise SendFailed(f"Pat's outbox, {outbox}, cannot be written in. Set pat_mailbox.")
    except Ics209Error as error:
        return Trial(False, str(error))
    return Trial(True, f"Pat is set up as {outbox.parent.name}, and its outbox is {outbox}.")
