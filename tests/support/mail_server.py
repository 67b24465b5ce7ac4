"""A real SMTP server on loopback, and settings that point at it."""

import asyncio
import ssl
from contextlib import contextmanager

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support.commands import ok
from tests.support.network import LOOPBACK, free_port

PASSWORD = "correct horse"


class Mailbox:
    def __init__(self):
        self.messages = []
        self.logins = []
        self.refusal = None  # of the message
        self.login_refusal = None
        self.password = PASSWORD
        self.unknown_recipients = []
        self.final_delay = 0  # seconds between taking a message and saying so
        self.hangs_up = False  # in place of saying so

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown_recipients:
            return "550 5.1.1 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if not self.refusal:
            self.messages.append(envelope)
        await asyncio.sleep(self.final_delay)
        if self.hangs_up:
            server.transport.abort()
        return self.refusal or "250 OK"

    async def auth_XOAUTH2(self, server, arguments):
        """As Google does it: a bad token gets a second challenge, and then the refusal."""
        answer = await server.challenge_auth("")
        self.logins.append(answer.decode())
        if answer == f"user=icp\x01auth=Bearer {self.password}\x01\x01".encode():
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=False, handled=False)

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append(login.password.decode())
        if self.login_refusal:
            return AuthResult(success=False, handled=False, message=self.login_refusal)
        return AuthResult(success=login.password.decode() == self.password, handled=False)


@contextmanager
def mail_server(security="none", trusted=True, without_mechanisms=(), **more_settings):
    mailbox, port, options = Mailbox(), free_port(), {}
    settings = {"smtp_host": LOOPBACK, "smtp_port": port, "smtp_security": security, "email_from": "icp@example.org"}
    if security != "none":
        authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(LOOPBACK).configure_cert(context)
        (authority if trusted else trustme.CA()).cert_pem.write_to_path("ca.pem")
        settings["smtp_ca_file"] = "ca.pem"
        options = {"tls_context": context} if security == "starttls" else {"ssl_context": context}
    for key, value in (settings | more_settings).items():
        ok("settings", key, value)
    controller = Controller(
        mailbox,
        LOOPBACK,
        port,
        authenticator=mailbox.authenticate,
        auth_exclude_mechanism=without_mechanisms,
        **options,
    )
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()
