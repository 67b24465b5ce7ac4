"""Where something came from: whom an answer goes to, and what it is itself an answer to."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from ..values.kinds import shorten, squeeze
from ..values.patterns import compile_on_use

if TYPE_CHECKING:
    from email.message import Message

_MOST_READ = 20_000  # characters of a header, and bytes of a part
_MOST_PARTS = 50
_MAX_WORDS = 300  # characters that are kept of a reply, or of a bounce's cause
_MESSAGE_ID = compile_on_use(r"<[!-;=?-~]{1,250}>")
_TOKEN = compile_on_use(r"<ics209\.([0-9A-Z]{16})@", re.I)
_ADDRESS = compile_on_use(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9.-]{1,255}", re.A)
_DAEMON = compile_on_use(r"(?:mailer-daemon|postmaster|microsoftexchange[0-9a-f]*)(?:@|$)|service$", re.I)
_NO_PERSON = compile_on_use(
    r"(?:owner-.*|.*-(?:request|owner|bounces?)|(?:do[-_.]?not|no)[-_.]?reply.*|service)@", re.I
)
_DELAY = compile_on_use(r"\bdelay|\bwarning\b|still being retried", re.I)
_AUTOMATIC_SUBJECT = compile_on_use(r"\s*(?:automatic reply|auto(?:[- ]?reply)?|out of office|read|ack):", re.I)
_QUOTE_STARTS = compile_on_use(
    r"^(?:>|-- ?$|-{3,} ?(?:Original|Forwarded)|_{10,}|From: |On .{0,200}(?:\n.{0,200})?wrote:|Sent from my |ICS209/"
    r"|Begin forwarded message:|INCIDENT STATUS SUMMARY \(ICS 209\))",
    re.M,
)
_SMTP_REPLY = compile_on_use(r"\b5[0-9][0-9][ -].*")


class Bounce(NamedTuple):
    addresses: tuple[str, ...]  # that it could not reach, in lower case; none if it does not say
    cause: str
    is_final: bool = True  # False for word of a delay, or of a delivery


class Origin(NamedTuple):
    """The default is for a paste or a file, to which nobody can be answered."""

    way: str = ""  # by which an answer goes, as --via names it
    address: str = ""  # bare, of whoever wrote it
    return_address: str = ""  # where an automatic answer goes; "" if none may be sent
    subject: str = ""
    message_id: str = ""
    tokens: tuple[str, ...] = ()  # of the mails of ours that it answers, the nearest first
    words: str = ""  # how it starts, without what it quotes
    is_automatic: bool = False  # did a program write it?
    bounce: Bounce | None = None


def _header(mail: Message, name: str) -> str:
    """As it came, since the parsers of some headers fail on what is malformed."""
    values = [str(value) for key, value in mail.raw_items() if key.lower() == name]
    return squeeze(" ".join(values)[:_MOST_READ])


def _printable(text: str) -> str:
    return shorten(squeeze("".join(one if one.isprintable() else " " for one in text[:_MOST_READ])), _MAX_WORDS)


def _parts(mail: Message) -> list[Message]:
    """The mail and what is in it, in order, to a limit."""
    found: list[Message] = []
    waiting = [mail]
    while waiting and len(found) < _MOST_PARTS:
        found.append(waiting.pop(0))
        inner = found[-1].get_payload()
        if isinstance(inner, list):
            waiting[:0] = [part for part in inner[:_MOST_PARTS] if not isinstance(part, str)]
    return found


def _type_of(part: Message) -> str:
    return _header(part, "content-type").partition(";")[0].strip().lower() or "text/plain"


def _text_of(part: Message) -> str:
    from ..store.files import decode

    try:
        data = part.get_payload(decode=True)
    except (ValueError, LookupError, IndexError, AttributeError):  # as the library fails on a malformed header
        return ""
    return decode(data[:_MOST_READ]) if isinstance(data, bytes) else ""


def _first_text(parts: list[Message]) -> str:
    for part in parts:
        if _type_of(part) == "text/plain" and (text := _text_of(part)).strip():
            return text
    for part in parts:
        if _type_of(part) == "text/html":
            from ..reports.wire.repairs.markup import text_of_html

            return text_of_html(_text_of(part))
    return ""


def own_words(text: str) -> str:
    """What a reply says above what it quotes or, if nothing, between the quoted lines."""
    text = text[:_MOST_READ]
    quote = _QUOTE_STARTS.search(text)
    if quote is None or text[: quote.start()].strip():
        return _printable(text[: quote.start()] if quote else text)
    lines = text.split("\n")
    quoted = [number for number, line in enumerate(lines) if line.startswith(">")]
    return _printable(" ".join(line for line in lines[quoted[0] :] if not line.startswith(">"))) if quoted else ""


def _bounce_in(mail: Message, parts: list[Message], address: str, subject: str) -> Bounce | None:
    """By RFC 3464's fields if it has them, and else by the marks of the servers that write none."""
    is_report = _type_of(mail) == "multipart/report" and any("delivery-status" in _type_of(part) for part in parts)
    named = _ADDRESS.findall(_header(mail, "x-failed-recipients").lower())
    if not (is_report or named or _DAEMON.match(address)):
        return None
    actions = [part for part in parts if _header(part, "action")]
    failures = [part for part in actions if _header(part, "action").lower().startswith("failed")]
    for part in failures:
        recipients = f"{_header(part, 'original-recipient')} {_header(part, 'final-recipient')}"
        named += _ADDRESS.findall(recipients.lower())
    cause = _header(failures[0], "diagnostic-code").partition(";")[2] if failures else ""
    if not cause and (reply := _SMTP_REPLY.search(_first_text(parts))):
        cause = reply[0]
    is_final = bool(failures) if actions else not _DELAY.search(subject)
    if not (is_report or named or cause or re.search(r"deliver|returned|fail", subject, re.I)):
        return None  # a postmaster is sometimes a person
    return Bounce(tuple(dict.fromkeys(named)), _printable(cause or subject), is_final)


