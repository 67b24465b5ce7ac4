"""The usual recipients: setting them, and working out who gets what."""

from __future__ import annotations

import os
from collections.abc import Iterable
from datetime import UTC
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.findings import plural
from ...reports.formats import FORMATS, Format, either
from ...store import recipients
from ...store.files import make_data_folder, writing
from ...store.incidents.incident import Incident
from ...store.recipients import Recipient
from ...values.kinds import squeeze
from ..workspace import Workspace
from . import outbox, status
from .composing import Choice
from .entries import DRAFT, label_of
from .items import Item, Ready, Stage
from .parcels import State
from .preparing import Order, Subject, prepare
from .ways import WAYS, Way, way_named

NONE_YET = "There are no usual recipients yet."
_MAX_NAME_LENGTH = 40


def formats_for(way: Way) -> list[Format]:
    def suits(format: Format) -> bool:
        if way.is_local:
            return True
        if way.link:
            return format.travels
        return format.mailable or (format.is_binary and way.takes_attachments)

    return [format for format in FORMATS.values() if suits(format)]


def check(recipient: Recipient) -> Way:
    """Refuses one that cannot be sent to as it stands."""
    way = way_named(recipient.via)
    way.carrier.addresses(recipient.to)
    names = [format.name for format in formats_for(way)]
    if recipient.format not in names:
        raise Ics209Error(f"By {way.title}, the format is {either(names)}, and not {recipient.format}.")
    if recipient.sensitive and way.always_withholds:
        raise Ics209Error(f"Anyone can listen to {way.title}, so a usual recipient cannot have sensitive blocks by it.")
    return way


def problem_with(workspace: Workspace, recipient: Recipient) -> str:
    """Why nothing can go to it from here; "" if it can."""
    try:
        check(recipient).refuse_unless_set_up(workspace.settings)
    except Ics209Error as error:
        return str(error)
    return ""


def check_name(name: str, taken: Iterable[str] = ()) -> None:
    if not name.strip() or len(name) > _MAX_NAME_LENGTH or not name.isprintable():
        raise Ics209Error(f"Give the recipient a name of up to {_MAX_NAME_LENGTH} characters.")
    if squeeze(name).casefold() in map(str.casefold, taken):
        raise Ics209Error(f'There is a recipient called "{name}" already.')


def checked_address(workspace: Workspace, way: Way, typed: str) -> str:
    """As it is kept: a folder by its whole path."""
    way.carrier.addresses(typed)
    if not way.is_local:
        return typed.strip()
    folder = os.path.abspath(workspace.library.user_path(typed.strip(), writing=True))
    if not os.path.isdir(folder):
        raise Ics209Error(f"There is no folder {folder}. Make it first.")
    return folder


def _folder(workspace: Workspace, incident: Incident | None) -> Path:
    if workspace.library.kiosk:
        raise Ics209Error("Here, only the administrator sets the usual recipients.")
    return incident.folder if incident else workspace.library.root


def save(workspace: Workspace, incident: Incident | None, recipient: Recipient, *, in_place_of: str = "") -> Recipient:
    """Adds it or changes it, for that incident or for all. Gives it as it is kept."""
    folder = _folder(workspace, incident)
    recipient = recipient._replace(
        name=squeeze(recipient.name), to=checked_address(workspace, check(recipient), recipient.to)
    )
    old_name = in_place_of or recipient.name
    old = next((one for one in recipients.read(folder) if one.name.casefold() == old_name.casefold()), None)
    others = [one for one in status.usual_for(workspace, incident) if one != old]
    check_name(recipient.name, [one.name for one in others])
    _refuse_twin(recipient, others)
    now = f"{workspace.now().astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
    recipient = recipient._replace(added=old.added if old else now)
    with writing(folder):
        make_data_folder(workspace.library.root)
    recipients.change(folder, old_name, recipient)
    return recipient


def _refuse_twin(recipient: Recipient, others: list[Recipient]) -> None:
    keys = set(status.keys_for(recipient))
    for other in others:
        if keys & set(status.keys_for(other)):
            raise Ics209Error(f'"{other.name}" has that address already.')


def remove(workspace: Workspace, incident: Incident | None, name: str) -> None:
    folder = _folder(workspace, incident)
    if name.casefold() not in [one.name.casefold() for one in recipients.read(folder)]:
        raise Ics209Error(f'{"That incident" if incident else "The data folder"} has no recipient called "{name}".')
    recipients.change(folder, name, None)


