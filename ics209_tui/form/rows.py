"""The three ways in which a block has rows of its own: a table of counts, time frames, and a checklist."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from ..values.kinds import NARRATIVE
from ..values.numbers import COUNT
from .fields import Field
from .keys import NOW, row_name

# For a row that has a count of those in it now.
_HINTS = {
    NOW: "How many right now; 0 if all are safe or home",
    "period": "New ones only, since the last report",
    "to_date": "All since the start; it does not fall",
}


class CountRow(NamedTuple):
    name: str  # in a draft
    label: str
    exact: bool = False  # its counts may not be estimates
    has_now: bool = False  # people leave this state again, so it also has a count of those in it now
    hint: str = ""  # in place of its table's


class CountTable(NamedTuple):
    name: str  # in a draft
    columns: Mapping[str, str]  # from the name in a draft to what reports call it
    first_letter: str
    rows: Sequence[CountRow]
    hint: str = ""

    def fields(self) -> Iterator[Field]:
        letters = ascii_uppercase[ascii_uppercase.index(self.first_letter) :]
        for letter, row in zip(letters, self.rows, strict=False):
            for column, part in self.columns.items():
                yield Field(
                    f"{self.name}.{row.name}.{column}",
                    f"{row.label}, {part}",
                    kind=COUNT,
                    exact=row.exact,
                    part=part,
                    row=letter,
                    row_label=row.label,
                    hint=_HINTS.get(column, self.hint) if row.has_now else row.hint or self.hint,
                )

    def now_fields(self) -> Iterator[Field]:
        """The paper has no column for these, so they lie in no line of a report."""
        names = [row.name for row in self.rows if row.has_now]
        for field in self.fields():
            if field.key.endswith(".period") and row_name(field.key) in names:
                key = field.key.removesuffix("period") + NOW
                yield field._replace(key=key, label=f"{field.row_label}, {NOW}", part=NOW, hint=_HINTS[NOW])

    def relabelled(self, labels: Mapping[str, str]) -> CountTable:
        """A copy with other labels, by row name."""
        rows = [row._replace(label=labels.get(row.name, row.label)) for row in self.rows]
        return self._replace(rows=rows)

    def allowing_estimates(self, names: Collection[str]) -> CountTable:
        rows = [row._replace(exact=False) if row.name in names else row for row in self.rows]
        return self._replace(rows=rows)

    def with_row(self, row: CountRow, *, after: str) -> CountTable:
        """A copy with one more row. Those below it move down a letter."""
        rows = list(self.rows)
        names = [other.name for other in rows]
        rows.insert(names.index(after) + 1, row)
        return self._replace(rows=rows)

    def without_row(self, name: str) -> CountTable:
        return self._replace(rows=[row for row in self.rows if row.name != name])


class TimeFrames(NamedTuple):
    name: str  # in a draft
    labels: Mapping[str, str]  # by the frame's name in a draft

    def fields(self) -> Iterator[Field]:
        for frame, label in self.labels.items():
            yield Field(
                f"{self.name}.{frame}",
                label,
                kind=NARRATIVE,
                row="." + frame.removeprefix("h"),
                row_label=label,
            )


class Checklist(NamedTuple):
    """Boxes to tick, each of which may have a note."""

    notes: str  # the draft's table of notes
    labels: Mapping[str, str]  # by the box's name in a draft
    note_hint: str

    def note_key(self, box: str) -> str:
        return f"{self.notes}.{box}"

    def fields(self) -> Iterator[Field]:
        for letter, (box, label) in zip(ascii_uppercase, self.labels.items(), strict=False):
            yield Field(
                self.note_key(box),
                f"Note on {label}",
                part="note",
                row=letter,
                row_label=label,
                hint=self.note_hint,
            )
