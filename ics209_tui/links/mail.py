"""Email: one 7-bit text message, by SMTP with verified TLS."""

from __future__ import annotations

import base64
import re
import smtplib
import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from email.message import EmailMessage

from ..errors import SendFailed
from .servers import MayHaveGone, PartlyRefused, Server, Undeliverable, WrongPassword, as_typed, one_line

# Seconds to wait. The last two are those of RFC 5321, section 4.5.3.2.
GREETING_PATIENCE = 90  # shorter than the RFC's: a port that expects TLS never greets
COMMAND_PATIENCE = 5 * 60
FINAL_PATIENCE = 10 * 60
_PARTING_PATIENCE = 5

_LOGGED_IN = (235, 503)  # the second says "already"
_TAKEN = 250
_RECIPIENT_TAKEN = (250, 251)
_GO_ON_LOGGING_IN = 334
_SEND_THE_TEXT = 354
_UNKNOWN_MECHANISM = 504
_LOG_IN_FIRST = 530
_WRONG_CREDENTIALS = 535
_FIRST_LASTING_FAILURE = 500

Reply = tuple[int, bytes]


def send(
    message: EmailMessage,
    server: Server,
    password: str,
    *,
    sender: str,
    recipients: list[str],
    committing: Callable[[], None],
) -> None:
    """`sender` and `recipients` are bare addresses. `committing` is called just before the text is ended."""
    with _session(server, password) as smtp:
        _expect(_TAKEN, smtp.mail(sender))
        _deliver(smtp, server, message, recipients, committing)


def try_out(server: Server, password: str, *, sender: str) -> None:
    """Goes as far as naming the sender, and raises what `send` would have by then."""
    with _session(server, password) as smtp:
        _expect(_TAKEN, smtp.mail(sender))


@contextmanager
def _session(server: Server, password: str) -> Iterator[smtplib.SMTP]:
    """A connection that is logged in. Every failure in it becomes a `SendFailed`."""
    server.refuse_clear_password()
    context = server.tls_context()
    try:
        smtp = _connect(server, context)
        try:
            _introduce(smtp, server, context, password)
            yield smtp
        finally:
            _part(smtp)
    except smtplib.SMTPResponseException as error:
        raise SendFailed(f"{server} refused the message: {_words((error.smtp_code, error.smtp_error))}") from error
    except (OSError, UnicodeError) as error:
        raise server.failure(error, "send through") from error


def _connect(server: Server, context: ssl.SSLContext) -> smtplib.SMTP:
    if server.security == "tls":
        return smtplib.SMTP_SSL(server.host, server.port, timeout=GREETING_PATIENCE, context=context)
    return smtplib.SMTP(server.host, server.port, timeout=GREETING_PATIENCE)


def _wait_up_to(smtp: smtplib.SMTP, seconds: float) -> None:
    if smtp.sock:
        smtp.sock.settimeout(seconds)


def _part(smtp: smtplib.SMTP) -> None:
    with suppress(OSError):  # the message has gone, or has failed, already
        _wait_up_to(smtp, _PARTING_PATIENCE)
        smtp.quit()
    smtp.close()


def _introduce(smtp: smtplib.SMTP, server: Server, context: ssl.SSLContext, password: str) -> None:
    _wait_up_to(smtp, COMMAND_PATIENCE)
    smtp.ehlo_or_helo_if_needed()
    if server.security == "starttls":
        if not smtp.has_extn("starttls"):
            raise SendFailed(f"{server} offers no STARTTLS. For a relay you trust, set smtp_security to none.")
        smtp.starttls(context=context)
        smtp.ehlo_or_helo_if_needed()
    if server.user:
        _log_in(smtp, server, password)


# smtplib's own log-in takes only ASCII. It also answers a refusal by trying another way, which loses the reason.


def _log_in(smtp: smtplib.SMTP, server: Server, password: str) -> None:
    offered = smtp.esmtp_features.get("auth", "").upper().split()
    if not offered:
        raise SendFailed(f"{server} offers no log-in. For a relay that needs none, leave smtp_user blank.")
    if server.uses_oauth:
        _log_in_with_token(smtp, server, password, offered)
        return
    for mechanism in ("PLAIN", "LOGIN", "CRAM-MD5"):
        if mechanism in offered:
            reply = _authenticate(smtp, mechanism, as_typed(server.user), as_typed(password))
            if reply[0] in _LOGGED_IN:
                return
            if reply[0] != _UNKNOWN_MECHANISM:
                raise _refused_log_in(server, reply)
    raise SendFailed(f"{server} takes no password, only {one_line(', '.join(offered))}. {server.oauth_advice}")


