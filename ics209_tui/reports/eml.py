"""An email file, with the text report as its body."""

from __future__ import annotations

from .formats import Options, Written
from .mail_message import build
from .messages import render_text
from .naming import subject
from .wire.envelope import Outgoing


def render(outgoing: Outgoing, options: Options) -> Written:
    body = render_text(outgoing, options)
    message = build(subject(outgoing), body.data.decode())
    return Written(message.as_bytes(), body.notices)
