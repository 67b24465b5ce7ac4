"""What each link can carry, and roughly how fast."""

from __future__ import annotations

from typing import NamedTuple

_GSM_EXTENDED = "[]{}|~^\\"  # each takes two of an SMS's 160 places


class Link(NamedTuple):
    name: str
    bytes_a_minute: int  # docs/sending.md says what each assumes
    part_size: int = 0  # 0: the message goes whole
    forbidden: str = ""
    radix: int = 85  # of the packed format's characters
    upper_case: bool = False
    subject_size: int = 128

    def cost(self, text: str) -> int:
        return len(text) + (sum(map(text.count, _GSM_EXTENDED)) if self.name == "sms" else 0)


LINKS = {
    link.name: link
    for link in (
        Link("winlink", 3000),
        Link("packet", 3000, subject_size=60),
        Link("fldigi", 1200, 0, "|", 64),  # flwrap takes | for an escape
        Link("js8call", 90, 240, radix=32, upper_case=True),
        Link("meshtastic", 1200, 200),
        Link("sms", 1920, 160, "`", 64),
        Link("aprs", 134, 67, "|~{", 64),
    )
}


def airtime(link: Link, size: int, compressible: bool) -> str:
    squeezed = size * (0.65 if link.name == "winlink" and compressible else 1)  # Winlink compresses on its own
    minutes = squeezed / link.bytes_a_minute
    if minutes < 1:
        return f"{max(5, round(minutes * 12) * 5)} s"
    return f"{round(minutes)} min" if minutes < 100 else f"{minutes / 60:.1f} h"
