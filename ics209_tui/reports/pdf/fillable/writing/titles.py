"""What an added page calls a text: by FEMA's numbers, as the other pages do, and in none of the user's words."""

from __future__ import annotations

import re

from .....form.edition import Edition
from .....form.editions import FEMA
from .....form.keys import STATUS_COLUMNS
from .....form.topics import Topic
from ..continuation import Subject
from ..slots import SLOTS, threat_slot
from .sheets import Overflow

_NUMBERED_SLOT = re.compile(r"(?P<sort>[a-z ]+)\.(?P<first>[0-9]+)\.(?:(?P<second>[0-9]+)\.)?(?P<part>\w+)")
_ADDED_ROW_TOPICS = {"added responder": Topic.RESPONDERS, "added threat": Topic.THREAT_MANAGEMENT}
_PARTS = {"label": "name", "tick": "active", **STATUS_COLUMNS}
_THREAT_LABELS = {threat_slot(box): label for box, label in FEMA.threats.items()}


def _topic_of(slot: str, edition: Edition) -> Topic:
    if slot in SLOTS:
        topic = SLOTS[slot].topic
    else:
        topic = _ADDED_ROW_TOPICS.get(slot.partition(".")[0]) or edition.topic_of(slot)
    assert topic
    return topic


def _row_and_part(slot: str, edition: Edition, page: int) -> tuple[str, str]:
    """Where it is within its block. Either may be empty."""
    if match := _NUMBERED_SLOT.fullmatch(slot):
        first = int(match["first"]) + 1
        part = _PARTS.get(match["part"], match["part"])
        if match["sort"] in _ADDED_ROW_TOPICS:
            return f"added row {first}", part
        if match["sort"] == "kind":
            return f"page {page}, column {first}", part
        if match["second"]:
            return f"page {page}, row {first}, column {int(match['second']) + 1}", part
        return f"page {page}, row {first}", part
    if slot in _THREAT_LABELS:
        return _THREAT_LABELS[slot], ""
    field = edition.field(slot)
    if field is None or field.topic is None or len(edition.block(field.topic).fields) == 1:
        return "", ""
    if field.row:
        return field.row_label, field.part
    return "", field.label


def overflow_of(slot: str, subject: Subject, text: str, edition: Edition, *, page: int = 0) -> Overflow:
    """`page` is the one that its box is on."""
    topic = _topic_of(slot, edition)
    block = FEMA.block(topic)
    row, part = _row_and_part(slot, edition, page)
    title = f"{block.number}. {block.title}"
    if row:
        title += f", {row}"
    return Overflow(subject=subject, topic=topic, title=title, part=part, text=text)
