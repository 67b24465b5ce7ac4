"""What a report is called outside itself: its subject line, and the name of its file."""

from __future__ import annotations

import re

from ..figures.wording import PERIOD_FROM, PERIOD_TO, PREPARED_AT, telling_time
from ..form.editions import EDITIONS
from ..form.report import Report
from ..values.kinds import shorten, squeeze
from .ascii import transliterate
from .wire.envelope import Outgoing

_MAX_NAME_IN_STEM = 40
_MAX_SUBJECT_READ = 300
_MIN_NAME_IN_SUBJECT = 12
_MIN_SHORTENED_NAME = 4  # a letter and three dots
_SEPARATOR = " - "
_FORMS = "|".join(re.escape(edition.form) for edition in EDITIONS.values())
_REPORTS_SUBJECT = re.compile(rf"\b(?:{_FORMS}){_SEPARATOR}.* #[0-9]+(?: changes)?$")
_REPLY = re.compile(r"\b(?:re|read|automatic reply|auto|out of office|undeliverable|ack):", re.I)


def file_stem(outgoing: Outgoing) -> str:
    """Such as ics209-mill-creek-flood-2-draft."""
    header = outgoing.header
    ascii_name, _ = transliterate(outgoing.report["incident.name"])
    name = "-".join(re.findall(r"[a-z0-9]+", ascii_name.lower()))[:_MAX_NAME_IN_STEM].strip("-")
    words = ["ics209", name or header.incident.lower(), str(header.sequence)]
    if header.revision:
        words.append(f"r{header.revision}")
    if header.draft:
        words.append("draft")
    if header.unverified:
        words.append("unverified")
    if header.since:
        words.append("changes")
    return "-".join(words)


def is_file_of_a_report(name: str) -> bool:
    """Does that name start as `file_stem` has it?"""
    return re.match(r"ics209-[a-z0-9-]+-[0-9]", name.rpartition("/")[2]) is not None


def subject(outgoing: Outgoing, max_length: int = 128) -> str:
    """The marks always fit. The name gives way first, then the time, then the report's number."""
    header = outgoing.header
    opening = (
        " ".join([*header.flags(), *(["FINAL"] if outgoing.report.is_final else []), header.edition.form]) + _SEPARATOR
    )
    for ending in _endings(outgoing):
        room_for_name = max_length - len(opening) - len(ending)
        if room_for_name >= _MIN_NAME_IN_SUBJECT:
            break
    if room_for_name < _MIN_SHORTENED_NAME:
        return opening.removesuffix(_SEPARATOR)
    return opening + shorten(_harmless(outgoing.report.title), room_for_name) + ending


def time_told_of(report: Report) -> tuple[str, str] | None:
    """The time that the report's facts belong to: the words that lead up to it, and its key."""
    keys = (PERIOD_FROM, PERIOD_TO, PREPARED_AT)
    times = {key: moment.timestamp() for key in keys if (moment := report.value(key))}
    return telling_time(times, looks_ahead=not report.edition.periods_adjoin)


def is_subject_of_a_report(line: str) -> bool:
    """One that `subject` wrote, perhaps forwarded or tagged on the way. A reply has it too, and holds no report."""
    found = _REPORTS_SUBJECT.search(line[:_MAX_SUBJECT_READ])
    return found is not None and not _REPLY.search(line, 0, found.start())


def _endings(outgoing: Outgoing) -> list[str]:
    """What may follow the name, the fullest first."""
    header = outgoing.header
    report = outgoing.report
    fullest = ""
    if telling := time_told_of(report):
        fullest += _SEPARATOR + report.spelled(telling[1])
    fullest += f"{_SEPARATOR}#{header.sequence}"
    if header.since:
        fullest += " changes"
    return [fullest, f" #{header.sequence}", ""]


def _harmless(name: str) -> str:
    """In ASCII, with nothing that would start an encoded word, an envelope or a part."""
    ascii_name, _ = transliterate(name)
    name = squeeze(ascii_name).replace("=?", "= ?")
    return re.sub(r"(?<=209)[/:]", " ", name)
