"""What is said beside a field: that it is sensitive or carried over, and what the last report had."""

from __future__ import annotations

from typing import NamedTuple

from ....checks.held import deaths_in_words
from ....form import holding
from ....form.blocks import Block
from ....form.fields import Field
from ....values.kinds import NARRATIVE, fold
from ....widgets import fields as draw
from ....widgets.canvas import Row, clipped, padded, paragraph, wrapped
from .states import FieldStates

LAST_REPORT_BESIDE_FROM = 104  # from this width on, the last report has a column of its own
_MAX_LAST_ROWS = 4  # of the last report's text, under the narrative that replaces it
_LEAST_ROWS_BESIDE = 6  # that it may take in its own column, however short the new text is
_THE_REST = "... (F1 has the rest)"


class _Tag(NamedTuple):
    words: str
    style: str


_SENSITIVE = _Tag("sensitive", "quiet")
_CARRIED = _Tag("carried over", "carried")
_CHANGED = _Tag("changed", "changed")


class Asides:
    def __init__(self, states: FieldStates) -> None:
        self.states = states
        self.cursor = states.cursor
        self.report = states.report

    def last_report_column(self, width: int) -> int:
        """Where the last report's own column starts; at the form's edge if it has none."""
        if self.states.editing.previous is None or width < LAST_REPORT_BESIDE_FROM:
            return width
        return width * 5 // 8

    def title(self, block: Block, width: int, key: str = "") -> Row:
        """For a block of rows. `key` is a field that the title stands for."""
        label = f"{draw.block_number(block)} {block.short_title}"
        row = draw.block_title(label, mark=self.states.marks.get(key, ""))
        tags = []
        if self.states.is_sensitive(block.topic):
            tags.append(_SENSITIVE)
        if key in self.states.carried:
            tags.append(_CARRIED)
        self._add_tags([row], tags, width)
        return row

    def added_to(self, rows: list[Row], field: Field, width: int, *, column: int, heads_block: bool) -> list[Row]:
        """`rows` are the field's own, whose text starts at `column`."""
        has_own_column = self.last_report_column(width) < width
        tags = []
        if heads_block and field.block in self.report.sensitive:
            tags.append(_SENSITIVE)
        if comparison := self._comparison(field, has_own_column=has_own_column):
            tags.append(comparison)
        self._add_tags(rows, tags, width)
        if field.kind is NARRATIVE and has_own_column:
            self._add_last_text_beside(rows, field, width)
        elif field.kind is NARRATIVE:
            rows += self._last_text_below(field, width, column)
        return rows

    def held_passages(self, key: str, width: int, column: int) -> list[Row]:
        """What is held from a field, to go under it."""
        passages = holding.held_passages(self.report) if self.report.is_holding else []
        texts = [f"Held: {passage.text}" for passage in passages if passage.key == key]
        return [row for text in texts for row in paragraph(text, width, "carried", indent=column)]

    def held_deaths(self, table: str, width: int) -> list[Row]:
        """The true counts, to go under a table that says "pending"."""
        held = holding.held_deaths(self.report) if self.report.is_holding else []
        texts = [f"Held, and in no report. {deaths_in_words(deaths)}" for deaths in held if deaths.table == table]
        return [row for text in texts for row in paragraph(text, width, "carried", indent=draw.NARRATIVE_COLUMN)]

    def _comparison(self, field: Field, *, has_own_column: bool) -> _Tag | None:
        """A few words on how the field stands to the previous report."""
        states = self.states
        if field.key in states.carried:
            return _CARRIED
        if field.kind is NARRATIVE and not field.row:
            return _CHANGED if states.was(field.key) else None
        if field.kind is NARRATIVE and (has_own_column or field.key == self.cursor.key):
            return None  # the last report's text is shown whole
        was = states.last_beside(field.key)
        if not was:
            return None
        return _Tag(f"was {was}", "changed" if states.was(field.key) else "quiet")

    def _add_tags(self, rows: list[Row], tags: list[_Tag], width: int) -> None:
        """In the last report's column or at the right edge: on a field's first or last row, or one of its own."""
        if not tags:
            return
        column = self.last_report_column(width)
        aside = _joined(tags, width - 10)
        start = min(column, width - 1 - aside.width)
        row = next((row for row in (rows[0], rows[-1]) if row.width + 2 <= start), None)
        if row is None:
            row = Row()
            rows.append(row)
        row.at(start).extend(aside)

    def _replaced_text(self, field: Field) -> str:
        """The last report's text, unless this one's is the same."""
        last = self.states.last_value(field.key)
        return "" if fold(last) == fold(self.report[field.key]) else last

    def _last_text_below(self, field: Field, width: int, column: int) -> list[Row]:
        """Only under the narrative that has the cursor."""
        if field.key != self.cursor.key or not (last := self._replaced_text(field)):
            return []
        lines = _first_lines(last, draw.value_width(width, column), _MAX_LAST_ROWS)
        return [Row().at(column, line, "quiet") for line in lines]

    def _add_last_text_beside(self, rows: list[Row], field: Field, width: int) -> None:
        if not (last := self._replaced_text(field)):
            return
        column = self.last_report_column(width)
        first = 0 if field.row else 1  # below a title
        lines = _first_lines(last, width - 1 - column, max(len(rows) - first, _LEAST_ROWS_BESIDE))
        rows[:] = padded(rows, first + len(lines))
        for row, line in zip(rows[first:], lines, strict=False):
            row.at(column, line, "quiet")


def _first_lines(last: str, width: int, max_lines: int) -> list[str]:
    lines = wrapped(f"Last report: {last}", width)
    if len(lines) > max_lines:
        lines[max_lines - 1 :] = [_THE_REST]
    return lines


def _joined(tags: list[_Tag], width: int) -> Row:
    row = Row()
    for tag in tags:
        if row.width:
            row.add(", ", "quiet")
        row.add(clipped(tag.words, width - row.width), tag.style)
    return row
