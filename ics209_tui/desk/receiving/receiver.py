"""Receiving: from whatever has arrived to filed reports, with an account of what became of it all."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...errors import Ics209Error, Refused
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...links.containers import Arrival, arrivals
from ...reports.outgoing import prepare
from ...reports.pdf.fillable import Unrelated, is_pdf, read_form
from ...reports.wire import text
from ...reports.wire.envelope import header_of
from ...reports.wire.incoming import Damaged, Message, MissingBase
from ...store.files import MAX_BYTES, cause_of, syncing_folders_once, within_limit
from ...store.inbox import Inbox
from ...store.incidents.names import Filed
from ..workspace import Workspace
from .assembling import MissingParts, gather
from .awaited import held_for, hold, release
from .filing import Filer, stamp

MAX_CONTAINER_BYTES = 50_000_000  # of a mailbox or a zip, which may hold PDFs and much else
NOTHING_FOUND = (
    "No ICS 209 message or part was found. One starts with ICS209/ or 209:. "
    "A summary, Markdown or JSON cannot be read back: ask for text, brief or packed."
)
_CONTAINER = re.compile(rb"PK\x03\x04|(?:\xef\xbb\xbf)?\s*(?:From |[\w-]+:[ \t])")
_LONGEST_SENDER = 200
_T = TypeVar("_T")


class Legible(NamedTuple):
    """A report that failed its check. It is marked unverified, and `keep` files it."""

    report: Report
    notes: list[str]  # what was assumed or left out in reading it

    def as_text(self) -> str:
        """With no check code, so that it cannot pass for a good copy."""
        return "\n".join([text.write(prepare(self.report)), *self.notes])


@dataclass
class Reception:
    reports: list[Report] = field(default_factory=list)  # those that are new
    paths: list[Path] = field(default_factory=list)
    incidents: list[str] = field(default_factory=list)  # the id of each report's, new or not
    news: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    pending: list[str] = field(default_factory=list)  # the problems that only mean that more is awaited
    requests: list[str] = field(default_factory=list)  # lines to send back
    damaged: list[Legible] = field(default_factory=list)  # and not kept
    clashes: list[tuple[str, int]] = field(default_factory=list)  # each incident's id and sequence
    is_empty: bool = False  # nothing of ours came, and the problems say only that


class _Item(NamedTuple):
    message: Message
    sender: str
    is_fresh: bool  # False for one that has been waiting in the inbox


def _describe(report: Report) -> str:
    """Such as "Pine Fire, report 2, revision, block 31 withheld"."""
    header = header_of(report)
    marks = [flag if flag == "UNVERIFIED" else flag.lower() for flag in header.flags()]
    facts = [report.title, f"report {header.sequence}", *marks]
    if header.withheld:
        facts.append(f"{name_numbers(header.withheld)} withheld")
    if report.record.from_pdf:
        facts.append("from a PDF")
    return ", ".join(facts)


class _Receiver:
    def __init__(self, workspace: Workspace, *, base: Report | None = None, filing: bool = True) -> None:
        if base and base.record.unverified:
            raise Ics209Error("That base is UNVERIFIED, so no changes can be built on it. Ask for it again.")
        self.workspace = workspace
        self.base = base
        self.filing = filing
        self.filer = Filer(workspace)
        self.inbox = Inbox(workspace.library.root)
        self.receipt = Reception()
        self._unfiled: dict[tuple[str, int, int], list[Report]] = {}  # what was only read, as bases

    def run(self, arrived: list[Arrival], *, keep_unverified: bool) -> Reception:
        receipt = self.receipt
        gathered = gather(self.inbox, self._with_progress("Checking", arrived))
        receipt.requests = gathered.requests
        items: dict[str, _Item] = {}
        damaged = []
        for item, sender in gathered.found:
            if isinstance(item, Message):
                items.setdefault(item.text, _Item(item, sender, is_fresh=True))
                continue
            whose = f" It came from {sender}." if sender and len(arrived) > 1 else ""  # or nobody knows whom to ask
            self._complain(f"{item}{whose}", is_pending=isinstance(item, MissingParts))
            if isinstance(item, Damaged):
                damaged.append((item, sender))
        self._take_messages(items)
        for refusal, sender in damaged:
            self._salvage(refusal, sender)
        if keep_unverified:
            self.keep(receipt.damaged)
            receipt.damaged = []
        form_count, passed_over = self._take_pdfs(arrived)
        if gathered.found or form_count:
            receipt.news += [f"Passed over {cause}" for cause in passed_over]
        else:
            receipt.is_empty = True
            receipt.problems += passed_over or [NOTHING_FOUND]
        self.inbox.prune()
        return self.finish()

    def finish(self) -> Reception:
        receipt = self.receipt
        for aftermath in self.filer.finish():
            receipt.news.append(aftermath.news)
            if aftermath.clash:
                receipt.clashes.append(aftermath.clash)
        receipt.problems = list(dict.fromkeys(receipt.problems))
        receipt.pending = list(dict.fromkeys(receipt.pending))
        return receipt

    def _with_progress(self, doing: str, things: list[_T]) -> Iterator[_T]:
        for done, thing in enumerate(things):
            self.workspace.progress(doing, done, len(things))
            yield thing
        self.workspace.progress(doing, len(things), len(things))

    def _complain(self, problem: str, *, is_pending: bool = False) -> None:
        self.receipt.problems.append(problem)
        if is_pending:
            self.receipt.pending.append(problem)

    # Messages

    def _take_messages(self, fresh: dict[str, _Item]) -> None:
        """In the order of their reports, and copies of one in the order that they came."""
        waiting = {}
        if self.filing and fresh:
            incidents = {item.message.header.incident for item in fresh.values()}
            for message, sender in held_for(self.inbox, incidents):
                waiting[message.text] = _Item(message, sender, is_fresh=False)
        items = sorted((waiting | fresh).values(), key=lambda item: item.message.header[:3])
        stuck = self._try_each(items, waiting)
        while 0 < len(stuck) < len(items):  # the base of one may have been a later copy of its own report
            items = list(stuck)
            stuck = self._try_each(items, waiting)
        for item, error in stuck.items():
            if item.is_fresh and self.filing:
                self._complain(f"{error} This message is kept until then.", is_pending=True)
                hold(self.inbox, item.message, item.sender)
            elif item.is_fresh:
                self._complain(str(error))

    def _try_each(self, items: list[_Item], waiting: dict[str, _Item]) -> dict[_Item, MissingBase]:
        """Gives those whose base is not here."""
        stuck = {}
        with syncing_folders_once():
            for item in self._with_progress("Receiving", items):
                try:
                    report, beside = self._read(item.message, item.sender)
                    self._accept(report, beside=beside)
                except MissingBase as error:
                    stuck[item] = error
                except Refused as error:
                    self._complain(str(error))
        for item in items:  # only now that their reports are safe
            if item.message.text in waiting and item not in stuck:
                release(self.inbox, item.message)
        return stuck

    def _read(self, message: Message, sender: str) -> tuple[Report, Filed | None]:
        """The report and, for a change message, the filed copy that it was built on."""
        tried: list[Filed | None] = [None]

        def bases() -> Iterator[Report]:
            if self.base:
                yield self.base
            if since := message.header.since:
                wanted = (message.header.incident, since.sequence, since.revision)
                yield from self._unfiled.get(wanted, ())
                for filed, report in self.filer.bases(*wanted):
                    tried.append(filed)
                    yield report

        report = message.report(bases())
        self._mark_received(report, sender)
        return report, tried[-1]

    def _mark_received(self, report: Report, sender: str) -> None:
        report.record.received = stamp(self.workspace.now())
        report.record.sender = sender[:_LONGEST_SENDER].encode(errors="replace").decode()

    def _accept(self, report: Report, *, beside: Filed | None = None, notes: Iterable[str] = ()) -> None:
        receipt = self.receipt
        if not self.filing:
            receipt.reports.append(report)
            receipt.news += [f"Read {_describe(report)}.", *notes]
            if not report.record.unverified:
                self._unfiled.setdefault((report.record.id, report.sequence, report.revision), []).append(report)
            return
        outcome = self.filer.file(report, beside=beside)
        receipt.incidents.append(outcome.incident)
        if outcome.path is None:
            receipt.news.append(" ".join([f"Already filed: {_describe(report)}.", *outcome.notes]))
            return
        receipt.reports.append(report)
        receipt.paths.append(outcome.path)
        receipt.news += [" ".join([f"Filed {_describe(report)}.", *outcome.notes]), *notes]

    # What failed its check

    def _salvage(self, damaged: Damaged, sender: str) -> None:
        try:
            report, _ = self._read(damaged.message, sender)
        except Refused:  # changes with no base, or lines that make no report
            return
        report.record.unverified = True
        self.receipt.damaged.append(Legible(report, damaged.notes))

    def keep(self, damaged: Iterable[Legible]) -> None:
        for legible in damaged:
            try:
                self._accept(legible.report, notes=legible.notes)
            except Refused as error:
                self._complain(str(error))

    # Filled forms

    def _take_pdfs(self, arrived: list[Arrival]) -> tuple[int, list[str]]:
        """Gives how many were or may be an ICS 209, and a line on each of the others."""
        attachments = [(attachment, arrival) for arrival in arrived for attachment in arrival.attachments]
        passed_over = []
        forms = []
        for attachment, arrival in self._with_progress("Reading PDFs", attachments):
            try:
                form = read_form(attachment.data)
            except Ics209Error as error:
                cause = f"{attachment.name or 'A PDF'}: {error}"
                if isinstance(error, Unrelated) or _is_mail_with_a_message(arrival):
                    passed_over.append(cause)
                else:
                    self._complain(cause)
                continue
            form.report.record.from_pdf = True
            self._mark_received(form.report, arrival.sender)
            forms.append(form)
        # A form may have no report number, and is then numbered as it is filed.
        for form in sorted(forms, key=lambda form: _end_of(form.report)):
            try:
                self._accept(form.report, notes=form.notices)
            except Refused as error:
                self._complain(str(error))
        return len(attachments) - len(passed_over), passed_over


def _is_mail_with_a_message(arrival: Arrival) -> bool:
    """A PDF beside the message is most often its printed copy, or a map, and no sign that anything was lost."""
    return bool(arrival.text and (arrival.address or arrival.subject))


def _end_of(report: Report) -> float:
    """One with no time sorts last."""
    end = report.value("incident.period_to")
    return end.timestamp() if end else float("inf")


def read_file(path: Path) -> bytes:
    """As much of it as `arrivals_in` needs, to take it or to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_CONTAINER_BYTES + 1)
    except OSError as error:
        raise Ics209Error(f"{path}: {cause_of(error)}.") from error


