"""The data folder: one folder an incident, holding its draft and its filed reports."""

from __future__ import annotations

import errno
import itertools
import json
import os
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.identity import INCIDENT_ID, digest, fingerprint
from ..form.report import Report
from .draft_file import DraftFile, Rewriter, dump, load
from .files import decode, make_data_folder, make_folder, read_bytes, write_atomic, writing
from .locks import locked
from .toml_text import parse

_FILED = re.compile(r"([0-9]{4,9})(?:-r([0-9]{1,9}))?(-received-[0-9A-Z]+)?\.toml")
DRAFT = "draft.toml"


class Filed(NamedTuple):
    """A submitted or received report, as far as its file's name tells."""

    sequence: int
    revision: int
    received: bool
    name: str


def filed_in(names: list[str]) -> list[Filed]:
    found = filter(None, map(_FILED.fullmatch, names))
    return sorted(Filed(int(match[1]), int(match[2] or 0), bool(match[3]), match[0]) for match in found)


def _seal(data: bytes) -> str:
    """A hash of what the file says, so that other line ends or a new comment are no change."""
    tables = parse(decode(data))
    for name, table in tables.items():
        if name.casefold() == "record" and isinstance(table, dict):
            table.pop("seal", None)
    return fingerprint(json.dumps(tables, sort_keys=True, default=str).encode())


def _sealed(report: Report, source: DraftFile | None) -> bytes:
    def written(report: Report) -> bytes:
        return Rewriter().rewrite(source, report) if source else dump(report)

    report = report.copy()
    report.record.seal = "to come"
    report.record.seal = _seal(written(report))
    return written(report)


def alteration(path: Path, file: DraftFile) -> str:
    """What was done to a filed report since it was filed; "" if nothing."""
    if not _FILED.fullmatch(path.name) or not INCIDENT_ID.fullmatch(path.parent.name):
        if not file.report.record.seal:
            return ""
    elif file.report.record.text:
        try:
            if fingerprint(decode(read_bytes(path.with_suffix(".txt"))).encode()) != file.report.record.text:
                return f"{path.with_suffix('.txt').name}, its text record, was changed after it was filed"
        except Ics209Error:
            return f"{path.with_suffix('.txt').name}, its text record, is missing or unreadable"
    return "" if _seal(file.data) == file.report.record.seal else f"{path.name} was changed after it was filed"


class Incident:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.id = folder.name
        self.draft_path = folder / DRAFT

    def create(self) -> None:
        make_data_folder(self.folder.parent.parent)
        make_folder(self.folder)

    def names(self) -> list[str]:
        try:
            return os.listdir(self.folder)
        except FileNotFoundError:
            return []

    def filed(self) -> list[Filed]:
        """Every copy of every revision."""
        return filed_in(self.names())

    def load(self, filed: Filed) -> Report:
        return load(self.folder / filed.name).report

    def shown(self, copies: list[Filed] | None = None) -> list[Filed]:
        """For each report, the copy that stands: the last revision, and of its copies the best."""
        latest: dict[int, list[Filed]] = {}
        for filed in self.filed() if copies is None else copies:
            rivals = [other for other in latest.get(filed.sequence, []) if other.revision == filed.revision]
            latest[filed.sequence] = [*rivals, filed]
        return [self.best_first(rivals)[0] for rivals in latest.values()]

    def best_first(self, copies: list[Filed]) -> list[Filed]:
        """Our own, then submitted, then with the least withheld, then not upper-cased, then the latest."""
        return sorted(copies, key=self._merit, reverse=True) if len(copies) > 1 else copies

    def _merit(self, filed: Filed) -> tuple[bool, bool, int, bool, str]:
        try:
            report = self.load(filed)
        except Ics209Error:
            return False, False, -99, False, ""
        kept_its_case = report.submitted and not report.is_upper_case
        return not filed.received, report.submitted, -len(report.withheld), kept_its_case, report.record.received

    def before(self, sequence: int | None = None, *, drafts: bool = False) -> Filed | None:
        """The submitted report before that one, or the last of all. With `drafts`, a received draft counts too."""
        earlier = [filed for filed in self.filed() if sequence is None or filed.sequence < sequence]
        for _, group in itertools.groupby(reversed(earlier), lambda filed: filed.sequence):
            copies = [filed for filed in sorted(group) if drafts or not self._is_received_draft(filed)]
            if copies:
                return self.shown(copies)[0]
        return None

    def last(self) -> Filed | None:
        """The last submitted report or, at a post that has been sent nothing else, the last draft."""
        return self.before() or self.before(drafts=True)

    def _is_received_draft(self, filed: Filed) -> bool:
        with suppress(Ics209Error):
            return filed.received and not self.load(filed).submitted
        return False

    def has_submitted(self, draft: Report) -> bool:
        """Has that draft's sequence and revision been submitted here? A received copy does not count."""
        return any(filed[:3] == (draft.sequence, draft.revision, False) for filed in self.filed())

    def filed_from(self, draft: bytes) -> Filed | None:
        """The report that these very bytes were submitted as."""
        mark = fingerprint(draft)
        for filed in reversed(self.filed()):
            with suppress(Ics209Error):
                if not filed.received and mark.encode() in read_bytes(self.folder / filed.name):
                    return filed
        return None

    def has_draft(self) -> bool:
        """A submit that was killed just after filing leaves its draft behind, spent."""
        try:
            return self.filed_from(read_bytes(self.draft_path)) is None
        except Ics209Error:
            return self.draft_path.exists()

    def start_draft(self, report: Report) -> None:
        with writing(self.folder):
            self.create()
            with locked(self.folder):
                if self.has_draft():
                    raise Ics209Error("This incident already has a draft. Finish it or discard it first.")
                write_atomic(self.draft_path, dump(report))

    def file(self, report: Report, *, text: str = "", source: DraftFile | None = None) -> Path:
        """Freezes a report. Call it under the lock. The TOML file comes last, and is what counts."""
        stem = f"{report.sequence:04}" + (f"-r{report.revision}" if report.revision else "")
        if report.received:
            stem += f"-received-{digest(dump(report), 6)}"
        path = self.folder / f"{stem}.toml"
        if path.exists():
            raise FileExistsError(errno.EEXIST, "That report is already filed")
        report = report.copy()
        if text:
            report.record.text = fingerprint(text.encode())
            write_atomic(path.with_suffix(".txt"), text.encode(), frozen=True)
        write_atomic(path, _sealed(report, source), frozen=True)
        return path

    def discard_path(self) -> Path:
        return (
            self.folder / f"discarded-{time.strftime('%Y%m%d-%H%M%S', time.gmtime())}-{time.time_ns() % 10**9:09}.toml"
        )

    def discarded(self) -> list[Path]:
        return [self.folder / name for name in sorted(self.names()) if re.fullmatch(r"discarded-.*\.toml", name)]

    def discard(self) -> None:
        with writing(self.folder), locked(self.folder):
            if not self.has_draft():
                raise Ics209Error("This incident has no draft to discard.")
            self.draft_path.rename(self.discard_path())

    def bring_back(self, discarded: Path | None = None) -> None:
        with writing(self.folder), locked(self.folder):
            if not self.discarded():
                raise Ics209Error("This incident has no discarded draft.")
            if self.has_draft():
                raise Ics209Error("This incident has another draft now. Discard that one first.")
            (discarded or self.discarded()[-1]).replace(self.draft_path)
