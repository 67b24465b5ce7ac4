"""Receiving: from whatever has arrived to filed reports, with an account of what became of it all."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from ...errors import Ics209Error, Refused
from ...form.death_words import tells_of_death
from ...form.identity import digest
from ...form.report import Report
from ...links.containers import Arrival, arrivals, is_binary_container
from ...links.mail_files import address_in
from ...reports.pdf.fillable import Unrelated, is_pdf, read_form
from ...reports.wire.envelope import header_of
from ...reports.wire.incoming import Damaged, Message, MissingBase
from ...store.files import MAX_BYTES, cause_of, syncing_folders_once, within_limit
from ...store.inbox import Inbox
from ...store.incidents.names import Filed
from ...store.originals import Original
from ...store.tray import Tray
from ..workspace import Workspace
from .answers import remark_in, take_answer
from .assembling import Found, MissingParts, gather
from .awaited import held_for, hold, release
from .filing import Filer, stamp
from .keeping import Keeper
from .reception import Accepted, Lacking, describe
from .reception import Legible as Legible
from .reception import Reception as Reception

MAX_CONTAINER_BYTES = 50_000_000  # of a mailbox or a zip, which may hold PDFs and much else
NOTHING_FOUND = (
    "No ICS 209 message or part was found. One starts with ICS209/ or 209:. "
    "A summary, Markdown or JSON cannot be read back: ask for text, brief or packed."
)
_MAIL = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:From |[\w-]+:[ \t]|(?:<\?xml[^>]*>\s*)?<Winlink)")
_LONGEST_SENDER = 200
_T = TypeVar("_T")


@dataclass(eq=False)
class _Item:
    """A good message, however often it came."""

    message: Message
    sender: str
    arrivals: list[Arrival] = field(default_factory=list)  # none for one that has been waiting in the inbox
    originals: list[Original] = field(default_factory=list)
    waited_as: list[str] = field(default_factory=list)  # the names under which more of its mails lie in the inbox

    @property
    def waiting_name(self) -> str:
        return f"changes-{digest(self.message.text, 10)}"


class _Receiver:
    def __init__(
        self,
        workspace: Workspace,
        *,
        base: Report | None = None,
        filing: bool = True,
        inbox: Inbox | None = None,
        tray: Tray | None = None,
    ) -> None:
        if base and base.record.unverified:
            raise Ics209Error("That base is UNVERIFIED, so no changes can be built on it. Ask for it again.")
        self.workspace = workspace
        self.base = base
        self.filing = filing
        self.filer = Filer(workspace)
        self.inbox = inbox or Inbox(workspace.library.root)
        self.keeper = Keeper(workspace, self.inbox, tray or Tray(workspace.library.root), is_filing=filing)
        self.receipt = Reception()
        self._unfiled: dict[tuple[str, int, int], list[Report]] = {}  # what was only read, as bases

    def run(self, arrived: list[Arrival], *, keep_unverified: bool) -> Reception:
        receipt = self.receipt
        count = len(arrived)
        arrived = self._without_answers(arrived) if self.filing else arrived
        has_answers = len(arrived) < count or bool(receipt.news)
        gathered = gather(self.inbox, self._with_progress("Checking", arrived))
        receipt.requests = list(gathered.requests)
        receipt.lacking = [Lacking(arrival, request) for request, arrival in gathered.requests.items()]
        for part_set, with_parts in gathered.with_parts.items():
            self.keeper.understood(with_parts)
            self.keeper.waits(part_set.prefix, self.keeper.originals_of(with_parts))
        self._take_messages(self._good_messages(gathered.found, name_senders=len(arrived) > 1))
        for found in gathered.found:
            if isinstance(found.item, Damaged):
                self._salvage(found.item, found.arrival)
        if keep_unverified:
            self.keep(receipt.damaged)
            receipt.damaged = []
        form_count, passed_over = self._take_pdfs(arrived)
        if gathered.found or form_count or has_answers:
            receipt.news += [f"Passed over {cause}" for cause in passed_over]
        else:
            receipt.is_empty = True
            receipt.problems += passed_over or [NOTHING_FOUND]
        self.inbox.prune()
        return self.finish(arrived)

    def _without_answers(self, arrived: list[Arrival]) -> list[Arrival]:
        """Receipts, replies and bounces are logged beside our own reports. Gives what is left."""
        left = []
        for arrival in arrived:
            taken = take_answer(self.workspace, arrival)
            self.receipt.news += taken.news
            self.receipt.problems += taken.problems
            if taken.rest:
                left.append(taken.rest)
        return left

    def finish(self, arrived: Iterable[Arrival] = ()) -> Reception:
        receipt = self.receipt
        receipt.tray = self.keeper.finish(arrived)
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

    def _complain(self, problem: str, about: Iterable[Arrival]) -> None:
        self.receipt.problems.append(problem)
        self.keeper.troubled(about, problem)

    def _await(self, problem: str) -> None:
        self.receipt.problems.append(problem)
        self.receipt.pending.append(problem)

    # Messages

    def _good_messages(self, all_found: list[Found], *, name_senders: bool) -> dict[str, _Item]:
        """By their text. The rest are complained of."""
        items: dict[str, _Item] = {}
        for found, arrival, part_set in all_found:
            whose = f" It came from {arrival.sender}." if arrival.sender and name_senders else ""
            if isinstance(found, Message):
                item = items.setdefault(found.text, _Item(found, arrival.sender))
                item.arrivals.append(arrival)
                if part_set:
                    item.waited_as.append(part_set.prefix)
                else:
                    item.originals += self.keeper.originals_of([arrival])
            elif isinstance(found, MissingParts):
                self._await(f"{found}{whose}")
            else:
                self.receipt.problems.append(f"{found}{whose}")
                damaged = found.message.header.reference if isinstance(found, Damaged) else ""
                self.keeper.troubled([arrival], str(found), damaged=damaged)
        return items

    def _take_messages(self, fresh: dict[str, _Item]) -> None:
        """In the order of their reports, and copies of one in the order that they came."""
        waiting = {}
        if self.filing and fresh:
            incidents = {item.message.header.incident for item in fresh.values()}
            for message, sender in held_for(self.inbox, incidents):
                item = waiting[message.text] = fresh.get(message.text) or _Item(message, sender)
                item.waited_as.append(item.waiting_name)
        items = sorted((waiting | fresh).values(), key=lambda item: item.message.header[:3])
        stuck = self._try_each(items, waiting)
        while 0 < len(stuck) < len(items):  # the base of one may have been a later copy of its own report
            items = list(stuck)
            stuck = self._try_each(items, waiting)
        for item, error in stuck.items():
            if item.arrivals and self.filing:
                self._hold(item, error)
            elif item.arrivals:
                self._complain(str(error), item.arrivals)

    def _hold(self, item: _Item, error: MissingBase) -> None:
        self._await(f"{error} This message is kept until then.")
        hold(self.inbox, item.message, item.sender)
        self.keeper.understood(item.arrivals)
        self.keeper.waits(item.waiting_name, self._originals_of(item))
        self.receipt.lacking += [Lacking(arrival, message=item.message) for arrival in item.arrivals]

    def _originals_of(self, item: _Item) -> list[Original]:
        return item.originals + [original for name in item.waited_as for original in self.keeper.waiting(name)]

    def _try_each(self, items: list[_Item], waiting: dict[str, _Item]) -> dict[_Item, MissingBase]:
        """Gives the change messages whose base report is not here."""
        stuck = {}
        with syncing_folders_once():
            for item in self._with_progress("Receiving", items):
                try:
                    self._take_message(item)
                except MissingBase as error:
                    stuck[item] = error
                except Refused as error:
                    self._complain(str(error), item.arrivals)
        for item in items:  # only now that their reports are safe
            if item.message.text in waiting and item not in stuck:
                release(self.inbox, item.message)
        return stuck

    def _take_message(self, item: _Item) -> None:
        report, beside = self._read(item.message, item.sender)
        came_in = item.arrivals or [Arrival("", item.sender, address_in(item.sender))]
        self._accept(report, came_in, self._originals_of(item), beside=beside, reference=item.message.header.reference)
        for name in item.waited_as:
            self.keeper.spent(name)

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

    def _accept(
        self,
        report: Report,
        came_in: list[Arrival],
        originals: list[Original],
        *,
        beside: Filed | None = None,
        notes: Iterable[str] = (),
        reference: str = "",
    ) -> None:
        """`reference` is given for a message whose check code is right."""
        receipt = self.receipt
        if not self.filing:
            receipt.reports.append(report)
            receipt.news += [f"Read {describe(report)}.", *notes]
            if not report.record.unverified:
                self._unfiled.setdefault((report.record.id, report.sequence, report.revision), []).append(report)
            return
        outcome = self.filer.file(report, beside=beside)
        filed = outcome.path or outcome.twin
        folder = filed.parent if filed else self.workspace.library.folder(outcome.incident)
        self.keeper.understood(came_in)
        self.keeper.filed(report, folder, originals, reference=reference)
        for arrival in came_in:
            self._heed_remark(arrival, report, brought_it=bool(outcome.path) and arrival is came_in[0])
        receipt.incidents.append(outcome.incident)
        receipt.accepted += [Accepted(report, outcome.incident, bool(outcome.path), arrival) for arrival in came_in]
        if outcome.path is None:
            receipt.news.append(" ".join([f"Already filed: {describe(report)}.", *outcome.notes]))
            return
        receipt.reports.append(report)
        receipt.paths.append(outcome.path)
        receipt.news += [" ".join([f"Filed {describe(report)}.", *outcome.notes]), *notes]

    def _heed_remark(self, arrival: Arrival, report: Report, *, brought_it: bool) -> None:
        """Words over a quoted report are what the mail is for. Over a new one they are mostly a cover note."""
        remark = remark_in(arrival)
        if remark and (not brought_it or tells_of_death(remark)):
            self.keeper.troubled([arrival], f"It has words of its own about {describe(report)}. Read them.")

    # What failed its check

    def _salvage(self, damaged: Damaged, arrival: Arrival) -> None:
        try:
            report, _ = self._read(damaged.message, arrival.sender)
        except Refused:  # changes with no base, or lines that make no report
            return
        report.record.unverified = True
        self.receipt.damaged.append(Legible(report, damaged.notes, arrival))

    def keep(self, damaged: Iterable[Legible]) -> None:
        for report, notes, arrival in damaged:
            came_in = [arrival] if arrival else []
            reference = header_of(report).reference
            try:
                self._accept(report, came_in, self.keeper.originals_of(came_in), notes=notes)
            except Refused as error:
                self._complain(str(error), came_in)
            else:
                self.keeper.kept_unverified(came_in, reference)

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
                if _is_mail_with_a_message(arrival) and attachment.name.startswith("ics209-"):  # as we name them
                    passed_over.append(f"{attachment.name}: It is taken for a printed copy of the mail's report.")
                elif isinstance(error, Unrelated) or _is_mail_with_a_message(arrival):
                    passed_over.append(cause)
                    if arrival.text:
                        self.keeper.left_unread(arrival, attachment.name)
                else:
                    self._complain(cause, [arrival])
                continue
            form.report.record.from_pdf = True
            self._mark_received(form.report, arrival.sender)
            forms.append((form, attachment, arrival))
        # A form may have no report number, and is then numbered as it is filed.
        for form, attachment, arrival in sorted(forms, key=lambda entry: _end_of(entry[0].report)):
            originals = self.keeper.originals_of([arrival], attachment)
            try:
                self._accept(form.report, [arrival], originals, notes=form.notices)
            except Refused as error:
                self._complain(str(error), [arrival])
                continue
            if form.unread_marks:  # they may tell of deaths, and a fetch often runs with nobody to read what it says
                self.keeper.troubled(
                    [arrival], f"Its fields are filed, as {describe(form.report)}. {form.unread_marks}"
                )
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


def arrivals_in(data: bytes, *, name: str, sender: str = "", file_name: str = "") -> list[Arrival]:
    """Opens text, a mail, a mailbox, a zip or a PDF. `name` is what messages call it."""
    if len(data) > MAX_BYTES and not is_pdf(data) and not is_binary_container(data) and not _MAIL.match(data):
        within_limit(data, name)
    if len(data) > MAX_CONTAINER_BYTES:
        raise Ics209Error(f"{name}: It is over {MAX_CONTAINER_BYTES // 10**6} MB, which is the limit.")
    opened = []
    for arrival in arrivals(data, name=file_name):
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
    inbox: Inbox | None = None,
    tray: Tray | None = None,
) -> Reception:
    """Raises only if the data folder cannot be written, or a limit is passed. All else is in the receipt.

    A caller that receives many times in a row gives the same `inbox` and `tray`, which then read each file once.
    """
    receiver = _Receiver(workspace, base=base, filing=filing, inbox=inbox, tray=tray)
    return receiver.run(list(arrived), keep_unverified=keep_unverified)


def receive_data(workspace: Workspace, data: bytes, *, name: str = "The text", sender: str = "") -> Reception:
    """For a paste, or a file that is named on a screen."""
    file_name = Path(name).name if Path(name).suffix else ""
    return receive_arrivals(workspace, arrivals_in(data, name=name, sender=sender, file_name=file_name))


def receive(workspace: Workspace, texts: list[str], base: Report | None = None, *, filing: bool = True) -> Reception:
    """For text that is already out of any container."""
    return receive_arrivals(workspace, [Arrival(one) for one in texts], base=base, filing=filing)


def keep(workspace: Workspace, damaged: Iterable[Legible]) -> Reception:
    """Files reports that failed their check, marked UNVERIFIED."""
    receiver = _Receiver(workspace)
    receiver.keep(damaged)
    return receiver.finish()
