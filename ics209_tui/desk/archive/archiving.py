"""Writing an incident's archive: an index, every report as PDF and text, and the incident's own files."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ...errors import Ics209Error
from ...form.findings import plural
from ...form.report import Report
from ...reports.ascii import transliterate
from ...reports.formats import Options
from ...store.files import cause_of, move_file, permit_like_folder, writing
from ...store.incidents.incident import Incident
from ..sending.composing import Choice, compose
from ..workspace import Workspace
from .container import LIMITS, Manifest, Writer
from .contents import Contents, earlier_reports
from .index import INDEX, READERS_FORMATS, index_of
from .withholding import WithheldCopy, marked_facts, name_files, what_it_holds

_MAX_NAME_IN_STEM = 40


class Archived(NamedTuple):
    path: Path
    reports: int
    other_copies: int  # revisions, and further copies of those
    size: int  # in bytes
    notices: list[str]
    holds_facts: bool  # that are sensitive or held

    def __str__(self) -> str:
        others = f" and {plural(self.other_copies, 'other version')}" if self.other_copies else ""
        return f"Archived {plural(self.reports, 'report')}{others} in {self.path} ({plural(self.size, 'byte')})."


def proposed_name(workspace: Workspace, incident: Incident, *, withhold: bool = False) -> str:
    """Such as ics209-mill-creek-flood-record-20260403-1005.zip. A name that any report marks stays out of it."""
    return f"{_stem(workspace, Contents(incident), withhold=withhold)}.zip"


def _stem(workspace: Workspace, contents: Contents, *, withhold: bool) -> str:
    name = ""
    if (latest := contents.latest) and not any(_marks_its_name(paper.report) for paper in contents.papers):
        ascii_name, _ = transliterate(latest["incident.name"])
        name = "-".join(re.findall(r"[a-z0-9]+", ascii_name.lower()))[:_MAX_NAME_IN_STEM].strip("-")
    stem = f"ics209-{name or contents.incident.id.lower()}-record-{workspace.now():%Y%m%d-%H%M}"
    return f"{stem}-withheld" if withhold else stem


def _marks_its_name(report: Report | None) -> bool:
    return report is not None and report.edition.block_of("incident.name") in report.sensitive


def archive(workspace: Workspace, incident: Incident, path: Path, *, withhold: bool = False) -> Archived:
    """With `withhold`, sensitive and held facts are left out, and so is every file that might hold some."""
    if path.suffix.lower() != ".zip" or (os.path.exists(path) and not os.path.isfile(path)):
        raise Ics209Error(f"An archive is a zip, and is not written as {path}. Give it a name like record.zip.")
    contents = Contents(incident)
    top = _stem(workspace, contents, withhold=withhold)
    with writing(path), ExitStack() as stack:
        holds = what_it_holds(contents)
        if withhold:
            copy = WithheldCopy(contents, Path(stack.enter_context(tempfile.TemporaryDirectory())))
            notices = [_what_is_left_out(had_any=bool(marked_facts(contents)), files=copy.left_behind)]
            contents = Contents(copy.incident)
            holds = []
        else:
            notices = [*holds, *_what_is_amiss(contents)]
        if not contents.papers:
            raise Ics209Error("This incident has no report and no draft that can go in an archive.")
        with _new_file(path) as file, closing(Writer(file, top=top, made=workspace.now())) as writer:
            writer.add(INDEX, index_of(contents, notices, made=workspace.now()).encode(errors="replace"))
            notices += _add_readers_copies(writer, contents)
            for source in contents.files:
                writer.add(contents.path_of(source), _whole_file(source))
            writer.add_manifest(Manifest(incident.id, incident.parts, withhold, holds, dict(writer.files)))
            if not writer.is_within_limits:
                notices.append(f"It can be read, but not adopted: that takes at most {LIMITS}.")
        numbers = [paper.item.filed.sequence for paper in contents.papers if paper.item.filed]
        reports = len(set(numbers))
        return Archived(path, reports, len(numbers) - reports, path.stat().st_size, notices, holds_facts=bool(holds))


def _what_is_left_out(*, had_any: bool, files: list[Path]) -> str:
    sentence = "Sensitive and held facts are left out." if had_any else "No report holds sensitive or held facts."
    if files:
        sentence += f" Left out, since they might tell such facts: {name_files(files)}."
    return sentence


def _what_is_amiss(contents: Contents) -> Iterator[str]:
    for paper in contents.papers:
        if paper.item.facts.damage:
            yield f"DAMAGED: {paper.item.facts.damage}"
    for path in contents.passed_over:
        yield f"Left out, since it is a link or has a name that not every system allows: {path}"


def _add_readers_copies(writer: Writer, contents: Contents) -> list[str]:
    """Writes each report as PDF and as text. Gives what the PDFs could not print."""
    notices = []
    for paper in contents.papers:
        if paper.report is None or not paper.stem:
            continue
        previous, revised = earlier_reports(paper.report, contents.incident)
        for format in READERS_FORMATS:
            composed = compose(paper.report, Choice(format.name), options=Options(previous=previous, revised=revised))
            writer.add(f"{paper.stem}.{format.suffix}", composed.data)
            if format.is_binary:
                notices += [notice for notice in composed.notices if notice.startswith("No font")]
    return list(dict.fromkeys(notices))


def _whole_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Ics209Error(f"No archive was written. Cannot read {path}: {cause_of(error)}.") from error


@contextmanager
def _new_file(path: Path) -> Iterator[BinaryIO]:
    """The file takes that path only once it is whole, so a failure leaves an earlier archive as it was."""
    handle, name = tempfile.mkstemp(prefix=f".{path.name[:100]}.", suffix=".tmp", dir=path.parent)
    try:
        with open(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        permit_like_folder(Path(name))
        move_file(Path(name), path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(name)
