"""The XML file that Winlink Express imports. That program has no other way in, and its own folders are not ours."""

from __future__ import annotations

from datetime import UTC, datetime
from email import policy
from email.message import EmailMessage
from email.utils import format_datetime
from xml.etree import ElementTree

_DOMAIN = "winlink.org"
_VERSION = "1.7.24.0"  # as other programs that write such a file give it
_MESSAGE_OPTIONS = "False|False||||True|"
_LONGEST_HEADER = 998  # so that none is folded


def _mail(message_id: str, sender: str, to: list[str], subject: str, body: str, when: datetime) -> str:
    mail = EmailMessage()
    mail["Date"] = format_datetime(when)
    mail["From"] = f"{sender}@{_DOMAIN}"
    mail["Subject"] = subject
    mail["To"] = ", ".join(address if "@" in address else f"{address.upper()}@{_DOMAIN}" for address in to)
    mail.set_raw("Message-ID", message_id)
    latin = body.encode("latin-1", "xmlcharrefreplace").decode("latin-1")  # Markdown may hold any character
    mail.set_content(latin, charset="iso-8859-1", cte="quoted-printable")
    mail.make_mixed()  # as Winlink Express writes its own
    return mail.as_string(policy=policy.default.clone(max_line_length=_LONGEST_HEADER))


def _add(parent: ElementTree.Element, name: str, **texts: str) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, name)
    for tag, text in texts.items():
        ElementTree.SubElement(element, tag).text = text
    return element


def import_file(message_id: str, *, sender: str, to: list[str], subject: str, body: str, when: datetime) -> bytes:
    """One message for the outbox. `message_id` has 12 characters, and Winlink Express skips one that it knows."""
    when = when.astimezone(UTC)
    root = ElementTree.Element("Winlink_Express_message_export")
    _add(
        root,
        "export_parameters",
        xml_file_version="1.0",
        winlink_express_version=_VERSION,
        export_datetime_utc=f"{when:%Y%m%d%H%M%S}",
        callsign=sender,
    )
    _add(
        _add(root, "message_list"),
        "message",
        id=message_id,
        foldertype="Fixed",
        folder="Outbox",
        subject=subject,
        time=f"{when:%Y/%m/%d %H:%M}",
        sender=sender,
        precedence="2",
        peertopeer="False",
        routingflag="C",
        source=sender,
        unread="False",
        flags="0",
        messageoptions=_MESSAGE_OPTIONS,
        mime=_mail(message_id, sender, to, subject, body, when),
    )
    ElementTree.indent(root)
    text = f'<?xml version="1.0"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
    return text.replace("\n", "\r\n").encode()
