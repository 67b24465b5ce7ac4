"""How each section of the form is laid out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from ...editing.guide import SIGNERS, usual_stops
from ...editing.navigation import section_of
from ...editing.rolling import carried_keys, counterpart
from ...form.fields import Field
from ...form.findings import Finding
from ...form.keys import ACTIVE, OTHER_THREATS, STATUS_COLUMNS, name_key
from ...form.legacy import (
    BY_BLOCK,
    SECTIONS,
    STATUS_BLOCKS,
    STRUCTURE_COLUMNS,
    THREATS,
    WHEN_APPLICABLE,
    block_of,
    field_of,
)
from ...form.totals import status_total
from ...values.kinds import NARRATIVE, NOT_APPLICABLE, VERSION, fold, squeeze
from ...widgets import fields as draw
from ...widgets.canvas import Row, clipped, wrapped
from ...widgets.fields import Slot
from ...widgets.resource_table import ResourceView
from ...widgets.table import GAP, table_row
from .cursor import Cursor

T = TypeVar("T")
VERSION_LABELS = {"initial": "Initial", "update": "Update", "final": "Final", "initial+final": "Both"}
CHECKLIST = dict(zip("abcdefghijklmn", THREATS, strict=True)) | {"x": NOT_APPLICABLE}
_FRAME_COLUMN = 22
_NEVER_COMPARED = (3, 11, 12, 13, 14, 28)
_MAX_LAST_ROWS = 4  # of the last report's text, under the narrative that replaces it
# Like a blank, these findings are about what the user has still to come to.
_UNTIL_REACHED = ("harm_is_explained", "needs_are_argued", "complex_is_listed", "carried_text_is_confirmed")


class Sections:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor, self.report, self.editing = cursor, cursor.report, cursor.editing
        self.checklist_row = 0
        self._held: dict[object, Any] = {}
        self._resources = ResourceView(cursor, self.slot, self.held)
        self._marks: dict[str, str] = {}
        self._carried: list[str] = []
        self.field_rows: dict[str, list[Row]] = {}  # what each field took up; for a cell, its whole table

    def held(self, name: object, compute: Callable[[], T]) -> T:
        """Totals and column widths hold still between `release`s, so that a digit costs one byte and not thirty."""
        if name not in self._held:
            self._held[name] = compute()
        value: T = self._held[name]
        return value

    def release(self) -> bool:
        held, self._held = self._held, {}
        return bool(held)

    def findings(self) -> list[Finding]:
        """Those to show now: no blank is scolded before it is reached, and nothing while it is being typed."""
        cursor = self.cursor
        return [
            finding
            for finding in self.editing.findings
            if not ((finding.is_blank or finding.rule in _UNTIL_REACHED) and finding.key not in cursor.visited)
            and not (finding.key == cursor.key and cursor.typed_at and finding.rule != "conflicts_are_settled")
        ]

    def last_value(self, key: str) -> str:
        previous = self.editing.previous
        return squeeze(previous.spelled(counterpart(self.report, key, previous))) if previous else ""

    def was(self, key: str) -> str:
        """The previous report's value, if this one's differs."""
        if block_of(key) in _NEVER_COMPARED or key == ACTIVE or key.endswith(".period"):
            return ""
        last = self.last_value(key)
        return last if last and fold(last) != fold(self.report.spelled(key)) else ""

    def last_in_cell(self, key: str) -> str:
        """What the previous report had in a table's cell; in a casualty table, in both of the row's."""
        row, _, column = key.rpartition(".")
        if column in STATUS_COLUMNS:
            counts = {words: self.last_value(f"{row}.{name}") for name, words in STATUS_COLUMNS.items()}
            return ", ".join(f"{count} {words}" for words, count in counts.items() if count)
        return self.last_value(key)

    def _last_beside(self, key: str) -> str:
        """The previous value of a one-line field: where it differs, and wherever the guided update asks for it."""
        if key in SIGNERS and not self.report.filled(key):
            return self.last_value(key)
        if key == self.cursor.key and key in usual_stops(self.cursor.walk):
            return self.last_value(key)
        return self.was(key)

    def _last_text_rows(self, key: str, column: int, width: int) -> list[Row]:
        """Under the narrative that has the cursor, the text that it takes the place of."""
        last = self.last_value(key) if key == self.cursor.key else ""
        if not last or fold(last) == fold(self.report[key]):
            return []
        lines = wrapped(f"Last report: {last}", draw.value_width(width, column))
        if len(lines) > _MAX_LAST_ROWS:
            lines[_MAX_LAST_ROWS - 1 :] = ["... (F1 has the rest)"]
        return [Row().at(column, line, "quiet") for line in lines]

    def slot(self, key: str) -> Slot:
        editor = self.cursor.editor if key == self.cursor.key else None
        return Slot(self.cursor.shown(key) if self.report[key] else "", editor, self._marks.get(key, ""))

    def _number(self, block: int) -> str:
        required = block in WHEN_APPLICABLE or any(field.required for field in BY_BLOCK[block])
        return f"{'*' * required}{block}".rjust(3)

    def _tag(self, block: int) -> str:
        return "sensitive" if block in self.report.sensitive else ""

    def _title(self, block: int, width: int, key: str = "") -> Row:
        mark = self._marks.get(key, "")
        row = Row(" ").add(f"{self._number(block)} {self.report.edition.short_title(block)} ", "strong")
        row.add(mark, draw.mark_style(mark))
        row.ending_at(
            width - 1, ", ".join(filter(None, [self._tag(block), "carried over" * (key in self._carried)])), "quiet"
        )
        return row

    def _with_aside(self, rows: list[Row], key: str, width: int, *, titled: bool = False) -> list[Row]:
        field = field_of(key)
        if key in self._carried:
            aside = "carried over"
        elif field and field.kind is NARRATIVE and (titled or key == self.cursor.key):
            aside = "changed" if titled and self.was(key) else ""
        else:
            was = self._last_beside(key)
            aside = f"was {was}" if was else ""
        tag = self._tag(field.block) if field and not field.row and field is BY_BLOCK[field.block][0] else ""
        aside = ", ".join(filter(None, [tag, aside]))
        if (
            aside
            and not rows[0].ending_at(width - 1, aside, "quiet")
            and not rows[-1].ending_at(width - 1, aside, "quiet")
        ):
            rows.append(Row())
            rows[-1].ending_at(width - 1, clipped(aside, width - 10), "quiet")
        return rows

    def text_width(self, width: int) -> int:
        """How wide the narrative under the cursor wraps."""
        return draw.value_width(width, self._frame_column() if self.cursor.field.row else draw.NARRATIVE_COLUMN)

    def _frame_column(self) -> int:
        return max(_FRAME_COLUMN, len(self.report.edition.row_label(BY_BLOCK[36][0])) + 8)

    def _field(self, field: Field, width: int, roomy: bool) -> list[Row]:
        slot, edition = self.slot(field.key), self.report.edition
        number = self._number(field.block) if field is BY_BLOCK[field.block][0] and not field.row else ""
        number = number or ("*" * field.required).rjust(3)
        label = f"{number} {edition.label(field)}"
        if field.kind is VERSION:
            return [draw.choice(label, slot, VERSION_LABELS, self.report.value(field.key) or "")]
        if field.kind is not NARRATIVE:
            return self._with_aside(draw.one_line(label, slot, width), field.key, width)
        if field.row:
            column = self._frame_column()
            rows = self._with_aside(draw.one_line(label, slot, width, column), field.key, width)
            return rows + self._last_text_rows(field.key, column, width)
        least = (3 if field.block == 28 else 1) + 2 * roomy
        rows = draw.narrative(f"{number} {edition.short_title(field.block)}", slot, width, least)
        rows = self._with_aside(rows, field.key, width, titled=True)
        return rows + self._last_text_rows(field.key, draw.NARRATIVE_COLUMN, width)

    def _placed(self, keys: list[str], rows: list[Row]) -> list[Row]:
        self.field_rows |= dict.fromkeys(keys, rows)
        return rows

    def _counts(self, block: int, width: int) -> Iterator[Row]:
        report, edition = self.report, self.report.edition
        grid = self.cursor.walk.grid(BY_BLOCK[block][-1].key)
        columns = list((STRUCTURE_COLUMNS if block == 30 else STATUS_COLUMNS).values())
        compares = self.editing.previous is not None
        cell_width = 11 if block == 30 else 13
        label_width = min(34, width - 5 - len(columns) * (cell_width + GAP) - 12 * (compares and block > 30))
        widths = [label_width, *[cell_width] * len(columns)]
        widths.append(width - 4 - sum(widths) - GAP * (len(widths) + 1) + 1)
        title = "Structures" if block == 30 else edition.short_title(block)
        title = title.replace(" Summary", " (sensitive)") if self._tag(block) else title
        heads = [title, *map(str.capitalize, columns), "Previous" * (compares and widths[-1] > 7)]
        yield table_row(heads, widths, "strong", self._number(block) * (block > 30))
        for keys in grid:
            field = field_of(keys[-1])
            assert field
            cells: list[Slot | str] = [*map(self.slot, keys)]
            if field.row:
                cells.insert(0, edition.row_label(field))
            elif not report[keys[0]] and keys[0] != self.cursor.key:
                cells = ["(add a row)", *(cell if isinstance(cell, Slot) and cell.editor else "" for cell in cells[1:])]
            last = self.last_value(keys[-1]) if block > 30 else "/".join(self.last_value(key) or "-" for key in keys)
            changed = block > 30 or any(map(self.was, keys))
            yield table_row(
                [*cells, ("was " * (block == 30) + last) * changed], widths, lead=field.row.lower().rjust(3)
            )
        for table in (table for table, number in STATUS_BLOCKS.items() if number == block):
            totals = self.held(table, lambda: [str(status_total(report, table, column)) for column in STATUS_COLUMNS])  # noqa: B023
            row = table_row(["Total"], widths, "strong", "")
            for index, total in enumerate(totals):  # a total is never clipped
                row.at(max(label_width + 7 + index * (cell_width + GAP), row.width + GAP), total, "strong")
            yield row

    def _checklist(self, width: int) -> Iterator[Row]:
        yield self._title(34, width, ACTIVE)
        previous = self.editing.previous
        ticked = self.report.items(ACTIVE)
        for index, (letter, name) in enumerate(CHECKLIST.items()):
            note = self.slot(f"safety.notes.{name}") if name in THREATS else None
            here = self.cursor.key == ACTIVE and index == self.checklist_row
            rows = draw.check_box(letter, THREATS.get(name, name), name in ticked, here, note, width)
            if previous and (name in previous.items(ACTIVE)) != (name in ticked):
                rows[-1].ending_at(width - 1, "was [ ]" if name in ticked else "was [x]", "quiet")
            yield from rows
        for row in self.cursor.walk.rows(OTHER_THREATS):
            key = name_key(OTHER_THREATS, row)
            yield from draw.one_line(f"      [{'x' if self.report[key] else ' '}] Other:", self.slot(key), width, 20)

    def blocks(self, width: int, table_width: int, height: int) -> Iterator[list[Row]]:
        """The rows of the cursor's section, a block at a time."""
        self._marks = {finding.key: "!" if finding.is_error else "?" for finding in reversed(self.findings())}
        self._carried = carried_keys(self.report)
        self.field_rows = {}
        roomy = height > 30
        for block in SECTIONS[section_of(self.cursor.key)]:
            fields = BY_BLOCK[block]
            if block == 48:
                yield [*self._resources.rows(table_width, height - 4), Row()]
            elif block == 34:
                yield self._placed([ACTIVE], list(self._checklist(width)))
            elif block in (30, 31, 32):
                rows = self._placed([fields[0].key], self._field(fields[0], width, roomy)) if block == 30 else []
                table = self._placed([field.key for field in fields if field.row], list(self._counts(block, width)))
                yield [*rows, *table, *[Row()] * (block == 31)]
            elif fields:
                rows = [self._title(block, width)] if fields[0].row else []
                for field in fields:
                    rows += self._placed([field.key], self._field(field, width, roomy))
                yield rows + [Row()] * roomy
