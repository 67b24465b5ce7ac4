"""The morning report: a roll-up with its cover, and issuing, keeping and emailing it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, Protocol

from ..errors import Ics209Error, MissingExtra
from ..rollup.formats import ROLLUP_FORMATS, RollupFormat
from ..rollup.model import Rollup
from ..rollup.outline import title_of
from ..rollup.parts import Cover
from ..rollup.snapshot import Snapshot
from ..store.files import cause_of, writing
from ..store.issued import Issued, IssuedRollups
from .rolling_up import ISSUED, Request, file_stem, roll_up, time_of, trend
from .workspace import Workspace

MAX_OPENING = 4000  # characters
_TEXT = ROLLUP_FORMATS["text"]
_PDF = ROLLUP_FORMATS["pdf"]


class Writable(Protocol):
    """A roll-up that can be saved or emailed: a new one, or one that was kept."""

    @property
    def title(self) -> str: ...
    @property
    def stem(self) -> str: ...
    @property
    def number(self) -> int: ...
    def write(self, format: RollupFormat) -> bytes: ...


class MorningReport:
    """A roll-up with its cover. Each format is written once, so what is kept is what went out."""

    def __init__(self, workspace: Workspace, rollup: Rollup, cover: Cover) -> None:
        self.workspace = workspace
        self.rollup = rollup
        self.cover = cover
        self.number = cover.number
        self.title = title_of(rollup, cover)
        self.stem = file_stem(rollup) + (f"-no-{cover.number}" if cover.number else "")
        self._written: dict[str, bytes] = {}

    def with_opening(self, opening: str) -> MorningReport:
        if len(opening) > MAX_OPENING:
            raise Ics209Error(f"The opening is too long: the limit is {MAX_OPENING:,} characters.")
        return MorningReport(self.workspace, self.rollup, self.cover._replace(opening=opening.strip()))

    def write(self, format: RollupFormat) -> bytes:
        if format.name not in self._written:
            cover = self.cover._replace(trend=trend(self.workspace, self.rollup)) if format.has_chart else self.cover
            self._written[format.name] = format.write(self.rollup, cover)
        return self._written[format.name]


class KeptReport:
    """An issued roll-up, read back just as it was."""

    def __init__(self, workspace: Workspace, number: int, *, exercise: bool) -> None:
        self._issues = issues_of(workspace, exercise=exercise)
        numbers = self._issues.numbers()
        if number not in numbers:
            last = f"The last is {numbers[-1]}." if numbers else "None has been issued."
            raise Ics209Error(f"There is no roll-up {number}{' of exercises' if exercise else ''}. {last}")
        issued = self._issues.read(number)
        self.number = number
        self.title = issued.title
        self.stem = issued.stem

    def write(self, format: RollupFormat) -> bytes:
        path = self._issues.path(self.number, format.suffix)
        try:
            return path.read_bytes().removeprefix(format.file_start)
        except OSError as error:
            raise NotKept(f"Roll-up {self.number} is not kept as {format.name}. {path}: {cause_of(error)}.") from error


class NotKept(Ics209Error):
    """An issued roll-up has no file in that format."""


def issues_of(workspace: Workspace, *, exercise: bool) -> IssuedRollups:
    return IssuedRollups(workspace.library.root, exercise=exercise)


def _last_issue(workspace: Workspace, request: Request) -> Issued | None:
    """The last of its kind that is not of a later time than the one asked for."""
    issues = issues_of(workspace, exercise=request.exercise)
    return issues.last_by(time_of(workspace, request).timestamp()) if issues.numbers() else None


def usual_since(workspace: Workspace, request: Request) -> str:
    """What a roll-up that may be issued compares with, unless it is told: the last issue, once there is one."""
    return ISSUED if _last_issue(workspace, request) else ""


def morning_report(workspace: Workspace, request: Request, opening: str = "") -> MorningReport:
    last = _last_issue(workspace, request) if request.since.strip().casefold() == ISSUED else None
    if last:
        try:
            request = request._replace(issued=Snapshot.from_table(last.snapshot))
        except Ics209Error:
            raise issues_of(workspace, exercise=request.exercise).damaged(last.number) from None
    cover = Cover(follows=last.number if last else 0)
    return MorningReport(workspace, roll_up(workspace, request), cover).with_opening(opening)


def _files(report: Writable, *formats: RollupFormat) -> dict[str, bytes]:
    """By their endings. Without the pdf extra, there is no PDF among them."""
    files = {}
    for format in formats:
        with suppress(MissingExtra, NotKept):
            files[format.suffix] = format.file_start + report.write(format)
    return files


class Issue(NamedTuple):
    report: MorningReport  # with its number
    path: Path  # of the text that is kept

    def __str__(self) -> str:
        return f"Issued roll-up {self.report.number}. It is kept as {self.path}"


def issue(report: MorningReport) -> Issue:
    """Numbers a roll-up, and keeps it in every format."""
    rollup = report.rollup
    issues = issues_of(report.workspace, exercise=rollup.scope.exercise)
    with issues.next_number() as number:
        numbered = MorningReport(report.workspace, rollup, report.cover._replace(number=number))
        record = Issued(number, rollup.scope.at.timestamp(), numbered.title, numbered.stem, rollup.snapshot.as_table())
        issues.keep(record, _files(numbered, *ROLLUP_FORMATS.values()))
    return Issue(numbered, issues.path(number, _TEXT.suffix))


@contextmanager
def issuing(report: MorningReport) -> Iterator[Issue]:
    """Issues a roll-up. If the block that hands it on fails, the issue is taken back.

    Otherwise the next issue would compare with one that nobody read, and leave out its news.
    """
    from ..links.servers import MayHaveGone

    issued = issue(report)
    try:
        yield issued
    except MayHaveGone as error:
        error.args = (f"{error} {issued}",)
        raise
    except Ics209Error as error:
        issues = issues_of(report.workspace, exercise=report.rollup.scope.exercise)
        with writing(issues.folder):
            issues.withdraw(issued.report.number)
        error.args = (f"{error} The roll-up was not issued.",)
        raise


class Email:
    """A roll-up as an email: the text, with the PDF attached."""

    def __init__(self, report: Writable) -> None:
        self._subject = report.title
        self._stem = report.stem
        self._body = report.write(_TEXT).decode(errors="replace")
        self._pdf = _files(report, _PDF).get(_PDF.suffix)

    def send(self, workspace: Workspace, to: str, password: str = "") -> str:
        """Says what was done."""
        from .sending import sender
        from .sending.parcels import Attachment

        result = sender.email_text(
            workspace,
            subject=self._subject,
            body=self._body,
            to=to,
            stem=self._stem,
            password=password,
            attachments=[Attachment(f"{self._stem}.{_PDF.suffix}", self._pdf)] if self._pdf else [],
        )
        return result if self._pdf else f"{result} It has no PDF attached, since that needs the pdf extra."
