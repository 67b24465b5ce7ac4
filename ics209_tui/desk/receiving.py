"""Receiving: gathering parts, verifying messages, and filing the reports. Nothing is ever overwritten."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC
from pathlib import Path

from ..errors import Ics209Error, Refused
from ..form.identity import digest
from ..form.number_lists import name_numbers
from ..form.report import Report
from ..links.parts import find_parts, resend_line
from ..reports.wire.envelope import header_of
from ..reports.wire.incoming import Message, MissingBase, find_messages
from ..reports.wire.sheet import serialise, to_sheet
from ..store.draft_file import dump
from ..store.files import MAX_BYTES, writing
from ..store.inbox import Inbox
from ..store.locks import locked
from .workspace import Workspace

_KEPT_PART = re.compile(r"^([0-9]{1,4}) (.*)$", re.M)


@dataclass
class Receipt:
    reports: list[Report] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)
    news: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)  # lines to send back


def _parts_in(batches: dict[str, str]) -> dict[int, str]:
    return {int(line[1]): line[2] for batch in batches.values() for line in _KEPT_PART.finditer(batch)}


class _Receiver:
    def __init__(self, workspace: Workspace, base: Report | None, filing: bool) -> None:
        self.workspace, self.base, self.filing = workspace, base, filing
        self.inbox = Inbox(workspace.library.root)
        self.receipt = Receipt()

    def gather(self, texts: list[str]) -> Iterator[Message | Refused]:
        sets: dict[tuple[str, int], dict[int, str]] = {}
        damaged = []
        for text in texts:
            outside, at = [], 0
            for part in find_parts(text):
                outside.append(text[at : part.span[0]])
                at = part.span[1]
                if part.words is None:
                    damaged.append(part)
                else:
                    sets.setdefault((part.set, part.of), {})[part.number] = part.words
            yield from find_messages("\n".join([*outside, text[at:]]))
        for part in damaged[:100]:  # its header may be what was damaged, so it needs the backing of other parts, if any
            backed = not sets or self.inbox.starting_with(f"part-{part.set}-{part.of}-")
            if backed and 1 <= part.number <= part.of:
                sets.setdefault((part.set, part.of), {})
        strays = {part.set for part in damaged} - {name for name, _ in sets}
        asked = len(self.receipt.requests)
        for (name, count), fresh in sets.items():
            yield from self.assemble(name, count, fresh)
        if strays and len(self.receipt.requests) == asked:
            yield Refused(f"A damaged part of {', '.join(sorted(strays)[:5])} was ignored. Ask for it again.")

    def assemble(self, name: str, count: int, fresh: dict[int, str]) -> Iterator[Message | Refused]:
        prefix = f"part-{name}-{count}-"
        batches = self.inbox.starting_with(prefix)
        kept = _parts_in(batches)
        if batch := "".join(f"{number} {words}\n" for number, words in fresh.items() if kept.get(number) != words):
            batches[prefix + digest(batch, 10)] = batch
            self.inbox.put(prefix + digest(batch, 10), batch)
        parts, wanted = kept | fresh, set(range(1, count + 1))
        if missing := wanted - set(parts):
            self.receipt.requests.append(resend_line(name, missing))
            yield Refused(f"Message {name} lacks {name_numbers(missing, 'part')} of {count}. The rest are kept.")
            return
        found = list(find_messages(" ".join(parts[number] for number in sorted(wanted))))
        if not found or isinstance(found[0], Refused):
            for spoiled in batches:
                self.inbox.remove(spoiled)
            self.receipt.requests.append(resend_line(name, wanted))
        yield from found or [Refused(f"The parts of {name} do not make a report.")]

    def bases(self, message: Message) -> Iterator[Report]:
        since = message.header.since
        if self.base:
            yield self.base
        if since:
            wanted = message.header.incident, since.sequence, since.revision
            yield from (report for report in self.receipt.reports if header_of(report)[:3] == wanted)
            yield from self.copies(*wanted)

    def copies(self, identifier: str, sequence: int, revision: int) -> Iterator[Report]:
        incident = self.workspace.library.incident(identifier)
        for filed in incident.best_first([filed for filed in incident.filed() if filed[:2] == (sequence, revision)]):
            with suppress(Ics209Error):
                yield incident.load(filed)

    def take(self, message: Message) -> None:
        report = message.report(self.bases(message))
        report.record.received = f"{self.workspace.now().astimezone(UTC):%Y-%m-%d %H:%M:%S.%f} UTC"
        if len(dump(report)) > MAX_BYTES - 100:
            raise Refused(f"{message.name} comes to over 2 MB, which is the limit.")
        header = header_of(report)
        said = ", ".join([f"{report.title}, report {header.sequence}", *map(str.lower, header.flags())])
        said += f", {name_numbers(header.withheld)} withheld" if header.withheld else ""
        if not self.filing:
            self.receipt.reports.append(report)
            self.receipt.news.append(f"Read {said}.")
            return
        incident = self.workspace.library.incident(header.incident)
        content = serialise(to_sheet(report))
        with writing(incident.folder):
            incident.create()
            with locked(incident.folder):
                same_marks = [copy for copy in self.copies(*header[:3]) if header_of(copy) == header]
                have = [serialise(to_sheet(copy)) for copy in same_marks]
                if content in have or (report.is_upper_case and content.upper() in map(str.upper, have)):
                    self.receipt.news.append(f"Already filed: {said}.")
                    return
                self.receipt.paths.append(incident.file(report))
        self.receipt.reports.append(report)
        clash = any(other.upper() != content.upper() for other in have) and not header.draft
        news = f"Filed {said}."
        if clash:
            news += " It differs from the copy already here; both are kept."
        self.receipt.news.append(news)

    def run(self, texts: list[str]) -> Receipt:
        receipt = self.receipt
        found = list(self.gather(texts))
        receipt.problems += dict.fromkeys(str(item) for item in found if isinstance(item, Refused))
        if not found:
            receipt.problems.append("No ICS 209 message or part was found. One starts with ICS209/ or 209:.")
        fresh = {item.text: item for item in found if isinstance(item, Message)}
        waiting = dict(fresh)
        for identifier in {message.header.incident for message in fresh.values()} if self.filing else ():
            for text in self.inbox.starting_with(f"waits-{identifier}-").values():
                waiting |= {item.text: item for item in find_messages(text) if isinstance(item, Message)}
        for message in sorted(waiting.values(), key=lambda one: (*one.header[:3], one.header.since is not None)):
            name = f"waits-{message.header.incident}-{digest(message.text, 10)}"
            try:
                self.take(message)
            except MissingBase as error:
                if message.text in fresh and self.filing:
                    receipt.problems.append(f"{error} This message is kept until then.")
                    self.inbox.put(name, message.text)
                elif message.text in fresh:
                    receipt.problems.append(str(error))
                continue
            except Refused as error:
                receipt.problems.append(str(error))
            if self.filing:
                self.inbox.remove(name)
        self.inbox.prune()
        return receipt


def receive(workspace: Workspace, texts: list[str], base: Report | None = None, *, filing: bool = True) -> Receipt:
    return _Receiver(workspace, base, filing).run(texts)


def waiting(workspace: Workspace) -> list[str]:
    """What came in the last day and cannot be filed yet."""
    inbox, lines = Inbox(workspace.library.root), []
    for prefix in dict.fromkeys(name.rpartition("-")[0] + "-" for name in inbox.lately()):
        kept = inbox.starting_with(prefix)
        if parts := re.fullmatch(r"part-(\w{4})-([0-9]{1,4})-", prefix):
            missing = set(range(1, int(parts[2]) + 1)) - set(_parts_in(kept))
            if missing:
                lines.append(f"Waiting for parts. Send back: {resend_line(parts[1], missing)}")
        else:
            for message in find_messages("\n".join(kept.values())):
                if isinstance(message, Message) and (since := message.header.since):
                    lines.append(f"Waiting for report {since.sequence} of incident {message.header.incident} in full.")
    return lines
