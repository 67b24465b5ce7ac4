"""From a report in the data folder to a message that is composed and addressed."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Protocol

from ...errors import Ics209Error
from ...form.editions import FEMA
from ...form.holding import fit_to_send
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...reports.formats import FORMATS, TEXT, Options, format_named, formats_that
from ...reports.naming import subject as subject_of
from ...store import sent_log
from ...store.incidents.incident import Incident
from ...store.incidents.library import Located
from ...store.incidents.names import Filed
from ...store.sent_log import Event, Purpose, Sent
from ..comparing import revised_by
from ..workspace import Opened, Workspace
from .composing import Choice, Composed, compose
from .entries import entry_for, is_our_own, read_recipe, recipe_of, subject_mark
from .items import Item, Ready, new_token
from .parcels import Attachment, Parcel
from .status import current_items, keys_of, missed_corrections
from .ways import Way, way_named


class Subject(Protocol):
    """A report that has been opened, or that is being edited."""

    @property
    def report(self) -> Report: ...
    @property
    def located(self) -> Located: ...


class Order(NamedTuple):
    """How one message is to be composed, and for whom."""

    via: str
    to: str
    choice: Choice = Choice()
    name: str = ""  # of a usual recipient
    since: Report | None = None
    is_whole: bool = False  # even for a recipient on a slow link who has confirmed an earlier report
    precedence: str = ""
    form: Path | None = None  # the fillable form, if not the one in the settings


def options_for(workspace: Workspace, choice: Choice, *, previous: Report | None, form: Path | None) -> Options:
    options = Options(previous=previous, form=form)
    if choice.link:
        return options._replace(call_sign=workspace.settings["call_sign"])
    if FORMATS[choice.format].holds:
        from ..accounts import sender_address

        return options._replace(sender=sender_address(workspace.settings), to=workspace.settings["email_to"])
    return options


def compose_for(
    workspace: Workspace,
    subject: Subject,
    choice: Choice,
    *,
    since: Report | None = None,
    form: Path | None = None,
    is_going_now: bool = False,
) -> Composed:
    """With all that the data folder and the settings add. With `is_going_now`, a draft's uncleared deaths are held."""
    report = subject.report
    incident = workspace.own_incident(report, subject.located)
    format = format_named(choice.format)
    is_draft_going = is_going_now and not (report.submitted or report.received)
    notices: list[str] = []
    previous = revised = None
    if is_draft_going or choice.with_summary or format.is_summary or (format.opens_with_summary and not format.travels):
        try:
            previous = workspace.previous(report, subject.located)
            revised = revised_by(report, incident)
        except Ics209Error as error:
            notices.append(f"The summary gives no change, since the previous report cannot be read. {error}")
    if is_draft_going:
        report, held = fit_to_send(report, previous, revised)
        notices += [held] if held else []
    if report.received and incident:
        report = incident.marks().applied_to(report)
    options = options_for(workspace, choice, previous=since or previous, form=form)._replace(revised=revised)
    composed = compose(report, choice, since, options, is_going_now=is_going_now)
    return composed._replace(notices=notices + composed.notices)


def form_in_settings(workspace: Workspace, report: Report, choice: Choice) -> Path | None:
    """The fillable form that the review screen fills in. An edition with other paper keeps to its own pages."""
    if not FORMATS[choice.format].fills_form or report.edition.form != FEMA.form:
        return None
    typed = workspace.settings["pdf_form"]
    return Path(os.path.expanduser(typed)) if typed else None  # in a kiosk, only the administrator can set it


# Composing for a way


def prepare(workspace: Workspace, subject: Subject, order: Order) -> Ready:
    return _prepared(workspace, subject, order, keys_of(way_named(order.via).name, order.to, order.choice.format))


def preview(workspace: Workspace, subject: Subject, order: Order) -> Ready:
    """What would go, before it is known to whom."""
    return _prepared(workspace, subject, order._replace(is_whole=True), ())


