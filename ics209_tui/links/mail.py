"""Email: one 7-bit text message, by SMTP with verified TLS."""

from __future__ import annotations

from contextlib import suppress
from email.message import EmailMessage
from typing import TYPE_CHECKING, NamedTuple

from ..errors import SendFailed

if TYPE_CHECKING:
    import smtplib
    import ssl

PASSWORD_VARIABLE = "ICS209_SMTP_PASSWORD"
TIMEOUT = 30  # seconds


class Server(NamedTuple):
    host: str
    port: int
    security: str  # starttls, tls or none
    user: str = ""
    ca_file: str = ""

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class WrongPassword(SendFailed):
    """A screen asks for the password again after this."""


def send(message: EmailMessage, server: Server, password: str) -> None:
    import smtplib
    import ssl

    if server.user and server.security == "none":
        raise SendFailed("The password would travel in the clear. Set smtp_security to starttls or tls.")
    try:
        _deliver(message, server, password)
    except ssl.SSLCertVerificationError as error:
        raise SendFailed(f"The certificate of {server} is not trusted: {error.verify_message}.") from error
    except smtplib.SMTPRecipientsRefused as error:
        raise SendFailed(f"{server} refused {_refusals(error.recipients)}") from error
    except smtplib.SMTPAuthenticationError as error:
        raise WrongPassword(f"{server} refused the user name or password ({error.smtp_code}).") from error
    except smtplib.SMTPResponseException as error:
        raise SendFailed(f"{server} refused the message: {_reply(error.smtp_code, error.smtp_error)}") from error
    except UnicodeError as error:
        raise SendFailed(f"Cannot send through {server}: the password or host is not ASCII.") from error
    except OSError as error:
        raise SendFailed(f"Cannot send through {server}: {error.strerror or error}.") from error


def _deliver(message: EmailMessage, server: Server, password: str) -> None:
    context = _tls_context(server)
    smtp = _connect(server, context)
    try:
        if server.security == "starttls":
            smtp.ehlo()
            if not smtp.has_extn("starttls"):
                raise SendFailed(f"{server} offers no STARTTLS. For a relay you trust, set smtp_security to none.")
            smtp.starttls(context=context)
        if server.user:
            smtp.login(server.user, password)
        if refused := smtp.send_message(message):
            raise SendFailed(f"{server} took it for the others, but refused {_refusals(refused)}")
    finally:
        with suppress(OSError):  # the message has gone, or has failed, already
            smtp.quit()
        smtp.close()


def _tls_context(server: Server) -> ssl.SSLContext:
    import ssl

    try:
        return ssl.create_default_context(cafile=server.ca_file or None)
    except OSError as error:
        raise SendFailed(f"smtp_ca_file cannot be read: {error.strerror or error}.") from error


def _connect(server: Server, context: ssl.SSLContext) -> smtplib.SMTP:
    import smtplib

    if server.security == "tls":
        return smtplib.SMTP_SSL(server.host, server.port, timeout=TIMEOUT, context=context)
    return smtplib.SMTP(server.host, server.port, timeout=TIMEOUT)


def _reply(code: int, text: bytes | str) -> str:
    if isinstance(text, bytes):
        text = text.decode(errors="replace")
    return f"{code} {text}"


def _refusals(recipients: dict[str, tuple[int, bytes]]) -> str:
    return "; ".join(f"{address}: {_reply(*reply)}" for address, reply in recipients.items())
