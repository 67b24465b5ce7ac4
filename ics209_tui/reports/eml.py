"""An email file, with the text report as its body."""

from __future__ import annotations

from .formats import Options, Written
from .mail_message import build
from .messages import render_text
from .naming import subject
from .wire.envelope import Outgoing


def render(outgoing: Outgoing, options: Options) -> Written:
    body = render_text(outgoing, options)
    message = build(subject(outgoing), body.data.decode(), sender=options.sender, to=options.to)
    message["X-Unsent"] = "1"  # so that a mail program opens it as one to send, and not as one received
    return Written(message.as_bytes(), body.notices)