def _prepared(workspace: Workspace, subject: Subject, order: Order, addresses: tuple[str, ...]) -> Ready:
    way = way_named(order.via)
    way.refuse_unless_set_up(workspace.settings)
    choice, attached = _choices(way, order.choice)
    incident = workspace.own_incident(subject.report, subject.located)
    composed = _composed(workspace, subject, choice, order.since, None if attached else order.form)
    if way.is_slow and incident and not (order.since or order.is_whole or choice.parts):
        composed = _as_changes(workspace, subject, composed, incident, addresses)
    notices = list(composed.notices)
    if incident and not subject.report.received:
        notices += _about_corrections(workspace, subject.report, incident, addresses)
    parcel = _parcel(composed, way, order.precedence, new_token(incident.id if incident else ""))
    about = entry_for(composed, subject.report, precedence=order.precedence)
    size = composed.size()
    if attached:
        printed = _composed(workspace, subject, attached, None, order.form)
        notices += printed.notices
        parcel = parcel._replace(attachments=(Attachment(printed.file_names()[0], printed.data),))
        what = f"{about.what}, with the {printed.format.title} attached"
        about = about._replace(what=what, recipe=recipe_of(composed, order.precedence, format=attached.format))
        size += f" and {printed.size()}"
    about = about._replace(
        via=way.name,
        to=order.to,
        name=order.name,
        addresses=addresses,
        token=parcel.token,
        subject_mark=subject_mark(parcel.subject),
    )
    return Ready(Item(about, title=subject.report.title), parcel, tuple(dict.fromkeys(notices)), size, _marks(composed))


def _about_corrections(
    workspace: Workspace, report: Report, incident: Incident, addresses: tuple[str, ...]
) -> list[str]:
    """Notices that this report has been corrected since, and that its recipients lack an earlier one's correction."""
    notices = []
    with suppress(Ics209Error):  # a damaged log is told of elsewhere, and stops no report
        newest = max((filed for filed in incident.copies_of(report.sequence) if not filed.received), default=None)
        if newest and report.submitted and newest.revision > report.revision:
            notices.append(f"This copy is superseded: report {newest.label} corrects it.")
        missed = missed_corrections(incident, current_items(workspace), before=report.sequence)
        notices += [one.sentence for one in missed if one.recipient.address in addresses]
    return notices


def _marks(composed: Composed) -> tuple[str, ...]:
    header = composed.outgoing.header
    marks = []
    if header.since:
        marks.append(f"only the changes from report {header.since.sequence}")
    if header.withheld:
        marks.append(f"{name_numbers(header.withheld)} withheld")
    if included := header.sensitive - header.withheld:
        marks.append(f"WITH sensitive {name_numbers(included)}")
    return tuple(marks)


def _choices(way: Way, choice: Choice) -> tuple[Choice, Choice | None]:
    """For the body, and for an attachment if there is one."""
    format = format_named(choice.format)
    if way.link and choice.link not in (None, way.link, way.link_alias):
        raise Ics209Error(f"--via {way.name} goes by a link of its own, and takes no other.")
    choice = choice._replace(link=way.link or choice.link)
    if way.is_local:
        return choice, None
    if format.holds:
        return choice._replace(format=format.holds), None
    if format.is_binary and way.takes_attachments:
        attached = Choice(format.name, withhold=choice.withholds)
        return choice._replace(format=TEXT.name), attached
    if not format.mailable:
        raise Ics209Error(f"A message is {formats_that(lambda other: other.mailable)}, and not {format.name}.")
    return choice, None


def _composed(
    workspace: Workspace, subject: Subject, choice: Choice, since: Report | None, form: Path | None
) -> Composed:
    form = form or form_in_settings(workspace, subject.report, choice)
    return compose_for(workspace, subject, choice, since=since, form=form, is_going_now=True)


