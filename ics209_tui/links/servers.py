"""What SMTP and IMAP share: where a server is, and the rule that a password goes only under verified TLS."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, NamedTuple

from ..errors import SendFailed
from ..values.kinds import shorten, squeeze

if TYPE_CHECKING:
    import ssl

_MAX_REPLY_LENGTH = 400


class WrongPassword(SendFailed):
    """Trying again with the same one is of no use. A screen asks for the password again after this."""


class MayHaveGone(SendFailed):
    """It failed, yet some recipient may have the message, so nobody must be told that it was not sent."""


class Undeliverable(SendFailed):
    """The other end has refused this very message or address, so the outbox does not try it again."""


class PartlyRefused(SendFailed):
    """Some recipients were refused, and the others have the message."""

    def __init__(self, words: str, refused: list[str], *, is_lasting: bool) -> None:
        super().__init__(words)
        self.refused = refused
        self.is_lasting = is_lasting


class Unreachable(SendFailed):
    """There is no connection, so the messages that wait behind this one need not be tried just now."""


class Server(NamedTuple):
    protocol: str  # smtp or imap, which is how the names of its settings begin
    host: str
    port: int
    security: str  # starttls, tls or none
    user: str = ""
    ca_file: str = ""
    uses_oauth: bool = False  # is its password a token?

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def takes_password(self) -> bool:
        return bool(self.user) and self.security != "none"

    def refuse_clear_password(self) -> None:
        if self.user and self.security == "none":
            raise SendFailed(
                f"The password would travel in the clear. Set {self.protocol}_security to starttls or tls."
            )

    def xoauth2(self, token: str) -> bytes:
        """What XOAUTH2 sends first. A second challenge is a refusal, and is answered with nothing."""
        return b"user=%s\x01auth=Bearer %s\x01\x01" % (as_typed(self.user), as_typed(token))

    @property
    def oauth_advice(self) -> str:
        return f"If it demands OAuth, set {self.protocol}_auth to oauth, and have password_command print a token."

    def tls_context(self) -> ssl.SSLContext:
        import ssl

        try:
            return ssl.create_default_context(cafile=os.path.expanduser(self.ca_file) or None)
        except ssl.SSLError as error:
            raise SendFailed(f"{self.protocol}_ca_file holds no certificate in PEM form.") from error
        except OSError as error:
            cause = error.strerror or error
            raise SendFailed(f"{self.protocol}_ca_file cannot be read: {self.ca_file}: {cause}.") from error

    def failure(self, error: OSError | UnicodeError, doing: str) -> SendFailed:
        """For a connection that could not be made or kept. `doing` is such as "send through"."""
        import ssl

        if isinstance(error, ssl.SSLCertVerificationError):
            return SendFailed(f"The certificate of {self} is not trusted: {error.verify_message.rstrip('.')}.")
        if isinstance(error, UnicodeError):
            cause = f"{self.protocol}_host is no host's name"
        elif isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
            cause = "it did not answer in time"
        elif isinstance(error, ssl.SSLError) and error.reason == "WRONG_VERSION_NUMBER":
            cause = f"it does not speak TLS on that port. Try {self.protocol}_security starttls"
        else:
            cause = error.strerror or str(error)
        return Unreachable(f"Cannot {doing} {self}: {cause}.")


def one_line(reply: bytes | str) -> str:
    """A server's own words, fit to be shown."""
    if isinstance(reply, bytes):
        reply = reply.decode(errors="replace")
    return shorten(squeeze(reply), _MAX_REPLY_LENGTH)


def as_typed(secret: str) -> bytes:
    """UTF-8, or the very bytes that came from the environment if they were not."""
    return secret.encode(errors="surrogateescape")
