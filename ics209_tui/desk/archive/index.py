"""The archive's index: plain text that says what is in it, and who approved, sent and received what."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, tzinfo
from pathlib import Path

from ...errors import Ics209Error
from ...figures.wording import WITHHELD, spell_time
from ...form.findings import plural
from ...form.holding import releasable
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...form.rhythm import moment_at
from ...reports.ascii import visible_text
from ...reports.corrections import corrected_report, corrections
from ...reports.formats import FORMATS
from ...reports.summary import summarise
from ...store import notes, sent_log
from ...store.locks import user_name
from ...store.originals import Kept, Originals
from ...values.kinds import squeeze
from ...values.times import MOMENT
from ...version import __version__
from ..noting import note_lines, zone_of
from .container import DATA, MANIFEST
from .contents import Contents, Paper, earlier_reports

INDEX = "INDEX.txt"
READERS_FORMATS = (FORMATS["pdf"], FORMATS["text"])
_WIDTH = 78
_LABEL_WIDTH = 14
_REVISION = re.compile(r"^([0-9]+)r([0-9]+)")
_ABOUT = (
    "reports/ has each report, revision and draft as a PDF and as plain text.",
    f"{DATA}/ has the files that the ics209 program kept. Those ending in .toml are plain text too. "
    "A .txt beside one is the text that was recorded when the report was submitted.",
    f"{MANIFEST} lists every file with its SHA-256, which shows whether it has been changed.",
    "To carry on reporting on another machine, run `ics209 adopt` on this zip.",
)


def index_of(contents: Contents, notices: Sequence[str], *, made: datetime) -> str:
    """`notices` are what a reader must know first, such as that it holds sensitive facts."""
    originals = [kept for folder in contents.folders for kept in Originals(folder).all() if kept.path in contents.files]
    zone = zone_of(contents.incident)
    sections = {
        "Where it stood": _where_it_stood(contents),
        "Reports": _reports(contents, zone),
        "Sent, and receipts": _log(contents, zone),
        "Notes, and the EOC's marks": _notes(contents, zone),
        "Mails and PDFs as they came": _originals(contents, originals, zone),
        "Other files": _other_files(contents, originals),
        "About this archive": (line for sentence in _ABOUT for line in _wrapped(sentence, first="- ", rest="  ")),
    }
    lines = list(_head(contents, notices, made.astimezone(zone)))
    for heading, section in sections.items():
        lines += ["", heading.upper(), "-" * len(heading), *(list(section) or ["None."])]
    return "".join(f"{line}\n" for line in lines)


def _wrapped(text: str, *, first: str = "", rest: str = "") -> list[str]:
    """Every line of a user's text is indented or follows ours, so none can pass for a heading."""
    return textwrap.wrap(
        visible_text(squeeze(text)),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _fact(label: str, *parts: str) -> list[str]:
    """A labelled line of those parts that are not blank; nothing if all are."""
    text = ", ".join(part for part in parts if part)
    return _wrapped(text, first=f"  {label}:".ljust(_LABEL_WIDTH), rest=" " * _LABEL_WIDTH)


def _head(contents: Contents, notices: Sequence[str], made: datetime) -> Iterator[str]:
    latest = contents.latest
    incident = contents.incident
    title = f"ICS 209 RECORD: {latest.title if latest else incident.id}"
    if latest and latest.exercise:
        title = f"EXERCISE (not a real incident). {title}"
    yield from _wrapped(title, rest="  ")
    yield "=" * min(len(title), _WIDTH)
    for notice in notices:
        yield from _wrapped(notice, rest="  ")
    yield ""
    if latest:
        yield from _fact("Number", latest.spelled("incident.number"))
        yield from _fact("Started", latest.spelled("incident.start"))
    yield from _fact("Id", incident.id, *(f"joined by {part}" for part in incident.parts))
    yield from _fact("Archived", spell_time(made), f"by {user_name()}", f"with ics209 {__version__}")


def _where_it_stood(contents: Contents) -> Iterator[str]:
    if latest := contents.latest:
        for sentence in summarise(latest).splitlines():
            yield from _wrapped(sentence, first="  ", rest="    ")


def _reports(contents: Contents, zone: tzinfo) -> Iterator[str]:
    for place, paper in enumerate(contents.papers):
        if place:
            yield ""
        yield from _wrapped(f"{paper.title.capitalize()}: {_how_it_stands(paper)}", rest="  ")
        if paper.report:
            yield from _who_and_when(paper.report, zone)
            yield from _fact("Corrects", _what_it_corrects(paper.report, contents))
        if paper.stem:
            yield from _fact("Read it in", *(f"{paper.stem}.{format.suffix}" for format in READERS_FORMATS))
        yield from _fact("As kept", *(contents.path_of(path) for path in _files_of(paper) if path in contents.files))


def _what_it_corrects(report: Report, contents: Contents) -> str:
    if not report.revision:
        return ""
    public = releasable(report)
    previous, revised = earlier_reports(report, contents.incident)
    revised = corrected_report(public, revised, previous)
    return "; ".join(corrections(public, revised)) if revised else ""


def _files_of(paper: Paper) -> tuple[Path, Path]:
    return paper.item.path, paper.item.path.with_suffix(".txt")


def _how_it_stands(paper: Paper) -> str:
    item = paper.item
    if paper.report is None:
        return "its file is DAMAGED, and cannot be read."
    if item.filed is None:
        return "never submitted."
    state = item.state.replace("rx submitted", "received").replace("rx ", "received, ")
    words = [paper.report.spelled("incident.version"), state, "ALTERED since it was filed" if item.facts.damage else ""]
    counts = "It stands." if item.counts else "It is kept for the record, and does not stand."
    return f"{', '.join(word for word in words if word)}. {counts}"


def _who_and_when(report: Report, zone: tzinfo) -> Iterator[str]:
    record = report.record

    def said(key: str) -> str:
        return WITHHELD if report.edition.block_of(key) in report.withheld else report.spelled(key)

    period = (said("incident.period_from"), said("incident.period_to"))
    yield from _fact("Period", " to ".join(dict.fromkeys(time for time in period if time)))
    yield from _fact("Prepared", *dict.fromkeys(said(f"routing.prepared_{part}") for part in ("by", "position", "at")))
    yield from _fact("Approved", *dict.fromkeys(said(f"routing.approved_{part}") for part in ("by", "position")))
    yield from _fact("Signed", said("routing.signature") or "no signature", MOMENT.read(record.approved_at).spelled)
    yield from _fact("Cleared", _by(record.cleared_by, "the deaths, by"))
    yield from _fact("Submitted", said("routing.submitted_at"), _by(record.submitted_by))
    yield from _fact("Taken down", _by(record.taken_by), _by(record.taken_from, "from"))
    if report.received:
        how = "as a PDF" if record.from_pdf else ""
        yield from _fact("Received", _local(record.received, zone), how, _by(record.sender, "from"))
    if sensitive := report.sensitive - report.withheld:
        yield from _fact("Sensitive", name_numbers(sensitive))
    if report.withheld:
        yield from _fact("Withheld", name_numbers(report.withheld))
    if report.is_holding:
        yield from _fact("Held", "facts that were not cleared are in its .toml file, and not in its PDF or text")


def _local(stamp: str, zone: tzinfo) -> str:
    """One of the program's own stamps, in the zone of the reports' times. One that cannot be read stays as it is."""
    try:
        return spell_time(datetime.fromisoformat(stamp.removesuffix(" UTC")).replace(tzinfo=UTC).astimezone(zone))
    except (ValueError, OverflowError):
        return stamp


def _in_words(text: str) -> str:
    """The program's 2r1 is "2, revision 1" to a reader."""
    return _REVISION.sub(r"\1, revision \2", text)


def _by(name: str, word: str = "by") -> str:
    return f"{word} {name}" if name else ""


def _log(contents: Contents, zone: tzinfo) -> Iterator[str]:
    try:
        entries = sent_log.all_entries(contents.incident)
    except Ics209Error as error:
        yield from _wrapped(f"The log cannot be read, and is kept as it was found. {error}")
        return
    for entry in entries:
        heading = entry._replace(report=_in_words(entry.report)).heading
        yield from _wrapped(f"{_local(entry.at, zone)}, {entry.by}: {heading}", rest="  ")
        yield from _wrapped(entry.result, first="    ", rest="    ")


def _notes(contents: Contents, zone: tzinfo) -> Iterator[str]:
    incident = contents.incident
    try:
        lines = note_lines(incident, notes.all_notes(incident))
    except Ics209Error as error:
        lines = [f"The notes cannot be read, and are kept as they were found. {error}"]
    marks = incident.marks()
    if marks.closed_after:
        when = spell_time(moment_at(marks.closed_at, zone))
        lines.append(f"Closed with no Final after report {marks.closed_after}, {when} {_by(marks.closed_by)}")
    if marks.part_of:
        lines.append(f"Part of the complex whose id is {marks.part_of}")
    if marks.remark:
        lines.append(f"Remark: {marks.remark}")
    for line in lines:
        yield from _wrapped(line, rest="  ")


def _originals(contents: Contents, originals: list[Kept], zone: tzinfo) -> Iterator[str]:
    for kept in originals:
        yield contents.path_of(kept.path)
        yield from _fact("Came", spell_time(moment_at(kept.came, zone)), _by(kept.sender, "from"))
        yield from _fact("Called", kept.title)
        yield from _fact("Reports", "; ".join(map(_in_words, kept.reports)))
        if not kept.is_whole:
            yield from _fact("Note", "some of its attachments were left on the mail server")


def _other_files(contents: Contents, originals: list[Kept]) -> Iterator[str]:
    named = {path for paper in contents.papers for path in _files_of(paper)}
    named |= {path for kept in originals for path in (kept.path, kept.path.with_suffix(".json"))}
    for path in contents.files:
        if path not in named:
            yield f"{contents.path_of(path)} ({plural(path.stat().st_size, 'byte')})"