def _log_in_with_token(smtp: smtplib.SMTP, server: Server, token: str, offered: list[str]) -> None:
    if "XOAUTH2" not in offered:
        raise SendFailed(f"{server} offers no XOAUTH2, only {one_line(', '.join(offered))}. Set smtp_auth to password.")
    reply = smtp.docmd("AUTH", "XOAUTH2")  # a token may be too long to go on the command's own line
    if reply[0] == _GO_ON_LOGGING_IN:
        reply = smtp.docmd(base64.b64encode(server.xoauth2(token)).decode())
    if reply[0] == _GO_ON_LOGGING_IN:
        reply = smtp.docmd("")
    if reply[0] not in _LOGGED_IN:  # not a WrongPassword, since the command's next token may be good
        raise SendFailed(f"{server} refused the token from password_command: {_words(reply)}")


def _authenticate(smtp: smtplib.SMTP, mechanism: str, user: bytes, password: bytes) -> Reply:
    code, challenge = smtp.docmd("AUTH", mechanism)
    if code != _GO_ON_LOGGING_IN:
        return code, challenge
    if mechanism == "PLAIN":
        answers = [b"\0" + user + b"\0" + password]
    elif mechanism == "LOGIN":
        answers = [user, password]
    else:
        answers = [user + b" " + _cram_md5(password, challenge)]
    for answer in answers:
        code, words = smtp.docmd(base64.b64encode(answer).decode())
        if code != _GO_ON_LOGGING_IN:
            break
    return code, words


def _cram_md5(password: bytes, challenge: bytes) -> bytes:
    import hmac

    with suppress(ValueError):  # a garbled challenge gets a wrong answer, and the server says so
        challenge = base64.b64decode(challenge)
    return hmac.new(password, challenge, "md5").hexdigest().encode()


def _refused_log_in(server: Server, reply: Reply) -> SendFailed:
    code, words = reply
    if code < _FIRST_LASTING_FAILURE:
        return SendFailed(f"{server} cannot take a log-in just now: {_words(reply)}")
    detail = re.match(rb"5\.[0-9]+\.[0-9]+", words)
    if code == _WRONG_CREDENTIALS and (not detail or detail[0] == b"5.7.8"):
        return WrongPassword(f"{server} refused the user name or password: {_words(reply)}")
    return WrongPassword(f"{server} refused the log-in: {_words(reply)} ({server.oauth_advice})")


def _deliver(
    smtp: smtplib.SMTP, server: Server, message: EmailMessage, recipients: list[str], committing: Callable[[], None]
) -> None:
    replies = {recipient: smtp.rcpt(recipient) for recipient in recipients}
    refusals = {recipient: reply for recipient, reply in replies.items() if reply[0] not in _RECIPIENT_TAKEN}
    refused = "; ".join(f"{recipient}: {_words(reply)}" for recipient, reply in refusals.items())
    is_lasting = all(code >= _FIRST_LASTING_FAILURE and code != _LOG_IN_FIRST for code, _ in refusals.values())
    if len(refusals) == len(recipients):
        raise (Undeliverable if is_lasting else SendFailed)(f"{server} refused {refused}")
    _expect(_SEND_THE_TEXT, smtp.docmd("DATA"))
    smtp.send(re.sub(rb"(?m)^\.", b"..", message.as_bytes()))
    committing()
    reply = _final_reply(smtp, server)
    if reply[0] >= _FIRST_LASTING_FAILURE:
        raise Undeliverable(f"{server} refused the message: {_words(reply)}")
    _expect(_TAKEN, reply)
    if refusals:
        words = f"{server} took it for the others, but refused {refused}"
        raise PartlyRefused(words, list(refusals), is_lasting=is_lasting)


def _final_reply(smtp: smtplib.SMTP, server: Server) -> Reply:
    """Ends the text. The server then has the whole message, so silence no longer means that it was not sent."""
    _wait_up_to(smtp, FINAL_PATIENCE)
    try:
        smtp.send(b".\r\n")
        code, words = smtp.getreply()
    except OSError as error:
        raise _unconfirmed(server, "never confirmed it") from error
    except KeyboardInterrupt:
        smtp.close()
        raise _unconfirmed(server, "had not yet confirmed it") from None
    if code < 0:  # smtplib's mark for a line with no code
        raise _unconfirmed(server, "its answer was garbled")
    return code, words


def _unconfirmed(server: Server, how: str) -> MayHaveGone:
    return MayHaveGone(
        f"It may have gone: {server} has the whole message, but {how}. Ask the recipient before you send it again."
    )


def _expect(wanted: int, reply: Reply) -> None:
    if reply[0] != wanted:
        raise smtplib.SMTPResponseException(*reply)


def _words(reply: tuple[int, bytes | str]) -> str:
    code, text = reply
    return f"{code} {one_line(text)}"
