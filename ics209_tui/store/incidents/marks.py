"""The EOC's own marks on an incident. They lie in a file beside its reports, and change none of them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import Ics209Error
from ...form.identity import INCIDENT_ID
from ...form.report import Report
from ...form.rhythm import moment_at
from ...form.topics import Topic
from ..end_mark import uncut, with_end_mark
from ..files import decode, read_bytes, remove_file, write_atomic
from ..toml_text import literal, parse

MARKS = "marks.toml"
_HEADING = "# What this post has marked on the incident. None of it is part of a report.\n"
_TIMES = ("closed_at", "closed_as_of")
_NAMING_TOPICS = (Topic.NAME, Topic.NUMBER, Topic.VERSION, Topic.PERIOD, Topic.COUNTY)


class Marks(NamedTuple):
    """Plain values, so that a cache holds them as they are. Times are in seconds since 1970."""

    closed_after: int = 0  # the sequence of its last report when it was closed; 0 if it never was
    closed_as_of: float = 0.0  # the time that this report told of
    closed_at: float = 0.0
    closed_by: str = ""
    remark: str = ""
    sensitive: Sequence[str] = ()  # the topics of the blocks that are sensitive in every one of its reports
    part_of: str = ""  # the id of its complex
    included_from: int = 0  # the sequence of the complex's first report that includes it
    damage: str = ""

    @classmethod
    def from_cache(cls, values: Sequence[Any]) -> Marks:
        marks = cls._make(values)
        return marks._replace(sensitive=tuple(marks.sensitive))

    def closes(self, sequence: int, as_of: float | None) -> bool:
        """Is the incident closed while that report is its last? A later one opens it again."""
        if not self.closed_after or sequence > self.closed_after:
            return False
        return as_of is None or not self.closed_as_of or as_of <= self.closed_as_of

    def applied_to(self, report: Report) -> Report:
        """The report with the blocks that are sensitive here marked so, as it should be passed on."""
        if not self.sensitive:
            return report
        marked = report.copy()
        marked.sensitive = report.sensitive | report.edition.numbers([Topic(topic) for topic in self.sensitive])
        return marked


NO_MARKS = Marks()


def marks_in(folders: Sequence[Path]) -> Marks:
    """The marks of an incident whose own folder is the first, and whose others were joined to it."""
    marks = NO_MARKS
    for folder in reversed(folders):
        own = read_marks(folder)
        sensitive = tuple(sorted({*marks.sensitive, *own.sensitive}))
        marks = marks._replace(**_those_set(own))._replace(sensitive=sensitive)
    return marks


def _those_set(marks: Marks) -> dict[str, Any]:
    return {name: value for name, value in marks._asdict().items() if value}


def read_marks(folder: Path) -> Marks:
    """The marks in one folder. A file that cannot be read may have marked any block, so nearly all are sensitive."""
    path = folder / MARKS
    if not path.exists():
        return NO_MARKS
    try:
        return _marks_from(parse(uncut(decode(read_bytes(path)))))
    except (Ics209Error, TypeError, ValueError, OverflowError):
        return Marks(
            sensitive=tuple(topic.value for topic in Topic if topic not in _NAMING_TOPICS),
            damage=f"{MARKS} cannot be read, so its figures are taken as sensitive. Mend or remove {path}.",
        )


def _marks_from(table: dict[str, Any]) -> Marks:
    """Raises TypeError or ValueError. Entries that a later release may add are passed over."""
    values: dict[str, Any] = {}
    for name, usual in NO_MARKS._asdict().items():
        value = table.get(name, usual)
        if name in _TIMES and isinstance(value, datetime):
            value = value.replace(tzinfo=value.tzinfo or UTC).timestamp()
        elif name == "sensitive" and isinstance(value, list):
            value = tuple(Topic(topic).value for topic in value)
        elif type(value) is not type(usual) or (name in _TIMES and value):
            raise TypeError
        values[name] = value
    marks = Marks(**values)
    if marks.part_of and not INCIDENT_ID.fullmatch(marks.part_of):
        raise ValueError
    return marks


def change_marks(folders: Sequence[Path], **changes: Any) -> None:
    """Sets some marks in the first folder, and lifts them in the others. Call it under the data folder's lock."""
    present = [read_marks(folder) for folder in folders]
    if damage := next((marks.damage for marks in present if marks.damage), ""):
        raise Ics209Error(damage)
    lifted = {name: getattr(NO_MARKS, name) for name in changes}
    for place, (folder, marks) in enumerate(zip(folders, present, strict=True)):
        changed = marks._replace(**(lifted if place else changes))
        if changed != marks:
            _write(folder / MARKS, changed)


def _write(path: Path, marks: Marks) -> None:
    lines = []
    for name, value in _those_set(marks).items():
        if name in _TIMES:
            value = moment_at(value, UTC)
        lines.append(f"{name} = {literal(list(value) if name == 'sensitive' else value)}\n")
    if lines:
        write_atomic(path, with_end_mark("".join([_HEADING, *lines])).encode(errors="replace"))
    else:
        remove_file(path)
