"""What each link can carry, and roughly how fast."""

from __future__ import annotations

from typing import NamedTuple

_GSM_EXTENDED = "[]{}|~^\\"


class Link(NamedTuple):
    name: str
    bytes_a_minute: int  # docs/reference/radio.md says what each assumes
    part_size: int = 0  # 0: the message goes whole
    forbidden: str = ""  # the characters that it cannot carry
    radix: int = 85  # of the packed format's characters
    upper_case: bool = False
    subject_size: int = 128
    costs_double: str = ""  # the characters that take two of a part's places
    on_a_phone: bool = False  # whose keyboard may turn -- into a dash
    shows_styles: bool = False  # its apps take *a* and the like for Markdown
    shrinks_text_to: float = 1.0  # where the link compresses on its own
    stretches_packed_to: float = 1.0  # where the link's own code suits only English
    has_room_for_summary: bool = False  # so a report opens with one, unless the user says otherwise
    uses_flwrap: bool = False
    takes_title_line: bool = False  # as a BBS does, from a message's first line
    obeys_carets: bool = False  # as fldigi does, which takes ^r for the end of a transmission
    lacks_call_sign: bool = False  # it may be amateur radio, and it does not say itself which station is sending
    sign_off: str = ""  # what ends each part or file, once `link_named` has been given a call sign

    def cost(self, text: str) -> int:
        """How many of a part's places the text takes."""
        return len(text) + sum(text.count(character) for character in self.costs_double)


LINKS = {
    link.name: link
    for link in (
        Link("winlink", bytes_a_minute=3000, shrinks_text_to=0.65, has_room_for_summary=True),
        Link("packet", bytes_a_minute=3000, subject_size=60, takes_title_line=True),
        Link(
            "fldigi",
            bytes_a_minute=1100,
            forbidden="|",  # flwrap takes it for an escape
            radix=64,
            uses_flwrap=True,
            obeys_carets=True,
            lacks_call_sign=True,
        ),
        Link(
            "js8call",
            bytes_a_minute=43,
            part_size=240,
            radix=32,
            upper_case=True,
            stretches_packed_to=28 / 18,  # the frames that a part took, packed and brief
            lacks_call_sign=True,
        ),
        Link(
            "meshtastic",
            bytes_a_minute=1200,
            part_size=200,
            forbidden="`",
            radix=64,
            on_a_phone=True,
            shows_styles=True,
            lacks_call_sign=True,
        ),
        Link(
            "sms",
            bytes_a_minute=1920,
            part_size=160,
            forbidden="`",
            radix=64,
            costs_double=_GSM_EXTENDED,
            on_a_phone=True,
        ),
        Link("aprs", bytes_a_minute=134, part_size=67, forbidden="|~{", radix=64),
    )
}


# What `--via kiss` and `--via fldigi` cut a report for. No menu offers them, since no person carries these parts.
_DRIVEN_LINKS = {
    link.name: link
    for link in (
        Link("kiss", bytes_a_minute=7800, part_size=254),  # a frame holds 256 bytes, and the last ends in " K"
        Link("fldigi-parts", bytes_a_minute=980, part_size=240, forbidden="|", radix=64, obeys_carets=True),
    )
}


def link_named(name: str, call_sign: str = "") -> Link:
    """A link that does not identify the station keeps room for the call sign, if there is one."""
    link = _DRIVEN_LINKS.get(name) or LINKS[name]
    if not (call_sign and link.lacks_call_sign):
        return link
    sign_off = f" DE {call_sign}"
    part_size = link.part_size - link.cost(sign_off) if link.part_size else 0
    return link._replace(sign_off=sign_off, part_size=part_size)


def airtime(link: Link, size: int, compressible: bool) -> str:
    """Roughly how long `size` bytes take, such as "40 s" or "3 min"."""
    sent = size * (link.shrinks_text_to if compressible else link.stretches_packed_to)
    minutes = sent / link.bytes_a_minute
    if minutes < 1:
        nearest_five_seconds = round(minutes * 12) * 5
        return f"{max(5, nearest_five_seconds)} s"
    if minutes < 100:
        return f"{round(minutes)} min"
    return f"{minutes / 60:.1f} h"
