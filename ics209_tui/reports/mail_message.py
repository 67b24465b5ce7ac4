"""An email as it is saved or sent: its addresses, its headers and a 7-bit text body."""

from __future__ import annotations

import re
from email import policy
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

from ..errors import Ics209Error

_ADDRESS = re.compile(
    r"(?!.*=\?)[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*", re.A
)
_MAX_ADDRESS_LENGTH = 254
_MAX_LINE_LENGTH = 78


def addresses(typed: str) -> list[str]:
    found = re.split(r"[,; ]+", typed.strip(",; "))
    for address in found:
        if len(address) > _MAX_ADDRESS_LENGTH or not _ADDRESS.fullmatch(address):
            raise Ics209Error(f"{address[:60]!a} is not an email address. Give one like eoc@example.org.")
    return found


def build(subject: str, body: str, sender: str = "", to: str = "") -> EmailMessage:
    message = EmailMessage(policy.SMTP.clone(cte_type="7bit"))
    message["Subject"] = subject
    if sender:
        message["From"] = addresses(sender)[0]
    if to:
        message["To"] = ", ".join(addresses(to))
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2] or "ics209.invalid")
    has_short_lines = all(len(line) <= _MAX_LINE_LENGTH for line in body.splitlines())
    message.set_content(body, charset="us-ascii", cte="7bit" if has_short_lines else "quoted-printable")
    return message
