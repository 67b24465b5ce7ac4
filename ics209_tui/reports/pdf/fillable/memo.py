"""What a form that we filled remembers in a hidden field: which report it is, and the marks printed on its pages.

It holds none of the report's text. Each part comes with a hash of the boxes that it rests on, and is dropped when
those are edited, since people make their next report from the last one.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import NamedTuple

from ....errors import Ics209Error
from ....form.identity import digest
from ....values.kinds import squeeze
from ...wire.envelope import Header, read_header
from ...wire.lines import Malformed
from .locating import OURS
from .opening import Widget
from .slots import NAME, NUMBER, START_DATE, START_ZONE
from .texts import Texts

MEMO_FIELD = OURS + "memo"
_LETTER = "F"
_INCIDENT_SLOTS = (NAME, NUMBER, START_DATE)
_REPORT_SLOTS = ("incident.report_number", "incident.period_from", "incident.period_to")


class Memo(NamedTuple):
    header: str  # as a brief opens
    incident: str  # a hash of the boxes that say which incident it is
    report: str  # and of those that say which report
    zone: str  # the incident's, by name
    zone_box: str  # a hash of the abbreviation that stands for it
    fields: str  # a hash of them all
    pages: str  # how many

    def spelled(self) -> str:
        return json.dumps(self._asdict())

    @property
    def page_count(self) -> int:
        return int(self.pages)

    def read_header(self) -> Header:
        return read_header(self.header)

    @property
    def is_unverified(self) -> bool:
        """`read_header` leaves this mark out, since a message that bears it is never verified."""
        return "UNVERIFIED" in self.header.split()

    def is_same_incident(self, texts: Texts) -> bool:
        return self.incident == _hash_of_slots(texts, _INCIDENT_SLOTS)

    def is_same_report(self, texts: Texts) -> bool:
        return self.is_same_incident(texts) and self.report == _hash_of_slots(texts, _REPORT_SLOTS)

    def zone_for(self, texts: Texts) -> str:
        return self.zone if self.zone_box == _hash_of_slots(texts, [START_ZONE]) else ""

    def is_edited(self, widgets: Iterable[Widget]) -> bool:
        return self.fields != _hash_of_fields((widget.name, widget.text) for widget in widgets)


def _hash_of_slots(texts: Texts, slots: Iterable[str]) -> str:
    return digest("\n".join(squeeze(texts.get(slot, "")) for slot in slots), 8)


def _hash_of_fields(fields: Iterable[tuple[str, str]]) -> str:
    filled = {f"{name}\t{squeeze(text)}" for name, text in fields if text.strip() and name != MEMO_FIELD}
    return digest("\n".join(sorted(filled)), 8)


def memo_of(header: Header, texts: Texts, *, zone: str, fields: Iterable[tuple[str, str]], pages: int) -> Memo:
    """`fields` are each one's name and text."""
    return Memo(
        header=header.brief(_LETTER),
        incident=_hash_of_slots(texts, _INCIDENT_SLOTS),
        report=_hash_of_slots(texts, _REPORT_SLOTS),
        zone=zone,
        zone_box=_hash_of_slots(texts, [START_ZONE]),
        fields=_hash_of_fields(fields),
        pages=str(pages),
    )


def find_memo(widgets: Iterable[Widget]) -> Memo | None:
    """Entries that a later release adds are passed over."""
    text = next((widget.text for widget in widgets if widget.name == MEMO_FIELD), "")
    if not text:
        return None
    try:
        entries = json.loads(text)
        memo = Memo._make(str(entries[name]) for name in Memo._fields)
        memo.read_header()
        int(memo.pages)
    except (ValueError, TypeError, KeyError, RecursionError, Malformed) as error:
        raise Ics209Error("ics209 filled this form, but its marks are damaged. Ask for it again.") from error
    return memo
