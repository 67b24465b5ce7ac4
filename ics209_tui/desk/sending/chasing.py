"""A reminder to whoever sent the last report of an incident that is late."""

from __future__ import annotations

import re

from ...errors import Ics209Error
from ...reports.ascii import transliterate
from ...reports.mail_message import split_list
from ...reports.phrases import wrap_prose
from ...reports.recognising import REMINDER_OF_AN_EXERCISE, REMINDER_OPENING, REMINDERS_FIRST_WORDS
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.incidents.index import IncidentRow
from ...store.sent_log import Event, Purpose, Sent
from ...values.kinds import shorten, squeeze
from ..workspace import Workspace
from . import status
from .entries import subject_mark
from .items import Item, Ready, new_token
from .parcels import Parcel
from .ways import EMAIL, WAYS, offered, way_named

_LINE_LENGTH = 72
_MAX_NAME_IN_SUBJECT = 70


def last_sender(incident: Incident) -> str:
    """The bare address or call sign that its last received report came from; "" if none is known."""
    received = [filed for filed in incident.filed() if filed.received]
    last = incident.last()
    for filed in [last] * (last in received) + received[::-1]:
        if filed and (sender := incident.facts(filed).sender):
            return split_list(sender)[0].address
    return ""


def way_to(workspace: Workspace, address: str) -> str:
    """The likeliest way to reach it: a call sign by Pat if that fetches, and else by a radio if there is one."""
    settings = workspace.settings
    uses_pat = settings["pat_fetch"] == "on"
    if "@" in address and (settings["smtp_host"] or not uses_pat):
        return EMAIL.name
    radios = [way.name for way in offered(settings) if way.can_be_stopped and "@" not in address]
    return radios[0] if radios and (not uses_pat or "-" in address) else WAYS["winlink"].name


def _paragraphs(workspace: Workspace, row: IncidentRow, note: str) -> list[str]:
    """They name the incident and its times, and none of its facts."""
    is_late = row.due_at is not None and row.due_at < workspace.now().timestamp()
    due = f" The next {'was' if is_late else 'is'} due {row.due}." if row.due else ""
    signature = ", ".join(filter(None, (workspace.settings["preparer"], workspace.settings["position"])))
    return [
        REMINDER_OF_AN_EXERCISE if row.exercise else "",
        f"{REMINDERS_FIRST_WORDS}{row.name} is report {row.sequence}.{due}",
        "Please send the next, or a Final if the incident is over. If you have sent it, please send it again.",
        squeeze(note),
        signature,
    ]


def reminder(workspace: Workspace, row: IncidentRow, *, to: str = "", via: str = "", note: str = "") -> Ready:
    """`note` is the user's own addition."""
    incident = workspace.library.incident(row.id)
    to = to or last_sender(incident)
    if not to:
        raise Ics209Error(f"No report of {row.name} came with a sender's address. Say whom to remind, with --to.")
    way = way_named(via or way_to(workspace, to))
    way.refuse_unless_set_up(workspace.settings)
    paragraphs = (transliterate(words)[0] for words in _paragraphs(workspace, row, note) if words)
    body = "\n\n".join("\n".join(wrap_prose(squeeze(words), _LINE_LENGTH)) for words in paragraphs) + "\n"
    name = squeeze(
        re.sub(r"=\?|//|(?<=209)[/:]", " ", transliterate(row.name)[0])
    )  # no header, Winlink or reader obeys it
    subject = f"{'EXERCISE ' * row.exercise}{REMINDER_OPENING}{shorten(name, _MAX_NAME_IN_SUBJECT)}"
    parcel = Parcel(subject, (body.encode(),), "ics209-reminder", token=new_token(incident.id))
    about = Sent(
        report=str(row.sequence + 1),
        via=way.name,
        to=to,
        what="reminder",
        purpose=Purpose.REMINDER,
        addresses=status.keys_of(way.name, to, ""),
        token=parcel.token,
        subject_mark=subject_mark(subject),
    )
    return Ready(Item(about, title=row.name), parcel)


def last_reminder(workspace: Workspace, row: IncidentRow) -> str:
    """A sentence on the last reminder for the report that is now awaited, and any reply; "" if there was none."""
    entries = sent_log.entries_with(workspace.library.incident(row.id), "purpose", Purpose.REMINDER)
    entries = [entry for entry in entries if entry.report == str(row.sequence + 1)]
    if not entries:
        return ""
    last = entries[-1]
    when = workspace.time_of(last.time.timestamp()) if last.time else last.at
    if last.event == Event.SENT:
        return f"{last.to} was reminded {when}."
    if last.event == Event.REPLY:
        return f"{last.to} replied to a reminder {when}: {last.result}"
    return f"Reminder to {last.to}, {when}: {last.result}"
