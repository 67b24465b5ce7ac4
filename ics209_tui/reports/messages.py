"""The writers of text, brief and packed: each message of `wire/`, kept to what its link can carry."""

from __future__ import annotations

from .formats import Medium, Options, Written
from .wire import text
from .wire.envelope import Outgoing
from .wire.sheet import approximations
from .wire.spellings import spelling_notice


def render_text(outgoing: Outgoing, options: Options) -> Written:
    message = text.write(outgoing, options.medium.forbidden)
    return _written(outgoing, _in_case_of(options.medium, message))


def render_brief(outgoing: Outgoing, options: Options) -> Written:
    from .wire import brief

    message = brief.write(outgoing, options.medium.forbidden)
    return _written(outgoing, _in_case_of(options.medium, message))


def render_packed(outgoing: Outgoing, options: Options) -> Written:
    from .wire import packed

    return _written(outgoing, packed.write(outgoing, options.medium.radix))


def _in_case_of(medium: Medium, message: str) -> str:
    return message.upper() if medium.upper_case else message


def _written(outgoing: Outgoing, message: str) -> Written:
    notices = [approximations(outgoing.report), spelling_notice(outgoing)]
    return Written(message.encode(), [notice for notice in notices if notice])