def arrivals_in(data: bytes, *, name: str, sender: str = "") -> list[Arrival]:
    """Opens text, a mail, a mailbox, a zip or a PDF. `name` is what messages call it."""
    if len(data) > MAX_BYTES and not is_pdf(data) and not _CONTAINER.match(data):
        within_limit(data, name)
    if len(data) > MAX_CONTAINER_BYTES:
        raise Ics209Error(f"{name}: It is over {MAX_CONTAINER_BYTES // 10**6} MB, which is the limit.")
    opened = []
    for arrival in arrivals(data):
        if len(arrival.text) > MAX_BYTES:
            raise Ics209Error(f"{name}: It holds a text of over 2 MB, which is the limit.")
        attachments = tuple(one._replace(name=one.name or name) for one in arrival.attachments)
        opened.append(arrival._replace(sender=arrival.sender or sender, attachments=attachments))
    return opened


def receive_arrivals(
    workspace: Workspace,
    arrived: Iterable[Arrival],
    *,
    base: Report | None = None,
    filing: bool = True,
    keep_unverified: bool = False,
) -> Reception:
    """Raises only if the data folder cannot be written, or a limit is passed. All else is in the receipt."""
    return _Receiver(workspace, base=base, filing=filing).run(list(arrived), keep_unverified=keep_unverified)


def receive_data(workspace: Workspace, data: bytes, *, name: str = "The text", sender: str = "") -> Reception:
    return receive_arrivals(workspace, arrivals_in(data, name=name, sender=sender))


def receive(workspace: Workspace, texts: list[str], base: Report | None = None, *, filing: bool = True) -> Reception:
    """For text that is already out of any container."""
    return receive_arrivals(workspace, [Arrival(one) for one in texts], base=base, filing=filing)


def keep(workspace: Workspace, damaged: Iterable[Legible]) -> Reception:
    """Files reports that failed their check, marked UNVERIFIED."""
    receiver = _Receiver(workspace)
    receiver.keep(damaged)
    return receiver.finish()
