"""A mail system in memory, in place of the SMTP client, for tests that need many mails or a program that is killed."""

import email
import email.policy
from datetime import UTC, datetime

from ics209_tui.desk.receiving import answers
from ics209_tui.desk.receiving.receiver import arrivals_in, receive_arrivals
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links import mail
from ics209_tui.links.servers import Unreachable
from tests.support.commands import ok

OURS = "icp@example.org"


class Killed(BaseException):
    """Nothing in the program catches it."""


class PostOffice:
    def __init__(self, monkeypatch):
        self.mails = []  # each is a recipient and the bytes
        self.is_down = False
        self.error = None  # to raise once, in place of taking a mail
        self.step = lambda name: None  # is called at each point at which a program may be killed
        monkeypatch.setattr(mail, "send", self._send)
        for key, value in {"smtp_host": "127.0.0.1", "smtp_security": "none", "email_from": OURS}.items():
            ok("settings", key, value)

    def _send(self, message, server, password, *, sender, recipients, committing):
        self.step("connecting")
        if self.is_down:
            raise Unreachable("Cannot send through the server: the link is down.")
        committing()
        self.step("committed")
        if self.error:
            error, self.error = self.error, None
            raise error
        self.mails += [(recipient, message.as_bytes()) for recipient in recipients]
        self.step("taken")

    def collect(self, address):
        """Takes that address's mails out."""
        theirs = [data for recipient, data in self.mails if recipient == address]
        self.mails = [one for one in self.mails if one[0] != address]
        return theirs


def parsed(data):
    return email.message_from_bytes(data, policy=email.policy.default)


def desk(folder, address, clock=lambda: datetime.now(UTC), **settings):
    """A post with settings of its own."""
    workspace = Workspace(folder, clock=clock)
    workspace.settings._values |= {"email_from": address, "receipts": "on", **settings}
    return workspace


def fetch(workspace, mails):
    """What a fetch does with those mails. Gives all that it would say."""
    receptions = [receive_arrivals(workspace, arrivals_in(data, name="A mail")) for data in mails]
    said = [line for reception in receptions for line in reception.news + reception.problems]
    return said + answers.answer(workspace, receptions, "email")