def _is_automatic(mail: Message, address: str, subject: str) -> bool:
    """By RFC 3834, and by the marks that Exchange and others use in its place."""
    submitted = _header(mail, "auto-submitted").lower()
    return bool(
        (submitted and not re.match(r"no\b", submitted))
        or _header(mail, "x-autoreply")
        or _header(mail, "x-autorespond")
        or _type_of(mail) == "multipart/report"
        or _DAEMON.match(address)
        or _AUTOMATIC_SUBJECT.match(subject)
    )


def _return_address(mail: Message, address: str) -> str:
    """The envelope's sender, as RFC 3834 asks. "" for a list, and for a mail that wants no answer."""
    path = _header(mail, "return-path")
    if path:
        found = _ADDRESS.search(path)
        address = found[0] if found else ""
    is_bulk = _header(mail, "precedence").lower() in ("bulk", "list", "junk") or _header(mail, "list-id")
    wants_none = re.search(r"\b(?:all|autoreply)\b", _header(mail, "x-auto-response-suppress"), re.I)
    return address if _is_a_persons(address) and not (is_bulk or wants_none) else ""


def _is_a_persons(address: str) -> bool:
    return not (_DAEMON.match(address) or _NO_PERSON.match(address))


def origin_by_address(way: str, address: str) -> Origin:
    """For a mail of which only the sender is still known."""
    return Origin(way=way, address=address, return_address=address if _is_a_persons(address) else "")


def origin_of(mail: Message, *, way: str, address: str, subject: str) -> Origin:
    """Of the outermost mail. `address` is its From, bare, and `subject` is decoded."""
    parts = _parts(mail)
    bounce = _bounce_in(mail, parts, address, subject)
    is_automatic = bounce is not None or _is_automatic(mail, address, subject)
    tokens = _TOKEN.findall(_header(mail, "in-reply-to"))
    tokens += reversed(_TOKEN.findall(_header(mail, "references")))
    for part in parts[1:] if bounce else ():  # it holds the mail that failed, or that mail's headers
        tokens += _TOKEN.findall(f"{_header(part, 'message-id')} {_text_of(part)}")
    if bounce:
        tokens += _TOKEN.findall(_text_of(mail))
    message_id = _MESSAGE_ID.search(_header(mail, "message-id"))
    return Origin(
        way=way,
        address=address,
        return_address="" if is_automatic else _return_address(mail, address),
        subject=subject,
        message_id=message_id[0] if message_id else "",
        tokens=tuple(dict.fromkeys(token.upper() for token in tokens)),
        words=own_words(_first_text(parts)),
        is_automatic=is_automatic,
        bounce=bounce,
    )