def settle_outbox(workspace: Workspace, name: str) -> str:
    """For after a recipient is changed or removed. Cancels what had failed to an address that it no longer has.

    Says that, and what still waits for it; "" if there is neither.
    """
    items = [item for item in status.current_items(workspace) if item.about.name.casefold() == name.casefold()]
    news = []
    for item in items:
        if item.stage is Stage.FAILED and item.is_report and not _is_for_a_usual_recipient(workspace, item):
            news.append(f"{outbox.cancel(workspace, item.token)} It had failed. Send it if they still lack it.")
    if count := sum(item.stage is Stage.WAITING for item in items):
        news.append(f"The outbox still has {plural(count, 'message')} for it, to go as composed unless you cancel.")
    return " ".join(news)


def _is_for_a_usual_recipient(workspace: Workspace, item: Item) -> bool:
    incident = workspace.library.incident(item.incident) if item.incident else None
    keys = {key for recipient in status.usual_for(workspace, incident) for key in status.keys_for(recipient)}
    return not keys.isdisjoint(item.about.addresses)


def form_of(recipient: Recipient) -> str:
    """Its format, in words."""
    way, format = WAYS.get(recipient.via), FORMATS.get(recipient.format)
    if way and format and way.takes_attachments and format.is_binary:
        return f"text with the {format.title} attached"
    return format.title if format else recipient.format


def _where(recipient: Recipient) -> str:
    way = WAYS.get(recipient.via)
    if way and way.is_local:
        return f"in {recipient.to}"
    return f"by {way.title if way else recipient.via} to {recipient.to}"


def described(recipient: Recipient) -> str:
    """Such as "text by email to eoc@example.org, without sensitive blocks"."""
    return f"{form_of(recipient)} {_where(recipient)}, {'WITH' if recipient.sensitive else 'without'} sensitive blocks"


def what_goes(recipient: Recipient, ready: Ready) -> str:
    """A sentence on what it would get of one report."""
    return f"Gets {form_of(recipient)} {_where(recipient)}: {'; '.join([*ready.marks, ready.size])}."


def notices_for_all(ready: Ready) -> list[str]:
    """Its notices, but for those that `what_goes` says of each recipient."""
    return [notice for notice in ready.notices if not notice.startswith(("Withheld as", "Only the changes"))]


class Planned(NamedTuple):
    """What one usual recipient would get."""

    recipient: Recipient
    ready: Ready | None = None  # None if it cannot be composed
    problem: str = ""  # and why
    already: str = ""  # how it stands, if it has gone or may have


def plan(workspace: Workspace, subject: Subject, wishes: Order | None = None, *, format: str = "") -> list[Planned]:
    """The quick ways come first. `wishes` and `format` are what the user has asked for them all."""
    incident = workspace.own_incident(subject.report, subject.located)
    label = label_of(subject.report)
    known = status.deliveries_of(workspace, incident, label) if incident and not label.endswith(DRAFT) else []
    planned = []
    for recipient in status.usual_for(workspace, incident):
        try:
            check(recipient)
            ready = prepare(workspace, subject, _order_for(recipient, wishes or Order("", ""), format))
        except Ics209Error as error:
            planned.append(Planned(recipient, problem=str(error)))
            continue
        theirs = [one for one in known if one.address in ready.item.about.addresses]
        is_done = len(theirs) == len(ready.item.about.addresses) and all(map(has_gone, theirs))
        planned.append(Planned(recipient, ready, already=theirs[0].spelled(workspace.now()) if is_done else ""))
    return sorted(planned, key=lambda one: one.ready is not None and WAYS[one.recipient.via].can_be_stopped)


def has_gone(delivery: status.Delivery) -> bool:
    """Or may have, so that it is not sent again unasked."""
    is_going = delivery.item is not None and delivery.item.stage is Stage.SENDING
    return delivery.state in (State.SENT, State.RECEIVED) or delivery.may_have_gone or is_going


def _order_for(recipient: Recipient, wishes: Order, format: str) -> Order:
    """The user may withhold from all, but never include for one who may not have it."""
    chosen = FORMATS[format or recipient.format]
    choice = Choice(
        format=chosen.name,
        withhold=bool(wishes.choice.withhold) or not recipient.sensitive,
        summary=wishes.choice.summary if chosen.opens_with_summary else None,
    )
    return wishes._replace(
        via=recipient.via,
        to=recipient.to,
        name=recipient.name,
        choice=choice,
        since=wishes.since if chosen.carries_changes else None,
        form=wishes.form if chosen.fills_form else None,
    )
