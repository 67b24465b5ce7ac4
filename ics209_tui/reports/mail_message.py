"""An email as it is saved or sent: its addresses, its headers and a 7-bit text body."""

from __future__ import annotations

import re
from email import policy
from email.message import EmailMessage
from email.utils import formataddr, formatdate, make_msgid
from typing import NamedTuple

from ..errors import Ics209Error

_ADDRESS = re.compile(
    r"(?!.*=\?)[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*", re.ASCII
)
_ENTRY = re.compile(
    r"""
      (?: "(?P<quoted>(?:[^"\\]|\\.)*)" [ ]* | (?P<unquoted>[^"<>@,;]*) ) < (?P<bracketed>[^<>]*) >
    | (?P<bare>[^,; ]+) (?: [ ]+ \( [^()@]* \) )?     # with perhaps a name after it, in the old style
    """,
    re.VERBOSE,
)
_BETWEEN_ENTRIES = ",; "
_MAX_LIST_LENGTH = 10_000
_MAX_ADDRESS_LENGTH = 254
_MAX_NAME_LENGTH = 100
_MAX_LINE_LENGTH = 78
# Address headers are set ready-made: in folding a long name, some Pythons drop the quotes that protect its comma.
_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")


class Addressee(NamedTuple):
    address: str
    name: str = ""
    is_name_quoted: bool = False

    def __str__(self) -> str:
        """As a header has it."""
        return formataddr((self.name, self.address))


def split_list(typed: str) -> list[Addressee]:
    """The entries of a list such as `a@example.org; "Doe, Jo" <b@example.org>`. Their addresses are not judged."""
    if len(typed) > _MAX_LIST_LENGTH:
        raise Ics209Error(f"The list of addresses is over {_MAX_LIST_LENGTH:,} characters, which is the limit.")
    entries = []
    rest = typed.strip(_BETWEEN_ENTRIES)
    while entry := _ENTRY.match(rest):
        if entry["bare"]:
            entries.append(Addressee(entry["bare"]))
        elif entry["quoted"] is not None:
            name = re.sub(r"\\(.)", r"\1", entry["quoted"])
            entries.append(Addressee(entry["bracketed"].strip(" "), name, is_name_quoted=True))
        else:
            entries.append(Addressee(entry["bracketed"].strip(" "), entry["unquoted"].strip(" ")))
        rest = rest[entry.end() :].lstrip(_BETWEEN_ENTRIES)
    return entries or [Addressee("")]


def addressees(typed: str) -> list[Addressee]:
    """Each one in a typed list, once. One that is wrong refuses them all."""
    found: dict[str, Addressee] = {}
    for entry in split_list(typed):
        address = _with_ascii_domain(entry.address.removeprefix("mailto:"))
        if len(address) > _MAX_ADDRESS_LENGTH or not _ADDRESS.fullmatch(address):
            example = '"Doe, Jo" <jo@example.org>, with the quotes' if "<" in typed else "eoc@example.org"
            raise Ics209Error(f"{entry.address[:60]!a} is not an email address. Give one like {example}.")
        if len(entry.name) > _MAX_NAME_LENGTH or not entry.name.isprintable() or "=?" in entry.name:
            raise Ics209Error(f"The name {entry.name[:60]!a} cannot go in an email's header. Give the address alone.")
        found.setdefault(address.lower(), entry._replace(address=address))
    return list(found.values())


def _with_ascii_domain(address: str) -> str:
    """Unchanged if the domain has no ASCII spelling that is beyond doubt."""
    mailbox, at, domain = address.rpartition("@")
    try:
        spelled = domain.encode("idna")
        is_faithful = spelled.decode("idna") == domain.lower()  # the codec would turn straße into strasse
    except UnicodeError:
        return address
    return mailbox + at + spelled.decode() if is_faithful else address


def build(subject: str, body: str, sender: str = "", to: str = "", *, token: str = "") -> EmailMessage:
    """`token` goes in the Message-ID, which a reply or a bounce quotes."""
    message = EmailMessage(_POLICY)
    message["Subject"] = subject
    domain = "ics209.invalid"
    if sender:
        author = addressees(sender)[0]
        message.set_raw("From", str(author))
        domain = author.address.rpartition("@")[2]
    if to:
        message.set_raw("To", ",\n ".join(map(str, addressees(to))))
    message["Date"] = formatdate(localtime=True)
    message.set_raw("Message-ID", f"<ics209.{token}@{domain}>" if token else make_msgid(domain=domain))
    has_short_lines = all(len(line) <= _MAX_LINE_LENGTH for line in body.splitlines())
    message.set_content(body, charset="us-ascii", cte="7bit" if has_short_lines else "quoted-printable")
    return message


def attach(message: EmailMessage, name: str, data: bytes) -> None:
    kind, subkind = ("application", "pdf" if name.endswith(".pdf") else "octet-stream")
    message.add_attachment(data, maintype=kind, subtype=subkind, filename=name)


def mark_automatic(message: EmailMessage, *, answers: str) -> None:
    """Marks it as RFC 3834 asks, so that no program answers it. `answers` is a Message-ID, or blank."""
    message["Auto-Submitted"] = "auto-replied"
    message["X-Auto-Response-Suppress"] = "All"  # what Exchange goes by
    if answers:
        message.set_raw("In-Reply-To", answers)
        message.set_raw("References", answers)