def _parcel(composed: Composed, way: Way, precedence: str, token: str) -> Parcel:
    from ...links import winlink
    from ...links.receipts import code_of

    outgoing = composed.outgoing
    can_be_confirmed = composed.format.travels and not composed.format.is_summary and not outgoing.header.unverified
    return Parcel(
        subject=winlink.subject_for(outgoing, precedence) if way.takes_precedence else subject_of(outgoing),
        parts=tuple(composed.parts),
        stem=composed.stem,
        is_cut=bool(composed.link and composed.link.part_size),
        file_names=tuple(composed.file_names()),
        precedence=precedence if way.takes_precedence else "",
        reference=outgoing.header.reference,
        code=code_of(outgoing) if can_be_confirmed else "",
        token=token,
    )


def _as_changes(
    workspace: Workspace, subject: Subject, whole: Composed, incident: Incident, addresses: tuple[str, ...]
) -> Composed:
    """Only the changes from the last report for which all those recipients sent a receipt, if that is shorter."""
    report = subject.report
    if not (whole.format.carries_changes and report.submitted and not report.received):
        return whole
    with suppress(Ics209Error):  # the whole report is always right
        has_sensitive = bool(report.sensitive) and not whole.choice.withholds
        if base := _confirmed_base(incident, report, addresses, with_sensitive=has_sensitive):
            changes = _composed(workspace, subject, whole.choice, incident.load(base), None)
            if changes.byte_count < whole.byte_count:
                notice = f"Only the changes go, since the recipient has confirmed report {base.label}."
                return changes._replace(notices=[*changes.notices, notice])
    return whole


def _confirmed_base(
    incident: Incident, report: Report, addresses: tuple[str, ...], *, with_sensitive: bool
) -> Filed | None:
    receipts = sent_log.entries_with(incident, "event", Event.RECEIVED)
    place = (report.sequence, report.revision)
    for filed in reversed(incident.filed()):
        confirmed = {address for entry in receipts if entry.report == filed.label for address in entry.addresses}
        if not filed.received and (filed.sequence, filed.revision) < place and confirmed.issuperset(addresses):
            if with_sensitive and not _went_with_sensitive(incident, filed, addresses):
                return None  # an unchanged sensitive block would stay withheld at the far end
            return filed
    return None


def _went_with_sensitive(incident: Incident, filed: Filed, addresses: tuple[str, ...]) -> bool:
    entries = sent_log.entries_with(incident, "report", filed.label)
    to_them = [entry for entry in entries if entry.recipe and set(entry.addresses) & set(addresses)]
    return bool(to_them) and not any(read_recipe(entry)[0].withholds for entry in to_them)


# Composing again


def _own(incident: Incident, place: str) -> Filed | None:
    """Our own copy of a sequence and revision, given as 2.0."""
    own = (filed for filed in reversed(incident.filed()) if not filed.received)
    return next((filed for filed in own if f"{filed.sequence}.{filed.revision}" == place), None)


def own_copy(incident: Incident, reference: str) -> Filed | None:
    return _own(incident, reference.partition(".")[2])


def prepare_again(
    workspace: Workspace,
    incident: Incident,
    entry: Sent,
    *,
    filed: Filed | None = None,
    parts: str | None = None,
    is_whole: bool = False,
) -> Ready:
    """The message that an entry tells of, composed as it was then: of that report, or else of `filed`."""
    choice, precedence, since = read_recipe(entry)
    if filed is None and entry.purpose == Purpose.REPORT and is_our_own(entry):
        filed = own_copy(incident, entry.reference)
    if filed is None:
        raise Ics209Error(f"Report {entry.report} was not submitted here, so it cannot be composed again.")
    base = _own(incident, since) if since and not is_whole else None
    order = Order(
        via=entry.via,
        to=entry.to,
        choice=choice if parts is None else choice._replace(parts=parts),
        name=entry.name,
        since=incident.load(base) if base else None,
        is_whole=True,
        precedence=precedence,
    )
    return prepare(workspace, Opened.of(filed, incident), order)
