"""The writers of text, brief and packed: each message of `wire/`, kept to what its link can carry."""

from __future__ import annotations

from ..errors import Ics209Error
from .formats import Options, Written
from .preface import preface
from .wire import text
from .wire.envelope import Outgoing
from .wire.sheet import approximations
from .wire.spellings import spelling_notice


def render_text(outgoing: Outgoing, options: Options) -> Written:
    message = text.write(outgoing, options.medium.forbidden, preface=preface(outgoing, options))
    return _written(outgoing, options.medium.in_its_case(message))


def render_brief(outgoing: Outgoing, options: Options) -> Written:
    from .wire import brief

    message = brief.write(outgoing, options.medium.forbidden)
    return _written(outgoing, options.medium.in_its_case(message))


def render_packed(outgoing: Outgoing, options: Options) -> Written:
    from .wire import packed

    if outgoing.header.unverified:
        raise Ics209Error(
            "This report is UNVERIFIED, so it gets no check code, and packed cannot be read without one. "
            "Use text, brief or summary."
        )
    return _written(outgoing, packed.write(outgoing, options.medium.radix))


def _written(outgoing: Outgoing, message: str) -> Written:
    notices = [approximations(outgoing.report), spelling_notice(outgoing)]
    return Written(message.encode(), [notice for notice in notices if notice])
