"""A written message as its link takes it: in parts, in a wrapper, under a title, or as it is."""

from __future__ import annotations

import re

from ..reports.formats import Format
from ..reports.naming import file_stem, subject
from ..reports.wire.envelope import Outgoing
from . import flwrap
from .profiles import Link

_CARET_COMMAND = r"\^(?=[A-Za-z!^])"


def framed(message: str, outgoing: Outgoing, format: Format, link: Link) -> list[str]:
    """The pieces to send, in order."""
    if link.obeys_carets:
        message = without_caret_commands(message, is_read_back=not format.is_summary)
    if link.part_size and format.is_summary:
        return [message.rstrip("\n") + link.sign_off if link.sign_off else message]
    if link.part_size:
        from .parts import cut_parts

        return cut_parts(message, link, exercise=outgoing.header.exercise, is_packed=format.is_packed)
    if link.uses_flwrap:
        wrapped = flwrap.wrap(f"{file_stem(outgoing)}.{format.suffix}", message)
        return [f"{wrapped}{link.sign_off}\n" if link.sign_off else wrapped]
    if link.takes_title_line:
        return [f"{subject(outgoing, link.subject_size)}\n{message}"]
    return [message]


def without_caret_commands(message: str, *, is_read_back: bool) -> str:
    """Cuts a word after each caret that fldigi would obey. Every release's reader joins such a word again."""
    gap = "\\ " if is_read_back else " "
    return re.sub(_CARET_COMMAND, lambda caret: caret[0] + gap, message)
